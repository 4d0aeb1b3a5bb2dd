(** The table of a staircase: its recurrence, the quadrangle inequality, and that its networks lead
    every member to a wall (proofs/staircase-table.md). *)
Require Export Corners.

Lemma nth_tabulated {A} (f : nat -> A) n i d : nth i (map f (seq 0 n)) d = if i <? n then f i else d.
Proof.
  destruct (Nat.ltb_spec i n); [|apply nth_overflow; now rewrite map_length, seq_length].
  rewrite (nth_indep _ d (f 0%nat)), map_nth, seq_nth; auto. now rewrite map_length, seq_length.
Qed.

Section Table.
Variable P : list point.
Notation n := (length P).
Notation X i := (fst (place P i)).
Notation Y i := (snd (place P i)).

Definition split_at table i m j := leftward P i m :: downward P (m + 1) j :: entry table i m ++ entry table (m + 1) j.

Lemma in_splits i j m : (j < n)%nat -> In m (filter (fun m => negb (m <? i) && (m <? j)) (seq 0 n)) <-> (i <= m < j)%nat.
Proof. intros. rewrite filter_In, in_seq, andb_true_iff, not_true, !Nat.ltb_lt. lia. Qed.

Lemma no_split table i j : (j <= i)%nat -> (j < n)%nat -> best_split P table i j = [].
Proof.
  intros L J. unfold best_split. generalize (fun m => in_splits i j m J). destruct (filter _ _) as [|m l]; auto.
  intros H. generalize (proj1 (H m) (in_eq _ _)). lia.
Qed.

Lemma some_best table i j : (i < j < n)%nat ->
  (exists m, (i <= m < j)%nat /\ best_split P table i j = split_at table i m j) /\
  forall m, (i <= m < j)%nat -> length_of (best_split P table i j) <= length_of (split_at table i m j).
Proof.
  intros [L J]. unfold best_split. change (map _ ?l) with (map (fun m => split_at table i m j) l). set (l := map _ _).
  assert (A : forall m, (i <= m < j)%nat -> In (split_at table i m j) l).
  { intros m M. apply (in_map (fun m => split_at table i m j)). now apply in_splits. }
  destruct (least_spec (fun a b => smaller (length_of a) (length_of b)) (fun a b => length_of a < length_of b) [] l) as [I M];
    [intros; apply smaller_true|intros; lra..|intros E; rewrite E in A; apply (A i); lia|]. split.
  - apply in_map_iff in I as (m & E & I). apply in_splits in I; eauto.
  - intros m I'%A%M. lra.
Qed.

Lemma entry_refill table i j : entry (refill P table) i j = if (i <? n) && (j <? n) then best_split P table i j else [].
Proof. unfold entry, refill. rewrite nth_tabulated. destruct (i <? n); [apply nth_tabulated|now destruct j]. Qed.

Lemma entry_empty i j : entry [] i j = [].
Proof. now destruct i, j. Qed.

Lemma table_settles i j : (i < n)%nat -> (j < n)%nat -> entry (table_of P) i j = best_split P (table_of P) i j.
Proof.
  assert (R : forall table i j, (i < n)%nat -> (j < n)%nat -> entry (refill P table) i j = best_split P table i j).
  { intros t a b A%Nat.ltb_lt B%Nat.ltb_lt. now rewrite entry_refill, A, B. }
  enough (H : forall rounds : list point, let table := fold_right (fun _ table => refill P table) [] rounds in
    forall i j, (i < n)%nat -> (j < n)%nat -> (j - i <= length rounds)%nat -> entry table i j = best_split P table i j)
    by (intros; apply H; lia).
  clear i j. induction rounds as [|r rounds IH]; cbn [fold_right length] in *; cbv zeta in *; intros i j I J D.
  - rewrite entry_empty, no_split; auto. lia.
  - rewrite R by auto. unfold best_split. f_equal. apply map_ext_in. intros m M. apply in_splits in M; auto.
    rewrite !R, <- !IH by lia. reflexivity.
Qed.

Definition answer i j := length_of (entry (table_of P) i j).
Notation c := answer.
Definition across i m := X m - X (if m <? 2 then m else i).
Definition down m j := Y m - Y (if m + 2 <? n then j else m).

Lemma split_length i m j : length_of (split_at (table_of P) i m j) = c i m + across i m + c (S m) j + down (S m) j.
Proof.
  unfold split_at, c, length_of. rewrite !sum_cons, sum_app, Nat.add_1_r. unfold leftward, downward, across, down.
  set (a := sum _ (entry _ i m)). set (b := sum _ _). linear.
Qed.

Lemma answer_zero i : (i < n)%nat -> c i i = 0.
Proof. intros. unfold c. now rewrite table_settles, no_split. Qed.

Lemma answer_le i m j : (i <= m < j)%nat -> (j < n)%nat -> c i j <= c i m + across i m + c (S m) j + down (S m) j.
Proof. intros. rewrite <- split_length. unfold c. rewrite table_settles by lia. apply some_best; lia. Qed.

Lemma answer_split i j : (i < j < n)%nat ->
  exists m, (i <= m < j)%nat /\ c i j = c i m + across i m + c (S m) j + down (S m) j.
Proof.
  intros L. destruct (some_best (table_of P) i j L) as [(m & M & E) _]. exists m. split; auto.
  rewrite <- split_length, <- E, <- table_settles by lia. reflexivity.
Qed.

Lemma answer_neighbours i : (S i < n)%nat -> c i (S i) = 0.
Proof.
  intros L. destruct (answer_split i (S i)) as (m & M & ->); [lia|]. replace m with i by lia.
  rewrite !answer_zero by lia. unfold across, down. do 2 destruct Nat.ltb; lra.
Qed.

(** The four corners of the table are at most what the staircase needs. *)
Lemma answer_under_splits s (v h : bool) : n = (s + 4)%nat ->
  let index t := (if t =? 0 then if v then 1 else 0 else if t =? S s then s + (if h then 2 else 3) else S t)%nat in
  under_splits (fun t => X (index t)) (fun t => Y (index t)) (fun i j => c (index i) (index j)) (S s).
Proof.
  intros N index. assert (I : forall t, (t = 0 /\ index t <= 1 \/ t = S s /\ s + 2 <= index t <= s + 3 \/ t <> 0 /\ t <> S s /\ index t = S t)%nat).
  { intros t. unfold index. destruct (Nat.eqb_spec t 0); [destruct v; lia|]. destruct (Nat.eqb_spec t (S s)); [destruct h|]; lia. }
  clearbody index. split; [intros i L; generalize (I i); intros; rewrite answer_zero; lra || lia|]. intros i m j M J.
  assert (Near : forall a b, (b = a \/ b = S a)%nat -> (b < n)%nat -> c a b = 0).
  { intros a b [->| ->]; auto using answer_zero, answer_neighbours. }
  generalize (I i) (I m) (I (S m)) (I j). clear I. intros Ii Im Is Ij.
  apply (Rle_trans _ _ _ (answer_le (index i) (S m) (index j) ltac:(lia) ltac:(lia))).
  enough (c (index i) (S m) + across (index i) (S m) = c (index i) (index m) + (X (index m) - X (index i)) /\
    c (S (S m)) (index j) + down (S (S m)) (index j) = c (index (S m)) (index j) + (Y (index (S m)) - Y (index j))) by lra.
  split; [unfold across; destruct (Nat.ltb_spec (S m) 2)|unfold down; destruct (Nat.ltb_spec (S (S m) + 2) n)].
  - assert (i = m) as -> by lia. rewrite !Near by lia. lra.
  - now replace (index m) with (S m) by lia.
  - now replace (index (S m)) with (S (S m)) by lia.
  - assert (j = S m) as -> by lia. rewrite !Near by lia. lra.
Qed.

Hypothesis falls : forall i j, (i <= j < n)%nat -> X i <= X j /\ Y j <= Y i.

(** Lemma 2 of proofs/staircase-table.md. With the walls among the places, it is Theorem 4 too. *)
Theorem quadrangle i i' j j' : (i <= i' <= j)%nat -> (j <= j' < n)%nat -> c i j + c i' j' <= c i j' + c i' j.
Proof.
  remember (S (j' - i)) as size eqn:E. assert (N : (j' - i < size)%nat) by lia. clear E. revert i i' j j' N.
  induction size as [|size IH]; intros i i' j j' N I J; [lia|].
  destruct (Nat.eq_dec i i') as [->|Di]; [lra|]. destruct (Nat.eq_dec j j') as [->|Dj]; [lra|].
  destruct (answer_split i j') as (k & K & ->); [lia|].
  destruct (falls i i') as [Xi _]; [lia|]. destruct (falls j j') as [_ Yj]; [lia|].
  destruct (Nat.eq_dec i' j) as [->|D].
  - rewrite (answer_zero j) by lia. destruct (Nat.le_gt_cases j k).
    + generalize (answer_le j k j' ltac:(lia) ltac:(lia)) (IH i j j k ltac:(lia) ltac:(lia) ltac:(lia)).
      rewrite (answer_zero j) by lia. unfold across. destruct Nat.ltb; lra.
    + generalize (answer_le i k j ltac:(lia) ltac:(lia)) (IH (S k) j j j' ltac:(lia) ltac:(lia) ltac:(lia)).
      rewrite (answer_zero j) by lia. unfold down. destruct Nat.ltb; lra.
  - destruct (answer_split i' j) as (l & L & ->); [lia|]. destruct (Nat.le_gt_cases k l).
    + generalize (answer_le i k j ltac:(lia) ltac:(lia)) (answer_le i' l j' ltac:(lia) ltac:(lia))
        (IH (S k) (S l) j j' ltac:(lia) ltac:(lia) ltac:(lia)).
      unfold down. destruct (Nat.ltb_spec (S k + 2) n), (Nat.ltb_spec (S l + 2) n); lra || lia.
    + generalize (answer_le i l j ltac:(lia) ltac:(lia)) (answer_le i' k j' ltac:(lia) ltac:(lia))
        (IH i i' l k ltac:(lia) ltac:(lia) ltac:(lia)).
      unfold across. destruct (Nat.ltb_spec k 2), (Nat.ltb_spec l 2); lra || lia.
Qed.

Lemma split_upright i m j : (i <= m < j)%nat -> (j < n)%nat ->
  upright (fst (leftward P i m)) (snd (leftward P i m)) /\ upright (fst (downward P (m + 1) j)) (snd (downward P (m + 1) j)).
Proof.
  intros. generalize (falls i m ltac:(lia)) (falls (m + 1) j ltac:(lia)). unfold leftward, downward. do 2 destruct Nat.ltb; linear.
Qed.

(** Induction along the best splits. *)
Lemma by_splits (Q : nat -> nat -> list segment -> Prop) : (forall i, Q i i []) ->
  (forall i m j, (i <= m < j)%nat -> (j < n)%nat -> Q i m (entry (table_of P) i m) ->
     Q (m + 1)%nat j (entry (table_of P) (m + 1) j) -> Q i j (split_at (table_of P) i m j)) ->
  forall i j, (i <= j < n)%nat -> Q i j (entry (table_of P) i j).
Proof.
  intros Base Step i j. remember (S (j - i)) as size eqn:E. assert (N : (j - i < size)%nat) by lia. clear E. revert i j N.
  induction size as [|size IH]; intros i j N B; [lia|]. rewrite table_settles by lia.
  destruct (Nat.eq_dec i j) as [->|D]; [rewrite no_split; auto; lia|].
  destruct (some_best (table_of P) i j) as [(m & M & ->) _]; [lia|]. apply Step; try apply IH; lia.
Qed.

Lemma entry_upright i j : (i <= j < n)%nat -> forall s, In s (entry (table_of P) i j) -> upright (fst s) (snd s).
Proof.
  apply (by_splits (fun _ _ bars => forall s, In s bars -> upright (fst s) (snd s))); [easy|].
  intros a m b M B ? ? s [<-|[<-|[|]%in_app_or]]; auto; now apply (split_upright a m b).
Qed.

Theorem entry_reaches bars i j : (i <= j < n)%nat -> incl (entry (table_of P) i j) bars ->
  forall t, (i < t < j)%nat -> (2 <= t)%nat -> (t + 2 < n)%nat -> exists z, climbs bars z (place P t) /\
    (fst z = X i /\ Y (j - 1) <= snd z \/ snd z = Y j /\ X (i + 1) <= fst z).
Proof.
  revert i j. refine (by_splits (fun i j e => incl e bars -> forall t, (i < t < j)%nat -> _ -> _ -> exists z, _ /\
    (fst z = X i /\ Y (j - 1) <= snd z \/ snd z = Y j /\ X (i + 1) <= fst z)) _ _); [lia|].
  intros i m j M J Above Beyond [Left [Down [A B]%incl_app_inv]%incl_cons_inv]%incl_cons_inv t T Low High.
  destruct (split_upright i m j M J) as [UL UD]. specialize (Above A t). specialize (Beyond B t). clear A B.
  assert (Bar : forall s z, In s bars -> upright (fst s) (snd s) -> below (fst s) z -> below z (snd s) ->
    climbs bars z (place P t) -> climbs bars (fst s) (place P t)).
  { intros s z I U ? ?. apply climb. split; [linear|]. exists s. repeat (split; auto); linear. }
  destruct (Nat.le_gt_cases t m).
  - generalize (falls m (j - 1) ltac:(lia)) (falls (m - 1) m ltac:(lia)) (falls t m ltac:(lia)) (falls i (i + 1) ltac:(lia)). intros.
    assert (exists z, climbs bars z (place P t) /\ (fst z = X i /\ Y m <= snd z \/ snd z = Y m /\ X i <= fst z)) as (z & C & [Z|Z]).
    { destruct (Nat.eq_dec t m) as [->|]; [exists (place P m); split; [constructor|generalize (falls i m ltac:(lia)); lra]|].
      destruct Above as (z & C & Z); try lia. exists z. split; auto. lra. }
    + exists z. split; auto. lra.
    + pose proof (climbs_below _ _ _ C). exists (fst (leftward P i m)).
      split; [apply (Bar _ z); auto|]; clear UL UD; unfold leftward; destruct (Nat.ltb_spec m 2); lia || linear.
  - generalize (falls (i + 1) (m + 1) ltac:(lia)) (falls (m + 1) (m + 1 + 1) ltac:(lia)) (falls (m + 1) t ltac:(lia))
      (falls (j - 1) j ltac:(lia)). intros.
    assert (exists z, climbs bars z (place P t) /\ (snd z = Y j /\ X (m + 1) <= fst z \/ fst z = X (m + 1) /\ Y j <= snd z)) as (z & C & [Z|Z]).
    { destruct (Nat.eq_dec t (m + 1)) as [->|]; [exists (place P (m + 1)); split; [constructor|generalize (falls (m + 1) j ltac:(lia)); lra]|].
      destruct Beyond as (z & C & Z); try lia. exists z. split; auto. lra. }
    + exists z. split; auto. lra.
    + pose proof (climbs_below _ _ _ C). exists (fst (downward P (m + 1) j)).
      split; [apply (Bar _ z); auto|]; clear UL UD; unfold downward; destruct (Nat.ltb_spec (m + 1 + 2) n); lia || linear.
Qed.
End Table.
