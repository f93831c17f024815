"""A result that says what kind of result it is."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

from canon.errors import Undecided

Value = TypeVar("Value")


class Kind(StrEnum):
    EXACT = "exact"
    TOLERANCE = "within_tolerance"
    UPPER_BOUND = "upper_bound"
    NOT_DECIDED = "not_decided"


@dataclass(frozen=True, slots=True)
class Figure(Generic[Value]):
    value: Value | None  # None if it is not decided
    kind: Kind
    reason: str  # what it rests on, or why there is none

    def __bool__(self) -> bool:
        if self.value is None:
            raise Undecided(self.reason)
        return bool(self.value)


def not_decided(reason: str) -> Figure[Value]:
    return Figure(None, Kind.NOT_DECIDED, reason)
