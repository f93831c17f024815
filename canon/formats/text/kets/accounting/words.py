"""What the words around a set say: its system, its size, or that it has further members."""

import re
from collections.abc import Iterator

from canon.formats.text.kets.binding.context import SYSTEM_REMARK
from canon.formats.text.kets.parsing.tokens import Token

_NUMBERS = (
    "two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
    " seventeen eighteen nineteen twenty"
)
_VALUES = {word: value for value, word in enumerate(_NUMBERS.split(), 2)}
_NUMBER = rf"(?<![\w-])({'|'.join(_VALUES)}|[0-9]{{1,6}})"
_KINDS = "(?:(?:mutually|pairwise|orthogonal|orthonormal|product|unnormali[sz]ed|pure|such) ){0,4}"
_COUNT = re.compile(
    rf"(?<!product of ){_NUMBER}[ -]{_KINDS}(?:states|vectors|members|kets|elements)\b"
    rf"|\b(?:size|cardinality) (?:is )?{_NUMBER}\b"
)
_PARTIES = re.compile(rf"{_NUMBER}[ -](qubit|qutrit|ququart)")
_DIMENSIONS = {"qubit": 2, "qutrit": 3, "ququart": 4}

CYCLIC = re.compile(
    r"(?P<whose>\bits |\btheir )?(?:(?!its |their )\w+ )??(?:cyclic|cyc\.) (?:right |left )?"
    r"(?:shifts?|permutations?|rotations?|perms?\.)(?!\w)(?P<of> of$)?"
    r"(?! (?:of|on|in) (?!(?:the )?(?:\w+ )?(?:part|qu|subsys|system|factor|them|these|it\b)))"
)
SUPPOSING = re.compile(r"(?:proof |now )*(?:suppose|assume)\b")
STANDS_FOR = re.compile(r"(?:stands|is short(?:hand)?) for$|(?:means|abbreviates)$")
JOINING = re.compile(r"\b(?:and|with|plus|stopper|add\w*|finally|also|last|take|first|then)\b")
UNWRITTEN = re.compile(  # the end of a list that names more vectors than it writes out
    r"(?:and|(?:together|along) with|plus|as well as) (?:\w+ ){0,3}"
    r"(?:stopper|states?|vectors?|kets?|others|rest)(?: (?:state|vector|above|below))?$"
    r"|(?:and|(?:together|along) with|plus) all (?:\w+ ){0,4}(?:states|vectors|kets)"
    r" (?:orthogonal|outside|not|that|which)\b"
)
_NARROWING = re.compile(  # only beside a range, since these words are common elsewhere
    r"\b(?:(?:co)?prime|divisible|multiples?|different|unequal|non-?zero|positive|some|fixed"
    r"|respectively|steps?|suitabl\w+|certain|smaller|larger|less|greater)\b"
)
_CHANGING = re.compile(
    r"\b(?:cycl\w*|cyc(?=\.)|permut\w*|perms?(?=\.)|(?:its|their) shifts|except\w*|exclud\w*"
    r"|(?:without|omit\w*|drop\w*|ignor\w*)(?! (?:\w+ ){0,2}(?:normali|loss|coeff|prefac|factor))"
    r"|apart from|other than|remov\w*|delet\w*|discard\w*|leav\w+ out|minus|and so (?:on|forth)"
    r"|etc|similarly|likewise|analogous\w*|conjugat\w*|replac\w*|swap\w*|interchang\w*|exchang\w*"
    r"|mirror\w*|reflect\w*|rotat\w*|images?|orbits?|not (?:both|all)|unless|otherwise"
    r"|the same (?:with|for|but|after)|vice versa|by symmetry|partners?|counterparts?|flipp\w*"
    r"|(?<=\\)(?:sout|xout|st|iffalse)|for the (?:first|last) (?:\w+ )?of (?:these|those|them)"
    r"|(?:even|odd|distinct)(?! dimension))\b"
)


def sentences_of(tokens: list[Token]) -> list[str]:
    """The words among some separators, parted where a sentence ends."""
    found: list[list[str]] = [[]]
    for token in tokens:
        if token.kind in ("stop", "blank", "section", "heading"):
            found.append([])
        elif token.kind == "word":
            found[-1].append(token.text.lower())
    return [" ".join(words) for words in found]


def counts_in(prose: str) -> Iterator[int]:
    return (_value(match[1] or match[2]) for match in _COUNT.finditer(prose))


def systems_in(prose: str) -> Iterator[tuple[int, ...]]:
    found = ((_DIMENSIONS[match[2]], _value(match[1])) for match in _PARTIES.finditer(prose))
    return ((dimension,) * count for dimension, count in found if count < 5000)


def system_in_remark(tokens: list[Token]) -> tuple[int, ...] | None:
    """As canon writes it above its own kets."""
    found = [m[1] for token in tokens if (m := re.search(SYSTEM_REMARK, token.text))]
    return tuple(map(int, found[-1].split(","))) if found else None


def changing_words(prose: str) -> list[str]:
    """Those that may add vectors or take some away."""
    return [match[0] for match in _CHANGING.finditer(prose)]


def narrowing_word(near: list[str]) -> str | None:
    """One that may leave out some values of a range, if it stands beside it."""
    return match[0] if (match := _NARROWING.search(" ".join(near))) else None


def _value(word: str) -> int:
    return _VALUES.get(word) or int(word)
