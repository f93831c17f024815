"""The checks that make a catalog's completeness believable. Each raises if it fails."""

import math
from collections.abc import Iterator

from canon.classes.catalog import Catalog, lines_of
from canon.core.verification import UNEXTENDIBLE
from canon.enumeration.run import Outcome
from canon.labelling import engines
from canon.matrix import Matrix, trusted
from canon.paper.switch import sites, switched
from canon.vectors.validity import verify

PUBLISHED_COUNTS = {
    (4, 3): 1,  # Bravyi, 2004
    (8, 3): 17,  # Chen and Djokovic, 2017
    (16, 4): 27_385,  # Kisielewicz, arXiv:1805.07806
    (8, 5): 32,  # Cheng and Chen, arXiv:2402.11785
    (6, 5): 1,  # the one-factorizations of K6,
    (8, 7): 6,  # of K8
    (10, 9): 396,  # and of K10
}


class FailedCheck(RuntimeError):
    """A computed catalog contradicts independent evidence. That is a bug."""


def quick_checks(m: int, n: int, outcome: Outcome) -> tuple[str, ...]:
    """The checks that cost nothing, and so follow every enumeration."""
    passed = []
    if len(set(outcome.lines)) != outcome.count:
        raise FailedCheck(f"{m}x{n}: nauty finds a class twice")
    if outcome.labelled_count is not None and outcome.count:  # that 0 = 0 would show nothing
        # No two columns of a UOM are equal, so its automorphisms are told apart by their rows.
        counts = (int(line.rpartition("\t")[2]) for line in outcome.lines)
        expected = sum(math.factorial(m) // count for count in counts)
        if expected != outcome.labelled_count:
            raise FailedCheck(f"{m}x{n}: {outcome.labelled_count} labelled UOMs, not {expected}")
        passed.append("labelled_count")
    if (m, n) in PUBLISHED_COUNTS:
        if outcome.count != PUBLISHED_COUNTS[m, n]:
            raise FailedCheck(f"{m}x{n}: {outcome.count} classes, not {PUBLISHED_COUNTS[m, n]}")
        passed.append("published_count")
    return tuple(passed)


def check_second_strategy(catalog: Catalog, other: Outcome) -> None:
    if lines_of(catalog) != other.lines:
        raise FailedCheck(f"{catalog.size}: two strategies give different classes")


def check_closure(catalog: Catalog) -> None:
    """Each entry is valid, and no switch and no change of one column leads out of the catalog."""
    known = {engines.arrange(entry.matrix).text() for entry in catalog}
    seen_rests = set()
    for entry in catalog:
        matrix = entry.matrix
        if verify(matrix).status not in UNEXTENDIBLE:
            raise FailedCheck(f"{catalog.size}: {entry.certificate} is no UOM")
        neighbours = [switched(matrix, *site) for site in sites(matrix)]
        for j in range(matrix.width):
            rest = trusted(tuple(row[:j] + row[j + 1 :] for row in matrix))
            if (key := engines.arrange(rest).text()) not in seen_rests:
                seen_rests.add(key)
                neighbours += completions(rest)
        if any(engines.arrange(other).text() not in known for other in neighbours):
            raise FailedCheck(f"{catalog.size}: a neighbour of {entry.certificate} is missing")


def completions(rest: Matrix) -> Iterator[Matrix]:
    """Every UOM that is `rest` and one more column, given that there is one.

    The pairs still unmet form a graph. Each of its components must lie within one basis, with its
    two sides as mates. So the choice is which components share a basis, and which way round.
    Sharing only adds covers, so a choice that makes the matrix extendible is not pursued.
    """
    places = _components(rest)
    count = 1 + max(component for component, _ in places)

    def choose(names: list[int], start: int) -> Iterator[Matrix]:
        rows = tuple((*row, (names[c] ^ side) + 1) for row, (c, side) in zip(rest, places))
        if verify(trusted(rows)).status in UNEXTENDIBLE:
            yield trusted(rows)
            for c in range(start, count):
                own_bases = (name for k, name in enumerate(names[:c]) if name == 2 * k)
                for name in (basis + side for basis in own_bases for side in (0, 1)):
                    yield from choose([*names[:c], name, *names[c + 1 :]], c + 1)

    return choose(list(range(0, 2 * count, 2)), 1)


def _components(rest: Matrix) -> list[tuple[int, int]]:
    """For each row, its component in the graph of unmet pairs, and its side."""
    neighbours: list[list[int]] = [[] for _ in rest]
    for i, k in verify(rest).non_orthogonal_pairs:
        neighbours[i].append(k)
        neighbours[k].append(i)
    places: dict[int, tuple[int, int]] = {}
    for component, start in enumerate(i for i in range(rest.height) if i not in places):
        pending = [(start, 0)]
        while pending:
            i, side = pending.pop()
            if i not in places:
                places[i] = component, side
                pending += ((k, 1 - side) for k in neighbours[i])
    return [places[i] for i in range(rest.height)]
