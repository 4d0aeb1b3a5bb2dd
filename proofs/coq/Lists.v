(** Sums over lists, and list functions that need no stack once they are extracted. *)
Require Export Reals Lra Lia Bool List Permutation.
Require Import FMapPositive.
Export ListNotations.
Open Scope R_scope.

(** Split every hypothesis of the form [a && b = true], or a conjunction, or an existence. *)
Ltac split_all :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_true_iff in H
  | H : _ /\ _ |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  end.

(** Decide every minimum, maximum and comparison of reals in the goal. *)
Ltac real_cases :=
  unfold Rmax, Rmin;
  repeat match goal with
  | |- context [Rle_dec ?a ?b] =>
      lazymatch constr:((a, b)) with context [Rle_dec] => fail | _ => destruct (Rle_dec a b) end
  | |- context [Rlt_dec ?a ?b] => destruct (Rlt_dec a b)
  end.

(** * Sums *)

Definition sum {A} (f : A -> R) (l : list A) : R := fold_right (fun a rest => f a + rest) 0 l.

Lemma sum_cons {A} f (a : A) l : sum f (a :: l) = f a + sum f l.
Proof. reflexivity. Qed.

Lemma sum_app {A} f (l m : list A) : sum f (l ++ m) = sum f l + sum f m.
Proof. induction l; simpl; lra. Qed.

Lemma sum_map {A B} f (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_flat_map {A B} f (g : A -> list B) l : sum f (flat_map g l) = sum (fun a => sum f (g a)) l.
Proof. induction l; simpl; rewrite ?sum_app; lra. Qed.

Lemma sum_plus {A} f g (l : list A) : sum (fun a => f a + g a) l = sum f l + sum g l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale {A} c f (l : list A) : sum (fun a => c * f a) l = c * sum f l.
Proof. induction l; simpl; [|rewrite IHl]; lra. Qed.

Lemma sum_zero {A} (l : list A) : sum (fun _ => 0) l = 0.
Proof. induction l; simpl; lra. Qed.

Lemma sum_le {A} f g (l : list A) : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
Proof. induction l; simpl; intros; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext {A} f g (l : list A) : (forall a, f a = g a) -> sum f l = sum g l.
Proof. intros E; induction l; simpl; congruence. Qed.

Lemma sum_nonneg {A} f (l : list A) : (forall a, 0 <= f a) -> 0 <= sum f l.
Proof. intros; rewrite <- (sum_zero l); apply sum_le; auto. Qed.

Lemma sum_member {A} f (a : A) l : (forall a, 0 <= f a) -> In a l -> f a <= sum f l.
Proof.
  intros P I. destruct (in_split _ _ I) as (u & v & ->). rewrite sum_app, sum_cons.
  generalize (sum_nonneg f u P) (sum_nonneg f v P). lra.
Qed.

Lemma sum_swap {A B} (f : A -> B -> R) l m :
  sum (fun a => sum (f a) m) l = sum (fun b => sum (fun a => f a b) l) m.
Proof. induction l; simpl; [now rewrite sum_zero | now rewrite sum_plus, IHl]. Qed.

Lemma sum_permutation {A} f (l m : list A) : Permutation l m -> sum f l = sum f m.
Proof. induction 1; simpl; lra. Qed.

(** * Long lists *)

(** [map], with the result in reverse. *)
Definition map_back {A B} (f : A -> B) l := fold_left (fun done a => f a :: done) l [].

Lemma map_back_permutation {A B} (f : A -> B) l : Permutation (map_back f l) (map f l).
Proof.
  unfold map_back. rewrite <- (app_nil_r (map f l)). generalize (@nil B).
  induction l; simpl; intros; auto. now rewrite IHl, Permutation_middle.
Qed.

(** Each entry passes a test, with its own hint. *)
Fixpoint each_with {A B} (test : A -> B -> bool) l hints :=
  match l, hints with
  | [], _ => true
  | a :: l, h :: hints => test a h && each_with test l hints
  | _, [] => false
  end.

Lemma each_with_true {A B} (test : A -> B -> bool) l hints a :
  each_with test l hints = true -> In a l -> exists h, test a h = true.
Proof.
  revert hints. induction l; [easy|]. intros [|h hints]; [easy|]. intros []%andb_true_iff [<-|]; eauto.
Qed.

Section Sort.
Context {A : Type} (before : A -> A -> bool).

Fixpoint merge l : list A -> list A -> list A :=
  fix merge_with m done :=
    match l, m with
    | [], _ => rev_append done m
    | _, [] => rev_append done l
    | a :: l', b :: m' => if before a b then merge l' m (a :: done) else merge_with m' (b :: done)
    end.

(** The runs are the digits of a binary counter: each is empty, or twice as long as the last. *)
Fixpoint carry run runs :=
  match runs with
  | [] => [run]
  | [] :: rest => run :: rest
  | other :: rest => [] :: carry (merge other run []) rest
  end.

(** Only that it permutes is proved. Whoever needs the order tests it. *)
Definition sort l :=
  fold_right (fun run all => merge all run []) [] (fold_left (fun runs a => carry [a] runs) l []).

Lemma merge_permutation l : forall m done, Permutation (merge l m done) (done ++ l ++ m).
Proof.
  induction l as [|a l IH]; induction m as [|b m IHm]; intros; simpl;
    rewrite ?rev_append_rev, <- ?Permutation_rev, ?app_nil_r; auto.
  destruct (before a b).
  - rewrite IH. apply Permutation_middle.
  - simpl in IHm. rewrite IHm. simpl. rewrite <- !Permutation_middle. apply perm_swap.
Qed.

Lemma carry_permutation runs : forall run, Permutation (concat (carry run runs)) (run ++ concat runs).
Proof.
  induction runs as [|[|a other] rest IH]; intros; auto.
  cbn [carry concat]. rewrite IH, merge_permutation, !app_nil_l, app_assoc.
  apply Permutation_app_tail, Permutation_app_comm.
Qed.

Lemma sort_permutation l : Permutation (sort l) l.
Proof.
  transitivity (concat (fold_left (fun runs a => carry [a] runs) l [])).
  - unfold sort. induction (fold_left _ l []); simpl; auto.
    rewrite merge_permutation, IHl0. simpl. apply Permutation_app_comm.
  - rewrite <- (app_nil_r l) at 2. change (@nil A) with (@concat A []) at 2.
    generalize (@nil (list A)). induction l; simpl; intros; auto.
    now rewrite IHl, carry_permutation, Permutation_middle.
Qed.
End Sort.

(** * Tables, in which a witness names an entry by its place, counted from 1 *)

Definition table A := PositiveMap.t A.
Definition look {A} (t : table A) i := PositiveMap.find i t.

Section Growing.
Context {A B : Type} (make : table A -> B -> option A).

Fixpoint enter l i (t : table A) :=
  match l with
  | [] => t
  | b :: l => enter l (Pos.succ i) (match make t b with Some a => PositiveMap.add i a t | None => t end)
  end.

(** Each entry is made from the earlier ones. *)
Definition grow l := enter l 1 (PositiveMap.empty A).

Lemma look_grow (P : A -> Prop) l i a : look (grow l) i = Some a ->
  (forall t b a, In b l -> (forall i a, look t i = Some a -> P a) -> make t b = Some a -> P a) -> P a.
Proof.
  unfold grow. intros E Step. revert E.
  assert (Old : forall i a, look (PositiveMap.empty A) i = Some a -> P a) by (unfold look; now intros ? ? ; rewrite PositiveMap.gempty).
  revert Old. generalize (PositiveMap.empty A) 1%positive.
  induction l as [|b l IH]; intros t j Old; [apply Old|]. apply IH; [eauto using in_cons|].
  destruct (make t b) eqn:M; auto. intros k c. unfold look. rewrite PositiveMapAdditionalFacts.gsspec.
  destruct PositiveMap.E.eq_dec; [intros [= <-]; eauto using in_eq|apply Old].
Qed.
End Growing.

Definition tabulate {A} (l : list A) := grow (fun _ => Some) l.

Lemma look_tabulate {A} (l : list A) i a : look (tabulate l) i = Some a -> In a l.
Proof. intros E. apply (look_grow _ (fun a => In a l) _ _ _ E). congruence. Qed.
