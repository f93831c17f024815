"""Every function takes what its command takes."""

import pytest

import canon
from tests.oracles import SHIFTS, turned

ENTRY = canon.catalog("8x5")[6]


@pytest.mark.parametrize(
    "value", [ENTRY.id, ENTRY.certificate, ENTRY.matrix.tolist(), canon.read_all(ENTRY.id).items[0]]
)
def test_a_class_is_cited_by_whatever_stands_for_it(value):
    assert (canon.bibtex(value), canon.entry(value)) == (canon.bibtex(ENTRY), ENTRY)


@pytest.mark.parametrize("value", [SHIFTS[1:], "8x5-99", None])
def test_what_is_no_upb_is_not_cited(value):
    with pytest.raises(canon.InputError):
        canon.bibtex(value)


def test_a_size_stands_for_its_catalog_and_an_id_points_to_entry():
    assert canon.draw_order("8x3") == canon.draw_order(canon.catalog(8, 3))
    with pytest.raises(canon.InputError, match=r"canon\.entry"):
        canon.catalog("8x5-07")


def test_a_review_takes_ids_and_several_files(tmp_path):
    (tmp_path / "mine").write_text(str(ENTRY.matrix))
    assert canon.review(ENTRY.id).classes[0].catalog_id == ENTRY.id
    found = canon.review([tmp_path / "mine", ENTRY.id, "shifts"])
    assert [each.members for each in found.classes] == [(0, 1), (2,)]


@pytest.mark.parametrize("value", [None, "x", 3, 2.5, b"", [], {}, object(), [[0]], "tiles"])
def test_what_is_no_matrix_is_in_no_catalog(value):
    assert value not in canon.catalog("4x3")


def test_a_witness_takes_any_form():
    import numpy as np

    other = turned(canon.build("tiles").vectors, np.random.default_rng(1))
    witness = canon.compare("tiles", other, up_to="unitaries").unitary_witness
    assert np.allclose(
        abs(np.sum(witness.apply("tiles").parties[0].conj() * other.parties[0], 1)), 1
    )
    with pytest.raises(canon.InputError, match="not for"):
        witness.apply("shifts")
