"""The order of the parties, where subscripts name them."""

import re
from collections import Counter
from collections.abc import Sequence

from canon.errors import InputError
from canon.formats.text.kets.expanding.bundles import Row
from canon.formats.text.kets.expanding.values import Terms, natural
from canon.formats.text.kets.parsing.notation import SUBSCRIPTS, with_greek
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


def labels_in(rows: Sequence[Row]) -> list[int]:
    """If the first kets only name the rows, as |ψ_1> or |v2> does: how many parties each took."""
    heads = [next((t.text for t in row.entry.clause.tokens if t.kind != "("), "") for row in rows]
    kets = [with_greek(head).translate(SUBSCRIPTS) for head in heads]
    stems = Counter(re.sub(r"_?\{?[0-9]+\}?$", "_", ket.strip()) for ket in kets)
    [(stem, count)] = stems.most_common(1)
    firsts = [with_greek(next(iter(row.states[0]))[0]) for row in rows]
    taken = [len(ket) if first == stem[:-1] else 1 for ket, first in zip(kets, firsts)]
    are_names = stem.endswith("_") and all(first[0].isalpha() for first in firsts)
    has_room = all(len(row.states) > k + 1 and not row.entry.head for row, k in zip(rows, taken))
    return taken if are_names and has_room and 2 < len(set(kets)) == len(rows) <= count + 1 else []
