(** The four kinds of problem: how a witness names a wanted pair, and shows that all are served. *)
Require Export Pairs Plans.
Require Import ZArith.

Section Problems.
Context {d : Root}.

(** Paths look up many segments, so untrusted code may put them in an array, which is then compared
    with the list. *)
Definition indexer : Type := list (pt * pt) -> Z -> pt * pt.

Fixpoint agree (entry : Z -> pt * pt) l i :=
  match l with
  | s :: l => if same (fst (entry i)) (fst s) && same (snd (entry i)) (snd s) then agree entry l (i + 1)%Z else i
  | [] => i
  end.

Definition checked_entry entry (stop : Z) i : option (pt * pt) := if (Zpos i <? stop)%Z then Some (entry (Zpos i)) else None.

Lemma checked_entry_in entry l i s : checked_entry entry (agree entry l 1) i = Some s -> In (both s) (map both l).
Proof.
  unfold checked_entry. destruct (Z.ltb_spec (Zpos i) (agree entry l 1)) as [Stop|]; intros [= <-].
  assert (Start : (1 <= Zpos i)%Z) by lia. revert Start Stop. generalize (Zpos i) 1%Z. intros j.
  induction l as [|s l IH]; intros first; cbn [agree]; [lia|].
  destruct (same_spec (fst (entry first)) (fst s)), (same_spec (snd (entry first)) (snd s)); cbn [andb]; try lia.
  intros. destruct (Z.eq_dec first j) as [<-|]; [left; unfold both; congruence|right; apply (IH (first + 1)%Z); auto; lia].
Qed.

Variables (ball terminals : list pt) (k : @kind pt).

Notation real_kind := (kind_value d k).
Notation norm := (norm_of ball).

Definition slopes := match k with Direction u v => [u; v] | _ => ball end.
Definition is_kind := match k with Direction u v => frame_of ball (u, v) | _ => true end.

(** Two terminals; or, of a list, a pair and then 1 to take it forward or 2 backward. *)
Definition pair_names : naming :=
  let numbered := tabulate terminals in
  let two (test : pt -> pt -> bool) i j :=
    match look numbered i, look numbered j with
    | Some p, Some q => if test p q || test q p then Some (p, q) else None
    | _, _ => None
    end in
  match k with
  | AllPairs => two (fun _ _ => true)
  | Direction u v => let rows := inverse (u, v) in two (fun p q => under (place rows p) (place rows q))
  | Rooted root => two (fun p _ => same p root)
  | Listed pairs =>
      let pairs := tabulate pairs in
      fun i j => option_map (fun '(p, q) => if (Zpos j =? 1)%Z then (p, q) else (q, p)) (look pairs i)
  end.

(** The frames in which every rising pair is wanted. *)
Definition whole_frames := match k with AllPairs => families_of ball | Direction u v => [(u, v)] | _ => [] end.

Inductive service := ByGenerators (hints : list paths) | ByTrails (strides : list stride) (arrivals : list positive).

Definition is_served (index : indexer) segments w :=
  let entry := index segments in let stop := agree entry segments 1 in let numbered := checked_entry entry stop in
  match k, w with
  | (AllPairs | Direction _ _), ByGenerators hints => all_served numbered terminals whole_frames hints
  | Rooted root, ByTrails strides arrivals =>
      chosen_served numbered (frames_of ball) (rev' (map_back (pair root) terminals)) strides arrivals
  | Listed pairs, ByTrails strides arrivals => chosen_served numbered (frames_of ball) pairs strides arrivals
  | _, _ => false
  end.

Hypotheses (B : is_ball ball = true) (K : is_kind = true).

Theorem is_served_true index segments w : forallb (is_legal slopes) segments = true -> is_served index segments w = true ->
  serves (map real ball) norm (map both segments) (map real terminals) real_kind.
Proof.
  pose proof (is_ball_space _ B) as S. pose proof (fun f => is_ball_frames ball f B) as F.
  pose proof (checked_entry_in (index segments) segments) as T. rewrite forallb_forall. intros L W. split.
  { intros _ (s & <- & I%L%is_legal_true)%in_map_iff. unfold slopes in I. now destruct k. }
  clear L. unfold is_served, is_kind, whole_frames in *. destruct k as [|u v|root|pairs], w as [hints|strides arrivals]; try easy.
  - intros p q []. eapply all_served_true; eauto.
  - intros p q (P & Q & C). apply frame_of_true in K. apply (rising_is_shortest S _ _ _ _ K).
    destruct (each_with_true _ _ _ _ W (in_eq _ _)) as [h H].
    apply (frame_served_true _ _ T terminals _ h); auto; [apply K|]. apply in_cone; [apply K|exact C].
  - intros p _ [-> (q & <- & I)%in_map_iff]. eapply (chosen_served_true _ _ T); eauto.
    unfold rev'. rewrite <- rev_alt, <- in_rev, map_back_permutation. now apply in_map.
  - intros _ _ ([p q] & [= <- <-] & I)%in_map_iff. eapply (chosen_served_true _ _ T); eauto.
Qed.

(** These two theorems are all that a bound may use of a network that serves. *)
Theorem serves_named network : serves (map real ball) norm network (map real terminals) real_kind ->
  (forall s, In s network -> legal (map real ball) s) /\ joins norm network pair_names.
Proof.
  pose proof (is_ball_space _ B) as S. intros [L P]. unfold is_kind in K. split.
  { destruct k as [|u v| |]; auto. apply frame_of_true in K as (_ & U & V & _).
    intros s I%L. revert I. apply legal_in. now intros b [<-|[<-|[]]]. }
  intros i j p q E.
  enough (wanted (map real terminals) real_kind (real p) (real q) \/ wanted (map real terminals) real_kind (real q) (real p))
    as [|W%P%(path_reverse S)]; [auto|now rewrite <- (norm_reverse S)|].
  clear L P. revert E. unfold pair_names. destruct k as [|u v|root|pairs]; cbn [kind_value wanted].
  4: { destruct look as [[a b]|] eqn:I; [|easy]. apply look_tabulate, (in_map both) in I.
       destruct Z.eqb; intros [= <- <-]; auto. }
  all: destruct (look _ i) eqn:I; [|easy]; destruct (look _ j) eqn:J; [|easy];
    apply look_tabulate, (in_map real) in I, J; destruct (_ || _) eqn:T; intros [= <- <-]; auto.
  - apply frame_of_true in K as [Basis _]. apply orb_true_iff in T as [T%under_true|T%under_true];
      rewrite !real_place, in_cone in T by auto; auto.
  - apply orb_true_iff in T as [T%same_true|T%same_true]; auto.
Qed.

Theorem serves_whole network f : serves (map real ball) norm network (map real terminals) real_kind ->
  In f whole_frames -> is_frame (map real ball) (both f) /\
  forall p q, In p (map real terminals) -> In q (map real terminals) ->
    below (into (both f) p) (into (both f) q) -> rises network (both f) (into (both f) p) (into (both f) q).
Proof.
  intros N I. pose proof (proj1 (serves_named _ N)) as L. destruct N as [_ P]. unfold whole_frames, is_kind in *.
  assert (F : is_frame (map real ball) (both f)).
  { destruct k; try easy; [apply is_ball_frames, in_or_app; auto|]. destruct I as [<-|[]]. now apply frame_of_true. }
  split; auto. intros p q Ip Iq C. apply (shortest_is_rising (is_ball_space _ B)); auto. apply P.
  destruct k; try easy. destruct I as [<-|[]]. repeat split; auto. apply in_cone in C; [exact C|apply F].
Qed.
End Problems.
