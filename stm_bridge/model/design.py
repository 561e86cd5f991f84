"""A finished design: what every exporter is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from .actions import LoadCase
from .attempts import Attempt
from .cage import Cage
from .checks import Check, SteelDemand
from .notes import Note, Topic
from .problem import Problem
from .proof import Proof
from .remedies import Remedy
from .truss import Truss


@dataclass(frozen=True)
class Fit:
    """How a truss follows the elastic field.

    Angles are in degrees, and `tension_covered` is a share. The steel figures are sums of force x length in kNm, of
    the ties and of a design element by element; `strain_energy` is the sum of force x length x strain.
    """

    misalignment: float
    tension_covered: float
    least_angle: float
    tie_steel: float
    elementwise_steel: float
    strain_energy: float


@dataclass(frozen=True)
class CaseModel:
    """A load case with its sized truss and the distributed steel that it calls for."""

    load_case: LoadCase
    truss: Truss
    demands: tuple[SteelDemand, ...] = ()
    checks: tuple[Check, ...] = ()
    fit: Fit | None = None

    @property
    def name(self) -> str:
        return self.load_case.name

    def scaled(self, factor: float) -> "CaseModel":
        """Under `factor` times its loads, with nothing checked."""
        loads, truss, field = self.load_case, self.truss, self.load_case.field
        raised = replace(
            loads,
            actions=tuple(action.scaled(factor) for action in loads.actions),
            body_force=tuple(factor * part for part in loads.body_force),
            field=field and replace(field, values=factor * field.values),
        )
        nodes = tuple(replace(node, force=tuple(factor * part for part in node.force)) for node in truss.nodes)
        members = tuple(replace(member, force=factor * member.force) for member in truss.members)
        return CaseModel(raised, replace(truss, nodes=nodes, members=members))


@dataclass(frozen=True)
class Alternative:
    """Another layout, with a truss for each case, and its sum of force x length x strain in kNm."""

    trusses: tuple[Truss, ...]
    strain_energy: float


@dataclass(frozen=True)
class BuiltModels:
    """A truss for each load case, in their order; other layouts, where asked for; and what the engineer should know."""

    trusses: tuple[Truss, ...]
    alternatives: tuple[Alternative, ...] = ()
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class Capacity:
    """The factor on the design loads at which the first check fails, and a sentence that says so and names it."""

    load_factor: float
    text: str
    governing_kind: str = ""


@dataclass(frozen=True)
class Design:
    """The models, the cage and every check.

    `problem.loading` rebuilds the load cases with no field. `checks` are those that belong to no one case. `failure`
    says why there is no model or no cage. `changes` lists a user's edits to a stored design, and `edited_file` is
    the file that held them. In a structure, this is the first plate's design and `plates` holds the others.
    `attempts` are the tries that led to it, in their order. `proofs` are by the stress field, one for each case.
    With any one of the `remedies`, a generated design that fails was designed again, and passed.
    """

    problem: Problem
    code_title: str
    load_cases: tuple[LoadCase, ...]
    cases: tuple[CaseModel, ...] = ()
    cage: Cage = field(default_factory=Cage)
    checks: tuple[Check, ...] = ()
    not_checked: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    topics: tuple[Topic, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    failure: str = ""
    changes: tuple[str, ...] = ()
    edited_file: str = ""
    assessment: Capacity | None = None
    plates: Mapping[str, "Design"] = field(default_factory=dict)
    attempts: tuple[Attempt, ...] = ()
    proofs: tuple[Proof, ...] = ()
    remedies: tuple[Remedy, ...] = ()

    @property
    def all_checks(self) -> tuple[tuple[str, Check], ...]:
        """Each check with the name of its case, which is empty where it has none."""
        in_cases = ((case.name, check) for case in self.cases for check in case.checks)
        return (*in_cases, *(("", check) for check in self.checks))

    @property
    def failing_checks(self) -> list[tuple[str, Check]]:
        """Those of `all_checks` that fail, the worst first."""
        return sorted((pair for pair in self.all_checks if not pair[1].passes), key=lambda pair: -pair[1].utilisation)

    @property
    def governing(self) -> tuple[str, Check] | None:
        """The worst failing check, else the most used check of strength: rules of detailing are met exactly."""
        return max(
            self.all_checks,
            key=lambda pair: (not pair[1].passes, pair[1].passes and pair[1].is_of_strength, pair[1].utilisation),
            default=None,
        )

    @property
    def further_cases(self) -> tuple[str, ...]:
        """The names of the combinations that have no truss, beside others that govern and have one."""
        bare = tuple(case.name for case in self.cases if not case.truss.members)
        return bare if len(bare) < len(self.cases) else ()

    @property
    def drawn_cases(self) -> tuple[LoadCase, ...]:
        """The cases to give a picture and a page of their own: all but the further ones that fail nothing."""
        failing = {case for case, check in self.all_checks if not check.passes}
        left_out = set(self.further_cases) - failing
        return tuple(case for case in self.load_cases if case.name not in left_out)

    @property
    def is_proven(self) -> bool:
        """Whether the stress field has carried every case that it covers."""
        return len(self.proofs) == len(self.load_cases) and all(proof.allows_a_pass for proof in self.proofs)

    @property
    def passes(self) -> bool:
        complete = len(self.cases) == len(self.load_cases) > 0 and all(case.checks for case in self.cases)
        complete = complete and all(plate.passes for plate in self.plates.values())
        return complete and self.is_proven and not self.failure and all(check.passes for _, check in self.all_checks)

    @property
    def mass(self) -> float:
        """Of the steel in kg, that of any further plates included."""
        return self.cage.mass + sum(plate.mass for plate in self.plates.values())

    @property
    def verdict(self) -> str:
        return "PASS" if self.passes else "FAIL"

    def as_problem(self) -> Problem:
        """This design with its models and bars fixed, and needing no other file: what a round trip stores."""
        sketches = tuple(case.truss.sketch() for case in self.cases if case.truss.members)
        notes = tuple(note for note in self.problem.notes if note.lasting)
        return replace(self.problem, fields=(), sketches=sketches, bars=self.cage.sets, notes=notes)
