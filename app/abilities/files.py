"""A set of vectors as a file."""

import sys
from pathlib import Path

import canon
from canon import InputError
from canon.matrix import system_text

from .declaring import BINARY, TEXT, File

_ENDINGS = {".json": "json", ".npy": "npy", ".mat": "mat", ".txt": "kets", ".tex": "latex"}


def format_of(format: str | None, output: Path | None) -> str:
    kind = format or (_ENDINGS.get(output.suffix.lower()) if output else "json")
    if kind is None:
        raise InputError(f"{output}: end the name in {', '.join(_ENDINGS)}, or give --format")
    if kind in ("npy", "mat") and not output and sys.stdout.isatty():
        raise InputError(f"a .{kind} file is not for a terminal: give --output")
    return kind


def vectors_file(found: "canon.ProductSet", format: str, path: Path | None = None) -> File:
    from canon.formats.writing.vector_files import needs_dimensions, vector_file

    media_type, ending = {"kets": (TEXT, "txt"), "latex": (TEXT, "tex")}.get(
        format, (BINARY, format)
    )
    system = system_text(found.dimensions)
    remark = f"this form does not show the system, so read it with --dimensions {system}"
    return File(
        vector_file(found, format),
        media_type,
        f"{found.size}.{ending}",
        path,
        remark * needs_dimensions(found, format),
    )
