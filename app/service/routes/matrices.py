"""Questions about matrices and vectors that the caller brings."""

from typing import Annotated

from fastapi import Query, Request, Response
from fastapi.routing import APIRoute
from starlette.types import Receive, Scope, Send

from ...abilities.declaring import BINARY, JSON, SHIFTS, TEXT
from .. import bodies
from ..dispatch import with_body
from ..replies import with_parsed
from ..tasks import questions
from ..tasks.posting import POSTS, Post
from .shared import also, new_router

router = new_router("matrices")
BODIES: set[type[bodies.Body]] = set()  # for the OpenAPI document, since workers parse them


class _PlainRoute(APIRoute):
    """Calls its endpoint with the request alone, which saves FastAPI's work on parameters."""

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["method"] != "POST":
            return await super().handle(scope, receive, send)
        response: Response = await self.endpoint(Request(scope, receive))
        return await response(scope, receive, send)


def _add(post: Post) -> None:
    task, body = post.task, post.body
    BODIES.add(body)

    async def endpoint(request: Request) -> Response:
        return await with_body(request, with_parsed, task, body, may_be_quick=post.may_be_quick)

    schema = {"$ref": f"#/components/schemas/{body.__name__}"}
    router.add_api_route(
        f"/{post.name}",
        endpoint,
        methods=["POST"],
        name=post.name,
        summary=post.summary,
        responses=also(*post.media_types),
        openapi_extra={"requestBody": {"required": True, "content": {JSON: {"schema": schema}}}},
        route_class_override=_PlainRoute,
    )


for each in POSTS:
    _add(each)

_FILE = {
    TEXT: {"schema": {"type": "string"}, "example": SHIFTS},
    BINARY: {"schema": {"type": "string", "format": "binary"}},
}


@router.post(
    "/read",
    summary="The matrices in a file",
    openapi_extra={"requestBody": {"required": True, "content": _FILE}},
)
async def read(request: Request, options: Annotated[bodies.Options, Query()]) -> Response:
    return await with_body(request, questions.read, options.model_dump(exclude_none=True))
