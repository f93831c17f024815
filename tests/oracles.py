"""The definitions, by brute force. Nothing here calls the code under test."""

from itertools import combinations, permutations, product

from hypothesis import strategies as st

SHIFTS = [[1, 1, 1], [2, 3, 3], [3, 2, 4], [4, 4, 2]]
OPEN = (25, 16)  # any size that the atlas leaves open and the literature does not claim
OPEN_SIZE = "x".join(map(str, OPEN))


def mate(symbol):
    return ((symbol - 1) ^ 1) + 1


def orthogonal(u, v):
    return any(s == mate(t) for s, t in zip(u, v))


def unmet_pairs(rows):
    return [(i, k) for (i, u), (k, v) in combinations(enumerate(rows), 2) if not orthogonal(u, v)]


def extendible(rows):
    choices = product(*({mate(s) for s in column} for column in zip(*rows)))
    return any(all(orthogonal(new, row) for row in rows) for new in choices)


def status(rows):
    if unmet_pairs(rows):
        return "not_orthogonal"
    if extendible(rows):
        return "extendible"
    return "complete_basis" if len(rows) == 2 ** len(rows[0]) else "uom"


def relations(column):
    return tuple((s == t, s == mate(t)) for s, t in combinations(column, 2))


def equivalences(a, b):
    """The number of pairs of a row order and a column order that lead from a to b."""
    wanted = tuple(map(relations, zip(*b)))
    return sum(
        columns == wanted
        for rows in permutations(a)
        for columns in permutations(map(relations, zip(*rows)))
    )


def normal_form(rows):
    return min(tuple(sorted(map(relations, zip(*order)))) for order in permutations(rows))


def leads(witness, a, b):
    """Whether a witness, as JSON or as the library's object, leads from a to b."""
    if not isinstance(witness, dict):
        witness = {
            name: getattr(witness, name) for name in ("row_order", "column_order", "renaming")
        }
    maps = [{int(s): t for s, t in names.items()} for names in witness["renaming"]]
    rows, columns = witness["row_order"], witness["column_order"]
    return (
        sorted(rows) == list(range(len(a)))
        and sorted(columns) == list(range(len(a[0])))
        and all(relations(names) == relations(names.values()) for names in maps if len(names) < 99)
        and [[names[a[i][j]] for j, names in zip(columns, maps)] for i in rows]
        == list(map(list, b))
    )


def shaped(m, n, symbols):
    row = st.lists(st.integers(1, symbols), min_size=n, max_size=n)
    return st.lists(row, min_size=m, max_size=m)


def matrices(rows=5, columns=3, symbols=5):
    shapes = st.tuples(st.integers(1, rows), st.integers(1, columns), st.integers(2, symbols))
    return shapes.flatmap(lambda shape: shaped(*shape))


def pairs_of_one_size():
    shapes = st.tuples(st.integers(1, 4), st.integers(1, 3), st.integers(2, 4))
    return shapes.flatmap(lambda shape: st.tuples(shaped(*shape), shaped(*shape)))


def turned(vectors, rng):
    """The same set under random local unitaries and phases, with its rows in another order."""
    import numpy as np
    from scipy.stats import unitary_group

    order = rng.permutation(len(vectors))
    parties = [
        p[order]
        @ unitary_group.rvs(p.shape[1], random_state=rng)
        * np.exp(1j * rng.normal(size=(len(p), 1)))
        for p in vectors.parties
    ]
    return type(vectors)(list(zip(*parties)))


def extends(extension, vectors):
    import numpy as np

    return all(min(abs(np.vdot(u, v)) for u, v in zip(extension, row)) < 1e-9 for row in vectors)


def ring_and_cube_rows(name):
    """The vectors of `rings:d` or `cubes:d`, with the differences of levels as the tiles' bases."""
    kind, d = name.split(":")
    d = int(d)
    words = {"rings": "ae eb bx xa", "cubes": "xae xeb bxe ebx exa aex aaa bbb"}[kind].split()
    tiles, a = [], 0
    while (b := d - 1 - a) - a >= 2:
        levels = {"a": [a], "b": [b], "e": range(a, b), "x": range(a + 1, b + 1)}
        tiles += [[levels[letter] for letter in word] for word in words]
        a += 1
    tiles.append([range(a, b + 1)] * len(words[0]))

    def basis(levels):
        steps = ([1] * k + [-k] for k in range(1, len(levels)))
        return [[dict(zip(levels, v)).get(i, 0) for i in range(d)] for v in ([1] * d, *steps)]

    rows = [row for tile in tiles for row in list(product(*map(basis, tile)))[1:]]
    return [*rows, [[1] * d] * len(words[0])]
