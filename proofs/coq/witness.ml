(* Reads a witness; docs/verified.md gives the grammar. The theorem holds for every witness, so a
   mistake here can only cause a refusal, with one exception: Coq's [positive] is extracted to
   Zarith's integers, so each denominator and each index must come from [positive] below. *)

module Zarith = Z
open Checker

let read text =
  let at = ref 0 and size = String.length text in
  let fail what = Reader.refuse "expected %s before byte %d" what !at in
  let word () =
    while !at < size && text.[!at] <= ' ' do incr at done;
    let start = !at in
    while !at < size && text.[!at] > ' ' do incr at done;
    String.sub text start (!at - start) in
  let positive digits = try Reader.positive digits with Exit -> fail "a positive integer" in
  let integer digits = try Zarith.of_string_base 10 digits with Invalid_argument _ -> fail "an integer" in
  let index () = positive (word ()) in
  let number () =
    let make a b c = { whole = integer a; radical = integer b; denominator = positive c } in
    match String.split_on_char ',' (word ()) with
    | [ a ] when a <> "" -> make a "0" "1"
    | [ a; c ] -> make a "0" c
    | [ a; b; c ] -> make a b c
    | _ -> fail "a number" in
  let flag () = match word () with "0" -> false | "1" -> true | _ -> fail "0 or 1" in
  let count limit =
    match int_of_string_opt (word ()) with
    | Some n when 0 <= n && n <= limit -> n
    | _ -> fail (Printf.sprintf "a count of at most %d" limit) in
  let several limit item () =
    let rec more n items = if n = 0 then List.rev items else more (n - 1) (item () :: items) in
    more (count limit) [] in
  let list item = several size item in
  let both first second () = let a = first () in (a, second ()) in
  let point = both number number in
  let affine = both point number in

  (* The checker recurses once for each level of a tree, and counts the lines of a grid or a table in unary. *)
  let deeper depth = if depth < 2_000 then depth + 1 else fail "a tree of less depth" in
  let most_lines = 20_000 in
  let unary = Array.make (most_lines + 1) O in
  for n = 1 to most_lines do unary.(n) <- S unary.(n - 1) done;
  let line () = unary.(count most_lines) and lines item = several most_lines item in

  let rec potential depth () =
    match word () with
    | "f" -> Flat (affine ())
    | "c" -> let h = affine () and side = potential (deeper depth) in let a, b = both side side () in Cut (h, a, b)
    | _ -> fail "f or c" in
  let rec plan question evidence depth () =
    let children = let child () = plan question evidence (deeper depth) () in both child child in
    match word () with
    | "done" -> Done
    | "pay" -> let route, e = both index evidence () in Pay (route, e)
    | "both" -> let a, b = children () in Both (a, b)
    | "cases" -> let (route, q), (a, b) = both (both index question) children () in Cases (route, q, a, b)
    | _ -> fail "done, pay, both or cases" in
  let indices = both index index in
  let member () =
    let arm = lines point in
    let pair_of, (left_arm, down_arm) = both indices (both arm arm) () in
    { pair_of; left_arm; down_arm } in
  let evidence () =
    let start = !at in
    if word () <> "table" then (at := start; Climb (potential 0 ()))
    else
      let stair_frame, (stair_corner, members) = both index (both point (lines member)) () in
      Zone { stair_frame; stair_corner; members } in
  let stair () =
    let (is_upper, strip_places), (member_places, amounts) = both (both flag indices) (both (lines indices) point) () in
    { is_upper; strip_places; member_places; amounts } in
  let grid () =
    let ((start, stop), falls), (xs, ys) = both (both indices flag) (both (lines number) (lines number)) () in
    { start; stop; falls; xs; ys } in

  if word () <> "exactmmn-witness/2" then fail "exactmmn-witness/2";
  let paths = list (list index) in
  let stride () =
    match word () with
    | "s" -> let frame, pair = both index index () in Start (frame, pair)
    | "e" -> let earlier, segment = both index index () in Enter (earlier, segment)
    | _ -> fail "s or e" in
  let served_by =
    match word () with
    | "generators" -> ByGenerators (list (both paths paths) ())
    | "trails" -> let strides, arrivals = both (list stride) (list index) () in ByTrails (strides, arrivals)
    | _ -> fail "generators or trails" in
  let bounded_by =
    match word () with
    | "potentials" ->
        let routes = list (both indices index) () in
        ByLoads (ByPotentials (routes, plan point evidence 0 ()))
    | "prices" ->
        let routes = list grid () in
        ByLoads (ByPrices (routes, plan (both line line) (lines (lines number)) 0 ()))
    | "flows" -> ByFlows (list (list stair) ())
    | _ -> fail "potentials, prices or flows" in
  if word () <> "" then fail "the end of the file";
  fun d -> { served_by; bounded_by; filled_by = Tables.fill d; indexed_by = Tables.index }
