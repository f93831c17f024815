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
from canon.core.verification import UNEXTENDIBLE, Status, verify_matrix
from canon.errors import InputError, Undecided
from canon.labelling.canonical import certificate
from canon.matrix import Matrix, Row, trusted
from canon.results import result
from canon.running import stopping


@result
@dataclass(frozen=True, slots=True)
class Part:
    """A smaller UOM inside a composition.

    Attributes:
        rows: Its rows in the input. For the outer part, the first row of each block.
        matrix: The part itself.
        certificate: That of its class.
        catalog_id: Its id, if it is in a shipped catalog.
    """

    rows: tuple[int, ...]
    matrix: Matrix
    certificate: str
    catalog_id: str | None


@result
@dataclass(frozen=True, slots=True)
class Composition:
    """A UOM as an outer UOM, each of whose rows is followed by a block.

    Attributes:
        columns: The columns of the outer part.
        outer: The distinct rows on those columns.
        blocks: For each of those rows, the UOM on the other columns.
    """

    columns: tuple[int, ...]
    outer: Part
    blocks: tuple[Part, ...]

    @property
    def is_stack(self) -> bool:
        """Whether it is two UOMs, one above the other."""
        return len(self.columns) == 1


def decompose(matrix: Matrix, seconds: float | None) -> Composition | None:
    """The composition with the fewest outer columns, or None if there is none."""
    require_unextendible(matrix, seconds)
    stop = stopping.after(seconds)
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


def require_unextendible(matrix: Matrix, seconds: float | None) -> None:
    status = verify_matrix(matrix, stopping.after(seconds), 0).status
    if status is Status.UNDECIDED:
        raise Undecided("the test of extendibility ran out of time")
    if status not in UNEXTENDIBLE:
        raise InputError(
            "only a UOM or a complete basis has a family,"
            f" and this matrix is {status.replace('_', ' ')}"
        )
