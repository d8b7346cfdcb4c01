"""The stress below the patch, beside Hertz's."""

import numpy as np

from analytic.contact import hertz_stress
from analytic.contact.hertz import EllipticContact, LineContact
from fem.parts.wheel_measures import CentredContact
from fem.stress import von_mises
from validation.core.figures import Chart, Series
from validation.core.study import Dimension


def depth_chart(measured: CentredContact, hertz: LineContact | EllipticContact, poisson_ratio: float) -> Chart:
    depths, smooth = measured.small * np.linspace(0.15, 2.1, 14), measured.small * np.linspace(0, 2.2, 120)
    rail = np.array([measured.surface_stresses[1], *(measured.axes[1].at(depth) for depth in depths)])
    theory, vertical = hertz_stress.axis_stresses(hertz, poisson_ratio, smooth), measured.axes[1].dimension - 1
    pairs = {
        "von Mises": (von_mises(rail), theory.von_mises),
        "normal": (-rail[:, vertical, vertical], -theory.normal),
        "along the rail": (-rail[:, 0, 0], -theory.rolling),
    }
    series = []
    for colour, (name, (solved, exact)) in enumerate(pairs.items()):
        series += [Series(f"{name}, FE", np.r_[0, depths], solved, "points", colour)]
        series += [Series(f"{name}, Hertz", smooth, exact, "line", colour)]
    caption = "Stress in the rail below the middle of the patch; compression is drawn positive."
    return Chart("depth", caption, "depth [mm]", "stress [MPa]", series)


def radii(wheel: float, rail: float | None, in_space: bool) -> list[Dimension]:
    """Slanted, to keep clear of the axis of the force. In 3-D the rail's radius is that of its crown."""
    slant = np.sqrt(0.5)
    of_wheel = [[0, 0, wheel], [slant * wheel, 0, (1 - slant) * wheel]]
    found = [("wheel radius", np.array(of_wheel))]
    if rail is not None:
        sideways = [0, slant * rail] if in_space else [slant * rail, 0]
        found.append(("rail radius", np.array([[0, 0, -rail], [*sideways, (slant - 1) * rail]])))
    return [Dimension(label, *(ends if in_space else ends[:, [0, 2]])) for label, ends in found]
