"""The rank, modulo a prime, of the equations of the operators that keep rows orthogonal.

Sets from tilings have dense vectors but sparse spans. Proofs get this code too, so it must run on
Python 3.9, with the standard library alone.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from math import prod
from operator import mul
from typing import Any

Sparse = dict[int, int]  # by place, the entries that are not zero
Span = tuple[tuple[tuple[int, int], ...], ...]  # a basis in reduced echelon form


class Echelon:
    """Gauss's elimination on sparse vectors. No row has an entry at another's pivot."""

    def __init__(self, p: int, count: Callable[[int], Any]) -> None:
        self.p, self.count = p, count
        self.rows: dict[int, Sparse] = {}  # by pivot
        self.users: dict[int, set[int]] = defaultdict(set)  # by place, the rows that may have it

    def clear(self, v: Sparse, pivots: Iterable[int]) -> Sparse:
        for pivot in pivots:
            factor = v.get(pivot, 0)
            self.count(len(self.rows[pivot]))
            for k, x in self.rows[pivot].items() if factor else ():
                if own := (v.pop(k, 0) - factor * x) % self.p:
                    v[k] = own
        return v

    def reduced(self, v: Sparse) -> Sparse:
        return self.clear(v, [k for k in v if k in self.rows])

    def add(self, v: Sparse) -> None:
        """It must be reduced, and not zero."""
        pivot = min(v)
        scale = pow(v[pivot], -1, self.p)
        self.rows[pivot] = {k: x * scale % self.p for k, x in v.items()}
        changed = self.users.pop(pivot, set())
        for other in changed:
            self.clear(self.rows[other], [pivot])
        for k in v.keys() - {pivot}:
            self.users[k].update(changed, [pivot])


class Equations:
    """The equations <a|E|b> = 0 for an operator E on a group of parties, modulo a prime.

    There is one for each two rows whose states on the other parties overlap. Rows with one state
    there form a *class*. If two classes overlap, E is zero between their spans, and so between any
    bases of those. An overlap that is not zero modulo the prime is not zero, and a rank modulo the
    prime is at most the true one. `count` is told how much work is done.
    """

    def __init__(self, p: int, shape: Sequence[int], count: Callable[[int], Any] = int) -> None:
        self.p, self.shape, self.count = p, shape, count
        self.span = cache(self.span_of)

    def echelon(self, vectors: Iterable[Iterable[tuple[int, int]]]) -> Span:
        found = Echelon(self.p, self.count)
        for v in sorted(set(map(tuple, vectors)), key=len):
            if rest := found.reduced(dict(v)):
                found.add(rest)
        return tuple(tuple(sorted(v.items())) for _, v in sorted(found.rows.items()))

    def span_of(self, rows: frozenset[Any]) -> Span:
        """Of tensor products. First factors that go with the same span are taken together."""
        rests, firsts = defaultdict(set), defaultdict(list)
        for row in rows:
            rests[row[0]].add(row[1:])
        for first, own in rests.items():
            basis = self.span(frozenset(own)) if own != {()} else (((0, 1),),)
            firsts[basis].append([(k, x) for k, x in enumerate(first) if x])
            d = len(first)
        return self.echelon(
            ((a + d * b, x * y % self.p) for b, y in v for a, x in u)
            for basis, own in firsts.items()
            for u in self.echelon(own)
            for v in basis
        )

    def blocks(self, bras: Any, kets: Any, group: Sequence[int]) -> Iterator[set[Any]]:
        """Sets of pairs of spans, between which E is zero. The first is that between classes."""
        classes = defaultdict(list)
        for bra, ket in zip(bras, kets):
            outside = tuple((bra[j], ket[j]) for j in range(len(ket)) if j not in group)
            classes[outside].append([tuple(own[j] for j in group) for own in (bra, ket)])
        overlap = cache(lambda bra, ket: sum(map(mul, bra, ket)) % self.p)

        def do_overlap(a: Any, b: Any) -> bool:
            return all(overlap(bra, ket) for (bra, _), (_, ket) in zip(a, b))

        def span(rows: Any, side: int) -> Span:
            return self.span(frozenset(row[side] for row in rows))

        spans, between = {a: span(rows, 1) for a, rows in classes.items()}, set()
        for a, rows in classes.items():
            self.count(len(classes))
            others = (v for b in classes if b != a and do_overlap(a, b) for v in spans[b])
            between.add((span(rows, 0), self.echelon(others)))
        yield between
        inside = [rows for a, rows in classes.items() if do_overlap(a, a)]
        for i in range(max(map(len, inside), default=0)):
            yield {(span([r[i]], 0), span(r[:i] + r[i + 1 :], 1)) for r in inside if i < len(r)}

    def equations(self, left: Span, right: Span, unknown: list[set[int]]) -> Iterator[Sparse]:
        touching = defaultdict(list)
        for k, v in enumerate(right):
            for b, y in v:
                touching[b].append((k, y))
        for u in left:
            found: dict[int, Sparse] = defaultdict(dict)
            for a, x in u:
                for b in touching.keys() & unknown[a]:
                    for k, y in touching[b]:
                        found[k][a * len(unknown) + b] = x * y % self.p
            self.count(len(u) + sum(map(len, found.values())))
            yield from found.values()

    def rank(self, bras: Any, kets: Any, group: Sequence[int]) -> int:
        """The identity solves them if the rows are orthogonal, so it ends one short of full."""
        d = prod(self.shape[j] for j in group)
        unknown = [set(range(d)) for _ in range(d)]  # the entries of E that may not be zero
        found, zero_count, waiting = Echelon(self.p, self.count), 0, list[Sparse]()
        for turn, blocks in enumerate(chain(self.blocks(bras, kets, group), [set()])):
            for left, right in () if turn else blocks:  # most equations have a single entry
                zeros = {v[0][0] for v in right if len(v) == 1}
                for a in (u[0][0] for u in left if len(u) == 1):
                    zero_count += len(unknown[a] & zeros)
                    unknown[a] -= zeros
            waiting += (each for u, v in blocks for each in self.equations(u, v, unknown))
            # Long equations wait, since short ones may yet shorten them or make them needless.
            for most in (1, 2, 2, 2 + turn**2 if blocks else d * d):
                for each in sorted(waiting, key=len):
                    if 0 < len(found.reduced(each)) <= most:
                        found.add(each)
                waiting = list(filter(None, waiting))
            if zero_count + len(found.rows) == d * d - 1:
                break
            for k in (k for k, row in found.rows.items() if len(row) == 1):
                unknown[k // d].discard(k % d)
        return zero_count + len(found.rows)
