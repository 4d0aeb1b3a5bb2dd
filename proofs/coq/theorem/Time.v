(** Functions that take polynomial time in the sense of Claim.v are closed under the usual ways to
    write one. The tactic [timed] follows the text of a function. *)
Require Export Lists Claim.
Require Import FunctionalExtensionality.
Local Open Scope nat_scope.

(** * Polynomial growth *)

Definition grows {X} (measure t : X -> nat) := exists k, forall x, t x <= (measure x + 2) ^ k.

Section Growth.
Context {X : Type} (measure : X -> nat).

Lemma grows_less s t : (forall x, t x <= s x) -> grows measure s -> grows measure t.
Proof. intros L [k K]. exists k. eauto using Nat.le_trans. Qed.

Lemma grows_itself : grows measure measure.
Proof. exists 1. intros. simpl. lia. Qed.

Lemma grows_constant c : grows measure (fun _ => c).
Proof. exists c. intros. apply Nat.lt_le_incl, Nat.pow_gt_lin_r. lia. Qed.

Lemma grows_times s t : grows measure s -> grows measure t -> grows measure (fun x => s x * t x).
Proof. intros [k K] [l L]. exists (k + l). intros. rewrite Nat.pow_add_r. now apply Nat.mul_le_mono. Qed.

Lemma grows_plus s t : grows measure s -> grows measure t -> grows measure (fun x => s x + t x).
Proof.
  intros [k K] [l L]. exists (S (k + l)). intros x. cbn [Nat.pow].
  generalize (K x) (L x) (Nat.pow_le_mono_r (measure x + 2) k (k + l)) (Nat.pow_le_mono_r (measure x + 2) l (k + l)). nia.
Qed.

Lemma grows_power s k : grows measure s -> grows measure (fun x => (s x + 2) ^ k).
Proof. intros S. induction k; cbn [Nat.pow]; auto using grows_constant, grows_times, grows_plus. Qed.

Lemma grows_through {Y} (other t : Y -> nat) (f : X -> Y) :
  grows other t -> grows measure (fun x => other (f x)) -> grows measure (fun x => t (f x)).
Proof. intros [k K] G. apply (grows_less _ _ (fun x => K (f x))). now apply (grows_power (fun x => other (f x))). Qed.
End Growth.

#[global] Hint Resolve grows_itself grows_constant grows_times grows_plus grows_power : core.

(** * Sizes *)

Class Sized (A : Type) := size : A -> nat.
#[global] Instance real_size : Sized R := fun _ => 1.
#[global] Instance bool_size : Sized bool := fun _ => 1.
#[global] Instance index_size : Sized nat := fun _ => 1.
#[global] Instance pair_size {A B} `{Sized A, Sized B} : Sized (A * B) := fun p => size (fst p) + size (snd p).
#[global] Instance list_size {A} `{Sized A} : Sized (list A) := fold_right (fun a rest => 1 + size a + rest) 0.

Section Sizes.
Context {A : Type} `{Sized A}.

Lemma size_cons (a : A) l : size (a :: l) = 1 + size a + size l.
Proof. reflexivity. Qed.

Lemma size_app (l m : list A) : size (l ++ m) = size l + size m.
Proof. induction l as [|a l IH]; auto. cbn [app]. rewrite !size_cons, IH. lia. Qed.

Lemma size_length (l : list A) : length l <= size l.
Proof. induction l; auto. rewrite size_cons. cbn [length]. lia. Qed.

Lemma size_member (a : A) l : In a l -> size a <= size l.
Proof. intros (m & r & ->)%in_split. rewrite size_app, size_cons. lia. Qed.

Lemma size_each c (l : list A) : (forall a, In a l -> size a <= c) -> size l <= length l * (c + 1).
Proof.
  induction l as [|a l IH]; intros E; auto. rewrite size_cons. cbn [length].
  generalize (E a (in_eq _ _)) (IH (fun b I => E b (in_cons _ _ _ I))). lia.
Qed.
End Sizes.

(** * Polynomial time, with a result of polynomial size *)

Definition fast {A B} {SA : Sized A} {SB : Sized B} (f : A -> B) :=
  exists steps, takes f steps /\ grows size steps /\ grows size (fun x => size (f x)).

Section Rules.
Context {X A B C : Type} {SX : Sized X} {SA : Sized A} {SB : Sized B} {SC : Sized C}.

Lemma fast_same (f g : X -> A) : (forall x, f x = g x) -> fast g -> fast f.
Proof. now intros ->%functional_extensionality. Qed.

Lemma fast_step (f : X -> A) c : takes f (fun _ => 1) -> (forall x, size (f x) <= size x + c) -> fast f.
Proof. intros T S. exists (fun _ => 1). repeat split; auto. apply (grows_less _ _ _ S). auto. Qed.

Lemma fast_call (f : A -> B) (a : X -> A) : fast f -> fast a -> fast (fun x => f (a x)).
Proof.
  intros (t & F & T & Out) (s & G & S & Mid). eexists. split; [apply (Then _ _ _ a f s t G F)|]. split.
  - apply grows_plus; auto. now apply (grows_through _ size t a).
  - now apply (grows_through _ size (fun y => size (f y)) a).
Qed.

Lemma fast_pair (a : X -> A) (b : X -> B) : fast a -> fast b -> fast (fun x => (a x, b x)).
Proof.
  intros (s & F & S & SF) (t & G & T & SG). eexists. split; [apply (Both _ _ _ a b s t F G)|].
  split; [auto|apply (grows_plus _ _ _ SF SG)].
Qed.

Lemma fast_if (test : X -> bool) (a b : X -> A) : fast test -> fast a -> fast b -> fast (fun x => if test x then a x else b x).
Proof.
  intros (r & E & R & _) (s & F & S & SF) (t & G & T & SG). eexists. split; [apply (Branch _ _ test a b r s t E F G)|].
  split; [auto|]. refine (grows_less _ _ _ _ (grows_plus _ _ _ SF SG)). intros x. destruct (test x); lia.
Qed.

(** A loop is fast if its state stays small. *)
Lemma fast_run (f : X * A * B -> B) (start : X -> B) (l : X -> list A) (bound : X -> nat) :
  fast f -> (exists s, takes (fun x => (x, start x, l x)) s /\ grows size s) ->
  grows size (fun x => size (l x)) -> grows size bound ->
  (forall x m, incl m (l x) -> length m <= length (l x) -> size (fold_right (fun a b => f (x, a, b)) (start x) m) <= bound x) ->
  fast (fun x => fold_right (fun a b => f (x, a, b)) (start x) (l x)).
Proof.
  intros (s & F & [k K] & _) (t & G & T) L Grows Small. pose proof (Then _ _ _ _ _ _ _ G (Loop _ _ _ f s F)) as Run. cbv beta iota zeta in Run.
  set (run x := fold_right (fun a '(b, steps) => (f (x, a, b), steps + s (x, a, b))) (start x, 1)).
  assert (H : forall x m, incl m (l x) -> length m <= length (l x) ->
    fst (run x m) = fold_right (fun a b => f (x, a, b)) (start x) m /\
    snd (run x m) <= 1 + length m * (size x + size (l x) + bound x + 2) ^ k).
  { induction m as [|a m IH]; [auto|]. intros [I%size_member J]%incl_cons_inv N. cbn [length] in *.
    destruct IH as [E M]; auto; [lia|]. specialize (Small x m J ltac:(lia)). unfold run in *. cbn [fold_right]. rewrite <- E in *.
    destruct (fold_right _ (start x, 1) m) as [b steps]. cbn [fst snd] in *. split; auto.
    enough (s (x, a, b) <= (size x + size (l x) + bound x + 2) ^ k) by lia.
    apply (Nat.le_trans _ _ _ (K _)), Nat.pow_le_mono_l. change (size (x, a, b)) with (size x + size a + size b). lia. }
  specialize (fun x => H x (l x) (incl_refl _) (le_n _)) as Whole. exists (fun x => t x + snd (run x (l x))). split; [|split].
  - replace (fun x => fold_right _ (start x) (l x)) with (fun x => fst (run x (l x))); [exact Run|].
    apply functional_extensionality, Whole.
  - apply grows_plus; auto. apply (grows_less _ _ _ (fun x => proj2 (Whole x))).
    apply grows_plus, grows_times; auto 6. apply (grows_less _ _ _ (fun x => size_length (l x)) L).
  - apply (grows_less _ bound); auto using incl_refl.
Qed.
End Rules.

Section Basics.
Context {X A B : Type} {SX : Sized X} {SA : Sized A} {SB : Sized B}.

Lemma fast_itself : fast (fun x : X => x).
Proof. apply (fast_step _ 0); [constructor|lia]. Qed.

Lemma fast_fst (p : X -> A * B) : fast p -> fast (fun x => fst (p x)).
Proof. apply fast_call, (fast_step _ 0); [constructor|]. intros [a b]. change (size a <= size a + size b + 0). lia. Qed.

Lemma fast_snd (p : X -> A * B) : fast p -> fast (fun x => snd (p x)).
Proof. apply fast_call, (fast_step _ 0); [constructor|]. intros [a b]. change (size b <= size a + size b + 0). lia. Qed.

Lemma fast_nil : fast (fun _ : X => @nil A).
Proof. apply (fast_step _ 0); [constructor|intros; apply Nat.le_0_l]. Qed.

Lemma fast_cons (a : X -> A) (l : X -> list A) : fast a -> fast l -> fast (fun x => a x :: l x).
Proof.
  intros F G. apply (fast_call (fun '(a, l) => @cons A a l) (fun x => (a x, l x))); [|now apply fast_pair].
  apply (fast_step _ 1); [constructor|]. intros [b m]. change (1 + size b + size m <= size b + size m + 1). lia.
Qed.

Lemma fast_integer z : fast (fun _ : X => IZR z).
Proof. apply (fast_step _ 1); [constructor|intros; apply Nat.le_add_l]. Qed.

Lemma fast_index (i : nat) : fast (fun _ : X => i).
Proof. apply (fast_step _ 1); [constructor|intros; apply Nat.le_add_l]. Qed.
End Basics.

(** * Loops *)

Lemma fast_loop {X A B} {SX : Sized X} {SA : Sized A} {SB : Sized B} (f : X -> A -> B -> B) start l (bound : X -> nat) :
  fast (fun p => f (fst (fst p)) (snd (fst p)) (snd p)) -> fast start -> fast l -> grows size bound ->
  (forall x m, incl m (l x) -> length m <= length (l x) -> size (fold_right (f x) (start x) m) <= bound x) ->
  fast (fun x => fold_right (f x) (start x) (l x)).
Proof.
  intros F S L G Small. apply (fast_run _ start l bound F); auto; [|now destruct L as (? & _ & _ & ?)].
  destruct (fast_pair _ _ (fast_pair _ _ fast_itself S) L) as (s & ? & ? & _). eauto.
Qed.

(** Each round adds to the state no more than a fast function of the element. *)
Lemma fast_fold {X A B C} {SX : Sized X} {SA : Sized A} {SB : Sized B} {SC : Sized C} (f : X -> A -> B -> B) start l (added : X * A -> C) :
  (forall x a b, size (f x a b) <= size b + size (added (x, a)) + 2) ->
  fast added -> fast (fun p => f (fst (fst p)) (snd (fst p)) (snd p)) -> fast start -> fast l ->
  fast (fun x => fold_right (f x) (start x) (l x)).
Proof.
  intros Adds (_ & _ & _ & [k K]) F S L.
  apply (fast_loop f start l (fun x => size (start x) + size (l x) * ((size x + size (l x) + 2) ^ k + 2))); auto.
  { destruct S as (_ & _ & _ & S), L as (_ & _ & _ & L). auto 7. }
  intros x m I N. apply Nat.le_trans with (size (start x) + length m * ((size x + size (l x) + 2) ^ k + 2)).
  - clear N. induction m as [|a m IH]; cbn [fold_right length]; [lia|]. apply incl_cons_inv in I as [I%size_member J%IH].
    apply (Nat.le_trans _ _ _ (Adds _ _ _)). enough (size (added (x, a)) <= (size x + size (l x) + 2) ^ k) by lia.
    apply (Nat.le_trans _ _ _ (K _)), Nat.pow_le_mono_l. change (size (x, a)) with (size x + size a). lia.
  - apply Nat.add_le_mono_l, Nat.mul_le_mono_r, (Nat.le_trans _ _ _ N), size_length.
Qed.

(** * Following the text of a function *)

(** A function of several arguments is fast if it is so on their tuple. *)
Notation fast2 f := (fast (fun p => f (fst p) (snd p))).
Notation fast3 f := (fast (fun p => f (fst (fst p)) (snd (fst p)) (snd p))).
Notation fast4 f := (fast (fun p => f (fst (fst (fst p))) (snd (fst (fst p))) (snd (fst p)) (snd p))).

Section Calls.
Context {X A B C D E : Type} {SX : Sized X} {SA : Sized A} {SB : Sized B} {SC : Sized C} {SD : Sized D} {SE : Sized E}.

Lemma fast_call2 (f : A -> B -> C) (a : X -> A) b : fast2 f -> fast a -> fast b -> fast (fun x => f (a x) (b x)).
Proof. intros F G H. exact (fast_call _ _ F (fast_pair _ _ G H)). Qed.

Lemma fast_call3 (f : A -> B -> C -> D) (a : X -> A) b c :
  fast3 f -> fast a -> fast b -> fast c -> fast (fun x => f (a x) (b x) (c x)).
Proof. intros F G H I. exact (fast_call _ _ F (fast_pair _ _ (fast_pair _ _ G H) I)). Qed.

Lemma fast_call4 (f : A -> B -> C -> D -> E) (a : X -> A) b c d :
  fast4 f -> fast a -> fast b -> fast c -> fast d -> fast (fun x => f (a x) (b x) (c x) (d x)).
Proof. intros F G H I J. exact (fast_call _ _ F (fast_pair _ _ (fast_pair _ _ (fast_pair _ _ G H) I) J)). Qed.

Lemma fast_let (a : X -> A) (f : X -> A -> B) : fast a -> fast2 f -> fast (fun x => let y := a x in f x y).
Proof. intros G F. exact (fast_call _ _ F (fast_pair _ _ fast_itself G)). Qed.
End Calls.

(** Facts about named functions, and rules for those that take a function. *)
Create HintDb fast discriminated.

Ltac by_rule := fail.
Ltac known f := solve [trivial with fast nocore] || fail 100 "no time is known for" f.

Ltac one_step :=
  cbv beta;
  lazymatch goal with |- fast (fun _ => _) => idtac | |- @fast ?A ?B ?SA ?SB ?f => change (@fast A B SA SB (fun x => f x)) end;
  lazymatch goal with
  | |- fast (fun x => x) => apply fast_itself
  | |- fast (fun _ => IZR _) => apply fast_integer
  | |- fast (fun _ => nil) => apply fast_nil
  | |- fast (fun _ => O) => apply fast_index
  | |- fast (fun _ => S _) => apply fast_index
  | |- fast (fun _ => true) => apply (fast_same _ (fun _ => 0 <? 1)); [reflexivity|]
  | |- fast (fun _ => false) => apply (fast_same _ (fun _ => 0 <? 0)); [reflexivity|]
  | |- fast (fun x => fst (@?p x)) => apply (fast_fst p)
  | |- fast (fun x => snd (@?p x)) => apply (fast_snd p)
  | |- fast (fun x => (@?a x, @?b x)) => apply (fast_pair a b)
  | |- fast (fun x => @?a x :: @?l x) => apply (fast_cons a l)
  | |- fast (fun x => if @?t x then @?a x else @?b x) => apply (fast_if t a b)
  | |- fast (fun x => let y := @?a x in @?f x y) => apply (fast_let a f)
  | |- _ => first [by_rule|
      match goal with
      | |- fast (fun x => ?f (@?a x) (@?b x) (@?c x) (@?d x)) => is_const f; apply (fast_call4 f a b c d); [known f|..]
      | |- fast (fun x => ?f (@?a x) (@?b x) (@?c x)) => is_const f; apply (fast_call3 f a b c); [known f|..]
      | |- fast (fun x => ?f (@?a x) (@?b x)) => is_const f; apply (fast_call2 f a b); [known f|..]
      | |- fast (fun x => ?f (@?a x)) => is_const f; apply (fast_call f a); [known f|]
      end]
  end.
Ltac timed := repeat one_step.

Ltac primitive f :=
  apply (fast_same _ f); [now intros []|apply (fast_step _ 1); [constructor|intros []; apply Nat.le_add_l]].

Lemma fast_minus : fast2 Rminus.
Proof. primitive (fun '(a, b) => a - b)%R. Qed.
Lemma fast_add : fast2 Nat.add.
Proof. primitive (fun '(i, j) => i + j). Qed.
Lemma fast_ltb : fast2 Nat.ltb.
Proof. primitive (fun '(i, j) => i <? j). Qed.
#[global] Hint Resolve fast_minus fast_add fast_ltb : fast.

Lemma fast_opp : fast Ropp.
Proof. apply (fast_same _ (fun a => 0 - a)%R); [intros; lra|timed]. Qed.
Lemma fast_plus : fast2 Rplus.
Proof. apply (fast_same _ (fun p => fst p - (0 - snd p))%R); [intros; lra|timed]. Qed.
Lemma fast_negb : fast negb.
Proof. unfold negb. timed. Qed.
Lemma fast_andb : fast2 andb.
Proof. unfold andb. timed. Qed.
Lemma fast_orb : fast2 orb.
Proof. unfold orb. timed. Qed.
Lemma fast_eqb : fast2 Bool.eqb.
Proof. unfold Bool.eqb. timed. Qed.
Lemma fast_same_index : fast2 Nat.eqb.
Proof.
  apply (fast_same _ (fun p => if fst p <? snd p then false else if snd p <? fst p then false else true)); [|timed].
  intros [i j]. cbn [fst snd]. destruct (Nat.eqb_spec i j), (Nat.ltb_spec i j), (Nat.ltb_spec j i); auto; lia.
Qed.
#[global] Hint Resolve fast_opp fast_plus fast_negb fast_andb fast_orb fast_eqb fast_same_index : fast.
