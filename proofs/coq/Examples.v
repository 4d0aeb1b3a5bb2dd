(** The definitions of Statement.v, tried on the ball of l1. Nothing else depends on this file. *)
Require Import Statement ZArith Reals Lra List.
Require Checker.
Import ListNotations.

Definition diamond : list point := [(1, 0); (0, 1); (-1, 0); (0, -1)].
Definition l1 (v : point) := Rabs (fst v) + Rabs (snd v).

Ltac compute_reals := unfold l1, move, vector, Rabs; simpl; repeat destruct Rcase_abs; lra || (f_equal; lra).

Example l1_is_the_norm : is_norm diamond l1.
Proof.
  intros [x y]. split.
  - assert (W : forall a b, In a diamond -> In b diamond ->
      move (move (0, 0) (Rabs x) a) (Rabs y) b = (x, y) -> within diamond (l1 (x, y)) (x, y)).
    { intros a b A B E. replace (l1 (x, y)) with (0 + Rabs x + Rabs y) by (unfold l1; simpl; lra).
      rewrite <- E. auto using within, Rabs_pos. }
    destruct (Rle_dec 0 x), (Rle_dec 0 y);
      [apply (W (1, 0) (0, 1))|apply (W (1, 0) (0, -1))|apply (W (-1, 0) (0, 1))|apply (W (-1, 0) (0, -1))];
      simpl; auto; compute_reals.
  - induction 1 as [|t v c b _ IH C [<-|[<-|[<-|[<-|[]]]]]]; try revert IH; compute_reals.
Qed.

Example any_norm_is_l1 norm v : is_norm diamond norm -> norm v = l1 v.
Proof. intros N. destruct (N v), (l1_is_the_norm v). auto using Rle_antisym. Qed.

Example a_vector norm : is_norm diamond norm -> norm (3, -4) = 7.
Proof. intros N. rewrite (any_norm_is_l1 _ _ N). compute_reals. Qed.

Definition terminals : list point := [(0, 0); (2, 1)].
Definition bottom : segment := ((0, 0), (2, 0)).
Definition side : segment := ((2, 0), (2, 1)).

Example a_corner_serves : serves diamond l1 [bottom; side] terminals AllPairs.
Proof.
  assert (Ends : forall p q, lies_on p (p, q) /\ lies_on q (p, q)).
  { intros [] []. split; [exists 0|exists 1]; split; compute_reals. }
  destruct (Ends (0, 0) (2, 0)), (Ends (2, 0) (2, 1)). split.
  - intros s [<-|[<-|[]]]; [exists 2, (1, 0)|exists 1, (0, 1)]; (split; [simpl; auto|compute_reals]).
  - intros p q [[<-|[<-|[]]] [<-|[<-|[]]]].
    1,4: replace (l1 _) with 0 by compute_reals; constructor.
    + replace (l1 _) with (l1 (vector (0, 0) (2, 0)) + (l1 (vector (2, 0) (2, 1)) + 0)) by compute_reals.
      apply edge with bottom, edge with side, stay; simpl; auto.
    + replace (l1 _) with (l1 (vector (2, 1) (2, 0)) + (l1 (vector (2, 0) (0, 0)) + 0)) by compute_reals.
      apply edge with side, edge with bottom, stay; simpl; auto.
Qed.

Example its_length : network_length l1 [bottom; side] = 3.
Proof. simpl. compute_reals. Qed.

Lemma half_of_it_has_no_path l : ~ path l1 [bottom] (0, 0) (2, 1) l.
Proof.
  assert (Flat : forall p q m, path l1 [bottom] p q m -> snd p = 0 -> snd q = 0).
  { induction 1 as [|p z q s m [<-|[]] _ (t & _ & ->) _ IH]; auto. intros _. apply IH. simpl. lra. }
  intros P%Flat; simpl in *; lra.
Qed.

(** Each kind of problem can want this pair. Then the corner serves, and half of it does not. *)
Example every_kind k :
  In k [AllPairs; Direction (1, 0) (0, 1); Rooted (0, 0); Listed [((0, 0), (2, 1))]] ->
  serves diamond l1 [bottom; side] terminals k /\ ~ serves diamond l1 [bottom] terminals k.
Proof.
  destruct a_corner_serves as [Legal Paths]. intros K. split.
  - destruct K as [<-|[<-|[<-|[<-|[]]]]]; split; auto.
    + intros s [<-|[<-|[]]]; [exists 2, (1, 0)|exists 1, (0, 1)]; (split; [simpl; auto|compute_reals]).
    + intros p q (P & Q & _). now apply Paths.
    + intros p q [-> Q]. apply Paths. split; [now left|auto].
    + intros p q [[= <- <-]|[]]. apply Paths. simpl. auto.
  - intros [_ P]. eapply half_of_it_has_no_path, P. destruct K as [<-|[<-|[<-|[<-|[]]]]]; simpl; auto.
    repeat split; auto. exists 2, 1. repeat split; compute_reals.
Qed.

(** The other direction wants nothing of these terminals. *)
Example the_other_direction : serves diamond l1 [] terminals (Direction (0, 1) (-1, 0)).
Proof.
  split; [easy|]. intros p q ([<-|[<-|[]]] & [<-|[<-|[]]] & s & t & S & T & [= X Y]); try lra;
    replace (l1 _) with 0 by compute_reals; constructor.
Qed.

(** A direction allows its two slopes, and no other that the ball has. *)
Example a_third_slope ball norm points : ~ serves ball norm [((0, 0), (1, 1))] points (Direction (1, 0) (0, 1)).
Proof. intros [Legal _]. destruct (Legal _ (in_eq _ _)) as (t & b & [<-|[<-|[]]] & [=]); lra. Qed.

(** A root wants no path between two other terminals, and a list none that it does not hold. *)
Example two_sinks : ~ wanted ((5, 5) :: terminals) (Rooted (5, 5)) (0, 0) (2, 1).
Proof. intros [[=] _]. lra. Qed.

Example not_listed : ~ wanted terminals (Listed [bottom]) (0, 0) (2, 1).
Proof. intros [[=]|[]]. lra. Qed.

Example a_diagonal_is_not_legal : ~ legal diamond ((0, 0), (2, 1)).
Proof. intros (t & b & [<-|[<-|[<-|[<-|[]]]]] & [=]); lra. Qed.

Example a_number : value 4 (Number 1 3 2) = 7 / 2.
Proof. unfold value. simpl. replace 4 with (2 * 2) by lra. rewrite sqrt_square; lra. Qed.

(** A whole result can be true. It can be false too, so a checker that accepts everything is not sound. *)

Definition integer a := Number a 0 1.
Definition at_ x y := (integer x, integer y).
Definition corner bound := Result 1 [at_ 1 0; at_ 0 1; at_ (-1) 0; at_ 0 (-1)] [at_ 0 0; at_ 2 1] AllPairs
  [(at_ 0 0, at_ 2 0); (at_ 2 0, at_ 2 1)] (integer 3) [integer bound].

Module ByTheChecker.
Import Checker.
Example the_corner_is_optimal : true_result (corner 3).
Proof.
  apply (check_sound _ (fun d => Witness
    (ByGenerators [([[]; [1; 2]], [[]; [1; 2]]); ([[]; []], [[]; []])])%positive
    (ByFlows [[]; []]) (fun _ => Sheet (fun _ => (zero, zero, (zero, zero))) (fun _ _ => zero) pair)
    (fun l i => nth (Z.to_nat (i - 1)) l (zero, zero, (zero, zero))))).
  vm_compute. reflexivity.
Qed.
End ByTheChecker.

Example a_raised_bound_is_false : ~ true_result (corner 4).
Proof.
  intros (norm & _ & Serves & Length & Least). specialize (Least _ _ Serves (in_eq _ _)).
  rewrite Length in Least. unfold value in Least. simpl in Least. lra.
Qed.

Example accepting_everything_is_not_sound : ~ sound (fun _ (_ : unit) => @None unit).
Proof. intros Sound. exact (a_raised_bound_is_false (Sound _ tt eq_refl)). Qed.
