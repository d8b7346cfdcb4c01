"""The pictures of a solved case."""

from collections.abc import Sequence

import numpy as np

from analytic.contact import creep
from fem.body import Body
from fem.contact.patch import loaded_intervals
from fem.parts.traction import TractionSolution
from validation.core.figures import Chart, Scene, Series, contact_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies._wheel.figures import radii
from validation.studies.stick_slip.formulas import classical_slide
from validation.studies.stick_slip.parameters import StickSlipParameters


def make_figures(case: StickSlipParameters, level: Level) -> list[Chart | Scene]:
    solved: TractionSolution = level.solution
    contact, half = solved.contact, case.patch[0]
    shown = np.flatnonzero(
        (np.abs(contact.chart[:, 0]) < 1.15 * half) & (np.abs(contact.chart[:, 1:]).sum(axis=1) < 1e-6 * half)
    )
    shown = shown[np.argsort(contact.chart[shown, 0])]
    x, smooth = contact.chart[shown, 0], half * np.linspace(-1.15, 1.15, 500)
    classical = creep.traction(case.hertz, case.friction, case.traction_ratio, smooth, rolling=case.rolling)
    series = [
        Series("traction, FE", x, contact.shear[0, shown], "marked" if solved.in_space else "line"),
        Series("classical", smooth, classical, "dashed"),
    ]
    if case.friction * contact.pressure.max() < 20 * np.abs(contact.shear).max():
        series.append(Series("μ times pressure, FE", x, case.friction * contact.pressure[shown], "line", 7))
    zones = loaded_intervals(x, solved.reserve[shown])
    series += [Series("_" * (i > 0) + "stick", zone, [], "span", 2) for i, zone in enumerate(zones)]
    caption = "Traction along the middle of the patch" + (
        "; the leading edge is on the right." if case.rolling else "."
    )
    figures: list[Chart | Scene] = [
        Chart("traction", caption, "distance along the rail [mm]", "traction [MPa]", series)
    ]
    if solved.in_space:
        used = np.linalg.norm(contact.shear, axis=0) / np.where(
            contact.pressure > 0, case.friction * contact.pressure, np.nan
        )
        surface = contact_surface(contact, used).mirrored(1)
        caption = "Stick and slip from above: the patch slips where all friction is used (yellow)."
        figures.append(
            Scene("zones", caption, "traction / (μ · pressure)", [surface], [0, 0, 0], 3.2 * max(case.patch), (0, 1))
        )
    return figures + _creep_curve(case, solved)


def _creep_curve(case: StickSlipParameters, finest: TractionSolution) -> list[Chart]:
    if classical_slide(case, 0) is None:
        return []
    ratios, smooth = np.array([0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97]), 1 - np.linspace(1, 0.01, 80) ** 2
    coarse = TractionSolution(finest.pair, case.friction, case.rolling, ratios[0], 0.9)
    slide = coarse.slide if case.rolling else coarse.local_shift
    factor, label = (100, "creepage [%]") if case.rolling else (1000, "shift [µm]")
    series = [
        Series("FE", [factor * slide(coarse.pull(ratio)) for ratio in ratios], ratios, "points"),
        Series("classical", [factor * (classical_slide(case, ratio) or 0) for ratio in smooth], smooth, "dashed"),
    ]
    return [Chart("curve", "Traction against creepage or shift, on one coarse mesh.", label, "traction ratio", series)]


def dimensions(case: StickSlipParameters, _: Sequence[Body]) -> list[Dimension]:
    rail = case.rail_crown_radius or case.rail_radius
    return radii(case.wheel_radius, rail, in_space=case.rail_crown_radius is not None)
