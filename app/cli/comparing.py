"""The command that compares two files."""

from collections.abc import Iterator

import click

from canon import Matrix

from ..abilities.words import Exit, spaced, status_words
from ..answers import classes
from .console import finish, format_option, json_option, seconds_option
from .files import Files, command, reads_files

_HEADLINES = {
    "pattern": "equivalent as patterns: the same states are equal and the same are orthogonal."
    " To compare the vectors themselves, give --up-to unitaries",
    "unitaries": "equivalent up to local unitaries",
    "tiling": "equivalent as tilings: the bases inside the tiles were not compared",
}


@command()
@click.argument("a")
@click.argument("b")
@click.option(
    "--up-to",
    type=click.Choice(list(_HEADLINES)),
    default="pattern",
    help="Unitaries and tilings need concrete vectors.",
)
@click.option("--method", type=click.Choice(["nauty", "paper", "both"]), default="nauty")
@click.option("--pick-a", type=int, help="As --pick, for A alone.")
@click.option("--pick-b", type=int)
@click.option("--line-a", type=int, help="As --line, for A alone.")
@click.option("--line-b", type=int)
@seconds_option(default=60)
@format_option
@json_option
@reads_files
def equivalent(
    files: Files,
    a: str,
    b: str,
    up_to: str,
    method: str,
    seconds: float,
    format: str | None,
    as_json: bool,
    **own: int | None,
) -> None:
    """Compare two, with a witness or a reason."""
    first = files.one(a, as_json, pick=own["pick_a"], line=own["line_a"])
    second = files.one(b, as_json, pick=own["pick_b"], line=own["line_b"])
    answer = classes.equivalent(
        first, second, method, up_to, seconds, files.settings.verify_seconds
    )
    sides = ("a", first, answer["status_a"]), ("b", second, answer["status_b"])
    statuses = [
        f"{name} is {status_words(status, bool(each.item.matrix))}" for name, each, status in sides
    ]
    if answer["tolerance"]:
        statuses.insert(0, f"this rests on the tolerance {answer['tolerance']:g}")
    if not (witness := answer["witness"]):
        finish(answer, as_json, [f"not equivalent: {answer['reason']}", *statuses], Exit.NO)
    common = Matrix(answer["common_matrix"]) if answer["common_matrix"] else None
    verdict = _HEADLINES[up_to]
    if up_to == "pattern" and not (first.item.vectors or second.item.vectors):
        verdict = "equivalent"  # a matrix is nothing but a pattern
    words = [
        verdict,
        *statuses,
        *_witness_words(witness, bool(common)),
        *(["common matrix:"] if common else []),
    ]
    finish(answer, as_json, words, format=format, matrices=common)


def _witness_words(witness: classes.Witness, on_qubits: bool) -> Iterator[str]:
    if "level_orders" in witness:
        for j, (old, levels) in enumerate(zip(witness["column_order"], witness["level_orders"])):
            yield f"party {j} of b is party {old} of a, its levels in the order {spaced(levels)}"
        return
    yield f"to get b, take the rows of a in the order {spaced(witness['row_order'])}"
    for j, old in enumerate(witness["column_order"]):
        start = f"  column {j} of b is column {old} of a"
        if "unitaries" in witness:
            yield f"{start}, under the unitary"
            yield from (
                "    " + spaced(f"{re:+.6f}{im:+.6f}i" for re, im in row)
                for row in witness["unitaries"][j]
            )
        elif "renaming_as_written" in witness:
            yield f"{start}, renamed " + ", ".join(
                f"{s} to {t}" for s, t in witness["renaming_as_written"][j].items()
            )
        elif on_qubits:
            yield f"{start}, renamed " + spaced(
                f"{s}>{t}" for s, t in sorted(witness["renaming"][j].items())
            )
        else:
            yield start
    if "error" in witness:
        yield f"each vector then meets that of b up to a phase, within {witness['error']:.1g}"
