"""Concrete vectors: for a name, a system or a matrix."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from canon.api.inputs import as_matrix, as_subject, as_vectors
from canon.matrix import MatrixLike, system_text
from canon.vectors import realization
from canon.vectors.product_set import Vectors, tensored

if TYPE_CHECKING:
    from canon.existence.building import Built


def build(what: str | Sequence[int], *, seed: int = 0, seconds: float | None = 60) -> "Built":
    """A UPB that has a name, or the smallest one that canon can make on a system.

    Args:
        what: A name, as in "tiles" or "gentiles2:4,6"; or the dimensions, as in "3,3,4".
        seed: For a set that is drawn at random.
        seconds: A limit for building it, and another for verifying it.

    Returns:
        The set, which has passed `verify`, with its source.

    Raises:
        InputError: If the name is unknown, its parameters are wrong, or the system is too large.
        Undecided: If the time ran out.

    Examples:
        >>> built = build("3,3,4")
        >>> built.vectors, built.minimum
        (<ProductSet: 8 vectors on 3,3,4>, 8)
    """
    from canon.existence import building

    text = what if isinstance(what, str) else system_text(what)
    return building.build(text.strip().lower(), seed, seconds)


def realize(matrix: MatrixLike, *, seed: int = 0) -> Vectors:
    """Random qubit states with exactly the pattern of a matrix.

    Args:
        matrix: A matrix or vectors on qubits, in any form that `read` takes.
        seed: The same seed gives the same states.

    Returns:
        Unit vectors in an array of shape (rows, columns, 2). Within a column, two are equal only
        for equal symbols, and orthogonal only for mates.

    Raises:
        InputError: If the input is no matrix on qubits, or the seed is negative.

    Examples:
        >>> up, down = realize([[1], [2]])[:, 0]
        >>> bool(abs(np.vdot(up, down)) < 1e-15)
        True
    """
    return realization.realize(as_matrix(matrix), seed)


def state_vectors(local: MatrixLike, *, seed: int = 0) -> Vectors:
    """The full vectors of a set: in each row, the tensor product over the parties.

    Args:
        local: A set in any form, or an array as `realize` gives, whose norms are kept.
        seed: For the states that `realize` gives a matrix.

    Returns:
        An array with a row for each vector. Party 0 is the leading one.

    Raises:
        InputError: If the input cannot be read, or the array would be too large.

    Examples:
        >>> state_vectors([[1, 1], [2, 3]]).shape
        (2, 4)
    """
    if isinstance(local, np.ndarray) and local.ndim == 3:
        return tensored(list(local.astype(np.complex128).transpose(1, 0, 2)))
    return tensored(as_vectors(local, seed).parties).copy()


def bound_entangled_state(matrix: MatrixLike, *, seed: int = 0) -> Vectors:
    """The state that is uniform on the complement of a UPB. The command is `analyze --state`.

    It is entangled, since its range holds no product vector, and yet it stays positive under
    every partial transposition.

    Args:
        matrix: A UPB, in any form that `read_all` takes.
        seed: For the states that `realize` gives a matrix.

    Returns:
        The density matrix.

    Raises:
        InputError: If the input is no UPB, or the matrix would be too large.

    References:
        C. H. Bennett and others, "Unextendible product bases and bound entanglement", 1999.

    Examples:
        >>> bound_entangled_state("tiles").shape
        (9, 9)
    """
    return realization.bound_entangled_state(as_subject(matrix), seed)
