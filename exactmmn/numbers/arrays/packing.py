"""How the coefficients of an algebraic number make one long integer (`proofs/numbers.md`)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.fields.field import Field

_RATIO_BITS = 300  # keeps every float of a `Wide` far from overflow and underflow


@dataclass(frozen=True)
class Packing:
    """The integer is the sum of weight times coefficient. The first weight is positive."""

    weights: tuple[int, ...]  # the integer that stands for each basis element
    bound: int  # on the coefficients for which the integer keeps the sign

    @staticmethod
    def of(field: Field, bound: int) -> "Packing":
        """Weights that keep the sign of every number whose coefficients are at most `bound`.

        Such a number is 0 or at least 2**-s in size. Its fixed-point value errs by at most
        degree * bound units, and the low digits by less than one more.
        """
        width = bound.bit_length() + 1
        bits = field.separation(bound) + (field.degree * bound + 1).bit_length()
        if field.degree * bits > limits.PACKED_BITS:
            raise InputError(
                f"numbers this long in a field of degree {field.degree} are past the limit of "
                f"{limits.PACKED_BITS} bits for comparing them exactly"
            )
        shift, values = field.degree * width, enumerate(field.approximations(bits))
        return Packing(tuple((int(v) << shift) + (1 << j * width) for j, v in values), bound)

    @cached_property
    def ratios(self) -> tuple[float, ...] | None:
        """The doubles nearest to each weight over the first; None if one is huge or tiny."""
        first = self.weights[0]
        if any(abs(w.bit_length() - first.bit_length()) > _RATIO_BITS for w in self.weights):
            return None
        return tuple(weight / first for weight in self.weights)

    def pack(self, parts: list[NDArray[Any]]) -> NDArray[Any]:
        """From one array of Python integers for each coefficient."""
        if len(parts) == 1:
            return parts[0]
        products = [part * weight for part, weight in zip(parts, self.weights, strict=True)]
        return sum(products[1:], products[0])

    def unpack(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        """The coefficients, which are the low digits. Raises OverflowError if they are not."""
        if len(self.weights) == 1:
            return [values]
        width = self.bound.bit_length() + 1
        half, parts = 1 << (width - 1), []
        rest = values.astype(object)
        for _ in self.weights:
            parts.append(((rest + half) & (2 * half - 1)) - half)
            rest = (rest - parts[-1]) >> width
        if (self.pack(parts) != values).any():
            raise OverflowError("a value has more terms than its scale was made for")
        return parts


PLAIN = Packing((1,), 0)  # an integer stands for itself
