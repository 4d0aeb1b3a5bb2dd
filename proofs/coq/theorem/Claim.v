(** One direction is a minimum cut, and every ball has a factor 2, both in polynomial time. A reader
    must believe this file and the first half of Statement.v. Final.v proves [solves] of two functions. *)
Require Import Reals List Bool Statement.
Import ListNotations.

(** * Time *)

(** [takes f steps]: a program computes f x in [steps x] steps. It may subtract and compare
    reals, add and compare indices, make pairs and lists, branch, and run through a list. *)
Inductive takes : forall {A B : Type}, (A -> B) -> (A -> nat) -> Prop :=
| Same A : takes (fun x : A => x) (fun _ => 1%nat)
| First A B : takes (@fst A B) (fun _ => 1%nat)
| Second A B : takes (@snd A B) (fun _ => 1%nat)
| Empty A B : takes (fun _ : A => @nil B) (fun _ => 1%nat)
| Prepend A : takes (fun '(a, l) => @cons A a l) (fun _ => 1%nat)
| Integer A z : takes (fun _ : A => IZR z) (fun _ => 1%nat)
| Subtract : takes (fun '(a, b) => a - b) (fun _ => 1%nat)
| Less : takes (fun '(a, b) => if Rlt_dec a b then true else false) (fun _ => 1%nat)
| Index A (i : nat) : takes (fun _ : A => i) (fun _ => 1%nat)
| AddIndex : takes (fun '(i, j) => i + j)%nat (fun _ => 1%nat)
| LessIndex : takes (fun '(i, j) => i <? j)%nat (fun _ => 1%nat)
| Both A B C (f : A -> B) (g : A -> C) s t : takes f s -> takes g t ->
    takes (fun x => (f x, g x)) (fun x => s x + t x)%nat
| Then A B C (f : A -> B) (g : B -> C) s t : takes f s -> takes g t ->
    takes (fun x => g (f x)) (fun x => s x + t (f x))%nat
| Branch A B (test : A -> bool) (f g : A -> B) r s t : takes test r -> takes f s -> takes g t ->
    takes (fun x => if test x then f x else g x) (fun x => r x + s x + t x)%nat
| Loop X A B (f : X * A * B -> B) s : takes f s ->
    let round x a '(b, steps) := (f (x, a, b), steps + s (x, a, b))%nat in
    let run '(x, start, l) := fold_right (round x) (start, 1%nat) l in
    takes (fun input => fst (run input)) (fun input => snd (run input)).

Definition polynomial {A B} (size : A -> nat) (f : A -> B) : Prop :=
  exists steps k, takes f steps /\ forall x, (steps x <= (size x + 2) ^ k)%nat.

(** * Cuts. The source is node 0, the sink is node 1, and a cut lists the nodes on the source's side. *)

Definition arc : Type := nat * nat * R.
Definition is_cut (cut : list nat) : Prop := In 0%nat cut /\ ~ In 1%nat cut.
Definition capacity (arcs : list arc) cut : R :=
  let inside i := existsb (Nat.eqb i) cut in
  fold_right (fun '(i, j, c) rest => (if inside i && negb (inside j) then c else 0) + rest) 0 arcs.
Definition minimum_cut arcs cut : Prop :=
  is_cut cut /\ forall other, is_cut other -> capacity arcs cut <= capacity arcs other.

(** * Balls. [half] lists half of the vertices; a direction is two neighbouring vertices. *)

Definition det (u v : point) : R := fst u * snd v - snd u * fst v.
Definition minus (v : point) : point := (- fst v, - snd v).
Definition ball_of half := half ++ map minus half.
Definition directions half := combine half (tl (ball_of half)).

(** The vertices go counterclockwise, and all others lie strictly to the left of each side. *)
Definition is_polygon half : Prop :=
  (2 <= length half)%nat /\ ForallOrdPairs (fun u v => 0 < det u v) half /\
  forall u v b, In (u, v) (directions half) -> In b (ball_of half) ->
    b = u \/ b = v \/ 0 < det (vector u v) (vector u b).

(** In the direction (u, v), the point x u + y v has the coordinates (x, y). *)
Definition to_plane '(u, v) (p : point) : point := move (move (0, 0) (fst p) u) (snd p) v.
Definition from_plane '(u, v) (p : point) : point := (det p v / det u v, det u p / det u v).

(** * The theorem. [graph] gives a number, the base, and arcs; [build] gives the network of a cut. *)

Definition solves (graph : list point -> R * list arc) (build : list point * list nat -> list segment) : Prop :=
  polynomial (@length _) graph /\ polynomial (fun '(points, cut) => length points + length cut)%nat build /\
  (forall points, let n := length points in let arcs := snd (graph points) in
     (length arcs <= 8 * n * n + 6 * n)%nat /\ (exists cut, minimum_cut arcs cut) /\
     forall i j c, In (i, j, c) arcs -> (i < 4 * n + 2)%nat /\ (j < 4 * n + 2)%nat /\ 0 <= c) /\
  forall half, is_polygon half -> exists norm, is_norm (ball_of half) norm /\ forall terminals,
    let serving network := serves (ball_of half) norm network terminals in
    let points d := map (from_plane d) terminals in
    let base d := fst (graph (points d)) in
    let arcs d := snd (graph (points d)) in
    let network d cut := map (fun '(p, q) => (to_plane d p, to_plane d q)) (build (points d, cut)) in
    (forall u v cut, In (u, v) (directions half) -> minimum_cut (arcs (u, v)) cut ->
       let optimum := base (u, v) + capacity (arcs (u, v)) cut in
       serving (network (u, v) cut) (Direction u v) /\ network_length norm (network (u, v) cut) = optimum /\
       forall other, serving other (Direction u v) -> optimum <= network_length norm other) /\
    forall cut, (forall d, In d (directions half) -> minimum_cut (arcs d) (cut d)) ->
      let union := flat_map (fun d => network d (cut d)) (directions half) in
      serving union AllPairs /\
      forall other, serving other AllPairs -> network_length norm union <= 2 * network_length norm other.
