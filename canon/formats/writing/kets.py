"""Concrete vectors as kets, with all their digits."""

from collections.abc import Iterable, Sequence

from canon.formats.reading import Item


def state_text(components: Sequence[complex], *, latex: bool = False) -> str:
    """Up to its norm and its sign.

    >>> state_text([1, 0, -2]), state_text([0, 0.7j]), state_text([0.6, 0.8j], latex=True)
    ('(|0> - 2|2>)', '|1>', '(0.6|0\\\\rangle + 0.8i|1\\\\rangle)')
    """
    close = "\\rangle" if latex else ">"
    terms = [(k, complex(z)) for k, z in enumerate(components) if z]
    if len(terms) == 1:
        return f"|{terms[0][0]}{close}"
    if len({abs(z) for _, z in terms}) == 1 and not any(z.real and z.imag for _, z in terms):
        terms = [(k, z / abs(z)) for k, z in terms]
    sign = -1 if terms[0][1].real < 0 else 1
    text = " ".join(f"{_coefficient(sign * z)}|{k}{close}" for k, z in terms)
    return f"({text.removeprefix('+ ')})"


def vector_text(parties: Iterable[Sequence[complex]], *, latex: bool = False) -> str:
    return "".join(state_text(local, latex=latex) for local in parties)


def kets_of(item: Item) -> list[str] | None:
    """Each row as a ket, in the source's own names where it has them."""
    if item.matrix and (rows := list(map(item.written, item.matrix)))[0].endswith((">", ">)")):
        return rows
    return list(map(vector_text, item.vectors.tolist())) if item.vectors else None


def _coefficient(z: complex) -> str:
    if z.real and z.imag:
        return f"+ ({_real(z.real)}{'+' if z.imag > 0 else '-'}{_real(abs(z.imag))}i)"
    part = z.real or z.imag
    size = "" if abs(part) == 1 else _real(abs(part))
    return f"{'+' if part > 0 else '-'} {size}{'i' if z.imag else ''}"


def _real(x: float) -> str:
    return str(int(x)) if x.is_integer() and abs(x) < 2**53 else repr(x)
