"""Draws a solid from one corner, with each face that can be seen in a colour and labelled."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.collections import PolyCollection

from fem.body import Body
from meshes.mesh import Floats
from meshes.skin import keys_of, skin_of
from validation.report.charts import drawing
from validation.report.formats import one_line
from validation.report.labels import Labels

CORNERS = (3, 2, 2.5), (-3, -2, -2.5), (-2.5, 3, -2), (2.5, -3, 2)
"""Every face of a convex part is seen from one of the first two; the others look past what hides the rest."""
_RIM = [0, 3, 1, 4, 2, 5]
_TRIED = 30  # of a face's facets, in the search for one that is not hidden
_LEADER, _TRIAD = 0.11, 0.08  # of the picture's size
_INCHES = 3.8  # that this size prints as, at least


def draw_faces(
    bodies: Sequence[Body], faces: Sequence[tuple[Body, str, str]], corner: Floats, up: int, path: Path
) -> None:
    """`faces` are each a body, one of its boundaries, and the label of that."""
    toward = corner / np.linalg.norm(corner)
    right = np.cross(np.eye(3)[up], toward)
    right /= np.linalg.norm(right)
    frame = np.array([right, np.cross(toward, right), toward])
    rims, lights, numbers = _facing(bodies, faces, frame)
    palette = colormaps["tab20"](np.arange(20))[:, :3]
    colours = np.where(numbers[:, None] < 0, 0.85, 0.35 + 0.65 * palette[(2 * numbers + numbers // 10) % 20])
    shaded = colours * (0.6 + 0.4 * lights[:, None])
    low, high = rims[..., :2].min(axis=(0, 1)), rims[..., :2].max(axis=(0, 1))
    size = float((high - low).max())
    with drawing(path, (7.0, 5.6), vector=False) as figure:
        axes = figure.add_subplot(aspect="equal")
        axes.add_collection(PolyCollection(list(rims[..., :2]), facecolors=shaded, edgecolors=shaded, linewidths=0.3))
        labels = Labels(size / _INCHES)
        for number, point in _visible_points(rims, numbers).items():
            outward = point - (low + high) / 2
            text, offset = one_line(faces[number][2]), _LEADER * size * outward / (np.linalg.norm(outward) or 1)
            box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "0.4", "linewidth": 0.6}
            leader = {"arrowstyle": "-", "linewidth": 0.7, "shrinkB": 0}
            place = labels.place(text, point, offset)
            axes.annotate(text, tuple(point), place, ha="center", va="center", bbox=box, arrowprops=leader)
            axes.plot(*point, "k.", markersize=4)
        _draw_axes(axes, frame, low - _LEADER * size, _TRIAD * size)
        margin = 2 * _LEADER * size
        axes.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin))
        axes.set_axis_off()


def _facing(
    bodies: Sequence[Body], faces: Sequence[tuple[Body, str, str]], frame: Floats
) -> tuple[Floats, Floats, Any]:
    """The facets that face the eye, the furthest first: their rims in the frame, their light, and their face or -1."""
    rims, lights, numbers = [], [], []
    for body in bodies:
        skin = skin_of(body.mesh)
        skin = skin.subset(skin.normals @ frame[2] > 0)
        keys, own = keys_of(skin.facets[:, :3]), np.full(len(skin), -1)
        for number, (owner, key, _) in enumerate(faces):
            if owner is body:
                own[np.isin(keys, keys_of(body.mesh.boundaries[key][:, :3]))] = number
        rims.append(body.mesh.points[skin.facets[:, _RIM]] @ frame.T)
        lights.append(skin.normals @ frame[2])
        numbers.append(own)
    order = np.argsort(np.vstack(rims)[..., 2].mean(axis=1))
    return np.vstack(rims)[order], np.concatenate(lights)[order], np.concatenate(numbers)[order]


def _visible_points(rims: Floats, numbers: Any) -> dict[int, Floats]:
    """For each face that is not hidden, a point near its middle over which nothing else is painted."""
    middles, tree = rims[..., :2].mean(axis=1), shapely.STRtree(shapely.polygons(rims[:, ::2, :2]))
    found = {}
    for number in np.unique(numbers[numbers >= 0]):
        own = np.flatnonzero(numbers == number)
        own = own[np.argsort(np.linalg.norm(middles[own] - middles[own].mean(axis=0), axis=1))]
        for facet in own[:: max(len(own) // _TRIED, 1)]:
            if numbers[tree.query(shapely.Point(middles[facet]), "intersects").max(initial=facet)] == number:
                found[int(number)] = middles[facet]
                break
    return found


def _draw_axes(axes: Any, frame: Floats, origin: Floats, length: float) -> None:
    for name, direction in zip("xyz", frame[:2].T, strict=True):
        axes.annotate(
            name,
            tuple(origin),
            tuple(origin + 1.3 * length * direction),
            ha="center",
            va="center",
            arrowprops={"arrowstyle": "<-", "linewidth": 0.8, "shrinkB": 0},
        )
