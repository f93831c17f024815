"""Where the answers about a UPB's uses say more than the library's results."""

from typing import Any

import canon
from canon.hosting import listed, precision_of

from .results import answer_of, shape_of
from .shared import AboutInput, AboutPattern, Components, Input, Precision


def merge(given: Input, found: "canon.Merging", is_one: bool) -> dict[str, Any]:
    answer = answer_of(found)
    merged = canon.merged(found.vectors, found.groupings[0].groups) if is_one else None
    return {
        **answer,
        "unmerged_vectors": answer["vectors"],
        "vectors": listed(merged),
        "precision": precision_of(merged),
        **given.about,
    }


def analysis(given: Input, found: "canon.Analysis") -> dict[str, Any]:
    return {
        **answer_of(found),
        "vectors": listed(list(found.vectors)),
        "precision": precision_of(found.vectors),
        **given.about,
    }


def merging_shape() -> Any:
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


def analysis_shape() -> Any:
    shape_of(
        canon.Effect,
        "The operator of the outcome `row` is the sum of its effects' weighted projectors.",
    )
    shape_of(canon.Cut, parties="Those that are transposed.")
    return shape_of(
        canon.Analysis,
        "A null figure is not decided. `certainty` says what kind of result each figure is.",
        AboutInput,
        rank="Of the bound entangled state.",
        partial_transposes=None,
        least_overlap="An upper bound on the least <P> over product states.",
        least_overlap_lower="A proved lower bound ε on it, so that P - εI is a witness.",
        closest_product_state=None,
        certainty=None,
        vectors="The unit vectors that all this is about.",
        precision=(Precision | None, "That of the vectors, unless they are exact."),
    )


def inequality_shape() -> Any:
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
