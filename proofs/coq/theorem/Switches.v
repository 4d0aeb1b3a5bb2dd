(** The network of an allowed choice of walls joins the ends of every strip, and passes every near
    wall (proofs/minimum-cut.md, "Switches belong at crossings"). *)
Require Export Trees.

Definition allowed (all : list corner) (near : corner -> bool -> bool) :=
  forall o k k', In k all -> In k' all -> conflict o k k' -> near k o && near k' o = false.

Section Switches.
Variables (T : list point) (near : corner -> bool -> bool).
Notation all := (corners T).
Hypothesis no_conflict : allowed all near.
Notation switch := (switch T all near).
Notation switch_at := (switch_at T all near).
Notation bars := (network_of T all near).

Lemma crossing_inside o s h : is_strip T o s -> is_strip T (negb o) h -> crosses s h = true ->
  snd (axes o (fst s)) <= snd (axes o (fst h)) /\ snd (axes o (snd h)) <= snd (axes o (snd s)).
Proof.
  intros (A & B & _) (_ & _ & _ & N) [L M]%crosses_true. split; [generalize (N _ A); clear M|generalize (N _ B); clear L]; destruct o; linear.
Qed.

Lemma strips_in_order o s s' : is_strip T o s -> is_strip T o s' -> before (axes o (fst s)) (axes o (fst s')) ->
  fst (axes o (snd s)) <= fst (axes o (fst s')).
Proof. intros (_ & _ & _ & N) [?%N _]. unfold before in *. lra. Qed.

Lemma same_start o s s' : is_strip T o s -> is_strip T o s' -> fst s = fst s' -> s = s'.
Proof.
  intros S S' E. apply (same_strip T o); auto; [rewrite E|rewrite <- E]; apply less_before; [apply S'|apply S].
Qed.

Lemma switch_spec o s : is_strip T o s -> let h := switch o s in
  is_strip T (negb o) h /\ crosses s h = true /\ forall k, In k all -> strip_of k o = s -> near k o = true ->
    let own := axes (negb o) (fst (strip_of k (negb o))) in
    if upper k then ~ before own (axes (negb o) (fst h)) else ~ before (axes (negb o) (fst h)) own.
Proof.
  intros S. unfold Method.switch. set (l := filter _ _).
  assert (L : forall h, In h l <-> is_strip T (negb o) h /\ crosses s h = true /\
    forall k, In k all -> ~ (conflict o (true, if o then (s, h) else (h, s)) k /\ near k o = true)).
  { intros h. unfold l. rewrite filter_In, in_strips, andb_true_iff, forallb_forall.
    setoid_rewrite not_true. setoid_rewrite andb_true_iff. now setoid_rewrite in_conflict_true. }
  assert (Own : forall k, In k all -> upper k = true -> strip_of k o = s ->
    (forall k', In k' all -> conflict o k k' -> near k' o <> true) -> In (strip_of k (negb o)) l).
  { intros k K U <- N. apply L. split; [now apply in_corners in K as [? _]|]. split; [now apply (corner_crosses T)|].
    intros k' K' [C Near]. apply (N k'); auto. destruct k as (u & v & h). cbn in U. subst u. now destruct o. }
  clearbody l.
  destruct (least_spec (fun h h' : segment => precedes (negb o) (fst h) (fst h'))
    (fun h h' => before (axes (negb o) (fst h)) (axes (negb o) (fst h'))) s l) as [(H & C & Lower)%L First];
    eauto using precedes_true, before_irreflexive, before_trans.
  - (* The corner of the strip's last terminal is its last crossing. *)
    pose proof S as (A & B & Lt & _). destruct (has_corner T true _ _ A B Lt) as (k & K & U & [_ M]).
    unfold wall in M. rewrite U in M. cbn [Bool.eqb view] in M. pose proof (proj1 (proj1 (in_corners _ _) K) o) as S'.
    assert (E : strip_of k o = s).
    { apply (same_strip T o); auto; [apply less_before, M|]. destruct S' as (_ & _ & L' & _).
      generalize (proj2 (M o) _ A Lt) (proj1 (less_before _ _) L' o). unfold before. lra. }
    intros ->. apply (Own k); auto. intros k' K' (_ & _ & E' & C) _. revert C. apply M.
    + now apply in_corners in K' as [S'' _]; apply (S'' (negb o)).
    + apply (corner_crosses T _ o), crosses_true in K'. now rewrite <- E, E'.
  - repeat (split; auto). intros k K E N. cbv zeta. destruct (upper k) eqn:U.
    + apply First, Own; auto. intros k' K' Conflict%no_conflict; auto. rewrite N in Conflict. cbn in Conflict. congruence.
    + intros B. apply (Lower k K). repeat split; auto; now destruct o.
Qed.

Lemma switch_in_cell o s : is_strip T o s ->
  snd (axes o (fst (switch o s))) <= switch_at o s <= snd (axes o (snd (switch o s))).
Proof.
  intros [(_ & _ & [L _] & _) _]%switch_spec. unfold Method.switch_at. cbv zeta.
  match goal with |- context [if ?b then snd _ else _] => destruct b end; destruct o; linear.
Qed.

Lemma switch_on_strip o s : is_strip T o s -> snd (axes o (fst s)) <= switch_at o s <= snd (axes o (snd s)).
Proof.
  intros S. destruct (switch_spec o s S) as (H & C & _). generalize (crossing_inside o _ _ S H C) (switch_in_cell o s S). lra.
Qed.

Lemma sides_listed o s : is_strip T o s -> incl (sides_of T all near o s) bars.
Proof.
  intros S%in_strips b I. unfold network_of. rewrite !in_app_iff, !in_flat_map. destruct o; eauto.
Qed.

Lemma sides_upright o s b : is_strip T o s -> In b (sides_of T all near o s) -> upright (fst b) (snd b).
Proof. intros S%switch_on_strip [<-|[<-|[]]]; destruct o; linear. Qed.

(** Any part of a side is a path. *)
Lemma along_side o s p q : is_strip T o s -> fst (axes o p) = fst (axes o q) -> snd (axes o p) <= snd (axes o q) ->
  fst (axes o p) = fst (axes o (fst s)) /\ snd (axes o (fst s)) <= snd (axes o p) /\ snd (axes o q) <= switch_at o s \/
  fst (axes o p) = fst (axes o (snd s)) /\ switch_at o s <= snd (axes o p) /\ snd (axes o q) <= snd (axes o (snd s)) ->
  climbs bars p q.
Proof.
  intros S X Y H. apply climb with q; [|constructor]. split; [clear H; destruct o; linear|].
  destruct H; eexists; (split; [apply (sides_listed o s S)|]); [now left| |right; now left|]; destruct o; linear.
Qed.

Lemma axes_twice o p : axes o (axes o p) = p.
Proof. now destruct o, p. Qed.

(** The switch runs along a side of the strip that it crosses. *)
Lemma switch_is_free o s : is_strip T o s ->
  climbs bars (axes o (fst (axes o (fst s)), switch_at o s)) (axes o (fst (axes o (snd s)), switch_at o s)).
Proof.
  intros S. destruct (switch_spec o s S) as (H & C & _). set (h := switch o s) in *.
  destruct (switch_spec _ h H) as (S' & _). pose proof (switch_in_cell _ h H) as Cell.
  set (s' := switch (negb o) h) in *. rewrite negb_involutive in S'.
  assert (Inside := crossing_inside (negb o) h s H ltac:(now rewrite negb_involutive) ltac:(unfold crosses in *; now rewrite andb_comm)).
  assert (switch_at o s = snd (axes o (fst h)) /\ fst (axes o (snd s)) <= switch_at (negb o) h \/
          switch_at o s = snd (axes o (snd h)) /\ switch_at (negb o) h <= fst (axes o (fst s))) as Side.
  { assert (No : forall e p q, ~ before (axes e p) (axes e q) -> precedes e p q = false)
      by (intros e p q N; apply not_true_is_false; now rewrite precedes_true).
    unfold Method.switch_at at 1 3. fold h. fold s'. cbv zeta. destruct (before_total o (fst s) (fst s')) as [B|[E|B]].
    - left. rewrite (proj2 (precedes_true _ _ _) B), No by (unfold before in *; lra). apply strips_in_order in B; auto.
      clear - B Cell. destruct o; linear.
    - apply (same_start o) in E; auto. unfold Method.switch_at. fold s'. cbv zeta. rewrite <- E, negb_involutive. fold h.
      rewrite !No by apply before_irreflexive. clear. destruct o; linear.
    - right. rewrite (proj2 (precedes_true _ _ _) B), (No o (fst s)) by (unfold before in *; lra). apply strips_in_order in B; auto.
      clear - B Cell. destruct o; linear. }
  destruct S as (_ & _ & [L _] & _). apply (along_side (negb o) h); auto; clear - Side Inside L; destruct o; linear.
Qed.

Lemma through_switch o s p q : is_strip T o s ->
  fst (axes o p) = fst (axes o (fst s)) -> snd (axes o (fst s)) <= snd (axes o p) <= switch_at o s ->
  fst (axes o q) = fst (axes o (snd s)) -> switch_at o s <= snd (axes o q) <= snd (axes o (snd s)) -> climbs bars p q.
Proof.
  intros S ? ? ? ?. eapply climbs_trans; [|eapply climbs_trans; [apply (switch_is_free o s S)|]];
    apply (along_side o s); auto; rewrite ?axes_twice; cbn [fst snd]; lra.
Qed.

Theorem strip_climbs o s : is_strip T o s -> climbs bars (fst s) (snd s).
Proof. intros S. pose proof (switch_on_strip o s S). apply (through_switch o s); auto; lra. Qed.

(** From the far terminal of a strip to any point of its near wall beyond the crossing. *)
Theorem near_wall_climbs k o z : In k all -> near k o = true -> fst (axes o z) = fst (axes o (wall k o true)) ->
  snd (axes o (wall k (negb o) true)) <= snd (axes o z) <= snd (axes o (wall k o true)) ->
  if upper k then climbs bars (fst (strip_of k o)) z else climbs bars (negative z) (snd (strip_of k o)).
Proof.
  intros K N X Y. pose proof (proj1 (proj1 (in_corners _ _) K)) as S. set (s := strip_of k o).
  destruct (switch_spec o s (S o)) as (H & _ & Order). specialize (Order k K eq_refl N). cbv zeta in Order.
  pose proof (switch_in_cell o s (S o)) as Cell. pose proof (switch_on_strip o s (S o)) as On. specialize (S (negb o)) as H'.
  assert (Early : forall a b, is_strip T (negb o) a -> is_strip T (negb o) b ->
    ~ before (axes (negb o) (fst b)) (axes (negb o) (fst a)) ->
    snd (axes o (fst a)) <= snd (axes o (fst b)) /\ snd (axes o (snd a)) <= snd (axes o (snd b))).
  { intros a b A B NB. destruct (before_total (negb o) (fst a) (fst b)) as [L|[E|]]; [|rewrite (same_start _ a b A B E); lra|easy].
    apply strips_in_order in L; auto. destruct A as (_ & _ & [A _] & _), B as (_ & _ & [B _] & _). clear - A B L. destruct o; linear. }
  unfold wall in X, Y. fold s in X, Y. destruct (upper k); cbn [Bool.eqb] in *; apply Early in Order; auto;
    apply (through_switch o s); try apply S; clear - X Y Cell On Order; destruct o; linear.
Qed.

Lemma network_upright b : In b bars -> upright (fst b) (snd b).
Proof.
  unfold network_of. rewrite !in_app_iff, !in_flat_map.
  intros [(s & S%in_strips & I)|[(s & S%in_strips & I)|(k & K & (c & <- & I%tree_upright)%in_map_iff)]]; eauto using sides_upright.
  unfold unview. destruct (upper k); linear.
Qed.

Theorem network_of_length : length_of bars =
  sum (extent true) (strips T true) + sum (extent false) (strips T false) +
  sum (fun k => length_of (tree T k (near k true) (near k false))) all.
Proof.
  unfold length_of, network_of. rewrite !sum_app, !sum_flat_map, Rplus_assoc. f_equal; [|f_equal]; apply sum_ext; intros a.
  1,2: unfold sides_of; cbn [sum fold_right]; linear.
  rewrite sum_map. apply sum_ext. intros b. unfold unview. destruct (upper a); linear.
Qed.
End Switches.
