"""The addresses that the server answers."""

import contextlib
import json
import logging
import threading

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from redalloc.files.file_system import cause_of
from redalloc.files.reading_limits import MEGABYTE
from redalloc.model.errors import StudyError
from redalloc.workbench.session import Session
from redalloc.workbench.study.disk import Conflict
from redalloc.workbench.study.sources import MAX_UPLOAD_BYTES
from redalloc.workbench.web import assets
from redalloc.workbench.web.actions import CHANGES, QUESTIONS, Json, Outdated
from redalloc.workbench.web.guards import Guard

_TOO_LARGE = f"That is larger than the limit of {MAX_UPLOAD_BYTES // MEGABYTE} MB."
_OUTDATED = "The study was changed elsewhere, so your last change was not made. Make it again."
_FAULT = "The workbench could not do that. The terminal that it runs in has the details."

_log = logging.getLogger(__name__)


def make_app(session: Session, token: str, port: int) -> Guard:
    lock = threading.Lock()

    def answer(name: str, asked: Json) -> Response:
        """A refusal that a person can act on is an ordinary answer, with `errors`."""
        with lock if name in CHANGES else contextlib.nullcontext():
            try:
                return _json((QUESTIONS | CHANGES)[name](session, asked))
            except StudyError as error:
                return _json({"errors": [session.folder.shortened(x) for x in error.problems]})
            except Conflict as conflict:
                return _json({"conflict": str(conflict), "digest": conflict.digest})
            except Outdated:
                return _json(session.state() | {"errors": [_OUTDATED]})
            except OSError as error:
                return _json({"errors": [f"{session.folder.path}: {cause_of(error)}."]})
            except Exception:
                _log.exception("The request %r failed.", name)
                return _json({"errors": [_FAULT]}, 500)

    async def act(request: Request) -> Response:
        name = request.path_params["name"]
        if name not in QUESTIONS and name not in CHANGES:
            return _json({"errors": ["There is no such action."]}, 404)
        body = await _body(request)
        if body is None:
            return _json({"errors": [_TOO_LARGE]}, 413)
        try:
            asked = {**request.query_params, "data": body} if name == "upload" else json.loads(body)
        except (ValueError, RecursionError):
            return _json({"errors": ["The request is not JSON."]}, 400)
        return await run_in_threadpool(answer, name, asked)

    def result(request: Request) -> Response:
        try:
            return assets.result_page(session.runner.page(request.path_params["number"]))
        except StudyError as error:
            return PlainTextResponse(session.folder.shortened(str(error)), 404)

    routes = [
        Route("/", lambda _: assets.index_page()),
        Route("/static/{name:path}", lambda asked: assets.static_file(asked.path_params["name"])),
        Route("/result/{number:int}", result),
        Route("/api/{name}", act, methods=["POST"]),
    ]
    return Guard(Starlette(routes=routes), token, port)


async def _body(request: Request) -> bytes | None:
    """Return None for one above the limit, of which no more than that is ever held."""
    body = bytearray()
    async for chunk in request.stream():
        if len(body) <= MAX_UPLOAD_BYTES:
            body += chunk
    return bytes(body) if len(body) <= MAX_UPLOAD_BYTES else None


def _json(content: Json, status: int = 200) -> Response:
    # In ASCII, so that any name can be written, even a file's that is not valid Unicode.
    return Response(json.dumps(content), status, media_type=JSONResponse.media_type)
