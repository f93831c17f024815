"""Stores each set that gives a system a new size, or gives a size smaller numbers."""

import json
import math
import time
from contextlib import suppress
from itertools import combinations_with_replacement, count
from typing import Any

import click
import numpy as np

import canon
from canon.matrix import parse_system, system_text
from canon.systems import sizes as systems
from canon.systems import sums
from canon.systems.impossible_sizes import impossibility
from canon.systems.sums import Grade, System
from canon.vectors.precision import Precision
from canon.vectors.product_set import assembled
from tools.systems.methods import METHODS, Witness

SYSTEMS = sorted(
    [*combinations_with_replacement(range(3, 9), 2), *combinations_with_replacement((2, 3, 4), 3)],
    key=math.prod,
)
SYSTEMS.remove((2, 2, 2))
_NUMERICAL = ("newton", "products")
LEAST_MARGIN = 1e-4  # a million times the tolerance
_LEAST_EXACT_MARGIN = 1e-7  # so that an exact set is still clear when it is saved as unit vectors


def cost(witness: Witness) -> float:
    """The largest entry, or infinity if they are not all integers. A tiling is the best of all."""
    entries = [z for row in witness.get("vectors", ()) for vector in row for z in vector]
    return max(map(abs, entries), default=0) if {int} >= set(map(type, entries)) else math.inf


def grade_of(witness: Witness) -> Grade:
    size = cost(witness)
    return Grade((size > sums.SMALL_INTEGERS) + (size == math.inf))


def is_sound(witness: Witness) -> bool:
    vectors = systems.from_lists(systems.parties_in(witness))
    if (verdict := canon.verify(vectors, seconds=5)).status != "upb":
        return False
    if not vectors._integers:
        return (verdict.margin or 0) >= LEAST_MARGIN
    rounded = canon.verify(assembled(vectors.parties, None, Precision.of_noise(0)), seconds=5)
    return rounded.status == "upb" and (rounded.margin or 0) >= _LEAST_EXACT_MARGIN


def _is_better(system: System, rows: int, witness: Witness) -> bool:
    if impossibility(system, rows) or rows == math.prod(system):
        return False
    known, held = sums.grade_of(system, rows), sums.stored(system).get(rows)
    if known is None or grade_of(witness) < known:
        return True
    if sums.split_for(system, rows):
        return False
    return cost(witness) < cost(held) if held else True


def save(system: System, witnesses: dict[int, dict[str, Any]]) -> None:
    lines = (json.dumps(witnesses[m], separators=(",", ":")) for m in sorted(witnesses))
    sums.path_of(system).write_text("[\n" + ",\n".join(lines) + "\n]\n")
    sums.forget()


def _wanted(system: System, grade: Grade) -> list[int]:
    sizes = (m for m in range(1, math.prod(system)) if not impossibility(system, m))
    return [m for m in sizes if not sums.reached(system)[grade] >> m & 1]


def _search(system: System, method: str, seed: int, seconds: float, polish: bool) -> None:
    rng, (make, words) = np.random.default_rng([seed, *system]), METHODS[method]
    command = f"python -m tools.systems {system_text(system)} --method {method} --seed {seed}"
    end = time.monotonic() + seconds
    for turn in count():
        wanted = _wanted(system, Grade.TOLERANCE if method in _NUMERICAL else Grade.SMALL)
        held = sums.stored(system)
        if method in _NUMERICAL:  # a size that is only drawn at random gets a witness too
            wanted += [m for m in _wanted(system, Grade.EXACT)[:1] if m not in held]
        wanted += [m for m in held if polish and cost(held[m]) > 2]
        if not wanted or time.monotonic() > end:
            return
        with suppress(canon.InputError, np.linalg.LinAlgError):
            if not (witness := make(system, wanted[turn % len(wanted)], rng)):
                continue
            rows = len(systems.parties_in(witness)[0])
            if _is_better(system, rows, witness) and is_sound(witness):
                about = {"rows": rows, "grade": grade_of(witness).name.lower(), "method": words}
                save(system, held | {rows: {**about, "command": command, **witness}})
                print(system_text(system), rows, method, cost(witness), flush=True)


@click.command()
@click.argument("chosen", nargs=-1)
@click.option("--method", "methods", type=click.Choice(list(METHODS)), multiple=True)
@click.option("--seconds", default=5.0, help="For each system and method.")
@click.option("--seed", default=1)
@click.option("--polish", is_flag=True, help="Also look for smaller numbers than those held.")
def main(
    chosen: tuple[str, ...], methods: tuple[str, ...], seconds: float, seed: int, polish: bool
) -> None:
    """With no systems given: two parties of dimension 3 to 8, and three of dimension 2 to 4."""
    for system in [sums.reduced(parse_system(each)) for each in chosen] or SYSTEMS:
        for method in methods or METHODS:
            if method != "merging" or math.prod(system).bit_count() == 1:
                _search(system, method, seed, seconds, polish)
        print(system_text(system), "open:", _wanted(system, Grade.TOLERANCE), flush=True)


if __name__ == "__main__":
    main()
