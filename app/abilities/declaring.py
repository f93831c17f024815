"""What a declaration consists of."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ..answers.shared import Input
from ..settings import Settings
from .words import Exit

if TYPE_CHECKING:
    from canon import Matrix

JSON, TEXT, BINARY = "application/json", "text/plain", "application/octet-stream"
SHIFTS = "|000>, |1+->, |-1+>, |+-1>"
SHIFTS_MATRIX = [[1, 1, 1], [2, 3, 3], [3, 2, 4], [4, 4, 2]]
MatrixFormat = Literal["table", "json", "csv", "latex", "kets", "matlab"]
VectorFormat = Literal["json", "npy", "mat", "kets", "latex"]


class Option(NamedTuple):
    """A flag of the command, and a field of the route's body. An `int` counts from 0."""

    name: str
    kind: Any
    help: str | None = None
    default: Any = None
    only: Literal["command", "route"] | None = None


SEED = Option("seed", int, "For what is drawn at random.", 0)
OUTPUT = Option("output", Path, "The file to write.", only="command")
VECTORS = Option(
    "format",
    VectorFormat,
    "The format to write. By default, it follows the ending of the file's name.",
    only="command",
)
MATRICES = Option(
    "format",
    MatrixFormat,
    "Print the matrices alone. The rest goes to standard error.",
    only="command",
)


class Call(NamedTuple):
    inputs: tuple[Input, ...]
    seconds: float
    settings: Settings
    progress: Callable[[float], None] | None = None
    is_command: bool = False
    as_json: bool = False

    @property
    def given(self) -> Input:
        return self.inputs[0]


class File(NamedTuple):
    content: bytes
    media_type: str
    name: str | None = None  # for a download
    path: Path | None = None  # where the command writes it, if not to standard output
    remark: Callable[[], str] = str  # what the command says of it, which a route never asks for


class Said(NamedTuple):
    """A route sends the first file, or else the answer. A command saves the files, and prints."""

    answer: Mapping[str, Any]
    words: Iterable[str] | None  # lazy, since a route never reads them. None: the files say all
    status: Exit = Exit.YES
    files: Iterable[File] = ()
    format: str | None = None  # of the matrices. With it, the words go to standard error
    matrices: "Matrix | Iterable[tuple[str, Matrix]] | None" = None


@dataclass(frozen=True)
class Ability:
    """`run` takes a `Call` and the options. Its name and its docstring are the command's."""

    run: Callable[..., Said]
    options: tuple[Option, ...]
    summary: str  # of the route
    seconds: float | None = None  # the command's default. None if it has no such flag
    share: float | None = None  # of a request's time. None gives it CANON_VERIFY_SECONDS
    example: Mapping[str, Any] = field(default_factory=dict)
    media_types: tuple[str, ...] = ()  # what the route may send beside JSON
    has_json: bool = True  # False if it only gives a file
    is_of_two: bool = False  # whether it takes the inputs a and b, and not one
    may_be_quick: bool = False  # whether the server's own process may answer a tiny request
    is_of_one_member: bool = False  # whether its answer may not hold for the rest of a family

    @property
    def name(self) -> str:
        return self.run.__name__

    @cached_property
    def _defaults(self) -> dict[str, Any]:
        return {each.name: each.default for each in self.options}

    def __call__(self, call: Call, **given: Any) -> Said:
        if self.is_of_one_member:
            call = call._replace(inputs=tuple(each.one_member() for each in call.inputs))
        return self.run(call, **self._defaults | given)


ABILITIES: dict[str, Ability] = {}


def ability(
    summary: str, *options: Option, **more: Any
) -> Callable[[Callable[..., Said]], Ability]:
    def declare(run: Callable[..., Said]) -> Ability:
        ABILITIES[run.__name__] = declared = Ability(run, options, summary, **more)
        return declared

    return declare
