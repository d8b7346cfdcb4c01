"""Draws a view of a model's sketch."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path as Outline
from matplotlib.patheffects import withStroke

from validation.core.sketch import Mark, Measure, Shape, View
from validation.report.charts import COLOURS, drawing
from validation.report.formats import one_line
from validation.report.labels import Labels

_WIDTH, _LOWEST, _LEGEND = 4.4, 1.7, 0.95  # inches
_MARGIN, _SYMBOL, _ARROW = 0.2, 0.032, 0.13  # of the view's size
_OF_THE_FIGURE = 0.8  # the axes' share of its width
_LONGEST_NAME = 30  # letters
_FILLS = [("#dbe7f1", ""), ("#f1ebdb", "...."), ("#e3efe3", "////"), ("#efe3ec", "\\\\\\\\")]
_LOAD, _SUPPORT, _CONTACT = COLOURS[1], "0.15", COLOURS[2]
_HALO = [withStroke(linewidth=3, foreground="white")]
_KEYS: dict[str, tuple[str, dict[str, Any]]] = {
    "fixed": ("held", {"marker": "^", "color": _SUPPORT}),
    "sliding": ("free to slide", {"marker": "o", "color": _SUPPORT, "markerfacecolor": "white"}),
    "guide": ("held along the edge", {"marker": "s", "color": _SUPPORT, "markerfacecolor": "white"}),
    "load": ("load", {"marker": "v", "color": _LOAD}),
}


def draw_view(view: View, path: Path, width: float = _WIDTH) -> None:
    low, high = np.array(view.low), np.array(view.high)
    size = float((high - low).max()) or 1.0
    is_cut = any(
        np.any(np.abs(np.array(ring) - (low + high) / 2) > 0.51 * size) for s in view.shapes for ring in s.rings
    )
    margin = 0 if is_cut else _MARGIN * size
    wide, tall = high - low + 2 * margin
    height = max(_OF_THE_FIGURE * width * min(tall / wide, 1), _LOWEST)
    with drawing(path, (width, height + _LEGEND)) as figure:
        axes = figure.add_subplot(aspect="equal")
        keys = [_draw_shape(axes, shape, number) for number, shape in enumerate(view.shapes)]
        if view.contact:
            keys += axes.plot(*np.transpose(view.contact), ".", color=_CONTACT, markersize=6, label="contact")
        labels = Labels(max(wide / (_OF_THE_FIGURE * width), tall / height))
        for measure in view.measures:
            _draw_measure(axes, measure)
            labels.keep_clear(np.add(measure.start, measure.end) / 2)
        for mark in view.marks:
            _draw_mark(axes, mark, size, labels)
        for kind, (label, look) in _KEYS.items():
            if any(mark.kind == kind for mark in view.marks):
                keys.append(Line2D([], [], linestyle="", label=label, **look))
        axes.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin))
        axes.set(xlabel=f"{one_line(view.axes[0])} [mm]", ylabel=f"{one_line(view.axes[1])} [mm]")
        axes.locator_params(nbins=4)
        axes.spines[:].set_color("0.7")
        figure.legend(handles=keys, loc="outside lower center", ncols=3, frameon=False, fontsize="small")


def _draw_shape(axes: Any, shape: Shape, number: int) -> Any:
    """Returns its key for the legend."""
    name = one_line(shape.name)[:_LONGEST_NAME]
    if shape.rigid:
        return axes.plot(*np.transpose(shape.rings[0]), color="0.45", linewidth=2.5, label=f"{name}, rigid")[0]
    outline = Outline.make_compound_path(*(Outline(ring, closed=True) for ring in shape.rings))
    fill, hatch = _FILLS[number % len(_FILLS)]
    axes.add_patch(key := PathPatch(outline, facecolor=fill, hatch=hatch, edgecolor="0.72", linewidth=0, label=name))
    axes.add_patch(PathPatch(outline, fill=False, edgecolor="0.2", linewidth=0.8))
    return key


def _draw_measure(axes: Any, measure: Measure) -> None:
    start, end = np.array(measure.start), np.array(measure.end)
    look = {"arrowstyle": "<->", "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", measure.end, measure.start, arrowprops=look, annotation_clip=False)
    slope = np.degrees(np.arctan2(*(end - start)[::-1]))
    upright = 90 - (90 - slope) % 180
    place = {"rotation": upright, "rotation_mode": "anchor", "ha": "center", "va": "bottom"}
    axes.text(*(start + end) / 2, one_line(measure.label), fontsize="small", path_effects=_HALO, **place)


def _draw_mark(axes: Any, mark: Mark, size: float, labels: Labels) -> None:
    at, along = np.array(mark.at), np.array(mark.direction)
    out, across = _SYMBOL * size * along, _SYMBOL * size * along[::-1] * [0.6, -0.6]
    if mark.kind == "fixed":
        axes.add_patch(Polygon([at, at + out + across, at + out - across], color=_SUPPORT, linewidth=0, zorder=3))
    elif mark.kind in ("sliding", "guide"):
        axes.plot(*(at + out / 2), markersize=4.5, markeredgewidth=0.8, **_KEYS[mark.kind][1])
        axes.plot(*np.transpose([at + out + across, at + out - across]), color=_SUPPORT, linewidth=0.8)
    elif mark.kind == "load":
        tail = at - _ARROW * size * along
        look = {"arrowstyle": "-|>", "color": _LOAD, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", mark.at, tuple(tail), arrowprops=look, annotation_clip=False)
        if text := one_line(mark.label):
            place = labels.place(text, tail, -0.1 * _SYMBOL * size * along)
            look = {"fontsize": "small", "color": _LOAD, "weight": "bold", "path_effects": _HALO}
            axes.text(*place, text, ha="center", va="center", **look)
    else:
        box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "0.5", "linewidth": 0.5}
        leader = {"arrowstyle": "-", "color": "0.4", "linewidth": 0.6, "shrinkB": 0}
        text = one_line(mark.label)[:_LONGEST_NAME]
        place = labels.place(text, at, 0.4 * _ARROW * size * along)
        look = {"fontsize": "small", "ha": "center", "va": "center", "bbox": box, "arrowprops": leader}
        axes.annotate(text, mark.at, place, **look)
