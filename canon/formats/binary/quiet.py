"""Silences a library's warnings in one thread. `warnings.catch_warnings` is not safe in threads."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_IS_QUIET = ContextVar("is_quiet", default=False)


class _WhileQuiet(type):
    def __subclasscheck__(cls, subclass: type) -> bool:
        return _IS_QUIET.get()


class Silenced(Warning, metaclass=_WhileQuiet):
    """To a filter, this is every warning of a thread that is inside `quiet`, and no other."""


@contextmanager
def quiet() -> Iterator[None]:
    if not warnings.filters or warnings.filters[0][2] is not Silenced:
        warnings.simplefilter("ignore", Silenced)
    token = _IS_QUIET.set(True)
    try:
        yield
    finally:
        _IS_QUIET.reset(token)
