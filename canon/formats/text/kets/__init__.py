"""Product vectors as papers print them: kets or tuples, in ASCII, Unicode or LaTeX.

Nothing is run as code. A formula that gives a vector is used whole, or its set is refused. The
words that speak of a set are followed, or known to be harmless, or else doubted.

`reader` runs the passes, each of which has a folder:

    decoding    str -> Source          comments, macros, and what a PDF did to the text
    parsing     Source -> Clause       tokens, the formulas among them, and the grammar
    binding     Clause -> Context      definitions, ranges and systems, and where each is in force
    expanding   Context -> Family      the vectors of each formula, and of named sets
    grouping    Family -> Group        which vectors are one set
    accounting  Group -> Account       doubts, and the role of every character

This module only tells whether a text is for this reader, and so loads none of them.
"""

import re

from canon.errors import InputError
from canon.formats.options import ReadOptions

_KET = r"\\[kK]et(?![A-Za-z])|(?:\||\\l?vert|\\mid)[^|<>⟩〉〉\n]{1,9999}?(?:[>⟩〉〉]|\\rangle)"
_ARRAY = r"\\begin\{(?:array\}\s*\{[^{}]{0,40}|[pbB]?(?:small)?matrix\*?)\}"
_TIMES = r"(?:⊗|\\otimes|\(x\))"
_TUPLE = r"\([^()\n,]{1,99}(?:,[^()\n,]{1,99}){1,999}+\)"
_SIDE_BY_SIDE = (
    rf"(?m)(?:^|[=$])[ \t&]*{_TUPLE}(?:(?:[ \t]|\\,)*{_TUPLE})++(?=[ \t,;.]*(?:$|[&$\\]))"
)
_UNIT_VECTOR = r"(?<![A-Za-z])e\}?_"


def has_vectors(text: str, options: ReadOptions) -> bool:
    """Whether it has kets or products, as it stands or with its macros written out."""
    if has_kets(text) or _has_products(text, options) or closes_kets_with_i(text):
        return True
    if "\\" not in text:
        return False
    from canon.formats.text.macros import Source, has_macros

    if not has_macros(text):
        return False
    try:
        written = Source(text, options.max_nesting).text
    except InputError:  # the reader of matrices needs fewer of the macros
        return False
    return has_kets(written) or _has_products(written, options)


def has_kets(text: str) -> bool:
    return bool(re.search(_KET, re.sub(r"(?m)^[ \t]*#.*$", "", text)))


def closes_kets_with_i(text: str) -> bool:
    """Whether it has |0i for |0>. A line that ends in a bar is the row of a table."""
    return bool(re.search(r"(?m)\|0+i(?![^\n]{0,999}\|[ \t]*$)", text)) and not has_kets(text)


def _has_products(text: str, options: ReadOptions) -> bool:
    """Whether tuples or column vectors are multiplied. Tuples of symbols are rows of a matrix."""
    factor = rf"[(\[][^()\[\]\n]{{1,99}}[,;]|{_ARRAY}|\\[dt]?binom|{_UNIT_VECTOR}"
    if re.search(_TIMES, text) and re.search(factor, text):
        return True
    if re.search(rf"\\end\{{[pb]matrix\}}[\s\\,]{{0,9}}{_ARRAY}[^&]{{1,400}}?\\end", text):
        return True
    if options.entries == "symbols" or options.symbols != "from-1":
        return False
    lines = re.findall(_SIDE_BY_SIDE, text[:100_000])
    return len(lines) > 1 and bool(re.search(r"[-./]|(?<![0-9])0", "".join(lines)))


def without_vectors(text: str) -> str:
    """Blanks the arrays that hold a state's components or only lay out kets. Matrices stay."""

    def blanked(match: re.Match[str]) -> str:
        body, start = match["body"], match.start()
        cells = re.split(r"&|\\\\", body)
        near = text[max(start - 80, 0) : start].rpartition("\\\\")[2], text[match.end() :][:40]
        is_defined = re.search(r"(?:[>⟩]|\\rangle|\\ket\{[^=]*\})[\s&]*:?=[^=|$]*$", near[0])
        is_factor = re.search(rf"(?:{_TIMES}|\\end\{{\w+\}})[\s\\,(a-z]*$", near[0]) or re.match(
            rf"[\s\\,)a-z]*?(?:\^\S+)?\s*(?:{_TIMES}|\\begin)", near[1]
        )
        is_state = "&" not in body and (is_defined or is_factor or has_times)
        beside = re.search(rf"{_TIMES}\s*$", near[0]) or re.match(rf"\s*{_TIMES}", near[1])
        is_row = "\\\\" not in body and beside
        kets = [re.findall(_KET, cell) for cell in cells]
        lists_kets = any(kets) and (
            "=" in body
            or "&" not in body
            or any(len(own) > 1 for own in kets)
            or bool(re.search(r"(?:\||\\ket\{)\s*[0-9+-]{2}|[>}e]\s*,|\\otimes|⊗", body))
        )
        if is_state or is_row or lists_kets or ("=" in body and re.search(_TIMES, body)):
            return re.sub(r"[^\n]", " ", match[0])
        return match[0]

    has_times = bool(re.search(_TIMES, text))
    inner = rf"{_ARRAY}(?P<body>(?:[^\\]|\\(?!begin|end|bma))*+)\\end\{{\w+\*?\}}"
    for _ in range(2):  # an array may hold column vectors
        text = re.sub(inner, blanked, text)
    return text
