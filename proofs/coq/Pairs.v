(** A network serves all pairs if it serves two for each terminal in each frame
    (proofs/generating-pairs.md, Lemma 1 and Theorem 2). *)
Require Import Sorted.
Require Export Ball.

Ltac order := unfold step, upright, below in *; cbn [fst snd real] in *; try lra.

Lemma same_point (p q : point) : below p q -> below q p -> p = q.
Proof. destruct p, q. order. intros. f_equal; lra. Qed.

Section Generating.
Variables (network : list segment) (f : frame).
Notation rises := (rises network f).

(** A wide path and a tall one meet. *)
Lemma paths_meet w w' : rises w w' -> forall t t', rises t t' ->
  fst w <= fst t -> snd t <= snd w -> fst t' <= fst w' -> snd w' <= snd t' -> rises t w'.
Proof.
  assert (Tall : forall w z t t', rises t t' -> (forall m, below w m -> below m z -> rises m w') ->
    snd z = snd w -> fst w <= fst t -> snd t <= snd w -> snd w <= snd t' ->
    (forall u, rises u t' -> fst z < fst u -> snd u <= snd w -> rises u w') -> rises t w').
  { intros v z t t' T Rest Flat. induction T as [t|t u t' S T IH]; intros X Y Y' Beyond;
      (destruct (Rle_dec (fst t) (fst z)); [|apply Beyond; eauto using Frames.rises; lra]).
    - apply Rest; order.
    - pose proof (proj1 S). destruct (Rle_dec (snd u) (snd v)).
      + apply stepped with u; auto. apply IH; auto. order.
      + apply stepped with (fst t, snd v); [apply (step_through _ _ t _ u S)|apply Rest]; order. }
  induction 1 as [w|w z w' S W IH]; intros t t' T X Y X' Y'.
  - apply (Tall w w t t'); auto.
    + intros m A B. rewrite (same_point m w); auto using arrived.
    + intros u U%rises_below. order.
  - pose proof (proj1 S). pose proof (rises_below _ _ _ _ W).
    destruct (Rle_dec (fst z) (fst t)); [apply (IH Tall t t'); auto; order|].
    apply (Tall w z t t'); auto; [|order|order|intros; apply (IH Tall u t'); auto; order].
    intros m A B. apply stepped with z; auto. now apply (step_through _ _ w).
Qed.

(** Below and left of q, no terminal is higher than one that is linked to q. *)
Definition highest_linked (linked : point -> point -> Prop) terminals :=
  forall p q, In p terminals -> In q terminals -> below p q -> p <> q ->
  exists b, In b terminals /\ below b q /\ b <> q /\ snd p <= snd b /\ linked b q.

Definition mirror (p : point) : point := (- snd p, - fst p).
Lemma mirror_twice p : mirror (mirror p) = p.
Proof. destruct p. unfold mirror. simpl. f_equal; ring. Qed.

Theorem all_pairs_rise terminals :
  highest_linked rises terminals ->
  highest_linked (fun b q => rises (mirror q) (mirror b)) (map mirror terminals) ->
  forall p q, In p terminals -> In q terminals -> below p q -> rises p q.
Proof.
  intros Wide Tall.
  (* The induction is on a list that holds the terminals in the rectangle of p and q. *)
  enough (A : forall n inside p q, (length inside < n)%nat ->
    (forall z, In z terminals -> below p z -> below z q -> In z inside) ->
    In p terminals -> In q terminals -> below p q -> rises p q) by (intros p q; eapply A; eauto).
  induction n; intros inside p q N Inside P Q B; [lia|].
  assert (Smaller : forall p' q' z, In z terminals -> below p z -> below z q ->
    ~ (below p' z /\ below z q') -> below p p' -> below q' q ->
    In p' terminals -> In q' terminals -> below p' q' -> rises p' q').
  { intros p' q' z Z Z1 Z2 Out P' Q'. destruct (in_split z inside) as (l & m & ->); auto.
    apply (IHn (l ++ m)); [rewrite app_length in *; simpl in *; lia|].
    intros y Y Y1 Y2. destruct (in_elt_inv y z l m) as [->|]; try tauto. apply Inside; auto; order. }
  assert (p = q \/ p <> q) as [->|D]; [|constructor|].
  { destruct p as [x y], q as [x' y'], (Req_dec x x'), (Req_dec y y'); intuition congruence. }
  destruct (Wide p q P Q B D) as (b & Ib & Bb & Db & Yb & Lb).
  destruct (Tall (mirror q) (mirror p)) as (a' & (a & <- & Ia)%in_map_iff & Ba & Da & Xa & La);
    auto using in_map; [unfold mirror; order|intros E; apply D; now rewrite <- (mirror_twice p), <- E, mirror_twice|].
  rewrite !mirror_twice in La. unfold mirror in Ba, Xa.
  destruct (Rle_dec (fst p) (fst b)); [|destruct (Rle_dec (snd a) (snd q))].
  - apply rises_trans with b; auto. apply (Smaller p b q); auto; try solve [order].
    intros []. auto using same_point.
  - apply rises_trans with a; auto. apply (Smaller a q p); auto; try solve [order].
    intros []. apply Da. f_equal. apply same_point; order.
  - apply (paths_meet b q Lb p a La); order.
Qed.
End Generating.

Section Check.
Context {d : Root}.

(** * The highest terminal below and left of each one, by a sweep upward *)

Definition earlier (p q : pt) :=
  match cmp (snd p) (snd q) with Lt => true | Eq => (fst p <? fst q)%num | Gt => false end.
Definition lower (p q : pt) := snd p < snd q \/ val (snd p) = snd q /\ fst p < fst q.

Fixpoint without_repeats (l done : list pt) :=
  match l with
  | [] => done
  | p :: l => without_repeats l (if existsb (same p) (firstn 1 done) then done else p :: done)
  end.

Fixpoint left_of (q : pt) (stack : list pt) :=
  match stack with b :: rest => if (fst b <=? fst q)%num then stack else left_of q rest | [] => [] end.

Variable hint : Type.

Section Sweep.
Variables (link : pt -> pt -> hint -> bool) (linked : point -> point -> Prop).
Hypothesis link_true : forall b q h, link b q h = true -> linked (real b) (real q).

(** The stack holds the earlier terminals with no later one to their left, the latest first. *)
Fixpoint sweep stack l hints :=
  match l, hints with
  | [], _ => true
  | _, [] => false
  | q :: l, h :: hints =>
      let rest := left_of q stack in
      forallb (fun b => earlier b q) (firstn 1 stack) &&
      forallb (fun b => link b q h) (firstn 1 rest) && sweep (q :: rest) l hints
  end.

Definition highest_links terminals :=
  sweep [] (without_repeats (sort (fun p q => earlier q p) terminals) []).

Definition falling := StronglySorted (fun p q => lower q p).

Lemma left_of_spec q stack : falling stack ->
  falling (left_of q stack) /\ incl (left_of q stack) stack /\
  (forall s, In s stack -> In s (left_of q stack) \/ fst q < fst s) /\
  forall b, In b (firstn 1 (left_of q stack)) -> fst b <= fst q.
Proof.
  induction 1 as [|b rest F (A & B & C & D) G]; [repeat constructor; easy|]. cbn [left_of]. test.
  - repeat split; auto using incl_refl; [now constructor|]. now intros _ [<-|[]].
  - repeat split; auto using incl_tl. intros s [<-|]; auto.
Qed.

Lemma sweep_spec all l : forall stack hints, sweep stack l hints = true ->
  falling stack -> incl stack all -> incl l all ->
  forall q, In q l -> (forall s, In s stack -> lower s q) /\
  forall p : pt, In p l \/ (exists s, In s stack /\ fst s <= fst p /\ snd p <= snd s) ->
    below (real p) (real q) -> real p <> real q ->
    exists b, In b all /\ fst b <= fst q /\ lower b q /\ snd p <= snd b /\ linked (real b) (real q).
Proof.
  induction l as [|z l IH]; [easy|]. intros stack [|h hints]; [easy|]. cbn [sweep].
  intros [[E L]%andb_true_iff W]%andb_true_iff F Is Il q Q.
  destruct (left_of_spec z stack F) as (F' & Sub & Kept & Head).
  assert (Low : forall s, In s stack -> lower s z).
  { destruct F as [|b rest _ G]; [easy|]. rewrite Forall_forall in G.
    assert (lower b z); [|intros s [<-|?%G]; unfold lower in *; lra].
    revert E. cbn. unfold earlier, lower. repeat test; try easy; lra. }
  specialize (IH _ _ W). lapply IH; [clear IH; intros IH|constructor; auto; apply Forall_forall; auto].
  apply incl_cons_inv in Il as [Iz Il]. specialize (IH (incl_cons Iz (incl_tran Sub Is)) Il).
  destruct Q as [<-|Q].
  - split; auto. intros p [[<-|P]|(s & I & X & Y)] B D; [easy| |].
    + pose proof (proj1 (IH p P) z (in_eq _ _)). unfold lower in *. order.
    + destruct (Kept s I) as [J|]; [|order]. destruct F' as [|b rest _ G]; [easy|].
      exists b. rewrite Forall_forall in G. cbn in L. split_all. repeat split; eauto using in_eq.
      destruct J as [<-|?%G]; unfold lower in *; lra.
  - destruct (IH q Q) as [A B]. specialize (A z (in_eq _ _)). split.
    + intros s ?%Low. unfold lower in *. lra.
    + intros p P. apply B. destruct P as [[<-|P]|(s & I & X & Y)]; auto; right.
      * exists z. split; [now left|lra].
      * destruct (Kept s I); [exists s; simpl; auto|]. exists z. split; [now left|].
        apply Low in I. unfold lower in I. lra.
Qed.

Lemma without_repeats_spec z l : forall done,
  In z (map real (without_repeats l done)) <-> In z (map real l) \/ In z (map real done).
Proof.
  induction l as [|p l IH]; intros; cbn [without_repeats map In]; [tauto|]. rewrite IH.
  destruct done as [|q done]; cbn; [tauto|]. destruct (same_spec p q) as [->|]; cbn; tauto.
Qed.

Lemma highest_links_true terminals hints real_terminals :
  Permutation (map real terminals) real_terminals ->
  highest_links terminals hints = true -> highest_linked linked real_terminals.
Proof.
  unfold highest_links. intros P. set (l := without_repeats _ _).
  assert (E : forall z, In z (map real l) <-> In z real_terminals).
  { intros. unfold l. rewrite without_repeats_spec, sort_permutation, P. simpl. tauto. }
  intros W _ _ (p & <- & Ip)%E%in_map_iff (q & <- & Iq)%E%in_map_iff B D.
  destruct (sweep_spec l l [] hints W) with (q := q) as [_ H]; try easy; [constructor|].
  destruct (H p) as (b & I & X & L & Y & K); auto. exists (real b). unfold lower in L.
  repeat split; auto; [apply E, in_map, I|order|]. intros [=]. lra.
Qed.
End Sweep.
End Check.

Section Paths.
Context {d : Root}.
Variables (segments : list (pt * pt)) (numbered : positive -> option (pt * pt)).
Hypothesis numbered_in : forall i s, numbered i = Some s -> In (both s) (map both segments).

(** * Following a path. It is a list of segments, and leaves each where it first meets the next. *)

Definition join (p q : pt) : pt := (max (fst p) (fst q), max (snd p) (snd q)).

(** A segment in the coordinates of a frame, if it goes right or up there. *)
Definition rising rows i :=
  match numbered i with
  | Some (p, q) =>
      let p := place rows p in let q := place rows q in
      if (fst p =? fst q)%num || (snd p =? snd q)%num then Some (if under p q then (p, q) else (q, p)) else None
  | None => None
  end.

(** The path is at z, and can go on as far as [far]. *)
Fixpoint follow rows (z far q : pt) (path : list positive) :=
  match path with
  | [] => under z q && under q far
  | i :: path =>
      match rising rows i with
      | Some (start, stop) =>
          let z := join z start in under z far && under z stop && follow rows z stop q path
      | None => false
      end
  end.

Definition flip (p : pt) : pt := (- snd p, - fst p)%num.
Lemma real_flip p : real (flip p) = mirror (real p).
Proof. unfold real, flip, mirror. cbn [fst snd]. now reals. Qed.

(** For each terminal in the order of the sweep a path, and the same for the mirrored frame. *)
Definition paths : Type := list (list positive) * list (list positive).

Definition frame_served (terminals : list pt) f (hints : paths) :=
  let rows := inverse f in
  highest_links _ (fun b q => follow rows b b q) (map_back (place rows) terminals) (fst hints) &&
  highest_links _ (fun b q => follow rows (flip q) (flip q) (flip b))
    (map_back (fun p => flip (place rows p)) terminals) (snd hints).

Notation network := (map both segments).

Lemma rising_step f i p q : basis (both f) -> rising (inverse f) i = Some (p, q) ->
  below (real p) (real q) -> step network (both f) (real p) (real q).
Proof.
  unfold rising. destruct numbered as [[a b]|] eqn:I; [|easy]. apply numbered_in in I.
  intros B. pose proof (real_place f a) as A. pose proof (real_place f b) as C.
  revert A C. generalize (place (inverse f) a) (place (inverse f) b). intros a' b' A C.
  assert (lies_on (out_of (both f) (real a')) (both (a, b)) /\ lies_on (out_of (both f) (real b')) (both (a, b))).
  { rewrite A, C, !out_of_into by auto. cbn [both fst snd]. unfold both. cbn [fst snd]. generalize (real a) (real b). clear.
    split; [exists 0|exists 1]; (split; [lra|coordinates]). }
  do 2 test; try easy; destruct under; intros [= <- <-] U;
    (split; [order|exists (both (a, b)); tauto]).
Qed.

Lemma enter_true f i z far start stop : basis (both f) -> rising (inverse f) i = Some (start, stop) ->
  let c := join z start in under c far = true -> under c stop = true ->
  (forall m, below (real z) m -> below m (real far) -> rises network (both f) (real z) m) ->
  rises network (both f) (real z) (real c) /\
  forall m, below (real c) m -> below m (real stop) -> rises network (both f) (real c) m.
Proof.
  intros B E c U%under_true V%under_true R.
  assert (below (real z) (real c) /\ below (real start) (real c)) as [Z C].
  { unfold c, join. order. reals. real_cases; lra. }
  split; auto. intros m M M'. apply stepped with m; [|constructor]. apply (step_through _ _ _ _ (real stop)); auto.
  apply (step_through _ _ (real start)); auto. eapply rising_step; eauto. clear - V C. clearbody c. order.
Qed.

Lemma follow_true f q path : basis (both f) -> forall z far, follow (inverse f) z far q path = true ->
  (forall m, below (real z) m -> below m (real far) -> rises network (both f) (real z) m) ->
  rises network (both f) (real z) (real q).
Proof.
  intros B. induction path as [|i path IH]; intros z far; cbn [follow].
  - intros [?%under_true ?%under_true]%andb_true_iff. auto.
  - destruct rising as [[start stop]|] eqn:E; [|easy]. intros [[U V]%andb_true_iff F]%andb_true_iff R.
    destruct (enter_true _ _ _ _ _ _ B E U V R). eauto using rises_trans.
Qed.

Theorem frame_served_true terminals f hints p q :
  basis (both f) -> frame_served terminals f hints = true ->
  In p (map real terminals) -> In q (map real terminals) ->
  below (into (both f) p) (into (both f) q) -> rises network (both f) (into (both f) p) (into (both f) q).
Proof.
  intros B [W T]%andb_true_iff P Q.
  assert (L : forall b q h, follow (inverse f) b b q h = true -> rises network (both f) (real b) (real q)).
  { intros b z h F. apply (follow_true _ _ _ B _ _ F). intros m M M'. rewrite (same_point _ _ M M'). constructor. }
  apply all_pairs_rise with (map (into (both f)) (map real terminals)); auto using in_map.
  - eapply highest_links_true; [| |exact W]; auto.
    rewrite map_back_permutation, !map_map. erewrite map_ext; [reflexivity|]. apply real_place.
  - eapply highest_links_true; [| |exact T]; [intros b z h ?%L; now rewrite <- !real_flip|].
    rewrite map_back_permutation, !map_map. erewrite map_ext; [reflexivity|].
    intros. cbv beta. now rewrite real_flip, real_place.
Qed.

Definition all_served terminals := each_with (frame_served terminals).

Theorem all_served_true ball families norm terminals hints p q :
  space ball (map both families) norm -> all_served terminals families hints = true ->
  In p (map real terminals) -> In q (map real terminals) -> path norm network p q (norm (vector p q)).
Proof.
  intros S A P Q. pose proof (space_fan _ _ _ S) as Fan.
  destruct (fan_cones _ _ Fan (vector p q)) as (g & I & C). destruct (fan_frames _ _ Fan g I) as [F _].
  apply in_map_iff in I as (f & <- & I). rewrite into_vector in C by apply F.
  destruct (each_with_true _ _ _ _ A I) as [h H].
  destruct C as [C|C]; [|rewrite <- (norm_reverse S); apply (path_reverse S)];
    apply (rising_is_shortest S _ _ _ _ F), (frame_served_true terminals f h); auto; try apply F;
    revert C; generalize (into (both f) p) (into (both f) q); intros u v; unfold vector, below; simpl; lra.
Qed.

(** * Chosen pairs. Their paths form a forest, so that those from one point can share a start. *)

(** A path rises in [trail_frame] from [trail_start] to [trail_at], and can go on to [trail_far]. *)
Record trail := Trail { trail_frame : pt * pt; trail_rows : pt * pt; trail_start : pt; trail_at : pt; trail_far : pt }.

(** A trail starts in a frame at the first point of a pair, or takes an earlier trail into a segment. *)
Inductive stride := Start (frame pair : positive) | Enter (earlier segment : positive).

Section Trails.
Variables (frames : list (pt * pt)) (pairs : list (pt * pt)).

Definition next_trail (frames pairs : table (pt * pt)) (trails : table trail) s :=
  match s with
  | Start k i =>
      match look frames k, look pairs i with
      | Some f, Some (p, _) => let rows := inverse f in Some (Trail f rows p (place rows p) (place rows p))
      | _, _ => None
      end
  | Enter j i =>
      match look trails j with
      | Some (Trail f rows p z far) =>
          match rising rows i with
          | Some (start, stop) =>
              let z := join z start in if under z far && under z stop then Some (Trail f rows p z stop) else None
          | None => None
          end
      | None => None
      end
  end.

Definition arrives (trails : table trail) (pair : pt * pt) j :=
  match look trails j with
  | Some t => let q := place (trail_rows t) (snd pair) in
              same (trail_start t) (fst pair) && under (trail_at t) q && under q (trail_far t)
  | None => false
  end.

Definition chosen_served strides arrivals :=
  each_with (arrives (grow (next_trail (tabulate frames) (tabulate pairs)) strides)) pairs arrivals.

Definition true_trail t :=
  let f := trail_frame t in In f frames /\ trail_rows t = inverse f /\
  rises network (both f) (into (both f) (real (trail_start t))) (real (trail_at t)) /\
  forall m, below (real (trail_at t)) m -> below m (real (trail_far t)) -> rises network (both f) (real (trail_at t)) m.

Theorem chosen_served_true ball families norm strides arrivals p q :
  space ball families norm -> (forall f, In f frames -> is_frame ball (both f)) ->
  chosen_served strides arrivals = true -> In (p, q) pairs ->
  path norm network (real p) (real q) (norm (vector (real p) (real q))).
Proof.
  intros S F C I. destruct (each_with_true _ _ _ _ C I) as [j A]. unfold arrives in A.
  destruct look as [t|] eqn:T; [|easy]. apply (look_grow _ true_trail) in T.
  { destruct T as (J%F & E & R & Far). rewrite E in A. cbn [fst snd] in A.
    apply andb_true_iff in A as [[P%same_true U%under_true]%andb_true_iff V%under_true].
    apply (rising_is_shortest S _ _ _ _ J). rewrite <- P, <- (real_place _ q). eauto using rises_trans. }
  clear - F numbered_in. intros trails [k i|j i] t _ Old; cbn [next_trail].
  - destruct (look _ k) as [f|] eqn:K; [|easy]. destruct (look _ i) as [[p q]|]; intros [= <-].
    unfold true_trail. cbn [trail_frame trail_rows trail_start trail_at trail_far]. rewrite <- real_place.
    repeat split; eauto using look_tabulate, arrived. intros m M M'. rewrite (same_point _ _ M M'). constructor.
  - destruct look as [[f rows p z far]|] eqn:J; [|easy]. apply Old in J as (I & E & R & Far).
    cbn [trail_frame trail_rows trail_start trail_at trail_far] in *. subst rows.
    destruct rising as [[start stop]|] eqn:E; [|easy]. destruct (_ && _) eqn:U; intros [= <-].
    apply andb_true_iff in U as [U V]. destruct (enter_true _ _ _ _ _ _ (proj1 (F f I)) E U V Far).
    repeat split; eauto using rises_trans.
Qed.
End Trails.
End Paths.
