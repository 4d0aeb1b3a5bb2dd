(** No network is shorter than the strips and the staircases of some allowed choice of walls
    (proofs/minimum-cut.md, the first half of Theorem 1). *)
Require Export Holds.

Lemma belongs_dec T k t : {belongs T k t} + {~ belongs T k t}.
Proof.
  set (v := view (upper k)).
  assert (D : forall o, let P := less (wall k o false) (v t) /\
    forall p, In p T -> less (v p) (v t) -> ~ before (axes o (wall k o false)) (axes o (v p)) in {P} + {~ P}).
  { intros o. cbv zeta. destruct (less_dec (wall k o false) (v t)); [|tauto].
    destruct (Forall_dec (fun p => less (v p) (v t) -> ~ before (axes o (wall k o false)) (axes o (v p)))) with (l := T)
      as [F|F]; [|rewrite Forall_forall in F; tauto..].
    intros p. destruct (less_dec (v p) (v t)), (before_dec (axes o (wall k o false)) (axes o (v p))); tauto. }
  destruct (in_dec point_dec t T), (D true), (D false); [left; split; [|intros []]; auto|right; intros []; auto..].
Qed.

Section Zones.
Variable T : list point.

Definition at_strips k := forall o, is_strip T o (strip_of k o).

(** Between the members of a staircase and its walls. *)
Definition zone k (near : bool -> bool) z := exists t, belongs T k t /\
  shade (fst (wall k true (near true)), snd (wall k false (near false))) (view (upper k) t) (view (upper k) z).

Lemma zone_beyond k near z o : zone k near z -> fst (axes o (wall k o (near o))) < fst (axes o (view (upper k) z)).
Proof. intros (t & _ & X & Y & _). now destruct o. Qed.

Lemma zone_beyond_far k near z o : at_strips k -> zone k near z ->
  fst (axes o (wall k o false)) < fst (axes o (view (upper k) z)).
Proof.
  intros S Z%(zone_beyond _ _ _ o). pose proof (walls_less T k o (S o)). destruct (near o), o; linear.
Qed.

Lemma zone_clear k near z o p : zone k near z -> In p T -> below (view (upper k) p) (view (upper k) z) ->
  ~ before (axes o (wall k o false)) (axes o (view (upper k) p)).
Proof. intros (t & [_ B] & _ & _ & L) I P. apply B; auto. linear. Qed.

Lemma zone_above k near z o : at_strips k -> zone k near z -> below (wall k o false) (view (upper k) z).
Proof.
  intros S Z. generalize (zone_beyond_far _ _ _ true S Z) (zone_beyond_far _ _ _ false S Z).
  destruct Z as (t & [_ B] & _). generalize (proj2 (B (negb o)) _ (wall_in T k o false (S o))).
  rewrite view_twice. intros H. specialize (H (proj1 (B o))). destruct o; linear.
Qed.

Lemma same_corner k k' : at_strips k -> at_strips k' -> upper k = upper k' ->
  (forall o, wall k o false = wall k' o false) -> k = k'.
Proof.
  intros S S' U W. assert (E : forall o, strip_of k o = strip_of k' o).
  { intros o. specialize (W o). apply (f_equal (view (upper k))) in W. unfold wall in W.
    rewrite <- U, !view_twice in W. destruct (S o) as (_ & _ & L & _), (S' o) as (_ & _ & L' & _).
    rewrite less_before in L, L'.
    apply (same_strip T o); auto; destruct (upper k); cbn [Bool.eqb] in W; (now rewrite W) || now rewrite <- W. }
  generalize (E true) (E false). destruct k as (? & ? & ?), k' as (? & ? & ?). cbn in *. congruence.
Qed.

(** Lemma 3 of proofs/strips.md, parts 2 and 3. *)
Lemma zones_disjoint k k' near near' o z : at_strips k -> at_strips k' ->
  zone k near z -> zone k' near' z -> on_line T o z -> k = k'.
Proof.
  intros S S' Z Z' (c & I & L). destruct (bool_dec (upper k) (upper k')) as [U|U].
  - apply same_corner; auto. intros e.
    generalize (zone_clear _ _ _ e _ Z (wall_in T k' e false (S' e))) (zone_clear _ _ _ e _ Z' (wall_in T k e false (S e)))
      (zone_above _ _ _ e S Z) (zone_above _ _ _ e S' Z') (before_total e (wall k e false) (wall k' e false)).
    rewrite <- U, !view_twice. tauto.
  - exfalso. generalize (zone_clear _ _ _ o _ Z I) (zone_clear _ _ _ o _ Z' I)
      (zone_beyond_far _ _ _ o S Z) (zone_beyond_far _ _ _ o S' Z').
    destruct (upper k), (upper k'); try easy; destruct o; linear.
Qed.

Lemma sides_between o s switch o' z : snd (axes o (fst s)) <= switch <= snd (axes o (snd s)) ->
  is_strip T o s -> sides o s switch o' z -> before (axes o (fst s)) (axes o z) /\ before (axes o z) (axes o (snd s)).
Proof. intros W (_ & _ & L & _) [_ Z]. cbv zeta in Z. destruct o; linear. Qed.

(** The strip passes some member on the near side. *)
Definition passes k o switch := exists t, belongs T k t /\
  if upper k then switch < snd (axes o t) else snd (axes o t) < switch.

(** Lemma 3, part 1. *)
Lemma zone_off_sides k near o s switch o' z : at_strips k -> is_strip T o s ->
  snd (axes o (fst s)) <= switch <= snd (axes o (snd s)) ->
  (s = strip_of k o -> passes k o switch -> near o = true) -> sides o s switch o' z -> ~ zone k near z.
Proof.
  intros S Strip W Near [_ Side] Z. cbv zeta in Side. pose proof Strip as (A & B & L & _).
  pose proof (zone_beyond_far _ _ _ o S Z) as Far. pose proof (walls_less T k o (S o)) as Walls.
  assert (Clear := zone_clear _ _ _ o (if upper k then fst s else snd s) Z ltac:(now destruct (upper k))).
  lapply Clear; [clear Clear; intros Clear|clear - Side W L; destruct (upper k), o; linear].
  assert (E : s = strip_of k o).
  { apply (same_strip T o); auto; clear - Clear Far Walls Side L; unfold wall in *;
      destruct (upper k), o; cbn [Bool.eqb] in *; linear. }
  pose proof (zone_beyond _ _ _ o Z) as Beyond. clear Clear Walls. rewrite Near in Beyond; auto.
  - clear - Beyond Side L E. unfold wall in *. rewrite <- E in *. destruct (upper k), o; cbn [Bool.eqb] in *; linear.
  - destruct Z as (t & M & _ & _ & Lt). exists t. split; auto. clear - Far Side Lt L E.
    unfold wall in *. rewrite <- E in *. destruct (upper k), o; cbn [Bool.eqb] in *; linear.
Qed.

Lemma passes_dec k o switch : {passes k o switch} + {~ passes k o switch}.
Proof.
  destruct (Exists_dec (fun t => belongs T k t /\ if upper k then switch < snd (axes o t) else snd (axes o t) < switch) T)
    as [E|E]; [|left|right]; try rewrite Exists_exists in E.
  - intros t. destruct (belongs_dec T k t), (upper k), (Rlt_dec switch (snd (axes o t))), (Rlt_dec (snd (axes o t)) switch); tauto.
  - destruct E as (t & _ & ?). now exists t.
  - intros (t & B & ?). apply E. exists t. split; auto. apply B.
Qed.

Lemma chain_le (F : nat -> R) a b : (forall i, (a <= i < b)%nat -> F i <= F (S i)) ->
  forall i j, (a <= i)%nat -> (i <= j)%nat -> (j <= b)%nat -> F i <= F j.
Proof. intros H i j A. induction 1 as [|j L IH]; intros B; [lra|]. generalize (H j ltac:(lia)) (IH ltac:(lia)). lra. Qed.

Lemma zone_holds bars k near w : (forall p q, In p T -> In q T -> below p q -> climbs bars p q) ->
  at_strips k -> table_bound T k (near true) (near false) w -> holds bars (fun _ => zone k near) w.
Proof.
  intros Serves St (s & X & Y & c & X0 & Y0 & B & Falls & Splits & W).
  assert (Walls : forall t, (1 <= t <= s)%nat -> X 0%nat <= X t /\ Y (S s) <= Y t).
  { intros t I%B. generalize (member_beside T k true _ (St _) I) (member_beside T k false _ (St _) I)
      (walls_less T k true (St _)) (walls_less T k false (St _)).
    rewrite view_twice, X0, Y0. destruct (near true), (near false); linear. }
  assert (H : forall seen, (forall p q, In p T -> In q T -> below (view (upper k) p) (view (upper k) q) ->
      climbs seen (view (upper k) p) (view (upper k) q)) -> holds seen (fun _ z => zone k near (view (upper k) z)) w).
  { intros seen C. eapply holds_less; [apply (table_holds seen s X Y c) with (i := 0%nat) (j := S s)|apply W|]; auto; try lia.
    - intros i j I. apply (chain_le X 0 s); try lia. intros [|m] M; [apply Walls|apply Falls]; lia.
    - intros i j I J. apply Ropp_le_cancel, (chain_le (fun i => - Y i) 1 (S s)); try lia. intros m M.
      apply Ropp_le_contravar. destruct (Nat.eq_dec m s) as [->|]; [apply Walls|apply Falls]; lia.
    - intros t [I M]%B. exists (wall k true false). pose proof (wall_in T k true false (St _)) as A. split.
      + generalize (C _ _ A I) (proj1 (M true)). rewrite !view_twice. intros H L. apply H, L.
      + generalize (proj2 (M false) _ A) (proj1 (M true)) (walls_less T k true (St _)) (walls_less T k false (St _)).
        rewrite !view_twice, X0, Y0. intros H L. specialize (H L). clear L. destruct (near true), (near false); linear.
    - intros o z (t & I & Z). exists (view (upper k) (X t, Y t)). split; [apply B; lia|]. now rewrite !view_twice, <- X0, <- Y0. }
  destruct (upper k); [now apply H|].
  eapply holds_less; [apply holds_turned, H|apply Rle_refl|].
  - intros p q P Q L. apply climbs_turned, Serves; auto. linear.
  - intros o z. cbv beta. now rewrite (view_twice false z : view false (negative z) = z).
Qed.
End Zones.

Lemma choose_switches (P : segment -> R -> Prop) l : (forall s, In s l -> exists x, P s x) ->
  exists f, forall s, In s l -> P s (f s).
Proof.
  induction l as [|a l IH]; intros H; [now exists (fun _ => 0)|].
  destruct IH as [f F]; auto using in_cons. destruct (H a (in_eq _ _)) as [x X].
  exists (fun s => if segment_dec a s then x else f s). intros s I. destruct segment_dec as [<-|]; auto. destruct I; auto; easy.
Qed.

Lemma same_key {A B} (key : A -> B) l a b : NoDup (map key l) -> In a l -> In b l -> key a = key b -> a = b.
Proof.
  induction l as [|c l IH]; [easy|]. cbn [map]. intros [N D]%NoDup_cons_iff [->|I] [->|J] E; auto; elim N;
    [rewrite E|rewrite <- E]; now apply in_map.
Qed.

Theorem no_network_is_shorter network f T (strips : bool -> list segment) : basis f ->
  (forall p q, In p T -> In q T -> below p q -> rises network f p q) ->
  (forall o, NoDup (strips o)) -> (forall o s, In s (strips o) -> is_strip T o s) ->
  exists near : corner -> bool -> bool,
    (forall o k k', (forall o, In (strip_of k o) (strips o)) -> (forall o, In (strip_of k' o) (strips o)) ->
       conflict o k k' -> near k o && near k' o = false) /\
    forall A (stairs : list A) (key : A -> corner) (cost : A -> R), NoDup (map key stairs) ->
      (forall a, In a stairs -> (forall o, In (strip_of (key a) o) (strips o)) /\
         table_bound T (key a) (near (key a) true) (near (key a) false) (cost a)) ->
      sum (extent true) (strips true) + sum (extent false) (strips false) + sum cost stairs <= flat_length f network.
Proof.
  intros Basis Rises Distinct Strips.
  destruct (onto_grid T (map (flat f) network)) as (bars & Grid & Proper & Length & Climbs).
  { intros ? (s & <- & _)%in_map_iff. apply flat_upright. }
  assert (Serves : forall p q, In p T -> In q T -> below p q -> climbs bars p q) by auto using rises_climbs.
  assert (exists switch, forall o s, In s (strips o) -> snd (axes o (fst s)) <= switch o s <= snd (axes o (snd s)) /\
    holds bars (sides o s (switch o s)) (extent o s)) as [switch Switch].
  { assert (H : forall o, exists switch, forall s, In s (strips o) ->
      snd (axes o (fst s)) <= switch s <= snd (axes o (snd s)) /\ holds bars (sides o s (switch s)) (extent o s)).
    { intros o. apply (choose_switches (fun s x => _ <= x <= _ /\ holds bars (sides o s x) _)).
      intros [p q] (P & Q & [L _] & N)%Strips. apply (strip_holds T); auto. intros t ?%N. unfold before in *. cbn [fst snd] in *. lra. }
    destruct (H true) as [v V], (H false) as [h H']. exists (fun o : bool => if o then v else h). now intros []. }
  set (near k o := if passes_dec T k o (switch o (strip_of k o)) then true else false). exists near. split.
  { intros o k k' K K' C. unfold near. destruct passes_dec as [(t & B & P)|]; auto. destruct passes_dec as [(t' & B' & P')|]; auto.
    assert (snd (axes o t) <= snd (axes o t')) by (apply (conflict_order T o k k'); auto).
    destruct C as (U & U' & E & _). rewrite U, E in P. rewrite U' in P'. lra. }
  intros A stairs key cost Keys Stairs.
  assert (At : forall a, In a stairs -> at_strips T (key a)) by (intros a [? _]%Stairs o; auto).
  assert (Sides : forall o, holds bars (fun o' z => exists s, In s (strips o) /\ sides o s (switch o s) o' z) (sum (extent o) (strips o))).
  { intros o. apply holds_sum; [auto|apply Switch|]. intros s t o' z I J Zs Zt.
    apply (sides_between T) in Zs, Zt; auto; try now apply Switch. apply (same_strip T o); auto; unfold before in *; lra. }
  assert (Zones : holds bars (fun o z => exists a, In a stairs /\ zone T (key a) (near (key a)) z /\ on_line T o z) (sum cost stairs)).
  { apply (holds_sum bars (fun a o z => zone T (key a) (near (key a)) z /\ on_line T o z)); [now apply NoDup_map_inv in Keys| |].
    - intros a I. apply (holds_on_grid T bars (fun _ => zone T _ _)), zone_holds; auto. now apply Stairs.
    - intros a b o z I J [Z L] [Z' _]. apply (same_key key stairs); auto. eapply zones_disjoint; eauto. }
  unfold flat_length. rewrite sum_map in Length. refine (Rle_trans _ _ _ _ Length).
  eapply holds_length; [auto|]. apply holds_both; [apply holds_both; apply Sides || idtac|apply Zones|].
  - intros o z (_ & _ & -> & _) (_ & _ & ? & _). easy.
  - intros o z H (a & I & Z & _).
    assert (exists e s, In s (strips e) /\ sides e s (switch e s) o z) as (e & s & J & Side) by (destruct H; eauto).
    revert Z. apply (zone_off_sides T _ _ e s (switch e s) o); auto; [now apply Switch|].
    intros -> P. unfold near. now destruct passes_dec.
Qed.
