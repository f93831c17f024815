"""All that is said of the class of one input."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from canon import native
from canon.classes.catalogs import shipped_entry, summaries
from canon.classes.entries import Entry
from canon.core.features import Features, column_features
from canon.core.verification import Status
from canon.core.witness import frozen_witness
from canon.labelling import engines
from canon.labelling.canonical import CanonicalForm, canonical_form
from canon.matrix import Matrix, trusted
from canon.results import result
from canon.vectors.validity import verify

if TYPE_CHECKING:
    from canon.labelling.patterns import CanonicalPattern
    from canon.vectors.product_set import ProductSet


@result
@dataclass(frozen=True, slots=True)
class Description:
    """The class of a set's pattern, and the set's status.

    Attributes:
        form: What `canonical_form` gives.
        automorphism_count: What `automorphism_count` gives.
        column_features: Those of the input's columns. None if some party is no qubit.
        catalog_id: Its id, if it is in a shipped catalog.
        status: That of the input.
    """

    form: "CanonicalForm | CanonicalPattern"
    automorphism_count: int
    column_features: Features | None
    catalog_id: str | None
    status: Status


def _in_a_catalog(matrix: Matrix) -> tuple[CanonicalForm, Entry | None] | None:
    """Without nauty. A catalog holds canonical matrices, so a guess found there is right."""
    if matrix.size not in summaries():
        return None
    guess = native.Reduction(matrix.rows).arrange_by_guess()
    if not (guess and (known := shipped_entry(trusted(guess.rows())))):
        return None
    witness = frozen_witness(guess.row_order, guess.column_order, guess.renaming(matrix.rows))
    return CanonicalForm(known.matrix, known.certificate, witness), known


def describe(subject: "Matrix | ProductSet", seconds: float | None) -> Description:
    if not isinstance(subject, Matrix):
        from canon.labelling import patterns

        own, count = (
            patterns.canonical_pattern(subject.pattern),
            patterns.group_order(subject.pattern),
        )
        return Description(
            own, count, None, None, verify(subject, seconds=seconds, max_pairs=0).status
        )
    if not (found := _in_a_catalog(subject)):
        form = canonical_form(subject)
        found = form, shipped_entry(form.matrix)
    form, known = found
    if not known:
        count, status = (
            engines.group_order(subject),
            verify(subject, seconds=seconds, max_pairs=0).status,
        )
        return Description(form, count, column_features(subject), None, status)
    # An entry spares working out what all of its class share.
    by_column = sorted(zip(form.witness.column_order, known.column_features))
    features = tuple([feature for _, feature in by_column])
    status = Status.COMPLETE_BASIS if subject.height == 2**subject.width else Status.UOM
    return Description(form, known.automorphism_count, features, known.id, status)
