"""Whether a matrix or a product set is unextendible: the one door to both tests."""

from canon.core.verification import Verdict, verify_matrix
from canon.matrix import Matrix, MatrixLike, as_subject


def verify(
    matrix: MatrixLike, *, seconds: float | None = None, max_pairs: int | None = None
) -> Verdict:
    """The status of a matrix or of product vectors, with the rows or the extension that show it.

    If the search for an extension takes over `seconds`, the status is `undecided`. At most
    `max_pairs` non-orthogonal pairs are listed, but all are counted.

    >>> verify([[1, 1, 1], [2, 3, 3], [3, 2, 4], [4, 4, 2]]).status
    <Status.UOM: 'uom'>
    >>> verify([[1, 1], [1, 2], [2, 3]]).extension
    (2, 4)
    >>> bool(verify("|0>|0-1>, |0-1>|2>, |2>|1-2>, |1-2>|0>, |0+1+2>|0+1+2>"))
    True
    """
    subject = as_subject(matrix)
    if isinstance(subject, Matrix):
        return verify_matrix(subject, seconds=seconds, max_pairs=max_pairs)
    from canon.vectors.extendibility import verify_vectors

    return verify_vectors(subject, seconds, max_pairs)
