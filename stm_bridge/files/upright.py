"""Whether a field lies the right way up. Upside down it balances just as well, and its tie would be at the top."""

from collections.abc import Sequence

import numpy as np

from ..fe.nodal_forces import Cells
from ..fe.sampling import mesh_of_points
from ..geometry.plane import lengths
from ..model.imported import Obstacle, Part
from ..model.notes import Note
from ..model.quantities import Floats
from ..model.region import Region
from ..model.stress import StressField

# An even body force is taken for self-weight in this range, in kN/m³: light concrete at 0.9, to heavy with finishes.
_WEIGHT = (15.0, 60.0)
_KN_PER_M3_IN_N_PER_MM3 = 1e6
# Fewer nodes clear of the edges cannot show an even force.
_FEWEST_DEEP_NODES = 10
# Passes that cancel the strays which rounding and averaging leave at single nodes.
_SMOOTHING = 4
# Weight with a sideways acceleration of up to about 1 g still leans less than this from plumb: a cosine.
_DOWNWARDS = 0.6
# Every ultimate combination holds the weight, so the first few cases tell.
_CASES_ASKED = 6


def upright_notes(part: Part, laid: Sequence[StressField], region: Region, *, shaped: bool) -> list[Note]:
    """An obstacle, unless the `laid` fields are shown or known to be upright.

    `shaped` says that the field fits a drawn outline only one way up, which settles it.
    """
    if part.up == "known" or shaped:
        return []
    weights = [weight for field in laid[:_CASES_ASKED] if (weight := _self_weight(field, region)) is not None]
    if any(-weight[1] > _DOWNWARDS * lengths(weight) for weight in weights):
        return []
    taken = _axis_name(part.frame.axes[1])
    if weights:
        shown = _axis_name(-weights[0] @ part.frame.axes[:2])
        text = (
            f"With {taken} as up, the self-weight in the stresses does not point down: the member is not upright. "
            f"It shows {shown} to be up."
        )
        remedy = f'Give --up={shown}, or up = "{shown}" under [field].'
    elif part.up == "doubtful":
        other = _axis_name(-part.frame.axes[1])
        text = (
            f"The member may be upside down: {taken[1]} often points down in such a model, and neither self-weight "
            "nor the outline shows whether it does."
        )
        remedy = f'Say which way is up: --up={other} or --up={taken}, or up = "{other}" under [field].'
    else:
        return []
    return [Obstacle("warning", text, remedy=remedy, key=("field", "up"))]


def _self_weight(field: StressField, region: Region) -> Floats | None:
    """The even body force in kN/m³, where most nodes agree on one of the size of concrete's weight."""
    cells = Cells(field.mesh or mesh_of_points(np.asarray(field.points), region.polygon, bridge_gaps=False))
    deep = cells.inner & ~cells.grown(cells.on_edge)
    if deep.sum() < _FEWEST_DEEP_NODES:
        return None
    forces = cells.forces(cells.stresses(field) * cells.thicknesses(region)[:, None, None])
    held = np.c_[forces, cells.volumes(region)] * deep[:, None]
    sums = cells.smoothed(held, _SMOOTHING)[deep]
    local = sums[:, :2] / sums[:, 2:] * _KN_PER_M3_IN_N_PER_MM3
    body = np.median(local, axis=0)
    size, scatter = lengths(body), np.median(lengths(local - body))
    return np.asarray(body) if _WEIGHT[0] < size < _WEIGHT[1] and scatter < size / 2 else None


def _axis_name(direction: Floats) -> str:
    nearest = int(abs(direction).argmax())
    return ("+" if direction[nearest] > 0 else "-") + "XYZ"[nearest]
