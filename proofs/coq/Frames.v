(** Two neighbouring vertices of the ball are a frame. Between two points that rise in a frame, a
    path is shortest exactly if it goes only right and up there (proofs/frames.md, Lemma 1). *)
Require Export Statement Lists.

Definition frame : Type := point * point.

Definition cross (u v : point) := fst u * snd v - snd u * fst v.
Definition negative (v : point) : point := (- fst v, - snd v).
Definition turned (f : frame) : frame := (negative (fst f), negative (snd f)).
Definition into (f : frame) z : point :=
  (cross z (snd f) / cross (fst f) (snd f), cross (fst f) z / cross (fst f) (snd f)).
Definition out_of (f : frame) (z : point) : point :=
  (fst z * fst (fst f) + snd z * fst (snd f), fst z * snd (fst f) + snd z * snd (snd f)).
Definition level (z : point) := fst z + snd z.
Definition below (p q : point) := fst p <= fst q /\ snd p <= snd q.
Definition basis (f : frame) := cross (fst f) (snd f) <> 0.

(** Prove an identity between points, or between their coordinates. *)
Ltac coordinates :=
  unfold basis, level, into, out_of, turned, negative, move, vector, cross, frame, segment, point in *;
  repeat match goal with p : _ * _ |- _ => destruct p end; cbn [fst snd] in *;
  try match goal with |- (_, _) = _ => f_equal end; field; try lra.

Lemma out_of_into f z : basis f -> out_of f (into f z) = z.
Proof. intros. coordinates. Qed.
Lemma into_out_of f z : basis f -> into f (out_of f z) = z.
Proof. intros. coordinates. Qed.
Lemma into_move f p t v : basis f -> into f (move p t v) = move (into f p) t (into f v).
Proof. intros. coordinates. Qed.
Lemma into_vector f p q : basis f -> into f (vector p q) = vector (into f p) (into f q).
Proof. intros. coordinates. Qed.
Lemma into_first f : basis f -> into f (fst f) = (1, 0).
Proof. intros. coordinates. Qed.
Lemma into_second f : basis f -> into f (snd f) = (0, 1).
Proof. intros. coordinates. Qed.
Lemma into_turned f z : basis f -> into (turned f) z = negative (into f z).
Proof. intros. coordinates. Qed.

Definition is_frame ball f :=
  basis f /\ In (fst f) ball /\ In (snd f) ball /\
  forall b, In b ball -> b = fst f \/ b = snd f \/ level (into f b) < 1.

(** The frames along half of the ball. The first axis of each gives a family of parallel lines. *)
Record is_fan ball (families : list frame) := {
  fan_frames f : In f families -> is_frame ball f /\ is_frame ball (turned f);
  fan_vertices b : In b ball -> exists f, In f families /\ (b = fst f \/ b = negative (fst f));
  fan_cones v : exists f, In f families /\ (below (0, 0) (into f v) \/ below (into f v) (0, 0))
}.

(** * The norm *)

Lemma within_level ball f t v : is_frame ball f -> within ball t v -> level (into f v) <= t.
Proof.
  intros (B & _ & _ & F). induction 1 as [|t v c b _ IH C I]; [right; coordinates|].
  assert (level (into f b) <= 1).
  { destruct (F b I) as [->|[->|]]; [right; coordinates..|lra]. }
  rewrite into_move by auto. revert IH H. generalize (into f v) (into f b). unfold level. simpl. intros. nra.
Qed.

Lemma within_cone ball f v :
  is_frame ball f -> below (0, 0) (into f v) -> within ball (level (into f v)) v.
Proof.
  intros (B & U & V & _) [X Y].
  generalize (further _ _ _ _ _ (further _ _ _ _ _ (origin ball) X U) Y V).
  replace (move _ _ (snd f)) with v by coordinates. now rewrite Rplus_0_l.
Qed.

Lemma fan_cone ball families v : is_fan ball families ->
  exists f, In f (families ++ map turned families) /\ is_frame ball f /\ below (0, 0) (into f v).
Proof.
  intros F. destruct (fan_cones _ _ F v) as (f & I & C). destruct (fan_frames _ _ F f I) as [A B].
  destruct C; [exists f | exists (turned f)]; split; auto using in_or_app, in_map.
  split; auto. rewrite into_turned by apply A. revert H. unfold below. simpl. lra.
Qed.

Definition greatest_level (frames : list frame) v :=
  fold_right (fun f rest => Rmax (level (into f v)) rest) 0 frames.

Lemma fan_norm ball families :
  is_fan ball families -> is_norm ball (greatest_level (families ++ map turned families)).
Proof.
  intros F v. destruct (fan_cone _ _ v F) as (f & I & G & C). set (frames := _ ++ _) in *.
  assert (A : forall f, In f frames -> is_frame ball f).
  { intros g [J|(h & <- & J)%in_map_iff]%in_app_or; apply (fan_frames _ _ F _ J). }
  clearbody frames. assert (U : forall t, within ball t v -> greatest_level frames v <= t).
  { intros t W. clear I. induction frames; simpl in *; [clear C; induction W; lra|].
    apply Rmax_lub; eauto using within_level. }
  split; auto. pose proof (within_cone _ _ _ G C) as W.
  replace (greatest_level frames v) with (level (into f v)); auto.
  apply Rle_antisym; auto. clear - I.
  induction frames; [easy|]. destruct I as [->|]; simpl; eauto using Rmax_l, Rmax_r, Rle_trans.
Qed.

(** * Paths that go right and up, in the coordinates of a frame *)

Definition upright (p q : point) := below p q /\ (fst p = fst q \/ snd p = snd q).
Definition step (network : list segment) f p q :=
  upright p q /\ exists s, In s network /\ lies_on (out_of f p) s /\ lies_on (out_of f q) s.

Inductive rises network f : point -> point -> Prop :=
| arrived p : rises network f p p
| stepped p z q : step network f p z -> rises network f z q -> rises network f p q.

Lemma rises_below network f p q : rises network f p q -> below p q.
Proof. induction 1 as [|p z q [[S _] _] _ IH]; unfold below in *; lra. Qed.

Lemma rises_trans network f p z q : rises network f p z -> rises network f z q -> rises network f p q.
Proof. induction 1; eauto using rises. Qed.

Lemma fraction_of a x b : a <= x <= b -> exists t, 0 <= t <= 1 /\ x = a + t * (b - a).
Proof.
  intros. destruct (Req_dec a b); [exists 0; lra|].
  assert (x = a + (x - a) / (b - a) * (b - a)) by (field; lra).
  exists ((x - a) / (b - a)). nra.
Qed.

Lemma step_through network f p z q :
  step network f p q -> below p z -> below z q -> step network f p z /\ step network f z q.
Proof.
  intros (U & s & I & P & Q) A B. unfold step, upright, below in *.
  assert (exists t, 0 <= t <= 1 /\ z = move p t (vector p q)) as (t & T & E).
  { destruct U as [_ [|]];
      [destruct (fraction_of (snd p) (snd z) (snd q)) as (t & T & E)
      |destruct (fraction_of (fst p) (fst z) (fst q)) as (t & T & E)]; try lra;
      exists t; (split; [lra|]); destruct z; unfold move; simpl in *; f_equal; nra. }
  assert (lies_on (out_of f z) s).
  { destruct P as (a & A' & P), Q as (b & B' & Q). exists (a + t * (b - a)). split; [nra|].
    replace (out_of f z) with (move (out_of f p) t (vector (out_of f p) (out_of f q)))
      by (rewrite E; clear; coordinates).
    rewrite P, Q. clear. coordinates. }
  split; (split; [lra | eauto]).
Qed.

Lemma in_cone f p q : basis f ->
  below (into f p) (into f q) <-> exists s t, 0 <= s /\ 0 <= t /\ q = move (move p s (fst f)) t (snd f).
Proof.
  intros B. split.
  - intros [X Y]. exists (fst (into f q) - fst (into f p)), (snd (into f q) - snd (into f p)).
    repeat split; [lra..|]. clear X Y. coordinates.
  - intros (s & t & S & T & ->). rewrite !into_move, into_first, into_second by auto.
    generalize (into f p). unfold below. simpl. intros. lra.
Qed.

Lemma legal_in slopes ball s : incl slopes ball -> legal slopes s -> legal ball s.
Proof. intros I (t & b & B & E). exists t, b. auto. Qed.

(** A ball with its norm. *)
Record space ball families norm := { space_fan : is_fan ball families; space_norm : is_norm ball norm }.

Section Space.
Context {ball families norm} (S : space ball families norm).

Lemma norm_level f v : is_frame ball f -> level (into f v) <= norm v.
Proof. intros. eapply within_level; eauto. apply S. Qed.

Lemma norm_cone f v : is_frame ball f -> below (0, 0) (into f v) -> norm v = level (into f v).
Proof. intros. apply Rle_antisym; [apply S, within_cone | apply norm_level]; auto. Qed.

Lemma vertex_frame b : In b ball -> In (negative b) ball /\ exists f, is_frame ball f /\ fst f = b.
Proof.
  intros I. destruct (fan_vertices _ _ (space_fan _ _ _ S) b I) as (f & J & E).
  destruct (fan_frames _ _ (space_fan _ _ _ S) f J) as [A B]. destruct E as [->| ->]; split; eauto.
  - apply B.
  - replace (negative _) with (fst f) by (clear; coordinates). apply A.
Qed.

Lemma norm_along p t b : In b ball -> 0 <= t -> norm (vector p (move p t b)) = t.
Proof.
  intros I T. destruct (vertex_frame b I) as (_ & f & F & <-).
  assert (E : into f (vector p (move p t (fst f))) = (t, 0)) by (destruct F as [B _]; clear - B; coordinates).
  rewrite (norm_cone f); auto; rewrite E; unfold level, below; simpl; lra.
Qed.

Lemma norm_reverse p q : norm (vector q p) = norm (vector p q).
Proof.
  assert (N : forall t v, within ball t v -> within ball t (negative v)).
  { induction 1.
    - replace (negative _) with (0, 0) by coordinates. constructor.
    - replace (negative _) with (move (negative v) c (negative b)) by (clear; coordinates).
      constructor; auto. now apply vertex_frame. }
  enough (forall p q, norm (vector q p) <= norm (vector p q)) by auto using Rle_antisym.
  clear p q. intros. apply S. replace (vector q p) with (negative (vector p q)) by (clear; coordinates).
  apply N, S.
Qed.

Lemma path_reverse network p q l : path norm network p q l -> path norm network q p l.
Proof.
  enough (A : path norm network p q l ->
    forall r m, path norm network p r m -> path norm network q r (l + m)).
  { intros P. rewrite <- (Rplus_0_r l). auto using stay. }
  induction 1; intros r m P; [now rewrite Rplus_0_l|].
  replace (_ + l + m) with (l + (norm (vector z p) + m)) by (rewrite norm_reverse; lra).
  eauto using path.
Qed.

Lemma norm_rise f p q : is_frame ball f -> below (into f p) (into f q) ->
  norm (vector p q) = level (into f q) - level (into f p).
Proof.
  intros F B.
  rewrite (norm_cone f); auto; rewrite into_vector by apply F;
    revert B; generalize (into f p) (into f q); unfold below, level; simpl; intros; lra.
Qed.

Theorem rising_is_shortest network f p q : is_frame ball f ->
  rises network f (into f p) (into f q) -> path norm network p q (norm (vector p q)).
Proof.
  intros F R. rewrite (norm_rise f) by eauto using rises_below.
  rewrite <- (out_of_into f p) at 1 by apply F. rewrite <- (out_of_into f q) at 1 by apply F.
  induction R as [z|a z b ([B _] & s & I & P & Q) _ IH].
  - rewrite Rminus_diag_eq by auto. constructor.
  - replace (level b - level a) with (norm (vector (out_of f a) (out_of f z)) + (level b - level z)).
    + econstructor; eauto.
    + rewrite (norm_rise f); rewrite ?into_out_of by apply F; auto. lra.
Qed.

Lemma legal_edge s p q : legal ball s -> lies_on p s -> lies_on q s ->
  exists t b, 0 <= t /\ In b ball /\ q = move p t b.
Proof.
  intros (t & b & I & E) (u & _ & ->) (v & _ & ->). rewrite E.
  destruct (Rle_dec 0 ((v - u) * t)); [exists ((v - u) * t), b | exists ((u - v) * t), (negative b)];
    (split; [lra|]); (split; [auto; now apply vertex_frame | clear; coordinates]).
Qed.

Theorem shortest_is_rising network f p q :
  (forall s, In s network -> legal ball s) -> path norm network p q (norm (vector p q)) ->
  is_frame ball f -> below (into f p) (into f q) -> rises network f (into f p) (into f q).
Proof.
  intros L P F B. pose proof (norm_rise f p q F B) as E.
  revert P E. generalize (norm (vector p q)). clear B. intros l P.
  enough (level (into f q) - level (into f p) <= l /\
    (l = level (into f q) - level (into f p) -> rises network f (into f p) (into f q))) by tauto.
  induction P as [|p z q s l I A Z _ [IH IR]]; [split; [lra | constructor]|].
  destruct (legal_edge s p z) as (t & b & T & Ib & E); auto.
  assert (N : norm (vector p z) = t) by (rewrite E; now apply norm_along). rewrite N.
  destruct F as (B & _ & _ & F). apply (f_equal (into f)) in E. rewrite into_move in E by auto.
  assert (level (into f z) - level (into f p) <= t /\
    (t = level (into f z) - level (into f p) -> upright (into f p) (into f z))) as [U V].
  { rewrite E. destruct (F b Ib) as [->|[->|Lt]]; rewrite ?into_first, ?into_second by auto;
      [| |revert Lt; generalize (into f b)]; generalize (into f p);
      unfold upright, below, level; simpl; intros; try lra.
    split; [nra|]. intros. replace t with 0 by nra. lra. }
  split; [lra|]. intros. apply stepped with (into f z); [|apply IR; lra].
  split; [apply V; lra|]. exists s. now rewrite !out_of_into.
Qed.
End Space.
