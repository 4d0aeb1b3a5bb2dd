(** How much of a network runs along the rows of a rectangle, in the coordinates of a frame; and the
    patches that charge for it. Columns are the rows of the frame with its axes exchanged. *)
Require Export Potentials.

Lemma rises_swap network f p q : rises network f p q -> rises network (swap f) (swap p) (swap q).
Proof.
  assert (E : forall z, out_of (swap f) (swap z) = out_of f z) by (intros; unfold swap, out_of; cbn; f_equal; ring).
  induction 1 as [|p z q [U S] _ IH]; [constructor|]. apply stepped with (swap z); auto.
  split; [unfold upright, below in *; cbn; lra|now rewrite !E].
Qed.

Lemma basis_swap f : basis f -> basis (swap f).
Proof. unfold basis, cross. cbn. lra. Qed.

(** The rows below (y, false) are those less than y. Those below (y, true) include y. *)
Definition under_mark (m : R * bool) y := if snd m then if Rle_dec y (fst m) then 1 else 0 else if Rlt_dec y (fst m) then 1 else 0.
Definition marks_rise (m n : R * bool) := fst m < fst n \/ fst m <= fst n /\ (snd m = false \/ snd n = true).

Lemma under_rises m n y : marks_rise m n -> 0 <= under_mark n y - under_mark m y.
Proof. destruct m as [m []], n as [n []]; unfold under_mark; intros [|[? [|]]]; cbn in *; try easy; real_cases; lra. Qed.

(** A gauge gives the length below a mark and left of x, up to a constant. *)
Definition mass (F : R * bool -> R -> R) m n a b := F n b - F n a - (F m b - F m a).

Record is_gauge network f F := {
  mass_nonneg m n a b : marks_rise m n -> a <= b -> 0 <= mass F m n a b;
  mass_path p q a b : rises network f p q -> fst p <= a -> a <= b -> b <= fst q ->
    b - a <= mass F (snd p, false) (snd q, true) a b
}.

Section Masses.
Context {d : Root}.
Variable g : pt * pt.

Definition gauge_of b m x :=
  let (u, v) := seen_from g (bar_family b) in
  if (snd u =? zero)%num
  then under_mark m (bar_line b * snd v) * (fst u * ramp (bar_start b) (bar_stop b) ((x - bar_line b * fst v) / fst u))
  else 0.

Definition gauge bars m x := sum (fun b => gauge_of b m x) bars.

(** A density on the rows strictly between [low] and [high], or else from the one to the other. *)
Definition rectangle (strict : bool) (low high a b density : num) f : list patch :=
  let (u, v) := seen_from g f in
  if (snd u =? zero)%num then
    let y := (low / snd v)%num in let z := (high / snd v)%num in
    let s := (a / fst u)%num in let t := (b / fst u)%num in let slant := (- fst v / fst u)%num in
    [Patch f (Trapezoid ((min y z, strict), (max y z, negb strict)) (slant, min s t) (slant, max s t))
       (zero, density * max (fst u) (- fst u))%num]
  else [].

Lemma mass_gauge bars m n a b : mass (gauge bars) m n a b = sum (fun bar => mass (gauge_of bar) m n a b) bars.
Proof. unfold mass, gauge. induction bars; simpl; lra. Qed.

Lemma bar_mass_nonneg bar m n a b : marks_rise m n -> a <= b -> 0 <= mass (gauge_of bar) m n a b.
Proof.
  intros M L. unfold mass, gauge_of. destruct seen_from as [[u u'] [v v']]. cbn [fst snd]. destruct eqb; [|lra].
  pose proof (under_rises _ _ (bar_line bar * v') M) as U.
  set (r x := ramp (bar_start bar) (bar_stop bar) ((x - bar_line bar * v) / u)). fold (r a) (r b).
  enough (0 <= u * (r b - r a)) by nra. destruct (Rtotal_order u 0) as [N|[->|N]]; [|lra|].
  - enough (r b <= r a) by nra. apply ramp_monotone. apply Rinv_lt_0_compat in N. unfold Rdiv. nra.
  - enough (r a <= r b) by nra. apply ramp_monotone. apply Rinv_0_lt_compat in N. unfold Rdiv. nra.
Qed.

Variables (families : list (pt * pt)) (norm : point -> R) (network : list segment) (bars : list bar).
Hypotheses (G : basis (both g)) (F : forall f, In f families -> basis (both f)) (L : laid_out families norm network bars).

Lemma step_mass z w a b m n : step network (both g) z w -> fst z <= a -> a < b -> b <= fst w ->
  marks_rise m (snd z, false) -> marks_rise (snd w, true) n -> marks_rise m n -> b - a <= mass (gauge bars) m n a b.
Proof.
  intros ([_ U] & s & (bar & I & On)%(bars_hold _ _ _ _ L) & Z%On & W%On) A AB B M N MN. rewrite mass_gauge.
  eapply Rle_trans; [|apply (sum_member _ bar); auto; intros; apply bar_mass_nonneg; auto; lra].
  assert (Spot : forall z, on_bar (out_of (both g) z) bar ->
    exists s, bar_start bar <= s <= bar_stop bar /\ z = out_of (both (seen_from g (bar_family bar))) (s, bar_line bar)).
  { intros x [Y S]. eexists. split; [exact S|]. assert (basis (both (bar_family bar))) by now apply F, L.
    now rewrite <- Y, <- surjective_pairing, seen_from_spec, out_of_into, into_out_of. }
  apply Spot in Z as (p & P & ->), W as (q & Q & ->). clear Spot On. unfold mass, gauge_of.
  destruct seen_from as [[u u'] [v v']]. unfold out_of, both, real in *. cbn [fst snd] in *.
  set (y := bar_line bar) in *. assert (val u' = 0 /\ val u <> 0) as [Flat Speed].
  { split; [|intros E; rewrite E in *; lra]. apply Rmult_eq_reg_l with (q - p); [lra|]. intros E. replace q with p in *; lra. }
  test; [|now reals]. rewrite Flat in *.
  assert (Inside : forall x, a <= x <= b -> u * ramp (bar_start bar) (bar_stop bar) ((x - y * v) / u) = x - y * v).
  { intros x X. assert (E : u * ((x - y * v) / u) = x - y * v) by now field. revert E. generalize ((x - y * v) / u). intros t E.
    assert (p <= t <= q \/ q <= t <= p) by (clear - A B X E Speed; destruct (Rlt_dec 0 u); [left|right]; split; nra).
    replace (ramp _ _ t) with t; auto. unfold ramp. real_cases; lra. }
  rewrite !Inside by lra. apply (under_rises _ _ (y * v')) in M, N. revert M N.
  assert (0 <= under_mark m (y * v') /\ under_mark n (y * v') <= 1) as [M0 N1] by (unfold under_mark; destruct (snd m), (snd n); real_cases; lra).
  revert M0 N1. generalize (under_mark m (y * v')) (under_mark n (y * v')). unfold under_mark. cbn [fst snd].
  clear - AB. intros. revert M N. real_cases; nra.
Qed.

Theorem gauge_true : is_gauge network (both g) (gauge bars).
Proof.
  assert (Pos : forall m n a b, marks_rise m n -> a <= b -> 0 <= mass (gauge bars) m n a b).
  { intros. rewrite mass_gauge. auto using sum_nonneg, bar_mass_nonneg. }
  split; auto. intros p q a b R. assert (Low : snd p <= snd p) by lra. revert a b Low. generalize (snd p) at 1 3.
  induction R as [p|p z q S R IH]; intros y a b Y A AB B; [replace b with a by lra; unfold mass; lra|].
  pose proof (rises_below _ _ _ _ R) as [_ Up]. pose proof (proj1 (proj1 S)) as [_ Rise].
  assert (Here : forall a b, fst p <= a -> a < b -> b <= fst z -> b - a <= mass (gauge bars) (y, false) (snd q, true) a b).
  { intros. apply (step_mass p z); auto; right; cbn; split; auto; lra. }
  destruct (Rle_dec (fst z) a); [apply IH; auto; lra|]. destruct AB as [AB|<-]; [|unfold mass; lra].
  destruct (Rle_dec b (fst z)); auto. generalize (Here a (fst z)) (IH y (fst z) b). unfold mass. lra.
Qed.

Theorem rectangle_pays strict (low high a b density : num) : a <= b -> 0 <= density ->
  marks_rise (val low, strict) (val high, negb strict) ->
  density * mass (gauge bars) (val low, strict) (val high, negb strict) a b <=
  sum (cost bars) (flat_map (rectangle strict low high a b density) families).
Proof.
  intros AB D M. unfold cost. rewrite sum_swap, mass_gauge, <- sum_scale. apply sum_le.
  intros [f y start stop] [I O]%(bars_proper _ _ _ _ L). unfold bar_weight. cbn [bar_family bar_line bar_start bar_stop] in *.
  rewrite sum_flat_map. eapply Rle_trans; [|apply (sum_member _ f); auto using sum_nonneg, weight_nonneg].
  assert (Axes : basis (both (seen_from g f))).
  { specialize (F f I). unfold seen_from, both at 1. cbn [fst snd]. rewrite !real_place. revert F. unfold both at 1.
    generalize (both g) G (real (fst f)) (real (snd f)). clear. intros h H u v E. unfold basis. cbn [fst snd].
    replace (cross _ _) with (cross u v * / cross (fst h) (snd h)) by (clear E; coordinates).
    auto using Rmult_integral_contrapositive_currified, Rinv_neq_0_compat. }
  unfold mass, gauge_of, rectangle. cbn [bar_family bar_line bar_start bar_stop].
  destruct seen_from as [[u u'] [v v']]. unfold basis, cross, both, real in Axes. cbn [fst snd] in *. test; [|simpl; lra].
  assert (val u <> 0 /\ val v' <> 0) as [U V] by (reals; split; intros E; apply Axes; rewrite E, H; ring).
  clear Axes H. set (patch := Patch _ _ _). rewrite sum_cons. change (sum _ []) with 0.
  pose proof (weight_nonneg f y start stop patch O) as Pos.
  set (inside := under_mark (val high, negb strict) (y * v') - under_mark (val low, strict) (y * v')).
  assert (inside = 0 \/ inside = 1 /\ in_range (lines (shape patch)) y) as [Out|[In Range]].
  { unfold inside, in_range, past, under_mark. cbn. reals. assert (val low = low / v' * v' /\ val high = high / v' * v') as [El Eh] by (split; now field).
    revert El Eh M. generalize (low / v') (high / v'). intros l h -> ->. clear - V. unfold marks_rise.
    destruct strict; cbn; intros M; assert (l * v' <= h * v') by lra; real_cases; try (left; lra);
      try (exfalso; destruct M as [|[? [|]]]; easy || lra); right; (split; [lra|]); destruct (Rlt_dec 0 v'); split; nra. }
  all: match goal with |- _ * (_ * ?q - _ * ?p - _) <= _ => apply Rle_trans with (density * (inside * (q - p))); [right; unfold inside; ring|] end.
  { rewrite Out. lra. }
  rewrite In. unfold weight, patch. rewrite rate_own by exact Range. unfold at_real. cbn [shape from upto fst snd]. reals. clear - U AB D O.
  replace ((a - y * v) / u) with (- v / u * y + a / u) by now field. replace ((b - y * v) / u) with (- v / u * y + b / u) by now field.
  assert (Overlap : forall l r, l <= r -> ramp l r stop - ramp l r start = ramp start stop r - ramp start stop l)
    by (intros; unfold ramp; real_cases; lra).
  rewrite Overlap by (real_cases; lra). rewrite (Rmax_right 0) by (real_cases; nra).
  destruct (Rlt_dec 0 u) as [P|P].
  - assert (a / u <= b / u) by (apply Rinv_0_lt_compat in P; unfold Rdiv; nra).
    rewrite (Rmax_left u), Rmax_right, Rmin_left by lra. lra.
  - assert (b / u <= a / u) by (assert (/ u < 0) by (apply Rinv_lt_0_compat; lra); unfold Rdiv; nra).
    rewrite (Rmax_right u), Rmax_left, Rmin_right by lra. lra.
Qed.
End Masses.
