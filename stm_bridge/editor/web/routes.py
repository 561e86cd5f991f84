"""The page's files, and its few kinds of request. No work is done on the event loop."""

import asyncio
import json
import mimetypes
import shutil
from collections.abc import AsyncIterator, Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, ValidationError, validate_call
from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from ... import limits
from ...errors import InputError, StmBridgeError, own_fault
from ...files.sources import told_without_folders
from ...files.text import EXPORT_LESS
from ...project.request import is_project_file
from ..document.homes import OverwriteError, plain_name
from ..working import design_actions as design
from ..working import project_actions as project
from ..working import questions
from ..working.mistakes import sentence
from ..working.session import Session
from ..working.state import fixed_facts, state_of
from .guard import Guard

PAGE = Path(__file__).parents[1] / "page"
# How long a request for news waits. It is also how often the disk is looked at.
_WAIT_SECONDS = 1.0
# A project's text, with room for JSON's escapes.
_REQUEST_BYTES = 2 * limits.PROJECT_FILE_BYTES
# A report runs its own script, but as a stranger to the editor.
_REPORT_POLICY = (
    "sandbox allow-scripts allow-modals; default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data:"
)
_ACTIONS: tuple[Callable[..., str | None], ...] = (
    *(project.patch, project.retype, project.change_units, project.undo, project.redo, project.start),
    *(project.take_files, project.save, project.reload, project.acknowledge),
    *(design.design, design.cancel, design.move_nodes, design.add_node, design.add_member, design.remove),
    *(design.set_band, design.edit_bars, design.rebalance, design.choose_bars_again, design.design_afresh),
    *(design.apply_remedy, design.use_alternative),
)
_QUESTIONS = (questions.layer, questions.exported_case, questions.forces, questions.template)


def application(session: Session, token: str, port: int) -> Guard:
    """The whole editor, behind its guard."""
    # The registry of Windows may say otherwise, and the browser would then refuse them.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    own = [
        Route("/facts", _facts),
        Route("/state", _news),
        Route("/do/{name}", _do, methods=["POST"]),
        Route("/ask/{name}", _ask, methods=["POST"]),
        Route("/upload/{name}", _upload, methods=["PUT"]),
        Route("/output/{name}", _output),
        Mount("/page", StaticFiles(directory=PAGE)),
    ]
    handlers: dict[Any, Any] = dict.fromkeys((StmBridgeError, Exception), _refusal)
    app = Starlette(routes=[Route("/", _index), Mount(f"/{token}", routes=own)], exception_handlers=handlers)
    app.state.session, app.state.token, app.state.one_at_a_time = session, token, asyncio.Lock()
    return Guard(app, token, port)


def _index(request: Request) -> Response:
    return HTMLResponse((PAGE / "index.html").read_text(encoding="utf-8").replace("TOKEN", request.app.state.token))


def _facts(request: Request) -> Response:
    return JSONResponse(fixed_facts())


def _news(request: Request) -> Response:
    """The state, as soon as it differs from the one that the page has."""
    session: Session = request.app.state.session
    with session.changed:
        session.changed.wait_for(lambda: session.serial != _known(request, "serial"), _WAIT_SECONDS)
    session.look_at_disk()
    return JSONResponse(_state(request))


async def _do(request: Request) -> Response:
    session: Session = request.app.state.session
    action = await _called(request, _ACTIONS)

    def act() -> Response:
        if request.path_params["name"] != design.cancel.__name__:
            session.require_revision(_known(request, "revision"))
        return JSONResponse({"said": action(), "state": _state(request)})

    async with request.app.state.one_at_a_time:
        return await run_in_threadpool(act)


async def _ask(request: Request) -> Response:
    question = await _called(request, _QUESTIONS)
    return await run_in_threadpool(lambda: JSONResponse(question()))


async def _upload(request: Request) -> Response:
    name, folder = plain_name(request.path_params["name"]), project.incoming(request.app.state.session)
    limit = limits.PROJECT_FILE_BYTES if is_project_file(Path(name)) else limits.FILE_BYTES
    folder.mkdir(exist_ok=True)
    try:
        with (folder / name).open("wb") as stream:
            async for chunk in _within(request, limit, name):
                await run_in_threadpool(stream.write, chunk)
    except BaseException:
        (folder / name).unlink(missing_ok=True)
        raise
    return JSONResponse({})


def _output(request: Request) -> Response:
    path = questions.output(request.app.state.session, request.path_params["name"])
    is_shown = "show" in request.query_params and path.suffix == ".html"
    return FileResponse(
        path,
        filename=path.name,
        content_disposition_type="inline" if is_shown else "attachment",
        headers={"Content-Security-Policy": _REPORT_POLICY},
        background=BackgroundTask(shutil.rmtree, path.parent, ignore_errors=True),
    )


async def _within(request: Request, limit: int, name: str | None = None) -> AsyncIterator[bytes]:
    """The body, refused as soon as it says or shows that it is too long."""
    stated, size = request.headers.get("content-length", ""), 0
    limits.require_within(int(stated) if stated.isdecimal() else 0, limit, "bytes", remedy=EXPORT_LESS, file=name)
    async for chunk in request.stream():
        size += len(chunk)
        limits.require_within(size, limit, "bytes", remedy=EXPORT_LESS, file=name)
        yield chunk


async def _called(request: Request, functions: tuple[Callable[..., Any], ...]) -> Callable[[], Any]:
    """The function that the path names, with the body's keys as its arguments."""
    function = next((each for each in functions if each.__name__ == request.path_params["name"]), None)
    body = b"".join([chunk async for chunk in _within(request, _REQUEST_BYTES)])
    try:
        arguments = json.loads(body)
        json.dumps(arguments, ensure_ascii=False, allow_nan=False).encode()  # What no project file can hold.
    except (ValueError, RecursionError):
        arguments = None
    if function is None or not isinstance(arguments, dict):
        raise InputError("the request is not one of the editor's")
    return partial(_validated(function), request.app.state.session, **arguments)


@cache
def _validated(function: Callable[..., Any]) -> Callable[..., Any]:
    checked = validate_call(config=ConfigDict(arbitrary_types_allowed=True))(function)

    def call(session: Session, /, **arguments: object) -> Any:
        try:
            return checked(session, **arguments)
        except ValidationError as error:
            raise InputError(f"the request cannot be used: {error.errors()[0]['msg']}") from error

    return call


def _known(request: Request, name: str) -> int:
    value = request.query_params.get(name, "")
    return int(value[:18]) if value.isdecimal() else -1


def _state(request: Request) -> dict[str, Any]:
    return state_of(request.app.state.session, _known(request, "revision"), _known(request, "scene"))


def _refusal(request: Request, error: Exception) -> Response:
    if not isinstance(error, StmBridgeError):
        return JSONResponse({"error": own_fault(error)}, 500)
    text = sentence(told_without_folders(error))
    if not isinstance(error, InputError):
        return JSONResponse({"error": text}, 400)
    found = {"place": error.place, "cause": sentence(error.cause), "would_overwrite": isinstance(error, OverwriteError)}
    return JSONResponse({"error": text, **found}, 400)
