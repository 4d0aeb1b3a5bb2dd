(** A polygon in the sense of Claim.v has a fan of frames, and no two of them share an axis. *)
Require Export Claim Shares.

(** Each vertex with the next. *)
Fixpoint links (u : point) (l : list point) : list frame := match l with [] => [] | v :: l => (u, v) :: links v l end.

Lemma directions_links u l : directions (u :: l) = links u (l ++ [negative u]).
Proof.
  unfold directions, ball_of. cbn [app map tl]. change (minus u) with (negative u). generalize (negative u) (map minus l). intros last rest.
  revert u. induction l as [|v l IH]; intros; auto. cbn [app links]. now rewrite <- IH.
Qed.

Lemma link_ends l last f : forall u, In f (links u (l ++ [last])) -> In (fst f) (u :: l) /\ In (snd f) (l ++ [last]).
Proof. induction l as [|v l IH]; intros u [<-|I]; try easy; [simpl; auto..|]. apply IH in I. simpl in *. tauto. Qed.

Lemma link_from l last b : forall u, In b (u :: l) -> exists f, In f (links u (l ++ [last])) /\ fst f = b.
Proof.
  induction l as [|v l IH]; intros u [<-|I]; try easy; try (eexists; split; [now left|easy]).
  destruct (IH v I) as (f & ? & ?). exists f. simpl. auto.
Qed.

Lemma link_across z last l : forall u, cross u z * cross last z <= 0 ->
  exists f, In f (links u (l ++ [last])) /\ cross (fst f) z * cross (snd f) z <= 0.
Proof.
  induction l as [|v l IH]; intros u C; [exists (u, last); simpl; auto|].
  destruct (Rle_dec (cross u z * cross v z) 0); [exists (u, v); simpl; auto|].
  destruct (IH v) as (f & I & F); [|exists f; simpl; auto].
  set (a := cross u z) in *. set (b := cross v z) in *. set (c := cross last z) in *.
  destruct (Rtotal_order a 0) as [|[|]]; [assert (b < 0 /\ 0 <= c) by (split; nra)| |assert (0 < b /\ c <= 0) by (split; nra)]; nra.
Qed.

Definition turns_left u v := 0 < cross u v.

Lemma links_apart last l : forall u, ForallOrdPairs turns_left (u :: l) -> (forall v, In v l -> turns_left v last) ->
  ForallOrdPairs apart (links u (l ++ [last])) /\
  ((l = [] -> turns_left u last) -> forall f, In f (links u (l ++ [last])) -> turns_left (fst f) (snd f)).
Proof.
  induction l as [|v l IH]; intros u O L; [split; [repeat constructor|intros H f [<-|[]]; auto]|].
  inversion_clear O as [|? ? U O']. destruct (IH v O') as [A B]; auto using in_cons. inversion_clear O' as [|? ? V _].
  rewrite Forall_forall in U, V. split.
  - constructor; auto. apply Forall_forall. intros f [F S]%link_ends. split; apply Rgt_not_eq; cbn [fst snd]; [now apply U|].
    apply in_app_or in S as [S|[<-|[]]]; [now apply V|apply L, in_eq].
  - intros _ f [<-|I]; [apply U, in_eq|]. apply B; auto using in_eq.
Qed.

Section Polygon.
Variable half : list point.
Hypothesis polygon : is_polygon half.
Notation ball := (ball_of half).

Lemma ball_symmetric b : In b ball -> In (negative b) ball.
Proof.
  intros [I|(c & <- & I)%in_map_iff]%in_app_or; apply in_or_app; [right; now apply (in_map minus)|left].
  now rewrite (view_twice false c : negative (minus c) = c).
Qed.

Lemma directions_spec : ForallOrdPairs apart (directions half) /\
  forall f, In f (directions half) -> turns_left (fst f) (snd f) /\ In (fst f) ball /\ In (snd f) ball.
Proof.
  destruct polygon as (N & O & _). pose proof ball_symmetric as Sym. destruct half as [|u l]; [easy|]. rewrite directions_links.
  destruct (links_apart (negative u) l u O) as [A B].
  { inversion_clear O as [|? ? U _]. rewrite Forall_forall in U. intros v V%U. unfold turns_left, cross, det in *. cbn. lra. }
  split; auto. intros f I. split; [apply B; auto; intros ->; simpl in N; lia|].
  apply link_ends in I as [F [S|[<-|[]]]%in_app_or]; (split; [|try apply Sym, in_eq]); apply in_or_app; auto using in_cons.
Qed.

Theorem polygon_fan : is_fan ball (directions half).
Proof.
  split.
  - intros [u v] I. destruct (proj2 directions_spec _ I) as (L & U & V). unfold turns_left in L. cbn [fst snd] in *.
    assert (F : is_frame ball (u, v)).
    { repeat split; auto; [now apply Rgt_not_eq|]. intros b B. destruct (proj2 (proj2 polygon) u v b I B) as [|[|D]]; auto.
      right. right. apply (Rmult_lt_reg_r (cross u v)); auto.
      replace (level _ * _) with (cross u v - det (vector u v) (vector u b)); [lra|]. clear - L. unfold det. coordinates. }
    split; auto. destruct F as (B & _ & _ & F). repeat split; try (now apply ball_symmetric).
    + revert B. unfold basis, cross. cbn. lra.
    + intros b J%ball_symmetric%F. rewrite <- (view_twice false b). cbn [view]. destruct J as [->|[->|J]]; auto.
      right. right. refine (Rle_lt_trans _ _ _ (Req_le _ _ _) J). clear - B. coordinates.
  - destruct half as [|u l]; [easy|]. rewrite directions_links.
    intros b [I|(c & <- & I)%in_map_iff]%in_app_or; apply (link_from _ (negative u)) in I as (f & I & <-); eauto.
  - intros z. assert (exists f, In f (directions half) /\ cross (fst f) z * cross (snd f) z <= 0) as (f & I & C).
    { destruct polygon as [N _], half as [|u l]; [easy|]. rewrite directions_links. apply link_across.
      replace (cross (negative u) z) with (- cross u z) by (unfold cross; cbn; ring). nra. }
    exists f. split; auto. unfold below, into. cbn [fst snd].
    replace (cross z _) with (- cross (snd f) z) by (unfold cross; ring). unfold Rdiv.
    set (k := / _). set (a := cross (fst f) z) in *. set (b := cross (snd f) z) in *.
    assert (0 <= (- b * k) * (a * k)) by (assert (0 <= k * k) by nra; nra).
    destruct (Rtotal_order (- b * k) 0) as [|[|]]; [right|lra|left]; nra.
Qed.
End Polygon.
