"""The pictures of a solved case."""

from collections.abc import Sequence

import numpy as np

from analytic.contact import hertz, persson
from fem.body import Body
from fem.contact.arcs import PressureArc
from validation.core.figures import Chart, Scene, Series, body_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies.pin_bushing.parameters import PinParameters


def make_figures(pin: PinParameters, level: Level) -> list[Chart | Scene]:
    arc: PressureArc = level.solution
    widest = max(arc.intervals[-1][1], 0 if pin.is_press_fit else pin.persson.half_angle)
    angles = np.linspace(0, min(1.15 * widest, np.pi), 400)
    near = arc.angles <= angles[-1]
    series = [Series("FE", np.degrees(arc.angles[near]), arc.pressure[near], "points")]
    if pin.is_press_fit:
        closed = pin.fit_pressure + pin.line_load * np.cos(angles) / (np.pi * pin.pin_radius)
        series.append(Series("Lamé, if the fit stays closed", np.degrees(angles), closed))
    else:
        exact = persson.pin_pressure(angles, pin.persson.half_angle, pin.line_load, pin.pin_radius)
        series.append(Series("Persson", np.degrees(angles), exact))
    if pin.radial_clearance > 0:
        on_half_space = hertz.line_pressure(pin.hertz, angles * pin.pin_radius)
        series.append(Series("Hertz", np.degrees(angles), on_half_space, "dashed"))
    surfaces = [body_surface(body).mirrored(0) for body in level.bodies]
    width = pin.pin_radius * min(6 * angles[-1], 4)
    centre, limits = [0, max(pin.pin_radius - width / 6, 0), 0], (0, float(surfaces[1].values.max()))
    caption = "The pin in its bore." + (" A force at its centre pushes it up." if pin.line_load else "")
    return [
        Chart("pressure", "Pressure around the pin.", "angle from the load axis [deg]", "pressure [MPa]", series),
        Scene("section", caption, "von Mises stress [MPa]", surfaces, centre, width, limits),
    ]


def dimensions(pin: PinParameters, _: Sequence[Body]) -> list[Dimension]:
    beside = -0.4 * pin.pin_radius
    return [Dimension("pin diameter", (beside, -pin.pin_radius), (beside, pin.pin_radius))]
