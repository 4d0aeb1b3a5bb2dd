(** Trapezoids with two sides along a family of lines. A point is (s, y): it lies at s on the line y.
    Every operation is only proved to lose no point, which is all that a bound needs. *)
Require Export Ball.

Section Trapezoids.
Context {d : Root}.

(** * Ranges of lines *)

(** (v, false) is just below v, and (v, true) just above it. *)
Definition mark : Type := num * bool.
Definition past (m : mark) y := if snd m then fst m < y else fst m <= y.
Definition sooner (a b : mark) :=
  match cmp (fst a) (fst b) with Lt => true | Eq => implb (snd a) (snd b) | Gt => false end.

Definition range : Type := mark * mark.
Definition in_range (r : range) y := past (fst r) y /\ ~ past (snd r) y.

Lemma range_ends r y : in_range r y -> fst (fst r) <= y <= fst (snd r).
Proof. destruct r as [[a []] [b []]]; unfold in_range, past; simpl; lra. Qed.

Lemma in_range_dec r y : {in_range r y} + {~ in_range r y}.
Proof.
  assert (D : forall m, {past m y} + {~ past m y}) by (intros [v []]; [apply Rlt_dec|apply Rle_dec]).
  unfold in_range. destruct (D (fst r)), (D (snd r)); tauto.
Qed.

(** A set that may be empty is a list of its parts. *)
Definition meet (r t : range) : list range :=
  let low := if sooner (fst r) (fst t) then fst t else fst r in
  let high := if sooner (snd r) (snd t) then snd r else snd t in
  if sooner high low then [] else [(low, high)].

Definition in_ranges l y := exists r, In r l /\ in_range r y.

Lemma meet_spec r t y : in_range r y -> in_range t y -> in_ranges (meet r t) y.
Proof.
  intros [] []. unfold meet. set (low := if sooner (fst r) _ then _ else _).
  set (high := if sooner (snd r) _ then _ else _).
  assert (I : in_range (low, high) y) by (subst low high; do 2 destruct sooner; now split).
  clearbody low high. destruct (sooner high low) eqn:E; [exfalso|eexists; eauto using in_eq].
  revert I E. destruct low as [a []], high as [b []]; unfold in_range, past, sooner; cbn; test; easy || lra.
Qed.

(** * Affine functions of y, as (slope, value at 0) *)

Definition at_real (g : pt) (y : R) := fst g * y + snd g.
Definition at_num (g : pt) y := (fst g * y + snd g)%num.

Lemma val_at g y : val (at_num g y) = at_real g y.
Proof. unfold at_num. now reals. Qed.
Lemma at_difference g h y : at_real (difference g h) y = at_real h y - at_real g y.
Proof. unfold at_real, difference. cbn [fst snd]. reals. ring. Qed.
Lemma at_neg g y : at_real (neg g) y = - at_real g y.
Proof. unfold at_real, neg. cbn [fst snd]. reals. ring. Qed.

Lemma at_between r y : in_range r y -> exists t, 0 <= t <= 1 /\
  forall g, at_real g y = (1 - t) * at_real g (fst (fst r)) + t * at_real g (fst (snd r)).
Proof.
  intros (t & T & ->)%range_ends%fraction_of. exists t. split; auto. intros. unfold at_real. ring.
Qed.

Definition throughout (r : range) g h :=
  (at_num g (fst (fst r)) <=? at_num h (fst (fst r)))%num &&
  (at_num g (fst (snd r)) <=? at_num h (fst (snd r)))%num.

Lemma throughout_true r g h y : throughout r g h = true -> in_range r y -> at_real g y <= at_real h y.
Proof.
  unfold throughout. intros T (t & I & E)%at_between. reals. rewrite !val_at, (E g), (E h) in *. nra.
Qed.

Definition above_zero (strict : bool) x := if strict then 0 < x else 0 <= x.

(** Where in r the function g is positive, or not negative. *)
Definition restrict (g : pt) (strict : bool) (r : range) : list range :=
  let holds y := if strict then (zero <? at_num g y)%num else (zero <=? at_num g y)%num in
  match holds (fst (fst r)), holds (fst (snd r)) with
  | true, true => [r]
  | false, false => []
  | _, _ =>
      let root := (- snd g / fst g)%num in
      match cmp (fst g) zero with
      | Gt => meet r ((root, strict), snd r)
      | Lt => meet r (fst r, (root, negb strict))
      | Eq => [r]
      end
  end.

Lemma restrict_spec g strict r y :
  in_range r y -> above_zero strict (at_real g y) -> in_ranges (restrict g strict r) y.
Proof.
  intros I P. assert (All : in_ranges [r] y) by (eexists; eauto using in_eq).
  unfold restrict. set (cut := match cmp _ _ with Eq => _ | Lt => _ | Gt => _ end).
  assert (in_ranges cut y).
  { subst cut. test; auto; apply meet_spec; auto; split; try apply I; reals;
      assert (- snd g / fst g * fst g = - snd g) by (field; lra);
      destruct strict; unfold past, at_real in *; cbn in *; reals; nra. }
  destruct (at_between r y I) as (t & T & E). rewrite E in P.
  destruct strict; do 2 test; auto; exfalso; cbn in P; reals; rewrite !val_at in *; nra.
Qed.

(** The range in parts, each marked true if g <= h there, and false if h <= g. *)
Definition compare_on r g h : list (bool * range) :=
  if throughout r g h then [(true, r)] else if throughout r h g then [(false, r)]
  else map (pair true) (restrict (difference g h) false r) ++
       map (pair false) (restrict (difference h g) true r).

Lemma compare_on_spec r g h y : in_range r y -> exists b t, In (b, t) (compare_on r g h) /\ in_range t y.
Proof.
  intros I. unfold compare_on. do 2 (destruct throughout; [eauto using in_eq|]).
  destruct (Rle_dec (at_real g y) (at_real h y));
    [destruct (restrict_spec (difference g h) false r y) as (t & T & J)
    |destruct (restrict_spec (difference h g) true r y) as (t & T & J)];
    rewrite ?at_difference; simpl; try lra; eauto 7 using in_or_app, in_map.
Qed.

(** * Trapezoids. The left side belongs to one, and the right side does not. *)

Record trapezoid := Trapezoid { lines : range; from : pt; upto : pt }.
Definition inside t s y := in_range (lines t) y /\ at_real (from t) y <= s < at_real (upto t) y.
Definition covers l s y := exists t, In t l /\ inside t s y.

Inductive side := Lines (g : pt) (strict : bool) | From (g : pt) | Upto (g : pt).

Definition on_side h s y :=
  match h with
  | Lines g strict => above_zero strict (at_real g y)
  | From g => at_real g y <= s
  | Upto g => s < at_real g y
  end.

Definition opposite h :=
  match h with Lines g strict => Lines (neg g) (negb strict) | From g => Upto g | Upto g => From g end.

Lemma either_side h s y : on_side h s y \/ on_side (opposite h) s y.
Proof. destruct h as [g []| |]; cbn [on_side opposite]; rewrite ?at_neg; simpl; lra. Qed.

Definition between l u r := map (fun r => Trapezoid r l u) (restrict (difference l u) true r).

Definition clip_one h (t : trapezoid) :=
  let (r, l, u) := t in
  match h with
  | Lines g strict => map (fun r => Trapezoid r l u) (restrict g strict r)
  | From g => flat_map (fun '(keep, r) => if keep : bool then [Trapezoid r l u] else between g u r) (compare_on r g l)
  | Upto g => flat_map (fun '(keep, r) => if keep : bool then [Trapezoid r l u] else between l g r) (compare_on r u g)
  end.

Definition clip h := flat_map (clip_one h).

Lemma between_spec l u r s y : inside (Trapezoid r l u) s y -> covers (between l u r) s y.
Proof.
  intros [I B]. cbn in *. destruct (restrict_spec (difference l u) true r y) as (t & T & J); auto.
  - rewrite at_difference. simpl. lra.
  - exists (Trapezoid t l u). split; [apply in_map_iff; eauto|now split].
Qed.

Lemma covers_flat_map {A} (f : A -> _) a l s y : In a l -> covers (f a) s y -> covers (flat_map f l) s y.
Proof. intros I (t & T & J). exists t. split; auto. apply in_flat_map. eauto. Qed.

Lemma covers_app l m s y : covers l s y \/ covers m s y -> covers (l ++ m) s y.
Proof. intros [(t & T & J)|(t & T & J)]; exists t; auto using in_or_app. Qed.

Theorem clip_spec h l s y : covers l s y -> on_side h s y -> covers (clip h l) s y.
Proof.
  intros ([r a b] & T & I & B) S. apply (covers_flat_map _ _ _ _ _ T). cbn [lines from upto] in *.
  destruct h as [g strict|g|g]; cbn [clip_one on_side] in *;
    [|destruct (compare_on_spec r g a y I) as (keep & t & K & J)
     |destruct (compare_on_spec r b g y I) as (keep & t & K & J)].
  1: { destruct (restrict_spec g strict r y) as (t & K & J); auto.
       exists (Trapezoid t a b). split; [apply in_map_iff; eauto|now split]. }
  all: apply (covers_flat_map _ _ _ _ _ K); destruct keep;
    [eexists; split; [now left|now split]|apply between_spec; split; auto; simpl; lra].
Qed.

Definition overlap a b :=
  existsb (fun r => negb (throughout r (upto a) (from b) || throughout r (upto b) (from a)))
    (meet (lines a) (lines b)).

Lemma overlap_spec a b s y : inside a s y -> inside b s y -> overlap a b = true.
Proof.
  intros [A S] [B T]. destruct (meet_spec _ _ _ A B) as (r & I & J). apply existsb_exists. exists r.
  split; auto. apply negb_true_iff, orb_false_iff.
  split; apply not_true_is_false; intros E; apply (throughout_true _ _ _ y) in E; auto; lra.
Qed.
End Trapezoids.
