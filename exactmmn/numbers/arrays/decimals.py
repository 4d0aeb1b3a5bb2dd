"""A column from the digits and exponents of decimals."""

import numpy as np

from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.integers import (
    Array,
    product,
)


def decimal_column(digits: Array, powers: Array) -> Column:
    """Entry i is digits[i] * 10**powers[i]. The powers are within a few thousand of 0."""
    is_zero = digits == 0
    if is_zero.any():
        powers = np.where(is_zero, 0, powers)
    places = max(0, -int(powers.min()))
    shifts = powers.astype(np.int64) + places
    factors = [10**shift for shift in range(int(shifts.max()) + 1)]
    return Column((product(digits, factors, shifts),), 10**places).reduced()
