"""The stress below the patch, beside Hertz's."""

import numpy as np

from analytic.contact import hertz_stress
from analytic.contact.hertz import EllipticContact, LineContact
from fem.parts.wheel_measures import CentredContact
from fem.stress import von_mises
from validation.core.figures import Chart, Series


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
