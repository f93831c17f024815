"""Texts whose bars or kets are not what they seem. Every character keeps its place."""

import re

from canon.errors import InputError
from canon.formats.text.decoding import line_at

_TABLE_RULE = re.compile(r"(?m)^\|?(?: *:?-{3,}:? *\|)+(?: *:?-{3,}:?)? *$")
_KET_WITH_I = re.compile(r"(\|[^|\s][^|\n]{0,40}?)i(?! ?i|[a-z]{2})")
_STRAY_I = re.compile(r"(?<![0-9π])[0-9]+i")
_ROOTS_ALONE = re.compile(r"(?m)^[ \t]*√(?:(?:[ \t]*√)+[ \t]*$|[ \t]*$(?!\n[ \t]*[0-9]))")
_BELOW_A_SUM = re.compile(r"(?<=[⟩〉〉>]\n)(?:√\s?[0-9]{1,6}|[0-9]{1,6}(?=\n[)\]]))(?= ?\n)")
STACKED = re.compile(r"(?m)^ ?√\s?[0-9]* ?$")  # a root that may have been below a line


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


def without_displaced_roots(text: str) -> str:
    """Some PDFs give root signs on a line of their own, away from their numbers."""
    return _ROOTS_ALONE.sub(_blanked, text) if "√" in text else text


def without_denominators(text: str) -> str:
    """A PDF gives a fraction line by line, so that what is below a sum follows its last ket."""
    return _BELOW_A_SUM.sub(_blanked, text)


def _blanked(match: re.Match[str]) -> str:
    return re.sub(".", '"', match[0])
