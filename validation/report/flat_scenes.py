"""Field pictures of one plane, seen square on. They need no OpenGL, which takes seconds to start."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import PolyCollection
from matplotlib.tri import Triangulation

from meshes.mesh import Floats, Indices
from validation.core.figures import Scene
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

_IN_ONE_PLANE = 1e-9  # of the picture's width
_EDGE_WIDTH = 0.3  # points


def is_flat(scene: Scene) -> bool:
    sight = _axes(scene)[2]
    depths = np.concatenate([(surface.points @ sight)[surface.triangles].ravel() for surface in scene.surfaces])
    return bool(np.ptp(depths) <= _IN_ONE_PLANE * scene.width)


def draw_flat(scene: Scene, path: Path) -> None:
    size = scene.width * np.array([1, HEIGHT])
    with framed(scene, path) as axes:
        for surface in scene.surfaces:
            places = (surface.points - np.asarray(scene.centre)) @ _axes(scene)[:2].T + size / 2
            nodes = places[surface.triangles]
            seen = surface.triangles[((nodes.max(axis=1) >= 0) & (nodes.min(axis=1) <= size)).all(axis=1)]
            _fill(axes, scene, places, straight_triangles(seen), surface.values)
            if scene.edges:
                lines = np.pad(places[rims(seen)], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2)
                axes.plot(*lines.T, color=EDGE_COLOUR, alpha=EDGE_OPACITY, linewidth=_EDGE_WIDTH)


def _axes(scene: Scene) -> Floats:
    """Unit vectors to the right, upward, and toward the eye."""
    right = np.cross(np.asarray(scene.up), np.asarray(scene.view))
    axes = np.array([right, np.cross(np.asarray(scene.view), right), scene.view], dtype=float)
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)


def _fill(axes: Any, scene: Scene, places: Floats, triangles: Indices, values: Floats) -> None:
    has_value = np.isfinite(values[triangles]).all(axis=1)
    axes.add_collection(
        PolyCollection(list(places[triangles[~has_value]]), color=NO_VALUE, linewidth=0, antialiased=False)
    )
    if has_value.any():
        colours, low, high = colouring(scene)
        bands = np.nan_to_num(BANDS * (values - low) / (high - low or 1), posinf=0, neginf=0)
        bounds = [min(bands.min(), 0) - 1, *range(1, BANDS), max(bands.max(), BANDS) + 1]  # the end bands are open
        mesh = Triangulation(places[:, 0], places[:, 1], triangles[has_value])
        axes.tricontourf(mesh, bands, bounds, colors=colormaps[colours](np.linspace(0, 1, BANDS)))
