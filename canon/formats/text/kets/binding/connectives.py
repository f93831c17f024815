"""What the words "except" and "or" do to the conditions that they join."""

import re
from collections.abc import Iterator, Mapping
from itertools import takewhile

from canon.formats.text.kets.binding.conditions import Condition, conditions_of, letter_of
from canon.formats.text.kets.parsing.clauses import Clause
from canon.formats.text.kets.parsing.grammar import Node, Relation

_EXCEPT = re.compile(r"(?i)except|excluding|not$|other than|apart from")
_ONE_CASE = {"when", "if", "case", "where"}


class Connectives:
    """Takes the chains of clauses in the order of the text."""

    def __init__(self, relations: Mapping[Clause, Relation]) -> None:
        self.relations = relations
        self.unsure: dict[Clause, str] = {}  # where the words allow a second reading
        self._indices: list[str] = []  # the letters that have been given a range so far

    def conditions(self, chain: list[Clause]) -> list[Condition]:
        found: list[Condition] = []
        excepted: set[str] = set()  # the indices of the exception that is being read
        for condition in sorted(self._plain(chain), key=lambda each: each.first):
            clause, letters = chain[condition.first], set(condition.binds)
            follows = bool(found) and found[-1].last + 1 == condition.first
            fixes_index = condition.is_single and letters <= set(self._indices[-9:])
            has_or = follows and "or" in clause.words
            if _is_excepted(clause):
                excepted = letters if condition.is_single else set()
                found.append(_negated(condition))
            elif follows and excepted and fixes_index:
                if has_or or letters <= excepted:
                    found.append(_negated(condition))
                    continue
                if "and" in clause.words and _ONE_CASE.isdisjoint(chain[found[-1].first].words):
                    self.unsure[clause] = "was read with the condition before it as one exception"
                found[-1] = _either(found[-1], _negated(condition))
            elif has_or and (fixes_index or not letters) and _only_filters(found[-1], fixes_index):
                found[-1] = _either(found[-1], condition)
            else:
                if has_or or (follows and letters & excepted):
                    self.unsure[clause] = "was read as a further condition, which must hold too"
                excepted = set()
                found.append(condition)
                self._indices += () if condition.is_single else condition.binds
        return found

    def _plain(self, chain: list[Clause]) -> Iterator[Condition]:
        """After "except", `i = j = 0` and a bare `(0, 0)` are conditions too."""
        own = [self.relations[clause] for clause in chain]
        yield from conditions_of(own)
        for k, relation in enumerate(own):
            if not _is_excepted(chain[k]):
                continue
            if set(relation.signs) == {"="} and all(map(letter_of, relation.sides[:2])):
                yield Condition((), chain=relation, first=k, last=k)
            elif tuples := [each.sides[0] for each in takewhile(_is_tuple, own[k:])]:
                letters = self._indices[-len(tuples[0].parts) :]
                target = Node("tuple", tuple(Node("name", (), (x, "", "")) for x in letters), "(")
                if letters == sorted(set(letters)) and len(letters) > 1:  # so the order is plain
                    among = Node("set", tuple(tuples))
                    yield Condition((), target, among, first=k, last=k + len(tuples) - 1)


def _is_excepted(clause: Clause) -> bool:
    return bool(clause.words and _EXCEPT.search(" ".join(clause.words[-4:])))


def _is_tuple(relation: Relation) -> bool:
    return not relation.signs and relation.sides[0].operation == "tuple"


def _only_filters(condition: Condition, may_be_single: bool) -> bool:
    return not condition.binds or (may_be_single and condition.is_single)


def _negated(condition: Condition) -> Condition:
    condition.is_negated, condition.binds = not condition.is_negated, ()
    condition.is_single = False
    return condition


def _either(a: Condition, b: Condition) -> Condition:
    own = (*(a.either or [a]), b)
    return Condition((), either=own, first=a.first, last=b.last, is_negated=a.is_negated)
