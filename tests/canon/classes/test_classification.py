import json
from random import Random

import pytest

import canon
from canon import Matrix
from tools.samples import scrambled, tree_basis


def by_certificates(batch):
    members = {}
    for k, matrix in enumerate(batch):
        members.setdefault(canon.certificate(matrix), []).append(k)
    return [(certificate, tuple(own)) for certificate, own in members.items()]


def mixed_batch(count):
    """Small and large, with huge symbols, repeats, and more bases than a packed column holds."""
    rng = Random(1)
    kinds = [
        [[rng.randint(1, top) for _ in range(n)] for _ in range(m)]
        for m, n, top in [(5, 3, 4), (16, 2, 40), (17, 2, 4), (4, 13, 4), (3, 1, 5)] * 9
    ]
    kinds += [entry.matrix for entry in canon.catalog("8x5")] + [tree_basis(4)]
    batch = [scrambled(Matrix(rng.choice(kinds)), rng) for _ in range(count)]
    return [
        Matrix([[s + 1000 for s in row] for row in m]) if k % 7 == 0 else m
        for k, m in enumerate(batch)
    ]


def test_the_native_sorter_gives_the_classes_of_nauty():
    batch = mixed_batch(9000)
    for given in (batch, iter(batch), [m.tolist() for m in batch]):
        assert [(c.certificate, c.members) for c in canon.classify(given)] == by_certificates(batch)


@pytest.mark.parametrize("between", [" ", ",", "\t"])
def test_a_long_file_of_mixed_tables_is_sorted_as_its_matrices_are(between):
    rng = Random(2)
    first = [scrambled(entry.matrix, rng) for entry in canon.catalog("8x5")]
    batch = first + [m for m in mixed_batch(4000) if m.width > 1]
    text = "\n\n".join("\n".join(between.join(map(str, row)) for row in m) for m in batch)
    assert [(c.certificate, c.members) for c in canon.review(text).classes] == by_certificates(
        batch
    )


@pytest.mark.parametrize("damage", ["1 1 1 1", "1 1 x 1 1", "#N/A 1 1 1 1", "1 1 0 1 1"])
def test_a_damaged_row_deep_in_a_long_file_is_named(damage):
    lines = "\n\n".join([str(canon.catalog("8x5")[0].matrix)] * 5000).split("\n")
    lines[40_000] = damage
    with pytest.raises(canon.InputError, match="line 40001"):
        canon.review("\n".join(lines))


def test_sets_beyond_qubits_are_sorted_too():
    assert [c.members for c in canon.classify(["tiles", "shifts", "pyramid"])] == [(0, 2), (1,)]
    text = json.dumps([json.loads(canon.write(name, "json")) for name in ("tiles", "pyramid")])
    assert canon.review(text).statuses == ("upb",)
