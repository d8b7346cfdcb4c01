"""The parameters of a case, and what makes one impossible."""

import math
from functools import cached_property
from typing import Self

from pydantic import model_validator

from analytic.contact import hertz
from analytic.crane_wheel.sizing import ALLOWABLE_LINE_STRESS
from validation.core.parameters import number
from validation.studies._wheel.handbook import HandbookParameters
from validation.studies._wheel.patch import refuse_unless_small

_WIDEST_RAIL = 150  # half-widths of the patch; the solid mesh grows in proportion


class LineParameters(HandbookParameters):
    contact_width: float = number("mm", "length of the line of contact")
    rail_radius: float | None = number(
        "mm", "radius of a second cylinder, or flat (the default)", None, infinite="flat"
    )
    rail_corner_radius: float | None = number(
        "mm", "solve in 3-D, the wheel overhanging a rail with this corner radius; 0 is sharp", None, ge=0
    )
    allowable_stress: float = number("MPa", "the stress for which each formula sizes a wheel", ALLOWABLE_LINE_STRESS)

    @model_validator(mode="after")
    def _can_be_solved(self) -> Self:
        self.take_flat_as_absent("rail_radius")
        refuse_unless_small(self.patch_share)
        if self.rail_corner_radius is not None:
            if self.rail_radius is not None:
                raise ValueError("rail_corner_radius: needs a flat rail; leave out rail_radius")
            if not 2 <= self.contact_width / self.hertz.half_width <= _WIDEST_RAIL:
                raise ValueError(
                    f"rail_corner_radius: the 3-D model needs a contact_width of 2 to {_WIDEST_RAIL} times the patch's "
                    f"half-width of {self.hertz.half_width:.3g} mm"
                )
        return self

    def effective_radius(self, wheel_radius: float | None = None) -> float:
        return hertz.effective_radius(wheel_radius or self.wheel_radius, self.rail_radius or math.inf)

    def hertz_on(self, wheel_radius: float) -> hertz.LineContact:
        radius = self.effective_radius(wheel_radius)
        return hertz.line_contact(self.force / self.contact_width, radius, self.contact_modulus)

    @cached_property
    def hertz(self) -> hertz.LineContact:
        return self.hertz_on(self.wheel_radius)

    @property
    def patch_share(self) -> float:
        return self.hertz.half_width / min(self.wheel_radius, self.rail_radius or math.inf)
