"""The checks of completeness that follow every enumeration. `tools/` has the slow ones."""

import math

from canon.enumeration.run import Outcome

PUBLISHED_COUNTS = {
    (4, 3): 1,  # Bravyi, 2004
    (8, 3): 17,  # Chen and Djokovic, 2017
    (16, 4): 27_385,  # Kisielewicz, arXiv:1805.07806
    (8, 5): 32,  # Cheng and Chen, arXiv:2402.11785
    (6, 5): 1,  # the one-factorizations of K6,
    (8, 7): 6,  # of K8
    (10, 9): 396,  # and of K10
}


class FailedCheck(RuntimeError):
    """A computed catalog contradicts independent evidence. That is a bug."""


def quick_checks(m: int, n: int, outcome: Outcome) -> tuple[str, ...]:
    """The checks that cost nothing, and so follow every enumeration."""
    passed = []
    if len(set(outcome.lines)) != outcome.count:
        raise FailedCheck(f"{m}x{n}: nauty finds a class twice")
    if outcome.labelled_count is not None and outcome.count:  # that 0 = 0 would show nothing
        # No two columns of a UOM are equal, so its automorphisms are told apart by their rows.
        counts = (int(line.rpartition("\t")[2]) for line in outcome.lines)
        expected = sum(math.factorial(m) // count for count in counts)
        if expected != outcome.labelled_count:
            raise FailedCheck(f"{m}x{n}: {outcome.labelled_count} labelled UOMs, not {expected}")
        passed.append("labelled_count")
    if (m, n) in PUBLISHED_COUNTS:
        if outcome.count != PUBLISHED_COUNTS[m, n]:
            raise FailedCheck(f"{m}x{n}: {outcome.count} classes, not {PUBLISHED_COUNTS[m, n]}")
        passed.append("published_count")
    return tuple(passed)
