"""Whether a matrix or a product set is unextendible: the one door to both tests."""

from typing import TYPE_CHECKING

from canon.core.verification import Verdict, verify_matrix
from canon.matrix import Matrix
from canon.running import stopping
from canon.running.stopping import Stop

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet


def verify(
    subject: "Matrix | ProductSet", *, seconds: float | None = None, max_pairs: int | None = None
) -> Verdict:
    return verify_until(subject, stopping.after(seconds), max_pairs)


def verify_until(subject: "Matrix | ProductSet", stop: Stop, max_pairs: int | None) -> Verdict:
    if isinstance(subject, Matrix):
        return verify_matrix(subject, stop, max_pairs)
    from canon.vectors.extendibility import verify_vectors

    return verify_vectors(subject, stop, max_pairs)
