"""The tasks that say what a UPB is good for."""

from typing import Any, Literal

from pydantic import Field

import canon
from canon import InputError

from ...answers import uses
from ...answers.results import answer_of, shape_of
from ...answers.shared import AboutInput, AboutPattern, Components, Precision
from ...settings import Settings
from ..bodies import (
    SHIFTS,
    Index,
    MatrixBody,
    Seed,
    VectorFormat,
    example,
)
from ..replies import BINARY, TEXT, Reply
from .posting import SHARE, post
from .vectors import vector_reply


class MergeBody(MatrixBody):
    model_config = example(matrix="8x4-001")
    groups: list[list[Index]] | str | None = Field(
        None, description="One grouping, such as [[0, 1], [2]]"
    )
    seed: Seed = 0
    format: VectorFormat = Field("json", description="Any other gives the merged set as a file")


def _merging() -> Any:
    shape_of(
        canon.Grouping,
        groups=None,
        dimensions=None,
        status=None,
        extension_vectors="By group, a product vector that is orthogonal to all rows of `vectors`.",
        margin="For a `upb` that rests on a tolerance,"
        " the least distance that was taken for not zero.",
    )
    return shape_of(
        canon.Merging,
        "",
        AboutInput,
        status="Of the input.",
        genuinely_unextendible="Null if the groupings that were decided do not settle it.",
        groupings=None,
        notes="What the answers rest on, and what was left out.",
        unmerged_vectors=(
            list[list[Components]],
            "By row and party: the input's own, or the draw that stands for a matrix.",
        ),
        vectors=(list[list[Components]] | None, "If one grouping was given, the merged set."),
        precision=(Precision | None, "That of the merged set, unless it is exact."),
    )


@post(BINARY, TEXT, shape=_merging)
def merge(settings: Settings, body: MergeBody) -> dict[str, Any] | Reply:
    """Whether it stays a UPB when parties are merged"""
    given = body.given(settings)
    if body.format != "json" and body.groups is None:
        raise InputError("groups: a merged set needs one grouping")
    found = canon.merge(
        given.item.subject, body.groups, seed=body.seed, seconds=SHARE * settings.max_seconds
    )
    if body.format == "json":
        return uses.merge(given, found, body.groups is not None)
    return vector_reply(canon.merged(found.vectors, found.groupings[0].groups), body.format)


class AnalyzeBody(MatrixBody):
    model_config = example(matrix="shifts")
    seed: Seed = 0
    format: Literal["json", "npy", "mat", "proof"] = Field(
        "json", description="`npy` and `mat` give `operator`, and `proof` that of ε as .npz"
    )
    operator: Literal["state", "witness"] = "state"


def _analysis() -> Any:
    shape_of(
        canon.Effect,
        "The operator of the outcome `row` is the sum of its effects' weighted projectors.",
    )
    shape_of(canon.Cut, parties="Those that are transposed.")
    return shape_of(
        canon.Analysis,
        "A null figure is not decided. `certainty` says what kind of result each figure is.",
        AboutInput,
        **dict.fromkeys(("status", "dimensions", "about", "locally_irreducible")),
        **dict.fromkeys(("strongly_nonlocal", "separably_distinguishable", "measurement")),
        rank="Of the bound entangled state.",
        partial_transposes=None,
        least_overlap="An upper bound on the least <P> over product states.",
        least_overlap_lower="A proved lower bound ε on it, so that P - εI is a witness.",
        closest_product_state=None,
        certainty=None,
        vectors="The unit vectors that all this is about.",
        precision=(Precision | None, "That of the vectors, unless they are exact."),
    )


@post(BINARY, shape=_analysis)
def analyze(settings: Settings, body: AnalyzeBody) -> dict[str, Any] | Reply:
    """Nonlocality, separable distinguishability, and the entangled state"""
    from canon.formats.writing.vector_files import arrays_to_npz, operator_file

    given = body.given(settings)
    found = canon.analyze(given.item.subject, seed=body.seed, seconds=SHARE * settings.max_seconds)
    if body.format == "json":
        return uses.analysis(given, found)
    if body.format == "proof":
        return Reply(arrays_to_npz(found.proof()), BINARY, filename="proof.npz")
    is_unproved = body.operator == "witness" and found.least_overlap_lower.value is None
    operator = found.state() if body.operator == "state" else found.witness()
    return Reply(
        operator_file(body.operator, operator, body.format),
        BINARY,
        filename=f"{'unproved-' * is_unproved}{body.operator}.{body.format}",
    )


class BellBody(MatrixBody):
    model_config = example(matrix=SHIFTS)


def _inequality() -> Any:
    return shape_of(
        canon.BellInequality,
        "The terms' probabilities add up to at most `classical`. A null figure is not decided.",
        AboutPattern,
        terms=None,
        settings="How many each party has.",
        text=None,
        latex=None,
        classical=(int, None),
        no_signalling=None,
        no_signalling_fraction="Such as 4/3, if the value is exact.",
    )


@post(shape=_inequality)
def bell(settings: Settings, body: BellBody) -> dict[str, Any]:
    """The Bell inequality of a UOM"""
    given = body.given(settings)
    found = canon.bell(given.matrix, seconds=SHARE * settings.max_seconds)
    return {**answer_of(found), **given.about_pattern}
