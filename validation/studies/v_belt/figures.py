"""The pictures of a solved case."""

from collections.abc import Sequence

import numpy as np

from fem.body import Body
from fem.contact import ContactSolution
from fem.parts.belt import BeltRing
from validation.core.figures import Chart, Scene, Series, body_surface
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies.v_belt.parameters import BeltParameters


def make_figures(_: BeltParameters, level: Level) -> list[Chart | Scene]:
    return belt_figures(*level.solution) if level.solution else []


def belt_figures(ring: BeltRing, seated: ContactSolution) -> list[Chart | Scene]:
    section, contact = ring.belt.section, seated.contacts[0]
    order = np.argsort(contact.chart[:, 0])
    heights, pressure = contact.chart[order, 0] - section.pitch_radius, contact.pressure[order]
    series = [
        Series("FE", heights, pressure, "marked"),
        Series("cord layer", section.cord_thickness * np.r_[-0.5, 0.5], [], "span", 7),
    ]
    stress, cord = seated.bodies[0].nodal_stress()[:, 2, 2], np.unique(ring.mesh.cells[ring.mesh.regions["cord"]])
    largest = float(np.quantile(np.abs(np.delete(stress, cord)), 0.99))
    return [
        Scene(
            "seated",
            "Bent, spinning and seated under the tight side's tension. The colours span the rubber's stress, which "
            "the cord layer's exceeds.",
            "hoop stress [MPa]",
            [body_surface(seated.bodies[0], stress).mirrored(1)],
            [section.top - section.height / 2, 0, 0],
            1.2 * section.top_width,
            (-largest, largest),
            up=(1, 0, 0),
        ),
        Chart(
            "pressure",
            "Pressure of the groove on the flank. The cord layer is isotropic here, so it draws more of the pressure "
            "than real cords would, and its edge is singular.",
            "height above the pitch line [mm]",
            "pressure [MPa]",
            series,
        ),
    ]


def dimensions(_: BeltParameters, bodies: Sequence[Body]) -> list[Dimension]:
    (bottom, _middle), (top, half_width) = bodies[0].mesh.points.min(axis=0), bodies[0].mesh.points.max(axis=0)
    clear = 0.15 * (top - bottom)
    return [
        Dimension("height", (bottom, half_width + clear), (top, half_width + clear)),
        Dimension("half width", (top + clear, 0), (top + clear, half_width)),
    ]
