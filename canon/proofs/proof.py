"""From a set to its verdict, and for a UPB to the text of a proof."""

from dataclasses import dataclass

import numpy as np

from canon.core.verification import Status, Verdict
from canon.errors import InputError
from canon.matrix import Matrix, shown
from canon.results import result
from canon.running import stopping
from canon.vectors.product_set import ProductSet, from_parties
from canon.vectors.realization import integer_state
from canon.vectors.validity import verify_until

FILENAMES = {"python": "proof.py", "lean": "Proof.lean"}
_OF_A_MATRIX = (
    "The set was given as a pattern on qubits. These are vectors with exactly that pattern,"
    " and on qubits the pattern alone decides whether a set is a UPB."
)


@result
@dataclass(frozen=True, slots=True)
class Proof:
    """A proof that a set is a UPB. It is true if there is one.

    Attributes:
        verdict: What the set is, with the witness if it is no UPB.
        format: "python" or "lean".
        text: The content of the file. None unless the set is a UPB.
        about: Which vectors it is about.
    """

    verdict: Verdict
    format: str
    text: str | None
    about: str

    @property
    def filename(self) -> str:
        """The usual name of the file."""
        return FILENAMES[self.format]

    def __bool__(self) -> bool:
        return bool(self.verdict) and self.text is not None


def prove(
    subject: Matrix | ProductSet, format: str, doubts: tuple[str, ...], seconds: float | None
) -> Proof:
    from canon.proofs.lean import lean
    from canon.proofs.script import script

    if format not in FILENAMES:
        raise InputError(f"no proof is written in {shown(format)}: choose python or lean")
    stop = stopping.after(seconds)
    verdict = verify_until(subject, stop, None)
    is_pattern = isinstance(subject, Matrix)
    about = "vectors of whole numbers with this pattern" if is_pattern else "these vectors"
    if verdict.status not in (Status.UOM, Status.UPB):
        return Proof(verdict, format, None, about)
    vectors = _of_integers(subject) if isinstance(subject, Matrix) else subject
    if not vectors.is_exact:
        why = vectors._not_exact_since or "its numbers are rounded"
        pattern = " On qubits its pattern has a proof: `canon read --format table` writes that."
        raise InputError(
            f"there is no proof, since {why}. It is a UPB only within the tolerance"
            f" {vectors.tolerance:g}. Write the numbers as fractions, square roots and roots of"
            f" unity.{pattern * vectors.on_qubits}"
        )
    if vectors._is_evened:
        about = "the vectors of small whole numbers that the doubles are, but for their last bits"
    # Escaped, so that no user's text can end its comment.
    remarks = [f"DOUBT about how its source was read: {str(each)!a}" for each in doubts]
    remarks += (
        _OF_A_MATRIX.replace(", and", ",\nand").replace(". ", ".\n").splitlines() * is_pattern
    )
    text = lean(vectors, remarks) if format == "lean" else script(vectors, remarks, stop)
    return Proof(verdict, format, text, about)


def _of_integers(matrix: Matrix) -> ProductSet:
    columns = matrix.renamed().columns
    return from_parties([np.array(list(map(integer_state, own)), object) for own in columns])
