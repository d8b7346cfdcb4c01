"""Charts drawn with matplotlib, with no display."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure

from validation.core.figures import Chart
from validation.core.result import Result

# Okabe and Ito's colours, which readers with any colour vision can tell apart
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#888888"]
_STYLE: Any = {"font.size": 9.5, "text.parse_math": False, "grid.alpha": 0.3, "axes.formatter.useoffset": False}
_LINES: dict[str, dict[str, Any]] = {
    "line": {},
    "dashed": {"linestyle": "--"},
    "points": {"linestyle": "", "marker": "o", "markersize": 3.5},
    "marked": {"marker": "o", "markersize": 3.5},
}


@contextmanager
def drawing(path: Path, size: tuple[float, float] = (5.6, 3.9)) -> Iterator[Figure]:
    """A figure in the house style, saved on leaving the block."""
    with matplotlib.style.context(["default", _STYLE]):  # not what a user has set for their own charts
        figure = Figure(figsize=size, layout="constrained")
        yield figure
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, dpi=130, metadata={"Software": None})


def draw_chart(chart: Chart, path: Path) -> None:
    with drawing(path) as figure:
        axes: Any = figure.add_subplot(projection="polar" if chart.kind == "polar" else None)
        for number, series in enumerate(chart.series):
            colour = COLOURS[(number if series.colour is None else series.colour) % len(COLOURS)]
            x: Any = np.radians(series.x) if chart.kind == "polar" else np.asarray(series.x)
            if series.style == "span":
                axes.axvspan(*x, color=colour, alpha=0.15, linewidth=0, label=series.label)
            else:
                axes.plot(x, series.y, color=colour, label=series.label, **_LINES[series.style])
        if chart.kind == "polar":
            _as_polar(axes, chart)
        else:
            axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
        if chart.kind == "equal":
            axes.set_aspect("equal", adjustable="datalim")
        if chart.kind in ("log-x", "log-log"):
            axes.set_xscale("log")
            axes.set_yscale("log" if chart.kind == "log-log" else "linear")
            for axis in (axes.xaxis, axes.yaxis) if chart.kind == "log-log" else (axes.xaxis,):
                plain_log_ticks(axis)
        axes.grid(True)
        figure.legend(loc="outside lower center", ncols=min(len(chart.series), 3), frameon=False)


def plain_log_ticks(axis: Any) -> None:
    """matplotlib's own log labels are mathtext, which is off so that users' text stays text."""
    axis.set_major_formatter("{x:g}")
    low, high = sorted(axis.get_view_interval())
    axis.set_minor_formatter(lambda x, _: f"{x:g}" if high < 100 * low and f"{x:e}"[0] in "25" else "")


def _as_polar(axes: Any, chart: Chart) -> None:
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_thetalim(-np.pi / 2, np.pi / 2)
    axes.set_rlim(0)
    axes.set_rorigin(-0.5 * axes.get_rmax())
    axes.yaxis.get_major_locator().base.set_params(nbins=4)
    axes.set_title(f"{chart.y_label} against {chart.x_label}", fontsize="medium", y=0.9)


def draw_convergence(result: Result, path: Path) -> None:
    """One panel for each quantity: the value on each mesh, and the extrapolated value with its uncertainty."""
    columns = min(len(result.fem), 2 if len(result.fem) == 4 else 3)
    rows = math.ceil(len(result.fem) / columns)
    with drawing(path, (5.6, 3.9) if len(result.fem) < 3 else (8.4, 2.9 * rows)) as figure:
        for number, (name, found) in enumerate(result.fem.items(), start=1):
            axes = figure.add_subplot(rows, columns, number)
            sizes = [level.scale / found.levels[-1].scale for level in found.levels]
            axes.plot(sizes, [level.value for level in found.levels], "o-", color=COLOURS[0], label="each mesh")
            if found.value is not None and found.uncertainty is not None:
                axes.axhspan(
                    found.value - found.uncertainty, found.value + found.uncertainty, color=COLOURS[1], alpha=0.15
                )
                axes.plot(0, found.value, "s", color=COLOURS[1], clip_on=False, label="extrapolated, with uncertainty")
            axes.set(xlim=(0, None), xlabel="element size / finest", ylabel=f"{name} [{found.unit or '-'}]")
            axes.set_title(found.status, fontsize="medium")
            axes.grid(True)
        labels = {
            label: handle
            for axes in figure.axes
            for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
        }
        figure.legend(labels.values(), labels.keys(), loc="outside lower center", ncols=2, frameon=False)
