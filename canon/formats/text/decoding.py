"""From a text file's bytes to text with plain spaces, signs and line ends."""

import codecs
import re

from canon.errors import InputError
from canon.formats.findings import Findings

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = {
    **dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"), ""),
    **dict.fromkeys(map(ord, "\r\x0c\x85\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "\u2212\u2013"), "-"),
    **dict.fromkeys(map(ord, "\u2032\u2019\u2018\u00b4\u02b9\u02bc"), "'"),
    **dict.fromkeys(map(ord, "\u201c\u201d"), '"'),
    **dict.fromkeys(map(ord, "\u2223\uff5c"), "|"),
    0x2033: "''",
}
_ALIGNED = {code: new or " " for code, new in _PLAIN.items() if len(new) < 2}


def encoding_of(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2], head[1:400:2]
    if odd and odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if odd and even.count(0) > len(even) / 2 else "utf-8"


def decode(data: bytes, findings: Findings) -> str:
    encoding = encoding_of(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"byte {error.start}: the file is not valid {encoding}") from None
    findings.note("text in the Windows code page 1252")
    return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def plain(text: str) -> str:
    if text.isascii() and not any(odd in text for odd in "\r\x0c\x1a"):
        return text
    return text.replace("\r\n", "\n").translate(_PLAIN)


def aligned(text: str) -> str:
    """As `plain`, but with every character in its place."""
    if text.isascii() and not any(odd in text for odd in "\r\x0c\x1a"):
        return text
    return text.replace("\r\n", " \n").translate(_ALIGNED)


def tidy(text: str) -> str:
    text = plain(text)
    if odd := re.search("[\x00-\x08\x0e-\x1f\ud800-\udfff]", text):
        raise InputError(
            f"line {line_at(text, odd.start())}: this is not text, nor a .npy, .npz, .mat or .xlsx"
            f" file (it holds the character {odd[0]!r})"
        )
    return text


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


class LineCounter:
    """Line numbers for positions that ascend, without counting from the top each time."""

    def __init__(self, text: str) -> None:
        self._text, self._position, self._line = text, 0, 1

    def at(self, position: int) -> int:
        self._line += self._text.count("\n", self._position, position)
        self._position = position
        return self._line


def blank_out(pattern: str, text: str) -> str:
    """Removes what matches, but keeps its line ends so that messages name the right lines."""
    return re.sub(pattern, lambda match: " " + "\n" * match[0].count("\n"), text)
