"""Whether a party, or a group of all parties but one, can begin to tell the rows apart.

A measurement on some parties *keeps orthogonality* if each of its operators E has <a|E|b> = 0 for
every two rows that the other parties do not make orthogonal. The Hermitian E that do so form a
space. A set is *locally stable* if for each party that space holds only the multiples of the
identity. It is *reducible* on a group if the space holds a positive operator that kills some rows
and not all. Otherwise only stability shows that it is irreducible, since a measurement that removes
nothing may yet let another party remove rows.
"""

import math
from dataclasses import dataclass, field
from functools import reduce
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from canon.errors import Undecided
from canon.matrix import system_text
from canon.results import result
from canon.running.apart import apart
from canon.running.stopping import Stop, check
from canon.uses.figures import Figure, Kind, cause_of, not_decided
from canon.uses.reducing import MOST_DIMENSION, killing_operator
from canon.vectors import exact
from canon.vectors.fields import Modular
from canon.vectors.pattern import Pattern
from canon.vectors.primes import MATRIX_BITS
from canon.vectors.product_set import ProductSet, Vectors, own_noise, reductions, tensored

Group = tuple[int, ...]

MOST_ENTRIES = 30_000_000  # of the linear system: its equations times its unknowns
_LEAST_CLEAR = 1e-7
_FEW_ENTRIES = 40_000  # of a system whose rank is found in integers


@result
@dataclass(frozen=True, slots=True)
class OperatorSpace:
    """The Hermitian operators on some parties that keep all rows orthogonal.

    Attributes:
        parties: Those that measure together.
        dimension: It is 1 if only multiples of the identity do so. None if it is not decided.
        exact: Whether that is proved, and does not rest on a tolerance.
    """

    parties: tuple[int, ...]
    dimension: int | None
    exact: bool


@result
@dataclass(frozen=True, slots=True)
class Reduction:
    """The measurement {E, I - E}, which keeps the rows orthogonal and can rule some of them out.

    Attributes:
        parties: Those that measure together.
        operator: The rows of the matrix E.
        removed: The rows for which the outcome E never occurs.
    """

    parties: tuple[int, ...]
    operator: tuple[Vectors, ...] = field(compare=False)
    removed: tuple[int, ...]


class Findings(NamedTuple):
    spaces: tuple[OperatorSpace, ...]
    is_trivial: Figure[bool]  # whether each of the spaces has dimension 1
    is_irreducible: Figure[bool]
    reduction: Reduction | None = None


def single_parties(vectors: ProductSet) -> list[Group]:
    return [(j,) for j in range(vectors.width)]


def all_but_one(vectors: ProductSet) -> list[Group]:
    return [tuple(k for k in range(vectors.width) if k != j) for j in range(vectors.width)]


def examine(vectors: ProductSet, groups: list[Group], stop: Stop) -> Findings:
    if vectors.width < 2 or vectors.height**2 > MOST_ENTRIES:
        most = math.isqrt(MOST_ENTRIES)
        why = "the test needs two parties" if vectors.width < 2 else f"the limit is {most} rows"
        return Findings((), not_decided(why), not_decided(why))
    spaces, reduction, gaps = [], None, []
    for group in groups:
        spaces.append(OperatorSpace(group, None, False))
        try:
            spaces[-1], basis = _space(vectors, group, stop)
            if spaces[-1].dimension != 1 and not reduction:
                reduction = _reduction(vectors, group, basis, stop)
        except Undecided as why:
            gaps.append(f"for {_who(group)}, {cause_of(why, stop)}")
    if wide := [own for own in spaces if (own.dimension or 0) > 1]:
        first = max(wide, key=lambda own: own.exact)
        reason = (
            f"the operators of {_who(first.parties)} that keep the rows orthogonal have dimension"
        )
        trivial = Figure(False, _kind(first.exact), f"{reason} {first.dimension}")
    elif gaps:
        trivial = not_decided(gaps[0])
    else:
        reason = "only multiples of the identity keep the rows orthogonal"
        trivial = Figure(True, _kind(all(own.exact for own in spaces)), reason)
    irreducible = not_decided(gaps[0]) if gaps else trivial
    if reduction:
        removed = f"{len(reduction.removed)} of the rows"
        reason = f"{_who(reduction.parties)} can keep the rows orthogonal, and rule out {removed}"
        irreducible = Figure(False, Kind.TOLERANCE, reason)
    elif wide and not gaps:
        irreducible = not_decided(
            "a first measurement can learn something, though it rules out no row. canon does not"
            " follow what later ones could do"
            if vectors.height > 1
            else "a single vector leaves nothing to tell apart"
        )
    return Findings(tuple(spaces), trivial, irreducible, reduction)


def _kind(is_exact: bool) -> Kind:
    return Kind.EXACT if is_exact else Kind.TOLERANCE


def _who(group: Group) -> str:
    return f"party {group[0]}" if len(group) == 1 else f"the parties {system_text(group)}"


def _space(vectors: ProductSet, group: Group, stop: Stop) -> tuple[OperatorSpace, Vectors | None]:
    """With a basis of its complex span, if the operators are small."""
    pattern, others = vectors.pattern, [j for j in range(vectors.width) if j not in group]
    rays, pairs = (tuple(own[j] for j in others) for own in (pattern.rays, pattern.orthogonal))
    unmet = Pattern((), rays, pairs).unmet()  # type: ignore[arg-type]
    a, b = np.nonzero(unmet | unmet.T)
    d = math.prod(vectors.dimensions[j] for j in group)
    is_small = d <= MOST_DIMENSION
    used = d if is_small else min(d, vectors.height)
    if max(len(a) * used**2, vectors.height * d) > MOST_ENTRIES:
        raise Undecided(f"the equations would pass the limit of {MOST_ENTRIES} entries")
    check(stop)
    local = tensored([vectors.parties[j] for j in group])
    if used < d:  # the rank depends only on the span of the rows
        local = np.linalg.qr(local.T)[1].T
    equations = (local[a].conj()[:, :, None] * local[b][:, None, :]).reshape(len(a), used**2)
    check(stop)
    padding = np.zeros((max(d**2 - len(a), 0) if is_small else 1, used**2))
    equations = np.vstack([equations, padding])
    cost = 8 * equations.size * min(equations.shape)
    found: Any = apart(cost, stop, np.linalg.svd, equations, False, is_small)
    values, precision = found[1] if is_small else found, own_noise(vectors)
    scale = max(len(a), 1) ** 0.5
    rank = int(np.count_nonzero(values >= max(precision.clear * scale, _LEAST_CLEAR)))
    # The identity is always a solution.
    is_clear = rank == d**2 - 1 or not (values[rank:] > max(precision.zero * scale, 1e-11)).any()
    proved = _exact_rank(vectors, group, a, b, stop) if vectors.is_exact else None
    if proved is None and not is_clear:
        raise Undecided("a rank is too close to the tolerance to call")
    basis = (
        found[2][rank:].conj().reshape(-1, d, d) if is_small and proved in (None, rank) else None
    )
    return OperatorSpace(
        group, d**2 - (rank if proved is None else proved), proved is not None
    ), basis


def _exact_rank(vectors: ProductSet, group: Group, a: Any, b: Any, stop: Stop) -> int | None:
    """A rank modulo a prime is at most the true one, so it decides if it is the most possible."""
    unknowns = math.prod(vectors.dimensions[j] for j in group) ** 2
    if not len(a):
        return 0
    if (integers := vectors._integers) and len(a) * unknowns <= _FEW_ENTRIES:
        import flint

        def equation(i: int, k: int) -> exact.Vector:
            bras = (tuple((x, -y) for x, y in integers[j][i]) for j in group)
            return reduce(exact.tensor, [*bras, *(integers[j][k] for j in group)])

        own = set(map(equation, a.tolist(), b.tolist()))
        real = [[x for x, _ in e] + [-y for _, y in e] for e in own]
        imaginary = [[y for _, y in e] + [x for x, _ in e] for e in own]
        return int(flint.fmpz_mat(real + imaginary).rank()) // 2
    if len(a) < unknowns - 1 and len(a) * unknowns > 10 * _FEW_ENTRIES:
        return None
    for p, kets, bras in islice(reductions(vectors, MATRIX_BITS, conjugates=True), 1):
        modular = Modular(p, stop)
        equations = modular.tensored([*(bras[j][a] for j in group), *(kets[j][b] for j in group)])
        narrow = equations if len(a) > unknowns else equations.T
        if (rank := narrow.shape[1] - len(modular.null_space(narrow))) == min(len(a), unknowns - 1):
            return int(rank)
    return None


def _reduction(
    vectors: ProductSet, group: Group, basis: Vectors | None, stop: Stop
) -> Reduction | None:
    local = tensored([vectors.parties[j] for j in group])
    if local.shape[1] > MOST_DIMENSION:
        raise Undecided(f"a reducing operator is sought in up to {MOST_DIMENSION} dimensions")
    if basis is None:
        raise Undecided("a rank is too close to the tolerance to find a reducing operator")
    if not (found := killing_operator(basis, local, own_noise(vectors).clear, stop)):
        return None
    return Reduction(group, tuple(found[0]), found[1])
