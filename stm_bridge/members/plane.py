"""A plane region: a wall, a deep beam, a corbel or any other outline."""

from collections.abc import Sequence
from dataclasses import replace

from .. import detailing
from ..checks import out_of_plane, verdict
from ..checks.buckling.steel import buckling_steel
from ..checks.concrete.review import steel_demands
from ..checks.cracks import review as cracks
from ..checks.stress_field import prove
from ..checks.tendons import review as tendons
from ..codes.interface import Code
from ..detailing.stated import require_usable_zones
from ..errors import InputError
from ..loads.cases import Loads, balanced_cases, with_elastic_fields
from ..model.actions import LoadCase
from ..model.attempts import Effort
from ..model.cage import Cage
from ..model.design import BuiltModels, CaseModel, Design
from ..model.findings import Findings
from ..model.problem import Problem
from ..model.proof import Proof
from ..model.truss import Sketch, Truss
from ..progress import Progress
from ..truss.sizing.sized import size
from .kind import MemberKind


class PlaneRegion(MemberKind):
    """Its model is found over its elastic field."""

    can_be_built_again = True

    def load_cases(self, problem: Problem, code: Code) -> Loads:
        if any(len(node.position) > 2 for sketch in problem.sketches for node in sketch.nodes):
            raise InputError("the model's nodes have a z", remedy="Give its piles, columns and loads under [pile_cap].")
        if problem.bars is None:
            require_usable_zones(problem)
            detailing.require_few_enough_bars(problem, code)
        return balanced_cases(problem)

    def needs_every_truss(self, problem: Problem) -> bool:
        options = problem.checks
        return bool(problem.tendons or problem.beam or options.concrete_ties or options.cracked_sections)

    def with_fields(self, cases: Sequence[LoadCase], problem: Problem, progress: Progress) -> tuple[LoadCase, ...]:
        return with_elastic_fields(cases, problem, progress)

    def build(
        self, cases: Sequence[LoadCase], problem: Problem, code: Code, effort: Effort, progress: Progress
    ) -> BuiltModels:
        from .. import overlay  # Its solver is slow to load, and a given model has no use for it.

        return overlay.build(cases, problem, code, effort, progress)

    def loaded_sketch(self, sketch: Sketch, case: LoadCase, problem: Problem) -> Sketch:
        return sketch

    def size(self, truss: Truss, case: LoadCase, problem: Problem, code: Code) -> Truss:
        return size(truss, case, problem, code)

    def case_model(self, truss: Truss, case: LoadCase, problem: Problem, code: Code) -> CaseModel:
        model = CaseModel(case, truss, steel_demands(truss, case, problem, code))
        return replace(model, demands=(*model.demands, *buckling_steel(model, problem, code)))

    def reinforce(
        self, cases: Sequence[CaseModel], problem: Problem, code: Code, effort: Effort, progress: Progress
    ) -> detailing.Detailed:
        mesh = out_of_plane.mesh_demands([case.load_case for case in cases], problem, code)
        effort = replace(effort, added_steel=(*mesh, *effort.added_steel))
        return detailing.reinforce(cases, problem, code, effort, progress)

    def verify(self, cases: Sequence[CaseModel], cage: Cage, problem: Problem, code: Code) -> verdict.Verdict:
        return verdict.verify(cases, cage, problem, code)

    def reviews(self, design: Design, code: Code) -> Sequence[Findings]:
        return tendons.review(design, code), cracks.review(design, code)

    def prove(self, design: Design, code: Code, to_collapse: bool, progress: Progress) -> tuple[Proof, ...]:
        return prove(
            design.problem,
            design.load_cases,
            design.cage,
            code,
            to_collapse=to_collapse,
            progress=progress,
            further=design.further_cases,
            has_failed=not all(check.passes for _, check in design.all_checks),
        )
