"""The cases of styles.txt: each is read as it is meant, or doubted, or refused."""

import re
from pathlib import Path

import pytest

import canon
from tests.canon.formats.test_papers import uncovered

TEXT = Path(__file__).with_name("styles.txt").read_text(encoding="utf-8")
CASES = re.findall(r"(?m)^=== (.*): (\w+) (.*)\n((?:(?!===).*\n)*)", TEXT)


def cases(*, of):
    return [pytest.param(*rest, id=name) for name, *rest in CASES if of(rest[0])]


@pytest.mark.parametrize(
    ("status", "size", "text"), cases(of=lambda kind: kind not in ("doubt", "refusal"))
)
def test_it_is_read_as_it_is_meant(status, size, text):
    reading = canon.read_all(text)
    [item] = reading.items
    found = f"{item.pattern.height} {','.join(map(str, item.dimensions))}"
    assert (canon.verify(item).status, found, reading.doubts) == (status, size, ())
    assert not uncovered(text, reading)


@pytest.mark.parametrize(("_", "words", "text"), cases(of="doubt".__eq__))
def test_what_was_not_followed_is_doubted(_, words, text):
    assert words in " ".join(canon.read_all(text).doubts)


@pytest.mark.parametrize(("_", "words", "text"), cases(of="refusal".__eq__))
def test_what_has_two_meanings_is_refused(_, words, text):
    with pytest.raises(canon.InputError, match=words):
        canon.read_all(text)
