"""The library's functions, on one core."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

import igraph
import pynauty

import canon
from benchmarks.timing import Row, best_of, versus
from canon.existence.constructions import one_factorization, standard_basis
from canon.matrix import Matrix
from canon.paper.printed import EXAMPLES, PRINTED_8X5
from tools.samples import scrambled, tree_basis


def symmetric_matrices() -> Iterator[tuple[str, Matrix]]:
    kinds = [
        *(("round robin", one_factorization(n)) for n in (31, 63)),
        ("standard basis", standard_basis(13)),
        *(("tree basis", tree_basis(n)) for n in (8, 10)),
    ]
    for name, matrix in kinds:
        rows = scrambled(matrix, Random(1)).rows
        yield f"{name} {matrix.size}", Matrix(rows)
        yield f"{name} {matrix.size} less 3 rows", Matrix(rows[3:])


def _plain_graph(matrix: Matrix) -> tuple[dict[int, list[int]], list[set[int]]]:
    """Rows - symbols - bases - columns, built as directly as Python allows."""
    m, n = matrix.height, matrix.width
    adjacency: dict[int, list[int]] = {v: [] for v in range(m + n)}
    symbols: dict[tuple[int, int], int] = {}
    bases: dict[tuple[int, int], int] = {}
    for i, row in enumerate(matrix.rows):
        for j, symbol in enumerate(row):
            if (j, symbol) not in symbols:
                if (basis := (j, (symbol + 1) // 2)) not in bases:
                    bases[basis] = len(adjacency)
                    adjacency[bases[basis]] = [m + j]
                symbols[j, symbol] = len(adjacency)
                adjacency[symbols[j, symbol]] = [bases[basis]]
            adjacency[i].append(symbols[j, symbol])
    return adjacency, [
        set(range(m)),
        set(symbols.values()),
        set(bases.values()),
        set(range(m, m + n)),
    ]


def _plain_recipe(matrix: Matrix) -> object:
    adjacency, cells = _plain_graph(matrix)
    return pynauty.certificate(pynauty.Graph(len(adjacency), False, adjacency, cells))


def _over(batch: list[Matrix], work: Callable[[Matrix], object]) -> Callable[[], object]:
    return lambda: list(map(work, batch))


def certificates() -> Iterator[Row]:
    rng = Random(1)
    catalogs = [[entry.matrix for entry in canon.catalog(*size)] for size in ((8, 5), (12, 4))]
    for sources in (*catalogs, [EXAMPLES["U14,7"]]):
        batch = [scrambled(rng.choice(sources), rng) for _ in range(3000)]
        ours, theirs = best_of(7, _over(batch, canon.certificate), _over(batch, _plain_recipe))
        yield versus(f"Certificate of {batch[0].size}", ours / 3000, "plain recipe", theirs / 3000)


def symmetric_inputs() -> Iterator[Row]:
    """The peer gets its graph ready made, and only labels it."""
    for name, matrix in symmetric_matrices():
        adjacency, cells = _plain_graph(matrix)
        graph = igraph.Graph(edges=[(v, w) for v in adjacency for w in adjacency[v]])
        colours = [next(k for k, cell in enumerate(cells) if v in cell) for v in adjacency]
        bliss = partial(graph.canonical_permutation, color=colours)
        ours, theirs = best_of(3, partial(canon.certificate, matrix), bliss)
        yield versus(f"Certificate of {name}", ours, "BLISS", theirs)


def methods() -> Iterator[Row]:
    rng = Random(1)
    for sources in (list(PRINTED_8X5.values()), *([matrix] for matrix in EXAMPLES.values())):
        pairs = [(a, scrambled(a, rng)) for a in rng.choices(sources, k=100)]

        def compare(method: str, pairs: list[tuple[Matrix, Matrix]] = pairs) -> object:
            return [canon.compare(a, b, method=method) for a, b in pairs]

        ours, theirs = best_of(3, partial(compare, "nauty"), partial(compare, "paper"))
        work = f"Equivalence of the paper's {sources[0].size}, by nauty"
        yield versus(work, ours / 100, "method `paper`", theirs / 100)


def verification() -> Iterator[Row]:
    from toqito.state_props import is_unextendible_product_basis

    for n in (4, 5):
        matrix = canon.catalog(8, n)[0].matrix
        vectors = list(canon.state_vectors(canon.realize(matrix)))
        [ours] = best_of(5, _over([matrix] * 1000, canon.verify))
        [theirs] = best_of(1, partial(is_unextendible_product_basis, vectors, [2] * n))
        yield versus(f"`verify` on 8x{n}", ours / 1000, "toqito", theirs)
