"""Solves a line contact of finite length, and reads its quantities."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.parts.finite_line import grid
from fem.parts.finite_line.contact import SolvedPatch, solve_on
from fem.parts.finite_line.grid import GridPlan
from fem.parts.finite_line.patch import Patch
from fem.parts.finite_line.problem import FiniteLine
from fem.parts.finite_line.stresses import StressField, StressPeak, stations_to_search, stress_field
from fem.parts.finite_line.tetrahedra import Sampled, in_tetrahedra, sampled
from meshes.graded import middles
from meshes.mesh import Floats, GeometryError
from validation.core.errors import InputError
from validation.core.figures import Scene, Surface
from validation.core.levels import Level, halving_scales
from validation.core.solver_workers import SOLVER_WORKERS

SCALES = halving_scales(1.27, 6, 3.5)
_FIELD_SCALE = 1.5  # of the tetrahedra in the field files
_FLATTENED = 0.03  # of its radius: a ring that gives way by more is no longer linear
_PICTURE_SHARE = 0.45  # of the patch's length, to which its width is stretched


def plan_of(line: FiniteLine) -> GridPlan:
    SOLVER_WORKERS.start()
    try:
        return grid.adapted_plan(line, solve_on)
    except GeometryError as error:
        raise InputError(str(error)) from error


@dataclass(frozen=True, eq=False)
class SolvedLine:
    """The solution on one mesh."""

    plan: GridPlan
    patch: SolvedPatch
    fields: Mapping[str, StressField]
    """Of the elastic bodies, by their names."""

    @classmethod
    def at(cls, plan: GridPlan, scale: float) -> "SolvedLine":
        patch, fields = grid.solved_whole(plan, scale, solve_on), {}
        for body in (body for body in plan.line.bodies if body.material):
            solved = patch.bodies[body.name]
            fields[body.name] = stress_field(solved, patch, stations_to_search(body, solved, patch))
        return cls(plan, patch, fields)

    @cached_property
    def peaks(self) -> dict[str, StressPeak]:
        return {name: field.largest_von_mises() for name, field in self.fields.items()}

    @cached_property
    def singularities(self) -> Mapping[float, str]:
        """By their places along the axis. They follow from the geometry, since coarse meshes look converged there."""
        line = self.plan.line
        narrower = min(line.bodies, key=lambda body: body.width).name
        ends = grid.loaded_ends(line, self.patch) if line.has_singular_ends else []
        causes = [(place, f"the sharp end of the {narrower}") for place in ends]
        causes += [(place, "a kink in the profile") for place in grid.loaded_kinks(line, self.patch)]
        return {place: f"{cause} (y = {'±' * line.is_mirrored}{place:.5g} mm)" for place, cause in causes}

    @cached_property
    def sampled_bodies(self) -> list[Sampled]:
        return sampled(self.plan.line, self.patch, in_tetrahedra(self.plan, _FIELD_SCALE).bodies)

    def level(self, values: Mapping[str, float]) -> Level:
        """With all that a result says beside these values."""
        singular, patch = self.singularities, self.patch
        unbounded = [name for name in values if singular and (name == "peak_pressure" or name.endswith("von_mises"))]
        return Level(
            values,
            [],
            self,
            warnings=list(self._warnings()),
            von_mises={name: self._regular_von_mises(name) for name in self.fields},
            unknowns=sum(body.section.unknowns for body in patch.bodies.values()),
            places=dict.fromkeys(unbounded, next(iter(singular.values()), "")),
            unbounded=unbounded,
            von_mises_quantities={f"{name}_von_mises": name for name in self.fields},
            singular_places=list(singular.values()),
            sampled_bodies=lambda: self.sampled_bodies,
        )

    def _regular_von_mises(self, name: str) -> float:
        if self.singularities:
            return self.fields[name].largest_away_from(list(self.singularities), self.patch.half_width / 2)
        return self.peaks[name].value

    def _warnings(self) -> Iterator[str]:
        roller = self.plan.line.roller
        if roller.is_ring and self.patch.approach > _FLATTENED * roller.radius:
            share = 100 * self.patch.approach / roller.radius
            yield f"The hollow roller flattens by about {share:.2g} % of its radius, and the FE model is linear."


def patch_scene(patch: Patch, highest: float) -> Scene:
    """From above, with the axis from left to right."""
    first, last = patch.ends
    stretch = max(math.floor(_PICTURE_SHARE * (last - first) / (2 * patch.half_width)), 1)
    along, across = (np.r_[edges[0], middles(edges), edges[-1]] for edges in (patch.along, patch.across))
    points = np.stack(np.broadcast_arrays(along, stretch * across[:, None], 0.0), axis=-1)
    surface = _grid_surface(points, np.pad(patch.pressure, 1, "edge")).mirrored(1, *[0] * patch.is_mirrored)
    caption = "The pressure over the patch, with the axis from left to right."
    if stretch > 1:
        caption += f" Its width is stretched {stretch} times."
    width = 1.1 * max(last - first, 2.8 * stretch * patch.half_width)
    return Scene(
        "patch", caption, "pressure [MPa]", [surface], [(first + last) / 2, 0, 0], width, (0, highest), edges=False
    )


def _grid_surface(points: Floats, values: Floats) -> Surface:
    numbers = np.arange(values.size).reshape(values.shape)
    corners = np.stack([numbers[:-1, :-1], numbers[:-1, 1:], numbers[1:, 1:], numbers[1:, :-1]], axis=-1).reshape(-1, 4)
    return Surface(points.reshape(-1, 3), np.vstack([corners[:, :3], corners[:, [0, 2, 3]]]), values.ravel())
