"""A list of classes of one size: a shipped catalog, or the result of an enumeration.

Each class is one line of text, in memory and on disk. A line holds the feature list, the canonical
matrix with one letter for each symbol, and the automorphism count, with tabs between them. Lines
are in ascending order, which groups equal feature lists and fixes the ids.

A shipped catalog also has a digit for each class, whose bits are its `TRAITS`.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from typing import cast, overload

from canon.classes import splitting
from canon.core.features import Features, column_features, describe
from canon.errors import InputError
from canon.labelling import engines
from canon.labelling.canonical import certificate_of_canonical
from canon.matrix import Matrix, MatrixLike, as_pattern, parse_size, shown, trusted

TRAITS = {
    "maximal": splitting.is_maximal,
    "minimal": splitting.is_minimal,
    "stacked": splitting.is_stacked,
}
ORDERS = ("id", "automorphisms", "bases")  # and each with a minus sign, for descending

_SYMBOLS, _LETTERS = bytes(range(1, 27)), b"abcdefghijklmnopqrstuvwxyz"
_TO_LETTERS = bytes.maketrans(_SYMBOLS, _LETTERS)
_TO_SYMBOLS = bytes.maketrans(_LETTERS, _SYMBOLS)


@dataclass(frozen=True, slots=True)
class Entry:
    id: str | None  # None outside the shipped catalogs
    matrix: Matrix  # canonical
    certificate: str
    automorphism_count: int
    column_features: Features
    printed_as: tuple[int, ...]  # the numbers of the paper's matrices in this class, from 1
    _traits: int | None = field(default=None, compare=False, repr=False)

    @property
    def maximal(self) -> bool:
        """Whether it is a special case of no other class."""
        return self._has("maximal")

    @property
    def minimal(self) -> bool:
        """Whether no other class is a special case of it."""
        return self._has("minimal")

    @property
    def stacked(self) -> bool:
        """Whether it is two smaller ones, stacked."""
        return self._has("stacked")

    def _has(self, trait: str) -> bool:
        if self._traits is None:
            return TRAITS[trait](self.matrix)
        return bool(self._traits >> list(TRAITS).index(trait) & 1)


@dataclass(frozen=True, repr=False, eq=False)
class Catalog(Sequence[Entry]):
    """Every class of a size, as a sequence of entries. `checks` names the evidence it passed."""

    size: str
    _lines: Sequence[str]
    checks: tuple[str, ...] = ()
    complete: bool = True
    _shipped: bool = False
    _printed: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    _traits: str = ""

    def __contains__(self, value: object) -> bool:
        """Whether the class of a matrix, or an entry, is in this catalog."""
        subject = (
            value.matrix if isinstance(value, Entry) else as_pattern(cast("MatrixLike", value))
        )
        if not isinstance(subject, Matrix) or subject.size != self.size:
            return False
        return index_of(self, trusted(engines.arrange(subject).rows())) is not None

    def __len__(self) -> int:
        return len(self._lines)

    @overload
    def __getitem__(self, index: int) -> Entry: ...
    @overload
    def __getitem__(self, index: slice) -> list[Entry]: ...
    def __getitem__(self, index: int | slice) -> Entry | list[Entry]:
        places = range(len(self))[index]
        return self._entry(places) if isinstance(places, int) else list(map(self._entry, places))

    def __iter__(self) -> Iterator[Entry]:
        return map(self._entry, range(len(self)))

    def __repr__(self) -> str:
        return f"<Catalog {self.size}: {len(self)} classes>"

    def find(self, id: str) -> Entry | None:
        """The entry with an id such as `8x5-07`, or with this certificate."""
        if id.startswith(f"uom1-{self.size}-"):
            index = self._index_by_digest.get(id.rpartition("-")[2])
            return None if index is None else self._entry(index)
        match = re.fullmatch(rf"(?:{self.size}-)?([0-9]{{1,9}})", id)
        if not (match and self._shipped and 1 <= int(match[1]) <= len(self)):
            return None
        return self._entry(int(match[1]) - 1)

    def select(
        self,
        *,
        features: str | None = None,
        automorphism_count: int | None = None,
        column_feature: str | None = None,
        min_automorphisms: int | None = None,
        max_automorphisms: int | None = None,
        maximal: bool | None = None,
        minimal: bool | None = None,
        stacked: bool | None = None,
        sort: str = "id",
    ) -> list[int]:
        """The indices of the entries that pass all the filters given.

        Write a feature list as `1:1+1:1+2:2 2:2+2:2 ...`, in any order. `column_feature` is one
        feature that some column must have. `sort` is `id`, `automorphisms` or `bases`, with a minus
        sign in front for descending order.
        """
        if sort.removeprefix("-") not in ORDERS:
            raise InputError(f"cannot sort by {shown(sort)}: choose {', '.join(ORDERS)}")
        m, n = parse_size(self.size)
        lines = list(self._lines) if features is not None or column_feature is not None else []
        chosen = list(range(len(self)))
        if features is not None:
            start = _normal_features(features, m, n) + "\t"
            chosen = [k for k in chosen if lines[k].startswith(start)]
        if column_feature is not None:  # every feature adds up to m, so none is a part of another
            wanted = re.compile(
                rf"(?<![0-9]){re.escape(_normal_features(column_feature, m, 1))}[ \t]"
            )
            chosen = [k for k in chosen if wanted.search(lines[k])]
        for low, high in (
            (automorphism_count, automorphism_count),
            (min_automorphisms, max_automorphisms),
        ):
            if low is not None or high is not None:
                counts = self._automorphism_counts
                chosen = [
                    k
                    for k in chosen
                    if (low or 0) <= counts[k] and (high is None or counts[k] <= high)
                ]
        for bit, (trait, value) in enumerate(zip(TRAITS, (maximal, minimal, stacked))):
            if value is not None and self._traits:
                digits = {str(d) for d in range(8) if bool(d >> bit & 1) == value}
                chosen = [k for k in chosen if self._traits[k] in digits]
            elif value is not None:
                chosen = [k for k in chosen if self._entry(k)._has(trait) == value]
        if sort.removeprefix("-") == "id":
            return chosen[:: -1 if sort == "-id" else 1]
        keys = self._basis_counts if sort.endswith("bases") else self._automorphism_counts
        return sorted(chosen, key=keys.__getitem__, reverse=sort.startswith("-"))

    def _entry(self, index: int) -> Entry:
        line = self._lines[index]
        matrix = matrix_of(line)
        return Entry(
            self._id(index),
            matrix,
            certificate_of_canonical(matrix),
            int(line.rpartition("\t")[2]),
            column_features(matrix),
            self._printed.get(index + 1, ()),
            int(self._traits[index]) if self._traits else None,
        )

    def _id(self, index: int) -> str | None:
        digits = max(2, len(str(len(self))))
        return f"{self.size}-{index + 1:0{digits}}" if self._shipped else None

    @cached_property
    def _index_by_letters(self) -> dict[str, int]:
        return {line.split("\t")[1]: k for k, line in enumerate(self._lines)}

    @cached_property
    def _index_by_digest(self) -> dict[str, int]:
        texts = {**{code: f"{code - 96} " for code in _LETTERS}, ord(" "): "\n"}
        spelled = (
            (line.split("\t")[1] + " ").translate(texts).replace(" \n", "\n")
            for line in self._lines
        )
        return {sha256(text.encode()).hexdigest()[:32]: k for k, text in enumerate(spelled)}

    @cached_property
    def _automorphism_counts(self) -> list[int]:
        return [int(line[line.rindex("\t") + 1 :]) for line in self._lines]

    @cached_property
    def _basis_counts(self) -> list[int]:
        return [line.count(":") for line in self._lines]


def to_line(canonical: Matrix, automorphism_count: int) -> str:
    features = describe(sorted(column_features(canonical)))
    return f"{features}\t{_letters(canonical)}\t{automorphism_count}"


def matrix_of(line: str) -> Matrix:
    rows = line.split("\t")[1].encode().split()
    return trusted(tuple(tuple(row.translate(_TO_SYMBOLS)) for row in rows))


def caption(entry: Entry) -> str:
    printed = f", printed as {' and '.join(map(str, entry.printed_as))}" if entry.printed_as else ""
    name = f"{entry.id} " if entry.id else ""
    traits = "".join(f", {trait}" for trait in TRAITS if entry.id and entry._has(trait))
    return f"{name}{entry.certificate}, automorphisms: {entry.automorphism_count}{traits}{printed}"


def labelled(
    catalog: Catalog, indices: Iterable[int], *, in_full: bool = False
) -> Iterator[tuple[str, Matrix]]:
    """Entries as the writer takes them: under their id, or else their certificate."""
    for entry in map(catalog._entry, indices):
        yield caption(entry) if in_full else entry.id or entry.certificate, entry.matrix


def lines_of(catalog: Catalog) -> Sequence[str]:
    return catalog._lines


def index_of(catalog: Catalog, canonical: Matrix) -> int | None:
    lines = catalog._lines
    if isinstance(lines, list):
        return catalog._index_by_letters.get(_letters(canonical))
    start = to_line(canonical, 0).removesuffix("0")  # of the line, whatever its count
    index = bisect_left(lines, start)
    return index if index < len(lines) and lines[index].startswith(start) else None


def distribution(catalog: Catalog, indices: Sequence[int]) -> dict[str, list[tuple[int, int]]]:
    """For each quantity, its values in ascending order, with how many classes have each."""
    quantities = {"automorphisms": catalog._automorphism_counts, "bases": catalog._basis_counts}
    return {
        name: sorted(Counter(map(of.__getitem__, indices)).items())
        for name, of in quantities.items()
    }


def traits_digit(matrix: Matrix) -> str:
    return str(sum(has(matrix) << bit for bit, has in enumerate(TRAITS.values())))


def _letters(matrix: Matrix) -> str:
    return b" ".join(map(bytes, matrix.rows)).translate(_TO_LETTERS).decode("latin-1")


def _normal_features(text: str, m: int, n: int) -> str:
    """Columns are told apart by their sums, since a URL turns an unescaped + into a space."""
    columns: list[list[tuple[int, int]]] = []
    for basis in re.split(r"[\s,;+]+", text.strip()):
        if not re.fullmatch(r"[0-9]{1,5}:[0-9]{1,5}", basis):
            raise InputError(f"{shown(text)} is no feature list: write it as 1:1+1:1+2:2 2:2+2:2")
        if not columns or sum(map(sum, columns[-1])) >= m:
            columns.append([])
        a, b = sorted(map(int, basis.split(":")))
        columns[-1].append((a, b))
    if [sum(map(sum, column)) for column in columns] != [m] * n:
        raise InputError(f"this needs {n} feature{'s' * (n > 1)}, each adding up to {m}")
    return describe(sorted(tuple(sorted(column)) for column in columns))
