import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import combinations, product
from multiprocessing import get_context

import pytest

import canon
from canon import native
from canon.classes.catalog import Catalog, lines_of
from canon.enumeration import completeness
from canon.enumeration.limits import choose_strategy
from canon.enumeration.run import run
from canon.running.workers import Workers
from tests import oracles
from tools.completeness import check_closure, check_second_strategy, completions

# Published, or computed by programs that share no code with canon.
COUNTS = {
    **{(4, 3): 1, (8, 3): 17, (6, 4): 1, (7, 4): 1, (8, 4): 144, (9, 4): 11, (10, 4): 81},
    **{(11, 4): 0, (12, 4): 1240, (6, 5): 1, (7, 5): 0, (8, 5): 32, (9, 5): 94, (8, 6): 9},
    **{(9, 6): 4, (8, 7): 6, (9, 7): 0, (10, 8): 0},
}


@pytest.mark.parametrize(("m", "n"), COUNTS)
def test_counts_are_the_known_ones_and_the_classes_are_the_shipped_ones(m, n):
    found = canon.enumerate_classes(m, n)
    assert len(found) == COUNTS[m, n]
    assert list(found) == list(canon.catalog(m, n))


@pytest.mark.slow
@pytest.mark.parametrize(
    "size",
    ["10x5", "10x6", "10x7", "11x8"]
    + [pytest.param(size, marks=pytest.mark.long) for size in ("16x4", "10x9")],
)
def test_larger_catalogs_are_computed_again(size):
    assert lines_of(canon.enumerate_classes(size, workers=2)) == lines_of(canon.catalog(size))


@pytest.mark.parametrize("strategy", ["rows", "columns", "shares", "paper"])
@pytest.mark.parametrize(("m", "n"), [(2, 1), (3, 2), (4, 2), (4, 3), (5, 3)])
def test_each_strategy_agrees_with_brute_force(strategy, m, n):
    first = (1,) * n
    rows = [r for r in product(range(1, 5), repeat=n) if oracles.orthogonal(r, first)]
    candidates = ([first, *rest] for rest in combinations(rows, m - 1))
    valid = (c for c in candidates if not oracles.unmet_pairs(c) and not oracles.extendible(c))
    found = Catalog(f"{m}x{n}", run(strategy, m, n, Workers()).lines)
    forms = [oracles.normal_form(entry.matrix.rows) for entry in found]
    assert sorted(forms) == sorted(set(map(oracles.normal_form, valid)))


@pytest.mark.parametrize("size", [(8, 3), (7, 4), (8, 4), (9, 4), (10, 4), (7, 5)])
def test_rows_and_columns_give_the_same_classes(size):
    assert run("rows", *size, Workers()).lines == run("columns", *size, Workers()).lines


@pytest.mark.parametrize(
    "size",
    ["8x3", "7x4", "8x4", "7x5", "8x5", "8x6", "9x6", "8x7", "10x8", "11x8"]
    + [pytest.param(size, marks=pytest.mark.long) for size in ("9x5", "10x6", "10x7")],
)
def test_shares_give_the_shipped_classes(size):
    found = canon.enumerate_classes(size, method="shares", workers=2)
    assert list(found) == list(canon.catalog(size))


@pytest.mark.slow
def test_13x10_is_enumerated_by_shares_and_has_no_class():
    assert choose_strategy(13, 10, "auto") == "shares"
    assert len(canon.enumerate_classes(13, 10)) == 0


@pytest.mark.parametrize("n", [1, 2, 3])
def test_halves_and_rows_give_the_same_complete_bases(n):
    assert run("halves", 2**n, n, Workers()).lines == run("rows", 2**n, n, Workers()).lines != []


def test_shares_refuse_more_rows_than_they_can_hold():
    with pytest.raises(canon.InputError, match="at most 13 rows"):
        canon.enumerate_classes(16, 4, method="shares")


@pytest.mark.slow
def test_any_executor_gives_the_same_classes():
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        found = canon.enumerate_classes(9, 5, workers=2, executor=executor)
    assert list(found) == list(canon.catalog(9, 5))


@pytest.mark.parametrize(
    ("size", "method", "unit"), [("9x5", "auto", "add_columns"), ("9x6", "shares", "add_shares")]
)
def test_a_stopped_run_raises_and_resumes_without_repeating_its_units(
    size, method, unit, tmp_path, monkeypatch
):
    calls, shares, original = [], [], getattr(native, unit)
    monkeypatch.setattr(native, unit, lambda *a: calls.append(a[:-1]) or original(*a))
    options = {"state": tmp_path / "run.sqlite3", "method": method}
    with pytest.raises(canon.Undecided):
        canon.enumerate_classes(size, **options, stop=lambda: len(calls) >= 15)
    resumed = canon.enumerate_classes(size, **options, progress=shares.append)
    assert list(resumed) == list(canon.catalog(size))
    assert len(calls) - len(set(calls)) <= 1
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_long_run_can_be_stopped(workers):
    deadline = time.monotonic() + 0.3
    with pytest.raises(canon.Undecided):
        canon.enumerate_classes(12, 7, workers=workers, stop=lambda: time.monotonic() > deadline)


@pytest.mark.parametrize("size", [(12, 11), (20, 5), (14, 9), (10**9, 10**8)])
def test_a_hopeless_size_is_refused_with_the_limit(size):
    with pytest.raises(canon.InputError, match="The limit is 16 rows"):
        canon.enumerate_classes(*size)


@pytest.mark.parametrize("size", [(5, 5), (3, 100), (17, 4), (5, 3), (13, 4)])
def test_a_size_with_no_class_is_a_complete_empty_catalog(size):
    found = canon.enumerate_classes(*size)
    assert (len(found), found.complete) == (0, True)


def test_each_check_notices_a_lost_class():
    outcome = run("columns", 8, 5, Workers())
    short = replace(outcome, count=31, lines=outcome.lines[1:])
    with pytest.raises(completeness.FailedCheck, match="labelled"):
        completeness.quick_checks(8, 5, short)
    with pytest.raises(completeness.FailedCheck, match="31 classes, not 32"):
        completeness.quick_checks(8, 5, replace(short, labelled_count=None))
    with pytest.raises(completeness.FailedCheck, match="two strategies"):
        check_second_strategy(canon.catalog(8, 5), short)
    with pytest.raises(completeness.FailedCheck, match="neighbour"):
        check_closure(Catalog("8x5", short.lines))


def test_completions_are_all_the_last_columns_that_brute_force_finds():
    rest = [row[:2] for row in canon.constructions.standard_basis(3)]
    columns = product([1], [1, 2], *[range(1, 5)] * 2, *[range(1, 7)] * 2, range(1, 9))
    whole = ([(*r, s) for r, s in zip(rest, (*c, oracles.mate(c[-1])))] for c in columns)
    expected = {canon.Matrix(m).renamed() for m in whole if not oracles.unmet_pairs(m)}
    found = [matrix.renamed() for matrix in completions(canon.Matrix(rest))]
    assert (len(found), set(found)) == (len(expected), expected)
