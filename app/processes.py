"""Child processes that can be killed at any moment, each joined to its parent by a socket.

They are fresh interpreters: forking a server that has threads is not safe, and `multiprocessing`
would run the parent's main module again.
"""

import os
import socket
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

_PACKAGES = str(Path(__file__).parents[__name__.count(".")])


class Child:
    def __init__(self, module: str, niceness: int) -> None:
        """A child is nice, since the server's own process, which answers /health, comes first."""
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
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, self.process.pid, niceness)

    def kill(self) -> None:
        self.process.kill()
        threading.Thread(target=self.process.wait, daemon=True).start()  # dying can take a while
        self.socket.close()


def parent_socket() -> socket.socket:
    return socket.socket(fileno=0)
