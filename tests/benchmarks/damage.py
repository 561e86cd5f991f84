"""Passing designs are damaged at random, and checked again by each proof alone.

    python -m tests.benchmarks.damage PROJECT.toml... --judge PROGRAM [--each 7] [--seed 1]

No design may pass that the judge (see judging.py) puts under 1.
"""

import argparse
import math
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

import stm_bridge
from stm_bridge.checks.stress_field import prove
from stm_bridge.codes.choosing import code_for
from stm_bridge.designing import stages
from stm_bridge.errors import InputError, NoModelError
from tests.benchmarks.judging import judged


def main_sets(problem, random):
    """The places of one or more of the three heaviest sets of main bars."""
    ties = [k for k, bars in enumerate(problem.bars) if bars.role not in ("mesh", "link")] or range(len(problem.bars))
    heaviest = sorted(ties, key=lambda k: -problem.bars[k].count * problem.bars[k].size.area)[:3]
    return set(heaviest[: random.integers(1, len(heaviest) + 1)])


def with_sets(problem, chosen, change):
    changed = (change(bars) if k in chosen else bars for k, bars in enumerate(problem.bars))
    return replace(problem, bars=tuple(bars for bars in changed if bars))


def bars_removed(problem, random):
    return with_sets(problem, main_sets(problem, random), lambda bars: None)


def bars_cut_short(problem, random):
    """Only the middle of the longest leg is left."""
    lost = random.uniform(0.1, 0.3)

    def cut(bars):
        corners = np.array(bars.corners)
        leg = np.linalg.norm(np.diff(corners, axis=0), axis=1).argmax()
        ends = [
            tuple((corners[leg] + share * (corners[leg + 1] - corners[leg])).tolist()) for share in (lost, 1 - lost)
        ]
        return replace(bars, corners=tuple(ends), mandrels=(), heads=(False, False), cross_bars=(0.0, 0.0))

    return with_sets(problem, main_sets(problem, random), cut)


def bars_moved(problem, random):
    """Across their length, towards the middle of the concrete."""
    share, middle = random.uniform(0.4, 0.9), shapely.get_coordinates(problem.region.polygon.centroid)[0]

    def moved(bars):
        corners = np.array(bars.corners)[:, :2]
        sides = np.diff(corners, axis=0)
        leg = np.hypot(*sides.T).argmax()
        across = sides[leg, ::-1] * (-1, 1) / np.hypot(*sides[leg])
        shift = share * ((middle - corners[leg] - bars.offsets[0][:2]) @ across) * across
        return replace(bars, offsets=tuple((x + shift[0], y + shift[1], z) for x, y, z in bars.offsets))

    return with_sets(problem, main_sets(problem, random), moved)


def links_deleted(problem, random):
    """Every link; half the time, the mesh too."""
    roles = ("link", "mesh") if random.random() < 0.5 or all(b.role != "link" for b in problem.bars) else ("link",)
    return replace(problem, bars=tuple(bars for bars in problem.bars if bars.role not in roles))


def with_loads(problem, change):
    loads = tuple(replace(load, action=change(load.action)) for load in problem.loading.loads)
    return replace(problem, loading=replace(problem.loading, loads=loads))


def loads_raised(problem, random):
    factor = random.uniform(1.1, 2.8)
    return with_loads(problem, lambda action: action.scaled(factor))


def loads_moved(problem, random):
    """Each along its own edge, as far as there is concrete."""
    distance, edge = random.uniform(-0.4, 0.4) * problem.region.size, problem.region.polygon.boundary.buffer(1)

    def moved(action):
        for halving in range(5):
            step = distance / 2**halving / action.length
            ends = action.point_at(step), action.point_at(1 + step)
            if edge.covers(shapely.LineString(ends)):
                return replace(action, start=ends[0], end=ends[1])
        return action

    return with_loads(problem, moved)


DAMAGES = (bars_removed, bars_cut_short, bars_moved, links_deleted, loads_raised, loads_moved)


def truss_passes(loaded, detailed):
    """A model that no longer balances is refused, which is no pass."""
    try:
        modelled = stages.solve_truss(loaded, loaded.problem.sketches)
    except (InputError, NoModelError):
        return False
    return not modelled.residuals and all(c.passes for _, c in stages.check_truss(modelled, detailed).all_checks)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("projects", type=Path, nargs="+")
    parser.add_argument("--judge", type=Path, required=True)
    parser.add_argument("--each", type=int, default=len(DAMAGES))
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    random, counts, most = np.random.default_rng(options.seed), Counter(), 0.0
    for project in options.projects:
        design = stm_bridge.design(project)
        if not design.passes:
            print(f"{design.problem.name} does not pass undamaged, and is left out")
            continue
        for number in range(options.each):
            damage = DAMAGES[number % len(DAMAGES)]
            loaded = stages.find_loads(damage(design.as_problem(), random))
            problem = loaded.problem
            detailed = stages.list_bars(loaded, problem.bars)
            proofs = prove(problem, loaded.cases, detailed.cage, code_for(problem), to_collapse=True)
            field, judge = (
                min(proof.load_factor for proof in proofs),
                judged(options.judge, problem, loaded.cases, detailed.cage),
            )
            truss = truss_passes(loaded, detailed)
            counts["unjudged" if math.isnan(judge) else "unsafe" if judge < 1 else "other", truss, field >= 1] += 1
            # The judge prints two decimals, which say little of a factor near nil.
            most = max(most, field / judge) if judge >= 0.2 else most
            print(f"{problem.name}, {damage.__name__}: truss {truss}, field {field:.2f}, judge {judge:.2f}", flush=True)
    print("| By the judge | Caught by both | Truss alone | Stress field alone | Pass |\n|---|---|---|---|---|")
    for kind in ("unsafe", "other", "unjudged"):
        found = (counts[kind, truss, field] for truss in (False, True) for field in (False, True))
        print(f"| {kind} | {' | '.join(map(str, found))} |")
    print(f"The stress field claims at most {most:.2f} times the judge's factor")


if __name__ == "__main__":
    main()
