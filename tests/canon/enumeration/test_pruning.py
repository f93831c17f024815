"""The pruning rules only save time. They are numbered as in docs/enumeration.md."""

import struct
from itertools import combinations

import pytest

import canon
from canon import native
from canon.running.stopping import never
from tests import oracles


def certificates(batch, m, n):
    return {
        canon.certificate(rows) for rows in native.unpack(native.label(batch, m, n, never), m, n)
    }


def shipped(m, n):
    return {entry.certificate for entry in canon.catalog(m, n)}


@pytest.mark.parametrize("rule", range(1, 7))
@pytest.mark.parametrize(("m", "n"), [(4, 3), (6, 4), (7, 4), (6, 5), (7, 5), (8, 4), (8, 5)])
def test_columns_give_the_same_classes_without_a_rule(m, n, rule):
    batch, _ = native.add_columns(bytes(8 * n), m, n, 0, n, never, rules_off=1 << rule)
    assert certificates(batch, m, n) == shipped(m, n)


@pytest.mark.parametrize("rule", range(7, 10))
@pytest.mark.parametrize(("m", "n"), [(4, 3), (8, 3), (6, 4), (7, 4)])
def test_rows_give_the_same_classes_without_a_rule(m, n, rule):
    batch = bytes(8 * n)
    for start in range(1, m):
        batch = native.add_rows(batch, m, n, start, start + 1, never, rules_off=1 << rule)
    assert certificates(batch, m, n) == shipped(m, n)


def packed(columns, n):
    words = []
    for column in columns:
        symbols = [row[0] - 1 for row in canon.Matrix([[s] for s in column]).renamed()]
        words.append(sum(symbol << 4 * i for i, symbol in enumerate(symbols)))
    return struct.pack(f"={n}Q", *words, *[0] * (n - len(words)))


def with_fewest_private_pairs(columns):
    def pairs(column):
        return {
            (a, b) for (a, s), (b, t) in combinations(enumerate(column), 2) if s == oracles.mate(t)
        }

    met = list(map(pairs, columns))
    private = [len(own.difference(*met[:j], *met[j + 1 :])) for j, own in enumerate(met)]
    return [j for j, count in enumerate(private) if count == min(private)]


@pytest.mark.parametrize("size", ["13x9", "12x10", "11x8", "12x8"])
def test_each_prefix_of_a_known_uom_is_produced_from_its_parent(size):
    matrix = canon.exists(size).matrix
    m, n = matrix.height, matrix.width

    def is_produced(columns, j):
        """Whether `columns` come from the prefix that lacks column j, when that one is offered."""
        start = packed([*columns[:j], *columns[j + 1 :], columns[j]], n)
        k = len(columns)
        # Rule 6 would take an image of the offered column in its place.
        return native.add_columns(start, m, n, k - 1, k, never, rules_off=1 << 6, guided=True)[0]

    columns = list(zip(*matrix.rows))
    last = []
    for _ in range(2):
        last.insert(0, columns.pop(with_fewest_private_pairs(columns)[0]))
    start = packed([*columns, *last], n)
    finished, _ = native.add_columns(start, m, n, n - 2, n, never, guided=True)
    assert canon.certificate(matrix) in certificates(finished, m, n)
    while columns:
        parents = [j for j in with_fewest_private_pairs(columns) if is_produced(columns, j)]
        assert parents, f"no parent of {len(columns)} columns"
        del columns[parents[0]]
