(** The two functions of Method.v take polynomial time. *)
Require Export Loops Table.
Local Open Scope nat_scope.

Ltac by_rule ::= list_rule.

Lemma fast_least {X A} {SX : Sized X} {SA : Sized A} (better : X -> A -> A -> bool) none l :
  fast3 better -> fast none -> fast l -> fast (fun x => least (better x) (none x) (l x)).
Proof.
  intros B N L. apply (fast_fold (fun x a b => if better x a b then a else b) _ l (fun p => snd p)); auto; [|now timed..].
  intros x a b. cbn [snd]. destruct (better x a b); lia.
Qed.

Ltac by_rule ::=
  lazymatch goal with
  | |- fast (fun x => least (@?f x) (@?d x) (@?l x)) => apply (fast_least f d l)
  | |- _ => list_rule
  end.

Lemma fast_smaller : fast2 smaller.
Proof. primitive (fun '(a, b) => if Rlt_dec a b then true else false). Qed.
Lemma fast_negative : fast negative.
Proof. unfold negative. timed. Qed.
Lemma fast_axes : fast2 axes.
Proof. unfold axes. timed. Qed.
Lemma fast_upper : fast upper.
Proof. unfold upper. timed. Qed.
Lemma fast_strip_of : fast2 strip_of.
Proof. unfold strip_of. timed. Qed.
#[local] Hint Resolve fast_smaller fast_negative fast_axes fast_upper fast_strip_of : fast.

Lemma fast_view : fast2 view.
Proof. unfold view. timed. Qed.
Lemma fast_extent : fast2 extent.
Proof. unfold extent. timed. Qed.
Lemma fast_precedes : fast3 precedes.
Proof. unfold precedes. timed. Qed.
#[local] Hint Resolve fast_view fast_extent fast_precedes : fast.

Lemma fast_wall : fast3 wall.
Proof. unfold wall. timed. Qed.
Lemma fast_lesser : fast2 lesser.
Proof. unfold lesser. timed. Qed.
Lemma fast_equal_strips : fast2 equal_strips.
Proof. unfold equal_strips, equal_points. timed. Qed.
Lemma fast_length_of : fast length_of.
Proof. unfold length_of. timed. Qed.
Lemma fast_place : fast2 place.
Proof. unfold place. timed. Qed.
Lemma fast_entry : fast3 entry.
Proof. unfold entry. timed. Qed.

Lemma fast_sorted : fast sorted.
Proof.
  apply (fast_fold (fun _ p l => filter (fun q => precedes true q p) l ++ p :: filter (fun q => precedes true p q) l)
    (fun _ => []) (fun l => l) (fun p => snd p)); [|timed..].
  intros x p l. rewrite size_app, size_cons. cbn [snd]. induction l as [|q l IH]; [cbn; lia|]. cbn [filter].
  destruct (precedes true q p) eqn:A, (precedes true p q) eqn:B; rewrite ?size_cons; try lia.
  apply precedes_true in A, B. exfalso. linear.
Qed.
#[local] Hint Resolve fast_wall fast_lesser fast_equal_strips fast_length_of fast_place fast_entry fast_sorted : fast.

Lemma fast_strips : fast2 strips.
Proof. unfold strips. timed. Qed.
Lemma fast_is_member : fast3 is_member.
Proof. unfold is_member. timed. Qed.
Lemma fast_in_conflict : fast3 in_conflict.
Proof. unfold in_conflict. timed. Qed.
Lemma fast_best_split : fast4 best_split.
Proof. unfold best_split, leftward, downward. timed. Qed.
Lemma fast_position : fast2 position.
Proof.
  apply (fast_scalar (fun (x : list corner * corner) k' i => if equal_corners (snd x) k' then 0 else i + 1) (fun _ => 0) (fun x => fst x));
    [reflexivity|unfold equal_corners; timed..].
Qed.
#[local] Hint Resolve fast_strips fast_is_member fast_in_conflict fast_best_split fast_position : fast.

(** An entry has two segments for each step of its interval, so the table does not grow with the rounds. *)
Lemma fast_table_of : fast table_of.
Proof.
  apply (fast_loop (fun (P : list point) (_ : point) table => refill P table) (fun _ => []) (fun P => P)
    (fun P => length P * (length P * (2 * length P * 5 + 1) + 1))); [unfold refill; timed..| |].
  { pose proof (grows_less size _ _ (@size_length point _) (grows_itself _)). repeat (apply grows_times || apply grows_plus || auto). }
  intros P rounds _ _. set (short table := forall i j, length (entry table i j) <= 2 * (j - i)).
  assert (Split : forall table i j, short table -> j < length P -> length (best_split P table i j) <= 2 * (j - i)).
  { intros table i j S J. destruct (Nat.le_gt_cases j i); [rewrite no_split; auto; simpl; lia|].
    destruct (some_best P table i j) as [(m & M & ->) _]; auto. cbn [split_at length]. rewrite app_length.
    generalize (S i m) (S (m + 1) j). lia. }
  assert (Short : forall rounds : list point, short (fold_right (fun _ table => refill P table) [] rounds)).
  { intros l. induction l as [|r l IH]; intros i j; cbn [fold_right]; [rewrite entry_empty; simpl; lia|].
    rewrite entry_refill. destruct (i <? _), (Nat.ltb_spec j (length P)); cbn [andb length]; auto; lia. }
  destruct rounds as [|r rounds]; [apply Nat.le_0_l|]. cbn [fold_right]. specialize (Short rounds).
  assert (Row : forall A (SA : Sized A) (f : nat -> A) c, (forall i, i < length P -> size (f i) <= c) ->
    size (map f (seq 0 (length P))) <= length P * (c + 1)).
  { intros A SA f c H. etransitivity; [apply (size_each c)|now rewrite map_length, seq_length].
    intros a (i & <- & I%in_seq)%in_map_iff. apply H. lia. }
  apply Row. intros i _. apply Row. intros j J. etransitivity; [apply (size_each 4); intros; apply le_n|].
  apply Nat.mul_le_mono_r. etransitivity; [now apply Split|lia].
Qed.

Lemma fast_corners : fast corners.
Proof. unfold corners. timed. Qed.
Lemma fast_members : fast2 members.
Proof. unfold members. timed. Qed.
Lemma fast_node : fast3 node.
Proof. unfold node. timed. Qed.
#[local] Hint Resolve fast_table_of fast_corners fast_members fast_node : fast.

Lemma fast_tree : fast4 tree.
Proof. unfold tree, places. timed. Qed.
Lemma fast_near_in : fast4 near_in.
Proof. unfold near_in. timed. Qed.
Lemma fast_crosses : fast2 crosses.
Proof. unfold crosses. timed. Qed.
#[local] Hint Resolve fast_tree fast_near_in fast_crosses : fast.

Lemma fast_cost : fast4 cost.
Proof. unfold cost. timed. Qed.
#[local] Hint Resolve fast_cost : fast.

Theorem fast_graph : fast graph.
Proof. unfold graph, own_arcs, conflict_arcs. timed. Qed.

Definition switch_of (x : list point * list corner * list nat) := switch (fst (fst x)) (snd (fst x)) (near_in (snd (fst x)) (snd x)).
Lemma fast_switch_of : fast3 switch_of.
Proof. unfold switch_of, switch. timed. Qed.
#[local] Hint Resolve fast_switch_of : fast.

Theorem fast_build : fast build.
Proof.
  apply (fast_call (fun x => network_of (fst (fst x)) (snd (fst x)) (near_in (snd (fst x)) (snd x)))
    (fun input => (sorted (fst input), corners (sorted (fst input)), snd input))); [|timed].
  unfold network_of, sides_of, switch_at, unview.
  change (switch (fst (fst ?x)) _ _) with (switch_of x). timed.
Qed.

Lemma fast_polynomial {A B} {SA : Sized A} {SB : Sized B} (measure : A -> nat) (f : A -> B) :
  (forall x, size x <= measure x * 3) -> fast f -> polynomial measure f.
Proof.
  intros M (steps & F & G & _). destruct (grows_through measure size steps (fun x => x) G) as [k K]; [|now exists steps, k].
  apply (grows_less _ _ _ M). auto.
Qed.

Theorem graph_polynomial : polynomial (@length _) graph.
Proof. refine (fast_polynomial _ _ _ fast_graph). intros l. now apply (size_each 2). Qed.

Theorem build_polynomial : polynomial (fun '(points, cut) => length points + length cut) build.
Proof.
  refine (fast_polynomial _ _ _ fast_build). intros [l cut]. rewrite Nat.mul_add_distr_r.
  apply Nat.add_le_mono; [now apply (size_each 2)|apply (size_each 2); intros; apply le_S, le_n].
Qed.
