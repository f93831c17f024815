"""Figure 1 of the paper: equivalence by permuting rows and columns. It uses no graph.

The paper brings a matrix to a normal form by a series of choices. We call the result of one series
a *leaf*. Equivalent matrices have the same leaves.

(iii) The column features of A and B must agree.
(iv)  The columns of B are put in an order whose features are those of A.
(v)   A row whose symbol in the first column has the least multiplicity goes to the top, and its
      symbols are named 1.
(vi)  For s = 3, 5, ...: a row with the most unnamed symbols goes next, and they are named s.
      Whenever a symbol is named s, its mate is named s + 1.
(vii) A and B are equivalent if they have a leaf in common.

The figure needs these repairs:

- Step (iii) compares multisets, since a feature can occur more than once.
- Step (vi) goes on until every entry is named, and the remaining rows are then sorted.

Two things only save time. One leaf of A is compared with all leaves of B. And since (v) and (vi)
do not depend on the order of the columns after the first, the choice in (iv) is made last, and a
branch of B is dropped as soon as no order of its columns gives the rows that A has placed.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from canon.core.features import Feature, Features, column_features, multiplicities
from canon.core.witness import Witness, order_between, witness_between
from canon.matrix import Matrix, Row, mate, trusted
from canon.running import stopping
from canon.running.stopping import Stop

UNNAMED = 0


@dataclass(frozen=True, slots=True)
class _Stage:
    """A matrix on its way to a leaf."""

    source: Matrix
    features: Features
    placed: tuple[int, ...]  # the rows that have been moved to the top, in order
    columns: tuple[Row, ...]  # the new names so far, with the rows still in their old order

    @staticmethod
    def start(matrix: Matrix) -> "_Stage":
        unnamed = ((UNNAMED,) * matrix.height,) * matrix.width
        return _Stage(matrix, column_features(matrix), (), unnamed)

    def first_rows(self, column: int) -> list[int]:
        """Step (v)."""
        symbols = self.source.columns[column]
        counts = multiplicities(symbols)
        least = min(counts.values())
        return [i for i, symbol in enumerate(symbols) if counts[symbol] == least]

    def next_rows(self) -> list[int]:
        """Step (vi). There are none once every entry is named."""
        unnamed = [row.count(UNNAMED) for row in zip(*self.columns)]
        most = max(unnamed)
        return [i for i, count in enumerate(unnamed) if count == most > 0]

    def place(self, row: int) -> "_Stage":
        s = 2 * len(self.placed) + 1
        columns = []
        for old, new in zip(self.source.columns, self.columns):
            names = {old[row]: s, mate(old[row]): s + 1} if new[row] == UNNAMED else {}
            columns.append(tuple(map(names.get, old, new)))
        return _Stage(self.source, self.features, (*self.placed, row), tuple(columns))

    def column_keys(self) -> list[tuple[Feature, Row, Row]]:
        """What a column shows so far, whatever the order of the rows not yet placed."""
        return [
            (feature, tuple(column[i] for i in self.placed), tuple(sorted(column)))
            for feature, column in zip(self.features, self.columns)
        ]

    def outline(self) -> object:
        """What every leaf below this stage has in common, whatever the order of the columns."""
        rows = (tuple(sorted(row)) for row in zip(*self.columns))
        return tuple(sorted(self.column_keys())), tuple(sorted(rows))

    def leaf(self, column_order: list[int]) -> tuple[list[int], list[Row]]:
        """The order of all rows, and the rows in that order, in the given columns."""
        rows = list(zip(*(self.columns[j] for j in column_order)))
        rest = sorted(set(range(len(rows))) - set(self.placed), key=rows.__getitem__)
        order = [*self.placed, *rest]
        return order, [rows[i] for i in order]


def match(a: Matrix, b: Matrix, stop: Stop = stopping.never) -> tuple[Witness, Matrix] | None:
    """A witness from a to b and their common leaf, or None if they are not equivalent.

    >>> match(Matrix([[1, 1], [2, 1]]), Matrix([[5, 3], [5, 4]]))[1]
    Matrix([[1, 1], [2, 1]])
    """
    start_a, start_b = _Stage.start(a), _Stage.start(b)
    if sorted(start_a.features) != sorted(start_b.features):
        return None
    end_a, outlines = _one_leaf(start_a, stop)
    rows_a, common = end_a.leaf(list(range(a.width)))
    for end_b in _stages_like(start_b, start_a.features, outlines, stop):
        for columns_b in _column_orders(end_a, end_b, stop):
            rows = order_between(rows_a, end_b.leaf(columns_b)[0])
            columns = order_between(range(a.width), columns_b)
            return witness_between(a, b, rows, columns), trusted(tuple(common))
    return None


def _one_leaf(stage: _Stage, stop: Stop) -> tuple[_Stage, list[int]]:
    """Takes the first choice each time. Hashes of the outlines stand in for them, to save room."""
    outlines = []
    rows = stage.first_rows(0)
    while rows:
        stopping.check(stop)
        stage = stage.place(rows[0])
        outlines.append(hash(stage.outline()))
        rows = stage.next_rows()
    return stage, outlines


def _stages_like(
    start: _Stage, features_a: Features, outlines: list[int], stop: Stop
) -> Iterator[_Stage]:
    """Steps (v) and (vi) on B, in every way that keeps to the outlines of A's leaf."""
    first_columns = [j for j, feature in enumerate(start.features) if feature == features_a[0]]
    first_rows = sorted({i for j in first_columns for i in start.first_rows(j)})
    pending = [(start, iter(first_rows))]
    while pending:
        stopping.check(stop)
        parent, rows = pending[-1]
        if (row := next(rows, None)) is None:
            pending.pop()
        elif hash((stage := parent.place(row)).outline()) == outlines[len(parent.placed)]:
            if len(stage.placed) == len(outlines):
                yield stage
            else:
                pending.append((stage, iter(stage.next_rows())))


def _column_orders(a: _Stage, b: _Stage, stop: Stop) -> Iterator[list[int]]:
    """Steps (iv) and (vii): the orders of B's columns that make its leaf equal to A's."""
    keys_a, keys_b = a.column_keys(), b.column_keys()
    pending: list[list[int]] = [[]]
    while pending:
        order = pending.pop()
        if len(order) == len(keys_a):
            yield order
            continue
        wanted = a.leaf(list(range(len(order) + 1)))[1]
        tried = set()  # a column that repeats another offers nothing new
        for j, key in enumerate(keys_b):
            stopping.check(stop)
            if key == keys_a[len(order)] and j not in order and b.columns[j] not in tried:
                tried.add(b.columns[j])
                if b.leaf([*order, j])[1] == wanted:
                    pending.append([*order, j])
