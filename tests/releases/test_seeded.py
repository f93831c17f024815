import json
from pathlib import Path

from tests.releases import seeded


def test_a_seed_keeps_its_result_and_a_large_tiling_its_certificate():
    pinned = json.loads((Path(__file__).parents[1] / "data" / "seeded.json").read_text())
    assert seeded.results() == pinned
