"""From full vectors to a vector for each party."""

import math
from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from canon.errors import InputError
from canon.matrix import system_text
from canon.vectors import exact
from canon.vectors.precision import QUBIT_TOLERANCE, rounding_of
from canon.vectors.product_set import ProductSet, Vectors, from_parties, normalised, tensored


class Entangled(InputError):
    def __init__(self, message: str, rows: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.rows = rows


def factored(full: NDArray[Any], dimensions: Sequence[int], tolerance: float | None) -> ProductSet:
    """`full` has a vector in each row, and in a vector the first party leads."""
    if math.prod(dimensions) != full.shape[1]:
        raise InputError(
            f"the vectors have {full.shape[1]} components, but the system"
            f" {system_text(dimensions)} needs {math.prod(dimensions)}"
        )
    unit, allowed = normalised(full), _allowed(full, tolerance)
    parties = _fibres(full, unit, dimensions)
    distances = _distances(unit, parties)
    if not len(rows := np.flatnonzero(distances > allowed)):
        vectors = from_parties(parties, tolerance, max(2 * rounding_of([full]), distances.max()))
        if not len(rows := _inexact_products(full, vectors)):
            return vectors
    on = "of qubit states" if set(dimensions) == {2} else f"on the system {system_text(dimensions)}"
    raise Entangled(
        f"vector {rows[0]} is not a product {on}, so it is entangled: it is"
        f" {distances[rows[0]]:.2g} away from one, and the tolerance is {allowed:.2g}",
        rows.tolist(),
    )


def finest_systems(full: NDArray[Any], tolerance: float | None) -> list[tuple[int, ...]]:
    """The systems of two parties or more on which all rows are products, and no party splits."""
    total, unit, allowed = full.shape[1], normalised(full), _allowed(full, tolerance)
    divisors = [a for a in range(2, total // 2 + 1) if total % a == 0]

    def splits(a: int, rows: slice) -> bool:
        parts = _fibres(unit[rows], unit[rows], (a, total // a))
        return bool(_distances(unit[rows], parts).max() <= allowed)

    cuts = [a for a in divisors if splits(a, slice(-2, None)) and splits(a, slice(None))]

    def chains(chain: list[int]) -> list[list[int]]:
        above = [a for a in cuts if a > chain[-1] and a % chain[-1] == 0]
        nearest = [a for a in above if not any(a > b and a % b == 0 for b in above)]
        found: list[list[int]] = []
        for a in nearest:
            found += chains([*chain, a]) if len(found) < 4 else []  # a few show that it is unclear
        return found or [[*chain, total]]

    return [tuple(b // a for a, b in pairwise(chain)) for chain in chains([1]) if len(chain) > 2]


def _allowed(full: NDArray[Any], tolerance: float | None) -> float:
    return tolerance or max(QUBIT_TOLERANCE, 4 * rounding_of([full]))


def _fibres(full: NDArray[Any], unit: Vectors, dimensions: Sequence[int]) -> list[NDArray[Any]]:
    """In a product, the entries that differ from the largest only in party j are that factor."""
    peak, rows = np.abs(unit).argmax(axis=1)[:, None], np.arange(len(unit))[:, None]
    steps = [math.prod(dimensions[j + 1 :]) for j in range(len(dimensions))]
    return [
        full[rows, peak + (np.arange(d) - peak // step % d) * step]
        for d, step in zip(dimensions, steps)
    ]


def _distances(unit: Vectors, parties: list[NDArray[Any]]) -> NDArray[np.float64]:
    product = tensored(list(map(normalised, parties)))
    along = np.sum(product.conj() * unit, axis=1, keepdims=True)
    distances: NDArray[np.float64] = np.linalg.norm(unit - along * product, axis=1)
    return distances


def _inexact_products(full: NDArray[Any], vectors: ProductSet) -> NDArray[np.intp]:
    """Among integers so large that the tolerance could hide it, the rows that are entangled."""
    large = vectors._integers and full.dtype.kind in "iuO" and abs(full).max() > 100
    if not (large and vectors._integers and (given := exact.integers_of(full))):
        return np.arange(0)
    products = (reduce(exact.tensor, row) for row in zip(*vectors._integers))
    return np.flatnonzero([exact.ray(u) != exact.ray(v) for u, v in zip(given, products)])
