"""Takes a request to its task: at once if it is tiny, and otherwise in a worker."""

import asyncio
from contextlib import suppress
from typing import Any

from fastapi import Request, Response
from starlette.requests import ClientDisconnect

from .pool import Pool
from .replies import NotQuick, Refusal, Reply, Task, perform, problem

_QUICK_BYTES = 2_048
_GONE = problem(499, "the client has gone")


def respond(reply: Reply) -> Response:
    headers = {}
    if reply.status == 503:
        headers["Retry-After"] = "5"
    if reply.status == 408:
        headers["Connection"] = "close"
    if reply.status == 401:
        headers["WWW-Authenticate"] = "Bearer"
    if reply.filename:
        headers["Content-Disposition"] = f'attachment; filename="{reply.filename}"'
    return Response(reply.content, reply.status, headers or None, reply.media_type)


def here(request: Request, task: Task, *arguments: Any) -> Response:
    return respond(perform(task, request.app.state.settings, *arguments))


async def in_worker(request: Request, task: Task, *arguments: Any) -> Response:
    with request.app.state.pool.admission():
        return await _unless_abandoned(request, task, *arguments)


async def with_body(
    request: Request, task: Task, *arguments: Any, may_be_quick: bool = False
) -> Response:
    length = request.headers.get("content-length", "")
    if may_be_quick and length.isdecimal() and int(length) <= _QUICK_BYTES:
        with suppress(NotQuick):
            return here(request, task, await _body(request), *arguments, True)
    # Admission comes before the body, so that waiting bodies cannot fill the memory.
    with request.app.state.pool.admission():
        try:
            async with asyncio.timeout(request.app.state.settings.max_seconds):
                body = await _body(request)
        except TimeoutError:
            raise Refusal(408, "the body did not arrive in time (CANON_MAX_SECONDS)") from None
        return await _unless_abandoned(request, task, body, *arguments)


async def _body(request: Request) -> bytes:
    try:
        return await request.body()
    except ClientDisconnect:
        raise Refusal(_GONE.status, "the client has gone") from None


async def _unless_abandoned(request: Request, task: Task, *arguments: Any) -> Response:
    async def departure() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass

    pool: Pool = request.app.state.pool
    work, gone = (
        asyncio.create_task(pool.perform(task, *arguments)),
        asyncio.create_task(departure()),
    )
    try:
        await asyncio.wait([work, gone], return_when=asyncio.FIRST_COMPLETED)
        return respond(work.result() if work.done() else _GONE)
    finally:
        work.cancel()
        gone.cancel()
