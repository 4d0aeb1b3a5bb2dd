(** The list functions of the standard library that Method.v uses take polynomial time. *)
Require Export Time.
Local Open Scope nat_scope.

Section Simple.
Context {X A B : Type} {SX : Sized X} {SA : Sized A} {SB : Sized B}.

(** The body of a loop, called with any fast arguments. *)
Lemma fast_body {Y} {SY : Sized Y} (f : X -> A -> B) (x : Y -> X) a : fast2 f -> fast x -> fast a -> fast (fun y => f (x y) (a y)).
Proof. apply fast_call2. Qed.

(** A loop whose state is one number or truth value. *)
Lemma fast_scalar (f : X -> A -> B -> B) start l : (forall b : B, size b = 1) ->
  fast3 f -> fast start -> fast l -> fast (fun x => fold_right (f x) (start x) (l x)).
Proof. intros One F S L. apply (fast_loop f start l (fun _ => 1)); auto. intros. now rewrite One. Qed.

Lemma fast_app (l m : X -> list A) : fast l -> fast m -> fast (fun x => l x ++ m x).
Proof.
  intros L M. apply (fast_same _ (fun x => fold_right (fun a r => a :: r) (m x) (l x))).
  { intros x. induction (l x); cbn; congruence. }
  apply (fast_fold (fun _ a r => a :: r) m l (fun p => snd p)); auto; [intros; rewrite size_cons; cbn [snd]; lia|timed..].
Qed.

Lemma fast_hd (d : X -> A) l : fast d -> fast l -> fast (fun x => hd (d x) (l x)).
Proof.
  intros D L. apply (fast_same _ (fun x => fold_right (fun a _ => a) (d x) (l x))); [intros x; now destruct (l x)|].
  apply (fast_fold (fun _ a _ => a) d l (fun p => snd p)); auto; [intros; cbn [snd]; lia|timed..].
Qed.
End Simple.

Ltac body f := apply (fast_body f); [assumption|timed..].

Section Folds.
Context {X A B : Type} {SX : Sized X} {SA : Sized A} {SB : Sized B}.

Lemma fast_length (l : X -> list A) : fast l -> fast (fun x => length (l x)).
Proof.
  intros L. apply (fast_same _ (fun x => fold_right (fun _ n => 1 + n) 0 (l x))); [intros x; induction (l x); cbn; auto|].
  apply (fast_scalar (fun _ _ n => 1 + n)); auto; timed.
Qed.

Lemma fast_sum (f : X -> A -> R) l : fast2 f -> fast l -> fast (fun x => sum (f x) (l x)).
Proof. intros F L. apply (fast_scalar (fun x a r => f x a + r)%R); auto; timed. body f. Qed.

Lemma fast_forallb (f : X -> A -> bool) l : fast2 f -> fast l -> fast (fun x => forallb (f x) (l x)).
Proof.
  intros F L. apply (fast_same _ (fun x => fold_right (fun a r => f x a && r) true (l x))); [intros x; induction (l x); cbn; congruence|].
  apply (fast_scalar (fun x a r => f x a && r)); auto; timed. body f.
Qed.

Lemma fast_existsb (f : X -> A -> bool) l : fast2 f -> fast l -> fast (fun x => existsb (f x) (l x)).
Proof.
  intros F L. apply (fast_same _ (fun x => fold_right (fun a r => f x a || r) false (l x))); [intros x; induction (l x); cbn; congruence|].
  apply (fast_scalar (fun x a r => f x a || r)); auto; timed. body f.
Qed.

Lemma fast_flat_map (f : X -> A -> list B) l : fast2 f -> fast l -> fast (fun x => flat_map (f x) (l x)).
Proof.
  intros F L. apply (fast_same _ (fun x => fold_right (fun a r => f x a ++ r) [] (l x))); [intros x; induction (l x); cbn; congruence|].
  apply (fast_fold (fun x a r => f x a ++ r) (fun _ => []) l (fun p => f (fst p) (snd p))); auto; [| |timed].
  - intros. rewrite size_app. cbn [fst snd]. lia.
  - apply fast_app; [body f|timed].
Qed.

Lemma fast_rev (l : X -> list A) : fast l -> fast (fun x => rev (l x)).
Proof.
  intros L. apply (fast_same _ (fun x => fold_right (fun a r => r ++ [a]) [] (l x))); [intros x; induction (l x); cbn; congruence|].
  apply (fast_fold (fun _ a r => r ++ [a]) (fun _ => []) l (fun p => [snd p])); auto; [|timed|apply fast_app; timed|timed].
  intros. rewrite size_app. cbn [snd]. lia.
Qed.
End Folds.

Section Maps.
Context {X A B : Type} {SX : Sized X} {SA : Sized A} {SB : Sized B}.

Lemma fast_map (f : X -> A -> B) l : fast2 f -> fast l -> fast (fun x => map (f x) (l x)).
Proof.
  intros F L. apply (fast_same _ (fun x => flat_map (fun a => [f x a]) (l x))); [intros x; induction (l x); cbn; congruence|].
  apply (fast_flat_map (fun x a => [f x a])); auto. now timed.
Qed.

Lemma fast_filter (f : X -> A -> bool) l : fast2 f -> fast l -> fast (fun x => filter (f x) (l x)).
Proof.
  intros F L. apply (fast_same _ (fun x => flat_map (fun a => if f x a then [a] else []) (l x))).
  { intros x. induction (l x) as [|a m IH]; cbn; auto. rewrite IH. now destruct (f x a). }
  apply (fast_flat_map (fun x a => if f x a then [a] else [])); auto. now timed.
Qed.

(** Counting is fast as far as the length of a list. *)
Lemma fast_seq (l : X -> list A) : fast l -> fast (fun x => seq 0 (length (l x))).
Proof.
  intros L. apply (fast_same _ (fun x => fold_right (fun _ r => r ++ [length r]) [] (l x))).
  { intros x. induction (l x) as [|a m IH]; auto. cbn [length fold_right]. now rewrite seq_S, <- IH, seq_length. }
  apply (fast_fold (fun _ _ r => r ++ [length r]) (fun _ => []) l (fun _ => 0)); auto; [|timed| |timed].
  - intros x a r. rewrite size_app. change (size r + 2 <= size r + 1 + 2). lia.
  - apply fast_app; timed. apply fast_length. timed.
Qed.

Lemma fast_nth i (l : X -> list A) d : fast i -> fast l -> fast d -> fast (fun x => nth (i x) (l x) (d x)).
Proof.
  intros I L D. set (step x (a : A) (r : nat * A) := (fst r + 1, if fst r =? i x then a else snd r)).
  apply (fast_same _ (fun x => snd (fold_right (step x) (0, d x) (rev (l x))))).
  - intros x. enough (fold_right (step x) (0, d x) (rev (l x)) = (length (l x), nth (i x) (l x) (d x))) as -> by auto.
    induction (l x) as [|a m IH] using rev_ind; [now destruct (i x)|]. rewrite rev_unit, app_length. cbn [fold_right]. rewrite IH.
    unfold step. cbn [fst snd]. f_equal. destruct (Nat.eqb_spec (length m) (i x)) as [<-|]; [now rewrite nth_middle|].
    destruct (Nat.le_gt_cases (length m) (i x)); [|now rewrite app_nth1]. rewrite !nth_overflow; auto. rewrite app_length. simpl. lia.
  - apply fast_snd, (fast_fold step _ _ (fun p => snd p)); [|timed| |now timed|now apply fast_rev]; unfold step.
    + intros x a [c b]. cbn [fst snd]. destruct (c =? i x); [change (1 + size a <= 1 + size b + size a + 2)|change (1 + size b <= 1 + size b + size a + 2)]; lia.
    + timed. apply (fast_call i); [auto|timed].
Qed.
End Maps.

Lemma fast_list_prod {X A B} {SX : Sized X} {SA : Sized A} {SB : Sized B} (l : X -> list A) (m : X -> list B) :
  fast l -> fast m -> fast (fun x => list_prod (l x) (m x)).
Proof.
  intros L M. apply (fast_same _ (fun x => flat_map (fun a => map (fun b => (a, b)) (m x)) (l x))).
  { intros x. induction (l x); cbn; congruence. }
  apply (fast_flat_map (fun x a => map (fun b => (a, b)) (m x))); auto.
  apply (fast_map (fun (p : X * A) (b : B) => (snd p, b))); [timed|apply (fast_call m); [auto|timed]].
Qed.

Ltac list_rule :=
  lazymatch goal with
  | |- fast (fun x => @?l x ++ @?m x) => apply (fast_app l m)
  | |- fast (fun x => hd (@?d x) (@?l x)) => apply (fast_hd d l)
  | |- fast (fun x => length (@?l x)) => apply (fast_length l)
  | |- fast (fun x => seq 0 (length (@?l x))) => apply (fast_seq l)
  | |- fast (fun x => nth (@?i x) (@?l x) (@?d x)) => apply (fast_nth i l d)
  | |- fast (fun x => list_prod (@?l x) (@?m x)) => apply (fast_list_prod l m)
  | |- fast (fun x => sum (@?f x) (@?l x)) => apply (fast_sum f l)
  | |- fast (fun x => forallb (@?f x) (@?l x)) => apply (fast_forallb f l)
  | |- fast (fun x => existsb (@?f x) (@?l x)) => apply (fast_existsb f l)
  | |- fast (fun x => flat_map (@?f x) (@?l x)) => apply (fast_flat_map f l)
  | |- fast (fun x => map (@?f x) (@?l x)) => apply (fast_map f l)
  | |- fast (fun x => filter (@?f x) (@?l x)) => apply (fast_filter f l)
  end.
