import numpy as np
import pytest

import canon
from canon import ProductSet
from canon.api.inputs import as_vectors
from tests.oracles import SHIFTS, turned


def conjugated(vectors):
    return ProductSet([[local.conj() for local in row] for row in vectors])


@pytest.mark.parametrize(
    "name",
    ["tiles", "pyramid", "sixparam", "quadres:7", "gentiles1:6", "genshifts:7", "2,3,4", "2,6"],
)
def test_a_turned_set_gets_unitaries_that_turn_it(name):
    a = canon.build(name).vectors
    b = turned(ProductSet([row[::-1] for row in a]), np.random.default_rng(1))
    witness = canon.compare(a, b, up_to="unitaries").unitary_witness
    for j, unitary in enumerate(witness.unitaries):
        assert np.allclose(unitary @ unitary.conj().T, np.eye(len(unitary)))
        for i, old in enumerate(witness.row_order):
            assert abs(
                np.vdot(b[i][j], unitary @ a[old][witness.column_order[j]])
            ) == pytest.approx(1)


def test_tiles_and_pyramid_share_a_pattern_and_no_more():
    assert canon.compare("tiles", "pyramid")
    assert "moduli" in canon.compare("tiles", "pyramid", up_to="unitaries").reason


def test_two_realizations_of_one_matrix_differ():
    a, b = (as_vectors(SHIFTS, seed) for seed in (1, 2))
    assert not canon.compare(a, b, up_to="unitaries")


def test_equal_moduli_are_not_enough():
    a = as_vectors("6x5-01")
    assert "phases around cycles" in canon.compare(a, conjugated(a), up_to="unitaries").reason


def test_a_cycle_of_four_can_be_all_that_tells_two_sets_apart():
    def square(phase):
        return ProductSet(
            [[v] for v in ([1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [phase, 0, 0, 1])]
        )

    assert "cycles of 4" in canon.compare(square(1), square(-1), up_to="unitaries").reason
    assert canon.compare(square(1j), square(-1j), up_to="unitaries")


def test_a_huge_group_is_not_searched():
    """The pattern has 2^6 * 6! automorphisms for each of the chiral part's."""
    chiral = as_vectors("6x5-01")
    cube = as_vectors(canon.constructions.standard_basis(6))
    a = ProductSet([[*u, *v] for u in chiral for v in cube])
    assert not canon.compare(a, conjugated(a), up_to="unitaries", seconds=200)
    assert canon.compare(a, turned(a, np.random.default_rng(2)), up_to="unitaries", seconds=200)
