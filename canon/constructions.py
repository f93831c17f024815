"""Ways to build UOMs. They live in `canon.existence.constructions`; this is their public name."""

from canon.existence.constructions import (
    compose,
    multiple_of_four,
    one_factorization,
    split,
    stack,
    standard_basis,
)

__all__ = ["compose", "multiple_of_four", "one_factorization", "split", "stack", "standard_basis"]
