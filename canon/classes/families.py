"""Where a class stands in the order of families.

A UOM stands for a family of concrete UPBs. If identifying some of its bases gives another UOM, that
is a *special case* of it, and lies *below* it. A class with nothing above it is *maximal*. Each
step changes the number of bases by one, so the classes directly above or below are one step away.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from canon import native
from canon.classes import splitting
from canon.classes.catalogs import shipped_id
from canon.core.verification import UNEXTENDIBLE, Status, verify_matrix
from canon.errors import InputError, Undecided
from canon.labelling import engines
from canon.labelling.canonical import digest
from canon.matrix import Matrix, MatrixLike, as_matrix, trusted
from canon.running import stopping
from canon.running.stopping import Stop

MOST_LISTED = 500  # classes in any one list
_MOST_ENTRIES_LISTED = 2_000_000  # of all their matrices


@dataclass(frozen=True, slots=True)
class Identification:
    """In this column, write `becomes` for `symbol`, and its mate for the mate."""

    column: int
    symbol: int
    becomes: int


@dataclass(frozen=True, slots=True)
class Relative:
    """A class above or below the input. `identify` leads from the upper matrix to the lower."""

    matrix: Matrix  # with its rows and columns in the input's order
    certificate: str
    catalog_id: str | None
    identify: tuple[Identification, ...]


@dataclass(frozen=True, slots=True)
class Family:
    maximal: bool
    minimal: bool | None  # None if the time ran out first
    bases: tuple[int, ...]  # in each column
    above: tuple[Relative, ...]  # directly
    below: tuple[Relative, ...]
    maximal_classes: tuple[Relative, ...]  # at or above the input
    cut_short: tuple[str, ...]  # the names of the lists that may lack some classes


def family(matrix: MatrixLike, *, seconds: float | None = 10) -> Family:
    """The classes directly above and below a UOM or a basis, and the maximal ones above it.

    The lists share `seconds`, and end at 500 classes. `cut_short` names any that are not complete.

    >>> found = family([[1, 1], [1, 2], [2, 1], [2, 2]])
    >>> found.maximal, found.maximal_classes[0].identify
    (False, (Identification(column=0, symbol=3, becomes=1),))
    """
    matrix = unextendible(matrix, seconds)
    limit = max(2, min(MOST_LISTED, _MOST_ENTRIES_LISTED // (matrix.height * matrix.width)))
    lists: dict[str, list[Matrix]] = {"above": [], "below": [], "maximal_classes": []}
    cut_short = []
    for name, share in zip(lists, (0.2, 0.3, 0.5)):
        stop = stopping.after(seconds and seconds * share)
        if name == "maximal_classes":
            found = _maximal(matrix, stop)
        else:
            steps = (
                splitting.splits(matrix)
                if name == "above"
                else splitting.identifications(matrix, stop)
            )
            found = _distinct(steps, set(), stop)
        with suppress(Undecided):
            for each in islice(found, limit):
                lists[name].append(each)
            if next(found, None) is None:
                continue
        cut_short.append(name)
    above, below, maximal = lists.values()
    return Family(
        splitting.is_maximal(matrix),
        None if not below and "below" in cut_short else not below,
        splitting.basis_counts(matrix),
        tuple(relative(each, each, matrix) for each in above),
        tuple(relative(each, matrix, each) for each in below),
        tuple(relative(each, each, matrix) for each in maximal),
        tuple(cut_short),
    )


def unextendible(value: MatrixLike, seconds: float | None) -> Matrix:
    matrix = as_matrix(value)
    status = verify_matrix(matrix, seconds=seconds, max_pairs=0).status
    if status is Status.UNDECIDED:
        raise Undecided("the test of extendibility ran out of time")
    if status not in UNEXTENDIBLE:
        raise InputError(
            "only a UOM or a complete basis has a family,"
            f" and this matrix is {status.replace('_', ' ')}"
        )
    return matrix


def _any(matrix: Matrix) -> bool:
    return True


def ancestors(
    matrix: Matrix, stop: Stop, wanted: Callable[[Matrix], bool] = _any
) -> Iterator[Matrix]:
    """One matrix of each class above this one, deep first. It passes through wanted ones only."""
    seen: set[bytes] = set()
    pending = [_distinct(splitting.splits(matrix), seen, stop, wanted)]
    while pending:
        if (found := next(pending[-1], None)) is None:
            pending.pop()
        else:
            yield found
            pending.append(_distinct(splitting.splits(found), seen, stop, wanted))


def relative(matrix: Matrix, upper: Matrix, lower: Matrix) -> Relative:
    arranged = engines.arrange(matrix)
    steps = (
        Identification(j, symbol, becomes)
        for j, columns in enumerate(zip(upper.columns, lower.columns))
        for symbol, becomes in sorted(set(zip(*columns)))
        if symbol != becomes and symbol % 2
    )
    return Relative(
        matrix,
        digest(matrix.size, arranged.text()),
        shipped_id(trusted(arranged.rows())),
        tuple(steps),
    )


def _maximal(matrix: Matrix, stop: Stop) -> Iterator[Matrix]:
    first = splitting.fully_split(matrix)
    yield first
    if first != matrix:
        known = _key(first)
        yield from (
            m for m in ancestors(matrix, stop) if splitting.is_maximal(m) and _key(m) != known
        )


def _distinct(
    matrices: Iterable[Matrix],
    seen: set[bytes],
    stop: Stop,
    wanted: Callable[[Matrix], bool] = _any,
) -> Iterator[Matrix]:
    for matrix in matrices:
        stopping.check(stop)
        if wanted(matrix) and (key := _key(matrix)) not in seen:
            seen.add(key)
            yield matrix


def _key(matrix: Matrix) -> bytes:
    """Among UOMs of one size, equal exactly for equivalent ones."""
    if matrix.height <= native.MAX_ROWS and matrix.width <= native.MAX_COLUMNS:
        rows = matrix.rows if max(map(max, matrix)) < 255 else matrix.renamed().rows
        return native.sort_rows([rows])[0][0]
    return engines.arrange(matrix).text()
