from itertools import combinations

import pytest

import canon
from canon.paper.printed import EXAMPLES, PRINTED_8X5
from tests import oracles

NOT_ORTHOGONAL = [3, 6, 11, 12, 14, 19, 23, 24, 29, 30, 31, 32]


@pytest.mark.parametrize("number", range(1, 34))
def test_each_printed_matrix_gets_its_true_status(number):
    matrix = PRINTED_8X5[number]
    expected = "not_orthogonal" if number in NOT_ORTHOGONAL else "uom"
    assert canon.verify(matrix).status == oracles.status(matrix.rows) == expected
    assert list(canon.verify(matrix).non_orthogonal_pairs) == oracles.unmet_pairs(matrix.rows)


def test_the_examples_are_uoms():
    assert [canon.verify(matrix).status for matrix in EXAMPLES.values()] == ["uom"] * 3


def test_21_valid_printed_matrices_make_20_of_the_32_classes_in_14_feature_lists():
    catalog = canon.catalog(8, 5)
    printed = [entry.printed_as for entry in catalog if entry.printed_as]
    assert (len(printed), [p for p in printed if len(p) > 1]) == (20, [(15, 17)])
    assert sorted(sum(printed, ())) == [k for k in PRINTED_8X5 if k not in NOT_ORTHOGONAL]
    assert all(
        canon.compare(PRINTED_8X5[k], e.matrix, method="paper")
        for e in catalog
        for k in e.printed_as
    )
    assert len({tuple(sorted(entry.column_features)) for entry in catalog}) == 14


def test_9x5_and_9x6_exist():
    assert [oracles.status(canon.catalog(9, n)[0].matrix.rows) for n in (5, 6)] == ["uom"] * 2


def test_a_switch_does_not_always_give_a_new_class():
    found = {(s.rows, s.columns): s.equivalent_to_input for s in canon.switches(PRINTED_8X5[1])}
    assert found[(0, 1), (3, 4)]
    assert not found[(0, 4), (2, 3)]


def is_site(a, i, k, p, q):
    def rows_with(j, symbol):
        return [r for r in range(len(a)) if a[r][j] == symbol]

    def partners(r, j):
        return rows_with(j, oracles.mate(a[r][j]))

    lone = all(rows_with(j, a[r][j]) == [r] for r in (i, k) for j in (p, q))
    crossed = partners(i, p) == partners(k, q) and partners(k, p) == partners(i, q)
    return lone and crossed and a[i][p] != oracles.mate(a[k][p])


def test_switches_are_at_every_site_and_give_uoms():
    for a in [*PRINTED_8X5.values(), *(entry.matrix for entry in canon.catalog(9, 6))]:
        rows, columns = combinations(range(a.height), 2), list(combinations(range(a.width), 2))
        found = canon.switches(a)
        sites = [(r, c) for r in rows for c in columns if is_site(a, *r, *c)]
        assert [(s.rows, s.columns) for s in found] == sites
        for switch in found:
            assert switch.matrix != a
            assert canon.verify(switch.matrix).status == canon.verify(a).status
            assert switch.equivalent_to_input == bool(
                canon.compare(a, switch.matrix, method="paper")
            )


def test_a_page_of_switches_costs_only_its_own():
    round_robin = canon.constructions.one_factorization(63)
    assert (
        canon.switches(round_robin, offset=1, limit=1) == canon.switches(round_robin, limit=2)[1:]
    )
    assert canon.switches([[i, i] for i in range(1, 16_001)]) == []


def test_the_cycles_that_spare_a_labelling_agree_with_the_certificates():
    printed = PRINTED_8X5[1]
    wide = [[*row, *[1] * 30] for row in printed]  # large, and with switches of both kinds
    answers = set()
    for matrix in (canon.constructions.one_factorization(27), wide):
        for each in canon.switches(matrix, limit=6):
            same = canon.certificate(each.matrix) == canon.certificate(matrix)
            assert each.equivalent_to_input == same
            answers.add(same)
    assert answers == {True, False}
