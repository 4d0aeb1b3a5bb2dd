(** What the two kinds of bound have in common. Pairs of terminals, the routes, each prove that they
    pay some amount under a load of their own. A plan adds these up, and splits into cases. *)
Require Export Ball.

(** * Loads: sums and maxima of atoms *)

Inductive load A := Nothing | Atom (a : A) | Plus (a b : load A) | Max (a b : load A).
Arguments Nothing {A}. Arguments Atom {A}. Arguments Plus {A}. Arguments Max {A}.

Section Loads.
Context {A : Type}.

Fixpoint weigh (f : A -> R) l :=
  match l with
  | Nothing => 0
  | Atom a => f a
  | Plus a b => weigh f a + weigh f b
  | Max a b => Rmax (weigh f a) (weigh f b)
  end.

Lemma weigh_le f g l : (forall a, f a <= g a) -> weigh f l <= weigh g l.
Proof. intros. induction l; simpl; auto; real_cases; lra. Qed.

Lemma weigh_nonneg f l : (forall a, 0 <= f a) -> 0 <= weigh f l.
Proof. intros. induction l; simpl; auto; real_cases; lra. Qed.

(** Take the heavier side of each maximum. *)
Lemma heaviest f l : exists atoms, weigh f l = sum f atoms /\ forall g, sum g atoms <= weigh g l.
Proof.
  induction l as [|a|a (u & U & F) b (v & V & G)|a (u & U & F) b (v & V & G)].
  - exists []. simpl. split; intros; lra.
  - exists [a]. simpl. split; intros; lra.
  - exists (u ++ v). split; [|intros g; generalize (F g) (G g)]; rewrite sum_app; simpl; lra.
  - destruct (Rle_dec (weigh f a) (weigh f b)); [exists v|exists u];
      (split; [|intros g; generalize (F g) (G g)]); simpl; real_cases; lra.
Qed.

Definition plus (a b : load A) := match a, b with Nothing, c | c, Nothing => c | _, _ => Plus a b end.
Lemma weigh_plus f a b : weigh f (plus a b) = weigh f a + weigh f b.
Proof. destruct a, b; simpl; lra. Qed.

Fixpoint in_twos (l done : list (load A)) :=
  match l with a :: b :: l => in_twos l (plus a b :: done) | _ => l ++ done end.
Fixpoint halve rounds l :=
  match rounds, l with S n, _ :: _ :: _ => halve n (in_twos l []) | _, _ => fold_right plus Nothing l end.

(** The sum of a list, as a tree of little depth. *)
Definition together {B} (f : B -> load A) l := halve 40 (map_back f l).

Lemma weigh_together {B} g (f : B -> load A) l : weigh g (together f l) = sum (fun b => weigh g (f b)) l.
Proof.
  assert (T : forall l done, sum (weigh g) (in_twos l done) = sum (weigh g) l + sum (weigh g) done).
  { fix IH 1. intros [|a [|b m]] done; simpl; rewrite ?IH; simpl; rewrite ?weigh_plus; lra. }
  assert (F : forall l, weigh g (fold_right plus Nothing l) = sum (weigh g) l).
  { intros m. induction m; simpl; rewrite ?weigh_plus; lra. }
  unfold together. rewrite <- (sum_map (weigh g)), <- (sum_permutation _ _ _ (map_back_permutation f l)).
  generalize 40%nat (map_back f l). induction n; intros [|a [|b m]]; try apply F.
  cbn [halve]. rewrite IHn, T. simpl. lra.
Qed.

(** Without the atoms that are not kept. *)
Fixpoint only (keep : A -> bool) l :=
  match l with
  | Nothing => l
  | Atom a => if keep a then l else Nothing
  | Plus a b => plus (only keep a) (only keep b)
  | Max a b => match only keep a, only keep b with Nothing, c | c, Nothing => c | a, b => Max a b end
  end.

Lemma weigh_only f keep l : (forall a, 0 <= f a) -> (forall a, keep a = false -> f a = 0) ->
  weigh f (only keep l) = weigh f l.
Proof.
  intros P Z. induction l as [|a|a IHa b IHb|a IHa b IHb]; cbn [only weigh]; auto.
  - destruct (keep a) eqn:E; simpl; auto. now rewrite Z.
  - rewrite weigh_plus. lra.
  - generalize (weigh_nonneg f (only keep a) P) (weigh_nonneg f (only keep b) P). rewrite <- IHa, <- IHb.
    clear. destruct (only keep a), (only keep b); auto; intros;
      (now rewrite Rmax_left) || (now rewrite Rmax_right).
Qed.
End Loads.

(** * The ends of a route, in the coordinates of its frame *)

(** A witness names a pair by two indices. *)
Definition naming {d : Root} : Type := positive -> positive -> option (pt * pt).

Definition joins {d : Root} norm network (named : naming) :=
  forall i j p q, named i j = Some (p, q) -> path norm network (real p) (real q) (norm (vector (real p) (real q))).

Definition ends {d : Root} (named : naming) f i j :=
  match named i j with
  | Some (p, q) =>
      let rows := inverse f in let p := place rows p in let q := place rows q in
      if under p q then Some (p, q) else None
  | None => None
  end.

Lemma ends_rise {d : Root} ball families norm network named f i j p q :
  space ball families norm -> (forall s, In s network -> legal ball s) -> joins norm network named ->
  is_frame ball (both f) -> ends named f i j = Some (p, q) -> rises network (both f) (real p) (real q).
Proof.
  unfold ends. intros S L N F. destruct (named i j) as [[a b]|] eqn:I; [|easy]. destruct under eqn:U; intros [= <- <-].
  apply under_true in U. rewrite !real_place in *. eapply shortest_is_rising; eauto.
Qed.

(** * Plans *)

Inductive plan question evidence :=
| Done
| Pay (route : positive) (e : evidence)
| Both (a b : plan question evidence)
| Cases (route : positive) (q : question) (yes no : plan question evidence).
Arguments Done {_ _}. Arguments Pay {_ _}. Arguments Both {_ _}. Arguments Cases {_ _}.

Section Plans.
Context {d : Root} {question evidence atom : Type}.
Definition answers := list (question * bool).

(** What a route pays, and under which load, if these answers are true of its path. *)
Variable pay : positive -> answers -> evidence -> option (num * load atom).

Definition answer (known : positive -> answers) r a i :=
  if (Zpos i =? Zpos r)%Z then a :: known i else known i.

Definition with_both (f : num -> num -> num) (g : load atom -> load atom -> load atom) a b :=
  match a, b with Some (v, l), Some (w, m) => Some (f v w, g l m) | _, _ => None end.

Fixpoint follow_plan known p :=
  match p with
  | Done => Some (zero, Nothing)
  | Pay r e => pay r (known r) e
  | Both a b => with_both (fun v w => reduce (v + w)) plus (follow_plan known a) (follow_plan known b)
  | Cases r q a b =>
      with_both min Max (follow_plan (answer known r (q, true)) a) (follow_plan (answer known r (q, false)) b)
  end.

Definition carry_out := follow_plan (fun _ => []).

Variables (possible : positive -> answers -> Prop) (cost : atom -> R).
Hypothesis start : forall r, possible r [].
Hypothesis cases : forall r a q, possible r a -> possible r ((q, true) :: a) \/ possible r ((q, false) :: a).
Hypothesis paid : forall r a e v l, pay r a e = Some (v, l) -> possible r a -> val v <= weigh cost l.

Theorem carry_out_true p v l : carry_out p = Some (v, l) -> val v <= weigh cost l.
Proof.
  unfold carry_out. assert (K : forall r, possible r ((fun _ => []) r)) by auto. revert K v l.
  generalize (fun _ : positive => @nil (question * bool)).
  induction p as [|r e|a IHa b IHb|r q a IHa b IHb]; intros known K v l; cbn [follow_plan]; eauto.
  - intros [= <- <-]. reals. simpl. lra.
  - destruct (follow_plan _ a) as [[]|] eqn:A; [|easy].
    destruct (follow_plan _ b) as [[]|] eqn:B; intros [= <- <-].
    rewrite weigh_plus. reals. apply Rplus_le_compat; eauto.
  - destruct (follow_plan _ a) as [[]|] eqn:A; [|easy].
    destruct (follow_plan _ b) as [[]|] eqn:B; intros [= <- <-].
    assert (N : forall x, possible r (x :: known r) -> forall i, possible i (answer known r x i)).
    { intros x P i. unfold answer. now destruct (Z.eqb_spec (Zpos i) (Zpos r)) as [[= ->]|]. }
    reals. simpl. destruct (cases r _ q (K r)) as [P|P]; [apply IHa in A|apply IHb in B]; auto;
      real_cases; lra.
Qed.
End Plans.
