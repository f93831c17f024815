"""No UPB on 2,2,2,3 has seven vectors: python3 seven_rows.py

Take the pattern of the three qubits. The mate of each state occurs, or putting it in that state's
place would give a further row. Choose one state of each qubit. The rows that hold none of them must
span the qutrit, or the mates and a vector of the qutrit would extend the set. And two rows that no
qubit makes orthogonal are orthogonal on the qutrit.

The program lists every such pattern, and every way in which the qutrit's vectors can be parallel.
It then uses three facts about rays in three dimensions. None is orthogonal to itself. Two different
rays have only one ray that is orthogonal to both. Rays that span are at least three, and are not
all orthogonal to one ray.
"""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, product

Rows = frozenset[int]
Column = list[tuple[Rows, Rows]]  # for each basis, the rows of its two states


def columns(rows: Rows, most: int) -> Iterator[Column]:
    """All in which no state has more than `most` rows."""
    if not rows:
        yield []
    for first in states(rows, most):
        for second in states(rows - first, most) if min(rows) in first else ():
            yield from ([(first, second), *rest] for rest in columns(rows - first - second, most))


def states(rows: Rows, most: int) -> list[Rows]:
    return [frozenset(own) for k in range(1, most + 1) for own in combinations(rows, k)]


def rays(count: int) -> list[tuple[int, ...]]:
    """Each way to part so many rows, as the ray of each row."""
    found: list[tuple[int, ...]] = [(0,)]
    for _ in range(count - 1):
        found = [(*own, ray) for own in found for ray in range(max(own) + 2)]
    return found


def covers(pattern: tuple[Column, ...]) -> set[Rows]:
    choices = product(*([state for basis in column for state in basis] for column in pattern))
    return {frozenset().union(*choice) for choice in choices}


def is_possible(ray: tuple[int, ...], unmet: list[tuple[int, int]], spanning: set[Rows]) -> bool:
    if any(ray[i] == ray[k] for i, k in unmet):
        return False
    orthogonal: list[set[int]] = [set() for _ in range(max(ray) + 1)]
    for i, k in unmet:
        orthogonal[ray[i]].add(ray[k])
        orthogonal[ray[k]].add(ray[i])
    if any(len(a & b) > 1 for a, b in combinations(orthogonal, 2)):
        return False
    spans = ({ray[i] for i in rows} for rows in spanning)
    return all(len(own) > 2 and not any(own <= other for other in orthogonal) for own in spans)


def survivors(count: int, qubits: int) -> Iterator[tuple[tuple[Column, ...], tuple[int, ...]]]:
    """Three rows must stay uncovered, and each further qubit can cover any one row."""
    rows, spare, parts = frozenset(range(count)), count - 3 - qubits, rays(count)
    every = list(columns(rows, spare + 1))
    # The rows can be numbered at will, so one first column of each shape is enough.
    firsts = {str(sorted(sorted(map(len, basis)) for basis in c)): c for c in every}
    for first in firsts.values():
        fitting = [c for c in every if max(map(len, covers((first, c)))) <= spare + 2]
        for rest in combinations_with_replacement(fitting, qubits - 1):
            pattern = (first, *rest)
            spanning = {rows - cover for cover in covers(pattern)}
            if min(map(len, spanning)) >= 3:
                met = {frozenset(p) for c in pattern for a, b in c for p in product(a, b)}
                unmet = [(i, k) for i, k in combinations(rows, 2) if frozenset((i, k)) not in met]
                yield from ((pattern, ray) for ray in parts if is_possible(ray, unmet, spanning))


if __name__ == "__main__":
    print(sum(1 for _ in survivors(7, 3)), "possibilities are left")
