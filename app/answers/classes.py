"""The class of an input: its certificate, its family, and whether two are equivalent."""

import canon
from canon import Item, Status
from canon.hosting import listed

from .results import answer_of
from .shared import Answer, Input, about_both, decimal


def canonical(given: Input, seconds: float | None) -> Answer:
    found = canon.describe(given.item.pattern, seconds=seconds)
    form = found.form
    answer = {
        "certificate": form.certificate,
        "canonical_matrix": form.matrix.rows if isinstance(form, canon.CanonicalForm) else None,
        "witness": _witness(form.witness, given.item, None),
        "automorphism_count": decimal(found.automorphism_count),
        "column_features": found.column_features,
        "catalog_id": found.catalog_id,
        "status": found.status.value,  # a plain string is far quicker to write as JSON
    }
    if not isinstance(form, canon.CanonicalForm):
        answer["canonical_pattern"] = answer_of(form.pattern, "margin matrix text")
    return answer | given.about_pattern


def family(given: Input, seconds: float) -> Answer:
    found = canon.family(given.matrix, seconds=seconds, parts=True)
    is_complete = given.matrix.height == 2**given.matrix.width  # only a valid set has a family
    status = Status.COMPLETE_BASIS if is_complete else Status.UOM
    return answer_of(found, status=status, **given.about_pattern)


def equivalent(
    a: Input, b: Input, method: str, up_to: str, seconds: float | None, verify_seconds: float
) -> Answer:
    if up_to != "pattern":
        a, b = a.one_member(), b.one_member()
    subjects = (each.item.as_given if up_to == "pattern" else each.item.subject for each in (a, b))
    found = canon.compare(*subjects, method=method, seconds=seconds, up_to=up_to)
    witness = _witness(found.witness, a.item, b.item) if found.witness else None
    if turn := found.unitary_witness:
        witness = answer_of(turn, unitaries=listed(turn.unitaries))
    if moved := found.tiling_witness:
        witness = answer_of(moved)
    return answer_of(
        found,
        "unitary_witness tiling_witness",
        witness=witness,
        status_a=a.status(verify_seconds / 2),
        status_b=b.status(verify_seconds / 2),
        **about_both(a, b),
    )


def _witness(witness: "canon.Witness", a: Item, b: Item | None) -> Answer:
    """JSON turns the symbols that are keys into strings."""
    renaming = [names.copy() for names in witness.renaming]  # type: ignore[attr-defined]
    answer: Answer = {
        "row_order": witness.row_order,
        "column_order": witness.column_order,
        "renaming": renaming,
    }
    if a.names or (b and b.names):
        answer["renaming_as_written"] = [
            {a.name(old, s): b.name(j, t) if b else str(t) for s, t in names.items()}
            for j, (old, names) in enumerate(zip(witness.column_order, renaming))
        ]
    return answer
