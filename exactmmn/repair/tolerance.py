"""What a tolerance means for an instance, and whether doubles can resolve the instance."""

from gmpy2 import mpq

from exactmmn.errors import InputError, located, quote
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.repair.slopes import extremes, legal_slopes, minus, sorted_distinct

FOR_DOUBLES = mpq(1, 10**9)
FOR_SIX_DIGITS = mpq(1, 10**4)  # six digits are what C and C++ print unless told otherwise

_FAIR_GAP = 8  # between the terminals' lines, in multiples of the greatest move
_FAIR_NOISE = mpq(64, 2**53)  # what a few operations on doubles may lose, as a share of a number
_FAIR_RANGE = mpq(10) ** 150  # a product of two coordinates is still a double


def valid_tolerance(tolerance: object) -> Number:
    """None is a tolerance of 0."""
    if tolerance is None:
        return mpq(0)
    with located("the tolerance"):
        if not 0 <= (share := to_number(tolerance)) < 1:
            raise InputError(
                f"{quote(tolerance)} is not a share of the instance's size; "
                "give 0 or more and less than 1, such as 1e-9"
            )
    return share


def instance_size(terminals: Points) -> Number:
    """The longer side of the box around the terminals. A lone one stands in with its magnitude."""
    sides = (high - low for low, high in map(extremes, (terminals.x, terminals.y)))
    return max(sides) or magnitude(terminals.x, terminals.y) or mpq(1)


def magnitude(*columns: Column) -> Number:
    """The greatest absolute value, or 0 if there is none."""
    return max((abs(end) for c in columns if len(c) for end in extremes(c)), default=mpq(0))


def has_lines_within(gap: Number, problem: Problem) -> bool:
    """Whether two distinct parallel legal lines through terminals are at most this far apart."""
    for slope in legal_slopes(problem):
        lines = sorted_distinct(slope.intercepts(problem.terminals))
        steps = minus(lines.take(slice(1, None)), lines.take(slice(None, -1)))
        if len(steps) and extremes(steps)[0] <= gap:
            return True
    return False


def unfairness(problem: Problem, tolerance: Number) -> str:
    """Why a program in doubles cannot be held to this problem; empty if it can."""
    terminals = problem.terminals
    size, corners = instance_size(terminals), Points.of(problem.ball.vertices)
    largest = magnitude(terminals.x, terminals.y)
    scales = size, largest or size, magnitude(corners.x, corners.y)
    if not all(1 / _FAIR_RANGE <= scale <= _FAIR_RANGE for scale in scales):
        return "its numbers, or their products, are past the range of doubles"
    slopes = legal_slopes(problem)
    # The crossing of two lines at a narrow angle magnifies their errors.
    angle = min(abs(slope.seen_by(slopes[k - 1])[0]) for k, slope in enumerate(slopes))
    if _FAIR_NOISE * largest > tolerance * size * angle:
        return "doubles place its points and crossings less finely than the tolerance"
    if has_lines_within(_FAIR_GAP * tolerance * size, problem):
        return f"two legal lines through its terminals are within {_FAIR_GAP} times the tolerance"
    return ""
