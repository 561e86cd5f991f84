"""Opening a DXF file, and the length of its unit."""

import io
import logging
import re
import sys
from logging.handlers import BufferingHandler
from pathlib import Path

import ezdxf
from ezdxf import recover
from ezdxf.document import Drawing

from stm_bridge import limits
from stm_bridge.errors import InputError
from stm_bridge.files.text import LEGACY_ENCODING, decode, encoding_of, read_bytes
from stm_bridge.model.imported import ReadOptions
from stm_bridge.model.notes import Note
from stm_bridge.units import MM_PER, rounded

_UNIT_NAMES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm"}
_PLAUSIBLE_MM = (300.0, 100_000.0)

# The library logs what it tidies up, which would reach the terminal as stray lines.
_LOG = logging.getLogger("ezdxf")
_LOG.addHandler(logging.NullHandler())


def open_drawing(path: Path) -> Drawing:
    """The drawing in a text or binary DXF file. One with no unit in its header has the unit 0."""
    data = read_bytes(path)
    binary = data.startswith(b"AutoCAD Binary DXF")
    text = "" if binary else _retyped(data)
    data = text.encode() or data
    if not binary and b"EOF" not in data[-1000:]:
        raise InputError("the drawing is cut short", remedy="Save it again from the CAD program.", file=path)
    try:
        drawing = ezdxf.read(io.StringIO(text)) if text else _read_or_recover(path)  # type: ignore[attr-defined]
        drawing.modelspace()
    except Exception as error:  # A damaged file raises errors of every kind inside the library.
        raise InputError(
            f"the drawing is damaged ({str(error).strip()[:100] or type(error).__name__})",
            remedy="Run AUDIT or RECOVER in the CAD program and save it again as DXF.",
            file=path,
        ) from error
    if b"$INSUNITS" not in data:
        # The library fills a missing header with its own defaults, which are in metres.
        drawing.header["$INSUNITS"] = 0
    limits.require_within(
        len(drawing.entitydb), limits.DRAWING_ENTITIES, "entities", remedy="Export the wall alone.", file=path
    )
    return drawing


def _retyped(data: bytes) -> str:
    """The text of a file that an editor has re-encoded or padded; empty for one that is as CAD programs write them."""
    encoding = encoding_of(data)
    version = re.search(rb"\$ACADVER\s+1\s+(AC\d+)", data[:2000])
    # From this version on, a drawing is in UTF-8 whatever code page it names.
    own_code_page = encoding == LEGACY_ENCODING and not (version and version[1] >= b"AC1021")
    if (encoding == "utf-8" or own_code_page) and not re.search(rb"SECTION[ \t]", data[:2000]):
        return ""
    return "\n".join(line.rstrip() for line in decode(data).split("\n"))


def _read_or_recover(path: Path) -> Drawing:
    try:
        return ezdxf.readfile(path)  # type: ignore[attr-defined]
    except (ezdxf.DXFStructureError, OSError):  # type: ignore[attr-defined]
        # The library only logs that it has made up a number or passed over a block.
        complaints = BufferingHandler(capacity=sys.maxsize)
        complaints.setLevel(logging.WARNING)
        _LOG.addHandler(complaints)
        try:
            drawing, auditor = recover.readfile(path)
        finally:
            _LOG.removeHandler(complaints)
        # A repair may have dropped or changed geometry, so only a file that needed none is taken.
        if auditor.has_errors or auditor.has_fixes or complaints.buffer:
            raise
        return drawing


def stated_unit(drawing: Drawing) -> str | None:
    """The length unit in the header, if it is one that concrete is drawn in."""
    return _UNIT_NAMES.get(drawing.header.get("$INSUNITS", 0))


def mm_per_unit(drawing: Drawing, extent: float, options: ReadOptions, path: Path) -> tuple[float, tuple[Note, ...]]:
    """The length of the drawing's unit, and what is to be said about it; `extent` is the geometry's, in that unit.

    The units of files that state none replace the header's only where the header's gives an implausible size.
    """
    stated = stated_unit(drawing)
    given = options.units.length if options.units else None
    if options.drawing_unit:
        if options.drawing_unit.lower() not in MM_PER:
            raise InputError(f'"{options.drawing_unit}" is not a length unit', remedy=f"Use {', '.join(MM_PER)}.")
        return MM_PER[options.drawing_unit.lower()], ()

    def plausible(unit: str) -> bool:
        return _PLAUSIBLE_MM[0] <= extent * MM_PER[unit] <= _PLAUSIBLE_MM[1]

    likely = next(filter(plausible, ("mm", "m", "cm")), "mm")
    remedy = f'Give the drawing\'s unit, such as --drawing-unit {likely}, or unit = "{likely}" under [geometry].'
    if stated is None:
        if given is None:
            cause = f"the drawing does not state its units, and is {rounded(extent)} units across"
            raise InputError(cause, remedy=remedy, file=path, key=("geometry", "unit"))
        return MM_PER[given], (Note("info", f"{path.name} states no units, and is read in {given} as given."),)
    says = f"{path.name} states its units as {stated}, which makes it {rounded(extent * MM_PER[stated])} mm across"
    if given and plausible(given) and not plausible(stated):
        return MM_PER[given], (Note("warning", f"{says}; it is read in {given}, as given."),)
    if not plausible(stated):
        return MM_PER[stated], (Note("warning", f"{says}. {remedy}", prominent=True),)
    # Inches are what many templates leave in the header, whatever is drawn.
    doubtful = given != stated if given else stated == "in"
    return MM_PER[stated], (Note("assumption", f"{says}."),) if doubtful else ()
