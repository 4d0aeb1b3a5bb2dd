"""The length and the bound of a search, on the line of progress."""

from exactmmn.numbers.expressions.convert import decimal_text
from exactmmn.numbers.fields.field import Number
from exactmmn.progress import headline


def show_standing(length: Number, bound: Number) -> None:
    gap = decimal_text(max(100 * (length - bound) / bound, 0))
    headline(f"length {decimal_text(length)}, bound {decimal_text(bound)}, gap {gap}%")
