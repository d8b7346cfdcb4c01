"""The parameters of a case, and what makes one impossible."""

import math
from functools import cached_property
from typing import Literal, Self

from pydantic import field_validator, model_validator

from analytic.v_belt.design import Design, design_drive
from analytic.v_belt.drive import Service
from analytic.v_belt.tables import SECTIONS, traction_for_duty
from validation.core.errors import about
from validation.core.parameters import Parameters, number, option

_TIGHTEST_BEND = 4  # the least pulley diameter, in belt heights
_MODULI = {"youngs_modulus", "youngs_modulus_2"}


class BeltParameters(Parameters):
    youngs_modulus: float = number("MPa", "FE: Young's modulus of the rubber; the default is assumed", 20.0)
    poisson_ratio: float = number("", "FE: Poisson's ratio of the rubber", 0.499, ge=0, le=0.49999)
    youngs_modulus_2: float | None = number("MPa", "FE: that of the cord layer; the default is assumed", 2000.0)
    poisson_ratio_2: float | None = number("", "FE: Poisson's ratio of the cord layer", 0.3, ge=0, le=0.49999)

    power: float = number("kW", "power transmitted")
    speed: float = number("rpm", "speed of the smaller pulley")
    ratio: float = number("", "larger pulley over smaller, 1 or more", le=100)
    duty: Literal["light", "medium", "heavy", "very heavy"] = option("light, medium, heavy or very heavy", "medium")
    shifts: int = number("", "shifts worked in a day: 1, 2 or 3", 1, ge=1, le=3)
    traction_coefficient: float | None = number("", "φ; default: from duty and shifts", None, lt=1)
    section: Literal["Z", "A", "B", "C", "D", "E"] | None = option("Z, A, B, C, D or E; default: chosen", None)
    pulley_diameter: float | None = number("mm", "pitch diameter of the smaller pulley; default: chosen", None, le=1e4)
    belts: int | None = number("", "number of belts; default: the fewest that work", None, ge=1, le=100)
    belt_length: float | None = number("mm", "pitch length of the belt; default: chosen", None, le=1e6)
    max_pulley_diameter: float | None = number("mm", "limit on the larger pulley, and so on both", None)
    groove_angle: float = number("deg", "FE: angle of the pulley's groove", 36.0, ge=30, le=42)

    @field_validator("section", mode="before")
    @classmethod
    def _in_capitals(cls, value: object) -> object:
        return value.strip().upper() if isinstance(value, str) else value

    @model_validator(mode="after")
    def _can_be_laid_out(self) -> Self:
        if self.ratio < 1:
            raise ValueError(
                f"ratio: must be 1 or more; for a drive that speeds up give {1 / self.ratio:.4g}, and the speed of the "
                "smaller pulley"
            )
        least = _TIGHTEST_BEND * SECTIONS[self.section or "Z"].height
        if self.pulley_diameter is not None and self.pulley_diameter < least:
            raise ValueError(f"pulley_diameter: the belt cannot be bent round less than {least:g} mm; check the unit")
        if not 1e-3 <= self.material_2.youngs_modulus / self.youngs_modulus <= 1e6:
            raise ValueError(
                "youngs_modulus_2: the cord layer's must be 0.001 to 1e6 times youngs_modulus, the rubber's"
            )
        self.settle(traction_coefficient=self.service.traction)
        with about("belt_length"):
            _ = self.design
        return self

    @cached_property
    def service(self) -> Service:
        traction = self.traction_coefficient or traction_for_duty(self.duty, self.shifts)
        return Service(1000 * self.power, self.speed * math.pi / 30, self.ratio, traction)

    @cached_property
    def design(self) -> Design:
        fixed = ("section", "pulley_diameter", "belts", "belt_length", "max_pulley_diameter")
        return design_drive(self.service, **{name: getattr(self, name) for name in fixed})

    @property
    def moduli_are_given(self) -> bool:
        """Whether neither modulus is the assumed one."""
        return all(getattr(self, name) != type(self).model_fields[name].default for name in _MODULI)
