"""The tasks behind the POST routes. Each takes the settings and a body, and gives an answer.

A task's annotations are its route's documentation, and its docstring is the summary.
"""

import io
from typing import TYPE_CHECKING, Any

import canon
from canon import InputError
from canon.labelling.graph import export_graph
from canon.reference.review import Reviewer

from ...answers import batches, classes, families, uses, vectors, verdicts
from ...settings import LimitError, Settings
from .. import bodies
from ..replies import BINARY, JSON, SVG, TEXT, Reply

if TYPE_CHECKING:
    from canon import ProductSet

GRAPH_TYPES = {"node_link": JSON, "graphml": "application/xml", "dreadnaut": TEXT}

_SHARE = 2 / 3  # of a request's time, after which a task that can give a partial answer does so


def verify(settings: Settings, body: bodies.MatrixBody) -> verdicts.Verdict:
    """Whether it is a UOM or a UPB"""
    return verdicts.verify(body.given(settings), settings.verify_seconds, settings.max_listed_pairs)


def canonical(settings: Settings, body: bodies.MatrixBody) -> classes.Canonical:
    """The certificate, the canonical matrix and the catalog id"""
    return classes.canonical(body.given(settings), settings.verify_seconds)


def equivalent(settings: Settings, body: bodies.EquivalentBody) -> classes.Equivalent:
    """Whether two are equivalent, with a witness or a reason"""
    a = bodies.input_of(body.a, "a", settings, body.options, body.options_a)
    b = bodies.input_of(body.b, "b", settings, body.options, body.options_b)
    return classes.equivalent(
        a, b, body.method, body.up_to, settings.max_seconds, settings.verify_seconds
    )


def check(settings: Settings, body: bodies.MatrixBody) -> families.Recognition:
    """Is it new? Whether it is known, a special case, or built from smaller ones"""
    return families.recognize(body.given(settings), settings.verify_seconds)


def family(settings: Settings, body: bodies.MatrixBody) -> families.Family:
    """The classes above and below it, and what it is made of"""
    return families.family(body.given(settings), settings.max_seconds / 3)


def classify(settings: Settings, body: bodies.ClassifyBody) -> batches.Classes:
    """The classes of a batch, and the faults of the rest"""
    batch, options = bodies.source_of(body.matrices), bodies.read_options(settings, body.options)
    reviewer = Reviewer(options, most_streamed=settings.max_batch)
    if isinstance(batch, str | bytes):
        reviewer.add_file(
            io.BytesIO(batch.encode(errors="replace") if isinstance(batch, str) else batch)
        )
    elif not isinstance(batch, list):
        raise InputError("matrices: must be a list of matrices, or one text that holds them")
    elif len(batch) > settings.max_batch:
        raise LimitError(f"a batch of {len(batch)} matrices", "max_batch", settings.max_batch)
    else:
        values = (
            [{"matrix": each} if isinstance(each, list) else each for each in batch]
            if body.options
            else batch
        )
        reviewer.add_values(
            values,
            lambda value, k: bodies.input_of(value, f"matrices[{k}]", settings, body.options).item,
        )
    return batches.classes(reviewer.result(settings.verify_seconds))


def switch(settings: Settings, body: bodies.SwitchBody) -> classes.Switches:
    """The switch at every site, a page at a time"""
    return classes.switch(body.given(settings), body.offset, body.limit, settings.verify_seconds)


def graph(settings: Settings, body: bodies.GraphBody) -> Reply:
    """The vertex-coloured graph"""
    text = export_graph(body.given(settings).item.pattern, body.format)
    return Reply(text.encode(), GRAPH_TYPES[body.format])


def draw(settings: Settings, body: bodies.DrawBody) -> Reply:
    """A drawing, as SVG"""
    given = body.given(settings)
    text = (
        canon.draw(given.item.pattern) if body.what == "graphs" else canon.draw_order(given.matrix)
    )
    return Reply(text.encode(), SVG)


def realize(settings: Settings, body: bodies.RealizeBody) -> vectors.Realization | Reply:
    """Qubit vectors with exactly this pattern"""
    from canon.vectors.realization import as_vectors

    given, seed = body.given(settings), body.seed or 0
    if body.format == "json":
        return vectors.realize(given, seed, settings.verify_seconds)
    return _vector_file(as_vectors(given.matrix, seed), body.format)


def build(settings: Settings, body: bodies.BuildBody) -> vectors.Built | Reply:
    """A named UPB, or a small one on any system"""
    found = canon.build(body.name, seed=body.seed, seconds=settings.max_seconds)
    return (
        vectors.built(found) if body.format == "json" else _vector_file(found.vectors, body.format)
    )


def merge(settings: Settings, body: bodies.MergeBody) -> uses.Merging | Reply:
    """Whether it stays a UPB when parties are merged"""
    given = body.given(settings)
    if body.format != "json" and body.groups is None:
        raise InputError("groups: a merged set needs one grouping")
    found = canon.merge(
        given.item.subject, body.groups, seed=body.seed, seconds=_SHARE * settings.max_seconds
    )
    if body.format == "json":
        return uses.merge(given, found, body.groups is not None)
    return _vector_file(canon.merged(found.vectors, found.groupings[0].groups), body.format)


def analyze(settings: Settings, body: bodies.AnalyzeBody) -> uses.Analysis | Reply:
    """Nonlocality, separable distinguishability, and the entangled state"""
    from canon.formats.writing.vector_files import operator_file

    given = body.given(settings)
    found = canon.analyze(given.item.subject, seed=body.seed, seconds=_SHARE * settings.max_seconds)
    if body.format == "json":
        return uses.analysis(given, found)
    operator = found.state() if body.operator == "state" else found.witness()
    return Reply(
        operator_file(body.operator, operator, body.format),
        BINARY,
        filename=f"{body.operator}.{body.format}",
    )


def bell(settings: Settings, body: bodies.BellBody) -> uses.BellInequality:
    """The Bell inequality of a UOM"""
    return uses.bell(body.given(settings), _SHARE * settings.max_seconds)


def read(settings: Settings, raw: bytes, options: dict[str, Any]) -> verdicts.Reading:
    return verdicts.reading(canon.read_all(raw, settings.read_options(**options)))


def _vector_file(found: "ProductSet", format: str) -> Reply:
    from canon.formats.writing.vector_files import vector_file

    media_type, ending = {"kets": (TEXT, "txt"), "latex": (TEXT, "tex")}.get(
        format, (BINARY, format)
    )
    return Reply(vector_file(found, format), media_type, filename=f"{found.size}.{ending}")
