"""The stages of each strategy. A stage turns a list of items into another, in independent units."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Any

from canon import native
from canon.classes.catalog_lines import to_line
from canon.labelling import engines
from canon.matrix import Matrix, trusted
from canon.paper import enumerator
from canon.running.stopping import Stop, check


@dataclass(frozen=True, slots=True)
class Output:
    data: bytes
    tally: dict[int, int] = field(default_factory=dict)  # see native.add_columns


@dataclass(frozen=True, slots=True)
class Stage:
    """Items are packed matrices, or lines of text where `packed_input` or `packed_output` says."""

    work: partial[Output]
    cost: float  # a rough share of the run's time, for the progress bar
    most_per_unit: int
    packed_input: bool = True
    packed_output: bool = True

    @property
    def name(self) -> str:
        return f"{self.work.func.__name__}{self.work.args}"


def plan(strategy: str, m: int, n: int) -> tuple[bytes, list[Stage]]:
    """The first input, and the stages that lead from it to one item for each class."""
    if strategy == "paper":
        lists = Stage(partial(_feature_lists, m, n), 0.02, 1, False, False)
        return b"\n", [lists, Stage(partial(_paper_classes), 1, 1, False, False)]
    if strategy == "rows":
        # The last row has so little freedom that removing repeats before it does not pay.
        levels = [*range(1, max(m - 1, 2)), m]
        costs = [1.7 ** (end - m) for end in levels[1:]]
        stages = _growing(_add_rows, m, n, levels, costs, 4096)
    elif strategy == "halves":
        stages = [Stage(partial(_from_halves, n, k), c, 4096) for k, c in enumerate([0.05, 1, 0.2])]
    elif strategy == "shares":
        # The work peaks two columns before the end, where the most systems are tried.
        costs = [1 if start == max(0, n - 2) else 0.2 ** abs(n - 2 - start) for start in range(n)]
        stages = [Stage(partial(_add_shares, m, n, k), cost, 16) for k, cost in enumerate(costs)]
    else:
        # Subtrees share nothing, so the early levels serve only to make enough units.
        levels = [0, *range(1, min(n - 2, 3 if n >= 8 else 2) + 1), n]
        costs = [0.01] * (len(levels) - 2) + [1]
        if n >= 8 and m - n > 3:  # so many prefixes are tried there, and so few survive
            costs[2] = 0.9
        stages = _growing(_add_columns, m, n, levels, costs, 16)
    return bytes(8 * n), [*stages, Stage(partial(_label, m, n), 0.03, 4096)]


def certification(m: int, n: int) -> Stage:
    """From packed matrices to the lines of a catalog, by the nauty path."""
    return Stage(partial(_certify, m, n), 0.1, 1024, packed_output=False)


def _growing(
    work: Callable[..., Output], m: int, n: int, levels: list[int], costs: list[float], most: int
) -> list[Stage]:
    steps = zip(pairwise(levels), costs)
    return [Stage(partial(work, m, n, start, end), cost, most) for (start, end), cost in steps]


def _add_rows(m: int, n: int, start: int, end: int, batch: bytes, stop: Stop) -> Output:
    return Output(native.add_rows(batch, m, n, start, end, stop))


def _add_columns(m: int, n: int, start: int, end: int, batch: bytes, stop: Stop) -> Output:
    return Output(*native.add_columns(batch, m, n, start, end, stop))


def _add_shares(m: int, n: int, start: int, batch: bytes, stop: Stop) -> Output:
    return Output(native.add_shares(batch, m, n, start, stop))


def _from_halves(n: int, step: int, batch: bytes, stop: Stop) -> Output:
    return Output(native.from_halves(batch, n, step, stop))


def _label(m: int, n: int, batch: bytes, stop: Stop) -> Output:
    return Output(native.label(batch, m, n, stop))


def _certify(m: int, n: int, batch: bytes, stop: Stop) -> Output:
    return _catalog_lines(map(trusted, native.unpack(batch, m, n)), stop)


def _feature_lists(m: int, n: int, _: bytes, stop: Stop) -> Output:
    return _text(map(json.dumps, enumerator.feature_lists(m, n, stop)))


def _paper_classes(line: bytes, stop: Stop) -> Output:
    listed: list[Any] = json.loads(line)
    features = tuple(tuple(map(tuple, feature)) for feature in listed)
    return _catalog_lines(enumerator.classes_with(features, stop), stop)


def _catalog_lines(matrices: Iterable[Matrix], stop: Stop) -> Output:
    def line(matrix: Matrix) -> str:
        check(stop)
        return to_line(trusted(engines.arrange(matrix).rows()), engines.group_order(matrix))

    return _text(map(line, matrices))


def _text(lines: Iterable[str]) -> Output:
    return Output("".join(line + "\n" for line in lines).encode())
