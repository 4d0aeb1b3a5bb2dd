"""Reading expressions such as `1/2 + 3*sqrt(2)` or `cos(pi/7)`. The text is never run as code."""

import re
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from gmpy2 import mpq

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.numbers.expressions.evaluation import FUNCTIONS, Evaluator
from exactmmn.numbers.expressions.rationals import parse_rational
from exactmmn.numbers.fields.cosines import HALF
from exactmmn.numbers.fields.field import Field, Number, Point, field_of
from exactmmn.numbers.fields.number_field import ZERO
from exactmmn.numbers.fields.steps import ONE
from exactmmn.numbers.fields.towers import cosine

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[^\W\d]\w*|\*\*|\S")

# A term as we or sympy write it: a sign, a coefficient, a basis element and a divisor.
_BRACKETS = r"\([^()]*+\)"
for _ in range(6):
    _BRACKETS = rf"\((?:[^()]++|{_BRACKETS})*+\)"
_FACTOR = rf"(?:(?:sqrt|cos|sin){_BRACKETS}|(?:\d++|{_BRACKETS})\*\*\(\d++/\d++\))"
_END = r"(?=[ +-]|\Z)"
_TERM = re.compile(
    r"(?:^|(?!^) ?(?=[+-]))(?:(-) ?|\+ ?)?+"
    rf"(?:(\d++(?:/[1-9]\d*+)?)(?:\*(?=[\w(])|{_END}))?"
    rf"(?:({_FACTOR}(?:\*{_FACTOR})*+)(?:/([1-9]\d*+))?)?(?<=[\d)]){_END}"
    r"|(.+)",  # anything else
    re.ASCII | re.DOTALL,
)


def parse_expression(text: str, digits: int = limits.DIGITS) -> Number:
    """The exact value of the text. `docs/numbers.md` has the grammar."""
    try:
        number = _written_form(text, digits)
        return _Parser(text, Evaluator(digits)).number() if number is None else number
    except InputError as error:
        raise InputError(f"cannot read {quote(text)}: {error}") from None


def unit_circle_point(turn: mpq) -> Point:
    """The cosine and sine of 2*pi*turn."""
    return cosine(2 * mpq(turn)), cosine(HALF - 2 * mpq(turn))


def _written_form(text: str, digits: int) -> Number | None:
    """The value of a sum of multiples of basis elements, quickly; None for any other text."""
    if len(text) <= digits:
        terms = _TERM.findall(text)
    else:
        matches = islice(_TERM.finditer(text), limits.FIELD_DEGREE + 1)
        terms = [match.groups("") for match in matches]
        if any(len(part + term[3]) > digits for term in terms for part in term[1].split("/")):
            return None
    if not 0 < len(terms) <= limits.FIELD_DEGREE or terms[-1][4]:
        return None
    if (basis := _basis(tuple([term[2] for term in terms]), digits)) is None:
        return None
    field, places = basis
    vector = [ZERO] * len(field.names)
    for place, (sign, size, _, divisor, _) in zip(places, terms, strict=True):
        coefficient = mpq(sign + (size or "1"))
        vector[place] = coefficient / mpq(divisor) if divisor else coefficient
    return field.element(vector)


@lru_cache(maxsize=4096)
def _basis(names: tuple[str, ...], digits: int) -> tuple[Field, list[int]] | None:
    """The field of these names, and their places, if they are distinct names of its basis."""
    total, numbers = Evaluator(digits), []
    for name in filter(None, names):
        number, evaluator = _evaluated(name, digits)
        total.absorb(evaluator)
        numbers.append(number)
    field = field_of(numbers)
    places = {name: place for place, name in enumerate(("", *field.names[1:]))}
    is_basis = len(places.keys() & names) == len(names)
    return (field, [places[name] for name in names]) if is_basis else None


@lru_cache(maxsize=4096)
def _evaluated(name: str, digits: int) -> tuple[Number, Evaluator]:
    """The value of a name, and the work that it took."""
    evaluator = Evaluator(digits)
    return _Parser(name, evaluator).number(), evaluator


class _Value(NamedTuple):
    """A number, or with `has_pi` that multiple of pi."""

    number: Number
    has_pi: bool = False

    def plain(self) -> Number:
        if self.has_pi and self.number:
            raise InputError(
                "pi is not algebraic, and can stand only in an angle such as cos(pi/7)"
            )
        return self.number


class _Parser:
    """Recursive descent with Python's precedence. It recurses on nesting, never on length."""

    def __init__(self, text: str, evaluator: Evaluator) -> None:
        self.tokens = (match[0] for match in _TOKEN.finditer(text))
        self.token = next(self.tokens, "")
        self.evaluator = evaluator

    def number(self) -> Number:
        value = self._sum(0)
        if self.token:
            raise self._unexpected("an operator")
        return value.plain()

    def _take(self, *choices: str) -> str:
        """Pass the next token and return it, if it is one of the choices."""
        if (token := self.token) not in choices:
            return ""
        self.evaluator.spend(5)
        self.token = next(self.tokens, "")
        return token

    def _unexpected(self, wanted: str) -> InputError:
        place = f"before {quote(self.token)}" if self.token else "at the end"
        return InputError(f"{wanted} is missing {place}")

    def _sum(self, depth: int) -> _Value:
        total = self._product(depth)
        while self.token in ("+", "-"):
            term = self._product(depth)  # takes the sign as its own
            if total.has_pi != term.has_pi:
                total, term = (total, term) if total.has_pi else (term, total)
                if term.number:
                    total = _Value(total.plain())
            total = _Value(self.evaluator.add(total.number, term.number), total.has_pi)
        return total

    def _product(self, depth: int) -> _Value:
        total = self._factor(depth)
        while operator := self._take("*", "/"):
            factor = self._factor(depth)
            if operator == "/":
                factor = _Value(self.evaluator.inverse(factor.plain()))
            elif total.has_pi:
                factor = _Value(factor.plain())
            number = self.evaluator.multiply(total.number, factor.number)
            total = _Value(number, total.has_pi or factor.has_pi)
        return total

    def _factor(self, depth: int) -> _Value:
        if depth > limits.NESTING:
            raise InputError(f"it is nested past the limit of {limits.NESTING}")
        is_negative = False
        while sign := self._take("+", "-"):
            is_negative ^= sign == "-"
        value = self._atom(depth)
        if self._take("**", "^"):
            value = _Value(self.evaluator.power(value.plain(), self._factor(depth + 1).plain()))
        return _Value(-value.number, value.has_pi) if is_negative else value

    def _atom(self, depth: int) -> _Value:
        if self._take("pi", "π"):
            return _Value(ONE, has_pi=True)
        if self.token == "(":
            return self._bracket(depth)
        if name := self._take(*FUNCTIONS):
            argument = self._bracket(depth)
            if name in ("sqrt", "cbrt"):
                return _Value(self.evaluator.function(name, argument.plain()))
            if argument.number and not (argument.has_pi and isinstance(argument.number, mpq)):
                raise InputError(f"{name} takes only a rational multiple of pi, as in {name}(pi/7)")
            return _Value(self.evaluator.function(name, argument.number))
        if (number := parse_rational(self.token, self.evaluator.digits)) is not None:
            self._take(self.token)
            return _Value(number)
        if self.token[:1].isalpha():
            known = ", ".join(FUNCTIONS)
            raise InputError(f"{quote(self.token)} is not a number, nor one of {known} and pi")
        raise self._unexpected("a number")

    def _bracket(self, depth: int) -> _Value:
        if not self._take("("):
            raise self._unexpected('"("')
        value = self._sum(depth + 1)
        if not self._take(")"):
            raise self._unexpected('an operator or ")"')
        return value
