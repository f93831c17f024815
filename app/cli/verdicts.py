"""Whether a file holds a UPB, and how it is read."""

from collections.abc import Iterator

import click

import canon
from canon import InputError, Item
from canon.formats.writing.kets import kets_of

from ..answers import verdicts
from .console import (
    Exit,
    emit,
    finish,
    format_option,
    json_option,
    plural,
    remark,
    seconds_option,
    status_words,
)
from .files import Files, command, reads_files

EXITS = {"uom": Exit.YES, "upb": Exit.YES, "complete_basis": Exit.YES, "undecided": Exit.UNDECIDED}

_PAIRS_SHOWN, _PAIRS_NAMED = 100, 10


@command()
@click.argument("file")
@seconds_option(default=60)
@json_option
@reads_files
def verify(files: Files, file: str, seconds: float, as_json: bool) -> None:
    """Check that it is a UOM or a UPB.

    If it is not, show the rows that are not orthogonal, or a row that extends it.
    """
    given = files.one(file, as_json)
    answer, item = verdicts.verify(given, seconds, files.settings.max_listed_pairs), given.item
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
    finish(answer, as_json, words, EXITS.get(answer["status"], Exit.NO))


@command()
@click.argument("file")
@format_option
@json_option
@reads_files
def read(files: Files, file: str, format: str | None, as_json: bool) -> None:
    """Show how a file is read, or convert it."""
    reading = files.reading(file)
    words = [f"read as {reading.read_as}", *(f"skipped {why}" for why in reading.skipped)]
    words += (f"set aside {s.text!r} in line {s.line}: {s.reason}" for s in reading.set_aside)
    answer = verdicts.reading(reading)
    if len(reading.matrices) < len(reading.items) and not as_json:
        if len(reading.items) > 1 and format:
            raise InputError("sets beyond qubits are converted one at a time: give --pick 0")
        for line in (*words, *(f"DOUBT: {doubt}" for doubt in reading.doubts)):
            remark(line)
        emit(
            canon.write(item.pattern, format) if format else _expanded(item)
            for item in reading.items
        )
        return
    if len(reading.items) > 1:
        words += (row for item in reading.items for row in _rows(item))
        finish(
            answer, as_json, words, format=format, matrices=zip(reading.places, reading.matrices)
        )
    finish(
        answer,
        as_json,
        [*words, *_key(reading.items[0]), *_rows(reading.items[0])],
        format=format,
        matrices=reading.items[0].matrix,
    )


def _key(item: Item) -> Iterator[str]:
    for j, names in enumerate(item.names or ()):
        yield f"column {j}: " + ", ".join(f"{s} is {name}" for s, name in sorted(names.items()))


def _rows(item: Item) -> Iterator[str]:
    """The vectors that were written as formulas, each with its origin in a comment."""
    origins = item.origins
    for ket, origin in zip(kets_of(item) or () if origins and origins[0].end else (), origins):
        place = str(origin) if not origin.label else f"line {origin.line}: {origin}"
        yield f"{ket}  % {place}"


def _expanded(item: Item) -> str:
    header, *kets = canon.write(item.pattern, "kets").splitlines()
    return "".join(line + "\n" for line in (header, *(list(_rows(item)) or kets)))
