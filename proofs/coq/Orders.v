(** The strips of a frame, and the far walls of each terminal, from the terminals in order
    (proofs/strips.md). The definitions of theorem/Strips.v say what is to be found. *)
Require Import Sorted.
Require Export Cut.Strips Pairs.

(** * Lexicographic order *)

Fixpoint lexical (l m : list R) :=
  match l, m with a :: l, b :: m => a < b \/ a = b /\ lexical l m | _, _ => False end.

Lemma lexical_trans l : forall m n, lexical l m -> lexical m n -> lexical l n.
Proof. induction l; intros [|b m] [|c n]; try easy. intros [|[]] [|[]]; [left; lra..|right; split; [lra|eauto]]. Qed.

Lemma lexical_strict l : ~ lexical l l.
Proof. induction l; simpl; [|intros [|[]]]; auto. lra. Qed.

Section Orders.
Context {d : Root}.

Fixpoint is_lexical (l m : list num) :=
  match l, m with
  | a :: l, b :: m => match cmp a b with Lt => true | Eq => is_lexical l m | Gt => false end
  | _, _ => false
  end.

Lemma is_lexical_true l : forall m, is_lexical l m = true -> lexical (map val l) (map val m).
Proof. induction l; intros [|b m]; try easy. cbn [is_lexical map lexical]. test; auto; easy. Qed.

Section Ascending.
Context {A : Type} (key : A -> list num).

Fixpoint ascending l :=
  match l with a :: (b :: _) as rest => is_lexical (key a) (key b) && ascending rest | _ => true end.

Lemma ascending_true l : ascending l = true -> StronglySorted (fun a b => lexical (map val (key a)) (map val (key b))) l.
Proof.
  intros H. apply Sorted_StronglySorted; [intros a b c; apply lexical_trans|].
  induction l as [|a [|b l] IH]; auto. apply andb_true_iff in H as []. auto using is_lexical_true.
Qed.

Lemma ascending_distinct l : ascending l = true -> NoDup (map (fun a => map val (key a)) l).
Proof.
  intros H%ascending_true. induction H as [|a l _ IH F]; constructor; auto. rewrite Forall_forall in F.
  intros (b & E & I%F)%in_map_iff. rewrite E in I. now apply lexical_strict in I.
Qed.
End Ascending.

Definition by_x (p : pt) := [fst p; snd p].
Definition in_order := StronglySorted (fun p q : pt => before (real p) (real q)).

Lemma by_x_true l : ascending by_x l = true -> in_order l.
Proof.
  intros H%ascending_true. induction H; constructor; auto. eapply Forall_impl; [|eassumption].
  unfold before. simpl. tauto.
Qed.

(** * The terminals in order, in each of the four views *)

Definition turn_to (o : bool) (p : pt) := if o then p else swap p.
Definition look_at (u : bool) (p : pt) := if u then p else neg p.

Lemma real_turn o p : real (turn_to o p) = axes o (real p).
Proof. now destruct o. Qed.
Lemma real_look u p : real (look_at u p) = view u (real p).
Proof. destruct u; auto. apply real_neg. Qed.
Lemma axes_twice o p : axes o (axes o p) = p.
Proof. now destruct o, p. Qed.

Definition lists (T : list point) u o l := forall z, In (axes o (view u z)) (map real l) <-> In z T.

Definition ordered_by o (points : list pt) :=
  without_repeats (sort (fun p q => earlier (swap q) (swap p)) (map_back (turn_to o) points)) [].

Lemma ordered_lists o points : lists (map real points) true o (ordered_by o points).
Proof.
  intros z. unfold ordered_by. rewrite without_repeats_spec, sort_permutation, map_back_permutation, map_map, !in_map_iff.
  cbn [view In]. setoid_rewrite real_turn. split; [intros [(p & E & I)|(_ & _ & [])]|intros (p & <- & I)]; eauto.
  exists p. now rewrite <- (axes_twice o z), <- E, axes_twice.
Qed.

Lemma turned_lists T o l : lists T true o l -> lists T false o (map_back neg l).
Proof.
  intros L z. rewrite <- (L z), map_back_permutation, map_map, !in_map_iff. setoid_rewrite real_neg.
  split; intros (p & E & I); exists p; split; auto; apply point_eq;
    generalize (f_equal fst E) (f_equal snd E); generalize (real p); intros; destruct o; linear.
Qed.

Lemma listed T u o l p : lists T u o l -> In p l -> In (view u (axes o (real p))) T.
Proof. intros L I. apply L. rewrite view_twice, axes_twice. now apply in_map. Qed.

(** * Strips *)

Fixpoint rising_links o l (done : list (pt * pt)) :=
  match l with
  | a :: (b :: _) as rest => rising_links o rest (if (snd a <=? snd b)%num then (turn_to o a, turn_to o b) :: done else done)
  | _ => done
  end.

Lemma rising_links_true T o l : lists T true o l -> in_order l ->
  NoDup (map both (rising_links o l [])) /\ forall s, In s (map both (rising_links o l [])) -> is_strip T o s.
Proof.
  intros L S. pose (good (done : list (pt * pt)) := NoDup (map both done) /\ forall s, In s (map both done) -> is_strip T o s).
  enough (E : forall m done, in_order m -> incl m l -> good done ->
    (forall p a, In p l -> In a m -> In p m \/ before (real p) (real a)) ->
    (forall s a, In s (map both done) -> In a m -> before (axes o (fst s)) (real a)) -> good (rising_links o m done)).
  { apply E; auto using incl_refl; [split; [constructor|]|]; easy. }
  clear S. induction m as [|a [|b m] IH]; auto. intros done [S A]%StronglySorted_inv [Ia I]%incl_cons_inv [N D] Rest Old.
  rewrite Forall_forall in A. pose proof (A b (in_eq _ _)) as AB. change (good (rising_links o (b :: m) (if (snd a <=? snd b)%num then (turn_to o a, turn_to o b) :: done else done))).
  apply IH; auto.
  - test; [|now split]. split; cbn [map].
    + constructor; auto. intros J. specialize (Old _ a J (in_eq _ _)). cbn [both fst] in Old. rewrite real_turn, axes_twice in Old. linear.
    + intros s [<-|]; auto. unfold is_strip. cbn [both fst snd]. rewrite !real_turn, !axes_twice.
      split; [apply (listed T true o l); auto|]. split; [apply (listed T true o l); auto using in_eq|].
      split; [clear - AB H; unfold real in *; destruct o; linear|].
      intros z (p & E & P)%L%in_map_iff. cbn [view] in E. rewrite <- E. apply StronglySorted_inv in S as [_ B]. rewrite Forall_forall in B.
      destruct (Rest p a P (in_eq _ _)) as [[<-|[<-|?%B]]|]; linear.
  - intros p c P C. destruct (Rest p c P) as [[<-|]|]; auto using in_cons.
  - intros s c J C. revert J. test; [intros [<-|]|]; auto using in_cons. cbn [both fst]. rewrite real_turn, axes_twice. auto.
Qed.

(** * Far walls: for each point, the last earlier one that is not higher *)

Fixpoint not_above (y : num) (stack : list pt) :=
  match stack with a :: rest => if (snd a <=? y)%num then stack else not_above y rest | [] => [] end.

Fixpoint far_walls stack l (done : list (pt * pt)) :=
  match l with
  | [] => rev_append done []
  | t :: l => let rest := not_above (snd t) stack in far_walls (t :: rest) l ((t, hd t rest) :: done)
  end.

Lemma not_above_twice (y z : num) stack : y < z -> not_above y (not_above z stack) = not_above y stack.
Proof.
  intros L. induction stack as [|a rest IH]; auto. cbn [not_above]. destruct (le_spec (snd a) z); auto. test; auto. lra.
Qed.

Lemma far_walls_spec l t a : in_order l -> In (t, a) (far_walls [] l []) ->
  In t l /\ forall p, In p l -> before (real p) (real t) -> snd p <= snd t -> ~ before (real a) (real p).
Proof.
  intros S. enough (E : forall m stack done, in_order m -> incl m l ->
    (forall p, In p l -> In p m \/ (forall q, In q m -> before (real p) (real q)) /\
       forall (y : num) other, snd p <= y -> ~ before (real (hd other (not_above y stack))) (real p)) ->
    In (t, a) (far_walls stack m done) -> In (t, a) done \/
    In t l /\ forall p, In p l -> before (real p) (real t) -> snd p <= snd t -> ~ before (real a) (real p)).
  { intros I. destruct (E l [] [] S) as [[]|]; auto using incl_refl. }
  clear S. induction m as [|z m IH]; intros stack done S I Old; cbn [far_walls]; [rewrite <- rev_alt, <- in_rev; auto|].
  apply StronglySorted_inv in S as [S Z]. rewrite Forall_forall in Z. apply incl_cons_inv in I as [Iz I].
  intros J. apply IH in J as [[[= <- <-]|]|]; auto; clear IH.
  - right. split; auto. intros p [[<-|?%Z]|[_ ?]]%Old; auto; linear.
  - intros p [[<-|]|[B Top]]%Old; auto; right; (split; auto using in_cons); intros y other Y; cbn [not_above]; test; cbn [hd]; try linear.
    + specialize (B z (in_eq _ _)). linear.
    + rewrite not_above_twice; auto.
Qed.

(** One half of [belongs], for a terminal and a wall in the view u. *)
Lemma far_walls_true T u o l t a : lists T u o l -> in_order l -> In (t, a) (far_walls [] l []) ->
  In (view u (axes o (real t))) T /\
  forall p, In p T -> less (view u p) (axes o (real t)) -> ~ before (real a) (axes o (view u p)).
Proof.
  intros L S [I Last]%far_walls_spec; auto. split; [now apply (listed _ _ _ l)|].
  intros z (p & E & P)%L%in_map_iff Less. rewrite <- E. rewrite <- (axes_twice o (view u z)), <- E in Less.
  apply Last; auto; clear - Less; unfold real in *; destruct o; linear.
Qed.
End Orders.
