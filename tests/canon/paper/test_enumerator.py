import pytest

import canon
from canon.paper import enumerator


@pytest.mark.parametrize(
    "size",
    ["8x3", "6x4", "7x4", "6x5", "7x5"]
    + [pytest.param(size, marks=pytest.mark.long) for size in ("8x4", "8x5", "8x6")],
)
def test_figure_two_gives_the_shipped_catalog(size):
    assert list(canon.enumerate_classes(size, method="paper")) == list(canon.catalog(size))


@pytest.mark.parametrize("size", [(9, 4), (10, 4), (9, 5), (9, 6), (10, 7)])
def test_the_preliminary_examination_loses_no_feature_list(size):
    kept = {tuple(sorted(features)) for features in enumerator.feature_lists(*size)}
    assert {tuple(sorted(entry.column_features)) for entry in canon.catalog(*size)} <= kept
