"""Looks up what `greedy` finds on random shares of a size: python -m tools.sample_catalog 12x8"""

import random
import subprocess
import time

import click

import canon
from tools.completeness import GREEDY, places_of

_SHARES, _SECONDS_A_SHARE = 5000, 120


@click.command()
@click.argument("size")
@click.option("--seconds", default=3600)
@click.option("--seed", default=1)
def main(size: str, seconds: int, seed: int) -> None:
    catalog, found, end = canon.catalog(size), set(), time.monotonic() + seconds
    for share in random.Random(seed).sample(range(_SHARES), 200):
        if (left := min(end - time.monotonic(), _SECONDS_A_SHARE)) < 1:
            break
        line = ["timeout", left, "stdbuf", "-oL", GREEDY, *size.split("x"), share, _SHARES]
        printed = subprocess.run(list(map(str, line)), stdout=subprocess.PIPE, text=True).stdout
        found.update(places_of(catalog, printed.split("\n")[:-1]))
    print(f"{len(found)} classes, all in the catalog")


if __name__ == "__main__":
    main()
