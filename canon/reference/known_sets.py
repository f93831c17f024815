"""Everything that canon holds or builds, by id, by certificate and by name."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from canon.classes.catalogs import NoCatalog, shipped, summaries
from canon.errors import InputError, Undecided
from canon.existence import atlas, recipes
from canon.labelling.canonical import canonical_form, certificate
from canon.matrix import Matrix, parse_size
from canon.paper.printed import EXAMPLES, PRINTED_8X5

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

PAPER = "Cheng and Chen's paper (arXiv:2402.11785)"


@dataclass(frozen=True, slots=True)
class KnownSet:
    name: str
    subject: "Matrix | ProductSet"
    certificate: str

    @property
    def matrix(self) -> Matrix:
        return self.subject if isinstance(self.subject, Matrix) else self.subject.matrix


def look_up(text: str) -> tuple["Matrix | ProductSet", str]:
    """What an id, a certificate or a name stands for, and the same in words."""
    if not (size := re.match(r"(?:u..\d+-)?(\d+x\d+)-", text)):
        from canon.existence.building import named_set

        return named_set(text), f"the UPB named {text}"
    m, n = parse_size(size[1])
    if size[1] in summaries() and (entry := shipped(m, n).find(text)):
        return entry.matrix, f"the catalog entry {entry.id}"
    if text[0].isdecimal():
        known = (
            f"which has {len(shipped(m, n))}" if size[1] in summaries() else "since none is shipped"
        )
        raise NoCatalog(f"{text} is no id of the {size[1]} catalog, {known}")
    for each in known_sets(m, n, text.startswith("uom")):
        if each.certificate == text:
            if isinstance(each.subject, Matrix) or each.subject.on_qubits:
                return canonical_form(each.matrix).matrix, each.name
            from canon.vectors.product_set import standing_in

            return standing_in(each.subject), f"the pattern of {each.name}"
    raise NoCatalog(
        "nothing that canon holds has this certificate. It is a digest, from which the matrix"
        " cannot be worked out: give the matrix itself"
    )


@lru_cache(maxsize=32)
def known_sets(m: int, n: int, on_qubits: bool) -> tuple[KnownSet, ...]:
    """The known sets of m rows and n parties. The entries of the catalogs are not among them."""
    found = [*(_matrices(m, n) if on_qubits else ()), *_named(m, n, on_qubits)]
    return tuple(
        KnownSet(name, each, certificate(each)) for name, each in found if each.size == f"{m}x{n}"
    )


def _matrices(m: int, n: int) -> Iterator[tuple[str, Matrix]]:
    yield from (
        (f"matrix {k} of the 8x5 matrices in {PAPER}", each) for k, each in PRINTED_8X5.items()
    )
    yield from ((f"the example {name} of {PAPER}", each) for name, each in EXAMPLES.items())
    size, report = f"{m}x{n}", atlas.exists(m, n)
    if report.matrix:
        yield f"the atlas's witness for {size}: {report.reason}", report.matrix
    if (stored := recipes.stored_witnesses().get(size)) and Matrix(
        stored["matrix"]
    ) != report.matrix:
        yield (
            f"the stored witness for {size}: found by `{stored['command']}`",
            Matrix(stored["matrix"]),
        )


def _named(m: int, n: int, on_qubits: bool) -> Iterator[tuple[str, "ProductSet"]]:
    from canon.existence.building import NAMED, named_set

    if on_qubits:
        names = [
            f"{name}:{n}"
            for name, extra in (("genshifts", 1), ("feng4m2", 2), ("john2p4k", 4))
            if m == n + extra
        ]
        names += {(4, 3): ["shifts"], (6, 4): ["feng2x2x2x2"], (11, 8): ["john2p8"]}.get((m, n), [])
    else:
        names = [
            name
            for name, each in NAMED.items()
            if not each.parameters and "qubits" not in each.system
        ]
        names = [name for name in names if NAMED[name].system.count(",") + 1 == n]
        if n == 2:
            names += ["sixparam"] * (m == 5) + [f"quadres:{(m + 1) // 2}"] * (m % 2)
            names += [f"gentiles1:{d}" for d in range(4, 34, 2) if (d - 1) ** 2 == m]
            names += [f"gentiles2:{a},{2 + (m - 1) // a}" for a in range(3, 34) if (m - 1) % a == 0]
            names += [f"cjbip:{m // 2},{m // 2}"] * (m % 2 == 0 and m <= 16)
        names += [f"cj4k1:{m - 3}"] * (n == 3 and m % 4 == 0 and m <= 20)
    for name in names:
        with suppress(InputError, Undecided):  # the family has no member of this size
            if (vectors := named_set(name)).on_qubits == on_qubits:
                yield f"the UPB {name} ({NAMED[name.partition(':')[0]].source})", vectors
