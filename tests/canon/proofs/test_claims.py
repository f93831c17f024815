import ast
import random
import re
from functools import reduce
from pathlib import Path

import numpy as np
import pytest

import canon
from canon.proofs.script import confirms
from tests.canon.proofs.test_script import run
from tests.canon.uses.test_nonlocality import equations

# By Vandermonde's determinant, any 4 of these span each two qubits, and any 2 each qubit.
GENUINE = "(|0> + k|1>)(|0> + k^2|1>)(|0> + k^4|1>), k = 1, ..., 7"
TRUE = [
    ("shifts", "stable"),
    ("pyramid", "stable"),
    ("gentiles1:6", "stable"),
    ("cubes:3", "strongly-nonlocal"),
    ("tiles", "genuinely-entangled"),
    (GENUINE, "genuinely-entangled"),
]


@pytest.mark.parametrize(("source", "claim"), [*TRUE, ("cubes:7", "strongly-nonlocal")])
def test_each_claim_runs_on_the_standard_library_alone(source, claim):
    text = canon.prove(source, claim=claim).text
    assert run(text).stdout.startswith("confirmed")
    assert "def is_upb" not in text


def with_rows(text, change):
    listed = re.search(r"(?ms)^VECTORS = (\[.*?^\])", text)
    rows = change(ast.literal_eval(listed[1]))
    return f"{text[: listed.start(1)]}{rows}{text[listed.end(1) :]}", rows


@pytest.mark.parametrize(("source", "claim"), TRUE)
def test_too_few_rows_or_a_changed_number_are_rejected(source, claim):
    text = canon.prove(source, claim=claim).text
    assert not confirms(with_rows(text, lambda rows: rows[:2])[0])
    assert not confirms(with_rows(text, lambda rows: [rows[0]] * len(rows))[0])


@pytest.mark.parametrize("seed", range(12))
def test_a_part_of_a_set_is_confirmed_just_if_dense_ranks_agree(seed):
    rng = random.Random(seed)
    claim = rng.choice(["stable", "strongly-nonlocal"])
    text = canon.prove("cubes:3", claim=claim).text
    text, rows = with_rows(text, lambda rows: rng.sample(rows, rng.randint(12, 19)))
    vectors = canon.ProductSet(rows)
    groups = [(0,), (1,), (2,)] if claim == "stable" else [(0, 1), (0, 2), (1, 2)]
    ranks = [np.linalg.matrix_rank(equations(vectors, own), 1e-8) for own in groups]
    assert confirms(text) == (ranks == [9 ** len(groups[0]) - 1] * 3)


def test_a_set_that_is_not_stable_has_an_operator_as_its_witness():
    item = canon.read_all(Path(__file__).parents[2] / "data/claims/two_rounds.txt").only()
    found = canon.prove(item, claim="stable")
    operator, [group] = np.array(found.refutation.operator), found.refutation.groups
    assert not found
    assert abs(equations(item.vectors, group) @ operator.ravel()).max() < 1e-9
    assert np.allclose(operator, operator.conj().T)
    assert np.ptp(np.linalg.eigvalsh(operator)) > 0.01


def test_a_complement_that_is_not_genuinely_entangled_has_a_product_as_its_witness():
    vectors = canon.build("cubes:3").vectors
    found = canon.prove(vectors, claim="genuinely-entangled")
    order = [j for side in found.refutation.groups for j in side]
    rows = np.array([reduce(np.kron, [row[j] for j in order]) for row in vectors])
    assert not found
    assert abs(rows.conj() @ np.kron(*found.refutation.product)).max() < 1e-9


def test_the_further_claims_are_for_python_alone():
    with pytest.raises(canon.InputError, match="Python alone"):
        canon.prove("tiles", "lean", claim="stable")
