"""Where an input stands among the families, and whether it is new."""

from contextlib import suppress
from typing import Literal

from typing_extensions import TypedDict

import canon
from canon import Finding, Status

from .results import plain
from .shared import AboutInput, AboutPattern, Input, Rows, shape


@shape
class Identification(TypedDict):
    """In this column, write `becomes` for `symbol`, and its mate for the mate."""

    column: int
    symbol: int
    becomes: int


@shape
class Relative(TypedDict):
    matrix: Rows
    """With its rows and columns in the input's order, and the input's symbols where it can."""
    certificate: str
    catalog_id: str | None
    identify: list[Identification]
    """Leads from the upper of the two matrices to the lower."""


@shape
class Part(TypedDict):
    rows: tuple[int, ...]
    matrix: Rows
    certificate: str
    catalog_id: str | None


@shape
class Composition(TypedDict):
    """On `columns` the distinct rows are `outer`. The rows that share one are a block."""

    kind: Literal["stack", "composition"]
    columns: tuple[int, ...]
    outer: Part
    blocks: list[Part]


@shape
class Family(AboutPattern):
    status: Status
    maximal: bool
    minimal: bool | None
    """Null if the time ran out first."""
    bases: tuple[int, ...]
    """How many each column has."""
    above: list[Relative]
    """The classes directly above."""
    below: list[Relative]
    maximal_classes: list[Relative]
    """Those at or above the input."""
    made_of: Composition | None
    cut_short: list[str]
    """The fields that may lack something, as the work or the list reached its limit."""


def family(given: Input, seconds: float) -> Family:
    matrix = given.matrix
    found = canon.family(matrix, seconds=0.8 * seconds)
    made, cut_short = None, [*found.cut_short, "made_of"]
    with suppress(canon.Undecided):
        made = canon.decompose(matrix, seconds=0.2 * seconds)
        cut_short.pop()
    return {
        "status": Status.COMPLETE_BASIS if matrix.height == 2**matrix.width else Status.UOM,
        "maximal": found.maximal,
        "minimal": found.minimal,
        "bases": found.bases,
        "above": list(map(_relative, found.above)),
        "below": list(map(_relative, found.below)),
        "maximal_classes": list(map(_relative, found.maximal_classes)),
        "made_of": _composition(made) if made else None,
        "cut_short": cut_short,
        **given.about_pattern,
    }


@shape
class Tiling(TypedDict):
    dimensions: tuple[int, ...]
    tiles: tuple[tuple[tuple[int, ...], ...], ...]
    """By tile and party, the levels."""
    certificate: str


@shape
class Recognition(AboutInput):
    finding: Finding
    summary: str
    """The answer in a few sentences, with what it does and does not show."""
    certificate: str
    catalog_id: str | None
    known_as: tuple[str, ...]
    matched: str | None
    """What it has in common with the known set: `unitaries`, `tiling` or `pattern`.
    On qubits it is always `pattern`: see `same_vectors_as`."""
    special_case_of: Relative | None
    made_of: Composition | None
    tiling: Tiling | None
    """The tiling that it is built from, in the levels in which it is given."""
    named: tuple[str, ...]
    """The names in GET /registry of the sets that it matches, with their parameters."""
    angles: tuple[float, ...] | None
    """For five vectors on two qutrits, angles with which `sixparam` gives them."""
    same_vectors_as: tuple[str, ...]
    """Those of `named` that have these very vectors, up to local unitaries."""
    tolerance: float | None
    """If a match rests on numbers that are not exact, what was taken for zero."""


def recognize(given: Input, seconds: float) -> Recognition:
    found = canon.recognize(given.item.subject, seconds=seconds)
    return {
        "finding": found.finding,
        "summary": found.summary,
        "certificate": found.certificate,
        "catalog_id": found.catalog_id,
        "known_as": found.known_as,
        "matched": found.matched,
        "special_case_of": _relative(found.special_case_of) if found.special_case_of else None,
        "made_of": _composition(found.made_of) if found.made_of else None,
        "tiling": plain(found.tiling),
        "named": found.named,
        "angles": found.angles,
        "same_vectors_as": found.same_vectors_as,
        "tolerance": found.tolerance,
        **given.about,
    }


def _relative(found: "canon.Relative") -> Relative:
    steps = [
        Identification(column=s.column, symbol=s.symbol, becomes=s.becomes) for s in found.identify
    ]
    return Relative(
        matrix=found.matrix.rows,
        certificate=found.certificate,
        catalog_id=found.catalog_id,
        identify=steps,
    )


def _composition(made: "canon.Composition") -> Composition:
    outer, *blocks = (
        Part(
            rows=each.rows,
            matrix=each.matrix.rows,
            certificate=each.certificate,
            catalog_id=each.catalog_id,
        )
        for each in (made.outer, *made.blocks)
    )
    return Composition(
        kind="stack" if made.is_stack else "composition",
        columns=made.columns,
        outer=outer,
        blocks=blocks,
    )
