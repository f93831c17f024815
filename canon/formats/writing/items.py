"""One set as text, with as much of it as the format can hold."""

from contextlib import suppress

from canon.errors import InputError
from canon.formats import provenance
from canon.formats.items import Item
from canon.formats.options import ReadOptions
from canon.formats.reader import read_source
from canon.formats.writing.writer import matrix_text
from canon.matrix import system_text

PATTERN_ALONE = "this holds the pattern alone, and not the amplitudes of the vectors"
_COMMENT_SIGNS = {"table": "#", "kets": "#", "latex": "%", "matlab": "%"}


def text_of(item: Item, format: str) -> tuple[str, bool]:
    """Also whether it holds all the amplitudes that the set has."""
    sign = _COMMENT_SIGNS.get(format)
    above = provenance.comment({"doubts": item.doubts}, sign) if sign and item.doubts else ""
    in_own_words = _with_letters if item._vectors else _in_own_names
    if format == "kets" and (own := in_own_words(item)):
        return above + own, True
    if (vectors := item.one_member().vectors) and (format == "kets" or not item.matrix):
        from canon.formats.writing.vector_files import vectors_text

        return vectors_text(vectors, format), True
    assert item.matrix is not None
    return above + matrix_text(item.matrix, format), not item.has_amplitudes


def _with_letters(item: Item) -> str | None:
    """A family stays one, if its kets alone say the same."""
    if not (free := item._free):
        return None
    text = provenance.comment({"first_level": 1} if item._first_level else {}, "#")
    text += f"# on the system {system_text(item.dimensions)}, up to norms\n"
    text += "".join(row + "\n" for row in item.kets() or ())
    with suppress(InputError):
        again = read_source(text, ReadOptions()).only()._free
        if again and again.parties == free.parties:
            return text
    return None


def _in_own_names(item: Item) -> str | None:
    """Named states, such as |+> or |a>, stay what they are, if they need no options to be read."""
    if not item._key or item._key.is_drawn or not (rows := item.kets()):
        return None
    if item._key.before == "|" and item.matrix:
        rows = [f"|{','.join(cells)}>" for cells in item._key.cells]
    text = provenance.comment({"first_level": 1} if item._first_level else {}, "#")
    text += "".join(row + "\n" for row in rows)
    with suppress(InputError):
        [again] = read_source(text, ReadOptions()).items
        if item.matrix and again.matrix and again.matrix.renamed() == item.matrix.renamed():
            return text if again.has_amplitudes == item.has_amplitudes else None
    return None
