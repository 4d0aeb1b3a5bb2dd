(** How much length a network must have in a region: along a strip, and under a staircase
    (proofs/staircase-table.md, Theorem 1). *)
Require Export Grid.
Require Import Steps.

(** A set of places for vertical pieces of a network (true), and one for horizontal pieces. *)
Definition region := bool -> point -> Prop.

Inductive holds bars : region -> R -> Prop :=
| holds_nothing : holds bars (fun _ _ => False) 0
| holds_piece o p q : on_bar bars p q -> fst (axes o p) = fst (axes o q) ->
    holds bars (fun o' z => o' = o /\ fst (axes o z) = fst (axes o p) /\
                            snd (axes o p) < snd (axes o z) < snd (axes o q)) (extent o (p, q))
| holds_both P Q v w : holds bars P v -> holds bars Q w -> (forall o z, P o z -> Q o z -> False) ->
    holds bars (fun o z => P o z \/ Q o z) (v + w)
| holds_less (P Q : region) v w : holds bars P v -> w <= v -> (forall o z, P o z -> Q o z) -> holds bars Q w.

Lemma holds_zero bars P w : w <= 0 -> holds bars P w.
Proof. intros. now apply (holds_less _ _ _ _ _ (holds_nothing _)). Qed.

Lemma holds_sum {A} bars (P : A -> region) w l : NoDup l -> (forall a, In a l -> holds bars (P a) (w a)) ->
  (forall a b o z, In a l -> In b l -> P a o z -> P b o z -> a = b) ->
  holds bars (fun o z => exists a, In a l /\ P a o z) (sum w l).
Proof.
  induction 1 as [|a l N _ IH]; intros H D; [apply holds_zero, Rle_refl|].
  eapply holds_less; [apply holds_both; [apply H, in_eq|apply IH; eauto using in_cons|]|apply Rle_refl|].
  - intros o z Z (b & I & Z'). apply N. rewrite (D a b o z); auto using in_eq, in_cons.
  - intros o z [|(b & I & Z)]; eauto using in_eq, in_cons.
Qed.

Lemma holds_turned bars P w : holds (map half_turn bars) P w -> holds bars (fun o z => P o (negative z)) w.
Proof.
  induction 1 as [|o p q (U & _ & (s & <- & I)%in_map_iff & V) E| |]; [constructor| |apply holds_both; eauto|eauto using holds_less].
  eapply holds_less; [apply (holds_piece _ o (negative q) (negative p))|..].
  - split; [linear|]. exists s. split; auto. unfold half_turn in V. linear.
  - destruct o; linear.
  - destruct o; linear.
  - clear - E. intros o' z [-> ?]. split; auto. destruct o; linear.
Qed.

Lemma holds_on_grid T bars P w : on_grid T bars -> holds bars P w -> holds bars (fun o z => P o z /\ on_line T o z) w.
Proof.
  intros G. induction 1 as [|o p q B E|P Q v w _ IH _ IH' D|P Q v w _ IH L I].
  - apply holds_zero, Rle_refl.
  - apply (holds_less _ _ _ _ _ (holds_piece _ o p q B E) (Rle_refl _)). intros o' z [-> Z]. split; auto.
    destruct B as (U & s & (t & I & L)%(G _ o) & V). exists t. split; auto. destruct o; linear.
  - eapply holds_less; [apply (holds_both _ _ _ _ _ IH IH')|apply Rle_refl|]; cbv beta; intros o z; generalize (D o z); tauto.
  - apply (holds_less _ _ _ _ _ IH L). intros o z []. auto.
Qed.

(** * No region holds more than the whole *)

Definition covers x s (piece : segment) : R :=
  if Req_EM_T (fst (fst piece)) x then
    if Rlt_dec (snd (fst piece)) s then if Rlt_dec s (snd (snd piece)) then 1 else 0 else 0 else 0.

Definition overlap o (bar piece : segment) :=
  let ramp := ramp (snd (fst piece)) (snd (snd piece)) in
  (if Req_EM_T (fst (fst piece)) (fst (axes o (fst bar))) then 1 else 0) *
  (ramp (snd (axes o (snd bar))) - ramp (snd (axes o (fst bar)))).

Theorem holds_length bars P w : (forall s, In s bars -> below (fst s) (snd s)) -> holds bars P w -> w <= sum span bars.
Proof.
  intros U H. set (weight o pieces := sum (fun bar => sum (overlap o bar) pieces) bars).
  assert (exists pieces, w <= weight true (pieces true) + weight false (pieces false) /\ forall o x s,
    sum (covers x s) (pieces o) = 0 \/ sum (covers x s) (pieces o) = 1 /\ P o (axes o (x, s))) as (pieces & W & C).
  { induction H as [|o p q (V & s & I & B) E|P Q v w _ (l & L & C) _ (m & M & C') D|P Q v w _ (l & L & C) M I].
    - exists (fun _ => []). split; auto. unfold weight. cbn [sum fold_right]. rewrite sum_zero. lra.
    - exists (fun o' => if Bool.eqb o o' then [(axes o p, axes o q)] else []). split.
      + assert (extent o (p, q) <= weight o [(axes o p, axes o q)]).
        { unfold weight. destruct (in_split _ _ I) as (l & m & ->). rewrite sum_app, sum_cons.
          assert (N : forall k, incl k (l ++ s :: m) -> 0 <= sum (fun bar => sum (overlap o bar) [(axes o p, axes o q)]) k).
          { intros k K. rewrite <- (sum_zero k). apply sum_le. intros b J%K%U. cbn. rewrite Rplus_0_r.
            apply Rmult_le_pos; [destruct Req_EM_T; lra|]. apply Rge_le, Rge_minus, Rle_ge, ramp_monotone. destruct o; linear. }
          generalize (N l (incl_appl _ (incl_refl _))) (N m (incl_appr _ (incl_tl _ (incl_refl _)))).
          enough (extent o (p, q) <= sum (overlap o s) [(axes o p, axes o q)]) by lra.
          clear - V B E. cbn. unfold overlap, ramp. destruct Req_EM_T, o; plain; real_cases; lra. }
        assert (forall o, weight o [] = 0) by (intros; apply sum_zero). destruct o; cbn [Bool.eqb]; rewrite H0; lra.
      + intros o' x y. destruct (eqb_spec o o') as [<-|]; auto. cbn [sum fold_right]. unfold covers.
        destruct Req_EM_T; real_cases; try lra. right. split; [lra|]. split; auto. clear B V. destruct o; linear.
    - exists (fun o => l o ++ m o). split.
      + assert (A : forall o, weight o (l o ++ m o) = weight o (l o) + weight o (m o)).
        { intros. unfold weight. rewrite <- sum_plus. apply sum_ext. intros. apply sum_app. }
        rewrite !A. lra.
      + intros o x s. rewrite sum_app. destruct (C o x s) as [->|[-> ?]], (C' o x s) as [->|[-> ?]];
          [left; lra|right; split; auto; lra..|exfalso; eauto].
    - exists l. split; [lra|]. intros o x s. destruct (C o x s) as [|[]]; auto. }
  unfold span. rewrite sum_plus. apply (Rle_trans _ _ _ W).
  enough (forall o, weight o (pieces o) <= sum (extent o) bars) by now apply Rplus_le_compat.
  intros o. apply sum_le. intros b B%U. rewrite <- (Rmult_1_l (extent o b)).
  apply (integral_at_most (fun piece s => covers (fst (axes o (fst b))) s piece)).
  - intros piece s. unfold covers. destruct Req_EM_T; real_cases; lra.
  - destruct o; linear.
  - intros s. destruct (C o (fst (axes o (fst b))) s) as [E|[E _]]; apply (Rle_trans _ _ _ (Req_le _ _ E)); lra.
Qed.

(** * Along a strip *)

(** The first side up to the switch, and the second from there. *)
Definition sides o (s : segment) switch : region := fun o' z => o' = o /\
  let z := axes o z in let a := axes o (fst s) in let b := axes o (snd s) in
  (fst z = fst a /\ snd a < snd z < switch \/ fst z = fst b /\ switch < snd z < snd b).

Lemma strip_holds T bars o p q : on_grid T bars -> climbs bars p q ->
  (forall t, In t T -> ~ fst (axes o p) < fst (axes o t) < fst (axes o q)) ->
  exists switch, snd (axes o p) <= switch <= snd (axes o q) /\ holds bars (sides o (p, q) switch) (extent o (p, q)).
Proof.
  intros G C Gap. set (left := fst (axes o p)) in Gap.
  (* The path may be anywhere between the two sides, but it climbs only on them. *)
  enough (left <= fst (axes o p) -> exists switch, snd (axes o p) <= switch <= snd (axes o q) /\
    (left < fst (axes o p) -> switch = snd (axes o p)) /\
    holds bars (fun o' z => o' = o /\ (fst (axes o z) = left /\ snd (axes o p) < snd (axes o z) < switch \/
      fst (axes o z) = fst (axes o q) /\ switch < snd (axes o z) < snd (axes o q))) (extent o (p, q))) as H.
  { destruct (H (Rle_refl _)) as (switch & ? & _ & ?). eauto. }
  clearbody left. induction C as [p|p z q B C IH]; intros L.
  { exists (snd (axes o p)). repeat split; try lra. apply holds_zero. linear. }
  pose proof (proj1 B) as U. apply climbs_below in C.
  destruct IH as (switch & S & E & H); auto; [destruct o; linear|].
  destruct (Req_dec (snd (axes o p)) (snd (axes o z))) as [F|F].
  { exists switch. unfold extent in *. cbn [fst snd] in *. rewrite F. repeat split; try tauto. intros. apply E. destruct o; linear. }
  assert (V : fst (axes o p) = fst (axes o z) /\ snd (axes o p) < snd (axes o z)) by (destruct o; linear).
  assert (fst (axes o p) = left \/ left < fst (axes o p) /\ fst (axes o p) = fst (axes o q)) as Side.
  { destruct B as (_ & s & (t & I%Gap & ?)%(G _ o) & ?). clear - I H0 H1 V L C. destruct o; linear. }
  clear U C F Gap. destruct Side; [exists switch|exists (snd (axes o p))]; (repeat split; try lra);
    (eapply holds_less; [apply (holds_both _ _ _ _ _ (holds_piece _ o p z B (proj1 V)) H)|linear|]); cbv beta.
  1,3: intros o' y [_ ?] [_ ?]; lra.
  all: intros o' y [[? ?]|[? ?]]; split; auto; lra.
Qed.

(** * Under a staircase *)

(** Where a path runs from t left and down, until it touches a wall through w. *)
Definition shade (w t z : point) := fst w < fst z /\ snd w < snd z /\ less z t.

(** It runs down to the bottom wall, or else left to the other. *)
Definition runs bars o w t := holds bars (fun o' z => o' = o /\ shade w t z) (extent o (w, t)).

Lemma runs_to_wall bars p t w : climbs bars p t -> below p w -> below w t -> exists o, runs bars o w t.
Proof.
  intros C P W.
  assert (A : (exists o, runs bars o w t) \/ fst w < fst p /\ snd w < snd p /\
    forall o, holds bars (fun o' z => o' = o /\ below p z /\ less z t /\ snd (axes o p) < snd (axes o z)) (extent o (p, t)));
    [clear P|destruct A as [|(? & _)]; auto; linear].
  induction C as [p|p z t B C IH].
  { destruct (Req_dec (fst w) (fst p)); [left; exists false; apply holds_zero; linear|].
    destruct (Req_dec (snd w) (snd p)); [left; exists true; apply holds_zero; linear|].
    right. repeat split; try linear. intros o. apply holds_zero. linear. }
  destruct (IH W) as [|(X & Y & H)]; auto. clear IH. apply climbs_below in C. pose proof (proj1 B) as U.
  assert (Extend : forall o m, below p m -> below m z -> fst (axes o m) = fst (axes o z) ->
    holds bars (fun o' y => o' = o /\ below m y /\ less y t /\ snd (axes o m) < snd (axes o y)) (extent o (m, t))).
  { intros o m M M' E. assert (B' : on_bar bars m z) by (apply (on_bar_part _ p z); auto; linear). clear U M.
    eapply holds_less; [apply (holds_both _ _ _ _ _ (holds_piece _ o m z B' E) (H o))|linear|]; cbv beta.
    - intros o' y [_ ?] [_ ?]. lra.
    - intros o' y [[? ?]|[? ?]]; split; auto; destruct o; linear. }
  destruct (Rle_dec (fst p) (fst w)); [left; exists false|destruct (Rle_dec (snd p) (snd w)); [left; exists true|]].
  - eapply holds_less; [apply (Extend false (fst w, snd z))|..]; try linear.
    intros o y [? ?]. split; auto. unfold shade. linear.
  - eapply holds_less; [apply (Extend true (fst z, snd w))|..]; try linear.
    intros o y [? ?]. split; auto. unfold shade. linear.
  - right. repeat split; try lra. intros o. destruct (Req_dec (fst (axes o p)) (fst (axes o z))); [apply Extend; auto; linear|].
    apply (holds_less _ _ _ _ _ (H o)); [|intros o' y [? ?]; split; auto]; destruct o; linear.
Qed.

Section Table.
Variables (bars : list segment) (s : nat) (X Y : nat -> R) (c : nat -> nat -> R).
Hypothesis rightward : forall i j, (i <= j <= s)%nat -> X i <= X j.
Hypothesis downward : forall i j, (1 <= i <= j)%nat -> (j <= S s)%nat -> Y j <= Y i.
Hypothesis splits : under_splits X Y c (S s).
Hypothesis reached : forall t, (1 <= t <= s)%nat -> exists p, climbs bars p (X t, Y t) /\ below p (X 0, Y (S s)).

Lemma some_split (Left Down : nat -> Prop) i j : (i < j)%nat -> Left i -> Down j ->
  (forall t, (i < t < j)%nat -> Left t \/ Down t) -> exists k, (i <= k < j)%nat /\ Left k /\ Down (S k).
Proof.
  induction 1 as [|j L IH]; intros A B H; [exists i; auto|].
  destruct (H j); [lia|exists j; split; auto; lia|].
  destruct IH as (k & ? & ?); auto; [intros; apply H; lia|]. exists k. split; auto. lia.
Qed.

Theorem table_holds i j : (i <= j <= S s)%nat ->
  holds bars (fun _ z => exists t, (i < t < j)%nat /\ shade (X i, Y j) (X t, Y t) z) (c i j).
Proof.
  remember (S (j - i)) as n eqn:E. assert (N : (j - i < n)%nat) by lia. clear E. revert i j N.
  induction n as [|n IH]; intros i j N B; [lia|].
  destruct (Nat.eq_dec i j) as [->|D]; [apply holds_zero, splits; lia|].
  set (Run o k := holds bars (fun o' z => o' = o /\ (i < k < j)%nat /\ shade (X i, Y j) (X k, Y k) z)
    (extent o ((X i, Y j), (X k, Y k)))).
  destruct (some_split (Run false) (Run true) i j) as (k & K & Left & Down); [lia|apply holds_zero; linear..| |].
  { intros t I. destruct (reached t) as (p & C & P); [lia|].
    destruct (runs_to_wall _ _ _ (X i, Y j) C) as (o & H).
    - generalize (rightward 0 i ltac:(lia)) (downward j (S s) ltac:(lia) ltac:(lia)). linear.
    - split; [apply rightward|apply downward]; lia.
    - enough (Run o t) by (destruct o; auto). apply (holds_less _ _ _ _ _ H (Rle_refl _)). tauto. }
  assert (Above := IH i k ltac:(lia) ltac:(lia)). assert (Beyond := IH (S k) j ltac:(lia) ltac:(lia)).
  pose proof (proj2 splits i k j K ltac:(lia)) as Split. subst Run. clear IH reached splits. unfold shade in *.
  eapply holds_less; [apply holds_both; [apply (holds_both _ _ _ _ _ Left Down)|apply (holds_both _ _ _ _ _ Above Beyond)|]|linear|];
    cbv beta; clear Left Down Above Beyond Split.
  - intros o z [-> _] [? _]. easy.
  - intros _ z (t & T & ?) (t' & T' & ?). generalize (rightward t (S k) ltac:(lia)). linear.
  - intros o z [(_ & I & Z)|(_ & I & Z)] [(t & T & ?)|(t & T & ?)]; try linear.
    + generalize (rightward k (S k) ltac:(lia)). linear.
    + generalize (downward k (S k) ltac:(lia) ltac:(lia)). linear.
  - intros o z [[(_ & I & Z)|(_ & I & Z)]|[(t & T & ?)|(t & T & ?)]]; eauto; exists t; (split; [lia|]).
    + generalize (downward k j ltac:(lia) ltac:(lia)). linear.
    + generalize (rightward i (S k) ltac:(lia)). linear.
Qed.
End Table.
