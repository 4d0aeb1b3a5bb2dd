(* Reads the ball, the terminals, the segments and the claims of a result file. This file is trusted:
   the theorem is about what it returns. It refuses whatever it might read in another sense than the
   library does. *)

exception Unreadable of string

let refuse format = Printf.ksprintf (fun reason -> raise (Unreadable reason)) format

(* The start of a text of the file, fit to be printed. *)
let excerpt text = Printf.sprintf "%S" (String.sub text 0 (min 60 (String.length text)))

(* JSON. A string keeps its escapes. A word stands for a number, true, false or null. *)

type json = Word of string | Text of string | Items of json list | Members of (string * json) list

let is_digit c = '0' <= c && c <= '9'

let is_json_number word =
  let at = ref 0 in
  let accept holds = !at < String.length word && holds word.[!at] && (incr at; true) in
  let one_of set = accept (String.contains set) in
  let optional set = ignore (one_of set); true in
  let rec digits () = accept is_digit && (digits () || true) in
  optional "-" && (one_of "0" || digits ()) && (not (one_of ".") || digits ())
  && (not (one_of "eE") || (optional "+-" && digits ())) && !at = String.length word

let parse text =
  let at = ref 0 and size = String.length text in
  let fail what =
    let line = String.fold_left (fun n c -> if c = '\n' then n + 1 else n) 1 (String.sub text 0 (min !at size)) in
    refuse "line %d: expected %s" line what in
  let skip holds = while !at < size && holds text.[!at] do incr at done in
  let next () = skip (function ' ' | '\t' | '\r' | '\n' -> true | _ -> false); if !at < size then text.[!at] else '\000' in
  let accept c = next () = c && (incr at; true) in
  let expect c = if not (accept c) then fail (Printf.sprintf "'%c'" c) in
  let quoted () =
    expect '"';
    let start = !at in
    let take set = if !at < size && String.contains set text.[!at] then incr at else fail "an escape of JSON" in
    while skip (fun c -> c >= ' ' && c <> '"' && c <> '\\'); !at < size && text.[!at] = '\\' do
      incr at;
      take "\"\\/bfnrtu";
      if text.[!at - 1] = 'u' then for _ = 1 to 4 do take "0123456789abcdefABCDEF" done
    done;
    if !at < size && text.[!at] < ' ' then fail "no control character in a string";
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
      let word = String.sub text start (!at - start) in
      if is_json_number word || List.mem word [ "true"; "false"; "null" ] then Word word else fail "a value" in
  let rec utf_8 i =
    if i < size && text.[i] < '\x80' then utf_8 (i + 1)
    else if i < size then
      let first = Char.code text.[i] in
      let more = if first < 0xe0 then 1 else if first < 0xf0 then 2 else 3 in
      let low = match first with 0xe0 -> '\xa0' | 0xf0 -> '\x90' | _ -> '\x80'
      and high = match first with 0xed -> '\x9f' | 0xf4 -> '\x8f' | _ -> '\xbf' in
      let rec follow j low high =
        j > i + more || (j < size && low <= text.[j] && text.[j] <= high && follow (j + 1) '\x80' '\xbf') in
      if 0xc2 <= first && first <= 0xf4 && follow (i + 1) low high then utf_8 (i + 1 + more)
      else (at := i; fail "UTF-8 text") in
  utf_8 0;
  if String.starts_with ~prefix:"\xef\xbb\xbf" text then at := 3;
  let document = value 0 () in
  ignore (next ());
  if !at < size then fail "the end of the file" else document

(* The members of an object. No key may repeat, or hide behind an escape. *)
let members name = function
  | Members all ->
      let keys = List.rev_map fst all in
      if List.compare_lengths (List.sort_uniq compare keys) keys <> 0 then refuse "%s repeats a key" name;
      if List.exists (fun key -> String.contains key '\\') keys then refuse "a key of %s has an escape" name;
      all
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
  if text <> "" && String.for_all is_digit text then Z.of_string_base 10 text
  else raise Exit

let positive text = let n = natural text in if Z.sign n > 0 then n else raise Exit

let rational text =
  if String.for_all is_digit text then Q.of_bigint (natural text) else
  match (String.split_on_char '/' text, String.split_on_char '.' text) with
  | [ top; bottom ], _ -> Q.make (natural top) (positive bottom)
  | _, [ whole; part ] -> Q.make (natural (whole ^ part)) (Z.pow (Z.of_int 10) (String.length part))
  | _ -> raise Exit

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

let plus (a, b) (c, d) = (Q.add a c, Q.add b d)

let coefficients json =
  let text = match json with Word text | Text text -> text | _ -> refuse "a number is a list or an object" in
  let negated (a, b) = (Q.neg a, Q.neg b) in
  let signed text =
    if String.starts_with ~prefix:"-" text then negated (term (String.sub text 1 (String.length text - 1)))
    else term text in
  try
    match String.split_on_char ' ' text with
    | [ x ] -> signed x
    | [ x; "+"; y ] -> plus (signed x) (term y)
    | [ x; "-"; y ] -> plus (signed x) (negated (term y))
    | _ -> raise Exit
  with Exit -> refuse "the number %s is not covered: all must be written a + b*sqrt(d), with one d" (excerpt text)

(* In lowest terms, so that equal numbers are equal records unless d is a square. *)
let record ((a : Q.t), (b : Q.t)) =
  let c = Z.lcm a.den b.den in
  let over_c (x : Q.t) = Z.mul x.num (Z.div c x.den) in
  { Checker.whole = over_c a; radical = over_c b; denominator = c }

let number json = record (coefficients json)

(* The problem. *)

let index name count = function
  | Word text when String.for_all is_digit text && Z.lt (natural text) (Z.of_int count) -> int_of_string text
  | _ -> refuse "%s is not an integer from 0 to %d" name (count - 1)

(* A vertex that follows itself counts once, and so does the first if it is also the last. *)
let without_repeats vertices =
  let kept = List.fold_left (fun kept v -> match kept with u :: _ when u = v -> kept | _ -> v :: kept) [] vertices in
  match kept with
  | last :: (_ :: _ as others) when last = List.hd vertices -> List.rev others
  | _ -> List.rev kept

(* The library sorts the vertices before it numbers the directions, so they must be in its order: counterclockwise,
   from the first at or after the positive x axis. The checker itself refuses a first half that skips a vertex. *)
let direction ball json =
  let d = Option.value !root ~default:Z.one and vertices = Array.of_list ball in
  let half = Array.length vertices / 2 and sign x = Checker.cmp d x (Checker.zero d) in
  let k = index "\"direction\"" half json in
  let is_upper (x, y) = sign y = Gt || (sign y = Eq && sign x = Gt) in
  let turns_left i = is_upper vertices.(i) && sign (Checker.det d vertices.(i) vertices.(i + 1)) = Gt in
  if not (List.for_all turns_left (List.init half Fun.id))
  then refuse "with a direction, the ball must run counterclockwise from the positive x axis";
  Checker.Direction (vertices.(k), vertices.(k + 1))

let kind ball terminals find =
  let terminals = Array.of_list terminals in
  let terminal name json = terminals.(index name (Array.length terminals) json) in
  match (find "direction", find "root", find "pairs") with
  | None, None, None -> Checker.AllPairs
  | Some k, None, None -> direction ball k
  | None, Some i, None -> Checker.Rooted (terminal "\"root\"" i)
  | None, None, Some (Items []) -> refuse "the list of pairs is empty"
  | None, None, Some list -> Checker.Listed (items "\"pairs\"" (pair "a pair" (terminal "an end of a pair")) list)
  | _ -> refuse "at most one of \"direction\", \"root\" and \"pairs\" may be given"

(* The result, and what the file holds that claims nothing known. *)

let known = [ "format"; "ball"; "terminals"; "direction"; "method"; "segments"; "length"; "lower_bound";
              "optimal"; "certificate"; "notes"; "as_read" ]
let parts_with_a_bound = [ "cover"; "prices"; "tiles"; "potentials"; "rings"; "tables" ]

let need name keys key =
  match List.assoc_opt key keys with
  | None | Some (Word "null") -> refuse "%s has no \"%s\"" name key
  | Some value -> value

(* The lower bounds that a part states. The rest of it is only evidence. *)
let bounds (name, data) =
  let bound data = coefficients (need name (members name data) "bound") in
  if name = "flows" then
    let each = items name bound data in
    let a, b = List.fold_left plus (Q.zero, Q.zero) each in
    List.rev_map record ((Q.div_2exp a 1, Q.div_2exp b 1) :: each)
  else [ record (bound data) ]

let result text =
  let file = members "the file" (parse text) in
  let known =
    match List.assoc_opt "format" file with
    | None | Some (Text "exactmmn/1") -> known
    | Some (Text "exactmmn/2") -> "root" :: "pairs" :: known
    | _ -> refuse "the format is neither exactmmn/1 nor exactmmn/2" in
  let file, others = List.partition (fun (key, _) -> List.mem key known) (List.filter (fun (_, v) -> v <> Word "null") file) in
  let get = need "the file" file and find key = List.assoc_opt key file in
  let point = pair "a point" number in
  let stated_ball = without_repeats (items "\"ball\"" point (get "ball")) in
  let stated_terminals = items "\"terminals\"" point (get "terminals") in
  let stated_kind = kind stated_ball stated_terminals find in
  if List.mem "root" known && find "root" = None && find "pairs" = None then refuse "exactmmn/2 needs \"root\" or \"pairs\"";
  let stated_segments = items "\"segments\"" (pair "a segment" point) (get "segments") in
  let stated_length = number (get "length") in
  let optimal =
    match find "optimal" with
    | Some (Word "true") -> [ stated_length ]
    | Some (Word "false") | None -> []
    | _ -> refuse "\"optimal\" is neither true nor false" in
  let parts, other_parts =
    List.partition (fun (name, _) -> name = "flows" || List.mem name parts_with_a_bound)
      (Option.fold ~none:[] ~some:(members "the certificate") (find "certificate")) in
  let stated_bounds = optimal @ Option.to_list (Option.map number (find "lower_bound")) @ List.concat_map bounds parts in
  let stated_d = Option.value !root ~default:Z.one in
  let named what = List.rev_map (fun (key, _) -> what ^ excerpt key) in
  ( Checker.{ stated_d; stated_ball; stated_terminals; stated_kind; stated_segments; stated_length; stated_bounds },
    List.rev_append (named "the key " others) (named "the part " other_parts) )
