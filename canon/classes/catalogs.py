"""The catalogs that ship with the library. `tools/rebuild.py` computes them."""

import json
import lzma
from functools import cache, lru_cache
from pathlib import Path
from typing import NotRequired, TypedDict

from canon.classes.entries import Catalog, Entry, index_of
from canon.classes.packed_lines import Blocks
from canon.errors import InputError
from canon.labelling import engines
from canon.matrix import Matrix, MatrixLike, Rows, as_pattern, as_size, trusted

FOLDER = Path(__file__).parents[1] / "data" / "catalogs"


class Summary(TypedDict):
    count: int
    checks: list[str]
    printed_as: NotRequired[dict[str, list[int]]]  # by the number in an entry's id
    blocks: NotRequired[list[int]]  # their sizes in bytes, if the file is packed in blocks


class NoCatalog(InputError, LookupError):
    """No catalog of this size is shipped. That says nothing of whether such UOMs exist."""


@cache
def summaries() -> dict[str, Summary]:
    """By size, what is known of each catalog without loading it."""
    index: dict[str, Summary] = json.loads((FOLDER / "index.json").read_text())
    return index


def catalog_sizes() -> list[tuple[int, int]]:
    """The (rows, columns) of every shipped catalog."""
    return [(int(m), int(n)) for m, n in (size.split("x") for size in summaries())]


def shipped(rows: int | str, columns: int | None = None) -> Catalog:
    size = "{}x{}".format(*as_size(rows, columns))
    if size not in summaries():
        raise NoCatalog(f"no catalog of size {size} is shipped")
    return _load(size)


def catalog_id(matrix: MatrixLike) -> str | None:
    """The id of the matrix's class. None if it is no UOM, or if its size is not shipped.

    >>> catalog_id([[1, 1, 1], [2, 3, 3], [3, 2, 4], [4, 4, 2]])
    '4x3-01'
    """
    matrix = as_pattern(matrix)
    if not isinstance(matrix, Matrix) or matrix.size not in summaries():
        return None
    return shipped_id(trusted(engines.arrange(matrix).rows()))


def shipped_id(canonical: Matrix) -> str | None:
    if (size := canonical.size) not in summaries() or (
        index := index_of(_load(size), canonical)
    ) is None:
        return None
    return _load(size)._id(index)


def shipped_entry(canonical: Matrix) -> Entry | None:
    return _look_up(canonical.rows) if canonical.size in summaries() else None


@lru_cache(maxsize=1024)
def _look_up(rows: Rows) -> Entry | None:
    matrix = trusted(rows)
    index = index_of(_load(matrix.size), matrix)
    return None if index is None else _load(matrix.size)[index]


@cache
def _load(size: str) -> Catalog:
    summary = summaries()[size]
    file = FOLDER / f"{size}.tsv.xz"
    lines = (
        Blocks(file, summary["blocks"], summary["count"])
        if "blocks" in summary
        else lzma.decompress(file.read_bytes()).decode().splitlines()
    )
    printed = {int(k): tuple(numbers) for k, numbers in summary.get("printed_as", {}).items()}
    path = FOLDER / f"{size}.traits.xz"
    traits = lzma.decompress(path.read_bytes()).decode() if path.exists() else ""
    checks = tuple(summary["checks"])
    return Catalog(size, lines, checks, _shipped=True, _printed=printed, _traits=traits)
