(** The theorem, and what it assumes. Nothing is imported, so no other file can change what it says. *)
Require Cut.Claim Cut.Proof.

Theorem solved : exists graph build, Cut.Claim.solves graph build.
Proof. eexists _, _. exact Cut.Proof.cut_solves. Qed.

Redirect "assumptions" Print Assumptions solved.
