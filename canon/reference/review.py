"""A referee's report on many matrices, such as all those in a paper."""

import io
import os
import time
from array import array
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from canon import native
from canon.classes.catalogs import summaries
from canon.classes.classification import PIECE_SIZE, MatrixClass, Sorter, in_parallel, sort_piece
from canon.core.verification import UNEXTENDIBLE, Status, Verdict
from canon.errors import InputError
from canon.formats.options import ReadOptions, check_limit
from canon.formats.reader import Source
from canon.formats.reading import Item, Reading
from canon.formats.streaming import Lists, Tables, items_of_table, pieces_of
from canon.matrix import Matrix, system_text
from canon.reference.locations import Places
from canon.reference.sources import read_all
from canon.vectors.validity import verify

if TYPE_CHECKING:
    from canon.vectors.product_set import ProductSet

MOST_EXAMINED = 2_000  # members whose own rows are kept, so that their faults can be shown
_PAIRS_LISTED = 20


@dataclass(frozen=True, slots=True)
class Broken:
    member: int
    item: Item
    verdict: Verdict


@dataclass(frozen=True, slots=True)
class SizeGroup:
    size: str
    classes: tuple[int, ...]  # indices into the review's classes
    is_fragment: bool  # no UOM has this shape, so these are parts of something else
    catalog_total: int | None  # how many classes the size has, if its catalog is shipped


@dataclass(frozen=True, slots=True)
class Review:
    classes: tuple[MatrixClass, ...]
    statuses: tuple[Status, ...]  # by class
    places: Places  # by member
    sizes: tuple[SizeGroup, ...]
    broken: tuple[Broken, ...]  # but for fragments; in a long batch, the first of each class
    read_as: str
    skipped: tuple[str, ...]
    doubts: tuple[str, ...]


def review(source: Source, options: ReadOptions | None = None, *, seconds: float = 30) -> Review:
    """Sorts the matrices of a source into classes and sizes, and finds the faults of the others.

    >>> found = review("A = [1 1 1; 2 3 3; 3 2 4; 4 4 2];  B = [1 1 1; 2 3 3; 3 2 4; 4 4 1]")
    >>> found.classes[0].catalog_id, found.broken[0].verdict.non_orthogonal_pairs
    ('4x3-01', ((0, 3),))
    """
    reviewer = Reviewer(options or ReadOptions())
    if isinstance(source, os.PathLike):
        with Path(source).open("rb") as file:
            reviewer.add_file(file)
    elif isinstance(source, str | bytes):
        reviewer.add_file(
            io.BytesIO(source.encode(errors="replace") if isinstance(source, str) else source)
        )
    else:
        reviewer.add_reading(read_all(source, options))
    return reviewer.result(seconds)


class Reviewer:
    """Takes one source after another. `prefix` comes before the places of the next one."""

    def __init__(self, options: ReadOptions, *, most_streamed: int | None = None) -> None:
        self.options, self.prefix = options, ""
        self._most_streamed = replace(options, max_batch=most_streamed)
        self._sorter, self._places = Sorter(), Places()
        self._kept: dict[int, Item] = {}  # by member
        self._read_as: dict[str, None] = {}
        self._skipped: list[str] = []
        self._doubts: list[str] = []

    def add_file(self, file: BinaryIO, after_piece: Callable[[], None] = lambda: None) -> None:
        for piece, found in in_parallel(_sorted, pieces_of(file, self.options)):
            if isinstance(piece, Reading):
                self.add_reading(piece)
            elif isinstance(piece, Tables):
                self._add_tables(piece, *found)
            else:
                self._read_as["JSON"] = None
                self._add_lists(piece, found, partial(_item_of_rows, self.options))
            check_limit(self._most_streamed, "max_batch", self._sorter.count)
            after_piece()

    def add_reading(self, reading: Reading) -> None:
        self._read_as[reading.read_as] = None
        self._skipped += (self.prefix + why for why in reading.skipped)
        for item in reading.items:
            self._places._add(self.prefix + item.place)
        self._add_members([item.pattern for item in reading.items], lambda k: reading.items[k])

    def add_values(self, values: Sequence[Any], read: Callable[[Any, int], Item]) -> None:
        """`read` gets a value and its index, if it is more than small, plain rows."""
        pieces = (
            Lists(list(values[k : k + PIECE_SIZE]), k) for k in range(0, len(values), PIECE_SIZE)
        )
        for piece, found in in_parallel(_sorted, pieces):
            self._add_lists(piece, found, read)

    def _add_members(
        self, subjects: Sequence["Matrix | ProductSet"], item: Callable[[int], Item]
    ) -> None:
        self._add_sorted(*sort_piece(subjects), item, keep_all=True)

    def _add_lists(
        self, piece: Lists, found: tuple[list[bytes], list[int]], read: Callable[[Any, int], Item]
    ) -> None:
        forms, places = found
        first, matrices = piece.first_number, piece.matrices
        self._places._extend(f"{self.prefix}matrix", range(first, first + len(matrices)))
        self._add_sorted(
            forms,
            places,
            lambda k: read(matrices[k], first + k),
            keep_all=first == 0 and len(matrices) < MOST_EXAMINED,
        )

    def _add_tables(
        self, piece: Tables, forms: list[bytes], places: list[int], *spans: bytes
    ) -> None:
        lines, starts, ends = (array("q", each) for each in spans)

        def read(k: int) -> list[Item]:
            return items_of_table(piece.text[starts[k] : ends[k]], lines[k], self.options)

        self._read_as["tables of numbers"] = None
        done = 0
        for k in (
            [*(k for k, place in enumerate(places) if place < 0), len(places)]
            if -1 in places
            else [len(places)]
        ):
            self._places._extend(f"{self.prefix}line", lines[done:k])
            self._add_sorted(forms, places[done:k], lambda i, start=done: read(start + i)[0])  # type: ignore[misc]
            items, done = read(k) if k < len(places) else [], k + 1
            for item in items:
                self._places._add(self.prefix + item.place)
                self._add_sorted([], [-1], lambda _, own=item: own)  # type: ignore[misc]

    def _add_sorted(
        self,
        forms: list[bytes],
        places: list[int],
        item: Callable[[int], Item],
        *,
        keep_all: bool = False,
    ) -> None:
        sorter, known = self._sorter, len(self._sorter.matrices)
        by_place = {
            place: sorter.class_of_form(forms[place])
            for place in dict.fromkeys(places)
            if place >= 0
        }
        if -1 in places:
            classes = [
                by_place[p] if p >= 0 else sorter.class_of(item(k).pattern)
                for k, p in enumerate(places)
            ]
        else:
            classes = list(map(by_place.__getitem__, places))
        # Only what turns out to be no UOM is read in full, since a UOM has no faults and no doubts.
        suspects = {
            c
            for c in (set(classes) if keep_all else range(known, len(sorter.matrices)))
            if self._is_suspect(c)
        }
        for k, number in enumerate(classes if suspects else ()):
            if number in suspects and len(self._kept) < MOST_EXAMINED:
                self._keep(sorter.count + k, item(k))
                suspects -= set() if keep_all else {number}
        sorter.add(classes)

    def _is_suspect(self, number: int) -> bool:
        subject = self._sorter.matrices[number]
        if len(self._kept) >= MOST_EXAMINED:
            return False
        return (
            not isinstance(subject, Matrix)
            or verify(subject, seconds=0, max_pairs=0).status not in UNEXTENDIBLE
        )

    def _keep(self, member: int, item: Item) -> None:
        self._kept[member] = item
        if not _is_fragment(item.pattern) or any("is a vector" in doubt for doubt in item.doubts):
            self._doubts += (f"{self._places[member]}: {doubt}" for doubt in item.doubts)

    def result(self, seconds: float) -> Review:
        """The classes share `seconds` for their statuses. A small matrix needs none of it."""
        deadline, classes = time.monotonic() + seconds, self._sorter.classes()
        statuses = [_status(each, deadline) for each in classes]
        groups: dict[str, list[int]] = defaultdict(list)
        for k, each in enumerate(classes):
            subject = each.matrix
            groups[
                subject.size
                if isinstance(subject, Matrix)
                else f"{subject.height} vectors on {system_text(sorted(subject.dimensions))}"
            ].append(k)
        sizes = (
            SizeGroup(
                size,
                tuple(own),
                _is_fragment(classes[own[0]].matrix),
                summaries()[size]["count"] if size in summaries() else None,
            )
            for size, own in groups.items()
        )
        examined = (
            Broken(
                member,
                item,
                verify(item.subject, seconds=deadline - time.monotonic(), max_pairs=_PAIRS_LISTED),
            )
            for member, item in self._kept.items()
            if not _is_fragment(item.pattern)
        )
        broken = (
            b for b in examined if b.verdict.status in (Status.EXTENDIBLE, Status.NOT_ORTHOGONAL)
        )
        return Review(
            tuple(classes),
            tuple(statuses),
            self._places,
            tuple(sizes),
            tuple(broken),
            "; ".join(self._read_as),
            tuple(self._skipped),
            tuple(self._doubts),
        )


def _sorted(piece: Reading | Tables | Lists) -> Any:
    if isinstance(piece, Tables):
        return native.sort_tables(*piece)
    return sort_piece(piece.matrices) if isinstance(piece, Lists) else None


def _item_of_rows(options: ReadOptions, rows: Any, number: int) -> Item:
    try:
        matrix = Matrix(rows)
    except InputError as error:
        raise InputError(f"matrix {number}, {error}") from None
    check_limit(options, "max_rows", matrix.height)
    check_limit(options, "max_columns", matrix.width)
    return Item(f"matrix {number}", matrix)


def _status(each: MatrixClass, deadline: float) -> Status:
    if each.catalog_id:
        return Status.COMPLETE_BASIS if each.matrix.height == 2**each.matrix.width else Status.UOM
    return verify(each.matrix, seconds=deadline - time.monotonic(), max_pairs=0).status


def _is_fragment(subject: "Matrix | ProductSet") -> bool:
    m, n = subject.height, subject.width
    return isinstance(subject, Matrix) and (m <= n or (m - 1).bit_length() > n)
