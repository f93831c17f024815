"""How to cite a class or a set. canon names no author, so a record has a `key` instead."""

import re
from typing import TYPE_CHECKING
from urllib.parse import quote

from canon.classes.entries import Entry
from canon.errors import InputError, Undecided
from canon.existence.registry import family_of
from canon.matrix import Matrix, system_text
from canon.reference.known_sets import known_sets
from canon.reference.novelty import Finding, recognize
from canon.version import VERSION, YEAR

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

_MATCHES = {
    "unitaries": "Known as",
    "tiling": "It has the tiling of",
    "pattern": "It has the pattern of",
}


def of_entry(entry: Entry, address: str | None) -> str:
    name, (m, n) = entry.id or entry.certificate, (entry.matrix.height, entry.matrix.width)
    known = known_sets(m, n) if entry.names else ()
    named = (each.registered for each in known if each.certificate == entry.certificate)
    return _record(
        name,
        f"Class {{{name}}} of the unextendible orthogonal matrices of size ${m} \\times {n}$",
        f"The catalogs of \\texttt{{canon}}, version {VERSION}",
        address and address + (f"#catalog/{m}x{n}/{entry.id}" if entry.id else ""),
        [
            f"Certificate \\texttt{{{entry.certificate}}}",
            *_reference("Known as", next(filter(None, named), None)),
        ],
    )


def of_set(subject: "Matrix | ProductSet", address: str | None, seconds: float | None) -> str:
    found = recognize(subject, seconds)
    if found.finding is Finding.UNDECIDED:
        raise Undecided("the set could not be verified in time, so it is not cited")
    if found.finding is Finding.NO_UPB:
        raise InputError(f"there is nothing to cite. {found.summary}")
    is_on_qubits = found.certificate.startswith("uom")
    system = (
        f"{subject.width} qubits"
        if isinstance(subject, Matrix) or is_on_qubits
        else f"the system ${system_text(subject.dimensions)}$"
    )
    name = found.named[0] if found.named else None
    notes = [f"Certificate \\texttt{{{found.certificate}}}"]
    notes += [f"Tiling \\texttt{{{found.tiling.certificate}}}"] if found.tiling else []
    return _record(
        found.certificate,
        f"An unextendible set of {subject.height} product vectors on {system}",
        f"Verified by \\texttt{{canon}}, version {VERSION}",
        address and address + (f"#known/{name}" if name else ""),
        [*notes, *_reference(_MATCHES.get(found.matched or "", ""), name)],
    )


def _reference(words: str, name: str | None) -> list[str]:
    if not (name and (family := family_of(name))):
        return []
    title = family.about.title.replace("^", "\\^{}") + f" ({name})" * (":" in name)
    return [f"{words} {title}: " + re.sub(r'"([^"]*)"', r"``\1''", family.about.source)]


def _record(key: str, title: str, how: str, address: str | None, notes: list[str]) -> str:
    fields = {"key": "canon", "title": title, "howpublished": how, "year": YEAR, "version": VERSION}
    fields |= {"url": quote(address, ":/#,%?=&")} if address else {}
    lines = (
        f"  {name} = {{{value}}}" for name, value in {**fields, "note": ". ".join(notes)}.items()
    )
    return f"@misc{{canon:{key},\n" + ",\n".join(lines) + "\n}\n"
