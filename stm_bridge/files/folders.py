"""A folder of results: one run at a time may hold it, and from the start of a run its old results say that they are.

A killed process cleans nothing up. So the notice is written first, and the lock is one that the system releases.
"""

import errno
import json
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import takewhile
from pathlib import Path

from filelock import FileLock, Timeout

from ..errors import FolderError
from .sources import told_without_folders

OUT_OF_DATE = "OUT-OF-DATE.txt"
# The checksums of what was last written, to tell a file that the user has edited since.
RECORD = ".stm-bridge.json"
SCRATCH_PREFIX = ".writing-"
_LOCK = ".stm-bridge.lock"
_NAME_IN_FOLDER = re.compile(r"([\w-]+/)?[^/\\:]+")
_UNFINISHED = "The last run into this folder did not finish, so these results are of an earlier one.\n\n{}\n"
_STARTED = _UNFINISHED.format("It is still running, or was stopped.")


@contextmanager
def held(folder: Path) -> Iterator[None]:
    """Keep other runs out of a folder, which is made if need be and not left empty. It may be held twice."""
    with ExitStack() as undoing:
        try:
            for made in reversed(list(takewhile(lambda path: not path.exists(), (folder, *folder.parents)))):
                made.mkdir(exist_ok=True)
                undoing.callback(_remove_if_empty, made)
            lock = FileLock(folder.resolve() / _LOCK, timeout=0, is_singleton=True)
            undoing.enter_context(lock)
        except Timeout:
            remedy = "Wait for it to finish."
            raise FolderError(f"{folder}: another run is writing into this folder. {remedy}") from None
        except OSError as error:
            raise not_written(error, folder) from error
        if lock.lock_counter == 1:
            undoing.callback(_remove, folder / _LOCK)
            for stale in folder.glob(f"{SCRATCH_PREFIX}*"):
                shutil.rmtree(stale, ignore_errors=True)
        yield


@contextmanager
def running_into(folder: Path, *, also: Iterable[Path] = ()) -> Iterator[None]:
    """Hold a folder for a run, with its earlier results marked as out of date until the run has ended well.

    `also` are folders that the run may come to: they are marked until it does, or ends.
    """
    with held(folder):
        own = folders_of(folder, record_in(folder))
        others = mark_out_of_date(path for path in also if not (path / OUT_OF_DATE).exists())
        mark_out_of_date(own)
        try:
            yield
        except BaseException as error:
            if own:
                error.add_note(f"The earlier results in {folder} are whole and unchanged, but out of date.")
                mark_out_of_date(own, _UNFINISHED.format(told_without_folders(error) or "It was interrupted."))
            raise
        for notice in (path / OUT_OF_DATE for path in (*folders_of(folder, record_in(folder)), *others)):
            with suppress(OSError):
                if notice.read_text(encoding="utf-8") == _STARTED:
                    notice.unlink()


def mark_out_of_date(folders: Iterable[Path], notice: str = _STARTED) -> list[Path]:
    """Leave the notice in each folder, and list them. The disk may be full, and the run's own error then says so."""
    marked = list(folders)
    for folder in marked:
        with suppress(OSError):
            (folder / OUT_OF_DATE).write_text(notice, encoding="utf-8", errors="replace")
    return marked


def record_in(folder: Path) -> dict[str, str]:
    """The checksum of each result, by its name, as it was written."""
    try:
        record = json.loads((folder / RECORD).read_text(encoding="utf-8"))
        return {name: checksum for name, checksum in record.items() if _NAME_IN_FOLDER.fullmatch(name)}
    except (OSError, ValueError, AttributeError):
        return {}


def folders_of(folder: Path, names: Iterable[str]) -> set[Path]:
    """The folder, and those of its plates, that hold some named results."""
    return {(folder / name).parent for name in names}


def not_written(error: OSError, folder: Path, *, replacing: bool = False) -> FolderError:
    """The error for the user. Only in `replacing` a file can a program that has it open be the cause."""
    remedy = "Check that the disk has room."
    if isinstance(error, PermissionError) and replacing:
        remedy = "Close it in Excel or any other program."
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        remedy = "The folder is read-only, or not yours to write in."
    elif isinstance(error, NotADirectoryError | FileExistsError):
        remedy = "A file has the folder's name."
    file = f" ({Path(error.filename).name})" if error.filename and replacing else ""
    return FolderError(f"{folder}: the results could not be written: {error.strerror or error}{file}. {remedy}")


def _remove(path: Path) -> None:
    with suppress(OSError):  # Windows keeps a file that is locked, and the library removes it there.
        path.unlink()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
