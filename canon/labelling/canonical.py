"""The canonical matrix and the certificate of a class.

A canonical labelling of the graph orders the rows and the columns, and naming by first appearance
then gives the canonical matrix. Two matrices are equivalent exactly when their canonical matrices
are equal. The certificate is a digest of the canonical matrix, short enough to cite.
"""

from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from typing import TYPE_CHECKING, overload

from canon import native
from canon.core.witness import Witness, frozen_witness
from canon.labelling import engines
from canon.matrix import Matrix, MatrixLike, as_pattern, trusted

if TYPE_CHECKING:
    from canon.labelling.patterns import CanonicalPattern
    from canon.vectors.product_set import ProductSet

CERTIFICATE_VERSION = 1
_FORMS_REMEMBERED = 2**14  # about 6 MB when full


@dataclass(frozen=True, slots=True)
class CanonicalForm:
    matrix: Matrix
    certificate: str
    witness: Witness  # from the input to `matrix`


@overload
def canonical_form(matrix: "ProductSet") -> "CanonicalForm | CanonicalPattern": ...
@overload
def canonical_form(matrix: MatrixLike) -> CanonicalForm: ...
def canonical_form(matrix: MatrixLike) -> "CanonicalForm | CanonicalPattern":
    """The canonical matrix with a witness; or the canonical pattern, if a party is no qubit.

    >>> form = canonical_form([[7, 2], [8, 2]])
    >>> form.matrix == form.witness.apply([[7, 2], [8, 2]])
    True
    """
    if not isinstance(matrix := as_pattern(matrix), Matrix):
        from canon.labelling.patterns import canonical_pattern

        return canonical_pattern(matrix.pattern)
    arranged = engines.arrange(matrix)
    renaming = arranged.renaming(matrix.rows)
    witness = frozen_witness(arranged.row_order, arranged.column_order, renaming)
    return CanonicalForm(trusted(arranged.rows()), digest(matrix.size, arranged.text()), witness)


def certificate(matrix: MatrixLike) -> str:
    """A short text that equivalent matrices share.

    >>> certificate([[1, 1], [2, 1]]) == certificate([[3, 8], [3, 7]])
    True
    """
    if not isinstance(matrix := as_pattern(matrix), Matrix):
        return canonical_form(matrix).certificate
    if form := native.quick_form(matrix.rows):
        return _certificate_of_form(form)
    return digest(matrix.size, engines.arrange(matrix).text())


@lru_cache(maxsize=_FORMS_REMEMBERED)
def _certificate_of_form(form: bytes) -> str:
    """A form is an equivalent matrix that is quick to find, so nauty meets a small class once."""
    matrix = trusted(native.rows_of_form(form))
    return digest(matrix.size, engines.arrange(matrix).text())


def automorphism_count(matrix: MatrixLike) -> int:
    """How many pairs of a row order and a column order map the matrix to itself.

    >>> automorphism_count([[1, 1, 1], [2, 3, 3], [3, 2, 4], [4, 4, 2]])
    24
    """
    if isinstance(matrix := as_pattern(matrix), Matrix):
        return engines.group_order(matrix)
    from canon.labelling.patterns import group_order

    return group_order(matrix.pattern)


def digest(size: str, canonical_text: bytes) -> str:
    return f"uom{CERTIFICATE_VERSION}-{size}-{sha256(canonical_text).hexdigest()[:32]}"


def certificate_of_canonical(matrix: Matrix) -> str:
    """The certificate of a matrix that is already canonical, by the format's definition."""
    text = "".join(" ".join(map(str, row)) + "\n" for row in matrix.rows)
    return digest(matrix.size, text.encode())
