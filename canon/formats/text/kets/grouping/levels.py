"""The levels that a set of kets uses on each party."""

from collections.abc import Sequence

from canon.errors import InputError
from canon.formats.text.kets.expanding.parties import States


def levels_of(vectors: Sequence[States]) -> list[set[str]]:
    """By party, the names that occur."""
    distinct = ({id(terms): terms for terms in column}.values() for column in zip(*vectors))
    return [{name for terms in column for (name,) in terms} for column in distinct]


def least_dimensions(levels: Sequence[set[str]]) -> tuple[int, ...]:
    return tuple(max([2, *(int(n) + 1 for n in used if n.isdecimal())]) for used in levels)


def counted_from_zero(vectors: Sequence[States]) -> list[States]:
    def lowered(name: str) -> str:
        if name == "0":
            raise InputError("the levels count from 1, and yet a ket has the level 0")
        return str(int(name) - 1) if name.isdecimal() else name

    return [tuple({(lowered(n),): c for (n,), c in t.items()} for t in row) for row in vectors]
