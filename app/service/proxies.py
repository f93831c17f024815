"""Working behind a proxy that serves the service under a path prefix."""

import re
from collections.abc import Awaitable, Iterable

from starlette.requests import Request
from starlette.routing import BaseRoute
from starlette.types import ASGIApp, Receive, Scope, Send

_PREFIX = re.compile(r"(?:/[A-Za-z0-9._~-]+)+")


class Prefixed:
    """The prefix is the setting, or X-Forwarded-Prefix. The proxy may strip it or not."""

    def __init__(self, app: ASGIApp, root_path: str, routes: Iterable[BaseRoute]) -> None:
        self._tops = {_top(getattr(route, "path", "")) for route in routes}
        self.app, self.root_path = app, f"/{root_path.strip('/')}" if root_path.strip("/") else ""

    def __call__(self, scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        prefix = self.root_path
        for name, value in scope.get("headers", ()) if not prefix else ():
            if name == b"x-forwarded-prefix":
                prefix = value.decode("latin-1").rstrip("/")
        if prefix and scope["type"] == "http" and _PREFIX.fullmatch(prefix):
            if self._is_stripped(scope["path"], prefix):
                scope["path"] = prefix + scope["path"]
            scope["root_path"] = prefix
        return self.app(scope, receive, send)

    def _is_stripped(self, path: str, prefix: str) -> bool:
        """A prefix may look like one of our own paths, as /catalog does. What follows decides."""
        if not f"{path}/".startswith(f"{prefix}/"):
            return True
        return _top(prefix) in self._tops and (
            path == prefix or _top(path[len(prefix) :]) not in self._tops
        )


def _top(path: str) -> str:
    return path[1:].partition("/")[0]


def location(request: Request, path: str) -> str:
    """For a request to the top level. It is relative unless the prefix is known, since a proxy
    may strip one and leave no sign of itself."""
    prefix = request.scope.get("root_path", "")
    return f"{prefix}/{path}" if prefix else path
