"""From the rows of one set, as named states, to its matrix or its concrete vectors."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from canon.errors import InputError
from canon.formats.findings import Findings, Grid, Line
from canon.formats.meaning.symbols import check_rectangular
from canon.formats.reading import Item
from canon.formats.text.kets.expanding.families import Row
from canon.formats.text.kets.expanding.values import natural
from canon.formats.text.kets.grouping.levels import States
from canon.formats.text.macros import Source

Interpret = Callable[[Grid, Findings], Item]


def in_party_order(rows: Sequence[Row], source: Source) -> list[States]:
    """If all vectors name their parties in one order, that stays. Otherwise the names sort."""
    orders = {row.parties for row in rows}
    if len(orders) == 1 and len(set(order := rows[0].parties) - {""}) == len(order) - order.count(
        ""
    ):
        return [row.states for row in rows]
    full = max((order for order in orders if "" not in order), key=len, default=())
    names = sorted(set(full), key=natural)
    found = []
    for row in rows:
        marks = row.parties or [""] * len(names)
        if "" in marks and all(mark in ("", name) for mark, name in zip(marks, names)) and names:
            found.append(row.states)
        elif sorted(marks, key=natural) == names and not set(names) & set("xyz"):
            found.append(tuple(row.states[marks.index(name)] for name in names))
        else:
            shown = ", ".join(mark or "none" for mark in marks)
            problem = f"the subscripts {shown} do not name each party once, as the others do"
            raise source.located(InputError(problem), row.entry.clause.start, row.entry.clause.end)
    return found


def item_of_rows(
    rows: Sequence[Row],
    vectors: Sequence[States],
    source: Source,
    is_generic: bool,
    findings: Findings,
    interpret: Interpret,
) -> Item:
    """`is_generic` says that the numbers rest on arbitrary angles."""
    numbers = [source.line(row.entry.clause.start) for row in rows]
    lines = [Line(n, [next(iter(t))[0] for t in states]) for n, states in zip(numbers, vectors)]
    check_rectangular(lines)
    has_commas = any("," in t.text for t in rows[0].entry.clause.tokens if t.kind == "ket")
    grid = Grid(lines, f"line {numbers[0]}", "," if has_commas else "", is_kets=True)
    names = {name for line in lines for name in line.cells}
    is_named = all(len(terms) == 1 for states in vectors for terms in states) and not any(
        name.isdecimal() and name not in ("0", "1") for name in names
    )
    if is_named and not findings.options.dimensions and findings.options.levels != "from-1":
        item = interpret(grid, findings)
    else:
        from canon.formats.text.kets.grouping.components import item_of_states

        item = item_of_states(grid, vectors, is_generic, findings)
    return replace(item, line=numbers[0], _first_level=int(findings.options.levels == "from-1"))
