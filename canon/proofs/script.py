"""A proof as a Python script: the vectors, and then the `checker`."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from canon.errors import TooLarge, Undecided
from canon.formats.writing.kets import row_texts
from canon.running.stopping import Budget, Stop, check
from canon.vectors import complement
from canon.vectors.extendibility import find_extension
from canon.vectors.product_set import ProductSet

_QUICK_COMPLEMENT = 4_000_000  # in the units of `complement.cost`: a few seconds in Python
_MOST_SEARCH = 100_000_000  # units of work in C++, which is about a second
_NOTATION = """\
Here z is exp(2 pi i / ORDER), and r0, r1, ... are the positive square roots of SQUARES.
A component such as "1/2 z^3 r0 - 2" is a sum of products of those."""


def script(vectors: ProductSet, remarks: list[str], stop: Stop) -> str:
    order, squares, rows = _numbers(vectors)
    lines = [
        "A proof that VECTORS is an unextendible product basis (UPB). Run it: python3 proof.py",
        "",
        "The claim: the rows are nonzero product vectors, pairwise orthogonal and too few to span",
        "the space, and no product vector is orthogonal to all of them. The exit status is 0 only",
        "if that is confirmed. No rounding is involved, and norms do not matter.",
        *remarks,
        "",
        "VECTORS[row][party] lists the components.",
        *(_NOTATION.splitlines() if order > 2 or squares else ()),
    ]
    kets = [f"  # {text}" for text in row_texts(vectors)] if vectors._symbols else [""] * len(rows)
    checker = Path(__file__).with_name("checker.py").read_text()
    return (
        "".join(f"# {line}".rstrip() + "\n" for line in lines)
        + "\nVECTORS = [\n"
        + "".join(f"    {row},{ket}\n" for row, ket in zip(rows, kets))
        + f"]\nDIMENSIONS = {list(vectors.dimensions)}\nORDER = {order}\nSQUARES = {squares}\n"
        + f'METHOD = "{_method(vectors, stop)}"  # either one is sound, and this is the quicker\n\n'
        + checker[checker.index("\nimport ") + 1 :]
        + '\n\nif __name__ == "__main__":\n'
        + "    sys.setrecursionlimit(100_000)\n"
        + "    print(check(VECTORS, DIMENSIONS, ORDER, SQUARES, METHOD))\n"
    )


def _numbers(vectors: ProductSet) -> tuple[int, list[int | str], list[list[list[int | str]]]]:
    if symbols := vectors._symbols:
        field = symbols.field
        texts = [_component(field.terms(x)) for x in symbols.elements]
        rows = [[[texts[k] for k in own] for own in row] for row in zip(*symbols.indices)]
        return field.order, [_component(field.terms(x)) for x in field.radicands], rows
    rows = [
        [[_component([((0,), a), ((1,), b)]) if b else a for a, b in own] for own in row]
        for row in zip(*vectors._integers or ())
    ]
    return 4 if any(type(x) is str for row in rows for own in row for x in own) else 1, [], rows


def _component(terms: Iterable[tuple[tuple[int, ...], Fraction | int]]) -> int | str:
    texts = [
        str(c) + f" z^{power}" * bool(power) + "".join(f" r{k}" * e for k, e in enumerate(roots))
        for (power, *roots), c in terms
        if c
    ]
    text = " + ".join(texts).replace("+ -", "- ") or "0"
    return int(text) if text.removeprefix("-").isdecimal() else text


def _method(vectors: ProductSet, stop: Stop) -> str:
    def search_ends(work: int) -> bool:
        with suppress(Undecided):
            find_extension(vectors, Budget(work, stop))
            return True
        check(stop)
        return False

    if vectors.on_qubits:
        return "search"
    cost = complement.cost(vectors)
    is_costly = cost is None or cost > _QUICK_COMPLEMENT
    # Where both take long, an early end of the search in C++ shows that it is the quicker.
    if is_costly and search_ends(min(_MOST_SEARCH, (cost or 10**12) // 30)):
        return "search"
    if cost and complement.decide(vectors, stop).is_unextendible:
        return "complement"
    if search_ends(_MOST_SEARCH):
        return "search"
    raise TooLarge("this is a UPB, but a check in plain Python would take too long")
