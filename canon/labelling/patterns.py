"""The graph of a pattern on parties of any dimension, and its certificate.

The vertices are the rows, the parties and the rays. A ray is joined to its party, to its rows, and
to the rays that it is orthogonal to. The colours are rows, then parties by ascending dimension,
then rays. Every detail here is part of the certificate format `upb1`: see docs/mathematics.md.
"""

from dataclasses import dataclass
from hashlib import sha256
from itertools import accumulate, pairwise

from canon.core.witness import Witness, witness_between
from canon.labelling import engines
from canon.matrix import Matrix, trusted
from canon.results import result
from canon.vectors.pattern import Pattern

PREFIX = "upb1"


@result
@dataclass(frozen=True, slots=True)
class CanonicalPattern:
    """The pattern that stands for a class, where some party is no qubit.

    Attributes:
        pattern: The canonical pattern, which all equivalent sets share.
        certificate: Its digest, which is short enough to cite.
        witness: Leads from the input's pattern to `pattern`.
    """

    pattern: Pattern
    certificate: str
    witness: Witness


def coloured_graph(pattern: Pattern) -> tuple[list[int], list[tuple[int, int]]]:
    """The colour of each vertex, and the edges."""
    m, n = len(pattern.rays[0]), len(pattern.rays)
    dimensions = sorted(set(pattern.dimensions))
    starts = ray_starts(pattern)
    colours = [0] * m + [1 + dimensions.index(d) for d in pattern.dimensions]
    colours += [1 + len(dimensions)] * (starts[-1] - m - n)
    edges: list[tuple[int, int]] = []
    for j, (start, end) in enumerate(pairwise(starts)):
        edges += ((m + j, ray) for ray in range(start, end))
        edges += ((i, start + ray) for i, ray in enumerate(pattern.rays[j]))
        edges += ((start + a, start + b) for a, b in pattern.orthogonal[j])
    return colours, edges


def ray_starts(pattern: Pattern) -> list[int]:
    """By party, the vertex of its first ray; and then the number of vertices."""
    first = len(pattern.rays[0]) + len(pattern.rays)
    return list(accumulate((max(rays) + 1 for rays in pattern.rays), initial=first))


def canonical_pattern(pattern: Pattern) -> CanonicalPattern:
    m, n = len(pattern.rays[0]), len(pattern.rays)
    order = engines.label_graph(*coloured_graph(pattern))
    rows, columns = order[:m], [vertex - m for vertex in order[m : m + n]]
    rays, orthogonal = [], []
    for j in columns:
        names: dict[int, int] = {}
        rays.append(tuple(names.setdefault(pattern.rays[j][i], len(names)) for i in rows))
        pairs = (sorted((names[a], names[b])) for a, b in pattern.orthogonal[j])
        orthogonal.append(tuple(sorted((a, b) for a, b in pairs)))
    dimensions = tuple(pattern.dimensions[j] for j in columns)
    canonical = Pattern(dimensions, tuple(rays), tuple(orthogonal))
    digest = sha256(canonical.text.encode()).hexdigest()[:32]
    witness = witness_between(ray_table(pattern), ray_table(canonical), rows, columns)
    return CanonicalPattern(canonical, f"{PREFIX}-{m}x{n}-{digest}", witness)


def ray_table(pattern: Pattern) -> Matrix:
    """The rays by row and party, in the shape that a witness is read from. They are no symbols."""
    return trusted(tuple(zip(*pattern.rays)))


def group_order(pattern: Pattern) -> int:
    colours, edges = coloured_graph(pattern)
    return int(engines.bliss_graph(len(colours), edges).count_automorphisms(color=colours))
