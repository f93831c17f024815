from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import canon
from tests import oracles


@given(oracles.matrices(10, 4, 12), st.integers(0, 99))
def test_vectors_have_exactly_the_pattern(rows, seed):
    local = canon.realize(rows, seed=seed)
    for j, column in enumerate(zip(*rows)):
        overlaps = abs(local[:, j].conj() @ local[:, j].T)
        assert (overlaps < 1e-3).tolist() == [
            [s == oracles.mate(t) for t in column] for s in column
        ]
        assert (abs(overlaps - 1) < 1e-6).tolist() == [[s == t for t in column] for s in column]


@pytest.mark.parametrize("size", [(4, 3), (7, 4), (8, 5), (9, 6)])
def test_vectors_are_orthonormal_and_the_state_is_ppt(size):
    m, n = size
    matrix = canon.catalog(m, n)[-1].matrix
    vectors = canon.state_vectors(canon.realize(matrix, seed=3))
    state = canon.bound_entangled_state(matrix, seed=3)
    assert np.allclose(vectors.conj() @ vectors.T, np.eye(m))
    assert np.allclose(state @ vectors.T, 0)
    assert np.trace(state) == pytest.approx(1)
    for qubits in (chosen for k in range(n) for chosen in combinations(range(n), k)):
        tensor = state.reshape([2] * 2 * n)
        for j in qubits:
            tensor = tensor.swapaxes(j, n + j)
        assert np.linalg.eigvalsh(tensor.reshape(state.shape)).min() > -1e-12


@pytest.mark.parametrize("size", [(4, 3), (6, 4), (7, 4)])
def test_toqito_confirms_the_small_ones(size):
    from toqito.state_props import is_unextendible_product_basis

    vectors = canon.state_vectors(canon.realize(canon.catalog(*size)[0].matrix))
    assert is_unextendible_product_basis(list(vectors), [2] * size[1])[0]
    assert not is_unextendible_product_basis(list(vectors[1:]), [2] * size[1])[0]


def test_only_a_uom_gives_a_state():
    with pytest.raises(canon.InputError, match="extendible"):
        canon.bound_entangled_state(oracles.SHIFTS[1:])
