(** Points and frames in exact numbers; the tests of the ball, of legality and of length. *)
Require Export Frames Numbers.

Definition swap {A} (p : A * A) := (snd p, fst p).

Section Ball.
Context {d : Root}.

Definition pt : Type := num * num.
Definition real (p : pt) : point := (val (fst p), val (snd p)).
(** A frame or a segment. *)
Definition both (f : pt * pt) : point * point := (real (fst f), real (snd f)).

Definition det (u v : pt) := (fst u * snd v - snd u * fst v)%num.
Definition dot (u v : pt) := (fst u * fst v + snd u * snd v)%num.
Definition neg (v : pt) : pt := (- fst v, - snd v)%num.
Definition difference (p q : pt) : pt := (fst q - fst p, snd q - snd p)%num.
Definition same (p q : pt) := (fst p =? fst q)%num && (snd p =? snd q)%num.
Definition under (p q : pt) := (fst p <=? fst q)%num && (snd p <=? snd q)%num.

(** [place (inverse f) z] gives z the coordinates of the frame f. *)
Definition inverse (f : pt * pt) : pt * pt :=
  let (u, v) := f in let c := (one / det u v)%num in
  ((reduce (snd v * c), reduce (- fst v * c)), (reduce (- snd u * c), reduce (fst u * c)))%num.
Definition place (rows : pt * pt) z : pt := (dot (fst rows) z, dot (snd rows) z).
Definition height rows z := let (x, y) := place rows z in (x + y)%num.

Lemma val_det u v : val (det u v) = cross (real u) (real v).
Proof. unfold det. now reals. Qed.
Lemma real_neg v : real (neg v) = negative (real v).
Proof. unfold real, neg. cbn [fst snd]. now reals. Qed.
Lemma real_difference p q : real (difference p q) = vector (real p) (real q).
Proof. unfold real, difference. cbn [fst snd]. now reals. Qed.
Lemma real_place f z : real (place (inverse f) z) = into (both f) (real z).
Proof.
  destruct f. unfold real, place, inverse, dot, det, into, cross. cbn. reals. unfold Rdiv. f_equal; ring.
Qed.
Lemma val_height f z : val (height (inverse f) z) = level (into (both f) (real z)).
Proof. rewrite <- real_place. unfold height. destruct place. now reals. Qed.
Lemma same_spec p q : BoolSpec (real p = real q) (real p <> real q) (same p q).
Proof. unfold same, real. do 2 test; constructor; congruence. Qed.
Lemma same_true p q : same p q = true -> real p = real q.
Proof. now destruct (same_spec p q). Qed.
Lemma under_true p q : under p q = true -> below (real p) (real q).
Proof. unfold under. intros. now reals. Qed.

(** * The ball *)

Definition frame_of (ball : list pt) f :=
  let rows := inverse f in
  negb (det (fst f) (snd f) =? zero)%num && existsb (same (fst f)) ball && existsb (same (snd f)) ball &&
  forallb (fun b => (height rows b <? one)%num || same b (fst f) || same b (snd f)) ball.

Lemma frame_of_true ball f : frame_of ball f = true -> is_frame (map real ball) (both f).
Proof.
  unfold frame_of. rewrite !andb_true_iff, !existsb_exists, forallb_forall.
  intros [[[D (u & U & E%same_true)] (v & V & G%same_true)] F]. repeat split; cbn [both fst snd].
  - revert D. test; try easy. rewrite val_det in *. now reals.
  - rewrite E. now apply in_map.
  - rewrite G. now apply in_map.
  - intros _ (b & <- & I%F)%in_map_iff. rewrite !orb_true_iff in I.
    destruct I as [[|]|]; auto using same_true. reals. rewrite val_height in *. auto.
Qed.

Fixpoint neighbours (u : pt) l := match l with [] => [] | v :: l => (u, v) :: neighbours v l end.
Definition turn (f : pt * pt) := (neg (fst f), neg (snd f)).

Definition families_of (ball : list pt) :=
  match ball with
  | [] => []
  | u :: l => neighbours u (firstn (Nat.div2 (length ball) - 1) l ++ [neg u])
  end.
Definition frames_of ball := families_of ball ++ map turn (families_of ball).

Definition is_ball ball :=
  let frames := frames_of ball in
  match ball with [] => false | _ => true end && forallb (frame_of ball) frames &&
  forallb (fun b => existsb (fun f => same b (fst f)) frames) ball.

Lemma both_turn f : both (turn f) = turned (both f).
Proof. unfold both, turn. cbn [fst snd]. now rewrite !real_neg. Qed.

Lemma sign_change z last l : forall u, cross (real u) z * cross (real last) z <= 0 ->
  exists f, In f (neighbours u (l ++ [last])) /\ cross (real (fst f)) z * cross (real (snd f)) z <= 0.
Proof.
  induction l as [|v l IH]; intros u C; [exists (u, last); simpl; auto|].
  destruct (Rle_dec (cross (real u) z * cross (real v) z) 0); [exists (u, v); simpl; auto|].
  destruct (IH v) as (f & I & F); [|exists f; simpl; auto].
  set (a := cross (real u) z) in *. set (b := cross (real v) z) in *. set (c := cross (real last) z) in *.
  destruct (Rtotal_order a 0) as [|[|]];
    [assert (b < 0 /\ 0 <= c) by (split; nra)| |assert (0 < b /\ c <= 0) by (split; nra)]; nra.
Qed.

Lemma is_ball_frames ball f :
  is_ball ball = true -> In f (frames_of ball) -> is_frame (map real ball) (both f).
Proof. unfold is_ball. rewrite !andb_true_iff, forallb_forall. intros. apply frame_of_true. now apply H. Qed.

Theorem is_ball_true ball : is_ball ball = true -> is_fan (map real ball) (map both (families_of ball)).
Proof.
  intros B. pose proof (fun f => is_ball_frames ball f B) as F. unfold is_ball, frames_of in *.
  apply andb_true_iff in B as [[N _]%andb_true_iff V]. rewrite forallb_forall in V. split.
  - intros _ (f & <- & I)%in_map_iff. rewrite <- both_turn. auto 6 using in_or_app, in_map.
  - intros _ (b & <- & (g & I & ->%same_true)%V%existsb_exists)%in_map_iff.
    apply in_app_or in I as [I|(f & <- & I)%in_map_iff]; eexists; (split; [apply in_map, I|]); auto.
    right. apply real_neg.
  - intros z. assert (exists f, In f (families_of ball) /\
      cross (real (fst f)) z * cross (real (snd f)) z <= 0) as (f & I & C).
    { destruct ball as [|u l]; try easy. apply sign_change. rewrite real_neg.
      replace (cross (negative _) z) with (- cross (real u) z) by (generalize (real u); clear; intros; coordinates). nra. }
    exists (both f). split; [now apply in_map|]. unfold below, into. cbn [both fst snd].
    replace (cross z _) with (- cross (real (snd f)) z) by (unfold cross; ring). unfold Rdiv.
    set (k := / _). set (a := cross _ z) in C |- *. set (b := cross (real (snd f)) z) in *.
    assert (0 <= (- b * k) * (a * k)) by (assert (0 <= k * k) by nra; nra).
    destruct (Rtotal_order (- b * k) 0) as [|[|]]; [right|lra|left]; nra.
Qed.

(** * Segments *)

Definition is_legal (ball : list pt) (s : pt * pt) :=
  let v := difference (fst s) (snd s) in
  existsb (fun b => (det b v =? zero)%num && negb (dot b b =? zero)%num) ball.

Lemma is_legal_true ball s : is_legal ball s = true -> legal (map real ball) (both s).
Proof.
  intros (b & I & [P N]%andb_true_iff)%existsb_exists. revert N. test; try easy. intros _.
  destruct s as [[x y] [x' y']], b as [u v]. unfold det, dot in *. cbn in *. reals.
  exists (((x' - x) * u + (y' - y) * v) / (u * u + v * v)), (real (u, v)). split; [now apply in_map|].
  unfold move, both, real. cbn. f_equal; apply Rmult_eq_reg_r with (u * u + v * v); auto; field_simplify; auto.
  - apply (f_equal (Rmult v)) in P. lra.
  - apply (f_equal (Rmult u)) in P. lra.
Qed.

Definition length_of ball (segments : list (pt * pt)) :=
  let all := map inverse (frames_of ball) in
  total (fun s => let v := difference (fst s) (snd s) in
                  fold_right (fun rows rest => max (height rows v) rest) zero all) segments.

Definition norm_of ball := greatest_level (map both (frames_of ball)).

Lemma is_ball_space ball :
  is_ball ball = true -> space (map real ball) (map both (families_of ball)) (norm_of ball).
Proof.
  intros F%is_ball_true. split; auto. unfold norm_of, frames_of.
  rewrite map_app, map_map, (map_ext _ _ both_turn), <- (map_map both). now apply fan_norm.
Qed.

Lemma val_length_of ball segments :
  val (length_of ball segments) = network_length (norm_of ball) (map both segments).
Proof.
  unfold length_of. rewrite val_total. symmetry. etransitivity; [apply sum_map|]. apply sum_ext. intros s.
  unfold norm_of. induction (frames_of ball); cbn [map fold_right greatest_level]; reals; auto.
  rewrite val_height, real_difference. now f_equal.
Qed.
End Ball.
