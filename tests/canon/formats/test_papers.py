"""Indexed families, definitions and whole documents, with an account of every character."""

import io
import json
import pickle
import random
import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import canon
from canon import InputError, ReadOptions
from canon.errors import TooLarge
from tests.canon.formats import samples, typesetting
from tests.oracles import SHIFTS

PAPERS = Path(__file__).parents[2] / "data" / "papers"
EXPECTED = json.loads((PAPERS / "expected.json").read_text())
TILES = "|0>|0-1>, |0-1>|2>, |2>|1-2>, |1-2>|0>, |0+1+2>|0+1+2>"
LIST = "|000>, |1+->, |-1+>, |+-1>"
RINGS = r"""In $\mathbb{C}^d\otimes\mathbb{C}^d$ with $d\geq 3$, let $\omega_n=e^{2\pi i/n}$ and
\begin{align}
|\eta^{(a)}_s\rangle &= \sum_{t=0}^{d-2a-2}\omega_{d-2a-1}^{st}|a+t\rangle, &
|\xi^{(a)}_s\rangle &= \sum_{t=0}^{d-2a-2}\omega_{d-2a-1}^{st}|a+t+1\rangle.
\end{align}
The set consists of $|a\rangle|\eta^{(a)}_s\rangle$, $|\eta^{(a)}_s\rangle|d-1-a\rangle$,
$|d-1-a\rangle|\xi^{(a)}_s\rangle$, $|\xi^{(a)}_s\rangle|a\rangle$,
where $0\le a\le (d-3)/2$ and $1\le s\le d-2a-2$, and the stopper
$|S\rangle=\sum_{i,j=0}^{d-1}|i\rangle|j\rangle$."""

UPBS = {
    "Pyramid as its paper gives it": (
        r"""\begin{equation}\vec{v}_i=N\left(\cos{2\pi i\over 5},\sin{2\pi i\over 5},h\right),
        \;\; i=0,\ldots,4,\end{equation} with $h={1\over2}\sqrt{1+\sqrt{5}}$ and
        $N=2/\sqrt{5+\sqrt{5}}$. Then the following five states in $3\times3$ Hilbert space form
        the UPB: $$\vec{p}_i=\vec{v}_i\otimes\vec{v}_{2i\bmod5},\;\;i=0,\ldots,4.$$""",
        5,
    ),
    "Pyramid in kets": (
        r"""$|\psi_j\rangle=|v_j\rangle|v_{2j}\rangle$, $j\in\mathbb{Z}_5$, with indices modulo 5, where
        $|v_j\rangle=N(\cos\frac{2\pi j}{5}|0\rangle+\sin\frac{2\pi j}{5}|1\rangle+h|2\rangle)$ and
        $h=\frac12\sqrt{1+\sqrt5}$.""",
        5,
    ),
    "GenTiles1": (
        r"""Let $n=6$ and let $\omega$ be a primitive cube root of unity.
        \begin{eqnarray}
        |V_{mk}\rangle&=&|k\rangle\otimes\sum_{j=0}^{n/2-1}\omega^{jm}|j+k+1\bmod n\rangle,\\
        |H_{mk}\rangle&=&\sum_{j=0}^{n/2-1}\omega^{jm}|j+k \bmod n\rangle\otimes|k\rangle,\quad
        m=1,\ldots,n/2-1,\; k=0,\ldots,n-1,\\
        |F\rangle&=&\sum_{i=0}^{n-1}\sum_{j=0}^{n-1}|i\rangle\otimes|j\rangle.\end{eqnarray}""",
        25,
    ),
    "column vectors": (
        "\\begin{align*}"
        + "\\\\".join(
            f"v_{k} &= "
            + "\\otimes".join(
                "\\begin{pmatrix}" + "\\\\".join(map(str, x)) + "\\end{pmatrix}" for x in row
            )
            for k, row in enumerate(
                [[[int(z.real) for z in x] for x in row] for row in canon.build("tiles").vectors.tolist()]
            )
        )
        + "\\end{align*}",
        5,
    ),
    "a difference of sets": (
        r"""$\{|0\rangle|0\pm1\rangle\}\setminus\{|0\rangle|0+1\rangle\}$,
        $|0-1\rangle|2\rangle, |2\rangle|1-2\rangle, |1-2\rangle|0\rangle, |0+1+2\rangle^{\otimes2}$""",
        5,
    ),
    "an exception in words": (
        "|0>(|0>+(-1)^k|1>), (|0>+(-1)^k|1>)|2>, |2>(|1>+(-1)^k|2>), (|1>+(-1)^k|2>)|0> for k = 0, 1"
        " except k = 0, and |0+1+2>|0+1+2>",
        5,
    ),
    "a range on the braces": (
        r"""$|a_0\rangle=|0\rangle$, $|a_1\rangle=|2\rangle$, $|b_k\rangle=|k\rangle-|k+1\rangle$.
        \[\{|a_k\rangle|b_k\rangle\}_{k=0}^{1}\cup\{|b_k\rangle|a_{1-k}\rangle\}_{k\in\{0,1\}}
        \cup\{|0+1+2\rangle|0+1+2\rangle\}\]""",
        5,
    ),
    "a range that leads": (
        "For k = 0, 1: |2k>(|k>-|k+1>), (|k>-|k+1>)|2-2k>. Add the stopper (|0>+...+|2>)^{⊗2}.",
        5,
    ),
    "Unicode": ("|ψ₁⟩ = |0⟩⊗(|0⟩−|1⟩)/√2   (1)\n|ψ₂⟩ = (|0⟩−|1⟩)⊗|2⟩   (2)\n|ψ₃⟩ = |2⟩⊗\n(|1⟩−|2⟩)\n"
                "|ψ₄⟩ = (|1⟩−|2⟩)|0⟩\n|ψ₅⟩ = (|0⟩+|1⟩+|2⟩)\n⊗(|0⟩+|1⟩+|2⟩)", 5),
    "macros of macros": (
        r"""\def\>{\rangle}\newcommand\kk[2]{|#1\>\ox|#2\>}\newcommand{\ox}{\otimes}
        \DeclarePairedDelimiter\K{\lvert}{\rangle}\newcommand{\all}[1][0+1+2]{\K{#1}}
        $\kk0{0-1}, \kk{0-1}2, \kk2{1-2}, \kk{1-2}0, \all\all$""",
        5,
    ),
    "a table with labels": (
        "\\begin{tabular}{c|c}\\hline No. & State\\\\\n"
        + "".join(f"{k} & ${v}$\\\\\n" for k, v in enumerate(
            ["|00>-|01>", "|02>-|12>", "|21>-|22>", "|10>-|20>", "(|0>+|1>+|2>)(|0>+|1>+|2>)"], 1))
        + "\\end{tabular}",
        5,
    ),
    "cyclic shifts of a family": (
        r"""$|\xi_j\rangle|0\rangle|\eta_i\rangle$, $|\xi_j\rangle|\eta_i\rangle|2\rangle$,
        $(i,j)\in\mathbb{Z}_2^2\setminus\{(0,0)\}$, and their cyclic permutations, together with
        $(|0\rangle+|1\rangle+|2\rangle)^{\otimes 3}$. Here $|\eta_i\rangle=|0\rangle+(-1)^i|1\rangle$
        and $|\xi_j\rangle=|1\rangle+(-1)^j|2\rangle$.""",
        19,
    ),
    "a Windows file": ("\ufeff" + TILES.replace(", ", ",\r\n"), 5),
}  # fmt: skip


def uncovered(text, reading):
    """What has no role. So has a ket that passes for words or layout, and a word outside one."""
    roles = {k: span.role for span in reading.spans for k in range(span.start, span.end)}
    lost = [c for k, c in enumerate(text) if k not in roles and not c.isspace() and c != "\ufeff"]
    shown = re.sub(
        r"(?s)%[^\n]*|\\iffalse.*?\\fi|\\begin\{comment.*", lambda m: " " * len(m[0]), text
    )
    kets = re.finditer(r"(?:\||\\ket\{)([0-9])", shown)
    lost += [ket[0] for ket in kets if roles.get(ket.start(1)) in ("layout", "prose")]
    words = re.finditer(r"(?<= )[a-z]{4,}(?= )", shown)
    return lost + [word[0] for word in words if roles.get(word.start()) == "layout"]


def same_vectors(item, expected):
    """Up to their order, norms and phases."""
    if item.vectors is None or item.dimensions != tuple(map(len, expected[0])):
        return False
    overlaps = 1
    for j, party in enumerate(item.vectors.parties):
        own = np.array([row[j] for row in expected], complex)
        overlaps = overlaps * abs(party.conj() @ (own / np.linalg.norm(own, axis=1)[:, None]).T)
    matches = overlaps > 1 - 1e-9
    return matches.shape[0] == matches.shape[1] and matches.any(0).all() and matches.any(1).all()


@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.endswith(".lean")])
def test_each_sample_is_read_rightly_and_every_character_has_a_role(name):
    reading, expected = canon.read_all(PAPERS / name), EXPECTED[name]
    [item] = reading.items
    found = [canon.verify(item).status, item.pattern.height, list(item.dimensions), reading.doubts]
    assert found == [expected["status"], expected["rows"], expected["dimensions"], ()]
    assert not uncovered((PAPERS / name).read_text(), reading)
    assert name.endswith(".csv") or same_vectors(item, samples.vectors(PAPERS / name))


@pytest.mark.parametrize("name", UPBS)
def test_upbs_are_read_as_papers_write_them(name):
    text, rows = UPBS[name]
    reading = canon.read_all(text)
    assert [(canon.verify(i).status, i.pattern.height) for i in reading.items] == [("upb", rows)]
    assert (reading.doubts, reading.skipped, uncovered(text, reading)) == ((), (), [])


@pytest.mark.parametrize("seed", range(8))
def test_random_sets_in_random_styles_come_back(seed):
    rng = random.Random(seed)
    for _ in range(25):
        vectors, parts = typesetting.random_paper(rng)
        reading = canon.read_all(text := "".join(parts))
        assert (len(reading.items), reading.doubts, reading.skipped) == (1, (), ()), text
        assert same_vectors(reading.items[0], vectors), text
        assert not uncovered(text, reading)


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(k, marks=pytest.mark.long) for k in range(2, 8))]
)
def test_one_altered_token_changes_the_answer_or_is_doubted_or_refused(seed):
    rng = random.Random(seed)
    for _ in range(12):
        vectors, (before, body, after) = typesetting.random_paper(rng)
        for _ in range(5):
            other = typesetting.altered(body, rng)
            try:
                reading = canon.read_all(before + other + after)
            except InputError:
                continue
            is_same = same_vectors(reading.items[0], vectors) and not reading.doubts
            assert not is_same or reading.skipped, (body, other)


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("|0>|k>, |1>|k>, k = 0, 1, 2", "complete_basis"),
        ("|000>, |1+->_{213}, |-1+>, |+-1>", "not_orthogonal"),
        ("|0>_A|1>_B, |0>_B|1>_A, |0>_A|0>_B", "extendible"),
        (r"|i>|j>, 0 \le i < j \le 3", "extendible"),
        (r"|j>|j+k mod 3>, j, k \in Z_3", "complete_basis"),
        ("(|0> + |+>)|0>, (|0> - 2|1>)|0>, |2>|1>", "not_orthogonal"),
    ],
)
def test_what_was_once_dropped_now_counts(text, status):
    assert canon.verify(canon.read_all(text).items[0]).status == status


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (f"{LIST} and all permutations of the parties", "permutations"),
        (f"{LIST}, except the last", "except"),
        (f"{LIST}, k = 1, 2", "gives values to k"),
        (f"The five states {LIST}", "5 vectors, and 4"),
        (f"In C^3 ⊗ C^3 ⊗ C^3: {TILES}", "system 3,3,3"),
        ("|3>|1-2>, |2-3>|3>, |1>|2-3>, |1-2>|1>, |1+2+3>|1+2+3>", "--levels from-1"),
        ("The set |1+->, |-1+>, |+-1> is extendible. We see that |000> is orthogonal.", "--prose"),
        ("|000>, |1+->, 111>, |-1+>, |+-1>", "not understood"),
        ("|000>, |1+->, |1><1|, |-1+>, |+-1>", "stands among"),
        (r"|a_1>=|000>, |a_2>=|1+->, |a_3>=|-1+>, |a_4>=|+-1>. S=\{|a_1>,|a_2>,|a_3>\}", "only 3"),
        ("1 1 1 1 1\n2 3 3 5 5\n3 2 4 7 7", "--vectors columns"),
    ],
)
def test_what_was_not_followed_is_a_doubt_whatever_the_verdict(text, doubt):
    assert doubt in " ".join(canon.read_all(text).doubts)
    assert doubt in " ".join(canon.review(text).doubts)


@pytest.mark.parametrize(
    ("text", "message", "place"),
    [
        ("|1>|1>\n|0>(|0>+(-1)^k|1>)", "line 2: nothing says which values k", "|0>(|0>+(-1)^k|1>)"),
        ("|0>|0>, H|1>|1>", "operator", "H|1>|1>"),
        (r"|0>|0>, |1>\foo|1>", "cannot make sense", r"|1>\foo|1>"),
        ("|a> = |0>|0> = |0>|1>", "not the same vector", "|a> = |0>|0> = |0>|1>"),
        (r"|0>(|0>+2|1>+\dots+|4>)", "dots", r"|0>(|0>+2|1>+\dots+|4>)"),
    ],
)
def test_a_refusal_points_at_its_place(text, message, place):
    with pytest.raises(InputError, match=message) as refusal:
        canon.read_all(text)
    assert text[slice(*refusal.value.span)] == place


def test_a_family_in_a_free_dimension_is_named_and_an_option_gives_it_a_value():
    with pytest.raises(InputError, match="family in a free d") as refusal:
        canon.read_all(RINGS)
    assert refusal.value.remedies == ({"values": "d=5"},)
    for d in (3, 5, 7):
        reading = canon.read_all(RINGS, ReadOptions(values=f"d={d}"))
        [item] = reading.items
        assert (item.pattern.height, item.dimensions, item.doubts) == ((d - 1) ** 2 + 1, (d, d), ())
        assert canon.verify(item).status == "upb"


def test_each_set_of_a_paper_has_the_definitions_that_are_in_force_there():
    def display(name):
        return (PAPERS / name).read_text().removeprefix("Consider these states of")

    text = "\n\n".join(
        [
            r"\begin{document}\section{Sets} A product $|a\rangle|b\rangle$ has $\langle a|b\rangle=0$.",
            (PAPERS / "01-index-range.tex").read_text(),
            r"Suppose that $$|\phi\rangle=(a_0|0\rangle+a_1|1\rangle)\otimes|b\rangle$$ is orthogonal.",
            r"On qubits there is $$|000\rangle,\ |0-1\rangle,\ |1\omega\rangle$$".partition("$$")[0]
            + r"$$|0\rangle(|0\rangle+\omega|1\rangle), |0\rangle|+\rangle, |1\rangle|k\rangle,\ k=0,1,$$"
            r" where $\omega=-1$.",
            "Next, on" + display("26-several-at-once.tex"),
            r"The matrix $\begin{pmatrix}1&1&1\\2&3&3\\3&2&4\\4&4&2\end{pmatrix}$ is a UOM.",
            r"\section{Any size}" + RINGS + r"\end{document}",
        ]
    )
    review = canon.review(text)
    assert [(c.matrix.height, s) for c, s in zip(review.classes, review.statuses)] == [
        (4, "uom"),
        (8, "upb"),
        (4, "complete_basis"),
        (19, "upb"),
    ]
    assert ["free d" in why for why in review.skipped] == [True]
    assert review.doubts == ()


def test_each_vector_knows_its_label_its_indices_and_its_place():
    text = (PAPERS / "01-index-range.tex").read_text()
    reading = pickle.loads(pickle.dumps(canon.read_all(text)))
    origin = reading.items[0].origins[3]
    assert (str(origin), origin.line) == ("v_k with k = 2", 3)
    assert text[origin.start : origin.end].startswith("|v_k")
    roles = {text[span.start : span.end]: span.role for span in reading.spans}
    assert (roles["k=1,2"], roles["where"], roles[r"\omega=e^{2\pi i/3}"]) == (
        "range",
        "prose",
        "definition",
    )


def test_a_projector_is_listed_as_set_aside():
    [aside] = canon.read_all(PAPERS / "12-document-with-projector-formula.tex").set_aside
    assert (aside.line, "projector" in aside.reason) == (12, True)


@pytest.mark.parametrize("text", ["# title\nq0 q1\n1 1\n2 1", "A = [1 1; 2 1] % two", "[[1],[2]]"])
def test_other_texts_have_roles_too(text):
    reading = canon.read_all(text)
    assert not uncovered(text, reading)
    assert {s.role for s in reading.spans if "2" in text[s.start : s.end]} == {"vector"}


COSTLY = {
    "a huge level": "".join(f"|{k},0>\n" for k in range(11)) + "|300000,1>",
    "nested fractions": "\\frac" * 3000 + "{1}" * 3001 + "|00>\n|11>",
    "nested roots": "√" * 3000 + "2|00>\n|11>",
    "repeated squares": "a_{0} = 1/3\n"
    + "".join(f"a_{{{k + 1}}} = a_{{{k}}} a_{{{k}}}\n" for k in range(40))
    + "|00>\n|11>",
    "wide powers": "|0>^{⊗4096}\n" * 2000,
    "a long range": "|k>|0>, k = 0, ..., 10^9",
    "a wide range": "|j>|k>|l>, j, k, l = 0, ..., 99",
    "a long sum": r"|0>\sum_{k=0}^{10^8}|k>",
    "a tower": "9^{9^{9^9}}|0>|0>",
    "a macro that calls itself": r"\def\a{\a\a}\a|0>",
    "a definition that uses itself": "|a> = |0> + |a>\n|a>|0>",
}


@pytest.mark.parametrize("name", COSTLY)
def test_costly_texts_end_with_the_limit_that_they_pass(name):
    tracemalloc.start()
    try:
        with pytest.raises(TooLarge, match="limit of"):
            canon.read_all(COSTLY[name])
        assert tracemalloc.get_traced_memory()[1] < 100_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", ["tiles", "pyramid", "min4x4", "gentiles1:12", "2,2,3", "shifts"])
@pytest.mark.parametrize("format", ["kets", "latex"])
def test_what_canon_writes_reads_back(name, format):
    vectors = canon.build(name).vectors
    reading = canon.read_all(canon.write(vectors, format))
    assert (canon.certificate(reading.items[0]), reading.doubts) == (canon.certificate(vectors), ())


def test_code_in_another_language_is_refused_as_such():
    with pytest.raises(InputError, match="this is code in Lean"):
        canon.read_all(PAPERS / "16-lean-vector-literals.lean")


def test_sympy_products_and_dicts_of_kets_are_read():
    from sympy.physics.quantum import TensorProduct
    from sympy.physics.quantum.qubit import Qubit

    zero, one = Qubit("0"), Qubit("1")
    states = {1: zero, 2: one, 3: zero + one, 4: (zero - one) / 2}
    kets = [TensorProduct(*(states[symbol] for symbol in row)) for row in SHIFTS]
    for source in (kets, dict(enumerate(kets)), dict(zip("abcd", LIST.split(", ")))):
        assert canon.certificate(source) == canon.certificate(SHIFTS)


@pytest.mark.parametrize("packed", [False, True])
def test_a_large_unrelated_variable_is_set_aside(packed):
    file = io.BytesIO()
    variables = {"H": scipy.sparse.eye(6000, format="csc"), "U": np.array(SHIFTS)}
    scipy.io.savemat(file, variables, do_compression=packed)
    reading = canon.read_all(file.getvalue())
    assert (reading.matrices, "set aside H" in reading.read_as) == ((canon.Matrix(SHIFTS),), True)
