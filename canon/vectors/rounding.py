"""How far numbers may be off, by their decimals, their significant digits or their type."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ROWS_SAMPLED, _NUMBERS_SAMPLED = 256, 2000
_MOST_DIGITS = 13  # a double with more was not rounded for printing


def rounding_of(arrays: Sequence[NDArray[Any]]) -> float:
    """The greatest distance of a row, at unit length, from what was rounded. 0 if nothing was."""
    kinds = [np.finfo(array.dtype) for array in arrays if array.dtype.kind in "fc"]
    coarsest = max(kinds, key=lambda kind: kind.eps, default=np.finfo(float))
    of_the_type = 2 * float(coarsest.eps) if coarsest.bits < 64 else 0
    samples = [array[:_ROWS_SAMPLED] for array in arrays]
    written = _digits([part for sample in samples for part in _fractional(sample)], coarsest)
    if written is None:
        return of_the_type
    return max(of_the_type, *(_error(sample.astype(complex), *written) for sample in samples))


def _fractional(array: NDArray[Any]) -> list[Any]:
    """The real and imaginary parts that are floats, and no whole numbers."""
    if array.dtype.kind == "O":
        array = np.array([x for x in array.flat if type(x) in (float, complex)] or [0.0])
    parts = np.concatenate([array.real.ravel(), array.imag.ravel()])
    with np.errstate(all="ignore"):
        return list(parts[np.isfinite(parts) & (parts != np.round(parts))][:_NUMBERS_SAMPLED])


def _digits(parts: list[Any], kind: Any) -> tuple[int, int] | None:
    """The most decimals and the most significant digits that any of the numbers has."""
    decimals = significant = 0
    for part in parts:
        _, digits, exponent = Decimal(str(kind.dtype.type(part))).as_tuple()
        decimals, significant = max(decimals, -int(exponent)), max(significant, len(digits))
        if significant > min(_MOST_DIGITS, kind.precision):
            return None
    return (decimals, significant) if parts else None


def _error(rows: NDArray[np.complex128], decimals: int, significant: int) -> float:
    """Each part is off by half a last digit, whichever way the digits were counted."""
    parts = abs(np.hstack([rows.real, rows.imag]) if rows.imag.any() else rows.real)
    with np.errstate(all="ignore"):
        by_digits = 10 ** (np.ceil(np.log10(parts)) - significant) * (significant > 1)
        errors = np.maximum(10.0**-decimals, by_digits) / 2
        distances = np.linalg.norm(errors, axis=1) / np.linalg.norm(parts, axis=1)
    return float(np.nan_to_num(distances, posinf=0).max())
