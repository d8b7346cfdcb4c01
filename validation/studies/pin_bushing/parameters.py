"""The parameters of a case, and what makes one impossible."""

from functools import cached_property
from typing import Self

from pydantic import model_validator

from analytic.contact import hertz, persson
from validation.core.parameters import Parameters, number


class PinParameters(Parameters):
    pin_radius: float = number("mm", "radius of the pin")
    radial_clearance: float = number("mm", "radius of the bore less that of the pin; may be zero", ge=0)
    line_load: float = number("N/mm", "force for each unit of the pin's length")

    @model_validator(mode="after")
    def _can_be_solved(self) -> Self:
        if self.radial_clearance > self.pin_radius:
            raise ValueError("radial_clearance: is larger than pin_radius, so the contact does not conform; check it")
        if self.persson.half_angle < 1e-4:
            raise ValueError("line_load: the contact would be too small to mesh; raise it")
        if self.strain > 0.25:
            raise ValueError("line_load: the strains would be far beyond small-strain theory; check it and the moduli")
        return self

    @cached_property
    def persson(self) -> persson.PinContact:
        """For unlike materials, with the one modulus that has the same E*."""
        return persson.pin_contact(self.line_load, self.pin_radius, self.radial_clearance, 2 * self.contact_modulus, 0)

    @property
    def strain(self) -> float:
        return self.persson.peak_pressure / min(self.youngs_modulus, self.material_2.youngs_modulus)

    @property
    def hertz(self) -> hertz.LineContact:
        if self.radial_clearance == 0:
            raise ValueError("with no clearance Hertz's patch is infinite")
        radius = self.pin_radius * (self.pin_radius + self.radial_clearance) / self.radial_clearance
        return hertz.line_contact(self.line_load, radius, self.contact_modulus)
