"""What a UPB is used for."""

from fractions import Fraction
from typing import Any

from typing_extensions import TypedDict

import canon
from canon import Status
from canon.running.workers import Progress
from canon.uses.figures import Kind

from .shared import AboutInput, Components, Input, Rows, listed, shape


@shape
class Grouping(TypedDict):
    groups: Rows
    dimensions: tuple[int, ...]
    status: Status
    extension_vectors: list[Components] | None
    """By group, a product vector that is orthogonal to all rows of `vectors`."""
    margin: float | None
    """For a `upb` that rests on a tolerance, the least distance that was taken for not zero."""


@shape
class Merging(AboutInput):
    status: Status
    """Of the input."""
    genuinely_unextendible: bool | None
    """Null if the groupings that were decided do not settle it."""
    groupings: list[Grouping]
    notes: tuple[str, ...]
    """What the answers rest on, and what was left out."""
    unmerged_vectors: list[list[Components]]
    """By row and party: the input's own, or the draw that stands for a matrix."""
    vectors: list[list[Components]] | None
    """If one grouping was given, the merged set."""


def merge(given: Input, found: "canon.Merging", is_one: bool) -> Merging:
    return {
        "status": found.status,
        "genuinely_unextendible": found.genuinely_unextendible,
        "groupings": [
            Grouping(
                groups=g.groups,
                dimensions=g.dimensions,
                status=g.status,
                extension_vectors=listed(g.extension_vectors),
                margin=g.margin,
            )
            for g in found.groupings
        ],
        "notes": found.notes,
        "unmerged_vectors": listed(found.vectors),
        "vectors": listed(canon.merged(found.vectors, found.groupings[0].groups))
        if is_one
        else None,
        **given.about,
    }


@shape
class Certainty(TypedDict):
    kind: Kind
    reason: str
    """What the figure rests on, or why there is none."""


def _certainties(**figures: "canon.Figure[Any]") -> dict[str, Certainty]:
    return {name: Certainty(kind=each.kind, reason=each.reason) for name, each in figures.items()}


@shape
class Effect(TypedDict):
    """The operator of the outcome `row` is the sum of its effects' weighted projectors."""

    row: int
    weight: float
    vectors: list[Components]


@shape
class Cut(TypedDict):
    parties: tuple[int, ...]
    """Those that are transposed."""
    least_eigenvalue: float


@shape
class Analysis(AboutInput):
    """A null figure is not decided. `certainty` says what kind of result each figure is."""

    status: Status
    dimensions: tuple[int, ...]
    about: str
    locally_irreducible: bool | None
    strongly_nonlocal: bool | None
    separably_distinguishable: bool | None
    measurement: list[Effect] | None
    rank: int | None
    """Of the bound entangled state."""
    partial_transposes: list[Cut] | None
    least_overlap: float | None
    """An upper bound on the least <P> over product states. The witness is P less this times I."""
    closest_product_state: list[Components] | None
    certainty: dict[str, Certainty]
    vectors: list[list[Components]]
    """The unit vectors that all this is about."""


def analysis(given: Input, found: "canon.Analysis") -> Analysis:
    cuts, effects = found.partial_transposes.value, found.measurement
    return {
        "status": found.status,
        "dimensions": found.vectors.dimensions,
        "about": found.about,
        "locally_irreducible": found.locally_irreducible.value,
        "strongly_nonlocal": found.strongly_nonlocal.value,
        "separably_distinguishable": found.separably_distinguishable.value,
        "measurement": [
            Effect(row=e.row, weight=e.weight, vectors=listed(e.vectors)) for e in effects
        ]
        if effects
        else None,
        "rank": found.rank.value,
        "partial_transposes": [
            Cut(parties=c.parties, least_eigenvalue=c.least_eigenvalue) for c in cuts
        ]
        if cuts
        else None,
        "least_overlap": found.least_overlap.value,
        "closest_product_state": listed(found.closest_product_state),
        "certainty": _certainties(
            locally_irreducible=found.locally_irreducible,
            strongly_nonlocal=found.strongly_nonlocal,
            separably_distinguishable=found.separably_distinguishable,
            rank=found.rank,
            partial_transposes=found.partial_transposes,
            least_overlap=found.least_overlap,
        ),
        "vectors": listed(list(found.vectors)),
        **given.about,
    }


@shape
class Term(TypedDict):
    outcomes: tuple[int, ...]
    settings: tuple[int, ...]


@shape
class BellInequality(AboutInput):
    """The terms' probabilities add up to at most `classical`. A null figure is not decided."""

    terms: list[Term]
    settings: tuple[int, ...]
    """How many each party has."""
    text: str
    latex: str
    classical: int
    no_signalling: float | None
    no_signalling_fraction: str | None
    """Such as 4/3, if the value is exact."""
    tight: bool | None
    certainty: dict[str, Certainty]


def bell(given: Input, seconds: float | None, progress: Progress | None = None) -> BellInequality:
    found = canon.bell(given.matrix, seconds=seconds, progress=progress)
    value = found.no_signalling.value
    assert found.classical.value is not None
    return {
        "terms": [Term(outcomes=term.outcomes, settings=term.settings) for term in found.terms],
        "settings": found.settings,
        "text": found.text,
        "latex": found.latex,
        "classical": found.classical.value,
        "no_signalling": None if value is None else float(value),
        "no_signalling_fraction": str(value) if isinstance(value, Fraction) else None,
        "tight": found.tight.value,
        "certainty": _certainties(
            classical=found.classical, no_signalling=found.no_signalling, tight=found.tight
        ),
        **given.about,
    }
