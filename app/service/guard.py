"""Who may compute or delete, and how large a body may be. Reading is open to all."""

import ipaddress
import secrets
from contextlib import suppress

from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..settings import LimitError, Settings
from .dispatch import ANONYMOUS, respond
from .replies import Reply, problem

_JOB_PATHS, _JOB_BODY_BYTES = ("/enumerate", "/search"), 4_096  # parsed by the server itself


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app, self.settings = app, settings
        self.hosts = {host.strip().lower() for host in settings.allowed_hosts.split(",")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] in ("GET", "HEAD", "OPTIONS"):
            if self.settings.token and not self._has_token(dict(scope.get("headers", ()))):
                scope[ANONYMOUS] = True
            return await self.app(scope, receive, send)
        headers = {name: value.decode("latin-1") for name, value in scope["headers"]}
        if refusal := self._refusal(headers):
            return await respond(refusal)(scope, receive, send)
        limit = self.settings.max_body_bytes
        if scope["path"].endswith(_JOB_PATHS):
            limit = min(limit, _JOB_BODY_BYTES)
        length = headers.get(b"content-length", "")
        if not length.isdecimal():
            receive = self._counting(receive, limit)
        elif int(length) > limit:
            return await respond(problem(413, self._too_large(limit)))(scope, receive, send)
        return await self.app(scope, receive, send)

    def _refusal(self, headers: dict[bytes, str]) -> Reply | None:
        host = headers.get(b"host", "").lower()
        if self._is_cross_site(headers, host):
            return problem(403, "a page of another site may not use this service")
        if self.settings.token:
            if not self._has_token(
                {name: text.encode("latin-1") for name, text in headers.items()}
            ):
                return problem(401, "this service needs its token: Authorization: Bearer TOKEN")
        elif not self._is_ours(_without_port(host)):
            # Another site could point its own name at this address, and so count as the same site.
            detail = f"without a token, the name {host[:80]!r} must be in CANON_ALLOWED_HOSTS"
            return problem(403, detail)
        return None

    def _has_token(self, headers: dict[bytes, bytes]) -> bool:
        scheme, _, given = headers.get(b"authorization", b"").partition(b" ")
        matches = secrets.compare_digest(given.strip(), self.settings.token.encode())
        return scheme.lower() == b"bearer" and matches

    def _is_cross_site(self, headers: dict[bytes, str], host: str) -> bool:
        if headers.get(b"sec-fetch-site", "none") not in ("same-origin", "none"):
            return True
        if b"origin" not in headers or headers.get(b"sec-fetch-site") == "same-origin":
            return False
        origin = headers[b"origin"].lower().partition("://")[2]
        return not origin or (origin != host and _without_port(origin) not in self.hosts)

    def _is_ours(self, name: str) -> bool:
        if name == "127.0.0.1" or name in self.hosts or "." not in name:
            return True
        with suppress(ValueError):
            return bool(ipaddress.ip_address(name))
        return name.endswith(".localhost")

    def _too_large(self, limit: int) -> str:
        if limit < self.settings.max_body_bytes:
            return f"the body passes the limit of {limit} bytes for starting a job"
        return str(LimitError("the size of the body in bytes", "max_body_bytes", limit))

    def _counting(self, receive: Receive, limit: int) -> Receive:
        size = 0

        async def counted() -> Message:
            nonlocal size
            message = await receive()
            if (size := size + len(message.get("body", b""))) > limit:
                raise HTTPException(413, self._too_large(limit))
            return message

        return counted


def _without_port(host: str) -> str:
    return host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
