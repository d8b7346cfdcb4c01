"""The pictures of a solved case."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from analytic.roller import closed_forms, geometry
from analytic.roller.response import RollerResponse
from fem.body import Body
from fem.contact import ContactSolver
from fem.contact.arcs import PressureArc, polar_angle, radial
from fem.parts.roller import RollerSolution, roller_problem
from meshes.outline import on_circle
from validation.core.figures import Chart, Scene, Series, Surface, body_surface, in_space
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies.roller.findings import interface_name
from validation.studies.roller.formulas import paper_or_reason
from validation.studies.roller.parameters import RollerParameters

_CLOSE_SEAT = 1.2  # roller radii; on a wider seat the contact splits only far beyond small displacements
_FOOT_OF_THE_PEAK = 0.4  # of its height; the even pressure between the peaks lies below
_ABOVE_FE = 1.25  # times the highest FE pressure, where the chart ends; the paper's point loads lie far above


def make_figures(case: RollerParameters, level: Level) -> list[Any]:
    if not case.load or case.seat_radius > _CLOSE_SEAT * case.outer_radius:
        surfaces, size = [body_surface(body) for body in level.bodies[: len(case.layers)]], case.outer_radius
        caption = "A quarter of the roller" + (", loaded at the top." if case.load else ", with no load on it.")
        return [Scene("layers", caption, "von Mises stress [MPa]", surfaces, [size / 2, size / 2, 0], 1.5 * size)]
    return roller_figures(level.solution, case.roller, paper_or_reason(case))


def roller_figures(solved: RollerSolution, roller: geometry.Roller, paper: RollerResponse | str) -> list[Chart | Scene]:
    series = []
    for number, arc in enumerate(solved.arcs):
        series.append(Series(f"FE, {interface_name(number)}", np.degrees(arc.angles), arc.pressure, "line", number))
        if not isinstance(paper, str):
            name = f"paper, {interface_name(number)}"
            series.append(Series(name, -np.degrees(paper.angles), paper.pressures[number], "dashed", number))
    limit = _ABOVE_FE * max(float(arc.pressure.max()) for arc in solved.arcs)
    beside = "The paper's method has no solution here." if isinstance(paper, str) else "The paper's is on the left."
    if not isinstance(paper, str) and (highest := float(np.max(paper.pressures))) > limit:
        beside += f" It is cut off, and reaches {highest:.3g} MPa."
    caption = f"Pressure from FE, on the right. {beside}"
    polar = Chart("pressure", caption, "angle from the load axis [deg]", "pressure [MPa]", series, "polar", limit)
    return [_layers_scene(solved), polar, _peak_chart(solved.arcs[0]), *_load_charts(solved, roller)]


def _peak_chart(on_seat: PressureArc) -> Chart:
    """Under a thin wall the peak is a fraction of a degree wide, and a needle in the polar chart."""
    high = on_seat.angles[on_seat.pressure > _FOOT_OF_THE_PEAK * on_seat.pressure.max()]
    near = np.abs(on_seat.angles - high.mean()) <= max(2 * np.ptp(high), np.diff(on_seat.angles).min())
    series = [Series("FE", np.degrees(on_seat.angles[near]), on_seat.pressure[near], "marked")]
    caption = "Pressure on the seat, around its peak."
    return Chart("peak", caption, "angle from the load axis [deg]", "pressure [MPa]", series)


def _layers_scene(solved: RollerSolution) -> Scene:
    """The gaps are too small to see. Each layer is drawn inward by the magnified gaps outside it."""
    roller, surfaces = solved.roller, []
    widest = [max(arc.gap.max(), 0) for arc in solved.arcs]
    wanted = 0.06 * roller.outer_radius, *[0.04 * roller.outer_radius / max(len(widest) - 1, 1)] * (len(widest) - 1)
    factors = [
        float(f"{size / max(gap, 1e-4 * solved.approach):.1g}")
        for size, gap in zip(wanted, (widest[0], *[max(widest[1:], default=0)] * 4), strict=False)
    ]
    for number, deformed in enumerate(solved.solution.bodies[: len(roller.layers)]):
        points = deformed.body.mesh.points
        angles, outward = polar_angle(points)[:, 0], radial(points)
        gaps = sum(
            f * np.interp(angles, a.angles, np.maximum(a.gap, 0))
            for f, a in zip(factors, solved.arcs[: number + 1], strict=False)
        )
        along = outward[:, ::-1] * [1, -1]
        hoop = np.einsum("ni,nij,nj->n", along, deformed.nodal_stress()[:, :2, :2], along)
        surfaces.append(Surface(in_space(points - np.reshape(gaps, (-1, 1)) * outward), deformed.body.mesh.cells, hoop))
    largest = max(float(np.abs(surface.values).max()) for surface in surfaces)
    rim = np.linspace(0, solved.arcs[0].angles[-1], 91)
    band = np.concatenate([f * roller.outer_radius * np.column_stack([np.sin(rim), np.cos(rim)]) for f in (1, 1.04)])
    strip = np.arange(90)[:, None] + [[0, 1, 91]]
    seat = Surface(in_space(band), np.vstack([strip, strip + np.array([1, 91, 0])]), np.full(len(band), np.nan))
    caption = f"The deformed layers against the seat (grey). The gap at the seat is drawn {factors[0]:g} times its size"
    caption += f", those between layers {factors[1]:g} times." if len(factors) > 1 else "."
    centre = [0.52 * roller.outer_radius, 0.52 * roller.outer_radius, 0]
    return Scene(
        "layers",
        caption,
        "hoop stress [MPa]",
        [*surfaces, seat],
        centre,
        1.5 * roller.outer_radius,
        (-largest, largest),
        edges=False,
    )


def _load_charts(solved: RollerSolution, roller: geometry.Roller) -> list[Chart]:
    """One even mesh serves every load, so these curves carry no error bar."""
    top = max(1.2 * solved.roller.line_load, 3.6 * geometry.splitting_load(roller))
    even = RollerSolution(solved.roller, ContactSolver(roller_problem(solved.roller, [[]] * len(roller.layers), 0.6)))
    loads, fine = np.linspace(0, top, 25)[1:], np.linspace(0, top, 100)[1:]
    path = [even.under(load) for load in loads]
    forms = {name: _along(getattr(closed_forms, name), roller, fine) for name in ("thin_ring", "two_patch")}

    def chart(
        name: str, label: str, of_fe: Callable[[RollerSolution], float], of_form: Callable[[RollerResponse], float]
    ) -> Chart:
        series = [Series("FE", [of_fe(step) for step in path], loads, "points")]
        series += [
            Series(form.replace("_", " "), [of_form(r) for r in rs], [r.line_load for r in rs], "dashed")
            for form, rs in forms.items()
        ]
        caption = f"Load against {label.split(' [')[0]}, through the splitting of the contact, on one even mesh."
        return Chart(name, caption, label, "load [N/mm]", series)

    return [
        chart("approach", "approach [mm]", lambda step: step.approach, lambda response: response.approach),
        chart("angle", "γ [deg]", lambda step: np.degrees(step.arcs[0].peak[0]), lambda r: np.degrees(r.peak_angle)),
    ]


def _along(form: Callable[..., RollerResponse], roller: geometry.Roller, loads: Any) -> list[RollerResponse]:
    responses = []
    for load in loads:
        try:
            responses.append(form(roller, load))
        except geometry.NoAdmissibleSolutionError:
            break
    return responses


def dimensions(case: RollerParameters, _: Sequence[Body]) -> list[Dimension]:
    bore = case.outer_radius - sum(case.layers) - case.layer_clearance * (len(case.layers) - 1)
    return [
        Dimension("outer radius", (0, 0), on_circle(case.outer_radius, np.radians(65))),
        Dimension("bore radius", (0, 0), on_circle(bore, np.radians(25))),
    ]
