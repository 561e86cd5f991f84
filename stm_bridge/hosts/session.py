"""One design for a host that has another Python, or none: a request in JSON, and a line of JSON for each event."""

import json
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import CancelledError, InputError, StmBridgeError, own_fault
from ..progress import Cancellable

FORMAT = 1
_KEYS = ("format", "project", "output")
_FORM = 'Send {"format": 1, "project": {...}, "output": "folder"} on one line; "output" is optional.'
_READ_BYTES = 1 << 20
Event = dict[str, Any]


def serve() -> Event:
    """Answer the request on standard input, and return the last event. A further line `cancel` stops the work."""
    incoming, outgoing = _private_streams()
    with os.fdopen(outgoing, "w", encoding="ascii", newline="\n") as events:

        def tell(event: Event) -> None:
            print(json.dumps(event, allow_nan=False), file=events, flush=True)

        lines, progress = _lines(incoming), Cancellable(lambda step: tell({"event": "progress", "text": step}))

        def work() -> Event:
            request = parsed(next(lines, b""))
            threading.Thread(target=_await_cancel, args=(lines, progress), daemon=True).start()
            return answer(request, progress)

        tell(last := _outcome(work))
    return last


def parsed(line: bytes) -> dict[str, Any]:
    """The request, whose `project` is still to be validated."""
    try:
        request = json.loads(line, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the request is not one line of JSON in UTF-8 ({error})", remedy=_FORM) from None
    if not isinstance(request, dict) or not isinstance(request.get("project"), dict):
        raise InputError("the request has no project", remedy=_FORM)
    if type(request.get("format")) is not int or request["format"] != FORMAT:
        raise InputError(f"the request is not in format {FORMAT}, which this release reads", remedy=_FORM)
    if unknown := [key for key in request if key not in _KEYS]:
        raise InputError(f'the request\'s key "{unknown[0]}" is unknown', remedy=_FORM)
    output = request.get("output")
    if output is not None and not (isinstance(output, str) and output.strip() and output.isprintable()):
        raise InputError('the request\'s "output" is not the name of a folder', remedy=_FORM)
    return request


def answer(request: dict[str, Any], progress: Cancellable) -> Event:
    """Design, and write the files if the request names a folder for them."""
    from ..api import design
    from ..files.folders import running_into

    folder, written = Path(request["output"]).absolute() if request.get("output") else None, tuple[Path, ...]()
    with ExitStack() as holding:
        if folder:
            holding.enter_context(running_into(folder))
        result = design(request["project"], progress=progress)
        if folder:
            progress("Writing the results")
            written = result.write(folder)
    return {"event": "result", "result": result.for_host(), "files": list(map(str, written))}


def _outcome(work: Callable[[], Event]) -> Event:
    """However the work ends, the host is told."""
    try:
        return work()
    except (CancelledError, KeyboardInterrupt):
        return {"event": "cancelled"}
    except StmBridgeError as error:
        return {"event": "error", "text": str(error)}
    except Exception as error:
        return {"event": "error", "text": own_fault(error)}


def _private_streams() -> tuple[int, int]:
    """Standard input and output, out of the libraries' reach.

    What one prints would spoil the events. On Windows, loading one hangs while a thread waits on standard input.
    """
    sys.stdout.flush()
    incoming, outgoing = os.dup(0), os.dup(1)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing


def _lines(descriptor: int) -> Iterator[bytes]:
    """Read with no buffered file, whose lock a waiting thread would hold when the process ends."""
    pending = bytearray()
    while chunk := os.read(descriptor, _READ_BYTES):
        *ends, rest = chunk.split(b"\n")
        for end in ends:
            yield bytes(pending + end)
            pending.clear()
        pending += rest
        limits.require_within(len(pending), limits.FILE_BYTES, "bytes in a request", remedy="Hand over one wall.")
    yield bytes(pending)


def _await_cancel(lines: Iterator[bytes], progress: Cancellable) -> None:
    if any(line.strip() == b"cancel" for line in lines):
        progress.cancel()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON's readers keep the last of two values, which would drop a load case in silence."""
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f'the request gives "{key}" twice in one object', remedy="Remove or rename one.")
        table[key] = value
    return table
