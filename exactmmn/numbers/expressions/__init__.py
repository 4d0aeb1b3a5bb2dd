"""Single numbers to and from text, Python values and sympy."""
