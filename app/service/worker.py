"""A worker process: it performs one task after another, until its parent is gone."""

import math
import pickle
import resource
import signal
import traceback
import warnings
from contextlib import suppress
from pathlib import Path

import canon

from ..processes import limit_memory, parent_socket
from . import tasks  # noqa: F401  (loaded now, so that the first request is quick)
from .replies import perform, problem

LENGTH_BYTES = 8  # each message starts with its length


def main() -> None:
    for kind in (canon.Doubt, canon.StandIn):  # they belong in the answers, and not in the log
        warnings.simplefilter("ignore", kind)
    # This loads the heavy libraries, which on a busy machine would use up a small request's time.
    before = _address_space()
    canon.bibtex("tiles", seconds=None)
    loaded = _address_space() - before
    with suppress(EOFError, ConnectionError), parent_socket().makefile("rwb") as parent:
        while parent.read(LENGTH_BYTES):
            parent.write(b".")  # from here on, a death is this task's doing
            parent.flush()
            task, settings, arguments = pickle.load(parent)
            limit_memory("RLIMIT_AS", settings.max_worker_bytes + loaded)
            # Should the parent be killed meanwhile, this ends even a task that holds the GIL.
            signal.alarm(math.ceil(settings.max_seconds) + 2)
            try:
                reply = perform(task, settings, *arguments)
            except Exception:
                traceback.print_exc()
                reply = problem(500, "an internal error, which the server's log describes")
            signal.alarm(0)
            parent.write(framed(reply))
            parent.flush()
            del arguments, reply


def _address_space() -> int:
    """In bytes. It is 0 where the system does not say."""
    with suppress(OSError):
        return int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    return 0


def framed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(LENGTH_BYTES) + data
