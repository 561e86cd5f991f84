"""The checks of a design, gathered as a checker reads them."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

from stm_bridge.model.checks import Check
from stm_bridge.model.design import Design
from stm_bridge.model.summary import check_named, utilisation_text
from stm_bridge.model.truss import Member

NOT_FOR_CONSTRUCTION = "FAIL - NOT FOR CONSTRUCTION"

CaseCheck = tuple[str, Check]


@dataclass(frozen=True)
class Group:
    """Some checks, by the worst of them and its case."""

    case: str
    worst: Check
    checks: tuple[Check, ...]

    @property
    def failing(self) -> int:
        return sum(not check.passes for check in self.checks)

    @property
    def subjects(self) -> list[str]:
        return list(dict.fromkeys(check.subject for check in self.checks))


def grouped(checks: Iterable[CaseCheck], key: Callable[[Check], Hashable]) -> list[Group]:
    """A group for each value of `key`, the most used first."""
    found: dict[Hashable, list[CaseCheck]] = {}
    for pair in checks:
        found.setdefault(key(pair[1]), []).append(pair)
    groups = (
        Group(*max(pairs, key=lambda pair: pair[1].utilisation), tuple(check for _, check in pairs))
        for pairs in found.values()
    )
    return sorted(groups, key=lambda group: -group.worst.utilisation)


def shown_case(design: Design) -> str:
    """The case to picture where there is room for one: the governing one, else the first."""
    governing = design.governing
    return (governing and governing[0]) or next((case.name for case in design.drawn_cases), "")


def member_kind(member: Member) -> str:
    """Tie, strut, or idle for a member with no force."""
    return "tie" if member.is_tie else "strut" if member.force else "idle"


def standing(check: Check) -> str:
    """What a signer must know about the rule behind a check; empty for a confirmed rule of the standard."""
    flags = ("unverified rule" * (not check.verified), "advice, not the standard" * check.advice)
    return "; ".join(flag for flag in flags if flag)


def described(case: str, check: Check) -> str:
    """A check and how much of it is used, in one line."""
    return f"{check_named(case, check)}, utilisation {utilisation_text(check.utilisation)}"
