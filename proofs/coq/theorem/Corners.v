(** The lists of Method.v hold what they should, and every terminal has its corner
    (proofs/strips.md, Lemma 2). *)
Require Export Sorted Method Bound.

Lemma smaller_true a b : smaller a b = true <-> a < b.
Proof. unfold smaller. now destruct Rlt_dec. Qed.

Lemma precedes_true o p q : precedes o p q = true <-> before (axes o p) (axes o q).
Proof. unfold precedes, smaller, before. repeat destruct Rlt_dec; cbn; split; easy || lra. Qed.

Lemma lesser_true p q : lesser p q = true <-> less p q.
Proof. unfold lesser. rewrite andb_true_iff, !precedes_true. linear. Qed.

Lemma not_true b : negb b = true <-> ~ b = true.
Proof. now destruct b. Qed.

Lemma before_irreflexive p : ~ before p p.
Proof. linear. Qed.

Lemma before_trans p q r : before p q -> before q r -> before p r.
Proof. linear. Qed.

Lemma equal_points_true p q : equal_points p q = true <-> p = q.
Proof.
  unfold equal_points. rewrite not_true, orb_true_iff, !precedes_true. split; [|intros ->; linear].
  generalize (before_total true p q). tauto.
Qed.

Lemma equal_strips_true s t : equal_strips s t = true <-> s = t.
Proof. unfold equal_strips. rewrite andb_true_iff, !equal_points_true. destruct s, t. cbn. intuition congruence. Qed.

Lemma equal_corners_true k k' : equal_corners k k' = true <-> k = k'.
Proof.
  unfold equal_corners. rewrite !andb_true_iff, !equal_strips_true, eqb_true_iff.
  destruct k as (? & ? & ?), k' as (? & ? & ?). cbn. intuition congruence.
Qed.

Lemma in_conflict_true o k k' : in_conflict o k k' = true <-> conflict o k k'.
Proof. unfold in_conflict, conflict. rewrite !andb_true_iff, negb_true_iff, equal_strips_true, precedes_true. tauto. Qed.

Lemma crosses_true s h : crosses s h = true <-> less (fst s) (snd h) /\ less (fst h) (snd s).
Proof. unfold crosses. now rewrite andb_true_iff, !lesser_true. Qed.

(** * Lists *)

Lemma least_spec {A} (better : A -> A -> bool) (P : A -> A -> Prop) none l :
  (forall a b, better a b = true <-> P a b) -> (forall a, ~ P a a) -> (forall a b c, P a b -> P b c -> P a c) ->
  l <> [] -> In (least better none l) l /\ forall a, In a l -> ~ P a (least better none l).
Proof.
  intros B Irr Trans N. unfold least. assert (I : In (hd none l) l) by (destruct l; [easy|now left]).
  revert I. generalize (hd none l). intros start I. set (best := fold_right _ start).
  enough (In (best l) (start :: l) /\ forall a, In a l -> ~ P a (best l)) as [[<-|] ?] by auto. clear I N.
  induction l as [|a l [I M]]; [split; [now left|easy]|]. cbn [best fold_right]. fold best.
  destruct (better a (best l)) eqn:E.
  - apply B in E. split; [simpl; auto|]. intros b [<-|J] L; [now apply Irr in L|]. apply (M b J). eauto.
  - split; [simpl in *; tauto|]. intros b [<-|]; auto. rewrite <- B. congruence.
Qed.

Lemma sorted_app {A} (P : A -> A -> Prop) l m : StronglySorted P l -> StronglySorted P m ->
  (forall a b, In a l -> In b m -> P a b) -> StronglySorted P (l ++ m).
Proof.
  induction 1 as [|a l _ IH F]; intros M H; auto. constructor; [auto using in_cons|].
  apply Forall_app. split; auto. apply Forall_forall. auto using in_eq.
Qed.

Lemma sorted_filter {A} (P : A -> A -> Prop) f l : StronglySorted P l -> StronglySorted P (filter f l).
Proof.
  induction 1 as [|a l _ IH F]; cbn; [constructor|]. destruct (f a); auto. constructor; auto.
  rewrite Forall_forall in *. intros b [I _]%filter_In. auto.
Qed.

Lemma sorted_nth {A} (P : A -> A -> Prop) l d : StronglySorted P l ->
  forall i j, (i < j < length l)%nat -> P (nth i l d) (nth j l d).
Proof.
  induction 1 as [|a l _ IH F]; intros [|i] [|j] L; cbn in *; try lia; [|apply IH; lia].
  rewrite Forall_forall in F. apply F, nth_In. lia.
Qed.

Lemma in_sorted p l : In p (sorted l) <-> In p l.
Proof.
  induction l as [|a l IH]; [easy|]. cbn [sorted fold_right]. fold sorted. rewrite in_app_iff. cbn [In].
  rewrite !filter_In, !precedes_true, IH. generalize (before_total true a p). tauto.
Qed.

Lemma sorted_sorted l : StronglySorted before (sorted l).
Proof.
  induction l as [|a l IH]; [constructor|]. cbn [sorted fold_right]. fold sorted. apply sorted_app; [now apply sorted_filter| |].
  - constructor; [now apply sorted_filter|]. apply Forall_forall. now intros p [_ ?%precedes_true]%filter_In.
  - intros p q [_ ?%precedes_true]%filter_In [<-|[_ ?%precedes_true]%filter_In]; linear.
Qed.

Lemma sorted_distinct l : NoDup (sorted l).
Proof.
  induction (sorted_sorted l) as [|a m _ IH F]; constructor; auto. rewrite Forall_forall in F.
  now intros ?%F%before_irreflexive.
Qed.

Lemma sorted_length l : (length (sorted l) <= length l)%nat.
Proof. apply NoDup_incl_length; [apply sorted_distinct|]. intros p. apply in_sorted. Qed.

Lemma distinct_pairs {A B} (l : list A) (m : list B) : NoDup l -> NoDup m -> NoDup (list_prod l m).
Proof.
  intros L M. induction L as [|a l N _ IH]; [constructor|]. cbn [list_prod].
  assert (Out : forall b, ~ In (a, b) (list_prod l m)) by (now intros b []%in_prod_iff).
  revert IH Out. generalize (list_prod l m). intros rest D Out. induction M as [|b m K _ IH]; auto. constructor; auto.
  intros [(c & [= ->] & I)%in_map_iff|I]%in_app_or; [easy|now apply Out in I].
Qed.

Lemma both_values (b : bool) : In b [true; false].
Proof. destruct b; simpl; auto. Qed.

(** * Strips and corners *)

Section Corners.
Variable T : list point.

Lemma in_strips o s : In s (strips T o) <-> is_strip T o s.
Proof.
  unfold strips, is_strip. destruct s as [a b]. rewrite filter_In, andb_true_iff, lesser_true, forallb_forall.
  rewrite (in_prod_iff T T a b). setoid_rewrite not_true. setoid_rewrite andb_true_iff. setoid_rewrite precedes_true. cbn [fst snd]. tauto.
Qed.

Lemma is_member_true k t : In t T /\ is_member T k t = true <-> belongs T k t.
Proof.
  apply and_iff_compat_l. unfold is_member. rewrite forallb_forall.
  split; intros H o; [specialize (H o (both_values o)); revert H|intros _; specialize (H o); revert H];
    rewrite andb_true_iff, lesser_true, forallb_forall; intros [L M]; (split; [exact L|]); intros p P; generalize (M p P);
    rewrite not_true, andb_true_iff, lesser_true, precedes_true; tauto.
Qed.

Lemma in_corners k : In k (corners T) <-> at_strips T k /\ exists t, belongs T k t.
Proof.
  unfold corners. rewrite filter_In, existsb_exists. setoid_rewrite is_member_true. destruct k as (u & v & h).
  apply and_iff_compat_r. split.
  - intros [_ [V%in_strips H%in_strips]%in_prod_iff]%in_prod_iff []; auto.
  - intros S. apply in_prod; [apply both_values|]. apply in_prod; apply in_strips; [apply (S true)|apply (S false)].
Qed.

Lemma in_members k t : In t (members T k) <-> belongs T k (view (upper k) t).
Proof.
  unfold members. rewrite in_sorted, in_map_iff. setoid_rewrite filter_In. setoid_rewrite is_member_true.
  split; [intros (p & <- & B)|intros B; exists (view (upper k) t)]; now rewrite view_twice.
Qed.

Lemma distinct_strips o : NoDup T -> NoDup (strips T o).
Proof. intros. now apply NoDup_filter, distinct_pairs. Qed.

Lemma distinct_corners : NoDup T -> NoDup (corners T).
Proof.
  intros. apply NoDup_filter, distinct_pairs, distinct_pairs; auto using distinct_strips.
  repeat constructor; simpl; intuition easy.
Qed.

Lemma one_corner k k' t : at_strips T k -> at_strips T k' -> upper k = upper k' ->
  belongs T k t -> belongs T k' t -> k = k'.
Proof.
  intros S S' U [_ B] [_ B']. apply (same_corner T); auto. intros o. destruct (B o) as [L M], (B' o) as [L' M'].
  generalize (M _ (wall_in T k' o false (S' o))) (M' _ (wall_in T k o false (S o))) (before_total o (wall k o false) (wall k' o false)).
  rewrite <- U, !view_twice in *. tauto.
Qed.

Theorem few_corners : NoDup T -> (length (corners T) <= 2 * length T)%nat.
Proof.
  intros D. set (name k := (upper k, hd (0, 0) (filter (is_member T k) T))).
  assert (Name : forall k, In k (corners T) -> at_strips T k /\ belongs T k (snd (name k))).
  { intros k [S [t B]]%in_corners. split; auto. apply is_member_true, filter_In in B. apply is_member_true, filter_In.
    cbn [name snd]. destruct (filter _ T); [easy|now left]. }
  change 2%nat with (length [true; false]). rewrite <- prod_length, <- (map_length name). apply NoDup_incl_length.
  - induction (distinct_corners D) as [|k l N _ IH]; constructor; auto using in_cons.
    intros (k' & E & I)%in_map_iff. destruct (Name k (in_eq _ _)) as [S B], (Name k' (in_cons _ _ _ I)) as [S' B'].
    rewrite E in B'. apply (f_equal fst) in E. apply N. now rewrite <- (one_corner k' k _ S' S E B' B).
  - intros ? (k & <- & [_ [I _]]%Name)%in_map_iff. apply in_prod; [apply both_values|apply I].
Qed.

Lemma first_of (P : point -> Prop) (order : point -> point -> Prop) p :
  (forall q, {P q} + {~ P q}) -> (forall a b, {order a b} + {~ order a b}) ->
  (forall a, ~ order a a) -> (forall a b c, order a b -> order b c -> order a c) ->
  In p T -> P p -> exists a, In a T /\ P a /\ forall q, In q T -> P q -> ~ order q a.
Proof.
  intros D O Irr Trans I H. set (l := filter (fun q => if D q then true else false) T).
  assert (L : forall q, In q l <-> In q T /\ P q) by (intros q; unfold l; rewrite filter_In; destruct (D q); intuition easy).
  destruct (least_spec (fun a b => if O a b then true else false) order p l) as [[J Q]%L M]; auto.
  - intros a b. now destruct (O a b).
  - intros E. apply (in_nil (a := p)). rewrite <- E. now apply L.
  - eexists. repeat split; eauto. intros q ? ?. now apply M, L.
Qed.

Theorem has_corner u p t : In p T -> In t T -> less (view u p) (view u t) ->
  exists k, In k (corners T) /\ upper k = u /\ belongs T k t.
Proof.
  intros P I L. set (order o a b := before (axes o (view u a)) (axes o (view u b))).
  assert (H : forall o, exists s, is_strip T o s /\ let a := if Bool.eqb u false then snd s else fst s in
    less (view u a) (view u t) /\ forall q, In q T -> less (view u q) (view u t) -> ~ order o a q).
  { intros o.
    destruct (first_of (fun q => less (view u q) (view u t)) (fun a b => order o b a) p) as (a & A & At & Last);
      unfold order; eauto using less_dec, before_dec, before_irreflexive, before_trans.
    destruct (first_of (order o a) (order o) t) as (b & B & Ab & Next);
      unfold order; eauto using before_dec, before_irreflexive, before_trans; [now apply less_before|].
    unfold order in *. assert (less (view u a) (view u b)).
    { generalize (Last b B) (Next t I). clear - At Ab. revert At Ab. generalize (view u a) (view u b) (view u t).
      intros. destruct o; linear. }
    exists (if u then (a, b) else (b, a)). destruct u; (split; [|auto]); (split; [|split; [|split]]); auto; try solve [clear - H; linear];
      intros q Q; specialize (Next q Q); clear - Next; destruct o; linear. }
  destruct (H true) as (v & V & Bv), (H false) as (h & Hs & Bh). exists (u, (v, h)).
  assert (B : belongs T (u, (v, h)) t) by (split; auto; now intros []).
  split; auto. apply in_corners. split; eauto. now intros [].
Qed.

(** The far terminal of one strip is at or before that of the other, in the other's order. *)
Lemma walls_order k t o : at_strips T k -> belongs T k t ->
  ~ before (axes o (wall k o false)) (axes o (wall k (negb o) false)).
Proof.
  intros S [_ B]. generalize (proj2 (B o) _ (wall_in T k (negb o) false (S _))). rewrite view_twice. intros H. apply H, B.
Qed.

Lemma walls_less_across k t o : at_strips T k -> belongs T k t -> less (wall k o false) (wall k (negb o) true).
Proof.
  intros S B. generalize (walls_order k t (negb o) S B) (walls_less T k (negb o) (S _)) (proj1 (proj2 B o))
    (member_beside T k (negb o) t (S _) B).
  rewrite negb_involutive. generalize (view (upper k) t) (wall k o false) (wall k (negb o) false) (wall k (negb o) true).
  intros. destruct o; linear.
Qed.

Lemma corner_crosses k o : In k (corners T) -> crosses (strip_of k o) (strip_of k (negb o)) = true.
Proof.
  intros [S [t B]]%in_corners. apply crosses_true.
  generalize (walls_less_across k t o S B) (walls_less_across k t (negb o) S B). rewrite negb_involutive.
  unfold wall. destruct (upper k); cbn [Bool.eqb]; linear.
Qed.
End Corners.
