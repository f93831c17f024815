import numpy as np
import pytest

import canon
from canon.systems import sizes
from tools.systems import intervals


def test_only_a_upb_is_proved():
    rows = canon.read_vectors("sixparam").tolist()
    assert intervals.is_proved(canon.ProductSet(rows))
    assert not intervals.is_proved(canon.ProductSet(rows[1:]))


def test_equations_without_a_solution_have_no_radius():
    three = np.array([[1, 0], [0, 1], [1e-9, 1]], complex)
    assert intervals.radius(three, [(0, 1), (0, 2)]) < 1e-7
    assert intervals.radius(three, [(0, 1), (0, 2), (1, 2)]) is None


@pytest.mark.long
def test_each_stored_set_that_is_marked_as_proved_is_so():
    marked = [own for *_, own in intervals.numerical_sets() if own["proved"]]
    assert marked
    assert all(intervals.is_proved(sizes.from_lists(sizes.parties_in(own))) for own in marked)
