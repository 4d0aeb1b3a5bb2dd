(* Reads the ball, the terminals, the segments and the claims of a result file. This file is trusted:
   the theorem is about what it returns. It refuses whatever it might read in another sense than the
   library does. *)

exception Unreadable of string

let refuse format = Printf.ksprintf (fun reason -> raise (Unreadable reason)) format

(* The start of a text of the file, fit to be printed. *)
let excerpt text = Printf.sprintf "%S" (String.sub text 0 (min 60 (String.length text)))

(* JSON. A string keeps its escapes. A word stands for a number, true, false or null; it is
   examined only where it is used. *)

type json = Word of string | Text of string | Items of json list | Members of (string * json) list

let parse text =
  let at = ref 0 and size = String.length text in
  let fail what =
    let line = String.fold_left (fun n c -> if c = '\n' then n + 1 else n) 1 (String.sub text 0 (min !at size)) in
    refuse "line %d: expected %s" line what in
  let skip holds = while !at < size && holds text.[!at] do incr at done in
  let next () = skip (String.contains " \t\r\n"); if !at < size then text.[!at] else '\000' in
  let accept c = next () = c && (incr at; true) in
  let expect c = if not (accept c) then fail (Printf.sprintf "'%c'" c) in
  let quoted () =
    expect '"';
    let start = !at in
    while !at < size && text.[!at] <> '"' do at := !at + if text.[!at] = '\\' then 2 else 1 done;
    expect '"';
    String.sub text start (!at - 1 - start) in
  let until close item =
    let rec more items = if accept ',' then more (item () :: items) else (expect close; List.rev items) in
    if accept close then [] else more [ item () ] in
  let rec value depth () =
    if depth > 100 then fail "less nesting"
    else if next () = '"' then Text (quoted ())
    else if accept '[' then Items (until ']' (value (depth + 1)))
    else if accept '{' then
      Members (until '}' (fun () -> let key = quoted () in expect ':'; (key, value (depth + 1) ())))
    else
      let start = !at in
      skip (function 'a' .. 'z' | '0' .. '9' | 'E' | '+' | '-' | '.' -> true | _ -> false);
      if !at = start then fail "a value" else Word (String.sub text start (!at - start)) in
  if String.starts_with ~prefix:"\xef\xbb\xbf" text then at := 3;
  let document = value 0 () in
  ignore (next ());
  if !at < size then fail "the end of the file" else document

(* The members of an object that are not null. No key may repeat, or hide behind an escape. *)
let members name = function
  | Members all ->
      let keys = List.rev_map fst all in
      if List.compare_lengths (List.sort_uniq compare keys) keys <> 0 then refuse "%s repeats a key" name;
      if List.exists (fun key -> String.contains key '\\') keys then refuse "a key of %s has an escape" name;
      List.filter (fun (_, value) -> value <> Word "null") all
  | _ -> refuse "%s is not an object" name

let items name read = function
  | Items all -> List.rev (List.rev_map read all)
  | _ -> refuse "%s is not a list" name

let pair name read = function
  | Items [ a; b ] -> let a = read a in (a, read b)
  | _ -> refuse "%s is not a pair" name

(* Numbers, as the library prints them: "-7/2", "0.5", "sqrt(2)", "12 - 7/2*sqrt(2)". *)

(* The d of the first sqrt(d) that is read; all others must be the same. *)
let root = ref None

let natural text =
  if text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text then Z.of_string_base 10 text
  else raise Exit

let positive text = let n = natural text in if Z.sign n > 0 then n else raise Exit

let rational text =
  match (String.split_on_char '/' text, String.split_on_char '.' text) with
  | [ top; bottom ], _ -> Q.make (natural top) (positive bottom)
  | _, [ whole; part ] -> Q.make (natural (whole ^ part)) (Z.pow (Z.of_int 10) (String.length part))
  | _ -> Q.of_bigint (natural text)

(* A term without a sign, as (a, b) for a + b sqrt(d). *)
let term text =
  let times factor radical =
    match String.split_on_char '(' radical with
    | [ "sqrt"; rest ] when String.ends_with ~suffix:")" rest ->
        let d = positive (String.sub rest 0 (String.length rest - 1)) in
        if not (Z.equal d (Option.value !root ~default:d)) then raise Exit;
        root := Some d;
        (Q.zero, factor)
    | _ -> raise Exit in
  match String.split_on_char '*' text with
  | [ factor; radical ] -> times (rational factor) radical
  | _ -> if String.contains text '(' then times Q.one text else (rational text, Q.zero)

let number json =
  let text = match json with Word text | Text text -> text | _ -> refuse "a number is a list or an object" in
  let negated (a, b) = (Q.neg a, Q.neg b) and plus (a, b) (c, d) = (Q.add a c, Q.add b d) in
  let signed text =
    if String.starts_with ~prefix:"-" text then negated (term (String.sub text 1 (String.length text - 1)))
    else term text in
  match
    match String.split_on_char ' ' text with
    | [ x ] -> signed x
    | [ x; "+"; y ] -> plus (signed x) (term y)
    | [ x; "-"; y ] -> plus (signed x) (negated (term y))
    | _ -> raise Exit
  with
  | a, b ->
      let c = Z.lcm a.den b.den in
      let over_c (x : Q.t) = Z.mul x.num (Z.div c x.den) in
      { Checker.whole = over_c a; radical = over_c b; denominator = c }
  | exception Exit ->
      refuse "the number %s is not covered: all must be written a + b*sqrt(d), with one d" (excerpt text)

(* The result, and the keys of the file that claim nothing known. *)

let known = [ "format"; "ball"; "terminals"; "direction"; "method"; "segments"; "length"; "lower_bound";
              "optimal"; "certificate"; "notes" ]

let result text =
  let file = members "the file" (parse text) in
  let need name keys key =
    match List.assoc_opt key keys with Some value -> value | None -> refuse "%s has no \"%s\"" name key in
  let get = need "the file" file and find key = List.assoc_opt key file in
  if not (List.mem (find "format") [ None; Some (Text "exactmmn/1") ]) then refuse "the format is not exactmmn/1";
  if find "direction" <> None then refuse "a result for one direction is not covered";
  let point = pair "a point" number in
  let stated_ball = items "\"ball\"" point (get "ball") in
  let stated_terminals = items "\"terminals\"" point (get "terminals") in
  let stated_segments = items "\"segments\"" (pair "a segment" point) (get "segments") in
  let stated_length = number (get "length") in
  let optimal =
    match find "optimal" with
    | Some (Word "true") -> [ stated_length ]
    | Some (Word "false") | None -> []
    | _ -> refuse "\"optimal\" is neither true nor false" in
  (* Each of these parts states one lower bound for all networks. The rest of a part is only evidence. *)
  let part (name, data) =
    if List.mem name [ "cover"; "prices"; "tiles"; "potentials" ] then number (need name (members name data) "bound")
    else refuse "the part %s of the certificate is not covered" (excerpt name) in
  let parts = Option.fold ~none:[] ~some:(members "the certificate") (find "certificate") in
  let stated_bounds = optimal @ Option.to_list (Option.map number (find "lower_bound")) @ List.map part parts in
  let stated_root = Option.value !root ~default:Z.one in
  ( Checker.{ stated_root; stated_ball; stated_terminals; stated_segments; stated_length; stated_bounds },
    List.filter (fun key -> not (List.mem key known)) (List.rev_map fst file) )
