"""The words and the exit statuses that many answers share."""

from collections.abc import Iterable
from enum import IntEnum

STATUS_WORDS = {
    "upb": "a UPB",
    "uom": "a UOM",
    "complete_basis": "a complete basis",
    "extendible": "no UOM: it is extendible",
    "not_orthogonal": "no UOM: it is not orthogonal",
    "undecided": "orthogonal, but the test of extendibility ran out of time",
}


class Exit(IntEnum):
    YES = 0
    NO = 1
    TROUBLE = 2
    UNDECIDED = 3


def plural(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def status_words(status: str, on_qubits: bool) -> str:
    return STATUS_WORDS[status] if on_qubits else STATUS_WORDS[status].replace("no UOM", "no UPB")


def spaced(numbers: Iterable[object]) -> str:
    return " ".join(map(str, numbers))


EXITS = {"uom": Exit.YES, "upb": Exit.YES, "complete_basis": Exit.YES, "undecided": Exit.UNDECIDED}
