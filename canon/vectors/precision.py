"""When a computed quantity counts as zero."""

from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from canon.errors import InputError
from canon.results import result

QUBIT_TOLERANCE = 1e-5  # for the pattern of qubit vectors that show no sign of rounding
DOUBLE_NOISE = 1e-11  # what a chain of computations in double precision may leave of a zero

_STATED_MARGIN = 10  # on each side of a tolerance that is stated
_ROUNDED_GAP, _FINE_GAP = 5, 100  # between zero and not zero, where the data set the tolerance
_MOST_ROUNDING = 0.03  # coarser numbers are taken at their face value
_DECIMALS = range(2, 13)
_PARTS_TRIED_FIRST = 64


class TooClose(InputError):
    """A quantity is neither clearly zero nor clearly not."""

    def __init__(self, message: str, value: float = 0) -> None:
        super().__init__(message)
        self.tolerances = tolerances_around(value)


def tolerances_around(value: float) -> list[float]:
    """A tolerance under which the value is zero, and one under which it is not."""
    both = (float(f"{value * factor:.0e}") for factor in (3 * _STATED_MARGIN, 0.3 / _STATED_MARGIN))
    return [min(tolerance, 0.05) for tolerance in both if tolerance > 0]


@result
@dataclass(frozen=True, slots=True)
class Precision:
    """Up to `zero` a quantity is zero, and from `clear` on it is not. Between, it is refused."""

    zero: float
    clear: float

    @staticmethod
    def stated(tolerance: float) -> "Precision":
        return Precision(tolerance / _STATED_MARGIN, tolerance * _STATED_MARGIN)

    @staticmethod
    def of_noise(noise: float) -> "Precision":
        zero = max(noise, DOUBLE_NOISE)
        return Precision(zero, zero * (_FINE_GAP if zero < 1e-8 else _ROUNDED_GAP))

    @property
    def tolerance(self) -> float:
        return float(f"{(self.zero * self.clear) ** 0.5:.3g}")

    def is_unclear(self, values: Any) -> Any:
        return (values > self.zero) & (values < self.clear)

    def refuse(self, what: str, value: float) -> NoReturn:
        raise TooClose(
            f"{what} by {value:.2g},"
            f" which is too close to the tolerance {self.tolerance:g} to call",
            value,
        )


def rounding_of(arrays: list[NDArray[Any]]) -> float:
    """How far an overlap of two rows may be off, to judge by the digits that the numbers have."""
    kinds = [np.finfo(array.dtype) for array in arrays if array.dtype.kind in "fc"]
    coarsest = max(kinds, key=lambda kind: kind.eps, default=np.finfo(float))
    of_the_type = 4 * float(coarsest.eps) if coarsest.bits < 64 else 0
    numbers = [array[:256].astype(complex) for array in arrays]
    parts = np.concatenate([np.ascontiguousarray(array).view(float).ravel() for array in numbers])
    with np.errstate(all="ignore"):
        digits = range(min(_DECIMALS.stop, coarsest.precision))
        scales = 10.0 ** np.array(digits)[:, None]
        sample = parts[:_PARTS_TRIED_FIRST]
        hopeful = ((np.rint(sample * scales) / scales).astype(coarsest.dtype) == sample).all(axis=1)
        fits = (
            k
            for k in digits
            if hopeful[k] and np.array_equal(np.round(parts, k).astype(coarsest.dtype), parts)
        )
        if (decimals := next(fits, 0)) not in _DECIMALS:
            return of_the_type
        # Each part is off by half a last digit at most, and so is each of the two rows.
        filled = max(np.count_nonzero(array.real) / len(array) for array in numbers)
        parts_per_row = (2 if any(array.imag.any() for array in numbers) else 1) * max(filled, 2)
        shortest = min(np.linalg.norm(array, axis=1).min() for array in numbers)
        bound = float(10.0**-decimals * parts_per_row**0.5 / shortest)
    return bound if bound <= _MOST_ROUNDING else of_the_type
