"""Deep beams tested to failure, against the collapse load of the product's stress field.

    python -m tests.benchmarks.lab_stress_fields TESTS.xlsx [--plot docs/images/lab-stress-fields.png] [--every 10]

The table is that of K. Megahed (2024), Scientific Reports 14:14590. It gives no span, number of loads, plate breadth,
bar size or anchorage. So half of each beam is rebuilt, with two loads, even pressure on plates of full breadth, and
thin bars that are amply anchored. The measured strengths are used with unit factors, and again with the code's partial
factors. Nothing is fitted. Nor does it give the bars' tensile strength. With `--hardening` they are taken to be of
class C, whose f_t/f_y of 1.15 is the highest that the code has, and is less than is usual in hot-rolled bars.
"""

import argparse
import math
import time
from functools import partial
from pathlib import Path

import numpy as np

from stm_bridge import codes
from stm_bridge.checks.stress_field import prove
from stm_bridge.model.actions import Action, LoadCase
from stm_bridge.model.cage import BarSet, Cage
from stm_bridge.model.check_options import CheckOptions
from stm_bridge.model.materials import BarSize, Concrete, Steel
from stm_bridge.model.problem import Problem
from stm_bridge.model.region import Region
from tests.benchmarks.lab_tests import beams, figures, has_web_steel, row

# In mm. Bars of this diameter, whatever their area, are anchored within the overhang.
THIN, OVERHANG, PAST_THE_CUT = 4.0, 200.0, 2000.0
# The share of the test's shear that is applied. It changes no result, and a load that is carried is the quicker start.
APPLIED = 0.5
# The partial factors take 13 % or more off every strength, so a beam that is overestimated by less cannot still be.
RERUN_UNDER = 0.95


def problem_of(beam, name, checks):
    h = beam["h"]
    half = (beam["w_tp"] + h) / 2 + beam["a"] + beam["w_bp"] / 2 + OVERHANG
    outline = ((0, 0), (half, 0), (half, h), (0, h))
    region = Region(outline, beam["b"], cuts=((outline[3], outline[0]),))
    materials = Concrete("measured", beam["fck"]), Steel("B-C" if checks.steel_hardening else "measured", beam["fy"])
    return Problem("beam", region, name, *materials, min(20, (h - beam["d"]) / 2), checks=checks)


def code_of(problem):
    """The code with no bounds on its materials, so that no test is left out."""
    usual = Concrete("", 30), Steel("", 450)
    edition = type(codes.code_for(Problem("", problem.region, problem.code, *usual, 20)))
    return type("Unbounded", (edition,), {"concrete_range": (0, math.inf), "yield_range": (0, math.inf)})(problem)


def case_of(beam):
    h, shear = beam["h"], APPLIED * beam["V"]
    load, chord = (beam["w_tp"] + h) / 2, shear * beam["a"] / (h / 2)
    support = load + beam["a"]
    return LoadCase(
        "test",
        (
            Action("load", (load - beam["w_tp"] / 2, h), (load + beam["w_tp"] / 2, h), (0, -shear)),
            Action("support", (support - beam["w_bp"] / 2, 0), (support + beam["w_bp"] / 2, 0), (0, shear), "reaction"),
            Action("top", (0, h / 2), (0, h), (chord, 0), "cut"),
            Action("bottom", (0, 0), (0, h / 2), (-chord, 0), "cut"),
        ),
    )


def cage_of(beam, problem):
    """A problem has one steel, so web steel is given as the area of the main steel that has its yield force."""
    h, d, b, cover = beam["h"], beam["d"], beam["b"], problem.cover
    end, pitch = problem.region.polygon.bounds[2] - cover, min(h / 6, 150)

    def level(mark, area, heights):
        offsets = tuple((0, y, b / 2) for y in heights)
        return BarSet(mark, BarSize("", THIN, area), "tie", ((-PAST_THE_CUT, 0, 0), (end, 0, 0)), offsets=offsets)

    sets = [level("main", beam["rho"] * b * d, [h - d])]
    if area := beam["rho_h"] * b * pitch * beam["fyh"] / beam["fy"]:
        sets.append(level("web", area, np.arange(h - d + pitch, h - cover, pitch)))
    if area := beam["rho_v"] * b * pitch * beam["fyv"] / beam["fy"] / 2:
        low, top, far = cover, h - cover, b - 5
        path = ((top, 30), (top, 5), (low, 5), (low, far), (top, far), (top, 5), (top - 25, 5))
        offsets = tuple((x, 0, 0) for x in np.arange(pitch / 2, end, pitch))
        sets.append(BarSet("links", BarSize("", THIN, area), "link", tuple((0, *at) for at in path), (8,) * 5, offsets))
    return Cage(tuple(sets))


def proof_of(beam, name="ec2", *, factored=False, fineness=1.0, hardening=False):
    checks = CheckOptions({} if factored else codes.unit_factors(name), steel_hardening=hardening)
    problem = problem_of(beam, name, checks)
    cases, cage = [case_of(beam)], cage_of(beam, problem)
    return prove(problem, cases, cage, code_of(problem), to_collapse=True, fineness=fineness)[0]


def ratio(proof):
    return 1 / APPLIED / max(proof.load_factor, 1e-3)


def group_of(beam):
    """By hand from the table alone: tests that are beyond their bars' yield in bending, or beyond a plane bearing."""
    shear, b = beam["V"] * 1e3, beam["b"]
    moment = beam["rho"] * b * beam["d"] ** 2 * beam["fy"] + beam["rho_h"] * b * beam["fyh"] * beam["h"] ** 2 / 2
    if shear * beam["a"] > 1.25 * moment:
        return "over 1.25 times their bars' moment"
    return "over f_c on a plate" if shear / b / min(beam["w_tp"], beam["w_bp"]) > beam["fck"] else "the rest"


def plot(found, path):
    import matplotlib

    matplotlib.use("agg")
    import matplotlib.pyplot as plt

    figure, (loads, spans) = plt.subplots(1, 2, figsize=(11, 5), layout="constrained")
    for web, colour, label in ((False, "#d55e00", "no web steel"), (True, "#0072b2", "web steel")):
        shear, span, ratios = np.array([(b["V"], b["a"] / b["d"], r) for b, r in found if has_web_steel(b) == web]).T
        label = "{}: {} tests, mean {:.2f}, CoV {:.2f}".format(label, *figures(ratios))
        loads.scatter(shear / ratios, shear, s=8, color=colour, alpha=0.55, linewidths=0, label=label)
        spans.scatter(span, ratios, s=8, color=colour, alpha=0.55, linewidths=0)
    loads.axline((100, 100), (1000, 1000), color="black", linewidth=0.8)
    loads.set(xscale="log", yscale="log", xlabel="shear at collapse in the stress field, kN", ylabel="in the test, kN")
    loads.legend(frameon=False, markerscale=2)
    spans.axhline(1, color="black", linewidth=0.8)
    spans.set(xlabel="shear span / effective depth", ylabel="test / stress field", ylim=(0, None))
    figure.supxlabel("Tests compiled by K. Megahed (2024), Scientific Reports 14:14590", size=9)
    figure.savefig(path, dpi=90)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tests", type=Path)
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--code", default="ec2")
    parser.add_argument("--every", type=int, default=1)
    parser.add_argument("--halve", action="store_true", help="also find how halving the cells changes each load")
    parser.add_argument("--hardening", action="store_true")
    options = parser.parse_args()
    proved = partial(proof_of, name=options.code, hardening=options.hardening)
    chosen, started = beams(options.tests)[:: options.every], time.process_time()
    proofs = [proved(beam) for beam in chosen]
    print(f"{sum(proof.is_collapse for proof in proofs)} of {len(chosen)} converged,", end=" ")
    print(f"in {(time.process_time() - started) / len(chosen):.2f} CPU s each")
    found = [(beam, ratio(proof)) for beam, proof in zip(chosen, proofs, strict=True)]
    print("| Beams | Tests | Mean | CoV | Overestimated |\n|---|---|---|---|---|")
    for web, label in ((True, "with web steel"), (False, "with none")):
        print(row(label, [value for beam, value in found if has_web_steel(beam) == web]), flush=True)
    for group in sorted({group_of(beam) for beam in chosen if has_web_steel(beam)}):
        print(row(f"- web steel, {group}", [r for b, r in found if has_web_steel(b) and group_of(b) == group]))
    if options.plot:
        plot(found, options.plot)
    factored = [ratio(proved(beam, factored=True)) for beam, value in found if value < RERUN_UNDER]
    over = sum(value < 1 for value in factored)
    print(f"With partial factors, {over} of {len(chosen)} are overestimated; the least ratio is {min(factored):.2f}")
    if options.halve:
        changes = [value / ratio(proved(beam, fineness=2)) - 1 for beam, value in found]
        print(
            f"Halving the cells: median {np.median(np.abs(changes)):.1%}, from {min(changes):.1%} to {max(changes):.1%}"
        )


if __name__ == "__main__":
    main()
