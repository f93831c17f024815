"""The report on many matrices."""

import json
from collections.abc import Iterator
from typing import Any, Literal, cast

from typing_extensions import TypedDict

from canon import Catalogued, Review, Status

from .results import plain
from .shared import Pair, Unread, shape, unread_of
from .verdicts import as_written

_PLACES_LISTED = 10
_CLASSES_A_PIECE = 1_000


@shape
class MatrixClass(TypedDict):
    """The members that have one pattern. Beyond qubits, that does not decide their status."""

    certificate: str
    members: tuple[int, ...]
    catalog_id: str | None
    status: Status
    """That of all its members, or `undecided` if they differ in it."""
    statuses: tuple[Status, ...]
    """That of each member."""
    places: list[str]
    """Where its first ten members stand."""


@shape
class SizeGroup(TypedDict):
    size: str
    classes: tuple[int, ...]
    """Indices into `classes`."""
    fragments: bool
    """Whether no UOM has this shape, so that these can only be parts of something."""
    catalog_total: int | None
    """How many classes there are of this size, if its catalog is shipped."""


@shape
class Broken(TypedDict):
    member: int
    place: str
    size: str
    status: Status
    non_orthogonal_pairs: tuple[Pair, ...]
    """The first twenty."""
    non_orthogonal_count: int
    extension_as_written: str | None


@shape
class KnownMember(TypedDict):
    member: int
    """On qubits, only the first member of a class is listed."""
    name: str
    matched: str
    """What it has in common with that set: `unitaries`, `tiling` or `pattern`."""


@shape
class Classes(TypedDict):
    up_to: Literal["pattern"]
    """What the members of a class share. Their vectors may differ."""
    classes: list[MatrixClass]
    sizes: list[SizeGroup]
    broken: list[Broken]
    """Up to 2,000 members that are no UOMs; in a long batch, the first of each class."""
    read_as: str
    doubts: tuple[str, ...]
    skipped: tuple[str, ...]
    unread: list[Unread]
    known: list[KnownMember]
    """The members that match a set of the registry. Outside the catalogs, 50 are looked up."""


def classes(review: Review) -> Classes:
    texts = {status: cast(Status, status.value) for status in Status}  # quicker to write as JSON
    # Where most members are listed, writing out all their places at once is quicker.
    is_dense = len(review.places) < _PLACES_LISTED * len(review.classes)
    place = (list(review.places) if is_dense else review.places).__getitem__
    return {
        "up_to": "pattern",
        "classes": [
            {
                "certificate": each.certificate,
                "members": each.members,
                "catalog_id": each.catalog_id,
                "status": texts[status],
                "statuses": review.member_statuses(k),
                "places": [*map(place, each.members[:_PLACES_LISTED])],
            }
            for k, (each, status) in enumerate(zip(review.classes, review.statuses))
        ],
        "sizes": [
            {
                "size": group.size,
                "classes": group.classes,
                "fragments": group.is_fragment,
                "catalog_total": group.catalog_total,
            }
            for group in review.sizes
        ],
        "broken": [
            {
                "member": each.member,
                "place": review.places[each.member],
                "size": each.item.size,
                "status": each.verdict.status,
                "non_orthogonal_pairs": each.verdict.non_orthogonal_pairs,
                "non_orthogonal_count": each.verdict.non_orthogonal_count,
                "extension_as_written": as_written(each.item, each.verdict),
            }
            for each in review.broken
        ],
        "read_as": review.read_as,
        "doubts": review.doubts,
        "skipped": review.skipped,
        "unread": unread_of(review.unread),
        "known": plain(review.known),
    }


def catalogued_json(found: Catalogued) -> Iterator[bytes]:
    """The same answer as `classes`, written straight from the columns, a piece at a time."""
    certificates, ids, members, places, size, status, total, read_as = found
    if not "".join(places).replace(" ", "").isalnum():
        places = [json.dumps(place)[1:-1] for place in places]
    count, one = len(ids), f'"{status}"'
    numbers = list(map(str, range(count)))
    columns: list[Any] = [certificates, numbers, ids, [one] * count, places]
    if members:
        columns[1] = [",".join(map(str, own)) for own in members]
        columns[3] = [",".join([one] * len(own)) for own in members]
        columns[4] = ['","'.join([places[m] for m in own[:_PLACES_LISTED]]) for own in members]
    frame = (
        f',{{"certificate":"|?|","members":[|?|],"catalog_id":"|?|","status":{one},'
        '"statuses":[|?|],"places":["|?|"]}'
    ).split("|")
    yield b'{"up_to":"pattern","classes":['
    for start in range(0, count, _CLASSES_A_PIECE):
        parts = frame * min(_CLASSES_A_PIECE, count - start)
        for k, column in enumerate(columns):
            parts[2 * k + 1 :: len(frame)] = column[start : start + _CLASSES_A_PIECE]
        yield "".join(parts)[not start :].encode()
    group = SizeGroup(size=size, classes=(), fragments=False, catalog_total=total)
    empty: dict[str, Any] = dict.fromkeys(("doubts", "skipped", "unread", "known"), ())
    rest = {"sizes": [group], "broken": [], "read_as": read_as, **empty}
    filled = json.dumps(rest).replace("[]", f"[{','.join(numbers)}]", 1)  # the group's classes
    yield f"],{filled[1:]}".encode()
