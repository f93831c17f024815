import pytest

from canon.running import estimate


def after(durations, units, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(estimate.time, "monotonic", lambda: clock[0])
    sample = estimate.Estimate(units)
    for seconds in durations:
        clock[0] += seconds or 0
        sample.add(seconds)
    return sample.seconds_left


def test_a_steady_sample_gives_the_time_of_the_units_that_are_left(monkeypatch):
    assert after([1, 3] * 20, 1000, monkeypatch) == pytest.approx(960 * 2)


def test_units_of_an_earlier_run_do_not_make_this_one_look_fast(monkeypatch):
    assert after([None] * 500 + [2] * 40, 1000, monkeypatch) == pytest.approx(460 * 2)


@pytest.mark.parametrize("durations", [[], [5] * 10, [0.001] * 100, [0.01] * 200 + [60]])
def test_a_small_or_lopsided_sample_gives_no_estimate(durations, monkeypatch):
    assert after(durations, 1000, monkeypatch) is None
