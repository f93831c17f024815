"""Sorts a batch of matrices into classes.

Small matrices go to the C++, whose own labeller finds the repeats. nauty then labels each class
once.
"""

import os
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
from canon.matrix import Matrix, MatrixLike, as_pattern, trusted
from canon.running.cores import cores

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

Piece = TypeVar("Piece")
Result = TypeVar("Result")

PIECE_SIZE = 4096  # matrices


@dataclass(frozen=True, slots=True)
class MatrixClass:
    certificate: str
    members: tuple[int, ...]  # indices into the batch
    catalog_id: str | None
    matrix: "Matrix | ProductSet"  # the canonical one; beyond qubits, the first member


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


def classify(matrices: Iterable[MatrixLike]) -> list[MatrixClass]:
    """The classes, in order of first appearance. The batch is read once and not kept.

    It may also be one text or file that holds the matrices.

    >>> [c.members for c in classify([[[1], [2]], [[1], [1]], [[4], [3]]])]
    [(0, 2), (1,)]
    """
    if isinstance(matrices, str | bytes | os.PathLike):
        import canon

        matrices = [item.pattern for item in canon.read_all(matrices).items]
    # A generator may hand out one list again and again, so what it gives is copied at once.
    waiting = iter(matrices) if isinstance(matrices, Sequence) else map(as_pattern, matrices)
    sorter = Sorter()
    for piece, (forms, places) in in_parallel(
        sort_piece, iter(lambda: list(islice(waiting, PIECE_SIZE)), [])
    ):
        known = list(map(sorter.class_of_form, forms))
        sorter.add(
            known[k] if k >= 0 else sorter.class_of(as_pattern(m)) for m, k in zip(piece, places)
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
