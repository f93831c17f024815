"""What names a class: its certificate and its canonical form."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, overload

from canon.api.inputs import as_pattern
from canon.labelling import canonical, engines
from canon.labelling.canonical import CanonicalForm
from canon.matrix import Matrix, MatrixLike

if TYPE_CHECKING:
    from canon.labelling.patterns import CanonicalPattern


def certificate(matrix: MatrixLike) -> str:
    """A short text that equivalent sets share, and that no later release changes.

    Args:
        matrix: The set, in any form that `read_all` takes.

    Returns:
        `uom1-...` on qubits, and `upb1-...` otherwise. It names the pattern of equal and
        orthogonal states, and not the vectors themselves.

    Raises:
        InputError: If the input cannot be read.

    References:
        B. D. McKay and A. Piperno, "Practical graph isomorphism, II", 2014.

    Examples:
        >>> certificate([[1, 1], [2, 1]]) == certificate([[3, 8], [3, 7]])
        True
    """
    return canonical.certificate(matrix if type(matrix) is Matrix else as_pattern(matrix))


@overload
def canonical_form(matrix: Matrix | Sequence[Sequence[int]]) -> CanonicalForm: ...
@overload
def canonical_form(matrix: MatrixLike) -> "CanonicalForm | CanonicalPattern": ...
def canonical_form(matrix: MatrixLike) -> "CanonicalForm | CanonicalPattern":
    """The one matrix or pattern that stands for a whole class.

    Args:
        matrix: The set, in any form that `read_all` takes.

    Returns:
        A `CanonicalForm` on qubits, and otherwise a `CanonicalPattern`, which has no matrix.

    Raises:
        InputError: If the input cannot be read.

    References:
        B. D. McKay and A. Piperno, "Practical graph isomorphism, II", 2014.

    Examples:
        >>> form = canonical_form([[7, 2], [8, 2]])
        >>> form.matrix == form.witness.apply([[7, 2], [8, 2]])
        True
    """
    if isinstance(subject := as_pattern(matrix), Matrix):
        return canonical.canonical_form(subject)
    from canon.labelling.patterns import canonical_pattern

    return canonical_pattern(subject.pattern)


def automorphism_count(matrix: MatrixLike) -> int:
    """How many pairs of a row order and a column order map the pattern to itself.

    Args:
        matrix: The set, in any form that `read_all` takes.

    Returns:
        The exact count.

    Raises:
        InputError: If the input cannot be read.

    Examples:
        >>> automorphism_count([[1, 1, 1], [2, 3, 3], [3, 2, 4], [4, 4, 2]])
        24
    """
    if isinstance(subject := as_pattern(matrix), Matrix):
        return engines.group_order(subject)
    from canon.labelling.patterns import group_order

    return group_order(subject.pattern)
