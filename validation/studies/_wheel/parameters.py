"""What every case of a wheel on a rail states."""

import math
from collections.abc import Mapping
from typing import ClassVar

from validation.core.parameters import Parameters, StandIn, diameter_for, number


class WheelParameters(Parameters):
    STAND_INS: ClassVar[Mapping[str, StandIn]] = {"wheel_diameter": diameter_for("wheel_radius")}
    WHY_FINITE: ClassVar[Mapping[str, str]] = {
        "wheel_radius": "make the round body the wheel, and the flat one the rail",
        "rail_crown_radius": "a flat rail makes a line contact: use wheel-rail-line, with contact_width",
    }

    force: float = number("N", "normal force on the wheel")
    wheel_radius: float = number("mm", "radius of the wheel")
    wheel_diameter: float | None = number("mm", "in place of wheel_radius", None)

    def take_flat_as_absent(self, *names: str) -> None:
        """During validation, for radii whose default is a flat face."""
        self.__dict__.update({name: None for name in names if getattr(self, name) == math.inf})
