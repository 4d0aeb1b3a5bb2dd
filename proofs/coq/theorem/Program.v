(** The functions of the theorem as OCaml, to test them against the library. The theorem does not
    rest on this file. The reals become the exact numbers of quadratic.ml. *)
Require Import Method Extraction ExtrOcamlBasic.

Extract Constant R => "Quadratic.t".
Extract Constant R0 => "Quadratic.zero".
Extract Constant R1 => "Quadratic.one".
Extract Constant Rplus => "Quadratic.add".
Extract Constant Rmult => "Quadratic.mul".
Extract Constant Ropp => "Quadratic.neg".
Extract Constant Rinv => "Quadratic.inv".
Extract Constant Rlt_dec => "Quadratic.less".

(** These come along with the module of the reals, and are never called. *)
Extract Constant Rabst => "fun _ -> assert false".
Extract Constant Rrepr => "fun _ -> assert false".

Set Warnings "-extraction".
Extraction "method.ml" graph build capacity directions from_plane to_plane.
