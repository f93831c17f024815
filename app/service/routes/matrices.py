"""Questions about matrices and vectors that the caller brings."""

from typing import Annotated, get_args, get_type_hints

from fastapi import Query, Request, Response
from fastapi.routing import APIRoute
from starlette.types import Receive, Scope, Send

from ...answers import verdicts
from .. import bodies
from ..dispatch import with_body
from ..replies import BINARY, JSON, SVG, TEXT, Reply, Task, with_parsed
from ..tasks import questions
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


def _post(task: Task, *media_types: str, may_be_quick: bool = False) -> None:
    """Adds POST /<the task's name>. `media_types` are what it may send beside its JSON answer."""
    hints = get_type_hints(task)
    body, results = hints["body"], get_args(hints["return"]) or [hints["return"]]
    BODIES.add(body)

    async def endpoint(request: Request) -> Response:
        return await with_body(request, with_parsed, task, body, may_be_quick=may_be_quick)

    schema = {"$ref": f"#/components/schemas/{body.__name__}"}
    router.add_api_route(
        f"/{task.__name__}",
        endpoint,
        methods=["POST"],
        name=task.__name__,
        summary=task.__doc__,
        response_model=next((result for result in results if result is not Reply), None),
        responses=also(*media_types),
        openapi_extra={"requestBody": {"required": True, "content": {JSON: {"schema": schema}}}},
        route_class_override=_PlainRoute,
    )


_post(questions.canonical, may_be_quick=True)
_post(questions.equivalent, may_be_quick=True)
_post(questions.verify, may_be_quick=True)
_post(questions.check)
_post(questions.family)
_post(questions.classify)
_post(questions.switch)
_post(questions.graph, *questions.GRAPH_TYPES.values())
_post(questions.draw, SVG)
_post(questions.realize, BINARY, TEXT)
_post(questions.build, BINARY, TEXT)
_post(questions.merge, BINARY, TEXT)
_post(questions.analyze, BINARY)
_post(questions.bell)

_FILE = {
    TEXT: {"schema": {"type": "string"}, "example": bodies.SHIFTS},
    BINARY: {"schema": {"type": "string", "format": "binary"}},
}


@router.post(
    "/read",
    summary="The matrices in a file",
    response_model=verdicts.Reading,
    openapi_extra={"requestBody": {"required": True, "content": _FILE}},
)
async def read(request: Request, options: Annotated[bodies.Options, Query()]) -> Response:
    return await with_body(request, questions.read, options.model_dump(exclude_none=True))
