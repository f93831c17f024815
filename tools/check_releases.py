"""Runs one program against each release and against this checkout: python -m tools.check_releases

An answer may have gained fields. Whatever a release gave must still be there, unchanged.
"""

import json
import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
# Each with the module of its command.
RELEASES = {"1.0.0": "app", **dict.fromkeys(("1.1.0", "1.2.0", "1.3.0"), "canon_tool.app")}
# What a release wrongly left empty: see "From 1.3.0" in docs/upgrading.md.
_FILLED_IN = re.compile(
    r"/registry\[2[12]\]\[2\]\[\d\]/(authors|title)|//equivalent \(5\)\[1\]/unread"
)


def python_with(version: str) -> list[str]:
    """A Python that imports a release, or `current`, from where `make` has installed it."""
    # It is that of an empty environment, so that no worker of the release finds the editable canon.
    peers = ROOT / "build" / "peers"
    path = f"{peers / version}:{sysconfig.get_path('purelib')}"
    return ["env", f"PYTHONPATH={path}", str(peers / "empty" / "bin" / "python"), "-P"]


def differences(old: Any, new: Any, place: str = "") -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from differences(value, new.get(key, "nothing"), f"{place}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for k, pair in enumerate(zip(old, new)):
            yield from differences(pair[0], pair[1], f"{place}[{k}]")
    elif old != new and (old or not _FILLED_IN.fullmatch(place)):
        yield f"{place}: {old!r:.200} has become {new!r:.200}"


def _seen(release: str, python: list[str], module: str) -> Any:
    program = ROOT / "tests" / "releases" / "program.py"
    line = [*python, str(program), release, *python, "-m", module]
    # A release's workers would import the checkout's `app`, if they started beside it.
    folder = ROOT if python == [sys.executable] else ROOT / "build"
    return json.loads(subprocess.check_output(line, cwd=folder))


def main() -> None:
    broken = False
    for release, module in RELEASES.items():
        old = _seen(release, python_with(release), module)
        found = list(differences(old, _seen(release, [sys.executable], "app")))
        print(f"release {release}: {len(old)} observations, {len(found)} differences")
        print(*found[:40], sep="\n", end="\n" if found else "")
        broken |= bool(found)
    sys.exit(broken)


if __name__ == "__main__":
    main()
