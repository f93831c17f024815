from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

import canon
from canon.uses import bell
from docs.check_witness import confirmed_vectors
from tests.oracles import SHIFTS


def kron(parts):
    return reduce(np.kron, parts)


@pytest.mark.parametrize("name", ["6x4-01", "7x4-01", "8x4-144", "9x4-01", "6x5-01", "2,3,3"])
def test_each_grouping_agrees_with_the_sceptics_checker_and_has_its_witness(name):
    found = canon.merge(canon.build(name).vectors if "," in name else name)
    assert len(found.groupings) == {3: 3, 4: 13, 5: 50}[found.vectors.width]
    for grouping in found.groupings:
        merged = canon.merged(found.vectors, grouping.groups)
        assert (grouping.status == "upb") == confirmed_vectors(
            [[[[z.real, z.imag] for z in v] for v in row] for row in merged]
        )
        if grouping.status == "extendible":
            assert (
                abs(canon.state_vectors(merged).conj() @ kron(grouping.extension_vectors)).max()
                < 1e-12
            )


def test_the_answer_for_a_matrix_does_not_depend_on_the_draw():
    answers = {
        tuple(g.status for g in canon.merge("8x4-100", seed=seed).groupings) for seed in range(8)
    }
    assert len(answers) == 1


def test_genuine_unextendibility():
    assert canon.merge(SHIFTS).genuinely_unextendible is False
    assert canon.merge("tiles").genuinely_unextendible is True
    assert canon.merge(canon.build("3,3,3").vectors).genuinely_unextendible is False


def test_too_many_groupings_are_left_out_with_the_limit():
    found = canon.merge(canon.constructions.one_factorization(15))
    assert (found.groupings, "limit" in found.notes[-1]) == ((), True)


@pytest.mark.parametrize(
    ("name", "overlap"), [("shifts", 0.0814413465), ("tiles", 0.0284162), ("pyramid", 0.0379118)]
)
def test_the_least_overlap_is_the_known_one_and_is_reached(name, overlap):
    found = canon.analyze(name)
    state = kron(found.closest_product_state)
    assert found.least_overlap.value == pytest.approx(overlap, abs=5e-8)
    assert found.least_overlap.kind == "upper_bound"
    slack = found.least_overlap.value - found.least_overlap_lower.value
    assert np.vdot(state, found.witness() @ state) == pytest.approx(slack, abs=1e-12)


def test_tiles_has_a_separable_measurement_and_fengs_set_has_none():
    found = canon.analyze("tiles")
    rows, operators = canon.state_vectors(found.vectors), np.zeros((5, 9, 9), complex)
    for effect in found.measurement:
        operators[effect.row] += effect.weight * np.outer(
            kron(effect.vectors), kron(effect.vectors).conj()
        )
    assert np.allclose(operators.sum(axis=0), np.eye(9))
    assert np.allclose(np.einsum("ia,kab,ib->ik", rows.conj(), operators, rows), np.eye(5))
    assert canon.analyze("feng4x4").separably_distinguishable.value is False


@pytest.mark.long
def test_the_partial_transposes_are_those_of_the_state_itself():
    found = canon.analyze(canon.build("2,3,3").vectors)
    state = found.state()
    assert np.linalg.matrix_rank(state) == found.rank.value
    for cut in found.partial_transposes.value:
        tensor = state.reshape(found.vectors.dimensions * 2)
        for j in cut.parties:
            tensor = tensor.swapaxes(j, j + 3)
        assert np.linalg.eigvalsh(tensor.reshape(18, 18))[0] == pytest.approx(
            cut.least_eigenvalue, abs=1e-12
        )


def strongly_nonlocal_basis():
    """The 27 states on three qutrits of S. Halder and others, Phys. Rev. Lett. 122, 040403."""
    e = np.eye(3, dtype=int)
    seeds = [(e[0], e[1], e[0] + s * e[1]) for s in (1, -1)] + [
        (e[0], e[2], e[0] + s * e[2]) for s in (1, -1)
    ]
    seeds += [(e[1], e[2], e[0] + s * e[1]) for s in (1, -1)] + [
        (e[2], e[1], e[0] + s * e[2]) for s in (1, -1)
    ]
    return canon.ProductSet(
        [row[k:] + row[:k] for row in seeds for k in range(3)] + [(v, v, v) for v in e]
    )


def test_irreducibility_is_decided_both_ways():
    assert canon.analyze(strongly_nonlocal_basis()).strongly_nonlocal.value is True
    found = canon.analyze(SHIFTS)
    assert (found.locally_irreducible.value, found.strongly_nonlocal.value) == (True, False)
    assert canon.analyze("|00>, |01>, |10>, |11>").locally_irreducible.value is False
    with pytest.raises(canon.Undecided):
        bool(canon.analyze(SHIFTS, only="state").strongly_nonlocal)


def test_a_large_set_gets_the_parts_that_fit():
    found = canon.analyze(canon.constructions.one_factorization(9))
    assert "limit" in found.separably_distinguishable.reason
    assert found.rank.value == 502


@pytest.mark.parametrize("id", ["4x3-01", "6x4-01", "7x4-01"])
def test_the_known_inequalities_are_tight_with_four_thirds(id):
    found = canon.bell(id)
    assert (found.classical.value, found.no_signalling.value, found.tight.value) == (
        1,
        Fraction(4, 3),
        True,
    )


@pytest.mark.parametrize(
    "id", ["4x3-01", pytest.param("8x4-001", marks=pytest.mark.long), "8x4-060", "9x4-03"]
)
def test_the_values_agree_with_the_definitions(id):
    found = canon.bell(id)
    rows, settings = canon.read(id).renamed(), found.settings
    local = [
        [
            np.array([o == a for a in answers for o in (0, 1)], int)
            for answers in product((0, 1), repeat=s)
        ]
        for s in settings
    ]
    boxes = np.array([kron(parts) for parts in product(*local)])
    total = np.zeros([2 * s for s in settings])
    total[tuple(np.array(rows.columns) - 1)] = 1
    values = boxes @ total.ravel()
    assert values.max() == 1
    assert found.tight.value == (
        np.linalg.matrix_rank(boxes[values == 1]) == np.linalg.matrix_rank(boxes) - 1
    )
    # The no-signalling boxes are the nonnegative affine combinations of the classical ones.
    best = linprog(
        -values, -boxes.T, np.zeros(boxes.shape[1]), np.ones((1, len(boxes))), [1], (None, None)
    )
    assert found.no_signalling.value == pytest.approx(-best.fun)


def test_an_inequality_that_is_too_large_names_the_limit():
    found = canon.bell(canon.exists("13x9").matrix)
    assert (found.tight.value, str(bell.MOST_PROBABILITIES) in found.no_signalling.reason) == (
        None,
        True,
    )
