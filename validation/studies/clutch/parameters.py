"""The parameters of a case, and what makes one impossible."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Self

import numpy as np
from pydantic import field_validator, model_validator

from analytic.clutch import torque as clutch_torque
from fem.parts.clutch import Holding
from validation.core.errors import about
from validation.core.parameters import LARGEST, Parameters, number, option
from validation.studies.clutch.generatrix import (
    LOCKING_ANGLE,
    ClutchFace,
    profile_of_expression,
    profile_of_points,
    read_generatrix,
)

HOLDINGS: dict[Holding, str] = {
    "sliding": "both backs stay plane and are free to slide radially",
    "clamped": "both backs are clamped",
    "rim": "the plug's back is clamped, and the cup is clamped at its rim",
}
WALLS = 0.02, 10  # the thinnest and thickest, over the length of the face
_PROPORTIONS = 1e-3, 50  # the shortest and longest face, over its largest radius


class ClutchParameters(Parameters):
    generatrix: str | list[list[float]] = option(
        "the radius [mm] as an expression in x, or points [[x, radius], ...] joined by straight lines"
    )
    x_start: float | None = number("mm", "where the face starts; optional with points", None, gt=-LARGEST)
    x_end: float | None = number("mm", "where it ends; optional with points", None, gt=-LARGEST)
    axial_force: float = number("N", "force that presses the faces together")
    friction: float = number("", "coefficient of sliding friction", le=5)
    journal_factor: float = number("", "f' / f of the paper's formulas; its (4) seems to take 4/π", 1.0)
    holding: Holding = option("FE: sliding or clamped backs, or rim: the cup is clamped at its rim", "sliding")
    wall_thickness: float | None = number("mm", "FE: material behind the face; default: half the face's length", None)
    compare_holdings: bool = option("FE: a table of all holdings and walls, stated or not", True)

    _read_generatrix = field_validator("generatrix", mode="before")(read_generatrix)

    @model_validator(mode="after")
    def _is_one_face(self) -> Self:
        start, end = self.x_start, self.x_end
        if isinstance(self.generatrix, str) and (start is None or end is None):
            missing = "x_start" if start is None else "x_end"
            raise ValueError(f"{missing}: is missing; a generatrix that is an expression needs x_start and x_end")
        if (
            start is not None
            and end is not None
            and (end < start or (end == start and isinstance(self.generatrix, str)))
        ):
            raise ValueError(
                f"x_end: must be above x_start, {start:g} mm; a flat disc is a generatrix of two points with one x"
            )
        length, radius = self.profile.face.length, self.profile.radius[-1]
        if not _PROPORTIONS[0] <= length / radius <= _PROPORTIONS[1]:
            raise ValueError(
                f"generatrix: the face is {length:.4g} mm long at a radius of {radius:.4g} mm, and must be "
                f"{_PROPORTIONS[0]:g} to {_PROPORTIONS[1]:g} times that radius; check it, x_start and x_end"
            )
        self.settle(wall_thickness=length / 2)
        if not WALLS[0] <= self.wall / length <= WALLS[1]:
            raise ValueError(f"wall_thickness: must be {WALLS[0] * length:.4g} to {WALLS[1] * length:.4g} mm here")
        return self

    @cached_property
    def profile(self) -> ClutchFace:
        with about("generatrix"):
            if isinstance(self.generatrix, str):
                return profile_of_expression(self.generatrix, self.x_start, self.x_end)
            return profile_of_points(self.generatrix, self.x_start, self.x_end)

    @property
    def wall(self) -> float:
        return self.wall_thickness or 0.0

    @property
    def locks(self) -> bool:
        """Whether any part of the face is self-locking."""
        return bool(self.profile.face.angles.min() < LOCKING_ANGLE)

    @property
    def is_papers_curve(self) -> bool:
        x, radius = self.profile.x, self.profile.radius
        return bool(len(x) > 3 and radius[0] > 0 and np.abs(np.log(radius) - 0.1 * x).max() < 0.01)

    def slipping(
        self, formula: Callable[..., clutch_torque.ClutchTorque], **options: Any
    ) -> clutch_torque.ClutchTorque:
        return formula(self.profile.x, self.profile.radius, self.axial_force, self.friction, **options)
