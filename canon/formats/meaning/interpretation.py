"""What the grids of a text stand for: symbols, or the components of vectors."""

from collections.abc import Sequence

from canon.errors import InputError, TooLarge
from canon.formats.findings import Findings, Grid
from canon.formats.meaning import names
from canon.formats.meaning.grids import chosen_item
from canon.formats.meaning.margins import is_fractional
from canon.formats.options import ReadOptions
from canon.formats.spans import Role


def interpret(findings: Findings) -> None:
    """Turns the grids that were found into items."""
    grids, findings.grids = findings.grids, []
    cells = {c for grid in grids if not grid.is_kets for line in grid.lines for c in line.cells}
    if grids and _may_be_amplitudes(cells, findings.options):
        from canon.formats.meaning.numeric_text import read_amplitudes

        if read_amplitudes(grids, findings):
            return
    for grid in grids:
        try:
            findings.add(chosen_item(grid, findings))
        except TooLarge:
            raise
        except InputError as error:
            if not grid.in_document:
                raise error.within(grid.context) from None
            findings.skipped.append(error.within(grid.context))
            findings.skipped[-1].line = grid.line
            findings.mark(grid, Role.UNUSED)


def interpret_batch(grids: Sequence[Grid], findings: Findings) -> None:
    """Lists three deep: one set of local vectors, or else a matrix in each grid."""
    cells = {cell for grid in grids for line in grid.lines for cell in line.cells}
    if _may_be_amplitudes(cells, findings.options):
        from canon.formats.meaning.numeric_text import read_nested

        rows = [[line.cells for line in grid.lines] for grid in grids]
        if read_nested(rows, grids[0].place, findings):
            return
    for grid in grids:
        findings.add(grid)


def _may_be_amplitudes(cells: set[str], options: ReadOptions) -> bool:
    """No two vectors with positive components are orthogonal, so such numbers are symbols."""
    if options.entries or options.symbols != "from-1":
        return options.entries == "amplitudes"
    return any(map(_is_no_symbol, cells))


def _is_no_symbol(cell: str) -> bool:
    value = names.number(cell)
    return is_fractional(cell) if value is None else value < 1
