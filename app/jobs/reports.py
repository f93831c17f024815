"""A job as the service shows it."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

import canon

from ..answers.results import shape_of
from ..answers.shared import shape

State = Literal["queued", "running", "done", "failed", "cancelled"]
SearchResult: Any = shape_of(canon.SearchResult)


@shape
class EnumerationResult(TypedDict):
    count: int | None
    """Null if the run was cut short."""
    complete: bool
    checks: NotRequired[list[str]]


@shape
class Waiting(TypedDict):
    reason: str
    attempts: int
    """How many have met a fault since the job last made progress."""
    retry_in_seconds: float


@shape
class Job(TypedDict):
    id: str
    kind: Literal["enumerate", "search"]
    request: dict[str, Any]
    state: State
    progress: float
    """From 0 to 1."""
    result: EnumerationResult | SearchResult | None
    error: str | None
    waiting: Waiting | None
    """A fault that may pass, while the job waits to try again. Its finished units are kept."""
    seconds_left: float | None
    """An estimate, once enough of an enumeration is done to make one."""
