"""The parameters of a case, and what makes one impossible."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar, Literal, Self

from pydantic import field_validator, model_validator

from analytic.v_belt import layout
from analytic.v_belt.design import Design, design_drive
from analytic.v_belt.drive import Drive, Service
from analytic.v_belt.tables import SECTIONS, traction_for_duty
from validation.core.errors import about
from validation.core.parameters import Parameters, StandIn, number, option

_TIGHTEST_BEND = 4  # the least pulley diameter, in belt heights
_SLIP = 0.03  # by which a stated ratio of speeds may differ from that of the pulleys
_TAKE_UP = 0.015  # by which a stated belt may differ from the length that its centres need
_MODULI = {"youngs_modulus", "youngs_modulus_2"}


class BeltParameters(Parameters):
    STAND_INS: ClassVar[Mapping[str, StandIn]] = {
        "large_pulley_diameter": StandIn("ratio", lambda large, small: large / small, ["pulley_diameter"], _SLIP)
    }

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
    large_pulley_diameter: float | None = number("mm", "with pulley_diameter, in place of ratio", None, le=1e5)
    belts: int | None = number("", "number of belts; default: the fewest that work", None, ge=1, le=100)
    belt_length: float | None = number("mm", "pitch length of the belt; default: chosen", None, le=1e6)
    centre_distance: float | None = number("mm", "between the shafts, in place of belt_length", None, le=1e6)
    max_pulley_diameter: float | None = number("mm", "limit on the larger pulley, and so on both", None)
    groove_angle: float = number("deg", "FE: angle of the pulley's groove", 36.0, ge=30, le=42)

    @field_validator("section", mode="before")
    @classmethod
    def _in_capitals(cls, value: object) -> object:
        return value.strip().upper() if isinstance(value, str) else value

    @model_validator(mode="after")
    def _can_be_laid_out(self) -> Self:
        if self.large_pulley_diameter is not None and self.pulley_diameter is None:
            raise ValueError("large_pulley_diameter: needs pulley_diameter, that of the smaller pulley")
        if self.large_pulley_diameter is not None and self.large_pulley_diameter < (self.pulley_diameter or 0):
            raise ValueError("large_pulley_diameter: is less than pulley_diameter; swap the two")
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
        with about("belt_length" if self.belt_length else "centre_distance"):
            drive = self.design.drive
        if drive is not None and self.belt_length and self.centre_distance:
            self._check_centres(drive)
        return self

    def _check_centres(self, drive: Drive) -> None:
        with about("centre_distance"):
            needed = layout.belt_length(drive.pulley_diameter, drive.large_pulley_diameter, self.centre_distance or 0)
        if abs(needed / drive.belt_length - 1) > _TAKE_UP:
            raise ValueError(
                f"centre_distance: on pulleys of {drive.pulley_diameter:g} and {drive.large_pulley_diameter:g} mm it "
                f"needs a belt_length of {needed:.0f} mm, not {drive.belt_length:g}; keep one of the two"
            )

    @property
    def large_pulley(self) -> float | None:
        """As given, or from the ratio if the drive exists already: its pulleys then need not be standard ones."""
        if self.large_pulley_diameter or not self.pulley_diameter:
            return self.large_pulley_diameter
        return self.pulley_diameter * self.ratio if self.belt_length or self.centre_distance else None

    @cached_property
    def service(self) -> Service:
        traction = self.traction_coefficient or traction_for_duty(self.duty, self.shifts)
        return Service(1000 * self.power, self.speed * math.pi / 30, self.ratio, traction)

    @cached_property
    def design(self) -> Design:
        fixed = ("section", "pulley_diameter", "belts", "belt_length", "max_pulley_diameter", "centre_distance")
        return design_drive(
            self.service, large_pulley=self.large_pulley, **{name: getattr(self, name) for name in fixed}
        )

    @property
    def moduli_are_given(self) -> bool:
        """Whether neither modulus is left to be assumed."""
        return all(map(self.states, _MODULI))
