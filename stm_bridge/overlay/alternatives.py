"""Other layouts for the case that leads, distinct from the chosen one and from each other."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import shapely

from .mending import Candidate, Mender
from .net import Net
from .search import Search
from .site import SearchSite

# Layouts are distinct where a tie of one is this far from every tie of the other, over the region's size.
_DISTINCT = 0.08
_NETS_A_SEARCH, _THOROUGHNESS = 8, 0.4
_STEEPER = np.radians([35.0, 42.0])
# A layout whose merit is this much worse is no real choice.
_FAR_WORSE = 0.8
# Ties are compared at points this share of their length apart.
_COMPARED_EVERY = 0.25
# A lesser tie has under this share of the largest's force times length.
_LESSER = 0.5


def other_layouts(lead: Mender, chosen: Candidate) -> Iterator[Candidate]:
    """As many as are asked for, each failing no more checks than the chosen one."""
    taken, wanted = [chosen.shaped.net], lead.problem.layout.alternatives
    for mender in _searches(lead, chosen.shaped.net) if wanted else ():
        for shaped in islice(mender.nets(), _NETS_A_SEARCH):
            if shaped.faulty or shaped.merit > chosen.shaped.merit + _FAR_WORSE or not _is_distinct(shaped.net, taken):
                continue
            other = mender.mended(shaped)
            if other and len(other.failures) <= len(chosen.failures) and _is_distinct(other.shaped.net, taken):
                taken.append(other.shaped.net)
                yield other
            if len(taken) > wanted:
                return


def _searches(lead: Mender, chosen: Net) -> Iterator[Mender]:
    """The search that has been made, and then short ones with other aims."""
    yield lead
    for site in _varied(replace(lead.search.site, keeps_members=False), chosen):
        search = Search(site)
        search.afresh(_THOROUGHNESS)
        yield replace(lead, search=search)


def _varied(site: SearchSite, chosen: Net) -> Iterator[SearchSite]:
    """With less steel, with steeper struts, without the lesser ties of the chosen net, and with diagonal ties."""
    yield replace(site, simplicity=0.0)
    yield from (replace(site, least_angle=angle) for angle in _STEEPER if angle > site.least_angle)
    steel = (chosen.force * chosen.length)[chosen.is_tie]
    lesser = chosen.tie_lines[steel < _LESSER * steel.max(initial=0)]
    if len(lesser):
        yield replace(site, ties=site.ties.forbidding(lesser))
    if site.ties.spare_diagonals:
        yield replace(site.with_diagonals(), simplicity=0.0)


def _is_distinct(net: Net, others: list[Net]) -> bool:
    mine, *theirs = (shapely.MultiLineString(list(each.tie_lines)) for each in (net, *others))
    apart = shapely.hausdorff_distance(mine, theirs, densify=_COMPARED_EVERY)
    return bool(np.where(np.isnan(apart), shapely.is_empty(theirs) != mine.is_empty, apart > _DISTINCT).all())
