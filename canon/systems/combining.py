"""A larger set from two smaller ones, on parties of any dimension."""

from itertools import product

import numpy as np

from canon.core.verification import UNEXTENDIBLE, Status
from canon.errors import InputError, Undecided
from canon.matrix import system_text
from canon.vectors.precision import Precision
from canon.vectors.product_set import (
    ProductSet,
    assembled,
    check_room,
    exact_rows,
    normalised,
    noted,
    own_noise,
)
from canon.vectors.surds import times
from canon.vectors.validity import verify

Rows = list[list[list[object]]]


def direct_sum(a: ProductSet, b: ProductSet, party: int, seconds: float | None) -> ProductSet:
    rests = [[d for j, d in enumerate(own.dimensions) if j != party] for own in (a, b)]
    if not 0 <= party < min(a.width, b.width) or rests[0] != rests[1]:
        raise InputError(
            f"a direct sum along party {party} needs the other parties to agree, and the systems"
            f" are {system_text(a.dimensions)} and {system_text(b.dimensions)}"
        )
    upper, lower = exact_rows(a), exact_rows(b)
    for row in upper:
        row[party] = [*row[party], *[0] * b.dimensions[party]]
    for row in lower:
        row[party] = [*[0] * a.dimensions[party], *row[party]]
    return _verified([*upper, *lower], a, b, seconds)


def tensor_product(a: ProductSet, b: ProductSet, seconds: float | None) -> ProductSet:
    if a.width != b.width:
        raise InputError(
            f"a tensor product needs equally many parties, not {a.width} and {b.width}"
        )
    size = sum(d * e for d, e in zip(a.dimensions, b.dimensions))
    check_room(16 * a.height * b.height * size, "this tensor product")
    rows = [
        [[times(x, y) for x, y in product(u, v)] for u, v in zip(first, second)]
        for first, second in product(exact_rows(a), exact_rows(b))
    ]
    return _verified(rows, a, b, seconds)


def _verified(rows: Rows, a: ProductSet, b: ProductSet, seconds: float | None) -> ProductSet:
    if a.is_exact and b.is_exact:
        found = ProductSet(rows)
    else:
        parties = (normalised(np.array(own, object).astype(complex)) for own in zip(*rows))
        noise = sum(own_noise(own).noise or 0 for own in (a, b))
        found = assembled(parties, None, Precision.of_noise(noise))
    if (status := verify(found, seconds=seconds, max_pairs=0).status) is Status.UNDECIDED:
        raise Undecided("the set was built, but could not be verified in time")
    if status not in UNEXTENDIBLE:
        raise InputError(f"the result is {status.replace('_', ' ')}, so it is no UPB")
    return noted(found, doubts=(*a.doubts, *b.doubts))
