(** The cuts of the graph are the choices of walls, and a minimum cut is a best allowed choice
    (proofs/minimum-cut.md, "The cut"). *)
Require Export Serving.

Definition inside (cut : list nat) i := existsb (Nat.eqb i) cut.
Definition leaving cut (a : arc) := if inside cut (fst (fst a)) && negb (inside cut (snd (fst a))) then snd a else 0.

Lemma inside_true cut i : inside cut i = true <-> In i cut.
Proof. unfold inside. rewrite existsb_exists. split; [now intros (j & I & ->%Nat.eqb_eq)|eauto using Nat.eqb_refl]. Qed.

Lemma capacity_sum arcs cut : capacity arcs cut = sum (leaving cut) arcs.
Proof. induction arcs as [|[[i j] c] arcs IH]; auto. rewrite sum_cons, <- IH. reflexivity. Qed.

Lemma sum_same {A} f g (l : list A) : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
Proof. intros E. apply Rle_antisym; apply sum_le; intros a ->%E; lra. Qed.

Lemma sum_positive {A} f (l : list A) : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
Proof. intros. rewrite <- (sum_zero l). now apply sum_le. Qed.

(** * Every graph has a minimum cut *)

Fixpoint sublists (l : list nat) := match l with [] => [[]] | a :: l => map (cons a) (sublists l) ++ sublists l end.

Lemma filter_sublist f l : In (filter f l) (sublists l).
Proof. induction l as [|a l IH]; cbn; auto. destruct (f a); auto using in_or_app, in_map. Qed.

Theorem minimum_exists arcs : exists cut, minimum_cut arcs cut.
Proof.
  set (nodes := 0%nat :: flat_map (fun a : arc => [fst (fst a); snd (fst a)]) arcs).
  set (cuts := filter (fun cut => inside cut 0 && negb (inside cut 1)) (sublists nodes)).
  assert (Cuts : forall cut, In cut cuts <-> In cut (sublists nodes) /\ is_cut cut).
  { intros. unfold cuts. now rewrite filter_In, andb_true_iff, not_true, !inside_true. }
  assert (Listed : forall cut, is_cut cut -> exists same, In same cuts /\ capacity arcs same = capacity arcs cut).
  { intros cut [S N]. exists (filter (inside cut) nodes). split.
    - apply Cuts. split; [apply filter_sublist|]. unfold is_cut. rewrite !filter_In, !inside_true. generalize (in_eq 0%nat (tl nodes)). tauto.
    - assert (E : forall i, In i nodes -> inside (filter (inside cut) nodes) i = inside cut i).
      { intros i I. apply eq_iff_eq_true. rewrite inside_true, filter_In. tauto. }
      rewrite !capacity_sum. apply sum_same. intros a I. unfold leaving.
      rewrite !E; auto; right; apply in_flat_map; exists a; simpl; auto. }
  clearbody cuts.
  destruct (least_spec (fun a b => smaller (capacity arcs a) (capacity arcs b)) (fun a b => capacity arcs a < capacity arcs b) [] cuts)
    as [[_ C]%Cuts M]; [intros; apply smaller_true|intros; lra..| |].
  - intros ->. destruct (Listed [0%nat]) as (? & [] & _). split; simpl; lia.
  - eexists. split; [exact C|]. intros other (same & I%M & <-)%Listed. lra.
Qed.

(** * Nodes *)

Lemma position_spec all k d : In k all -> (position all k < length all)%nat /\ nth (position all k) all d = k.
Proof.
  induction all as [|a all IH]; [easy|]. intros I. cbn [position fold_right length]. fold (position all k).
  destruct (equal_corners k a) eqn:E; [apply equal_corners_true in E; split; [lia|auto]|].
  destruct I as [->|[? ?]%IH]; [now rewrite (proj2 (equal_corners_true k k)) in E|]. rewrite Nat.add_1_r. split; [lia|auto].
Qed.

Lemma node_range all k o : In k all -> (2 <= node all k o < 2 * length all + 2)%nat.
Proof. intros [L _]%(position_spec _ _ k). unfold node. destruct Bool.eqb; lia. Qed.

Lemma one_node all k o k' o' : In k all -> In k' all -> node all k o = node all k' o' -> k = k' /\ o = o'.
Proof.
  intros [_ K]%(position_spec _ _ k) [_ K']%(position_spec _ _ k) E. unfold node in E.
  assert (P : position all k = position all k') by (do 2 destruct Bool.eqb; lia).
  assert (k = k') as <- by congruence. split; auto. destruct o, o', (upper k); cbn [Bool.eqb] in E; auto; lia.
Qed.

Lemma cut_of_choice all near : exists cut, is_cut cut /\ forall k o, In k all -> near_in all cut k o = near k o.
Proof.
  set (walls := filter (fun w => Bool.eqb (near (fst w) (snd w)) (Bool.eqb (snd w) (upper (fst w)))) (list_prod all [true; false])).
  exists (0%nat :: map (fun w => node all (fst w) (snd w)) walls). split; [split; [now left|]|].
  - intros [|([k o] & E & [[K _]%in_prod_iff _]%filter_In)%in_map_iff]; [easy|]. apply (node_range _ _ o) in K. cbn in E. lia.
  - intros k o K. unfold near_in. set (cut := _ :: _). fold (inside cut (node all k o)).
    replace (inside cut (node all k o)) with (Bool.eqb (near k o) (Bool.eqb o (upper k))); [now destruct (near k o), (Bool.eqb o)|].
    apply eq_iff_eq_true. rewrite inside_true. split.
    + intros E. right. apply in_map_iff. exists (k, o). split; auto. apply filter_In. auto using in_prod, both_values.
    + intros [E|([k' o'] & E & [[K' _]%in_prod_iff N]%filter_In)%in_map_iff]; [apply (node_range _ _ o) in K; lia|].
      now apply one_node in E as [<- <-].
Qed.

Section Graph.
Variable points : list point.
Notation T := (sorted points).
Notation all := (corners T).
Notation own := (flat_map (own_arcs T all) all).
Notation large := (sum (fun a : arc => snd a) own + 1).
Notation base := (fst (graph points)).
Notation arcs := (snd (graph points)).

Lemma own_arc a : In a own -> (fst (fst a) < 2 * length all + 2 /\ snd (fst a) < 2 * length all + 2)%nat /\ 0 <= snd a.
Proof.
  intros (k & K & I)%in_flat_map. generalize (node_range all k (upper k) K) (node_range all k (negb (upper k)) K) (tree_lengths T k K).
  cbv zeta. intros. destruct I as [<-|[<-|[<-|[]]]]; cbn [fst snd]; (split; [lia|]); unfold cost; destruct (upper k); lra.
Qed.

Lemma own_capacity cut : 0 <= sum (leaving cut) own < large.
Proof.
  assert (H : forall a, In a own -> 0 <= leaving cut a <= snd a) by (intros a [_ ?]%own_arc; unfold leaving; destruct andb; lra).
  split; [apply sum_positive, H|]. apply Rle_lt_trans with (sum (fun a : arc => snd a) own); [apply sum_le, H|lra].
Qed.

Lemma conflict_arc c a : In a (conflict_arcs all c) <-> exists o k k', In k all /\ In k' all /\ conflict o k k' /\
  a = if o then (node all k o, node all k' o, c) else (node all k' o, node all k o, c).
Proof.
  unfold conflict_arcs. rewrite in_map_iff. split.
  - intros ((o & k & k') & <- & [[_ [K K']%in_prod_iff]%in_prod_iff C%in_conflict_true]%filter_In). now exists o, k, k'.
  - intros (o & k & k' & K & K' & C%in_conflict_true & ->). exists (o, (k, k')). split; auto.
    apply filter_In. auto using in_prod, both_values.
Qed.

Lemma conflict_leaving cut c o k k' : conflict o k k' ->
  leaving cut (if o then (node all k o, node all k' o, c) else (node all k' o, node all k o, c)) =
  if near_in all cut k o && near_in all cut k' o then c else 0.
Proof.
  intros (U & U' & _). unfold leaving, near_in, inside. rewrite U, U'. destruct o; cbn [fst snd]; now do 2 destruct existsb.
Qed.

Theorem arcs_small : let n := length points in (length arcs <= 8 * n * n + 6 * n)%nat /\
  forall i j c, In (i, j, c) arcs -> (i < 4 * n + 2)%nat /\ (j < 4 * n + 2)%nat /\ 0 <= c.
Proof.
  assert (Few : (length all <= 2 * length points)%nat).
  { generalize (few_corners T (sorted_distinct _)) (sorted_length points). lia. }
  unfold graph. cbv zeta. cbn [snd]. split.
  - assert (A : forall l, length (flat_map (own_arcs T all) l) = (3 * length l)%nat).
    { induction l as [|k l IH]; auto. cbn [flat_map]. rewrite app_length, IH. cbn [own_arcs length]. lia. }
    assert (B : forall A f (l : list A), (length (filter f l) <= length l)%nat).
    { intros ? f l. induction l as [|a l IH]; auto. cbn. destruct (f a); cbn; lia. }
    unfold conflict_arcs. rewrite app_length, A, map_length. etransitivity; [apply Nat.add_le_mono_l, B|].
    rewrite !prod_length. cbn [length]. generalize (Nat.mul_le_mono _ _ _ _ Few Few). lia.
  - intros i j c [[? ?]%own_arc|(o & k & k' & K & K' & _ & E)%conflict_arc]%in_app_or; [cbn [fst snd] in *; repeat split; auto; lia|].
    apply (node_range _ _ o) in K, K'. pose proof (own_capacity []) as L.
    destruct o; injection E as -> -> ->; (split; [lia|split; [lia|]]); apply Rlt_le, (Rle_lt_trans _ _ _ (proj1 L) (proj2 L)).
Qed.

Lemma build_network cut : build (points, cut) = network_of T all (near_in all cut).
Proof. unfold build. cbn [fst snd]. reflexivity. Qed.

(** Equation (1) of proofs/minimum-cut.md. *)
Lemma own_value cut : is_cut cut -> base + sum (leaving cut) own = length_of (build (points, cut)).
Proof.
  intros [S%inside_true N]. rewrite <- inside_true in N. apply not_true_is_false in N.
  unfold build, graph. cbv zeta. cbn [fst snd]. rewrite network_of_length, sum_flat_map, Rplus_assoc, <- sum_plus. f_equal.
  apply sum_ext. intros k. unfold own_arcs. cbv zeta. rewrite !sum_cons. unfold leaving. cbn [fst snd sum fold_right]. rewrite S, N.
  unfold near_in, inside, cost. destruct (upper k); cbn [negb Bool.eqb]; do 2 destruct existsb; cbn [negb andb Bool.eqb]; lra.
Qed.

Lemma capacity_parts cut : capacity arcs cut = sum (leaving cut) own + sum (leaving cut) (conflict_arcs all large).
Proof. rewrite capacity_sum. apply sum_app. Qed.

Lemma allowed_capacity cut : allowed all (near_in all cut) -> capacity arcs cut = sum (leaving cut) own.
Proof.
  intros A. rewrite capacity_parts, (sum_same _ (fun _ => 0) (conflict_arcs _ _)), sum_zero; [lra|].
  intros a (o & k & k' & K & K' & C & ->)%conflict_arc. now rewrite conflict_leaving, A.
Qed.

Lemma minimum_allowed cut : minimum_cut arcs cut -> allowed all (near_in all cut).
Proof.
  intros [_ M] o k k' K K' C. apply not_true_is_false. intros N.
  destruct (cut_of_choice all (fun _ _ => false)) as (far & L%M & Far).
  rewrite (allowed_capacity far), capacity_parts in L by (intros ? ? ? ? ? ?; now rewrite Far).
  generalize (own_capacity cut) (own_capacity far). intros B B'.
  enough (large <= sum (leaving cut) (conflict_arcs all large)) by lra.
  assert (Positive : forall a, In a (conflict_arcs all large) -> 0 <= leaving cut a).
  { intros a (e & l & l' & _ & _ & D & ->)%conflict_arc. rewrite conflict_leaving by auto. clear N. destruct andb; lra. }
  destruct (in_split (if o then (node all k o, node all k' o, large) else (node all k' o, node all k o, large) : arc)
    (conflict_arcs all large)) as (l & m & E); [apply conflict_arc; exists o, k, k'; auto|].
  rewrite E in *. rewrite sum_app, sum_cons, conflict_leaving, N by auto.
  enough (0 <= sum (leaving cut) l /\ 0 <= sum (leaving cut) m) by lra. split; apply sum_positive; auto using in_or_app, in_cons.
Qed.

Theorem cut_length cut : minimum_cut arcs cut -> length_of (build (points, cut)) = base + capacity arcs cut.
Proof. intros M. rewrite allowed_capacity, own_value; auto using minimum_allowed. apply M. Qed.

Theorem cut_rises cut f p q : minimum_cut arcs cut -> In p points -> In q points -> below p q ->
  rises (drawn f (build (points, cut))) f p q.
Proof. intros M%minimum_allowed P Q. rewrite build_network. apply (network_rises T _ f M); now apply in_sorted. Qed.

Theorem cut_upright cut b : minimum_cut arcs cut -> In b (build (points, cut)) -> upright (fst b) (snd b).
Proof. intros M%minimum_allowed. rewrite build_network. apply (network_upright T _ M). Qed.

Theorem cut_is_least cut network f : minimum_cut arcs cut -> basis f ->
  (forall p q, In p points -> In q points -> below p q -> rises network f p q) ->
  base + capacity arcs cut <= flat_length f network.
Proof.
  intros [_ M] B R. destruct (no_network_is_shorter network f T (strips T) B) as (near & Allowed & Bound).
  { intros p q. rewrite !in_sorted. apply R. }
  { intros. apply distinct_strips, sorted_distinct. }
  { apply in_strips. }
  assert (Strips : forall k, In k all -> forall o, In (strip_of k o) (strips T o)).
  { intros k [S _]%in_corners o. apply in_strips, S. }
  destruct (cut_of_choice all near) as (other & C & Near). apply Rle_trans with (base + capacity arcs other); [generalize (M _ C); lra|].
  rewrite allowed_capacity, own_value; auto; [|intros o k k' K K' ?; rewrite !Near; auto].
  rewrite build_network, network_of_length. apply (Bound _ all (fun k => k)).
  - rewrite map_id. apply distinct_corners, sorted_distinct.
  - intros k K. split; auto. rewrite !Near by auto. now apply tree_bound.
Qed.
End Graph.
