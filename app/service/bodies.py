"""The bodies of requests. Each has an example that runs as it stands."""

import base64
import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import (
    AliasChoices,
    BaseModel,
    ConfigDict,
    Field,
    WithJsonSchema,
    create_model,
    field_validator,
    model_validator,
)

import canon
from canon import InputError, Item, Matrix, ReadOptions
from canon.classes.catalogs import summaries
from canon.errors import TooLarge
from canon.matrix import MAX_SYMBOL
from canon.paper.printed import PRINTED_8X5

from ..answers.shared import Input
from ..reading_options import OPTIONS
from ..settings import Settings

_SYMBOL = {"type": "integer", "minimum": 1, "maximum": MAX_SYMBOL}
_ROWS = {
    "type": "array",
    "minItems": 1,
    "items": {"type": "array", "minItems": 1, "items": _SYMBOL},
}
_VECTORS = {"type": "object", "required": ["vectors"], "properties": {"vectors": {"type": "array"}}}
_FILE = {"type": "object", "required": ["base64"], "properties": {"base64": {"type": "string"}}}
_MATRIX = {
    "description": (
        "Rows of positive integers; a string in any notation that POST /read takes, or a catalog id"
        " or a certificate; `vectors[row][party][component]`; or a file's bytes in `base64`"
    ),
    "anyOf": [_ROWS, {"type": "string"}, _VECTORS, _FILE],
}
# The library validates matrices itself, since its messages name the row and the column.
MatrixIn = Annotated[Any, WithJsonSchema(_MATRIX)]
Batch = Annotated[
    Any, WithJsonSchema({"anyOf": [{"type": "array", "items": _MATRIX}, {"type": "string"}, _FILE]})
]
Count = Annotated[int, Field(ge=1, le=10**9, strict=True)]
Index = Annotated[int, Field(ge=0, le=10**9, strict=True)]
VectorFormat = Literal["json", "npy", "mat", "kets", "latex"]
Seed = Annotated[int, Field(ge=0, le=2**53, strict=True)]

SHIFTS = "|000>, |1+->, |-1+>, |+-1>"


def _example(**body: Any) -> ConfigDict:
    return ConfigDict(extra="forbid", json_schema_extra={"examples": [body]})


def _printed(number: int) -> list[list[int]]:
    return PRINTED_8X5[number].tolist()


def _with_commas(value: Any) -> Any:
    return ",".join(map(str, value)) if isinstance(value, list) else value


if TYPE_CHECKING:
    Options = BaseModel
else:
    Options = create_model(
        "Options",
        __doc__="Settles what a text or a file leaves ambiguous.",
        __config__=ConfigDict(extra="forbid"),
        **{
            name: (kind | None, Field(None, description=help))
            for name, (kind, help) in OPTIONS.items()
        },
        __validators__={"listed": field_validator("dimensions", mode="before")(_with_commas)},
    )


def read_options(settings: Settings, *layers: Options | None) -> ReadOptions:
    """A later layer wins."""
    given = (layer.model_dump(exclude_none=True) for layer in layers if layer)
    return settings.read_options(**{name: value for each in given for name, value in each.items()})


def source_of(value: Any) -> Any:
    if not (isinstance(value, dict) and isinstance(value.get("base64"), str)):
        return value
    try:
        return base64.b64decode(value["base64"], validate=True)
    except ValueError:
        raise InputError("this is not valid base64") from None


def input_of(value: Any, name: str, settings: Settings, *options: Options | None) -> Input:
    try:
        if isinstance(value, list):
            settings.check_rows(len(value))
        # Rows of numbers need the reader only if options say that they follow another convention.
        if isinstance(value, str | dict) or (
            isinstance(value, list) and (any(options) or _is_deep(value))
        ):
            source = json.dumps(value) if isinstance(value, list) else source_of(value)
            return Input.of(canon.read_all(source, read_options(settings, *options)))
        return Input(Item("", settings.admit(Matrix(value))))
    except InputError as error:
        raise (TooLarge if isinstance(error, TooLarge) else InputError)(
            f"{name}: {error}"
        ) from None


def _is_deep(rows: list[Any]) -> bool:
    return bool(rows and isinstance(rows[0], list) and rows[0] and isinstance(rows[0][0], list))


def _takes_a_millisecond(value: Any) -> bool:
    if not (type(value) is list and 0 < len(value) <= 16 and type(value[0]) is list) or _is_deep(
        value
    ):
        return False
    m, n = len(value), len(value[0])
    summary = summaries().get(f"{m}x{n}")
    return m * n <= 112 and (summary is None or summary["count"] <= 5_000)


class Body(BaseModel):
    def is_tiny(self) -> bool:
        """Whether the server's own process may answer it, if its route allows that."""
        return False


class WithText(Body):
    options: Options | None = None


class MatrixBody(WithText):
    model_config = _example(matrix=_printed(1))
    matrix: MatrixIn

    @model_validator(mode="wrap")
    @classmethod
    def _take_bare_vectors(cls, data: Any, validate: Any) -> Any:
        """So that an answer with `vectors`, as /realize and /build give, can be sent on."""
        if type(data) is dict and "matrix" not in data and "vectors" in data:
            own = {name: value for name, value in data.items() if name in cls.model_fields}
            data = {**own, "matrix": {"vectors": data["vectors"]}}
        return validate(data)

    def is_tiny(self) -> bool:
        return self.options is None and _takes_a_millisecond(self.matrix)

    def given(self, settings: Settings) -> Input:
        return input_of(self.matrix, "matrix", settings, self.options)


class EquivalentBody(WithText):
    model_config = _example(a=_printed(15), b=_printed(17), method="both")
    a: MatrixIn
    b: MatrixIn
    method: Literal["nauty", "paper", "both"] = "nauty"
    up_to: Literal["pattern", "unitaries"] = "pattern"
    options_a: Options | None = Field(None, description="For a alone")
    options_b: Options | None = Field(None, description="For b alone")

    def is_tiny(self) -> bool:
        plain = self.method == "nauty" and not (self.options or self.options_a or self.options_b)
        return plain and _takes_a_millisecond(self.a) and _takes_a_millisecond(self.b)


class ClassifyBody(WithText):
    model_config = _example(matrices=[_printed(15), SHIFTS, _printed(17)])
    matrices: Batch


class SwitchBody(MatrixBody):
    offset: Index = 0
    limit: Index | None = Field(None, description="By default, as many as hold 400,000 entries")


class GraphBody(MatrixBody):
    model_config = _example(matrix=SHIFTS, format="node_link")
    format: Literal["node_link", "graphml", "dreadnaut"] = "node_link"


class DrawBody(MatrixBody):
    model_config = _example(matrix=SHIFTS)
    what: Literal["graphs", "order"] = Field(
        "graphs", description="Its orthogonality graphs, or the classes above and below it"
    )


class RealizeBody(MatrixBody):
    model_config = _example(matrix=SHIFTS, seed=0)
    seed: Seed | None = None
    format: VectorFormat = "json"


class BuildBody(Body):
    model_config = _example(name="3,3,4")
    name: str = Field(
        description="A name from GET /build, as in `gentiles2:4,6`, or a system",
        validation_alias=AliasChoices("name", "system"),
        max_length=200,
    )
    seed: Seed = 0
    format: VectorFormat = "json"


class MergeBody(MatrixBody):
    model_config = _example(matrix="8x4-001")
    groups: list[list[Index]] | str | None = Field(
        None, description="One grouping, such as [[0, 1], [2]]"
    )
    seed: Seed = 0
    format: VectorFormat = Field("json", description="Any other gives the merged set as a file")


class AnalyzeBody(MatrixBody):
    model_config = _example(matrix="shifts")
    seed: Seed = 0
    format: Literal["json", "npy", "mat"] = Field(
        "json", description="Any other gives `operator` as a file"
    )
    operator: Literal["state", "witness"] = "state"


class BellBody(MatrixBody):
    model_config = _example(matrix=SHIFTS)


class EnumerateBody(BaseModel):
    model_config = _example(rows=8, columns=5, method="auto")
    rows: Count
    columns: Count
    method: Literal["auto", "shares", "paper"] = "auto"


class SearchBody(BaseModel):
    model_config = _example(rows=13, columns=9, seconds=60, seed=1)
    rows: Count
    columns: Count
    seconds: float = Field(60, gt=0, strict=True, allow_inf_nan=False)
    seed: Seed | None = None


def explain(errors: Sequence[Mapping[str, Any]]) -> str:
    """pydantic's errors as one sentence each, without the input that they would echo."""

    def sentence(error: Mapping[str, Any]) -> str:
        place = ".".join(str(part)[:40] for part in error["loc"]) or "body"
        if error["type"] in ("model_attributes_type", "model_type") and place == "body":
            return "body: send a JSON object, with Content-Type: application/json"
        return f"{place}: {error['msg']}"

    return "; ".join(map(sentence, errors[:5]))
