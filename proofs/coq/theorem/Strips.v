(** Strips, the corners where they cross, and staircases (proofs/strips.md), in the coordinates of a
    frame. There are no ranks: the two lexicographic orders of the plane break all ties. *)
Require Export Frames.

(** The two symmetries. With [o] true a statement is about vertical strips and the x order, and with
    [u] true about upper staircases. *)
Definition axes (o : bool) (p : point) : point := if o then p else (snd p, fst p).
Definition view (u : bool) (p : point) : point := if u then p else negative p.

Definition before (p q : point) := fst p < fst q \/ fst p = fst q /\ snd p < snd q.
Definition less (p q : point) := below p q /\ level p < level q.

Definition is_strip (T : list point) o (s : segment) :=
  In (fst s) T /\ In (snd s) T /\ less (fst s) (snd s) /\
  forall p, In p T -> ~ (before (axes o (fst s)) (axes o p) /\ before (axes o p) (axes o (snd s))).

Definition extent o (s : segment) := snd (axes o (snd s)) - snd (axes o (fst s)).

(** The place of a staircase: whether it is an upper one, its vertical strip and its horizontal one. *)
Definition corner : Type := bool * (segment * segment).
Definition upper (k : corner) := fst k.
Definition strip_of (k : corner) (o : bool) := if o then fst (snd k) else snd (snd k).

(** The terminal on a wall, seen so that the staircase is an upper one. *)
Definition wall k o (near : bool) :=
  view (upper k) (if Bool.eqb (upper k) near then snd (strip_of k o) else fst (strip_of k o)).

(** Of the terminals below and left of t, the two on the far walls are the last in the two orders. *)
Definition belongs (T : list point) k t :=
  In t T /\ forall o, less (wall k o false) (view (upper k) t) /\
    forall p, In p T -> less (view (upper k) p) (view (upper k) t) ->
      ~ before (axes o (wall k o false)) (axes o (view (upper k) p)).

Definition conflict o k k' :=
  upper k = true /\ upper k' = false /\ strip_of k o = strip_of k' o /\
  before (axes (negb o) (fst (strip_of k (negb o)))) (axes (negb o) (fst (strip_of k' (negb o)))).

(** No entry of c is above any of its splits (proofs/staircase-table.md). *)
Definition under_splits (X Y : nat -> R) (c : nat -> nat -> R) last :=
  (forall i, (i <= last)%nat -> c i i <= 0) /\
  forall i m j, (i <= m < j)%nat -> (j <= last)%nat ->
    c i j <= c i m + (X m - X i) + c (S m) j + (Y (S m) - Y j).

(** w is at most the table's answer for some members of the staircase, with these walls near. *)
Definition table_bound T k (v h : bool) w := exists s (X Y : nat -> R) c,
  X 0%nat = fst (wall k true v) /\ Y (S s) = snd (wall k false h) /\
  (forall i, (1 <= i <= s)%nat -> belongs T k (view (upper k) (X i, Y i))) /\
  (forall i, (1 <= i < s)%nat -> X i <= X (S i) /\ Y (S i) <= Y i) /\
  under_splits X Y c (S s) /\ w <= c 0%nat (S s).

(** * Reasoning about the orders *)

Ltac plain := unfold less, before, upright, below, level, extent in *; cbn [axes view negative negb fst snd] in *.
Ltac linear := plain; lra.

Lemma point_eq (p q : point) : fst p = fst q -> snd p = snd q -> p = q.
Proof. destruct p, q. simpl. congruence. Qed.

Lemma view_twice u p : view u (view u p) = p.
Proof. destruct u; apply point_eq; linear. Qed.

Lemma before_total o p q : before (axes o p) (axes o q) \/ p = q \/ before (axes o q) (axes o p).
Proof.
  destruct (Req_dec (fst p) (fst q)), (Req_dec (snd p) (snd q)); [auto using point_eq|..];
    (enough (before (axes o p) (axes o q) \/ before (axes o q) (axes o p)) by tauto); destruct o; linear.
Qed.

Lemma point_dec (p q : point) : {p = q} + {p <> q}.
Proof. decide equality; apply Req_EM_T. Defined.
Lemma segment_dec (s t : segment) : {s = t} + {s <> t}.
Proof. decide equality; apply point_dec. Defined.

Lemma before_dec p q : {before p q} + {~ before p q}.
Proof.
  destruct (Rlt_dec (fst p) (fst q)); [left; linear|]. destruct (Rlt_dec (fst q) (fst p)); [right; linear|].
  destruct (Rlt_dec (snd p) (snd q)); [left|right]; linear.
Qed.

Lemma less_before p q : less p q <-> forall o, before (axes o p) (axes o q).
Proof. split; [intros L []|intros B; generalize (B true) (B false)]; linear. Qed.

Lemma less_dec p q : {less p q} + {~ less p q}.
Proof.
  destruct (before_dec p q), (before_dec (axes false p) (axes false q)); [left|right..]; linear.
Qed.

(** Two strips that share a point of the order are the same. *)
Lemma same_strip T o s t : is_strip T o s -> is_strip T o t ->
  before (axes o (fst s)) (axes o (snd t)) -> before (axes o (fst t)) (axes o (snd s)) -> s = t.
Proof.
  intros (A & B & _ & S) (C & D & _ & U) E F.
  generalize (S _ C) (S _ D) (U _ A) (U _ B). intros.
  destruct s as [a b], t as [c d]. cbn [fst snd] in *. f_equal.
  - destruct (before_total o a c) as [|[|]]; tauto.
  - destruct (before_total o b d) as [|[|]]; tauto.
Qed.

Lemma walls_less T k o : is_strip T o (strip_of k o) -> less (wall k o false) (wall k o true).
Proof. intros (_ & _ & L & _). unfold wall. destruct (upper k); cbn [Bool.eqb]; linear. Qed.

Lemma wall_in T k o near : is_strip T o (strip_of k o) -> In (view (upper k) (wall k o near)) T.
Proof. intros (A & B & _). unfold wall. rewrite view_twice. now destruct Bool.eqb. Qed.

(** A member lies beyond the near wall, and alongside the strip. *)
Lemma member_beside T k o t : is_strip T o (strip_of k o) -> belongs T k t ->
  fst (axes o (wall k o true)) <= fst (axes o (view (upper k) t)) /\
  snd (axes o (view (upper k) t)) <= snd (axes o (wall k o true)).
Proof.
  intros S [I B]. destruct (B o) as [L M]. specialize (M _ (wall_in T k o true S)). rewrite view_twice in M.
  destruct S as (_ & _ & W & S). specialize (S t I). clear B. unfold wall in *.
  destruct (upper k), o; cbn [Bool.eqb] in *; linear.
Qed.

(** Lemma 4 of proofs/strips.md. *)
Lemma conflict_order T o k k' t t' :
  (forall o, is_strip T o (strip_of k o)) -> (forall o, is_strip T o (strip_of k' o)) ->
  conflict o k k' -> belongs T k t -> belongs T k' t' -> snd (axes o t) <= snd (axes o t').
Proof.
  intros S S' (U & U' & E & C) B B'.
  apply Rnot_lt_le. intros Y. destruct B as [J B], B' as [J' B'], (S' (negb o)) as (I & _ & L & N).
  destruct (S o) as (_ & _ & _ & V), (B o) as [A _], (B' o) as [A' _], (B (negb o)) as [_ M], (B' (negb o)) as [H M'].
  clear B B' S S'. unfold wall in *. rewrite U, U', <- ?E in *. cbn [Bool.eqb] in *. specialize (N _ J').
  set (b := fst (strip_of k' (negb o))) in *.
  (* Of t and b, the earlier one along the strip would lie inside it. *)
  assert (Right : forall p, In p T -> before (axes (negb o) (fst (strip_of k (negb o)))) (axes (negb o) p) ->
    ~ before (axes (negb o) t) (axes (negb o) p) -> before (axes o (fst (strip_of k o))) (axes o p)).
  { intros p P. specialize (M p P). clear - M A. destruct o; linear. }
  assert (Left : forall p, In p T -> ~ before (axes (negb o) p) (axes (negb o) t') ->
    before (axes (negb o) p) (axes (negb o) (snd (strip_of k' (negb o)))) ->
    before (axes o p) (axes o (snd (strip_of k o)))).
  { intros p P. specialize (M' p P). clear - M' A'. destruct o; linear. }
  destruct (before_dec (axes (negb o) t) (axes (negb o) b)) as [D|D].
  - apply (V t J). split; [|apply Left; auto]; [clear - A|clear - Y|clear - D L]; destruct o; linear.
  - apply (V b I). split; auto. apply Left; auto; [clear - N H|clear - L]; destruct o; linear.
Qed.
