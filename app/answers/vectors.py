"""Concrete vectors: for a matrix, for a name, or for a system."""

from typing import Any, cast

from typing_extensions import TypedDict

import canon
from canon import Status
from canon.hosting import listed, stated

from .results import answer_of, plain, shape_of
from .shared import (
    AboutInput,
    AboutPattern,
    Components,
    Input,
    Precision,
    Rows,
    shape,
)


@shape
class Realization(AboutPattern):
    vectors: list[list[Components]]
    """By row, column and component: the real and the imaginary part."""
    seed: int
    status: Status


def realize(given: Input, seed: int, verify_seconds: float | None) -> Realization:
    vectors = listed(canon.realize(given.matrix, seed=seed))
    return {
        "vectors": vectors,
        "seed": seed,
        "status": given.status(verify_seconds),
        **given.about_pattern,
    }


@shape
class Built(TypedDict):
    name: str
    dimensions: tuple[int, ...]
    rows: int
    vectors: list[list[Components]]
    """Unit vectors, by row and party."""
    status: Status
    minimum: int | None
    """The least size on this system, if a set is known that meets the lower bound."""
    minimum_reason: str | None
    """The source of that lower bound, and of the set that meets it."""
    minimal: bool | None
    """Whether no smaller one exists. Null if that is not known."""
    source: str
    larger_tile: tuple[int, ...] | None
    """If the set of a tiling is extendible, some of its tiles that together form a larger one."""
    exact: bool
    """Whether it was verified exactly. If not, it holds within `tolerance`."""
    integers: list[list[Components]] | None
    """If the vectors are multiples of integer ones, those. They are not of unit length."""
    tolerance: float | None
    precision: Precision | None
    symbols: str | None
    """If the set is exact and has roots, the same vectors as kets that keep those."""


@shape
class KnownVectors(Built):
    kets: list[str]
    """Each row as a ket."""


@shape
class Combined(Built, AboutPattern):
    """`stand_in` is there if an input is only a pattern, for which vectors were drawn."""


def built(found: "canon.Built") -> Built:
    beside = stated(found.vectors)
    return {
        "name": found.name,
        "dimensions": found.vectors.dimensions,
        "rows": found.vectors.height,
        "vectors": listed(list(found.vectors)),
        "status": found.status,
        "minimum": found.minimum,
        "minimum_reason": found.minimum_reason,
        "minimal": found.minimal,
        "source": found.source,
        "larger_tile": found.larger_tile,
        "exact": found.exact,
        "integers": listed(found.vectors) if found.exact and not beside["symbols"] else None,
        "tolerance": found.vectors.tolerance,
        "precision": beside["precision"],
        "symbols": beside["symbols"],
    }


@shape
class NamedSet(TypedDict):
    name: str
    parameters: str
    """What may follow the name and a colon."""
    system: str
    source: str


@shape
class NamedSets(TypedDict):
    named: list[NamedSet]


def named_sets() -> NamedSets:
    return {
        "named": [
            NamedSet(name=e.name, parameters=e.parameters, system=e.system, source=e.source)
            for e in canon.registry()
            if not e.certificate
        ]
    }


def registry_shape() -> Any:
    entry = shape_of(canon.NamedSet)
    entry.__name__ = entry.__qualname__ = "KnownSet"  # as released
    return TypedDict("Registry", {"sets": list[entry]})  # type: ignore[operator, valid-type]


def registry() -> dict[str, Any]:
    return {"sets": plain(canon.registry())}


@shape
class Extended(AboutInput):
    status: Status
    """`complete_basis` if nothing smaller was found. With `undecided`, nothing is added."""
    added: int
    minimal: bool | None
    """True if fewer rows cannot do. Null if that is not known."""
    summary: str
    matrix: Rows | None
    """On qubits. The given rows come first."""
    vectors: list[list[Components]] | None
    """If the input has concrete vectors. They are whole numbers if the set is exact."""
    precision: Precision | None
    symbols: str | None
    """If the set is exact and has roots, the same vectors as kets that keep those."""
    first_level: int
    """Whether the input counts its levels from 0 or from 1."""


def extended(given: Input, found: "canon.Extended") -> Extended:
    own = {"vectors": listed(found.vectors), "first_level": given.item.first_level}
    return cast(Extended, {**answer_of(found), **own, **stated(found.vectors), **given.about})
