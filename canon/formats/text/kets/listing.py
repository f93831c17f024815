"""Which statements of a text define states, which only mention one, and which list the vectors."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from lark import Token

from canon.errors import InputError, TooLarge
from canon.formats.findings import Findings, Grid, Line, within
from canon.formats.meaning import names
from canon.formats.meaning.choice import Candidate, with_doubts
from canon.formats.meaning.grids import chosen_item, plain_item
from canon.formats.options import ReadOptions, Remedy, Unclear, check_limit
from canon.formats.reading import Item
from canon.formats.text.blank_lines import parted
from canon.formats.text.kets import COMMENT, KET, algebra
from canon.formats.text.kets.algebra import Evaluator, UnknownName, Value
from canon.formats.text.kets.syntax import Statement, statements
from canon.formats.text.latex import strip_source

_TABLE_RULE = re.compile(r"(?m)^\|?(?: *:?-{3,}:? *\|)+(?: *:?-{3,}:?)? *$")
_BLOCK_END = re.compile(r"\n[ \t]*\n|\\\}.{0,200}\\\{", re.DOTALL)
_MOST_EQUATIONS_A_VECTOR = 3
_WORD = re.compile(r"(?<![\\\w{])(?!and\b|psi|phi)[^\W\d_]{2,}(?![\w]*\s*[=:])")


class _Vector(NamedTuple):
    value: Value
    line: int
    in_prose: bool  # alone among words
    starts_set: bool  # a comment stands before it
    starts_block: bool  # a blank line, or the end of a set in braces, stands before it


def read_kets(text: str, findings: Findings) -> None:
    findings.note("kets")
    text = COMMENT.sub("#", strip_source(text))
    if _TABLE_RULE.search(text):  # the bars of a Markdown table are no kets
        text = re.sub(r"(?m)(?<!\S)\|(?!\S)", ";", _TABLE_RULE.sub(";", text)).replace("\\|", "|")
    parsed = list(_within_limits(statements(text, 1), findings.options))
    for k, item in enumerate(_Listing(parsed, findings).items(chosen_item)):
        findings.add(with_doubts(item, partial(_candidates, parsed, findings)) if k == 0 else item)


def _within_limits(parsed: Iterator[Statement], options: ReadOptions) -> Iterator[Statement]:
    """Refuses a list as soon as it is too long, since parsing is slow."""
    blocks = bare = equations = 0
    for statement in parsed:
        if "#" in statement.before or _BLOCK_END.search(statement.before):
            blocks, bare, equations = blocks + 1, 0, 0
        bare += len(statement.sides) == 1
        equations += len(statement.sides) > 1
        # An equation names a vector, or defines a state. No set needs more of those than this.
        vectors = max(bare, equations // _MOST_EQUATIONS_A_VECTOR)
        check_limit(options, "max_columns" if options.vectors == "columns" else "max_rows", vectors)
        if options.blank_lines != "ignore":
            check_limit(options, "max_batch", blocks // 2)
        yield statement


def _candidates(parsed: list[Statement], findings: Findings) -> Iterator[Candidate]:
    def read(remedy: Remedy) -> Item:
        return next(
            _Listing(parsed, Findings(replace(findings.options, **remedy))).items(plain_item)
        )

    listing = _Listing(parsed, Findings(findings.options))
    others: list[tuple[str, Remedy]] = []
    if findings.options.shorthand is None and listing.has_sums:
        meaning = "three parties" if listing.evaluator.shorthand else "|0> - |1>"
        others.append(
            (f"a ket like |0-1> is {meaning}", {"shorthand": not listing.evaluator.shorthand})
        )
    if findings.options.prose is None and any(vector.in_prose for vector in listing.vectors):
        others.append(
            ("the kets that stand alone in sentences are only mentioned", {"prose": "ignore"})
        )
        others.append(
            ("the kets that stand alone in sentences are vectors too", {"prose": "include"})
        )
    return (Candidate(condition, remedy, partial(read, remedy)) for condition, remedy in others)


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except TooLarge:
        raise
    except InputError as error:
        raise within(f"line {line}: ", error) from None
    except (ArithmeticError, ValueError):
        raise InputError(f"line {line}: a coefficient cannot be worked out") from None


def _kets(node: Any) -> list[Token]:
    if isinstance(node, Token):
        return [node] if node.type == "KET" else []
    return list(node.scan_values(lambda token: token.type == "KET"))


def _lone(node: Any, kind: str) -> Token | None:
    """The one token that an expression consists of."""
    while not isinstance(node, Token) and len(node.children) == 1:
        node = node.children[0]
    return node if isinstance(node, Token) and node.type == kind else None


class _Listing:
    def __init__(self, parsed: list[Statement], findings: Findings) -> None:
        self.parsed, self.findings, self.options = parsed, findings, findings.options
        kets = [[ket for side in s.sides for ket in _kets(side)] for s in parsed]
        pieces = [[p for ket in each for p in algebra.pieces_of(ket)] for each in kets]
        self.between = "," if any("," in ket for each in kets for ket in each) else ""
        self.evaluator = self.choose_evaluator(pieces)
        self.labels: set[str] = set()  # the names of whole vectors, as in |psi_1> = |000>
        self.define()
        self.vectors = list(self.listed())

    def choose_evaluator(self, pieces: list[list[str]]) -> Evaluator:
        """Where a vector has several kets or commas, each piece is a party if all can be."""
        long = {
            p
            for each in pieces
            for p in each
            if len(p) > 1 and re.fullmatch(r"[0-9][0-9i+±\\pm -]+", p)
        }
        sums = set(filter(algebra.is_one_party, long))
        several = any(len(each) > 1 and not long.isdisjoint(each) for each in pieces)
        levels = {int(p[:9]) for each in pieces for p in each if p.isdecimal() and p[0] != "0"}
        long_levels = levels >= set(range(1, 11)) and not any(
            p.isdecimal() and p[0] == "0" for p in long
        )
        structure = (
            several
            and bool(sums)
            and all(p in sums or (long_levels and p.isdecimal()) for p in long)
        )
        self.has_sums = bool(sums)
        shorthand = structure if self.options.shorthand is None else self.options.shorthand
        if shorthand and sums:
            self.findings.note(f"|{min(sums)}> and the like are sums")
        return Evaluator(shorthand, long_levels)

    def signs(self, statement: Statement) -> Iterator[None]:
        """Goes round once for each meaning of ±."""
        tokens = (
            t
            for side in statement.sides
            for t in ([side] if isinstance(side, Token) else side.scan_values(bool))
        )
        both = any(map(algebra.has_plus_or_minus, tokens))
        for self.evaluator.sign in (1, -1) if both else (1,):
            yield

    def define(self) -> None:
        """Twice, since a definition may use one that follows it."""
        evaluator, equations = self.evaluator, [s for s in self.parsed if len(s.sides) > 1]
        for statement in equations:
            if name := _lone(statement.sides[0], "NAME"):
                with suppress(ArithmeticError, ValueError):
                    evaluator.numbers[name.lstrip("\\")] = evaluator.scalar(statement.sides[1])
        definitions = [(s, ket) for s in equations if (ket := _lone(s.sides[0], "KET"))]
        for statement, ket in definitions * 2:
            for _ in self.signs(statement):
                with _at(statement.line):
                    self.define_state(ket, statement.sides[1])

    def define_state(self, ket: Token, body: Any) -> None:
        evaluator = self.evaluator
        name = self.name_of(ket)
        try:
            value = evaluator.value(body)
        except UnknownName as error:
            if any(len(evaluator.label(each)) > 1 for each in _kets(body)):
                raise
            self.findings.note(f"|{name}> is only a name, since {error}")
            return
        if value.width > 1:
            self.labels.add(name)
        if value.width and name not in ("0", "1") and not _is_standard(name, value):
            evaluator.states[name] = value

    def name_of(self, ket: Token) -> str:
        match = KET.fullmatch(ket)
        assert match is not None
        return self.evaluator.key(
            self.evaluator.signed(",".join(algebra.pieces_of(ket))) + (match["mark"] or "")
        )

    def listed(self) -> Iterator[_Vector]:
        found: list[tuple[_Vector, str]] = []
        gap = ""
        self.evaluator.used.clear()
        for statement, following in zip(self.parsed, self.parsed[1:]):
            gap += statement.before
            alone = _has_words(statement.before, before=True) and _has_words(
                following.before, following=following
            )
            for _ in self.signs(statement):
                with _at(statement.line):
                    label, values = self.values(statement)
                for value in values:
                    block = bool(_BLOCK_END.search(gap))
                    prose = alone and len(values) == 1 and not label
                    found.append((_Vector(value, statement.line, prose, "#" in gap, block), label))
                    gap = ""
            check_limit(
                self.options, "max_batch", len(found) // (self.options.max_rows or len(found) + 1)
            )
            gap = gap[-400:] if "#" not in gap else "#"
        # A named product that is a factor of other vectors is not one of them.
        return (vector for vector, label in found if label not in self.evaluator.used)

    def values(self, statement: Statement) -> tuple[str, list[Value]]:
        first, evaluator = statement.sides[0], self.evaluator
        if ket := _lone(first, "KET"):
            name = self.name_of(ket) if self.labels or len(statement.sides) > 1 else ""
            if (len(statement.sides) > 1 and len(evaluator.label(ket)) == 1) or name in self.labels:
                named = name in self.labels and len(statement.sides) > 1
                return name, [evaluator.value(statement.sides[1])] if named else []
        if not _kets(first):
            return "", []
        if (
            sum(
                len(re.findall(r"±|∓|\\pm|\\mp", t))
                for t in ([first] if isinstance(first, Token) else first.scan_values(bool))
            )
            > 1
        ):
            raise InputError(
                "several ± in one vector may or may not go together: write the vectors out"
            )
        return "", evaluator.vectors(first)

    def chosen(self) -> list[_Vector]:
        """A lone ket in a sentence counts if it fits the list, and says something new."""
        firm = [vector for vector in self.vectors if not vector.in_prose]
        widths = Counter[int]()
        for vector in firm or self.vectors:
            widths[vector.value.width] += vector.value.width
        width = max(widths, key=widths.__getitem__, default=0)
        known = {n for v in firm for factor in v.value.factors for states in factor for n in states}
        seen = {repr(vector.value.factors) for vector in firm}

        def counts(vector: _Vector) -> bool:
            if vector.value.width == 1 < width and vector.line in self.wordy_lines:
                return False
            if not vector.in_prose or self.options.prose:
                return not vector.in_prose or self.options.prose == "include"
            used = {n for factor in vector.value.factors for states in factor for n in states}
            familiar = len(firm) < 2 or any(
                n in known or n in names.STATES or n.isdecimal() for n in used
            )
            return (
                vector.value.width == width and familiar and repr(vector.value.factors) not in seen
            )

        for vector in self.vectors:
            if not counts(vector):
                self.findings.note(f"a ket in line {vector.line} is only mentioned")
        return list(filter(counts, self.vectors))

    @cached_property
    def wordy_lines(self) -> set[int]:
        pairs = zip(self.parsed, self.parsed[1:])
        return {
            s.line
            for s, after in pairs
            if _WORD.search(s.before.rpartition("\n")[2] + " " + after.before.partition("\n")[0])
        }

    def items(self, interpret: Any) -> Iterator[Item]:
        vectors = self.chosen()
        if not vectors:
            raise InputError("the text defines or mentions kets, but lists no vectors")
        if len({v.value.parties for v in vectors if len(v.value.parties) == v.value.width > 1}) > 1:
            raise InputError("the subscripts of the kets name the parties in different orders")
        sets: list[list[list[Line]]] = []
        values: dict[int, Value] = {}
        for vector in vectors:
            if vector.starts_set or not sets:
                sets.append([])
            if vector.starts_block or not sets[-1]:
                sets[-1].append([])
            line = Line(vector.line, _cells(vector.value))
            values[id(line)] = vector.value
            sets[-1][-1].append(line)

        def item(lines: list[Line], findings: Findings, how: Any = plain_item) -> Item:
            grid = Grid(lines, f"line {lines[0].number}", self.between, is_kets=True)
            if not findings.options.dimensions and all(
                _is_named(values[id(line)]) for line in lines
            ):
                found: Item = how(grid, findings)
                return found
            from canon.formats.text.kets.states import item_of_states

            return item_of_states(
                grid, [values[id(line)] for line in lines], self.evaluator.generic, findings
            )

        try:
            for blocks in sets:
                for block in parted(blocks, item, self.findings):
                    yield item(block, self.findings, interpret)
        except InputError as error:
            if isinstance(error, TooLarge | Unclear) or not self.has_sums:
                raise
            raise Unclear(str(error), {"shorthand": not self.evaluator.shorthand}) from None


def _has_words(gap: str, *, before: bool = False, following: Statement | None = None) -> bool:
    """Whether words part a statement from its neighbour. Before it, only its own line counts."""
    if before:
        return bool(_WORD.search(gap.rpartition("\n")[2]))
    return bool(_WORD.search(gap)) or not (following and following.sides) or "." in gap


def _is_standard(name: str, value: Value) -> bool:
    """Whether a definition only says what the name means anyway."""
    terms, state = value.expanded(), names.STATES.get(name)
    if not state or not set(terms) <= {("0",), ("1",)}:
        return False
    return bool(abs(terms.get(("0",), 0) * state[1] - terms.get(("1",), 0) * state[0]) < 1e-12)


def _is_named(value: Value) -> bool:
    """Whether each party has just the name of a qubit's state."""
    states = [name for factor in value.factors for each in factor for name in each]
    plain = all(len(f) == 1 and all(f.values()) for f in value.factors) and value.scale != 0
    return plain and not any(name.isdecimal() and name not in ("0", "1") for name in states)


def _cells(value: Value) -> list[str]:
    return [name for factor in value.factors for name in next(iter(factor))]
