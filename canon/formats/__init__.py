"""Reading and writing. See docs/formats.md.

`reader` passes a source to a notation in `text` or `binary`, or to `objects`. That gives cells or
arrays as they were written, and `meaning` alone decides what they stand for.

Imports `vectors` and the folders below that.
"""
