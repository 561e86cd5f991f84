"""Text files as people save them."""

import codecs
import locale
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from .. import limits
from ..errors import InputError
from ..model.notes import Note

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Notepad and Excel call ANSI is the machine's own code page; elsewhere the Western one is the likeliest.
LEGACY_ENCODING = locale.getencoding() if sys.platform == "win32" else "cp1252"
EXPORT_LESS = "Export only the walls and cases to be designed."
_HEAD_BYTES = 65_536
# Enough to tell UTF-16 with no mark by its zeros.
_SAMPLE_BYTES = 2000
_READABLE: ContextVar[tuple[Path, ...] | None] = ContextVar("readable", default=None)
_READ: ContextVar[set[Path] | None] = ContextVar("read", default=None)


@contextmanager
def noting_reads() -> Iterator[set[Path]]:
    """Every file that is read within, those that other files include too."""
    token = _READ.set(paths := set[Path]())
    try:
        yield paths
    finally:
        _READ.reset(token)


@contextmanager
def confined_to(places: Iterable[Path]) -> Iterator[None]:
    """Read only these files and folders: a file that somebody sent may name any other on the machine."""
    token = _READABLE.set(tuple(place.resolve() for place in places))
    try:
        yield
    finally:
        _READABLE.reset(token)


def encoding_of(data: bytes) -> str:
    """The encoding of a text, or of its first bytes. One that is not Unicode is taken as `LEGACY_ENCODING`."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_SAMPLE_BYTES]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return LEGACY_ENCODING
    return "utf-8"


def decode(data: bytes) -> str:
    """The text, with plain line ends and no end-of-file character."""
    text = data.decode(encoding_of(data), errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def read_bytes(path: Path, *, count: int = -1, limit: int = limits.FILE_BYTES) -> bytes:
    """A file's bytes, or its first `count`; refuses one that is missing, empty, locked or past `limit`."""
    if (places := _READABLE.get()) is not None and not any(map(path.resolve().is_relative_to, places)):
        raise InputError(f"{path.name} is not among the files that were given", remedy="Give it too, in one folder.")
    try:
        if not path.is_file():
            raise _not_a_file(path)
        if (read := _READ.get()) is not None:
            read.add(path)
        size = path.stat().st_size
        if not size:
            raise InputError("the file is empty", remedy="Save or export it again.", file=path)
        limits.require_within(size, limit, "bytes", remedy=EXPORT_LESS, file=path)
        with path.open("rb") as stream:
            return stream.read(count)
    except OSError as error:
        remedy = "Check its name, close it in other programs, and try again."
        raise InputError(f"it cannot be read ({error.strerror})", remedy=remedy, file=path) from error


def _not_a_file(path: Path) -> InputError:
    if path.is_dir():
        return InputError("this is a folder, not a file", remedy="Name the files in it.", file=path)
    return InputError(
        f"there is no such file in {path.absolute().parent}",
        remedy="Check the name and its ending. A name with spaces needs quotation marks round it.",
        file=path,
    )


def read_head(path: Path) -> bytes:
    """The start of a file, which tells what kind it is."""
    return read_bytes(path, count=_HEAD_BYTES)


def read_text(path: Path) -> str:
    """A text file's content, whatever its encoding and line ends."""
    return decode(read_bytes(path))


def code_page_notes(paths: Iterable[Path], names: Iterable[str]) -> list[Note]:
    """A warning where names that are not plain ASCII may come from a text whose code page had to be assumed."""
    doubtful = next((name for name in names if not name.isascii()), None)
    if doubtful is None:
        return []
    assumed = [path.name for path in paths if encoding_of(read_bytes(path)) == LEGACY_ENCODING != "utf-8"]
    text = (
        f'{", ".join(assumed)} is read in the code page {LEGACY_ENCODING}. If names such as "{doubtful}" look wrong, '
        "save it as UTF-8; numbers are not affected."
    )
    return [Note("warning", text)] if assumed else []
