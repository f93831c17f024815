"""Runs what cannot poll a deadline, such as one large factorisation, where it can be stopped."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar

from canon.running.stopping import Stop, check

Result = TypeVar("Result")

_WORTH_A_PROCESS = 1e9  # multiplications, which take about as long as starting one
# The child ends with its parent, since its standard input then closes.
_CHILD = """
import os, pickle, sys, threading
threading.Thread(target=lambda: (os.read(0, 1), os._exit(1)), daemon=True).start()
with open(int(sys.argv[1]), "r+b") as file:
    try:
        work, arguments = pickle.load(file)
        outcome = work(*arguments), None
    except Exception as error:
        outcome = None, error
    file.seek(0)
    pickle.dump(outcome, file)
os._exit(0)
"""


def _scratch_file() -> IO[bytes]:
    """In memory where the system has that, so that a full disk does no harm."""
    if hasattr(os, "memfd_create"):
        return open(os.memfd_create("canon"), "w+b")
    return tempfile.TemporaryFile()


def apart(cost: float, stop: Stop, work: Callable[..., Result], *arguments: Any) -> Result:
    """`work(*arguments)`, in a process of its own if it costs many multiplications."""
    check(stop)
    if cost < _WORTH_A_PROCESS:
        return work(*arguments)
    with _scratch_file() as file:
        pickle.dump((work, arguments), file, protocol=5)
        file.seek(0)
        with subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD, str(file.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[file.fileno()],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,  # so that Ctrl-C reaches only the parent
        ) as child:
            try:
                while child.poll() is None:
                    check(stop)
                    with suppress(subprocess.TimeoutExpired):
                        child.wait(0.05)
            finally:
                child.kill()
        if child.returncode:
            raise MemoryError("the process for a large computation was killed")
        os.lseek(file.fileno(), 0, os.SEEK_SET)
        with open(file.fileno(), "rb", closefd=False) as written:
            found: tuple[Result, Exception | None] = pickle.load(written)
    if found[1]:
        raise found[1]
    return found[0]
