"""One editor's state: the project, and the standing that belongs to it.

A standing is shown only while its inputs equal the project's. So nothing has to withdraw a verdict: an edit, or a
change to a file on the disk, makes the two differ, and the result of a run that began before it is never current.
"""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from threading import Condition
from typing import TypeVar

from ...errors import CancelledError, InputError, own_fault
from ...progress import Cancellable
from ..document.drafts import Draft
from ..document.rewriting import Rewriter
from ..document.workspace import Workspace
from .bench import Bench
from .inputs import Inputs
from .mistakes import Mistake
from .scene import Shown, scene_of
from .standing import Standing

Answer = TypeVar("Answer")
# Undo brings back a proven design without a new run. Each holds its fields, so not many are kept.
_DESIGNS_KEPT = 8
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Arrival:
    """A standing, with the inputs that it is true of, and as the page shows it."""

    number: int
    inputs: Inputs
    standing: Standing
    scene: Shown


@dataclass
class WorkInHand:
    """The work in hand, and its latest step."""

    progress: Cancellable
    is_design: bool
    step: str = ""


class Session:
    """All engineering runs on one thread, since the records keep derived geometry that two must not share.

    `revision` counts changes to the project, and `serial` those to anything that the page shows.
    """

    def __init__(self, workspace: Workspace, draft: Draft) -> None:
        self.workspace, self.draft, self.rewriter, self.bench = workspace, draft, Rewriter(), Bench()
        self.changed, self.revision, self.serial = Condition(), 0, 0
        self.inputs, self.is_restored, self.draft_fault = Inputs.of(workspace), workspace.has_edits, ""
        self.latest: Arrival | None = None
        self.running: WorkInHand | None = None
        self._worker, self._numbers = ThreadPoolExecutor(1, "stages"), count(1)
        self._proven: dict[Inputs, Standing] = {}
        self.is_changed_on_disk = workspace.home.has_changed_on_disk
        with self.changed:
            self._start(is_design=False)

    @property
    def current(self) -> Standing | None:
        return self.latest.standing if self.latest and self.latest.inputs == self.inputs else None

    @contextmanager
    def editing(self) -> Iterator[Workspace]:
        """Whatever is done to the workspace within is kept in the draft, and reviewed."""
        with self.changed:
            before = self.workspace.current
            yield self.workspace
            self.revision += self.workspace.current is not before
            self.look_at_disk()
            self._announce()
            try:
                self.draft.keep(self.workspace)
                self.draft_fault = ""
            except OSError as error:
                self.draft_fault = f"Unsaved edits cannot be kept safe ({error.strerror}). Save often."

    def look_at_disk(self) -> None:
        """Notice what other programs have done to the project's files."""
        with self.changed:
            if self.is_changed_on_disk != self.workspace.home.has_changed_on_disk:
                self.is_changed_on_disk = not self.is_changed_on_disk
                self._announce()
            generation = self.inputs.generation + bool(self.current and self.current.is_outdated)
            before, self.inputs = self.inputs, Inputs.of(self.workspace, generation)
            if self.inputs != before:
                self._start(is_design=False)

    def design(self, *, collapse: bool = False) -> None:
        with self.changed:
            self.look_at_disk()
            self._start(is_design=True, collapse=collapse)

    def cancel(self) -> None:
        with self.changed:
            if self.running and self.running.is_design:
                self._start(is_design=False)

    def settled(self) -> Standing:
        """The project's standing, once it has been reviewed."""
        with self.changed:
            self.look_at_disk()
            self.changed.wait_for(lambda: self.current)
            assert self.current is not None
            return self.current

    def ask(self, work: Callable[[], Answer]) -> Answer:
        """Do some engineering after that in hand. It must not be called while `editing`."""
        return self._worker.submit(work).result()

    def require_revision(self, revision: int) -> None:
        if revision != self.revision:
            raise InputError("the project has been changed in another window", remedy="Look it over, and try again.")

    def close(self) -> None:
        with self.changed:
            if self.running:
                self.running.progress.cancel()
            self.draft.close(is_kept=bool(self.workspace.unsaved_work))
        self._worker.shutdown(wait=False, cancel_futures=True)

    def _announce(self) -> None:
        self.serial += 1
        self.changed.notify_all()

    def _start(self, *, is_design: bool, collapse: bool = False) -> None:
        def tell(step: str) -> None:
            with self.changed:
                running.step = step
                if is_design:  # A review is mostly over at once. The steps of a slow one go with the next look.
                    self._announce()

        if self.running:
            self.running.progress.cancel()
        self.running = running = WorkInHand(Cancellable(tell), is_design)
        self._worker.submit(self._work, running, self.inputs, collapse)
        self._announce()

    def _work(self, running: WorkInHand, inputs: Inputs, collapse: bool) -> None:
        try:
            running.progress.stop_if_cancelled()
            standing = None if running.is_design else self._proven.get(inputs)
            standing = standing or self.bench.review(inputs, running.progress)
            if running.is_design:
                self._reach(running, inputs, standing, is_last=False)
                standing = self.bench.design(inputs, standing, running.progress, collapse=collapse)
            self._reach(running, inputs, standing, is_last=True)
            if running.is_design and standing.loaded:  # So that the first node to be moved does not wait for them.
                self.bench.with_fields(standing.loaded, [case.name for case in standing.cases if case.truss.members])
        except CancelledError:
            pass
        except Exception as error:
            _log.exception("A stage stopped on a fault of its own.")
            self._reach(running, inputs, Standing("mistaken", (Mistake((), own_fault(error)),)), is_last=True)

    def _reach(self, running: WorkInHand, inputs: Inputs, standing: Standing, *, is_last: bool) -> None:
        scene = scene_of(standing)
        with self.changed:
            if running is not self.running:
                return
            if standing.verdict:
                self._proven = dict([*self._proven.items(), (inputs, standing)][-_DESIGNS_KEPT:])
            self.latest = Arrival(next(self._numbers), inputs, standing, scene)
            self.running = None if is_last else running
            self._announce()
