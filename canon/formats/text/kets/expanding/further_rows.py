"""What a family needs its neighbours for: cyclic shifts in words, and dots between parties."""

import re
from collections import defaultdict

from canon.errors import InputError
from canon.formats.text.kets.binding import words
from canon.formats.text.kets.binding.context import Context
from canon.formats.text.kets.expanding import values
from canon.formats.text.kets.expanding.bundles import Expander, Family, Row
from canon.formats.text.kets.expanding.parties import in_party_order
from canon.formats.text.kets.parsing.clauses import Clause


def fill_dots(text: Context, families: list[Family]) -> None:
    """|0...0> is as wide as the other vectors of its passage, or as its sentence says."""
    widths: dict[int, set[int]] = defaultdict(set)
    dotted = []
    for family in (each for each in families if each.rows):
        states = family.rows[0].states
        if values.Repeated in map(type, states):
            dotted.append(family)
        elif len(states) > 1:
            widths[family.entry.passage].add(len(states))
    for family in dotted:
        clause = family.entry.clause
        said = " ".join(word for each in text.sentences[clause.sentence] for word in each.words)
        own = widths[family.entry.passage] | set(map(len, words.systems_in(said.lower())))
        try:
            if len(own) != 1:
                raise InputError("nothing says how many parties the dots stand for")
            [width] = own
            family.rows = [r._replace(states=values.filled(r.states, width)) for r in family.rows]
        except InputError as error:
            family.rows, family.error = [], text.source.located(error, clause.start, clause.end)


def add_cyclic_shifts(expander: Expander, all_families: list[Family]) -> None:
    text = expander.text
    of_clause = {family.entry.clause: family for family in all_families}
    for clause in (each for each in text.clauses if each.words):
        match, chosen = _shifted_by(text, clause)
        if match and (families := [of_clause[each] for each in chosen if each in of_clause]):
            grown = [family for family in families if _shift(expander, family, families)]
            if len(grown) > 1 and not match["whose"]:
                grown[0].reads.add(("doubt", "the cyclic shifts were taken of every vector before"))
            expander.shifted.add(clause)


def _shifted_by(text: Context, clause: Clause) -> tuple[re.Match[str] | None, list[Clause]]:
    said = words.sentences_of(clause.before)
    if (match := words.CYCLIC.search(said[-1])) and match["of"]:
        return match, [clause]
    match, entry = words.CYCLIC.search(said[0]), text.entry_before(clause)
    if not (match and entry) or match["of"]:
        return None, []
    if text.clauses[clause.number - 1].sentence != entry.clause.sentence:
        return None, []
    earlier = (c for c in text.sentences[entry.clause.sentence] if c.number < clause.number)
    own = [c for c in earlier if c in text.entry_at and not text.entry_at[c].is_mention]
    return match, own[-1:] if match["whose"] == "its " else own


def _shift(expander: Expander, family: Family, among: list[Family]) -> bool:
    try:
        known = {
            values.ray(s)
            for f in among
            if f.rows
            for s in in_party_order(f.rows, expander.text.source)
        }
        ordered = in_party_order(family.rows, expander.text.source) if family.rows else []
    except InputError as error:
        family.error = error
        return False
    count = len(family.rows)
    for row, states in zip(family.rows[:], ordered):
        expander.evaluator.charge(len(states) ** 2)
        marks = row.parties if ordered[0] is row.states else tuple(sorted(row.parties))
        for k in range(1, len(states)):
            shifted = states[-k:] + states[:-k]
            if (ray := values.ray(shifted)) not in known:
                known.add(ray)
                family.rows.append(Row(shifted, marks, row.entry, (*row.indices, ("shift", k))))
    family.reads.add(("note", "the cyclic shifts of the parties were added"))
    return len(family.rows) > count
