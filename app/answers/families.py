"""Where an input stands among the families, and whether it is new."""

from functools import cache
from typing import Any, Literal

import canon
from canon import Status

from .results import answer_of, shape_of
from .shared import AboutInput, AboutPattern, Input


def family(given: Input, seconds: float) -> dict[str, Any]:
    found = canon.family(matrix := given.matrix, seconds=seconds, parts=True)
    status = Status.COMPLETE_BASIS if matrix.height == 2**matrix.width else Status.UOM
    return {"status": status, **_with_kind(answer_of(found)), **given.about_pattern}


def recognition(given: Input, found: "canon.Recognition") -> dict[str, Any]:
    answer = _with_kind(answer_of(found))
    del answer["unread"]  # only a text has it
    return {**answer, **given.about}


def _with_kind(answer: dict[str, Any]) -> dict[str, Any]:
    """The released answers name the kind of a composition, where the result has `is_stack`."""
    if made := answer["made_of"]:
        made["kind"] = "stack" if made["is_stack"] else "composition"
    return answer


@cache
def _shape_the_parts() -> None:
    shape_of(canon.Composition, kind=(Literal["stack", "composition"], None))


@cache
def family_shape() -> Any:
    _shape_the_parts()
    return shape_of(canon.Family, "", AboutPattern, status=(Status, None))


def recognition_shape() -> Any:
    _shape_the_parts()
    return shape_of(canon.Recognition, "", AboutInput)
