"""Takes the header, the index column and a column of remarks off a table."""

import re
from collections.abc import Sequence
from string import ascii_lowercase

from canon.core.verification import UNEXTENDIBLE, verify_matrix
from canon.errors import InputError
from canon.formats.findings import Findings, Grid, Line
from canon.formats.meaning import names
from canon.matrix import Matrix, trusted
from canon.running.stopping import Budget

_INDEX_TITLE = re.compile(r"(?i)|#|i|id|idx|index|n[or]\.?|row|state|vector|name|unnamed: 0")
_REMARK_TITLES = {"note", "notes", "comment", "comments", "remark", "remarks", "label", "name"}
_SEARCH = Budget(100_000_000)  # about a second


def without_margins(grid: Grid, findings: Findings) -> tuple[list[Line], bool, str | None]:
    """The entries, whether a header was found, and the index of a further row if there is one."""
    lines, header, options = grid.lines, grid.header, findings.options
    if not grid.is_table:
        return lines, False, None
    if options.header is False and header and len(header.cells) == len(lines[0].cells):
        lines, header = [header, *lines], None
    if header:
        header, lines = _without_remarks(header, lines, findings)
    if header and len(lines[0].cells) - len(header.cells) not in (0, 1):
        _refuse_empty_column(header, lines, grid.between)
        header = None
    has_header = options.header
    if not header and (_starts_with_header(lines, findings) if has_header is None else has_header):
        header, lines = lines[0], lines[1:]
        findings.note(f"line {header.number} is a header")
        _refuse_empty_column(header, lines, grid.between)
    if not lines or not (
        _has_index(lines, header, findings) if options.index is None else options.index
    ):
        return lines, bool(header), None
    findings.note("the first column is an index")
    label = re.sub(
        r"[0-9]{1,9}(?=\D*$)", lambda m: str(int(m[0]) + 1), "".join(lines[-1].cells[:1])
    )
    label += "x" if [label] == lines[-1].cells[:1] else ""
    return [Line(line.number, line.cells[1:]) for line in lines], bool(header), label


def counts_from(cells: Sequence[str], start: int) -> bool:
    return all(names.number(cell) == k for k, cell in enumerate(cells, start))


def has_doubtful_row(matrix: Matrix) -> bool:
    """Whether the first row reads 1, 2, 3, ... and the rest is a UOM without it."""
    counts = matrix.height > matrix.width >= 3 and matrix[0] == tuple(range(1, matrix.width + 1))
    return counts and _is_unextendible(matrix.rows[1:])


def has_doubtful_column(matrix: Matrix) -> bool:
    """The same for the first column. No column of a UOM can be spared, so a UOM has none."""
    if matrix.height < 4 or matrix.width < 2 or any(r[0] != i for i, r in enumerate(matrix, 1)):
        return False
    return _is_unextendible(tuple(row[1:] for row in matrix))


def _is_unextendible(rows: tuple[tuple[int, ...], ...]) -> bool:
    return verify_matrix(trusted(rows), _SEARCH, 0).status in UNEXTENDIBLE


def _without_remarks(
    header: Line, lines: list[Line], findings: Findings
) -> tuple[Line, list[Line]]:
    """Drops a last column of words, whose title says that they are remarks."""
    j = len(header.cells) - 1
    remarks = [cell for line in lines for cell in line.cells[j:]]
    kept = [Line(line.number, line.cells[:j]) for line in lines]
    words = sum(bool(re.search(r"[^\W\d]{2}", cell)) for cell in remarks)
    titled = header.cells[j].lower() in _REMARK_TITLES and not any(map(names.is_numeric, remarks))
    among_numbers = all(names.is_numeric(cell) for line in kept for cell in line.cells[1:])
    if not (j and titled and (words == len(remarks) or among_numbers)):
        return header, lines
    findings.note(f"the column {header.cells[j]} holds remarks")
    return Line(header.number, header.cells[:j]), kept


def _refuse_empty_column(header: Line, lines: list[Line], between: str) -> None:
    """A title has more words than the table has columns, but seldom more cells."""
    are_names = between != " " and all(0 < len(cell.split()) < 3 for cell in header.cells[1:])
    are_names |= all(re.fullmatch(r"\D{0,9}[0-9]+", cell) for cell in header.cells[1:])
    if lines and are_names and len(header.cells) > max(2, *(len(line.cells) for line in lines)):
        raise InputError(f"line {header.number}: the last column of the header has no entries")


def _starts_with_header(lines: list[Line], findings: Findings) -> bool:
    first, below = lines[0].cells, lines[1:]
    if not below or len(first) < 2:
        return False
    if not first[0] and (counts_from(first[1:], 0) or counts_from(first[1:], 1)):
        return True
    if _names_parties(first, below):
        return True
    labels = [line.cells[0] for line in below]
    if _are_labels(labels, below, findings) or counts_from(labels, 1) or counts_from(labels, 0):
        corner = len(first) == len(below[0].cells)
        numbers = first[corner:]
        plain = not corner or names.number(first[0]) is None
        if plain and (counts_from(numbers, 0) or counts_from(numbers, 1)):
            return True
    return counts_from(first, 0) and _lacks_zero([line.cells for line in below], findings)


def _names_parties(first: list[str], below: list[Line]) -> bool:
    """Whether it is a run of letters such as x, y, z above a table that never uses them."""
    is_run = all(len(cell) == 1 for cell in first) and "".join(first).lower() in ascii_lowercase
    if not is_run or len(below) <= len(first):
        return False
    used = {(names.name(cell) or (cell,))[0].lower() for line in below for cell in line.cells}
    return used.isdisjoint(cell.lower() for cell in first)


def _has_index(lines: list[Line], header: Line | None, findings: Findings) -> bool:
    labels = [line.cells[0] for line in lines]
    if min(len(line.cells) for line in lines) < 2:
        return False
    if header and len(header.cells) == len(lines[0].cells):
        title = header.cells[0]
        numbered = counts_from(labels, 0) or counts_from(labels, 1)
        if not title or (numbered and _INDEX_TITLE.fullmatch(title) and title != "I"):
            return True
    elif header and counts_from(header.cells, 0):
        return True
    return _are_labels(labels, lines, findings)


def _are_labels(labels: list[str], lines: list[Line], findings: Findings) -> bool:
    """Whether a first column cannot be symbols, because nothing in it could have a mate."""
    rest = [line.cells[1:] for line in lines]
    if len(labels) < 2 or len(set(labels)) < len(labels) or not all(rest):
        return False
    numeric = all(map(names.is_numeric, set().union(*rest)))
    if counts_from(labels, 0) or counts_from(labels, 1):
        among_names = not numeric and len(labels) > 2 and names.number(rest[0][0]) is None
        return among_names or (counts_from(labels, 0) and _lacks_zero(rest, findings))
    if any(map(names.is_numeric, labels)):
        return False
    stems = {re.sub(r"[0-9₀-₉]+", "", label) for label in labels}
    unmarked = not any((parsed := names.name(label)) and parsed[1] for label in labels)
    return unmarked and (numeric or len(stems) == 1)


def _lacks_zero(rows: list[list[str]], findings: Findings) -> bool:
    """Whether a margin that counts from 0 cannot be entries like these."""
    cells, options = set().union(*rows), findings.options
    if options.entries == "amplitudes" or any(map(is_fractional, cells)):
        return len(rows) > 2 < len(rows[0])  # no vector is meant to be 0, 1, 2, ...
    zero_is_no_symbol = options.symbols not in ("from-0", "offset")
    return zero_is_no_symbol and all(names.number(cell) != 0 for cell in cells)


def is_fractional(cell: str) -> bool:
    """Whether it is a number, but no integer."""
    value = names.number(cell)
    return names.is_numeric(cell) if value is None else value != value.to_integral()
