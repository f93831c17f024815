"""The tasks behind the GET routes that take some work."""

from dataclasses import dataclass
from typing import Any

import canon
from canon.classes.catalog import labelled
from canon.enumeration.computing import with_ids
from canon.formats.writing.writer import write_many

from ...answers import families, sizes, vectors
from ...answers.shared import Input
from ...jobs.database import Database, Job
from ...settings import Settings
from ..replies import JSON, SVG, TEXT, Refusal, Reply

MATRIX_TYPES = {  # by format, the media type and the ending of a file
    "table": (TEXT, "txt"),
    "json": (JSON, "json"),
    "csv": ("text/csv", "csv"),
    "latex": (TEXT, "tex"),
    "kets": (TEXT, "txt"),
    "matlab": (TEXT, "m"),
}


@dataclass(frozen=True, slots=True)
class Listing:
    offset: int
    limit: int | None
    format: str | None
    distribution: bool
    filters: dict[str, Any]  # for Catalog.select


def existence(_: Settings, rows: int, columns: int) -> sizes.ExistenceReport:
    return sizes.existence(rows, columns)


def system_sizes(_: Settings, system: str) -> sizes.SystemSizes:
    return sizes.system_sizes(system)


def registry(_: Settings) -> vectors.Registry:
    return vectors.registry()


def atlas(_: Settings) -> sizes.Atlas:
    return sizes.atlas()


def named_sets(_: Settings) -> vectors.NamedSets:
    return vectors.named_sets()


def catalog_page(_: Settings, rows: int, columns: int, listing: Listing) -> Reply | sizes.Page:
    return _page(canon.catalog(rows, columns), listing)


def job_page(settings: Settings, job: Job, listing: Listing) -> Reply | sizes.Page:
    assert job.result is not None
    lines = Database(settings.state_folder).lines(job.id)
    rows, columns = job.request["rows"], job.request["columns"]
    return _page(with_ids(rows, columns, lines, tuple(job.result["checks"])), listing)


def catalog_entry(
    _: Settings, rows: int, columns: int, id: str, format: str | None
) -> Reply | sizes.Entry:
    entry = _entry(rows, columns, id)
    if format in ("svg", "order"):
        return Reply(
            (canon.draw if format == "svg" else canon.draw_order)(entry.matrix).encode(), SVG
        )
    if format == "bibtex":
        return Reply(canon.bibtex(entry).encode(), TEXT)
    if format:
        return Reply(canon.write(entry.matrix, format).encode(), MATRIX_TYPES[format][0])
    return sizes.entry(entry)


def entry_family(settings: Settings, rows: int, columns: int, id: str) -> families.Family:
    """What POST /family gives, for readers without a token."""
    return families.family(
        Input(canon.Item(id, _entry(rows, columns, id).matrix)), settings.verify_seconds
    )


def _entry(rows: int, columns: int, id: str) -> canon.Entry:
    catalog = canon.catalog(rows, columns)
    if not (entry := catalog.find(id)):
        known = f"ids run from {catalog[0].id} to {catalog[-1].id}" if catalog else "it is empty"
        raise Refusal(404, f"the {catalog.size} catalog has no entry {id[:40]!r}: {known}")
    return entry


def _page(catalog: canon.Catalog, listing: Listing) -> Reply | sizes.Page:
    if listing.format == "order":
        return Reply(canon.draw_order(catalog).encode(), SVG)
    chosen = catalog.select(**listing.filters)
    rest = chosen[listing.offset :]
    if listing.format is None:
        shown = rest[: 100 if listing.limit is None else listing.limit]
        return sizes.page(catalog, chosen, shown, counted=listing.distribution)
    pieces = write_many(labelled(catalog, rest[: listing.limit]), listing.format)
    media_type, ending = MATRIX_TYPES[listing.format]
    return Reply("".join(pieces).encode(), media_type, filename=f"{catalog.size}.{ending}")
