from random import Random

import pytest
from hypothesis import given

import canon
from canon import native
from canon.running.stopping import never
from tests import oracles
from tools.samples import scrambled, tree_basis


def check(rows):
    verdict = canon.verify(rows)
    assert verdict.status == oracles.status(rows)
    assert list(verdict.non_orthogonal_pairs) == oracles.unmet_pairs(rows)
    assert (verdict.extension is not None) == (verdict.status == "extendible")
    assert not verdict.extension or all(oracles.orthogonal(verdict.extension, row) for row in rows)
    return verdict.status


@given(oracles.matrices(7, 4, 6))
def test_verdicts_agree_with_brute_force(rows):
    check(rows)


def test_random_orthogonal_matrices_agree_with_brute_force():
    rng, seen = Random(1), set()
    for _ in range(150):
        n, rows = rng.choice([3, 4]), []
        for _ in range(rng.choice([30, 1500])):
            row = [rng.randint(1, 4) for _ in range(n)]
            if all(oracles.orthogonal(row, other) for other in rows):
                rows.append(row)
        seen.add(check(rows))
    assert seen == {"uom", "complete_basis", "extendible"}


def test_pairs_are_right_across_words_and_for_large_symbols():
    rng = Random(2)
    rows = [[rng.randint(1, 2), rng.randint(1, 90), 10**15 - rng.randrange(4)] for _ in range(200)]
    expected = oracles.unmet_pairs(rows)
    assert list(canon.verify(rows).non_orthogonal_pairs) == expected
    cut = canon.verify(rows, max_pairs=5)
    assert (list(cut.non_orthogonal_pairs), cut.non_orthogonal_count) == (
        expected[:5],
        len(expected),
    )


@pytest.mark.parametrize("basis", [canon.constructions.standard_basis(13), tree_basis(10)], ids=len)
def test_a_large_basis_less_three_rows_gets_its_extension(basis):
    rows = scrambled(basis, Random(3)).rows[3:]
    extension = canon.verify(rows).extension
    assert all(oracles.orthogonal(extension, row) for row in rows)


def test_a_deadline_gives_undecided_and_never_a_no():
    matrix = canon.exists(2001, 11).matrix
    assert canon.verify(matrix, seconds=0).status == "undecided"
    assert canon.verify(matrix).status == "uom"


def test_covers_by_pairs_agree_with_a_list_of_all_unions():
    """Columns with a few pairs and triples, as in woven witnesses, close to having a cover."""
    rng, seen = Random(4), []
    for _ in range(120):
        n = rng.randint(6, 7)
        m, columns, unions = 2 * n - rng.randint(0, 1), [], {0}
        for _ in range(n):
            column = [1, 1, 1][: rng.choice([2, 2, 2, 3])] + [2, 2, 3, 3][: rng.choice([0, 2, 4])]
            columns.append(column := rng.sample([*column, *range(4, 4 + m)][:m], m))
            shares = {sum(1 << i for i in range(m) if column[i] == s) for s in column}
            unions = {union | share for union in unions for share in shares}
        cover = native.find_cover(tuple(zip(*columns)), never)
        seen.append(2**m - 1 in unions)
        assert bool(cover) == seen[-1]
        if cover:
            assert all(any(c[i] == c[k] for c, k in zip(columns, cover)) for i in range(m))
    assert 20 < sum(seen) < 100
