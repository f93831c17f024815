"""The life of a job under its runner, as a state machine.

A fault *may pass* if its cause lies outside the job: a scheduler that is away, workers that die, a
full disk. The job then waits and tries again, with the units that it has finished. Any other fault
fails it, and so does one that lasts too long. A failed job keeps its units too.
"""

import time
from dataclasses import dataclass
from enum import Enum, auto

MOST_DEATHS = 8  # of the job's own process, in a row and without progress
_FIRST_PAUSE, _LONGEST_PAUSE = 0.5, 8  # seconds


class Phase(Enum):
    RUNNING = auto()
    WAITING = auto()
    DONE = auto()
    FAILED = auto()
    WITHDRAWN = auto()  # cancelled or removed
    SET_DOWN = auto()  # the service is closing, and the next one takes the job up


class Event(Enum):
    FINISHED = auto()
    PASSING_FAULT = auto()
    LASTING_FAULT = auto()
    PAUSE_OVER = auto()
    WITHDRAWN = auto()
    CLOSING = auto()


TRANSITIONS = {
    (Phase.RUNNING, Event.FINISHED): Phase.DONE,
    (Phase.RUNNING, Event.PASSING_FAULT): Phase.WAITING,
    (Phase.RUNNING, Event.LASTING_FAULT): Phase.FAILED,
    (Phase.RUNNING, Event.WITHDRAWN): Phase.WITHDRAWN,
    (Phase.RUNNING, Event.CLOSING): Phase.SET_DOWN,
    (Phase.WAITING, Event.PAUSE_OVER): Phase.RUNNING,
    (Phase.WAITING, Event.LASTING_FAULT): Phase.FAILED,
    (Phase.WAITING, Event.WITHDRAWN): Phase.WITHDRAWN,
    (Phase.WAITING, Event.CLOSING): Phase.SET_DOWN,
}


@dataclass(slots=True)
class Course:
    """Where one job stands."""

    phase: Phase = Phase.RUNNING
    progress: float = 0
    seconds_left: float | None = None
    reason: str = ""  # of the last fault
    faults: int = 0  # since the last progress
    deaths: int = 0
    first_fault: float = 0
    retry_at: float = 0

    def meet(self, event: Event) -> None:
        self.phase = TRANSITIONS[self.phase, event]
        if self.phase is Phase.WAITING:
            now = time.monotonic()
            self.first_fault = self.first_fault if self.faults else now
            self.retry_at = now + min(_FIRST_PAUSE * 2 ** min(self.faults, 10), _LONGEST_PAUSE)
            self.faults, self.seconds_left = self.faults + 1, None

    def advance(self, progress: float) -> None:
        """Going over finished units again is no progress."""
        if progress > self.progress:
            self.progress, self.faults, self.deaths = progress, 0, 0

    def has_lasted(self, seconds: float) -> bool:
        return self.deaths >= MOST_DEATHS or time.monotonic() - self.first_fault > seconds
