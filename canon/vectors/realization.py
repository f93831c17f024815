"""Concrete qubit vectors with exactly the pattern of a matrix, and the state that they give."""

import math

import numpy as np

from canon.core.verification import Status
from canon.errors import InputError
from canon.matrix import Matrix, MatrixLike, as_matrix, as_subject
from canon.vectors.precision import Precision
from canon.vectors.product_set import ProductSet, Vectors, assembled, check_room, tensored
from canon.vectors.validity import verify

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def realize(matrix: MatrixLike, *, seed: int = 0) -> Vectors:
    """Unit vectors in an array of shape (rows, columns, 2).

    Within a column, two are equal only for equal symbols, and orthogonal only for mates. The bases
    are random, but kept apart: they follow a spiral over half of the Bloch sphere.

    >>> up, down = realize([[1], [2]])[:, 0]
    >>> bool(abs(np.vdot(up, down)) < 1e-15)
    True
    """
    if seed < 0:
        raise InputError(f"the seed must not be negative, and {seed} is")
    rng = np.random.default_rng(seed)
    columns = []
    for column in as_matrix(matrix).renamed().columns:
        bases = (max(column) + 1) // 2
        steps = rng.permutation(bases)
        height = (steps + rng.uniform(0.3, 0.7, bases)) / bases
        phase = np.exp(1j * (steps * _GOLDEN_ANGLE + rng.uniform(0, 2 * math.pi)))
        a, b = np.sqrt((1 + height) / 2), phase * np.sqrt((1 - height) / 2)
        states = np.stack([a, b, -b.conj(), a], axis=1).reshape(-1, 2)
        columns.append(states[np.array(column) - 1])
    return np.stack(columns, axis=1)


def integer_state(symbol: int) -> tuple[int, int]:
    """A state for each symbol: 0, 1, + and - for the first four, and no basis twice.

    >>> [integer_state(symbol) for symbol in range(1, 7)]
    [(1, 0), (0, 1), (1, 1), (1, -1), (2, 1), (1, -2)]
    """
    basis = (symbol - 1) // 2
    if basis == 0:
        return (1, 0) if symbol == 1 else (0, 1)
    return (basis, 1) if symbol % 2 else (1, -basis)


def as_vectors(value: MatrixLike, seed: int = 0) -> ProductSet:
    """The vectors of a value that has them. A matrix gets those of `realize`."""
    subject = as_subject(value)
    if not isinstance(subject, Matrix):
        return subject
    parties = np.ascontiguousarray(realize(subject, seed=seed).transpose(1, 0, 2))
    return assembled(parties, None, Precision.of_noise(0))


def state_vectors(local: MatrixLike, *, seed: int = 0) -> Vectors:
    """The full vectors, as rows. Column 0 is the leading party.

    >>> state_vectors([[1, 1], [2, 3]]).shape
    (2, 4)
    """
    if isinstance(local, np.ndarray) and local.ndim == 3:  # as `realize` gives: norms are kept
        return tensored(list(local.astype(np.complex128).transpose(1, 0, 2)))
    return tensored(as_vectors(local, seed).parties).copy()


def bound_entangled_state(matrix: MatrixLike, *, seed: int = 0) -> Vectors:
    """The density matrix that is uniform on the complement of a UPB of any dimensions.

    It is entangled, since its range holds no product vector, and yet positive under every partial
    transposition (C. H. Bennett and others, "Unextendible product bases and bound entanglement",
    1999). For a matrix, the vectors are `realize(matrix, seed=seed)`.
    """
    subject = as_subject(matrix)
    vectors = as_vectors(subject, seed)
    dimension = math.prod(vectors.dimensions)
    check_room(dimension**2, f"a density matrix on {vectors.width} parties")
    if (status := verify(subject).status) not in (Status.UOM, Status.UPB):
        raise InputError(f"only a UOM or a UPB gives a bound entangled state, and this is {status}")
    state: Vectors = (np.eye(dimension) - projector(vectors)) / (dimension - vectors.height)
    return state


def projector(vectors: ProductSet) -> Vectors:
    """On the span of orthogonal vectors. It is a true projector even if they were rounded."""
    basis = np.linalg.qr(tensored(vectors.parties).T)[0]
    product: Vectors = basis @ basis.conj().T
    return product
