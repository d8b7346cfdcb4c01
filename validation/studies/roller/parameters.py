"""The parameters of a case, and what makes one impossible."""

import math
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analytic.roller import geometry
from analytic.roller.collocation import collocation_at_angle
from validation.core.parameters import Parameters, number, numbers, option

MAX_LAYERS = 5
THINNEST = 1 / 500  # of the radius; the contact unknowns grow as its inverse


class RollerParameters(Parameters):
    outer_radius: float = number("mm", "outer radius of the roller")
    seat_radius: float = number("mm", "radius of the two concave seats")
    layers: list[Annotated[float, Field(gt=0)]] = numbers(
        "mm", "thickness of each layer, outermost first", min_length=1, max_length=MAX_LAYERS
    )
    line_load: float | None = number(
        "N/mm", "force for each unit of length; required, unless contact_angle is given", None
    )
    contact_angle: float | None = number("deg", "in place of line_load: the paper's load for this angle γ", None, lt=90)
    layer_clearance: float = number("mm", "radial clearance between layers; negative is an interference", 0.0, gt=-1e12)
    seat: Literal["auto", "rigid", "elastic"] = option(
        "rigid, elastic, or auto: elastic if a second material is given", "auto"
    )

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.seat == "auto":
            given = {"youngs_modulus_2", "poisson_ratio_2"} & self.model_fields_set
            self.__dict__["seat"] = "elastic" if given else "rigid"
        clearance = self.seat_radius - self.outer_radius
        if clearance <= 0:
            raise ValueError(
                "seat_radius: the seat is no larger than the roller; make it more than outer_radius, "
                f"{self.outer_radius:g} mm"
            )
        if sum(self.layers) + (len(self.layers) - 1) * max(self.layer_clearance, 0) > 0.98 * self.outer_radius:
            raise ValueError(
                "layers: together they are thicker than the radius, or leave no bore; thin them or raise outer_radius"
            )
        if min(self.layers) < THINNEST * self.outer_radius:
            raise ValueError(
                f"layers: the thinnest that can be meshed is {THINNEST * self.outer_radius:.3g} mm, 1/500 of the radius"
            )
        if -self.layer_clearance * (len(self.layers) - 1) >= min(clearance, 0.5 * min(self.layers)):
            raise ValueError(
                "layer_clearance: this interference would jam the roller in its seats or crush a layer; reduce it"
            )
        if (self.line_load is None) == (self.contact_angle is None):
            raise ValueError("line_load: give it, or contact_angle in its place, but not both")
        if self.contact_angle is not None:
            self.settle(
                line_load=collocation_at_angle(self.roller, math.radians(self.contact_angle)).response.line_load
            )
        if geometry.hertz_contact(self.roller, self.load).half_width < 1e-5 * self.outer_radius:
            raise ValueError("line_load: the contact would be too small to mesh; raise it")
        return self

    @property
    def load(self) -> float:
        return self.line_load or 0.0

    @cached_property
    def roller(self) -> geometry.Roller:
        seat = self.material_2.youngs_modulus if self.seat == "elastic" else math.inf
        materials = self.youngs_modulus, self.poisson_ratio, seat, self.material_2.poisson_ratio
        return geometry.Roller(self.outer_radius, self.seat_radius, tuple(self.layers), *materials)
