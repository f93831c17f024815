import itertools

import numpy as np
import pytest

import canon
from canon.constructions import direct_sum, tensor_product


def test_a_sum_keeps_exact_numbers_and_refuses_what_does_not_fit():
    assert direct_sum("tiles", "pyramid", 0).is_exact
    assert canon.verify(direct_sum("tiles", "sixparam", 0)).tolerance
    with pytest.raises(canon.InputError, match="agree"):
        direct_sum("tiles", "min4x4", 0)
    with pytest.raises(canon.InputError, match="extendible"):
        direct_sum("tiles", "|0>|0>, |2>|2>", 1)


def test_a_tensor_product_with_a_basis():
    found = tensor_product("pyramid", "|00>, |01>, |10>, |11>")
    assert (found.dimensions, found.height, found.is_exact) == ((6, 6), 20, True)


def test_a_tiling_that_fails_names_the_tiles():
    tiling = canon.read_tiling("a a b\nd e b\nd f c")
    inside = [tiling.tiles[k] for k in canon.build(tiling).larger_tile]
    cells = {cell for tile in inside for cell in itertools.product(*tile)}
    assert 1 < len(inside) < len(tiling.tiles)
    assert cells == set(itertools.product(*map(set, zip(*cells))))
    assert canon.build(canon.read_tiling("a a b\nd e b\nd c c")).larger_tile is None


def test_the_graphs_of_the_parties_agree_with_the_overlaps():
    vectors = canon.read_vectors("genpyramid:3")
    for graph, party in zip(canon.orthogonality_graphs(vectors), vectors.parties, strict=True):
        expected = np.argwhere(np.triu(abs(party.conj() @ party.T) < 1e-9))
        assert sorted(graph.edges) == list(map(tuple, expected))


def test_three_more_rows_on_two_qubits_and_an_even_party():
    for n in (4, 6, 7):
        size = canon.system_sizes(f"2,{n},2").sizes[n + 2]
        assert (size.rows, size.existence == "impossible") == (n + 3, n % 2 == 0)
