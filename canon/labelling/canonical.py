"""The canonical matrix and the certificate of a class.

A canonical labelling of the graph orders the rows and the columns, and naming by first appearance
then gives the canonical matrix. Two matrices are equivalent exactly when their canonical matrices
are equal. The certificate is a digest of the canonical matrix, short enough to cite.
"""

from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from typing import TYPE_CHECKING

from canon import native
from canon.core.witness import Witness, frozen_witness
from canon.labelling import engines
from canon.matrix import Matrix, trusted
from canon.results import result

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

CERTIFICATE_VERSION = 1
_FORMS_REMEMBERED = 2**14  # about 6 MB when full


@result
@dataclass(frozen=True, slots=True)
class CanonicalForm:
    """The matrix that stands for a class on qubits.

    Attributes:
        matrix: The canonical matrix, which all equivalent matrices share.
        certificate: Its digest, which is short enough to cite.
        witness: Leads from the input to `matrix`.
    """

    matrix: Matrix
    certificate: str
    witness: Witness


def canonical_form(matrix: Matrix) -> CanonicalForm:
    arranged = engines.arrange(matrix)
    renaming = arranged.renaming(matrix.rows)
    witness = frozen_witness(arranged.row_order, arranged.column_order, renaming)
    return CanonicalForm(trusted(arranged.rows()), digest(matrix.size, arranged.text()), witness)


def certificate(subject: "Matrix | ProductSet") -> str:
    if not isinstance(subject, Matrix):
        if not subject.on_qubits:
            from canon.labelling.patterns import canonical_pattern

            return canonical_pattern(subject.pattern).certificate
        subject = subject.matrix
    if form := native.quick_form(subject.rows):
        return _certificate_of_form(form)
    return digest(subject.size, engines.arrange(subject).text())


@lru_cache(maxsize=_FORMS_REMEMBERED)
def _certificate_of_form(form: bytes) -> str:
    """A form is an equivalent matrix that is quick to find, so nauty meets a small class once."""
    if found := native.certificate_of_form(form):
        return found
    [rows] = native.rows_of_forms([form])
    return digest(trusted(rows).size, engines.arrange_by_nauty(native.Reduction(rows)).text())


def digest(size: str, canonical_text: bytes) -> str:
    return f"uom{CERTIFICATE_VERSION}-{size}-{sha256(canonical_text).hexdigest()[:32]}"


def certificate_of_canonical(matrix: Matrix) -> str:
    """The certificate of a matrix that is already canonical, by the format's definition."""
    text = "".join(" ".join(map(str, row)) + "\n" for row in matrix.rows)
    return digest(matrix.size, text.encode())
