"""The shear that shell elements carry by drilling, which no export lists.

An element that resists the turning of its nodes has unequal shear on its level and its plumb faces. The export gives
their mean. The difference shows as small forces at nodes where nothing acts, and is found again from those.
"""

import numpy as np

from ...fe.nodal_forces import Cells
from ...geometry.plane import TINY, Flags
from ...model.quantities import Floats

# Of the forces left at the free nodes, as a root mean square: with more unexplained, they have another cause.
_UNEXPLAINED = 0.35
# Keeps a skew shear that no free node can feel at nil.
_DAMPING = 1e-4


def drilling_forces(cells: Cells, left_over: Floats, is_free: Flags) -> Floats:
    """(cases, n, 2): what an even skew shear in each element adds to the nodal forces, so that free nodes have none.

    They are all nil where that does not explain what is `left_over` (cases, n, 2) there.
    """
    from scipy.sparse import eye_array, vstack
    from scipy.sparse.linalg import splu

    areas = cells.areas.sum(axis=1, keepdims=True)
    along_x, along_y = (each.multiply(np.sqrt(areas)).T for each in cells.mean_slopes(np.ones(len(areas), bool)))
    on_nodes, rows = vstack([along_y, -along_x]).tocsr(), np.flatnonzero(np.tile(is_free, 2))
    on_free, wanted = on_nodes[rows], -left_over.T.reshape(-1, len(left_over))[rows]
    skew = splu((on_free.T @ on_free + _DAMPING * eye_array(len(areas))).tocsc()).solve(on_free.T @ wanted)
    unexplained = np.linalg.norm(on_free @ skew - wanted) / max(float(np.linalg.norm(wanted)), TINY)
    return np.asarray((on_nodes @ skew).reshape(2, -1, len(left_over)).T * (unexplained < _UNEXPLAINED))
