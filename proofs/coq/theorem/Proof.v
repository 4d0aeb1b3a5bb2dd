(** From the coordinates of a frame back to the plane, and the theorem of Claim.v. *)
Require Import Cuts Polygon Fast.

(** Unification must not look inside. *)
Local Opaque graph build.

Lemma to_plane_out_of (f : frame) p : to_plane f p = out_of f p.
Proof. destruct f. unfold to_plane. coordinates. Qed.

Lemma from_plane_into (f : frame) : from_plane f = into f.
Proof. now destruct f. Qed.

Lemma as_drawn (f : frame) bars : map (fun '(p, q) => (to_plane f p, to_plane f q)) bars = drawn f bars.
Proof. apply map_ext. intros [p q]. now rewrite !to_plane_out_of. Qed.

Lemma path_more norm network more p q l : incl network more -> path norm network p q l -> path norm more p q l.
Proof. intros I. induction 1; econstructor; eauto. Qed.

Lemma drawn_legal f bars : (forall b, In b bars -> upright (fst b) (snd b)) ->
  forall s, In s (drawn f bars) -> legal [fst f; snd f] s.
Proof.
  intros U ? ([[x y] [x' y']] & <- & [_ [E|E]]%U)%in_map_iff; cbn [fst snd] in E; subst;
    [exists (y' - y), (snd f)|exists (x' - x), (fst f)]; (split; [simpl; auto|clear; coordinates]).
Qed.

Section Plane.
Context {ball families norm} (S : space ball families norm).
Variable terminals : list point.

Lemma drawn_length f bars : is_frame ball f -> (forall b, In b bars -> upright (fst b) (snd b)) ->
  network_length norm (drawn f bars) = length_of bars.
Proof.
  intros F U. etransitivity; [apply (sum_map (fun s : segment => norm (vector (fst s) (snd s))))|]. apply sum_same.
  intros b [B _]%U. cbn [fst snd]. rewrite (norm_rise S f); rewrite ?into_out_of by apply F; auto. linear.
Qed.

Section Direction.
Variables (f : frame) (cut : list nat).
Notation points := (map (into f) terminals).
Notation network := (drawn f (build (points, cut))).
Notation optimum := (fst (graph points) + capacity (snd (graph points)) cut).
Hypothesis frame_of_ball : is_frame ball f.
Hypothesis minimum : minimum_cut (snd (graph points)) cut.

Lemma direction_path p q : In p terminals -> In q terminals -> below (into f p) (into f q) ->
  path norm network p q (norm (vector p q)).
Proof. intros. apply (rising_is_shortest S _ f); auto. apply cut_rises; auto using in_map. Qed.

Lemma direction_serves : serves ball norm network terminals (Direction (fst f) (snd f)).
Proof.
  split; [apply drawn_legal; eauto using cut_upright|]. intros p q (P & Q & C).
  apply direction_path; auto. apply in_cone; auto. apply frame_of_ball.
Qed.

Lemma direction_length : network_length norm network = optimum.
Proof. rewrite drawn_length; eauto using cut_upright, cut_length. Qed.

Lemma direction_bound other : (forall s, In s other -> legal ball s) ->
  (forall p q, In p terminals -> In q terminals -> below (into f p) (into f q) -> path norm other p q (norm (vector p q))) ->
  optimum <= flat_length f other.
Proof.
  intros L P. apply cut_is_least; auto; [apply frame_of_ball|].
  intros ? ? (p & <- & ?)%in_map_iff (q & <- & ?)%in_map_iff B. apply (shortest_is_rising S); auto.
Qed.

Lemma slopes_legal s : legal [fst f; snd f] s -> legal ball s.
Proof. apply legal_in. intros b [<-|[<-|[]]]; apply frame_of_ball. Qed.

Lemma direction_least other : serves ball norm other terminals (Direction (fst f) (snd f)) -> optimum <= network_length norm other.
Proof.
  intros [L P]. refine (Rle_trans _ _ _ _ (one_share S f other frame_of_ball)). apply direction_bound; auto using slopes_legal.
  intros p q ? ? B. apply P. repeat (split; auto). apply in_cone; auto. apply frame_of_ball.
Qed.
End Direction.

Section Union.
Variable cut : frame -> list nat.
Notation union := (flat_map (fun f => drawn f (build (map (into f) terminals, cut f))) families).
Hypothesis minimum : forall f, In f families -> minimum_cut (snd (graph (map (into f) terminals))) (cut f).

Lemma family_frame f : In f families -> is_frame ball f.
Proof. apply (fan_frames _ _ (space_fan _ _ _ S)). Qed.

Lemma union_serves : serves ball norm union terminals AllPairs.
Proof.
  split.
  - intros s (f & I & J)%in_flat_map. pose proof (family_frame f I) as F. apply (slopes_legal f F).
    revert s J. apply direction_serves; auto.
  - intros p q [P Q]. destruct (fan_cones _ _ (space_fan _ _ _ S) (vector p q)) as (f & I & C).
    pose proof (family_frame f I) as F. rewrite into_vector in C by apply F.
    apply (path_more _ (drawn f (build (map (into f) terminals, cut f)))); [intros s J; apply in_flat_map; eauto|].
    destruct C as [C|C]; [|rewrite <- (norm_reverse S); apply (path_reverse S)]; apply direction_path; auto;
      revert C; generalize (into f p) (into f q); unfold vector; intros; linear.
Qed.

Lemma union_length other : ForallOrdPairs apart families -> serves ball norm other terminals AllPairs ->
  network_length norm union <= 2 * network_length norm other.
Proof.
  intros A [L P]. refine (Rle_trans _ _ _ _ (two_shares S families other family_frame A)).
  eapply Rle_trans; [apply Req_le, (sum_flat_map (fun s : segment => norm (vector (fst s) (snd s))))|].
  apply sum_le. intros f I. eapply Rle_trans; [apply Req_le, direction_length|apply direction_bound]; auto using family_frame.
  intros. now apply P.
Qed.
End Union.
End Plane.

Theorem cut_solves : solves graph build.
Proof.
  split; [exact graph_polynomial|]. split; [exact build_polynomial|]. split.
  { intros points. destruct (arcs_small points). split; [|split]; auto using minimum_exists. }
  intros half Polygon. pose proof (polygon_fan half Polygon) as Fan. pose proof (fan_norm _ _ Fan) as Norm.
  eexists. split; [exact Norm|]. pose proof (Build_space _ _ _ Fan Norm) as S. intros terminals. cbv beta zeta. split.
  - intros u v cut F%(family_frame S) M. rewrite as_drawn. rewrite from_plane_into in *.
    split; [now apply (direction_serves S terminals (u, v))|]. split; [now apply (direction_length S)|now apply (direction_least S _ (u, v))].
  - intros cut M. erewrite flat_map_ext; [|intros f; rewrite as_drawn, from_plane_into; reflexivity].
    assert (M' : forall f, In f (directions half) -> minimum_cut (snd (graph (map (into f) terminals))) (cut f))
      by (intros f; rewrite <- from_plane_into; apply M).
    split; [now apply (union_serves S)|]. intros other. apply (union_length S); auto. now apply directions_spec.
Qed.
