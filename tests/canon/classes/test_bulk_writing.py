import pytest

import canon
from canon.formats.writing.writer import FORMATS


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("size", ["4x3", "8x4", "8x7", "12x8"])
def test_pieces_from_arrays_make_the_same_file(size, format):
    catalog = canon.catalog(size)
    chosen = list(range(len(catalog))[:: len(catalog) // 40 + 1])
    pieces = catalog.write(chosen[:7], format, is_last=False)
    pieces += catalog.write(chosen[7:], format, before=len(chosen[:7]))
    assert pieces.decode() == "".join(canon.write_all(catalog.labelled(chosen), format))
