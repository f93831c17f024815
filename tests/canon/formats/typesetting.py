"""Typesets random tile sets in random styles. It shares no code with the reader."""

import cmath
import itertools
import re

import numpy as np

KETS = [
    "|{}\\rangle ",
    "\\ket{{{}}}",
    "\\left|{}\\right\\rangle ",
    "\\vert {}\\rangle ",
    "\\lvert {}\\rangle ",
    "\\bigl|{}\\bigr\\rangle ",
    "\\kt{{{}}}",
    "\\left|{}\\right>",
]
RANGES = [
    lambda k, n: f"{k}={','.join(map(str, range(1, n)))}",
    lambda k, n: f"{k}=1,\\dots,{n - 1}",
    lambda k, n: f"1\\le {k}\\le {n - 1}",
    lambda k, n: f"0<{k}<{n}",
    lambda k, n: f"{k}\\in\\mathbb{{Z}}_{n}\\setminus\\{{0\\}}",
    lambda k, n: f"{k}\\in\\{{{','.join(map(str, range(1, n)))}\\}}",
    lambda k, n: f"{k}\\in\\mathbb{{Z}}_{n},\\ {k}\\neq 0",
]
ENVIRONMENTS = [
    ("\\begin{align}", "\\end{align}", "&="),
    ("\\begin{eqnarray*}", "\\end{eqnarray*}", "&=&"),
    ("\\begin{gather}", "\\end{gather}", "="),
    ("\\[\\begin{array}{ll}", "\\end{array}\\]", "&="),
    ("\\begin{equation}\\begin{split}", "\\end{split}\\end{equation}", ":="),
]


def random_tiles(rng):
    """Boxes that cut a grid. Their vectors need not be a UPB."""
    dimensions = [rng.randint(3, 5) for _ in range(rng.choice([2, 2, 3]))]
    tiles = [[list(range(d)) for d in dimensions]]
    for _ in range(rng.randint(2, 5)):
        tile = max(tiles, key=lambda each: np.prod(list(map(len, each))))
        j = rng.choice([j for j, levels in enumerate(tile) if len(levels) > 1])
        cut = rng.randint(1, len(tile[j]) - 1)
        tiles.remove(tile)
        tiles += [[*tile[:j], part, *tile[j + 1 :]] for part in (tile[j][:cut], tile[j][cut:])]
    return dimensions, [tile for tile in tiles if max(map(len, tile)) > 1]


def vectors_of(dimensions, tiles):
    def state(d, levels, k):
        n = len(levels)
        phases = {level: cmath.exp(2j * cmath.pi * k * t / n) for t, level in enumerate(levels)}
        return [phases.get(level, 0) for level in range(d)]

    rows = [
        [state(*each) for each in zip(dimensions, tile, ks)]
        for tile in tiles
        for ks in list(itertools.product(*(range(len(levels)) for levels in tile)))[1:]
    ]
    return [*rows, [[1] * d for d in dimensions]]


class Typesetter:
    def __init__(self, rng):
        self.rng, choose = rng, rng.choice
        self.form, self.root = choose(KETS), choose(["\\omega", "w", "\\zeta"])
        self.letters = choose(["jkl", "pqr", "ijk", "stu"])
        self.marks = choose([None, "ABC", "123"])
        self.times = choose(["", "", "\\otimes ", " \\otimes\n  "])
        self.first = choose([0, 0, 0, 1])
        self.names_states, self.definitions = rng.random() < 0.4, {}

    def ket(self, inside):
        return self.form.format(inside)

    def state(self, levels, letter):
        n, low = len(levels), levels[0] + self.first
        if n == 1:
            return self.ket(low)
        base = "(-1)" if n == 2 else f"{self.root}_{n}"
        if self.rng.random() < 0.3:
            body = f"\\sum_{{m=0}}^{{{n - 1}}}{base}^{{m{letter}}}{self.ket(f'm+{low}' if low else 'm')}"
        else:
            powers = (f"{base}^{{{t if t > 1 else ''}{letter}}}" * bool(t) for t in range(n))
            body = "+".join(power + self.ket(low + t) for t, power in enumerate(powers))
        if not self.names_states:
            return self.rng.choice(["({})", "\\left({}\\right)", "\\big[{}\\big]"]).format(body)
        name = self.ket(f"\\eta^{{({low},{n})}}_{letter}")
        self.definitions[low, n] = f"${name}={body}$"
        return name

    def product(self, states):
        if self.marks:
            states = [f"{state}_{{{mark}}}" for state, mark in zip(states, self.marks)]
            if self.rng.random() < 0.2:
                states.reverse()
        return self.times.join(states)

    def family(self, number, tile, equals):
        own = [(k, len(levels)) for k, levels in zip(self.letters, tile) if len(levels) > 1]
        body = self.product([self.state(*pair) for pair in zip(tile, self.letters)])
        indices = ",".join(k for k, _ in own)
        if len(own) == 1:
            limits = self.rng.choice(RANGES)(*own[0])
        elif self.rng.random() < 0.5:
            rings = "\\times".join(f"\\mathbb{{Z}}_{n}" for _, n in own)
            limits = f"({indices})\\in {rings}\\setminus\\{{({','.join('0' * len(own))})\\}}"
        else:
            each = ",\\ ".join(f"0\\le {k}\\le {n - 1}" for k, n in own)
            limits = f"{each},\\ ({indices})\\neq({','.join('0' * len(own))})"
        if self.rng.random() < 0.4:
            bar = self.rng.choice([":", "\\mid", "\\,|\\,"])
            return f"\\mathcal{{B}}_{{{number}}}{equals}\\{{{body} {bar} {limits}\\}}"
        label = self.ket(f"\\psi^{{({number})}}_{{{indices}}}")
        between = self.rng.choice([",\\quad ", "\\quad\\text{for } ", "\\qquad "])
        return f"{label}{equals}{body}{between}{limits}"

    def stopper(self, dimensions, equals):
        def constant(d):
            low, high = self.first, d - 1 + self.first
            return self.rng.choice(
                [
                    "(" + "+".join(self.ket(k) for k in range(low, high + 1)) + ")",
                    f"({self.ket(low)}+{self.ket(low + 1)}+\\cdots+{self.ket(high)})",
                    f"\\Big(\\sum_{{m={low}}}^{{{high}}}{self.ket('m')}\\Big)",
                ]
            )

        self.marks, marks = None, self.marks
        states = [constant(d) + (f"_{marks[j]}" if marks else "") for j, d in enumerate(dimensions)]
        norm = self.rng.choice(["", "N", "\\frac{1}{\\sqrt{D}}"])
        return f"{self.ket('S')}{equals}{norm}{self.product(states)}"

    def text(self, dimensions, tiles):
        """The parts of a text: what is before the vectors, the vectors, and what is after."""
        begin, end, equals = self.rng.choice(ENVIRONMENTS)
        rows = [self.family(k, tile, equals) for k, tile in enumerate(tiles, 1)]
        body = ",\\\\\n".join([*rows, self.stopper(dimensions, equals)])
        defined = " and ".join([*self.definitions.values(), f"${self.root}_n=e^{{2\\pi i/n}}$"])
        system = "\\otimes".join(f"\\mathbb{{C}}^{d}" for d in dimensions)
        before, after = f"Consider these states of ${system}$:\n{begin}\n", f"\n{end}\n"
        if self.rng.random() < 0.5:
            before, after = f"Let {defined}.\n{before}", "." + after
        else:
            after = f",{after}where {defined}.\n"
        if self.rng.random() < 0.5:
            before = f"\\begin{{document}}\n\\section{{A set}}\n{before}"
            projector = f"\\sum_k {self.ket('v_k')}\\langle v_k|"
            after += f"\nThe state $\\rho=I-{projector}$ is entangled.\n\\end{{document}}\n"
        return "\\newcommand{\\kt}[1]{|#1\\rangle}\n" + before, body, after


def random_paper(rng):
    dimensions, tiles = random_tiles(rng)
    return vectors_of(dimensions, tiles), Typesetter(rng).text(dimensions, tiles)


# Names and overall factors are left alone: to change them changes no vector.
_NO_MATHEMATICS = r"\\psi\^\{\(\d\)\}_\{[a-z,]*\}|\\mathcal\{B\}_\{\d\}|\\frac\{1\}\{\\sqrt\{D\}\}"
_TOKEN = (
    rf"{_NO_MATHEMATICS}|\\text\{{for \}}|\\[A-Za-z]+|(?P<own>[0-9+-]|(?<![A-Za-z])[i-u](?![a-z]))"
)


def altered(body, rng):
    """The same with one digit, sign or index changed, or with one more."""
    token = rng.choice([match for match in re.finditer(_TOKEN, body) if match["own"]])
    old = token[0]
    if old in "+-":
        new = rng.choice([{"+": "-", "-": "+"}[old], f"{old}2", f"{old}x", f"{old}{old}"])
    elif old.isdigit():
        new = rng.choice([str(int(old) + 1), str(abs(int(old) - 1)), "x"])
    else:
        new = rng.choice(["x", "0"])
    return body[: token.start()] + new + body[token.end() :]
