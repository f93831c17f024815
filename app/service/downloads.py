"""An answer that is made a piece at a time, as fast as its client takes it.

No worker waits for a client, and one piece is made while the last is sent. If it cannot be made,
the connection is closed without the last chunk, so that each client knows the download is broken.
"""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Mapping
from typing import Any

from fastapi import Response
from starlette.types import Receive, Scope, Send

from .replies import Reply

_log = logging.getLogger("canon.downloads")


async def departure(receive: Receive) -> None:
    """Returns once the client has gone."""
    while (await receive())["type"] != "http.disconnect":
        pass


class Download(Response):
    def __init__(
        self,
        first: Reply,
        headers: Mapping[str, str],
        piece: Callable[[tuple[Any, ...]], Awaitable[Reply]],
    ) -> None:
        self._reply, self._piece = first, piece
        self.status_code, self.media_type, self.background = 200, first.media_type, None
        self.init_headers(headers)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        gone = asyncio.create_task(departure(receive))
        await send({"type": "http.response.start", "status": 200, "headers": self.raw_headers})
        try:
            while self._reply.status == 200:
                content, more = self._reply.content, self._reply.more
                piece = {"type": "http.response.body", "body": content, "more_body": bool(more)}
                if not more or gone.done():
                    return await send(piece)
                self._reply, _ = await asyncio.gather(self._piece(more), send(piece))
            _log.warning("a download broke off", extra={"cause": self._reply.content.decode()})
        finally:
            gone.cancel()
