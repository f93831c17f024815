"""The role that each character of a text played in its reading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, cast

from canon.core.unread import Unread
from canon.results import result

RoleName = Literal["vector", "definition", "range", "label", "layout", "prose", "unused"]
Stretch = tuple[int, int, int]  # a first line, a last line, and their role


class Role(IntEnum):
    """Where one character has several roles, as a macro's call does, the later one wins."""

    LAYOUT = 0
    PROSE = 1
    LABEL = 2
    RANGE = 3
    DEFINITION = 4
    VECTOR = 5
    UNUSED = 6


@result
@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of a text, and what it was read as.

    Attributes:
        start: Its first character, counted from 0.
        end: The character after its last.
        role: `vector`, `definition`, `range`, `label`, `layout`, `prose` or `unused`.
    """

    start: int
    end: int
    role: RoleName


_SYNTAX = re.compile(
    r"(?P<remark>(?:^|(?<=\s))(?:[#%]|//).*)|(?P<label>[A-Za-z]\w*\s*=|\"\w+\"\s*:)"
    r"|\\(?:begin|end)\{\w+\*?\}(?:\{[^{}]*\})?|\\(?:[be]ma|left|right|hline)\b|\\\\|[&$]|\\[\[\]]"
    r"|^[\s\[\](){},;|:-]+$"
)
_WORDS = re.compile(r"(?<![\\\w{])[^\W\d_]{2,}+(?:[ ,:'-]++[^\W\d_]++)++\.?")


def blank_roles(length: int) -> bytearray:
    return bytearray(length)


def roles_of_lines(text: str, stretches: Sequence[Stretch], known: bytes | None) -> bytearray:
    """For a table, code or a matrix in LaTeX, whose reader knows its places by line.

    `known` has the roles that a reading of kets gave to the same text.
    """
    by_line = {k: role for first, last, role in stretches for k in range(first, last + 1)}
    roles = bytearray()
    for number, line in enumerate(text.split("\n"), 1):
        role = by_line.get(number, Role.PROSE if stretches else Role.VECTOR)
        own = bytearray([role]) * (len(line) + 1)
        for match in _SYNTAX.finditer(line):
            kind = Role.PROSE if match["remark"] else Role.LABEL if match["label"] else Role.LAYOUT
            own[match.start() : match.end()] = bytes([kind]) * len(match[0])
        is_known = known is not None and number not in by_line
        roles += known[len(roles) : len(roles) + len(own)] if known and is_known else own
    return roles


def spans_of(text: str, roles: bytes | bytearray) -> Iterator[Span]:
    """They cover all but white space, and neither begin nor end with it."""
    held: Span | None = None
    for run in re.finditer(rb"(?s)(.)\1*+", roles[: len(text)]):
        stretch = text[run.start() : run.end()]
        if not (size := len(stretch.strip())):
            continue
        start = run.start() + len(stretch) - len(stretch.lstrip())
        role = cast(RoleName, Role(run[1][0]).name.lower())
        if held and held.role != role:
            yield held
        held = Span(held.start if held and held.role == role else start, start + size, role)
    if held:
        yield held


def _is_a_header(line: str, row: str) -> bool:
    return len(re.split(r"[\s,;]+", line.strip())) == len(re.split(r"[\s,;]+", row.strip()))


def words_around(text: str, stretches: Sequence[Stretch]) -> Iterator[Unread]:
    """The words in the paragraph of a table or a matrix, none of which are followed."""
    rows = [(first, last) for first, last, role in stretches if role == Role.VECTOR]
    if len(rows) != 1 or not _WORDS.search(text):
        return
    lines, (first, last) = text.split("\n"), rows[0]
    start = next((k for k in range(first - 1, 0, -1) if not lines[k - 1].strip()), 0)
    end = next((k for k in range(last, len(lines)) if not lines[k].strip()), len(lines))
    position = sum(len(line) + 1 for line in lines[:start])
    for number, line in enumerate(lines[start:end], start + 1):
        is_row = first <= number <= last and "\\" not in line
        is_read = is_row or (number == first - 1 and _is_a_header(line, lines[first - 1]))
        for match in () if is_read or "canon: {" in line else _WORDS.finditer(line):
            yield Unread(position + match.start(), position + match.end(), match[0])
        position += len(line) + 1
