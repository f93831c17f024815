"""Reading whatever stands for a matrix: any notation, a catalog id, a certificate, or a name."""

import re
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from canon.errors import Doubt, InputError
from canon.formats.options import ReadOptions
from canon.formats.reader import Source, read_source
from canon.formats.reading import Item, Reading, only_item, reading_of
from canon.matrix import Matrix, as_subject

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

_REFERENCE = re.compile(
    r"[0-9]{1,5}x[0-9]{1,5}-[0-9]{1,9}|(?:uom|upb)[0-9]{1,3}-[0-9]{1,5}x[0-9]{1,5}-[0-9a-f]{32}"
    r"|(?:(?:gen)?(?:shifts|tiles)|pyramid|sixparam|quadres|min4x4|feng[24]|cj(?:bip|4k1)|john2)[0-9a-z^]{0,12}(?::[0-9.,e+-]{1,99})?",
    re.IGNORECASE,
)


def read(source: Source, options: ReadOptions | None = None) -> Matrix:
    """The one matrix in some text, in a file's bytes, at a `Path`, or in an array or a list.

    A `str` is always the text itself, never the name of a file. A doubt is issued as a warning.

    >>> read("|000>, |1+->, |-1+>, |+-1>")
    Matrix([[1, 1, 1], [2, 3, 3], [3, 2, 4], [4, 4, 2]])
    >>> read("8x5-07").size
    '8x5'
    """
    item = _one(source, options)
    if item.matrix is None:
        raise InputError(f"these are {item.size}, and only qubits have a matrix: use read_vectors")
    return item.matrix


def read_vectors(source: Source, options: ReadOptions | None = None) -> "ProductSet":
    """The one set of concrete vectors in a source, on parties of any dimensions.

    >>> read_vectors("|0>|0-1>, |0-1>|2>, |2>|1-2>, |1-2>|0>, |0+1+2>|0+1+2>")
    <ProductSet: 5 vectors on 3,3>
    """
    if (vectors := _one(source, options).vectors) is None:
        raise InputError("this is only a pattern, with no definite vectors: `realize` gives some")
    return vectors


def read_all(source: Source, options: ReadOptions | None = None) -> Reading:
    """Every matrix or product set in the source, with its place.

    >>> read_all("A = [1 1; 2 1];  B = [1; 2]").read_as
    'a matrix in brackets, as in MATLAB'
    """
    short = isinstance(source, str | bytes) and len(source) < 200
    text = (
        (source.decode("utf-8-sig", "replace") if isinstance(source, bytes) else source)
        if short
        else ""
    )
    if is_reference(text := str(text).strip()):
        from canon.reference.known_sets import look_up

        found, what = look_up(text.lower())
        if isinstance(found, Matrix):
            return reading_of([Item(text, found)], what)
        return reading_of(
            [Item(text, found.matrix if found.on_qubits else None, _vectors=found)], what
        )
    return read_source(source, options or ReadOptions())


def is_reference(text: str) -> bool:
    """Whether it has the form of a catalog id, a certificate, or the name of a UPB."""
    return bool(_REFERENCE.fullmatch(text))


def subject(value: Any, refusal: InputError | None) -> "Matrix | ProductSet":
    """For `as_subject`, a value that is no plain matrix. `refusal` says why it is none."""
    for field in ("vectors", "matrix"):  # as a catalog's entry has, or a set that was built
        if hasattr(held := getattr(value, field, None), "height"):
            return as_subject(cast("Matrix", held))
    try:
        return _one(value, None).subject
    except InputError:
        if refusal and (not isinstance(value, Iterable) or _is_flat_rows(value)):
            raise refusal from None
        raise


def _is_flat_rows(value: Any) -> bool:
    """Whether it was surely meant as symbols, so that the first refusal is the clearer one."""
    rows = value if isinstance(value, list | tuple) else [None]
    return all(
        isinstance(row, int)
        or (isinstance(row, list | tuple) and all(isinstance(e, int) for e in row))
        for row in rows
    )


def _one(source: Source, options: ReadOptions | None) -> Item:
    item = only_item(read_all(source, options))
    for doubt in item.doubts:
        warnings.warn(doubt, Doubt, stacklevel=3)
    return item
