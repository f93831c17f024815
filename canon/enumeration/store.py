"""The finished units of a run, kept in SQLite so that the run survives being killed."""

import json
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from canon.enumeration.stages import Output

_SECONDS_BETWEEN_COMMITS = 0.5


class StorageError(OSError):
    """The state of a run could not be read or written. What was stored before is unharmed."""


class Store:
    """A unit is stored under a digest of its whole input. So no unit can be taken for another,
    whoever else writes to the file, and one that is lost is simply computed again."""

    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        self._path = path
        self._unsaved: list[tuple[bytes, bytes, str]] = []
        self._saved_at = time.monotonic()
        with self._explained():
            if path is not None:
                Path(path).parent.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(path or ":memory:", timeout=60)
            self._database.execute(
                "CREATE TABLE IF NOT EXISTS units (key BLOB PRIMARY KEY, data BLOB, tally TEXT)"
            )

    def get(self, key: bytes) -> Output | None:
        with self._explained():
            query = "SELECT data, tally FROM units WHERE key = ?"
            rows = self._database.execute(query, (key,)).fetchall()
        return Output(rows[0][0], dict(json.loads(rows[0][1]))) if rows else None

    def put(self, key: bytes, output: Output) -> None:
        if self._path is not None:
            self._unsaved.append((key, output.data, json.dumps(list(output.tally.items()))))
            self.save(only_if_due=True)

    def save(self, *, only_if_due: bool = False) -> None:
        due = time.monotonic() - self._saved_at >= _SECONDS_BETWEEN_COMMITS
        if self._unsaved and (due or not only_if_due):
            units, self._unsaved = self._unsaved, []
            with self._explained(), self._database:
                self._database.executemany("INSERT OR IGNORE INTO units VALUES (?, ?, ?)", units)
            self._saved_at = time.monotonic()

    def close(self) -> None:
        try:
            self.save()
        finally:
            self._database.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise StorageError(
                f"cannot keep the run's state in {self._path}: {error}. If the disk is full,"
                " free some space: the units that were stored are kept,"
                " and the run resumes from them"
            ) from error
