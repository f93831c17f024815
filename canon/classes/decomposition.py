"""How a UOM is put together from smaller ones, if it is.

Suppose that on some columns any two rows are either equal or orthogonal. The distinct rows on those
columns are then an *outer* UOM, and the rows that share one of them are a *block*, which is a UOM
on the other columns: an extension of either would extend the whole. One such column makes a
*stack*.
"""

from collections import defaultdict
from dataclasses import dataclass

from canon import native
from canon.classes.catalogs import catalog_id
from canon.classes.families import unextendible
from canon.labelling.canonical import certificate
from canon.matrix import Matrix, MatrixLike, Row, trusted
from canon.running import stopping


@dataclass(frozen=True, slots=True)
class Part:
    rows: tuple[int, ...]  # of the input; for the outer part, the first row of each block
    matrix: Matrix
    certificate: str
    catalog_id: str | None


@dataclass(frozen=True, slots=True)
class Composition:
    columns: tuple[int, ...]  # those of the outer part
    outer: Part
    blocks: tuple[Part, ...]

    @property
    def is_stack(self) -> bool:
        return len(self.columns) == 1


def decompose(matrix: MatrixLike, *, seconds: float | None = 10) -> Composition | None:
    """The composition with the fewest outer columns, or None if there is none.

    >>> [block.matrix for block in decompose([[1, 1], [1, 2], [2, 3], [2, 4]]).blocks]
    [Matrix([[1], [2]]), Matrix([[3], [4]])]
    """
    matrix, stop = unextendible(matrix, seconds), stopping.after(seconds)
    level: list[tuple[int, ...]] = [()]
    for _ in range(matrix.width - 1):
        candidates = [
            (*old, j) for old in level for j in range(max(old, default=-1) + 1, matrix.width)
        ]
        level = []
        for columns in candidates:
            stopping.check(stop)
            groups: dict[Row, list[int]] = defaultdict(list)
            for i, row in enumerate(matrix):
                groups[tuple(row[j] for j in columns)].append(i)
            if min(map(len, groups.values())) == 1:  # a block has two rows at least
                continue
            if not native.unmet_pairs(tuple(groups), 0, stopping.never)[0]:
                rest = tuple(j for j in range(matrix.width) if j not in columns)
                outer = _part(matrix, [rows[0] for rows in groups.values()], columns)
                return Composition(
                    columns, outer, tuple(_part(matrix, r, rest) for r in groups.values())
                )
            level.append(columns)
    return None


def _part(matrix: Matrix, rows: list[int], columns: tuple[int, ...]) -> Part:
    part = trusted(tuple(tuple(matrix[i][j] for j in columns) for i in rows))
    return Part(tuple(rows), part, certificate(part), catalog_id(part))
