"""How to cite a class."""

import canon
from canon.classes.entries import Entry


def bibtex(entry: Entry) -> str:
    """
    >>> print(bibtex(canon.catalog("4x3")[0]).splitlines()[0])
    @misc{canon:4x3-01,
    """
    name = entry.id or entry.certificate
    rows, columns = entry.matrix.height, entry.matrix.width
    return (
        f"@misc{{canon:{name},\n"
        "  key = {canon},\n"
        "  title ="
        f" {{Class {{{name}}} of the unextendible orthogonal matrices"
        f" of size ${rows} \\times {columns}$}},\n"
        f"  howpublished = {{The catalogs of \\texttt{{canon}}, version {canon.__version__}}},\n"
        f"  note = {{Certificate \\texttt{{{entry.certificate}}}}}\n"
        "}\n"
    )
