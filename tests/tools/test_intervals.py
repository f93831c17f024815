import numpy as np
import pytest

import canon
from canon.known import least_sizes
from canon.systems import sizes, sums
from tools.systems import intervals
from tools.systems.__main__ import SYSTEMS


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


def test_each_least_size_that_is_only_drawn_has_a_theorem_or_a_proof():
    drawn = [s for s in SYSTEMS if least_sizes.lower_bound(s) not in sums.stored(s)]
    without_a_theorem = [system for system in drawn if least_sizes.minimum(system) is None]
    assert without_a_theorem
    assert all(intervals.is_proved(canon.build(system).vectors) for system in without_a_theorem)
