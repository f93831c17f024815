"""How long computations learn that they should give up."""

import time
from collections.abc import Callable

from canon.errors import Undecided

Stop = Callable[[], bool]
"""Asked many times a second. Once it says yes, the computation raises `Undecided`."""


def never() -> bool:
    return False


class Budget:
    """Stops native code after so many units of work, of about ten nanoseconds, on any machine."""

    def __init__(self, work: int, sooner: Stop = never) -> None:
        self.work, self._sooner = work, sooner

    def __call__(self) -> bool:
        return self._sooner()


def after(seconds: float | None) -> Stop:
    if seconds is None:
        return never
    deadline = time.monotonic() + seconds
    return lambda: time.monotonic() >= deadline


def check(stop: Stop) -> None:
    if stop():
        raise Undecided("stopped before an answer was reached")
