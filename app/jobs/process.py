"""The process that does one job. It reports to its parent, which alone writes the database."""

import os
import sqlite3
import sys
import threading
import time
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

import canon
from canon import hosting

from ..answers.results import answer_of
from ..processes import limit_memory, parent_socket
from ..settings import Settings
from .database import Job, pack
from .phases import Event

_SECONDS_BETWEEN_REPORTS = 0.2
_KEPT = "Its finished units are kept: raise the limit, and resume it (/jobs/{id}/resume)"


class Report(NamedTuple):
    event: Event | None  # None while the work goes on
    progress: float = 0
    seconds_left: float | None = None
    reason: str = ""
    result: dict[str, Any] | None = None
    entries: bytes | None = None


def main() -> None:
    parent = Connection(parent_socket().detach())
    job, state, settings = parent.recv()
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    limit_memory("RLIMIT_DATA", settings.max_job_bytes)
    try:
        outcome = _work(job, state, settings, parent.send)
    except Exception as error:
        limit_memory("RLIMIT_DATA", sys.maxsize)  # room to say what happened
        outcome = _fault(error, settings)
    parent.send(outcome)


def _fault(error: Exception, settings: Settings) -> Report:
    if isinstance(error, canon.Undecided):
        reason = (
            f"the job passed the limit of {settings.max_job_seconds} s"
            f" (CANON_MAX_JOB_SECONDS). {_KEPT}"
        )
    elif isinstance(error, MemoryError) or "can't start new thread" in str(error):
        reason = (
            f"the job passed the limit of {settings.max_job_bytes} bytes of memory"
            f" (CANON_MAX_JOB_BYTES). {_KEPT}"
        )
    elif isinstance(error, OSError) and not _is_damage(error):  # of the disk, or of the cluster
        return Report(Event.PASSING_FAULT, reason=str(error))
    elif isinstance(error, canon.InputError | OSError):
        reason = str(error)
    else:
        traceback.print_exception(error)
        reason = f"{type(error).__name__}: {error}"
    return Report(Event.LASTING_FAULT, reason=reason)


def _is_damage(error: OSError) -> bool:
    """A file that is no database any more will not mend by waiting."""
    return type(error.__cause__) is sqlite3.DatabaseError


def _exit_with(parent: Connection) -> None:
    """The parent sends nothing more, so the connection stirs only when the parent is gone."""
    parent.poll(None)
    os._exit(1)


def _work(job: Job, state: Path, settings: Settings, send: Callable[[Report], None]) -> Report:
    reported = 0.0
    estimate: float | None = None

    def report(progress: float) -> None:
        nonlocal reported
        if time.monotonic() - reported >= _SECONDS_BETWEEN_REPORTS:
            reported = time.monotonic()
            send(Report(None, progress, estimate))

    def note(seconds_left: float | None) -> None:
        nonlocal estimate
        estimate = seconds_left

    joined = hosting.connect(settings.scheduler or None, settings.job_workers, needs_workers=True)
    with joined as (workers, executor):
        shared: dict[str, Any] = {"workers": workers, "executor": executor, "progress": report}
        if job.kind == "search":
            return Report(
                Event.FINISHED, result=dict(answer_of(canon.search(**job.request, **shared)))
            )
        stop = hosting.after(settings.max_job_seconds)
        catalog = canon.enumerate_classes(
            **job.request, **shared, state=state, stop=stop, estimate=note
        )
    result = {"count": len(catalog), "complete": True, "checks": catalog.checks}
    return Report(Event.FINISHED, result=dict(result), entries=pack(hosting.catalog_lines(catalog)))
