"""A proof as a Python script: the vectors, and then the parts of the `checker` that it needs.

canon chooses a prime and the images of the roots, and the checker only tests them. No script is
given out before it has been run.
"""

import ast
import io
import math
from collections.abc import Iterable
from contextlib import redirect_stdout, suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from canon.errors import TooLarge, Undecided
from canon.running.apart import apart
from canon.running.stopping import Budget, Stop, check
from canon.vectors.primes import MATRIX_BITS, SEARCH_BITS, primes

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

# In units of work of the C++ search. A million of them take about a second in Python.
_QUICK_SEARCH, _MOST_SEARCH = 10_000_000, 100_000_000
_MOST_PRIMES = 200  # only those that divide some number of the set can fail
_CLAIM = """\
A proof that VECTORS is an unextendible product basis (UPB). Run it: python3 proof.py

The claim: the rows are nonzero product vectors, pairwise orthogonal and too few to span
the space, and no product vector is orthogonal to all of them. The exit status is 0 only
if that is confirmed. No rounding is involved, and norms do not matter."""
_NOTATION = """\
Here z is exp(2 pi i / ORDER), and r0, r1, ... are the positive square roots of SQUARES.
A component such as "1/2 z^3 r0 - 2" is a sum of products of those."""

_MAIN = """
if __name__ == "__main__":
    sys.setrecursionlimit(100_000)
    getattr(sys, "set_int_max_str_digits", int)(0)  # numbers may be long
    field = {}
    print(is_upb(VECTORS, DIMENSIONS, field, PRIME, IMAGES, globals()[METHOD]))
"""


def script(vectors: "ProductSet", remarks: list[str], stop: Stop) -> str:
    from canon.formats.writing.kets import row_texts

    method = _method(vectors, stop)
    order, squares, rows = _numbers(vectors)
    lines = [*_CLAIM.splitlines(), *remarks, "", "VECTORS[row][party] lists the components."]
    lines += _NOTATION.splitlines() if order > 2 or squares else ()
    kets = [f"  # {text}" for text in row_texts(vectors)] if vectors._symbols else [""] * len(rows)
    head = (
        "".join(f"# {line}".rstrip() + "\n" for line in lines)
        + "\nVECTORS = [\n"
        + "".join(f"    {row},{ket}\n" for row, ket in zip(rows, kets))
        + f"]\nDIMENSIONS = {list(vectors.dimensions)}\nORDER = {order}\nSQUARES = {squares}\n"
        + f'METHOD = "{method}"\n\n# The checker tests these choices, and does not trust them.\n'
    )
    field = vectors._symbols and vectors._symbols.field
    if field and squares:
        head += f"NEW_MODULO = {field.witnesses()}  # for each root, a prime and images\n"
    made = "field_with_roots(ORDER, SQUARES, NEW_MODULO)" if squares else "Field(ORDER, SQUARES)"
    main = _MAIN.format(made)
    checker = f"{_needed_by(f'{method}{main}')}\n{main}"
    bits = MATRIX_BITS if method == "complement" else SEARCH_BITS
    choices = field.reductions(bits) if field else ((p, [z]) for p, z in primes(bits, order))
    for p, images in islice(choices, _MOST_PRIMES):
        text = f"{head}PRIME = {p}\nIMAGES = {images}  # of z and the roots\n\n{checker}"
        try:
            if apart(math.inf, stop, confirms, text):
                return text
        except Undecided:
            raise Undecided("it is a UPB, but the time ran out while its proof was tried") from None
    raise TooLarge("this is a UPB, but the checker in plain Python does not confirm it")


def confirms(text: str) -> bool:
    """Runs a script of canon's own making."""
    with suppress(SystemExit), redirect_stdout(io.StringIO()):
        exec(text, {"__name__": "__main__"})
        return True
    return False


def _needed_by(code: str) -> str:
    """The imports and definitions of the checker on which this code rests, in their order."""
    source, nodes = _checker()
    needed, last = _names_in(ast.parse(code)), None
    while needed != last:
        last = set(needed)
        needed.update(*(_names_in(node) for node in nodes if _defined_by(node) & last))
    text = ""
    for node in nodes:
        if used := sorted(_defined_by(node) & needed):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                first = min(each.lineno for each in (node, *node.decorator_list))
                text += "\n\n" + "".join(source[first - 1 : node.end_lineno])
            elif isinstance(node, ast.ImportFrom):
                text += f"from {node.module} import {', '.join(used)}\n"
            else:
                is_first = isinstance(node, ast.Assign) and " = " not in text
                text += "\n" * is_first + source[node.lineno - 1]
    return text


@cache
def _checker() -> tuple[list[str], list[ast.stmt]]:
    text = Path(__file__).with_name("checker.py").read_text()
    return text.splitlines(keepends=True), ast.parse(text).body


def _names_in(node: ast.AST) -> set[str]:
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def _defined_by(node: Any) -> set[str]:
    if isinstance(node, ast.Assign):
        return _names_in(node.targets[0])
    return {each.name for each in getattr(node, "names", [node]) if hasattr(each, "name")}


def _numbers(vectors: "ProductSet") -> tuple[int, list[int | str], list[list[list[int | str]]]]:
    if symbols := vectors._symbols:
        field = symbols.field
        texts = [_component(field.terms(x)) for x in symbols.elements]
        rows = [[[texts[k] for k in own] for own in row] for row in zip(*symbols.indices)]
        return field.order, [_component(field.terms(x)) for x in field.radicands], rows
    rows = [
        [[_component([((0,), a), ((1,), b)]) for a, b in own] for own in row]
        for row in zip(*vectors._integers or ())
    ]
    return 4 if any("z" in str(x) for row in rows for own in row for x in own) else 1, [], rows


def _fraction(c: Fraction | int) -> str:
    """Python's own text for a whole number ends at 4,300 digits."""
    return f"{Decimal(c.numerator)}/{Decimal(c.denominator)}".removesuffix("/1")


def _component(terms: Iterable[tuple[tuple[int, ...], Fraction | int]]) -> int | str:
    texts = [
        _fraction(c)
        + f" z^{power}" * bool(power)
        + "".join(f" r{k}" * e for k, e in enumerate(roots))
        for (power, *roots), c in terms
        if c
    ]
    text = " + ".join(texts).replace("+ -", "- ") or "0"
    return int(text) if text.removeprefix("-").isdecimal() and len(text) < 600 else text


def _method(vectors: "ProductSet", stop: Stop) -> str:
    """The search wherever it ends soon, since a reader can follow it in ten minutes."""
    from canon.vectors import complement
    from canon.vectors.extendibility import find_extension

    def search_ends(work: int) -> bool:
        with suppress(Undecided):
            find_extension(vectors, Budget(work, stop))
            return True
        check(stop)
        return False

    if vectors.on_qubits:
        return "search_on_qubits"
    if search_ends(_QUICK_SEARCH):
        return "search"
    if complement.cost(vectors) and complement.decide(vectors, stop).is_unextendible:
        return "complement"
    if search_ends(_MOST_SEARCH):
        return "search"
    raise TooLarge("this is a UPB, but a check in plain Python would take too long")
