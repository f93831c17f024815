"""Says in words why two matrices are not equivalent, by the simplest invariant that differs."""

from collections import Counter
from collections.abc import Callable
from itertools import combinations
from typing import TYPE_CHECKING

from canon import native
from canon.core.features import column_features, describe, multiplicities
from canon.matrix import Matrix, mate
from canon.running import stopping

if TYPE_CHECKING:
    from canon.vectors.pattern import Pattern

_MAX_WORK = 2_000_000  # steps that an explanation is worth


def simple_difference(a: Matrix, b: Matrix) -> str | None:
    """
    >>> simple_difference(Matrix([[1], [2]]), Matrix([[1], [3]]))
    'the number of columns with feature 0:1+0:1 is 0 in a and 1 in b'
    """
    if a.size != b.size:
        return f"the sizes differ: a is {a.size} and b is {b.size}"
    m, n = a.height, a.width
    invariants: list[tuple[Callable[[Matrix], Counter[str]], int]] = [
        (_features, 0),
        (_unmet_pairs, 0),
        (_pairs_by_reasons, m * m * n),
        (_rows_by_multiplicities, m * n),
        (_pairs_by_shared_symbols, m * m * n),
        (_column_pairs_by_groups, m * n * n),
    ]
    for invariant, work in invariants:
        if work <= _MAX_WORK and (in_a := invariant(a)) != (in_b := invariant(b)):
            return _first_difference(in_a, in_b)
    return None


def pattern_difference(a: "Pattern", b: "Pattern") -> str:
    """The same beyond qubits, for patterns that are known to differ."""

    def parties(pattern: "Pattern") -> Counter[str]:
        return Counter(
            f"parties of dimension {d} with {max(rays) + 1} rays and {len(pairs)}"
            " orthogonal pairs of them"
            for d, rays, pairs in zip(pattern.dimensions, pattern.rays, pattern.orthogonal)
        )

    if (in_a := parties(a)) == (in_b := parties(b)):
        return "the simple counts agree, but the canonical patterns differ"
    return _first_difference(in_a, in_b)


def _first_difference(in_a: Counter[str], in_b: Counter[str]) -> str:
    what = min(in_a - in_b | in_b - in_a)
    return f"the number of {what} is {in_a[what]} in a and {in_b[what]} in b"


def _features(matrix: Matrix) -> Counter[str]:
    return Counter(f"columns with feature {describe([f])}" for f in column_features(matrix))


def _unmet_pairs(matrix: Matrix) -> Counter[str]:
    count, _ = native.unmet_pairs(matrix.rows, 0, stopping.never)
    return Counter({"pairs of rows that are not orthogonal": count})


def _pairs_by_reasons(matrix: Matrix) -> Counter[str]:
    return Counter(
        f"pairs of rows that are orthogonal in exactly {_columns(_reasons(u, v))}"
        for u, v in combinations(matrix, 2)
    )


def _pairs_by_shared_symbols(matrix: Matrix) -> Counter[str]:
    return Counter(
        f"pairs of rows that are orthogonal in exactly {_columns(_reasons(u, v))}"
        f" and equal in exactly {sum(s == t for s, t in zip(u, v))}"
        for u, v in combinations(matrix, 2)
    )


def _rows_by_multiplicities(matrix: Matrix) -> Counter[str]:
    counts = list(map(multiplicities, matrix.columns))
    profiles = (sorted((c[s], c[mate(s)]) for c, s in zip(counts, row)) for row in matrix)
    return Counter(
        "rows whose symbols and their mates have the multiplicities "
        + " ".join(f"{own}:{other}" for own, other in profile)
        for profile in profiles
    )


def _column_pairs_by_groups(matrix: Matrix) -> Counter[str]:
    bases = [[(symbol + 1) // 2 for symbol in column] for column in matrix.columns]
    return Counter(
        "pairs of columns whose bases link the rows into groups of sizes "
        + "+".join(map(str, _linked_groups(first, second)))
        for first, second in combinations(bases, 2)
    )


def _linked_groups(first: list[int], second: list[int]) -> list[int]:
    """The sizes of the components, when rows that share a basis in either column are joined."""
    parent: dict[int, int] = {}

    def root(node: int) -> int:
        while parent.setdefault(node, node) != node:
            parent[node] = node = parent[parent[node]]
        return node

    for s, t in zip(first, second):
        parent[root(s)] = root(-t)
    return sorted(Counter(map(root, first)).values())


def _reasons(u: tuple[int, ...], v: tuple[int, ...]) -> int:
    return sum(s == mate(t) for s, t in zip(u, v))


def _columns(count: int) -> str:
    return "1 column" if count == 1 else f"{count} columns"
