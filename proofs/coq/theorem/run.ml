(* mmn-theorem: runs the functions of the theorem, for proofs/checks/test_theorem.py.

   It reads d, half of the ball and the terminals. Each list is a count and then its points, and
   a + b sqrt d is "a b". For each direction it prints a line of JSON. The search for a minimum cut,
   by shortest augmenting paths, is not proved. *)

(* Coq's module of the reals hides that its type is Quadratic.t. *)
let real : Quadratic.t -> Method.RbaseSymbolsImpl.coq_R = Obj.magic
let number : Method.RbaseSymbolsImpl.coq_R -> Quadratic.t = Obj.magic
let text x = Quadratic.text (number x)
let rec to_int = function Method.O -> 0 | Method.S n -> 1 + to_int n
let rec to_nat n = if n = 0 then Method.O else Method.S (to_nat (n - 1))

let minimum_cut arcs =
  let arcs = List.map (fun ((i, j), c) -> (to_int i, to_int j, number c)) arcs in
  let size = 1 + List.fold_left (fun m (i, j, _) -> max m (max i j)) 1 arcs in
  let nodes = List.init size Fun.id and room = Array.make_matrix size size Quadratic.zero in
  let widen i j c = room.(i).(j) <- Quadratic.add room.(i).(j) c in
  List.iter (fun (i, j, c) -> widen i j c) arcs;
  let rec augment () =
    let from = Array.make size (-1) and queue = Queue.create () in
    let visit i j = from.(j) <- i; Queue.add j queue in
    visit 0 0;
    while not (Queue.is_empty queue) do
      let i = Queue.pop queue in
      List.iter (fun j -> if from.(j) < 0 && Quadratic.(less zero) room.(i).(j) then visit i j) nodes
    done;
    let rec path j = if j = 0 then [] else (from.(j), j) :: path from.(j) in
    if from.(1) < 0 then List.filter (fun j -> from.(j) >= 0) nodes
    else begin
      let narrower c (i, j) = if Quadratic.less room.(i).(j) c then room.(i).(j) else c in
      let amount = List.fold_left narrower room.(from.(1)).(1) (path 1) in
      List.iter (fun (i, j) -> widen i j (Quadratic.neg amount); widen j i amount) (path 1);
      augment ()
    end
  in
  List.map to_nat (augment ())

let read_points () =
  let point _ = let x = Quadratic.read () in (real x, real (Quadratic.read ())) in
  List.init (Scanf.scanf " %d" Fun.id) point

let () =
  Quadratic.d := Scanf.scanf " %s" Q.of_string;
  let half = read_points () in
  let terminals = read_points () in
  let listed items = "[" ^ String.concat ", " items ^ "]" in
  let solve direction =
    let points = List.map (Method.from_plane direction) terminals in
    let base, arcs = Method.graph points in
    let cut = minimum_cut arcs in
    let point p = let x, y = Method.to_plane direction p in listed (List.map text [ x; y ]) in
    Printf.printf "{\"base\": %s, \"capacity\": %s, \"segments\": %s}\n" (text base)
      (text (Method.capacity arcs cut))
      (listed (List.map (fun (p, q) -> listed [ point p; point q ]) (Method.build (points, cut))))
  in
  List.iter solve (Method.directions half)
