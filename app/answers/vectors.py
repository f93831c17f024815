"""Concrete vectors: for a matrix, for a name, or for a system."""

from typing_extensions import TypedDict

import canon
from canon import Status

from .shared import AboutInput, Components, Input, listed, shape


@shape
class Realization(AboutInput):
    vectors: list[list[Components]]
    """By row, column and component: the real and the imaginary part."""
    seed: int
    status: Status


def realize(given: Input, seed: int, verify_seconds: float | None) -> Realization:
    vectors = listed(canon.realize(given.matrix, seed=seed))
    return {"vectors": vectors, "seed": seed, "status": given.status(verify_seconds), **given.about}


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


def built(found: "canon.Built") -> Built:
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
    from canon.existence.building import NAMED

    return {
        "named": [
            NamedSet(name=name, parameters=each.parameters, system=each.system, source=each.source)
            for name, each in NAMED.items()
        ]
    }
