"""Kets, in ASCII, Unicode or LaTeX. Nothing is evaluated as code.

`syntax` has the grammar, and finds the statements in a text. `algebra` works out their sums and
products. `listing` decides which of them are the vectors.
"""

import re

from canon.formats.meaning.names import MARK

_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,40}\}){0,40}\}){0,40}\}"
_OPEN = r"(?:\\(?:left|[bB]igl?) ?)?(?:\||\\l?vert(?![a-z]))"
_CLOSE = r"(?:\\(?:right|[bB]igr?) ?)?(?:[>⟩〉〉]|\\rangle)"
KET = re.compile(
    rf"(?:\\[kK]et\s*(?:\{{(?P<braced>(?:[^{{}}]|{_BRACED}){{1,9999}}+)\}}|(?P<bare>[0-9+-]|(?<="
    r" )[A-Za-z]))"
    rf"|{_OPEN}(?P<plain>[^|<>⟩〉〉\n]{{1,9999}}?){_CLOSE})"
    rf"(?P<mark>{MARK})?(?P<party>_(?:\w|{_BRACED}))?"
)
COMMENT = re.compile(r"(?m)^[ \t]*#.*$")


def is_kets(text: str) -> bool:
    return bool(KET.search(COMMENT.sub("", text)))


def as_components(text: str) -> str:
    """Writes a state that is defined by a column vector as (1, 0)."""
    name = r"(?:[>⟩]|\\rangle|\\ket\{[^=]{1,40}\})[\s&]{0,9}:?=[^=|$]{0,60}?"
    column = r"\\begin\{[pb]matrix\}([^&]{1,400}?)\\end\{[pb]matrix\}"
    return re.sub(f"({name}){column}", lambda m: m[1] + "(" + m[2].replace("\\\\", ",") + ")", text)
