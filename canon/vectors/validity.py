"""Whether a matrix or a product set is unextendible: the one door to both tests."""

from typing import TYPE_CHECKING

from canon.core.verification import Verdict, verify_matrix
from canon.matrix import Matrix

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet


def verify(
    subject: "Matrix | ProductSet", *, seconds: float | None = None, max_pairs: int | None = None
) -> Verdict:
    if isinstance(subject, Matrix):
        return verify_matrix(subject, seconds=seconds, max_pairs=max_pairs)
    from canon.vectors.extendibility import verify_vectors

    return verify_vectors(subject, seconds, max_pairs)
