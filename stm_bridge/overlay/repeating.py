"""The model of a tall coupled wall from its repeated pattern, where that is sound."""

from ..codes.interface import Code
from ..model.actions import LoadCase
from ..model.attempts import Effort
from ..model.layout_options import LayoutOptions
from ..model.notes import Note
from ..model.problem import Problem
from ..model.truss import Truss
from ..progress import Progress
from .coupled_piers import CoupledPiers
from .mending import Mender
from .outline import SearchOutline
from .placement import SearchFrame
from .search import Search
from .shaping import Shaped
from .site import SearchSite
from .storey_pattern import patterned

PATTERN_NOTE = Note(
    "info",
    "Where the coupling beams are sheared, every storey has the same pattern, and each beam takes about its elastic "
    "shear. To check it by hand, take the first storey and the one whose hanger has the most force.",
)


def repeated(case: LoadCase, problem: Problem, code: Code, effort: Effort, progress: Progress) -> Truss | None:
    """None for other members, where it fails a check, and where the engineer has any wish for the layout."""
    if problem.layout != LayoutOptions() or problem.earlier or not (piers := CoupledPiers.of(case, problem)):
        return None
    placement = SearchFrame.of(problem.region, [case])
    site = SearchSite.of(case, problem, code, placement, SearchOutline.of(problem.region, placement), effort, progress)
    mender = Mender(Search(site), case, problem, code)
    for net in patterned(site, piers) if site.has_storeys else ():
        model = mender.as_it_stands(Shaped(net, 0.0, 0.0, faulty=False, settled=True), has_levers=True)
        if model and not model.failures:
            return model.truss
    return None
