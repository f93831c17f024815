"""The class of a matrix: its certificate, its switches, its graph."""

from collections.abc import Iterator
from itertools import chain
from typing import Literal

import canon
from canon import InputError, Matrix
from canon.hosting import features_text

from ..answers import classes
from ..answers.results import plain
from ..answers.shared import Answer, Input
from .declaring import JSON, MATRICES, SHIFTS, TEXT, Call, File, Option, Said, ability
from .words import plural, spaced, status_words

_MOST_SWITCHED_ENTRIES = 400_000  # in the matrices of one page
_GRAPH_TYPES = {"node_link": JSON, "graphml": "application/xml", "dreadnaut": TEXT, "parties": JSON}


@ability(
    "The certificate, the canonical matrix and the catalog id",
    MATRICES,
    seconds=10,
    may_be_quick=True,
)
def canonical(call: Call, format: str | None) -> Said:
    """Give its certificate, canonical matrix and catalog id."""
    answer = classes.canonical(call.given, call.seconds)
    if format and not answer["canonical_matrix"]:
        raise InputError("--format only makes sense for qubits: these vectors have no matrix")
    rows = answer["canonical_matrix"] if call.is_command else None
    return Said(
        answer, _canonical_words(answer), format=format, matrices=(rows and Matrix(rows)) or None
    )


def _canonical_words(answer: Answer) -> Iterator[str]:
    yield f"status         {answer['status']}"
    yield f"certificate    {answer['certificate']}"
    if rows := answer["canonical_matrix"]:
        m, n = len(rows), len(rows[0])
        missing = "none" if (m, n) in canon.catalog_sizes() else f"none is shipped for {m}x{n}"
        yield f"catalog        {answer['catalog_id'] or missing}"
    yield f"automorphisms  {answer['automorphism_count']}"
    if rows:
        yield f"features       {features_text(answer['column_features'] or ())}"
        yield "canonical matrix:"
    else:
        yield "canonical pattern, by party: dimension; each row's ray; orthogonal rays"
        yield from canon.Pattern(**answer["canonical_pattern"]).text.splitlines()


@ability(
    "The switch at every site, a page at a time",
    Option("offset", int, "Skip so many sites.", 0),
    Option("limit", int, "By default, as many as hold 400,000 entries."),
    MATRICES,
)
def switch(call: Call, offset: int, limit: int | None, format: str | None) -> Said:
    """Swap two rows in two columns, wherever that gives a UOM again."""
    matrix = call.given.matrix
    if limit is None:
        limit = max(1, _MOST_SWITCHED_ENTRIES // (matrix.height * matrix.width))
    found = canon.switches(matrix, offset=offset, limit=limit + 1)
    answer = {
        "switches": plain(found[:limit]),
        "status": call.given.status(call.seconds),
        "complete": len(found) <= limit,
        "next_offset": None if len(found) <= limit else offset + limit,
        **call.given.about_pattern,
    }

    def label(each: Answer) -> str:
        kind = "the same class" if each["equivalent_to_input"] else "another class"
        return f"rows {spaced(each['rows'])} and columns {spaced(each['columns'])}: {kind}"

    results = ((label(each), Matrix(each["matrix"])) for each in answer["switches"])
    sites = plural(len(answer["switches"]), "site", "sites")
    words = [f"{sites}; it is {status_words(answer['status'], True)}"]
    if not answer["complete"]:
        words.append(f"the list is cut short: --offset {answer['next_offset']} continues it")
    if call.given.item.names and not format:
        return Said(answer, chain(words, _in_own_names(call.given, results)))
    return Said(answer, words, format=format, matrices=results)


def _in_own_names(given: Input, results: Iterator[tuple[str, Matrix]]) -> Iterator[str]:
    for label, matrix in results:
        yield from (f"# {label}", *map(given.item.written, matrix), "")


@ability(
    "The vertex-coloured graph",
    Option(
        "format",
        Literal["node_link", "graphml", "dreadnaut", "parties"],
        "`parties` gives the pairs of rows that each makes orthogonal.",
        "node_link",
    ),
    example={"matrix": SHIFTS, "format": "node_link"},
    has_json=False,
    media_types=tuple(_GRAPH_TYPES.values()),
)
def graph(call: Call, format: str) -> Said:
    """Export its vertex-coloured graph."""
    text = canon.write_graph(call.given.item.pattern, format)
    return Said({}, None, files=[File(text.encode(), _GRAPH_TYPES[format])])
