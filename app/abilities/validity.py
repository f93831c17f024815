"""Is it valid?"""

from collections.abc import Iterator

from canon import Item

from ..answers import verdicts
from .declaring import (
    Call,
    Said,
    ability,
)
from .words import EXITS, Exit, plural, status_words

_PAIRS_SHOWN, _PAIRS_NAMED = 100, 10


@ability(
    "Whether it is a UOM or a UPB", shape=lambda: verdicts.Verdict, seconds=60, may_be_quick=True
)
def verify(call: Call) -> Said:
    """Check that it is a UOM or a UPB.

    If it is not, show the rows that are not orthogonal, or a row that extends it.
    """
    answer = verdicts.verify(call.given, call.seconds, call.settings.max_listed_pairs)
    return Said(
        answer, verdict_words(answer, call.given.item), EXITS.get(answer["status"], Exit.NO)
    )


def verdict_words(answer: verdicts.Verdict, item: Item) -> Iterator[str]:
    what = f"{item.size} matrix" if item.matrix else f"set of {item.size}"
    words = [
        f"{answer['status']}: this {what} is {status_words(answer['status'], bool(item.matrix))}"
    ]
    if count := answer["non_orthogonal_count"]:
        pairs = " ".join(f"{i},{k}" for i, k in answer["non_orthogonal_pairs"][:_PAIRS_SHOWN])
        more = " ..." if count > _PAIRS_SHOWN else ""
        words.append(f"{plural(count, 'pair', 'pairs')} of rows, from 0: {pairs}{more}")
    names = {
        row: own["name"]
        for row, own in answer.get("origins", {}).items()
        if own["start"] is not None
    }
    for i, k in answer["non_orthogonal_pairs"][:_PAIRS_NAMED] if names else ():
        words.append(f"{names[i]} (row {i}) is not orthogonal to {names[k]} (row {k})")
    if answer["extension_as_written"]:
        words.append(f"this row is orthogonal to all: {answer['extension_as_written']}")
    if not answer["exact"]:
        words.append(
            f"this rests on the tolerance {answer['tolerance']:g}:"
            " the least quantity that was taken"
            f" for not zero is {answer['margin']:g}"
        )
    yield from words
