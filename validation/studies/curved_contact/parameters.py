"""The parameters of a case, and what makes one impossible."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar, Self, cast

from pydantic import model_validator

from analytic.contact import hertz, hertz_stress
from analytic.contact.layered import Layer, LayeredContact, layered_contact
from fem.material import Material, State
from validation.core.parameters import LARGEST, Parameters, number
from validation.studies._wheel.patch import refuse_unless_small

_MOST_SLENDER = 1000  # the ratio of the effective radii; the patch is then 70 times as long as wide
_WIDEST_WRAP = 1.2  # Hertz's semi-axis over a body's radius; the true patch then spans about 120 degrees
_THINNEST = {2: 0.01, 3: 0.15}  # of a coating, in semi-axes, by the dimension of the mesh
_THICKEST = {2: 300, 3: 20}
_COATING_OF_A_RADIUS = 0.6


def _radius(description: str, default: object = ...) -> float:
    return number("mm", description, default, infinite="flat", ge=-LARGEST)


class CurvedParameters(Parameters):
    WHY_FINITE: ClassVar[Mapping[str, str]] = {"coating_modulus": "make the second body rigid instead"}

    force: float = number("N", "force along the common normal")
    radius_1: float = _radius("radius of the first body; negative is concave, or flat")
    radius_2: float = _radius("that of the second body, in the same plane, with any coating")
    cross_radius_1: float | None = _radius("the first body's radius across that plane; default: as radius_1", None)
    cross_radius_2: float | None = _radius("the second body's; default: as radius_2", None)
    length: float | None = number("mm", "makes it a line contact of this length", None)
    coating_thickness: float | None = number("mm", "thickness of a layer that is bonded to the second body", None)
    coating_modulus: float | None = number("MPa", "its Young's modulus", None)
    coating_poisson_ratio: float | None = number("", "its Poisson's ratio; default: 0.3", None, ge=0, le=0.5)
    poisson_ratio: float = number("", "Poisson's ratio", 0.3, ge=0, le=0.5)
    poisson_ratio_2: float | None = number("", "its Poisson's ratio; default: as the first", None, ge=0, le=0.5)
    yield_stress: float | None = number("MPa", "yield stress of the first body; without it, that stays elastic", None)
    tangent_modulus: float | None = number("MPa", "slope of a tensile test beyond yield; default: 0", None, ge=0)

    @property
    def is_all_rigid(self) -> bool:
        """A coating may lie between two rigid bodies, if the case says so of both."""
        return super().is_all_rigid and not (self.coating_thickness and self.states("youngs_modulus_2"))

    @model_validator(mode="after")
    def _can_be_solved(self) -> Self:
        self._settle_radii()
        self._settle_coating()
        self._check_hardening()
        sizes = self.expected_patch
        refuse_unless_small(max(size * curvature for size, curvature in zip(sizes, self.curvatures, strict=False)))
        if self.patch_share > _WIDEST_WRAP:
            raise ValueError(
                f"the bodies conform so closely that Hertz's patch is {self.patch_share:.2g} times their radius; "
                "reduce force, widen the clearance, or use pin-bushing for a pin in its bore"
            )
        if self.coating_thickness is not None:
            self._check_thickness(self.coating_thickness, min(sizes))
        return self

    def _settle_radii(self) -> None:
        for name in ("radius_1", "radius_2", "cross_radius_1", "cross_radius_2"):
            if getattr(self, name) == 0:
                raise ValueError(f'{name}: cannot be 0; write "flat" for a flat face')
            if self.length is not None and name.startswith("cross") and getattr(self, name) not in (None, math.inf):
                raise ValueError(f"{name}: a line contact is flat along its length; leave out one of the two")
        defaults = (self.radius_1, self.radius_2) if self.length is None else (math.inf, math.inf)
        self.settle(cross_radius_1=defaults[0], cross_radius_2=defaults[1])
        along, across = self.curvatures
        if along <= 0:
            raise ValueError(
                "radius_1 and radius_2: the faces do not curve away from each other; one must be convex, and a "
                "concave one must be the larger"
            )
        if self.length is None and (across < 0 or max(along, across) > _MOST_SLENDER * min(along, across)):
            fault = "do not curve away from each other" if across < 0 else "touch along a line, or nearly so"
            raise ValueError(
                f"cross_radius_1 and cross_radius_2: the faces {fault}. For a line contact leave them out, and give "
                "length; a concave radius must be the larger"
            )

    def _settle_coating(self) -> None:
        names = "coating_thickness", "coating_modulus", "coating_poisson_ratio"
        if any(getattr(self, name) is not None for name in names):
            for name in names[:2]:
                if getattr(self, name) is None:
                    raise ValueError(f"{name}: is missing; a coating needs its thickness and its modulus")
            self.settle(coating_poisson_ratio=0.3)

    def _check_thickness(self, thickness: float, size: float) -> None:
        dimension = 3 if self.state == "solid" else 2
        if not _THINNEST[dimension] <= thickness / size <= _THICKEST[dimension]:
            raise ValueError(
                f"coating_thickness: is {thickness / size:.2g} times the patch's semi-axis, and this model meshes "
                f"{_THINNEST[dimension]:g} to {_THICKEST[dimension]:g}. Leave a thinner one out; for a thicker one, "
                "make the whole body of it"
            )
        if any(0 < _COATING_OF_A_RADIUS * radius < thickness for radius in self.radii[1]):
            raise ValueError(f"coating_thickness: is more than {_COATING_OF_A_RADIUS:g} of the second body's radius")

    def _check_hardening(self) -> None:
        yielding = [material for material in self.materials if material and material.yield_stress < math.inf]
        if self.tangent_modulus and not yielding:
            raise ValueError("tangent_modulus: needs the yield_stress or yield_stress_2 of a body that is not rigid")
        if any(material.tangent_modulus >= material.youngs_modulus for material in yielding):
            raise ValueError("tangent_modulus: must be below the Young's modulus of each body that yields")
        if self.youngs_modulus == math.inf and self.yield_stress is not None and self.yield_stress_2 is None:
            raise ValueError("yield_stress: is that of the first body, which is rigid; give yield_stress_2 instead")

    @property
    def radii(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Of each body: in the plane of `radius_1`, and across it."""
        across = cast(float, self.cross_radius_1), cast(float, self.cross_radius_2)
        return (self.radius_1, across[0]), (self.radius_2, across[1])

    @property
    def curvatures(self) -> tuple[float, float]:
        """Of the gap, in those two planes."""
        first, second = self.radii
        return 1 / first[0] + 1 / second[0], 1 / first[1] + 1 / second[1]

    @property
    def state(self) -> State:
        if self.length is not None:
            return "plane_strain"
        return "axisymmetric" if all(along == across for along, across in self.radii) else "solid"

    @property
    def load(self) -> float:
        """The force, or on a line that on each millimetre."""
        return self.force / (self.length or 1)

    @property
    def materials(self) -> tuple[Material | None, Material | None]:
        """None for a rigid body."""

        def made_of(modulus: float | None, ratio: float | None, strength: float | None) -> Material | None:
            constants = cast(float, modulus), cast(float, ratio), strength or math.inf, self.tangent_modulus or 0
            return None if modulus == math.inf else Material(*constants).solvable

        first = made_of(self.youngs_modulus, self.poisson_ratio, self.yield_stress)
        return first, made_of(self.youngs_modulus_2, self.poisson_ratio_2, self.yield_stress_2)

    @property
    def layer(self) -> Layer | None:
        given = self.coating_thickness, self.coating_modulus, self.coating_poisson_ratio
        base = self.youngs_modulus_2, self.poisson_ratio_2
        return None if given[0] is None else Layer(*cast(tuple[float, ...], (*given, *base)))

    @property
    def faces(self) -> list[Material]:
        """The materials that touch, unless they are rigid."""
        first, second = self.materials
        return list(
            filter(None, [first, Material(self.layer.modulus, self.layer.poisson_ratio) if self.layer else second])
        )

    @property
    def contact_modulus(self) -> float:
        return 1 / sum(1 / material.plane_modulus for material in self.faces)

    @property
    def indenter_modulus(self) -> float:
        """E / (1 - ν²) of the first body."""
        return self.youngs_modulus / (1 - self.poisson_ratio**2)

    @cached_property
    def hertz(self) -> hertz.LineContact | hertz.EllipticContact:
        along, across = self.curvatures
        if self.length is not None:
            return hertz.line_contact(self.load, 1 / along, self.contact_modulus)
        return hertz.elliptic_contact(self.force, 1 / along, 1 / across, self.contact_modulus)

    @property
    def hertz_axes(self) -> tuple[float, ...]:
        if isinstance(self.hertz, hertz.LineContact):
            return (self.hertz.half_width,)
        return self.hertz.semi_axis_rolling, self.hertz.semi_axis_lateral

    @cached_property
    def layered(self) -> LayeredContact:
        """The exact solution for a coating. For an ellipse it is that of a circle with the same mean curvature."""
        radius = 1 / self.curvatures[0] if self.length else 1 / math.sqrt(math.prod(self.curvatures))
        try:
            return layered_contact(self.load, radius, cast(Layer, self.layer), self.indenter_modulus, bool(self.length))
        except ValueError as error:
            raise ValueError(f"coating_thickness: {error}; leave so thin a coating out") from error

    @property
    def expected_patch(self) -> tuple[float, ...]:
        """Its semi-axes if nothing yields."""
        axes = self.hertz_axes
        factor = self.layered.radius / math.prod(axes) ** (1 / len(axes)) if self.layer else 1
        return tuple(factor * size for size in axes)

    @property
    def patch_share(self) -> float:
        """The largest ratio of a semi-axis to a body's radius in its plane."""
        return max(size / abs(r) for body in self.radii for size, r in zip(self.expected_patch, body, strict=False))

    @cached_property
    def overloads(self) -> dict[Material, float]:
        """For each material that has a yield stress: the von Mises stress over it, by Hertz."""
        return {
            material: hertz_stress.max_von_mises(self.hertz, material.poisson_ratio).stress / material.yield_stress
            for material in self.materials
            if material and material.yield_stress < math.inf
        }

    @property
    def weakest(self) -> Material | None:
        """The material that yields first."""
        return max(self.overloads, key=self.overloads.__getitem__, default=None)
