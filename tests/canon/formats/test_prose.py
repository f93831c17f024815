"""Words around a set are followed, harmless, doubted or listed. None passes in silence."""

import itertools
import json
import random
import re
import tracemalloc
from pathlib import Path

import pytest

import canon
from canon import InputError
from tests.canon.formats import samples, typesetting
from tests.canon.formats.test_papers import LIST, TILES, same_vectors

PROSE = Path(__file__).parents[2] / "data" / "prose"
EXPECTED = json.loads((PROSE / "expected.json").read_text())
CLAUSES = Path(__file__).with_name("clauses.txt").read_text(encoding="utf-8")
CHANGING, ORDINARY, ELSEWHERE = (part.strip().splitlines()[1:] for part in CLAUSES.split("\n\n"))
WORDS = (
    "apple borrow careful dozen eagerly fold garden half invert join keep lose middle never odd"
    " push quarter rename skip twice undo vanish widen yesterday zero backwards copy double erase"
    " forget grow hide insert jump kick lift merge neighbour outside pair reverse shift trade"
)
VOCABULARY = WORDS.split()


def settings(clause):
    """The clause in a plain text and in a document. @ stands for the vectors."""
    yield clause.replace("@", LIST)
    display = r"\[" + TILES.replace(">", r"\rangle ") + r"\]"
    body = re.sub(r"@([,.])", lambda m: f"{display[:-2]}{m[1]}\\]", clause).replace("@", display)
    yield f"\\begin{{document}}\n\\section{{A set}}\nA start.\n\n{body}\n\\end{{document}}"


def outcome(text):
    try:
        reading = canon.read_all(text)
    except InputError as error:
        return str(error)
    sizes = [(item.pattern.height, item.dimensions) for item in reading.items]
    return reading.doubts or reading.skipped or sizes


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_is_read_rightly_or_asks(name):
    expected = EXPECTED[name]
    reading = canon.read_all(PROSE / name)
    [item] = reading.items
    found = [canon.verify(item).status, item.pattern.height, list(item.dimensions)]
    if not (expected.get("may_ask") and reading.doubts):
        assert found == [expected["status"], expected["rows"], expected["dimensions"]]
        assert reading.doubts == ()
        assert expected.get("may_ask") or same_vectors(item, samples.vectors(PROSE / name))


@pytest.mark.parametrize("clause", CHANGING)
def test_a_clause_that_changes_a_set_never_passes(clause):
    for text, plain in zip(settings(clause), settings("@")):
        assert outcome(text) != outcome(plain), text


@pytest.mark.parametrize("clause", ORDINARY)
def test_an_ordinary_clause_raises_no_doubt(clause):
    for text, plain in zip(settings(clause), settings("@")):
        assert outcome(text) == outcome(plain), text


@pytest.mark.parametrize("clause", ELSEWHERE)
def test_other_words_are_listed_however_far_off(clause):
    for text in (*settings(f"@. {clause}"), *settings(f"@.\n\nRemove one.\n\n{clause}")):
        reading = canon.read_all(text)
        assert (reading.doubts, clause in [each.text for each in reading.unread]) == ((), True)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.long
def test_random_words_or_one_more_vector_change_the_answer_or_raise_a_doubt(seed):
    rng = random.Random(seed)
    for _ in range(15):
        vectors, (before, body, after) = typesetting.random_paper(rng)
        words = " ".join(rng.sample(VOCABULARY, rng.randint(1, 4)))
        vector = "".join(f"|{rng.randint(1, 2)}\\rangle" for _ in vectors[0])
        end = re.search(r"\\end\{\w+\*?\}(\\\]|\\end\{equation\})?\n(where .*\n)?", after).end()
        for text in (
            before.replace("these states", f"these states, {words},") + body + after,
            f"{before}{body}\\text{{ {words} }}{after}",
            f"{before}{body}{after[:end]}Now {words} them.\n{after[end:]}",
            f"{before}{body}{after[:end]}We {words} ${vector}$.\n{after[end:]}",
            f"{before}{body}{after[:end]}Consider ${vector}$ as well.\n{after[end:]}",
        ):
            try:
                reading = canon.read_all(text)
            except InputError:
                continue
            is_same = len(reading.items) == 1 and same_vectors(reading.items[0], vectors)
            assert reading.doubts or reading.skipped or not is_same, text


@pytest.mark.parametrize("seed", range(4))
def test_any_mix_of_conditions_gives_what_python_gives(seed):
    rng = random.Random(seed)

    def atom():
        return f"{rng.choice(['i', 'j', 'i+j'])} {rng.choice('<>≠=')} {rng.choice('012j')}"

    def formula():
        both = (
            " and ".join(atom() for _ in range(rng.randint(1, 2))) for _ in range(rng.randint(1, 3))
        )
        return " or ".join(f"({each})" if "and" in each and seed % 2 else each for each in both)

    def holds(text, i, j):
        return eval(text.replace("=", "==").replace("≠", "!="), {"i": i, "j": j})

    for _ in range(40):
        kept, left_out = formula(), formula()
        cells = itertools.product(range(4), repeat=2)
        expected = {c for c in cells if holds(kept, *c) and not holds(left_out, *c)}
        text = f"|i>|j>, 0 ≤ i, j ≤ 3, with {kept}, except {left_out}"
        if expected and not (reading := canon.read_all(text)).doubts:
            found = {tuple(value for _, value in o.indices) for o in reading.items[0].origins}
            assert found == expected, text


@pytest.mark.long
def test_unread_words_stand_beside_the_verdict(command):
    text = f"{LIST}. The weather was <b>fine</b> in Delft."
    assert command("verify", "-", stdin=text).stdout.splitlines()[1].startswith("not read: The wea")
    for name in ("verify", "check", "classify", "read", "merge"):
        [unread] = json.loads(command(name, "-", "--json", stdin=text).stdout)["unread"]
        assert text[unread["start"] : unread["end"]] == unread["text"]
    assert "not read: The weather was &lt;b" in canon.verify(text)._repr_html_()
    assert [each.text for each in canon.read_all("Less its last row\n1 1\n2 1").unread] == [
        "Less its last row"
    ]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("# nothing yet\n", "only comments"),
        ('{"name": "x", "size": 4}', "Its keys: 'name', 'size'"),
        (b"%PDF-1.5\n\x00\x01", "a PDF file"),
        ("|00>\x07, |11>", "control character"),
        ("Alice: |0> |1> |+>\nBob: |0> |1>", "Bob has 2 states"),
        (r"|0\cdots0>, |1\cdots1>", "how many parties"),
    ],
)
def test_a_refusal_names_the_true_cause(source, cause):
    with pytest.raises(InputError, match=cause):
        canon.read_all(source)


@pytest.mark.long
def test_costly_texts_take_little_memory_and_work():
    tracemalloc.start()
    try:
        assert canon.read_all("|00>" + "\n" * 10**6 + "|11>").items[0].size == "2x2"
        assert tracemalloc.get_traced_memory()[1] < 100_000_000
    finally:
        tracemalloc.stop()
    assert canon.verify("|k>|0>, k=0,...,399").status == "extendible"
    with pytest.raises(InputError, match="limit of"):
        canon.read_all("".join(rf"\sum_{{{c}=0}}^{{99}}" for c in "abcdfg") + "|a+b+c+d+f+g>|0>")


@pytest.mark.parametrize(
    ("opening", "is_unread"),
    [
        ("Let $w = e^{2\\pi i/3}$ and $k = 1, 2$.", False),
        ("Let $w = e^{2\\pi i/3}$ and $k = 1, 2$, as our rivals never did.", True),
        ("Let $w = e^{2\\pi i/3}$, $z = 7$ and $k = 1, 2$.", True),
    ],
)
def test_a_sentence_that_only_defines_what_the_set_uses_was_read(opening, is_unread):
    reading = canon.read_all(opening + "\n$$|0>(|0> + w^k|1> + w^{2k}|2>), |2>|1>$$")
    assert reading.items[0].vectors.height == 3
    assert bool(reading.unread or reading.doubts) == is_unread
