"""Where the answers about a UPB's uses say more than the library's results."""

from typing import Any

import canon

from .results import answer_of
from .shared import Input, listed, precision_of


def merge(given: Input, found: "canon.Merging", is_one: bool) -> dict[str, Any]:
    answer = answer_of(found)
    merged = canon.merged(found.vectors, found.groupings[0].groups) if is_one else None
    return {
        **answer,
        "unmerged_vectors": answer["vectors"],
        "vectors": listed(merged),
        "precision": precision_of(merged),
        **given.about,
    }


def analysis(given: Input, found: "canon.Analysis") -> dict[str, Any]:
    return {
        **answer_of(found),
        "vectors": listed(list(found.vectors)),
        "precision": precision_of(found.vectors),
        **given.about,
    }
