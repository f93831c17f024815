"""From kets with sums or with more than two levels, to concrete vectors."""

import math
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from canon.errors import InputError
from canon.formats.findings import Findings, Grid
from canon.formats.meaning import layouts, names
from canon.formats.meaning.symbols import check_rectangular
from canon.formats.options import check_shape, stated_tolerance, system_of
from canon.formats.reading import Item, Key
from canon.formats.text.kets.algebra import Terms, Value
from canon.formats.writing.kets import state_text
from canon.matrix import Matrix, shown
from canon.vectors.factoring import Entangled, factored
from canon.vectors.product_set import from_parties
from canon.vectors.realization import realize

_MOST_COMPONENTS = 2**16
_MOST_IN_ALL = 2**22


def item_of_states(grid: Grid, values: list[Value], generic: set[str], findings: Findings) -> Item:
    options = findings.options
    check_rectangular(grid.lines)
    check_shape(replace(options, vectors=None), len(values), values[0].width)
    space = _Space(values, system_of(options))
    rows = []
    for i, (line, value) in enumerate(zip(grid.lines, values)):
        try:
            rows.append(space.locals_of(value))
        except InputError as error:
            problem = (
                "it is not a product, so it is entangled" if isinstance(error, Entangled) else error
            )
            raise InputError(f"line {line.number} (row {i}): {problem}") from None
    parties = [np.array(column, dtype=object) for column in zip(*rows)]
    item = layouts.item_of(lambda: from_parties(parties, stated_tolerance(options)), options)
    if generic:
        findings.note(f"arbitrary values were taken for {', '.join(sorted(generic))}")
    if space.free:
        findings.note(f"{', '.join(space.free)} are any states but those that are written out")
    else:
        layouts.note_vectors(item, "", findings)
    key = _key(item, values, space) if item.matrix else None
    concrete = not (space.free or generic) or not item.matrix
    return Item(grid.place, item.matrix, _vectors=item.vectors if concrete else None, _key=key)


class _Space:
    """The parties' dimensions, and a vector for each name."""

    def __init__(self, values: list[Value], system: tuple[int, ...] | None) -> None:
        used: list[set[str]] = [set() for _ in range(values[0].width)]
        for value in values:
            for start, factor in _placed(value):
                for states in factor:
                    for j, name in enumerate(states, start):
                        used[j].add(name)
        least = [max([2, *(int(n[:9]) + 1 for n in each if n.isdecimal())]) for each in used]
        if system and (len(system) != len(least) or any(d < low for d, low in zip(system, least))):
            raise InputError(
                f"the kets need {len(least)} parties,"
                f" of dimensions from {','.join(map(str, least))}"
            )
        self.dimensions = system or tuple(least)
        if sum(self.dimensions) * len(values) > _MOST_IN_ALL:
            raise InputError(f"the vectors pass the limit of {_MOST_IN_ALL} components")
        everything = set().union(*used)
        lettered = {n for n in everything if not n.isdecimal()} - set(names.STATES)
        polarised = lettered <= set(names.POLARISATIONS) and not everything & {"0", "1"}
        self.known = names.STATES | (names.POLARISATIONS if polarised else {})
        parsed = [names.name(n) for n in sorted(lettered)]
        self.free = list(dict.fromkeys(p[0] for p in parsed if p and p[0] not in self.known))
        self.drawn = realize(Matrix([s] for s in range(1, 2 * len(self.free) + 3)))[:, 0]

    def vector(self, name: str, dimension: int) -> list[Any]:
        if name.isdecimal():
            return [int(k == int(name)) for k in range(dimension)]
        base, marks = names.name(name) or ("", 2)
        if marks > 1:
            raise InputError(f"{shown(name)} is neither a level nor a name")
        if dimension > 2 and (marks or base not in ("+", "-")):
            raise InputError(
                f"|{name}> is not defined,"
                " and beyond qubits a name alone does not decide the verdict"
            )
        a, b = self.known.get(base) or self.drawn[2 * self.free.index(base)].tolist()
        return [*((-b.conjugate(), a.conjugate()) if marks else (a, b)), *[0] * (dimension - 2)]

    def locals_of(self, value: Value) -> list[list[Any]]:
        if value.scale == 0:
            raise InputError("it is zero")
        return [local for start, factor in _placed(value) for local in self.split(factor, start)]

    def split(self, factor: Terms, start: int) -> list[list[Any]]:
        dimensions = self.dimensions[start : start + len(next(iter(factor)))]
        if math.prod(dimensions) * len(factor) > _MOST_COMPONENTS * 16:
            raise InputError(
                f"a sum over several parties passes the limit of {_MOST_COMPONENTS * 16} numbers"
            )
        used = {(names.name(n) or (n,))[0] for states in factor for n in states}
        if len(factor) > 1 and (free := used & set(self.free)):
            raise InputError(f"|{min(free)}> is in a sum, but is not defined")
        full: Any = 0
        for states, coefficient in factor.items():
            parts = (np.array(self.vector(n, d), object) for n, d in zip(states, dimensions))
            full = full + coefficient * reduce(np.kron, parts)
        if len(dimensions) == 1:
            return [list(full)]
        return factored(full[None], dimensions, 1e-9).tolist()[0]


def _placed(value: Value) -> list[tuple[int, Terms]]:
    """Each factor, with the number of its first party."""
    placed, start = [], 0
    for factor in value.factors:
        placed.append((start, factor))
        start += len(next(iter(factor)))
    return placed


def _key(item: Item, values: list[Value], space: _Space) -> Key:
    """A name stays a name, and any other state is written as a sum."""
    assert item.vectors is not None
    assert item.matrix is not None
    cells, mates = [], {}
    for value, row in zip(values, item.vectors.tolist()):
        named = {
            j: name
            for start, f in _placed(value)
            if len(f) == 1
            for j, name in enumerate(next(iter(f)), start)
        }
        cells.append(
            [f"|{named[j]}>" if j in named else state_text(local) for j, local in enumerate(row)]
        )
        for j, (a, b) in enumerate(row):
            base, marks = names.name(named.get(j, "")) or ("", 0)
            free = f"|{base}>" if marks else f"|{named.get(j)}'>"
            mates[cells[-1][j]] = (
                free if base in space.free else state_text([-b.conjugate(), a.conjugate()])
            )
    return Key(cells, mates, "")
