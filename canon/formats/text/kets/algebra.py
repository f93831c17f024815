"""Works out an expression of kets: a number times a product of sums of named states."""

import cmath
import math
import re
import zlib
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from lark import Token

from canon.errors import InputError
from canon.formats.meaning import names
from canon.formats.text.kets import KET
from canon.matrix import shown

Number = Any  # an int, a Fraction, a float or a complex
Terms = dict[tuple[str, ...], Number]  # for each party a state's name, and the coefficient

_MOST_TERMS, _MOST_PARTIES = 4096, 4096
_FUNCTIONS = {
    "sqrt": cmath.sqrt,
    "√": cmath.sqrt,
    "cos": cmath.cos,
    "sin": cmath.sin,
    "exp": cmath.exp,
}
_CONSTANTS: dict[str, Number] = {"i": 1j, "j": 1j, "e": math.e, "pi": math.pi, "π": math.pi}
_PLUS_OR_MINUS = re.compile(r"±|∓|\\(?:pm|mp)(?![a-z]) ?")
_LEVEL_SUM = re.compile(r"[0-9]{1,3}(?:[+-]i?[0-9]{1,3})+")


class UnknownName(InputError):
    """A coefficient has a name in it that was given no value."""


@dataclass(frozen=True, slots=True)
class Value:
    """The scale is kept apart, so that a common factor such as 1/√2 spoils no exact number."""

    scale: Number = 1
    factors: tuple[Terms, ...] = ()
    parties: tuple[str, ...] = ()  # the subscripts of its kets

    @property
    def width(self) -> int:
        return sum(len(next(iter(factor))) for factor in self.factors)

    def expanded(self) -> Terms:
        terms: Terms = {(): self.scale}
        for factor in self.factors:
            if len(terms) * len(factor) > _MOST_TERMS:
                raise InputError(f"a sum passes the limit of {_MOST_TERMS} terms")
            terms = {a + b: x * y for a, x in terms.items() for b, y in factor.items()}
        return terms


def has_plus_or_minus(text: str) -> bool:
    return bool(_PLUS_OR_MINUS.search(text))


def pieces_of(ket: str) -> list[str]:
    """What stands between a ket's commas."""
    match = KET.fullmatch(ket)
    assert match is not None
    content = re.sub(r"\\[,;:! ]|~", " ", match["braced"] or match["plain"] or match["bare"])
    return names.comma_parted(content)


def is_one_party(piece: str) -> bool:
    """Whether it could be a level such as 12, or a sum of distinct levels such as 0-1."""
    levels = re.findall("[0-9]+", piece)
    is_sum = _LEVEL_SUM.fullmatch(_PLUS_OR_MINUS.sub("+", piece).replace(" ", ""))
    return bool(is_sum and len(set(levels)) == len(levels))


@dataclass(slots=True)
class Evaluator:
    shorthand: bool  # whether 0-1 in a ket is a sum
    long_levels: bool  # whether 12 in a ket is one level
    sign: int = 1  # what ± stands for
    numbers: dict[str, Number] = field(default_factory=dict)
    states: dict[str, Value] = field(default_factory=dict)  # by name
    generic: set[str] = field(default_factory=set)  # the angles that were given arbitrary values
    used: set[str] = field(default_factory=set)  # the names that were replaced by their definitions

    def vectors(self, node: Any) -> list[Value]:
        """Products that stand side by side are separate vectors, if they are equally wide."""
        if isinstance(node, Token) or node.data not in ("product", "group"):
            return [self.value(node)]
        if len(node.children) == 1:
            return self.vectors(node.children[0])
        groups: list[list[Any]] = [[]]
        for child in node.children:
            if isinstance(child, Token) and child.type == "GAP":
                groups.append([])
            else:
                groups[-1].append(child)
        values = [self.product(group) for group in groups]
        widths = [value.width for value in values if value.width]
        if len(widths) > 1 and min(widths) > 1 and (len(set(widths)) == 1 or len(widths) > 2):
            return [value for value in values if value.width]
        return [self.value(node)]

    def value(self, node: Any, angle: bool = False) -> Value:
        if isinstance(node, Token):
            return self.ket(node) if node.type == "KET" else Value(self.number(node, angle))
        parts = node.children
        match node.data:
            case "group":
                return self.value(parts[0], angle)
            case "sum":
                return self.sum(parts, angle)
            case "product":
                return self.product(parts, angle)
            case "fraction":
                return self.product([parts[0], Token("OVER", "/"), parts[1]], angle)
            case "components":
                return Value(1, ({(str(k),): self.scalar(part) for k, part in enumerate(parts)},))
            case "call":
                name = parts[0].lstrip("\\")
                return Value(_FUNCTIONS[name](self.scalar(parts[1], name not in ("sqrt", "√"))))
        return self.power(self.value(parts[0], angle), parts[1])

    def scalar(self, node: Any, angle: bool = False) -> Number:
        if (value := self.value(node, angle)).factors:
            raise InputError("a ket stands where a number should")
        return value.scale

    def number(self, token: Token, angle: bool) -> Number:
        name = token.lstrip("\\")
        if token.type == "NUMBER":
            return int(token) if token.isdecimal() else float(token)
        if name in self.numbers or name in _CONSTANTS:
            return self.numbers.get(name, _CONSTANTS.get(name))
        if not angle:
            raise UnknownName(f"the coefficient {shown(str(token))} has no value")
        self.generic.add(str(token))
        return 0.2 + zlib.crc32(name.encode()) % 1000 / 1000

    def power(self, base: Value, exponent: Any) -> Value:
        if isinstance(exponent, Token) and exponent == "T":
            return base  # (1, 0)^T only stands the components upright
        times = self.scalar(exponent, base.scale == math.e)
        if not base.factors:
            return Value(complex(base.scale) ** times)
        if not isinstance(times, int) or not 0 < times * base.width <= _MOST_PARTIES:
            raise InputError(f"the power of a ket must be from 1 to {_MOST_PARTIES}")
        return Value(1, base.factors * times)

    def product(self, parts: list[Any], angle: bool = False) -> Value:
        scale: Number = 1
        factors: list[Terms] = []
        parties: list[str] = []
        divides = False
        for part in parts:
            if isinstance(part, Token) and part.type in ("GAP", "OVER"):
                divides |= part.type == "OVER"
            elif divides:
                divisor, divides = self.scalar(part, angle), False
                scale = (
                    Fraction(scale, divisor)
                    if type(scale) is type(divisor) is int
                    else scale / divisor
                )
            else:
                value = self.value(part, angle)
                scale = scale * value.scale
                factors += value.factors
                parties += value.parties
            if len(factors) > _MOST_PARTIES or abs(scale) > 1e300:
                raise InputError("a product is too large")
        return Value(scale, tuple(factors), tuple(parties))

    def sum(self, parts: list[Any], angle: bool) -> Value:
        values, sign = [], 1
        for part in parts:
            if isinstance(part, Token) and part.type == "SIGN":
                sign = {"+": 1, "-": -1}.get(part) or self.sign * (
                    -1 if part in ("∓", "\\mp") else 1
                )
            else:
                value = self.value(part, angle)
                values.append(replace(value, scale=sign * value.scale))
        if len({value.width for value in values}) > 1:
            raise InputError("the terms of a sum are not on the same number of parties")
        if len(values) == 1:
            return values[0]
        terms: Terms = {}
        for value in values:
            for states, coefficient in value.expanded().items():
                terms[states] = terms.get(states, 0) + coefficient
        if len({value.parties for value in values}) > 1:
            raise InputError("the subscripts of the kets name the parties in different orders")
        return Value(terms[()]) if () in terms else Value(1, (terms,), values[0].parties)

    def label(self, ket: str) -> list[str]:
        """The names in a ket, with one for each party."""
        pieces, states = [self.signed(piece) for piece in pieces_of(ket)], []
        for piece in pieces:
            whole = piece in ("+i", "-i") or (self.shorthand and is_one_party(piece))
            if whole or (self.long_levels and piece.isdecimal()) or self.key(piece) in self.states:
                states.append(piece)
            elif len(pieces) == 1 or re.fullmatch("[0-9+-]+", piece):
                states += names.unspaced(piece)
            else:
                states.append(piece)
        match = KET.fullmatch(ket)
        assert match is not None
        if not states or (match["mark"] and len(states) != 1):
            raise InputError(
                "only the state of one qubit has a mate" if states else "a ket is empty"
            )
        return [state + (match["mark"] or "") for state in states]

    def signed(self, text: str) -> str:
        def resolved(match: re.Match[str]) -> str:
            return "+" if (match[0][0] == "±" or "pm" in match[0]) == (self.sign > 0) else "-"

        return _PLUS_OR_MINUS.sub(resolved, text)

    @staticmethod
    def key(name: str) -> str:
        """The same for every spelling of a name."""
        parsed = names.name(name)
        return parsed[0] + "'" * parsed[1] if parsed else re.sub(r"[\s{}]", "", name)

    def ket(self, token: Token) -> Value:
        factors: list[Terms] = []
        for state in self.label(token):
            if self.states and (key := self.key(state)) in self.states:
                self.used.add(key)
                factors += self.defined(key)
            elif self.states and (other := _mate_key(self.key(state))) in self.states:
                factors.append(_mate(self.states[other].expanded(), state))
            elif len(state) > 2 and is_one_party(state):
                terms = re.findall(r"([+-]?)(i?)([0-9]+)", state.replace(" ", ""))
                factors.append(
                    {(k,): (-1 if s == "-" else 1) * (1j if i else 1) for s, i, k in terms}
                )
            else:
                factors.append({(state,): 1})
        party = KET.fullmatch(token)["party"]  # type: ignore[index]
        return Value(1, tuple(factors), (party,) if party else ())

    def defined(self, key: str) -> tuple[Terms, ...]:
        first, *rest = self.states[key].factors
        return {states: c * self.states[key].scale for states, c in first.items()}, *rest


def _mate_key(key: str) -> str:
    return key[:-1] if key.endswith("'") else key + "'"


def _mate(terms: Terms, name: str) -> Terms:
    if not set(terms) <= {("0",), ("1",)}:
        raise InputError(f"|{name}> is marked as the mate of what is no sum of |0> and |1>")
    return {("0",): -terms.get(("1",), 0).conjugate(), ("1",): terms.get(("0",), 0).conjugate()}
