"""The parameters of a case, and what makes one impossible."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from analytic.roller import geometry
from analytic.roller.collocation import collocation_at_angle
from meshes.parts.roller import FLAT_SEAT
from validation.core.parameters import Parameters, StandIn, diameter_for, number, numbers, option

MAX_LAYERS = 5
THINNEST = 1 / 500  # of the radius; the contact degrees of freedom grow as its inverse


class RollerParameters(Parameters):
    STAND_INS: ClassVar[Mapping[str, StandIn]] = {"outer_diameter": diameter_for("outer_radius")}

    outer_radius: float = number("mm", "outer radius of the roller")
    outer_diameter: float | None = number("mm", "in place of outer_radius", None)
    seat_radius: float = number("mm", "radius of the two concave seats, or flat", infinite="flat")
    layers: list[Annotated[float, Field(gt=0)]] = numbers(
        "mm", "thickness of each layer, outermost first", min_length=1, max_length=MAX_LAYERS
    )
    line_load: float | None = number(
        "N/mm", "force for each unit of length; required, but for contact_angle or a press fit", None, ge=0
    )
    contact_angle: float | None = number("deg", "in place of line_load: the paper's load for this angle γ", None, lt=90)
    layer_clearance: float = number("mm", "radial clearance between layers; negative is an interference", 0.0, gt=-1e12)
    seat: Literal["auto", "rigid", "elastic"] = option(
        "rigid, elastic, or auto: elastic if a second material is given", "auto"
    )
    seat_thickness: float | None = number("mm", "FE: of an elastic seat; default: the roller's radius", None)

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.seat == "auto":
            given = {"youngs_modulus_2", "poisson_ratio_2"} & self.model_fields_set
            self.model_fields_set.discard("seat")
            self.__dict__["seat"] = "elastic" if given and self.youngs_modulus_2 != math.inf else "rigid"
        if self.youngs_modulus == math.inf:
            raise ValueError("youngs_modulus: a rigid roller has no stress to find; pin-bushing takes a rigid pin")
        if self.seat_thickness is not None and not 0.1 <= self.seat_thickness / self.outer_radius <= 10:
            raise ValueError("seat_thickness: must be 0.1 to 10 times outer_radius")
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
        if self.is_press_fit and self.contact_angle is None:
            self.settle(line_load=0.0)
        if (self.line_load is None) == (self.contact_angle is None):
            raise ValueError("line_load: give it, or contact_angle in its place, but not both")
        if self.contact_angle is not None:
            self.settle(
                line_load=collocation_at_angle(self.roller, math.radians(self.contact_angle)).response.line_load
            )
        if self.load == 0 and not self.is_press_fit:
            raise ValueError("line_load: is zero; only layers pressed together, a negative layer_clearance, need none")
        if self.load and geometry.hertz_contact(self.roller, self.load).half_width < 1e-5 * self.outer_radius:
            raise ValueError("line_load: the contact would be too small to mesh; raise it")
        return self

    @property
    def load(self) -> float:
        return self.line_load or 0.0

    @property
    def is_press_fit(self) -> bool:
        return len(self.layers) > 1 and self.layer_clearance < 0

    @property
    def finite_seat_radius(self) -> float:
        return FLAT_SEAT * self.outer_radius if self.seat_radius == math.inf else self.seat_radius

    @cached_property
    def roller(self) -> geometry.Roller:
        seat = self.material_2.youngs_modulus if self.seat == "elastic" else math.inf
        materials = self.youngs_modulus, self.poisson_ratio, seat, self.material_2.poisson_ratio
        return geometry.Roller(self.outer_radius, self.finite_seat_radius, tuple(self.layers), *materials)
