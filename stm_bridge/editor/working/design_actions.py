"""What a user can do to the design. The first edit writes the truss and the bars into the project as they stand."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

from annotated_types import Len
from pydantic import FiniteFloat

from ...codes import code_for
from ...errors import InputError
from ...model.truss import Truss
from ...names import listed
from ...project.design_tables import bars_table, model_table
from ..document.measures import Measures
from ..document.patches import Patch, patched
from ..document.slots import Tables
from ..document.truss_edits import TrussEdit
from .inputs import OWN_DESIGN
from .project_actions import Change, patch, write_tables
from .session import Session

Spot = Annotated[list[FiniteFloat], Len(2, 3)]


def design(session: Session, collapse: bool = False) -> None:
    """Generate what the project does not give, and take it through both proofs."""
    session.design(collapse=collapse)


def cancel(session: Session) -> None:
    """Stop designing."""
    session.cancel()


def move_nodes(session: Session, case: str, places: dict[str, Spot]) -> None:
    """To these places."""
    with _truss_edit(session, case, f"moving {listed(places)}") as edit:
        edit.move(places)


def add_node(session: Session, case: str, at: Spot, on: str = "") -> None:
    """Free, or parting the member that it is `on`."""
    with _truss_edit(session, case, "adding a node") as edit:
        edit.add_node(at, on)


def add_member(session: Session, case: str, ends: Annotated[list[str | Spot], Len(2, 2)]) -> None:
    """Each end is a node, or the place for a new one."""
    with _truss_edit(session, case, "adding a member") as edit:
        edit.add_member(*(end if isinstance(end, str) else edit.add_node(end) for end in ends))


def remove(session: Session, case: str, nodes: Sequence[str] = (), members: Sequence[str] = ()) -> None:
    """A node takes its members with it."""
    with _truss_edit(session, case, f"deleting {listed([*nodes, *members])}") as edit:
        edit.remove(nodes, members)


def set_band(session: Session, case: str, member: str, width: str | None) -> None:
    """That over which a tie's bars are spread."""
    with _truss_edit(session, case, f"the band of {member}") as edit:
        edit.set_band(member, width)


def edit_bars(session: Session, patches: Sequence[Patch], change: Change = "editing bars") -> None:
    """The patches are to `[[bars]]`, as the scene numbers them."""
    with session.changed:
        if "bars" not in (tables := _with_design(session)):
            raise InputError("those bars are out of date", remedy="Design the member again first.")
        write_tables(session, patched(tables, patches), change)


def rebalance(session: Session, held: Sequence[str] = ()) -> str | None:
    """Move nodes as far as balance needs. The `held` ones move only if the others cannot do it, and it says so."""
    revision, standing = session.revision, session.settled()
    modelled = session.ask(lambda: session.bench.rebalanced(standing, held))
    if must_move := bool(held and modelled.residuals):
        modelled = session.ask(lambda: session.bench.rebalanced(standing, ()))
    if modelled.residuals:
        remedy = "Add a member at the nodes that are out of balance, or undo the last change."
        raise InputError(f"moving nodes does not balance the truss in {listed(modelled.residuals)}", remedy=remedy)
    trusses = [case.truss for case in modelled.cases if case.truss.members]
    with session.changed:
        session.require_revision(revision)
        patch(session, list(_moved_to(trusses, session.workspace.current.tables)), "re-balancing")
    return f"{listed(held)} had to move too: the truss cannot balance otherwise." if must_move else None


def choose_bars_again(session: Session) -> None:
    """For the truss as it stands."""
    patch(session, [Patch(("bars",))], "choosing the bars again")
    session.design()


def design_afresh(session: Session) -> None:
    """Without the project's own truss and bars."""
    patch(session, [Patch((key,)) for key in OWN_DESIGN], "discarding your truss and bars")
    session.design()


def apply_remedy(session: Session, number: int) -> None:
    """One of those that were tried on the failing design."""
    with session.changed:
        remedies = session.current.design.remedies if session.current and session.current.design else ()
        if number not in range(len(remedies)):
            raise InputError("that remedy was for an earlier design")
        if not remedies[number].changes:
            raise InputError("that remedy is a change to your own files")
        patch(session, [Patch(each.key, each.value) for each in remedies[number].changes], remedies[number].text)
        session.design()


def use_alternative(session: Session, number: int) -> None:
    """Another layout becomes the project's own truss, and gets its bars."""
    with session.changed:
        others = session.current.design.alternatives if session.current and session.current.design else ()
        if number not in range(len(others)):
            raise InputError("that layout was for an earlier design")
        patch(session, [_models_patch(others[number].trusses)], "choosing another layout")
        session.design()


@contextmanager
def _truss_edit(session: Session, case: str, change: str) -> Iterator[TrussEdit]:
    with session.changed:
        tables = _with_design(session)
        edit = TrussEdit(Measures.of(tables).values({key: tables[key] for key in tables.keys() - {"bars"}}), case)
        yield edit
        write_tables(session, patched(tables, edit.patches), change)


def _with_design(session: Session) -> Tables:
    """The project's tables, with whatever of the design on show they do not give themselves."""
    tables, standing = session.workspace.current.tables, session.current
    has_truss = tables.get("model") or tables.get("models")
    if tables.get("plates"):
        raise InputError("the trusses and bars of a structure of plates cannot be edited")
    if standing is None and not has_truss and session.latest and session.latest.standing.cases:
        raise InputError("that design is out of date", remedy="Design the member again first.")
    patches = []
    if standing and not has_truss and (trusses := [case.truss for case in standing.cases if case.truss.members]):
        patches.append(_models_patch(trusses))
    if standing and standing.design and not tables.get("bars"):
        code = code_for(standing.design.problem)
        patches.append(Patch(("bars",), [bars_table(bars, code) for bars in standing.design.cage.sets]))
    return patched(tables, patches)


def _models_patch(trusses: Sequence[Truss]) -> Patch:
    return Patch(("models",), [model_table(truss.sketch()) for truss in trusses if truss.members])


def _moved_to(trusses: Sequence[Truss], tables: Tables) -> Iterator[Patch]:
    """One `[model]` for several cases becomes one for each, since each needs its own shape."""
    places = {table["case"]: ("models", number) for number, table in enumerate(tables.get("models", ()))}
    others = [truss for truss in trusses if truss.case not in places]
    if len(others) > 1 or (others and "model" not in tables):
        yield from (_models_patch(trusses), Patch(("model",)))
        return
    for truss in trusses:
        for name, position in model_table(truss.sketch())["nodes"].items():
            yield Patch((*places.get(truss.case, ("model",)), "nodes", name), position)
