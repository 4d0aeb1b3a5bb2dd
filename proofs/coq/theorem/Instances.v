(** The definitions of Claim.v are not empty, and do not hold of everything. *)
Require Import FunctionalExtensionality Lists Statement Claim.

Ltac polygon :=
  split; [simpl; lia|split];
    [repeat (apply FOP_cons || apply FOP_nil || apply Forall_cons || apply Forall_nil)
    |simpl; intros u v b D B; decompose [or] D; try easy;
     match goal with E : _ = (u, v) |- _ => injection E as <- <- end; decompose [or] B; try easy; subst b; auto; right; right];
    unfold det; simpl; lra.

Example l1_is_a_polygon : is_polygon [(1, 0); (0, 1)].
Proof. polygon. Qed.

Example l1_has_two_directions : directions [(1, 0); (0, 1)] = [((1, 0), (0, 1)); ((0, 1), minus (1, 0))].
Proof. reflexivity. Qed.

Example hexagon_is_a_polygon : is_polygon [(2, 0); (1, sqrt 3); (-1, sqrt 3)].
Proof. assert (0 < sqrt 3) by (apply sqrt_lt_R0; lra). polygon. Qed.

Example a_dent_is_no_polygon : ~ is_polygon [(3, 0); (1, 1); (0, 3)].
Proof.
  intros (_ & _ & H). destruct (H (3, 0) (1, 1) (0, 3)) as [[= E _]|[[= E _]|E]]; simpl; auto; unfold det in *; simpl in *; lra.
Qed.

(** On a path from the source to the sink, the minimum cut takes the narrower arc. *)
Definition two_arcs : list arc := [(0%nat, 2%nat, 5); (2%nat, 1%nat, 3)].

Example the_narrow_arc_is_cut : minimum_cut two_arcs [0; 2]%nat /\ capacity two_arcs [0; 2]%nat = 3.
Proof.
  split; [split; [split; simpl; lia|]|simpl; lra]. intros other [S N]. unfold capacity, two_arcs. cbn [fold_right].
  replace (existsb (Nat.eqb 0) other) with true by (symmetry; apply existsb_exists; eauto).
  destruct (existsb (Nat.eqb 1) other) eqn:E; [apply existsb_exists in E as (i & I & <-%Nat.eqb_eq); easy|].
  destruct (existsb (Nat.eqb 2) other); simpl; lra.
Qed.

Example the_wide_arc_is_not : ~ minimum_cut two_arcs [0%nat].
Proof. intros [_ M]. specialize (M _ (proj1 (proj1 the_narrow_arc_is_cut))). simpl in M. lra. Qed.

(** A program of 3n + 4 steps. *)
Example a_length_is_polynomial : polynomial (@length R) (@length R).
Proof.
  pose proof (Then _ _ _ _ _ _ _ (Both _ _ _ _ _ _ _ (Index (nat * R * nat) 1) (Second (nat * R) nat)) AddIndex) as Round.
  pose proof (Then _ _ _ _ _ _ _ (Both _ _ _ _ _ _ _ (Both _ _ _ _ _ _ _ (Index (list R) 0) (Index _ 0)) (Same _)) (Loop _ _ _ _ _ Round)) as T.
  cbn in T. set (round := fun (_ : R) '(b, steps) => _) in T.
  assert (E : forall l, fold_right round (0, 1)%nat l = (length l, 1 + 3 * length l)%nat).
  { induction l as [|a l IH]; [easy|]. cbn [fold_right]. rewrite IH. simpl. f_equal. lia. }
  eexists _, 2%nat. split.
  - replace (@length R) with (fun l => fst (fold_right round (0, 1)%nat l)); [exact T|]. extensionality l. now rewrite E.
  - intros l. cbv beta. rewrite E. simpl. nia.
Qed.

Example building_nothing_fails graph : ~ solves graph (fun _ => []).
Proof.
  intros (_ & _ & Small & H). destruct (H _ l1_is_a_polygon) as (norm & _ & T).
  destruct (T [(0, 0); (2, 1)]) as [D _].
  destruct (Small (map (from_plane ((1, 0), (0, 1))) [(0, 0); (2, 1)])) as (_ & [cut M] & _).
  destruct (D (1, 0) (0, 1) cut (in_eq _ _) M) as [[_ P] _].
  assert (Stuck : forall p q l, path norm [] p q l -> p = q) by now destruct 1.
  enough ((0, 0) = (2, 1)) as [=] by lra. eapply Stuck, P. simpl. repeat split; auto.
  exists 2, 1. repeat split; try lra. unfold move. simpl. f_equal; lra.
Qed.
