"""Ends connections whose clients have stalled, and bounds the answers that they leave unread.

uvicorn waits for ever on a request that does not arrive, and on an answer that is not taken. It
offers no setting for either, so this extends its protocol class, and looks at each connection
several times a second.
"""

import asyncio
import time
from typing import Any

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from ..settings import Settings
from .replies import problem

_SECONDS_BETWEEN_LOOKS = 0.25
_SECONDS_IDLE_WHEN_FULL = 1  # after which an unread answer makes room for others
_LEAST_BYTES_PER_SECOND = 32_768  # a client that reads this fast may take as long as it needs

_LATE = problem(408, "the request did not arrive in time (CANON_MAX_SECONDS)").content
_LATE_RESPONSE = (
    b"HTTP/1.1 408 Request Timeout\r\ncontent-type: application/json\r\nconnection: close\r\n"
    b"content-length: %d\r\n\r\n%s" % (len(_LATE), _LATE)
)


class Watch:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.connections: set[Connection] = set()

    @property
    def is_full(self) -> bool:
        """Whether unread answers hold all the memory that they may."""
        return sum(each.unsent for each in self.connections) > self._settings.max_unsent_bytes

    def protocol(self) -> type[asyncio.Protocol]:
        return type("WatchedConnection", (Connection,), {"watch": self})

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
            now = time.monotonic()
            for each in list(self.connections):
                each.look(now, self._settings.max_seconds)
            idle = (
                c for c in self.connections if c.unsent and now - c.moved > _SECONDS_IDLE_WHEN_FULL
            )
            for each in sorted(idle, key=lambda c: c.moved):
                if self.is_full:
                    each.abort()


class Connection(HttpToolsProtocol):
    watch: Watch
    reading_since: float | None = None  # while a request is due or on its way
    writing_since = moved = 0.0
    unsent = _left = 0  # the size of the answer that is being taken, and what is left of it

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        transport.set_write_buffer_limits(0)  # so that any unsent byte is noticed
        self.reading_since = time.monotonic()
        self.watch.connections.add(self)

    def connection_lost(self, exc: Exception | None) -> None:
        self.watch.connections.discard(self)
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        self.reading_since = self.reading_since or time.monotonic()
        super().data_received(data)

    def on_message_begin(self) -> None:
        self.reading_since = self.reading_since or time.monotonic()
        super().on_message_begin()

    def on_message_complete(self) -> None:
        self.reading_since = None
        super().on_message_complete()

    def pause_writing(self) -> None:
        self.writing_since = self.moved = time.monotonic()
        self.unsent = self._left = self.transport.get_write_buffer_size()
        super().pause_writing()

    def resume_writing(self) -> None:
        self.unsent = 0
        super().resume_writing()

    def look(self, now: float, seconds: float) -> None:
        if self.unsent:
            if (left := self.transport.get_write_buffer_size()) != self._left:
                self.moved, self._left, self.unsent = now, left, max(self.unsent, left)
            earned = (self.unsent - left) / _LEAST_BYTES_PER_SECOND
            if now - self.moved > seconds or now - self.writing_since > seconds + earned:
                self.abort()
        elif self.reading_since and now - self.reading_since > seconds and not self.pipeline:
            cycle = self.cycle
            answering = (
                cycle
                and cycle.response_started
                and (cycle.more_body or not cycle.response_complete)
            )
            if not answering and not self.transport.is_closing():
                self.transport.write(_LATE_RESPONSE)
            self.reading_since = None
            self.transport.close()

    def abort(self) -> None:
        self.unsent = 0
        self.transport.abort()
