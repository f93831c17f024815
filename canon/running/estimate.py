"""How long a run still needs, from the work that it has done so far."""

import math
import time

_LEAST_UNITS, _LEAST_SECONDS = 30, 3
_MOST_RELATIVE_ERROR = 0.2  # of the mean time for a unit


class Estimate:
    """Units come in a random order, so those that are done are a sample of them all."""

    def __init__(self, units: int) -> None:
        self._left, self._start = units, time.monotonic()
        self._count, self._sum, self._squares = 0, 0.0, 0.0

    def add(self, seconds: float | None) -> None:
        """One unit is done, and took so long; or it was done in an earlier run."""
        self._left -= 1
        if seconds is None:
            self._start = time.monotonic()
            return
        self._count += 1
        self._sum += seconds
        self._squares += seconds**2

    @property
    def seconds_left(self) -> float | None:
        """None while the sample is small, or a few slow units make up most of it."""
        elapsed = time.monotonic() - self._start
        if self._count < _LEAST_UNITS or elapsed < _LEAST_SECONDS or not self._sum:
            return None
        relative_error = math.sqrt(max(0, self._squares / self._sum**2 - 1 / self._count))
        return None if relative_error > _MOST_RELATIVE_ERROR else self._left * elapsed / self._count
