"""The options for reading, described once for the command and the service."""

from types import NoneType
from typing import Any, NamedTuple, get_args

from canon import ReadOptions


class Option(NamedTuple):
    kind: Any
    help: str


def _choices(name: str) -> Any:
    kind = ReadOptions.__annotations__[name]
    return get_args(kind)[0] if NoneType in get_args(kind) else kind


OPTIONS = {
    "symbols": Option(
        _choices("symbols"), "Mates are 1,2 (the default); 0,1; k,-k; k,k+s; or a,A."
    ),
    "mates": Option(str, "Pairs of names that are mates, as in u:d,l:r."),
    "vectors": Option(_choices("vectors"), "Whether each row is a vector, or each column."),
    "dimensions": Option(str, "Of the parties, as in 3,4."),
    "entries": Option(_choices("entries"), "Whether numbers name states, or are components."),
    "header": Option(bool, "Whether a table's first row is a header."),
    "index": Option(bool, "Whether its first column is an index."),
    "unspaced": Option(bool, "Whether 234 is three entries."),
    "blank_lines": Option(_choices("blank_lines"), "Whether they part matrices."),
    "shorthand": Option(bool, "Whether |0-1> is |0> - |1>."),
    "prose": Option(_choices("prose"), "Whether a lone ket in a sentence is a vector."),
    "levels": Option(_choices("levels"), "Whether a party's first level is |0> or |1>."),
    "values": Option(str, "For free letters, as in d=5,theta=pi/3. classify also takes n=4..8."),
    "tolerance": Option(float, "Smaller overlaps count as 0. By default the data set it."),
    "pick": Option(int, "Which of a file's matrices, from 0."),
    "line": Option(int, "The same, by the line where it starts."),
}
