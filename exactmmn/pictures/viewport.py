"""From exact points to floats. The shift and the scaling come first, so no detail is lost."""

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq, mpz

from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, Column
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.expressions.convert import decimal_text
from exactmmn.numbers.fields.field import Number

_PLAIN_EXPONENTS = range(-4, 10)  # of a span whose ticks are short enough to print as they are
_PLAIN_DISTANCE = 10**4  # from the origin, in spans
_FAR = 10**150


@dataclass(frozen=True)
class Window:
    """The point p is drawn at p / 10**exponent - shift. For ordinary points that is p itself."""

    exponent: int
    shift: tuple[int, int]

    @staticmethod
    def around(points: Points) -> "Window":
        ranges = [extremes(points.x), extremes(points.y)]
        span = max(high - low for low, high in ranges) or max(abs(low) for low, _ in ranges) or 1
        size = exponent_of(span)
        exponent = 0 if size in _PLAIN_EXPONENTS else size
        x, y = (
            int(math.floor(low * mpq(10) ** -exponent)) if abs(low) > _PLAIN_DISTANCE * span else 0
            for low, _ in ranges
        )
        return Window(exponent, (x, y))

    def place(self, points: Points) -> Array:
        """One row of two floats for each point."""
        columns = zip((points.x, points.y), self.shift, strict=True)
        return np.column_stack([floats(column, self.exponent, shift) for column, shift in columns])

    def axis_names(self) -> tuple[str, str]:
        """What each axis shows, as a TeX formula; empty where it is the coordinate itself."""
        return self._name("x", self.shift[0]), self._name("y", self.shift[1])

    def _name(self, letter: str, shift: int) -> str:
        name, note = letter, ""
        if shift:
            origin = shift * mpq(10) ** self.exponent
            if len(str(mpz(abs(shift))).rstrip("0")) <= 7:
                name = f"{letter} {'-' if shift > 0 else '+'} {_formula(abs(origin))}"
            else:
                name, note = (
                    f"{letter} - {letter}_0",
                    rf",\quad {letter}_0 \approx {_formula(origin)}",
                )
        if self.exponent:
            name = (f"({name})" if shift else name) + rf"\,/\,10^{{{self.exponent}}}"
        return "" if name == letter else name + note


def floats(column: Column, exponent: int, shift: int = 0) -> Array:
    """Each entry over 10**exponent, less the shift, and cut off where its square would overflow."""
    up, down = 10 ** max(-exponent, 0), 10 ** max(exponent, 0)
    # Coefficients may cancel, so the basis needs as many bits as they have, and then some.
    bits = (column.height * up).bit_length() + 80 if column.field.degree > 1 else 0
    terms = zip(column.parts, column.field.approximations(bits), strict=True)
    top = sum(part.astype(object) * (int(basis) * up) for part, basis in terms)
    bottom = int(column.denominator) * down << bits
    return np.array(np.clip(top - shift * bottom, -_FAR * bottom, _FAR * bottom) / bottom, float)


def extremes(column: Column) -> tuple[Number, Number]:
    (keys,) = encode([column])[1]
    return column[int(keys.argmin())], column[int(keys.argmax())]


def exponent_of(size: Number) -> int:
    """The e with 10**e <= size < 10**(e + 1)."""
    if size >= 1:
        return len(str(mpz(math.floor(size)))) - 1
    return -len(str(mpz(math.ceil(1 / size)) - 1))


def _formula(number: mpq) -> str:
    """To seven significant digits."""
    exponent = exponent_of(abs(number))
    if 0 <= exponent < 7:
        return decimal_text(number, 6 - exponent or 1)
    digits = decimal_text(number * mpq(10) ** -exponent, 6)
    return rf"{digits} \cdot 10^{{{exponent}}}".removeprefix(r"1 \cdot ")
