"""Splitting a basis and identifying two: the steps up and down the order of families.

*Identifying* two bases of a column keeps all rows orthogonal, but may make the matrix extendible.
*Splitting* a basis is the reverse. It keeps a matrix unextendible, and keeps it orthogonal unless
it parts two rows that this basis alone makes orthogonal. Such pairs join the rows of a basis into
*components*, and a basis can be split if it has more than one.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from canon import native
from canon.matrix import Matrix, mate, trusted
from canon.running import stopping
from canon.running.stopping import Stop, never


def components(matrix: Matrix) -> Iterator[tuple[int, list[int]]]:
    """For each basis that can be split, its column and its components, as bit sets of rows."""
    columns = matrix.columns
    holders: list[dict[int, int]] = [defaultdict(int) for _ in columns]
    for sets, column in zip(holders, columns):
        for i, symbol in enumerate(column):
            sets[symbol] |= 1 << i
    once = []  # by row, the rows that just one column makes orthogonal to it
    for row in matrix:
        met = twice = 0
        for sets, symbol in zip(holders, row):
            partners = sets[mate(symbol)]
            met, twice = met | partners, twice | met & partners
        once.append(met & ~twice)
    for j, (sets, column) in enumerate(zip(holders, columns)):
        for symbol in sorted({(s - 1) | 1 for s in column}):
            left, parts = sets[symbol] | sets[symbol + 1], []
            while left:
                part = pending = left & -left
                while pending:
                    i = pending.bit_length() - 1
                    reached = once[i] & sets[mate(column[i])] & ~part
                    part, pending = part | reached, pending & ~(1 << i) | reached
                parts.append(part)
                left &= ~part
            if len(parts) > 1:
                yield j, parts


def is_maximal(matrix: Matrix) -> bool:
    return next(components(matrix), None) is None


def is_minimal(matrix: Matrix) -> bool:
    return next(identifications(matrix, never), None) is None


def is_stacked(matrix: Matrix) -> bool:
    """Whether a column has one basis only. Its two halves are then UOMs or complete bases."""
    return matrix.width > 1 and 1 in basis_counts(matrix)


def basis_counts(matrix: Matrix) -> tuple[int, ...]:
    return tuple(len({(symbol + 1) // 2 for symbol in column}) for column in matrix.columns)


def splits(matrix: Matrix) -> Iterator[Matrix]:
    """Every way to split one basis in two."""
    for j, parts in components(matrix):
        for choice in range(1, 2 ** (len(parts) - 1)):
            yield with_new_bases(
                matrix, j, [sum(p for k, p in enumerate(parts) if choice >> k & 1)]
            )


def fully_split(matrix: Matrix) -> Matrix:
    """One maximal matrix above this one, found without any labelling."""
    for j in range(matrix.width):  # splitting only joins the components of other columns
        stopping.poll()
        moved = [part for column, parts in components(matrix) if column == j for part in parts[1:]]
        matrix = with_new_bases(matrix, j, moved)
    return matrix


def with_new_bases(matrix: Matrix, j: int, sets: list[int]) -> Matrix:
    rows = list(matrix.rows)
    top = (max(row[j] for row in rows) + 1) // 2 * 2
    for k, members in enumerate(sets):
        while members:
            i = members.bit_length() - 1
            members ^= 1 << i
            rows[i] = (*rows[i][:j], top + 2 * k + 2 - rows[i][j] % 2, *rows[i][j + 1 :])
    return trusted(tuple(rows))


def identifications(matrix: Matrix, stop: Stop) -> Iterator[Matrix]:
    """Every way to identify two bases that leaves the matrix unextendible."""
    complete = matrix.height == 2**matrix.width
    for j, column in enumerate(matrix.columns):
        for kept, lost in combinations(sorted({(s - 1) | 1 for s in column}), 2):
            for target in (kept, kept + 1):
                stopping.check(stop)
                names = {lost: target, lost + 1: mate(target)}
                rows = tuple(
                    (*row[:j], names[row[j]], *row[j + 1 :]) if row[j] in names else row
                    for row in matrix
                )
                if complete or not native.find_cover(rows, stop):
                    yield trusted(rows)
