"""Runs Lean on the proofs of some sets, and on false ones: python -m tools.check_lean LEAN"""

import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import canon

_AXIOMS = "'isUPB' depends on axioms: [propext, Classical.choice, Quot.sound]\n"


def _cases() -> Iterator[tuple[str, str, bool]]:
    sets = {name: name for name in ("shifts", "tiles", "feng4x4", "cubes:3", "genshifts:35")}
    for name, subject in {**sets, "17x9": canon.exists("17x9").matrix}.items():
        yield name, canon.prove(subject, "lean").text or "", True  # type: ignore[arg-type]
    for path in sorted(Path(__file__).parents[1].glob("tests/data/proofs/*.lean")):
        yield path.name, path.read_text(), True
    text = canon.prove("tiles", "lean").text or ""
    row = "  [[1, 0, 0], [1, -1, 0]],\n"
    yield "a row dropped", text.replace(row, ""), False
    yield "a row repeated", text.replace(row, row * 2), False
    yield "an amplitude changed", text.replace(row, row.replace("-1", "-2")), False
    yield (
        "the data corrupted",
        re.sub(r"(?m)^  \((\d), 2, \[.*?\]\)", r"  (\1, 1, [])", text),
        False,
    )
    yield "a party left out", re.sub(r"(?m)^  \(0, 2, \[.*\n", "", text), False


def main() -> None:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, text, is_true in _cases():
            (path := Path(folder, "Proof.lean")).write_text(text)
            start = time.monotonic()
            done = subprocess.run([sys.argv[1], path], capture_output=True, text=True, check=False)
            is_accepted = (done.returncode, done.stdout) == (0, _AXIOMS)
            is_right = is_accepted if is_true else done.returncode == 1 and "decide" in done.stdout
            outcome = "accepted" if is_accepted else "rejected"
            print(f"{name}: {outcome} in {time.monotonic() - start:.0f} s", flush=True)
            print(done.stdout * (not is_right), end="")
            failures += not is_right
    sys.exit(failures)


if __name__ == "__main__":
    main()
