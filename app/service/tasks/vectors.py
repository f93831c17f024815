"""The tasks that give concrete vectors."""

from pydantic import AliasChoices, Field

import canon
from canon.api.inputs import as_vectors

from ...answers import vectors
from ...settings import Settings
from ..bodies import (
    SHIFTS,
    Body,
    MatrixBody,
    Seed,
    VectorFormat,
    example,
)
from ..replies import BINARY, TEXT, Reply
from .posting import post


class RealizeBody(MatrixBody):
    model_config = example(matrix=SHIFTS, seed=0)
    seed: Seed | None = None
    format: VectorFormat = "json"


@post(BINARY, TEXT)
def realize(settings: Settings, body: RealizeBody) -> vectors.Realization | Reply:
    """Qubit vectors with exactly this pattern"""
    given, seed = body.given(settings), body.seed or 0
    if body.format == "json":
        return vectors.realize(given, seed, settings.verify_seconds)
    return vector_reply(as_vectors(given.matrix, seed), body.format)


class BuildBody(Body):
    model_config = example(name="3,3,4")
    name: str = Field(
        description="A name from GET /build, as in `gentiles2:4,6`, or a system",
        validation_alias=AliasChoices("name", "system"),
        max_length=200,
    )
    seed: Seed = 0
    format: VectorFormat = "json"


@post(BINARY, TEXT)
def build(settings: Settings, body: BuildBody) -> vectors.Built | Reply:
    """A named UPB, or a small one on any system"""
    found = canon.build(body.name, seed=body.seed, seconds=settings.max_seconds)
    return (
        vectors.built(found) if body.format == "json" else vector_reply(found.vectors, body.format)
    )


def vector_reply(found: "canon.ProductSet", format: str) -> Reply:
    from canon.formats.writing.vector_files import vector_file

    media_type, ending = {"kets": (TEXT, "txt"), "latex": (TEXT, "tex")}.get(
        format, (BINARY, format)
    )
    return Reply(vector_file(found, format), media_type, filename=f"{found.size}.{ending}")
