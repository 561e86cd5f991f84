"""The bars that the ties need beyond those in their bands, a whole line of ties at a time."""

from collections.abc import Callable, Iterable, Sequence

from ...model.cage import BarSet
from ..setting_out import MeshLines
from ..shapes import shape_key
from ..site import CageSite
from ..wants import Want
from .run_bars import RunBars
from .runs import TieRun, run_through


def lay_hanger_links(site: CageSite, grids: Sequence[MeshLines], wants: Sequence[Want]) -> None:
    """Links in the outer layer. They are in the way of no other bar, but others would be in theirs."""
    ties = _TieSteel(site, grids, wants)
    for want in wants:
        if site.is_outer(want.span.direction) and ties.lack(want) > 0:
            run = ties.run_through(want)
            if any(run.hangs):
                ties.fix(RunBars(run, grids, as_links=True).links())


def reinforce_ties(
    site: CageSite, grids: Sequence[MeshLines], due: Sequence[Want], wants: Sequence[Want]
) -> list[Want]:
    """Give each tie that is `due` what the bars in its band leave it short of; returns those that are still short."""
    ties = _TieSteel(site, grids, wants)
    for want in due:
        if ties.lack(want) > 0:
            ties.serve(want)
    return [want for want in due if ties.lack(want) > 0]


class _TieSteel:
    """The ties, with what each lacks in kN: worked out when asked for, and again once more bars are fixed."""

    def __init__(self, site: CageSite, grids: Sequence[MeshLines], wants: Sequence[Want]) -> None:
        self.site, self.grids, self.wants, self._lacks = site, grids, wants, dict[Want, float]()

    def lack(self, want: Want) -> float:
        if want not in self._lacks:
            self._lacks[want] = round(want.lack(self.site.placed), 4)
        return self._lacks[want]

    def run_through(self, want: Want) -> TieRun:
        return run_through(self.site, want, self.wants, self.lack)

    def fix(self, sets: list[BarSet]) -> None:
        """In a symmetric cage, their mirror image is fixed too wherever it has room."""
        if sets:
            self.site.add(sets)
            if len(shapes := set(map(shape_key, sets))) > 1:
                self.site.lapping |= shapes
            if mirror := self.site.mirror:
                self.site.add_first_that_fit([iter([[mirror.bars(bars) for bars in sets]])])
            self._lacks = {want: lack for want, lack in self._lacks.items() if lack <= 0}

    def serve(self, want: Want) -> None:
        """One set of bars serves all the ties along a line, if need be with a few more at an end.

        Where none can be anchored, the ties at its ends get loops or bends of their own, which the rest lap with.
        Failing that, the tie has its own bars, or those that do most good.
        """
        run = self.run_through(want)
        whole = RunBars(run, self.grids)
        if sets := whole.cheapest():
            self.fix(sets)
        elif not (
            (whole.near_misses and self._suffices(run, lambda: self.fix(min(whole.near_misses, key=_price)[1])))
            or (len(run.lacks) > 1 and self._suffices(run, lambda: self._ends_first(run, want)))
        ):
            self.fix((len(run.lacks) > 1 and self._alone(want).cheapest()) or self._alone(want).most_good())
            self._make_up([want] if self.lack(want) < run.lacks[want] else [])

    def _suffices(self, run: TieRun, begin: Callable[[], None]) -> bool:
        """Whether a beginning can be made up to all that a run needs. If not, its bars are taken out again."""
        so_far, lacks = self.site.so_far(), dict(self._lacks)
        begin()
        if self._make_up(run.lacks):
            return True
        self.site.go_back(so_far)
        self._lacks = lacks
        return False

    def _ends_first(self, run: TieRun, want: Want) -> None:
        self._make_up(outer.lapping_towards(run.middle) for outer in run.outermost_ties if outer is not want)
        if self.lack(want) > 0 and 1 < len((rest := self.run_through(want)).lacks) < len(run.lacks):
            self.fix(RunBars(rest, self.grids).cheapest())

    def _make_up(self, wants: Iterable[Want]) -> bool:
        """Each with bars of its own, until one can have none."""
        for want in wants:
            if self.lack(want) > 0:
                self.fix(self._alone(want).cheapest())
            if self.lack(want) > 0:
                return False
        return True

    def _alone(self, want: Want) -> RunBars:
        return RunBars(TieRun(self.site, {want: self.lack(want)}), self.grids)


def _price(choice: tuple[float, list[BarSet]]) -> float:
    return choice[0]
