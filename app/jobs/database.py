"""The job database. Later releases must open it: see `SCHEMA_VERSION`."""

import json
import secrets
import sqlite3
import time
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from canon import InputError

from ..settings import Settings

# To change the schema, append the statements that lead to the next version. Never edit old ones.
_MIGRATIONS = [
    [
        """CREATE TABLE jobs (
            id TEXT PRIMARY KEY,
            kind TEXT NOT NULL,      -- enumerate or search
            request TEXT NOT NULL,   -- JSON
            state TEXT NOT NULL,
            progress REAL NOT NULL,
            result TEXT,             -- JSON
            error TEXT,
            created REAL NOT NULL    -- seconds since 1970
        )""",
        "CREATE INDEX jobs_by_state ON jobs (state, created)",
        """CREATE TABLE entries (
            job TEXT PRIMARY KEY,
            lines BLOB NOT NULL      -- the lines of a catalog, packed by zlib
        )""",
    ],
]
SCHEMA_VERSION = len(_MIGRATIONS)

_UNFINISHED = "state IN ('queued', 'running')"


class Full(Exception):
    """No more jobs can be taken just now."""


@dataclass(frozen=True, slots=True)
class Job:
    id: str
    kind: str
    request: dict[str, Any]
    state: str
    progress: float
    result: dict[str, Any] | None
    error: str | None
    # Only the runner knows these, since they must be shown even when nothing can be stored.
    waiting: Mapping[str, Any] | None = None
    seconds_left: float | None = None

    @property
    def is_finished(self) -> bool:
        return self.state not in ("queued", "running")


class Database:
    """Every call is one transaction on its own connection, so threads and processes can share."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / "jobs.sqlite3"

    def migrate(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._transaction(writes=True) as db:
            [(version,)] = db.execute("PRAGMA user_version")
            if version > SCHEMA_VERSION:
                raise InputError(
                    f"{self.path} has schema version {version}, and this release knows only up to"
                    f" {SCHEMA_VERSION}. Upgrade canon, or set CANON_HOME to another folder"
                )
            for number, statements in enumerate(_MIGRATIONS[version:], version + 1):
                for statement in (*statements, f"PRAGMA user_version = {number}"):
                    db.execute(statement)

    def add(self, kind: str, request: dict[str, Any], settings: Settings) -> Job:
        job = Job(secrets.token_hex(16), kind, request, "queued", 0.0, None, None)
        with self._transaction(writes=True) as db:
            [(queued,)] = db.execute("SELECT count(*) FROM jobs WHERE state = 'queued'")
            if queued >= settings.max_queued_jobs:
                raise Full(f"the queue is at its limit of {queued} jobs (CANON_MAX_QUEUED_JOBS)")
            self._make_room(db, settings)
            db.execute(
                "INSERT INTO jobs VALUES (?, ?, ?, 'queued', 0, NULL, NULL, ?)",
                (job.id, kind, json.dumps(request), time.time()),
            )
        return job

    def get(self, id: str) -> Job | None:
        with self._transaction() as db:
            row = db.execute("SELECT * FROM jobs WHERE id = ?", (id,)).fetchone()
        if row is None:
            return None
        id, kind, request, state, progress, result, error, _ = row
        return Job(
            id, kind, json.loads(request), state, progress, json.loads(result or "null"), error
        )

    def unfinished(self) -> list[str]:
        with self._transaction() as db:
            rows = db.execute(f"SELECT id FROM jobs WHERE {_UNFINISHED} ORDER BY created")
            return [id for (id,) in rows]

    def counts(self) -> dict[str, int]:
        with self._transaction() as db:
            return dict(db.execute("SELECT state, count(*) FROM jobs GROUP BY state"))

    def update(
        self,
        id: str,
        state: str,
        *,
        progress: float = 0,
        result: dict[str, Any] | None = None,
        error: str | None = None,
        entries: bytes | None = None,
    ) -> bool:
        """Says whether the job was still unfinished. Only `requeue` changes a finished one."""
        with self._transaction(writes=True) as db:
            changed = db.execute(
                "UPDATE jobs SET state = ?, progress = max(progress, ?), result = ?, error = ?"
                f" WHERE id = ? AND {_UNFINISHED}",
                (state, progress, result and json.dumps(result), error, id),
            ).rowcount
            if changed and entries is not None:
                db.execute("INSERT INTO entries VALUES (?, ?)", (id, entries))
        return bool(changed)

    def requeue(self, id: str) -> bool:
        """Says whether the job had failed."""
        with self._transaction(writes=True) as db:
            change = (
                "UPDATE jobs SET state = 'queued', error = NULL WHERE id = ? AND state = 'failed'"
            )
            return bool(db.execute(change, (id,)).rowcount)

    def failed_like(self, job: Job) -> list[str]:
        with self._transaction() as db:
            query = "SELECT id FROM jobs WHERE state = 'failed' AND kind = ? AND request = ?"
            return [id for (id,) in db.execute(query, (job.kind, json.dumps(job.request)))]

    def lines(self, id: str) -> list[str]:
        with self._transaction() as db:
            row = db.execute("SELECT lines FROM entries WHERE job = ?", (id,)).fetchone()
        if row is None:
            raise InputError("the job has been removed")
        return zlib.decompress(row[0]).decode().splitlines()

    def remove(self, id: str) -> None:
        with self._transaction(writes=True) as db:
            _remove(db, id)

    def _make_room(self, db: sqlite3.Connection, settings: Settings) -> None:
        [(stored,)] = db.execute("SELECT count(*) FROM jobs")
        excess = max(0, stored + 1 - settings.max_stored_jobs)
        old = db.execute(
            f"SELECT id FROM jobs WHERE NOT {_UNFINISHED} AND created < ? ORDER BY created LIMIT ?",
            (time.time() - settings.keep_jobs_days * 86_400, excess),
        ).fetchall()
        if len(old) < excess:
            raise Full(
                f"the store is at its limit of {settings.max_stored_jobs} jobs"
                " (CANON_MAX_STORED_JOBS). Remove one with DELETE /jobs/{id}?remove=true"
            )
        for (id,) in old:
            _remove(db, id)

    @contextmanager
    def _transaction(self, *, writes: bool = False) -> Iterator[sqlite3.Connection]:
        # A writer takes its lock at once: SQLite does not wait when a reader turns into a writer.
        with closing(sqlite3.connect(self.path, timeout=20, isolation_level=None)) as db:
            db.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
            yield db
            db.execute("COMMIT")


def pack(lines: Sequence[str]) -> bytes:
    return zlib.compress("\n".join(lines).encode())


def _remove(db: sqlite3.Connection, id: str) -> None:
    db.execute("DELETE FROM entries WHERE job = ?", (id,))
    db.execute("DELETE FROM jobs WHERE id = ?", (id,))
