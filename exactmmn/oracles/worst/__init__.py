"""The search for the instance on which a solver is farthest from the optimum."""
