"""Each ability on the costliest input that we know for it: how far it overruns, and its memory."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import canon

SECONDS = 2
_CASES = (
    *("verify gentiles1:40", "verify cjbip:32,32", "build cjbip:32,32", "build 20,20,20"),
    *("analyze rings:6", "analyze gentiles1:20", "merge genshifts:21"),
    *("check wide.txt", "check shifts.txt", "extend wide.txt", "family shifts.txt"),
    *("canonical shifts.txt", "bell 8x6-1", "search 26x16"),
    *("complement rings:9", "prove gentiles1:20", "combine rings:5 rings:5 --how tensor"),
    "equivalent gentiles1:20 gentiles1:20 --up-to unitaries",
)


def _run(arguments: list[str], folder: str, interrupt: bool) -> tuple[float, int]:
    """The seconds past the deadline or past Ctrl-C, start-up included, and the megabytes."""
    line = [
        sys.executable,
        "-m",
        "app",
        *arguments,
        "--seconds",
        str(600 if interrupt else SECONDS),
    ]
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1])}
    start, quiet = time.monotonic(), subprocess.DEVNULL
    child = subprocess.Popen(line, cwd=folder, env=environment, stdout=quiet, stderr=quiet)
    while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
        time.sleep(0.02)
        if (taken := time.monotonic() - start) > (SECONDS if interrupt else 10 * SECONDS):
            is_first = interrupt and taken < 10 * SECONDS
            os.kill(child.pid, signal.SIGINT if is_first else signal.SIGKILL)
    return max(0, time.monotonic() - start - SECONDS), ended[2].ru_maxrss // 1024


def measure() -> Iterator[tuple[str, float, float, int]]:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # else children may inherit ignoring
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "wide.txt").write_text("|k>|0>, k=0,...,199")
        Path(folder, "shifts.txt").write_text(str(canon.constructions.one_factorization(301)))
        for case in _CASES:
            late, memory = _run(case.split(), folder, False)
            yield case, late, _run(case.split(), folder, True)[0], memory


if __name__ == "__main__":
    print("| Command | Past its deadline | Past Ctrl-C | Memory |\n|---|---|---|---|")
    for case, late, after_interrupt, memory in measure():
        print(f"| `{case}` | {late:.1f} s | {after_interrupt:.1f} s | {memory} MB |", flush=True)
