"""Commands that give a UPB: a known one, one of a size, or one that holds a given set."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import click

import canon
from canon import InputError, Status
from canon.matrix import system_text

from ..abilities.files import format_of
from ..abilities.words import Exit
from ..answers import vectors
from ..settings import Settings
from .console import finish, json_option, output_option, remark, save, seconds_option, seed_option
from .files import Files, command, reads_files
from .vectors import save_vectors, vector_format_option

if TYPE_CHECKING:
    from collections.abc import Mapping


@click.command()
@click.argument("name", required=False)
@click.option("--size", type=click.IntRange(1), help="On a system, the number of vectors.")
@click.option("--tiling", help="A file with a grid of labels or a list of tiles, to build from.")
@click.option("--bases", type=click.Choice(["integer", "fourier"]), help="Inside the tiles.")
@seed_option
@seconds_option(default=60)
@vector_format_option
@output_option
@json_option
def build(
    name: str | None,
    tiling: str | None,
    format: str | None,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Build a named UPB, one on a system such as 3,3,4, or a tiling's.

    A NAME may have parameters, as in gentiles2:4,6. With no NAME, list them.
    """
    what: str | canon.Tiling | None = name
    if name and tiling:
        raise InputError("give a name or --tiling, and not both")
    if tiling:
        settings = Settings.from_environment()
        with Files(settings, settings.read_options()).opened(tiling) as file:
            what = canon.read_tiling(file.read())
    if what is None:
        listing = vectors.named_sets()
        finish(listing, as_json, _named_words(listing))
    if format or output:
        format = format_of(format, output)
    found = canon.build(what, **options)
    status = Exit.NO if found.status is Status.EXTENDIBLE else Exit.YES
    _give(
        vectors.built(found),
        list(_built_words(found)),
        found.vectors,
        format,
        output,
        as_json,
        status,
    )


def _built_words(found: "canon.Built") -> Iterator[str]:
    own = found.vectors
    how = "exactly" if found.exact else f"within the tolerance {own.tolerance:g}"
    size = f"{own.height} vectors on {system_text(own.dimensions)}"
    least = {
        True: "no smaller one exists",
        False: f"the least size is {found.minimum}",
        None: "whether a smaller one exists is not known",
    }
    if found.status is Status.EXTENDIBLE:
        yield f"extendible: these {size} are no UPB. `canon extend` adds to them"
        if tiles := found.larger_tile:
            listed = ", ".join(map(str, tiles))
            yield f"the tiles {listed} form a larger tile (from 0, in order of first appearance)"
    else:
        yield f"{found.status}: {size}, verified {how}; {least[found.minimal]}"
    yield f"source: {found.source}"
    if found.minimum_reason and found.minimal:
        yield f"least size: {found.minimum_reason}"


def _give(
    answer: "Mapping[str, Any]",
    words: list[str],
    found: "canon.ProductSet | canon.Matrix",
    format: str | None,
    output: Path | None,
    as_json: bool,
    status: Exit,
) -> NoReturn:
    """With a format, the set goes to the output alone, and the words to standard error."""
    if not format:
        text = str(found) if isinstance(found, canon.Matrix) else canon.write(found, "kets")
        finish(answer, as_json, [*words, *text.splitlines()], status)
    for line in [*words, *(f"DOUBT: {doubt}" for doubt in answer.get("doubts", ()))]:
        remark(line)
    if not isinstance(found, canon.Matrix) and format != "json":
        save_vectors(found, format, output)
    elif format == "json":
        save((json.dumps(answer) + "\n").encode(), output)
    else:
        save(canon.write(found, format).encode(), output)
    if as_json and output:
        finish(answer, True, (), status)
    raise SystemExit(status)


def _named_words(listing: vectors.NamedSets) -> Iterator[str]:
    source = ""
    for each in listing["named"]:
        if source != (source := each["source"]):
            yield f"\n{source}".removeprefix("\n" * (each is listing["named"][0]))
        yield f"  {_usage(each):22}{each['system']}"


def _usage(each: vectors.NamedSet) -> str:
    return ":".join(filter(None, (each["name"], each["parameters"])))


@click.command()
@json_option
def registry(as_json: bool) -> None:
    """List the known UPBs, with their references."""
    answer = vectors.registry()
    words = (
        line
        for each in answer["sets"]
        for line in (
            f"{_usage(each):22}{each['title']}, on {each['system']}",
            *(
                f"    {text}"
                for text in (each["source"], each["note"], each["certificate"])
                if text
            ),
        )
    )
    finish(answer, as_json, words)


@command()
@click.argument("file")
@seed_option
@seconds_option(default=10, help="After this, the best so far is given.")
@vector_format_option
@output_option
@json_option
@reads_files
def extend(
    files: Files,
    file: str,
    seed: int,
    seconds: float,
    format: str | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Add as few vectors as can be found, until it is a UPB.

    The exit status is 3 if only a complete basis was reached, or 1 if no UPB can hold the set.
    """
    if format or output:
        format = format_of(format, output)
    given = files.one(file, as_json)
    found = canon.extend(given.item.subject, seed=seed, seconds=seconds)
    status = Exit.YES if found.status in (Status.UOM, Status.UPB) else Exit.UNDECIDED
    if found.status is Status.COMPLETE_BASIS and found.minimal:
        status = Exit.NO
    whole = found.vectors or found.matrix
    assert whole is not None
    words = [f"{found.status}: {found.summary}"]
    _give(vectors.extended(given, found), words, whole, format, output, as_json, status)
