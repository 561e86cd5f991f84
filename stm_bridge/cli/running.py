"""What every command shares: progress on standard error, and errors as a message and an exit status."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from ..errors import FolderError, StmBridgeError, own_fault
from ..progress import Progress

FAILS, UNUSABLE, INTERRUPTED = 1, 2, 130
_DEBUG = "STM_BRIDGE_DEBUG"


@contextmanager
def running() -> Iterator[Progress]:
    """Show the steps of some work, and end the process with a message if it stops."""
    with refusing(), _progress() as progress:
        yield progress


@contextmanager
def refusing() -> Iterator[None]:
    """End the process with a message, and never a traceback, if the work within stops."""
    try:
        yield
    except (Exception, KeyboardInterrupt) as error:
        if os.environ.get(_DEBUG):
            raise
        print(_message(error), *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        raise typer.Exit(INTERRUPTED if isinstance(error, KeyboardInterrupt) else UNUSABLE) from None


def _message(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "Interrupted."
    if isinstance(error, FolderError):
        return f"Error: {error} To write elsewhere, give -o another folder."
    if isinstance(error, StmBridgeError):
        return f"Error: {error}"
    if isinstance(error, MemoryError):
        return "Error: there is not enough memory for this input. Export fewer walls or cases."
    return f"Error: {own_fault(error)} Please report it with the input; set {_DEBUG}=1 to see where it happened."


@contextmanager
def _progress() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield lambda step: print(step, file=sys.stderr, flush=True)
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("Starting", spinner="line") as status:
        yield lambda step: status.update(Text(step))
