"""A UOM from two smaller ones, joined by several columns where stacking has one.

Write two UOMs on n columns one above the other, with no basis in common, and put the rows of each
into k groups. Add k columns: in the c-th, group g of the upper UOM is the mate of group g + c of
the lower, modulo k. Every two rows are then orthogonal.

A new column covers one group. So to cover all rows, the old columns must cover some i groups of the
upper UOM and k - i groups of the lower. They cannot cover a whole UOM. For 0 < i < k they fail too,
if any i upper groups and any k - i lower groups need more than n columns between them.
"""

from collections import Counter
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from canon.matrix import Matrix

MOST_ROWS = 21  # of a part, since every set of its rows gets a place in a table
_GROUPINGS = 20_000  # that are tried for each part

Groups = list[int]  # by row


def woven(upper: Matrix, lower: Matrix, k: int, seed: int) -> Matrix | None:
    """A UOM with the rows of both and k columns more, or None if no fitting groups are found."""
    rng = np.random.RandomState(seed)  # unlike a Generator, it draws the same in every NumPy
    above, below = _groupings(upper, k, rng), _groupings(lower, k, rng)
    for upper_needs, upper_groups in above.items():
        for lower_needs, lower_groups in below.items():
            if all(a + b > upper.width for a, b in zip(upper_needs, reversed(lower_needs))):
                return _joined(upper, upper_groups, lower, lower_groups, k)
    return None


def _joined(
    upper: Matrix, upper_groups: Groups, lower: Matrix, lower_groups: Groups, k: int
) -> Matrix:
    shift = 2 * max(map(max, upper))
    top = [(*row, *[2 * g + 1] * k) for row, g in zip(upper, upper_groups)]
    bottom = [
        (*(symbol + shift for symbol in row), *(2 * ((g - c) % k) + 2 for c in range(k)))
        for row, g in zip(lower, lower_groups)
    ]
    return Matrix(top + bottom).renamed()


def _groupings(matrix: Matrix, k: int, rng: np.random.RandomState) -> dict[tuple[int, ...], Groups]:
    """Random groups of nearly equal size, by the fewest columns that 1 to k - 1 groups need."""
    needed = _columns_needed(matrix)
    groups = rng.rand(_GROUPINGS, matrix.height).argsort(axis=1) % k
    sets = [(groups == g) @ (1 << np.arange(matrix.height)) for g in range(k)]
    needs = [
        np.min([needed[sum(chosen)] for chosen in combinations(sets, i)], axis=0)
        for i in range(1, k)
    ]
    distinct, first = np.unique(np.transpose(needs), axis=0, return_index=True)
    return {tuple(own.tolist()): groups[index].tolist() for own, index in zip(distinct, first)}


def _columns_needed(matrix: Matrix) -> NDArray[Any]:
    """For each set of rows, the fewest columns that could cover it: its size less its excess."""
    sets = np.arange(1 << matrix.height)
    needed = np.bitwise_count(sets)
    for column in zip(*matrix):
        before = needed
        for symbol, rows in Counter(column).items():
            if rows > 1:
                share = sum(1 << i for i, own in enumerate(column) if own == symbol)
                needed = np.minimum(needed, before[sets & ~share] + 1)
    return needed
