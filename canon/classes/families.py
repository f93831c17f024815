"""Where a class stands in the order of families.

A UOM stands for a family of concrete UPBs. If identifying some of its bases gives another UOM, that
is a *special case* of it, and lies *below* it. A class with nothing above it is *maximal*. Each
step changes the number of bases by one, so the classes directly above or below are one step away.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from canon.classes import splitting
from canon.classes.catalogs import shipped_id
from canon.classes.decomposition import Composition, require_unextendible
from canon.errors import Undecided
from canon.labelling import engines
from canon.labelling.canonical import certificate, digest
from canon.matrix import Matrix, trusted
from canon.results import result
from canon.running import stopping
from canon.running.stopping import Stop

MOST_LISTED = 500  # classes in any one list
_MOST_ENTRIES_LISTED = 2_000_000  # of all their matrices


@result
@dataclass(frozen=True, slots=True)
class Identification:
    """Makes two bases of a column one, by renaming a symbol and its mate.

    Attributes:
        column: Where it happens.
        symbol: The symbol that goes.
        becomes: What is written in its place.
    """

    column: int
    symbol: int
    becomes: int


@result
@dataclass(frozen=True, slots=True)
class Relative:
    """A class of which the input is a special case, or the reverse.

    Attributes:
        matrix: A matrix of that class, with its rows and columns in the input's order.
        certificate: That of the class.
        catalog_id: Its id, if it is in a shipped catalog.
        identify: The steps that lead from the more general matrix to the special case.
    """

    matrix: Matrix
    certificate: str
    catalog_id: str | None
    identify: tuple[Identification, ...]


@result
@dataclass(frozen=True, slots=True)
class Family:
    """Where a class stands among its special cases and generalisations.

    Attributes:
        maximal: Whether it is a special case of no other class.
        minimal: Whether it has no special case. None if the time ran out first.
        bases: How many bases each column has.
        above: The classes of which it is a special case by one identification.
        below: Its own special cases by one identification.
        maximal_classes: The maximal classes at or above it.
        cut_short: The names of the lists that may lack some classes.
        made_of: If its parts were asked for, how it is put together from smaller ones.
    """

    maximal: bool
    minimal: bool | None
    bases: tuple[int, ...]
    above: tuple[Relative, ...]
    below: tuple[Relative, ...]
    maximal_classes: tuple[Relative, ...]
    cut_short: tuple[str, ...]
    made_of: Composition | None = None


def family(matrix: Matrix, seconds: float | None) -> Family:
    require_unextendible(matrix, seconds)
    limit = max(2, min(MOST_LISTED, _MOST_ENTRIES_LISTED // (matrix.height * matrix.width)))
    lists: dict[str, list[Relative]] = {"above": [], "below": [], "maximal_classes": []}
    cut_short, is_maximal = [], splitting.is_maximal(matrix)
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
                upper, lower = (matrix, each) if name == "below" else (each, matrix)
                lists[name].append(relative(each, upper, lower))
            if next(found, None) is None:
                continue
        cut_short.append(name)
    above, below, maximal = lists.values()
    return Family(
        is_maximal,
        None if not below and "below" in cut_short else not below,
        splitting.basis_counts(matrix),
        tuple(above),
        tuple(below),
        tuple(maximal),
        tuple(cut_short),
    )


def _any(matrix: Matrix) -> bool:
    return True


def ancestors(
    matrix: Matrix, stop: Stop, wanted: Callable[[Matrix], bool] = _any
) -> Iterator[Matrix]:
    """One matrix of each class above this one, deep first. It passes through wanted ones only."""
    seen: set[str] = set()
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
    first = matrix if splitting.is_maximal(matrix) else splitting.fully_split(matrix)
    yield first
    if first != matrix:
        known = certificate(first)
        yield from (
            m
            for m in ancestors(matrix, stop)
            if splitting.is_maximal(m) and certificate(m) != known
        )


def _distinct(
    matrices: Iterable[Matrix],
    seen: set[str],
    stop: Stop,
    wanted: Callable[[Matrix], bool] = _any,
) -> Iterator[Matrix]:
    for matrix in matrices:
        stopping.check(stop)
        if wanted(matrix) and (key := certificate(matrix)) not in seen:
            seen.add(key)
            yield matrix
