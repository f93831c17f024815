"""`verify` on product vectors, beside toqito."""

import math
import multiprocessing
from collections.abc import Iterator
from functools import partial
from typing import Any

import canon
from benchmarks.timing import Row, best_of, shown, versus

# toqito fails on parties of unequal dimensions.
_SETS = (
    *("shifts", "tiles", "min4x4", "feng4x4", "gentiles1:4", "feng2x2x2x2", "genshifts:5"),
    *("3,3,3", "5,5", "6,6", "quadres:7", "4,4,4", "3,3,3,3", "gentiles1:6"),
)
_PATIENCE = 20  # seconds


def _verify(rows: list[Any]) -> None:
    if not canon.verify(canon.ProductSet(rows)):
        raise RuntimeError("canon finds an extension")


def _toqito_seconds(full: list[Any], dimensions: list[int]) -> float:
    from toqito.state_props import is_unextendible_product_basis

    return best_of(1, partial(is_unextendible_product_basis, full, dimensions))[0]


def _toqito(vectors: canon.ProductSet) -> float:
    """In a process of its own, so that it can be stopped."""
    arguments = list(canon.state_vectors(vectors)), list(vectors.dimensions)
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(_toqito_seconds, arguments).get(_PATIENCE)
        except multiprocessing.TimeoutError:
            return math.inf


def measure() -> Iterator[Row]:
    import toqito.state_props  # noqa: F401  (before any clock runs)

    times = []
    for name in _SETS:
        vectors = canon.build(name).vectors
        [ours] = best_of(25, partial(_verify, vectors.tolist()))
        times.append((name, ours, _toqito(vectors)))
    slow = [each for each in times if 1 < each[2] < math.inf]
    name, ours, theirs = min(slow, key=lambda each: each[2] / each[1])
    work = f"`verify` on vectors, worst ratio of the {len(slow)} sets where toqito needs 1 to 20 s"
    yield versus(f"{work}: {name}", ours, "toqito", theirs)
    if unfinished := [each for each in times if each[2] == math.inf]:
        name, ours, _ = max(unfinished, key=lambda each: each[1])
        work = f"The slowest of the {len(unfinished)} sets where it needs more: {name}"
        yield work, shown(ours), "toqito", f"over {_PATIENCE} s", f"over {_PATIENCE / ours:,.0f}"
