"""The child process that renders scenes with pyvista. Its parent sends them on standard input."""

import math
import pickle
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.patheffects import withStroke

from validation.core.figures import Scene, Surface
from validation.report.charts import drawing

_PIXELS = (1200, 900)
_SUBTRIANGLES = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
_RIM = {3: [0, 1, 2, 0], 6: [0, 3, 1, 4, 2, 5, 0]}


def render(scene: Scene, path: Path, plotter: Any) -> None:
    values = np.concatenate([surface.values for surface in scene.surfaces])
    low, high = scene.limits or (values.min(), values.max())
    colours = "coolwarm" if low < 0 < high else "viridis"
    view = np.asarray(scene.view) / np.linalg.norm(np.asarray(scene.view))
    flat = np.count_nonzero(view) == 1
    plotter.clear_actors()
    for surface in scene.surfaces:
        faces, edges = _polygons(surface, scene)
        look = {
            "cmap": colours,
            "clim": (low, high),
            "n_colors": 24,
            "nan_color": "#707070",
            "ambient": 0.6,
            "diffuse": 0.45,
        }
        plotter.add_mesh(faces, scalars=surface.values, lighting=not flat, show_scalar_bar=False, **look)
        if scene.edges:
            plotter.add_mesh(edges.translate(2e-3 * view), color="#303030", opacity=0.3, line_width=1)
    plotter.camera_position = [tuple(30 * view), (0, 0, 0), tuple(np.asarray(scene.up))]
    plotter.camera.parallel_scale = 0.5 * _PIXELS[1] / _PIXELS[0]
    plotter.camera.clipping_range = (1, 60)
    plotter.render()
    with drawing(path, (6.0, 3.9), vector=False) as figure:
        axes = figure.add_subplot()
        axes.imshow(plotter.screenshot(), extent=(0, scene.width, 0, scene.width * _PIXELS[1] / _PIXELS[0]))
        axes.set(xticks=[], yticks=[])
        _scale_bar(axes, scene.width)
        figure.colorbar(ScalarMappable(Normalize(low, high), colours), ax=axes, label=scene.label, shrink=0.9)


def _polygons(surface: Surface, scene: Scene) -> tuple[Any, Any]:
    """Faces and element edges, in units of the picture's width."""
    points = (surface.points - np.asarray(scene.centre)) / scene.width
    width = surface.triangles.shape[1]
    triangles = surface.triangles[:, _SUBTRIANGLES].reshape(-1, 3) if width == 6 else surface.triangles
    rims = np.pad(surface.triangles[:, _RIM[width]], ((0, 0), (1, 0)), constant_values=width + 1)
    return pyvista.PolyData.from_regular_faces(points, triangles), pyvista.PolyData(points, lines=rims.ravel())


def _scale_bar(axes: Any, width: float) -> None:
    decade = 10.0 ** math.floor(math.log10(width / 4))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= width / 4)
    start, halo = 0.04 * width, [withStroke(linewidth=4, foreground="white")]
    axes.plot(
        [start, start + length], [start, start], color="black", linewidth=2, solid_capstyle="butt", path_effects=halo
    )
    axes.text(start + length / 2, 1.4 * start, f"{length:g} mm", ha="center", path_effects=halo)


def main() -> None:
    pyvista.vtk_verbosity("off")
    plotter: Any = pyvista.Plotter(off_screen=True, window_size=list(_PIXELS))
    plotter.set_background("white")
    plotter.enable_parallel_projection()
    plotter.show(auto_close=False)
    for scene, path in pickle.load(sys.stdin.buffer):
        render(scene, path, plotter)
    plotter.close()


if __name__ == "__main__":
    main()
