"""Worker processes for requests. nauty cannot be interrupted, so unwanted work is killed."""

import asyncio
import logging
import pickle
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager, suppress
from dataclasses import replace
from typing import Any

from ..processes import Child
from ..settings import Settings
from .connections import Watch
from .replies import Refusal, Reply, Task, out_of_time, problem
from .worker import LENGTH_BYTES, framed

_log = logging.getLogger("canon.pool")
# Replacing a worker now and then gives back whatever memory it has kept.
_TASKS_PER_WORKER, _BYTES_PER_WORKER = 5_000, 200 * 2**20
_SECONDS_TO_START = 120  # it takes a second or two on an idle machine


class _DeadAlready(ConnectionError):
    """A worker died before it took the task, so another may take it."""


class _Worker(Child):
    def __init__(self) -> None:
        super().__init__("service.worker")
        self.socket.setblocking(False)
        self.tasks = self.traffic = 0

    async def ask(self, message: bytes, seconds: float) -> Reply:
        """The time counts from when the worker takes the task, and so not while it starts."""
        loop = asyncio.get_running_loop()
        try:
            async with asyncio.timeout(_SECONDS_TO_START):
                await loop.sock_sendall(self.socket, message[:LENGTH_BYTES])
                await self._receive(1)
        except (ConnectionError, TimeoutError) as error:
            raise _DeadAlready from error
        async with asyncio.timeout(seconds):
            await loop.sock_sendall(self.socket, message[LENGTH_BYTES:])
            data = await self._receive(int.from_bytes(await self._receive(LENGTH_BYTES)))
        self.tasks += 1
        self.traffic += len(message) + len(data)
        reply: Reply = pickle.loads(data)
        return reply

    async def _receive(self, size: int) -> bytearray:
        data = bytearray()
        while len(data) < size:
            wanted = min(size - len(data), 2**18)
            if not (piece := await asyncio.get_running_loop().sock_recv(self.socket, wanted)):
                raise ConnectionResetError
            data += piece
        return data


class Pool:
    """Starts workers as they are needed, so that a slow request holds up no other."""

    def __init__(self, settings: Settings, watch: Watch) -> None:
        self._watch = watch
        self._settings = replace(settings, token="")
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        # Where a token is set, those without it get half of the workers, and one of them at least.
        self._most_workers = max(settings.max_workers, 2 if settings.token else 1)
        self._turns = asyncio.Semaphore(self._most_workers)
        self._anonymous_turns = asyncio.Semaphore(self._most_workers // 2)
        # By whether they are anonymous, so that visitors cannot starve one who has the token.
        downloads = max(self._most_workers // 4, 1)
        self._download_turns = {kind: asyncio.Semaphore(downloads) for kind in (False, True)}
        self.admitted = self._anonymous = 0

    @property
    def busy(self) -> int:
        return len(self._busy)

    def keep_one_ready(self) -> None:
        if not self._idle and self.busy < self._most_workers:
            self._idle.append(_Worker())

    def close(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.kill()

    @contextmanager
    def admission(self, is_anonymous: bool = False) -> Iterator[None]:
        workers, waiting = self._most_workers, self._settings.max_waiting
        if is_anonymous and self._anonymous >= (workers + waiting) // 2:
            raise Refusal(503, "requests without the token have used up their half of the queue")
        if self.admitted >= workers + waiting:
            detail = f"all {workers} workers are busy, and the queue is at its limit of {waiting}"
            raise Refusal(503, f"{detail} (CANON_MAX_WAITING)")
        if self._watch.is_full:
            raise Refusal(
                503, "other clients have yet to read their answers (CANON_MAX_UNSENT_BYTES)"
            )
        self.admitted += 1
        self._anonymous += is_anonymous
        try:
            yield
        finally:
            self.admitted -= 1
            self._anonymous -= is_anonymous

    async def piece(self, task: Task, arguments: tuple[Any, ...], is_anonymous: bool) -> Reply:
        """Of a download that has begun. It is past admission, and so shares a few workers."""
        async with self._download_turns[is_anonymous]:
            return await self.perform(task, arguments, is_anonymous)

    async def perform(self, task: Task, arguments: tuple[Any, ...], is_anonymous: bool) -> Reply:
        """Cancelling this call kills the worker."""
        async with AsyncExitStack() as turns:
            try:
                async with asyncio.timeout(self._settings.max_seconds):
                    if is_anonymous:
                        await turns.enter_async_context(self._anonymous_turns)
                    await turns.enter_async_context(self._turns)
            except TimeoutError:
                return problem(503, "no worker came free within the limit (CANON_MAX_SECONDS)")
            return await self._perform_in_turn(task, arguments)

    async def _perform_in_turn(self, task: Task, arguments: tuple[Any, ...]) -> Reply:
        try:
            message = framed((task, self._settings, arguments))
            for _ in range(len(self._idle)):
                with suppress(_DeadAlready):
                    return await self._perform(message)
            return await self._perform(message)
        except TimeoutError:
            return out_of_time(self._settings)
        except OSError as error:
            _log.warning("a worker died", extra={"cause": repr(error)})
            return problem(503, "the worker died on this request, and has been replaced")

    async def _perform(self, message: bytes) -> Reply:
        worker = self._take()
        reusable = False
        try:
            reply = await worker.ask(message, self._settings.max_seconds)
            worn = worker.tasks >= _TASKS_PER_WORKER or worker.traffic >= _BYTES_PER_WORKER
            reusable = not worn and reply.status not in (413, 500)
            return reply
        finally:
            self._busy.remove(worker)
            if reusable:
                self._idle.append(worker)
            else:
                worker.kill()

    def _take(self) -> _Worker:
        worker = self._idle.pop() if self._idle else _Worker()
        self._busy.add(worker)
        self.keep_one_ready()
        return worker
