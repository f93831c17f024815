"""Builds a UPB that has a name, or a small one on any system. Every result has passed `verify`."""

import inspect
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from canon.core.verification import UNEXTENDIBLE, Status
from canon.errors import InputError, Undecided
from canon.existence import atlas, named
from canon.existence import least_sizes as least
from canon.existence.named import Party
from canon.matrix import parse_system, shown, system_text
from canon.results import result
from canon.running import stopping
from canon.running.stopping import Stop
from canon.vectors.precision import Precision, TooClose
from canon.vectors.product_set import ProductSet, assembled, from_parties
from canon.vectors.realization import integer_state
from canon.vectors.validity import verify

MOST_PLACES = 64  # the sum of d - 1 over the parties
_ATTEMPTS = 60
_LEAST_MARGIN = 1e-7  # so that a drawn set is still clear once it has been saved and read again


@result
@dataclass(frozen=True, slots=True)
class Built:
    """A set that canon has built and verified.

    Attributes:
        name: What was asked for.
        vectors: The set.
        status: Its verdict.
        source: The paper or the method that it comes from.
        minimum: The least size on this system, if a set is known that meets the lower bound.
        minimal: Whether no smaller one exists. None if that is not known.
        minimum_reason: The source of that lower bound, and of the set that meets it.
    """

    name: str
    vectors: ProductSet
    status: Status
    source: str
    minimum: int | None
    minimal: bool | None
    minimum_reason: str | None = None


class Named(NamedTuple):
    make: Callable[..., list[Party]]
    parameters: str
    system: str
    source: str


def _drawn(*system: int) -> list[Party]:
    found = _least(system, 0, stopping.never)
    if found is None:
        raise Undecided(f"no set of the least size was found on {system_text(system)}")
    return [party.tolist() for party in found.parties]


def _cjbip(*system: int) -> list[Party]:
    system = system or (6, 6)
    if (
        len(system) < 2
        or min(system) < 2
        or 2 * max(system) != least.trivial_bound(system) + 1
        or max(system) < 4
    ):
        raise InputError(
            "cjbip needs a system whose largest d is at least 4,"
            " with d - 1 the sum of the other d - 1"
        )
    return _drawn(*system)


def _cj4k1(dimension: int = 5) -> list[Party]:
    if dimension % 4 != 1 or dimension < 5:
        raise InputError("cj4k1 needs a dimension of 5, 9, 13, ...")
    return _drawn(2, 2, dimension)


_PEDERSEN = 'T. B. Pedersen, "Characteristics of unextendible product bases", 2002'
NAMED = {
    "shifts": Named(named.shifts, "", "2,2,2", least.BENNETT),
    "tiles": Named(named.tiles, "", "3,3", least.BENNETT),
    "pyramid": Named(named.pyramid, "", "3,3", least.BENNETT),
    "genshifts": Named(named.genshifts, "n", "n qubits, n odd", least.DIVINCENZO),
    "sixparam": Named(named.sixparam, "six angles", "3,3", least.DIVINCENZO),
    "quadres": Named(named.quadres, "d", "d,d with d odd and 2d - 1 prime", least.DIVINCENZO),
    "gentiles1": Named(named.gentiles1, "d", "d,d with d even", least.DIVINCENZO),
    "gentiles2": Named(named.gentiles2, "m,n", "m,n with 3 <= m <= n, n > 3", least.DIVINCENZO),
    "min4x4": Named(named.min4x4, "", "4,4", _PEDERSEN),
    "feng2x2x3": Named(named.feng2x2x3, "", "2,2,3", least.FENG),
    "feng2x2x5": Named(named.feng2x2x5, "", "2,2,5", least.FENG),
    "feng4x4": Named(named.feng4x4, "", "4,4", least.FENG),
    "feng2x2x2x2": Named(named.feng2x2x2x2, "", "2,2,2,2", least.FENG),
    "feng2x2x2x4": Named(named.feng2x2x2x4, "", "2,2,2,4", least.FENG),
    "feng2x2x2x2x5": Named(named.feng2x2x2x2x5, "", "2,2,2,2,5", least.FENG),
    "feng4m2": Named(named.feng4m2, "n", "n = 4m + 2 qubits", least.FENG),
    "cjbip": Named(_cjbip, "system", "d - 1 = the sum of the other d - 1", least.CHEN_JOHNSTON),
    "cjbip46": Named(named.cjbip46, "", "4,6", least.CHEN_JOHNSTON),
    "cj4k1": Named(_cj4k1, "d", "2,2,d with d = 4k + 1", least.CHEN_JOHNSTON),
    "john2p8": Named(named.john2p8, "", "8 qubits", least.JOHNSTON),
    "john2p4k": Named(named.john2p4k, "n", "n = 4k qubits", least.JOHNSTON),
}
# Systems where no heavy party will do, or a printed set is the simplest.
_PRINTED = {(2, 2, 3): "feng2x2x3", (4, 4): "feng4x4", (4, 6): "cjbip46"}


def build(text: str, seed: int, seconds: float | None) -> Built:
    if seed < 0:
        raise InputError(f"the seed must not be negative, and {seed} is")
    if re.fullmatch(r"[0-9]+ ?[x×] ?[0-9]+", text):
        raise InputError(
            f"{text} is a size, for `exists`. A system is written with commas, as in 3,3"
        )
    if text[:1].isdecimal():
        system = parse_system(text)
        _check_room(system)
        vectors, source = _on_system(system, seed, stopping.after(seconds))
    else:
        vectors, source = named_set(text), NAMED[_name_of(text)].source
    status = verify(vectors, seconds=seconds).status
    if status is Status.UNDECIDED:
        raise Undecided(f"{text} was built, but could not be verified in time")
    if status not in UNEXTENDIBLE and text.startswith("sixparam"):
        raise InputError(
            f"with these angles the set is so close to one that is {status.replace('_', ' ')}"
            " that doubles cannot tell them apart: keep gamma and theta away from multiples of pi/2"
        )
    if status not in UNEXTENDIBLE:
        raise RuntimeError(f"{text} came out {status}: a bug")
    system = vectors.dimensions
    reached = vectors.height == least.lower_bound(system)
    known = vectors.height if reached else least.minimum(system)
    how = "this set" if reached else least.construction_source(system)
    reason = known and f"none is smaller by {least.bound_source(system)}; {how} reaches that size"
    minimal = reached or (False if known else None)
    return Built(text, vectors, status, source, known, minimal, reason or None)


def named_set(text: str) -> ProductSet:
    """Not yet verified."""
    name = _name_of(text)
    try:
        given = [float(part) for part in filter(None, text.partition(":")[2].split(","))]
        if (name != "sixparam" and not all(x.is_integer() for x in given)) or not all(
            map(math.isfinite, given)
        ):
            raise ValueError
        arguments = given if name == "sixparam" else list(map(int, given))
        inspect.signature(NAMED[name].make).bind(*arguments)
    except (TypeError, ValueError):
        form = f"{name}:{NAMED[name].parameters}".removesuffix(":")
        raise InputError(f"{shown(text)} has the wrong parameters: write {form}") from None
    if name != "sixparam":
        _check_room([int(x) for x in arguments])
    return _assembled(NAMED[name].make(*arguments))


def _name_of(text: str) -> str:
    name = text.partition(":")[0].replace("^", "p")
    if name not in NAMED:
        raise InputError(
            f"no UPB is named {shown(name)}: choose {', '.join(NAMED)}, or a system such as 3,3,4"
        )
    return name


def _check_room(system: Sequence[int]) -> None:
    if sum(d - 1 for d in system) > MOST_PLACES:
        raise InputError(
            f"this is too large to build: the limit is {MOST_PLACES} for the sum of d - 1"
        )


def _assembled(parties: Sequence[Party]) -> ProductSet:
    states = ([integer_state(v) if isinstance(v, int) else v for v in party] for party in parties)
    return from_parties([np.array(party, dtype=object) for party in states], error=0)


def _on_system(system: tuple[int, ...], seed: int, stop: Stop) -> tuple[ProductSet, str]:
    order = sorted(range(len(system)), key=system.__getitem__)
    if least.has_only_complete_bases(system):
        levels = np.indices(system).reshape(len(system), -1)
        basis = from_parties([np.eye(d, dtype=int)[k] for d, k in zip(system, levels)])
        return (
            basis,
            f"the standard basis: this system has no smaller unextendible set ({least.DIVINCENZO})",
        )
    if set(system) == {2}:
        report = atlas.exists(least.lower_bound(system), len(system))
        if report.matrix:
            return _assembled(list(map(list, report.matrix.columns))), report.reason
    if name := _PRINTED.get(tuple(sorted(system))):
        parties = NAMED[name].make()
        return _assembled([parties[order.index(j)] for j in range(len(system))]), NAMED[name].source
    if found := _least(system, seed, stop):
        plain = least.reaches_trivial_bound(system)
        return (
            found,
            f"drawn with seed {seed}, after {least.ALON_LOVASZ if plain else least.CHEN_JOHNSTON}",
        )
    return _direct_sum(
        system, order[-1], seed, stop
    ), "the direct sum of two sets on smaller systems"


def _least(system: Sequence[int], seed: int, stop: Stop) -> ProductSet | None:
    from canon.existence.random_sets import draw
    from canon.vectors.extendibility import find_extension

    rng = np.random.default_rng([seed, *system])
    for attempt in range(_ATTEMPTS):
        stopping.check(stop)
        if not (parties := draw(system, least.lower_bound(system), attempt, rng)):
            continue
        vectors = assembled(parties, None, Precision.of_noise(0))
        try:
            if vectors.pattern.margin > 1e-3 and not vectors.pattern.unmet().any():
                extension, margin = find_extension(vectors, stop)
                if not extension and margin > _LEAST_MARGIN:
                    return vectors
        except TooClose:
            continue
    return None


def _direct_sum(system: tuple[int, ...], j: int, seed: int, stop: Stop) -> ProductSet:
    """Party j splits into one level and the others. An extension would extend one of the parts."""

    def part(start: int, d: int) -> list[np.ndarray]:
        smaller = (*system[:j], *([d] if d > 1 else []), *system[j + 1 :])
        parties = list(_on_system(smaller, seed, stop)[0].parties)
        own = parties.pop(j) if d > 1 else np.ones((len(parties[0]), 1))
        return [*parties[:j], np.pad(own, ((0, 0), (start, system[j] - start - d))), *parties[j:]]

    halves = part(0, 1), part(1, system[j] - 1)
    return assembled(map(np.vstack, zip(*halves)), None, Precision.of_noise(0))
