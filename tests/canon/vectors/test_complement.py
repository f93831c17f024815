import numpy as np
import pytest

import canon
from canon import ProductSet
from canon.running.stopping import never
from canon.vectors.extendibility import find_extension, from_complement
from docs.check_witness import confirmed_vectors
from tests.oracles import extends, ring_and_cube_rows, turned

SMALL = "tiles pyramid feng4x4 gentiles1:4 gentiles1:6 gentiles2:4,5 feng2x2x3 quadres:3 3,4 2,3,3"


@pytest.mark.parametrize("name", SMALL.split())
def test_the_two_methods_agree(name):
    rng, decided = np.random.default_rng(0), 0
    whole = canon.build(name).vectors
    for dropped in (0, 1, 1, 2):
        rows = [whole.tolist()[i] for i in rng.permutation(len(whole))[dropped:]]
        for vectors in (ProductSet(rows), turned(ProductSet(rows), rng)):
            if outcome := from_complement(vectors, never):
                assert bool(outcome[0]) == bool(find_extension(vectors, never)[0]) == bool(dropped)
                assert not dropped or extends(outcome[0], vectors)
                decided += 1
    assert decided >= 6


def large(name):
    if name.startswith("gentiles"):
        return canon.build(name).vectors
    return ProductSet(ring_and_cube_rows(name))


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    ["rings:21", "cubes:9", "gentiles1:20", pytest.param("rings:31", marks=pytest.mark.long)],
)
def test_hundreds_of_vectors_are_decided_whole_or_less_a_row_and_under_unitaries(name):
    whole, rng = large(name), np.random.default_rng(1)
    for vectors in (whole, turned(whole, rng)):
        assert canon.verify(vectors, seconds=60).status == "upb"
        rows = vectors.tolist()
        del rows[rng.integers(len(rows))]
        fewer = ProductSet(rows)
        assert extends(canon.verify(fewer, seconds=60).extension_vectors, fewer)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        *("rings:9", "cubes:5", "gentiles1:12"),
        *(pytest.param(n, marks=pytest.mark.long) for n in ("rings:21", "cubes:9", "gentiles1:20")),
    ],
)
def test_the_sceptics_checker_reaches_them(name):
    rows = [[[[z.real, z.imag] for z in v] for v in row] for row in large(name).tolist()]
    assert confirmed_vectors(rows)
    assert not confirmed_vectors(rows[1:])
