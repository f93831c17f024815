"""Refuses a text that plainly passes a limit, before the cost of parsing it.

These counts are lower bounds. The exact limits are checked again on what was read.
"""

import re
from collections.abc import Iterator
from itertools import islice

from canon.formats.options import ReadOptions, check_limit

_SMALL = 100_000  # characters that are parsed at once anyway
_ROW = r"[ \t]*+[0-9|][^\n]*+\n"
_STARTS = (  # of a matrix, in each family of notations
    rf"\n(?![ \t]*+[0-9|])[^\n]*+\n{_ROW}[ \t]*+[0-9|]",
    r"\n[ \t]*+[#%][^\n]*+\n[ \t]*+[0-9|]",
    r"[\[{(]\s*+[\[{(]\s*+[0-9]",
    r"=[ \t]*+\[[ \t]*+[0-9]",
    r"\\begin\{[a-zA-Z]*matrix|\\bma",
)


def refuse_oversized(text: str, options: ReadOptions) -> None:
    if len(text) < _SMALL or options.entries == "amplitudes" or '"vectors"' in text:
        return
    if options.max_batch and options.blank_lines != "ignore" and '"column_features"' not in text:
        for start in _STARTS:
            check_limit(options, "max_batch", _count(re.finditer(start, text), options.max_batch))
    rows, columns = (
        ("max_columns", "max_rows") if options.vectors == "columns" else ("max_rows", "max_columns")
    )
    if limit := getattr(options, columns):
        for run in re.finditer(rf"(?<![0-9, \t.])[0-9, \t]{{{2 * limit},}}+", text):
            if not re.search(r"(?<![0-9])0", run[0]):  # else it could be one long vector
                # A table may have an index beside its entries.
                check_limit(options, columns, _count(re.finditer("[0-9]+", run[0]), limit + 1) - 1)
    if limit := getattr(options, rows):
        for row in (
            r"[\[{][0-9, ]++[\]}][,\s]*+",
            r"[0-9][0-9, \t]*+\n[ \t]*+\n?",
            r"\|[^|>\n]++>[, ]*+\n?",
        ):
            check_limit(options, rows, _longest_run(row, text, limit + 1) - 1)


def _count(matches: Iterator[object], limit: int) -> int:
    return sum(1 for _ in islice(matches, limit + 1))


def _longest_run(row: str, text: str, enough: int) -> int:
    """At the start of the text, of rows that follow one another with no sign of a new matrix."""
    longest, run, end, spacing = 0, 0, -1, -1
    for match in islice(re.finditer(row, text), 4 * enough):
        alike = match.start() == end and match[0].count("\n") == spacing
        run, end, spacing = run + 1 if alike else 1, match.end(), match[0].count("\n")
        if (longest := max(longest, run)) > enough:
            break
    return longest
