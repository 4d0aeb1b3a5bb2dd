"""Arithmetic on what a user wrote: every operation is bounded in size and in time."""

import math
from collections.abc import Hashable

from gmpy2 import mpq

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.fields.algebraic import Algebraic
from exactmmn.numbers.fields.cosines import HALF
from exactmmn.numbers.fields.field import Number
from exactmmn.numbers.fields.number_field import NumberField
from exactmmn.numbers.fields.steps import Radical
from exactmmn.numbers.fields.towers import cosine, limit_degree, prime_factors, root
from exactmmn.numbers.fields.work import WORK, factoring_work, operation_work, size

FUNCTIONS = ("sqrt", "cbrt", "cos", "sin", "tan")


class Evaluator:
    """The operations of one expression. No value on the way may have more than `digits` digits.

    Each is charged before it runs, whether or not its answer is cached: so what is refused
    depends on the expression alone.
    """

    def __init__(self, digits: int) -> None:
        self.digits = digits
        self.work = 0
        self._paid: dict[Hashable, int] = {}

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > WORK:
            raise InputError("it is past the limit on the work for one number")

    def spend_once(self, job: Hashable, work: int) -> None:
        """Pay for a job whose answer is cached, so that it is free when it comes again."""
        if job not in self._paid:
            self._paid[job] = work
            self.spend(work)

    def absorb(self, other: "Evaluator") -> None:
        """Pay for all that the other has done."""
        self.spend(other.work - sum(other._paid.values()))
        for job, work in other._paid.items():
            self.spend_once(job, work)

    def checked(self, number: Number) -> Number:
        for c in _coefficients(number):
            part = max(abs(c.numerator), c.denominator)
            if part.num_digits() > self.digits and len(str(part)) > self.digits:
                raise InputError(f"a value in it is past the limit of {self.digits} digits")
        return number

    def add(self, first: Number, second: Number) -> Number:
        degree, bits = self._meet(first, second)
        terms = len(_coefficients(second))
        self.spend(degree + terms * operation_work(bits))
        return self.checked(first + second)

    def multiply(self, first: Number, second: Number) -> Number:
        degree, bits = self._meet(first, second)
        pairs = len(_coefficients(first)) * len(_coefficients(second))
        self.spend(degree + 2 * pairs * operation_work(bits))
        return self.checked(first * second)

    def inverse(self, number: Number) -> Number:
        if not number:
            raise InputError("it divides by zero")
        degree = _degree(number)
        self.spend(degree**2 * (2 + operation_work(degree * _size(number)) // 4))
        return self.checked(1 / number)

    def power(self, base: Number, exponent: Number) -> Number:
        if not isinstance(exponent, mpq):
            raise InputError("an exponent must be rational")
        if exponent < 0:
            base, exponent = self.inverse(base), -exponent
        if exponent.denominator > 1:
            base = self._root(base, exponent.denominator)
        count = exponent.numerator
        if count and base in (0, 1, -1):
            count = 2 - count % 2
        result = mpq(1)
        for bit in count.digits(2):
            result = self.multiply(result, result)
            result = self.multiply(result, base) if bit == "1" else result
        return result

    def function(self, name: str, argument: Number) -> Number:
        """One of FUNCTIONS. The argument of the last three is a rational, in units of pi."""
        if name == "sqrt":
            return self._root(argument, 2)
        if name == "cbrt":
            sign = self.sign(argument)
            return sign * self._root(sign * argument, 3)
        if name == "tan":
            secant = self.inverse(self.function("cos", argument))
            return self.multiply(self.function("sin", argument), secant)
        value = cosine(argument if name == "cos" else HALF - argument)
        self.spend(50 * _degree(value))
        return value

    def sign(self, number: Number) -> int:
        self.spend(_degree(number) * operation_work(_degree(number) * _size(number)))
        return 1 if number >= 0 else -1

    def _root(self, number: Number, index: int) -> Number:
        if number in (0, 1):
            return number
        if self.sign(number) < 0:
            raise InputError("a root of a negative number is not real")
        limit_degree(math.isqrt(index))  # a larger index might cancel, but is not worth factoring
        for prime in prime_factors(index):
            bits = _size(number)
            work = prime * operation_work(prime * bits)
            if isinstance(number, Algebraic):
                work += factoring_work(_degree(number), prime, bits)
            self.spend(100 + 4 * operation_work(prime * bits))
            self.spend_once((str(number), getattr(number, "field", None), prime), work)
            number = self.checked(root(number, prime))
        return number

    def _meet(self, first: Number, second: Number) -> tuple[int, int]:
        """The degree and size of an operation on both. Pays for their common field, once."""
        if isinstance(first, Algebraic) and isinstance(second, Algebraic):
            fields = first.field, second.field
            if fields[0] != fields[1] and fields not in self._paid:
                degree = min(fields[0].degree * fields[1].degree, limits.FIELD_DEGREE)
                bits = 4 * sum(max(map(len, field.names)) for field in fields)
                towers = [field.steps for field in fields if isinstance(field, NumberField)]
                radicals = sum(isinstance(step, Radical) for steps in towers for step in steps)
                self.spend_once(fields, degree * (100 + (4 + radicals * 8) * operation_work(bits)))
        return max(_degree(first), _degree(second)), _size(first) + _size(second)


def _coefficients(number: Number) -> list[mpq]:
    if isinstance(number, Algebraic):
        return list(filter(None, number.field.coordinates(number)))
    return [number]


def _degree(number: Number) -> int:
    return number.field.degree if isinstance(number, Algebraic) else 1


def _size(number: Number) -> int:
    return size(_coefficients(number))
