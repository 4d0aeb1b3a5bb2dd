(** A load puts a density on the lines of each family. If that is nowhere above 1, a network weighs
    no more under the load than it is long. *)
Require Export Steps Plans Trapezoids.

Section Capacity.
Context {d : Root}.

(** A density on a trapezoid, in the coordinates of its family. It is an affine function of the line. *)
Record patch := Patch { family : pt * pt; shape : trapezoid; density : pt }.

Definition same_frame (f g : pt * pt) := same (fst f) (fst g) && same (snd f) (snd g).
Definition in_family f a := same_frame f (family a).

Lemma same_frame_refl f : same_frame f f = true.
Proof. unfold same_frame. now destruct (same_spec (fst f) (fst f)), (same_spec (snd f) (snd f)). Qed.

Definition rate f y a :=
  if in_family f a then if in_range_dec (lines (shape a)) y then Rmax 0 (at_real (density a) y) else 0 else 0.

Definition density_at f y a s :=
  if Rle_dec (at_real (from (shape a)) y) s then if Rlt_dec s (at_real (upto (shape a)) y) then rate f y a else 0 else 0.

(** The weight of the line y from [start] to [stop]. *)
Definition weight f y start stop a :=
  let ramp := ramp (at_real (from (shape a)) y) (at_real (upto (shape a)) y) in
  rate f y a * (ramp stop - ramp start).

Lemma rate_nonneg f y a : 0 <= rate f y a.
Proof. unfold rate. destruct in_family; try destruct in_range_dec; real_cases; lra. Qed.

Lemma rate_own f y t w : in_range (lines t) y -> rate f y (Patch f t w) = Rmax 0 (at_real w y).
Proof. unfold rate, in_family. cbn. rewrite same_frame_refl. now destruct in_range_dec. Qed.

Lemma density_nonneg f y a s : 0 <= density_at f y a s.
Proof. unfold density_at. real_cases; auto using rate_nonneg; lra. Qed.

Lemma weight_nonneg f y start stop a : start <= stop -> 0 <= weight f y start stop a.
Proof. intros. apply Rmult_le_pos; [apply rate_nonneg|]. now apply Rge_le, Rge_minus, Rle_ge, ramp_monotone. Qed.

Lemma density_step f y a :
  is_step (density_at f y a) (rate f y a) (at_real (from (shape a)) y) (at_real (upto (shape a)) y).
Proof. intros s. unfold density_at. real_cases; lra. Qed.

Lemma density_outside f y a s : ~ inside (shape a) s y -> density_at f y a s = 0.
Proof. unfold inside, density_at, rate. destruct in_family; try destruct in_range_dec; real_cases; tauto. Qed.

(** * The test. Cut the plane into cells, until all patches that meet a cell could hold at once. *)

Fixpoint peak y l : num :=
  match l with
  | Nothing => zero
  | Atom a => max zero (at_num (density a) y)
  | Plus a b => reduce (peak y a + peak y b)
  | Max a b => max (peak y a) (peak y b)
  end.

Definition fits cell l :=
  (peak (fst (fst (lines cell))) l <=? one)%num && (peak (fst (snd (lines cell))) l <=? one)%num.

Lemma fits_true cell l f s y :
  fits cell l = true -> inside cell s y -> weigh (fun a => density_at f y a s) l <= 1.
Proof.
  unfold fits. intros F [(t & T & E)%at_between _]. reals.
  enough (weigh (fun a => density_at f y a s) l <=
    (1 - t) * peak (fst (fst (lines cell))) l + t * peak (fst (snd (lines cell))) l) by nra.
  clear H1 H2. induction l; cbn [weigh peak]; reals; try lra; [|real_cases; nra].
  apply Rle_trans with (Rmax 0 (at_real (density a) y)).
  - unfold density_at, rate. destruct in_family; try destruct in_range_dec; real_cases; lra.
  - rewrite !val_at, E. real_cases; nra.
Qed.

(** Nothing is proved of the choice of a cut: any is sound. *)
Definition side_through cell t :=
  let '(low, high) := lines t in
  if negb (sooner low (fst (lines cell))) then Some (Lines (one, - fst low)%num (snd low))
  else if negb (sooner (snd (lines cell)) high) then Some (Lines (one, - fst high)%num (snd high))
  else if negb (throughout (lines cell) (from t) (from cell)) then Some (From (from t))
  else if negb (throughout (lines cell) (upto cell) (upto t)) then Some (Upto (upto t))
  else None.

(** These have names since extraction builds a literal bit by bit, each time that it is met. *)
Definition multiplier := 48271%Z.
Definition modulus := 2147483647%Z.
Definition half_modulus := 1073741824%Z.
Definition shuffle seed := ((seed * multiplier) mod modulus)%Z.

Fixpoint choose_cut seed cell l :=
  match l with
  | Nothing => None
  | Atom a => side_through cell (shape a)
  | Plus a b | Max a b =>
      let seed := shuffle seed in
      if (seed <? half_modulus)%Z
      then match choose_cut seed cell a with None => choose_cut seed cell b | cut => cut end
      else match choose_cut seed cell b with None => choose_cut seed cell a | cut => cut end
  end.

(** A cut along a patch that spans the cell parts few others, so look a little for one. *)
Fixpoint choose_well tries seed cell l :=
  match choose_cut seed cell l, tries with
  | Some (Lines _ _), S n => choose_well n (shuffle (shuffle seed + 7)) cell l
  | cut, _ => cut
  end.

Fixpoint shallow depth (l : load patch) :=
  match l, depth with
  | (Plus a b | Max a b), S n => shallow n a && shallow n b
  | (Plus _ _ | Max _ _), O => false
  | _, _ => true
  end.

(** After a cut between lines, a large load is sifted by its lines alone, which is much quicker. *)
Definition may_meet (by_lines : bool) cell t :=
  if by_lines then match meet (lines cell) (lines t) with [] => false | _ => true end else overlap cell t.

Lemma may_meet_spec by_lines cell t s y : inside cell s y -> inside t s y -> may_meet by_lines cell t = true.
Proof.
  destruct by_lines; [|apply overlap_spec]. intros [A _] [B _]. destruct (meet_spec _ _ _ A B) as (r & I & _).
  unfold may_meet. now destruct meet.
Qed.

Fixpoint bounded fuel seed by_lines l cell :=
  match fuel with
  | O => false
  | S fuel =>
      let l := only (fun a => may_meet by_lines cell (shape a)) l in
      shallow 2 l && fits cell l ||
      match choose_well 6 seed cell l with
      | None => fits cell l
      | Some h =>
          let by_lines := match h with Lines _ _ => negb (shallow 3 l) | _ => false end in
          forallb (bounded fuel (shuffle (seed + 1)) by_lines l) (clip h [cell] ++ clip (opposite h) [cell])
      end
  end.

Lemma bounded_true f s y fuel : forall seed by_lines l cell,
  bounded fuel seed by_lines l cell = true -> inside cell s y -> weigh (fun a => density_at f y a s) l <= 1.
Proof.
  induction fuel; [easy|]. intros seed by_lines l cell B I. cbn [bounded] in B.
  rewrite <- (weigh_only _ (fun a => may_meet by_lines cell (shape a))); auto using density_nonneg.
  2: { intros a N. apply density_outside. intros J. now rewrite (may_meet_spec _ _ _ _ _ I J) in N. }
  apply orb_true_iff in B as [[_ B]%andb_true_iff|B]; [|destruct choose_well as [h|]]; eauto using fits_true.
  assert (covers [cell] s y) by (eexists; eauto using in_eq).
  assert (covers (clip h [cell] ++ clip (opposite h) [cell]) s y) as (t & T & J).
  { apply covers_app. destruct (either_side h s y); auto using clip_spec. }
  rewrite forallb_forall in B. eauto.
Qed.

(** No coordinate in a patch is greater in size. *)
Fixpoint reach l : num :=
  match l with
  | Nothing => zero
  | Atom a =>
      let '(Trapezoid ((y, _), (z, _)) l u) := shape a in
      max (max (- y) z) (max (- min (at_num l y) (at_num l z)) (max (at_num u y) (at_num u z)))
  | Plus a b | Max a b => max (reach a) (reach b)
  end.

Lemma beyond_reach f s y l r : reach l <= r -> ~ (- r <= y <= r /\ - r <= s < r) ->
  weigh (fun a => density_at f y a s) l = 0.
Proof.
  intros L N. induction l as [|a|a IHa b IHb|a IHa b IHb]; cbn [reach weigh] in *; auto.
  2,3: reals; rewrite IHa, IHb; revert L; real_cases; lra.
  apply density_outside. intros [I S]. apply N. pose proof (range_ends _ _ I) as Y.
  apply at_between in I as (t & T & E). rewrite !E in S. clear E N.
  destruct (shape a) as [[[u ?] [v ?]] g h]. cbn in S, Y. reals. rewrite !val_at in L.
  assert (- r <= u /\ v <= r /\ - r <= at_real g u /\ - r <= at_real g v /\ at_real h u <= r /\ at_real h v <= r)
    by (revert L; real_cases; lra).
  clear L. split_all. repeat split; nra.
Qed.

Definition within_capacity l f :=
  let l := only (in_family f) l in
  let r := reach l in
  bounded 4000 1 true l (Trapezoid (((- r)%num, false), (r, true)) (zero, - r)%num (zero, r)).

Lemma within_capacity_true l f s y :
  within_capacity l f = true -> weigh (fun a => density_at f y a s) l <= 1.
Proof.
  unfold within_capacity. rewrite <- (weigh_only _ (in_family f)); auto using density_nonneg.
  2: { intros a N. unfold density_at, rate. rewrite N. now real_cases. }
  generalize (only (in_family f) l). clear l. intros l B. set (r := reach l) in *.
  assert ((- r <= y <= r /\ - r <= s < r) \/ ~ (- r <= y <= r /\ - r <= s < r)) as [I|N] by lra.
  - apply (bounded_true _ _ _ _ _ _ _ _ B). unfold inside, in_range, past, at_real. cbn. reals. lra.
  - rewrite (beyond_reach f s y l r); auto; unfold r; lra.
Qed.

(** * A network, as bars on the lines of the families *)

Record bar := Bar { bar_family : pt * pt; bar_line : R; bar_start : R; bar_stop : R }.

Definition on_bar z b :=
  let z := into (both (bar_family b)) z in snd z = bar_line b /\ bar_start b <= fst z <= bar_stop b.

Record laid_out families norm network bars := {
  bars_proper b : In b bars -> In (bar_family b) families /\ bar_start b <= bar_stop b;
  bars_length : sum (fun b => bar_stop b - bar_start b) bars = network_length norm network;
  bars_hold s : In s network -> exists b, In b bars /\ forall z, lies_on z s -> on_bar z b
}.

(** Every vertex is an axis of one of these families, or its negative. *)
Definition all_directions ball (families : list (pt * pt)) :=
  (forall f, In f families -> is_frame ball (both f)) /\
  forall b, In b ball -> exists f, In f families /\ (b = real (fst f) \/ b = negative (real (fst f))).

Lemma lay_out ball fan norm families network :
  space ball fan norm -> all_directions ball families -> (forall s, In s network -> legal ball s) ->
  exists bars, laid_out families norm network bars.
Proof.
  intros S [F V]. induction network as [|[p q] network IH]; intros L; [exists []; now split|].
  destruct IH as [bars [P E H]]; auto using in_cons.
  assert (exists f t, In f families /\ q = move p t (fst (both f))) as (f & t & I & ->).
  { destruct (L _ (in_eq _ _)) as (t & b & (f & I & [->| ->])%V & Q); exists f; [exists t|exists (- t)];
      split; auto. cbn [fst snd both] in *. rewrite Q. generalize (real (fst f)). clear. intros. coordinates. }
  destruct (F f I) as (B & U & _). set (z := into (both f) p). set (u := fst (both f)) in *.
  exists (Bar f (snd z) (fst z + Rmin 0 t) (fst z + Rmax 0 t) :: bars). split.
  - intros b [<-|]; auto. cbn. split; auto. real_cases; lra.
  - rewrite sum_cons, E. cbn [network_length fold_right bar_start bar_stop fst snd]. f_equal. real_cases; [rewrite (norm_along S); auto; lra|].
    rewrite (norm_reverse S). replace p with (move (move p t u) (- t) u) at 2 by (clearbody u; clear; coordinates).
    rewrite (norm_along S); auto; lra.
  - intros s [<-|(b & J & K)%H]; [|eauto using in_cons]. eexists. split; [now left|].
    intros _ (c & C & ->). unfold on_bar. cbn [bar_family bar_line bar_start bar_stop fst snd].
    rewrite into_move, into_vector, into_move by auto. unfold u. rewrite into_first by auto. fold z.
    clearbody z. cbn. real_cases; nra.
Qed.

Definition bar_weight b := weight (bar_family b) (bar_line b) (bar_start b) (bar_stop b).
Definition cost bars a := sum (fun b => bar_weight b a) bars.

Theorem capacity families norm network bars l :
  laid_out families norm network bars -> forallb (within_capacity l) families = true ->
  weigh (cost bars) l <= network_length norm network.
Proof.
  intros [P <- _] C. rewrite forallb_forall in C. destruct (heaviest (cost bars) l) as (atoms & -> & H).
  unfold cost. rewrite sum_swap. apply sum_le. intros b [F O]%P. rewrite <- (Rmult_1_l (_ - _)).
  apply (integral_at_most (density_at (bar_family b) (bar_line b))); auto using density_step.
  intros s. eapply Rle_trans; [apply H|]. auto using within_capacity_true.
Qed.
End Capacity.
