"""Tables with a row for each party and a column for each vector."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from canon.errors import InputError
from canon.formats.text.kets.parsing.cells import outermost
from canon.formats.text.kets.parsing.tokens import Gap, Token
from canon.formats.text.macros import Source

_PARTY = re.compile(
    r"(?i)(?:alice|bob|charlie|charles|carol|claire|dave|david|dan|daniel|diana|eve|emma|frank)"
    r"(?:'s(?: \w+)?| \( [a-f] \))?|(?:party|qu[bd]it|qutrit|(?:sub)?system|site|player) ?\w{1,2}"
    r"|(?:first|second|third|fourth|fifth|sixth) (?:party|qu[bd]it|qutrit|(?:sub)?system)"
)
_ROW_ENDS = {"newline", "row", "display", "blank", "comment", "remark", "heading", "section"}
_PUNCTUATION = {",", ";", ":", "stop"}
_STATE_STARTS, _STATE_ENDS = {"ket", "(", "frac"}, {"ket", ")", "sub", "}", "number"}
_LONGEST_LABEL = 9  # tokens


@dataclass(slots=True)
class _Row:
    tokens: list[Token]
    end: list[Token]
    label: list[Token] = field(default_factory=list)
    cells: list[list[Token]] = field(default_factory=list)

    @property
    def name(self) -> str:
        return " ".join(token.text for token in self.label if token.kind not in _PUNCTUATION)

    @property
    def is_lettered(self) -> bool:
        return bool(re.fullmatch("[A-F]|A [0-9]", self.name))


def with_vectors_in_rows(tokens: list[Token], source: Source) -> list[Token] | None:
    """Each column of such a table becomes one product. None if the text has no such table."""
    if not any(token.kind in ("word", "letter") for token in tokens):
        return None
    rows, found, k, is_changed = list(_rows(tokens)), list[Token](), 0, False
    while k < len(rows):
        end = next((j for j in range(k, len(rows)) if len(rows[j].cells) < 2), len(rows))
        if not _is_a_table(table := rows[k:end], source):
            found += (token for row in rows[k : max(end, k + 1)] for token in row.tokens + row.end)
            k = max(end, k + 1)
            continue
        above = k - 1 - (k > 1 and {token.kind for token in rows[k - 1].tokens} == {";"})  # a rule
        is_headed = above >= 0 and _is_a_header(rows[above])
        header = [t for row in rows[above:k] for t in row.tokens + row.end] if is_headed else []
        del found[len(found) - len(header) :]
        for column in zip(*(row.cells for row in table)):
            found += _product(column)
        found += table[-1].end
        k, is_changed = end, True
    return found if is_changed else None


def _rows(tokens: list[Token]) -> Iterator[_Row]:
    row = _Row([], [])
    for token in tokens:
        if token.kind in _ROW_ENDS:
            row.end.append(token)
        elif row.end:
            yield _with_cells(row)
            row = _Row([token], [])
        else:
            row.tokens.append(token)
    yield _with_cells(row)


def _with_cells(row: _Row) -> _Row:
    """It gets them only if its label may name a party."""
    tokens, head = row.tokens, list(enumerate(row.tokens[:_LONGEST_LABEL]))
    cuts = (k for k, t in head[1:] if t.gap == Gap.CELL or tokens[k - 1].kind == ":")
    start = next(cuts, next((k for k, t in head if t.kind == "ket"), 0))
    row.label, body = tokens[:start], tokens[start:]
    is_party = _PARTY.fullmatch(row.name) or row.is_lettered
    if not is_party or any(token.kind in ("word", "=") for token in body):
        return row
    outer = list(outermost(body))[1:]
    is_parted = any(body[k].gap == Gap.CELL or body[k].kind == "," for k in outer)
    starts = [k for k in outer if _begins_a_cell(body[k - 1], body[k], is_parted)]
    for a, b in zip([0, *starts], [*starts, len(body)]):
        row.cells.append(body[a : b - (body[b - 1].kind in _PUNCTUATION)])
    if not all(any(token.kind in ("ket", ",") for token in cell) for cell in row.cells):
        row.cells = []
    return row


def _begins_a_cell(before: Token, token: Token, is_parted: bool) -> bool:
    if is_parted:
        return token.gap == Gap.CELL or before.kind == ","
    is_far = token.start - before.end > 1  # as a number is from the next state, and not its own
    is_between = before.kind in _STATE_ENDS and token.kind in _STATE_STARTS
    return bool(token.gap) and is_between and (is_far or before.kind != "number")


def _is_a_table(rows: list[_Row], source: Source) -> bool:
    """Letters may name vectors too. But no UPB has fewer vectors than parties."""
    if len({row.name for row in rows}) < max(len(rows), 2):
        return False
    counts = [len(row.cells) for row in rows]
    if any(row.is_lettered for row in rows):
        return len(set(counts)) == 1 and counts[0] > len(rows)
    if odd := next((row for row in rows if len(row.cells) != counts[0]), None):
        problem = f"{odd.name} has {len(odd.cells)} states, but {rows[0].name} has {counts[0]}"
        raise source.located(InputError(problem), odd.tokens[0].start, odd.tokens[-1].end)
    return True


def _is_a_header(row: _Row) -> bool:
    """Whether its cells only name or number the vectors."""
    kinds = {token.kind for token in row.tokens}
    cells = sum(token.gap == Gap.CELL for token in row.tokens)
    are_names = all(not token.text[0].isdecimal() for token in row.tokens if token.kind == "ket")
    is_plain = kinds <= {"letter", "sub", "number", "ket", ";", "word"} and are_names
    return bool(kinds) and is_plain and (cells > 1 or not kinds & {"word", "ket"})


def _product(column: tuple[list[Token], ...]) -> Iterator[Token]:
    for cell in column:
        yield cell[0]._replace(kind="(", text="(", end=cell[0].start, gap=Gap.NONE)
        yield from (token._replace(gap=min(token.gap, Gap.SPACE)) for token in cell)
        yield cell[-1]._replace(kind=")", text=")", start=cell[-1].end, gap=Gap.NONE)
    yield column[-1][-1]._replace(kind=",", text=",", start=column[-1][-1].end, gap=Gap.NONE)
