"""The steps of the paper's algorithm as objects in the user's own coordinates."""
