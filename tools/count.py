"""Counts the classes of a size whose catalog is too large to ship: python -m tools.count 12x8"""

import json
from pathlib import Path

import click

from canon.classes import catalogs
from canon.enumeration.evidence import quick_checks
from canon.enumeration.run import run
from canon.matrix import parse_size
from canon.running.machine import cores
from canon.running.workers import Workers


def count(size: str, workers: Workers, state: Path | None = None) -> catalogs.Count:
    m, n = parse_size(size)
    outcome = run("columns", m, n, workers, count_only=True, state=state)
    checks = list(quick_checks(m, n, outcome))
    return {"count": outcome.count, "labelled": outcome.labelled_count or 0, "checks": checks}


@click.command()
@click.argument("size")
@click.option("--workers", default=cores())
@click.option("--state", type=click.Path(path_type=Path), help="A file to resume from.")
def main(size: str, workers: int, state: Path | None) -> None:
    found = count(size, Workers(workers), state)
    text = json.dumps(catalogs.counts() | {size: found}, indent=2)
    (catalogs.FOLDER / "counts.json").write_text(text + "\n")
    print(size, found)


if __name__ == "__main__":
    main()
