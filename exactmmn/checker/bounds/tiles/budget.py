"""The limit on the checker's work. It grows with the certificate, so size alone never passes it.

A short text can stand for a long number, and one such number can lengthen all the others.
"""

from dataclasses import dataclass

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.numbers.fields.work import operation_work

FREE_STEPS = 20_000_000
STEPS_PER_SIZE = 100


class PastLimit(Refuted):
    """The certificate may be true, but it is not checked."""


@dataclass
class Budget:
    size: int  # about its characters, times the degree of the ball and the terminals
    spent: int = 0

    def spend(self, steps: int, bits: int) -> None:
        """Pay beforehand for this many operations on rationals of this length."""
        self.spent += steps * operation_work(bits)
        if self.spent > (allowed := FREE_STEPS + STEPS_PER_SIZE * self.size):
            raise PastLimit(f"checking it would pass the limit of {allowed} steps for its size")
