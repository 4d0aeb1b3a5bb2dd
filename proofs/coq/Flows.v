(** A flow between the walls of staircases bounds one direction (proofs/minimum-cut.md, Theorem 2).
    The geometry is in theorem/Bound.v; this file tests its hypotheses. *)
Require Export Cut.Bound Cut.Shares Orders Splits.

Section Flows.
Context {d : Root}.

(** A staircase as a witness names it: its two strips, the places of each member in the two orders,
    and what flows through each wall to or from other staircases. *)
Record named_stair := NamedStair {
  is_upper : bool; strip_places : positive * positive; member_places : list (positive * positive); amounts : num * num }.

Definition pick {A} (o : bool) (p : A * A) := if o then fst p else snd p.

(** Whatever its walls, a staircase costs [settled] and what it [owes] for each of them. *)
Record stair := Stair { up : bool; strips_of : (pt * pt) * (pt * pt); carried : num * num; settled : num }.

Definition corner_of s : corner := (up s, (both (fst (strips_of s)), both (snd (strips_of s)))).

Definition owes s o (near : bool) : num :=
  let amount := pick o (carried s) in
  if up s then if near then zero else amount else if near then (- amount)%num else zero.

Definition wall_of u (strips : (pt * pt) * (pt * pt)) o near := look_at u (pick (negb (Bool.eqb u near)) (pick o strips)).

Lemma real_wall s o near : real (wall_of (up s) (strips_of s) o near) = wall (corner_of s) o near.
Proof. unfold wall_of, wall. rewrite real_look. cbn [corner_of upper fst]. now destruct Bool.eqb, o. Qed.

Fixpoint all_of {A B} (f : A -> option B) l done :=
  match l with
  | [] => Some (rev_append done [])
  | a :: l => match f a with Some b => all_of f l (b :: done) | None => None end
  end.

Lemma all_of_true {A B} (f : A -> option B) l m b : all_of f l [] = Some m -> In b m -> exists a, f a = Some b.
Proof.
  enough (E : forall done, all_of f l done = Some m -> In b m -> In b done \/ exists a, f a = Some b) by (intros H I; now destruct (E _ H I)).
  induction l as [|a l IH]; intros done; cbn [all_of]; [intros [= <-]; rewrite <- rev_alt, <- in_rev; auto|].
  destruct (f a) eqn:E; [|easy]. intros H I. destruct (IH _ H I) as [[<-|]|]; eauto.
Qed.

(** * One staircase *)

Section Stairs.
Variables (fill : filler) (strips : bool -> table (pt * pt)) (walls : bool -> bool -> table (pt * pt)).

Definition member_of u own (places : positive * positive) :=
  match look (walls u true) (fst places), look (walls u false) (snd places) with
  | Some (t, a), Some (t', b) =>
      if same t (swap t') && same a (wall_of u own true false) && same (swap b) (wall_of u own false false) &&
         under a t && negb (same a t) && under b t' && negb (same b t')
      then Some t else None
  | _, _ => None
  end.

Definition table_of u own chain v h :=
  let corner := (fst (wall_of u own true v), snd (wall_of u own false h)) in
  let z t := nth t (corner :: chain) corner in least_cost fill (S (length chain)) z z.

Definition falls_right (chain : list pt) :=
  let z t := nth t chain (zero, zero) in
  forallb (fun i => (fst (z i) <=? fst (z (S i)))%num && (snd (z (S i)) <=? snd (z i))%num) (seq 0 (pred (length chain))).

Definition stair_of n :=
  match look (strips true) (fst (strip_places n)), look (strips false) (snd (strip_places n)) with
  | Some v, Some h =>
      let u := is_upper n in let own := (v, h) in
      match all_of (member_of u own) (member_places n) [] with
      | Some chain =>
          let f := table_of u own chain in let s := Stair u own (amounts n) in
          let less w v h := (w - owes (s zero) true v - owes (s zero) false h)%num in
          match falls_right chain, f false false, f false true, f true false, f true true with
          | true, Some a, Some b, Some c, Some e =>
              Some (s (min (min (less a false false) (less b false true)) (min (less c true false) (less e true true))))
          | _, _, _, _, _ => None
          end
      | None => None
      end
  | _, _ => None
  end.

Variable T : list point.
Hypothesis Walls : forall u o i t a, look (walls u o) i = Some (t, a) ->
  In (view u (axes o (real t))) T /\
  forall p, In p T -> less (view u p) (axes o (real t)) -> ~ before (real a) (axes o (view u p)).

Lemma member_true s places t : member_of (up s) (strips_of s) places = Some t -> belongs T (corner_of s) (view (up s) (real t)).
Proof.
  unfold member_of. destruct (look _ (fst places)) as [[z a]|] eqn:A; [|easy]. destruct (look _ (snd places)) as [[z' b]|] eqn:B; [|easy].
  apply Walls in A as [I A], B as [_ B]. destruct (same_spec z (swap z')) as [Z|]; [|easy].
  destruct (same_spec a (wall_of (up s) (strips_of s) true false)) as [Ea|]; [|easy].
  destruct (same_spec (swap b) (wall_of (up s) (strips_of s) false false)) as [Eb|]; [|easy].
  destruct (under a z) eqn:U; [|easy]. destruct (same_spec a z) as [|N]; [easy|].
  destruct (under b z') eqn:U'; [|easy]. destruct (same_spec b z') as [|N']; intros [= <-].
  assert (Less : forall p q, below p q -> p <> q -> less p q).
  { intros p q L D. split; auto. apply Rnot_le_lt. intros H. apply D, point_eq; linear. }
  apply under_true, Less in U, U'; auto. rewrite real_wall in Ea, Eb. split; auto.
  change (upper (corner_of s)) with (up s). rewrite view_twice. intros []; [rewrite <- Ea; auto|].
  rewrite <- Eb, Z. split; [clear - U'; unfold real, swap in *; linear|exact B].
Qed.

Lemma table_true s chain v h w (cost : R) : (forall t, In t chain -> belongs T (corner_of s) (view (up s) (real t))) ->
  falls_right chain = true -> table_of (up s) (strips_of s) chain v h = Some w -> cost <= w -> table_bound T (corner_of s) v h cost.
Proof.
  unfold table_of, falls_right. set (corner := (fst _, snd _)). rewrite forallb_forall.
  intros B Falls (c & [Zero Split] & ->)%least_cost_true L.
  exists (length chain), (fun t => fst (nth t (corner :: chain) corner)), (fun t => snd (nth t (corner :: chain) corner)), c.
  split; [now rewrite <- real_wall|]. split; [rewrite nth_overflow by auto; now rewrite <- real_wall|].
  split; [intros [|i] I; [lia|]; apply B, (nth_In chain); lia|]. split; [|repeat split; auto].
  - intros [|i] I; [lia|]. specialize (Falls i ltac:(apply in_seq; lia)).
    rewrite !(nth_indep chain (zero, zero) corner) in Falls by lia. now reals.
  - intros i k j K J. generalize (Split i k j K J). cbv beta. destruct (Nat.eqb_spec i k) as [<-|], Nat.eqb eqn:E;
      try (apply Nat.eqb_eq in E; subst j); lra.
Qed.

Lemma stair_true n s : stair_of n = Some s ->
  (forall o, exists i, look (strips o) i = Some (pick o (strips_of s))) /\
  forall v h, table_bound T (corner_of s) v h (settled s + owes s true v + owes s false h).
Proof.
  unfold stair_of. destruct (look (strips true)) as [x|] eqn:V; [|easy]. destruct (look (strips false)) as [y|] eqn:H; [|easy].
  destruct all_of as [chain|] eqn:C; [|easy]. destruct falls_right eqn:F; [|easy].
  do 4 (destruct table_of eqn:? at 1; [|easy]). set (least := min _ _). intros [= <-]. split; [intros []; eauto|].
  set (s := Stair _ _ _ least). assert (B : forall t, In t chain -> belongs T (corner_of s) (view (up s) (real t))).
  { intros t [places M]%(all_of_true _ _ _ _ C). now apply (member_true s places). }
  intros [] []; (eapply (table_true s chain); [exact B|exact F|eassumption|]); unfold s, least, owes; cbn [settled up carried];
    generalize (is_upper n); clear; intros []; reals; real_cases; lra.
Qed.
End Stairs.

(** * Along a strip, lower walls take no more than the upper ones before them have sent *)

Definition along_strips o s :=
  by_x (turn_to o (fst (pick o (strips_of s)))) ++ by_x (turn_to (negb o) (fst (pick (negb o) (strips_of s)))) ++
  [if up s then one else zero].

Definition comes_before o s t :=
  same (fst (pick o (strips_of s))) (fst (pick o (strips_of t))) && same (snd (pick o (strips_of s))) (snd (pick o (strips_of t))) &&
  is_lexical (by_x (turn_to (negb o) (fst (pick (negb o) (strips_of s))))) (by_x (turn_to (negb o) (fst (pick (negb o) (strips_of t))))).

Definition precedes o (k k' : corner) :=
  strip_of k o = strip_of k' o /\ before (axes (negb o) (fst (strip_of k (negb o)))) (axes (negb o) (fst (strip_of k' (negb o)))).

Lemma comes_before_true o s t : comes_before o s t = true -> precedes o (corner_of s) (corner_of t).
Proof.
  intros [[A%same_true B%same_true]%andb_true_iff L%is_lexical_true]%andb_true_iff. split.
  - destruct o; cbn; unfold both; cbn [pick] in *; congruence.
  - unfold before. destruct o; simpl in *; tauto.
Qed.

Fixpoint balanced o latest (balance : num) l :=
  match l with
  | [] => true
  | s :: l =>
      let amount := pick o (carried s) in
      if (amount =? zero)%num then balanced o latest balance l
      else (zero <=? amount)%num &&
           if up s then balanced o s (if comes_before o latest s then reduce (balance + amount) else amount) l
           else comes_before o latest s && (amount <=? balance)%num && balanced o latest (reduce (balance - amount)) l
  end.

Lemma balanced_true o (near : stair -> bool) all :
  (forall s t, In s all -> In t all -> conflict o (corner_of s) (corner_of t) -> near s && near t = false) ->
  forall l latest balance (any_near : bool), incl l all -> balanced o latest balance l = true -> 0 <= balance ->
  (any_near = true -> forall t, In t all -> up t = false -> precedes o (corner_of latest) (corner_of t) -> near t = false) ->
  0 <= sum (fun s => owes s o (near s)) l + if any_near then 0 else balance.
Proof.
  intros Allowed. induction l as [|s l IH]; intros latest balance any I B P Far; [simpl; destruct any; lra|].
  apply incl_cons_inv in I as [Is I]. rewrite sum_cons. unfold owes at 1. revert B. cbn [balanced].
  set (amount := pick o (carried s)). destruct (eq_spec amount zero) as [Z|_].
  { intros B. specialize (IH _ _ _ I B P Far). destruct (up s), (near s); reals; lra. }
  intros [A%le_true B]%andb_true_iff. rewrite val_zero in A. destruct (up s) eqn:U.
  - assert (Own : near s = true -> forall t, In t all -> up t = false -> precedes o (corner_of s) (corner_of t) -> near t = false).
    { intros N t J L C. rewrite <- (Allowed s t), N; auto. now split. }
    destruct comes_before eqn:C; [apply (IH _ _ (any || near s) I) in B|apply (IH _ _ (near s) I) in B]; auto;
      try solve [destruct any, (near s); cbn [orb] in *; reals; lra].
    intros [N|]%orb_true_iff; auto. intros t J L [E F]. apply Far; auto. apply comes_before_true in C as [E' F'].
    split; [congruence|unfold before in *; lra].
  - apply andb_true_iff in B as [[C%comes_before_true L%le_true]%andb_true_iff B]. apply (IH _ _ any I) in B; auto; [|reals; lra].
    destruct any; [rewrite Far by auto|destruct (near s)]; reals; lra.
Qed.

(** * One direction *)

(** Both values are computed once. *)
Definition memo {A} (f : bool -> A) := (f true, f false).

Definition flow_bound fill (points : list pt) (named : list named_stair) :=
  let forward := memo (fun o => ordered_by o points) in
  let orders := (forward, memo (fun o => map_back neg (pick o forward))) in
  let strips := memo (fun o => rising_links o (pick o forward) []) in
  let numbered := memo (fun o => tabulate (pick o strips)) in
  let walls := memo (fun u => memo (fun o => tabulate (far_walls [] (pick o (pick u orders)) []))) in
  let each_way test := test true && test false in
  match all_of (stair_of fill (fun o => pick o numbered) (fun u o => pick o (pick u walls))) named [] with
  | Some stairs =>
      if each_way (fun u => each_way (fun o => ascending by_x (pick o (pick u orders)))) &&
         each_way (fun o => let l := sort (fun s t => is_lexical (along_strips o s) (along_strips o t)) stairs in
                            ascending (along_strips o) l && forallb (fun s => balanced o s zero l) (firstn 1 l))
      then let extents o := total (fun s => snd (turn_to o (snd s)) - snd (turn_to o (fst s)))%num (pick o strips) in
           Some (extents true + extents false + total settled stairs)%num
      else None
  | None => None
  end.

Theorem flow_bound_true fill points named v network f : basis f ->
  (forall p q, In p (map real points) -> In q (map real points) -> below p q -> rises network f p q) ->
  flow_bound fill points named = Some v -> v <= flat_length f network.
Proof.
  intros Basis Rises. unfold flow_bound, memo. cbv beta zeta. cbn [pick fst snd]. set (T := map real points) in *.
  destruct all_of as [stairs|] eqn:Stairs; [|easy]. destruct (_ && _) eqn:E; [|easy].
  apply andb_true_iff in E as [Orders Balanced]. rewrite !andb_true_iff in Orders. set (result := (_ + _)%num). intros [= <-].
  pose (strips o := rising_links o (ordered_by o points) []).
  assert (Strips : forall o, NoDup (map both (strips o)) /\ forall s, In s (map both (strips o)) -> is_strip T o s).
  { intros o. apply rising_links_true; [apply ordered_lists|]. apply by_x_true. destruct o; apply Orders. }
  assert (Each : forall s, In s stairs -> (forall o, In (strip_of (corner_of s) o) (map both (strips o))) /\
    forall v h, table_bound T (corner_of s) v h (settled s + owes s true v + owes s false h)).
  { intros s [n N]%(all_of_true _ _ _ _ Stairs). apply (stair_true _ _ _ T) in N as [Own Table].
    - split; auto. intros o. destruct (Own o) as [i I]. destruct o; apply look_tabulate, (in_map both) in I; exact I.
    - intros u o i t a I. destruct u, o; apply look_tabulate in I; revert I; apply far_walls_true;
        auto using turned_lists, (ordered_lists _ points); now apply by_x_true. }
  pose (sorted o := sort (fun s t => is_lexical (along_strips o s) (along_strips o t)) stairs).
  assert (Sorted : forall o, ascending (along_strips o) (sorted o) && forallb (fun s => balanced o s zero (sorted o)) (firstn 1 (sorted o)) = true)
    by (apply andb_true_iff in Balanced; now intros []).
  assert (Same : forall o, Permutation (sorted o) stairs) by (intros; apply sort_permutation).
  clear Stairs Orders Balanced. clearbody sorted.
  destruct (no_network_is_shorter network f T (fun o => map both (strips o)) Basis Rises) as (near & Allowed & Bound); try apply Strips.
  assert (Owed : forall o, 0 <= sum (fun s => owes s o (near (corner_of s) o)) stairs).
  { intros o. rewrite <- (sum_permutation _ _ _ (Same o)). assert (I : incl (sorted o) stairs) by (intros s; now rewrite Same).
    destruct (proj1 (andb_true_iff _ _) (Sorted o)) as [_ B]. destruct (sorted o) as [|first l]; [simpl; lra|].
    apply andb_true_iff in B as [B _]. apply (balanced_true o (fun s => near (corner_of s) o) stairs) with (any_near := false) in B;
      auto; try easy; [reals; lra| |reals; lra]. intros s t J K. apply Allowed; now apply Each. }
  eapply Rle_trans; [|apply (Bound stair stairs corner_of
    (fun s => settled s + owes s true (near (corner_of s) true) + owes s false (near (corner_of s) false)))].
  - unfold result. rewrite !val_add, !val_total, !sum_plus, !sum_map. generalize (Owed true) (Owed false).
    erewrite (sum_ext _ _ (rising_links true _ _)), (sum_ext _ _ (rising_links false _ _)) by (intros; apply val_sub).
    unfold extent, strips. cbn [axes turn_to swap both real fst snd]. lra.
  - rewrite <- (Same true). destruct (proj1 (andb_true_iff _ _) (Sorted true)) as [A%ascending_distinct _].
    apply (NoDup_map_inv (fun k => let (v, h) := (fst (strip_of k true), fst (strip_of k false)) in
                                    [fst v; snd v; snd h; fst h; if upper k then val one else val zero])).
    rewrite map_map. erewrite map_ext; [exact A|]. now intros [[]].
  - intros s [? ?]%Each. auto.
Qed.

(** * Several directions: each bound holds alone, and so does half their sum *)

Fixpoint all_apart (frames : list (pt * pt)) :=
  match frames with
  | [] => true
  | f :: rest => forallb (fun g => negb (det (fst f) (fst g) =? zero)%num && negb (det (snd f) (snd g) =? zero)%num) rest && all_apart rest
  end.

Lemma all_apart_true frames : all_apart frames = true -> ForallOrdPairs apart (map both frames).
Proof.
  induction frames as [|f rest IH]; [constructor|]. intros [A B]%andb_true_iff. constructor; auto.
  rewrite forallb_forall in A. apply Forall_map, Forall_forall. intros g I%A. revert I. do 2 test; try easy.
  rewrite !val_det, val_zero in *. now split.
Qed.

(** The greatest of the bounds, and their sum. *)
Fixpoint flow_bounds fill (terminals : list pt) frames (named : list (list named_stair)) :=
  match frames, named with
  | [], _ => Some (zero, zero)
  | f :: frames, own :: named =>
      match flow_bound fill (map_back (place (inverse f)) terminals) own, flow_bounds fill terminals frames named with
      | Some v, Some (most, all) => Some (max v most, reduce (v + all))
      | _, _ => None
      end
  | _, [] => None
  end.

Definition by_flows fill terminals frames named :=
  if all_apart frames then option_map (fun '(most, all) => max most (all / (one + one))%num) (flow_bounds fill terminals frames named)
  else None.

Theorem by_flows_true fill terminals frames named v ball fan norm network : space ball fan norm ->
  (forall f, In f frames -> is_frame ball (both f) /\ forall p q, In p (map real terminals) -> In q (map real terminals) ->
     below (into (both f) p) (into (both f) q) -> rises network (both f) (into (both f) p) (into (both f) q)) ->
  by_flows fill terminals frames named = Some v -> v <= network_length norm network.
Proof.
  intros S F. unfold by_flows. destruct all_apart eqn:A; [|easy]. destruct flow_bounds as [[most all]|] eqn:B; intros [= <-].
  assert (Two : sum (fun f => flat_length f network) (map both frames) <= 2 * network_length norm network).
  { apply (two_shares S); [intros _ (f & <- & I)%in_map_iff; now apply F|now apply all_apart_true]. }
  enough (most <= network_length norm network /\ all <= sum (fun f => flat_length f network) (map both frames)) by (reals; real_cases; lra).
  clear A Two. revert named most all B. induction frames as [|f frames IH]; intros named most all; cbn [flow_bounds].
  { intros [= <- <-]. reals. split; [apply (sum_nonneg (fun s : segment => norm (vector (fst s) (snd s)))); intros; apply (norm_nonneg S)|simpl; lra]. }
  destruct named as [|own named]; [easy|]. destruct flow_bound as [v|] eqn:V; [|easy]. destruct flow_bounds as [[m a]|] eqn:B; intros [= <- <-].
  apply IH in B as []; auto using in_cons. destruct (F f (in_eq _ _)) as [Frame Rises].
  apply (flow_bound_true _ _ _ _ network (both f)) in V; [|apply Frame|].
  - pose proof (one_share S _ network Frame). cbn [map]. rewrite sum_cons. reals. real_cases; lra.
  - intros p q. rewrite !map_back_permutation, map_map. intros (x & <- & X)%in_map_iff (y & <- & Y)%in_map_iff.
    rewrite !real_place. auto using in_map.
Qed.
End Flows.
