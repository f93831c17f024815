"""The grammar of kets, and the statements that it finds in a text."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, LarkError, Token

from canon.errors import InputError, TooLarge
from canon.formats.text.kets import KET

_GREEK = "alpha|beta|gamma|delta|theta|vartheta|phi|varphi|omega|lambda|mu|nu|eta|xi|zeta|chi|tau"
_GRAMMAR = """
start: sum (_EQUALS sum)*
?sum: [SIGN] product (SIGN product)*
product: power ((_TIMES | OVER | GAP)? power)*
?power: atom | atom _POWER _TIMES? atom | atom _POWER _OPEN _TIMES sum _CLOSE
?atom: KET | NUMBER | NAME
     | _OPEN sum _CLOSE -> group
     | _OPEN sum (_COMMA sum)+ _CLOSE -> components
     | FUNCTION atom -> call
     | _FRACTION atom atom -> fraction
%declare KET NUMBER NAME FUNCTION SIGN OVER GAP _FRACTION _TIMES _POWER _EQUALS _OPEN _CLOSE _COMMA
"""
# The first that matches is taken. A GAP is a space between two factors. The last four are no
# mathematics, and never reach the grammar.
_TOKENS = {
    "KET": re.sub(r"\(\?P<[a-z]+>", "(?:", KET.pattern),
    "FUNCTION": r"\\?(?:sqrt|cos|sin|exp)(?![a-z])|√",
    "_FRACTION": r"\\[dt]?frac(?![a-z])",
    "_TIMES": r"⊗|\\(?:otimes|cdot|times)(?![a-z])|\(x\)|[*·]|x(?= ?[|(])",
    "SIGN": r"[+±∓-]|\\(?:pm|mp)(?![a-z])",
    "_EQUALS": r"(?:& ?)?(?::?=|\\equiv|\\coloneqq|≡)(?: ?&)?",
    "_OPEN": r"(?:\\(?:left|[bB]igg?l?) ?)?[(\[]|\{",
    "_CLOSE": r"(?:\\(?:right|[bB]igg?r?) ?)?[)\]]|\}",
    "NAME": rf"(?:\\(?:pi|{_GREEK})|pi|[A-Za-z])(?![A-Za-z])"
    rf"(?:_(?:\w|\{{\w{{1,9}}\}}))?|[α-ω](?:_\w)?",
    "NUMBER": r"[0-9]{1,40}(?:\.[0-9]{1,40})?(?:e[+-]?[0-9]{1,3})?",
    "OVER": "/",
    "_POWER": r"\^",
    "_COMMA": ",",
    "THIN": r"\\[,;:!]|\\(?:left|right)(?![a-z])\.?|\\(?:rm|mathrm)(?![a-z])",
    "SPACE": r"[ \t~]+|\\q?quad(?![a-z])|\\ ",
    "WORD": r"[^\W\d_]{2,}",
    "OTHER": r"\\(?:begin|end|label|ref|cite|tag)\{[^{}]{0,99}\}|\\[A-Za-z]+|\\?[\s\S]",
}
_SCANNER = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _TOKENS.items()))

_MOST_DEPTH = 32
_MOST_TOKENS = 2**18  # with no comma, word or line end among them
_STARTS = {"KET", "_OPEN", "NUMBER", "_FRACTION", "FUNCTION"}
_DANGLING = {"SIGN", "_TIMES", "OVER", "_EQUALS", "GAP", "_COMMA", "_POWER"}


class Statement(NamedTuple):
    """Expressions with = between them. `before` is the text since the statement before."""

    sides: list[Any]
    line: int
    before: str


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", maybe_placeholders=False)


def statements(text: str, first_line: int) -> Iterator[Statement]:
    """Those that hold a ket, or give a name a value. The last has no sides, and ends the text."""
    end, line = 0, first_line
    for run in _runs(text):
        has_ket = any(token.type == "KET" for token in run)
        if not has_ket and [token.type for token in run[:2]] != ["NAME", "_EQUALS"]:
            continue
        start = run[0].start_pos or 0
        own_line = line + text.count("\n", end, start)
        if not (sides := _sides(run)):
            if not has_ket:
                continue
            raise InputError(
                f"line {own_line}: cannot make sense of {text[start : run[-1].end_pos][:60]!r}"
            )
        _refuse_broken_ket(text[end:start], own_line)
        yield Statement(sides, own_line, text[end:start])
        end = run[-1].end_pos or 0
        line = own_line + text.count("\n", start, end)
    _refuse_broken_ket(text[end:], line)
    yield Statement([], line, text[end:])


def _refuse_broken_ket(gap: str, line: int) -> None:
    if re.search(r"\|(?![^|]{1,40}\|)|\\ket(?![a-z])|⟩|\\rangle", gap):
        raise InputError(f"line {line}: a ket here is not closed, or not opened")


def _sides(run: list[Token]) -> list[Any]:
    if len(run) == 1:
        return list(run)
    parser = _parser().parse_interactive()
    try:
        for token in run:
            parser.feed_token(token)
        return list(parser.feed_eof(run[-1]).children)  # type: ignore[no-untyped-call]
    except LarkError:
        return []


def _runs(text: str) -> Iterator[list[Token]]:
    """The stretches of mathematics. Words, punctuation and line ends part them."""
    run: list[Token] = []
    opened: list[int] = []  # where in `run` the brackets are that have not closed
    spaced = False
    for match in _SCANNER.finditer(text):
        kind = match.lastgroup or ""
        if match[0] == "x" and not (run and run[-1].type in ("KET", "_CLOSE")):
            kind = "NAME"
        token = Token(kind, match[0], match.start(), end_pos=match.end())
        # In |0>$\\otimes$|1> a dollar sign is only spacing. Elsewhere it ends a formula.
        if kind in ("SPACE", "THIN") or (token == "$" and _joins(run, text, match.end())):
            spaced |= kind == "SPACE"
            continue
        if (
            token in ("\n", "\\\\", "&")
            and run
            and (run[-1].type in _DANGLING - {"_COMMA"} or _is_in_sum(run, opened))
        ):
            continue  # the expression goes on in the next line
        if token == "\n" and run and _is_wrapped(run, text, match.end()):
            continue
        in_components = kind == "_COMMA" and opened and _defines(run, opened[-1])
        if (
            kind in ("WORD", "OTHER")
            or (kind == "_COMMA" and not in_components)
            or (kind == "_CLOSE" and not opened)
        ):
            yield from _trimmed(run, opened)
            run, opened = [], []
        else:
            if (
                spaced
                and run
                and run[-1].type in ("KET", "_CLOSE")
                and kind in _STARTS
                and run[-1] != "}"
            ):
                run.append(Token.new_borrow_pos("GAP", " ", token))
            if kind == "_OPEN" and len(opened) >= _MOST_DEPTH:
                raise InputError(f"brackets pass the nesting limit of {_MOST_DEPTH}")
            opened += [len(run)] if kind == "_OPEN" else []
            opened = opened[:-1] if kind == "_CLOSE" else opened
            run += _single_digits(run, token)
            if len(run) > _MOST_TOKENS:
                raise TooLarge(f"one expression passes the limit of {_MOST_TOKENS} terms")
        spaced = False
    yield from _trimmed(run, opened)


def _joins(run: list[Token], text: str, position: int) -> bool:
    following = re.compile(r"\s{0,9}\$?(?:\\otimes|⊗|\\?ket|\|)").match(text, position)
    return bool(run and following and (run[-1].type in ("KET", "_TIMES")))


def _is_wrapped(run: list[Token], text: str, position: int) -> bool:
    """Whether the next line starts with ⊗, or goes on with a row of an alignment after its &=."""
    line = text[position : position + 200].partition("\n")[0].lstrip()
    is_aligned = any(token.type == "_EQUALS" and "&" in token for token in run[:9])
    return line.startswith(("⊗", "\\otimes")) or (
        is_aligned and "=" not in line.partition("\\\\")[0]
    )


def _is_in_sum(run: list[Token], opened: list[int]) -> bool:
    return (
        bool(opened) and run[opened[-1]].endswith("(") and any(t.type == "SIGN" for t in run[-4:])
    )


def _defines(run: list[Token], bracket: int) -> bool:
    """Whether a bracket holds the components of a state, as in |a> = (1, 2)."""
    return (
        [t.type for t in run[:2]] == ["KET", "_EQUALS"]
        and run[bracket] != "{"
        and all(t.type != "KET" for t in run[2:99])
    )


def _single_digits(run: list[Token], token: Token) -> list[Token]:
    """LaTeX takes one digit as an argument, so \\frac12 is a half."""
    if run and run[-1].type == "_FRACTION" and token.isdecimal():
        return [Token.new_borrow_pos("NUMBER", digit, token) for digit in token]
    return [token]


def _trimmed(run: list[Token], opened: list[int]) -> Iterator[list[Token]]:
    """Without brackets that never close, and what a label or a bullet leaves at its ends."""
    for start, end in zip([0, *(k + 1 for k in opened)], [*opened, len(run)]):
        piece = run[start:end]
        kets = [k for k, token in enumerate(piece) if token.type == "KET"]
        if kets:
            labels = [k for k in range(kets[0]) if piece[k].type == "_EQUALS"]
            first, last = labels[-1] + 1 if labels else 0, len(piece)
            while piece[first].type in _DANGLING - {"SIGN"}:
                first += 1
            while piece[last - 1].type in _DANGLING:
                last -= 1
            piece = piece[first:last]
        if piece:
            yield piece
