import pytest

import canon
from canon.classes.catalog import labelled, written
from canon.formats.writing.writer import FORMATS, write_many


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("size", ["4x3", "8x4", "8x7", "12x8"])
def test_pieces_from_arrays_make_the_same_file(size, format):
    catalog = canon.catalog(size)
    chosen = list(range(len(catalog))[:: len(catalog) // 40 + 1])
    pieces = written(catalog, chosen[:7], format, 0, False)
    pieces += written(catalog, chosen[7:], format, len(chosen[:7]), True)
    assert pieces.decode() == "".join(write_many(labelled(catalog, chosen), format))
