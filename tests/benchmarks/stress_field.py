"""The stress field's speed on designed cages, and how halving its cells changes their collapse loads.

    python -m tests.benchmarks.stress_field PROJECT.toml... [--judge PROGRAM]

The judge is described in judging.py.
"""

import argparse
import time
from pathlib import Path

import numpy as np

import stm_bridge
from stm_bridge.checks.stress_field import prove
from stm_bridge.codes.choosing import code_for
from tests.benchmarks.judging import judged


def timed(design, **options):
    """The least load factor, and the CPU seconds for each case."""
    started = time.process_time()
    proofs = prove(design.problem, design.load_cases, design.cage, code_for(design.problem), **options)
    return min(proof.load_factor for proof in proofs), (time.process_time() - started) / len(proofs)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("projects", type=Path, nargs="+")
    parser.add_argument("--judge", type=Path)
    options, rows = parser.parse_args(), []
    print("carried, CPU s; collapse factor, CPU s; change with halved cells; over the judge's factor")
    for project in options.projects:
        design = stm_bridge.design(project)
        carried, (factor, seconds) = timed(design), timed(design, to_collapse=True)
        change = timed(design, to_collapse=True, fineness=2)[0] / factor - 1
        judge = judged(options.judge, design.problem, design.load_cases, design.cage) if options.judge else np.nan
        rows.append((*carried, factor, seconds, abs(change), factor / judge))
        print(project.parent.name, np.round(rows[-1], 3), flush=True)
    for name, figure in (("least", np.min), ("median", np.median), ("greatest", np.max)):
        print(name, np.round(figure(rows, axis=0), 3))


if __name__ == "__main__":
    main()
