"""Declares a task as POST /<its name>.

A task takes the settings and a body, and gives an answer. Its annotations are its route's
documentation, and its docstring is the summary.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ..replies import Task

Declared = TypeVar("Declared", bound=Task)

SHARE = 2 / 3  # of a request's time, after which a task that can give a partial answer does so


class Post(NamedTuple):
    task: Task
    media_types: tuple[str, ...]  # what it may send beside its JSON answer
    may_be_quick: bool  # whether the server's own process may answer a tiny request
    shape: Callable[[], Any] | None  # describes the answer, if its annotation does not


POSTS: list[Post] = []


def post(
    *media_types: str, may_be_quick: bool = False, shape: Callable[[], Any] | None = None
) -> Callable[[Declared], Declared]:
    def declare(task: Declared) -> Declared:
        POSTS.append(Post(task, media_types, may_be_quick, shape))
        return task

    return declare
