"""Where each vector of a set comes from."""

from canon.formats.text.kets.binding.context import Context
from canon.formats.text.kets.expanding.bundles import Row
from canon.formats.text.kets.parsing.compound_indices import as_written
from canon.formats.text.kets.parsing.spelling import name_in


def origins(text: Context, rows: list[Row]) -> tuple[tuple[object, ...], ...]:
    found: list[tuple[object, ...]] = []
    entry, place = None, (0, 0, 0, "")
    for row in rows:
        if row.entry is not entry:
            entry, clause = row.entry, row.entry.clause
            span = text.source.given_span(clause.start, clause.end)
            place = (text.source.given_line(span[0]), *span, _label(text, row))
        found.append((*place, row.indices))
    return tuple(found)


def _label(text: Context, row: Row) -> str:
    clause = row.entry.clause
    if row.entry.head:
        return as_written(str(name_in(row.entry.head) or ""))
    before = clause
    while (
        before.number and before.braces == clause.braces != 0 and clause.number - before.number < 99
    ):
        before = text.clauses[before.number - 1]
    before = text.clauses[clause.number - 1] if before is clause else before
    if before not in text.statements.labels or all(t.kind == "=" for t in before.tokens):
        return ""
    base, *scripts = (token.text for token in before.tokens if token.kind != "=")
    return "_".join([base.rpartition("\\math")[2].removeprefix("cal"), *scripts])
