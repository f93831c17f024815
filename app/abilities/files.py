"""A set of vectors as a file."""

import json
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import canon
from canon import InputError
from canon.hosting import needs_dimensions, system_text

from .declaring import BINARY, JSON, TEXT, File, Said

_ENDINGS = {".json": "json", ".npy": "npy", ".mat": "mat", ".txt": "kets", ".tex": "latex"}


def format_of(format: str | None, output: Path | None) -> str:
    kind = format or (_ENDINGS.get(output.suffix.lower()) if output else "json")
    if kind is None:
        raise InputError(f"{output}: end the name in {', '.join(_ENDINGS)}, or give --format")
    if kind in ("npy", "mat") and not output and sys.stdout.isatty():
        raise InputError(f"a .{kind} file is not for a terminal: give --output")
    return kind


def vectors_file(found: "canon.ProductSet", format: str, path: Path | None = None) -> File:
    media_type, ending = {"kets": (TEXT, "txt"), "latex": (TEXT, "tex")}.get(
        format, (BINARY, format)
    )
    system = system_text(found.dimensions)
    remark = f"this form does not show the system, so read it with --dimensions {system}"
    return File(
        canon.write_vectors(found, format),
        media_type,
        f"{found.size}.{ending}",
        path,
        lambda: remark * needs_dimensions(found, format),
    )


def json_file(answer: Mapping[str, Any], path: Path | None) -> File:
    return File((json.dumps(answer) + "\n").encode(), JSON, path=path)


def with_set(
    said: Said, found: "canon.ProductSet | canon.Matrix", format: str | None, path: Path | None
) -> Said:
    """The set follows the words. With a format it is a file, and the words go to standard error."""

    def words() -> Iterator[str]:
        yield from said.words or ()
        text = str(found) if isinstance(found, canon.Matrix) else canon.write(found, "kets")
        yield from text.splitlines()

    if not format:
        return said._replace(words=words())
    if format == "json":
        file = json_file(said.answer, path)
    elif isinstance(found, canon.Matrix):
        file = File(canon.write(found, format).encode(), TEXT, path=path)
    else:
        file = vectors_file(found, format, path)
    return said._replace(files=[file], format="table")
