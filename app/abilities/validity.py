"""Is it valid?"""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Literal

from canon import InputError, Item

from ..answers import verdicts
from .declaring import (
    OUTPUT,
    TEXT,
    Call,
    File,
    Option,
    Said,
    ability,
)
from .words import EXITS, Exit, plural, status_words

_PROOFS = {".py": "python", ".lean": "lean"}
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
    pairs_named = answer["non_orthogonal_pairs"][:_PAIRS_NAMED]
    kets = item.kets(chain(*pairs_named)) if pairs_named else None
    for n, (i, k) in enumerate(pairs_named if names or kets else ()):
        a, b = (f"{names[row]} (row {row})" if names else f"row {row}" for row in (i, k))
        words.append(f"{a} is not orthogonal to {b}")
        words += (f"    {ket}" for ket in (kets or [])[2 * n : 2 * n + 2])
    if count and item.vectors:
        words.append(
            "`canon complement` finds the product vectors that are orthogonal to such a set"
        )
    if answer["extension_as_written"]:
        words.append(f"this row is orthogonal to all: {answer['extension_as_written']}")
    if not answer["exact"]:
        words.append(
            f"this rests on the tolerance {answer['tolerance']:g}:"
            " the least quantity that was taken"
            f" for not zero is {answer['margin']:g}"
        )
    yield from words


@ability(
    "A proof that it is a UPB, as a file that needs nothing of canon",
    Option("format", Literal["python", "lean"], "By default python, or as the output's name ends."),
    OUTPUT,
    shape=lambda: verdicts.Proof,
    seconds=60,
    share=2 / 3,
    example={"matrix": "tiles", "format": "python"},
)
def prove(call: Call, format: str | None, output: Path | None) -> Said:
    """Write a proof that it is a UPB, which a referee can run.

    With -o proof.py it needs only Python, and with -o Proof.lean only Lean 4. For a set that is no
    UPB, nothing is written, and the answer is that of verify.
    """
    kind = format or _PROOFS.get(output.suffix.lower() if output else ".py")
    if kind is None:
        raise InputError(f"{output}: end the name in .py or .lean, or give --format")
    answer = verdicts.prove(call.given, kind, call.seconds, call.settings.max_listed_pairs)
    words = verdict_words(answer, call.given.item)
    if (text := answer["proof"]) is None:
        status = Exit.UNDECIDED if answer["status"] == "undecided" else Exit.NO
        return Said(answer, chain(words, ["no proof was written"]), status)
    line = f"{'lean' if kind == 'lean' else 'python3'} {output or answer['filename']}"
    words = chain(words, [f"the proof is about {answer['about']}. To check it: {line}"])
    is_written = call.is_command and (output or not call.as_json)
    return Said(answer, words, files=[File(text.encode(), TEXT, path=output)] if is_written else ())
