import hashlib
import json
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import canon
from canon import ProductSet
from canon.labelling.graph import export_graph
from tests.oracles import turned

GOLDEN = Path(__file__).parents[2] / "data" / "certificates-upb1.json"
NAMES = ["tiles", "min4x4", "feng4x4", "feng2x2x3", "quadres:7", "gentiles2:4,6", "gentiles1:14"]


@pytest.mark.parametrize("name", NAMES)
def test_certificates_are_pinned_and_survive_turning_and_reordering(name):
    vectors = canon.read_vectors(name)
    other = turned(ProductSet([row[::-1] for row in vectors]), np.random.default_rng(1))
    assert (
        canon.certificate(vectors)
        == canon.certificate(other)
        == json.loads(GOLDEN.read_text())[name]
    )


def test_certificates_and_counts_agree_with_networkx():
    rng, same = np.random.default_rng(1), nx.isomorphism.categorical_node_match("colour", None)
    states = [[1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 0, 1]]
    sets = [
        ProductSet([[states[a], states[b]] for a, b in rng.integers(0, 4, (3, 2))])
        for _ in range(30)
    ]
    graphs, outcomes = list(map(canon.to_graph, sets)), set()
    for a, first in zip(sets, graphs):
        symmetries = nx.isomorphism.GraphMatcher(first, first, same).isomorphisms_iter()
        assert canon.automorphism_count(a) == len(list(symmetries))
        for b, second in zip(sets, graphs):
            outcomes.add(equal := canon.certificate(a) == canon.certificate(b))
            assert equal == nx.is_isomorphic(first, second, same) == bool(canon.compare(a, b))
    assert outcomes == {True, False}


def test_the_dimension_is_part_of_the_pattern():
    a, b = (ProductSet([[np.eye(d)[0]], [np.eye(d)[1]]]) for d in (3, 4))
    assert canon.certificate(a) != canon.certificate(b)
    assert "systems differ" in canon.compare(a, b).reason


def test_the_certificate_is_the_digest_that_the_manual_defines():
    form = canon.canonical_form("tiles")
    lines = zip(form.pattern.dimensions, form.pattern.rays, form.pattern.orthogonal)
    text = "".join(
        f"{d}; {' '.join(map(str, r))};" + "".join(f" {a}-{b}" for a, b in o) + "\n"
        for d, r, o in lines
    )
    assert form.certificate == "upb1-5x2-" + hashlib.sha256(text.encode()).hexdigest()[:32]


def test_tiles_is_drawn_as_two_pentagons_and_exported():
    assert len(ElementTree.fromstring(canon.draw("tiles")).findall(".//{*}path")) == 10
    assert (
        export_graph(canon.to_graph("feng2x2x3"), "dreadnaut")
        .splitlines()[-1]
        .startswith("f=[0:5|6:7|8:8|9:")
    )
