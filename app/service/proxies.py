"""Working behind a proxy that serves the service under a path prefix."""

import re
from collections.abc import Awaitable

from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send

_PREFIX = re.compile(r"(?:/[A-Za-z0-9._~-]+)+")
_SIGNS_OF_A_PROXY = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "via")


class Prefixed:
    """The prefix is the setting, or X-Forwarded-Prefix. The proxy may strip it or not."""

    def __init__(self, app: ASGIApp, root_path: str) -> None:
        self.app, self.root_path = app, f"/{root_path.strip('/')}" if root_path.strip("/") else ""

    def __call__(self, scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        prefix = self.root_path
        for name, value in scope.get("headers", ()) if not prefix else ():
            if name == b"x-forwarded-prefix":
                prefix = value.decode("latin-1").rstrip("/")
        if prefix and scope["type"] == "http" and _PREFIX.fullmatch(prefix):
            if not f"{scope['path']}/".startswith(f"{prefix}/"):
                scope["path"] = prefix + scope["path"]
            scope["root_path"] = prefix
        return self.app(scope, receive, send)


def location(request: Request, path: str) -> str:
    """For a request to the top level. Behind a proxy with an unknown prefix, it is relative."""
    prefix = request.scope.get("root_path", "")
    if not prefix and any(name in request.headers for name in _SIGNS_OF_A_PROXY):
        return path
    return f"{prefix}/{path}"
