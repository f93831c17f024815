"""Commands that write a file: vectors, a drawing, a graph."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

import canon
from canon import InputError
from canon.api.inputs import as_vectors
from canon.matrix import system_text

from ..answers import vectors
from .console import (
    emit,
    finish,
    json_option,
    output_option,
    remark,
    save,
    seconds_option,
    seed_option,
)
from .files import Files, command, reads_files

if TYPE_CHECKING:
    from canon import ProductSet

_ENDINGS = {".json": "json", ".npy": "npy", ".mat": "mat", ".txt": "kets", ".tex": "latex"}

vector_format_option = click.option(
    "--format", type=click.Choice(list(_ENDINGS.values())), help="Else as --output ends."
)


def format_of(format: str | None, output: Path | None) -> str:
    kind = format or (_ENDINGS.get(output.suffix.lower()) if output else "json")
    if kind is None:
        raise InputError(f"{output}: end the name in {', '.join(_ENDINGS)}, or give --format")
    if kind in ("npy", "mat") and not output and sys.stdout.isatty():
        raise InputError(f"a .{kind} file is not for a terminal: give --output")
    return kind


def save_vectors(found: "ProductSet", kind: str, output: Path | None) -> None:
    from canon.formats.writing.vector_files import needs_dimensions, vector_file

    save(vector_file(found, kind), output)
    if needs_dimensions(found, kind):
        remark(
            "this form does not show the system,"
            f" so read it with --dimensions {system_text(found.dimensions)}"
        )


@command()
@click.argument("file")
@seed_option
@vector_format_option
@output_option
@json_option
@reads_files
def realize(
    files: Files, file: str, seed: int, output: Path | None, format: str | None, as_json: bool
) -> None:
    """Give qubit vectors with exactly its pattern."""
    kind = format_of(format or ("json" if as_json else None), output)
    given = files.one(file, True) if as_json else files.one_for_a_file(file)
    if kind == "json":
        answer = vectors.realize(given, seed, files.settings.verify_seconds)
        return save((json.dumps(answer) + "\n").encode(), output)
    return save_vectors(as_vectors(given.matrix, seed), kind, output)


@click.command()
@click.argument("name", required=False)
@seed_option
@seconds_option(default=60)
@vector_format_option
@output_option
@json_option
def build(
    name: str | None,
    seed: int,
    seconds: float,
    format: str | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Build a named UPB, or a small one on a system such as 3,3,4.

    A NAME may have parameters, as in gentiles2:4,6. With no NAME, list them.
    """
    if name is None:
        listing = vectors.named_sets()
        finish(listing, as_json, _named_words(listing))
    kind = format_of(format, output)
    found = canon.build(name, seed=seed, seconds=seconds)
    answer = vectors.built(found)
    least = {
        True: "no smaller one exists",
        False: f"the least size is {found.minimum}",
        None: "whether a smaller one exists is not known",
    }
    words = [
        f"{found.status}: {answer['rows']} vectors on {system_text(answer['dimensions'])},"
        f" verified; {least[found.minimal]}",
        f"source: {found.source}",
        *([f"least size: {found.minimum_reason}"] if found.minimum_reason else []),
    ]
    if not (format or output):
        finish(answer, as_json, [*words, *canon.write(found.vectors, "kets").splitlines()])
    remark("\n".join(words))
    if kind == "json":
        save((json.dumps(answer) + "\n").encode(), output)
    else:
        save_vectors(found.vectors, kind, output)
    if as_json and output:
        finish(answer, True, ())


def _named_words(listing: vectors.NamedSets) -> Iterator[str]:
    source = ""
    for each in listing["named"]:
        if source != (source := each["source"]):
            yield f"\n{source}".removeprefix("\n" * (each is listing["named"][0]))
        yield f"  {':'.join(filter(None, (each['name'], each['parameters']))):22}{each['system']}"


@command()
@click.argument("file")
@click.option(
    "--order", is_flag=True, help="Draw the classes above and below it, or all of a SIZE."
)
@output_option
@reads_files
def draw(files: Files, file: str, order: bool, output: Path | None) -> None:
    """Draw which rows each column makes orthogonal, as SVG."""
    if output and output.suffix.lower() not in ("", ".svg"):
        raise InputError(f"{output}: drawings are SVG, so end the name in .svg")
    if order and file.replace("x", "", 1).isdecimal() and not Path(file).is_file():
        return save(canon.draw_order(file).encode(), output)
    given = files.one_for_a_file(file)
    return save(
        (canon.draw_order(given.matrix) if order else canon.draw(given.item.pattern)).encode(),
        output,
    )


@command()
@click.argument("file")
@click.option(
    "--format", type=click.Choice(["node_link", "graphml", "dreadnaut"]), default="node_link"
)
@reads_files
def graph(files: Files, file: str, format: str) -> None:
    """Export its vertex-coloured graph."""
    from canon.labelling.graph import export_graph

    emit([export_graph(canon.to_graph(files.one_for_a_file(file).item.pattern), format)])
