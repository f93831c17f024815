"""Carries out the stages of an enumeration, unit by unit, and picks up where a killed run ended."""

import math
import os
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from hashlib import blake2b

from canon import native
from canon.enumeration.stages import Output, Stage, certification, plan
from canon.enumeration.store import Store
from canon.running.estimate import Estimate
from canon.running.stopping import Stop
from canon.running.workers import Progress, Workers

# Part of every stored unit's key. Raise it when a stage's output changes its meaning.
_UNIT_FORMAT = 1
_LEAST_UNITS = 16


@dataclass(frozen=True, slots=True)
class Outcome:
    count: int
    lines: list[str]  # empty if only the count was asked for
    labelled_count: int | None  # UOMs on labelled rows, from the strategy `columns`


def run(
    strategy: str,
    m: int,
    n: int,
    workers: Workers,
    *,
    count_only: bool = False,
    state: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    estimate: Callable[[float | None], None] | None = None,
) -> Outcome:
    if strategy == "none":
        return Outcome(0, [], None)
    items, stages = plan(strategy, m, n)
    if stages[-1].packed_output and not count_only:
        stages.append(certification(m, n))
    total, done = sum(stage.cost for stage in stages), 0.0
    tally: Counter[int] = Counter()
    with closing(Store(state)) as store:
        for stage in stages:
            units = _split(stage, items, n)
            pieces = []
            # Before the main stage, nothing is known of its units: how many, or how hard.
            sample = Estimate(len(units)) if stage.cost == 1 else None
            for output, seconds in _outputs(stage, units, workers, store):
                if sample:
                    sample.add(seconds)
                if estimate:
                    estimate(sample.seconds_left if sample else None)
                pieces.append(output.data)
                tally.update(output.tally)
                if progress:
                    progress(min(1.0, (done + stage.cost * len(pieces) / len(units)) / total))
            items = _merge(stage, b"".join(pieces), n)
            done += stage.cost
    labelled = _labelled_count(tally, m) if strategy == "columns" else None
    if stages[-1].packed_output:
        return Outcome(len(items) // (8 * n), [], labelled)
    lines = items.decode().splitlines()
    return Outcome(len(lines), lines, labelled)


def _split(stage: Stage, items: bytes, n: int) -> list[bytes]:
    """Units depend on the items alone, so a run can resume with any number of workers."""
    if not stage.packed_input:
        return items.splitlines()
    count = len(items) // (8 * n)
    size = 8 * n * max(1, min(stage.most_per_unit, count // _LEAST_UNITS))
    return [items[start : start + size] for start in range(0, len(items), size)]


def _merge(stage: Stage, data: bytes, n: int) -> bytes:
    if stage.packed_output:
        return native.distinct(data, n)
    return b"".join(sorted(data.splitlines(keepends=True)))


def _outputs(
    stage: Stage, units: list[bytes], workers: Workers, store: Store
) -> Iterator[tuple[Output, float | None]]:
    """Each with the seconds that it took, unless it was stored before."""
    prefix = f"{_UNIT_FORMAT} {stage.name} ".encode()
    missing = []
    # In the order of their keys, units are shuffled, so that progress is even.
    for key, unit in sorted((blake2b(prefix + u, digest_size=20).digest(), u) for u in units):
        if (stored := store.get(key)) is not None:
            yield stored, None
        else:
            missing.append((key, (stage.work, unit)))

    def stop() -> bool:
        store.save(only_if_due=True)  # or finished units would wait for the end of a long one
        return workers.stop()

    # A stage that writes text is Python, where threads would only take turns.
    is_parallel = stage.packed_output or workers.executor is not None
    saving = Workers(workers.count if is_parallel else 1, workers.executor, stop)
    with closing(saving.run(_timed, missing)) as results:
        for key, (output, seconds) in results:
            store.put(key, output)
            yield output, seconds


def _timed(work: Callable[[bytes, Stop], Output], unit: bytes, stop: Stop) -> tuple[Output, float]:
    start = time.monotonic()
    return work(unit, stop), time.monotonic() - start


def _labelled_count(tally: Counter[int], m: int) -> int:
    common = math.lcm(*tally)
    parts = sum(count * (common // divisor) for divisor, count in tally.items())
    return math.factorial(m) * parts // common
