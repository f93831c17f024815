"""The letters of a text that are numbers: those that the user gave values, and the complex ones."""

import re

from canon.errors import InputError
from canon.formats.options import ReadOptions, values_of
from canon.formats.text.kets.binding.conditions import walk
from canon.formats.text.kets.binding.statements import Statements
from canon.formats.text.kets.parsing.grammar import Node, expression
from canon.formats.text.kets.parsing.notation import with_greek

BARS = r"\\bar|\\overline"


def given_values(options: ReadOptions) -> dict[str, Node]:
    found = {}
    for name, text in values_of(options).items():
        if ".." in text:
            raise InputError(f"{name}={text} is a range, which only `canon classify` takes")
        key = re.sub(r"(?<=[^\W\d_])(?=[0-9])", "_", re.sub("[{}]", "", name))
        try:
            found[plain(with_greek(key))] = expression(re.sub(r"(?<![\\a-z])pi\b", "π", text))
        except InputError as error:
            raise error.within(f"the value of {name}: ") from None
    return found


def plain(letter: str) -> str:
    """A user types theta and phi for both of their shapes."""
    return letter.translate(str.maketrans("ϕϑϵϱ", "φθερ"))


def complex_letters(statements: Statements) -> set[str]:
    """Those that the text conjugates, or says to be complex."""
    found = set(re.findall(rf"(?:{BARS})(\w)", " ".join(_texts(statements))))
    for sides, _ in statements.relations.values():
        inner = [n.parts[0] for side in sides for n in walk(side) if n.operation == "conjugate"]
        found |= {n.text for each in inner for n in walk(each) if n.operation == "name"}
    for condition in statements.places:
        if condition.among and condition.among.text == "ℂ" and condition.target:
            found.add(condition.target.text)
    return found


def _texts(statements: Statements) -> set[str]:
    return {t.text for clause in statements.relations for t in clause.tokens if t.kind == "letter"}
