"""Confirms that a matrix or some product vectors are unextendible, without canon.

Usage: canon exists 13x9 --json | python3 check_witness.py
       canon build tiles --json | python3 check_witness.py

It needs only the standard library, but for large sets of vectors, which need NumPy.
"""

import json
import sys
from fractions import Fraction
from itertools import chain, combinations
from math import lcm, prod
from typing import Any

TOLERANCE = 1e-9  # for vectors, unless all their components are integers, which are taken exactly
LARGE = 30  # from so many vectors on, their complement is examined first


def orthogonal(u: list[int], v: list[int]) -> bool:
    return any(s != t and (s + 1) // 2 == (t + 1) // 2 for s, t in zip(u, v))


def coverable(left: set[int], columns: list[list[set[int]]]) -> bool:
    """Can one symbol (a set of rows) from each column cover the rows `left`?"""
    if len(left) <= len(columns):  # a column can always cover any single row
        return True
    columns = [sorted((s & left for s in c if len(s & left) > 1), key=len) for c in columns]
    while sum(sizes := [len(c[-1]) if c else 1 for c in columns]) >= len(left):
        # A row whose largest set has k rows uses up at least 1/k of a column.
        k = {i: len(s) for s in sorted(chain(*columns), key=len) for i in s}
        whole = lcm(*k.values())
        if sum(whole // k.get(i, 1) for i in left) > whole * len(columns):
            return False
        j = sizes.index(max(sizes))  # take the largest set, or else go on without it
        if coverable(left - columns[j][-1], columns[:j] + columns[j + 1 :]):
            return True
        columns = [c[:-1] if c == columns[j] else c for c in columns]  # equal columns fare alike
    return False


def extendible(rows: list[list[int]]) -> bool:
    """The mates of symbols that cover all rows would be one more orthogonal row."""
    columns = [
        [{i for i, t in enumerate(c) if t == s} for s in dict.fromkeys(c)] for c in zip(*rows)
    ]
    return coverable(set(range(len(rows))), columns)


def confirmed(rows: list[list[int]]) -> bool:
    symbols = all(type(s) is int and s > 0 for row in rows for s in row)
    if not symbols or len({len(row) for row in rows}) != 1 or not rows[0]:
        return False
    all_orthogonal = all(orthogonal(u, v) for u, v in combinations(rows, 2))
    return all_orthogonal and not extendible(rows)


Vector = list[Any]  # the real parts, and then the imaginary parts


def rest(vector: Vector, basis: list[Vector]) -> Vector:
    """What is left of a vector once its parts along an orthogonal basis are taken away."""
    for other in basis + basis:  # twice, which removes the error of rounding
        along = dot(other, vector) / dot(other, other)
        vector = [x - along * y for x, y in zip(vector, other)]
    return vector


def dot(u: Vector, v: Vector) -> Any:
    return sum(x * y for x, y in zip(u, v))


def times_i(vector: Vector) -> Vector:
    half = len(vector) // 2
    return [-y for y in vector[half:]] + vector[:half]


def shareable(rows: list[list[Vector]], room: list[int], errors: list[float], zero: float) -> bool:
    """Can each row go to a party, so that no party's rows span its space?

    A row is left only with what is outside each party's span. That counts as nothing if it is
    below `zero`, or below the error that has built up in the party.
    """
    limits = [max(zero, 10 * error) ** 2 for error in errors]
    rows = [r for r in rows if all(dot(v, v) > limit for v, limit in zip(r, limits))]
    if not rows:
        return True
    for j, vector in enumerate(rows[0]):
        if room[j]:
            added = [vector, times_i(vector)]
            left = [[*r[:j], rest(r[j], added), *r[j + 1 :]] for r in rows[1:]]
            error = errors[j] and errors[j] * (1 + dot(vector, vector) ** -0.5)
            less, grown = (
                [*room[:j], room[j] - 1, *room[j + 1 :]],
                [*errors[:j], error, *errors[j + 1 :]],
            )
            if shareable(left, less, grown, zero):
                return True
    return False


def has_no_product(rows: list[list[Vector]], error: float) -> bool:
    """Whether the complement surely holds no product vector. False settles nothing.

    If the rows of W span it and xW is a product, all 2x2 minors of xW vanish. They are linear in
    the matrix X = x'x. The matrices that satisfy them span a new W, in which X is a product again.
    """
    import numpy as np

    rng, shape = np.random.default_rng(0), [len(v) // 2 for v in rows[0]]
    full = np.ones((len(rows), 1))
    for party, d in zip(zip(*rows), shape):
        own = np.array(party, float)
        own = (own[:, :d] + 1j * own[:, d:]) / np.linalg.norm(own, axis=1)[:, None]
        full = (full[:, :, None] * own[:, None, :]).reshape(len(rows), -1)
    space, error = np.linalg.qr(full.T, "complete")[0][:, len(rows) :].T, error * len(rows) ** 0.5
    for _ in range(5):
        if not 0 < (k := len(space)) <= 80:
            break
        (a, b), count = np.triu_indices(k), k * (k + 1) * 3 // 5 + 12
        weights, equations = np.where(a == b, 0.5, 0.5**0.5), np.zeros((count, len(a)), complex)
        for j, d in enumerate(shape):
            flat = np.moveaxis(space.reshape(k, *shape), j + 1, 1).reshape(k, d, -1)
            left, right = (rng.normal(size=(2, count, n)) for n in flat.shape[1:])
            m = np.einsum("pea,qeka->pqek", left, np.tensordot(right, flat, (2, 2)))
            for u, v in ((m[0, 0], m[1, 1]), (-m[0, 1], m[1, 0])):
                equations += (u[:, a] * v[:, b] + u[:, b] * v[:, a]) * weights
        _, values, vectors = np.linalg.svd(equations / count**0.5, full_matrices=False)
        small = values < max(1e-6, 100 * error)
        error /= min(values[~small].min(initial=1), 1)
        space, shape = np.zeros((small.sum(), k, k), complex), [k, k]
        space[:, a, b] = space[:, b, a] = vectors[small].conj() * np.where(a == b, 1, 0.5**0.5)
    return not len(space)


def confirmed_vectors(given: list[list[list[Any]]]) -> bool | None:
    """given[row][party][component] is a number, or its real and imaginary parts.

    None means that it is too close to call, or that the search would take too long.
    """
    pairs = [[[c if isinstance(c, list) else [c, 0] for c in v] for v in row] for row in given]
    rows = [[[c[0] for c in v] + [c[1] for c in v] for v in row] for row in pairs]
    if len({tuple(map(len, row)) for row in rows}) != 1 or not all(map(any, chain(*rows))):
        return False
    zero = 0 if all(x == int(x) for v in chain(*rows) for x in v) else TOLERANCE
    rows = [[[x / dot(v, v) ** 0.5 if zero else int(x) for x in v] for v in r] for r in rows]

    def overlap(u: Vector, v: Vector) -> Any:
        return max(abs(dot(u, v)), abs(dot(times_i(u), v)))

    worst = max((min(map(overlap, a, b)) for a, b in combinations(rows, 2)), default=0)
    room, error = [len(v) // 2 - 1 for v in rows[0]], max(worst, 1e-15)
    if worst > zero or len(rows) == prod(d + 1 for d in room):
        return bool(worst <= zero)
    if len(rows) >= LARGE and prod(d + 1 for d in room) <= 4096:
        if has_no_product(rows, error):
            return True
        if len(rows) * sum(room) > 800:  # the search would not end
            return None
    rows = rows if zero else [[list(map(Fraction, v)) for v in row] for row in rows]
    if not shareable(rows, room, [zero and error] * len(room), zero):
        return True
    return None if zero and not shareable(rows, room, [0] * len(room), zero) else False


def verdict(given: Any) -> tuple[bool | None, str]:
    if isinstance(given, dict) and (vectors := given.get("integers") or given.get("vectors")):
        return confirmed_vectors(vectors), f"{len(vectors)} vectors"
    matrix = given["matrix"] if isinstance(given, dict) else given
    good = bool(matrix) and confirmed(matrix)
    return good, f"{len(matrix)}x{len(matrix[0])}" if good else ""


if __name__ == "__main__":
    try:
        good, what = verdict(json.load(sys.stdin))
    except (ValueError, TypeError, LookupError, OverflowError):
        print(
            "cannot use this input: give JSON with `matrix`, as rows of symbols, or with `vectors`,"
            " by row, party and component. `canon read FILE -o set.json` writes those.",
            file=sys.stderr,
        )
        sys.exit(2)
    failure = "NOT CONFIRMED: too close to call, or too large" if good is None else "REJECTED"
    print(f"confirmed: {what}" if good else failure)
    sys.exit(not good)
