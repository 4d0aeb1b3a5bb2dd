"""Pictures of networks, verdicts and decompositions. Importing this loads no drawing library."""
