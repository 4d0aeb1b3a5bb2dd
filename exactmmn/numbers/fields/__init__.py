"""Real number fields, and arithmetic in them."""
