"""What a UPB is used for."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import click

import canon
from canon import InputError, Status
from canon.matrix import system_text

from ..answers import uses
from ..answers.results import Certainty, answer_of
from .console import (
    Bar,
    Exit,
    emit,
    finish,
    json_option,
    output_option,
    plural,
    remark,
    save,
    seconds_option,
    seed_option,
)
from .files import Files, command, reads_files
from .vectors import format_of, save_vectors, vector_format_option
from .verdicts import EXITS

_ANSWERS = {True: "yes", False: "no", None: "not decided"}


@command()
@click.argument("file")
@click.option("--groups", help="One grouping, as in '0,1|2,3' or 0,1/2,3.")
@seed_option
@seconds_option(default=60)
@vector_format_option
@output_option
@json_option
@reads_files
def merge(
    files: Files,
    file: str,
    groups: str | None,
    seed: int,
    seconds: float,
    format: str | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Say whether it stays a UPB when parties are merged.

    With --groups, the exit status says whether it does, and --output or --format writes the merged
    set.
    """
    if (format or output) and groups is None:
        raise InputError("a merged set needs one grouping: give --groups")
    kind, given = format_of(format, output), files.one(file, as_json)
    with Bar("groupings") as bar:
        found = canon.merge(given.item.subject, groups, seed=seed, seconds=seconds, progress=bar)
    if format or output:
        save_vectors(canon.merged(found.vectors, found.groupings[0].groups), kind, output)
    status = Exit.UNDECIDED if found.genuinely_unextendible is None else Exit.YES
    if groups is not None:
        status = EXITS.get(found.groupings[0].status, Exit.NO)
    first, *rest = _merge_words(found, groups is not None)
    answer, aside = uses.merge(given, found, groups is not None), bool(format and not output)
    finish(
        answer,
        as_json and not aside,
        [first, found.notes[0], *rest],
        status,
        format=kind if aside else None,
    )


def _merge_words(found: "canon.Merging", is_one: bool) -> Iterator[str]:
    from canon.formats.writing.kets import vector_text

    kept = sum(each.status in (Status.UOM, Status.UPB) for each in found.groupings)
    if found.status not in (Status.UOM, Status.UPB, Status.UNDECIDED) and not is_one:
        yield f"{found.status}: the set itself is no UPB, so no grouping makes it one"
    elif not found.groupings:
        yield (
            "no groupings were tried" if found.vectors.width > 2 else "two parties have no grouping"
        )
    elif not is_one:
        yield f"it stays a UPB in {kept} of {len(found.groupings)} groupings"
    for each in found.groupings:
        line = (
            f"{'|'.join(map(system_text, each.groups))} on {system_text(each.dimensions)}:"
            f" {each.status}"
        )
        text = vector_text(each.extension_vectors or ())
        if is_one and text:
            line += f", by {text}"
        yield line if is_one else f"  {line}"
    yield f"genuinely unextendible: {_ANSWERS[found.genuinely_unextendible]}"
    yield from found.notes[1:]
    if any(each.extension_vectors for each in found.groupings):
        yield "--json gives each extending vector, and the vectors that it extends."


@command()
@click.argument("file")
@click.option("--state", type=click.Path(path_type=Path), help="Save the state, as .npy or .mat.")
@click.option("--witness", type=click.Path(path_type=Path), help="Save P - εI, likewise.")
@click.option("--proof", type=click.Path(path_type=Path), help="Save the proof of ε, as .npz.")
@seed_option
@seconds_option(default=120, help="Its parts share this.")
@json_option
@reads_files
def analyze(
    files: Files,
    file: str,
    state: Path | None,
    witness: Path | None,
    proof: Path | None,
    seed: int,
    seconds: float,
    as_json: bool,
) -> None:
    """Give its nonlocality, and the entanglement of its state."""
    from canon.formats.writing.vector_files import arrays_to_npz, operator_file

    for path in filter(None, (state, witness)):
        if path.suffix.lower() not in (".npy", ".mat"):
            raise InputError(f"{path}: end the name in .npy or .mat")
    given = files.one(file, as_json)
    with Bar("analyzing") as bar:
        found = canon.analyze(given.item.subject, seed=seed, seconds=seconds, progress=bar)
    for name, target, operator in (
        ("state", state, found.state),
        ("witness", witness, found.witness),
    ):
        if target:
            save(operator_file(name, operator(), target.suffix.lower()[1:]), target)
    if witness and found.least_overlap_lower.value is None:
        remark(f"{witness} is not proved to be a witness: {found.least_overlap_lower.reason}")
    if proof:
        save(arrays_to_npz(found.proof()), proof)
    answer = uses.analysis(given, found)
    cuts = answer["partial_transposes"]
    values = {
        "locally_irreducible": _ANSWERS[answer["locally_irreducible"]],
        "strongly_nonlocal": _ANSWERS[answer["strongly_nonlocal"]],
        "separably_distinguishable": _ANSWERS[answer["separably_distinguishable"]],
        "rank": answer["rank"] and f"{answer['rank']}, of the bound entangled state",
        "partial_transposes": cuts
        and (
            f"least eigenvalue {min(c['least_eigenvalue'] for c in cuts):.1g}"
            f" over {plural(len(cuts), 'cut', 'cuts')}"
        ),
        "least_overlap": None
        if answer["least_overlap"] is None
        else f"at most {answer['least_overlap']:.10g}",
        "least_overlap_lower": f"at least {answer['least_overlap_lower']}",
    }
    words = [
        f"{answer['status']}: these figures are about {answer['about']}",
        *_figures(values, answer["certainty"]),
    ]
    words.append("--json gives the measurement, each cut, and the product state with that overlap.")
    finish(answer, as_json, words)


@command()
@click.argument("file")
@click.option(
    "--format", type=click.Choice(["text", "latex", "json"]), help="Print the inequality alone."
)
@seconds_option(default=60, help="For the linear program.")
@json_option
@reads_files
def bell(files: Files, file: str, format: str | None, seconds: float, as_json: bool) -> None:
    """Give the Bell inequality of a UOM.

    Each basis of a column is a setting, and its two symbols are the outcomes.
    """
    as_json |= format == "json"
    given = files.one(file, as_json)
    with Bar("solving") as bar:
        answer = {
            **answer_of(canon.bell(given.matrix, seconds=seconds, progress=bar)),
            **given.about_pattern,
        }
    value = answer["no_signalling"]
    values = {
        "classical": answer["classical"],
        "no_signalling": answer["no_signalling_fraction"] or (value and f"{value:.7f}"),
        "tight": _ANSWERS[answer["tight"]],
    }
    if format and not as_json:
        emit([answer["latex"] if format == "latex" else answer["text"], "\n"])
    words = [
        answer["text"],
        "each term is p(outcomes|settings)",
        *_figures(values, answer["certainty"]),
    ]
    finish(answer, as_json, words, format=format)


def _figures(values: Mapping[str, object], certainty: dict[str, Certainty]) -> Iterator[str]:
    for name, value in values.items():
        kind, reason = certainty[name]["kind"].replace("_", " "), certainty[name]["reason"]
        shown = kind if kind == "not decided" else f"{value} ({kind})"
        yield f"{name.replace('_', ' ')}: {shown}\n    {reason}"
