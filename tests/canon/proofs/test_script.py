import ast
import inspect
import random
import re
import subprocess
import sys

import pytest

import canon
from canon.proofs import checker
from canon.vectors.product_set import exact_rows
from docs import check_witness


def run(text):
    return subprocess.run(
        [sys.executable, "-I", "-S", "-"], input=text, text=True, capture_output=True
    )


def data(name):
    """The arguments of `checker.check`."""
    tree = ast.parse(canon.prove(name).text)
    return [ast.literal_eval(node.value) for node in tree.body[:5]]


def confirms(*arguments):
    try:
        return bool(checker.check(*arguments))
    except SystemExit:
        return False


SETS = ["8x5-07", "tiles", "pyramid", "feng2x2x5", "cubes:3", "gentiles1:6", "min4x4"]
LARGE = ["cubes:4", "rings:9", "gentiles1:12", "quadres:7", "john2p8", "genshifts:21"]


@pytest.mark.parametrize("name", [*SETS, *(pytest.param(n, marks=pytest.mark.long) for n in LARGE)])
def test_the_file_runs_on_the_standard_library_alone(name):
    done = run(canon.prove(name).text)
    assert (done.returncode, done.stdout[:9]) == (0, "confirmed"), done.stderr


@pytest.mark.parametrize("method", ["search", "complement"])
@pytest.mark.parametrize("name", ["shifts", "tiles", "pyramid"])
def test_a_false_claim_is_rejected(name, method):
    rows, *field, _ = data(name)
    assert confirms(rows, *field, "search")
    for i in range(len(rows)):
        assert not confirms(rows[:i] + rows[i + 1 :], *field, method)
        assert not confirms([*rows, rows[i]], *field, method)
        zero = [[0] * len(rows[i][0]), *rows[i][1:]]
        assert not confirms([*rows[:i], zero, *rows[i + 1 :]], *field, method)


@pytest.mark.parametrize("name", ["6x4-01", "tiles", "feng4x4"])
def test_after_any_change_of_an_amplitude_it_agrees_with_canon(name):
    rng, seen = random.Random(0), set()
    for _ in range(15):
        rows, *rest = data(name)
        vector = rng.choice(rng.choice(rows))
        vector[rng.randrange(len(vector))] += rng.choice([-1, 1, 2])
        is_upb = any(vector) and bool(canon.verify(canon.ProductSet(rows)))
        seen.add(is_upb)
        assert confirms(rows, *rest) == is_upb
    assert False in seen


def test_corrupt_data_is_rejected():
    rows, shape, order, [square], method = data("pyramid")
    assert not confirms(rows, shape, order + 1, [square], method)
    assert not confirms(rows, shape, order, [f"{square} + 1"], method)
    assert not confirms(rows, shape, order, [], method)
    assert not confirms(rows, [3, 4], order, [square], method)
    assert run(canon.prove("tiles").text.replace("[1, -1, 0]", "[1, 1, 0]")).returncode == 1


def test_a_root_that_is_there_already_cannot_fake_a_vector():
    rows, shape, *_ = data("tiles")
    rows[0][0][0] = (
        "1 r0 - 1 z^1 - 1 z^7"  # √2 - ζ - 1/ζ is zero, unless the root has the wrong sign
    )
    assert not confirms(rows, shape, 8, [2], "search")


def test_complex_integers_and_fractions():
    rows = exact_rows(canon.read_vectors("tiles"))
    turned = canon.ProductSet([[[a[0] * 1j, *a[1:]], b] for a, b in rows])
    assert run(canon.prove(turned).text).returncode == 0


def test_no_upb_has_no_proof_and_rounded_numbers_say_why():
    proof = canon.prove("|0>|0-1>, |0-1>|2>")
    assert (bool(proof), proof.verdict.status, proof.text) == (False, "extendible", None)
    assert not canon.prove("|00>, |01>, |10>, |11>")
    with pytest.raises(canon.InputError, match="rounded"):
        canon.prove("sixparam")
    with pytest.raises(canon.InputError, match="whole numbers"):
        canon.prove("pyramid", "lean")
    with pytest.raises(canon.InputError, match="too large"):
        canon.prove("rings:9", "lean")


@pytest.mark.filterwarnings("ignore::canon.Doubt")
def test_a_doubt_stays_a_comment():
    from canon.vectors.product_set import noted

    text = canon.prove(noted(canon.read_vectors("tiles"), doubts=("a\nexit(3)\rb",))).text
    assert re.search("(?m)^# DOUBT.*exit", text)
    assert run(text).returncode == 0


def test_the_checker_in_the_docs_has_the_same_search():
    assert inspect.getsource(checker.coverable) == inspect.getsource(check_witness.coverable)
