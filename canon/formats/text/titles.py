"""Tells a table's rows from the words around them.

A damaged row must count as a row, so that it is reported and not silently left out.
"""

import re
from collections import Counter

from canon.formats.meaning import names

BREAK = "\n"  # the only cell of a comment's line
MISSING = r"(?i:nan|-?inf|none|null|true|false)|#(?:N/A|[A-Z/0]{3,6}[!?])"  # as programs write it
CONTINUED = re.compile(r"Columns? [0-9]+( (through|and) [0-9]+)?:?")  # MATLAB, for wide matrices


def title_lines(lines: list[list[str]]) -> list[bool]:
    """For each line, whether it is a title, a header, a note or a comment."""
    table = _Table([cells for cells in lines if cells and cells != [BREAK]])
    titles, after_row = [], False
    for cells in lines:
        titles.append(bool(cells) and not table.is_row(cells, after_row))
        after_row = bool(cells) and not titles[-1]
    return titles


class _Table:
    def __init__(self, content: list[list[str]]) -> None:
        self.counts = Counter(cell for cells in content for cell in cells)
        numbers = {cell for cell in self.counts if names.is_numeric(cell)}
        parsed = {cell: names.name(cell) for cell in self.counts.keys() - numbers}
        paired = {name[0] for name in parsed.values() if name and name[1]} | {"+", "-"}
        named = {cell for cell, name in parsed.items() if name and name[0] in paired}
        self.has_names, self.symbols = bool(named), numbers | named  # what surely is an entry
        if len(content) > 2 and not numbers and all(len(cells) == 1 for cells in content):
            runs = Counter(len(names.unspaced(cells[0])) for cells in content)
            [(usual, _)] = runs.most_common(1)  # such rows may be unspaced names
            self.symbols |= {
                cells[0] for cells in content if len(names.unspaced(cells[0])) == usual > 1
            }
        widths = Counter(len(cells) for cells in content if not self.symbols.isdisjoint(cells))
        self.width = max(widths, key=widths.__getitem__, default=0)

    def is_row(self, cells: list[str], after_row: bool) -> bool:
        if cells == [BREAK] or CONTINUED.fullmatch(" ".join(cells[:5])):
            return False
        is_note = cells[0].endswith(":") and self.symbols.isdisjoint(cells)
        fits = len(cells) == self.width and not is_note
        if self._is_remark(cells):
            return False
        if not self.symbols or (after_row and (fits or cells[0] in self.symbols)):
            return True
        words = [cell for cell in cells if cell not in self.symbols]
        if len(words) == len(cells):
            lone_names = all(re.fullmatch("[a-z]", c) or self.counts[c] > 1 for c in cells)
            return fits and self.has_names and lone_names
        return (fits or 2 * len(words) < len(cells)) and not self._is_prose(cells, words)

    def _is_remark(self, cells: list[str]) -> bool:
        """Words alone, or a count and words, where the entries are numbers or short names."""
        filled = [cell for cell in cells if cell]
        if not self.symbols or any(re.fullmatch(MISSING, cell) for cell in filled):
            return False
        words = [
            cell
            for cell in filled
            if re.search(r"(?<![\\\w])[^\W\d_]{3}", cell) and cell not in self.symbols
        ]
        if self.symbols.isdisjoint(filled):
            return bool(words) and (
                not self.has_names
                or (all(self.counts[w] == 1 for w in words) and 2 * len(words) > len(filled))
            )
        return (
            not self.has_names
            and len(words) >= 2
            and self.symbols.isdisjoint(filled[1:])
            and len(cells) != self.width
        )

    def _is_prose(self, cells: list[str], words: list[str]) -> bool:
        if cells[0] not in words or any(re.fullmatch(MISSING, word) for word in words):
            return False
        wordy = any(re.search(r"[^\W\d]{3}|[=:]", word) for word in words)
        return wordy and 2 * len(words) >= len(cells)
