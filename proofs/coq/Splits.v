(** The table of a staircase (proofs/staircase-table.md), with discounts. Untrusted code fills it, and
    a test of quadratic cost shows that no entry is above any of its splits. *)
Require Export Ball.
Require Import ZArith.

(** The points 1 to last - 1 fall from left to right; X 0 and Y last are the walls. The point k pays
    A k - X i to run left to the column i, and B k - Y j to run down to the row j. *)
Definition below_splits (X Y A B : nat -> R) (c : nat -> nat -> R) last :=
  (forall i, (i <= last)%nat -> c i i <= 0) /\
  forall i k j, (i <= k < j)%nat -> (j <= last)%nat ->
    c i j <= c i k + (if Nat.eqb i k then 0 else A k - X i) + c (S k) j + (if Nat.eqb (S k) j then 0 else B (S k) - Y j).

Fixpoint each_from (test : Z -> bool) i count :=
  match count with O => true | S n => test i && each_from test (i + 1)%Z n end.
Definition each_between i j test := each_from test i (Z.to_nat (j + 1 - i)).

Lemma each_between_true i j test k : each_between i j test = true -> (i <= k <= j)%Z -> test k = true.
Proof.
  unfold each_between. intros E K. assert (I : (i <= k < i + Z.of_nat (Z.to_nat (j + 1 - i)))%Z) by lia.
  revert E I. generalize (Z.to_nat (j + 1 - i)). clear. intros n. revert i. induction n; [lia|].
  intros i [E F]%andb_true_iff I. destruct (Z.eq_dec i k) as [<-|]; auto. apply (IHn _ F). lia.
Qed.

Lemma rising_between (f : Z -> R) a b : (a <= b)%Z -> (forall k, (a <= k < b)%Z -> f k <= f (k + 1)%Z) -> f a <= f b.
Proof.
  intros L. pattern b. apply (Zlt_lower_bound_ind _ a); [|exact L]. clear. intros b IH L H.
  destruct (Z.eq_dec a b) as [<-|]; [lra|]. apply Rle_trans with (f (b - 1)%Z).
  - apply IH; [lia|]. intros. apply H. lia.
  - replace b with (b - 1 + 1)%Z at 2 by lia. apply H. lia.
Qed.

Section Splits.
Context {d : Root}.

(** For each index (X, Y) and (A, B); for each two the entry, and the window of splits to try. *)
Record sheet := Sheet { given : Z -> pt * pt; entry_of : Z -> Z -> num; window : Z -> Z -> Z * Z }.
Definition filler : Type := list (pt * pt) -> sheet.

Section Sheet.
Variables (s : sheet) (last : Z).
Notation c := (entry_of s).

(** The split k of (i, j) costs [first_half i k + second_half k j]. *)
Definition first_half i k :=
  if (i =? k)%Z then c i k else (c i k + (fst (snd (given s k)) - fst (fst (given s i))))%num.
Definition second_half k j :=
  let l := (k + 1)%Z in if (l =? j)%Z then c l j else (c l j + (snd (snd (given s l)) - snd (fst (given s j))))%num.
Definition first_gain i k := (first_half i k - first_half (i + 1) k)%num.
Definition second_gain k j := (second_half k j - second_half k (j - 1))%num.

(** A split before the window is no better than it was in (i, j - 1), and one after it than in
    (i + 1, j). One test shows that for all of them, as the gains are monotone. *)
Definition cell_holds i j :=
  let (low, high) := window s i j in
  each_between low high (fun k => (c i j <=? first_half i k + second_half k j)%num) &&
  ((low <=? i)%Z || (low <? j)%Z && (c i j - c i (j - 1) <=? second_gain (low - 1) j)%num) &&
  ((j - 1 <=? high)%Z || (i <=? high)%Z && (c i j - c (i + 1) j <=? first_gain i (high + 1))%num) &&
  ((j <? i + 3)%Z || (second_gain (i + 1) j <=? second_gain i j)%num) &&
  ((j <? i + 3)%Z || (first_gain i (j - 2) <=? first_gain i (j - 1))%num).

Definition sheet_holds := each_between 0 last (fun i => (c i i <=? zero)%num && each_between (i + 1) last (cell_holds i)).

Lemma sheet_true : sheet_holds = true ->
  forall i k j, (0 <= i <= k)%Z -> (k < j <= last)%Z -> c i j <= first_half i k + second_half k j.
Proof.
  intros H. assert (Cell : forall i j, (0 <= i < j)%Z -> (j <= last)%Z -> cell_holds i j = true).
  { intros i j I J. pose proof (each_between_true _ _ _ i H ltac:(lia)) as [_ E]%andb_true_iff. apply (each_between_true _ _ _ _ E). lia. }
  assert (Gains : forall i j, (0 <= i)%Z -> (i + 3 <= j <= last)%Z ->
    second_gain (i + 1) j <= second_gain i j /\ first_gain i (j - 2) <= first_gain i (j - 1)).
  { intros i j I J. generalize (Cell i j ltac:(lia) ltac:(lia)). unfold cell_holds. destruct window.
    rewrite (proj2 (Z.ltb_ge j (i + 3))) by lia. intros [[_ ?%le_true]%andb_true_iff ?%le_true]%andb_true_iff. auto. }
  enough (E : forall n i k j, (j - i < Z.of_nat n)%Z -> (0 <= i <= k)%Z -> (k < j <= last)%Z -> c i j <= first_half i k + second_half k j)
    by (intros i k j; apply (E (S (Z.to_nat (j - i)))); lia).
  induction n as [|n IH]; intros i k j N I J; [lia|].
  generalize (Cell i j ltac:(lia) ltac:(lia)). unfold cell_holds. destruct window as [low high].
  rewrite !andb_true_iff. intros [[[[Within Before] After] _] _].
  destruct (Z_lt_le_dec k low); [|destruct (Z_lt_le_dec high k)].
  - apply orb_true_iff in Before as [?%Z.leb_le|[?%Z.ltb_lt G%le_true]%andb_true_iff]; [lia|].
    assert (M : - second_gain k j <= - second_gain (low - 1) j).
    { apply (rising_between (fun k => - second_gain k j)); [lia|]. intros. apply Ropp_le_contravar, Gains; lia. }
    generalize (IH i k (j - 1)%Z ltac:(lia) I ltac:(lia)). revert G M. unfold second_gain. rewrite !val_sub. lra.
  - apply orb_true_iff in After as [?%Z.leb_le|[?%Z.leb_le G%le_true]%andb_true_iff]; [lia|].
    assert (M : first_gain i (high + 1) <= first_gain i k).
    { apply (rising_between (fun k => first_gain i k)); [lia|]. intros m ?.
      destruct (Gains i (m + 2)%Z) as [_ E]; [lia..|].
      now replace (m + 2 - 2)%Z with m in E by lia; replace (m + 2 - 1)%Z with (m + 1)%Z in E by lia. }
    generalize (IH (i + 1)%Z k j ltac:(lia) ltac:(lia) J). revert G M. unfold first_gain. rewrite !val_sub. lra.
  - rewrite <- val_add. apply le_true, (each_between_true _ _ _ k Within). lia.
Qed.
End Sheet.

Definition least_cost (fill : filler) last (place reach : nat -> pt) :=
  let indices := seq 0 (S last) in
  let s := fill (map (fun t => (place t, reach t)) indices) in
  if forallb (fun t => let (p, r) := given s (Z.of_nat t) in same p (place t) && same r (reach t)) indices &&
     sheet_holds s (Z.of_nat last)
  then Some (entry_of s 0 (Z.of_nat last)) else None.

Theorem least_cost_true fill last place reach v : least_cost fill last place reach = Some v -> exists c,
  below_splits (fun t => fst (place t)) (fun t => snd (place t)) (fun t => fst (reach t)) (fun t => snd (reach t)) c last /\
  val v = c O last.
Proof.
  unfold least_cost. set (s := fill _). clearbody s. destruct (_ && _) eqn:E; intros [= <-].
  apply andb_true_iff in E as [Given H]. rewrite forallb_forall in Given.
  assert (G : forall t, (t <= last)%nat -> both (given s (Z.of_nat t)) = both (place t, reach t)).
  { intros t T. specialize (Given t ltac:(apply in_seq; lia)). destruct given. unfold both. cbn [fst snd].
    now apply andb_true_iff in Given as [->%same_true ->%same_true]. }
  exists (fun i j => entry_of s (Z.of_nat i) (Z.of_nat j)). repeat split.
  - intros i I. pose proof (each_between_true _ _ _ (Z.of_nat i) H ltac:(lia)) as [E%le_true _]%andb_true_iff. now rewrite val_zero in E.
  - intros i k j K J. generalize (sheet_true _ _ H (Z.of_nat i) (Z.of_nat k) (Z.of_nat j) ltac:(lia) ltac:(lia)).
    unfold first_half, second_half. replace (Z.of_nat k + 1)%Z with (Z.of_nat (S k)) by lia.
    generalize (G i ltac:(lia)) (G k ltac:(lia)) (G (S k) ltac:(lia)) (G j J). clear Given G H. unfold both, real.
    destruct (Z.eqb_spec (Z.of_nat i) (Z.of_nat k)), (Nat.eqb_spec i k); try lia;
      destruct (Z.eqb_spec (Z.of_nat (S k)) (Z.of_nat j)), (Nat.eqb_spec (S k) j); try lia;
      generalize (Z.of_nat (S k)); cbn [fst snd]; intros l [=] [=] [=] [=]; rewrite ?val_add, ?val_sub; lra.
Qed.
End Splits.
