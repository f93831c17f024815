"""Proves that a true UPB lies next to a set of doubles: python -m tools.systems.intervals

Every inequality is decided in ball arithmetic. Floating point only suggests what to try.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import flint
import numpy as np
from scipy.linalg import qr

from canon import ProductSet
from canon.known.random_sets import slopes
from canon.systems import sizes, sums
from canon.vectors.pattern import first_rows
from tools.systems.__main__ import SYSTEMS, save

_MOST_DETERMINANTS = 400_000


def radius(vectors: Any, edges: list[tuple[int, int]]) -> float | None:
    """Within this distance there are vectors that are orthogonal along all the edges.

    The overlaps are F(x) = J(x) x / 2, where J is linear, with |J(h)| <= sqrt(2 m) |h|. Let R be
    near a right inverse of J(x). If y - F(x + R y) contracts a ball into itself, F has a zero
    there.
    """
    if not edges:
        return 0
    floats = slopes(vectors, edges)
    slope, right = flint.arb_mat(floats.tolist()), flint.arb_mat(np.linalg.pinv(floats).tolist())
    x = flint.arb_mat([[each] for each in np.ravel([vectors.real, vectors.imag]).tolist()])
    ball = _norm(slope * x)  # twice the size of F(x)
    miss = _norm(slope * right - flint.arb_mat(np.eye(len(floats)).tolist()))
    if miss + flint.arb(2 * len(vectors)).sqrt() * _norm(right) * _norm(right) * ball < 0.5:
        return 2 * float((_norm(right) * ball).upper())
    return None


def _norm(matrix: Any) -> Any:
    squares = sum((x.abs_upper() * x.abs_upper() for x in matrix.entries()), flint.arb(2) ** -200)
    return squares.sqrt().upper()


def _plans(vectors: ProductSet) -> Iterator[list[list[tuple[int, int]]]]:
    """By party, pairs of rays that make all rows orthogonal: all, and then as few as will do."""
    pattern, rng = vectors.pattern, np.random.default_rng(0)
    yield list(map(list, pattern.orthogonal))
    for _ in range(20):
        plan = [set[tuple[int, int]]() for _ in vectors.parties]
        for i, k in rng.permutation(np.transpose(np.triu_indices(vectors.height, 1))):
            pairs = [(min(own[i], own[k]), max(own[i], own[k])) for own in pattern.rays]
            if not any(pair in own for pair, own in zip(pairs, plan)):
                j = rng.choice([j for j, p in enumerate(pairs) if p in pattern.orthogonal[j]])
                plan[j].add(pairs[j])
        yield list(map(sorted, plan))


def is_proved(vectors: ProductSet) -> bool:
    pattern = vectors.pattern
    if pattern.unmet().any():
        return False
    rays = [party[first_rows(own)] for party, own in zip(vectors.parties, pattern.rays)]
    found = ([radius(*each) for each in zip(rays, plan)] for plan in _plans(vectors))
    if not (radii := next((each for each in found if None not in each), None)):
        return False

    @cache
    def spans(j: int, taken: frozenset[int]) -> bool:
        own, d = rays[j][list(taken)], vectors.dimensions[j]
        if len(own) < d:
            return False
        chosen = own[qr(own.T, mode="r", pivoting=True)[1][:d]].tolist()
        balls = [
            [flint.acb(*(flint.arb(x, radii[j]) for x in (z.real, z.imag))) for z in v]
            for v in chosen
        ]
        return not flint.acb_mat(balls).det().contains(0)

    def may_share(shares: tuple[frozenset[int], ...], i: int) -> bool:
        if i == vectors.height or spans.cache_info().currsize > _MOST_DETERMINANTS:
            return True
        if any(own[i] in share for own, share in zip(pattern.rays, shares)):
            return may_share(shares, i + 1)
        grown = ((j, share | {pattern.rays[j][i]}) for j, share in enumerate(shares))
        return any(
            not spans(j, own) and may_share((*shares[:j], own, *shares[j + 1 :]), i + 1)
            for j, own in grown
        )

    return not may_share((frozenset(),) * vectors.width, 0)


def numerical_sets() -> Iterator[tuple[sums.System, int, dict[str, Any]]]:
    for system in SYSTEMS:
        held = sums.stored(system).items()
        yield from ((system, rows, own) for rows, own in held if own["grade"] == "tolerance")


if __name__ == "__main__":
    for system, rows, witness in list(numerical_sets()):
        is_so = is_proved(sizes.from_lists(sizes.parties_in(witness)))
        save(system, sums.stored(system) | {rows: {**witness, "proved": is_so}})
        print(system, rows, "proved" if is_so else "NOT PROVED", flush=True)
