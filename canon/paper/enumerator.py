"""Figure 2 of the paper: every UOM of a size, feature list by feature list.

The paper only sketches its steps. This is how we fill them in.

(ii)  *Feature lists* are the multisets of n features that meet the counting conditions. No
      multiplicity is 0: if a symbol had no mate, its row with the mate in its place would be a
      further orthogonal row.
(iii) The *preliminary examination* applies the test of unextendibility to multiplicities alone.
      However the rows lie, the pigeonhole principle lets some symbol of each further column cover
      a certain number of the rows that are left. If that covers all rows, the list is dropped.
(iv)  For each two features the *Diophantine system* of `diophantine.py` is solved. The weights of a
      list exceed the number of pairs of rows by some *slack*, and the pairs that two columns both
      make orthogonal cannot outnumber it. A list is dropped if two of its features have no such
      solution. Otherwise the first column is fixed, and the solutions give all possible columns.
(v)   *Assembly* chooses one column for each feature, within the slack. The test of unextendibility
      is applied as each column is added, and Figure 1 removes equivalent matrices after each.
"""

from collections.abc import Iterator
from itertools import combinations

from canon.core.features import Feature, Features, meets_counting_conditions, weight
from canon.matrix import Matrix
from canon.paper import diophantine
from canon.paper.assembly import Assembly
from canon.paper.diophantine import Column
from canon.running import stopping
from canon.running.stopping import Stop


def feature_lists(m: int, n: int, stop: Stop = stopping.never) -> Iterator[Features]:
    """Steps (ii) and (iii). Each list starts with its heaviest feature.

    >>> list(feature_lists(4, 3))
    [(((1, 1), (1, 1)), ((1, 1), (1, 1)), ((1, 1), (1, 1)))]
    """
    bases = [(a, b) for a in range(1, m) for b in range(a, m - n + 1)]
    features = sorted(_features(m, bases), key=weight, reverse=True)

    def extend(chosen: Features, start: int) -> Iterator[Features]:
        stopping.check(stop)
        if len(chosen) == n:
            if meets_counting_conditions(chosen, m):
                yield chosen
            return
        for k in range(start, len(features)):
            most = sum(map(weight, chosen)) + (n - len(chosen)) * weight(features[k])
            if most >= m * (m - 1) // 2 and not _surely_extendible((*chosen, features[k]), m, n):
                yield from extend((*chosen, features[k]), k)

    return extend((), 0)


def classes_with(features: Features, stop: Stop = stopping.never) -> list[Matrix]:
    """Steps (iv) and (v): one UOM of each class with this feature list."""
    m, n = sum(map(sum, features[0])), len(features)
    slack = sum(map(weight, features)) - m * (m - 1) // 2

    def fitting(first: Feature, second: Feature) -> Iterator[diophantine.Solution]:
        found = diophantine.solutions(first, second, m - n, stop)
        return (x for x in found if diophantine.overlap(x) <= slack)

    if any(next(fitting(*two), None) is None for two in set(combinations(features, 2))):
        return []
    first = diophantine.standard_column(features[0])

    def possible(feature: Feature) -> Iterator[Column]:
        return (c for x in fitting(features[0], feature) for c in diophantine.columns_of(x, first))

    return Assembly(m, features, slack, stop).run(first, {f: possible(f) for f in features[1:]})


def _features(rows: int, bases: list[tuple[int, int]]) -> Iterator[Feature]:
    if rows == 0:
        yield ()
    for k, basis in enumerate(bases):
        if sum(basis) <= rows:
            yield from ((basis, *rest) for rest in _features(rows - sum(basis), bases[k:]))


def _surely_extendible(features: Features, m: int, n: int) -> bool:
    for order in (features, features[::-1]):
        left = m
        for feature in order:
            sizes = [size for basis in feature for size in basis]
            left -= next(w for w in range(m + 1) if sum(min(w, size) for size in sizes) >= left)
        if left <= n - len(features):
            return True
    return False
