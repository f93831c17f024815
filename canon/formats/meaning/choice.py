"""The one rule by which a reading is chosen.

An option decides first, and then the structure of the notation. What is left takes the default. The
other ordinary readings are then tried as well, and one that would give a better verdict becomes a
*doubt*. It never takes the place of the first in silence.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from canon.core.verification import Status
from canon.errors import InputError
from canon.formats.options import Remedy, Unclear, advice
from canon.formats.reading import Item
from canon.vectors.validity import verify

_SECONDS = 0.02  # a set that resists a search for so long counts as unextendible


class Standing(IntEnum):
    NOT_ORTHOGONAL = 0
    EXTENDIBLE = 1
    UNEXTENDIBLE = 2


class Candidate(NamedTuple):
    condition: str  # what the user would have meant, as in "each column is a vector"
    remedy: Remedy
    read: Callable[[], Item]
    opposite: Remedy | None = (
        None  # if given, neither reading is the default, and the user must say
    )


def standing(item: Item) -> Standing:
    try:
        status = verify(item.pattern, seconds=_SECONDS, max_pairs=0).status
    except InputError:  # a rank is too close to call, which the verdict itself will report
        return Standing.EXTENDIBLE
    if status is Status.NOT_ORTHOGONAL:
        return Standing.NOT_ORTHOGONAL
    return Standing.EXTENDIBLE if status is Status.EXTENDIBLE else Standing.UNEXTENDIBLE


def with_doubts(item: Item, candidates: Callable[[], Iterable[Candidate]]) -> Item:
    if (own := standing(item)) is Standing.UNEXTENDIBLE:
        return item
    doubts: dict[tuple[str, ...], tuple[Standing, str]] = {}  # the best for each option
    for candidate in candidates():
        try:
            other = candidate.read()
        except InputError:
            continue
        theirs = standing(other)
        if candidate.opposite:
            if theirs is Standing.UNEXTENDIBLE:
                raise Unclear(candidate.condition, candidate.remedy, candidate.opposite)
        # A few long rows are often orthogonal by chance.
        elif theirs > own and other.pattern.height > other.pattern.width:
            option = tuple(candidate.remedy)
            if option not in doubts or theirs > doubts[option][0]:
                doubts[option] = (
                    theirs,
                    doubt(candidate.condition, outcome(other, theirs), candidate.remedy),
                )
    return replace(item, doubts=(*item.doubts, *(text for _, text in doubts.values())))


def outcome(item: Item, its: Standing) -> str:
    words = ("not orthogonal", "orthogonal but extendible", "orthogonal and unextendible")
    return f"the set ({item.size}) is {words[its]}"


def doubt(condition: str, consequence: str, remedy: Remedy) -> str:
    return f"If {condition}, {consequence}. To read it so, {advice(remedy)}."
