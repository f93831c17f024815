"""Confirms that a matrix or some product vectors are unextendible, with the standard library alone.

Usage: canon exists 13x9 --json | python3 check_witness.py
       canon build tiles --json | python3 check_witness.py
"""

import json
import sys
from fractions import Fraction
from itertools import chain, combinations
from math import lcm
from typing import Any

TOLERANCE = 1e-9  # for vectors, unless all their components are integers, which are taken exactly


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


def shareable(rows: list[list[Vector]], spans: list[list[Vector]], zero: float) -> bool:
    """Can each row go to a party, so that no party's rows span its space?"""
    rows = [r for r in rows if all(dot(v, v) > zero**2 for v in r)]
    if not rows:
        return True
    for j, vector in enumerate(rows[0]):
        if len(spans[j]) + 2 < len(vector):
            added = [vector, times_i(vector)]
            left = [[*r[:j], rest(r[j], added), *r[j + 1 :]] for r in rows[1:]]
            if shareable(left, [*spans[:j], spans[j] + added, *spans[j + 1 :]], zero):
                return True
    return False


def confirmed_vectors(given: list[list[list[Any]]]) -> bool:
    """given[row][party][component] is a number, or its real and imaginary parts."""
    pairs = [[[c if isinstance(c, list) else [c, 0] for c in v] for v in row] for row in given]
    rows = [[[c[0] for c in v] + [c[1] for c in v] for v in row] for row in pairs]
    if len({tuple(map(len, row)) for row in rows}) != 1 or not all(map(any, chain(*rows))):
        return False
    zero = 0 if all(x == int(x) for v in chain(*rows) for x in v) else TOLERANCE
    rows = [[[x / dot(v, v) ** 0.5 if zero else Fraction(x) for x in v] for v in r] for r in rows]

    def apart(u: Vector, v: Vector) -> bool:
        return bool(max(abs(dot(u, v)), abs(dot(times_i(u), v))) <= zero)

    all_orthogonal = all(any(map(apart, a, b)) for a, b in combinations(rows, 2))
    return all_orthogonal and not shareable(rows, [[] for _ in rows[0]], zero)


if __name__ == "__main__":
    given = json.load(sys.stdin)
    if isinstance(given, dict) and "vectors" in given:
        good = confirmed_vectors(given["vectors"])
        what = f"{len(given['vectors'])} vectors"
    else:
        matrix = given["matrix"] if isinstance(given, dict) else given
        good = bool(matrix) and confirmed(matrix)
        what = f"{len(matrix)}x{len(matrix[0])}" if good else ""
    print(f"confirmed: {what}" if good else "REJECTED")
    sys.exit(not good)
