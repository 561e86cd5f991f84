"""How a whole design's cost grows with ten times the storeys, the openings or the walls.

python -m tests.benchmarks.scaling

Each figure is for one run of the command in one process, with both proofs and the standard outputs. It needs Linux.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import tomlkit

STOREY, BAY = 3000, 4000


def wall(storeys, bays=1, *, wind=0.0, doors=False, floor=30):
    """With a window, or a door, in each bay of each storey; `wind` and `floor` are in kN for each metre of floor."""
    width, height = BAY * (bays + 1), STOREY * storeys
    (low, high), jambs = (0, 2100) if doors else (900, 2100), range(3000, BAY * bays, BAY)
    boxes = [
        [[x, y + low], [x, y + high], [x + 1200, y + high], [x + 1200, y + low]]
        for y in range(0, height, STOREY)
        for x in jambs
    ]
    in_the_foot = [corner for box in boxes[: bays * doors] for corner in box]
    edges, levels = [0, *(x for x, y in in_the_foot if not y), width], list(range(STOREY - 100, height, STOREY))
    return {
        "design": {"concrete": "C35/45"},
        "geometry": {
            "outline": [[0, 0], *in_the_foot, [width, 0], [width, height], [0, height]],
            "openings": boxes[bays * doors :],
            "thickness": 300,
            "floors": levels[:-1],
        },
        "supports": [
            {"from": [start, 0], "to": [end, 0], "fix": "xy", "clamped": True}
            for start, end in zip(edges[::2], edges[1::2], strict=True)
        ],
        "loads": [{"from": [0, y], "to": [width, y], "per_length": [wind, -floor]} for y in levels],
        "self_weight": {"factor": 1.35},
    }


def cost(walls):
    """The CPU seconds and the peak MB of designing them, as a batch where there are several, and whether all pass."""
    with tempfile.TemporaryDirectory() as scratch:
        for number, keys in enumerate(walls):
            Path(scratch, "walls", str(number)).mkdir(parents=True)
            path = Path(scratch, "walls", str(number), "project.toml")
            path.write_text(tomlkit.dumps({"name": f"W{number}", **keys}), encoding="utf-8")
        command = ["batch", path.parents[1], "--jobs", "1"] if len(walls) > 1 else ["design", path]
        arguments = [sys.executable, "-m", "stm_bridge", *command, "-o", Path(scratch, "out")]
        _, status, used = os.wait4(
            subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).pid, 0
        )
    return used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, status == 0


SERIES = {
    "storeys under gravity, 4 and 40": ([wall(4, doors=True)], [wall(40, doors=True)]),
    "storeys in wind, 3 and 30": ([wall(3, wind=25, doors=True)], [wall(30, wind=2, doors=True)]),
    "openings, 4 and 40": ([wall(4)], [wall(4, bays=10)]),
    "walls, 2 and 20": tuple([wall(2, floor=30 + number) for number in range(count)] for count in (2, 20)),
}

if __name__ == "__main__":
    for name, pair in SERIES.items():
        if all(word in name for word in sys.argv[1:]):
            few, many = map(cost, pair)
            runs = (
                f"{seconds:.1f} s, {peak:.0f} MB{'' if passes else ', FAILS'}" for seconds, peak, passes in (few, many)
            )
            print(f"{name}: {' and '.join(runs)}; {many[0] / few[0]:.1f} times", flush=True)
