"""Error curves and two-parameter maps, with the edges of the band."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.scale import InvertedLogTransform
from matplotlib.transforms import IdentityTransform, blended_transform_factory
from matplotlib.tri import Triangulation

from meshes.mesh import Floats
from validation.core.grid import Grid
from validation.core.result_table import capitalised
from validation.report.charts import COLOURS, MARKERS, drawing, number_cell, plain_log_ticks, typeset, write_data
from validation.report.files import slug
from validation.report.formats import one_line
from validation.report.page import Picture
from validation.sweep.columns import Coordinate, Errors, Sample
from validation.sweep.engine import Sweep
from validation.sweep.tables import formula_name

MAX_PANELS = 12
MAX_CURVE_PICTURES = 4
MAX_LINES = 12
_TITLE_WIDTH = 30  # characters, above one of three panels
_BAND_MULTIPLES = np.array([-8, -4, -2, -1, -0.5, -0.2, 0.2, 0.5, 1, 2, 4, 8])


def draw_pictures(sweep: Sweep, folder: Path) -> list[Picture]:
    sample, band = sweep.sample, 100 * sweep.plan.file.settings.band
    coordinates = sorted((c for c in sample.coordinates if np.isfinite(c.values).any()), key=lambda c: bool(c.words))
    pictures = []
    for stem, formulas in _groups(sweep):
        what = f"Error in {formulas[0].quantity.label}"
        data = _data(formulas, [*coordinates, *(c for c in sample.swept if c not in coordinates)])
        if len(coordinates) > 1 and not coordinates[1].words:
            path = folder / f"{stem}-map.png"
            pictures.append(Picture(path, f"{what}. {_draw_map(path, formulas, coordinates, band)}", True))
            write_data(path, data)
        for number, x in enumerate(coordinates[:MAX_CURVE_PICTURES], start=1):
            path = folder / f"{stem}-curves-{number}.png"
            others = [c for c in coordinates if c is not x] or _others_of_map_axis(sample, x)
            _draw_curves(path, formulas, x, others, band)
            write_data(path, data)
            note = "The band is shaded, bars span the models and the mesh, and hollow marks are out of range."
            pictures.append(Picture(path, f"{what} against {x.name}. {note}", bool(others) and len(formulas) > 1))
    return pictures


def _data(formulas: Sequence[Errors], coordinates: Sequence[Coordinate]) -> Grid:
    rows = []
    for found in formulas:
        for case in np.flatnonzero(np.isfinite(found.errors)):
            place = [c.words[int(c.values[case])] if c.words else number_cell(c.values[case]) for c in coordinates]
            errors = (number_cell(100 * values[case]) for values in (found.errors, *found.ends))
            rows.append([found.id, *place, *errors, str(found.in_range[case]).lower()])
    of_errors = ["error_percent", "error_low_percent", "error_high_percent", "in_range"]
    return Grid(["formula", *(coordinate.label for coordinate in coordinates), *of_errors], rows)


def _groups(sweep: Sweep) -> Iterator[tuple[str, list[Errors]]]:
    """The formulas of one quantity that share a picture."""
    shown = [f for f in sweep.sample.formulas if sweep.plan.axes.shows(f.id, f.quantity.id)]
    for quantity in sweep.plan.file.study.quantities:
        formulas = [
            replace(f, name=formula_name(sweep.plan, f.id))
            for f in shown
            if f.quantity.id == quantity.id and np.isfinite(f.errors).any()
        ]
        for start in range(0, len(formulas), MAX_PANELS):
            yield slug(quantity.id, str(start + 1) if start else ""), formulas[start : start + MAX_PANELS]


def _others_of_map_axis(sample: Sample, x: Coordinate) -> list[Coordinate]:
    """Against a single axis of [map], a line follows the parameter with the most values."""
    if any(x is coordinate for coordinate in sample.swept):
        return []
    return sorted(sample.swept, key=lambda coordinate: -len(np.unique(coordinate.values)))[1:]


def _panels(figure: Figure, count: int) -> list[Any]:
    grid: Any = figure.subplots(*_shape(count), squeeze=False)
    for spare in grid.flat[count:]:
        spare.remove()
    return list(grid.flat[:count])


def _shape(count: int) -> tuple[int, int]:
    columns = 2 if count == 4 else min(count, 3)
    return math.ceil(count / columns), columns


def _size(count: int) -> tuple[float, float]:
    rows, columns = _shape(count)
    return (5.8, 4.1) if count == 1 else (2.7 * columns + 1.2, 2.5 * rows + 0.8)


def _is_logarithmic(coordinate: Coordinate) -> bool:
    """Whether the values are spread more evenly on a logarithmic axis."""
    values = np.unique(coordinate.values[np.isfinite(coordinate.values)])
    if coordinate.words or len(values) < 3 or values[0] <= 0 or values[-1] < 5 * values[0]:
        return False
    return bool(np.median(values) < (math.sqrt(values[0] * values[-1]) + (values[0] + values[-1]) / 2) / 2)


def _scale_axis(axes: Any, which: str, coordinate: Coordinate) -> None:
    axis = getattr(axes, f"{which}axis")
    if _is_logarithmic(coordinate):
        axes.set(**{f"{which}scale": "log"})
        plain_log_ticks(axis)
    elif coordinate.words:
        step = math.ceil(len(coordinate.words) / MAX_LINES)
        words = [one_line(word)[:24] for word in coordinate.words[::step]]
        axis.set_ticks(range(0, len(coordinate.words), step), words, rotation=30, ha="right")


def _label(text: str) -> str:
    return one_line(text)[:60]


def _title(text: str) -> str:
    return textwrap.fill(one_line(text), _TITLE_WIDTH, max_lines=2, placeholder="…")


def _draw_curves(
    path: Path, formulas: Sequence[Errors], x: Coordinate, others: Sequence[Coordinate], band: float
) -> None:
    """With one parameter the formulas share a panel. With more, each has its own, with a line for each other value."""
    count = len(formulas) if others else 1
    with drawing(path, _size(count)) as figure:
        panels = _panels(figure, count)
        legend = {}
        for number, found in enumerate(formulas):
            axes = panels[number if others else 0]
            lines = _lines(others) if others else [(found.name, np.arange(len(x.values)))]
            for line, (name, cases) in enumerate(lines):
                legend[name] = _curve(axes, x, found, cases, line if others else number, joined=bool(name))
            axes.set_title(_title(found.name if others else capitalised(found.quantity.label)), fontsize="medium")
        for axes in panels:
            axes.axhspan(-band, band, color="0.5", alpha=0.15, linewidth=0)
            for edge in (-band, band):
                axes.axhline(edge, color="0.3", linewidth=0.8, linestyle="--")
            _scale_axis(axes, "x", x)
            axes.grid(True)
            typeset(axes.set_xlabel(_label(x.label)))
        figure.supylabel(f"error [%]{_unsafe_side(formulas)}", fontsize="medium")
        if named := {_label(name): handle for name, handle in legend.items() if name}:
            columns = max(1, min(len(named), int(_size(count)[0] * 12 / (max(map(len, named)) + 7))))
            figure.legend(named.values(), named.keys(), loc="outside lower center", ncols=columns, frameon=False)


def _unsafe_side(formulas: Sequence[Errors]) -> str:
    """Said only if it holds for all that are drawn, so never beside a rating."""
    sides = {found.quantity.safe for found in formulas}
    return {"high": "; negative is unsafe", "low": "; positive is unsafe", None: ""}[
        sides.pop() if len(sides) == 1 else None
    ]


def _lines(others: Sequence[Coordinate]) -> list[tuple[str, Any]]:
    """The cases that share all other values, by name; or all cases with no name, if there would be too many lines."""
    kinds, kind_of = np.unique(np.column_stack([c.values for c in others]), axis=0, return_inverse=True)
    if len(kinds) > MAX_LINES or np.isnan(kinds).any():
        return [("", np.arange(len(kind_of)))]

    def name(values: Floats) -> str:
        pairs = zip(others, values, strict=True)
        return ", ".join(f"{c.name} = {c.words[int(v)] if c.words else f'{v:.4g}'} {c.unit}".strip() for c, v in pairs)

    return [(name(values), np.flatnonzero(kind_of.ravel() == kind)) for kind, values in enumerate(kinds)]


def _curve(axes: Any, x: Coordinate, found: Errors, cases: Any, number: int, joined: bool) -> Any:
    cases = cases[np.argsort(x.values[cases], kind="stable")]
    at, errors, outside = x.values[cases], 100 * found.errors[cases], ~found.in_range[cases]
    turn = number + number // len(COLOURS)  # so that no two lines share both colour and marker
    style = {"color": COLOURS[number % len(COLOURS)], "marker": MARKERS[turn % len(MARKERS)], "markersize": 3.5}
    (line,) = axes.plot(at, errors, linewidth=1.1, linestyle="-" if joined and not x.words else "", **style)
    lowest, highest = (100 * end[cases] for end in found.ends)
    axes.vlines(at, lowest, highest, color=style["color"], linewidth=0.7)
    axes.plot(at[outside], errors[outside], linestyle="", markerfacecolor="white", **style)
    return line


def _draw_map(path: Path, formulas: Sequence[Errors], coordinates: Sequence[Coordinate], band: float) -> str:
    """Returns the caption. Cases that differ in further parameters are shown by the largest error at each point."""
    x, y = coordinates[:2]
    placed = np.isfinite(x.values) & np.isfinite(y.values)
    points, point_of = np.unique(np.column_stack([x.values, y.values])[placed], axis=0, return_inverse=True)
    # Between scattered cases that also differ in a third parameter, contours would be noise.
    smooth = len(coordinates) == 2 or 2 * len(points) <= placed.sum()
    colours = colormaps["RdBu_r" if formulas[0].quantity.safe == "low" else "RdBu"]
    norm = BoundaryNorm(band * _BAND_MULTIPLES, colours.N, extend="both")
    shades = ScalarMappable(norm, colours)
    with drawing(path, _size(len(formulas))) as figure:
        panels = _panels(figure, len(formulas))
        for axes, found in zip(panels, formulas, strict=True):
            errors, in_range = _largest_at_each_point(found, placed, point_of.ravel(), len(points))
            if smooth:
                _contours(axes, points, errors, (_is_logarithmic(x), _is_logarithmic(y)), shades, band)
            dots = {"s": 9 if smooth else 22, "edgecolors": "0.25", "linewidths": 0.4, "clip_on": False, "zorder": 3}
            axes.scatter(*points[in_range].T, c=errors[in_range], norm=norm, cmap=colours, **dots)
            crosses = ~in_range | np.isnan(errors)
            axes.scatter(*points[crosses].T, c="0.15", marker="x", s=10, linewidths=0.6, clip_on=False, zorder=3)
            _scale_axis(axes, "x", x)
            _scale_axis(axes, "y", y)
            axes.set_title(_title(found.name), fontsize="medium")
            typeset(axes.set_xlabel(_label(x.label)))
        typeset(figure.supylabel(_label(y.label), fontsize="medium"))
        label = f"error [%]{_unsafe_side(formulas)}"
        bar = figure.colorbar(shades, ax=panels, label=label, ticks=norm.boundaries, format="{x:g}", aspect=28)
        bar.ax.hlines([-band, band], 0, 1, color="black", linewidth=1.4)
    caption = "Each case shows the worse end of its error range. Crosses are out of range, or have no reference."
    if smooth:
        caption += f" Black lines are the band's edges, ±{band:g} %, interpolated between the cases."
        caption += " Where it is hatched, the formula lies below the band."
    return caption + (
        " Each point shows its largest error over the other parameters." if len(points) < placed.sum() else ""
    )


def _largest_at_each_point(found: Errors, placed: Any, point_of: Any, count: int) -> tuple[Floats, Any]:
    errors, in_range = np.full(count, np.nan), np.ones(count, dtype=bool)
    own, inside = found.worst[placed], found.in_range[placed]
    for case in np.argsort(np.nan_to_num(np.abs(own), nan=-1), kind="stable"):
        errors[point_of[case]], in_range[point_of[case]] = 100 * own[case], inside[case]
    return errors, in_range


def _contours(
    axes: Any, points: Floats, errors: Floats, logarithmic: Sequence[bool], shades: ScalarMappable, band: float
) -> None:
    """Linear between neighbouring cases, on the axes as they are drawn. A case with no error leaves a hole."""
    drawn = np.column_stack([np.log(v) if log else v for v, log in zip(points.T, logarithmic, strict=True)])
    if (
        len(points) < 3
        or np.linalg.matrix_rank((drawn - drawn[0]) / np.maximum(np.ptp(drawn, axis=0), 1e-300), 1e-6) < 2
    ):
        return
    triangles = Triangulation(*((drawn - drawn[0]) / np.ptp(drawn, axis=0)).T).triangles
    whole = np.isfinite(errors)[triangles].all(axis=1)
    if not whole.any():
        return
    mesh, values = Triangulation(drawn[:, 0], drawn[:, 1], triangles[whole]), np.nan_to_num(errors)
    back = _undo_logarithms(logarithmic) + axes.transData
    filled = {"levels": band * _BAND_MULTIPLES, "norm": shades.norm, "cmap": shades.cmap, "extend": "both"}
    axes.tricontourf(mesh, values, transform=back, **filled)
    if np.nanmin(errors) < -band:  # colour is never the only signal
        below = {"levels": [np.nanmin(errors), -band], "colors": "none", "hatches": ["///"]}
        axes.tricontourf(mesh, values, transform=back, **below).set(edgecolor=(0, 0, 0, 0.35), linewidth=0)
    if edges := [edge for edge in (-band, band) if np.nanmin(errors) < edge < np.nanmax(errors)]:
        axes.tricontour(mesh, values, levels=edges, colors="black", linestyles="solid", linewidths=1.4, transform=back)
    axes.set(xlim=(points[:, 0].min(), points[:, 0].max()), ylim=(points[:, 1].min(), points[:, 1].max()))


def _undo_logarithms(logarithmic: Sequence[bool]) -> Any:
    return blended_transform_factory(
        *(InvertedLogTransform(math.e) if log else IdentityTransform() for log in logarithmic)
    )
