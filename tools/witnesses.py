"""Searches for the atlas's open sizes, and stores what it finds: python -m tools.witnesses"""

import json
import math
import os
import time

import click

from canon.existence import atlas, recipes
from canon.existence.searching import search
from canon.matrix import parse_size


def open_sizes() -> list[tuple[int, int]]:
    stretches = (s for s in atlas.table() if s.existence is atlas.Existence.OPEN)
    return [(m, s.columns) for s in stretches for m in range(s.first_rows, s.last_rows + 1)]


@click.command()
@click.argument("sizes", nargs=-1)
@click.option("--seconds", default=60.0)
@click.option("--seed", default=1)
@click.option("--workers", default=os.cpu_count())
def main(sizes: tuple[str, ...], seconds: float, seed: int, workers: int) -> None:
    for m, n in list(map(parse_size, sizes)) if sizes else open_sizes():
        recipes.forget()  # a new witness may have settled this size by stacking
        if (m, n) not in open_sizes():
            continue
        start = time.monotonic()
        result = search(m, n, seconds=seconds, seed=seed, workers=workers)
        print(f"{m}x{n}", result.reason, f"({time.monotonic() - start:.1f} s)", flush=True)
        if result.matrix:
            command = f"canon search {m}x{n} --seed {seed} --seconds {math.ceil(seconds)}"
            rows = ",\n".join(map(json.dumps, result.matrix))
            text = f'{{"command": "{command}", "matrix": [\n{rows}\n]}}\n'
            (recipes.WITNESS_FOLDER / f"{m}x{n}.json").write_text(text)


if __name__ == "__main__":
    main()
