"""Words near a set that were not read. Results hold them, to show them beside a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass

from canon.matrix import printable
from canon.results import result

_LONGEST_LINE = 160


@result
@dataclass(frozen=True, slots=True)
class Unread:
    """Words in the paragraph of a set that do not point at it. They raise no doubt.

    Attributes:
        start: Their first character, counted from 0.
        end: The character after their last.
        text: The words.
    """

    start: int
    end: int
    text: str


def quiet_line(texts: Sequence[str]) -> str:
    r"""
    >>> quiet_line(["It was\nraining.", "% old"])
    'not read: It was raining. … % old'
    """
    line = printable(" … ".join(" ".join(text.split()) for text in texts))
    return f"not read: {line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE] + '…'}"
