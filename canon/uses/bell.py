"""The Bell inequality of a UOM.

Each basis of a column is a *setting* of that party, and its two symbols are the outcomes 0 and 1. A
row is then an event, and two orthogonal rows have different outcomes for one setting. So the
probabilities of the rows add up to at most 1, classically and in quantum theory alike. Boxes that
only obey no-signalling can do better.

A box is written in the coordinates of Collins and Gisin: for each party, a constant, and the
probability of the outcome 0 under each setting. No-signalling then holds by itself, and the only
constraints are that no probability is negative.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import numpy as np

from canon.core.verification import Status, verify_matrix
from canon.errors import InputError, Undecided
from canon.matrix import Matrix
from canon.results import result
from canon.running import stopping
from canon.running.apart import apart
from canon.running.workers import Progress
from canon.uses.figures import Figure, Kind, not_decided

MOST_PROBABILITIES = 50_000  # constraints of the linear program
MOST_COORDINATES = 4_000  # of the matrix whose rank decides tightness
_LIMIT_REACHED = 1  # a status of linprog
_LARGEST_DENOMINATOR = 10_000


@result
@dataclass(frozen=True, slots=True)
class Term:
    """One probability of a Bell inequality, p(outcomes|settings).

    Attributes:
        outcomes: By party, 0 or 1.
        settings: By party, which basis it measures.
    """

    outcomes: tuple[int, ...]
    settings: tuple[int, ...]


@result
@dataclass(frozen=True, slots=True)
class BellInequality:
    """The probabilities of the terms add up to at most `classical`.

    Attributes:
        terms: One for each row.
        settings: How many settings each party has.
        classical: The greatest classical value, which is also the greatest quantum value.
        no_signalling: The greatest value of a box that only obeys no-signalling.
        tight: Whether it is a facet of the polytope of classical boxes.
    """

    terms: tuple[Term, ...]
    settings: tuple[int, ...]
    classical: Figure[int]
    no_signalling: Figure[Fraction | float]
    tight: Figure[bool]

    @property
    def text(self) -> str:
        """The inequality as plain text."""
        between = "," if max(self.settings) > 10 else ""
        terms = (
            f"p({between.join(map(str, t.outcomes))}|{between.join(map(str, t.settings))})"
            for t in self.terms
        )
        return " + ".join(terms) + " <= 1"

    @property
    def latex(self) -> str:
        """The inequality as LaTeX."""
        return self.text.replace("|", " \\mid ").replace("<=", "\\le")


def inequality(matrix: Matrix, seconds: float | None, progress: Progress | None) -> BellInequality:
    matrix = matrix.renamed()
    if verify_matrix(matrix, stopping.after(0), 0).status is Status.NOT_ORTHOGONAL:
        raise InputError(
            "the rows are not orthogonal, so they give no Bell inequality: see `verify`"
        )
    terms = (
        Term(tuple((s - 1) % 2 for s in row), tuple((s - 1) // 2 for s in row)) for row in matrix
    )
    classical = Figure(
        1, Kind.EXACT, "no two terms can happen together. It is also the quantum value"
    )
    tight = tightness(matrix)
    if progress:
        progress(0.3)
    return BellInequality(
        tuple(terms), _settings(matrix), classical, no_signalling(matrix, seconds), tight
    )


def _settings(matrix: Matrix) -> tuple[int, ...]:
    return tuple((max(column) + 1) // 2 for column in matrix.columns)


def _outcomes(settings: int) -> Any:
    """By symbol, its probability in the coordinates of one party."""
    rows = np.zeros((2 * settings, settings + 1), dtype=np.int64)
    for k in range(settings):
        rows[2 * k, k + 1], rows[2 * k + 1, 0], rows[2 * k + 1, k + 1] = 1, 1, -1
    return rows


def no_signalling(matrix: Matrix, seconds: float | None) -> Figure[Fraction | float]:
    """For a matrix that is named by first appearance."""
    from scipy import sparse
    from scipy.optimize import linprog

    if matrix.height == 2**matrix.width:
        return Figure(
            Fraction(1), Kind.EXACT, "the terms of a complete basis add up to 1 in every box"
        )
    settings = _settings(matrix)
    if math.prod(2 * s for s in settings) > MOST_PROBABILITIES:
        return not_decided(
            f"the linear program would pass the limit of {MOST_PROBABILITIES} probabilities"
        )
    boxes = sparse.csr_array(
        reduce(
            lambda a, b: sparse.kron(a, b, "csr"),
            (sparse.csr_array(_outcomes(s)) for s in settings),
        )
    )
    events = np.ravel_multi_index(np.array(matrix.columns) - 1, [2 * s for s in settings])
    total = boxes[events].sum(axis=0)
    # The dual has few equations: the least constant that is the sum plus nonnegative multiples of
    # probabilities.
    constant, rest = boxes[:, [0]].toarray().ravel(), boxes[:, 1:].T
    options = {} if seconds is None else {"time_limit": seconds}
    solve = partial(linprog, A_eq=rest, b_eq=-total[1:], method="highs-ipm", options=options)
    solved = None
    with suppress(Undecided):
        solved = apart(rest.shape[0] ** 3, stopping.after(seconds), solve, constant)
    if solved is None or (solved.status == _LIMIT_REACHED and seconds is not None):
        return not_decided(f"the linear program was not solved within its limit of {seconds} s")
    if not solved.success:
        return not_decided(f"the solver of the linear program failed: {solved.message}")
    value = float(total[0] + solved.fun)
    box, proof = _whole([1, *-solved.eqlin.marginals]), _whole([1, *solved.x])
    if box is not None and proof is not None and (boxes @ box).min() >= 0 and proof.min() >= 0:
        bound = proof[0] * total + boxes.T @ proof[1:]
        reached = Fraction(int(total @ box), int(box[0]))
        if not bound[1:].any() and reached == Fraction(int(bound[0]), int(proof[0])):
            return Figure(
                reached,
                Kind.EXACT,
                "a box that reaches it and a proof of the bound were both checked in integers",
            )
    return Figure(value, Kind.TOLERANCE, "by a linear program, within about 1e-7")


def _whole(values: list[float]) -> Any:
    """A multiple in integers, if the values are near fractions with one small denominator."""
    distinct = np.unique(np.round(values, 9))
    scale = math.lcm(
        *(Fraction(x).limit_denominator(_LARGEST_DENOMINATOR).denominator for x in distinct)
    )
    return np.round(np.array(values) * scale).astype(np.int64) if scale < 10**9 else None


def tightness(matrix: Matrix) -> Figure[bool]:
    """A facet needs classical boxes that reach the bound and span all dimensions but one.

    The boxes in which one row happens span a product of subspaces. The rank of the sum of those
    products is the rank of the sum of their projectors.
    """
    if matrix.height == 2**matrix.width:
        return Figure(False, Kind.EXACT, "for a complete basis it is an identity, and no facet")
    settings = _settings(matrix)
    if (coordinates := math.prod(s + 1 for s in settings)) > MOST_COORDINATES:
        return not_decided(f"the rank would pass the limit of {MOST_COORDINATES} coordinates")

    def projector(count: int, symbol: int) -> Any:
        impossible = _outcomes(count)[(symbol - 1) ^ 1]  # the mate has probability 0
        return np.eye(count + 1) - np.outer(impossible, impossible) / (impossible @ impossible)

    total = sum(reduce(np.kron, map(projector, settings, row)) for row in matrix)
    values = np.linalg.eigvalsh(total)
    if np.any((values > 1e-11) & (values < 1e-7)):
        return not_decided("the rank is too close to call")
    rank = int(np.sum(values > 1e-9))
    reason = (
        f"the classical boxes that reach it span {rank - 1} dimensions, and a facet has"
        f" {coordinates - 2}. The least eigenvalue that was counted is {values[-rank]:.2g}"
    )
    return Figure(rank == coordinates - 1, Kind.TOLERANCE, reason)
