"""The settings. Each comes from an environment variable: `max_rows` from CANON_MAX_ROWS."""

import math
import os
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from canon import InputError, Matrix, ReadOptions, TooLarge
from canon.hosting import cores, shown


class LimitError(TooLarge):
    """Input passes one of the limits that the settings state."""

    def __init__(self, what: str, setting: str, limit: float) -> None:
        super().__init__(f"{what} passes the limit of {limit} (CANON_{setting.upper()})")


@dataclass(frozen=True, slots=True)
class Settings:
    home: str = ""
    token: str = ""
    allowed_hosts: str = ""
    scheduler: str = ""
    root_path: str = ""
    address: str = ""

    max_body_bytes: int = 32 * 2**20
    max_rows: int = 16_384
    max_columns: int = 1_024
    max_nesting: int = 32
    max_batch: int = 100_000
    max_unpacked_bytes: int = 256 * 2**20
    max_listed_pairs: int = 100_000

    max_seconds: float = 30
    verify_seconds: float = 3
    max_worker_bytes: int = 4 * 2**30
    max_workers: int = max(8, cores())
    max_waiting: int = 32
    max_unsent_bytes: int = 64 * 2**20

    job_workers: int = cores()
    max_running_jobs: int = 2
    max_queued_jobs: int = 64
    max_stored_jobs: int = 1_000
    keep_jobs_days: float = 30
    max_job_seconds: float = 86_400
    max_job_bytes: int = 8 * 2**30
    max_retry_seconds: float = 86_400

    @staticmethod
    def from_environment() -> "Settings":
        values: dict[str, Any] = {}
        for field in fields(Settings):
            variable = f"CANON_{field.name.upper()}"
            if text := os.environ.get(variable, "").strip():
                values[field.name] = (
                    text if field.type is str else _positive(variable, text, field.type)
                )
        return Settings(**values)

    @property
    def state_folder(self) -> Path:
        import platformdirs

        return Path(self.home).expanduser() if self.home else platformdirs.user_data_path("canon")

    def read_options(self, **chosen: Any) -> ReadOptions:
        return ReadOptions(
            **chosen,
            max_rows=self.max_rows,
            max_columns=self.max_columns,
            max_batch=self.max_batch,
            max_nesting=self.max_nesting,
            max_unpacked_bytes=self.max_unpacked_bytes,
        )

    def check_rows(self, count: int) -> None:
        if count > self.max_rows:
            raise LimitError(f"a matrix of {count} rows", "max_rows", self.max_rows)

    def admit(self, matrix: Matrix) -> Matrix:
        self.check_rows(matrix.height)
        if matrix.width > self.max_columns:
            raise LimitError(f"a matrix of {matrix.width} columns", "max_columns", self.max_columns)
        return matrix


def _positive(variable: str, text: str, kind: Any) -> Any:
    try:
        if 0 < (value := kind(text)) < math.inf:
            return value
    except ValueError:
        pass
    noun = "integer" if kind is int else "number"
    raise InputError(f"{variable} must be a positive {noun}, not {shown(text)}")
