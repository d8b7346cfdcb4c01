"""The parameters of a case, and what makes one impossible."""

import math
from functools import cached_property
from typing import Literal, Self

from pydantic import model_validator

from analytic.contact import creep, hertz
from validation.core.parameters import number, option
from validation.studies._wheel.parameters import WheelParameters
from validation.studies._wheel.patch import refuse_slender_patch, refuse_unless_small


class StickSlipParameters(WheelParameters):
    friction: float = number("", "Coulomb's coefficient μ", le=100)
    traction_ratio: float = number("", "driving force over μ times the normal force; 1 or more is gross slip", ge=0)
    contact_width: float | None = number("mm", "length of a line contact; give this or rail_crown_radius", None)
    rail_crown_radius: float | None = number(
        "mm", "crown radius of the rail, for a point contact", None, infinite="flat"
    )
    rail_radius: float | None = number(
        "mm", "radius of a second cylinder in line contact; default: flat", None, infinite="flat"
    )
    mode: Literal["rolling", "shift"] = option("steady rolling, or a shift from rest", "rolling")

    @model_validator(mode="after")
    def _is_one_kind_of_contact(self) -> Self:
        self.take_flat_as_absent("rail_radius", "rail_crown_radius")
        if (self.contact_width is None) == (self.rail_crown_radius is None):
            raise ValueError(
                "give contact_width for a line contact or rail_crown_radius for a point contact, but not both"
            )
        if self.rail_crown_radius is not None:
            refuse_slender_patch(self.wheel_radius, self.rail_crown_radius)
            if self.rail_radius is not None:
                raise ValueError("rail_radius: belongs to a line contact; leave it out, or give contact_width")
        refuse_unless_small(self.patch_share)
        return self

    @property
    def radius(self) -> float:
        return hertz.effective_radius(self.wheel_radius, self.rail_radius or math.inf)

    @cached_property
    def hertz(self) -> hertz.LineContact | hertz.EllipticContact:
        if self.rail_crown_radius is None:
            return hertz.line_contact(self.force / (self.contact_width or 1), self.radius, self.contact_modulus)
        return hertz.elliptic_contact(self.force, self.wheel_radius, self.rail_crown_radius, self.contact_modulus)

    @property
    def patch(self) -> list[float]:
        found = self.hertz
        return (
            [found.half_width]
            if isinstance(found, hertz.LineContact)
            else [found.semi_axis_rolling, found.semi_axis_lateral]
        )

    @property
    def patch_share(self) -> float:
        return max(
            self.patch[0] / self.wheel_radius, self.patch[-1] / (self.rail_crown_radius or self.rail_radius or math.inf)
        )

    @property
    def constants(self) -> list[creep.ElasticConstants]:
        return [creep.elastic_constants(m.youngs_modulus, m.poisson_ratio) for m in (self.material, self.material_2)]

    @property
    def beta(self) -> float:
        return creep.dundurs_beta(*self.constants)

    @property
    def rolling(self) -> bool:
        return self.mode == "rolling"

    @property
    def gross_slip(self) -> bool:
        return self.traction_ratio >= 1
