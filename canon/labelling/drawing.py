"""The orthogonality graphs of a matrix as SVG, in a panel for each column.

Rows stand on a circle, and a line joins two rows that the column makes orthogonal. The panels of
an orthogonal matrix add up to the complete graph. Rows that share a symbol are drawn filled.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from canon.core.features import describe, feature, multiplicities
from canon.errors import InputError
from canon.matrix import Matrix, mate

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

MAX_ROWS = MAX_COLUMNS = 64
_PANELS_ACROSS = 5
# After M. Okabe and K. Ito's palette for colour-blind readers. Colour only repeats what lines show.
_COLOURS = ("#0072b2", "#d55e00", "#007a59", "#a8457f", "#8a6d00", "#4b4b9e", "#555555")


class _Panel(NamedTuple):
    groups: Sequence[int]  # by row, what gives it its colour
    states: Sequence[int]  # by row, equal for rows that share a state
    pairs: set[tuple[int, int]]  # of orthogonal states
    caption: str


def draw(matrix: "Matrix | ProductSet") -> str:
    """The orthogonality graphs of a matrix or a product set, as the text of an SVG file."""
    if matrix.height > MAX_ROWS or matrix.width > MAX_COLUMNS:
        raise InputError(
            f"{matrix.size} is too large to draw: the limit is {MAX_ROWS}x{MAX_COLUMNS}"
        )
    radius = max(58, 4 * matrix.height)
    side = 2 * radius + 44
    down = math.ceil(matrix.width / _PANELS_ACROSS)
    across = math.ceil(matrix.width / down)
    width, height = across * side, down * (side + 30)
    panels = []
    for j, panel in enumerate(_panels(matrix)):
        x, y = (j % across + 0.5) * side, j // across * (side + 30) + side / 2
        panels.append(f'<g transform="translate({x} {y})">{_drawn(j, panel, radius)}</g>\n')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}"'
        f' height="{height}" font-family="sans-serif" font-size="11" text-anchor="middle"'
        f' role="img">\n<title>Orthogonality graphs of a {matrix.size} matrix</title>\n'
        f'<rect width="{width}" height="{height}" fill="white"/>\n{"".join(panels)}</svg>\n'
    )


def _panels(subject: "Matrix | ProductSet") -> Iterator[_Panel]:
    if isinstance(subject, Matrix):
        for column in subject.renamed().columns:
            bases = [(symbol - 1) // 2 for symbol in column]
            yield _Panel(bases, column, {(s, mate(s)) for s in column}, describe([feature(column)]))
        return
    pattern = subject.pattern
    for d, rays, pairs in zip(pattern.dimensions, pattern.rays, pattern.orthogonal):
        counts = multiplicities(rays)
        shared = [ray for ray in counts if counts[ray] > 1]
        groups = [1 + shared.index(ray) if ray in shared else 0 for ray in rays]
        yield _Panel(groups, rays, {*pairs, *((b, a) for a, b in pairs)}, f"dimension {d}")


def _drawn(j: int, panel: _Panel, radius: int) -> str:
    column = panel.states
    angles = [2 * math.pi * i / len(column) for i in range(len(column))]
    points = [(round(radius * math.sin(a), 1), round(-radius * math.cos(a), 1)) for a in angles]
    colours = [_COLOURS[group % len(_COLOURS)] for group in panel.groups]
    counts = multiplicities(column)
    parts = [
        f'<path d="M{points[i][0]} {points[i][1]}L{points[k][0]} {points[k][1]}"'
        f' stroke="{colours[i]}" stroke-width="1.6"/>'
        for i, k in combinations(range(len(column)), 2)
        if (column[i], column[k]) in panel.pairs
    ]
    for i, ((x, y), colour) in enumerate(zip(points, colours)):
        fill, ink = (colour, "white") if counts[column[i]] > 1 else ("white", "black")
        parts.append(
            f'<circle cx="{x}" cy="{y}" r="10" fill="{fill}" stroke="{colour}" stroke-width="1.6"/>'
            f'<text x="{x}" y="{y + 4:.1f}" fill="{ink}">{i}</text>'
        )
    parts.append(f'<text y="{radius + 28}" font-weight="bold">column {j}</text>')
    parts.append(f'<text y="{radius + 42}" font-size="10">{panel.caption}</text>')
    return "".join(parts)
