"""The order of the parties, where subscripts name them."""

from collections.abc import Sequence

from canon.errors import InputError
from canon.formats.text.kets.expanding.families import Row
from canon.formats.text.kets.expanding.values import Terms, natural
from canon.formats.text.macros import Source

States = tuple[Terms, ...]  # one vector, by party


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
