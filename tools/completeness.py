"""The slow checks of a catalog's completeness. Each raises if it fails."""

import json
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

from canon.classes.catalog import Catalog, index_of, lines_of
from canon.core.verification import UNEXTENDIBLE
from canon.enumeration.completeness import FailedCheck
from canon.enumeration.run import Outcome
from canon.labelling import engines
from canon.labelling.canonical import canonical_form
from canon.matrix import Matrix, trusted
from canon.paper.switch import sites, switched
from canon.vectors.validity import verify

GREEDY = Path(__file__).parents[1] / "build" / "peers" / "greedy"  # `make catalogs` builds it


def places_of(catalog: Catalog, lines: Iterable[str]) -> list[int]:
    """Where the matrices that `greedy` printed stand in the catalog."""
    found = [index_of(catalog, canonical_form(Matrix(json.loads(x))).matrix) for x in lines]
    if None in found:
        raise FailedCheck(f"{catalog.size}: greedy finds a class that the catalog lacks")
    return [place for place in found if place is not None]


def check_by_greedy(catalog: Catalog) -> None:
    """That program shares no code with canon."""
    lines = subprocess.check_output([GREEDY, *catalog.size.split("x")], text=True).splitlines()
    if sorted(places_of(catalog, lines)) != list(range(len(catalog))):
        raise FailedCheck(f"{catalog.size}: greedy does not find each class once")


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
