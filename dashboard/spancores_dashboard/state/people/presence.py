"""Who has any contact on the days shown."""

import numpy as np

from spancores.arrays import Flags
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached


def present(scene: Scene) -> Flags:
    """For each person, whether they have an edge on the days shown."""
    return present_in(scene.study, scene.windows)


@cached
def present_in(study: Study, windows: range) -> Flags:
    """For each person, whether they have an edge in `windows`."""
    arrays = study.graph.arrays
    _, _, u, v = arrays.part(arrays.slots(windows[0], windows[-1]))
    found = np.zeros(study.graph.n_people, dtype=np.bool_)
    found[u] = found[v] = True
    return found
