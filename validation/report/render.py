"""The child process that renders scenes with pyvista. Its parent sends them on standard input."""

import pickle
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyvista

from validation.core.figures import Scene, Surface
from validation.report.scene_frame import (
    BANDS,
    EDGE_COLOUR,
    EDGE_OPACITY,
    HEIGHT,
    NO_VALUE,
    colouring,
    framed,
    rims,
    straight_triangles,
)

_PIXELS = 1200, round(1200 * HEIGHT)


def render(scene: Scene, path: Path, plotter: Any) -> None:
    colours, low, high = colouring(scene)
    view = np.asarray(scene.view) / np.linalg.norm(np.asarray(scene.view))
    flat = np.count_nonzero(view) == 1
    plotter.clear_actors()
    for surface in scene.surfaces:
        faces, edges = _polygons(surface, scene)
        look = {
            "cmap": colours,
            "clim": (low, high),
            "n_colors": BANDS,
            "nan_color": NO_VALUE,
            "ambient": 0.6,
            "diffuse": 0.45,
        }
        plotter.add_mesh(faces, scalars=surface.values, lighting=not flat, show_scalar_bar=False, **look)
        if scene.edges:
            plotter.add_mesh(edges.translate(2e-3 * view), color=EDGE_COLOUR, opacity=EDGE_OPACITY, line_width=1)
    plotter.camera_position = [tuple(30 * view), (0, 0, 0), tuple(np.asarray(scene.up))]
    plotter.camera.parallel_scale = HEIGHT / 2
    plotter.camera.clipping_range = (1, 60)
    plotter.render()
    with framed(scene, path) as axes:
        axes.imshow(plotter.screenshot(), extent=(0, scene.width, 0, HEIGHT * scene.width))


def _polygons(surface: Surface, scene: Scene) -> tuple[Any, Any]:
    """Faces and element edges, in units of the picture's width."""
    points = (surface.points - np.asarray(scene.centre)) / scene.width
    around = rims(surface.triangles)
    lines = np.pad(around, ((0, 0), (1, 0)), constant_values=around.shape[1]).ravel()
    faces = pyvista.PolyData.from_regular_faces(points, straight_triangles(surface.triangles))
    return faces, pyvista.PolyData(points, lines=lines)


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
