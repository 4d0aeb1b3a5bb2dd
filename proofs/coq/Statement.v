(** What an acceptance by mmn-verify means. This is all the Coq that a reader must believe;
    Main.v proves [sound] of the checker that is extracted. *)
Require Import Reals List.
Open Scope R_scope.

(** * The plane *)

Definition point : Type := R * R.
Definition segment : Type := point * point.

(** The vector from p to q, and the point p + t v. *)
Definition vector (p q : point) : point := (fst q - fst p, snd q - snd p).
Definition move (p : point) (t : R) (v : point) : point := (fst p + t * fst v, snd p + t * snd v).

Definition lies_on (z : point) (s : segment) : Prop :=
  exists t, 0 <= t <= 1 /\ z = move (fst s) t (vector (fst s) (snd s)).

(** * The ball and its norm *)

(** A ball is the convex hull of a list of vertices. [within ball t v] says that v is in the ball
    enlarged t times: v is a sum of multiples of vertices, with factors >= 0 that add up to t. *)
Inductive within (ball : list point) : R -> point -> Prop :=
| origin : within ball 0 (0, 0)
| further t v c b : within ball t v -> 0 <= c -> In b ball -> within ball (t + c) (move v c b).

(** The norm of v is the least such t. *)
Definition is_norm (ball : list point) (norm : point -> R) : Prop :=
  forall v, within ball (norm v) v /\ forall t, within ball t v -> norm v <= t.

(** * Networks *)

(** A segment is legal if it is parallel to a listed vertex of the ball, or is a single point. *)
Definition legal (ball : list point) (s : segment) : Prop :=
  exists t b, In b ball /\ snd s = move (fst s) t b.

(** A network is a list of segments. Where they overlap, its length counts each of them. *)
Definition network_length (norm : point -> R) (network : list segment) : R :=
  fold_right (fun s rest => norm (vector (fst s) (snd s)) + rest) 0 network.

(** [path norm network p q l]: a polyline of length l leads from p to q, and each of its edges
    lies in one segment of the network. *)
Inductive path (norm : point -> R) (network : list segment) : point -> point -> R -> Prop :=
| stay p : path norm network p p 0
| edge p z q s l : In s network -> lies_on p s -> lies_on z s ->
    path norm network z q l -> path norm network p q (norm (vector p z) + l).

(** * Problems *)

(** The pairs that are wanted: all; those with q - p in the cone of the vertices u and v; the root
    with each terminal; or those of a list. *)
Inductive kind {P} := AllPairs | Direction (u v : P) | Rooted (root : P) | Listed (pairs : list (P * P)).

Definition wanted (terminals : list point) (k : kind) (p q : point) : Prop :=
  match k with
  | AllPairs => In p terminals /\ In q terminals
  | Direction u v => In p terminals /\ In q terminals /\
      exists s t, 0 <= s /\ 0 <= t /\ q = move (move p s u) t v
  | Rooted root => p = root /\ In q terminals
  | Listed pairs => In (p, q) pairs
  end.

(** A network serves if it is legal, with only its two slopes for a direction, and joins each wanted
    pair by a shortest path. *)
Definition serves ball norm (network : list segment) terminals k : Prop :=
  (forall s, In s network -> legal (match k with Direction u v => u :: v :: nil | _ => ball end) s) /\
  forall p q, wanted terminals k p q -> path norm network p q (norm (vector p q)).

(** * A result file *)

(** [Number a b c] is (a + b sqrt d) / c. All numbers of a file have the same d. *)
Record number := Number { whole : Z; radical : Z; denominator : positive }.

Definition value (d : positive) (n : number) : R :=
  (IZR (whole n) + IZR (radical n) * sqrt (IZR (Zpos d))) / IZR (Zpos (denominator n)).
Definition point_value d (p : number * number) : point := (value d (fst p), value d (snd p)).
Definition segment_value d s : segment := (point_value d (fst s), point_value d (snd s)).
Definition kind_value d (k : kind) : kind :=
  match k with
  | AllPairs => AllPairs
  | Direction u v => Direction (point_value d u) (point_value d v)
  | Rooted root => Rooted (point_value d root)
  | Listed pairs => Listed (map (segment_value d) pairs)
  end.

Record result := Result {
  stated_d : positive;
  stated_ball : list (number * number);
  stated_terminals : list (number * number);
  stated_kind : @kind (number * number);
  stated_segments : list ((number * number) * (number * number));
  stated_length : number;
  stated_bounds : list number  (* every lower bound in the file; its length too, if "optimal" *)
}.

(** * The theorem *)

Definition true_result (r : result) : Prop :=
  let d := stated_d r in
  let ball := map (point_value d) (stated_ball r) in
  let terminals := map (point_value d) (stated_terminals r) in
  let k := kind_value d (stated_kind r) in
  let network := map (segment_value d) (stated_segments r) in
  exists norm, is_norm ball norm /\
    serves ball norm network terminals k /\
    network_length norm network = value d (stated_length r) /\
    forall other bound, serves ball norm other terminals k -> In bound (stated_bounds r) ->
      value d bound <= network_length norm other.

(** A checker is sound if a result to which it finds no objection is true, whatever the witness. *)
Definition sound {witness objection} (check : result -> witness -> option objection) : Prop :=
  forall r w, check r w = None -> true_result r.
