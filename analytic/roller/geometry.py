"""The roller, its stiffness, and the load at which its contact splits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from analytic.checks import require_count, require_poisson_ratio, require_positive
from analytic.contact import hertz
from analytic.roller.ring import Array


class NoAdmissibleSolutionError(ValueError):
    """The input is possible, but the method has no solution for it. This is a finding about the method."""


@dataclass(frozen=True)
class Roller:
    """Radii and layer thicknesses (outermost first) in mm, moduli in MPa.

    The seat's material enters only the local Hertz pressure; the default is a rigid seat, as in the paper.
    """

    outer_radius: float
    seat_radius: float
    layers: Sequence[float]
    youngs_modulus: float = 210_000
    poisson_ratio: float = 0.3
    seat_youngs_modulus: float = math.inf
    seat_poisson_ratio: float = 0.3

    def __post_init__(self) -> None:
        object.__setattr__(self, "layers", tuple(self.layers))
        require_positive(
            outer_radius=self.outer_radius, seat_radius=self.seat_radius, youngs_modulus=self.youngs_modulus
        )
        require_poisson_ratio(poisson_ratio=self.poisson_ratio)
        if not self.layers or not all(thickness > 0 for thickness in self.layers):
            raise ValueError("layers must hold one or more positive thicknesses")
        if self.seat_radius <= self.outer_radius:
            raise ValueError(f"seat_radius ({self.seat_radius}) must be larger than outer_radius ({self.outer_radius})")
        if sum(self.layers) >= self.outer_radius:
            raise ValueError(
                f"layers, {sum(self.layers)} mm together, leave no bore in outer_radius {self.outer_radius}"
            )

    @property
    def mid_radii(self) -> Array:
        """Mid radius a of each layer [mm]."""
        return self.outer_radius - np.cumsum(self.layers) + np.array(self.layers) / 2

    @property
    def rigidities(self) -> Array:
        """Flexural rigidity D = E h³ / (12 (1 - ν²)) of each layer [N·mm]."""
        return self.youngs_modulus * np.array(self.layers, float) ** 3 / (12 * (1 - self.poisson_ratio**2))

    @property
    def load_shares(self) -> Array:
        """Share of the load that each layer carries when all deflect alike: in proportion to D / a³."""
        stiffnesses = self.rigidities / self.mid_radii**3
        return stiffnesses / stiffnesses.sum()


def curvature_difference(roller: Roller, *, mid_surface: bool) -> float:
    """Flattening Δκ [1/mm] that lays the outer layer on the seat.

    The paper prints 1/R1 - 1/R2. On the mid-surface, where ring theory lives, it is 1/a - 1/(R2 - h/2).

    >>> round(1 / curvature_difference(Roller(50, 50.5, [2.5]), mid_surface=False))
    5050
    """
    inset = roller.layers[0] / 2 if mid_surface else 0
    return 1 / (roller.outer_radius - inset) - 1 / (roller.seat_radius - inset)


def splitting_load(roller: Roller, *, mid_surface: bool = True) -> float:
    """Load [N/mm] up to which the contact is one line: P_c = π D Δκ / a, over the outer layer's share of the load.

    Derived for this project from the ring's influence functions.

    >>> round(splitting_load(Roller(50, 50.5, [2.5])), 2)
    4.03
    """
    flattening = curvature_difference(roller, mid_surface=mid_surface)
    return float(np.pi * roller.rigidities[0] * flattening / (roller.mid_radii[0] * roller.load_shares[0]))


def hertz_contact(roller: Roller, line_load: float) -> hertz.LineContact:
    """Hertz's line contact of a force [N/mm] between the unbent roller and its seat, both taken as solid.

    Given the whole load this is plain Hertz; given the force on one patch it is the paper's local treatment.

    >>> round(hertz_contact(Roller(50, 50.5, [2.5]), 12).peak_pressure, 1)
    13.2
    """
    modulus = hertz.contact_modulus(
        roller.youngs_modulus, roller.poisson_ratio, roller.seat_youngs_modulus, roller.seat_poisson_ratio
    )
    return hertz.line_contact(line_load, hertz.effective_radius(roller.outer_radius, -roller.seat_radius), modulus)


def equal_strength_layers(outer_radius: float, wall_thickness: float, layer_count: int) -> tuple[float, ...]:
    """Thicknesses [mm], outermost first, that give every layer the same bending stress under one-line contact.

    Layers that deflect alike have stresses in proportion to h / a², so that is held equal. Reconstructed: the paper
    names the principle and prints no formula.

    >>> [round(thickness, 3) for thickness in equal_strength_layers(50, 5, 2)]
    [2.632, 2.368]
    """
    require_positive(outer_radius=outer_radius, wall_thickness=wall_thickness)
    require_count(layer_count=layer_count)
    if wall_thickness >= outer_radius:
        raise ValueError(f"wall_thickness ({wall_thickness}) must be less than outer_radius ({outer_radius})")

    def stack(slenderness: float) -> list[float]:
        thicknesses: list[float] = []
        for _ in range(layer_count):
            face = outer_radius - sum(thicknesses)
            mid_radius = 2 * face / (1 + math.sqrt(1 + 2 * slenderness * face))
            thicknesses.append(slenderness * mid_radius**2)
        return thicknesses

    # At 4/R the first layer alone fills the radius.
    return tuple(stack(brentq(lambda value: sum(stack(value)) - wall_thickness, 0, 4 / outer_radius, xtol=1e-16)))
