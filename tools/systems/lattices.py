"""Short integer vectors."""

from itertools import product
from typing import Any

import numpy as np


def short_basis(d: int, vectors: list[Any]) -> Any:
    """Of the integer vectors that are orthogonal to these, by Euclid's steps."""
    free = list(np.eye(d, dtype=int).astype(object))
    for vector in vectors:
        while (
            len(met := sorted((v for v in free if v @ vector), key=lambda v: abs(v @ vector))) > 1
        ):
            for other in met[1:]:
                other -= other @ vector // (met[0] @ vector) * met[0]
        free = [v for v in free if not v @ vector]
        for _ in range(6):
            for u, v in product(free, repeat=2):
                if u is not v:
                    u -= (2 * (u @ v) + v @ v) // (2 * (v @ v)) * v
    return np.array(free, object)
