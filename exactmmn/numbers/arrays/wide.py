"""An array of long integers that adds, subtracts and compares at the speed of machine integers."""

import operator
from collections.abc import Callable, Iterator, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

from exactmmn.numbers.arrays import limbs
from exactmmn.numbers.arrays.limbs import Limbs
from exactmmn.numbers.arrays.packing import PLAIN, Packing

_MOST_LIMBS = 20  # with more, a float could overflow
_SMALL_FACTOR = 2**31


class Wide(NDArrayOperatorsMixin):
    """Stands for a one-dimensional NumPy array of Python integers, and gives the same answers.

    `rows[j]` holds the limbs of coefficient j of the packing. What `_FAST` lists works on the rows;
    any other operation is done on a read-only copy as Python integers. A slice is read-only too,
    and is no view to keep: `+=` on it gives a new array, and it may miss later writes to the whole.
    """

    dtype = np.dtype(object)
    ndim = 1

    def __init__(self, rows: Limbs, packing: Packing = PLAIN) -> None:
        self.rows, self.packing = rows, packing

    @staticmethod
    def of(parts: Sequence[Limbs], packing: Packing = PLAIN) -> "Wide":
        """From the limbs of each coefficient."""
        count = max(map(len, parts))
        return Wide(np.stack([limbs.padded(part, count) for part in parts]), packing)

    def __len__(self) -> int:
        return self.rows.shape[-1]

    @property
    def size(self) -> int:
        return len(self)

    @property
    def shape(self) -> tuple[int]:
        return (len(self),)

    def __iter__(self) -> Iterator[int]:
        return iter(self.tolist())

    def __bool__(self) -> bool:
        return bool(self.__array__())

    def __repr__(self) -> str:
        return f"Wide({self.__array__()})"

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            rows = self.rows[..., index]
            rows.flags.writeable = False
            return Wide(rows, self.packing)
        if isinstance(index, int | np.integer):
            parts = zip(self.packing.weights, self.rows[..., index].tolist(), strict=True)
            return sum(w * sum(v << limbs.BITS * k for k, v in enumerate(p)) for w, p in parts)
        if (places := self._places(index)) is None:
            return self.__array__()[_plain(index)]
        taken = Wide(self.rows.take(places.ravel(), axis=-1), self.packing)
        return taken if places.ndim == 1 else taken.__array__().reshape(places.shape)

    def __setitem__(self, index: Any, values: Any) -> None:
        if not self.rows.flags.writeable:
            raise ValueError("a slice of a Wide array is read-only")
        places = self._places(index)
        new = _lifted(values, self.packing, unpack=True)
        if new is None:
            raise OverflowError("these values do not fit the scale of the array")
        self.rows, rows = _level([self.rows, new])
        if places is None:
            places = np.atleast_1d(np.arange(len(self))[index])
        for target, source in zip(self.rows, rows, strict=True):
            for row, limb in zip(target, source, strict=True):
                row[places] = limb

    def _places(self, index: Any) -> NDArray[Any] | None:
        """An array of indices, or a mask, as indices; None for any other index."""
        if isinstance(index, np.ndarray):
            if index.dtype == bool and index.shape == self.shape:
                return np.flatnonzero(index)
            if index.dtype.kind == "i" and index.ndim:
                return index
        return None

    def copy(self) -> "Wide":
        return Wide(self.rows.copy(), self.packing)

    def sum(self) -> int:
        return sum(map(operator.mul, self.packing.weights, map(limbs.total, self.rows)))

    def tolist(self) -> list[int]:
        return self.__array__().tolist()

    def astype(self, dtype: Any, copy: bool = True) -> NDArray[Any]:
        return self.__array__(dtype)

    def carried(self) -> "Wide":
        """In the form in which equal coefficients have equal limbs."""
        return Wide(limbs.carried(self.rows), self.packing)

    def estimates(self) -> NDArray[np.float64]:
        """Doubles near the entries over the first weight."""
        return _dot(self.rows, self._ratios())

    def error(self) -> float:
        """A bound on the error of all `estimates`."""
        low, high = (
            pick(self.rows, axis=-1, keepdims=True, initial=0) for pick in (np.min, np.max)
        )
        return float(self._errors(np.maximum(high, -low))[0])

    def _errors(self, sizes: Limbs) -> NDArray[np.float64]:
        ratios = self._ratios()
        return _dot(sizes, [abs(ratio) * (len(ratios) + 4) * 2.0**-52 for ratio in ratios])

    def _ratios(self) -> list[float]:
        count, ratios = self.rows.shape[1], self.packing.ratios
        if ratios is None or count > _MOST_LIMBS:
            raise OverflowError("these numbers are too long for a Wide array")
        return [ratio * 2.0 ** (limbs.BITS * k) for ratio in ratios for k in range(count)]

    def signs(self) -> NDArray[Any]:
        """Numbers with the exact signs of the entries. Python's integers settle the near ties."""
        if len(self.rows) == 1:
            return limbs.signs(self.rows[0])
        estimates = self.estimates()
        doubtful = np.flatnonzero(np.abs(estimates) <= self.error())
        if len(doubtful):  # each gets a bound of its own, which is 0 for an entry of 0
            values = self[doubtful].carried()
            finer = values.estimates()
            ties = np.flatnonzero(np.abs(finer) < values._errors(np.abs(values.rows)))
            if len(ties):
                finer[ties] = np.sign(values[ties].__array__())
            estimates[doubtful] = finer
        return estimates

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        values = self.packing.pack([limbs.integers(part) for part in self.rows])
        return values if dtype is None else values.astype(dtype, copy=False)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(np.ndarray, name):
            raise AttributeError(name)
        return getattr(_plain(self), name)

    def __array_ufunc__(self, ufunc: Any, method: str, *args: Any, **options: Any) -> Any:
        outputs = options.get("out", args[:1] if method == "at" else ())
        if len(outputs) == 1 and isinstance(target := outputs[0], Wide):
            if method == "at":
                ufunc.at(values := target.__array__(), *_plain(args[1:]))
            elif options.keys() == {"out"}:
                values = getattr(ufunc, method)(*args)
                if target is args[0] and not target.rows.flags.writeable:
                    return values  # `a[1:] += b` goes on to assign it
            else:
                return NotImplemented
            target[:] = values
            return None if method == "at" else target
        if method == "__call__" and not options:
            return self.__array_function__(ufunc, (), args, {})
        return getattr(ufunc, method)(*_plain(args), **_plain(options))

    def __array_function__(self, function: Any, _: Any, args: Any, options: Any) -> Any:
        if function in _FAST and (result := _FAST[function](self, *args, **options)) is not None:
            return result
        return function(*_plain(args), **_plain(options))


def _plain(value: Any) -> Any:
    """The value, with every Wide in it as a read-only array of Python integers."""
    if isinstance(value, Wide):
        values = value.__array__()
        values.flags.writeable = False
        return values
    if type(value) in (list, tuple):
        return type(value)(map(_plain, value))
    return {key: _plain(entry) for key, entry in value.items()} if type(value) is dict else value


def _dot(rows: NDArray[Any], factors: list[float]) -> NDArray[np.float64]:
    flat = [row for part in rows for row in part]
    total = flat[0] * factors[0]
    for row, factor in zip(flat[1:], factors[1:], strict=True):
        total += row * factor
    return total


def _lifted(value: Any, packing: Packing, unpack: bool = False) -> Limbs | None:
    """The rows of integers under this packing, if they are at hand or `unpack` can find them."""
    if isinstance(value, Wide) and value.packing == packing:
        return value.rows
    if isinstance(value, Wide) and not unpack:
        return None
    array = np.atleast_1d(np.array(value, object) if type(value) in (int, list) else value)
    if array.ndim > 1 or array.dtype.kind not in "ibO":
        return None
    if array.dtype == object and len(array) > 1 and not unpack:
        return None
    if array.dtype == object and not all(isinstance(v, Integral) for v in array.tolist()):
        return None
    if not array.any():
        return np.zeros((len(packing.weights), 1, len(array)), np.int64)
    try:
        rows = Wide.of([limbs.of(part) for part in packing.unpack(array)]).rows
    except OverflowError:
        return None
    return rows if rows.shape[1] * limbs.BITS <= limbs.MOST_BITS else None


def _level(arrays: Sequence[Limbs]) -> list[Limbs]:
    count = max(rows.shape[1] for rows in arrays)
    return [limbs.padded(rows, count) for rows in arrays]


def _operands(like: Wide, values: Sequence[Any], unpack: bool = False) -> list[Limbs] | None:
    """The rows of all the values, with equally many limbs."""
    lifted = [rows for v in values if (rows := _lifted(v, like.packing, unpack)) is not None]
    return _level(lifted) if len(lifted) == len(values) else None


def _wide(like: Wide, rows: Limbs) -> Any:
    """The result of a sum or a product, which may have used up the room in its limbs."""
    result = Wide(limbs.roomy(rows), like.packing)
    return result if result.rows.shape[1] <= _MOST_LIMBS else result.__array__()


def _linear(operation: np.ufunc) -> Callable[..., Any]:
    def apply(like: Wide, *values: Any) -> Any:
        rows = _operands(like, values)
        return rows and _wide(like, operation(*rows))

    return apply


def _comparison(compare: np.ufunc) -> Callable[..., Any]:
    def apply(like: Wide, first: Any, second: Any) -> Any:
        gap = (
            first if type(second) is int and not second else _FAST[np.subtract](like, first, second)
        )
        return compare(gap.signs(), 0) if isinstance(gap, Wide) else None

    return apply


def _multiply(like: Wide, first: Any, second: Any) -> Any:
    factor = np.asarray(second if first is like else first)
    if factor.dtype.kind not in "ib" or factor.ndim > 1:
        return None
    size = limbs.largest(factor)
    return _wide(like, limbs.roomy(like.rows, size) * factor) if size < _SMALL_FACTOR else None


def _where(like: Wide, mask: Any, *values: Any) -> Wide | None:
    is_mask = isinstance(mask, np.ndarray) and mask.ndim == 1
    if not is_mask or len(values) != 2 or not (rows := _operands(like, values)):
        return None
    return Wide(np.where(mask, *rows), like.packing)


def _concatenate(like: Wide, values: Any, *axis: Any, **options: Any) -> Wide | None:
    rows = None if axis or options else _operands(like, values, unpack=True)
    return Wide(np.concatenate(rows, axis=-1), like.packing) if rows else None


def _repeat(like: Wide, values: Any, *counts: Any, **options: Any) -> Wide | None:
    if values is not like or len(counts) != 1 or options:
        return None
    return Wide(np.repeat(like.rows, counts[0], axis=-1), like.packing)


def _zeros_like(like: Wide, _: Any, *rest: Any, shape: Any = None, **options: Any) -> Wide | None:
    size = len(like) if shape is None else shape
    if rest or options or not isinstance(size, int | np.integer):
        return None
    return Wide(np.zeros((*like.rows.shape[:2], size), np.int64), like.packing)


def _cumsum(like: Wide, _: Any, *rest: Any, **options: Any) -> Any:
    if rest or options:
        return None
    return _wide(like, np.cumsum(limbs.roomy(like.rows, len(like)), axis=-1))


def _diff(like: Wide, values: Any, *rest: Any, **options: Any) -> Any:
    return None if rest or options else values[1:] - values[:-1]


_COMPARISONS = np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal

# Each takes a Wide among the arguments, and then the arguments. It gives None to decline.
_FAST: dict[Any, Callable[..., Any]] = {
    **{operation: _linear(operation) for operation in (np.add, np.subtract, np.negative)},
    **{compare: _comparison(compare) for compare in _COMPARISONS},
    np.minimum: lambda like, a, b: _where(like, a <= b, a, b),
    np.maximum: lambda like, a, b: _where(like, a >= b, a, b),
    np.multiply: _multiply,
    np.where: _where,
    np.concatenate: _concatenate,
    np.repeat: _repeat,
    np.zeros_like: _zeros_like,
    np.cumsum: _cumsum,
    np.diff: _diff,
}
