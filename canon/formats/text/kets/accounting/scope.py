"""What the text around a set says of it, and what in that text was not followed."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate

from canon.errors import InputError, TooLarge
from canon.formats.text.kets.accounting import index_doubts, words
from canon.formats.text.kets.binding.conditions import Condition, is_ring, letter_of
from canon.formats.text.kets.binding.statements import letters_of
from canon.formats.text.kets.expanding import values
from canon.formats.text.kets.expanding.families import definitions_in, letters_of_condition
from canon.formats.text.kets.expanding.ranges import holds
from canon.formats.text.kets.grouping.sets import Group, Sets
from canon.formats.text.kets.parsing.clauses import Clause
from canon.formats.text.kets.parsing.grammar import Node
from canon.formats.text.kets.parsing.notation import RELATIONS, in_quotes
from canon.formats.text.kets.parsing.spelling import name_in, name_of

System = tuple[int, ...]


class Surroundings:
    def __init__(self, sets: Sets) -> None:
        self.sets, self.text, self.source = sets, sets.text, sets.source
        self.statements = self.text.statements
        families = [family for group in sets.groups for family in group.families]
        self.listed = {family.entry.clause for family in families}
        self.defining = {each.clause for family in families for each in definitions_in(family)}
        self.taken = {
            r for f in families for r in f.reads if type(r) is tuple and isinstance(r[0], Condition)
        }
        self.conditions: dict[Clause, list[Condition]] = {}
        for condition, own in self.statements.places.items():
            for clause in own:
                self.conditions.setdefault(clause, []).append(condition)
        self._sentences = [clause.sentence for clause in self.text.clauses]
        self._held = {clause.sentence for clause in self.listed}

    def is_used(self, condition: Condition) -> bool:
        letters = condition.binds
        return (condition, "") in self.taken or bool(
            letters and all((condition, k) in self.taken for k in letters)
        )

    def around(self, group: Group) -> list[Clause]:
        """A set's own sentences and the next one. A short text with one set is all about it."""
        if len(self.sets.groups) == 1 and not self.text.is_document:
            return self.text.clauses
        after = group.last.sentence + 1 + (group.last.sentence + 1 not in self._held)
        start, end = (bisect_left(self._sentences, k) for k in (group.first.sentence, after))
        return [c for c in self.text.clauses[start:end] if c.paragraph <= group.last.paragraph]

    def prose(self, group: Group, *, is_strict: bool = False) -> Iterator[tuple[Clause, str]]:
        """The words near a set. If `is_strict`, only those of its own sentences."""
        near = self.around(group)
        is_all = near is self.text.clauses and not is_strict
        last = group.last.sentence if is_strict else max(near[-1].sentence, group.last.sentence + 1)
        end = min(near[-1].number + 2, len(self.text.clauses))
        for clause in self.text.clauses[near[0].number : end]:
            if not clause.words:
                continue
            said = words.sentences_of(clause.before)
            previous = self.text.clauses[clause.number - 1]
            if clause.number and [token.kind for token in previous.tokens] == ["number"]:
                said[0] = f"{previous.tokens[0].text} {said[0]}"
            if [token.kind for token in clause.tokens] == ["number"]:
                said[-1] += f" {clause.tokens[0].text}"
            for sentence, own in enumerate(said, clause.sentence - len(said) + 1):
                is_taken = sentence > group.last.sentence and sentence in self._held
                if own and (is_all or (group.first.sentence <= sentence <= last and not is_taken)):
                    yield clause, own

    def systems(self, group: Group) -> list[tuple[System, int, bool]]:
        """Those stated since the set before: each with its line, and whether it is surely meant."""
        found: list[tuple[System, int, bool]] = []
        entry = self.text.entry_before(group.first)
        while (
            entry
            and entry.clause not in self.listed
            and entry.clause.section == group.first.section
        ):
            entry = self.text.entry_before(entry.clause)
        start = entry.clause.number + 1 if entry else 0
        for clause in self.text.clauses[start : self.around(group)[-1].number + 1]:
            is_own = group.first.sentence <= clause.sentence <= group.last.sentence
            if clause.section != group.first.section or (
                clause.sentence in self._held and not is_own
            ):
                continue
            if clause.number <= group.first.number and (
                own := words.system_in_remark(clause.before)
            ):
                found.append((own, self.source.line(clause.before[0].start), True))
            if clause in self.statements.systems and (own := self._dimensions(clause, group)):
                found.append((own, self.source.line(clause.start), is_own))
                self.defining.add(clause)
        for clause, said in self.prose(group, is_strict=True):
            found += ((own, self.source.line(clause.start), True) for own in words.systems_in(said))
        return found

    def _dimensions(self, clause: Clause, group: Group) -> System | None:
        evaluator, found = self.sets.expander.evaluator, []
        evaluator.begin(group.families[0].entry)
        try:
            for node in self.statements.systems[clause]:
                is_power = node.operation == "copies"
                numbers = [evaluator.integer(part) for part in (node.parts if is_power else [node])]
                found += numbers[:1] * min(numbers[1] if is_power else 1, 5000)
        except (InputError, ArithmeticError, ValueError):
            return None
        return tuple(found) if min(found, default=0) > 1 else None

    def doubts(self, group: Group) -> Iterator[str]:
        for family in group.families:
            line = self.source.line(family.entry.clause.start) if family.reads else 0
            yield from (f"In line {line}, {text}." for text in family.remarks("doubt"))
        yield from self._of_words(group)
        near = self.around(group)
        indices = {k for family in group.families for k in family.reads if isinstance(k, str)}
        for clause in near[:-1] if "end" in near[-1].kinds else near:
            if clause not in self.listed and (problem := self._problem(clause, group, indices)):
                quoted = self.source.quoted(clause.start, clause.end)
                yield f"In line {self.source.line(clause.start)}, {in_quotes(quoted)} {problem}."
        yield from self._of_mentions(group, near)
        yield from index_doubts.of_names(
            self.text, group, [c for c in near if c not in self.defining]
        )
        used = ((c, self.conditions.get(c, ())) for c in near)
        ranges = {
            clause: letters
            for clause, own in used
            if (letters := {k for c in own if self.is_used(c) and not c.is_single for k in c.binds})
        }
        yield from index_doubts.of_narrowing(self.text, near, ranges)
        yield from index_doubts.of_wrapping(self.text, group)

    def _of_words(self, group: Group) -> Iterator[str]:
        for clause, said in self.prose(group):
            is_followed = any(
                each.is_negated and self.is_used(each) for each in self.conditions.get(clause, ())
            )
            said = words.CYCLIC.sub("", said) if clause in self.sets.followed else said
            for word in words.changing_words(said)[is_followed:][:1]:
                start = next(
                    (t.start for t in clause.before if t.text.lower() == word.split()[0]),
                    clause.start,
                )
                yield (
                    f"In line {self.source.line(start)}, the word {word!r} may add vectors or take"
                    " some away, and was not followed."
                )
        following = self.statements.after(group.last)
        while following in self.conditions:
            following = self.statements.after(following)
        said, *later = words.sentences_of(following.before)
        if (later or "end" in following.kinds) and words.UNWRITTEN.match(said):
            line = self.source.line(following.before[0].start)
            yield f"In line {line}, {said!r} names vectors that are not written out."
        heights = [len(family.rows) for family in group.families]
        parts = {0, *accumulate(heights), *accumulate(reversed(heights))}
        has_parts = any(family.entry.clause.words for family in group.families[1:])
        stated = [n for _, said in self.prose(group, is_strict=True) for n in words.counts_in(said)]
        if (
            stated
            and sum(heights) not in (*stated, sum(stated))
            and not (has_parts and set(stated) <= parts)
        ):
            yield f"The text speaks of {stated[0]} vectors, and {sum(heights)} were read."

    def _problem(self, clause: Clause, group: Group, indices: set[str]) -> str | None:
        """Why a formula near a set, which gave none of its vectors, may yet be meant to matter."""
        statements = self.statements
        if clause in self.sets.unsure:
            return self.sets.unsure[clause]
        if clause in self.defining or clause in self.sets.followed or clause in statements.labels:
            return None
        if conditions := self.conditions.get(clause):
            return self._of_conditions(clause, conditions, group, indices)
        following = statements.after(clause)
        is_level = len(clause.tokens) == 1 and clause.tokens[0].text.isdecimal()
        if is_level and "ket" in clause.kinds and words.STANDS_FOR.match(" ".join(following.words)):
            return "is given another meaning in words, which were not followed"
        if clause in self.text.entry_at or clause in statements.systems:
            return None
        previous = self.text.clauses[clause.number - 1]
        is_inside = group.first.number < clause.number < group.last.number
        touches = (
            self._is_part(previous) and not clause.words and previous.sentence == clause.sentence
        ) or (
            following in self.listed
            and not following.words
            and following.sentence == clause.sentence
        )
        if own := statements.definitions.get(clause):
            is_index = not own[0].is_ket and not own[0].name.indices and own[0].name.base in indices
            if own[0].name.base.isdecimal() and _is_level(own[0].body):
                return "gives a level a second name, and was not followed"
            return "was not followed" if is_index and clause.sentence in self._held else None
        if "ket" in clause.kinds or "bra" in clause.kinds:
            head = name_of(clause.tokens[0].text) if clause.tokens[0].kind == "ket" else None
            is_listed = (
                head and head.indices and head.stem in {name.stem for name in group.labels()}
            )
            stands_among = (is_inside or (is_listed and "=" in clause.kinds)) and touches
            return "stands among the vectors, and was set aside" if stands_among else None
        if any(token.text in ("\\leftrightarrow", "↔") for token in clause.tokens):
            return "may add vectors, and was not followed"
        kinds = [token.kind for token in clause.tokens]
        is_number = kinds == ["(", "number", ")"] or (
            kinds == ["number"] and following.tokens[0].kind == "√"
        )
        is_word = len(kinds) == 1 and kinds[0] in ("letter", "number") and bool(following.words)
        is_name = (
            kinds[0] == "letter" and len(kinds) < 3 and (bool(clause.words) or not clause.number)
        )
        has_index = clause.kinds & RELATIONS and letters_of(clause.tokens) & indices
        if (touches and not (is_number or is_word or is_name)) or (
            has_index and self.text.trailed(clause)
        ):
            return "was not understood, and was set aside"
        return None

    def _is_part(self, clause: Clause) -> bool:
        return clause in self.listed or clause in self.conditions or clause in self.defining

    def _of_conditions(
        self, clause: Clause, conditions: list[Condition], group: Group, indices: set[str]
    ) -> str | None:
        unused = [each for each in conditions if not self.is_used(each)]
        own = self.statements.places[conditions[0]]
        if not unused or clause is not own[0]:
            return None
        condition, letters = unused[0], letters_of_condition(unused[0])
        owner = self.text.clauses[clause.number - 1]
        while owner in self.conditions and owner.number:
            owner = self.text.clauses[owner.number - 1]
        entry = self.text.entry_at.get(owner)
        if "bra" in owner.kinds or (entry and owner not in self.listed):
            return None
        if owner in self.statements.definitions and owner not in self.listed | self.defining:
            return None
        if letters and not condition.binds and not letters & indices:
            return "does not hold" if self._fails(condition, group) else None
        if self._is_no_index(condition, group):
            return None
        is_greek = letters and not any(letter.isascii() for letter in condition.binds or letters)
        is_angle = is_greek and not _counts(condition)
        is_beside = entry is not None and not clause.words and owner.row == clause.row
        if is_angle or (condition.is_single and not is_beside and not letters & indices):
            return None
        missing = [k for each in unused for k in each.binds if (each, k) not in self.taken]
        return (
            f"gives values to {missing[0]}, which no vector took from it"
            if missing
            else "was not followed"
        )

    def _is_no_index(self, condition: Condition, group: Group) -> bool:
        """Whether it lists the parties, as X ∈ {A, B} does, or numbers one case of a ψ_k."""
        if condition.is_single:
            rows = {(each.entry.clause.row, each.entry.clause.sentence) for each in group.families}
            own = self.statements.places[condition][0]
            is_case = any(name.indices == condition.binds for name in group.labels())
            return is_case and (own.row, own.sentence) in rows and len(group.labels()) == 1
        if not condition.among or condition.among.operation != "set":
            return False
        parties = {party for row in group.rows for party in row.parties}
        return bool(parties) and set(map(letter_of, condition.among.parts)) == parties

    def _fails(self, condition: Condition, group: Group) -> bool:
        """For a condition such as d ≥ 3."""
        evaluator = self.sets.expander.evaluator
        evaluator.begin(group.families[0].entry)
        try:
            return not holds(condition, evaluator)
        except TooLarge:
            raise
        except (InputError, ArithmeticError, ValueError):
            return False

    def _of_mentions(self, group: Group, near: list[Clause]) -> Iterator[str]:
        """A set may be given by the names of its vectors, and not all that have names be in it."""
        entries = [
            e for e in map(self.text.entry_at.get, near) if e and e.is_mention and e.clause.braces
        ]
        for braces in dict.fromkeys(entry.clause.braces for entry in entries):
            own = [entry for entry in entries if entry.clause.braces == braces]
            inside = [clause for clause in near if clause.braces == braces]
            families = list(map(self.sets.expander.family, own))
            if own[0].is_removed:
                problem = "takes vectors out of a set, and was not followed"
            elif any("…" in c.kinds and c not in self.conditions for c in inside) or any(
                f.error for f in families
            ):
                continue
            else:
                named = {values.ray(row.states) for family in families for row in family.rows}
                stems = {name.stem for e in own if (name := name_in(e.forms[0]))}
                heads = ((name_in(f.entry.head), f) for f in group.families if f.entry.head)
                alike = {
                    values.ray(r.states) for n, f in heads if n and n.stem in stems for r in f.rows
                }
                if len(named) < 2 or not named < alike:
                    continue
                problem = f"names only {len(named)} of the {len(alike)} vectors that were read"
            yield f"In line {self.source.line(own[0].clause.start)}, a set in braces {problem}."


def _counts(condition: Condition) -> bool:
    """Whether it lists integers, as the range of an index does and that of an angle does not."""
    if "ℓ" in condition.binds:
        return True
    if not condition.binds or condition.is_single or not (among := condition.among):
        return False
    kinds = {part.operation for part in among.parts}
    return is_ring(among) or (among.operation == "set" and kinds <= {"number", "…"})


def _is_level(node: Node) -> bool:
    return node.operation == "ket" and bool(node.note.strip().isdecimal())
