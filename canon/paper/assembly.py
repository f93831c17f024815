"""Step (v) of Figure 2: from the possible columns to one UOM of each class.

Columns are added in the order of the feature list. A column's *pairs* are the pairs of rows that
it makes orthogonal, kept as a bit set. They determine the column, up to renaming.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations

from canon.core.features import Feature, Features, multiplicities, weight
from canon.matrix import Matrix, mate, trusted
from canon.paper import permutation
from canon.paper.diophantine import Column
from canon.running import stopping
from canon.running.stopping import Stop

Swap = tuple[int, int]


@dataclass(frozen=True, slots=True)
class _Partial:
    columns: tuple[int, ...]  # each by its pairs
    pairs: int
    covers: frozenset[int]  # the sets of rows that one symbol from each column can cover
    possible: dict[Feature, list[int]]


class Assembly:
    def __init__(self, m: int, features: Features, slack: int, stop: Stop) -> None:
        self.m, self.features, self.slack, self.stop = m, features, slack, stop
        self.columns: dict[int, Column] = {}  # by their pairs

    def run(self, first: Column, possible: dict[Feature, Iterator[Column]]) -> list[Matrix]:
        listed = {f: sorted(set(map(self._pairs, columns))) for f, columns in possible.items()}
        pairs = self._pairs(first)
        level = [_Partial((pairs,), pairs, frozenset(first), listed)]
        for _ in self.features[1:]:
            level = self._inequivalent(child for each in level for child in self._children(each))
        return list(map(self._matrix, level))

    def _pairs(self, column: Column) -> int:
        stopping.check(self.stop)
        pairs = sum(
            column[s ^ 1] << i * self.m for s, rows in enumerate(column) for i in _members(rows)
        )
        self.columns.setdefault(pairs, column)
        return pairs

    def _children(self, partial: _Partial) -> Iterator[_Partial]:
        placed, n = len(partial.columns) + 1, len(self.features)
        weights = sum(map(weight, self.features[:placed]))
        symmetries = self._simple_symmetries(partial) if placed < n else []
        for column in partial.possible[self.features[placed - 1]]:
            stopping.check(self.stop)
            # Columns that a symmetry of the partial matrix swaps give one class. The least stays.
            if any(self._swapped(column, swaps) < column for swaps in symmetries):
                continue
            pairs = partial.pairs | column
            spare = 2 * (self.slack - weights) + pairs.bit_count()  # each pair has two bits
            covers = frozenset(old | new for old in partial.covers for new in self.columns[column])
            if max(map(int.bit_count, covers)) >= self.m - n + placed:
                continue
            possible = {}
            for feature in dict.fromkeys(self.features[placed:]):
                fit = [c for c in partial.possible[feature] if (c & pairs).bit_count() <= spare]
                if not fit:
                    break
                possible[feature] = fit
            else:
                yield _Partial((*partial.columns, column), pairs, covers, possible)

    def _simple_symmetries(self, partial: _Partial) -> list[tuple[Swap, ...]]:
        """The swaps of two rows, or of two pairs of rows, that leave each column as it is."""
        return [
            swaps
            for swaps in _swap_lists(self.m)
            if all(self._swapped(column, swaps) == column for column in partial.columns)
        ]

    def _swapped(self, pairs: int, swaps: tuple[Swap, ...]) -> int:
        """The pairs are an m x m table of bits. A swap trades two of its lines, each way."""
        m = self.m
        line = (1 << m) - 1
        file = ((1 << m * m) - 1) // line
        for i, k in swaps:
            change = (pairs >> i * m ^ pairs >> k * m) & line
            pairs ^= change << i * m | change << k * m
            change = (pairs >> i ^ pairs >> k) & file
            pairs ^= change << i | change << k
        return pairs

    def _inequivalent(self, partials: Iterable[_Partial]) -> list[_Partial]:
        kept = []
        alike: dict[object, list[Matrix]] = defaultdict(list)
        for partial in partials:
            matrix = self._matrix(partial)
            rivals = alike[_row_profiles(matrix)]
            if not any(permutation.match(matrix, rival, self.stop) for rival in rivals):
                rivals.append(matrix)
                kept.append(partial)
        return kept

    def _matrix(self, partial: _Partial) -> Matrix:
        def symbols(column: Column) -> list[int]:
            by_row = {i: s + 1 for s, rows in enumerate(column) for i in _members(rows)}
            return [by_row[i] for i in range(self.m)]

        return trusted(tuple(zip(*(symbols(self.columns[pairs]) for pairs in partial.columns))))


@cache
def _members(rows: int) -> tuple[int, ...]:
    return tuple(i for i in range(rows.bit_length()) if rows >> i & 1)


@cache
def _swap_lists(m: int) -> list[tuple[Swap, ...]]:
    swaps = list(combinations(range(m), 2))
    return [*zip(swaps), *(two for two in combinations(swaps, 2) if len({*two[0], *two[1]}) == 4)]


def _row_profiles(matrix: Matrix) -> object:
    """An invariant that spares Figure 1 most comparisons."""
    counts = list(map(multiplicities, matrix.columns))
    profiles: list[list[int]] = [[] for _ in matrix]
    for (i, u), (k, v) in combinations(enumerate(matrix), 2):
        both = sorted((s == t, s == mate(t), c[s] * c[t]) for c, s, t in zip(counts, u, v))
        for row in (i, k):
            profiles[row].append(hash(tuple(both)))
    return tuple(sorted(tuple(sorted(profile)) for profile in profiles))
