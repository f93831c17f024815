"""What many answers have: the input and how it was read, and plain JSON values."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple, NotRequired, TypeVar, cast

from typing_extensions import TypedDict  # pydantic needs this one below Python 3.12

import canon
from canon import Item, Matrix, Reading, Status

Rows = tuple[tuple[int, ...], ...]
Pair = tuple[int, int]
Components = list[tuple[float, float]]  # of one vector: the real and the imaginary parts

Shape = TypeVar("Shape")


def shape(kind: Shape) -> Shape:
    """Lets the docstrings beneath an answer's fields describe them in the OpenAPI document."""
    kind.__pydantic_config__ = {"use_attribute_docstrings": True}  # type: ignore[attr-defined]
    return kind


@shape
class Unread(TypedDict):
    """Words in the paragraph of a set that do not point at it. `start` counts characters from 0."""

    start: int
    end: int
    text: str


def unread_of(found: Iterable["canon.Unread"]) -> list[Unread]:
    return [{"start": each.start, "end": each.end, "text": each.text} for each in found]


@shape
class AboutInput(TypedDict):
    read_as: NotRequired[str]
    """For a text or a file: the notation, and whatever was assumed."""
    doubts: NotRequired[list[str]]
    """For a text or a file: other ordinary readings that would change the verdict."""
    unread: NotRequired[list[Unread]]
    """For a text or a file: the words near the set that were not read."""


@shape
class AboutPattern(AboutInput):
    stand_in: NotRequired[str]
    """If the input has vectors: that this answer is about their pattern alone."""


@shape
class Precision(TypedDict):
    """Of vectors that are not exact. Send it on beside them, so that they get the same answers."""

    zero: float
    """Up to here, a quantity is zero."""
    clear: float
    """From here on, it is not."""
    noise: float
    """How far an overlap may be off."""


STAND_IN = "this is about the pattern of the vectors alone, and not about their amplitudes"


class Input(NamedTuple):
    item: Item
    read_as: str | None = None  # None for plain rows

    @staticmethod
    def of(reading: Reading) -> "Input":
        return Input(reading.only(), reading.read_as)

    @property
    def matrix(self) -> Matrix:
        """For a question that only makes sense on qubits."""
        subject = self.item.pattern
        return subject if isinstance(subject, Matrix) else subject.matrix

    @property
    def about(self) -> AboutInput:
        if self.read_as is None:
            return {}
        return {
            "read_as": self.read_as,
            "doubts": list(self.item.doubts),
            "unread": unread_of(self.item.unread),
        }

    @property
    def about_pattern(self) -> AboutPattern:
        about = cast(AboutPattern, self.about)
        return {**about, "stand_in": STAND_IN} if self.item.has_amplitudes else about

    def status(self, seconds: float | None) -> Status:
        return canon.verify(self.item.pattern, seconds=seconds, max_pairs=0).status


def about_both(a: Input, b: Input) -> AboutInput:
    if not (read := {name: each for name, each in zip("ab", (a, b)) if each.read_as is not None}):
        return {}
    return {
        "read_as": ". ".join(f"{name}: {each.read_as}" for name, each in read.items()),
        "doubts": [f"{name}: {d}" for name, each in read.items() for d in each.item.doubts],
        "unread": [own for each in read.values() for own in unread_of(each.item.unread)],
    }


def rows_of(matrix: Matrix | None) -> Rows | None:
    return None if matrix is None else matrix.rows


def decimal(count: int) -> str:
    return str(count if count < 2**64 else Decimal(count))  # an int refuses over 4,300 digits
