"""Results that rest on a seed. `python tests/releases/seeded.py FILE` wrote data/seeded.json."""

import json
import sys
from pathlib import Path

import numpy as np

import canon

FOUR_TILES = "|0>|0-1>, |0-1>|2>, |2>|1-2>"


def overlaps(vectors):
    """Of the first rows with the last. Unlike phases, they do not depend on the BLAS."""
    return [abs(party[:3].conj() @ party[-1]).round(6).tolist() for party in vectors.parties]


def staircase(d):
    """A tiling whose graph has 2 + 2d + (2d - 1) vertices."""
    return [[f"r{i}" if k >= i else f"c{k}" for k in range(d)] for i in range(d)]


def results():
    found = {
        f"build {system} {seed}": canon.certificate(canon.build(system, seed=seed))
        for system in ("3,3,4", "3,5", "2,3,4")
        for seed in (0, 1)
    }
    found["stored"] = overlaps(canon.build("3,3,4", seed=0).vectors)
    found["realize"] = np.abs(canon.realize("8x5-07", seed=4)[-1]).round(6).tolist()
    found["merge"] = overlaps(canon.merged("8x5-07", "0,1", seed=2))
    found["extend"] = overlaps(canon.extend(FOUR_TILES, seed=3, seconds=None).vectors)
    found["search"] = canon.search(9, 5, seed=1).matrix.tolist()
    return found | {f"til1 {d}": canon.read_tiling(staircase(d)).certificate for d in (63, 64, 70)}


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(json.dumps(results(), indent=1) + "\n")
