"""Strong nonlocality, by sparse elimination and beside the dense method."""

import tempfile
from collections.abc import Iterator
from itertools import product

import canon
from benchmarks.peers import CANON
from benchmarks.timing import Row, best_of, process, shown, versus
from canon.uses.nonlocality import all_but_one, dense_space, examine


def _five_qutrits() -> str:
    """211 vectors, from a tiling in which each party's side depends on that of the one before."""
    rows = []
    for bits in range(32):
        sides = [bits >> j & 1 for j in range(5)]
        choices = [
            [f"|{2 * side}>"]
            if side == sides[j - 1]
            else [f"(|1>{sign}|{2 * side}>)" for sign in "+-"]
            for j, side in enumerate(sides)
        ]
        rows += list(map("".join, product(*choices)))[1:]
    return "\n".join([*rows, "(|0>+|1>+|2>)" * 5])


def measure() -> Iterator[Row]:
    vectors = canon.build("cubes:5").vectors
    groups = all_but_one(vectors)
    sparse, dense = best_of(
        2,
        lambda: examine(vectors, groups, bool),
        lambda: [dense_space(vectors, own, bool) for own in groups],
    )
    yield versus("Strong nonlocality of `cubes:5`", sparse, "the dense method", dense)
    with tempfile.NamedTemporaryFile("w") as file:
        print(_five_qutrits(), file=file, flush=True)
        names = {"`cubes:9`": "cubes:9", "`cubes:13`": "cubes:13", "five qutrits": file.name}
        for title, name in names.items():
            run = min(process([*CANON, "analyze", name, "--only", "nonlocality"]) for _ in range(2))
            figure = f"{shown(run.seconds)}, {run.megabytes:.0f} MB"
            yield f"`canon analyze --only nonlocality` on {title}", figure, "", "", ""
