"""The proofs that releases wrote keep passing their checks. tools/check_lean.py runs Lean's."""

import subprocess
import sys
from pathlib import Path

import pytest

import canon

ROOT = Path(__file__).parents[2]
PROOFS = ROOT / "tests" / "data" / "proofs"


def confirms(*line):
    return subprocess.check_output([sys.executable, *line], text=True).startswith("confirmed")


def test_a_proof_for_python_needs_nothing_of_canon():
    assert confirms("-I", "-S", PROOFS / "pyramid-1.3.0.py")


@pytest.mark.parametrize("release", ["1.2.0", "1.3.0"])
def test_a_proof_of_an_overlap_is_confirmed_for_its_set(release, tmp_path):
    (tmp_path / "tiles.json").write_bytes(canon.write_vectors("tiles", "json"))
    assert confirms(
        ROOT / "docs" / "check_overlap.py", PROOFS / f"tiles-{release}.npz", tmp_path / "tiles.json"
    )
