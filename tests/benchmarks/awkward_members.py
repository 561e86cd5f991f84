"""Seeded members that are hard on a proof, each with a plain cage of its own that nobody has designed.

They have small limbs on large walls, loads that pull or drag, thin panels, narrow bearings and corners that open.
"""

import random
from itertools import pairwise

import numpy as np
import shapely

_COVER, _INSET = 30, 45


def _load(start, end, force, **more):
    return {"from": list(start), "to": list(end), "force": list(force), **more}


def _on_bearings(length, bearing=400):
    return [
        {"from": [0, 0], "to": [bearing, 0], "fix": "xy"},
        {"from": [length - bearing, 0], "to": [length, 0], "fix": "y"},
    ]


def _on_a_footing(length):
    return [{"from": [0, 0], "to": [length, 0], "fix": "xy", "clamped": True}]


def small_nib(chance):
    length, height = chance.choice(((5000, 4000), (9000, 7000), (14000, 12000)))
    depth, reach = chance.choice((250, 350, 600)), chance.choice((300, 600, 1200))
    top, tip = chance.choice((height, height // 2)), length + reach
    shape = shapely.box(0, 0, length, height) | shapely.box(length, top - depth, tip, top)
    return shape, _on_a_footing(length), [_load((tip - 200, top), (tip - 60, top), (chance.choice((0, 8)), -40))], {}


def thin_lintel(chance):
    length, height = chance.choice(((6000, 3200), (12000, 9000)))
    half, depth, middle = chance.choice((600, 1200)), chance.choice((250, 400)), length / 2
    shape = shapely.box(0, 0, length, height) - shapely.box(middle - half, height - 2400, middle + half, height - depth)
    at = middle + chance.choice((0, half - 300))
    return shape, _on_a_footing(length), [_load((at - 100, height), (at + 100, height), (0, -80))], {}


def pulled(chance):
    """A load hangs from the soffit, stands inside the concrete, or pulls on an end."""
    length, height, at = 6000, chance.choice((1500, 3000, 6000)), chance.choice((900, 3000))
    loads = (
        _load((at - 100, 0), (at + 100, 0), (0, -120)),
        _load((at - 150, 400), (at + 150, 400), (0, -150)),
        _load((length, height - 400), (length, height - 150), (100, -30)),
        _load((length - 300, height), (length, height), (90, -20)),
    )
    return shapely.box(0, 0, length, height), _on_bearings(length), [chance.choice(loads)], {}


def frame_corner(chance):
    column, beam, way = chance.choice((400, 700)), chance.choice((400, 800)), chance.choice((1, -1))
    shape = shapely.box(0, 0, column, 2500) | shapely.box(0, 2500 - beam, 2200, 2500)
    level = 2500 if way < 0 else 2500 - beam
    loads = [_load((1900, level), (2100, level), (0, 25 * way))]
    return shape, _on_a_footing(column), loads, {"cuts": [[[0, 0], [column, 0]]]}


def thin_panel(chance):
    """A recess in the web, or a load on a plate that is narrower than the beam."""
    left, breadth = chance.choice((500, 1100)), chance.choice((100, 150, 250))
    recess = [[left, 300], [left + 700, 300], [left + 700, 1500], [left, 1500]]
    loads = [_load((1900, 1800), (2100, 1800), (0, -300), breadth=breadth)]
    return shapely.box(0, 0, 4000, 1800), _on_bearings(4000), loads, {"zones": [{"outline": recess, "thickness": 140}]}


def notched(chance):
    """A notch in the soffit, or a slot that leaves two thin chords."""
    at, size = chance.choice((900, 2400)), chance.choice((150, 400, 700))
    notch, slot = shapely.box(at, 0, at + size, size), shapely.box(at, 600 - size / 2, at + 900, 600 + size / 2)
    shape = shapely.box(0, 0, 5400, 1200) - chance.choice((notch, slot))
    return shape, _on_bearings(5400), [_load((0, 1200), (5400, 1200), (0, -150))], {}


def narrow_pier(chance):
    """Two wide openings leave one pier to take most of a wall's weight and shear."""
    length, height, pier = chance.choice((6000, 11000)), chance.choice((4000, 9000)), chance.choice((300, 500))
    shape = shapely.box(0, 0, length, height)
    for left, right in ((300, (length - pier) / 2), ((length + pier) / 2, length - 300)):
        shape -= shapely.box(left, 600, right, chance.choice((1200, 2400)))
    return shape, _on_a_footing(length), [_load((0, height), (length, height), (chance.choice((30, 120)), -600))], {}


KINDS = (small_nib, thin_lintel, pulled, frame_corner, thin_panel, notched, narrow_pier)


def _bars(shape, thickness, cuts, chance):
    """A mesh on each face, and two bars along each edge. Their ends are all straight, or all have heads."""
    beyond = shapely.MultiLineString(cuts).buffer(1200, cap_style="flat")
    room = (shape | beyond).buffer(-_INSET, join_style="mitre")
    left, bottom, right, top = room.bounds
    size, pitch, heads = chance.choice((8, 10, 12)), chance.choice((150, 200, 300)), chance.random() < 0.7
    lines = [(size, "mesh", [(x, bottom), (x, top)]) for x in np.arange(left + pitch / 2, right, pitch)]
    lines += [(size, "mesh", [(left, y), (right, y)]) for y in np.arange(bottom + pitch / 2, top, pitch)]
    stout = chance.choice((12, 16, 25))
    for ring in shapely.get_rings(room.buffer(-1, join_style="mitre").simplify(1)):
        corners = shapely.get_coordinates(ring)
        for start, end in pairwise(corners):
            onwards = 40 * stout * (end - start) / np.hypot(*(end - start))
            lines.append((stout, "tie", [start - onwards, end + onwards]))
    for diameter, role, ends in lines:
        for part in shapely.get_parts(shapely.line_merge(shapely.LineString(ends) & room)):
            if part.length > 100:
                yield {
                    "size": diameter,
                    "role": role,
                    "corners": [
                        [*point, thickness / 2 - 30] for point in shapely.get_coordinates(part)[[0, -1]].tolist()
                    ],
                    "count": 2,
                    "step": [0, 0, 60],
                    "heads": [heads, heads],
                }


def awkward_member(seed, *, with_bars=True):
    """The keys of its project, the same for the same seed."""
    kind, chance, thickness = KINDS[seed % len(KINDS)], random.Random(seed), 250
    shape, supports, loads, more = kind(chance)
    outline, *openings = (shapely.get_coordinates(ring)[:-1].tolist() for ring in shapely.get_rings(shape.simplify(0)))
    return {
        "name": f"{kind.__name__}-{seed}",
        "design": {"code": "ec2", "concrete": "C30/37", "steel": "B500B", "cover": _COVER},
        "geometry": {"outline": outline, "openings": openings, "thickness": thickness, **more},
        "supports": supports,
        "loads": loads,
        "checks": {"buckling_designed_elsewhere": True},
        "detailing": {"heads": True},
    } | ({"bars": list(_bars(shape, thickness, more.get("cuts", []), chance))} if with_bars else {})
