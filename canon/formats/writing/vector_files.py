"""Concrete vectors, and operators on them, as files."""

import io
import json
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from canon.errors import InputError
from canon.formats.writing.kets import vector_text
from canon.matrix import shown, system_text
from canon.vectors.factoring import finest_systems
from canon.vectors.product_set import ProductSet, Vectors, tensored


def listed(numbers: Any) -> list[Any]:
    """For JSON: the same nested lists, with [re, im] for each complex number."""
    if isinstance(numbers, np.ndarray):
        pairs: list[Any] = np.stack([numbers.real, numbers.imag], axis=-1).tolist()
        return pairs
    if isinstance(numbers, Iterable):
        return [
            listed(each)
            for each in (numbers.tolist() if isinstance(numbers, ProductSet) else numbers)
        ]
    return [float(numbers.real), float(numbers.imag)]


def _parties(vectors: ProductSet | Vectors) -> list[Vectors]:
    return list(vectors.parties if isinstance(vectors, ProductSet) else vectors.transpose(1, 0, 2))


def array_to_npy(array: Any) -> bytes:
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def arrays_to_npz(arrays: dict[str, Any]) -> bytes:
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()


def arrays_to_mat(**arrays: Any) -> bytes:
    import scipy.io

    stream = io.BytesIO()
    scipy.io.savemat(stream, arrays)
    return stream.getvalue()


def to_npy(vectors: ProductSet | Vectors) -> bytes:
    """Of shape (rows, parties, dimension), or full vectors as rows if the dimensions differ."""
    if isinstance(vectors, np.ndarray):
        return array_to_npy(vectors)
    if len(set(vectors.dimensions)) == 1:
        return array_to_npy(np.stack(vectors.parties, axis=1))
    return array_to_npy(tensored(vectors.parties))


def needs_dimensions(vectors: ProductSet, format: str) -> bool:
    """Whether the file alone would not show the system, since it holds no dimensions."""
    is_full = format == "npy" and len(set(vectors.dimensions)) > 1
    return is_full and finest_systems(tensored(vectors.parties), None) != [vectors.dimensions]


def to_mat(vectors: ProductSet | Vectors) -> bytes:
    """The cell array `parties`, with a d x m matrix for each party, as QETLAB takes them."""
    parties = _parties(vectors)
    cells = np.empty((1, len(parties)), dtype=object)
    for j, party in enumerate(parties):
        cells[0, j] = party.T
    return arrays_to_mat(parties=cells)


def _kets(vectors: ProductSet) -> str:
    rows = "".join(vector_text(row) + "\n" for row in vectors.tolist())
    return f"# on the system {system_text(vectors.dimensions)}, up to norms\n{rows}"


def _latex(vectors: ProductSet) -> str:
    rows = enumerate(vectors.tolist())
    body = " \\\\\n".join(
        f"  |\\psi_{{{i}}}\\rangle &= {vector_text(row, latex=True)}" for i, row in rows
    )
    return (
        f"% on the system {system_text(vectors.dimensions)},"
        f" up to norms\n\\begin{{align*}}\n{body}\n\\end{{align*}}\n"
    )


VECTOR_TEXTS: dict[str, Callable[[ProductSet], str]] = {
    "json": lambda vectors: json.dumps({"vectors": listed(vectors)}) + "\n",
    "kets": _kets,
    "latex": _latex,
}
VECTOR_FILES = {"npy": to_npy, "mat": to_mat}


def vectors_text(vectors: ProductSet, format: str) -> str:
    if format not in ("table", *VECTOR_TEXTS):
        raise InputError(
            f"vectors beyond qubits are written as {', '.join(VECTOR_TEXTS)},"
            f" and not as {shown(format)}"
        )
    return VECTOR_TEXTS.get(format, _kets)(vectors)


def vector_file(vectors: ProductSet, format: str) -> bytes:
    if format in VECTOR_FILES:
        return VECTOR_FILES[format](vectors)
    if format not in VECTOR_TEXTS:
        known = ", ".join([*VECTOR_TEXTS, *VECTOR_FILES])
        raise InputError(f"vectors cannot be written as {shown(format)}: choose {known}")
    return VECTOR_TEXTS[format](vectors).encode()


def operator_file(name: str, operator: Vectors, format: str) -> bytes:
    """As .npy, or as .mat with one variable."""
    return array_to_npy(operator) if format == "npy" else arrays_to_mat(**{name: operator})
