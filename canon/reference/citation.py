"""How to cite a class."""

from canon.classes.entries import Entry
from canon.version import VERSION


def bibtex(entry: Entry) -> str:
    name = entry.id or entry.certificate
    rows, columns = entry.matrix.height, entry.matrix.width
    return (
        f"@misc{{canon:{name},\n"
        "  key = {canon},\n"
        "  title ="
        f" {{Class {{{name}}} of the unextendible orthogonal matrices"
        f" of size ${rows} \\times {columns}$}},\n"
        f"  howpublished = {{The catalogs of \\texttt{{canon}}, version {VERSION}}},\n"
        f"  note = {{Certificate \\texttt{{{entry.certificate}}}}}\n"
        "}\n"
    )
