(** The paths to a falling chain of points pay its table, under a load on the zone below the chain
    (proofs/tables.md). *)
Require Export Masses Splits.

Definition strictly_between i j := seq (S i) (j - S i).

Lemma in_between i j t : In t (strictly_between i j) <-> (i < t < j)%nat.
Proof. unfold strictly_between. rewrite in_seq. lia. Qed.

Lemma none_between i j : (j <= S i)%nat -> strictly_between i j = [].
Proof. intros. unfold strictly_between. now replace (j - S i)%nat with O by lia. Qed.

Lemma between_split i k j : (i < k < j)%nat -> strictly_between i j = strictly_between i k ++ k :: strictly_between k j.
Proof.
  intros. unfold strictly_between. replace (j - S i)%nat with (k - S i + S (j - S k))%nat by lia.
  rewrite seq_app. now replace (S i + (k - S i))%nat with k by lia.
Qed.

(** The path to z comes from the column x or beyond, without touching the row y. *)
Definition comes_left network f x y z := exists p, rises network f p z /\ fst p <= x /\ y < snd p.

Lemma left_or_down network f x y p z : rises network f p z -> below p (x, y) -> x < fst z -> y < snd z ->
  comes_left network f x y z \/ comes_left network (swap f) y x (swap z).
Proof.
  unfold below. cbn [fst snd]. induction 1 as [|p m z [[_ U] _] R IH]; intros P X Y; [lra|].
  destruct (Rle_dec (fst m) x), (Rle_dec (snd m) y); auto; [left; exists m|right; exists (swap m)|lra];
    repeat split; auto using rises_swap; cbn; lra.
Qed.

Section Tables.
Context {d : Root}.

(** * The rows of the zone. Its columns are the same after an exchange of the axes. *)

(** The edge that leads left from a point, in pieces: where each one ends, and its price. *)
Definition arm : Type := list (num * num).

Fixpoint arm_fits (x : num) (pieces : arm) (stop : num) :=
  match pieces with
  | [] => (x =? stop)%num
  | (next, price) :: rest => (x <=? next)%num && (zero <=? price)%num && (price <=? one)%num && arm_fits next rest stop
  end.

Fixpoint arm_cost (x : num) (pieces : arm) : num :=
  match pieces with [] => zero | (next, price) :: rest => reduce (price * (next - x) + arm_cost next rest) end.

Section Side.
Variables (families : list (pt * pt)) (g : pt * pt) (last : nat) (z : nat -> pt) (arms : nat -> arm).
Notation X t := (fst (z t)).
Notation Y t := (snd (z t)).

Fixpoint arm_patches y x (pieces : arm) :=
  match pieces with
  | [] => []
  | (next, price) :: rest => flat_map (rectangle g false y y x next price) families ++ arm_patches y next rest
  end.

Definition side_fits :=
  forallb (fun t => (X (pred t) <? X t)%num && (Y (S t) <? Y t)%num && arm_fits (X (pred t)) (arms t) (X t)) (strictly_between 0 last).

Definition side_patches :=
  flat_map (fun t => flat_map (rectangle g true (Y last) (Y t) (X (pred t)) (X t) one) families ++
                     arm_patches (Y t) (X (pred t)) (arms t)) (strictly_between 0 last).

Definition arm_reach t := (X (pred t) + arm_cost (X (pred t)) (arms t))%num.

Variables (norm : point -> R) (network : list segment) (bars : list bar).
Hypotheses (G : basis (both g)) (F : forall f, In f families -> basis (both f)) (L : laid_out families norm network bars).
Hypothesis Fits : side_fits = true.
Notation mass := (mass (gauge g bars)).

Lemma side_facts t : (0 < t < last)%nat -> X (pred t) < X t /\ Y (S t) < Y t /\ arm_fits (X (pred t)) (arms t) (X t) = true.
Proof. intros T%in_between. unfold side_fits in Fits. rewrite forallb_forall in Fits. apply Fits in T. now reals. Qed.

Lemma columns_rise i t : (i <= t)%nat -> (t < last)%nat -> X i <= X t.
Proof. induction 1 as [|t]; intros; [lra|]. generalize (side_facts (S t) ltac:(lia)) (IHle ltac:(lia)). cbn [pred]. lra. Qed.

Lemma rows_fall t j : (t < j)%nat -> (0 < t)%nat -> (j <= last)%nat -> Y j < Y t.
Proof.
  induction 1 as [|j]; intros; [apply side_facts; lia|]. generalize (side_facts j ltac:(lia)) (IHle ltac:(lia) ltac:(lia)). lra.
Qed.

Lemma arm_rises pieces : forall x stop : num, arm_fits x pieces stop = true -> x <= stop.
Proof. induction pieces as [|[next price] rest IH]; cbn [arm_fits]; intros; reals; [|specialize (IH _ _ ltac:(eassumption))]; lra. Qed.

(** A path pays for each piece of an edge, either on it or below it. *)
Lemma arm_pays (low : R) (y stop : num) pieces : low < y -> forall x, arm_fits x pieces stop = true ->
  (forall a b, x <= a -> a <= b -> b <= stop -> b - a <= mass (low, true) (val y, true) a b) ->
  arm_cost x pieces <= mass (low, true) (val y, false) x stop + sum (cost bars) (arm_patches y x pieces).
Proof.
  intros Low. induction pieces as [|[next price] rest IH]; cbn [arm_fits arm_cost arm_patches]; intros x A Path.
  - reals. rewrite A. unfold Masses.mass. simpl. lra.
  - apply andb_true_iff in A as [A Rest]. reals. pose proof (arm_rises _ _ _ Rest). rewrite sum_app.
    assert (On : price * mass (val y, false) (val y, true) x next <= sum (cost bars) (flat_map (rectangle g false y y x next price) families)).
    { apply (rectangle_pays g families norm network bars G F L false); auto. right. cbn. auto with real. }
    assert (Under : 0 <= mass (low, true) (val y, false) x next) by (apply (gauge_true g _ _ _ _ G F L); auto; now left).
    specialize (IH next Rest ltac:(intros; apply Path; lra)). specialize (Path x next ltac:(lra) ltac:(lra) ltac:(lra)).
    revert IH Path On Under. unfold Masses.mass. nra.
Qed.

(** The weight of the zone of the points between i and j. *)
Definition slab j t := mass (val (Y j), true) (val (Y t), false) (X (pred t)) (X t) + sum (cost bars) (arm_patches (Y t) (X (pred t)) (arms t)).
Definition zone_weight i j := sum (slab j) (strictly_between i j).

Lemma zone_paid : zone_weight 0 last <= sum (cost bars) side_patches.
Proof.
  unfold side_patches. rewrite sum_flat_map. apply sum_le. intros t T%in_between. rewrite sum_app. apply Rplus_le_compat_r.
  rewrite <- (Rmult_1_l (Masses.mass _ _ _ _ _)), <- val_one. apply (rectangle_pays g families norm network bars G F L true).
  - now apply Rlt_le, side_facts.
  - reals. lra.
  - left. apply rows_fall; lia.
Qed.

Lemma zone_split i k j : (i <= k < j)%nat -> (j <= last)%nat ->
  i = k \/ comes_left network (both g) (X i) (Y j) (real (z k)) ->
  zone_weight i k + (if Nat.eqb i k then 0 else arm_reach k - X i) + zone_weight (S k) j <= zone_weight i j.
Proof.
  intros K J Left. pose proof (gauge_true g _ _ _ _ G F L) as [Pos Path]. unfold zone_weight.
  assert (Drop : sum (slab j) (strictly_between (S k) j) <= sum (slab j) (strictly_between k j)).
  { destruct (Nat.eq_dec (S k) j); [rewrite !none_between by lia; lra|].
    rewrite (between_split k (S k) j), (none_between k (S k)) by lia. cbn [app]. rewrite sum_cons.
    enough (0 <= slab j (S k)) by lra. apply Rplus_le_le_0_compat.
    - apply Pos; [left; apply rows_fall|apply Rlt_le, side_facts]; lia.
    - apply sum_nonneg. intros a. rewrite <- (sum_zero bars). apply sum_le. intros b I. now apply weight_nonneg, L. }
  destruct (Nat.eqb_spec i k) as [->|]; [rewrite (none_between k k) by lia; simpl; lra|].
  destruct Left as [|(p & R & Px & Py)]; [easy|]. rewrite (between_split i k j), sum_app, sum_cons by lia.
  assert (Along : forall a b, X i <= a -> a <= b -> b <= X k -> b - a <= mass (val (Y j), true) (val (Y k), true) a b).
  { intros a b A AB B. generalize (Path _ _ a b R ltac:(lra) AB B) (Pos (val (Y j), true) (snd p, false) a b (or_introl Py) AB).
    unfold Masses.mass. cbn [real snd]. lra. }
  assert (Arm : arm_cost (X (pred k)) (arms k) <= slab j k).
  { apply arm_pays; [apply rows_fall; lia|apply side_facts; lia|]. intros. apply Along; auto.
    generalize (columns_rise i (pred k) ltac:(lia) ltac:(lia)). lra. }
  enough (E : forall t, (i <= t)%nat -> (t < k)%nat ->
    sum (slab k) (strictly_between i (S t)) + (X t - X i) <= sum (slab j) (strictly_between i (S t))).
  { specialize (E (pred k) ltac:(lia) ltac:(lia)). replace (S (pred k)) with k in E by lia. unfold arm_reach. rewrite val_add. lra. }
  induction 1 as [|t T IH]; intros TK; [rewrite none_between by lia; simpl; lra|].
  rewrite (between_split i (S t)), (none_between (S t)), !sum_app, !sum_cons by lia. specialize (IH ltac:(lia)).
  generalize (Along (X t) (X (S t)) (columns_rise i t T ltac:(lia)) (columns_rise t (S t) ltac:(lia) ltac:(lia)) (columns_rise (S t) k ltac:(lia) ltac:(lia))).
  unfold slab at 2 5, Masses.mass. cbn [pred]. change (sum _ []) with 0. lra.
Qed.
End Side.

(** * The whole table *)

(** A member is the end of a pair that starts below and left of the corner. *)
Record member := Member { pair_of : positive * positive; left_arm : arm; down_arm : arm }.
Record staircase := Staircase { stair_frame : positive; stair_corner : pt; members : list member }.

Definition pay_table fill families (frames : table (pt * pt)) named (s : staircase) :=
  match look frames (stair_frame s) with
  | Some g =>
      let corner := stair_corner s in
      let pairs := map (fun m => ends named g (fst (pair_of m)) (snd (pair_of m))) (members s) in
      let points := corner :: map (fun e => match e with Some (_, q) => q | None => corner end) pairs in
      let last := length points in
      let z t := nth t points corner in let z' t := swap (z (last - t)%nat) in
      let member t := nth (pred t) (members s) (Member (1, 1)%positive [] []) in
      let lefts t := left_arm (member t) in let downs t := down_arm (member (last - t)%nat) in
      if forallb (fun e => match e with Some (p, _) => under p corner | None => false end) pairs &&
         side_fits last z lefts && side_fits last z' downs
      then option_map (fun v => (v, together Atom (side_patches families g last z lefts ++ side_patches families (swap g) last z' downs)))
             (least_cost fill last z (fun t => (arm_reach z lefts t, arm_reach z' downs (last - t)%nat)))
      else None
  | None => None
  end.

Lemma some_split (P Q : nat -> Prop) i j : (i < j)%nat -> (forall t, (i < t < j)%nat -> P t \/ Q t) ->
  exists k, (i <= k < j)%nat /\ (i = k \/ P k) /\ (S k = j \/ Q (S k)).
Proof.
  induction 1 as [|j J IH]; intros H; [exists i; auto|]. destruct (H j) as [|Down]; [lia|exists j; repeat split; auto; lia|].
  destruct IH as (k & K & Left & Next); [intros; apply H; lia|]. exists k. repeat split; auto; try lia. now right; destruct Next as [->|].
Qed.

Theorem table_paid fill families frames named s v l norm network bars :
  (forall f, In f families -> basis (both f)) -> laid_out families norm network bars ->
  (forall k g, look frames k = Some g -> basis (both g) /\
     forall i j p q, ends named g i j = Some (p, q) -> rises network (both g) (real p) (real q)) ->
  pay_table fill families frames named s = Some (v, l) -> v <= weigh (cost bars) l.
Proof.
  intros F L Frames. unfold pay_table. destruct look as [g|] eqn:K; [|easy]. apply Frames in K as [G Rises]. clear Frames.
  set (corner := stair_corner s). set (pairs := map _ (members s)). set (points := corner :: _). set (last := length points).
  pose (z t := nth t points corner). fold z. change (nth (last - ?t) points corner) with (z (last - t)%nat).
  set (z' := fun t => swap (z (last - t)%nat)). set (lefts := fun t => left_arm _). set (downs := fun t => down_arm _).
  destruct (_ && _) eqn:E; [|easy]. apply andb_true_iff in E as [[Starts Rows]%andb_true_iff Columns].
  destruct least_cost as [w|] eqn:C; [|easy]. set (all := together _ _). intros [= <- <-]. subst all.
  apply least_cost_true in C as (c & [Zero Split] & ->). rewrite weigh_together, sum_app. cbn [weigh fst snd] in *.
  pose proof (basis_swap _ G : basis (both (swap g))) as G'.
  assert (Paths : forall t, (0 < t < last)%nat -> exists p, rises network (both g) p (real (z t)) /\ below p (val (fst (z O)), val (snd (z last)))).
  { intros [|t] T; [lia|]. replace (z last) with corner by (symmetry; now apply nth_overflow).
    assert (I : In (z (S t)) (tl points)) by (apply (nth_In (tl points)), Nat.succ_lt_mono, T).
    apply in_map_iff in I as (e & E & I). rewrite forallb_forall in Starts. specialize (Starts e I).
    destruct e as [[p q]|]; [|easy]. apply in_map_iff in I as (m & R%Rises & _). exists (real p). rewrite <- E. split; auto. now apply under_true in Starts. }
  assert (Last : (0 < last)%nat) by apply Nat.lt_0_succ. clear Starts Rises. clearbody z last lefts downs.
  eapply Rle_trans; [|apply Rplus_le_compat; eapply zone_paid; eauto].
  enough (E : forall n i j, (j - i < n)%nat -> (i <= j <= last)%nat ->
    c i j <= zone_weight families g z lefts bars i j + zone_weight families (swap g) z' downs bars (last - j) (last - i)).
  { specialize (E (S last) O last ltac:(lia) ltac:(lia)). now rewrite Nat.sub_diag, Nat.sub_0_r in E. }
  induction n as [|n IH]; intros i j N I; [lia|]. destruct (Nat.eq_dec i j) as [<-|].
  { unfold zone_weight. rewrite !none_between by lia. simpl. rewrite Rplus_0_r. apply Zero. lia. }
  destruct (some_split (fun t => comes_left network (both g) (fst (z i)) (snd (z j)) (real (z t)))
    (fun t => comes_left network (both (swap g)) (snd (z j)) (fst (z i)) (real (swap (z t)))) i j) as (k & K & Left & Down); [lia| |].
  { intros t T. destruct (Paths t) as (p & R & [X Y]); [lia|]. apply (left_or_down _ _ _ _ _ _ R).
    - split; cbn [fst snd] in *; [generalize (columns_rise _ _ _ Rows O i ltac:(lia) ltac:(lia)); lra|].
      destruct (Nat.eq_dec j last) as [->|]; auto. generalize (rows_fall _ _ _ Rows j last ltac:(lia) ltac:(lia) ltac:(lia)). lra.
    - generalize (columns_rise _ _ _ Rows i (pred t) ltac:(lia) ltac:(lia)) (side_facts _ _ _ Rows t ltac:(lia)). cbn [real fst]. lra.
    - apply (rows_fall _ _ _ Rows); lia. }
  assert (Back : forall t, (t <= last)%nat -> z' (last - t)%nat = swap (z t)) by (intros; unfold z'; do 2 f_equal; lia).
  pose proof (zone_split families g last z lefts norm network bars G F L Rows i k j K ltac:(lia) Left) as H.
  pose proof (zone_split families (swap g) last z' downs norm network bars G' F L Columns (last - j) (last - S k) (last - i) ltac:(lia) ltac:(lia)) as V.
  rewrite !Back in V by lia. specialize (V ltac:(destruct Down as [<-|]; auto)). replace (S (last - S k)) with (last - k)%nat in V by lia.
  generalize (Split i k j K ltac:(lia)) (IH i k ltac:(lia) ltac:(lia)) (IH (S k) j ltac:(lia) ltac:(lia)). cbn [swap fst] in V.
  destruct (Nat.eqb_spec (S k) j), (Nat.eqb_spec (last - j) (last - S k)); try lia; lra.
Qed.
End Tables.
