"""An independent limit analysis as the judge of a design.

It is a program that is given a folder with a design.json, and prints `collapse factor: CASE 1.23, ...`.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path


def judged(judge, problem, cases, cage):
    region = problem.region
    zones = [{"outline": zone.outline, "thickness": zone.thickness} for zone in region.zones]
    content = {
        "region": {key: getattr(region, key) for key in ("outline", "openings", "thickness", "cuts")}
        | {"zones": zones},
        "materials": {"f_ck": problem.concrete.f_ck, "f_yk": problem.steel.f_yk, "cover": problem.cover},
        "cases": [
            {"name": case.name, "body_force": case.body_force, "actions": [vars(action) for action in case.actions]}
            for case in cases
        ],
        "bars": [
            {"diameter": bars.size.diameter, "role": bars.role, "heads": bars.heads, "path": path.tolist()}
            for bars in cage.sets
            for path in bars.paths
        ],
    }
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "design.json").write_text(json.dumps(content), encoding="utf-8")
        said = subprocess.run([sys.executable, judge, folder], capture_output=True, text=True, check=False).stdout
    return min(map(float, re.findall(r" (-?\d+\.\d+)(?:,|$)", said.strip())), default=math.nan)
