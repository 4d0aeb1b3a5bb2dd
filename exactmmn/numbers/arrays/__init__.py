"""Many exact numbers at once, and the integers that stand in for them."""
