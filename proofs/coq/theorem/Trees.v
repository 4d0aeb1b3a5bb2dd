(** What the table gives for the staircase at a corner. *)
Require Export Table.

Section Trees.
Variables (T : list point) (k : corner).
Hypothesis listed : In k (corners T).
Notation P := (places T k).
Notation s := (length (members T k)).

Lemma places_length : length P = (s + 4)%nat.
Proof. unfold places. cbn [length]. rewrite app_length. simpl. lia. Qed.

Lemma place_member i : (i < s)%nat -> place P (S (S i)) = nth i (members T k) (0, 0).
Proof. intros. unfold place, places. cbn [nth]. now apply app_nth1. Qed.

Lemma place_left (v : bool) : fst (place P (if v then 1 else 0)) = fst (wall k true v).
Proof. now destruct v. Qed.

Lemma place_bottom (h : bool) : snd (place P (s + if h then 2 else 3)) = snd (wall k false h).
Proof.
  unfold place, places. destruct h; rewrite 2 Nat.add_succ_r; cbn [nth]; now rewrite app_nth2_plus.
Qed.

Lemma places_fall i j : (i <= j < length P)%nat -> fst (place P i) <= fst (place P j) /\ snd (place P j) <= snd (place P i).
Proof.
  intros L. destruct (Nat.eq_dec i j) as [->|]; [lra|].
  apply (sorted_nth (fun p q : point => fst p <= fst q /\ snd q <= snd p)); [clear - listed|lia].
  apply in_corners in listed as [S [t B]].
  assert (Box : forall p, In p (members T k) ->
    fst (wall k true true) <= fst p <= fst (wall k false true) /\ snd (wall k false true) <= snd p <= snd (wall k true true)).
  { intros p M%in_members. generalize (member_beside T k true _ (S _) M) (member_beside T k false _ (S _) M). rewrite view_twice. linear. }
  assert (One := Box (view (upper k) t) ltac:(now rewrite in_members, view_twice)).
  generalize (proj1 (walls_less T k true (S _))) (proj1 (walls_less T k false (S _))). intros V H.
  assert (Two : forall (Q : point -> point -> Prop) a b, Q a b -> StronglySorted Q [a; b]) by (now repeat constructor).
  apply (sorted_app _ [_; _]); [|apply sorted_app|].
  - apply Two. linear.
  - assert (M : forall p, In p (members T k) -> belongs T k (view (upper k) p)) by apply in_members.
    clear Box One V H. unfold members in *. induction (sorted_sorted (map (view (upper k)) (filter (is_member T k) T))) as [|p l _ IH F];
      constructor; auto using in_cons.
    rewrite Forall_forall in *. intros q Q. destruct (M p (in_eq _ _)) as [I Bp], (M q (in_cons _ _ _ Q)) as [_ Bq].
    generalize (F q Q) (proj1 (Bp true)) (proj2 (Bq true) _ I). rewrite !view_twice. linear.
  - apply Two. linear.
  - intros p q I%Box [<-|[<-|[]]]; linear.
  - intros p q [<-|[<-|[]]] [I%Box|[<-|[<-|[]]]]%in_app_or; linear.
Qed.

Lemma tree_bound v h : table_bound T k v h (length_of (tree T k v h)).
Proof.
  pose proof (answer_under_splits P s v h places_length) as U. cbv zeta in U. do 4 eexists.
  split; [|split; [|split; [|split; [|split; [exact U|]]]]]; clear U; cbv beta.
  - apply place_left.
  - rewrite (Nat.eqb_refl (S s)). apply place_bottom.
  - intros [|i] I; [lia|]. destruct (Nat.eqb_spec (S i) (S s)); [lia|]. cbn [Nat.eqb].
    rewrite <- surjective_pairing, place_member by lia. apply in_members, nth_In. lia.
  - intros [|i] I; [lia|]. destruct (Nat.eqb_spec (S i) (S s)), (Nat.eqb_spec (S (S i)) (S s)); try lia.
    apply places_fall. rewrite places_length. cbn [Nat.eqb]. lia.
  - rewrite (Nat.eqb_refl (S s)). apply Rle_refl.
Qed.

(** The two gains and the overlap are not negative. *)
Theorem tree_lengths : let f v h := length_of (tree T k v h) in
  f true false <= f false false /\ f false true <= f false false /\ f true false + f false true <= f true true + f false false.
Proof.
  pose proof places_length as N. pose proof (quadrangle P places_fall) as Q.
  generalize (Q 0 1 1 (s + 3) ltac:(lia) ltac:(lia))%nat (Q 0 (s + 2) (s + 2) (s + 3) ltac:(lia) ltac:(lia))%nat
    (Q 0 1 (s + 2) (s + 3) ltac:(lia) ltac:(lia))%nat.
  rewrite !answer_zero, (answer_neighbours P 0) by lia. replace (answer P (s + 2) (s + 3)) with 0.
  - unfold answer, tree. cbv beta iota zeta. lra.
  - rewrite (Nat.add_succ_r s 2), answer_neighbours; auto. lia.
Qed.

Lemma tree_upright v h b : In b (tree T k v h) -> upright (fst b) (snd b).
Proof. apply (entry_upright P places_fall). rewrite places_length. destruct v, h; lia. Qed.

(** A member is reached from a wall, at a point that is not short of the other near wall. *)
Theorem tree_reaches (near : bool -> bool) t : belongs T k t -> exists o z,
  climbs (tree T k (near true) (near false)) z (view (upper k) t) /\
  fst (axes o z) = fst (axes o (wall k o (near o))) /\ snd (axes o (wall k (negb o) true)) <= snd (axes o z).
Proof.
  intros B. rewrite <- (view_twice (upper k) t), <- in_members in B. apply (@In_nth point _ _ (0, 0)) in B as (i & I & <-).
  rewrite <- place_member by auto. pose proof places_length as N.
  destruct (entry_reaches P places_fall (tree T k (near true) (near false)) (if near true then 1 else 0) (s + if near false then 2 else 3))
    with (t := S (S i)) as (z & C & Z); try apply incl_refl; try (destruct (near true), (near false); lia).
  rewrite place_left, place_bottom in Z. destruct Z as [[E L]|[E L]]; [exists true, z|exists false, z]; repeat split; auto;
    refine (Rle_trans _ _ _ _ L); cbn [axes negb snd].
  - rewrite <- (place_bottom true). apply places_fall. destruct (near false); lia.
  - rewrite <- (place_left true). apply places_fall. destruct (near true); lia.
Qed.
End Trees.
