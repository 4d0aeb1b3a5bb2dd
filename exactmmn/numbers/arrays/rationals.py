"""A column from arrays that describe decimals or fractions."""

import numpy as np

from exactmmn.errors import InputError
from exactmmn.numbers.arrays.column import Column, common_denominator
from exactmmn.numbers.arrays.integers import (
    Array,
    product,
)
from exactmmn.numbers.arrays.ranks import levels_of
from exactmmn.numbers.arrays.sorting import ranking


def decimal_column(digits: Array, powers: Array) -> Column:
    """Entry i is digits[i] * 10**powers[i]. The powers are within a few thousand of 0."""
    if not powers.any():
        return Column((digits,)).reduced()
    powers = powers * (digits != 0)
    places = max(0, -int(powers.min()))
    shifts = powers.astype(np.int64) + places
    factors = [10**shift for shift in range(int(shifts.max()) + 1)]
    return Column((product(digits, factors, shifts),), 10**places).reduced()


def fraction_column(tops: Array, bottoms: Array) -> Column:
    """Entry i is tops[i] / bottoms[i], over the least common multiple of the bottoms."""
    if (bottoms == 1).all():
        return Column((tops,))
    index, opens = ranking(bottoms)
    distinct = bottoms[index[opens]].tolist()
    if not distinct[0]:
        raise InputError("a number divides by zero")
    common = common_denominator(distinct, len(tops))
    factors = [common // bottom for bottom in distinct]
    return Column((product(tops, factors, levels_of(index, opens)),), common)
