"""Lamé's interference fits, in plane strain and without friction. An interference is radial, in mm."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Elastic = tuple[float, float]
"""Young's modulus [MPa] and Poisson's ratio."""


def pin_fit_pressure(radius: float, interference: float, pin: Elastic, plate: Elastic) -> float:
    """p = δ / (R ((1 + ν1)(1 - 2 ν1) / E1 + (1 + ν2) / E2)), for a solid pin in a very large plate.

    >>> round(pin_fit_pressure(25, 0.01, (210_000, 0.3), (210_000, 0.3)), 2)
    46.15
    """
    of_pin = (1 + pin[1]) * (1 - 2 * pin[1]) / pin[0]
    of_plate = (1 + plate[1]) / plate[0]
    return interference / (radius * (of_pin + of_plate))


def loaded_fit_peak(fit_pressure: float, line_load: float, radius: float) -> float:
    """p + Q / (π R): a force through the pin's centre adds a cosine. Raises ValueError once the back lifts off."""
    added = line_load / (math.pi * radius)
    if added > fit_pressure:
        raise ValueError("the load opens the fit behind the pin")
    return fit_pressure + added


def nested_bore_stresses(rings: Sequence[tuple[float, float]], interference: float, material: Elastic) -> list[float]:
    """The hoop stress [MPa] on each bore of rings (inner, outer radius) shrunk into each other, outermost first.

    In a ring, σ_θ = A + B / r² and u = (1 + ν) ((1 - 2ν) A r + B / r) / E, with A and B set by its two pressures.

    >>> [round(stress) for stress in nested_bore_stresses([(47, 50), (44, 47)], 0.01, (210_000, 0.3))]
    [25, -25]
    """
    modulus, ratio = material
    # Row i picks the pressure outside ring i from those between the rings; the two free faces have none.
    pressures = np.pad(np.eye(len(rings) - 1), ((1, 1), (0, 0)))

    def constants(number: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        inner, outer = rings[number]
        outside, inside = pressures[number], pressures[number + 1]
        span = outer**2 - inner**2
        return (inside * inner**2 - outside * outer**2) / span, (inside - outside) * (inner * outer) ** 2 / span

    def growth(number: int, radius: float) -> NDArray[np.float64]:
        a, b = constants(number)
        return (1 + ratio) * ((1 - 2 * ratio) * a * radius + b / radius) / modulus

    closing = [growth(i, rings[i][0]) - growth(i + 1, rings[i + 1][1]) for i in range(len(rings) - 1)]
    found = np.linalg.solve(closing, np.full(len(closing), interference))
    return [float((constants(i)[0] + constants(i)[1] / inner**2) @ found) for i, (inner, _) in enumerate(rings)]
