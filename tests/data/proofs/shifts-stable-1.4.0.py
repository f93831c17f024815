# A proof that VECTORS is locally stable. Run it: python3 proof.py
#
# The claim: the rows are nonzero product vectors and pairwise orthogonal. If an operator E
# on one party has <a|E|b> = 0 for every two rows, then it is a multiple of the identity.
# So every measurement there that keeps the rows orthogonal is trivial.
# The exit status is 0 only if that is confirmed. No rounding is involved, and norms do not matter.
#
# VECTORS[row][party] lists the components.

VECTORS = [
    [[1, 0], [1, 0], [1, 0]],
    [[0, 1], [1, 1], [1, -1]],
    [[1, -1], [0, 1], [1, 1]],
    [[1, 1], [1, -1], [0, 1]],
]
DIMENSIONS = [2, 2, 2]
ORDER = 1
SQUARES = []

# The checker tests these choices, and does not trust them.
PRIME = 2147483647
IMAGES = [1]  # of z and the roots

import re, sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain, combinations
from math import isqrt, prod
from operator import mul
from typing import Any

Number = dict[tuple[int, int], Any]  # by the power of z and the bit set of roots, a coefficient
Vector = list[int]  # modulo a prime


def require(condition: object, failure: str) -> None:
    if not condition:
        sys.exit(f"REJECTED: {failure}")


@cache
def parsed(component: Any) -> Number:
    number: Number = defaultdict(int)
    for term in str(component).replace(" - ", " + -").split(" + "):
        if not (match := re.fullmatch(r"(-?\d+(?:/[1-9]\d*)?)(?: z\^(\d+))?((?: r\d)*)", term)):
            sys.exit(f"REJECTED: {component!r} is no number")
        roots = [int(name[1]) for name in match[3].split()]
        require(len(set(roots)) == len(roots), "a term has a root twice")
        coefficient = Fraction(match[1]) if "/" in match[1] else int(match[1])
        number[int(match[2] or 0), sum(1 << k for k in roots)] += coefficient
    return {key: c for key, c in number.items() if c}


def added(numbers: Iterable[Number]) -> Number:
    total: Number = defaultdict(int)
    for key, c in chain.from_iterable(number.items() for number in numbers):
        total[key] += c
    return {key: c for key, c in total.items() if c}


def is_prime(n: int) -> bool:
    return n > 1 and all(n % q for q in range(2, isqrt(n) + 1))


class Field:
    """Exact arithmetic on polynomials in z and the roots, and their residues modulo a prime."""

    def __init__(self, order: int, squares: Sequence[Any] = ()) -> None:
        require(order > 0, "the order is not positive")
        self.order, self.squares = order, [parsed(each) for each in squares]
        self.factors = [q for q in range(2, order + 1) if order % q == 0 and is_prime(q)]

    def conjugate(self, x: Number) -> Number:
        return added({(-k % self.order, roots): c} for (k, roots), c in x.items())

    def times(self, x: Number, y: Number) -> Number:
        terms = []
        for (k, these), a in x.items():
            for (n, those), b in y.items():
                term = {((k + n) % self.order, these ^ those): a * b}
                for root, square in enumerate(self.squares):
                    term = self.times(term, square) if (these & those) >> root & 1 else term
                terms.append(term)
        return added(terms)

    def is_zero(self, terms: Iterable[Number]) -> bool:
        """The factors 1 - z^(n/q) vanish at every n-th root of unity but the primitive ones."""
        x = added(terms)
        for q in self.factors:
            x = self.times(x, {(0, 0): 1, (self.order // q, 0): -1})
        return not x

    def check_images(self, p: int, images: Vector) -> None:
        """They must solve the equations of z and of the first roots, modulo an odd prime."""
        z, *roots = images
        require(p > 2 and is_prime(p), f"{p} is no odd prime")
        is_lower = any(pow(z, self.order // q, p) == 1 for q in self.factors)
        require(pow(z, self.order, p) == 1 and not is_lower, "the image of z has another order")
        for root, square in zip(roots, self.squares):
            require(0 != root * root % p == residue(square, p, images), "an image is no root")


def residue(x: Number, p: int, images: Vector) -> int:
    total = 0
    for (k, roots), c in x.items():
        require(c.denominator % p, "the prime divides a denominator")
        require(roots >> (len(images) - 1) == 0, "a root has no image")
        monomial = prod(r for n, r in enumerate(images[1:]) if roots >> n & 1)
        total += c.numerator * pow(c.denominator, -1, p) * pow(images[0], k, p) * monomial
    return total % p


def reduced(vectors: Any, shape: Vector, field: Field, p: int, images: Vector) -> Any:
    """The rows modulo the prime. That none is zero there shows that no true one is."""
    require(vectors and min(shape) > 1, "there are no rows, or a dimension is too small")
    require(all(list(map(len, row)) == shape for row in vectors), "a row has other dimensions")
    require(len(images) == 1 + len(field.squares), "z and each root need one image")
    field.check_images(p, images)
    known = {x: residue(parsed(x), p, images) for x in set(chain(*chain(*vectors)))}
    rows = [[[known[x] for x in v] for v in row] for row in vectors]
    require(all(map(any, chain(*rows))), "a vector is zero modulo the prime")
    return rows


def check_orthogonality(vectors: Any, field: Field) -> None:
    term = cache(lambda a, b: field.times(field.conjugate(parsed(a)), parsed(b)))
    are_orthogonal = cache(lambda u, v: field.is_zero(term(a, b) for a, b in zip(u, v) if a and b))
    for (i, u), (k, v) in combinations(enumerate([*map(tuple, row)] for row in vectors), 2):
        require(any(map(are_orthogonal, u, v)), f"rows {i} and {k} are not orthogonal")


def is_trivial(vectors: Any, shape: Vector, field: Field, p: int, images: Vector, on: Any) -> str:
    """On each group, only multiples of the identity keep the rows orthogonal."""
    kets = reduced(vectors, shape, field, p, images)
    known = {
        x: residue(field.conjugate(parsed(x)), p, images) for x in set(chain(*chain(*vectors)))
    }
    bras = [[tuple(known[x] for x in v) for v in row] for row in vectors]
    check_orthogonality(vectors, field)
    for group in on(len(shape)):
        rank = Equations(p, shape).rank(bras, [[*map(tuple, row)] for row in kets], group)
        unknowns = prod(shape[j] for j in group) ** 2
        require(rank == unknowns - 1, f"the parties {group} may have other operators")
    claim = "locally stable" if len(group) == 1 else "strongly nonlocal"
    return f"confirmed: these {len(vectors)} vectors are {claim} (with the prime {p})"


def single_parties(count: int) -> list[Vector]:
    require(count > 1, "the claim needs two parties")
    return [[j] for j in range(count)]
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


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)
    getattr(sys, "set_int_max_str_digits", int)(0)  # numbers may be long
    field = Field(ORDER, SQUARES)
    print(is_trivial(VECTORS, DIMENSIONS, field, PRIME, IMAGES, single_parties))
