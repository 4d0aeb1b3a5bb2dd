(* Arrays, which Coq lacks. The checker tests every entry, so all that is trusted here is that they
   stay as they are once they are filled. *)

module Zarith = Z
open Checker

let index list =
  let array = Array.of_list list in
  fun i -> array.(Zarith.to_int i - 1)

(* The table of a staircase, with monotone splits (proofs/staircase-table.md). *)
let fill d rows =
  let rows = Array.of_list rows in
  let size = Array.length rows in
  (* Row i of each starts at j = i. *)
  let entries = Array.init size (fun i -> Array.make (size - i) (zero d)) in
  let splits = Array.init size (fun i -> Array.make (size - i) i) in
  let sheet_window i j = if j <= i + 1 then (i, i) else (splits.(i).(j - 1 - i), splits.(i + 1).(j - 1 - i)) in
  let int = Zarith.to_int in
  let sheet =
    { given = (fun t -> rows.(int t));
      entry_of = (fun i j -> let i = int i in entries.(i).(int j - i));
      window = (fun i j -> let low, high = sheet_window (int i) (int j) in Zarith.(of_int low, of_int high)) } in
  let cost i k j =
    let i, k, j = Zarith.(of_int i, of_int k, of_int j) in
    sum_of d (first_half d sheet i k) (second_half d sheet k j) in
  for i = size - 3 downto 0 do
    for j = i + 2 to size - 1 do
      let low, high = sheet_window i j in
      let best = ref low and least = ref (cost i low j) in
      for k = low + 1 to high do
        let value = cost i k j in
        if cmp d value !least = Lt then (best := k; least := value)
      done;
      splits.(i).(j - i) <- !best;
      entries.(i).(j - i) <- reduce d !least
    done
  done;
  sheet
