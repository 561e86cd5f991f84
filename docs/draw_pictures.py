"""Make the manual's pictures from its own examples: `python -m docs.draw_pictures [NAME...]`, from the top folder.

It needs Chromium, Playwright and `pdftoppm`. The other pictures come from elsewhere:

- `details.svg` is its own source.
- `lab-tests.png` and `lab-stress-fields.png` come from `--plot` of the benchmarks of those names.
- `freecad.png` is the `designed.png` that `pytest -m programs -k test_the_panel --basetemp DIR` leaves in DIR.
"""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import ezdxf
from ezdxf.addons.drawing.matplotlib import qsave
from PIL import Image
from playwright.sync_api import Browser, sync_playwright

import stm_bridge
from tests.editor.driving import Desk, launched
from tests.editor.sessions import serving

DOCS = Path(__file__).parent
SAMPLES = DOCS.parent / "sample_models"
WIDTH_PIXELS = 1500


def tutorial(folder: Path) -> None:
    """The wall's truss and bars, its first sheet, and the top of its report."""
    _design_example("tutorial.md", folder)
    _keep(folder / "design.png", "tutorial-model")
    subprocess.run(["pdftoppm", "-png", "-singlefile", folder / "design.pdf", folder / "sheet"], check=True)
    _keep(folder / "sheet.png", "tutorial-sheet")
    with _browser() as browser:
        page = browser.new_page(viewport={"width": 1100, "height": 590})
        page.goto((folder / "report.html").as_uri())
        page.screenshot(path=folder / "report.png")
    _keep(folder / "report.png", "tutorial-report")


def drawn(folder: Path) -> None:
    """The sample of a wall that is drawn in CAD."""
    drawing = ezdxf.readfile(SAMPLES / "drawn-wall" / "wall.dxf")
    qsave(drawing.modelspace(), folder / "drawn.png", bg="#FFFFFF", dpi=100, size_inches=(6.6, 3.85))
    _keep(folder / "drawn.png", "tutorial-drawn")


def pier_cap(folder: Path) -> None:
    """The cap's truss and bars."""
    _design_example("pier-cap.md", folder)
    _keep(folder / "design.png", "pier-cap")


def editor(folder: Path) -> None:
    """A sample, just designed."""
    project = Path(shutil.copy(SAMPLES / "transfer-wall" / "project.toml", folder / "transfer-wall.toml"))
    with _browser() as browser, serving(folder, project) as address:
        desk = Desk(browser, address)
        desk.design()
        desk.page.get_by_text("Tension to").wait_for()
        desk.page.screenshot(path=folder / "editor.png")
        desk.page.context.close()
    _keep(folder / "editor.png", "editor")


def _design_example(page: str, folder: Path) -> None:
    text, *_ = re.findall(r"^```toml\n(.*?)^```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    project = folder / "project.toml"
    project.write_text(text, encoding="utf-8")
    stm_bridge.design(project, extra=["png", "pdf"]).write(folder)


@contextmanager
def _browser() -> Iterator[Browser]:
    with sync_playwright() as playwright, launched(playwright) as browser:
        yield browser


def _keep(source: Path, name: str) -> None:
    picture = Image.open(source).convert("RGB")
    picture.thumbnail((WIDTH_PIXELS, WIDTH_PIXELS), Image.Resampling.LANCZOS)
    picture.save(DOCS / "images" / f"{name}.png", optimize=True)


if __name__ == "__main__":
    makers = {make.__name__: make for make in (tutorial, drawn, pier_cap, editor)}
    for name in sys.argv[1:] or makers:
        with TemporaryDirectory() as scratch:
            makers[name](Path(scratch))
