"""What every field picture has, however it is drawn: its colours, its frame, a scale bar and a colour bar."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.patheffects import withStroke

from meshes.mesh import Indices
from validation.core.figures import Scene
from validation.report.charts import drawing

HEIGHT = 0.75  # of the width
BANDS = 24
NO_VALUE, EDGE_COLOUR, EDGE_OPACITY = "#707070", "#303030", 0.3
_SUBTRIANGLES = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
_RIM = {3: [0, 1, 2, 0], 6: [0, 3, 1, 4, 2, 5, 0]}


def colouring(scene: Scene) -> tuple[str, float, float]:
    """The colour map and the values at its ends."""
    values = np.concatenate([surface.values for surface in scene.surfaces])
    low, high = scene.limits or (np.nanmin(values), np.nanmax(values))
    return "coolwarm" if low < 0 < high else "viridis", low, high


def straight_triangles(triangles: Indices) -> Indices:
    return triangles[:, _SUBTRIANGLES].reshape(-1, 3) if triangles.shape[1] == 6 else triangles


def rims(triangles: Indices) -> Indices:
    """The nodes around each triangle, and the first one again."""
    return triangles[:, _RIM[triangles.shape[1]]]


@contextmanager
def framed(scene: Scene, path: Path) -> Iterator[Any]:
    """Axes in millimetres from the picture's lower left corner."""
    colours, low, high = colouring(scene)
    with drawing(path, (6.0, 3.9), vector=False) as figure:
        axes = figure.add_subplot()
        yield axes
        axes.set(xticks=[], yticks=[], xlim=(0, scene.width), ylim=(0, HEIGHT * scene.width), aspect="equal")
        _scale_bar(axes, scene.width)
        figure.colorbar(ScalarMappable(Normalize(low, high), colours), ax=axes, label=scene.label, shrink=0.9)


def _scale_bar(axes: Any, width: float) -> None:
    decade = 10.0 ** math.floor(math.log10(width / 4))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= width / 4)
    start, halo = 0.04 * width, [withStroke(linewidth=4, foreground="white")]
    axes.plot(
        [start, start + length], [start, start], color="black", linewidth=2, solid_capstyle="butt", path_effects=halo
    )
    axes.text(start + length / 2, 1.4 * start, f"{length:g} mm", ha="center", path_effects=halo)
