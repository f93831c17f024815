"""Reads the sets of a text, and accounts for every part of it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from canon.errors import InputError, TooLarge
from canon.formats.findings import Findings, Line
from canon.formats.meaning.choice import Candidate, doubt, with_doubts
from canon.formats.meaning.grids import chosen_item, plain_item
from canon.formats.options import ReadOptions, Remedy, Unclear, check_limit, system_of
from canon.formats.provenance import at_line
from canon.formats.reading import Item, SetAside
from canon.formats.spans import Role
from canon.formats.text.blank_lines import parted
from canon.formats.text.kets import closes_kets_with_i, has_kets
from canon.formats.text.kets.accounting.scope import Surroundings
from canon.formats.text.kets.binding.context import Context
from canon.formats.text.kets.binding.statements import Statements
from canon.formats.text.kets.decoding import respelling
from canon.formats.text.kets.expanding.families import Row
from canon.formats.text.kets.expanding.ranges import COUNTS_FROM_ONE
from canon.formats.text.kets.grouping import states
from canon.formats.text.kets.grouping.levels import (
    States,
    counted_from_zero,
    least_dimensions,
    levels_of,
)
from canon.formats.text.kets.grouping.sets import Group, Sets
from canon.formats.text.kets.grouping.states import Interpret
from canon.formats.text.kets.parsing.clauses import Clause, clauses_of
from canon.formats.text.kets.parsing.spelling import name_in
from canon.formats.text.kets.parsing.tokens import TEXT, scan
from canon.formats.text.macros import Source
from canon.matrix import system_text

_MOST_DOUBTS = 12  # for one set


def read_kets(text: str, findings: Findings, *, only_whole: bool = False) -> None:
    """With `only_whole`, for a text that also has matrices: only sets that could be UPBs count."""
    if closes_kets_with_i(text):
        findings.note("the letter i closes the kets, as in text from some PDFs")
        text = respelling.with_closed_kets(text)
    source = Source(respelling.without_table_bars(text), findings.options.max_nesting)
    tokens = respelling.with_parties_outside(respelling.with_unit_vectors(scan(source.text)))
    clauses = clauses_of(tokens, source)
    statements = Statements(source, clauses, findings.options.max_nesting)
    try:
        _list_sets(_Listing(statements, findings), findings, only_whole)
    except RecursionError:
        raise TooLarge("definitions that use one another pass the nesting limit") from None


def _list_sets(listing: "_Listing", findings: Findings, only_whole: bool) -> None:
    if only_whole:
        listing.keep_whole_sets()
    if listing.sets.groups or not only_whole:
        findings.note("kets")
        items = listing.items(chosen_item)
        if len(items) == 1:
            items = [with_doubts(items[0], partial(listing.candidates, findings.options))]
        for item in items:
            findings.add(item)
    listing.account()


class _Listing:
    def __init__(self, statements: Statements, findings: Findings) -> None:
        self.statements, self.findings, self.source = statements, findings, statements.source
        self.options = findings.options
        self.text = Context(statements, self.options)
        self.sets = Sets(self.text)
        self.around = Surroundings(self.sets)
        self.failed: set[Clause] = set()

    def keep_whole_sets(self) -> None:
        sets = self.sets
        sets.groups = [
            group
            for group in sets.groups
            if sets.is_meant_as_a_set(group) and (group.error or len(group.rows) > 3)
        ]
        self.around = Surroundings(sets)

    def candidates(self, options: ReadOptions) -> Iterator[Candidate]:
        def read(remedy: Remedy) -> Item:
            other = _Listing(
                self.statements,
                Findings(replace(options, **remedy), provenance=self.findings.provenance),
            )
            return other.items(plain_item)[0]

        others: list[tuple[str, Remedy]] = []
        style = self.text.speller(self.sets.groups[0].first).style
        if options.shorthand is None and style.example:
            meaning = "three parties" if style.shorthand else "|0> - |1>"
            others.append((f"a ket like |0-1> is {meaning}", {"shorthand": not style.shorthand}))
        if options.prose is None and self.sets.has_lone:
            lone = "the kets that stand alone in sentences"
            others.append((f"{lone} are only mentioned", {"prose": "ignore"}))
            others.append((f"{lone} are vectors too", {"prose": "include"}))
        return (Candidate(condition, remedy, partial(read, remedy)) for condition, remedy in others)

    def items(self, interpret: Interpret) -> list[Item]:
        groups, found, errors = self.sets.groups, [], []
        for group in groups:
            try:
                found += self.items_of(group, interpret)
                check_limit(self.options, "max_batch", len(found))
            except InputError as error:
                style = self.text.speller(group.first).style
                if (
                    style.example
                    and not isinstance(error, TooLarge | Unclear)
                    and not error.remedies
                ):
                    error = Unclear.of(error, {"shorthand": not style.shorthand})
                is_alone = len(groups) == 1 or not any(clause.words for clause in self.text.clauses)
                if isinstance(error, TooLarge) or is_alone:
                    raise error from None
                self.failed |= {family.entry.clause for family in group.families}
                first = self.source.line(group.first.start)
                errors.append(
                    error if error.line == first else error.within(f"the set at line {first}: ")
                )
                errors[-1].line = first
        if not found:
            raise (
                errors[0]
                if errors
                else InputError("the text defines or mentions kets, but lists no vectors")
            )
        self.findings.skipped += errors
        return found

    def items_of(self, group: Group, interpret: Interpret) -> list[Item]:
        if error := group.error:
            raise error
        if not (blocks := list(self.sets.blocks(group))):
            raise self.source.located(
                InputError("the ranges are empty"), group.first.start, group.last.end
            )
        style = self.text.speller(group.first).style
        if style.shorthand and style.example:
            self.findings.note(f"|{style.example}> and the like are sums")
        families = [family for family in group.families if family.reads]
        generic = sorted({name for family in families for name in family.remarks("generic")})
        if generic:
            self.findings.note(f"arbitrary values were taken for {', '.join(generic)}")
        for note in (note for family in families for note in family.remarks("note")):
            self.findings.note(note)
        doubts = list(dict.fromkeys(self.around.doubts(group)))[:_MOST_DOUBTS]
        if any(COUNTS_FROM_ONE in family.reads for family in families):
            self.findings.note("[n] is the set 1, ..., n")
            if len({"0" in used for used in levels_of([row.states for row in group.rows])}) > 1:
                doubts.append("[n] was read as 1, ..., n, so only some parties have the level 0.")
        for line in group.lone_lines:
            condition = f"the ket in line {line} is only mentioned"
            doubts.append(doubt(condition, "the set has a vector less", {"prose": "ignore"}))
        systems = self.around.systems(group)

        def item(rows: list[Row], findings: Findings, how: Interpret = plain_item) -> Item:
            own = list(doubts)
            vectors = states.in_party_order(rows, self.source)
            stated = at_line(self.findings.provenance, self.source.line(rows[0].entry.clause.start))
            options = stated.applied(findings.options)
            if stated.first_level and not options.levels:
                options = replace(options, levels="from-1")
            findings = replace(findings, options=options)
            vectors, options = self.on_stated_system(vectors, systems, findings, own)
            inner = replace(findings, options=options)
            made = states.item_of_rows(rows, vectors, self.source, bool(generic), inner, how)
            return replace(made, doubts=(*made.doubts, *own), _origins=self.origins(rows))

        if len(blocks) > 1:
            blocks = self.parted(blocks, item)
        return [item(rows, self.findings, interpret) for rows in blocks]

    def parted(
        self, blocks: list[list[Row]], item: Callable[[list[Row], Findings], Item]
    ) -> list[list[Row]]:
        lines = [
            [Line(self.source.line(r.entry.clause.start), [""] * len(r.states)) for r in b]
            for b in blocks
        ]
        row_of = {
            id(line): row for own, block in zip(lines, blocks) for line, row in zip(own, block)
        }
        found = parted(
            lines, lambda own, into: item([row_of[id(k)] for k in own], into), self.findings
        )
        return [[row_of[id(line)] for line in block] for block in found]

    def on_stated_system(
        self,
        vectors: list[States],
        systems: list[tuple[tuple[int, ...], int, bool]],
        findings: Findings,
        doubts: list[str],
    ) -> tuple[list[States], ReadOptions]:
        """Settles where the levels count from, and the dimensions."""
        options = findings.options
        if len({len(row) for row in vectors}) > 1:
            return vectors, options
        used = levels_of(vectors)
        least = least_dimensions(used)
        lacks_zero = (
            all(name.isdecimal() and name != "0" for own in used for name in own) and max(least) > 2
        )
        lowered = tuple(max(d - 1, 2) for d in least)
        stated = [given] if (given := system_of(options)) else [system for system, _, _ in systems]
        from_one = options.levels == "from-1" or (
            options.levels is None
            and lacks_zero
            and least not in stated
            and (
                any(_lacks_room(s, least) and not _lacks_room(s, lowered) for s in stated)
                or not has_kets(self.source.text)  # but unit vectors, which begin with e_1
            )
        )
        if from_one:
            findings.note("levels count from 1")
            vectors, least = counted_from_zero(vectors), lowered
            options = replace(options, levels="from-1")
        elif lacks_zero and options.levels is None and all(_lacks_room(s, least) for s in stated):
            consequence = f"the system is {system_text(lowered)}"
            doubts.append(doubt("the levels count from 1", consequence, {"levels": "from-1"}))
        if options.dimensions or not systems or least in stated:
            return vectors, options
        system, line, is_sure = max(reversed(systems), key=lambda each: each[2])
        says = f"Line {line} speaks of the system {system_text(system)}"
        if _lacks_room(system, least):
            doubts.append(f"{says}, and the kets are on {system_text(least)}.")
            return vectors, options
        findings.note(f"line {line} gives the system")
        if not is_sure:
            remedy = {"dimensions": system_text(least)}
            doubts.append(
                doubt(
                    f"line {line} does not give the system of this set",
                    f"it is on {system_text(least)}",
                    remedy,
                )
            )
        return vectors, replace(options, dimensions=system)

    def origins(self, rows: list[Row]) -> tuple[tuple[object, ...], ...]:
        found: list[tuple[object, ...]] = []
        entry, place = None, (0, 0, 0, "")
        for row in rows:
            if row.entry is not entry:
                entry, clause = row.entry, row.entry.clause
                span = self.source.given_span(clause.start, clause.end)
                place = (self.source.given_line(span[0]), *span, self.label(row))
            found.append((*place, row.indices))
        return tuple(found)

    def label(self, row: Row) -> str:
        clause = row.entry.clause
        if row.entry.head:
            return str(name_in(row.entry.head) or "")
        before = clause
        while (
            before.number
            and before.braces == clause.braces != 0
            and clause.number - before.number < 99
        ):
            before = self.text.clauses[before.number - 1]
        before = self.text.clauses[clause.number - 1] if before is clause else before
        if before not in self.statements.labels or all(t.kind == "=" for t in before.tokens):
            return ""
        base, *scripts = (token.text for token in before.tokens if token.kind != "=")
        return "_".join([base.rpartition("\\math")[2].removeprefix("cal"), *scripts])

    def account(self) -> None:
        """Gives each formula its role, and lists those that were set aside."""
        source, around, statements = self.source, self.around, self.statements
        aside = []
        for clause in self.text.clauses[:-1]:
            role, reason = self.role_of(clause)
            source.mark(clause.start, clause.end, role)
            entry = self.text.entry_at.get(clause)
            if role is Role.VECTOR and entry and entry.head and "=" in clause.kinds:
                equals = next(token for token in clause.tokens if token.kind == "=")
                source.mark(clause.start, equals.end, Role.LABEL)
            if (
                role is Role.RANGE
                and clause is not statements.places[around.conditions[clause][0]][0]
            ):
                source.mark(self.text.clauses[clause.number - 1].end, clause.start, role)
            if reason:
                aside.append(
                    SetAside(
                        source.line(clause.start), source.quoted(clause.start, clause.end), reason
                    )
                )
        self.findings.roles = source.roles()
        self.findings.set_aside += aside

    def role_of(self, clause: Clause) -> tuple[Role, str | None]:
        around, statements = self.around, self.statements
        if clause in around.listed:
            return (Role.UNUSED if clause in self.failed else Role.VECTOR), None
        if clause in self.sets.followed and (
            clause in self.text.entry_at or (len(clause.tokens) == 1 and clause.kinds & {"∖", "-"})
        ):
            return Role.DEFINITION, None
        conditions = around.conditions.get(clause, ())
        if any((each, k) in around.taken for each in conditions for k in ("", *each.binds)):
            return Role.RANGE, None
        if clause in around.defining:
            return Role.DEFINITION, None
        if clause in statements.labels:
            return Role.LABEL, None
        if reason := self.sets.aside.get(clause) or self.sets.unsure.get(clause):
            return Role.UNUSED, reason
        if "bra" in clause.kinds:
            return Role.UNUSED, "it is a projector or an inner product"
        if clause in self.text.entry_at:
            return Role.UNUSED, "it is only mentioned"
        if conditions or clause in statements.definitions or "ket" in clause.kinds:
            is_first = not conditions or clause is statements.places[conditions[0]][0]
            return Role.UNUSED, "no vector uses it" if is_first else None
        is_wordy = bool(clause.words or statements.after(clause).words)
        is_prose = is_wordy and (clause.tokens[0].mode == TEXT or len(clause.tokens) < 3)
        return (Role.PROSE, None) if is_prose else (Role.UNUSED, "it gives no vector")


def _lacks_room(system: tuple[int, ...], least: tuple[int, ...]) -> bool:
    return len(system) != len(least) or any(d < low for d, low in zip(system, least))
