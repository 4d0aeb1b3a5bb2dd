"""One irrational algebraic number. Equality is read off its coordinates, order off intervals."""

import math
import operator
import sys
from abc import abstractmethod
from collections.abc import Callable, Iterator
from decimal import Decimal
from numbers import Rational, Real
from typing import Any, ClassVar

from gmpy2 import mpq, mpz

from exactmmn.errors import InputError
from exactmmn.numbers.fields.field import Field, Number
from exactmmn.numbers.fields.linear import Terms, Vector, integral


class Extension(Field):
    """A field larger than the rationals, as its numbers need it."""

    square: mpq | None = None  # d, if the basis is 1 and a square root of the rational d

    @abstractmethod
    def join(self, other: Field) -> "Extension": ...

    @abstractmethod
    def multiply(self, first: Terms, second: Terms) -> Vector:
        """The product of two numbers."""

    @abstractmethod
    def inverse(self, vector: Vector) -> Vector:
        """The reciprocal of a number other than 0."""

    @abstractmethod
    def sympy_basis(self) -> list[Any]:
        """The basis as sympy expressions."""


def _arithmetic(exact: Callable[[Any, Any], Number], inexact: Callable[[Any, Any], Any]) -> Any:
    """An operator method. As with `Fraction`, a float operand gives a float."""

    def method(self: "Algebraic", other: object) -> Any:
        if (number := _exact(other)) is not None:
            return exact(self, number)
        return inexact(float(self), other) if isinstance(other, float) else NotImplemented

    return method


def _comparison(compare: Callable[[Any, Any], bool]) -> Any:
    def method(self: "Algebraic", other: Any) -> Any:
        number = _exact(other)
        if number is None and _is_sympy(other):
            number = _from_sympy(other)
        elif number is None and isinstance(other, Real | Decimal):
            try:
                number = mpq(*other.as_integer_ratio())  # type: ignore[union-attr]
            except (OverflowError, ValueError):  # infinite, or not a number
                return compare(0, other)
        if number is None:
            return NotImplemented
        difference = self._gap(number) or self._add(number, operator.sub)
        if isinstance(difference, Algebraic):
            difference = next(difference._enclosures())[0]
        return compare(difference, 0)

    return method


class Algebraic:
    """An irrational real algebraic number, exact and immutable.

    It mixes with `int`, `Fraction` and `mpq`. A result that is rational comes back as an `mpq`.
    `str` gives exact text, `float` the nearest float, and `to_sympy` a sympy expression.
    """

    __slots__ = ("_field", "_vector")
    _read_sympy: ClassVar[Callable[[object], Number]]  # set by `exactmmn.numbers`

    def __init__(self, field: Extension, vector: Vector) -> None:
        self._field = field
        self._vector = vector

    field: Extension = property(operator.attrgetter("_field"))  # type: ignore[assignment]

    def to_sympy(self) -> Any:
        """The same number as a sympy expression."""
        return sympy_form(self)

    _sympy_ = to_sympy

    def __str__(self) -> str:
        return self._field.text(self._vector)

    def __repr__(self) -> str:
        return f"Algebraic({self})"

    def __format__(self, specification: str) -> str:
        """As a float under a format such as `.3f`, and as exact text otherwise."""
        is_float = specification.endswith(tuple("eEfFgG%"))
        return format(float(self) if is_float else str(self), specification)

    def __reduce__(self) -> tuple[Any, ...]:
        return Algebraic, (self._field, self._vector)

    def _add(self, other: Number, operation: Callable[[mpq, mpq], mpq] = operator.add) -> Number:
        if not isinstance(other, Algebraic):
            return Algebraic(self._field, (operation(self._vector[0], other), *self._vector[1:]))
        if self._field is other._field:
            return self._field.element(tuple(map(operation, self._vector, other._vector)))
        field = self._field.join(other._field)
        return field.element(
            tuple(map(operation, field.coordinates(self), field.coordinates(other)))
        )

    def _multiply(self, other: Number) -> Number:
        if not isinstance(other, Algebraic):
            return self._field.element([c * other if c else c for c in self._vector])
        if self._field is other._field and (square := self._field.square) is not None:
            (a, b), (c, d) = self._vector, other._vector
            return self._field.element((a * c + b * d * square, a * d + b * c))
        field = self._field.join(other._field)
        (first, d), (second, e) = (integral(field.coordinates(x)) for x in (self, other))
        product = field.multiply(*([t for t in enumerate(x) if t[1]] for x in (first, second)))
        return field.element(product if d == e == 1 else [c / (d * e) for c in product])

    def _inverse(self) -> "Algebraic":
        if (square := self._field.square) is not None:
            a, b = self._vector
            norm = a * a - b * b * square
            return Algebraic(self._field, (a / norm, -b / norm))
        weights, denominator = integral(self._vector)
        inverse = self._field.inverse(tuple(map(mpq, weights)))
        return Algebraic(self._field, tuple(c * denominator for c in inverse))

    __add__ = __radd__ = _arithmetic(_add, operator.add)
    __mul__ = __rmul__ = _arithmetic(_multiply, operator.mul)
    __sub__ = _arithmetic(lambda x, y: x._add(y, operator.sub), operator.sub)
    __rsub__ = _arithmetic(lambda x, y: (-x)._add(y), lambda x, y: y - x)
    __truediv__ = _arithmetic(lambda x, y: x._multiply(1 / y), operator.truediv)
    __rtruediv__ = _arithmetic(lambda x, y: x._inverse()._multiply(y), lambda x, y: y / x)

    def __pow__(self, exponent: object) -> Number:
        count = _exact(exponent)
        if not isinstance(count, mpq) or count.denominator != 1:
            return NotImplemented
        base, result = self if count >= 0 else self._inverse(), mpq(1)
        for bit in abs(count.numerator).digits(2):
            result = result * result * base if bit == "1" else result * result
        return result

    def __neg__(self) -> "Algebraic":
        return Algebraic(self._field, tuple(map(operator.neg, self._vector)))

    def __pos__(self) -> "Algebraic":
        return self

    def __abs__(self) -> "Algebraic":
        return self if next(self._enclosures())[0] > 0 else -self

    def __eq__(self, other: object) -> bool:
        if _is_sympy(other):
            other = _from_sympy(other)
        if not isinstance(other, Algebraic):
            return False if isinstance(other, Real) else NotImplemented
        if self._field == other._field:
            return self._vector == other._vector
        if self._gap(other):
            return False
        field = self._field.join(other._field)
        return field.coordinates(self) == field.coordinates(other)

    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __hash__(self) -> int:
        """From the binary digits, which are the same in every field."""
        places = 192
        while (digits := self._floor(places)).bit_length() < 160:
            places *= 2
        return hash((digits, places))

    def __floor__(self) -> int:
        return int(self._floor(0))

    def __ceil__(self) -> int:
        return self.__floor__() + 1

    def __trunc__(self) -> int:
        floor = self.__floor__()
        return floor + (floor < 0)

    __int__ = __trunc__

    def __round__(self, places: int | None = None) -> Number:
        if places is None:
            return math.floor(self + mpq(1, 2))
        return round(self * mpq(10) ** places) / mpq(10) ** places

    def __float__(self) -> float:
        ends = ((_float(low, unit), _float(high, unit)) for low, high, unit in self._enclosures())
        nearest = next(low for low, high in ends if low == high)
        if math.isinf(nearest):
            raise OverflowError("the number is too large for a float")
        return nearest

    def _gap(self, other: Number) -> int:
        """For a number of another field: 0, or an integer with the sign of the difference.

        So numbers that differ early need no common field, which might be past the limit.
        """
        if isinstance(other, Algebraic) and other._field != self._field:
            return self._floor(192) - other._floor(192)
        return 0

    def _floor(self, places: int) -> mpz:
        """The floor of the number times 2**places."""
        bounds = self._enclosures(places)
        ends = (((low << places) // unit, (high << places) // unit) for low, high, unit in bounds)
        return next(low for low, high in ends if low == high)

    def _lower_bound(self, bits: int) -> mpq:
        """A rational below this positive number, by at most 2**-bits of it."""
        bounds = self._enclosures(bits)
        return next(mpq(low, unit) for low, high, unit in bounds if (high - low) << bits <= low)

    def _enclosures(self, bits: int = 0) -> Iterator[tuple[mpz, mpz, mpz]]:
        """Ever narrower intervals from low/unit to high/unit that hold the number, and not 0."""
        weights, denominator = integral(self._vector)
        error = sum(map(abs, weights))
        bits = 1 << (bits + 48).bit_length()
        while True:
            value = sum(map(operator.mul, weights, self._field.approximations(bits)))
            if abs(value) > error:
                yield value - error, value + error, denominator << bits
            bits *= 2


def sympy_form(number: Number) -> Any:
    """An exact number as a sympy expression."""
    import sympy

    if not isinstance(number, Algebraic):
        return sympy.Rational(int(number.numerator), int(number.denominator))
    terms = zip(number._vector, number.field.sympy_basis(), strict=True)
    return sympy.Add(*(sympy_form(weight) * element for weight, element in terms if weight))


def _exact(value: object) -> Number | None:
    if isinstance(value, Algebraic | mpq):
        return value
    if isinstance(value, int | mpz):
        return mpq(value)
    if isinstance(value, Rational):
        return mpq(int(value.numerator), int(value.denominator))
    return None


def _float(top: mpz, bottom: mpz) -> float:
    try:
        return int(top) / int(bottom)  # correctly rounded
    except OverflowError:
        return math.inf


def _is_sympy(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def _from_sympy(value: object) -> Number | None:
    try:
        return Algebraic._read_sympy(value)
    except InputError:
        return None
