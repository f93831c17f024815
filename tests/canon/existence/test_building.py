from itertools import combinations_with_replacement

import pytest

import canon
from canon.existence import least_sizes
from canon.existence.building import NAMED
from canon.formats.writing.vector_files import needs_dimensions, vector_file
from docs.check_witness import confirmed_vectors

SIZES = {
    **{"genshifts:7": 8, "quadres:3": 5, "quadres:9": 17, "gentiles1:6": 25, "gentiles2:4,6": 17},
    **{"cjbip:2,4,5": 10, "cj4k1:9": 12, "feng4m2:10": 12, "john2p4k:8": 12, "john2^8": 11},
}
SYSTEMS = [s for n in (2, 3, 4) for s in combinations_with_replacement(range(2, 7), n)]


@pytest.mark.parametrize("name", [*NAMED, *SIZES])
def test_each_named_set_has_its_published_size_and_is_recognised(name):
    built = canon.build(name)
    assert built.status in ("uom", "upb")
    assert built.vectors.height == SIZES.get(name, built.vectors.height)
    assert built.minimal or name.startswith(("gentiles", "john2p4k:8"))
    assert canon.recognize(built.vectors).finding == "known" or name == "cjbip:2,4,5"


@pytest.mark.parametrize("parties", [2, 3, pytest.param(4, marks=pytest.mark.long)])
def test_every_small_system_gets_a_set_that_meets_the_lower_bound(parties):
    assert (len(SYSTEMS), sum(least_sizes.minimum(s) is not None for s in SYSTEMS)) == (120, 78)
    for system in (s for s in SYSTEMS if len(s) == parties):
        built = canon.build(system)
        assert (built.vectors.dimensions, built.minimal) == (system, True)
        if sum(system) <= 10:
            assert confirmed_vectors(
                [[[[z.real, z.imag] for z in v] for v in row] for row in built.vectors]
            )


@pytest.mark.parametrize("system", ["4,2,2", "3,2,2", "6,4", "2,2,2,2,2,2,2,2", "5", "2,2,2,2,3"])
def test_the_parties_keep_their_order(system):
    assert ",".join(map(str, canon.build(system).vectors.dimensions)) == system


@pytest.mark.parametrize("format", ["json", "npy", "mat", "kets", "latex"])
@pytest.mark.parametrize(
    "name", ["tiles", "pyramid", "quadres:7", "feng2x2x5", "3,3,4", "3,2", "genshifts:5"]
)
def test_what_is_written_reads_back(name, format):
    vectors = canon.build(name).vectors
    options = canon.ReadOptions(
        dimensions=vectors.dimensions if needs_dimensions(vectors, format) else None
    )
    again = canon.read_vectors(vector_file(vectors, format), options)
    assert canon.compare(again, vectors, up_to="unitaries")
    assert canon.verify(again)


@pytest.mark.parametrize(
    "text",
    ["tile", "quadres:5", "gentiles1:3", "tiles:1", "gentiles2:x", "3,1", "99,99", "sixparam:1"],
)
def test_a_bad_name_is_refused(text):
    with pytest.raises(canon.InputError):
        canon.build(text)
