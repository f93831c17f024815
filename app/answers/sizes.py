"""Answers about a size: its catalog, its enumeration, a search, and the atlas."""

from collections.abc import Iterable, Sequence
from typing import NotRequired, cast

from typing_extensions import TypedDict

import canon
from canon import Existence
from canon.hosting import catalog_summaries

from .results import answer_of, plain
from .shared import Pair, Rows, decimal, shape


@shape
class Entry(TypedDict):
    id: str | None
    matrix: Rows
    certificate: str
    automorphism_count: str
    """In decimal, since it may be huge."""
    column_features: tuple[tuple[Pair, ...], ...]
    """For each column, the (smaller, larger) multiplicities of each basis."""
    printed_as: tuple[int, ...]
    maximal: bool
    """Whether it is a special case of no other class."""
    minimal: bool
    """Whether no other class is a special case of it."""
    stacked: bool
    names: tuple[str, ...]
    """What papers call it, as in "Shifts"."""


def entry(found: "canon.Entry") -> Entry:
    return {
        "id": found.id,
        "matrix": found.matrix.rows,
        "certificate": found.certificate,
        "automorphism_count": decimal(found.automorphism_count),
        "column_features": found.column_features,
        "printed_as": found.printed_as,
        "maximal": found.maximal,
        "minimal": found.minimal,
        "stacked": found.stacked,
        "names": found.names,
    }


@shape
class CatalogSummary(TypedDict):
    size: str
    count: int
    complete: bool
    checks: Sequence[str]
    """Of `second_strategy`, `labelled_count`, `published_count` and `closure`."""


@shape
class Catalogs(TypedDict):
    catalogs: list[CatalogSummary]


def catalogs() -> Catalogs:
    listed = catalog_summaries().items()
    return {
        "catalogs": [
            CatalogSummary(size=size, count=s["count"], complete=True, checks=s["checks"])
            for size, s in listed
        ]
    }


@shape
class Page(CatalogSummary):
    """`count` entries pass the filters, out of `total`."""

    total: int
    entries: list[Entry]
    distribution: NotRequired[dict[str, list[Pair]]]
    """If asked for: each value of `automorphisms` and of `bases`, with how many entries have it."""


def page(catalog: "canon.Catalog", count: int, entries: Iterable[int] = ()) -> Page:
    return {
        "size": catalog.size,
        "count": count,
        "total": len(catalog),
        "complete": catalog.complete,
        "checks": catalog.checks,
        "entries": [entry(catalog[k]) for k in entries],
    }


@shape
class EnumerationResult(TypedDict):
    count: int | None
    """Null if the run was cut short."""
    complete: bool
    checks: NotRequired[Sequence[str]]


CUT_SHORT = EnumerationResult(count=None, complete=False)


@shape
class SearchResult(TypedDict):
    found: bool
    matrix: Rows | None
    impossible: bool
    """By a theorem or an enumeration. If neither this nor `found` is true, nothing is known."""
    reason: str
    seed: int


def search(result: "canon.SearchResult") -> SearchResult:
    return cast(SearchResult, answer_of(result))


@shape
class ExistenceReport(TypedDict):
    size: str
    existence: Existence
    reason: str
    matrix: Rows | None
    paper: str | None
    """What the paper's tables say: `exists`, `impossible` or `unknown`."""
    command: str | None
    """For a stored matrix, the command in the repository that found it."""


def existence(rows: int, columns: int) -> ExistenceReport:
    found = answer_of(canon.exists(rows, columns))
    return cast(ExistenceReport, {"size": f"{rows}x{columns}", **found})


@shape
class SystemSize(TypedDict):
    rows: int
    existence: Existence
    reason: str
    exact: bool | None
    """Whether canon's set is exact. If not, it holds within a tolerance. Null if it has none."""
    command: str | None
    """For a stored set, the command in the repository that found it."""
    proved: bool
    """False for an open size, and for one whose set was only seen in floating point."""


@shape
class SystemSizes(TypedDict):
    dimensions: tuple[int, ...]
    sizes: list[SystemSize]
    """From one vector to a complete basis."""


def system_sizes(system: str) -> SystemSizes:
    return cast(SystemSizes, answer_of(canon.system_sizes(system)))


@shape
class Stretch(TypedDict):
    """The sizes from `first_rows` x `columns` to `last_rows` x `columns`."""

    columns: int
    first_rows: int
    last_rows: int
    existence: Existence
    paper: str | None


@shape
class Atlas(TypedDict):
    stretches: list[Stretch]


def atlas(qubits: int = 13) -> Atlas:
    return {"stretches": plain(canon.existence_table(qubits))}
