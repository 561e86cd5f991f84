"""The errors that a user is meant to see."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike

# A path into a project's tables, such as ("geometry", "openings", 0). A support, load or bar mark may go by its name.
ProjectKey = tuple[str | int, ...]


class StmBridgeError(Exception):
    """Base of every error that the product raises on purpose."""


class InputError(StmBridgeError):
    """The input cannot be used: what is wrong, where, and what to do about it.

    `key` is the part of a project that would answer it. It is no part of the message: the editor finds the field by it.
    """

    def __init__(
        self,
        cause: str,
        *,
        remedy: str = "",
        file: str | PathLike[str] | None = None,
        place: str = "",
        key: ProjectKey = (),
    ) -> None:
        super().__init__(cause)
        self.cause, self.remedy, self.file, self.place, self.key = cause, remedy, file, place, key

    def __str__(self) -> str:
        where = ", ".join(str(part) for part in (self.file, self.place) if part)
        cause = self.cause if self.cause.endswith((".", "?", "\n")) else f"{self.cause}."
        return " ".join(part for part in (where and f"{where}:", cause, self.remedy) if part)


class OutputError(StmBridgeError):
    """A result could not be written; earlier results are as they were."""


class FolderError(OutputError):
    """The fault is the folder's, so that another may do."""


class NoModelError(StmBridgeError):
    """No admissible model exists; the message says where the region is short and what would do."""


class CancelledError(StmBridgeError):
    """The caller stopped the work through its `Cancellable`."""


@contextmanager
def answered_by(key: ProjectKey) -> Iterator[None]:
    """Give `key` to any input error within that has none."""
    try:
        yield
    except InputError as error:
        error.key = error.key or key
        raise


def own_fault(error: BaseException) -> str:
    """What a user is told of an error that was not raised on purpose."""
    return f"stm-bridge stopped on a fault of its own ({type(error).__name__}: {error}), and nothing is verified."
