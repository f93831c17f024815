"""The canonical labelling of a matrix's graph, and the order of its group.

nauty (B. D. McKay and A. Piperno, "Practical graph isomorphism, II", 2014) labels everything of
the paper's sizes. pynauty offers its dense algorithm only, which needs minutes for some larger
graphs, so those go to BLISS (T. Junttila and P. Kaski, 2007) through igraph. The choice depends on
the size alone, so equivalent matrices always meet the same engine.

`pynauty.certificate` is never used: it ignores how many vertices have each colour.
"""

import math
from typing import Any

import pynauty

from canon import native
from canon.matrix import Matrix, Rows

NAUTY_MAX_ENTRIES = 256  # part of the certificate format
NAUTY_MAX_VERTICES = 256  # the same, for the patterns of other parties than qubits
_SPLITTING = "fsm"  # BLISS's rule for choosing a cell; also part of the format


class _NautyGraph(pynauty.Graph):  # type: ignore[misc]
    """Skips pynauty's checks, which cost more than the labelling. Its C code reads these four."""

    directed = False
    adjacency_dict: Any = None
    vertex_coloring: Any = None

    def __init__(self, reduction: native.Reduction) -> None:
        self.number_of_vertices, self.adjacency_dict, self.vertex_coloring = reduction.for_nauty()


def arrange(matrix: Matrix) -> native.Arrangement:
    """The matrix with its rows and columns in canonical order, named by first appearance."""
    rows = matrix.rows
    reduction = native.Reduction(rows)
    if len(rows) * len(rows[0]) <= NAUTY_MAX_ENTRIES:
        return reduction.arrange(pynauty.canon_label(_NautyGraph(reduction)))
    if _has_only_lone_symbols(rows):  # BLISS needs cubic time to see that any order will do
        return reduction.arrange(range(len(reduction.colours())))
    graph, colours = _bliss_graph(reduction)
    return reduction.arrange(graph.canonical_permutation(sh=_SPLITTING, color=colours))


def group_order(matrix: Matrix) -> int:
    reduction = native.Reduction(matrix.rows)
    twins = math.prod(map(math.factorial, reduction.repeats()))
    if matrix.height * matrix.width <= NAUTY_MAX_ENTRIES:
        _, mantissa, exponent, _, _ = pynauty.autgrp(_NautyGraph(reduction))
        if exponent == 0:  # nauty has not begun to round: the order is below 10**10
            return twins * round(float(mantissa))
    if _has_only_lone_symbols(matrix.rows):
        return math.factorial(matrix.height) * math.factorial(matrix.width)
    graph, colours = _bliss_graph(reduction)
    return twins * int(graph.count_automorphisms(sh=_SPLITTING, color=colours))


def _has_only_lone_symbols(rows: Rows) -> bool:
    """Whether no column holds a basis twice. Every order then gives the same canonical matrix."""
    columns = range(len(rows[0]))
    return all(len({(row[j] + 1) // 2 for row in rows}) == len(rows) for j in columns)


def label_graph(colours: list[int], edges: list[tuple[int, int]]) -> list[int]:
    """The vertices of any coloured graph in canonical order, which keeps the order of colours."""
    if len(colours) > NAUTY_MAX_VERTICES:
        order: list[int] = bliss_graph(len(colours), edges).canonical_permutation(
            sh=_SPLITTING, color=colours
        )
    else:
        adjacency: dict[int, list[int]] = {}
        for a, b in edges:
            adjacency.setdefault(a, []).append(b)
        cells = [{v for v, own in enumerate(colours) if own == c} for c in sorted(set(colours))]
        order = pynauty.canon_label(pynauty.Graph(len(colours), False, adjacency, cells))
    return sorted(order, key=colours.__getitem__)


def bliss_graph(vertices: int, edges: list[tuple[int, int]]) -> Any:
    import igraph

    return igraph.Graph(n=vertices, edges=edges)


def _bliss_graph(reduction: native.Reduction) -> tuple[Any, list[int]]:
    colours = reduction.colours()
    return bliss_graph(len(colours), reduction.edges()), colours
