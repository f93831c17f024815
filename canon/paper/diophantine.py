"""Step (iv) of Figure 2: how two columns with given features can lie beside each other.

Let x[s][t] count the rows with symbol s in the first column and t in the second. The multiplicities
u[s] and v[t] give linear equations in non-negative integers,

    sum over t of x[s][t] = u[s],        sum over s of x[s][t] = v[t],

and the test of unextendibility for two columns bounds each unknown from below:

    u[s] + v[t] - x[s][t] <= m - n + 1.

The systems are tiny, so they are solved by listing. Here symbols count from 0, and the mate of s
is s ^ 1.
"""

from collections.abc import Iterator
from itertools import combinations

from canon.core.features import Feature
from canon.running import stopping
from canon.running.stopping import Stop

Vector = tuple[int, ...]
Solution = tuple[Vector, ...]  # x, indexed by t and then by s
Column = tuple[int, ...]  # by symbol, its rows as a bit set


def solutions(first: Feature, second: Feature, excess: int, stop: Stop) -> Iterator[Solution]:
    """Every solution where m - n is `excess`, up to renaming the second column.

    >>> list(solutions(((2, 2),), ((2, 2),), 2, stopping.never))
    [((1, 1), (1, 1))]
    """
    u = _flat(first)

    def extend(done: Solution, room: Vector) -> Iterator[Solution]:
        stopping.check(stop)
        t = len(done)
        if t == 2 * len(second):
            yield done
            return
        v = second[t // 2][t % 2]
        least = tuple(max(0, u_s + v - excess - 1) for u_s in u)
        for x in _vectors(v, least, room):
            if _in_order((*done, x), second):
                yield from extend((*done, x), tuple(r - x_s for r, x_s in zip(room, x)))

    return extend((), u)


def overlap(x: Solution) -> int:
    """How many pairs of rows both columns make orthogonal."""
    return sum(x[t][s] * x[t + 1][s ^ 1] for t in range(0, len(x), 2) for s in range(len(x[t])))


def standard_column(feature: Feature) -> Column:
    """The column with this feature whose symbols stand in ascending order."""
    sizes = _flat(feature)
    return tuple(((1 << size) - 1) << sum(sizes[:s]) for s, size in enumerate(sizes))


def columns_of(x: Solution, first: Column) -> Iterator[Column]:
    """Every second column that lies beside `first` as the solution says."""
    cells = [(t, s) for t in range(len(x)) for s in range(len(first)) if x[t][s]]

    def deal(k: int, column: Column, used: int) -> Iterator[Column]:
        if k == len(cells):
            yield column
            return
        t, s = cells[k]
        free = first[s] & ~used
        for rows in combinations(
            [1 << i for i in range(free.bit_length()) if free >> i & 1], x[t][s]
        ):
            grown = (*column[:t], column[t] | sum(rows), *column[t + 1 :])
            yield from deal(k + 1, grown, used | sum(rows))

    return deal(0, (0,) * len(x), 0)


def _flat(feature: Feature) -> Vector:
    return tuple(size for basis in feature for size in basis)


def _vectors(total: int, least: Vector, most: Vector) -> Iterator[Vector]:
    if not most:
        yield ()
        return
    highest = min(most[0], total - sum(least[1:]))
    for value in range(highest, max(least[0], total - sum(most[1:])) - 1, -1):
        if len(most) > 1 or value == total:
            for rest in _vectors(total - value, least[1:], most[1:]):
                yield (value, *rest)


def _in_order(x: Solution, feature: Feature) -> bool:
    """Of mates or bases that a renaming can swap, the larger comes first."""
    t = len(x) - 1
    if t % 2 == 0:
        return t == 0 or feature[t // 2] != feature[t // 2 - 1] or x[t] <= x[t - 2]
    a, b = feature[t // 2]
    return a != b or x[t] <= x[t - 1]
