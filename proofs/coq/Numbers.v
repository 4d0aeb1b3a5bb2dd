(** Arithmetic and comparison of the numbers (a + b sqrt d) / c, on integers alone. *)
Require Export Statement Lists.
Require Import ZArith.

(** The d of all numbers at hand. It may be a square. *)
Class Root := root : positive.
(** With d in its type, a number can stand for the real that it means. *)
Definition num {d : Root} := number.
Definition val {d : Root} (n : num) : R := value d n.
Coercion val : num >-> R.

Section Operations.
Context {d : Root}.
Open Scope Z_scope.

Definition integer a : num := Number a 0 1.
Definition zero := integer 0.
Definition one := integer 1.
Definition opp (x : num) : num := let (a, b, c) := x in Number (- a) (- b) c.

Definition add (x y : num) : num :=
  let (a, b, c) := x in let (e, f, g) := y in
  if Zpos c =? Zpos g then Number (a + e) (b + f) c
  else if (a =? 0) && (b =? 0) then y else if (e =? 0) && (f =? 0) then x
  else Number (a * Zpos g + e * Zpos c) (b * Zpos g + f * Zpos c) (c * g).

Definition sub x y := add x (opp y).

Definition mul (x y : num) : num :=
  let (a, b, c) := x in let (e, f, g) := y in
  if b =? 0 then if a =? 0 then zero else Number (a * e) (a * f) (c * g)
  else if f =? 0 then if e =? 0 then zero else Number (a * e) (b * e) (c * g)
  else Number (a * e + b * f * Zpos d) (a * f + b * e) (c * g).

(** No other operation cancels, so long sums and quotients call this one. *)
Definition reduce (x : num) : num :=
  let (a, b, c) := x in
  let g := if Zpos c =? 1 then 1 else Z.gcd (Z.gcd (Zpos c) a) b in
  if g =? 1 then x else Number (a / g) (b / g) (Z.to_pos (Zpos c / g)).

Definition fraction a b c : num :=
  match c with Z0 => zero | Zpos c => Number a b c | Zneg c => Number (- a) (- b) c end.

(** If the conjugate is 0 and x is not, then d is a square and x is 2a / c. *)
Definition inv (x : num) : num :=
  let (a, b, c) := x in
  let n := a * a - b * b * Zpos d in
  if n =? 0 then (if 0 <? a * b then fraction (Zpos c) 0 (2 * a) else zero)
  else fraction (a * Zpos c) (- b * Zpos c) n.

Definition div x y := reduce (mul x (inv y)).

(** The sign of a + b sqrt d. *)
Definition sign a b : comparison :=
  match a ?= 0, b ?= 0 with
  | s, Eq | Eq, s => s
  | Gt, Gt => Gt
  | Lt, Lt => Lt
  | Gt, Lt => a * a ?= b * b * Zpos d
  | Lt, Gt => b * b * Zpos d ?= a * a
  end.

Definition cmp (x y : num) : comparison :=
  let (a, b, c) := x in let (e, f, g) := y in
  if Zpos c =? Zpos g then sign (a - e) (b - f)
  else if Zpos g =? 1 then sign (a - e * Zpos c) (b - f * Zpos c)
  else if Zpos c =? 1 then sign (a * Zpos g - e) (b * Zpos g - f)
  else sign (a * Zpos g - e * Zpos c) (b * Zpos g - f * Zpos c).

Definition leb x y := match cmp x y with Gt => false | _ => true end.
Definition ltb x y := match cmp x y with Lt => true | _ => false end.
Definition eqb x y := match cmp x y with Eq => true | _ => false end.
Definition max x y := if leb x y then y else x.
Definition min x y := if leb x y then x else y.
Definition total {A} (f : A -> num) l := fold_left (fun t a => reduce (add t (f a))) l zero.
End Operations.

Declare Scope num_scope.
Delimit Scope num_scope with num.
Bind Scope num_scope with num.
Infix "+" := add : num_scope.
Infix "-" := sub : num_scope.
Infix "*" := mul : num_scope.
Infix "/" := div : num_scope.
Notation "- x" := (opp x) : num_scope.
Infix "<=?" := leb : num_scope.
Infix "<?" := ltb : num_scope.
Infix "=?" := eqb : num_scope.

Section Meaning.
Context {d : Root}.
Open Scope R_scope.
Let r := sqrt (IZR (Zpos d)).

Lemma positive_real c : 0 < IZR (Zpos c).
Proof. now apply IZR_lt. Qed.
Lemma nonzero_real c : IZR (Zpos c) <> 0.
Proof. apply Rgt_not_eq, positive_real. Qed.
Hint Resolve nonzero_real : core.

Lemma root_square : IZR (Zpos d) = r * r.
Proof. symmetry. apply sqrt_sqrt, Rlt_le, positive_real. Qed.
Lemma root_positive : 0 < r.
Proof. apply sqrt_lt_R0, positive_real. Qed.

Lemma val_number a b c : val (Number a b c) = (IZR a + IZR b * r) / IZR (Zpos c).
Proof. reflexivity. Qed.

Ltac to_reals :=
  rewrite ?val_number, ?Pos2Z.inj_mul;
  repeat (rewrite plus_IZR || rewrite minus_IZR || rewrite mult_IZR || rewrite opp_IZR);
  rewrite ?root_square.

Lemma val_integer a : val (integer a) = IZR a.
Proof. unfold integer. to_reals. field. Qed.
Lemma val_zero : val zero = 0.
Proof. apply val_integer. Qed.
Lemma val_one : val one = 1.
Proof. apply val_integer. Qed.

Lemma val_opp x : val (opp x) = - val x.
Proof. destruct x; cbn [opp]. to_reals. field; auto. Qed.

Lemma val_add x y : val (add x y) = val x + val y.
Proof.
  destruct x as [a b c], y as [e f g]; cbn [add].
  destruct (Z.eqb_spec (Zpos c) (Zpos g)) as [[= ->]|]; [to_reals; field; auto|].
  repeat match goal with |- context [(?n =? 0)%Z] => destruct (Z.eqb_spec n 0) as [->|] end;
    cbn [andb]; to_reals; field; auto.
Qed.

Lemma val_sub x y : val (sub x y) = val x - val y.
Proof. unfold sub. now rewrite val_add, val_opp. Qed.

Lemma val_mul x y : val (mul x y) = val x * val y.
Proof.
  destruct x as [a b c], y as [e f g]; cbn [mul].
  repeat match goal with |- context [(?n =? 0)%Z] => destruct (Z.eqb_spec n 0) as [->|] end;
    rewrite ?val_zero; to_reals; field; auto.
Qed.

Lemma val_reduce x : val (reduce x) = val x.
Proof.
  destruct x as [a b c]; cbn [reduce]. destruct (Zpos c =? 1)%Z; auto. set (g := Z.gcd _ b). destruct (g =? 1)%Z; auto.
  assert ((g | Zpos c) /\ (g | a) /\ (g | b))%Z as ([c' C] & [a' A] & [b' B]).
  { unfold g. eauto 7 using Z.divide_trans, Z.gcd_divide_l, Z.gcd_divide_r. }
  assert (0 <= g)%Z by apply Z.gcd_nonneg. clearbody g.
  assert (0 < c' /\ 0 < g)%Z as [] by (destruct (proj1 (Z.lt_0_mul c' g)); lia).
  rewrite !val_number, A, B, C, !Z.div_mul, Z2Pos.id by lia. to_reals.
  field. split; apply not_0_IZR; lia.
Qed.

Lemma val_fraction a b c : c <> 0%Z -> val (fraction a b c) = (IZR a + IZR b * r) / IZR c.
Proof.
  destruct c as [|c|c]; try easy. intros _. cbn [fraction].
  change (Zneg c) with (- Zpos c)%Z. to_reals. field; auto.
Qed.

Lemma val_inv x : val (inv x) = / val x.
Proof.
  destruct x as [a b c]; cbn [inv]. rewrite val_number. pose proof root_positive.
  assert (E : IZR (a * a - b * b * Zpos d) = (IZR a + IZR b * r) * (IZR a - IZR b * r))
    by (to_reals; ring).
  destruct (Z.eqb_spec (a * a - b * b * Zpos d) 0) as [N|N].
  - rewrite N in E. symmetry in E. apply Rmult_integral in E.
    destruct (Z.ltb_spec 0 (a * b)) as [P|P].
    + rewrite val_fraction by nia. apply IZR_lt in P. rewrite mult_IZR in *.
      replace (IZR b * r) with (IZR a) by (destruct E; nra). field. split; auto. nra.
    + apply IZR_le in P. rewrite mult_IZR in P.
      replace (IZR a + IZR b * r) with 0; [unfold Rdiv; now rewrite val_zero, Rmult_0_l, Rinv_0|].
      destruct E as [|E]; auto. assert (IZR a * (IZR b * r) <= 0) by nra.
      replace (IZR b * r) with (IZR a) in * by lra. nra.
  - rewrite val_fraction by auto. apply not_0_IZR in N. rewrite E in *. to_reals.
    apply Rmult_neq_0_reg in N. field. split_all; auto.
Qed.

Lemma val_div x y : val (div x y) = val x / val y.
Proof. unfold div. now rewrite val_reduce, val_mul, val_inv. Qed.

Definition ordered (x y : R) := CompareSpec (x = y) (x < y) (y < x).

Lemma integers_ordered a b : ordered (IZR a) (IZR b) (a ?= b)%Z.
Proof. destruct (Z.compare_spec a b); constructor; subst; auto using IZR_lt. Qed.

Lemma sign_spec a b : ordered (IZR a + IZR b * r) 0 (sign a b).
Proof.
  unfold sign. pose proof root_positive.
  generalize (integers_ordered (a * a) (b * b * Zpos d)) (integers_ordered (b * b * Zpos d) (a * a)).
  to_reals. replace (IZR b * IZR b * (r * r)) with ((IZR b * r) * (IZR b * r)) by ring. intros U V.
  destruct (integers_ordered a 0), (integers_ordered b 0); try (constructor; nra).
  - assert (0 < IZR b * r) by nra. destruct V; constructor; nra.
  - assert (IZR b * r < 0) by nra. destruct U; constructor; nra.
Qed.

Lemma cmp_spec (x y : num) : ordered x y (cmp x y).
Proof.
  assert (S : forall a b k, 0 < k -> IZR a + IZR b * r = (x - y) * k -> ordered x y (sign a b)).
  { intros a b k K E. destruct (sign_spec a b); constructor; nra. }
  destruct x as [a b c], y as [e f g]; cbn [cmp].
  destruct (Z.eqb_spec (Zpos c) (Zpos g)) as [[= ->]|]; [apply (S _ _ _ (positive_real g)); to_reals; field; auto|].
  destruct (Z.eqb_spec (Zpos g) 1) as [[= ->]|]; [apply (S _ _ _ (positive_real c)); to_reals; field; auto|].
  destruct (Z.eqb_spec (Zpos c) 1) as [[= ->]|]; [apply (S _ _ _ (positive_real g))|apply (S _ _ _ (positive_real (c * g)))];
    to_reals; field; auto.
Qed.

Lemma le_spec (x y : num) : BoolSpec (x <= y) (y < x) (leb x y).
Proof. unfold leb. destruct (cmp_spec x y); constructor; lra. Qed.
Lemma lt_spec (x y : num) : BoolSpec (x < y) (y <= x) (ltb x y).
Proof. unfold ltb. destruct (cmp_spec x y); constructor; lra. Qed.
Lemma eq_spec (x y : num) : BoolSpec (val x = y) (val x <> y) (eqb x y).
Proof. unfold eqb. destruct (cmp_spec x y); constructor; lra. Qed.

Lemma le_true (x y : num) : leb x y = true -> x <= y.
Proof. now destruct (le_spec x y). Qed.
Lemma lt_true (x y : num) : ltb x y = true -> x < y.
Proof. now destruct (lt_spec x y). Qed.
Lemma eq_true (x y : num) : eqb x y = true -> val x = y.
Proof. now destruct (eq_spec x y). Qed.

Lemma val_max x y : val (max x y) = Rmax x y.
Proof. unfold max. destruct (le_spec x y); real_cases; lra. Qed.
Lemma val_min x y : val (min x y) = Rmin x y.
Proof. unfold min. destruct (le_spec x y); real_cases; lra. Qed.

Lemma val_total {A} (f : A -> num) l : val (total f l) = sum (fun a => f a) l.
Proof.
  unfold total. rewrite <- (Rplus_0_l (sum _ _)), <- val_zero. generalize zero.
  induction l; intros; cbn [fold_left]; [simpl; lra|].
  rewrite IHl, val_reduce, val_add, sum_cons. lra.
Qed.
End Meaning.

#[global] Hint Rewrite @val_zero @val_one @val_opp @val_add @val_sub @val_mul @val_div @val_reduce
  @val_max @val_min : val.
#[global] Opaque zero one opp add sub mul div reduce cmp leb ltb eqb max min val total.

(** Turn the tests that succeeded into facts about reals, and operations into those on reals. *)
Ltac reals :=
  split_all;
  repeat match goal with
  | H : leb _ _ = true |- _ => apply le_true in H
  | H : ltb _ _ = true |- _ => apply lt_true in H
  | H : eqb _ _ = true |- _ => apply eq_true in H
  end;
  autorewrite with val in *.

(** Go through the outcomes of one test in the goal. *)
Ltac test :=
  match goal with
  | |- context [leb ?x ?y] => destruct (le_spec x y)
  | |- context [ltb ?x ?y] => destruct (lt_spec x y)
  | |- context [eqb ?x ?y] => destruct (eq_spec x y)
  | |- context [cmp ?x ?y] => destruct (cmp_spec x y)
  end.
