"""The pictures of a solved case."""

import numpy as np

from analytic.contact import hertz, persson
from fem.contact.arcs import PressureArc
from validation.core.figures import Chart, Scene, Series, body_surface
from validation.core.study import Level
from validation.studies.pin_bushing.parameters import PinParameters


def make_figures(pin: PinParameters, level: Level) -> list[Chart | Scene]:
    arc: PressureArc = level.solution
    angles = np.linspace(0, 1.15 * max(arc.intervals[-1][1], pin.persson.half_angle), 400)
    near, exact = (
        arc.angles <= angles[-1],
        persson.pin_pressure(angles, pin.persson.half_angle, pin.line_load, pin.pin_radius),
    )
    series = [
        Series("FE", np.degrees(arc.angles[near]), arc.pressure[near], "points"),
        Series("Persson", np.degrees(angles), exact),
    ]
    if pin.radial_clearance:
        series.append(
            Series("Hertz", np.degrees(angles), hertz.line_pressure(pin.hertz, angles * pin.pin_radius), "dashed")
        )
    surfaces = [body_surface(body).mirrored(0) for body in level.bodies]
    width = pin.pin_radius * min(6 * angles[-1], 4)
    centre, limits = [0, max(pin.pin_radius - width / 6, 0), 0], (0, float(surfaces[1].values.max()))
    caption = "The pin, pushed up into its bore by a force at its centre."
    return [
        Chart("pressure", "Pressure around the pin.", "angle from the load axis [deg]", "pressure [MPa]", series),
        Scene("section", caption, "von Mises stress [MPa]", surfaces, centre, width, limits),
    ]
