(** A segment is horizontal or vertical in the frames of two directions at most
    (proofs/frames.md, Theorem 2.2). *)
Require Export Grid.

Definition apart (f g : frame) := cross (fst f) (fst g) <> 0 /\ cross (snd f) (snd g) <> 0.

Definition parallel (v b : point) : R := if Req_EM_T (cross v b) 0 then 1 else 0.

Lemma parallel_once {A} (axis : A -> point) v l : v <> (0, 0) ->
  ForallOrdPairs (fun a b => cross (axis a) (axis b) <> 0) l -> sum (fun a => parallel v (axis a)) l <= 1.
Proof.
  intros V. induction 1 as [|a l F _ IH]; [simpl; lra|]. rewrite sum_cons. unfold parallel at 1.
  destruct Req_EM_T as [E|]; [|lra]. enough (sum (fun a => parallel v (axis a)) l <= sum (fun _ => 0) l) by (rewrite sum_zero in *; lra).
  apply sum_le. intros b I. rewrite Forall_forall in F. specialize (F b I). unfold parallel. destruct Req_EM_T as [E'|]; [|lra].
  elim V. apply point_eq; apply (Rmult_eq_reg_r (cross (axis a) (axis b))); auto; cbn [fst snd].
  - transitivity (cross v (axis b) * fst (axis a) - cross v (axis a) * fst (axis b)); [unfold cross|rewrite E, E']; ring.
  - transitivity (cross v (axis b) * snd (axis a) - cross v (axis a) * snd (axis b)); [unfold cross|rewrite E, E']; ring.
Qed.

Lemma pairs_weaken {A} (P Q : A -> A -> Prop) l : (forall a b, P a b -> Q a b) -> ForallOrdPairs P l -> ForallOrdPairs Q l.
Proof. intros H. induction 1; constructor; auto. eapply Forall_impl; [apply H|auto]. Qed.

Section Shares.
Context {ball families norm} (S : space ball families norm).

Lemma norm_nonneg v : 0 <= norm v.
Proof. destruct (space_norm _ _ _ S v) as [W _]. induction W; lra. Qed.

Lemma norm_on_axis p t b : In b ball -> norm (vector p (move p t b)) = Rmax t (- t).
Proof.
  intros I. real_cases; [|apply (norm_along S); auto; lra].
  replace (move p t b) with (move p (- t) (negative b)) by (clear; coordinates).
  apply (norm_along S); [now apply (vertex_frame S)|lra].
Qed.

Lemma flat_span f s : is_frame ball f -> let v := vector (fst s) (snd s) in
  span (flat f s) = 0 \/ span (flat f s) = norm v /\ (cross v (fst f) = 0 \/ cross v (snd f) = 0).
Proof.
  intros (B & U & V & _). destruct s as [p q]. unfold flat, span. cbn [fst snd].
  destruct Req_EM_T as [E%Rmult_integral|]; [right|left; linear].
  set (x := fst (into f q) - fst (into f p)) in *. set (y := snd (into f q) - snd (into f p)) in *.
  assert (Q : q = move (move p x (fst f)) y (snd f)) by (unfold x, y; clear - B; coordinates).
  destruct E as [E|E].
  - assert (Q' : q = move p y (snd f)) by (rewrite Q, E; generalize y; clear; intros; coordinates).
    split; [|right; rewrite Q'; generalize y; clear; intros; coordinates].
    replace (norm _) with (Rmax y (- y)) by (now rewrite Q', norm_on_axis). unfold x, y in E |- *. plain. real_cases; lra.
  - assert (Q' : q = move p x (fst f)) by (rewrite Q, E; generalize x; clear; intros; coordinates).
    split; [|left; rewrite Q'; generalize x; clear; intros; coordinates].
    replace (norm _) with (Rmax x (- x)) by (now rewrite Q', norm_on_axis). unfold x, y in E |- *. plain. real_cases; lra.
Qed.

Theorem one_share f network : is_frame ball f -> flat_length f network <= network_length norm network.
Proof. intros F. apply sum_le. intros s _. destruct (flat_span f s F) as [->|[-> _]]; [apply norm_nonneg|lra]. Qed.

Theorem two_shares frames network : (forall f, In f frames -> is_frame ball f) -> ForallOrdPairs apart frames ->
  sum (fun f => flat_length f network) frames <= 2 * network_length norm network.
Proof.
  intros F A. unfold flat_length. rewrite sum_swap.
  change (network_length norm network) with (sum (fun s : segment => norm (vector (fst s) (snd s))) network).
  rewrite <- sum_scale. apply sum_le. intros s _. set (v := vector (fst s) (snd s)). pose proof (norm_nonneg v).
  apply Rle_trans with (norm v * sum (fun f : frame => parallel v (fst f) + parallel v (snd f)) frames).
  - rewrite <- sum_scale. apply sum_le. intros f I%F. unfold parallel.
    destruct (flat_span f s I) as [->|[-> ?]]; fold v in H0 |- * || idtac; do 2 destruct Req_EM_T; lra.
  - destruct (point_dec v (0, 0)) as [E|N].
    + assert (norm v <= 0) by (rewrite E; apply S; constructor). replace (norm v) with 0; lra.
    + rewrite sum_plus. apply Rle_trans with (norm v * (1 + 1)); [|lra].
      apply Rmult_le_compat_l, Rplus_le_compat; auto; apply parallel_once; auto; revert A; apply pairs_weaken; now intros f g [].
Qed.
End Shares.
