"""Works out a formula, for given values of its indices, within a budget of work."""

import math
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from enum import Enum, auto
from fractions import Fraction
from itertools import product
from typing import Any

from canon.errors import InputError, TooLarge
from canon.formats.meaning import names
from canon.formats.options import check_limit
from canon.formats.text.kets.binding.conditions import conditions_of, letter_of, walk
from canon.formats.text.kets.binding.context import Entry, Text, is_crowded
from canon.formats.text.kets.binding.statements import BRACKETS, Definition
from canon.formats.text.kets.expanding import arithmetic, values
from canon.formats.text.kets.expanding.arithmetic import IMAGINARY_UNIT, Number, Phase, whole
from canon.formats.text.kets.expanding.ranges import (
    Element,
    Unbound,
    as_a_size,
    assignments,
    continued,
    elements,
    holds,
)
from canon.formats.text.kets.expanding.values import Components, NoValue, Terms, Value
from canon.formats.text.kets.parsing.grammar import MINUS_ONE, Node, expression
from canon.formats.text.kets.parsing.notation import letters_in
from canon.formats.text.kets.parsing.spelling import Name, Part, name_in
from canon.matrix import shown
from canon.vectors.amplitudes import spelled

_FREE_WORK, _WORK_A_CHARACTER = 250_000, 2  # steps, of a few microseconds each
_MOST_PARTIES, _MOST_DEPTH = 4096, 64
_CONSTANTS: dict[str, Number] = {"ı": IMAGINARY_UNIT, "e": math.e, "π": math.pi}
_NORMS = ("N", "C", "D", "\\mathcalN")  # any other capital may be an operator


class Use(Enum):
    """What a number is needed for. That decides what becomes of a letter with no value."""

    COEFFICIENT = auto()  # it may be an overall factor, which does not matter
    ANGLE = auto()  # it gets a generic value
    TURN = auto()  # an angle with π in it, where a Latin letter is an index
    INDEX = auto()


class Unknown:
    """A factor with no value. It may scale a whole vector, but not one term of a sum."""

    def __init__(self, name: str) -> None:
        self.name = name

    def refusal(self) -> NoValue:
        return NoValue(f"the coefficient {shown(self.name)} has no value")


class Evaluator:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.limit = self.room = _FREE_WORK + _WORK_A_CHARACTER * len(text.source.given)
        self.indices: dict[str, int] = {}
        self.sign, self.depth, self.use = 1, 0, Use.COEFFICIENT
        self.entry = Entry(text.clauses[-1], [])
        self.clause = self.entry.clause  # the formula that is being worked out
        self.reads: set[Any] = set()  # the indices, definitions and remarks that a value rests on
        self._memory: dict[Any, tuple[list[str], dict[Any, tuple[Value, set[Any]]]]] = {}
        self._kets: dict[tuple[int, str, int, bool], Value | list[Part]] = {}
        self._rules: dict[str, Callable[[Node], Value]] = {
            name[3:]: getattr(self, name) for name in dir(self) if name.startswith("of_")
        } | {"Σ": self.over_an_index, "Π": self.over_an_index}

    def begin(self, entry: Entry) -> None:
        if self.text.has_redefinitions or entry.clause.section != self.entry.clause.section:
            self._memory.clear()  # other definitions may be in force
        self.entry, self.clause, self.indices = entry, entry.clause, {}
        self.depth, self.use, self.reads = 0, Use.COEFFICIENT, set()

    def charge(self, work: int) -> None:
        self.room -= work
        if self.room < 0:
            raise TooLarge(f"working out the formulas passes the limit of {self.limit} steps")

    def doubt(self, text: str) -> None:
        self.reads.add(("doubt", text))

    def note(self, text: str) -> None:
        self.reads.add(("note", text))

    def value(self, node: Node) -> Value:
        self.room -= 1
        if rule := self._rules.get(node.operation):
            return rule(node)
        if node.operation == "⊕":
            return self.of_mod(Node("mod", (Node("sum", node.parts, ("+", "+")), self.modulus())))
        if node.operation == "…":
            raise InputError("the dots stand for something that was left out")
        raise InputError("a set stands where a number or a vector should")

    def scalar(self, node: Node, use: Use | None = None) -> Number:
        outer, self.use = self.use, use or self.use
        try:
            value = self.value(node)
        finally:
            self.use = outer
        if value.factors:
            raise InputError("a ket stands where a number should")
        return value.scale

    def number(self, node: Node) -> Number:
        if isinstance(found := self.scalar(node, Use.INDEX), Unknown):
            raise found.refusal()
        return found

    def integer(self, node: Node) -> int:
        return whole(self.number(node), "an index")

    def index(self, node: Node) -> int:
        """With the modulus that the text states for all its arithmetic, if it does."""
        found = self.integer(node)
        is_plain = node.operation in ("name", "number", "mod")
        stated = not is_plain and self.look_up(Name("mod"), False)
        return found % self.integer(self.modulus()) if stated else found

    def modulus(self) -> Node:
        if not (found := self.look_up(Name("mod"), False)):
            raise InputError("nothing says modulo what ⊕ adds: write (j + 1) mod 3")
        self.reads.add(found[0])
        return found[0].body

    def of_number(self, node: Node) -> Value:
        return Value(spelled(node.note))

    def of_group(self, node: Node) -> Value:
        if node.note in "⌊⌈":
            return Value(
                (math.floor if node.note == "⌊" else math.ceil)(self.number(node.parts[0]).real)
            )
        return self.value(node.parts[0])

    def of_tuple(self, node: Node) -> Value:
        numbers = [self.scalar(part) for part in node.parts]
        if unknown := next((each for each in numbers if isinstance(each, Unknown)), None):
            raise unknown.refusal()
        return Value(1, (Components({(str(k),): x for k, x in enumerate(numbers)}),))

    def function(self, rule: Callable[..., Number], *numbers: Number) -> Value:
        return Value(next((x for x in numbers if isinstance(x, Unknown)), None) or rule(*numbers))

    def of_inverse(self, node: Node) -> Value:
        return self.function(arithmetic.inverse, self.scalar(node.parts[0]))

    def of_sqrt(self, node: Node) -> Value:
        return self.function(arithmetic.sqrt, self.scalar(node.parts[0]))

    def of_over(self, node: Node) -> Value:
        return self.multiplied(
            [self.value(node.parts[0]), self.of_inverse(Node("", node.parts[1:]))]
        )

    def of_mod(self, node: Node) -> Value:
        return Value(self.integer(node.parts[0]) % self.integer(node.parts[1]))

    def of_root(self, node: Node) -> Value:
        with as_a_size():
            return Value(arithmetic.phase(Fraction(1, self.integer(node.parts[0]))))

    def of_call(self, node: Node) -> Value:
        self.charge(5)
        has_pi = any(part.note == ("π", "", "") for part in walk(node.parts[0]))
        angle = self.scalar(node.parts[0], Use.TURN if has_pi else Use.ANGLE)
        if node.note == "exp" and has_pi and not angle.imag and angle and "i" in self.indices:
            self.doubt("the letter i is an index, so it was not read as the imaginary unit")
        return Value(arithmetic.call(node.note, angle))

    def of_conjugate(self, node: Node) -> Value:
        value = self.value(node.parts[0])
        factors = (type(f)({s: c.conjugate() for s, c in f.items()}) for f in value.factors)
        return Value(self.function(_conjugate, value.scale).scale, tuple(factors), value.parties)

    def of_power(self, node: Node) -> Value:
        base, exponent = node.parts
        if base.note == ("e", "", "") and "e" not in self.indices:
            return self.of_call(Node("call", (exponent,), "exp"))
        value = self.value(base)
        if not value.factors:
            return self.function(arithmetic.power, value.scale, self.number(exponent))
        party = letter_of(exponent.parts[0] if exponent.operation == "group" else exponent)
        if party and party.isupper() and (party in "ABC" or exponent.operation == "name"):
            return self.marked(value, party)
        return self.of_copies(node)

    def of_copies(self, node: Node) -> Value:
        value = self.value(node.parts[0])
        with as_a_size():
            times = self.integer(node.parts[1])
        if not 0 < times * value.width <= _MOST_PARTIES:
            raise TooLarge(f"the power of a ket passes the limit of 1 to {_MOST_PARTIES} parties")
        check_limit(self.text.options, "max_columns", times * value.width)
        self.charge(times * value.width)
        return Value(value.scale, value.factors * times)

    def of_flattened(self, node: Node) -> Value:
        base, tail = node.parts[0], node.note
        name = name_in(node)
        if name and tail.isdecimal() and not self.look_up(name._replace(indices=()), False):
            return self.of_name(Node("name", (), (name.base, tail, "")))
        root, rest = self.scalar(base), expression(tail)
        if not (isinstance(root, Phase) or root in (-1, 1j)) or (
            tail == "i" and not self.is_index("i")
        ):
            return self.multiplied([Value(root), self.value(rest)])
        written = f"{name.base if name and base != MINUS_ONE else '(-1)'}{tail}"
        self.note(f"{written} and the like are powers, which a PDF has flattened")
        if name and any(each.name.base == name.base and each.name.indices for each in self.every()):
            self.doubt(f"{written} was read as a power, and not as a name with an index")
        return Value(arithmetic.power(root, self.number(rest)))

    def every(self) -> Iterator[Definition]:
        return (own[0] for own in (*self.text.literal.values(), *self.text.varying.values()) if own)

    def is_index(self, letter: str) -> bool:
        return letter in self.indices or bool(self.text.range_of(letter, self.entry))

    def of_product(self, node: Node) -> Value:
        return self.multiplied([self.value(part) for part in node.parts])

    def multiplied(self, parts: list[Value]) -> Value:
        scale: Number = 1
        factors: tuple[Terms, ...] = ()
        for part in parts:
            factors += part.factors
            if isinstance(part.scale, Unknown):
                scale = part.scale
            elif part.scale != 1 and not isinstance(scale, Unknown):
                scale = part.scale if scale == 1 else arithmetic.checked(scale * part.scale)
            if len(factors) > _MOST_PARTIES:
                raise TooLarge(f"a product passes the limit of {_MOST_PARTIES} parties")
        if not any(part.parties for part in parts):
            return Value(scale, factors)
        return Value(scale, factors, tuple(m for p in parts for m in p.parties or [""] * p.width))

    def of_sum(self, node: Node, term: Callable[[Node], Value] | None = None) -> Value:
        terms: list[Value] = []
        for k, (sign, part) in enumerate(zip(node.note, node.parts)):
            if part.operation == "…":
                continue
            value = (term or self.value)(part)
            is_negative = sign == "-" or (sign != "+" and (sign == "∓") == (self.sign > 0))
            if is_negative and not isinstance(value.scale, Unknown):
                value = Value(-value.scale, value.factors, value.parties)
            if k and node.parts[k - 1].operation == "…":
                terms = _through_dots(terms, value, node.note[k - 1])
                self.charge(len(terms))
            else:
                terms.append(value)
        if not terms or "…" in (node.parts[0].operation, node.parts[-1].operation):
            raise InputError("the dots stand for something that was left out")
        return self.added(terms)

    def added(self, terms: list[Value]) -> Value:
        for term in terms if len(terms) > 1 else ():
            if isinstance(term.scale, Unknown):
                if term.factors:
                    raise term.scale.refusal()
                return term
            if len(term.factors) > 1:
                self.charge(math.prod(map(len, term.factors)))
        self.charge(sum(len(term.factors[0]) for term in terms if term.factors) // 4)
        return values.added(terms)

    def over_an_index(self, node: Node) -> Value:
        return self.remembered((id(node), self.sign), lambda: self._over_an_index(node))

    def _over_an_index(self, node: Node) -> Value:
        conditions = list(conditions_of(node.note))
        own = {letter for condition in conditions for letter in condition.binds}
        if not own or sum(
            c.last - c.first + 1 for c in {c.first: c for c in conditions}.values()
        ) < len(node.note):
            raise InputError("a sum does not say which values its index takes")
        with closing(assignments(conditions, self)) as rounds:
            terms = [self.value(node.parts[0]) for _ in rounds]
        self.reads -= own
        if not terms:
            raise InputError("a sum runs over no values")
        return self.added(terms) if node.operation == "Σ" else self.multiplied(terms)

    def remembered(self, key: Any, work: Callable[[], Value]) -> Value:
        """A family uses the same few states in many of its vectors."""
        letters, known = self._memory.setdefault((key, self.use), ([], {}))
        if not (found := known.get(tuple(map(self.indices.get, letters)))):
            outer, self.reads = self.reads, set()
            try:
                found = (work(), self.reads)
            finally:
                reads, self.reads = self.reads, outer
            if more := {each for each in reads if isinstance(each, str)} - set(letters):
                letters += more
                known.clear()
            known[tuple(map(self.indices.get, letters))] = found
        self.reads |= found[1]
        return found[0]

    def of_marked(self, node: Node) -> Value:
        inner, mark = node.parts[0], node.note
        if letters_in(mark) & self.indices.keys():
            raise InputError(f"the subscript {mark} of a ket is an index, and so names no party")
        value = self.of_ket(inner, mark) if inner.operation == "ket" else self.value(inner)
        return self.marked(value, mark)

    def marked(self, value: Value, mark: str) -> Value:
        width = value.width
        text = mark.replace("\\mathrm", "").replace("\\text", "").replace("\\rm", "")
        marks = names.comma_parted(text) if "," in text else names.unspaced(text.strip("{} "))
        marks = ["".join(c for c in each if c not in "{}_ ") for each in marks]
        if not width:
            raise InputError(f"the subscript {mark} stands on a number")
        if len(marks) != width:  # one name for several parties
            whole_mark = "".join(marks)
            marks = [whole_mark] if width == 1 else [f"{whole_mark}.{j}" for j in range(width)]
        if any(value.parties) and list(value.parties) != marks:
            raise InputError("a bracket and the kets in it name different parties")
        return value._replace(parties=tuple(marks))

    def of_ket(self, node: Node, party: str = "") -> Value:
        speller = self.text.speller(self.clause)
        key = (id(speller), node.note, self.sign, is_crowded(self.clause))
        if (found := self._kets.get(key)) is None:
            found = speller.parts(*key[1:])
            if all(part.kind in ("state", "terms") for part in found):
                found = Value(1, tuple(part.content for part in found))
            self._kets[key] = found
        if isinstance(found, Value):
            return found
        return self.multiplied([self.part(part, party) for part in found])

    def part(self, part: Part, party: str) -> Value:
        if part.kind == "name":
            return self.state(part.content, part.text, party)
        if part.kind == "levels":
            return self.of_sum(part.content, self.level)
        if part.kind != "level":
            return Value(1, (part.content,))
        node = part.content
        is_sum = node.operation == "sum" and node.parts[-1].operation != "number"
        is_difference = (
            is_sum and node.note[-1] == "-" and letter_of(node.parts[0]) not in ("d", "n")
        )
        if is_difference and self.text.speller(self.clause).style.shorthand:
            self.doubt(f"|{part.text}> was read as one level, and not as a difference of kets")
        return self.level(node)

    def level(self, node: Node) -> Value:
        if (level := self.index(node)) < 0:
            raise InputError(f"a level comes out as {level}: if it wraps around, say modulo what")
        return Value(1, ({(str(level),): 1},))

    def state(self, name: Name, text: str, party: str) -> Value:
        mate = name._replace(marks=1 - name.marks)
        own = self.look_up(name, True, party) or self.look_up(name, False)
        if not (found := own or (name.marks < 2 and self.look_up(mate, True, party))):
            if (name.base, -1) in self.text.speller(self.clause).stems and name.indices:
                for letter in sorted(letters_in(" ".join(name.indices)) - self.indices.keys()):
                    raise Unbound(letter)
            indices = next(self.resolved(name))
            if indices != name.indices:
                text = f"{name.base}_{{{','.join(indices)}}}" + "'" * name.marks
            return Value(1, ({(text,): 1},))
        try:
            value = self.applied(*found)
        except NoValue as error:
            if self.text.width_of(found[0]) > 1:
                raise
            self.reads |= {found[0], ("note", f"|{text}> is only a name, since {error}")}
            self.use = Use.COEFFICIENT
            return Value(1, ({(text,): 1},))
        if not value.factors:
            raise InputError(f"|{text}> is defined as a number")
        if not own:
            return Value(1, (_mate(value, text),))
        return Value(1, ({(text,): 1},)) if _is_standard(name, value) else value

    def resolved(self, name: Name) -> Iterator[tuple[str, ...]]:
        """The indices as numbers. In ψ_{jk} or ψ_{2k} there may be one index or two."""
        numeric = self.text.speller(self.clause).numeric
        choices: list[list[tuple[str, ...]]] = []
        for index in name.indices:
            letters = set() if index.isdecimal() else letters_in(index)
            if not all(letter in numeric for letter in letters) or index in ("+", "-"):
                choices.append([(index,)])
                continue
            is_run = index.isalnum() and 1 < len(index) <= 4
            each = tuple(self.index_text(c) for c in index) if is_run else ()
            alone = [] if is_run and not index[0].isdecimal() else [(self.index_text(index),)]
            choices.append(alone + ([each, ("".join(each),)] if is_run else []))
        return (sum(choice, ()) for choice in product(*choices[:6], *(c[:1] for c in choices[6:])))

    def index_text(self, text: str) -> str:
        if text in self.indices:
            self.reads.add(text)
            return str(self.indices[text])
        return text if text.isdecimal() else str(self.index(expression(text)))

    def look_up(
        self, name: Name, is_ket: bool, party: str = ""
    ) -> tuple[Definition, dict[str, int]] | None:
        """The definition that is in force, and the values of its parameters."""
        text = self.text
        varying = text.varying.get((is_ket, *name.stem), [])
        if not (varying or name.indices) or (is_ket, name) in text.literal:
            found = self.chosen(text.literal.get((is_ket, name), []), party)
            if found or not varying:
                return (found, {}) if found else None
        for indices in self.resolved(name):
            literal = self.chosen(
                text.literal.get((is_ket, name._replace(indices=indices)), []), party
            )
            self.charge(len(varying) // 4)
            fitting = {d: own for d in varying if (own := _arguments(d, indices)) is not None}
            general = self.chosen(list(fitting), party)
            if literal and not (
                general
                and literal.clause.paragraph < general.clause.paragraph <= self.clause.paragraph
            ):
                return literal, {}
            if general:
                pieces = [d for d in fitting if d.clause.sentence == general.clause.sentence]
                inside = (d for d in (general, *pieces) if self.is_in_domain(d, fitting[d]))
                if not (found := next(inside, None)):
                    written = f"{name.base}_{{{','.join(indices)}}}"
                    line = text.source.line(general.clause.start)
                    self.doubt(f"{written} is used outside the range that line {line} defines")
                return found or general, fitting[found or general]
        return None

    def chosen(self, definitions: list[Definition], party: str) -> Definition | None:
        if len(definitions) > 1 and any(each.party for each in definitions[:9]):
            definitions = [each for each in definitions if each.party == party] or definitions
        return self.text.in_force(definitions, self.entry.clause)

    def is_in_domain(self, definition: Definition, arguments: dict[str, int]) -> bool:
        if not (run := self.text.own_run(definition.clause)):
            return True
        own = [
            each for each in run.conditions if each.binds and set(each.binds) <= arguments.keys()
        ]
        outer, self.indices = self.indices, {**self.indices, **arguments}
        reads = set(self.reads)
        try:
            return all(holds(condition, self) for condition in own)
        finally:
            self.indices = outer
            self.reads = {each for each in self.reads if each not in arguments} | reads
            self.reads |= {(each, letter) for each in own for letter in each.binds}

    def applied(self, definition: Definition, arguments: dict[str, int]) -> Value:
        def work() -> Value:
            outer = (self.indices, self.sign, self.clause, self.use)
            self.indices = {**self.indices, **arguments}
            if self.use is not Use.INDEX and "i" not in arguments:
                self.indices.pop("i", None)  # here it is the imaginary unit again
            self.sign, self.clause, self.depth = definition.sign, definition.clause, self.depth + 1
            try:
                self.charge(2)
                if self.depth > _MOST_DEPTH:
                    raise TooLarge(
                        f"definitions use one another past the limit of {_MOST_DEPTH} levels"
                    )
                value = self.value(definition.body)
            finally:
                self.indices, self.sign, self.clause, self.use = outer
                self.depth -= 1
            self.reads = (self.reads - arguments.keys()) | {definition}
            return value._replace(parties=()) if value.width == 1 else value

        return self.remembered((definition, *arguments.values()), work)

    def defined_set(self, node: Node) -> Sequence[Element] | None:
        """A text may give even Z_n and [n] a meaning of its own."""
        name = name_in(node)
        if node.operation == "group" and node.note == "[":
            name = Name(BRACKETS, (str(self.integer(node.parts[0])),))
        found = self.look_up(name, False) if name else None
        if not found or (name and name.base in ("ℤ", "Z") and found[0].body.operation != "set"):
            return None
        self.charge(100)  # which also ends a definition that runs in a circle
        outer, self.indices = self.indices, {**self.indices, **found[1]}
        reads = self.reads | {found[0]}
        try:
            return elements(found[0].body, self)
        finally:
            self.indices, self.reads = outer, (self.reads - found[1].keys()) | reads

    def of_name(self, node: Node) -> Value:
        base, lower, upper = node.note
        if not (lower or upper):
            if base in self.indices:
                self.reads.add(base)
                return Value(self.indices[base])
            if base in self.text.given:
                return Value(self.text.given[base])
        is_unit = base in "ij" and self.use is not Use.INDEX and not lower
        ranged = None if lower or upper else self.text.range_of(base, self.entry)
        if ranged and ranged[2] < (0 if is_unit and self.depth else 1 if is_unit else 2):
            raise Unbound(base)
        name = name_in(node)
        assert name is not None
        found = self.look_up(name, False)
        if found and not (is_unit and base == "i" and found[0].body.operation == "number"):
            return self.defined_number(*found)
        if upper:
            return self.of_power(Node("", (Node("name", (), (base, lower, "")), expression(upper))))
        if base.startswith(("\\bar", "\\overline")):
            plain = base.removeprefix("\\bar").removeprefix("\\overline")
            return self.of_conjugate(Node("", (Node("name", (), (plain, lower, "")),)))
        return self.undefined(base, lower, bool(ranged))

    def defined_number(self, definition: Definition, arguments: dict[str, int]) -> Value:
        own, here = definition.clause, self.entry.clause
        is_far = own.paragraph != here.paragraph or definition.position > here.number
        if self.text.is_document and is_far and definition.body.operation == "number":
            quoted = self.text.source.quoted(own.start, own.end)
            self.doubt(f"{quoted} was taken from line {self.text.source.line(own.start)}")
        return self.applied(definition, arguments)

    def undefined(self, base: str, lower: str, is_ranged: bool) -> Value:
        written = f"{base}_{lower}" if lower else base
        is_latin = base.isascii() and len(base) == 1 and not lower
        if not lower and base in _CONSTANTS:
            return Value(_CONSTANTS[base])
        if written == "i" and self.use is not Use.INDEX:
            return Value(IMAGINARY_UNIT)
        has_i = any(token.text == "i" for token in self.clause.tokens)
        if written == "j" and self.use is not Use.INDEX and not (is_ranged or has_i):
            return Value(IMAGINARY_UNIT)
        if (
            is_ranged
            or (not lower and self.use is Use.INDEX)
            or (is_latin and self.use is Use.TURN)
        ):
            raise Unbound(base)
        if lower and any(letter in self.text.statements.numeric for letter in letters_in(lower)):
            written = f"{base}_{','.join(next(self.resolved(Name(base, (lower,)))))}"
        if self.use in (Use.ANGLE, Use.TURN):
            self.reads.add(("generic", written))
            return Value(0.2 + zlib.crc32(written.encode()) % 1000 / 1000)
        is_capital = base.lstrip("\\abcdefghijklmnopqrstuvwxyz")[:1].isupper()
        if (is_capital and base not in _NORMS) or base in "σρ" or (base.isalpha() and base[1:]):
            raise NoValue(f"{shown(written)} has no value, and may be an operator")
        return Value(Unknown(written))


def _conjugate(x: Number) -> Number:
    return arithmetic.inverse(x) if isinstance(x, Phase) else x.conjugate()


def _arguments(definition: Definition, indices: tuple[str, ...]) -> dict[str, int] | None:
    if len(indices) != len(definition.parameters):
        return None
    found: dict[str, int] = {}
    for letter, own, index in zip(definition.parameters, definition.name.indices, indices):
        if letter is None:
            if own != index:
                return None
        elif not index.lstrip("-").isdecimal() or found.setdefault(letter, int(index)) != int(
            index
        ):
            return None
    return found


def _through_dots(terms: list[Value], last: Value, sign: str) -> list[Value]:
    """The sum |0> + |1> + ... + |n>. With changing coefficients, the rule would be a guess."""
    levels = []
    for term in (*terms, last):
        states = [name for factor in term.factors for each in factor for name in each]
        if len(states) != 1 or not states[0].isdecimal() or term.scale != last.scale or sign != "+":
            raise InputError("the dots in this sum cannot be followed: write it with \\sum")
        levels.append(int(states[0]))
    if not terms:
        raise InputError("the dots stand for something that was left out")
    return [last._replace(factors=({(str(k),): 1},)) for k in continued(levels[:-1], levels[-1])]


def _is_standard(name: Name, value: Value) -> bool:
    """Whether a definition only says what the name means anyway."""
    state = None if name.indices or name.marks else names.STATES.get(name.base)
    if not state or not set(terms := values.expanded(value.factors)) <= {("0",), ("1",)}:
        return False
    return bool(abs(terms.get(("0",), 0) * state[1] - terms.get(("1",), 0) * state[0]) < 1e-12)


def _mate(value: Value, name: str) -> Terms:
    terms = values.local_states(value._replace(scale=1))[0]
    if value.width != 1 or not set(terms) <= {("0",), ("1",)}:
        raise InputError(f"|{name}> is marked as the mate of what is no sum of |0> and |1>")
    return {("0",): -terms.get(("1",), 0).conjugate(), ("1",): terms.get(("0",), 0).conjugate()}
