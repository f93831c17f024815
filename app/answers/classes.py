"""The class of an input: its certificate, whether two are equivalent, and its switches."""

from typing import NotRequired, cast

from typing_extensions import TypedDict

import canon
from canon import Item, Matrix, Status
from canon.hosting import listed

from .shared import (
    AboutInput,
    AboutPattern,
    Components,
    Input,
    Pair,
    Rows,
    about_both,
    decimal,
    rows_of,
    shape,
)

_MOST_SWITCHED_ENTRIES = 400_000  # in the matrices of one page


@shape
class Witness(TypedDict):
    """From a to b: `b[i][j] == renaming[j][str(a[row_order[i]][column_order[j]])]`."""

    row_order: NotRequired[tuple[int, ...]]
    """Absent only between tilings."""
    column_order: tuple[int, ...]
    renaming: NotRequired[list[dict[int, int]]]
    """Of symbols; beyond qubits, of rays. Absent up to unitaries."""
    renaming_as_written: NotRequired[list[dict[str, str]]]
    """The same in the inputs' own names, if they have any."""
    unitaries: NotRequired[list[list[Components]]]
    """`b[i][j]` is `unitaries[j] @ a[row_order[i]][column_order[j]]`, up to a phase."""
    error: NotRequired[float]
    """The largest distance between those two unit vectors."""
    level_orders: NotRequired[tuple[tuple[int, ...], ...]]
    """Between tilings: level k of party j in b is the level `level_orders[j][k]` in a."""


@shape
class Pattern(TypedDict):
    """Parallel vectors of a party are one ray. Rays count from 0, in the order of their rows."""

    dimensions: tuple[int, ...]
    rays: Rows
    """By party and row."""
    orthogonal: tuple[tuple[Pair, ...], ...]
    """By party, the pairs of rays."""


@shape
class Canonical(AboutPattern):
    certificate: str
    canonical_matrix: Rows | None
    """Null if a party is no qubit."""
    witness: Witness
    """From the input to the canonical matrix or pattern."""
    automorphism_count: str
    """In decimal, since it may be huge."""
    column_features: tuple[tuple[Pair, ...], ...] | None
    """On qubits, for each column the (smaller, larger) multiplicities of each basis."""
    catalog_id: str | None
    """Null if the matrix is no UOM, or if no catalog of its size is shipped."""
    status: Status
    canonical_pattern: NotRequired[Pattern]
    """If a party is no qubit."""


def canonical(given: Input, seconds: float | None) -> Canonical:
    found = canon.describe(given.item.pattern, seconds=seconds)
    form = found.form
    answer: Canonical = {
        "certificate": form.certificate,
        "canonical_matrix": form.matrix.rows if isinstance(form, canon.CanonicalForm) else None,
        "witness": _witness(form.witness, given.item, None),
        "automorphism_count": decimal(found.automorphism_count),
        "column_features": found.column_features,
        "catalog_id": found.catalog_id,
        "status": cast(
            Status, found.status.value
        ),  # a plain string is far quicker to write as JSON
    }
    answer.update(given.about_pattern)  # type: ignore[typeddict-item]
    if not isinstance(form, canon.CanonicalForm):
        pattern = form.pattern
        answer["canonical_pattern"] = Pattern(
            dimensions=pattern.dimensions, rays=pattern.rays, orthogonal=pattern.orthogonal
        )
    return answer


@shape
class Equivalent(AboutInput):
    equivalent: bool
    up_to: str
    """What was compared. `pattern` is only which states are equal and which orthogonal."""
    witness: Witness | None
    common_matrix: Rows | None
    reason: str | None
    """What tells the two apart."""
    tolerance: float | None
    """If the answer rests on numbers that are not exact, what was taken for zero."""
    status_a: Status
    status_b: Status


def equivalent(
    a: Input, b: Input, method: str, up_to: str, seconds: float | None, verify_seconds: float
) -> Equivalent:
    subjects = (each.item.as_given if up_to == "pattern" else each.item.subject for each in (a, b))
    found = canon.compare(*subjects, method=method, seconds=seconds, up_to=up_to)
    witness = _witness(found.witness, a.item, b.item) if found.witness else None
    if turn := found.unitary_witness:
        witness = Witness(
            row_order=turn.row_order,
            column_order=turn.column_order,
            unitaries=listed(turn.unitaries),
            error=turn.error,
        )
    if moved := found.tiling_witness:
        witness = Witness(column_order=moved.column_order, level_orders=moved.level_orders)
    answer: Equivalent = {
        "equivalent": found.equivalent,
        "up_to": found.up_to,
        "witness": witness,
        "common_matrix": rows_of(found.common_matrix),
        "reason": found.reason,
        "tolerance": found.tolerance,
        "status_a": a.status(verify_seconds / 2),
        "status_b": b.status(verify_seconds / 2),
    }
    answer.update(about_both(a, b))  # type: ignore[typeddict-item]
    return answer


def _witness(witness: "canon.Witness", a: Item, b: Item | None) -> Witness:
    """JSON turns the symbols that are keys into strings."""
    renaming = [names.copy() for names in witness.renaming]  # type: ignore[attr-defined]
    answer = Witness(
        row_order=witness.row_order, column_order=witness.column_order, renaming=renaming
    )
    if a.names or (b and b.names):
        answer["renaming_as_written"] = [
            {a.name(old, s): b.name(j, t) if b else str(t) for s, t in names.items()}
            for j, (old, names) in enumerate(zip(witness.column_order, renaming))
        ]
    return answer


@shape
class Switch(TypedDict):
    rows: Pair
    columns: Pair
    matrix: Rows
    equivalent_to_input: bool


@shape
class Switches(AboutPattern):
    switches: list[Switch]
    status: Status
    complete: bool
    """Whether the list goes on to the last site."""
    next_offset: int | None
    """If it does not, the `offset` that continues it."""


def switch(given: Input, offset: int, limit: int | None, verify_seconds: float | None) -> Switches:
    matrix: Matrix = given.matrix
    if limit is None:
        limit = max(1, _MOST_SWITCHED_ENTRIES // (matrix.height * matrix.width))
    found = canon.switches(matrix, offset=offset, limit=limit + 1)
    switches = [
        Switch(
            rows=each.rows,
            columns=each.columns,
            matrix=each.matrix.rows,
            equivalent_to_input=each.equivalent_to_input,
        )
        for each in found[:limit]
    ]
    return {
        "switches": switches,
        "status": given.status(verify_seconds),
        "complete": len(found) <= limit,
        "next_offset": None if len(found) <= limit else offset + limit,
        **given.about_pattern,
    }
