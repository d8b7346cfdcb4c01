"""The parameters of a case, and what makes one impossible."""

from functools import cached_property
from typing import Self

from pydantic import model_validator

from analytic.contact import hertz
from analytic.crane_wheel.sizing import ALLOWABLE_POINT_STRESS
from validation.core.parameters import number
from validation.studies._wheel.handbook import HandbookParameters
from validation.studies._wheel.patch import refuse_slender_patch, refuse_unless_small


class PointParameters(HandbookParameters):
    rail_crown_radius: float = number("mm", "radius of the rail's crown, across the rail")
    allowable_stress: float = number("MPa", "the stress for which each formula sizes a wheel", ALLOWABLE_POINT_STRESS)
    n_p: float | None = number("", "your own n_p for handbook 1a", None)
    k: float | None = number("", "your own K for handbook 3a", None)
    alpha_n: float | None = number("", "your own α_n for handbook 4a", None)

    @model_validator(mode="after")
    def _can_be_solved(self) -> Self:
        refuse_slender_patch(self.wheel_radius, self.rail_crown_radius)
        refuse_unless_small(self.patch_share)
        return self

    def hertz_on(self, wheel_radius: float) -> hertz.EllipticContact:
        return hertz.elliptic_contact(self.force, wheel_radius, self.rail_crown_radius, self.contact_modulus)

    @cached_property
    def hertz(self) -> hertz.EllipticContact:
        return self.hertz_on(self.wheel_radius)

    @property
    def semi_axes(self) -> tuple[float, float]:
        return self.hertz.semi_axis_rolling, self.hertz.semi_axis_lateral

    @property
    def patch_share(self) -> float:
        return max(self.semi_axes[0] / self.wheel_radius, self.semi_axes[1] / self.rail_crown_radius)
