"""The counts that a file states. The library trusts them, and ends the process on one that is negative or too large."""

import math
import re
from pathlib import Path

from stm_bridge import limits
from stm_bridge.errors import InputError
from stm_bridge.files.text import EXPORT_LESS

WRITE_AGAIN = "Write the file again; it may be damaged or cut short."
# Nine components at each of a brick's 27 points are the most that is of use.
_MOST_COMPONENTS = 1_000
# A list of cells holds a count and up to 27 points for each.
_ENTRIES_IN_A_CELL = 28
_MOST_ARRAYS = 20 * limits.LOAD_CASES
_MOST_DIGITS = 18
_TYPE = rb"(?:bit|char|short|int|long|float|double|(?:un)?signed_\w+|vtk\w+)"
# In XML, and then in the legacy format.
_ROWS = re.compile(
    rb'NumberOf(?!Components)\w+="([^"]*)"'
    rb"|^(?:POINTS|CELLS|CELL_TYPES|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS|\w_COORDINATES|\w+_DATA) +(\S+)"
    rb"|^\S+ -?\d+ (-?\d+) " + _TYPE,
    re.M,
)
_COMPONENTS = re.compile(rb'NumberOfComponents="([^"]+)"|^SCALARS \S+ \w+ +(\S+)|^\S+ (-?\d+) -?\d+ ' + _TYPE, re.M)
_ENTRIES = re.compile(rb"^(?:CELLS|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS) +\S+ +(\S+)", re.M)
_ARRAYS = re.compile(rb"^FIELD \S+ +(\S+)", re.M)
_EXTENT = re.compile(rb'Extent="((?:\s*-?\d{1,18}\b){6})|^DIMENSIONS((?: +-?\d{1,18}\b){3})', re.M)


def require_sound_counts(data: bytes, path: Path) -> None:
    """Refuse a count that is no whole number, or that asks for more memory than a sound file would."""
    rows, components, entries = (_greatest(pattern, data, path) for pattern in (_ROWS, _COMPONENTS, _ENTRIES))
    for extent, dimensions in _EXTENT.findall(data):
        ends = list(map(int, extent.split()))
        sides = [high - low + 1 for low, high in zip(ends[::2], ends[1::2], strict=True)] or map(
            int, dimensions.split()
        )
        rows = max(rows, abs(math.prod(sides)))
    for count, limit, what in (
        (max(rows, entries // _ENTRIES_IN_A_CELL), limits.TABLE_ROWS, "points or cells"),
        (components, _MOST_COMPONENTS, "components in an array"),
        (_greatest(_ARRAYS, data, path), _MOST_ARRAYS, "arrays"),
        (8 * rows * components, limits.FILE_BYTES, "bytes in an array"),
    ):
        limits.require_within(count, limit, what, remedy=EXPORT_LESS, file=path)


def _greatest(pattern: re.Pattern[bytes], data: bytes, path: Path) -> int:
    counts = [found[found.lastindex or 0].strip() or b"0" for found in pattern.finditer(data)]
    if wrong := [count for count in counts if not count.isdigit() or len(count) > _MOST_DIGITS]:
        cause = f'it is damaged: "{wrong[0][:_MOST_DIGITS].decode("ascii", "replace")}" is no count'
        raise InputError(cause, remedy=WRITE_AGAIN, file=path)
    return max(map(int, counts), default=0)
