(** A potential is a continuous, piecewise affine function on the rectangle of a route. The route's
    path pays its rise from end to end, under the load of its positive slopes. *)
Require Export Capacity.

Section Potentials.
Context {d : Root}.

(** A gradient and a constant, in the coordinates of the route's frame. *)
Definition affine : Type := pt * num.
Definition apply (h : affine) (z : point) := fst (fst h) * fst z + snd (fst h) * snd z + snd h.
Definition evaluate (h : affine) z := (dot (fst h) z + snd h)%num.
Definition minus (h : affine) : affine := (neg (fst h), (- snd h)%num).

(** [Cut h above rest] is [above] where h > 0. *)
Inductive potential := Flat (f : affine) | Cut (h : affine) (above rest : potential).

Fixpoint phi t z :=
  match t with Flat f => apply f z | Cut h a b => if Rlt_dec 0 (apply h z) then phi a z else phi b z end.
Fixpoint phi_num t z :=
  match t with
  | Flat f => evaluate f z
  | Cut h a b => if (zero <? evaluate h z)%num then phi_num a z else phi_num b z
  end.

Ltac linear := unfold evaluate, minus, apply, at_real, dot, neg, move, out_of, both, real in *;
  cbn [fst snd] in *; reals.

Lemma val_evaluate h z : val (evaluate h z) = apply h (real z).
Proof. now linear. Qed.
Lemma apply_minus h z : apply (minus h) z = - apply h z.
Proof. linear. ring. Qed.
Lemma val_phi t z : val (phi_num t z) = phi t (real z).
Proof.
  induction t; cbn [phi phi_num]; [apply val_evaluate|].
  test; reals; rewrite val_evaluate in *; real_cases; lra.
Qed.

(** * Continuity: along each cut, the two sides agree *)

Fixpoint seamless_at t z :=
  match t with
  | Flat _ => True
  | Cut h a b => (0 <= apply h z -> seamless_at a z) /\ (apply h z <= 0 -> seamless_at b z) /\
                 (apply h z = 0 -> phi a z = phi b z)
  end.

(** h on the line through o along e. *)
Definition along o e (h : affine) : pt := (dot (fst h) e, evaluate h o).
Lemma at_along o e h x : at_real (along o e h) x = apply h (move (real o) x (real e)).
Proof. unfold along. linear. ring. Qed.

Fixpoint each_piece o e (test : pt -> range -> bool) t r :=
  match t with
  | Flat f => test (along o e f) r
  | Cut h a b =>
      let g := along o e h in
      forallb (each_piece o e test a) (restrict g true r) &&
      forallb (each_piece o e test b) (restrict (neg g) false r)
  end.

Lemma each_piece_true o e test x t : forall r, each_piece o e test t r = true -> in_range r x ->
  exists g r, test g r = true /\ in_range r x /\ phi t (move (real o) x (real e)) = at_real g x.
Proof.
  induction t as [f|h a IHa b IHb]; cbn [each_piece phi]; intros r T I; [eauto 6 using at_along, eq_sym|].
  rewrite andb_true_iff, !forallb_forall in T. destruct T. rewrite <- at_along. real_cases;
    [destruct (restrict_spec (along o e h) true r x) as (s & S & J)
    |destruct (restrict_spec (neg (along o e h)) false r x) as (s & S & J)]; eauto.
  rewrite at_neg. unfold above_zero. lra.
Qed.

Definition closed (a b : num) : range := ((a, false), (b, true)).

(** The line h = 0, with a range that holds its part between p and q. *)
Definition line_of (p q : pt) (h : affine) : option (pt * pt * range) :=
  let '((a, b), c) := h in
  if negb (a =? zero)%num then Some ((- c / a, zero), (- b / a, one), closed (snd p) (snd q))%num
  else if negb (b =? zero)%num then Some ((zero, - c / b), (one, zero), closed (fst p) (fst q))%num
  else None.

Lemma line_of_spec p q h o e r z : line_of p q h = Some (o, e, r) ->
  below (real p) z -> below z (real q) -> apply h z = 0 ->
  exists x, in_range r x /\ z = move (real o) x (real e).
Proof.
  destruct h as [[a b] c], z as [x y]. unfold line_of, below, in_range, past.
  do 2 test; intros [= <- <- <-] P Q Z; [exists x|exists y..]; (split; [cbn in *; lra|]);
    linear; f_equal; try lra; field_simplify_eq; auto; nra.
Qed.

(** [walls] are not negative on the part of the plane at hand. *)
Fixpoint seamless p q (walls : list affine) t :=
  match t with
  | Flat _ => true
  | Cut h a b =>
      match line_of p q h with
      | Some (o, e, r) =>
          forallb (each_piece o e (fun f => each_piece o e (fun g r => throughout r f g && throughout r g f) b) a)
            (fold_right (fun w => flat_map (restrict (along o e w) false)) [r] walls)
      | None => false
      end && seamless p q (h :: walls) a && seamless p q (minus h :: walls) b
  end.

Definition box p q : list affine :=
  [((one, zero), - fst p); ((zero, one), - snd p); ((- one, zero), fst q); ((zero, - one), snd q)]%num.

Lemma box_spec p q z : below (real p) z -> below z (real q) -> Forall (fun w => 0 <= apply w z) (box p q).
Proof. unfold below. intros. repeat apply Forall_cons; auto; linear; lra. Qed.

Lemma seamless_true p q z t : below (real p) z -> below z (real q) ->
  forall walls, seamless p q walls t = true -> Forall (fun w => 0 <= apply w z) walls -> seamless_at t z.
Proof.
  intros P Q. induction t as [|h a IHa b IHb]; cbn [seamless seamless_at]; auto.
  intros walls [[L A]%andb_true_iff B]%andb_true_iff W. repeat split; intros Z; eauto.
  { apply (IHb _ B). constructor; auto. rewrite apply_minus. lra. }
  destruct line_of as [[[o e] r]|] eqn:E; [|easy]. destruct (line_of_spec _ _ _ _ _ _ _ E P Q Z) as (x & I & ->).
  rewrite forallb_forall in L. set (parts := fold_right _ _ _) in L.
  assert (in_ranges parts x) as (s & S%L & J).
  { subst parts. clear - W I. induction W as [|w walls W _ (s & S & J)]; [eexists; eauto using in_eq|].
    destruct (restrict_spec (along o e w) false s x) as (u & U & K); auto; [now rewrite at_along|].
    exists u. split; auto. apply in_flat_map. eauto. }
  destruct (each_piece_true _ _ _ _ _ _ S J) as (f & u & U & K & ->).
  destruct (each_piece_true _ _ _ _ _ _ U K) as (g & v & []%andb_true_iff & M & ->).
  eauto using Rle_antisym, throughout_true.
Qed.

(** * Cases: a path keeps out of the upper left quadrant of a point, or out of the lower right one *)

(** A fence lets a point pass unless both of its functions are negative there. *)
Definition fence : Type := affine * affine.
Definition passes z (c : fence) := 0 <= apply (fst c) z \/ 0 <= apply (snd c) z.

Definition fence_of (a : pt * bool) : fence :=
  let '((x, y), yes) := a in
  if yes then (((one, zero), - x), ((zero, - one), y))%num else (((- one, zero), x), ((zero, one), - y))%num.

Definition fences p q known := map (fun w => (w, w)) (box p q) ++ map fence_of known.

(** * The load on one family. [axes] are the axes of the family, in the route's frame. *)

Section Family.
Variables (f axes : pt * pt).

Definition side_of (h : affine) strict :=
  let a := dot (fst h) (fst axes) in let b := dot (fst h) (snd axes) in
  match cmp a zero with
  | Eq => Lines (b, snd h) strict
  | Gt => From (- b / a, - snd h / a)%num
  | Lt => Upto (- b / a, - snd h / a)%num
  end.

Definition fence_in (c : fence) cells :=
  let g := side_of (fst c) false in clip g cells ++ clip (side_of (snd c) false) (clip (opposite g) cells).

(** Whether a rising path runs along the lines forward or backward. *)
Definition sense := if (zero <? fst (fst axes) + snd (fst axes))%num then one else (- one)%num.

Fixpoint patches t cells :=
  match cells, t with
  | [], _ => []
  | _, Flat g =>
      let slope := (sense * dot (fst g) (fst axes))%num in
      if (zero <? slope)%num then map (fun cell => Patch f cell (zero, slope)) cells else []
  | _, Cut h a b =>
      let h := side_of h true in patches a (clip h cells) ++ patches b (clip (opposite h) cells)
  end.

(** A quick test that there is no load. *)
Definition is_idle t := match t with Flat g => negb (zero <? sense * dot (fst g) (fst axes))%num | _ => false end.

Lemma idle_patches t cells : (if is_idle t then [] else patches t cells) = patches t cells.
Proof. destruct t; auto. cbn [is_idle patches]. now destruct ltb, cells. Qed.

Variable y : R.
Definition spot s := out_of (both axes) (s, y).

Definition just_after s (P : R -> Prop) := exists b, s < b /\ forall x, s < x < b -> P x.

Lemma just_after_meet s b P Q : s < b -> just_after s P -> just_after s Q -> exists x, s < x < b /\ P x /\ Q x.
Proof.
  intros B (u & U & Hp) (v & V & Hq). exists ((s + Rmin b (Rmin u v)) / 2).
  repeat split; [| |apply Hp|apply Hq]; real_cases; lra.
Qed.

Lemma apply_spot h s :
  apply h (spot s) = dot (fst h) (fst axes) * s + dot (fst h) (snd axes) * y + snd h.
Proof. unfold spot. linear. ring. Qed.

Lemma side_of_spec h strict s :
  on_side (side_of h strict) s y /\ just_after s (fun x => above_zero strict (apply h (spot x))) \/
  on_side (opposite (side_of h strict)) s y /\ just_after s (fun x => ~ above_zero strict (apply h (spot x))).
Proof.
  destruct (either_side (side_of h strict) s y) as [S|S]; [left|right]; split; auto; revert S;
    unfold just_after, side_of; setoid_rewrite apply_spot;
    generalize (dot (fst h) (fst axes)) (dot (fst h) (snd axes)) (snd h); intros a b c;
    test; cbn [on_side opposite]; rewrite ?at_neg; unfold at_real; cbn [fst snd]; reals.
  1,4: intros; exists (s + 1); split; [lra|]; intros; destruct strict; simpl in *; nra.
  all: set (root := _ * y + _); assert (a * root = - b * y - c) by (unfold root; field; lra); clearbody root;
    intros S; (exists root; split; [exact S|]) || (exists (s + 1); split; [lra|]);
    intros; destruct strict; simpl; nra.
Qed.

Lemma fence_in_spec c cells s b : s < b -> (forall x, s < x < b -> passes (spot x) c) ->
  covers cells s y -> covers (fence_in c cells) s y.
Proof.
  intros B P C. apply covers_app.
  destruct (side_of_spec (fst c) false s) as [[]|[? G]]; auto using clip_spec.
  destruct (side_of_spec (snd c) false s) as [[]|[? H']]; auto using clip_spec.
  destruct (just_after_meet _ _ _ _ B G H') as (x & []%P & ? & ?); contradiction.
Qed.

Lemma weight_split a m b l :
  sum (weight f y a b) l = sum (weight f y a m) l + sum (weight f y m b) l.
Proof. rewrite <- sum_plus. apply sum_ext. intros. unfold weight. ring. Qed.

Lemma patches_pay t : forall cells a b, a <= b ->
  (forall s, a <= s <= b -> seamless_at t (spot s)) -> (forall s, a < s < b -> covers cells s y) ->
  sense * (phi t (spot b) - phi t (spot a)) <= sum (weight f y a b) (patches t cells).
Proof.
  assert (Pos : forall a b l, a <= b -> 0 <= sum (weight f y a b) l) by auto using sum_nonneg, weight_nonneg.
  induction t as [g|h t IHt u IHu]; intros cells a b L S C;
    (destruct (Req_dec a b) as [<-|N]; [eapply Rle_trans; [|auto]; lra|]);
    (destruct cells as [|cell more]; [destruct (C ((a + b) / 2)) as (_ & [] & _); lra|]);
    cbn [patches]; revert C; generalize (cell :: more); clear cell more; intros cells C.
  - cbn [phi]. rewrite !apply_spot. set (slope := (sense * _)%num).
    replace (sense * _) with (slope * (b - a)) by (unfold slope; reals; ring). clearbody slope.
    test; reals; [|simpl; nra].
    apply (integral_at_least (density_at f y)); auto using density_step. intros s (t & T & I & J)%C.
    rewrite sum_map. eapply Rle_trans; [|apply (sum_member _ t); auto using density_nonneg].
    unfold density_at. rewrite rate_own by auto. cbn [shape]. unfold at_real in *. cbn [fst snd]. reals.
    real_cases; lra.
  - set (all := _ ++ _). set (v s := apply h (spot s)).
    assert (OneSide : forall a' b', a <= a' -> a' <= b' -> b' <= b -> 0 <= v a' * v b' ->
      sense * (phi (Cut h t u) (spot b') - phi (Cut h t u) (spot a')) <= sum (weight f y a' b') all).
    { intros a' b' A M B V. unfold all. rewrite sum_app.
      assert (Mix : forall s, a' <= s <= b' -> exists k, 0 <= k <= 1 /\ s = a' + k * (b' - a') /\ v s = (1 - k) * v a' + k * v b').
      { intros s (k & K & ->)%fraction_of. exists k. unfold v. rewrite !apply_spot. repeat split; lra. }
      assert (forall s, a' <= s <= b' -> (0 <= v s -> phi (Cut h t u) (spot s) = phi t (spot s)) /\
        (v s <= 0 -> phi (Cut h t u) (spot s) = phi u (spot s))) as Value.
      { intros s I. destruct (S s) as (_ & _ & E); [lra|]. unfold v. cbn [phi]. real_cases; lra. }
      assert (v a' <= 0 /\ v b' <= 0 \/ 0 <= v a' /\ 0 <= v b' /\ 0 < v a' + v b') as [Sign|Sign].
      { destruct (Rtotal_order (v a') 0) as [|[|]], (Rtotal_order (v b') 0) as [|[|]]; try lra; exfalso; nra. }
      - assert (Low : forall s, a' <= s <= b' -> v s <= 0) by (intros s (k & K & _ & ->)%Mix; nra).
        rewrite !(fun s I => proj2 (Value s I)) by lra.
        eapply Rle_trans; [apply (IHu (clip (opposite (side_of h true)) cells))|generalize (Pos a' b' (patches t (clip (side_of h true) cells))); lra]; auto.
        + intros s I. apply S; [lra|now apply Low].
        + intros s I. destruct (side_of_spec h true s) as [[_ G]|[]]; [|apply clip_spec; auto; apply C; lra].
          destruct (just_after_meet s b' _ _ (proj2 I) G G) as (x & X & P & _). generalize (Low x). unfold v. simpl in P. lra.
      - assert (High : forall s, a' < s < b' -> 0 < v s).
        { intros s I. destruct (Mix s) as (k & K & E & ->); [lra|]. assert (0 < k < 1) by (split; nra).
          destruct (Rle_dec (v a') (v b')); nra. }
        rewrite !(fun s I => proj1 (Value s I)) by lra.
        eapply Rle_trans; [apply (IHt (clip (side_of h true) cells))|generalize (Pos a' b' (patches u (clip (opposite (side_of h true)) cells))); lra]; auto.
        + intros s I. apply S; [lra|]. fold (v s). destruct (Mix s I) as (k & K & _ & ->). nra.
        + intros s I. destruct (side_of_spec h true s) as [[]|[_ G]]; [apply clip_spec; auto; apply C; lra|].
          destruct (just_after_meet s b' _ _ (proj2 I) G G) as (x & X & P & _). generalize (High x). unfold v. simpl in P. lra. }
    destruct (Rle_dec 0 (v a * v b)); [apply OneSide; lra|].
    assert (exists m, a <= m <= b /\ v m = 0) as (m & M & Z).
    { assert (exists k, 0 <= k <= 1 /\ 0 = v a + k * (v b - v a)) as (k & K & E).
      { destruct (Rle_dec (v a) 0); [apply fraction_of; split; nra|].
        destruct (fraction_of (v b) 0 (v a)) as (k & K & E); [split; nra|]. exists (1 - k). lra. }
      exists (a + k * (b - a)). split; [nra|]. revert E. unfold v. rewrite !apply_spot. lra. }
    rewrite (weight_split a m b). generalize (OneSide a m) (OneSide m b). rewrite Z. lra.
Qed.
End Family.

(** A rectangle in the coordinates of a family around the one from p to q of the route's frame. *)
Definition around (back : pt * pt) (p q : pt) :=
  let extreme pick (c : pt -> num) :=
    (pick (fst p * c (fst back)) (fst q * c (fst back)) + pick (snd p * c (snd back)) (snd q * c (snd back)))%num in
  Trapezoid (closed (extreme min snd) (extreme max snd)) (zero, extreme min fst) (zero, extreme max fst + one)%num.

Lemma around_spec back p q z : below (real p) z -> below z (real q) ->
  let w := out_of (both back) z in inside (around back p q) (fst w) (snd w).
Proof.
  assert (M : forall a x b k, a <= x <= b -> Rmin (a * k) (b * k) <= x * k <= Rmax (a * k) (b * k)).
  { intros. destruct (Rle_dec 0 k); real_cases; nra. }
  intros [A B] [C D]. destruct back as [[a b] [c e]].
  generalize (M _ _ _ a (conj A C)) (M _ _ _ b (conj A C)) (M _ _ _ c (conj B D)) (M _ _ _ e (conj B D)). clear.
  unfold inside, in_range, past, at_real. cbn. reals. lra.
Qed.

Definition seen_from (g f : pt * pt) := let rows := inverse g in (place rows (fst f), place rows (snd f)).

Lemma seen_from_spec g f z : basis (both g) ->
  out_of (both (seen_from g f)) z = into (both g) (out_of (both f) z).
Proof.
  unfold seen_from, both at 2. cbn [fst snd]. rewrite !real_place. unfold both at 5. generalize (both g) (real (fst f)) (real (snd f)).
  clear. intros. coordinates.
Qed.

Definition route_patches g p q known t f :=
  let axes := seen_from g f in
  if (fst (fst axes) * snd (fst axes) =? zero)%num
  then if is_idle axes t then []
       else patches f axes t (fold_right (fence_in axes) [around (seen_from f g) p q] (rev (fences p q known)))
  else [].

Definition pay_potential families (route : option (pt * pt * (pt * pt))) known t :=
  match route with
  | Some (g, (p, q)) =>
      if seamless p q (box p q) t
      then Some ((phi_num t q - phi_num t p)%num, together Atom (flat_map (route_patches g p q known t) families))
      else None
  | None => None
  end.

(** * What the path pays *)

Section Network.
Variables (network : list segment) (g : pt * pt) (p q : pt).

(** The points of a rising path. Whatever no step within them increases is not greater at q than at p. *)
Record course (on : point -> Prop) (a b : point) := {
  course_between z : on z -> below a z /\ below z b;
  course_chain z w : on z -> on w -> below z w \/ below w z;
  course_falls (F : point -> R) :
    (forall z w, step network (both g) z w -> (forall m, below z m -> below m w -> on m) -> F w <= F z) -> F b <= F a
}.

Definition has_course known :=
  exists on, course on (real p) (real q) /\ forall z a, on z -> In a known -> passes z (fence_of a).

Lemma first_course : rises network (both g) (real p) (real q) -> has_course [].
Proof.
  intros R. enough (exists on, course on (real p) (real q)) as [on] by now exists on.
  induction R as [a|a m b S R (on & [B C F])]; [exists (fun _ => False); split; easy || (intros; lra)|].
  pose proof (rises_below _ _ _ _ R) as L. pose proof (proj1 S) as U. unfold upright in U.
  exists (fun z => below a z /\ below z m \/ on z). split.
  - intros z [|?%B]; unfold below in *; lra.
  - intros z w [|Z] [|W]; auto; try apply B in Z; try apply B in W; unfold below in *; lra.
  - intros G H. apply Rle_trans with (G m); auto 7.
Qed.

Lemma course_cases known c : has_course known -> has_course ((c, true) :: known) \/ has_course ((c, false) :: known).
Proof.
  intros (on & C & K). destruct c as [x y].
  assert (D : forall z c, passes z c \/ ~ passes z c) by (unfold passes; intros; lra).
  destruct (ClassicalDedekindReals.sig_not_dec (exists z, on z /\ ~ passes z (fence_of (x, y, true)))) as [N|N];
    [right|left]; exists on; split; auto; intros z a Z [<-|]; auto;
    match goal with |- ?P => assert (P \/ ~ P) as [|No] by apply D; auto end; exfalso; apply N; eauto.
  intros (w & W & Nw). generalize (course_chain _ _ _ C z w Z W). revert No Nw.
  unfold below, passes, apply. cbn. reals. lra.
Qed.

Variables (known : list (pt * bool)) (t : potential) (on : point -> Prop).
Hypotheses (G : basis (both g)) (T : seamless p q (box p q) t = true).
Hypotheses (C : course on (real p) (real q)) (K : forall z a, on z -> In a known -> passes z (fence_of a)).

(** Along a line of a family, the load pays for the rise. *)
Lemma line_pays f y a b : let axes := seen_from g f in
  basis (both f) -> fst (fst axes) * snd (fst axes) = 0 -> a <= b ->
  (forall s, a <= s <= b -> on (spot axes y s)) ->
  sense axes * (phi t (spot axes y b) - phi t (spot axes y a)) <= sum (weight f y a b) (route_patches g p q known t f).
Proof.
  intros axes F E L On. unfold route_patches. fold axes. test; [|now reals]. rewrite idle_patches. apply patches_pay; auto.
  - intros s []%On%(course_between _ _ _ C). eapply seamless_true; eauto using box_spec.
  - intros s I. assert (P : forall x, s < x < b -> Forall (passes (spot axes y x)) (rev (fences p q known))).
    { intros x X. assert (O : on (spot axes y x)) by (apply On; lra). destruct (course_between _ _ _ C _ O).
      apply Forall_rev, Forall_app. rewrite !Forall_map. split; [|apply Forall_forall; auto].
      eapply Forall_impl; [|now apply box_spec; eauto]. now left. }
    induction (rev _) as [|c cs IH]; cbn [fold_right].
    + eexists. split; [now left|]. destruct (course_between _ _ _ C (spot axes y s)) as [A B]; [apply On; lra|].
      generalize (around_spec (seen_from f g) _ _ _ A B). unfold spot, axes.
      now rewrite !seen_from_spec, out_of_into, into_out_of.
    + apply (fence_in_spec _ _ _ _ _ b); [lra| |apply IH]; intros x X%P; now inversion X.
Qed.

(** What a path has paid on some bars when it reaches a point: a function of the point's level. *)
Record meter bars total (paid : point -> R) := {
  meter_rises z w : level z <= level w -> paid z <= paid w;
  meter_total z w : paid w - paid z <= total;
  meter_pays b z w : In b bars -> upright z w -> (forall m, below z m -> below m w -> on m) ->
    on_bar (out_of (both g) z) b -> on_bar (out_of (both g) w) b -> phi t w - phi t z <= paid w - paid z
}.

Lemma bar_meter b : basis (both (bar_family b)) -> bar_start b <= bar_stop b ->
  exists paid, meter [b] (sum (bar_weight b) (route_patches g p q known t (bar_family b))) paid.
Proof.
  destruct b as [f y start stop]. unfold bar_weight. cbn [bar_family bar_line bar_start bar_stop]. intros F L.
  pose proof (line_pays f y) as Pays. cbv zeta in Pays. set (l := route_patches _ _ _ _ _ _) in *.
  assert (Spot : forall z, on_bar (out_of (both g) z) (Bar f y start stop) ->
    exists s, start <= s <= stop /\ z = spot (seen_from g f) y s).
  { intros z [Y S]. cbn [bar_family bar_line bar_start bar_stop] in *. eexists. split; [exact S|].
    unfold spot. now rewrite <- Y, <- surjective_pairing, seen_from_spec, out_of_into, into_out_of. }
  clearbody l. revert Pays Spot. generalize (seen_from g f). intros axes Pays Spot.
  set (speed := fst (fst axes) + snd (fst axes)). set (position z := (level z - level (spot axes y 0)) * / speed).
  set (W s := sum (weight f y start (ramp start stop s)) l).
  assert (Up : forall a b, a <= b -> W a <= W b).
  { intros a b H%(ramp_monotone start stop). unfold W. rewrite (weight_split f y start (ramp start stop a) (ramp start stop b)).
    generalize (sum_nonneg _ l (fun x => weight_nonneg f y _ _ x H)). lra. }
  assert (Range : forall a, 0 <= W a <= sum (weight f y start stop) l).
  { intros a. unfold W. rewrite (weight_split f y start (ramp start stop a) stop).
    assert (start <= ramp start stop a <= stop) as [A B] by (unfold ramp; real_cases; lra).
    generalize (sum_nonneg _ l (fun x => weight_nonneg f y _ _ x A)) (sum_nonneg _ l (fun x => weight_nonneg f y _ _ x B)). lra. }
  assert (Gain : forall a b, start <= a <= stop -> start <= b <= stop -> sum (weight f y a b) l = W b - W a).
  { intros a b A B. unfold W. replace (ramp _ _ a) with a by (unfold ramp; real_cases; lra).
    replace (ramp _ _ b) with b by (unfold ramp; real_cases; lra). rewrite (weight_split f y start a b). lra. }
  assert (Sense : 0 < speed /\ val (sense axes) = 1 \/ speed <= 0 /\ val (sense axes) = -1) by (unfold sense, speed; test; reals; lra).
  clearbody W. exists (fun z => sense axes * W (position z)). split.
  - intros z w Z. unfold position. destruct Sense as [[S ->]|[S ->]].
    + apply Rmult_le_compat_l, Up; [lra|]. apply Rinv_0_lt_compat in S. nra.
    + apply Rmult_le_compat_neg_l, Up; [lra|]. destruct S as [S%Rinv_lt_0_compat| ->]; rewrite ?Rinv_0; nra.
  - intros z w. generalize (Range (position z)) (Range (position w)). destruct Sense as [[_ ->]|[_ ->]]; lra.
  - intros _ z w [<-|[]] U On (a & A & ->)%Spot (b & B & ->)%Spot.
    set (u := val (fst (fst axes))) in *. set (v := val (snd (fst axes))) in *.
    assert (Shift : forall s, spot axes y s = move (spot axes y 0) s (u, v)) by (intros; unfold spot, u, v; linear; f_equal; ring).
    assert (0 <= (b - a) * u /\ 0 <= (b - a) * v /\ ((b - a) * u = 0 \/ (b - a) * v = 0)) as (X & Y & Z).
    { revert U. rewrite (Shift a), (Shift b). generalize (spot axes y 0). unfold upright, below. cbn. intros. lra. }
    destruct (Req_dec ((b - a) * speed) 0) as [N|N]; unfold speed in N.
    { replace (spot axes y b) with (spot axes y a); [lra|]. rewrite (Shift a), (Shift b). unfold move. cbn [fst snd]. f_equal; lra. }
    assert (At : forall s, position (spot axes y s) = s).
    { intros s. unfold position, speed. rewrite (Shift s). generalize (spot axes y 0). intros. unfold level. cbn. field. nra. }
    assert (E : u * v = 0) by (destruct Z as [[|]%Rmult_integral|[|]%Rmult_integral]; nra).
    assert (Within : forall s, a <= s <= b \/ b <= s <= a -> on (spot axes y s)).
    { intros s S. assert (exists k, 0 <= k <= 1 /\ s = a + k * (b - a)) as (k & I & ->).
      { destruct S as [S|(k & I & E')%fraction_of]; [now apply fraction_of|exists (1 - k); lra]. }
      apply On; rewrite (Shift (a + _)), ?(Shift a), ?(Shift b); generalize (spot axes y 0); intros o;
        unfold below; cbn; clear - X Y I; split; nra. }
    rewrite !At. unfold speed in Sense. destruct Sense as [[S R]|[S R]];
      [assert (O : a <= b) by (clear - X Y S; nra); generalize (Pays a b F E O)
      |assert (O : b <= a) by (clear - X Y S N; nra); generalize (Pays b a F E O)];
      rewrite R, Gain by auto; intros H; (lapply H; [lra|auto]).
Qed.

Theorem potential_paid families norm bars :
  (forall f, In f families -> basis (both f)) -> laid_out families norm network bars ->
  phi t (real q) - phi t (real p) <= sum (cost bars) (flat_map (route_patches g p q known t) families).
Proof.
  intros F [Proper _ Hold]. unfold cost. rewrite sum_swap.
  match goal with |- _ <= ?total => assert (exists paid, meter bars total paid) as (paid & [_ Total Pays]) end.
  { clear Hold. induction bars as [|b bars IH]; [exists (fun _ => 0); split; easy || (simpl; intros; lra)|].
    destruct IH as (u & [U1 U2 U3]); auto using in_cons. destruct (Proper b) as [I L]; [now left|].
    destruct (bar_meter b) as (v & [V1 V2 V3]); auto. exists (fun z => u z + v z). split.
    - auto using Rplus_le_compat.
    - intros z w. rewrite sum_cons, sum_flat_map. generalize (U2 z w) (V2 z w).
      match goal with |- _ -> _ <= ?own -> _ <= ?all + _ => enough (own <= all) by lra end.
      apply (sum_member (fun f => sum (bar_weight b) (route_patches g p q known t f))); auto.
      intros. apply sum_nonneg. intros. now apply weight_nonneg.
    - intros c z w J Z On A B. assert (level z <= level w) by (destruct Z as [[] _]; unfold level; lra).
      generalize (U1 z w) (V1 z w). destruct J as [<-|J];
        [generalize (V3 b z w (in_eq _ _) Z On A B)|generalize (U3 c z w J Z On A B)]; lra. }
  generalize (Total (real p) (real q)).
  enough (phi t (real q) - paid (real q) <= phi t (real p) - paid (real p)) by lra.
  apply (course_falls _ _ _ C (fun z => phi t z - paid z)). intros z w (U & s & (b & I & B)%Hold & Z & W) On.
  generalize (Pays b z w I U On (B _ Z) (B _ W)). lra.
Qed.
End Network.
End Potentials.
