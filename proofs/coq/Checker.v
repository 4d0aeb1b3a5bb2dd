(** The checker, and the proof that it is sound. *)
Require Flows.
Require Export Problems Prices Tables.

Inductive objection :=
| NotABall | IllegalSegment | Overlap | WrongLength (length : number) | Unserved
| BadPlan | Overloaded | WeakBound (proved : number).

Section Checker.
Context {d : Root}.

Inductive evidence := Climb (t : potential) | Zone (s : staircase).

(** A route of a potential names a frame and two terminals. *)
Inductive load_witness :=
| ByPotentials (routes : list (positive * positive * positive)) (p : plan pt evidence)
| ByPrices (routes : list grid) (p : plan step_question (list (list num))).

Inductive reason := ByLoads (w : load_witness) | ByFlows (stairs : list (list Flows.named_stair)).

Record witness := Witness { served_by : service; bounded_by : reason; filled_by : filler; indexed_by : indexer }.

(** * Lower bounds *)

Definition route_of (frames : table (pt * pt)) named (routes : table (positive * positive * positive)) r :=
  match look routes r with
  | Some (k, i, j) =>
      match look frames k with Some g => option_map (pair g) (ends named g i j) | None => None end
  | None => None
  end.

Definition pay_evidence fill families frames named routes r known e :=
  match e with
  | Climb t => pay_potential families (route_of frames named routes r) known t
  | Zone s => pay_table fill families frames named s
  end.

(** The base of the prices must span the ball, and be a frame with either sign of its second axis. *)
Definition four_vertices ball base :=
  forallb (frame_of ball) [lines_of base false; lines_of base true; (fst base, neg (snd base))] &&
  forallb (fun b => existsb (fun f => same b (fst f) || same b (neg (fst f))) [lines_of base false; lines_of base true]) ball.

(** An amount, a load under which every network weighs that much, and the load's families. *)
Definition argument fill ball (named : naming) w : option (num * load patch * list (pt * pt)) :=
  let families := families_of ball in
  match w, families with
  | ByPotentials routes p, _ =>
      option_map (fun paid => (paid, families))
        (carry_out (pay_evidence fill families (tabulate (frames_of ball)) named (tabulate routes)) p)
  | ByPrices routes p, base :: _ =>
      let routes := tabulate routes in
      match carry_out (fun r => pay_prices base named (look routes r)) p with
      | Some (v, l) =>
          let prices := price_list l [] in
          if four_vertices ball base && forallb proper prices
          then Some (v, together (tent base) prices, [lines_of base false; lines_of base true]) else None
      | None => None
      end
  | _, _ => None
  end.

Section Bound.
Variables (ball : list pt) (named : naming) (network : list segment).
Hypotheses (B : is_ball ball = true) (Legal : forall s, In s network -> legal (map real ball) s).
Hypothesis N : joins (norm_of ball) network named.

Lemma families_span : all_directions (map real ball) (families_of ball).
Proof.
  split; [intros; apply is_ball_frames; auto; now apply in_or_app; left|].
  intros b (_ & (f & <- & I)%in_map_iff & E)%(fan_vertices _ _ (is_ball_true _ B)). eauto.
Qed.

Lemma four_vertices_true base : four_vertices ball base = true ->
  all_directions (map real ball) [lines_of base false; lines_of base true] /\
  forall g, is_frame (map real ball) (both (grid_frame base g)).
Proof.
  unfold four_vertices. rewrite andb_true_iff, !forallb_forall. intros [F V]. split; [split|].
  - intros f I. apply frame_of_true, F. simpl in *. tauto.
  - intros _ (b & <- & (f & I & E%orb_true_iff)%V%existsb_exists)%in_map_iff. exists f.
    rewrite <- real_neg. destruct E; auto using same_true.
  - intros g. apply frame_of_true, F. unfold grid_frame. destruct (falls g), base; simpl; auto.
Qed.

Lemma potentials_weigh fill routes p v l bars : laid_out (families_of ball) (norm_of ball) network bars ->
  carry_out (pay_evidence fill (families_of ball) (tabulate (frames_of ball)) named routes) p = Some (v, l) -> v <= weigh (cost bars) l.
Proof.
  intros L. unfold pay_evidence. set (route := route_of _ _ _).
  assert (Bases : forall f, In f (families_of ball) -> basis (both f)) by (intros f I; now apply families_span).
  assert (R : forall r g a b, route r = Some (g, (a, b)) -> basis (both g) /\ rises network (both g) (real a) (real b)).
  { unfold route, route_of. intros r g a b. destruct (look routes r) as [[[k i] j]|]; [|easy].
    destruct look eqn:F; [|easy]. apply look_tabulate, (is_ball_frames _ _ B) in F.
    destruct ends eqn:E; intros [= -> ->]. split; [apply F|]. eauto using ends_rise, is_ball_space. }
  apply carry_out_true with (possible := fun r known =>
    match route r with Some (g, (a, b)) => has_course network g a b known | None => True end);
    intros r; specialize (R r).
  - destruct (route r) as [[g [a b]]|]; auto. now apply first_course, R.
  - destruct (route r) as [[g [a b]]|]; auto. intros. now apply course_cases.
  - intros known [t|s] w m.
    2: { intros E _. revert E. apply (table_paid _ _ _ _ _ _ _ _ _ _ Bases L). intros k g F%look_tabulate%(is_ball_frames _ _ B).
         split; [apply F|]. eauto using ends_rise, is_ball_space. }
    destruct (route r) as [[g [a b]]|]; [|easy]. unfold pay_potential. destruct seamless eqn:S; [|easy].
    set (all := together _ _). intros [= <- <-] (on & C & K). subst all. reals. rewrite weigh_together, !val_phi.
    eapply potential_paid; eauto. now eapply R.
Qed.

Lemma prices_weigh base routes p v l bars : four_vertices ball base = true ->
  laid_out [lines_of base false; lines_of base true] (norm_of ball) network bars ->
  carry_out (fun r => pay_prices base named (look routes r)) p = Some (v, l) ->
  forallb proper (price_list l []) = true -> v <= weigh (cost bars) (together (tent base) (price_list l [])).
Proof.
  intros [[F _] G]%four_vertices_true L C P. apply mean_payment; auto; [apply L|]. intros theta T.
  eapply Rle_trans; [|now apply price_list_pays]. change (sum _ []) with 0. rewrite Rplus_0_r. revert C.
  set (usable g := match ends named (grid_frame base g) (start g) (stop g) with
    Some (a, b) => spans (xs g) (fst a) (fst b) && spans (ys g) (snd a) (snd b) | None => false end).
  apply carry_out_true with (possible := fun r known =>
    match look routes r with Some g => if usable g then grid_walk base bars theta g known else True | None => True end);
    intros r; destruct (look routes r) as [g|]; auto; try easy.
  - unfold usable. destruct ends as [[a b]|] eqn:E; auto. destruct (_ && _) eqn:S; auto. split_all.
    eapply first_walk; eauto using ends_rise, is_ball_space. apply (F base). now left.
  - destruct usable; auto. intros. now apply walk_cases.
  - intros known t w m E W. eapply walk_paid; eauto. revert E W. unfold pay_prices, usable.
    destruct ends as [[a b]|]; [|easy]. now destruct (spans _ _ _ && spans _ _ _).
Qed.

Theorem argument_true fill w v l families : argument fill ball named w = Some (v, l, families) ->
  forallb (within_capacity l) families = true -> v <= network_length (norm_of ball) network.
Proof.
  intros A C. enough (exists bars, laid_out families (norm_of ball) network bars /\ v <= weigh (cost bars) l)
    as (bars & L & W) by eauto using Rle_trans, capacity.
  pose proof (fun families D => lay_out _ _ _ families network (is_ball_space _ B) D Legal) as Bars.
  destruct w as [routes p|routes p]; unfold argument in A.
  - destruct carry_out eqn:E; [|easy]. injection A as -> <-.
    destruct (Bars _ families_span) as [bars L]. eauto using potentials_weigh.
  - destruct (families_of ball) as [|base _]; [easy|]. destruct carry_out as [[]|] eqn:E; [|easy].
    destruct (_ && _) eqn:F; [|easy]. apply andb_true_iff in F as [F P].
    destruct (Bars _ (proj1 (four_vertices_true _ F))) as [bars L].
    pose proof (prices_weigh _ _ _ _ _ _ F L E P). exists bars. split; congruence.
Qed.
End Bound.

(** As [argument]. A flow needs no load. *)
Definition bound_of ball terminals k w :=
  match bounded_by w with
  | ByLoads loads => argument (filled_by w) ball (pair_names terminals k) loads
  | ByFlows stairs => option_map (fun v => (v, Nothing, [])) (Flows.by_flows (filled_by w) terminals (whole_frames ball k) stairs)
  end.

Theorem bound_of_true ball terminals k w v l families network : is_ball ball = true -> is_kind ball k = true ->
  serves (map real ball) (norm_of ball) network (map real terminals) (kind_value d k) ->
  bound_of ball terminals k w = Some (v, l, families) -> forallb (within_capacity l) families = true ->
  v <= network_length (norm_of ball) network.
Proof.
  intros B K N. unfold bound_of. destruct (bounded_by w).
  - apply serves_named in N as []; auto. now apply argument_true.
  - destruct Flows.by_flows eqn:F; intros [= <- _ _] _. revert F.
    apply Flows.by_flows_true with (1 := is_ball_space _ B). intros f. now apply serves_whole.
Qed.

(** * Overlap

    The library measures the union of the segments, and the theorem their sum. To keep the two the
    same, segments that overlap are refused. The theorem does not depend on this test. *)

Definition overlapping (segments : list (pt * pt)) f :=
  let rows := inverse f in
  let add_span spans s :=
    if (det (fst f) (difference (fst s) (snd s)) =? zero)%num && negb (same (fst s) (snd s))
    then let p := place rows (fst s) in let q := place rows (snd s) in
         ((min (fst p) (fst q), snd p), (max (fst p) (fst q), snd p)) :: spans
    else spans in
  (fix clash l := match l with
                  | a :: (b :: _) as rest => earlier (fst b) (snd a) || clash rest
                  | _ => false
                  end)
    (sort (fun a b => earlier (fst a) (fst b)) (fold_left add_span segments [])).

(** * The whole check *)

Definition objections (ball terminals : list pt) k segments (length : num) (bounds : list num) w :=
  if negb (is_ball ball && is_kind ball k) then Some NotABall
  else if negb (forallb (is_legal (slopes ball k)) segments) then Some IllegalSegment
  else if existsb (overlapping segments) (families_of ball) then Some Overlap
  else if negb (length_of ball segments =? length)%num then Some (WrongLength (length_of ball segments))
  else if negb (is_served ball terminals k (indexed_by w) segments (served_by w)) then Some Unserved
  else match bound_of ball terminals k w with
       | None => Some BadPlan
       | Some (v, l, families) =>
           if negb (forallb (fun b => b <=? v)%num bounds) then Some (WeakBound v)
           else if negb (forallb (within_capacity l) families) then Some Overloaded
           else None
       end.
End Checker.

Definition check r (w : forall d, @witness d) :=
  objections (d := stated_d r) (stated_ball r) (stated_terminals r) (stated_kind r) (stated_segments r)
    (stated_length r) (stated_bounds r) (w _).

Theorem check_sound : sound check.
Proof.
  intros [d ball terminals k segments length bounds] w. unfold check, objections, true_result. cbn [stated_d stated_ball stated_terminals stated_kind stated_segments stated_length stated_bounds].
  change Root in d. change (point_value d) with real. change (segment_value d) with both. change (value d) with val.
  destruct is_ball eqn:B; [|easy]. destruct is_kind eqn:K; [|easy]. destruct forallb eqn:L; [|easy]. destruct existsb; [easy|].
  test; [|easy]. destruct is_served eqn:S; [|easy]. destruct bound_of as [[[v l] families]|] eqn:A; [|easy].
  cbn [negb andb]. destruct (forallb (fun b => b <=? v)%num bounds) eqn:V; [|easy].
  destruct (forallb (within_capacity l) families) eqn:C; [|easy]. intros _.
  rewrite forallb_forall in V. exists (norm_of ball). split; [apply (is_ball_space _ B)|].
  split; [eapply is_served_true; eauto|]. split; [now rewrite <- val_length_of|].
  intros other bound N I%V%le_true. eauto using Rle_trans, bound_of_true.
Qed.
