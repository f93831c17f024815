"""Commands that write a file: vectors, a drawing, a graph."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import click

import canon
from canon import InputError
from canon.api.inputs import as_tiling, as_vectors
from canon.formats.reading import has_amplitudes, only_item

from ..abilities.declaring import VectorFormat
from ..abilities.files import format_of, vectors_file
from ..answers import vectors
from .console import json_option, output_option, remark, save, save_file, seed_option
from .files import Files, command, reads_files

if TYPE_CHECKING:
    from canon import ProductSet

vector_format_option = click.option(
    "--format", type=click.Choice(get_args(VectorFormat)), help="Else as --output ends."
)


def save_vectors(found: "ProductSet", kind: str, output: Path | None) -> None:
    save_file(vectors_file(found, kind, output))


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
    if not as_json and has_amplitudes(given.item):
        remark("these are other vectors with the same pattern. `canon read -o` writes your own")
    if kind == "json":
        answer = vectors.realize(given, seed, files.settings.verify_seconds)
        return save((json.dumps(answer) + "\n").encode(), output)
    return save_vectors(as_vectors(given.matrix, seed), kind, output)


@command()
@click.argument("file")
@click.option("--tiling", is_flag=True, help="Draw the tiling of a set, or a grid of labels.")
@click.option(
    "--order", is_flag=True, help="Draw the classes above and below it, or all of a SIZE."
)
@click.option("--format", type=click.Choice(["svg", "tikz"]), help="TikZ is for a tiling.")
@output_option
@reads_files
def draw(
    files: Files, file: str, tiling: bool, order: bool, format: str | None, output: Path | None
) -> None:
    """Draw which rows each party makes orthogonal, or its tiling."""
    ending = output.suffix.lower() if output else ""
    kind = format or ("tikz" if ending in (".tex", ".tikz") else "svg")
    if kind == "svg" and ending not in ("", ".svg"):
        raise InputError(f"{output}: end the name in .svg, or for a tiling in .tex")
    if order and (tiling or kind == "tikz"):
        raise InputError("--order is drawn alone, and as SVG")
    if order and file.replace("x", "", 1).isdecimal() and not Path(file).is_file():
        return save(canon.draw_order(file).encode(), output)
    if tiling or kind == "tikz":
        return save(canon.draw_tiling(_tiling_in(files, file), kind).encode(), output)
    given = files.one_for_a_file(file)
    picture = canon.draw_order(given.matrix) if order else canon.draw(given.item.pattern)
    return save(picture.encode(), output)


def _tiling_in(files: Files, name: str) -> "canon.Tiling":
    """That of a set, or else the grid or the list of tiles that the file holds."""
    with files.opened(name) as file:
        content = file.read()
        try:
            item = only_item(canon.read_all(content, files.options))
            found = as_tiling(item.subject)
        except InputError as refusal:
            try:
                return canon.read_tiling(content)
            except InputError as second:
                raise InputError(f"{refusal}. As a grid or a list of tiles: {second}") from None
    for doubt in item.doubts:
        remark(f"DOUBT: {doubt}")
    return found
