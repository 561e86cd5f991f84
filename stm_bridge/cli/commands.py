"""The commands. Each loads the engineering only when it runs, so that `--help` is quick."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import stm_bridge

from ..errors import InputError
from ..progress import Progress
from .options import EXTRA, MATERIALS, READING, RESULTS, SHOWN_UNITS, taking
from .running import FAILS, INTERRUPTED, UNUSABLE, refusing, running

if TYPE_CHECKING:
    from ..api import Result

app = typer.Typer(
    help="Strut-and-tie design of concrete regions: from an FE export or an outline to checked bars in DXF, IFC and "
    "Excel.\n\nExit status: 0 every check passes, 1 the design fails, 2 the input cannot be used.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
Files = Annotated[
    list[Path], typer.Argument(metavar="FILE", help="A project file (.toml), or the files of an export and a drawing.")
]
Edited = Annotated[
    Path,
    typer.Argument(
        metavar="FILE", help="An edited design.xlsx or design.dxf, or a project with its own model or bars."
    ),
]
Folder = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="DIR", help="For the results; by default, beside the input.")
]


Collapse = Annotated[bool, typer.Option("--collapse", help="Also find the collapse load, and where it fails.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("stm-bridge", version("stm-bridge"))
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Holds the options that come before a command."""


@app.command()
@taking(MATERIALS, READING, RESULTS)
def design(files: Files, output: Folder = None, collapse: Collapse = False, **options: Any) -> None:
    """Build a model, place the bars, check them and write the results."""
    folder = output or _beside(files[0], "design")
    _finish(lambda progress: stm_bridge.design(*files, collapse=collapse, progress=progress, **options), files, folder)


@app.command()
@taking(EXTRA)
def check(
    file: Edited,
    output: Folder = None,
    rebalance: Annotated[bool, typer.Option("--rebalance", help="Move the other nodes to restore balance.")] = False,
    new_bars: Annotated[bool, typer.Option("--new-bars", help="Choose the bars again.")] = False,
    collapse: Collapse = False,
    **options: Any,
) -> None:
    """Verify an edited workbook or drawing as it stands."""
    _finish(
        lambda progress: stm_bridge.check(
            file, rebalance=rebalance, new_bars=new_bars, collapse=collapse, progress=progress, **options
        ),
        [file],
        output or _beside(file, "checked"),
    )


@app.command()
@taking(EXTRA)
def assess(file: Edited, output: Folder = None, **options: Any) -> None:
    """Find the load that a member carries with its given bars, with or without a model."""
    folder = output or _beside(file, "assessed")
    _finish(lambda progress: stm_bridge.assess(file, progress=progress, **options), [file], folder)


@app.command()
@taking(READING)
def inspect(
    files: Files,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    at: Annotated[str | None, typer.Option(metavar="X,Y", help="Give the stresses at this point, in mm.")] = None,
    loads: Annotated[bool, typer.Option("--loads", help="List the loads and reactions, typed or recovered.")] = False,
    picture: Annotated[Path | None, typer.Option(metavar="FILE.png", help="Draw what was read.")] = None,
    **options: Any,
) -> None:
    """Say what was read from some files, and what was assumed."""
    with running():
        found = stm_bridge.inspect(*files, at=_point(at) if at else None, loads=loads, picture=picture, **options)
    if as_json:
        print(json.dumps(found, indent=1))
    else:
        from .printing import print_inspection

        print_inspection(found)
        if picture:
            print(f"Wrote {picture}")


@app.command()
@taking(MATERIALS, READING, SHOWN_UNITS)
def init(
    files: Annotated[list[Path] | None, typer.Argument(metavar="FILE", help="Exports and drawings, if any.")] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .toml file, or .xlsx for a blank workbook.")
    ] = Path("project.toml"),
    detail: Annotated[
        str | None,
        typer.Option(
            metavar="KIND",
            help="wall, deep-beam, corbel, dapped-end, opening-corner, closing-corner, anchorage-zone, pier-cap or "
            "pile-cap.",
        ),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A dimension of the detail; may be repeated."),
    ] = None,
    **options: Any,
) -> None:
    """Start a project: from files, from a standard detail, or blank."""
    dimensions = {name.strip(): value for name, _, value in (setting.partition("=") for setting in settings or ())}
    with running():
        written = stm_bridge.init(*files or (), to=output, detail=detail, dimensions=dimensions, **options)
    print(f'Wrote {written}. Look it over and fill it in, then run: stm-bridge design "{written}"')


@app.command()
@taking(MATERIALS, READING, RESULTS)
def batch(
    sources: Annotated[
        list[Path], typer.Argument(metavar="SOURCE", help="A folder of projects, or a building's export or project.")
    ],
    output: Folder = None,
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, help="Processes; by default, all cores.")] = None,
    wall: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Design only this wall; may be repeated, and may hold *.", show_default=False
        ),
    ] = None,
    share_cages: Annotated[bool, typer.Option("--share-cages", help="Give like walls one cage.")] = False,
    **options: Any,
) -> None:
    """Design every wall of a building, or a folder of projects."""
    folder = output or _beside(sources[0].resolve(), "batch")
    with running() as progress:
        outcomes = stm_bridge.batch(
            *sources, output=folder, jobs=jobs, progress=progress, walls=wall or (), share_cages=share_cages, **options
        )
    from .printing import print_batch

    print_batch(outcomes, folder)
    verdicts = {outcome.verdict for outcome in outcomes}
    raise typer.Exit(0 if verdicts == {"PASS"} else UNUSABLE if verdicts == {"ERROR"} else FAILS)


@app.command()
def host(
    schema: Annotated[bool, typer.Option("--schema", help="Print the JSON Schema of the result.")] = False,
) -> None:
    """Design for another program: a request in JSON on standard input, and events in JSON on standard output."""
    if schema:
        from ..designing.host_result import host_result_schema

        print(json.dumps(host_result_schema(), indent=1))
        return
    from ..hosts.session import serve

    last = serve()
    if last["event"] == "result":
        raise typer.Exit(0 if last["result"]["verdict"] == "PASS" else FAILS)
    raise typer.Exit(INTERRUPTED if last["event"] == "cancelled" else UNUSABLE)


@app.command()
def install_freecad(
    into: Annotated[
        Path | None, typer.Option(metavar="DIR", help="FreeCAD's Mod folder, where it is not in the usual place.")
    ] = None,
) -> None:
    """Add the command "Design with stm-bridge" to FreeCAD 1.1."""
    from ..hosts.freecad.installing import install

    with running():
        folder = install(into)
    print(f"Installed in {folder}. Start FreeCAD again, and select a wall: the command is in the stm-bridge workbench.")


@app.command("open")
def open_editor(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="FILE", help="A project, or drawings and exports; or none.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="By default, any that is free.")] = 0,
) -> None:
    """Draw, design and edit a member in the browser."""

    def tell(address: str) -> None:
        print(address, flush=True)
        print("The editor is at that address, for this machine alone. Ctrl-C stops it.", file=sys.stderr)

    with refusing():
        from ..editor.serving import serve

        serve(files or [], port, tell, browser=not no_browser)


def _beside(source: Path, word: str) -> Path:
    return source.parent / f"{source.stem}-{word}"


def _point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.split(","))
    except ValueError:
        raise InputError(f'"{text}" is not a point', remedy="Give --at X,Y in mm, such as 1200,450.5") from None
    return x, y


def _finish(make: "Callable[[Progress], Result]", files: list[Path], folder: Path) -> None:
    with running() as progress:
        from ..files.folders import running_into
        from ..files.output import chosen_exporters, refuse_overwriting
        from .printing import print_design

        refuse_overwriting(folder, [exporter.filename for exporter in chosen_exporters(())], files)
        with running_into(folder):
            result = make(progress)
            progress("Writing the results")
            written = result.write(folder)
    print_design(result, written)
    raise typer.Exit(0 if result.passes else FAILS)
