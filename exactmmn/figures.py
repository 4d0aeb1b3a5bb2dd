"""Exact figures as a summary gives them."""

import math
from collections.abc import Callable

from gmpy2 import mpq, mpz

from exactmmn.numbers.expressions.convert import decimal_text, readable
from exactmmn.numbers.fields.field import Number

_WIDTH = 67  # with its label, a row of a summary has 80 characters


def excess(length: Number, bound: Number) -> Number:
    """(length - bound) / bound. Over a bound of 0 it is 0 or infinite."""
    return (length - bound) / bound if bound > 0 else math.inf if length > 0 else mpq(0)


def nearest_float(number: Number | None) -> float | None:
    """None for none, and past the range of floats, as JSON has no infinity."""
    try:
        value = math.inf if number is None else float(number)
    except OverflowError:
        return None
    return value if math.isfinite(value) else None


def brief(number: Number, remark: str = "") -> str:
    """`readable`, or only the decimal and the remark if that would not fit on a line."""
    text = readable(number)
    return text if len(text) <= _WIDTH else f"≈ {decimal_text(number, 9)}{remark}"


def shown(number: Number) -> str:
    return brief(number, " (the result file has the exact value)")


def figures(
    length: Number, bound: Number | None, optimum: tuple[Number, Number] | None = None
) -> list[tuple[str, str]]:
    """The rows of a summary, as (label, text). `optimum` is at least, and at most."""
    rows = [("length", shown(length))]
    if optimum is not None and optimum[0] != length:
        low, high = optimum
        if low == high:
            over = percent(excess(length, low))
            return [*rows, ("optimum", shown(low)), ("quality", f"{over} longer than the optimum")]
        least, most = percent_over(length, high, math.floor), percent_over(length, low)
        rows += [("optimum", f"at least {shown(low)}"), ("", f"at most {shown(high)}")]
        return [*rows, ("quality", f"between {least} and {most} longer than the optimum")]
    if bound is not None:
        rows.append(("lower bound", shown(bound)))
        if bound == length:
            rows.append(("quality", "optimal"))
        elif bound > 0:
            over = percent_over(length, bound)
            rows.append(("quality", f"at most {over} longer than the optimum"))
    return rows


def percent(share: Number) -> str:
    """To four significant digits, and marked if that is not exact: `25%`, `≈ 29.41%`."""
    if share is math.inf:
        return "infinitely"
    if not mpq(1, 10**6) <= share < 100:
        return f"≈ {decimal_text(100 * share, 3)}%"
    text = _percent(share, 10, lambda value: math.floor(value + mpq(1, 2)), 9)
    return text if mpq(text[:-1]) == 100 * share else f"≈ {text}"


def percent_over(length: Number, bound: Number, rounding: Callable[..., int] = math.ceil) -> str:
    """To two significant digits, rounded in the sense that keeps the sentence true."""
    if (share := excess(length, bound)) is math.inf:
        return "infinitely"
    return _percent(share, mpq(1, 10), rounding, 6)


def _percent(share: Number, least: Number, rounding: Callable[..., int], most_places: int) -> str:
    """With as many decimal places as it takes for the share, so shifted, to reach `least`."""
    places = 0
    while share * 10**places < least and places < most_places:
        places += 1
    whole, part = divmod(mpz(rounding(share * 100 * 10**places)), 10**places)
    return f"{whole}.{int(part):0{places}d}".rstrip("0").rstrip(".") + "%"


def rounded_up(number: Number) -> str:
    """A number of 0 or more to two significant digits, never less than it is: `4.5e-16`."""
    if not number:
        return "0"
    exponent = len(str(mpz(math.floor(number)))) - len(str(mpz(math.floor(1 / number))))
    while number >= mpq(10) ** (exponent + 1):
        exponent += 1
    while number < mpq(10) ** exponent:
        exponent -= 1
    digits = int(math.ceil(number * mpq(10) ** (1 - exponent)))
    if -3 <= exponent <= 3:
        return f"{float(digits * mpq(10) ** (exponent - 1)):g}"
    return f"1e{exponent + 1}" if digits == 100 else f"{digits / 10:g}e{exponent}"
