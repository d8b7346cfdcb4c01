"""The parameters of a case, and what makes one impossible."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar, Literal, Self

from pydantic import model_validator

from analytic.contact import hertz, persson, press_fit
from fem.parts.pin import PLATE_SIZE
from validation.core.parameters import LARGEST, Parameters, StandIn, diameter_for, number, option

_THINNEST_HOUSING, _LARGEST_HOUSING = 1.1, 10_000  # in radii: what the one size field can mesh
_TIGHTEST_FIT = 0.05  # of the radius


class PinParameters(Parameters):
    STAND_INS: ClassVar[Mapping[str, StandIn]] = {"pin_diameter": diameter_for("pin_radius")}

    pin_radius: float = number("mm", "radius of the pin")
    pin_diameter: float | None = number("mm", "in place of pin_radius", None)
    radial_clearance: float = number("mm", "the bore's radius less the pin's; negative is a press fit", gt=-LARGEST)
    line_load: float = number("N/mm", "force for each unit of the pin's length; a press fit needs none", 0.0, ge=0)
    housing_radius: float | None = number("mm", "FE: where the bushing is fixed; default: 1000 pin radii", None)
    plane: Literal["strain", "stress"] = option("FE: strain for a long pin, stress for a short one", "strain")

    @model_validator(mode="after")
    def _can_be_solved(self) -> Self:
        if (
            not _THINNEST_HOUSING * (1 + max(self.radial_clearance, 0) / self.pin_radius)
            <= self.housing
            <= _LARGEST_HOUSING
        ):
            raise ValueError(
                f"housing_radius: must be {_THINNEST_HOUSING:g} to {_LARGEST_HOUSING:g} times the bore's radius"
            )
        if self.radial_clearance > self.pin_radius:
            raise ValueError("radial_clearance: is larger than pin_radius, so the contact does not conform; check it")
        if -self.radial_clearance > _TIGHTEST_FIT * self.pin_radius:
            raise ValueError("radial_clearance: this interference is far beyond small-strain theory; check the unit")
        if not self.is_press_fit and self.line_load == 0:
            raise ValueError("line_load: is missing or zero; only a press fit, a negative radial_clearance, needs none")
        if self.expected_angle < 1e-4:
            raise ValueError("line_load: the contact would be too small to mesh; raise it")
        if self.strain > 0.25:
            raise ValueError("line_load: the strains would be far beyond small-strain theory; check it and the moduli")
        return self

    @property
    def housing(self) -> float:
        """In pin radii."""
        return PLATE_SIZE if self.housing_radius is None else self.housing_radius / self.pin_radius

    @property
    def is_press_fit(self) -> bool:
        return self.radial_clearance < 0

    @property
    def expected_angle(self) -> float:
        """Half the arc in contact [rad], to size the first mesh."""
        return math.pi if self.is_press_fit else self.persson.half_angle

    @property
    def fit_pressure(self) -> float:
        pin, plate = ((m.youngs_modulus, m.poisson_ratio) for m in (self.material, self.material_2))
        return press_fit.pin_fit_pressure(self.pin_radius, -self.radial_clearance, pin, plate)

    @cached_property
    def persson(self) -> persson.PinContact:
        """For unlike materials, with the one modulus that has the same E*."""
        return persson.pin_contact(self.line_load, self.pin_radius, self.radial_clearance, 2 * self.contact_modulus, 0)

    @property
    def strain(self) -> float:
        if self.is_press_fit:
            pressure = self.fit_pressure + 2 * self.line_load / (math.pi * self.pin_radius)
        else:
            pressure = self.persson.peak_pressure
        return pressure / min(self.youngs_modulus, self.material_2.youngs_modulus)

    @property
    def hertz(self) -> hertz.LineContact:
        if self.radial_clearance == 0:
            raise ValueError("with no clearance Hertz's patch is infinite")
        radius = self.pin_radius * (self.pin_radius + self.radial_clearance) / self.radial_clearance
        return hertz.line_contact(self.line_load, radius, self.contact_modulus)
