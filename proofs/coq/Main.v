(** The theorem, what it assumes, and the program that is extracted from its checker. *)
Require Import Statement ZArith.
Require Numbers Checker.
Require Import Extraction ExtrOcamlBasic ExtrOcamlZBigInt.

Theorem checker_is_sound : Statement.sound Checker.check.
Proof. exact Checker.check_sound. Qed.

Redirect "assumptions" Print Assumptions checker_is_sound.

(** The one mapping to Zarith beyond those of the standard library. *)
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".

(** Only to print the best of the bounds, once all are proved. *)
Definition greater_of := @Numbers.max.
(** Only to fill the tables, which the checker then tests. *)
Definition sum_of := @Numbers.add.

Set Warnings "-extraction-opaque-accessed".
Extraction "checker.ml" Checker.check greater_of sum_of.
