"""Linear systems over the rationals. Small ones are solved here, to spare the import of FLINT."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from gmpy2 import lcm, mpq, mpz

Vector: TypeAlias = tuple[mpq, ...]
Terms: TypeAlias = Sequence[tuple[int, mpq]]  # the nonzero coordinates, each after its index

_SMALL = 8


def solve(columns: Sequence[Vector], targets: Sequence[Vector]) -> list[Vector]:
    """For each target, the weights with which the columns, a basis, sum to it."""
    size = len(columns)
    if size > _SMALL:
        return from_flint(to_flint(columns).solve(to_flint(targets)))
    rows = [list(row) for row in zip(*columns, *targets, strict=True)]
    for j in range(size):
        i = next(i for i in range(j, size) if rows[i][j])
        pivot = [entry / rows[i][j] for entry in rows[i]]
        rows[i] = rows[j]
        rows = [[a - row[j] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[j] = pivot
    return list(zip(*rows, strict=True))[size:]


def integral(vector: Sequence[mpq]) -> tuple[list[mpz], mpz]:
    """The entries as integers over their common denominator."""
    denominator = lcm(*[c.denominator for c in vector])
    return [c.numerator * (denominator // c.denominator) for c in vector], denominator


def to_flint(columns: Sequence[Vector]) -> Any:
    from flint import fmpq, fmpq_mat

    rows = zip(*columns, strict=True)
    return fmpq_mat([[fmpq(int(c.numerator), int(c.denominator)) for c in row] for row in rows])


def from_flint(matrix: Any) -> list[Vector]:
    return [tuple(mpq(int(c.p), int(c.q)) for c in row) for row in matrix.transpose().tolist()]
