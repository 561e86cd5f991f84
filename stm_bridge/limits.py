"""Sizes past which input is refused, set well above what users bring."""

from os import PathLike

from .errors import InputError, ProjectKey

FILE_BYTES = 1_000_000_000
PROJECT_FILE_BYTES = 5_000_000
TEXT_LETTERS = 1_000
PROJECT_NESTING = 32
UNPACKED_WORKBOOK_BYTES = 2_000_000_000
TABLE_ROWS = 5_000_000
BLOCK_NESTING = 32
DRAWING_ENTITIES = 1_000_000
DRAWING_POINTS = 10_000_000
LAYER_SEGMENTS = 100_000
LAYER_CROSSINGS = 20_000
OUTLINE_VERTICES = 5_000
THICKNESS_ZONES = 200
FLOORS = 200
CUTS = 500
PLATES = 50
STATED_SIZES = 50
LAYOUT_WISHES = 50
SUPPORTS = 100
LOAD_CASES = 500
LOADS_IN_A_CASE = 500
MODEL_MEMBERS = 1_000
BARS = 50_000
BAR_CORNERS = 200
REGION_SIZE_MM = 300_000


def require_within(
    count: float, limit: int, what: str, *, remedy: str, file: str | PathLike[str] | None = None, key: ProjectKey = ()
) -> None:
    """Refuse `count` of `what` (a plural noun) where it is past `limit`."""
    if count > limit:
        raise InputError(f"{count:,.0f} {what} are more than the limit of {limit:,}", remedy=remedy, file=file, key=key)
