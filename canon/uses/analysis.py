"""The properties of a UPB that its uses depend on, each with the kind of result that it is."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from canon.core.verification import Status
from canon.errors import InputError, Undecided
from canon.matrix import Matrix, MatrixLike, as_subject
from canon.running import stopping
from canon.running.stopping import Stop
from canon.running.workers import Progress
from canon.uses import entanglement, nonlocality
from canon.uses.entanglement import Cut
from canon.uses.figures import Figure, Kind, not_decided
from canon.uses.separable import Effect, separable_measurement
from canon.vectors.product_set import ProductSet, Vectors, check_room
from canon.vectors.realization import as_vectors, bound_entangled_state, projector
from canon.vectors.validity import verify

Value = TypeVar("Value")

_NO_PROOF = (
    "found by the see-saw method, so the true value may be lower. With a value that is too high,"
    " P - εI is no witness: this figure does not prove that it is one"
)


@dataclass(frozen=True, slots=True, eq=False)
class Analysis:
    status: Status
    vectors: ProductSet  # the input's own, or those that `realize` gives a matrix
    about: str  # which of the two
    locally_irreducible: Figure[bool]
    strongly_nonlocal: Figure[bool]
    separably_distinguishable: Figure[bool]
    rank: Figure[int]  # of the bound entangled state
    partial_transposes: Figure[tuple[Cut, ...]]
    least_overlap: Figure[float]
    measurement: tuple[Effect, ...] | None = None
    closest_product_state: tuple[Vectors, ...] | None = None  # it has the least overlap

    def state(self) -> Vectors:
        """(I - P) / (D - m), where P projects on the span of the rows."""
        return bound_entangled_state(self.vectors)

    def witness(self) -> Vectors:
        """P - εI, with the least overlap that was found as ε."""
        if self.least_overlap.value is None:
            raise InputError(f"there is no witness: {self.least_overlap.reason}")
        dimension = math.prod(self.vectors.dimensions)
        check_room(dimension**2, f"an operator on {self.vectors.width} parties")
        operator: Vectors = projector(self.vectors) - self.least_overlap.value * np.eye(dimension)
        return operator


def analyze(
    matrix: MatrixLike,
    *,
    seed: int = 0,
    seconds: float | None = 60,
    progress: Progress | None = None,
) -> Analysis:
    """Nonlocality, separable distinguishability, and the entanglement of the state of a UPB.

    A part that would pass its limit, or its share of `seconds`, is not decided, and says why.

    >>> found = analyze("tiles")
    >>> found.separably_distinguishable.value, round(found.least_overlap.value, 7)
    (True, 0.0284162)
    """
    subject = as_subject(matrix)
    status = verify(subject, seconds=seconds and seconds / 4, max_pairs=0).status
    if status is Status.NOT_ORTHOGONAL:
        raise InputError(
            "the rows are not orthogonal, so there is nothing to analyze: see `verify`"
        )
    vectors, tell = as_vectors(subject, seed), progress or (lambda _: None)
    about = "these vectors"
    if isinstance(subject, Matrix):
        about = (
            f"the random vectors that `realize` gives with the seed {seed};"
            " others with this pattern may differ"
        )
    why = (
        "the set could not be verified in time"
        if status is Status.UNDECIDED
        else (
            "this needs a UPB,"
            f" and the set is {'a ' * (status is Status.COMPLETE_BASIS)}{status.replace('_', ' ')}"
        )
    )
    result = Analysis(
        status,
        vectors,
        about,
        nonlocality.locally_irreducible(vectors),
        nonlocality.strongly_nonlocal(vectors),
        not_decided(why),
        not_decided(why),
        not_decided(why),
        not_decided(why),
    )
    tell(0.2)
    if status is Status.COMPLETE_BASIS:
        effects = tuple(Effect(k, 1.0, row) for k, row in enumerate(vectors))
        itself = Figure(True, Kind.EXACT, "a complete product basis is itself such a measurement")
        return replace(result, separably_distinguishable=itself, measurement=effects)
    if status not in (Status.UOM, Status.UPB):
        return result
    share = seconds and seconds / 4
    separable, measurement = _in_time(lambda stop: separable_measurement(vectors, stop), share)
    tell(0.5)
    transposes, _ = _in_time(lambda stop: (_transposes(vectors, stop), None), share)
    overlap, closest = _in_time(
        lambda stop: _overlap(vectors, seed, stop, lambda x: tell(0.6 + 0.4 * x)), share
    )
    rank = Figure(
        math.prod(vectors.dimensions) - vectors.height,
        Kind.EXACT,
        "the dimension, less the number of rows",
    )
    return replace(
        result,
        separably_distinguishable=separable,
        measurement=measurement,
        rank=rank,
        partial_transposes=transposes,
        least_overlap=overlap,
        closest_product_state=closest,
    )


Extra = TypeVar("Extra")


def _in_time(
    work: Callable[[Stop], tuple[Figure[Value], Extra | None]], seconds: float | None
) -> tuple[Figure[Value], Extra | None]:
    try:
        return work(stopping.after(seconds))
    except Undecided:
        return not_decided(f"it passed its limit of {seconds:g} s"), None


def _transposes(vectors: ProductSet, stop: Stop) -> Figure[tuple[Cut, ...]]:
    theorem = "By a theorem of Bennett and others, each is exactly 0"
    if (
        2 ** (vectors.width - 1) - 1 > entanglement.MOST_CUTS
        or vectors.height > entanglement.MOST_ROWS
    ):
        return not_decided(
            f"the limit is {entanglement.MOST_CUTS} cuts and {entanglement.MOST_ROWS}"
            f" rows. {theorem}"
        )
    return Figure(
        tuple(entanglement.cuts(vectors, stop)),
        Kind.TOLERANCE,
        f"computed in floating point. {theorem}",
    )


def _overlap(
    vectors: ProductSet, seed: int, stop: Stop, progress: Progress
) -> tuple[Figure[float], tuple[Vectors, ...] | None]:
    if (
        vectors.height > entanglement.MOST_ROWS
        or max(vectors.dimensions) > entanglement.MOST_DIMENSION
    ):
        return not_decided(
            f"the limit is {entanglement.MOST_ROWS} rows,"
            f" and a dimension of {entanglement.MOST_DIMENSION}"
        ), None
    value, state = entanglement.least_overlap(vectors, seed, stop, progress)
    return Figure(value, Kind.UPPER_BOUND, _NO_PROOF), state
