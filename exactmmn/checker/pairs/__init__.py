"""Three ways to check that every pair of terminals has a shortest path."""
