# A proof that VECTORS is an unextendible product basis (UPB). Run it: python3 proof.py
#
# The claim: the rows are nonzero product vectors, pairwise orthogonal and too few to span
# the space, and no product vector is orthogonal to all of them. The exit status is 0 only
# if that is confirmed. No rounding is involved, and norms do not matter.
#
# VECTORS[row][party] lists the components.
# Here z is exp(2 pi i / ORDER), and r0, r1, ... are the positive square roots of SQUARES.
# A component such as "1/2 z^3 r0 - 2" is a sum of products of those.

VECTORS = [
    [[1, 0, '1/2 r0'], [1, 0, '1/2 r0']],  # (|0> + (1/2) sqrt(sqrt(5) + 1)|2>)(|0> + (1/2) sqrt(sqrt(5) + 1)|2>)
    [['-1/2 z^6 + 1/2 z^4', '-1/2 z^7 + 1/2 z^5 - 1/2 z^3 + 1 z^1', '1/2 r0'], ['1/2 z^6 - 1/2 z^4 - 1/2', '-1/2 z^7 + 1/2 z^3', '1/2 r0']],  # (cos(2 pi/5)|0> + cos(pi/10)|1> + (1/2) sqrt(sqrt(5) + 1)|2>)(- cos(pi/5)|0> + cos(3 pi/10)|1> + (1/2) sqrt(sqrt(5) + 1)|2>)
    [['1/2 z^6 - 1/2 z^4 - 1/2', '-1/2 z^7 + 1/2 z^3', '1/2 r0'], ['-1/2 z^6 + 1/2 z^4', '1/2 z^7 - 1/2 z^5 + 1/2 z^3 - 1 z^1', '1/2 r0']],  # (- cos(pi/5)|0> + cos(3 pi/10)|1> + (1/2) sqrt(sqrt(5) + 1)|2>)(cos(2 pi/5)|0> - cos(pi/10)|1> + (1/2) sqrt(sqrt(5) + 1)|2>)
    [['1/2 z^6 - 1/2 z^4 - 1/2', '1/2 z^7 - 1/2 z^3', '1/2 r0'], ['-1/2 z^6 + 1/2 z^4', '-1/2 z^7 + 1/2 z^5 - 1/2 z^3 + 1 z^1', '1/2 r0']],  # (- cos(pi/5)|0> - cos(3 pi/10)|1> + (1/2) sqrt(sqrt(5) + 1)|2>)(cos(2 pi/5)|0> + cos(pi/10)|1> + (1/2) sqrt(sqrt(5) + 1)|2>)
    [['-1/2 z^6 + 1/2 z^4', '1/2 z^7 - 1/2 z^5 + 1/2 z^3 - 1 z^1', '1/2 r0'], ['1/2 z^6 - 1/2 z^4 - 1/2', '1/2 z^7 - 1/2 z^3', '1/2 r0']],  # (cos(2 pi/5)|0> - cos(pi/10)|1> + (1/2) sqrt(sqrt(5) + 1)|2>)(- cos(pi/5)|0> - cos(3 pi/10)|1> + (1/2) sqrt(sqrt(5) + 1)|2>)
]
DIMENSIONS = [3, 3]
ORDER = 20
SQUARES = ['-2 z^6 + 2 z^4 + 2']
METHOD = "complement"  # either one is sound, and this is the quicker

import cmath
import random
import re
import sys
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain, combinations, combinations_with_replacement, islice
from math import isqrt, lcm, prod
from operator import mul
from typing import Any

Number = dict[tuple[int, int], Any]  # by the power of z and the bit set of roots, a coefficient
Vector = list[int]  # modulo a prime

# 1. Exact arithmetic, which shows that the rows are orthogonal.


def parsed(component: int | str) -> Number:
    number: Number = defaultdict(int)
    for term in str(component).replace(" - ", " + -").split(" + "):
        if not (match := re.fullmatch(r"(-?\d+(?:/\d+)?)(?: z\^(\d+))?((?: r\d)*)", term)):
            sys.exit(f"REJECTED: {component!r} is no number")
        roots = [int(name[1]) for name in match[3].split()]
        require(len(set(roots)) == len(roots), "a term has a root twice")
        number[int(match[2] or 0), sum(1 << k for k in roots)] += Fraction(match[1])
    return {key: c for key, c in number.items() if c}


class Field:
    def __init__(self, order: int, squares: Sequence[int | str]) -> None:
        self.order, self.squares = order, [parsed(each) for each in squares]
        self.factors = [q for q in range(2, order + 1) if order % q == 0 and is_prime(q)]
        values: list[complex] = [cmath.exp(2j * cmath.pi / order)]
        for square in self.squares:  # each root must be real, so that it is its own conjugate
            terms = [complex(c * monomial(key, values)) for key, c in square.items()]
            minus = {key: -c for key, c in self.conjugate(square).items()}
            is_positive = sum(terms).real > 1e-6 * sum(map(abs, terms))
            require(self.is_zero([square, minus]) and is_positive, "a root is not real")
            values.append(sum(terms).real ** 0.5)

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

    def reductions(self) -> Iterator[tuple[int, list[Vector]]]:
        """Primes, each with an image of z and every choice of images of the roots.

        One of those choices is the reduction of the true numbers modulo a prime ideal.
        """
        for p in filter(is_prime, range(2**21 // self.order * self.order + 1, 2, -self.order)):
            powers = (pow(base, (p - 1) // self.order, p) for base in range(1, p))
            z = next(z for z in powers if all(pow(z, self.order // q, p) > 1 for q in self.factors))
            choices = [[z]]
            for square in self.squares:
                squares = [residue(square, images, p) for images in choices]
                if any(pow(each, p // 2, p) != 1 for each in squares):
                    break
                roots = [next(r for r in range(p) if r * r % p == each) for each in squares]
                choices = [[*own, s] for own, r in zip(choices, roots) for s in (r, p - r)]
            else:
                yield p, choices


def added(numbers: Iterable[Number]) -> Number:
    total: Number = defaultdict(int)
    for key, c in chain.from_iterable(number.items() for number in numbers):
        total[key] += c
    return {key: c for key, c in total.items() if c}


def monomial(key: tuple[int, int], values: Sequence[Any]) -> Any:
    require(key[1] >> (len(values) - 1) == 0, "a root is used before it is defined")
    return values[0] ** key[0] * prod(r for k, r in enumerate(values[1:]) if key[1] >> k & 1)


def residue(x: Number, images: Vector, p: int) -> int:
    terms = (c.numerator * pow(c.denominator, -1, p) * monomial(k, images) for k, c in x.items())
    return int(sum(terms) % p)


def is_prime(n: int) -> bool:
    return n > 1 and all(n % q for q in range(2, isqrt(n) + 1))


# 2. Three ways to show that no product vector is orthogonal to all rows. One is used. All work
# modulo a prime, which is enough: such a vector would reduce to one over a finite field.


def shareable(rows: list[list[Vector]], room: list[int], p: int) -> bool:
    """Can each row go to a party, so that no party's rows span its space?

    An extension would give such a sharing. A row is kept modulo what each party has so far.
    """
    if not (rows := [row for row in rows if all(map(any, row))]):
        return True
    for j, v in enumerate(rows[0]):
        if room[j]:
            k = next(k for k, a in enumerate(v) if a)
            left = [
                [*r[:j], [(v[k] * a - r[j][k] * b) % p for a, b in zip(r[j], v)], *r[j + 1 :]]
                if r[j][k]
                else r
                for r in rows[1:]
            ]
            if shareable(left, [n - (i == j) for i, n in enumerate(room)], p):
                return True
    return False


def coverable(left: set[int], columns: list[list[set[int]]]) -> bool:
    """Can one symbol (a set of rows) from each column cover the rows `left`?"""
    if len(left) <= len(columns):  # a column can always cover any single row
        return True
    columns = [sorted((s & left for s in c if len(s & left) > 1), key=len) for c in columns]
    while sum(sizes := [len(c[-1]) if c else 1 for c in columns]) >= len(left):
        # A row whose largest set has k rows uses up at least 1/k of a column.
        k = {i: len(s) for s in sorted(chain(*columns), key=len) for i in s}
        whole = lcm(*k.values())
        if sum(whole // k.get(i, 1) for i in left) > whole * len(columns):
            return False
        j = sizes.index(max(sizes))  # take the largest set, or else go on without it
        if coverable(left - columns[j][-1], columns[:j] + columns[j + 1 :]):
            return True
        columns = [c[:-1] if c == columns[j] else c for c in columns]  # equal columns fare alike
    return False


def qubits_are_shareable(rows: list[list[Vector]], p: int) -> bool:
    """The same question on qubits, where the rows that one party takes must be parallel."""
    slopes = [[b * pow(a, -1, p) % p if a else p for a, b in party] for party in zip(*rows)]
    columns = [[{i for i, t in enumerate(own) if t == s} for s in set(own)] for own in slopes]
    return coverable(set(range(len(rows))), columns)


def may_hold_a_product(rows: list[list[Vector]], shape: list[int], p: int) -> bool:
    """Looks at the complement. False is a proof that it holds no product vector.

    Let A and B be products of linear forms, and let A' and B' be the same with one party's forms
    swapped. Then AB = A'B' on every product vector. If that vector is a combination x of a basis,
    these equations are linear in the matrix X = (x_a x_b). Their solutions are a new space, in
    which X is a product of two vectors again. So repeat, until nothing is left.
    """
    rng = random.Random(p)
    space = relations(list(zip(*(tensor(row, p) for row in rows))), p)
    for _ in range(6):
        pairs = list(combinations_with_replacement(range(k := len(space)), 2))
        if not 0 < len(pairs) <= 3000:
            break
        equations = []
        for _ in range(len(pairs) * 23 // 20 + 12):
            a, b = ([[rng.randrange(p) for _ in range(d)] for d in shape] for _ in "ab")
            weights = [rng.randrange(p) for _ in shape[: 1 if len(shape) == 2 else None]]
            forms = [(a, b, -sum(weights))]
            for j, weight in enumerate(weights):
                forms.append(([*a[:j], b[j], *a[j + 1 :]], [*b[:j], a[j], *b[j + 1 :]], weight))
            left = [[w * x % p for x in values(f, space, p)] for f, _, w in forms]
            right = [values(g, space, p) for _, g, _ in forms]
            u, v = list(zip(*left, *right)), list(zip(*right, *left))
            equations.append([sum(map(mul, u[s], v[t])) % p for s, t in pairs])
        solutions = (dict(zip(pairs, each)) for each in relations(list(zip(*equations)), p))
        cells = [((min(s, t), max(s, t)), 1 + (s == t)) for s in range(k) for t in range(k)]
        space, shape = [[x[pair] * factor for pair, factor in cells] for x in solutions], [k, k]
    return bool(space)


def tensor(factors: list[Vector], p: int) -> Vector:
    whole = [1]
    for factor in factors:
        whole = [a * b % p for a in whole for b in factor]
    return whole


def values(factors: list[Vector], space: list[Vector], p: int) -> Vector:
    form = tensor(factors, p)
    return [sum(map(mul, form, vector)) % p for vector in space]


def relations(vectors: Sequence[Sequence[int]], p: int) -> list[Vector]:
    """A basis of the combinations that vanish, by Gauss's elimination.

    For speed a row is one long integer, with 64 bits for each entry. The prime has 21 bits.
    """

    def packed(row: Iterable[int]) -> int:
        return int.from_bytes(array("Q", row), "little")

    width, found, pivots = len(vectors[0]), [], dict[int, int]()
    for i, vector in enumerate(vectors):
        x = packed([*vector, *[0] * i, 1])
        for k, pivot in pivots.items():
            x += -((x & (2**64 - 1) << 64 * k) >> 64 * k) % p * pivot
        row = [a % p for a in array("Q", x.to_bytes(8 * (width + len(vectors)), "little"))]
        if (first := next(k for k, a in enumerate(row) if a)) < width:
            scale = pow(row[first], -1, p)
            pivots[first] = packed(a * scale % p for a in row)
        else:
            found.append(row[width:])
    return found


# 3. The claim.


def require(condition: object, failure: str) -> None:
    if not condition:
        sys.exit(f"REJECTED: {failure}")


def check(vectors: Any, shape: list[int], order: int, squares: Any, method: str) -> str:
    require(sys.byteorder == "little", "this checker needs a little-endian machine")
    require(order > 0 and min(shape) > 1, "the order or a dimension is too small")
    require(all(list(map(len, row)) == shape for row in vectors), "a row has other dimensions")
    require(0 < len(vectors) < prod(shape), "a UPB has fewer rows than its space has dimensions")
    field, number = Field(order, squares), cache(parsed)
    term = cache(lambda a, b: field.times(field.conjugate(number(a)), number(b)))
    apart = cache(lambda u, v: field.is_zero(term(a, b) for a, b in zip(u, v) if a and b))
    for (i, u), (k, v) in combinations(enumerate([*map(tuple, row)] for row in vectors), 2):
        require(any(map(apart, u, v)), f"rows {i} and {k} are not orthogonal")

    def is_unextendible(images: Vector, p: int) -> bool:
        reduced = {x: residue(number(x), images, p) for x in set(chain(*chain(*vectors)))}
        rows = [[[reduced[x] for x in v] for v in row] for row in vectors]
        if not all(map(any, chain(*rows))):  # this also shows that no true vector is zero
            return False
        if method == "complement":
            return not may_hold_a_product(rows, shape, p)
        if set(shape) == {2}:
            return not qubits_are_shareable(rows, p)
        return not shareable(rows, [d - 1 for d in shape], p)

    tried = islice(field.reductions(), 4)  # any one prime is a proof, and a prime may be unlucky
    proofs = (p for p, choices in tried if all(is_unextendible(own, p) for own in choices))
    require(prime := next(proofs, None), "the rows are not shown to be unextendible")
    return f"confirmed: these {len(vectors)} vectors are a UPB (with the prime {prime})"


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)
    print(check(VECTORS, DIMENSIONS, ORDER, SQUARES, METHOD))
