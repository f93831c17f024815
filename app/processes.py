"""Child processes that can be killed at any moment, each joined to its parent by a socket.

They are fresh interpreters: forking a server that has threads is not safe, and `multiprocessing`
would run the parent's main module again.
"""

import json
import os
import resource
import socket
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

_REFUSED: set[str] = set()
_PACKAGES = str(Path(__file__).parents[__name__.count(".")])


class Child:
    def __init__(self, module: str, niceness: int = 0) -> None:
        """Only work that nobody waits for should be nice: on a busy machine it hardly runs."""
        self.socket, theirs = socket.socketpair()
        module = f"{__package__}.{module}"
        start = f"import sys; sys.path.append({_PACKAGES!r}); import {module}; {module}.main()"
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", start],
                stdin=theirs.fileno(),
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "CANON_TOKEN": ""},
                process_group=0,  # Ctrl-C is for the parent, which ends its children
            )
        if niceness:
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self.process.pid, niceness)

    def kill(self) -> None:
        self.process.kill()
        threading.Thread(target=self.process.wait, daemon=True).start()  # dying can take a while
        self.socket.close()


def limit_memory(kind: str, size: int) -> None:
    """`kind` names a limit of `resource`. macOS refuses some, and the work then goes on without."""
    try:
        number = getattr(resource, kind)
        hard = resource.getrlimit(number)[1]
        resource.setrlimit(
            number, (size if hard == resource.RLIM_INFINITY else min(size, hard), hard)
        )
    except (AttributeError, ValueError, OSError) as error:
        if kind not in _REFUSED:
            _REFUSED.add(kind)
            message = f"this system refuses the limit {kind}, so memory is not bounded: {error}"
            line = {"level": "warning", "logger": "canon.limits", "message": message}
            print(json.dumps(line), file=sys.stderr, flush=True)


def parent_socket() -> socket.socket:
    return socket.socket(fileno=0)
