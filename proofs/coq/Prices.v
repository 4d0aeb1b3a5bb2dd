(** Prices, for a ball with four vertices (proofs/prices.md). Each route rounds its path to a coarse
    grid, at thresholds a share theta along each gap. For every theta the routes pay for the pieces
    that the network crosses; the mean over theta of that payment is a weight of the network. *)
Require Import Wf_nat.
Require Export Capacity.

Definition threshold theta a b := a + theta * (b - a).
Definition indicator l r x := if Rle_dec l x then if Rle_dec x r then 1 else 0 else 0.

Lemma indicator_nonneg l r x : 0 <= indicator l r x.
Proof. unfold indicator. real_cases; lra. Qed.

(** The share of all theta that lies from l to r. *)
Definition share l r := ramp l r 1 - ramp l r 0.

(** The mean over two independent shares. *)
Lemma mean_at_least {A} (f : A -> bool -> R -> R) w l r c terms :
  (forall x v, In x terms -> is_step (f x v) 1 (l x v) (r x v)) ->
  (forall s t, 0 < s < 1 -> 0 < t < 1 -> c <= sum (fun x => w x * f x false s * f x true t) terms) ->
  c <= sum (fun x => w x * share (l x false) (r x false) * share (l x true) (r x true)) terms.
Proof.
  intros S P. assert (Once : forall v k, (forall t, 0 < t < 1 -> c <= sum (fun x => k x * f x v t) terms) ->
    c <= sum (fun x => k x * share (l x v) (r x v)) terms).
  { intros v k H. replace c with (c * (1 - 0)) by ring.
    apply (integral_at_least (fun x t => k x * f x v t)); auto; [|lra].
    intros x I t. destruct (S x v I t) as [U V]. split; intros; [rewrite U|rewrite V]; auto; ring. }
  apply Once. intros t T. eapply Rle_trans; [apply (Once false (fun x => w x * f x true t))|].
  - intros s I. eapply Rle_trans; [apply (P s t I T)|]. right. apply sum_ext. intros. ring.
  - right. apply sum_ext. intros. ring.
Qed.

Lemma threshold_at x a b : a < b -> x = threshold ((x - a) / (b - a)) a b.
Proof. intros. unfold threshold. field. lra. Qed.

(** * Walks in a grid, from a node to (columns, rows) *)

Section Walks.
Variables (columns rows : nat) (across upward : nat -> nat -> Prop).

(** Does the walk leave column i in row j or below? *)
Definition step_question : Type := nat * nat.
Definition allowed (known : list (step_question * bool)) i j :=
  forallb (fun '(column, row, yes) => negb (Nat.eqb column i) || Bool.eqb (Nat.leb j row) yes) known.

Inductive walk known : nat -> nat -> Prop :=
| walk_end : walk known columns rows
| walk_right i j : (i < columns)%nat -> across i j -> allowed known i j = true -> walk known (S i) j -> walk known i j
| walk_up i j : (j < rows)%nat -> upward i j -> walk known i (S j) -> walk known i j.

Lemma walk_within known i j : walk known i j -> (i <= columns /\ j <= rows)%nat.
Proof. induction 1; lia. Qed.

Lemma walk_cases known q i j :
  walk known i j -> walk ((q, true) :: known) i j \/ walk ((q, false) :: known) i j.
Proof.
  destruct q as [column row].
  assert (Past : forall yes i j, walk known i j -> (column < i)%nat -> walk ((column, row, yes) :: known) i j).
  { induction 1; intros; [constructor|apply walk_right|apply walk_up]; auto.
    cbn. destruct (Nat.eqb_spec column i0); [lia|auto]. }
  induction 1 as [|i j I A K W IH|i j J U W []]; auto using walk.
  destruct (Nat.eqb column i) eqn:E; [destruct (Nat.leb j row) eqn:L; [left|right]|destruct IH; [left|right]];
    apply walk_right; auto; cbn; rewrite ?E, ?L; auto; apply Past; auto; apply Nat.eqb_eq in E; lia.
Qed.

(** If no edge that a walk may use raises D by more than its node's charge, the charges cover the rise. *)
Lemma walk_pays known (D charge : nat -> nat -> R) : (forall i j, 0 <= charge i j) ->
  (forall i j, (i < columns /\ j <= rows)%nat -> across i j -> allowed known i j = true -> D (S i) j - D i j <= charge i j) ->
  (forall i j, (j < rows /\ i <= columns)%nat -> upward i j -> D i (S j) - D i j <= charge i j) ->
  walk known 0 0 -> D columns rows - D O O <= sum (fun i => sum (charge i) (seq 0 (S rows))) (seq 0 (S columns)).
Proof.
  intros P Right Up. set (all f := sum (fun i => sum (f i) (seq 0 (S rows))) (seq 0 (S columns))).
  set (later n := all (fun i j => if Nat.leb n (i + j) then charge i j else 0)).
  assert (Next : forall i j, (i <= columns /\ j <= rows)%nat -> charge i j + later (S (i + j)) <= later (i + j)%nat).
  { intros i j I. set (here u v := if Nat.eqb (i + j) (u + v) then charge u v else 0).
    assert (H : forall u v, 0 <= here u v) by (intros; unfold here; destruct Nat.eqb; auto; lra).
    assert (charge i j <= all here).
    { eapply Rle_trans; [|apply (sum_member _ i); [auto using sum_nonneg|apply in_seq; lia]].
      eapply Rle_trans; [|apply (sum_member _ j); [auto|apply in_seq; lia]]. unfold here. rewrite Nat.eqb_refl. lra. }
    enough (all here + later (S (i + j)) = later (i + j)%nat) by lra.
    unfold later, all. rewrite <- sum_plus. apply sum_ext. intros u. rewrite <- sum_plus. apply sum_ext. intros v. unfold here.
    destruct (Nat.eqb_spec (i + j) (u + v)), (Nat.leb_spec (i + j) (u + v)), (Nat.leb_spec (S (i + j)) (u + v)); lia || lra. }
  enough (A : forall i j, walk known i j -> D columns rows - D i j <= later (i + j)%nat) by exact (A O O).
  induction 1 as [|i j I A K W%walk_within IH|i j J U W%walk_within IH].
  - rewrite Rminus_diag_eq by auto. do 2 (apply sum_nonneg; intros). destruct Nat.leb; auto; lra.
  - generalize (Right i j W A K) (Next i j ltac:(lia)). cbn [Nat.add] in IH. lra.
  - generalize (Up i j ltac:(lia) U) (Next i j ltac:(lia)). rewrite Nat.add_succ_r in IH. lra.
Qed.

(** Node i stands for the coordinates from T i to T (i + 1). The last node, and no other, holds q. *)
Definition rounds (T : nat -> R) last q :=
  q <= T (S last) /\ forall i, (i < last)%nat -> T (S i) < q /\ T (S i) <= T (S (S i)).

Lemma rounded_path network f X Y p q : rounds X columns (fst q) -> rounds Y rows (snd q) ->
  (forall i j z w, step network f z w -> fst z <= X (S i) < fst w -> Y j <= snd z <= Y (S j) -> across i j) ->
  (forall i j z w, step network f z w -> snd z <= Y (S j) < snd w -> X i <= fst z <= X (S i) -> upward i j) ->
  rises network f p q -> forall i j, (i <= columns /\ j <= rows)%nat ->
  X i <= fst p <= X (S i) -> Y j <= snd p <= Y (S j) -> walk [] i j.
Proof.
  intros RX RY Across Upward. induction 1 as [q|z w q Step R IH]; intros i j I PX PY.
  - destruct RX as [_ A], RY as [_ B]. assert (~ i < columns /\ ~ j < rows)%nat by (split; [intros ?%A|intros ?%B]; lra).
    replace i with columns by lia. replace j with rows by lia. constructor.
  - specialize (IH RX RY). apply rises_below in R. destruct RX as [A A'], RY as [B B'].
    remember (columns - i + (rows - j))%nat as n eqn:N. revert z i j Step I PX PY N.
    induction n as [n IHn] using lt_wf_ind. intros z i j Step I PX PY N.
    pose proof (proj1 Step) as U. unfold upright, below in *.
    destruct (Rle_dec (fst w) (X (S i))); [destruct (Rle_dec (snd w) (Y (S j))); [apply IH; auto; lra|]|].
    + assert (J : (j < rows)%nat) by (assert (j <> rows) by (intros ->; lra); lia). specialize (B' j J).
      apply walk_up; auto; [apply (Upward i j z w); auto; lra|].
      eapply IHn with (z := (fst z, Y (S j))); try reflexivity; try lia; try (simpl; lra).
      apply (step_through _ _ z); auto; unfold below; simpl; lra.
    + assert (J : (i < columns)%nat) by (assert (i <> columns) by (intros ->; lra); lia). specialize (A' i J).
      apply walk_right; auto; [apply (Across i j z w); auto; lra|].
      eapply IHn with (z := (X (S i), snd z)); try reflexivity; try lia; try (simpl; lra).
      apply (step_through _ _ z); auto; unfold below; simpl; lra.
Qed.
End Walks.

Section Prices.
Context {d : Root}.
(** The frame in which rows are horizontal and columns vertical. *)
Variable base : pt * pt.

Definition lines_of (vertical : bool) := if vertical then (snd base, fst base) else base.

(** An edge from [first] to [last] on a line. What lies between [low] and [high] may be rounded to it. *)
Record piece := Piece { vertical : bool; first : num; last : num; low : num; line : num; high : num }.
Definition priced : Type := piece * num.

(** * A grid, and the rise of its distances *)

Definition signed (falls : bool) (x : num) := if falls then (- x)%num else x.

(** The lines rise in the route's own frame, and there is a spare one at either end. *)
Record grid := Grid { start : positive; stop : positive; falls : bool; xs : list num; ys : list num }.

Definition grid_frame g := (fst base, if falls g then neg (snd base) else snd base).
Definition entry l i := nth i l zero.
Definition steps (l : list num) := (length l - 3)%nat.

Definition spans l (p q : num) :=
  (entry l 1 =? p)%num && (entry l (S (steps l)) =? q)%num &&
  forallb (fun i => (entry l i <? entry l (S i))%num && (entry l (S i) <? entry l (S (S i)))%num &&
                    (entry l (S i) <=? q)%num) (seq 0 (S (steps l))).

Definition edge_piece vertical (along across : nat -> num) i j :=
  let a := along (S i) in let b := along (S (S i)) in let c := across j in let e := across (S (S j)) in
  Piece vertical (min a b) (max a b) (min c e) (across (S j)) (max c e).

Definition charge_edge (usable : bool) (p : unit -> piece) rise :=
  if usable && (zero <? rise)%num then Atom (p tt, rise) else Nothing.

Definition distance (table : list (list num)) i j := entry (nth i table []) j.

Definition charge_node g columns rows known table i j :=
  let x := entry (xs g) in let y k := signed (falls g) (entry (ys g) k) in let D := distance table in
  plus (charge_edge (Nat.ltb i columns && allowed known i j) (fun _ => edge_piece false x y i j) (D (S i) j - D i j))
       (charge_edge (Nat.ltb j rows) (fun _ => edge_piece true y x j i) (D i (S j) - D i j)).

Definition pay_prices named (route : option grid) known table :=
  match route with
  | Some g =>
      match ends named (grid_frame g) (start g) (stop g) with
      | Some (p, q) =>
          let columns := steps (xs g) in let rows := steps (ys g) in
          if spans (xs g) (fst p) (fst q) && spans (ys g) (snd p) (snd q) &&
             Nat.eqb (length table) (S columns) && forallb (fun l => Nat.eqb (length l) (S rows)) table
          then Some ((distance table columns rows - distance table 0 0)%num,
                     together (fun i => together (charge_node g columns rows known table i) (seq 0 (S rows)))
                              (seq 0 (S columns)))
          else None
      | None => None
      end
  | None => None
  end.

(** * From the cases of a plan to one price for each piece: the greatest in any case *)

Definition by_place (a b : piece) :=
  if xorb (vertical a) (vertical b) then (if vertical a then Gt else Lt)
  else match cmp (line a) (line b) with
       | Eq => match cmp (first a) (first b) with Eq => cmp (last a) (last b) | c => c end
       | c => c
       end.

Definition widen a b := Piece (vertical a) (first a) (last a) (min (low a) (low b)) (line a) (max (high a) (high b)).
Definition gain (x y : num) := reduce (max zero x + max zero y).

Definition gather (done : list (piece * (num * num))) (next : piece * (num * num)) :=
  match done, next with
  | (a, (x, y)) :: rest, (b, (x', y')) =>
      match by_place a b with Eq => (widen a b, (gain x x', gain y y')) :: rest | _ => next :: done end
  | [], _ => [next]
  end.

Definition greater (l m : list priced) : list priced :=
  let both := rev_append (map_back (fun '(p, x) => (p, (x, zero))) l) (map_back (fun '(p, y) => (p, (zero, y))) m) in
  map_back (fun '(p, (x, y)) => (p, max x y))
    (fold_left gather (sort (fun a b => match by_place (fst a) (fst b) with Gt => false | _ => true end) both) []).

Fixpoint price_list (l : load priced) done :=
  match l with
  | Nothing => done
  | Atom a => a :: done
  | Plus a b => price_list a (price_list b done)
  | Max a b => rev_append (greater (price_list a []) (price_list b [])) done
  end.

(** * The mean of a price: a tent over its piece *)

Definition proper '((p, _) : priced) := (first p <? last p)%num && (low p <? line p)%num && (line p <? high p)%num.

Definition tent '((p, price) : priced) :=
  let slope foot := (max zero price / ((last p - first p) * (line p - foot)))%num in
  let half foot a b :=
    let k := slope foot in
    Atom (Patch (lines_of (vertical p)) (Trapezoid ((a, false), (b, false)) (zero, first p) (zero, last p)) (k, - (k * foot))%num) in
  Plus (half (low p) (low p) (line p)) (half (high p) (line p) (high p)).

Section Rounding.
Variable bars : list bar.

Definition runs_along b p := if same_frame (bar_family b) (lines_of (vertical p)) then 1 else 0.
Definition meets_threshold b p theta := indicator (bar_start b) (bar_stop b) (threshold theta (first p) (last p)).
Definition rounds_to b p theta :=
  indicator (threshold theta (low p) (line p)) (threshold theta (line p) (high p)) (bar_line b).

Lemma runs_nonneg b p : 0 <= runs_along b p.
Proof. unfold runs_along. destruct same_frame; lra. Qed.

Section Fixed.
(** The share for x is [theta false], and the one for y is [theta true]. *)
Variable theta : bool -> R.
Hypothesis Theta : forall v, 0 < theta v < 1.

Definition crossing p b :=
  runs_along b p * (meets_threshold b p (theta (vertical p)) * rounds_to b p (theta (negb (vertical p)))).
Definition crossings p := sum (crossing p) bars.
Definition payment (a : priced) := Rmax 0 (snd a) * crossings (fst a).

Lemma crossing_nonneg p b : 0 <= crossing p b.
Proof. repeat apply Rmult_le_pos; try apply indicator_nonneg. apply runs_nonneg. Qed.
Lemma crossings_nonneg p : 0 <= crossings p.
Proof. apply sum_nonneg, crossing_nonneg. Qed.
Lemma payment_nonneg a : 0 <= payment a.
Proof. apply Rmult_le_pos; [apply Rmax_l|apply crossings_nonneg]. Qed.

Lemma widen_crossings a b : by_place a b = Eq -> crossings a <= crossings (widen a b) /\ crossings b <= crossings (widen a b).
Proof.
  unfold by_place. destruct xorb eqn:V; [now destruct (vertical a)|]. apply xorb_eq in V. repeat (test; try easy). intros _.
  split; apply sum_le; intros c _; unfold crossing; (apply Rmult_le_compat; [apply runs_nonneg|apply Rmult_le_pos; apply indicator_nonneg| |]);
    unfold runs_along, meets_threshold, rounds_to; cbn [widen vertical first last low line high]; rewrite <- ?V; try lra;
    (apply Rmult_le_compat; try apply indicator_nonneg; [right; congruence|]);
    generalize (Theta (negb (vertical a))); generalize (theta (negb (vertical a))); intros t T; reals; rewrite <- ?H;
    assert (forall x y, x <= y -> threshold t x (line a) <= threshold t y (line a) /\ threshold t (line a) x <= threshold t (line a) y) as M by (intros; unfold threshold; nra);
    generalize (M _ _ (Rmin_l (low a) (low b))) (M _ _ (Rmin_r (low a) (low b)))
      (M _ _ (Rmax_l (high a) (high b))) (M _ _ (Rmax_r (high a) (high b)));
    generalize (Rmin (low a) (low b)) (Rmax (high a) (high b)); clear; unfold indicator; intros; real_cases; lra.
Qed.

Lemma greater_pays l m : sum payment l <= sum payment (greater l m) /\ sum payment m <= sum payment (greater l m).
Proof.
  unfold greater. set (all := rev_append _ _). rewrite (sum_permutation _ _ _ (map_back_permutation _ _)), sum_map.
  set (paid (side : bool) (a : piece * (num * num)) := payment (fst a, if side then fst (snd a) else snd (snd a))).
  assert (Z : forall p, payment (p, zero) = 0) by (intros; unfold payment; cbn [snd]; reals; real_cases; lra).
  assert (sum payment l = sum (paid true) all /\ sum payment m = sum (paid false) all) as [-> ->].
  { unfold all. rewrite rev_append_rev, !sum_app, <- !(sum_permutation _ _ _ (Permutation_rev _)),
      !(sum_permutation _ _ _ (map_back_permutation _ _)), !sum_map.
    split; [rewrite (sum_ext _ (fun _ => 0) m), sum_zero, Rplus_0_r|rewrite (sum_ext _ (fun _ => 0) l), sum_zero, Rplus_0_l];
      try apply sum_ext; intros []; cbn; auto; apply Z. }
  set (order := fun a b : piece * _ => _). set (final := sum _ (fold_left _ _ _)).
  enough (forall side, sum (paid side) all <= final) by auto. intros side.
  apply Rle_trans with (sum (paid side) (fold_left gather (sort order all) [])).
  - rewrite <- (sum_permutation _ _ _ (sort_permutation order all)), <- (app_nil_r (sort order all)) at 1.
    rewrite sum_app. generalize (@nil (piece * (num * num))). clear final.
    induction (sort order all) as [|[b [x' y']] rest IH]; intros done; cbn [fold_left]; [simpl; lra|].
    eapply Rle_trans; [|apply IH]. destruct done as [|[a [x y]] done]; cbn [gather]; [rewrite !sum_cons; lra|].
    destruct (by_place a b) eqn:E; rewrite !sum_cons; try lra. apply widen_crossings in E.
    enough (paid side (a, (x, y)) + paid side (b, (x', y')) <= paid side (widen a b, (gain x x', gain y y'))) by lra.
    unfold paid, payment, gain. clear - E. destruct side; cbn [fst snd]; reals; real_cases; nra.
  - apply sum_le. intros [p [x y]] _. apply Rmult_le_compat_r; [apply crossings_nonneg|].
    destruct side; cbn [fst snd]; reals; real_cases; lra.
Qed.

Lemma price_list_pays l : forall done, weigh payment l + sum payment done <= sum payment (price_list l done).
Proof.
  induction l as [|a|a IHa b IHb|a IHa b IHb]; intros; cbn [weigh price_list]; rewrite ?sum_cons; try lra.
  - generalize (IHb done) (IHa (price_list b done)). lra.
  - rewrite rev_append_rev, sum_app, <- (sum_permutation _ _ _ (Permutation_rev _)).
    generalize (IHa []) (IHb []) (greater_pays (price_list a []) (price_list b [])). change (sum payment []) with 0. real_cases; lra.
Qed.

(** * A route pays *)

Definition sign_of (falls : bool) := if falls then -1 else 1.

(** The threshold after line i, in the route's own frame. *)
Definition cut_at v falls l i :=
  let a := signed falls (entry l i) in let b := signed falls (entry l (S i)) in
  sign_of falls * threshold (theta v) (Rmin a b) (Rmax a b).

Lemma cut_between v falls l i : entry l i < entry l (S i) -> entry l i < cut_at v falls l i < entry l (S i).
Proof. unfold cut_at, threshold. pose proof (Theta v). destruct falls; cbn [signed sign_of]; reals; real_cases; nra. Qed.

Lemma spans_rounds v falls l p q : spans l p q = true ->
  rounds (cut_at v falls l) (steps l) q /\ cut_at v falls l 0 <= p <= cut_at v falls l 1.
Proof.
  unfold spans. rewrite !andb_true_iff, forallb_forall. intros [[P Q] A]. reals.
  assert (B : forall i, (i <= steps l)%nat ->
    cut_at v falls l i < entry l (S i) < cut_at v falls l (S i) /\ entry l (S i) <= q).
  { intros i I. specialize (A i ltac:(apply in_seq; lia)). reals.
    generalize (cut_between v falls l i) (cut_between v falls l (S i)). lra. }
  split; [split; [generalize (B _ (le_n _))|intros i I; generalize (B _ I)]|generalize (B _ (Nat.le_0_l _))]; lra.
Qed.

(** The network crosses the threshold of an edge, at a place that is rounded to the edge's line. *)
Definition crossed v f f' along across i j :=
  exists b y, In b bars /\ bar_family b = lines_of v /\ bar_line b = sign_of f' * y /\
    bar_start b <= sign_of f * cut_at v f along (S i) <= bar_stop b /\
    cut_at (negb v) f' across j <= y <= cut_at (negb v) f' across (S j).

Lemma crossed_pays v f f' along across p q i j rise : spans across p q = true -> (j <= steps across)%nat ->
  crossed v f f' along across i j ->
  val rise <= weigh payment (charge_edge true (fun _ => edge_piece v (fun k => signed f (entry along k)) (fun k => signed f' (entry across k)) i j) rise).
Proof.
  unfold spans. rewrite !andb_true_iff, forallb_forall. intros [_ A] J (b & y & I & F & L & X & Y).
  specialize (A j ltac:(apply in_seq; lia)). unfold charge_edge. cbn [andb]. test; reals; [|easy]. cbn [weigh].
  unfold payment. cbn [fst snd]. set (e := edge_piece _ _ _ _ _). enough (1 <= crossings e) by (real_cases; nra).
  eapply Rle_trans; [|apply (sum_member _ b); auto using crossing_nonneg].
  unfold crossing, runs_along, meets_threshold, rounds_to. cbn [e edge_piece vertical first last low line high].
  rewrite F, L, same_frame_refl. clear e. reals.
  assert (One : forall l r x, l <= x <= r -> indicator l r x = 1) by (intros; unfold indicator; real_cases; lra).
  rewrite !One; [lra| |].
  - clear One H2 H3. revert H0 H1. unfold cut_at, threshold. destruct f'; cbn [signed sign_of]; reals; real_cases; lra.
  - revert H2 H3. unfold cut_at. destruct f; cbn [sign_of]; lra.
Qed.

Definition grid_walk g known :=
  walk (steps (xs g)) (steps (ys g))
    (crossed false false (falls g) (xs g) (ys g)) (fun i j => crossed true (falls g) false (ys g) (xs g) j i) known 0 0.

Lemma first_walk norm network g p q : basis (both base) ->
  laid_out [lines_of false; lines_of true] norm network bars ->
  spans (xs g) (fst p) (fst q) = true -> spans (ys g) (snd p) (snd q) = true ->
  rises network (both (grid_frame g)) (real p) (real q) -> grid_walk g [].
Proof.
  intros B [Proper _ Hold] [RX PX]%(spans_rounds false false) [RY PY]%(spans_rounds true (falls g)) R.
  assert (Place : forall v z, into (both (lines_of v)) (out_of (both (grid_frame g)) z) =
    if v then (sign_of (falls g) * snd z, fst z) else (fst z, sign_of (falls g) * snd z)).
  { intros v z. revert B. unfold grid_frame, lines_of, both. clear.
    destruct v, (falls g); cbn [fst snd sign_of]; rewrite ?real_neg; generalize (real (fst base)) (real (snd base)); clear; intros; coordinates. }
  eapply (rounded_path _ _ _ _ network _ _ _ (real p) (real q) RX RY); eauto; try lia;
    intros i j z w (U & s & (b & I & On)%Hold & Z%On & W%On) Cut Window; exists b;
    [exists (snd z)|exists (fst z)]; unfold on_bar, upright, below in *; cbn [negb]; split; auto;
    destruct (Proper b I) as [[F|[F|[]]] _]; rewrite <- F, Place in *; cbn [fst snd] in *; clear - U Z W Cut Window;
    (split; [reflexivity|]) || exfalso; destruct (falls g); cbn [sign_of] in *; lra.
Qed.

Lemma walk_paid named g known table v l :
  pay_prices named (Some g) known table = Some (v, l) -> grid_walk g known -> v <= weigh payment l.
Proof.
  unfold pay_prices. destruct ends as [[p q]|]; [|easy].
  destruct (spans (xs g) _ _) eqn:X; [|easy]. destruct (spans (ys g) _ _) eqn:Y; [|easy].
  destruct (_ && _); [|easy]. set (all := together _ _). intros [= <- <-] W. subst all. reals.
  assert (N : forall l, 0 <= weigh payment l) by auto using weigh_nonneg, payment_nonneg.
  rewrite weigh_together. erewrite sum_ext by (intros; apply weigh_together).
  refine (walk_pays _ _ _ _ _ (fun i j => val (distance table i j)) _ (fun _ _ => N _) _ _ W);
    intros i j [I%Nat.ltb_lt J] C; [intros A|]; unfold charge_node; rewrite weigh_plus, I, ?A, <- val_sub;
    [rewrite <- (Rplus_0_r (val _))|rewrite <- (Rplus_0_l (val _))]; apply Rplus_le_compat; auto.
  - exact (crossed_pays _ _ _ _ _ _ _ _ _ _ Y J C).
  - exact (crossed_pays _ _ _ _ _ _ _ _ _ _ X J C).
Qed.
End Fixed.

(** * The mean over theta *)

(** The shares at which a bar crosses a piece: along the piece if [along], and else across it. *)
Definition least (along : bool) b p :=
  if along then (bar_start b - first p) / (last p - first p) else (bar_line b - line p) / (high p - line p).
Definition most (along : bool) b p :=
  if along then (bar_stop b - first p) / (last p - first p) else (bar_line b - low p) / (line p - low p).

Lemma crossing_step (along : bool) b p x : proper (p, x) = true ->
  is_step (if along then meets_threshold b p else rounds_to b p) 1 (least along b p) (most along b p).
Proof.
  unfold proper. intros P t. reals.
  generalize (threshold_at (bar_start b) (first p) (last p)) (threshold_at (bar_stop b) (first p) (last p))
    (threshold_at (bar_line b) (low p) (line p)) (threshold_at (bar_line b) (line p) (high p)).
  fold (least true b p) (most true b p) (least false b p) (most false b p). intros A B C D.
  specialize (A H). specialize (B H). specialize (C H1). specialize (D H0).
  destruct along; [clear C D|clear A B]; unfold meets_threshold, rounds_to, indicator, threshold in *;
    real_cases; split; intros; try lra; exfalso; nra.
Qed.

Lemma tent_weight b p x : proper (p, x) = true -> bar_start b <= bar_stop b ->
  Rmax 0 x * runs_along b p * share (least true b p) (most true b p) * share (least false b p) (most false b p)
  <= weigh (bar_weight b) (tent (p, x)).
Proof.
  unfold proper. intros P L. reals. cbn [tent weigh]. unfold bar_weight, weight, rate, in_family, runs_along.
  cbn [family shape density lines from upto]. destruct same_frame; [|lra].
  unfold at_real. cbn [fst snd]. reals. rewrite !Rmult_0_l, !Rplus_0_l.
  set (gap := last p - first p). set (k := Rmax 0 x). set (y := bar_line b).
  replace (ramp _ _ (bar_stop b) - _) with (gap * share (least true b p) (most true b p)).
  2: { rewrite (threshold_at (bar_start b) (first p) (last p)), (threshold_at (bar_stop b) (first p) (last p)) in L |- * by auto.
       fold (least true b p) (most true b p) in L |- *. revert L. generalize (least true b p) (most true b p).
       unfold share, ramp, threshold, gap. clear - H. intros l r L. assert (l <= r) by nra. real_cases; nra. }
  assert (0 <= share (least true b p) (most true b p)) by (unfold share, ramp; real_cases; lra).
  set (s := share (least true b p) _) in *. clearbody s.
  assert (A := threshold_at y (line p) (high p) H0). assert (B := threshold_at y (low p) (line p) H1).
  replace (k / (gap * (line p - low p)) * y + _) with (k / gap * most false b p) by (unfold most, gap, y; field; lra).
  replace (k / (gap * (line p - high p)) * y + _) with (k / gap * (1 - least false b p)) by (unfold least, gap, y; field; lra).
  unfold y in A, B. fold (least false b p) (most false b p) y in A, B. revert A B. unfold threshold.
  generalize (least false b p) (most false b p). intros l r A B.
  assert (K : k = k / gap * gap) by (unfold gap; field; lra). assert (0 < gap) by (unfold gap; lra).
  assert (0 <= k) by apply Rmax_l. set (unit := k / gap) in *. assert (0 <= unit) by nra. clearbody unit k gap y. subst k.
  match goal with |- _ <= ?u * _ + ?v * _ => enough (unit * share l r <= u + v) by (assert (0 <= gap * s) by nra; nra) end.
  assert (y < low p /\ r < 0 \/ low p <= y < line p /\ l < 0 /\ 0 <= r < 1 \/
          line p <= y < high p /\ 0 <= l < 1 /\ 1 <= r \/ high p <= y /\ 1 <= l) as Where.
  { destruct (Rlt_dec y (low p)); [left|right; destruct (Rlt_dec y (line p)); [left|right; destruct (Rlt_dec y (high p)); [left|right]]];
      repeat split; nra. }
  clear - Where H H0 H1 H5.
  do 2 destruct in_range_dec; unfold in_range, past in *; cbn [fst snd] in *;
    destruct Where as [|[|[|]]]; try lra;
    (replace (share l r) with 0 by (unfold share, ramp; real_cases; lra)) ||
    (replace (share l r) with r by (unfold share, ramp; real_cases; lra)) ||
    (replace (share l r) with (1 - l) by (unfold share, ramp; real_cases; lra)); real_cases; lra.
Qed.

Theorem mean_payment c prices : (forall b, In b bars -> bar_start b <= bar_stop b) -> forallb proper prices = true ->
  (forall theta, (forall v, 0 < theta v < 1) -> c <= sum (payment theta) prices) ->
  c <= weigh (cost bars) (together tent prices).
Proof.
  rewrite forallb_forall. intros Order Proper Paid.
  set (terms := flat_map (fun a => map (pair a) bars) prices).
  assert (Sum : forall f, sum f terms = sum (fun a => sum (fun b => f (a, b)) bars) prices).
  { intros. unfold terms. rewrite sum_flat_map. apply sum_ext. intros. apply sum_map. }
  set (along (x : priced * bar) v := Bool.eqb v (vertical (fst (fst x)))).
  eapply Rle_trans; [apply (mean_at_least
    (fun x v => if along x v then meets_threshold (snd x) (fst (fst x)) else rounds_to (snd x) (fst (fst x)))
    (fun x => Rmax 0 (snd (fst x)) * runs_along (snd x) (fst (fst x)))
    (fun x v => least (along x v) (snd x) (fst (fst x))) (fun x v => most (along x v) (snd x) (fst (fst x))) c terms)|].
  - intros _ v ([p x] & I%Proper & (b & <- & _)%in_map_iff)%in_flat_map. now apply crossing_step with x.
  - intros s t S T. eapply Rle_trans; [apply (Paid (fun v => if v then t else s)); now intros []|].
    rewrite Sum. right. apply sum_ext. intros [p x]. unfold payment, crossings. rewrite <- sum_scale.
    apply sum_ext. intros b. unfold crossing, along. cbn [fst snd]. destruct (vertical p); cbn; ring.
  - rewrite Sum, weigh_together. apply sum_le. intros [p x] I%Proper. cbn [tent weigh]. unfold cost. rewrite <- sum_plus.
    apply sum_le. intros b J%Order. eapply Rle_trans; [|exact (tent_weight b p x I J)].
    unfold along. cbn [fst snd]. destruct (vertical p); cbn [Bool.eqb]; lra.
Qed.
End Rounding.
End Prices.
