"""Whether an input is a UOM or a UPB, and how it was read."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, NotRequired, cast

from typing_extensions import TypedDict

import canon
from canon import Item, Status
from canon.hosting import ket_text, kets, listed, precision_of

from .results import answer_of, shape_of
from .shared import (
    AboutInput,
    Components,
    Input,
    Pair,
    Precision,
    Rows,
    Unread,
    rows_of,
    shape,
    unread_of,
)

PAIRS_NAMED = 100

if TYPE_CHECKING:
    RoleName = str
else:
    RoleName = canon.Span.__annotations__["role"]


@shape
class Origin(TypedDict):
    name: str
    """As in "ψ_3 with k = 2"."""
    line: int
    start: int | None
    end: int | None
    label: str
    indices: dict[str, int | str]


def origin(found: "canon.Origin") -> Origin:
    return {
        "name": str(found),
        "line": found.line,
        "start": found.start,
        "end": found.end,
        "label": found.label,
        "indices": dict(found.indices),
    }


@shape
class Span(TypedDict):
    start: int
    end: int
    role: RoleName


@shape
class SetAside(TypedDict):
    line: int
    text: str
    reason: str


@shape
class Verdict(AboutInput):
    status: Status
    dimensions: tuple[int, ...]
    non_orthogonal_pairs: tuple[Pair, ...]
    """All of them, up to CANON_MAX_LISTED_PAIRS."""
    non_orthogonal_count: int
    origins: NotRequired[dict[int, Origin]]
    """For a text, where the rows of the first hundred pairs come from."""
    extension: tuple[int, ...] | None
    """For the status `extendible` on qubits, a row of symbols that is orthogonal to all."""
    extension_as_written: str | None
    """The extension in the input's own names, as a line that can be appended to it."""
    extension_vectors: list[Components] | None
    """The extension by party, if the input has vectors."""
    exact: bool
    tolerance: float | None
    """Unless the verdict is exact, what was taken for zero."""
    margin: float | None
    """Unless it is exact, the least overlap or distance that was taken for not zero."""
    parameters: tuple[str, ...]
    """The letters that the set leaves free. Its status is then that of generic values."""
    complex_parameters: tuple[str, ...]
    """Those that were taken as complex. The others are real."""
    fails_if: tuple[tuple[str, ...], ...]
    """Lists of polynomials, as SymPy reads them. It is extendible where all of one list vanish."""
    fails_if_complete: bool
    """Whether it is extendible nowhere else."""
    degenerate_if: tuple[tuple[str, ...], ...]
    """Likewise, where a factor of a whole vector is zero or has no value."""
    overlaps: tuple[str, ...]
    """With parameters, that of each of the first pairs that are not orthogonal."""


def verify(given: Input, seconds: float | None, max_pairs: int | None) -> Verdict:
    return _verdict(given, canon.verify(given.item, seconds=seconds, max_pairs=max_pairs))


def _verdict(given: Input, verdict: "canon.Verdict") -> Verdict:
    item = given.item
    offending = {row for pair in verdict.non_orthogonal_pairs[:PAIRS_NAMED] for row in pair}
    origins = {
        i: origin(o) for i, o in enumerate(item.origins if offending else ()) if i in offending
    }
    return {
        "status": verdict.status,
        "dimensions": item.dimensions,
        "non_orthogonal_pairs": verdict.non_orthogonal_pairs,
        "non_orthogonal_count": verdict.non_orthogonal_count,
        "extension": verdict.extension,
        "extension_as_written": as_written(item, verdict),
        "extension_vectors": listed(verdict.extension_vectors),
        "exact": verdict.tolerance is None,
        "tolerance": verdict.tolerance,
        "margin": verdict.margin,
        "parameters": verdict.parameters,
        "complex_parameters": verdict.complex_parameters,
        "fails_if": verdict.fails_if,
        "fails_if_complete": verdict.fails_if_complete,
        "degenerate_if": verdict.degenerate_if,
        "overlaps": verdict.overlaps,
        **({"origins": origins} if origins else {}),  # type: ignore[typeddict-item]
        **given.about,
    }


def proof_shape() -> Any:
    return shape_of(
        canon.Proof,
        "",
        Verdict,
        omit=("verdict", "format", "text", "finding"),
        proof=(str | None, "The content of the file. Null unless the claim holds."),
        holds=(bool | None, "Null if that is not decided."),
        reason=(str | None, "Why a claim other than `upb` holds or fails, or is not decided."),
    )


def prove(given: Input, found: "canon.Proof", max_pairs: int) -> dict[str, Any]:
    pairs = found.verdict.non_orthogonal_pairs[:max_pairs]
    holds = None if found.verdict.status is Status.UNDECIDED else found.text is not None
    return {
        **_verdict(given, replace(found.verdict, non_orthogonal_pairs=pairs)),
        **answer_of(found, omit=("verdict", "format", "text", "finding")),
        "proof": found.text,
        "holds": holds if found.finding is None else found.finding.value,
        "reason": None if found.finding is None else found.finding.reason,
    }


def as_written(item: Item, verdict: "canon.Verdict") -> str | None:
    if verdict.parameters:  # an extension of one member cannot be appended to the family
        return None
    if verdict.extension and (item.names or not verdict.extension_vectors):
        return item.written(verdict.extension)
    if not verdict.extension_vectors:
        return None
    return ket_text(verdict.extension_vectors, item.first_level)


@shape
class ReadItem(TypedDict):
    place: str
    size: str
    dimensions: tuple[int, ...]
    matrix: Rows | None
    """Null if a party is no qubit."""
    names: tuple[dict[int, str], ...] | None
    """By column, how each symbol and its mate are written. Null if as the symbols themselves."""
    vectors: list[list[Components]] | None
    """By row and party, if a party is no qubit."""
    qubit_vectors: list[list[Components]] | None
    """The same on qubits, if the input gives definite states."""
    precision: Precision | None
    first_level: int
    """Whether the input counts its levels from 0 or from 1."""
    kets: list[str] | None
    """Each row as a ket, if the input gives kets or numbers."""
    origins: list[Origin]
    """By row, where it comes from. Empty if the input has no lines."""
    doubts: tuple[str, ...]
    remedies: list[dict[str, Any]]
    """For each doubt, the options that give the other reading. Empty if there are none."""
    causes: list[str]
    """Each doubt, without the sentence that names those options."""


@shape
class Reading(TypedDict):
    matrices: list[Rows]
    """Those on qubits."""
    places: tuple[str, ...]
    items: list[ReadItem]
    """Those on any parties, with the input's own names."""
    read_as: str
    doubts: tuple[str, ...]
    skipped: tuple[str, ...]
    """Why other parts of a document could not be read."""
    unread: list[Unread]
    set_aside: list[SetAside]
    """The formulas that gave no vector."""
    spans: list[Span]
    """For a text, the role of each stretch, in characters. They cover all but white space."""


def reading(found: "canon.Reading") -> Reading:
    items: list[ReadItem] = [
        {
            "place": item.place,
            "size": item.size,
            "dimensions": item.dimensions,
            "matrix": rows_of(item.matrix),
            "names": item.names,
            "vectors": None if item.matrix else listed(item.vectors),
            "qubit_vectors": listed(item.vectors) if item.matrix else None,
            "precision": cast(Precision | None, precision_of(item.vectors)),
            "first_level": item.first_level,
            "kets": kets(item),
            "origins": list(map(origin, item.origins)),
            "doubts": item.doubts,
            "causes": item.causes,
            "remedies": item.remedies,
        }
        for item in found.items
    ]
    return {
        "matrices": [matrix.rows for matrix in found.matrices],
        "places": found.places,
        "items": items,
        "read_as": found.read_as,
        "doubts": found.doubts,
        "skipped": found.skipped,
        "unread": unread_of(found.unread),
        "set_aside": [
            {"line": s.line, "text": s.text, "reason": s.reason} for s in found.set_aside
        ],
        "spans": [{"start": s.start, "end": s.end, "role": s.role} for s in found.spans],
    }
