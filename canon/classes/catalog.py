"""A list of classes of one size: a shipped catalog, or the result of an enumeration.

A shipped catalog has a digit for each class beside its line, whose bits are its `TRAITS`.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import overload

from canon.classes.catalog_lines import digest_of, letters_of, matrix_of, normal_features, to_line
from canon.classes.entries import TRAITS, Entry, caption
from canon.core.features import column_features
from canon.errors import InputError
from canon.hooks import HOOKS
from canon.labelling import engines
from canon.labelling.canonical import certificate_of_canonical
from canon.matrix import Matrix, parse_size, shown, trusted
from canon.results import result

ORDERS = ("id", "automorphisms", "bases")  # and each with a minus sign, for descending


@result
@dataclass(frozen=True, repr=False, eq=False)
class Catalog(Sequence[Entry]):
    """Every class of a size, as a sequence of `Entry`.

    Attributes:
        size: Rows x columns, as in "8x5".
        checks: The names of the independent checks that it passed.
        complete: Whether it has every class. A catalog that canon gives always does.
    """

    size: str
    _lines: Sequence[str]
    checks: tuple[str, ...] = ()
    complete: bool = True
    _shipped: bool = False
    _printed: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    _traits: str = ""

    def __contains__(self, value: object) -> bool:
        """Whether the class of a set, given in any form, is here. What is no set is not."""
        try:
            subject = HOOKS.convert(value, "as_pattern")
        except InputError:
            return False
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
            start = normal_features(features, m, n) + "\t"
            chosen = [k for k in chosen if lines[k].startswith(start)]
        if column_feature is not None:  # every feature adds up to m, so none is a part of another
            wanted = re.compile(
                rf"(?<![0-9]){re.escape(normal_features(column_feature, m, 1))}[ \t]"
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
        return {digest_of(line): k for k, line in enumerate(self._lines)}

    @cached_property
    def _automorphism_counts(self) -> list[int]:
        return [int(line[line.rindex("\t") + 1 :]) for line in self._lines]

    @cached_property
    def _basis_counts(self) -> list[int]:
        return [line.count(":") for line in self._lines]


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
        return catalog._index_by_letters.get(letters_of(canonical))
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
