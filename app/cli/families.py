"""Whether a file's matrix is new, and where it stands among the families."""

from collections.abc import Iterator

import click

import canon
from canon import Finding, Item, Matrix

from ..answers import families
from .console import Exit, emit, finish, format_option, json_option, plural, seconds_option, spaced
from .files import Files, command, reads_files

_EXITS = {Finding.NO_UPB: Exit.NO, Finding.UNDECIDED: Exit.UNDECIDED}
_LISTS = {
    "above": "directly above",
    "below": "directly below",
    "maximal_classes": "maximal, at or above",
}


@command()
@click.argument("file")
@click.option("--bibtex", is_flag=True, help="Print how to cite it.")
@seconds_option(default=10)
@json_option
@reads_files
def check(files: Files, file: str, bibtex: bool, seconds: float, as_json: bool) -> None:
    """Say whether it is known, a special case, or built from others.

    The exit status says whether it is a UPB, as for verify.
    """
    if bibtex:
        subject = files.one_for_a_file(file).item.subject
        emit([canon.bibtex(subject, address=files.settings.address, seconds=seconds)])
        return
    answer = families.recognize(files.one(file, as_json), seconds)
    words = [answer["summary"], f"certificate {answer['certificate']}"]
    if answer["tiling"]:
        words.append(f"tiling {answer['tiling']['certificate']}, which `canon draw --tiling` shows")
    finish(answer, as_json, words, _EXITS.get(answer["finding"], Exit.YES))


@command()
@click.argument("file")
@seconds_option(default=12, help="After this, the lists are cut short.")
@format_option
@json_option
@reads_files
def family(files: Files, file: str, seconds: float, format: str | None, as_json: bool) -> None:
    """List what it is a special case of, and its own special cases.

    A class is above another if identifying some of its bases gives the other. --format prints the
    maximal classes.
    """
    given = files.one(file, as_json)
    answer = families.family(given, seconds)
    matrices = ((_name(each), Matrix(each["matrix"])) for each in answer["maximal_classes"])
    finish(
        answer,
        as_json,
        _words(answer, given.item),
        format=format,
        matrices=matrices if format else None,
    )


def _name(each: families.Relative | families.Part) -> str:
    return each["catalog_id"] or each["certificate"]


def _words(answer: families.Family, item: Item) -> Iterator[str]:
    yield (
        "maximal: it is a special case of no other class"
        if answer["maximal"]
        else "not maximal: it is a special case of another class"
    )
    yield f"bases in each column: {spaced(answer['bases'])}"
    if made := answer["made_of"]:
        parts = ", ".join(map(_name, made["blocks"]))
        outer = "" if made["kind"] == "stack" else f"{_name(made['outer'])} with "
        yield (
            f"a {made['kind']} of {outer}{parts},"
            f" by {'column' if made['kind'] == 'stack' else 'columns'} {spaced(made['columns'])}"
        )
    elif "made_of" in answer["cut_short"]:
        yield "whether it is a stack or a composition was not decided in time"
    lists = answer["above"], answer["below"], answer["maximal_classes"]
    for (field, heading), relatives in zip(_LISTS.items(), lists):
        cut = " or more, as the list is cut short" if field in answer["cut_short"] else ""
        yield f"\n{heading}: {plural(len(relatives), 'class', 'classes')}{cut}"
        for each in relatives:
            steps = (_step(step, each, item, field == "below") for step in each["identify"])
            yield f"  {_name(each)}: {'; '.join(steps) or 'this one'}"


def _step(
    step: families.Identification, relative: families.Relative, item: Item, down: bool
) -> str:
    j, symbol = step["column"], step["symbol"]
    if down:
        return (
            f"in column {j}, write {item.name(j, step['becomes'])} for {item.name(j, symbol)},"
            " and likewise their mates"
        )
    rows = (i for i, row in enumerate(relative["matrix"]) if row[j] in (symbol, symbol + 1))
    return f"in column {j}, give the rows {spaced(rows)} a basis of their own"
