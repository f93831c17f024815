"""Column features, and the paper's two counting conditions on them.

The *feature* of a column lists the (smaller, larger) multiplicities of each basis, in ascending
order. Its *weight* is the number of pairs of rows that the column makes orthogonal.
"""

from collections import Counter
from collections.abc import Iterable

from canon.matrix import Matrix, mate

Feature = tuple[tuple[int, int], ...]
Features = tuple[Feature, ...]


def multiplicities(column: Iterable[int]) -> Counter[int]:
    return Counter(column)


def feature(column: Iterable[int]) -> Feature:
    """
    >>> feature([1, 1, 1, 2, 2, 3, 4, 5])
    ((0, 1), (1, 1), (2, 3))
    """
    counts = multiplicities(column)
    bases = {(symbol - 1) | 1 for symbol in counts}
    pairs = ((counts[symbol], counts[mate(symbol)]) for symbol in bases)
    return tuple(sorted((a, b) if a <= b else (b, a) for a, b in pairs))


def column_features(matrix: Matrix) -> Features:
    return tuple(map(feature, matrix.columns))


def weight(feature: Feature) -> int:
    return sum(a * b for a, b in feature)


def meets_counting_conditions(features: Iterable[Feature], rows: int) -> bool:
    """Whether each column accounts for every row, and the weights for every pair of rows."""
    features = list(features)
    fills_rows = all(sum(a + b for a, b in feature) == rows for feature in features)
    return fills_rows and sum(map(weight, features)) >= rows * (rows - 1) // 2


def describe(features: Iterable[Feature]) -> str:
    """
    >>> describe([((1, 1), (3, 5)), ((5, 5),)])
    '1:1+3:5 5:5'
    """
    return " ".join("+".join(f"{a}:{b}" for a, b in feature) for feature in features)
