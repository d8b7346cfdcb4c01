"""Readers of SIMPACK, MiniProf and plain two-column profile files. They raise ValueError naming the line at fault."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

import numpy as np

from meshes.mesh import Floats
from meshes.outline import turned
from validation.inputs.number_table import LARGEST, as_number, read_number_table

Part = Literal["wheel", "rail"]
MAX_POINTS = 200_000
_LONGEST_OLD_HEADER = 30  # lines; a later blank line lies among the points


@dataclass(frozen=True, eq=False)
class RawProfile:
    """Points (y, z) as the file has them, with what its format settles. `unit` is in mm."""

    points: Floats
    format: str
    unit: float | None = None
    oriented: bool = False
    """Whether the format says that z runs down and y toward the field side."""
    part: Part | None = None
    ignored: tuple[str, ...] = ()
    """What the file asks for and we do not do."""


def parse_profile(text: str, suffix: str) -> RawProfile:
    lines, suffix = unicodedata.normalize("NFKC", text).replace("−", "-").split("\n"), suffix.lower()
    if len(lines) > 2 * MAX_POINTS:
        raise ValueError(f"has more than the limit of {MAX_POINTS:,} points; thin it out")
    if suffix in (".prr", ".prw") or "point.begin" in text:
        profile = _simpack(lines)
    elif suffix in (".ban", ".whl") or re.search(r"^((XYPoints|ColumnDef)=|#MINI)", text, re.M):
        profile = _miniprof(lines, {".ban": "rail", ".whl": "wheel"}.get(suffix))  # type: ignore[arg-type]
    else:
        profile = RawProfile(_two_columns(read_number_table(lines)), "a plain table")
    if len(np.unique(profile.points, axis=0)) < 10:
        raise ValueError("has fewer than 10 points; a profile needs y and z on each line")
    return profile


def _two_columns(table: Floats) -> Floats:
    """Columns that only count the rows, or never change, are not coordinates."""
    if table.shape[1] > 2:
        steps = np.diff(table, axis=0)
        counting = (steps == 1).all(axis=0) & np.isin(table[0], (0, 1)) & (np.arange(table.shape[1]) == 0)
        table = table[:, ~(counting | (steps == 0).all(axis=0))]
    if table.shape[1] != 2:
        raise ValueError(
            f"has {table.shape[1]} columns of numbers, so y and z cannot be told; keep those two, and separate them "
            "with semicolons if the decimal mark is a comma"
        )
    return table


def _settings(lines: list[str]) -> dict[str, str]:
    pairs = (line.split("=", 1) for line in lines if "=" in line)
    return {key.strip().lower(): value.strip() for key, value in reversed(list(pairs))}


def _setting(settings: dict[str, str], key: str, default: float = 0.0) -> float:
    text = settings.get(key) or str(default)
    value = as_number(text)
    if value is None or abs(value) > LARGEST:
        raise ValueError(f"{key} = {text[:40]!r} is not a number")
    return value


def _simpack(lines: list[str]) -> RawProfile:
    """The file's own steps, in SIMPACK's order. Its inversion only reverses the points, which are sorted later."""
    lines = [line.split("!")[0].strip() for line in lines]
    if "point.begin" not in lines or "point.end" not in lines:
        raise ValueError("has no points between point.begin and point.end; the file may be cut short")
    block = range(lines.index("point.begin") + 1, lines.index("point.end"))
    table = read_number_table([line if index in block else "" for index, line in enumerate(lines)], fill=[0, 0, 1])
    points, weights = table[:, :2], table[:, 2]
    settings = _settings(lines)
    per_metre, per_radian = _setting(settings, "units.len.f", 1), _setting(settings, "units.ang.f", 1)
    if min(per_metre, per_radian) <= 0:
        raise ValueError("units.len.f and units.ang.f must be positive")
    points = thinned(points, _setting(settings, "point.dist.min"))
    points = points + np.array([_setting(settings, "shift.y"), _setting(settings, "shift.z")])
    points = turned(points, _setting(settings, "rotate") / per_radian)
    (y_low, y_high), (z_low, z_high) = (
        [_setting(settings, f"bound.{axis}.{end}") for end in ("min", "max")] for axis in "yz"
    )
    if y_low < y_high:
        points = points[(points[:, 0] >= y_low) & (points[:, 0] <= y_high)]
    if z_low < z_high:
        points[:, 1] = np.clip(points[:, 1], z_low, z_high)
    points = points * [-1 if _setting(settings, f"mirror.{axis}") else 1 for axis in "yz"]
    header = _settings(lines[: lines.index("header.end")]) if "header.end" in lines else {}
    parts: dict[str, Part] = {"0": "rail", "1": "wheel"}
    unit = 1000 / per_metre if "units.len.f" in settings else None
    asked = {
        "its approx.smooth is ignored: set smoothing instead": _setting(settings, "approx.smooth") > 0,
        "its points' weights are ignored": bool((weights != weights[:1]).any()),
    }
    ignored = tuple(text for text, applies in asked.items() if applies)
    return RawProfile(points, "SIMPACK", unit, oriented=True, part=parts.get(header.get("type", "")), ignored=ignored)


def _miniprof(lines: list[str], part: Part | None) -> RawProfile:
    lines = _without_old_header(lines)
    live = ["" if line.lstrip().startswith('"') else line for line in lines]
    settings = _settings([line for line in live if line.lstrip()[:1] not in ("!", "%", "#")])
    table = read_number_table(["" if "=" in line else line for line in live])
    columns = [name.strip().upper() for name in (settings.get("columndef") or "X,Y").split(",")]
    if not {"X", "Y"} <= set(columns[: table.shape[1]]):
        raise ValueError("its ColumnDef names no X and Y among the columns that it has")
    commented = sum(bool(re.match(r"""\s*["!%#]\s*[-+]?\.?\d""", line)) for line in lines)
    declared = _setting(settings, "xypoints")
    if len(table) + commented < 0.9 * declared:
        raise ValueError(f"declares {declared:g} points and holds {len(table)}; the file may be cut short")
    offset = np.array([_setting(settings, "xoffset"), _setting(settings, "yoffset")])
    return RawProfile(table[:, [columns.index("X"), columns.index("Y")]] + offset, "MiniProf", 1.0, part=part)


def _without_old_header(lines: list[str]) -> list[str]:
    """An older header has no keys, may hold a line of numbers, and ends at the first blank line."""
    if not lines[0].strip().upper().startswith("#MINI"):
        return lines
    end = next((number for number, line in enumerate(lines[:_LONGEST_OLD_HEADER]) if not line.strip()), 0)
    return [line if number >= end or "=" in line else "" for number, line in enumerate(lines)]


def thinned(points: Floats, least: float) -> Floats:
    """Without the points that lie within `least` of the last one kept."""
    kept = list(points[:1])
    for point in points[1:]:
        if np.hypot(*(point - kept[-1])) > least:
            kept.append(point)
    return np.array(kept).reshape(-1, 2)
