"""Sorts a batch of matrices into classes.

Small matrices go to the C++, whose own labeller finds the repeats. nauty then labels each class
once.
"""

from array import array
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from canon import native
from canon.classes.catalogs import shipped_id
from canon.labelling import engines
from canon.labelling.canonical import certificate, digest
from canon.matrix import Matrix, trusted
from canon.results import result
from canon.running.cores import cores

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

Piece = TypeVar("Piece")
Result = TypeVar("Result")

PIECE_SIZE = 4096  # matrices


@result
@dataclass(frozen=True, slots=True)
class MatrixClass:
    """The members of a batch that are equivalent to one another.

    Attributes:
        certificate: What they share.
        members: Their indices in the batch.
        catalog_id: Their id, if they are in a shipped catalog.
        matrix: The canonical matrix. Beyond qubits, the first member.
    """

    certificate: str
    members: tuple[int, ...]
    catalog_id: str | None
    matrix: "Matrix | ProductSet"


class Sorter:
    """Keeps a matrix for each class, and a number for each member."""

    def __init__(self) -> None:
        self.count = 0
        self.matrices: list[Matrix | ProductSet] = []  # by class
        self._certificates: list[str] = []
        self._members: list[array[int]] = []
        self._by_text: dict[bytes, int] = {}
        self._by_form: dict[bytes, int] = {}

    def class_of(self, subject: "Matrix | ProductSet") -> int:
        if isinstance(subject, Matrix):
            arranged = engines.arrange(subject)
            text = arranged.text()
        else:
            text = certificate(subject).encode()
        number = self._by_text.setdefault(text, len(self.matrices))
        if number == len(self.matrices):
            is_matrix = isinstance(subject, Matrix)
            self.matrices.append(trusted(arranged.rows()) if is_matrix else subject)
            self._certificates.append(digest(subject.size, text) if is_matrix else text.decode())
            self._members.append(array("q"))
        return number

    def class_of_form(self, form: bytes) -> int:
        if (number := self._by_form.get(form)) is None:
            number = self._by_form[form] = self.class_of(trusted(native.rows_of_form(form)))
        return number

    def add(self, classes: Iterable[int]) -> None:
        """The next members, by the numbers of their classes."""
        members, numbers = self._members, list(classes)
        for index, number in enumerate(numbers, self.count):
            members[number].append(index)
        self.count += len(numbers)

    def classes(self) -> list[MatrixClass]:
        """In order of first appearance."""
        found = (
            MatrixClass(text, tuple(members), shipped_id(m) if isinstance(m, Matrix) else None, m)
            for text, members, m in zip(self._certificates, self._members, self.matrices)
        )
        return sorted(found, key=lambda each: each.members[0])


def classify(
    waiting: Iterator[Piece], subject_of: Callable[[Piece], "Matrix | ProductSet"]
) -> list[MatrixClass]:
    """The C++ takes small, plain rows as they are. `subject_of` gets any other member."""
    sorter = Sorter()
    pieces = iter(lambda: list(islice(waiting, PIECE_SIZE)), [])
    for piece, (forms, places) in in_parallel(sort_piece, pieces):
        known = list(map(sorter.class_of_form, forms))
        sorter.add(
            known[k] if k >= 0 else sorter.class_of(subject_of(m)) for m, k in zip(piece, places)
        )
    return sorter.classes()


def sort_piece(piece: Sequence[object]) -> tuple[list[bytes], list[int]]:
    return native.sort_rows([each.rows if type(each) is Matrix else each for each in piece])


def in_parallel(
    work: Callable[[Piece], Result], pieces: Iterator[Piece]
) -> Iterator[tuple[Piece, Result]]:
    """In order, on all cores, with only a few pieces in memory. A lone piece starts no thread."""
    first = list(islice(pieces, 2))
    if len(first) < 2:
        yield from ((piece, work(piece)) for piece in first)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(cores()) as threads:
        running = deque((piece, threads.submit(work, piece)) for piece in first)
        while running:
            running += (
                (p, threads.submit(work, p)) for p in islice(pieces, 2 * cores() - len(running))
            )
            piece, future = running.popleft()
            yield piece, future.result()
