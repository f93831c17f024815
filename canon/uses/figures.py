"""A result that says what kind of result it is."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Generic, TypeVar

from canon.errors import Undecided
from canon.results import result, stored

Value = TypeVar("Value")


@stored
class Kind(StrEnum):
    """How far a figure can be trusted.

    Attributes:
        EXACT: It is proved.
        TOLERANCE: It rests on floating point, with a margin.
        UPPER_BOUND: The true value may be lower.
        LOWER_BOUND: It is proved that the true value is no lower.
        NOT_DECIDED: There is no value. This is no "no".
    """

    EXACT = "exact"
    TOLERANCE = "within_tolerance"
    UPPER_BOUND = "upper_bound"
    LOWER_BOUND = "lower_bound"
    NOT_DECIDED = "not_decided"


@result
@dataclass(frozen=True, slots=True)
class Figure(Generic[Value]):
    """A result with its kind. Testing one that is not decided raises `Undecided`.

    Attributes:
        value: None if it is not decided.
        kind: How far it can be trusted.
        reason: What it rests on, or why there is none.
    """

    value: Value | None
    kind: Kind
    reason: str

    @property
    def was_asked(self) -> bool:
        """False for a figure that `only` left out."""
        return self != NOT_ASKED

    def __bool__(self) -> bool:
        if self.value is None:
            raise Undecided(self.reason)
        return bool(self.value)


def not_decided(reason: str) -> Figure[Value]:
    return Figure(None, Kind.NOT_DECIDED, reason)


def cause_of(error: Exception, stop: Callable[[], bool]) -> str:
    """Why a computation under this deadline gave no answer."""
    return "the time ran out" if isinstance(error, Undecided) and stop() else str(error)


NOT_ASKED: Figure[Any] = not_decided("it was not asked for")
