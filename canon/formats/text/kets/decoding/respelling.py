"""Texts whose bars or kets are not what they seem. Every character keeps its place."""

import re

from canon.errors import InputError
from canon.formats.text.decoding import line_at
from canon.formats.text.kets.parsing.tokens import Gap, Token

_TABLE_RULE = re.compile(r"(?m)^\|?(?: *:?-{3,}:? *\|)+(?: *:?-{3,}:?)? *$")
_KET_WITH_I = re.compile(r"(\|[^|\s][^|\n]{0,40}?)i(?! ?i|[a-z]{2})")
_STRAY_I = re.compile(r"(?<![0-9π])[0-9]+i")
_MARKED_LEVEL = re.compile(r"[\s,]*([0-9]{1,4}|[+-])_(?:([A-F])|\{([A-F])\})\s*")
_UNIT_LETTERS = {"e", "\\mathbfe", "\\bme", "\\vece", "\\boldsymbole"}


def without_table_bars(text: str) -> str:
    """The bars of a Markdown table part its cells, as & does."""
    if "---" not in text or not _TABLE_RULE.search(text):
        return text
    text = _TABLE_RULE.sub(lambda match: ";" * len(match[0]), text)
    text = re.sub(r"(?m)(?<!\S)\|(?= *$)", ";", text)
    return re.sub(r"(?<!\S)\|(?!\S)", "&", text).replace("\\|", " |")


def with_closed_kets(text: str) -> str:
    """In some PDFs the angle of a ket is copied as the letter i."""
    text = _KET_WITH_I.sub(r"\1⟩", text)
    if stray := _STRAY_I.search(text):
        raise InputError(
            f"line {line_at(text, stray.start())}: the kets end in the letter i, as some PDFs give"
            f" them, and it is unclear whether {stray[0][:20]} ends one. Close each ket with >"
        )
    return text


def with_parties_outside(tokens: list[Token]) -> list[Token]:
    """|0_A> is |0>_A, unless the text defines such kets. Other letters may name bases."""
    marked = {
        k: _MARKED_LEVEL.findall(t.text)
        for k, t in enumerate(tokens)
        if t.kind == "ket" and "_" in t.text and not _MARKED_LEVEL.sub("", t.text)
    }
    letters = {bare or braced for own in marked.values() for _, bare, braced in own}
    is_defined = any(t.kind == "=" for k in marked for t in tokens[k + 1 : k + 2])
    if is_defined or not letters >= {"A", "B"}:
        return tokens
    found: list[Token] = []
    for k, token in enumerate(tokens):
        if own := marked.get(k):
            parties = ",".join(bare or braced for _, bare, braced in own)
            found.append(token._replace(text=",".join(level for level, _, _ in own)))
            token = token._replace(kind="sub", text=parties, gap=Gap.NONE)
        found.append(token)
    return found


def with_unit_vectors(tokens: list[Token]) -> list[Token]:
    """In a text with no kets, e_1 is |1>. Beside kets, \\binom is a number and no column vector."""
    kinds = {token.kind for token in tokens}
    if "ket" in kinds:
        if "binom" not in kinds:
            return tokens
        return [t._replace(kind="other") if t.kind == "binom" else t for t in tokens]
    triples = zip(tokens, tokens[1:], tokens[2:])
    if any(a.text in _UNIT_LETTERS and (b.kind, c.kind) == ("sub", "=") for a, b, c in triples):
        return tokens  # the text gives them a meaning of its own
    found: list[Token] = []
    for token in tokens:
        last = found[-1] if found else token
        if token.kind == "sub" and last.kind == "letter" and last.text in _UNIT_LETTERS:
            found[-1] = last._replace(kind="ket", text=token.text, end=token.end)
        else:
            found.append(token)
    return found
