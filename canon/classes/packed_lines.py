"""The lines of a large catalog, unpacked a block at a time.

The file is xz streams one after another, so xz unpacks it whole like any other. Finding one class
takes a few blocks, where all of 12x8 would take seconds and hundreds of megabytes.
"""

import json
import lzma
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from pathlib import Path
from typing import Any, overload

from canon.results import stored

FOLDER = Path(__file__).parents[1] / "data" / "catalogs"
LINES_IN_A_BLOCK = 2**13


def packed(lines: Sequence[bytes]) -> tuple[bytes, list[int]]:
    """The file, and the size of each block in it."""
    starts = range(0, len(lines), LINES_IN_A_BLOCK)
    blocks = [lzma.compress(b"".join(lines[k : k + LINES_IN_A_BLOCK])) for k in starts]
    return b"".join(blocks), list(map(len, blocks))


@stored
class PackedLines(Sequence[str]):
    def __init__(self, path: Path, sizes: Sequence[int], count: int) -> None:
        self._path, self._count = path, count
        self._starts = list(accumulate(sizes, initial=0))
        self._unpacked: list[list[str]] = [[] for _ in sizes]

    def __getstate__(self) -> dict[str, Any]:
        """The file ships with every release, so its name is enough."""
        return {"_path": self._path.name}

    def __setstate__(self, state: dict[str, Any]) -> None:
        name = Path(state["_path"]).name  # release 1.1.0 stored the path of its own installation
        summary = json.loads((FOLDER / "index.json").read_text())[name.partition(".")[0]]
        vars(self).update(vars(PackedLines(FOLDER / name, summary["blocks"], summary["count"])))

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        places = range(self._count)[index]
        if isinstance(places, range):
            return [self[k] for k in places]
        return self._block(places // LINES_IN_A_BLOCK)[places % LINES_IN_A_BLOCK]

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(map(self._block, range(len(self._unpacked))))

    def _block(self, k: int) -> list[str]:
        if not self._unpacked[k]:
            with self._path.open("rb") as file:
                file.seek(self._starts[k])
                data = file.read(self._starts[k + 1] - self._starts[k])
            self._unpacked[k] = lzma.decompress(data).decode().splitlines()
        return self._unpacked[k]
