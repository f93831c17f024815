"""Prints the table of docs/uses.md: python -m tools.uses_table [SIZE...]"""

import sys
from collections import Counter

import canon
from canon.running.stopping import never
from canon.uses.bell import tightness
from canon.uses.merging import partitions
from canon.uses.nonlocality import examine, single_parties

MOST_CLASSES = 200


def sizes() -> list[str]:
    """Of the small catalogs, but for complete bases, which stay complete and give no inequality."""
    catalogs = (canon.catalog(m, n) for m, n in canon.catalog_sizes() if m < 2**n)
    return [catalog.size for catalog in catalogs if 0 < len(catalog) <= MOST_CLASSES]


def row(size: str) -> str:
    matrices = [entry.matrix for entry in canon.catalog(size)]
    m, n = matrices[0].height, matrices[0].width
    kept: Counter[tuple[int, ...]] = Counter()
    by_shape: dict[tuple[int, ...], list[tuple[tuple[int, ...], ...]]] = {}
    for groups in partitions(n, n - 1):
        shape = tuple(sorted((2 ** len(group) for group in groups), reverse=True))
        if len(groups) > 1 and m > sum(d - 1 for d in shape):  # or any m vectors are extendible
            by_shape.setdefault(shape, []).append(groups)
    for shape, groupings in by_shape.items():
        kept[shape] = sum(any(_stays(each, groups) for groups in groupings) for each in matrices)
    cells = (f"{','.join(map(str, shape))}: {kept[shape]}" for shape in sorted(kept))
    tight = Counter(tightness(each).value for each in matrices)
    undecided = f"{tight[None]} not decided"
    facets = f"{tight[True]}, and {undecided}" if tight[None] else str(tight[True])
    facets = "not decided" if tight[None] == len(matrices) else facets
    return f"| {size} | {'; '.join(cells) or 'none possible'} | {facets} | {stable(size)} |"


def stable(size: str) -> int:
    """How many classes are locally stable. On qubits, that depends on the pattern alone."""
    sets = (canon.merged(entry, "0") for entry in canon.catalog(size))
    return sum(bool(examine(own, single_parties(own), never).is_trivial) for own in sets)


def _stays(matrix: canon.Matrix, groups: tuple[tuple[int, ...], ...]) -> bool:
    status = canon.merge(matrix, groups, seconds=None).groupings[0].status
    if status is canon.Status.UNDECIDED:
        raise canon.Undecided(f"{groups} of {matrix!r}")
    return status is canon.Status.UPB


if __name__ == "__main__":
    for size in sys.argv[1:] or sizes():
        print(row(size), flush=True)
