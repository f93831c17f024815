"""The primes modulo which exact sets are examined."""

import math
from collections.abc import Iterator
from functools import lru_cache

SEARCH_BITS = 31  # so that the C++ can multiply two residues
MATRIX_BITS = 21  # so that doubles hold 8,192 summed products


def primes(bits: int, order: int) -> Iterator[tuple[int, int]]:
    """Downwards from 2^bits: the primes with a root of unity of this order, each with one."""
    for p in range((2**bits - 2) // order * order + 1, 2 ** (bits - 1), -order):
        if root := _root(p, order):
            yield p, root


@lru_cache(maxsize=2**12)
def _root(p: int, order: int) -> int | None:
    if pow(2, p - 1, p) != 1 or not all(p % q for q in range(3, math.isqrt(p) + 1, 2)):
        return None
    powers = (pow(base, (p - 1) // order, p) for base in range(2, p))
    lower = [k for k in range(1, order) if order % k == 0]
    return next(root for root in powers if all(pow(root, k, p) != 1 for k in lower))
