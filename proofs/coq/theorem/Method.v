(** The two functions of the theorem (proofs/minimum-cut.md). They are written to be plain, not fast.

    One thing differs from the prose: the ends a⁺ and b⁺ of the strips count as members of a staircase.
    The proof needs no exception for them, and the optimum is the same. *)
Require Export Strips Claim.

(** * Orders *)

Definition smaller a b := if Rlt_dec a b then true else false.

Definition precedes o p q :=
  let p := axes o p in let q := axes o q in
  smaller (fst p) (fst q) || negb (smaller (fst q) (fst p)) && smaller (snd p) (snd q).
Definition lesser p q := precedes true p q && precedes false p q.

Definition equal_points p q := negb (precedes true p q || precedes true q p).
Definition equal_strips (s t : segment) := equal_points (fst s) (fst t) && equal_points (snd s) (snd t).

(** In x order, and without repeats. *)
Definition sorted : list point -> list point :=
  fold_right (fun p l => filter (fun q => precedes true q p) l ++ p :: filter (fun q => precedes true p q) l) [].

Definition least {A} (better : A -> A -> bool) (none : A) l :=
  fold_right (fun a best => if better a best then a else best) (hd none l) l.

(** * Strips and staircases *)

Definition strips (T : list point) o : list segment :=
  filter (fun s => lesser (fst s) (snd s) && forallb (fun p => negb (precedes o (fst s) p && precedes o p (snd s))) T)
    (list_prod T T).

Definition is_member T k t :=
  forallb (fun o => lesser (wall k o false) (view (upper k) t) &&
    forallb (fun p => negb (lesser (view (upper k) p) (view (upper k) t) && precedes o (wall k o false) (view (upper k) p))) T)
    [true; false].

Definition corners T : list corner :=
  filter (fun k => existsb (is_member T k) T) (list_prod [true; false] (list_prod (strips T true) (strips T false))).

Definition members T k := sorted (map (view (upper k)) (filter (is_member T k) T)).

Definition in_conflict o k k' :=
  upper k && negb (upper k') && equal_strips (strip_of k o) (strip_of k' o) &&
  precedes (negb o) (fst (strip_of k (negb o))) (fst (strip_of k' (negb o))).

(** * The table of a staircase (proofs/staircase-table.md). Its entries are the networks themselves.

    Places 0 and 1 are the far and the near left wall, 2 ... s + 1 are the members, and s + 2 and s + 3 are
    the near and the far bottom wall. So one table has the answers for all four choices. *)

Definition places T k : list point :=
  (fst (wall k true false), snd (wall k true true)) :: wall k true true :: members T k ++
  [wall k false true; (fst (wall k false true), snd (wall k false false))].

Definition length_of (bars : list segment) := sum (fun s => extent true s + extent false s) bars.

Definition place (P : list point) i := nth i P (0, 0).
Definition entry (table : list (list (list segment))) i j := nth j (nth i table []) [].

(** A member runs left to the column of i, or down to the row of j. A wall need not run. *)
Definition leftward P i m : segment := ((fst (place P (if m <? 2 then m else i)), snd (place P m)), place P m).
Definition downward P m j : segment :=
  ((fst (place P m), snd (place P (if m + 2 <? length P then j else m))), place P m).

Definition best_split P table i j :=
  least (fun a b => smaller (length_of a) (length_of b)) []
    (map (fun m => leftward P i m :: downward P (m + 1) j :: entry table i m ++ entry table (m + 1) j)
       (filter (fun m => negb (m <? i) && (m <? j)) (seq 0 (length P)))).

Definition refill P table := map (fun i => map (fun j => best_split P table i j) (seq 0 (length P))) (seq 0 (length P)).

(** After r rounds the entries with j - i <= r are right. *)
Definition table_of P := fold_right (fun _ table => refill P table) [] P.

(** The best network for the members, with these walls near, seen as if it were an upper one. *)
Definition tree T k (v h : bool) :=
  entry (table_of (places T k)) (if v then 1 else 0) (length (members T k) + if h then 2 else 3).

(** * The graph *)

Definition equal_corners (k k' : corner) :=
  Bool.eqb (upper k) (upper k') && equal_strips (strip_of k true) (strip_of k' true) &&
  equal_strips (strip_of k false) (strip_of k' false).

Definition position (all : list corner) k := fold_right (fun k' i => if equal_corners k k' then 0 else i + 1)%nat 0%nat all.

(** The V-wall of an upper staircase and the H-wall of a lower one are sources: they are near if they
    are on the source's side. The other walls are near if they are not. *)
Definition node all k o := (position all k + position all k + if Bool.eqb o (upper k) then 2 else 3)%nat.
Definition near_in all cut k o := Bool.eqb (existsb (Nat.eqb (node all k o)) cut) (Bool.eqb o (upper k)).

Definition cost T k source_near sink_near :=
  length_of (if upper k then tree T k source_near sink_near else tree T k sink_near source_near).

(** The two gains and the overlap. *)
Definition own_arcs T all k : list arc :=
  let source := node all k (upper k) in let sink := node all k (negb (upper k)) in
  let far := cost T k false false in let first := cost T k true false in let second := cost T k false true in
  [(0%nat, source, far - first); (sink, 1%nat, far - second); (source, sink, cost T k true true + far - first - second)].

Definition conflict_arcs all (large : R) : list arc :=
  map (fun c => let o := fst c in let i := node all (fst (snd c)) o in let j := node all (snd (snd c)) o in
                if o then (i, j, large) else (j, i, large))
    (filter (fun c => in_conflict (fst c) (fst (snd c)) (snd (snd c))) (list_prod [true; false] (list_prod all all))).

Definition graph (points : list point) : R * list arc :=
  let T := sorted points in let all := corners T in let own := flat_map (own_arcs T all) all in
  (sum (extent true) (strips T true) + sum (extent false) (strips T false) +
     sum (fun k => cost T k true false + cost T k false true - cost T k false false) all,
   own ++ conflict_arcs all (sum (fun a => snd a) own + 1)).

(** * The network of a choice of walls *)

Definition crosses (s h : segment) := lesser (fst s) (snd h) && lesser (fst h) (snd s).

Section Choice.
Variables (T : list point) (all : list corner) (near : corner -> bool -> bool).

(** The strip s switches where it first crosses a strip and has no near lower wall ahead. *)
Definition switch (o : bool) (s : segment) : segment :=
  least (fun h h' => precedes (negb o) (fst h) (fst h')) s
    (filter (fun h => crosses s h &&
        forallb (fun k => negb (in_conflict o (true, if o then (s, h) else (h, s)) k && near k o)) all)
      (strips T (negb o))).

(** It does so along the side that the other strip takes there. If both switch in one cell, they go
    along its bottom and up its right edge. *)
Definition switch_at (o : bool) (s : segment) : R :=
  let h := switch o s in let s' := switch (negb o) h in
  snd (axes o (if (if o then precedes o (fst s') (fst s) else negb (precedes o (fst s) (fst s'))) then snd h else fst h)).

Definition sides_of o (s : segment) : list segment :=
  let at_ := switch_at o s in
  [(fst s, axes o (fst (axes o (fst s)), at_)); (axes o (fst (axes o (snd s)), at_), snd s)].

Definition unview (u : bool) (s : segment) : segment := if u then s else (negative (snd s), negative (fst s)).

Definition network_of :=
  flat_map (sides_of true) (strips T true) ++ flat_map (sides_of false) (strips T false) ++
  flat_map (fun k => map (unview (upper k)) (tree T k (near k true) (near k false))) all.
End Choice.

Definition build (input : list point * list nat) : list segment :=
  let T := sorted (fst input) in let all := corners T in network_of T all (near_in all (snd input)).
