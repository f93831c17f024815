"""Whether any party, or any group of all parties but one, can begin to tell the rows apart.

A measurement on some parties *keeps orthogonality* if each of its operators E has <a|E|b> = 0 for
every two rows that the other parties do not make orthogonal. If only multiples of the identity do,
those parties can learn nothing without spoiling the set. A set is *locally irreducible* if that
holds for each party, and *strongly nonlocal* if it holds for each group of all parties but one. The
test is sufficient and not necessary, so when it fails, nothing is decided.
"""

import math
from collections.abc import Sequence
from itertools import islice

import numpy as np

from canon.matrix import system_text
from canon.running.apart import apart
from canon.running.stopping import Stop
from canon.uses.figures import Figure, Kind, not_decided
from canon.vectors.fields import Modular
from canon.vectors.pattern import Pattern
from canon.vectors.primes import MATRIX_BITS
from canon.vectors.product_set import ProductSet, own_noise, reductions, tensored

MOST_ENTRIES = 30_000_000  # of the linear system: its equations times its unknowns
_LEAST_CLEAR = 1e-7


def locally_irreducible(vectors: ProductSet, stop: Stop) -> Figure[bool]:
    return _test(vectors, [(j,) for j in range(vectors.width)], stop)


def strongly_nonlocal(vectors: ProductSet, stop: Stop) -> Figure[bool]:
    parties = range(vectors.width)
    return _test(
        vectors, [tuple(k for k in parties if k != j) for j in parties if len(parties) > 1], stop
    )


def _test(vectors: ProductSet, groups: Sequence[tuple[int, ...]], stop: Stop) -> Figure[bool]:
    if vectors.width < 2 or vectors.height**2 > MOST_ENTRIES:
        return not_decided(
            f"the test needs two parties, and at most {math.isqrt(MOST_ENTRIES)} rows"
        )
    precision, margin = own_noise(vectors), 1.0
    meets = [abs(p.conj() @ p.T) > vectors._precision.zero for p in vectors.parties]
    for group in groups:
        others = [meets[j] for j in range(vectors.width) if j not in group]
        a, b = np.nonzero(np.all(others, axis=0) & ~np.eye(vectors.height, dtype=bool))
        unknowns = math.prod(vectors.dimensions[j] for j in group) ** 2
        who = f"party {group[0]}" if len(group) == 1 else f"the parties {system_text(group)}"
        failed = (
            f"the sufficient test fails, as {who} can measure and keep the rows orthogonal."
            " That proves nothing"
        )
        if len(a) < unknowns - 1:
            return not_decided(failed)
        if len(a) * unknowns > MOST_ENTRIES:
            return not_decided(
                f"the equations for {who} would pass the limit of {MOST_ENTRIES} entries"
            )
        local = tensored([vectors.parties[j] for j in group])
        equations = (local[a].conj()[:, :, None] * local[b][:, None, :]).reshape(len(a), -1)
        # The identity is always a solution. This is the least singular value on the rest.
        cost = 8 * len(a) * unknowns**2
        value = float(apart(cost, stop, np.linalg.svd, equations, False, False)[unknowns - 2])
        if value < max(precision.clear * len(a) ** 0.5, _LEAST_CLEAR):
            return not_decided(failed)
        margin = min(margin, value)
    if vectors.is_exact and all(_is_proved(vectors, group, stop) for group in groups):
        return Figure(True, Kind.EXACT, "only multiples of the identity keep the rows orthogonal")
    reason = (
        "only multiples of the identity keep the rows orthogonal;"
        f" the least singular value is {margin:.2g}"
    )
    return Figure(True, Kind.TOLERANCE, reason)


def _is_proved(vectors: ProductSet, group: tuple[int, ...], stop: Stop) -> bool:
    """A rank modulo a prime is no more than the true one."""
    pattern = vectors.pattern
    others = [j for j in range(vectors.width) if j not in group]
    rays, pairs = (
        tuple(pattern.rays[j] for j in others),
        tuple(pattern.orthogonal[j] for j in others),
    )
    rest = Pattern((), rays, pairs)
    a, b = np.nonzero(rest.unmet() | rest.unmet().T)
    for p, kets, bras in islice(reductions(vectors, MATRIX_BITS), 2):
        field, equations = Modular(p, stop), np.ones((len(a), 1))
        for own in (*(bras[j][a] for j in group), *(kets[j][b] for j in group)):
            factor = field.reduced(own.astype(float))
            equations = field.reduced((equations[:, :, None] * factor[:, None]).reshape(len(a), -1))
        if len(field.null_space(equations)) == 1:
            return True
    return False
