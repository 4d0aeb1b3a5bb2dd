(** All the integration that is needed: a sum of step functions that is at least c on an interval
    has an integral of at least c times its length. *)
Require Export Lists.

(** An antiderivative of the function that is 1 from l to r, and 0 elsewhere. *)
Definition ramp (l r s : R) := Rmax l (Rmin s r).

Lemma ramp_monotone l r a b : a <= b -> ramp l r a <= ramp l r b.
Proof. unfold ramp. real_cases; lra. Qed.

(** What f does at l and at r does not matter. *)
Definition is_step (f : R -> R) w l r :=
  forall s, (l < s < r -> f s = w) /\ (s < l \/ r < s -> f s = 0).

Lemma integral_at_least {A} (f : A -> R -> R) w l r steps :
  (forall x, In x steps -> is_step (f x) (w x) (l x) (r x)) ->
  forall c a b, a <= b -> (forall s, a < s < b -> c <= sum (fun x => f x s) steps) ->
  c * (b - a) <= sum (fun x => w x * (ramp (l x) (r x) b - ramp (l x) (r x) a)) steps.
Proof.
  induction steps as [|x steps IH]; intros S c a b L P.
  - simpl in *. destruct L; [specialize (P ((a + b) / 2))|]; nra.
  - specialize (IH (fun x I => S x (in_cons _ _ _ I))). specialize (S x (in_eq _ _)).
    set (u := ramp a b (l x)). set (v := ramp a b (Rmax (l x) (r x))).
    assert (a <= u /\ u <= v /\ v <= b /\ ramp (l x) (r x) b - ramp (l x) (r x) a = v - u /\
      (a < u -> u <= l x) /\ (u < v -> l x <= u /\ v <= r x) /\ (v < b -> r x <= v))
      as (U & V & B & E & Before & Inside & After)
      by (clear - L; unfold u, v, ramp; clear u v; repeat apply conj; real_cases; lra).
    clearbody u v. rewrite sum_cons, E.
    set (part a b := sum (fun x => w x * (ramp (l x) (r x) b - ramp (l x) (r x) a)) steps).
    assert (part a b = part a u + part u v + part v b)
      by (unfold part; rewrite <- !sum_plus; apply sum_ext; intros; ring).
    assert (c * (u - a) <= part a u /\ (c - w x) * (v - u) <= part u v /\ c * (b - v) <= part v b).
    { repeat split; apply IH; auto; intros s I; generalize (P s) (S s); rewrite sum_cons; lra. }
    fold (part a b). lra.
Qed.

Lemma integral_at_most {A} (f : A -> R -> R) w l r steps c a b :
  (forall x, is_step (f x) (w x) (l x) (r x)) -> a <= b -> (forall s, sum (fun x => f x s) steps <= c) ->
  sum (fun x => w x * (ramp (l x) (r x) b - ramp (l x) (r x) a)) steps <= c * (b - a).
Proof.
  intros S L P.
  enough (- c * (b - a) <= -1 * sum (fun x => w x * (ramp (l x) (r x) b - ramp (l x) (r x) a)) steps) by lra.
  rewrite <- sum_scale. erewrite sum_ext; [|intros; symmetry; apply Rmult_assoc].
  apply (integral_at_least (fun x s => -1 * f x s)); auto.
  - intros x _ s. generalize (S x s). lra.
  - intros s _. rewrite sum_scale. specialize (P s). lra.
Qed.
