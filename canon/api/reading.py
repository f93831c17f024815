"""Reading and writing."""

from typing import TYPE_CHECKING

from canon.api.inputs import as_pattern, as_reading, one_item
from canon.errors import InputError
from canon.formats.options import ReadOptions
from canon.formats.reading import Reading, Source
from canon.matrix import Matrix, MatrixLike

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet


def read(source: Source, options: ReadOptions | None = None) -> Matrix:
    """The one matrix in a source. A doubt about the reading is issued as the warning `Doubt`.

    Args:
        source: Anything that `read_all` takes.
        options: Settles what the source leaves ambiguous, and picks one of several matrices.

    Returns:
        The matrix. Vectors on qubits give their pattern.

    Raises:
        InputError: If the source cannot be read, holds several sets, or is not on qubits.

    Examples:
        >>> read("|000>, |1+->, |-1+>, |+-1>")
        Matrix([[1, 1, 1], [2, 3, 3], [3, 2, 4], [4, 4, 2]])
        >>> read("8x5-07").size
        '8x5'
    """
    item = one_item(source, options)
    if item.matrix is None:
        raise InputError(f"these are {item.size}, and only qubits have a matrix: use read_vectors")
    return item.matrix


def read_vectors(source: Source, options: ReadOptions | None = None) -> "ProductSet":
    """The one set of concrete vectors in a source, on parties of any dimensions.

    Args:
        source: Anything that `read_all` takes.
        options: Settles what the source leaves ambiguous, and picks one of several sets.

    Returns:
        The vectors. A doubt about the reading is issued as the warning `Doubt`.

    Raises:
        InputError: If the source cannot be read, holds several sets, or gives only a pattern.

    Examples:
        >>> read_vectors("|0>|0-1>, |0-1>|2>, |2>|1-2>, |1-2>|0>, |0+1+2>|0+1+2>")
        <ProductSet: 5 vectors on 3,3>
    """
    if (vectors := one_item(source, options).vectors) is None:
        raise InputError("this is only a pattern, with no definite vectors: `realize` gives some")
    return vectors


def read_all(source: Source, options: ReadOptions | None = None) -> Reading:
    """Every matrix or product set in a source, and how it was read. The command is `read`.

    Args:
        source: A text, a file's bytes, a `pathlib.Path`, an array, a data frame, a list of rows or
            of kets, a catalog id, a certificate, the name of a UPB, or a result that holds a set.
            A `str` is always the text itself, and never the name of a file.
        options: Settles what the source leaves ambiguous.

    Returns:
        The sets with their places, what was assumed, and any doubts.

    Raises:
        InputError: If nothing in the source can be read. The message names the cause and place.
        OSError: If a path cannot be opened.

    Examples:
        >>> read_all("A = [1 1; 2 1];  B = [1; 2]").read_as
        'a matrix in brackets, as in MATLAB'
    """
    return as_reading(source, options)


def write(matrix: MatrixLike, format: str = "table") -> str:
    """A set as text that reads back to the same pattern.

    Args:
        matrix: The set, in any form that `read_all` takes.
        format: `table`, `json`, `csv`, `latex`, `kets` or `matlab`. Beyond qubits, `csv` and
            `matlab` are refused, and `table` gives kets.

    Returns:
        The text, which ends in a line feed.

    Raises:
        InputError: If the input cannot be read, or cannot be written in this format.

    Examples:
        >>> print(write([[1, 1, 1], [2, 3, 5]], "kets"), end="")
        |0,0,0>
        |1,+,a>
    """
    if isinstance(subject := as_pattern(matrix), Matrix):
        from canon.formats.writing.writer import matrix_text

        return matrix_text(subject, format)
    from canon.formats.writing.vector_files import vectors_text

    return vectors_text(subject, format)
