(* mmn-verify RESULT.json WITNESS. The status is 0 only where the proved checker has no objection. *)

let usage = "usage: mmn-verify RESULT.json WITNESS

Proves the claims of a result file with a checker that is verified in Coq. Write the witness with
  exactmmn witness RESULT.json -o WITNESS

Exit status: 0 every claim is proved; 1 one is not; 2 a file is unreadable or not covered."

let stop status format =
  Printf.ksprintf (fun text -> (if status = 2 then prerr_endline else print_endline) text; exit status) format

(* The limit is the library's. A zero byte shows UTF-16 or a binary file before the rest is read. *)
let contents channel =
  let chunk = Bytes.create 65536 in
  let rec more chunks size =
    match Bytes.sub_string chunk 0 (input channel chunk 0 65536) with
    | "" -> String.concat "" (List.rev chunks)
    | text when String.contains text '\000' -> Reader.refuse "it holds a zero byte, so it is not UTF-8 text"
    | text when size + String.length text > 2_000_000_000 -> Reader.refuse "it is past the limit of 2000000000 bytes"
    | text -> more (text :: chunks) (size + String.length text) in
  more [] 0

let load read path =
  try read (contents (open_in_bin path)) with
  | Reader.Unreadable reason -> stop 2 "mmn-verify: %s: %s" path reason
  | Sys_error reason ->
      stop 2 "mmn-verify: %s" (if String.starts_with ~prefix:path reason then reason else path ^ ": " ^ reason)

let show root (n : Checker.number) =
  let a = Q.make n.whole n.denominator and b = Q.make n.radical n.denominator in
  if Q.sign b = 0 then Q.to_string a
  else
    Printf.sprintf "%s %c %s*sqrt(%s)" (Q.to_string a) (if Q.sign b < 0 then '-' else '+')
      (Q.to_string (Q.abs b)) (Z.to_string root)

let distinct points =
  let seen = Hashtbl.create 1024 in
  List.iter (fun point -> Hashtbl.replace seen point ()) points;
  Hashtbl.length seen

let verify result_path witness_path =
  let result, unknown = load Reader.result result_path in
  let witness = load Witness.read witness_path in
  let show = show result.stated_d and not_proved format = stop 1 ("not proved: " ^^ format) in
  match Checker.check result witness with
  | None ->
      let terminals = distinct result.stated_terminals in
      let point (x, y) = Printf.sprintf "(%s, %s)" (show x) (show y) in
      Printf.printf "verified\nball         %d vertices\nserves       " (distinct result.stated_ball);
      (match result.stated_kind with
       | AllPairs -> Printf.printf "every pair of %d terminals\n" terminals
       | Direction (u, v) -> Printf.printf "the pairs of %d terminals in the direction from %s to %s\n" terminals (point u) (point v)
       | Rooted root -> Printf.printf "the root %s with each other of %d terminals\n" (point root) terminals
       | Listed pairs -> Printf.printf "the listed pairs, %d in all\n" (List.length pairs));
      Printf.printf "length       %s\n" (show result.stated_length);
      (match result.stated_bounds with
       | [] -> ()
       | first :: others ->
           let bound = List.fold_left (Checker.greater_of result.stated_d) first others in
           Printf.printf "lower bound  %s\n" (show bound);
           if show bound = show result.stated_length then print_endline "quality      optimal");
      List.iter (Printf.printf "not checked  %s\n") unknown;
      exit 0
  | Some NotABall ->
      stop 2 "mmn-verify: %s: the ball must list all vertices of a symmetric convex polygon, in order" result_path
  | Some IllegalSegment -> not_proved "a segment is parallel to no vertex of the ball, or to neither of the direction"
  | Some Overlap -> stop 2 "mmn-verify: %s: segments that overlap are not covered" result_path
  | Some (WrongLength length) -> not_proved "the length is %s, not %s" (show length) (show result.stated_length)
  | Some Unserved -> not_proved "the paths of the witness do not show that every pair that is wanted is served"
  | Some BadPlan -> not_proved "a route or a staircase of the witness does not fit the ball and the wanted pairs, or has a fault"
  | Some (WeakBound bound) -> not_proved "the witness reaches a lower bound of only %s" (show bound)
  | Some Overloaded -> not_proved "the routes of the witness load a line by more than its length"

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 18; space_overhead = 400 };
  match Sys.argv with
  | [| _; ("-h" | "--help") |] -> print_endline usage
  | [| _; result; witness |] -> (
      try verify result witness
      with Stack_overflow | Out_of_memory -> stop 2 "mmn-verify: the input does not fit in memory or on the stack")
  | _ -> stop 2 "%s" usage
