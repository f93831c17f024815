"""Which vectors belong together as one set, and which are only mentioned."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from canon.errors import InputError, TooLarge
from canon.formats.findings import Findings
from canon.formats.meaning import names
from canon.formats.meaning.choice import Standing, standing
from canon.formats.meaning.grids import plain_item
from canon.formats.text.kets.accounting import words
from canon.formats.text.kets.binding.context import Context
from canon.formats.text.kets.expanding import values
from canon.formats.text.kets.expanding.families import (
    Expander,
    Family,
    FreeSize,
    Row,
    definitions_in,
)
from canon.formats.text.kets.expanding.values import NoValue
from canon.formats.text.kets.grouping.levels import counted_from_zero, least_dimensions, levels_of
from canon.formats.text.kets.grouping.states import in_party_order, item_of_rows
from canon.formats.text.kets.parsing.clauses import Clause
from canon.formats.text.kets.parsing.spelling import Name, name_in
from canon.formats.text.kets.parsing.tokens import DISPLAY, INLINE, Token

_ROWS_SAMPLED = 500


@dataclass(slots=True, eq=False)
class Group:
    """The families of one set, or of several that only blank lines or braces part."""

    families: list[Family]
    lone_lines: list[int] = field(default_factory=list)  # of kets that may be only mentioned

    @property
    def rows(self) -> list[Row]:
        return [row for family in self.families for row in family.rows]

    @property
    def error(self) -> InputError | None:
        return next((family.error for family in self.families if family.error), None)

    @property
    def width(self) -> int:
        return next((len(f.rows[0].states) for f in self.families if f.rows), 0)

    @property
    def first(self) -> Clause:
        return self.families[0].entry.clause

    @property
    def last(self) -> Clause:
        return self.families[-1].entry.clause

    def labels(self) -> set[Name]:
        heads = (family.entry.head for family in self.families)
        return set(filter(None, (name_in(head) for head in heads if head)))

    def is_tall(self) -> bool:
        """Whether it has as many vectors as the least UPB on its parties."""
        rows = self.rows
        least = least_dimensions(levels_of([row.states for row in rows[:_ROWS_SAMPLED]]))
        return bool(rows) and len(rows) > sum(least) - len(least)


class Sets:
    def __init__(self, text: Context) -> None:
        self.text, self.options, self.source = text, text.options, text.source
        self.expander = expander = Expander(text)
        expander.check_numbers()
        self.aside: dict[Clause, str] = {}  # with the reason
        self.unsure = dict(text.statements.connectives.unsure)  # doubts for a set nearby
        self.followed: set[Clause] = set()  # the words before these were obeyed
        self.has_lone = False
        self.mentions = [entry for entry in text.entries if entry.is_mention]
        self.families = [expander.family(e) for e in text.entries if not e.is_mention]
        self._wordy = _wordy_rows(text.clauses)
        self._widest_use: dict[Clause, int] = defaultdict(int)  # of each definition
        for family in self.families:
            for each in definitions_in(family) if family.rows else ():
                width = len(family.rows[0].states)
                self._widest_use[each.clause] = max(self._widest_use[each.clause], width)
        self._remove()
        self._add_cyclic_shifts()
        self.groups = self._grouped()

    def _remove(self) -> None:
        """Follows {...} ∖ {...}."""
        kept: list[Family] = []
        for family in self.families:
            clause = family.entry.clause
            if not family.entry.is_removed:
                kept.append(family)
                continue
            sign = next(
                c for c in self.text.clauses[clause.number :: -1] if c.braces != clause.braces
            )
            source = [
                f for f in kept[-200:] if f.entry.clause.braces == kept[-1].entry.clause.braces
            ]
            rays = {values.ray(row.states) for row in family.rows}
            held = {values.ray(row.states) for each in source for row in each.rows}
            if len(sign.tokens) > 1 or family.error or not rays <= held:
                self.unsure[clause] = "takes vectors out of a set, and was not followed"
                continue
            self.followed |= {sign, clause}
            for each in source:
                each.rows = [row for row in each.rows if values.ray(row.states) not in rays]
                each.reads |= family.reads
        self.families = kept

    def _add_cyclic_shifts(self) -> None:
        of_entry = {family.entry: family for family in self.families}
        for clause in self.text.clauses:
            if not clause.words:
                continue
            said = words.sentences_of(clause.before)
            entry = self.text.entry_before(clause)
            if (match := words.CYCLIC.search(said[-1])) and match["of"]:
                chosen = [
                    of_entry[own] for own in [self.text.entry_at.get(clause)] if own in of_entry
                ]
            elif entry and (match := words.CYCLIC.search(said[0])) and not match["of"]:
                sentence = self.text.sentences[entry.clause.sentence]
                is_near = self.text.clauses[clause.number - 1].sentence == entry.clause.sentence
                own = [self.text.entry_at.get(c) for c in sentence if c.number < clause.number]
                chosen = [of_entry[e] for e in own if e in of_entry and is_near]
                chosen = chosen[-1:] if match["whose"] == "its " else chosen
            else:
                continue
            families = [family for family in chosen if family]
            grown = [family for family in families if self._shift(family, families)]
            if len(grown) > 1 and not match["whose"]:
                grown[0].reads.add(("doubt", "the cyclic shifts were taken of every vector before"))
            self.followed |= {clause} if families else set()

    def _shift(self, family: Family, among: list[Family]) -> bool:
        try:
            known = {
                values.ray(s) for f in among if f.rows for s in in_party_order(f.rows, self.source)
            }
            ordered = in_party_order(family.rows, self.source) if family.rows else []
        except InputError as error:
            family.error = error
            return False
        count = len(family.rows)
        for row, states in zip(family.rows[:], ordered):
            self.expander.evaluator.charge(len(states) ** 2)
            marks = row.parties if ordered[0] is row.states else tuple(sorted(row.parties))
            for k in range(1, len(states)):
                shifted = states[-k:] + states[:-k]
                if (ray := values.ray(shifted)) not in known:
                    known.add(ray)
                    family.rows.append(Row(shifted, marks, row.entry, (*row.indices, ("shift", k))))
        family.reads.add(("note", "the cyclic shifts of the parties were added"))
        return len(family.rows) > count

    def _is_in_prose(self, family: Family) -> bool:
        return (
            family.entry.clause.row in self._wordy and family.entry.clause.tokens[0].mode != DISPLAY
        )

    def _is_lone(self, family: Family) -> bool:
        """Whether it is one vector with words on both sides."""
        clause = family.entry.clause
        if len(family.rows) > 1 or not self._is_in_prose(family):
            return False
        ends = [k for k, token in enumerate(clause.before) if token.kind == "newline"]
        own_line = clause.before[
            ends[-1] if ends and not self.text.is_inline(family.entry) else 0 :
        ]
        following = self.text.statements.after(clause)
        is_last = following.follows("stop") or "end" in following.kinds
        return any(map(_is_prose, own_line)) and (is_last or any(map(_is_prose, following.before)))

    def _grouped(self) -> list[Group]:
        lone = [family for family in self.families if self._is_lone(family)]
        apart = set(map(id, lone))
        firm = self._without_mentions([f for f in self.families if id(f) not in apart] or lone)
        self.has_lone = bool(lone)
        groups: list[Group] = []
        for _, own in groupby(firm, lambda family: family.entry.passage):
            passage = self._without_factors(Group(list(own)))
            if not passage.families:
                continue
            if groups and self._belong_together(groups[-1], passage):
                groups[-1].families += passage.families
            else:
                groups.append(passage)
        if len(lone) < len(self.families):
            groups = self._without_fragments(groups)
            for family in lone:
                self._place_lone(family, groups)
        return groups

    def _without_mentions(self, families: list[Family]) -> list[Family]:
        """In a sentence, the state of one party is no vector of the set."""
        text = self.text
        widths = [
            len(f.rows[0].states)
            if f.rows
            else text.width(f.entry.forms[0], f.entry.clause)
            if f.entry.forms
            else 0
            for f in families
        ]
        kept, widest = [], max(widths, default=0)
        for family, width in zip(families, widths):
            is_narrow = width == 1 or (
                not width
                and text.is_inline(family.entry)
                and "ket" not in family.entry.clause.kinds
            )
            if is_narrow and self._is_in_prose(family) and widest > 1:
                self.aside[family.entry.clause] = "it is only mentioned"
            else:
                kept.append(family)
        return kept

    def _without_factors(self, passage: Group) -> Group:
        """A named product that is a factor of wider vectors is not one of them."""

        def is_factor(family: Family) -> bool:
            width = self._widest_use.get(family.entry.clause, 0)
            return bool(width) and (not family.rows or width > len(family.rows[0].states))

        others = [family for family in passage.families if not is_factor(family)]
        return Group(others) if others or passage.error or not passage.is_tall() else passage

    def _belong_together(self, group: Group, passage: Group) -> bool:
        """For two passages with prose between them."""
        if group.last.section != passage.first.section:
            return False
        if self.options.blank_lines and group.last.paragraph != passage.first.paragraph:
            return self.options.blank_lines == "ignore"
        earlier, later = group.labels(), passage.labels()
        if earlier & later:
            return False
        is_inline = all(map(self._is_in_prose, passage.families))
        is_near = passage.first.paragraph - group.last.paragraph <= 1 or not self.text.is_document
        goes_on = {name.stem for name in earlier if name.indices} & {name.stem for name in later}
        if (
            goes_on
            and is_near
            and not is_inline
            and self.standing(group.rows) < Standing.UNEXTENDIBLE
        ):
            return True
        if group.error or passage.error:
            return group.last.sentence == passage.first.sentence and not is_inline
        if group.width != passage.width:
            return False
        if self.standing(group.rows[-_ROWS_SAMPLED:] + passage.rows) > Standing.NOT_ORTHOGONAL:
            return is_near
        if group.is_tall() and passage.is_tall():
            return False
        is_whole = Standing.UNEXTENDIBLE in (self.standing(each.rows) for each in (group, passage))
        is_aside = self.text.is_document or is_inline or all(map(self._is_in_prose, group.families))
        return is_near and not (is_whole and is_aside)

    def standing(self, rows: list[Row]) -> Standing:
        try:
            vectors = in_party_order(rows, self.source) if rows else []
            if vectors and not any("0" in names for names in levels_of(vectors)):
                vectors = counted_from_zero(vectors)
            findings = Findings(self.options)
            return standing(item_of_rows(rows, vectors, self.source, False, findings, plain_item))
        except TooLarge:
            raise
        except (InputError, IndexError):
            return Standing.NOT_ORTHOGONAL

    def _without_fragments(self, groups: list[Group]) -> list[Group]:
        """Beside a set, a paper has formulas with a vector or two that are no set."""
        if len(groups) < 2:
            return groups
        whole = {g for g in groups if self.is_meant_as_a_set(g)}
        kept: list[Group] = []
        for group in groups:
            is_in_prose = all(map(self._is_in_prose, group.families))
            known = (
                {values.ray(row.states) for row in kept[-1].rows} if kept and is_in_prose else set()
            )
            is_repeat = not group.error and {values.ray(row.states) for row in group.rows} <= known
            if (
                not whole
                or not (is_repeat or group not in whole)
                or not (self.text.is_document or is_in_prose)
            ):
                kept.append(group)
                continue
            for family in group.families:
                self._set_aside(
                    family, "it repeats a vector" if is_repeat else "it is no part of a set"
                )
                if not is_repeat and not is_in_prose and family.rows and _is_concrete(family):
                    self.unsure[family.entry.clause] = "gives a vector that was not counted"
        return kept

    def is_meant_as_a_set(self, group: Group) -> bool:
        if not (error := group.error):
            return group.width > 1 and group.is_tall()
        has_range = any(self.text.own_run(family.entry.clause) for family in group.families)
        is_general = isinstance(error, FreeSize) and has_range
        return is_general or (
            len(group.families) > 2 and not all(map(self._is_in_prose, group.families))
        )

    def _set_aside(self, family: Family, reason: str) -> None:
        clause = family.entry.clause
        self.aside[clause] = str(family.error).partition(": ")[2] if family.error else reason
        has_levels = any(t.kind == "ket" and t.text.strip()[:1].isdigit() for t in clause.tokens)
        opening = self.text.sentences[clause.sentence][0].before
        if (
            family.error
            and not isinstance(family.error, NoValue)
            and (has_levels or "Σ" in clause.kinds)
            and not words.SUPPOSING.match(words.sentences_of(opening)[-1])
        ):
            self.unsure[clause] = f"may give a vector, but {self.aside[clause]}"

    def _place_lone(self, family: Family, groups: list[Group]) -> None:
        """A lone ket in a sentence counts if it fits the set beside it, and says something new."""
        clause = family.entry.clause
        near = [g for g in groups if g.first.sentence <= clause.sentence <= g.last.sentence]
        near = near or [g for g in groups if g.first.number < clause.number][-1:] or groups[:1]
        if family.error or not near or self.options.prose == "ignore":
            return self._set_aside(family, "it is only mentioned")
        group = near[0]
        rows, own = group.rows, next(iter(family.rows), None)
        said = words.sentences_of(clause.before)[-1]
        is_joined = bool(words.JOINING.search(said))
        distance = min(abs(clause.paragraph - each.paragraph) for each in (group.first, group.last))
        is_near = not self.text.is_document or distance <= ("stopper" in said)
        if self.options.prose != "include":
            known = {name for used in levels_of([row.states for row in rows]) for name in used}
            used = {name for terms in own.states for (name,) in terms} if own else set()
            is_familiar = len(rows) < 2 or any(
                n in known or n in names.STATES or n.isdecimal() for n in used
            )
            fits = own and len(own.states) == group.width and is_familiar and is_near
            if not (own and fits) or values.ray(own.states) in {values.ray(r.states) for r in rows}:
                return self._set_aside(family, "it is only mentioned")
            if not is_joined and not (family.entry.head and clause.sentence == group.last.sentence):
                group.lone_lines.append(self.source.line(clause.start))
        group.families = sorted([*group.families, family], key=lambda f: f.entry.clause.number)
        return None

    def blocks(self, group: Group) -> Iterator[list[Row]]:
        """The stretches between blank lines, and between listed sets in braces."""
        block: list[Row] = []
        sizes = Counter(family.entry.clause.braces for family in group.families)
        previous: Family | None = None
        for family in group.families:
            clause = family.entry.clause
            if previous and block and previous.entry.passage == family.entry.passage:
                last = previous.entry.clause
                between = self.text.clauses[last.number + 1 : clause.number + 1]
                in_braces = 0 != last.braces != clause.braces != 0 and sizes[clause.braces] > 1
                if in_braces or any(each.follows("blank", "remark") for each in between):
                    yield block
                    block = []
            block += family.rows
            previous = family
        if block:
            yield block


def _is_prose(token: Token) -> bool:
    return token.kind == "word" and token.text != "and"


def _is_concrete(family: Family) -> bool:
    return all(n.isdecimal() or n in names.STATES for t in family.rows[0].states for (n,) in t)


def _wordy_rows(clauses: list[Clause]) -> set[int]:
    """The rows that hold words. In a formula within a sentence, those of the lines around count."""
    found = set()
    for previous, clause in zip([clauses[0], *clauses], clauses):
        row = previous.row if clause is not previous else 0
        for token in clause.before:
            row += token.kind in ("row", "newline", "display", "blank")
            if _is_prose(token):
                found.add(row)
    sentences = {clause.sentence for clause in clauses if clause.row in found}
    return found | {
        c.row for c in clauses if c.tokens[0].mode == INLINE and c.sentence in sentences and c.words
    }
