(** The network of an allowed choice serves every pair (proofs/generating-pairs.md, Theorem 5 and
    Corollary 6). *)
Require Import Pairs.
Require Export Switches.

Lemma climbs_more bars more p q : incl bars more -> climbs bars p q -> climbs more p q.
Proof. intros I. induction 1 as [|p z q (U & s & J & B) _ IH]; econstructor; eauto. split; eauto. Qed.

Definition drawn f (bars : list segment) : list segment := map (fun s => (out_of f (fst s), out_of f (snd s))) bars.

Lemma climbs_rises f bars p q : climbs bars p q -> rises (drawn f bars) f p q.
Proof.
  induction 1 as [|p z q (U & s & I & V & A & B) _ IH]; [constructor|]. apply stepped with z; auto.
  assert (W : step (drawn f bars) f (fst s) (snd s)).
  { split; auto. exists (out_of f (fst s), out_of f (snd s)). split; [apply in_map_iff; eauto|].
    generalize (out_of f (fst s)) (out_of f (snd s)). clear. split; [exists 0|exists 1]; (split; [lra|coordinates]). }
  apply (step_through _ _ _ _ (snd s)); auto; [|apply U]. apply (step_through _ _ (fst s)); auto. linear.
Qed.

Lemma rises_turned network f g p q : (forall z, out_of g (negative z) = out_of f z) ->
  rises network f p q -> rises network g (negative q) (negative p).
Proof.
  intros E. induction 1 as [|p z q (U & s & I & A & B) _ IH]; [constructor|]. apply (rises_trans _ _ _ _ _ IH).
  econstructor; [|constructor]. split; [linear|]. exists s. now rewrite !E.
Qed.

Lemma negative_twice p : negative (negative p) = p.
Proof. apply (view_twice false). Qed.

Section Serving.
Variables (T : list point) (near : corner -> bool -> bool) (f : frame).
Hypothesis no_conflict : allowed (corners T) near.
Notation bars := (network_of T (corners T) near).
Notation network := (drawn f bars).

(** A path, as a staircase sees it. *)
Definition linked (u : bool) := rises network (if u then f else turned f).

Lemma turn_link u p q : linked u p q -> linked (negb u) (negative q) (negative p).
Proof. apply rises_turned. intros z. destruct u; apply point_eq; cbn; ring. Qed.

Lemma paths_cross u o w w' t t' : linked u w w' -> linked u t t' ->
  fst (axes o w) <= fst (axes o t) -> snd (axes o t) <= snd (axes o w) ->
  fst (axes o t') <= fst (axes o w') -> snd (axes o w') <= snd (axes o t') -> linked u t w' /\ linked u w t'.
Proof.
  enough (H : forall w w' t t', linked u w w' -> linked u t t' ->
    fst w <= fst t -> snd t <= snd w -> fst t' <= fst w' -> snd w' <= snd t' -> linked u t w' /\ linked u w t').
  { destruct o; [apply H|]. intros. apply and_comm, H; auto. }
  clear. intros w w' t t' W V ? ? ? ?. split; [now apply (paths_meet _ _ w w' W t t')|].
  rewrite <- (negb_involutive u), <- (negative_twice w), <- (negative_twice t'). apply turn_link.
  apply turn_link in W, V. apply (paths_meet _ _ _ _ W _ _ V); linear.
Qed.

Lemma climbs_linked (u : bool) p q : (if u then climbs bars p q else climbs bars (negative q) (negative p)) -> linked u p q.
Proof.
  destruct u; intros C%(climbs_rises f); auto. apply (turn_link true) in C. now rewrite !negative_twice in C.
Qed.

Theorem member_linked k t o : In k (corners T) -> belongs T k t -> linked (upper k) (wall k o false) (view (upper k) t).
Proof.
  intros K B. pose proof (proj1 (proj1 (in_corners _ _) K)) as S.
  assert (Strip : forall e, linked (upper k) (wall k e false) (wall k e true)).
  { intros e. apply climbs_linked. pose proof (strip_climbs T near no_conflict e _ (S e)). unfold wall.
    destruct (upper k); cbn [Bool.eqb view]; now rewrite ?negative_twice. }
  assert (Box : forall e, fst (axes e (wall k (negb e) false)) <= fst (axes e (wall k e false)) /\
    fst (axes e (wall k e true)) <= fst (axes e (view (upper k) t)) /\
    snd (axes e (view (upper k) t)) <= snd (axes e (wall k e true)) /\ below (wall k e false) (wall k e true)).
  { intros e. generalize (walls_order T k t e S B) (member_beside T k e t (S e) B) (proj1 (walls_less T k e (S e))). unfold before.
    intros ? [] ?. repeat (split; auto). lra. }
  destruct (tree_reaches T k K (near k) t B) as (e & z & C & X & Y).
  assert (Z : linked (upper k) z (view (upper k) t)).
  { assert (I : incl (map (unview (upper k)) (tree T k (near k true) (near k false))) bars).
    { intros b I. unfold network_of. rewrite !in_app_iff, !in_flat_map. eauto. }
    apply climbs_linked. destruct (upper k); apply (climbs_more _ _ _ _ I); [|now apply climbs_turned].
    unfold unview. now rewrite map_id. }
  apply climbs_below in C. generalize (Box e) (Box (negb e)). rewrite negb_involutive. clear Box. intros Box Box'.
  assert (One : linked (upper k) (wall k e false) (view (upper k) t)).
  { destruct (near k e) eqn:N.
    - refine (rises_trans _ _ _ _ _ _ Z). apply climbs_linked.
      assert (H := near_wall_climbs T near no_conflict k e z K N X ltac:(clear - Y C Box; destruct e; linear)).
      unfold wall. destruct (upper k); cbn [Bool.eqb view]; now rewrite ?negative_twice.
    - apply (paths_cross _ e _ _ _ _ Z (Strip e)); clear - X Y Box Box'; destruct e; linear. }
  destruct (bool_dec o e) as [->|D]; auto. replace o with (negb e) by now destruct o, e.
  apply (paths_cross _ e _ _ _ _ (Strip (negb e)) One); clear - Box Box'; destruct e; linear.
Qed.

Theorem network_rises p q : In p T -> In q T -> below p q -> rises network f p q.
Proof.
  assert (Less : forall p q, below p q -> p <> q -> less p q).
  { intros a b L N. split; auto. apply Rnot_le_lt. intros ?. apply N, point_eq; linear. }
  assert (Other : forall p q, less p q -> p <> q) by (intros a b L ->; linear).
  revert p q. apply all_pairs_rise.
  - intros p q P Q B N. pose proof (Less p q B N) as L. destruct (has_corner T true p q P Q L) as (k & K & U & M).
    pose proof (member_linked k q false K M) as Link. destruct (proj2 M false) as [W Last]. specialize (Last p P).
    pose proof (wall_in T k false false (proj1 (proj1 (in_corners _ _) K) _)) as I. rewrite U in *. specialize (Last L).
    exists (wall k false false). repeat (split; auto); try apply W. clear - Last. linear.
  - intros ? ? (q & <- & Q)%in_map_iff (p & <- & P)%in_map_iff B N.
    assert (L : less (view false q) (view false p)) by (generalize (Less _ _ B N); unfold mirror; clear; linear).
    destruct (has_corner T false q p Q P L) as (k & K & U & M).
    pose proof (turn_link _ _ _ (member_linked k p true K M)) as Link. destruct (proj2 M true) as [W Last]. specialize (Last q Q).
    pose proof (wall_in T k true false (proj1 (proj1 (in_corners _ _) K) _)) as I. rewrite U in *. specialize (Last L).
    cbn [view negb] in *. rewrite negative_twice in Link. exists (mirror (negative (wall k true false))).
    rewrite !mirror_twice. split; [now apply in_map|]. split; [|split; [apply Other|split; auto]]; clear - W Last; unfold mirror; linear.
Qed.
End Serving.
