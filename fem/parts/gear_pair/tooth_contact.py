"""Two meshed gears, solved at any position. Each is factored once, and then only turned."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from _verifem_workers.spare_core import side_by_side
from fem.body import Body, Elasticity, Support, TurnedElasticity
from fem.contact import Contact, ContactProblem, ContactSolution, ContactSolver, Face, Interface, RigidBodyMotion
from fem.contact.curves import interface_on
from fem.contact.peak_pressure import narrow_patch_peak
from fem.errors import SizeLimitError
from fem.fitting import peak_along
from fem.parts.gear_pair.kinematics import Gear, GearPair, ToothPair, gaps_to
from fem.parts.gear_pair.mesh_density import MeshPlan
from fem.stress import Deformed
from fem.surface import SurfaceStrainSamples
from meshes.mesh import Floats, Indices, Mesh
from meshes.outline import turned
from meshes.parts.gear_wheel import Marks, mesh_wheel, of_tooth

# Gaps beyond a pair's least, in unit approaches. A patch under the whole load ends where it is 0.64.
_SEARCHED = 1.2
_PAIRED = 16.0
_FEWEST_SEARCHED, _FEWEST_PAIRED = 4, 8  # facets
_MOST_UNKNOWNS = 1_000_000  # which take about 4 GB
_IDLE_TEETH = 2  # on each side of the working ones


@dataclass(frozen=True)
class ToothContact:
    """One pair of teeth at its `place`: its normal force over the load, its peak pressure, and each root's tension.

    The pressure is that of one node if the patch reaches a `corner`, where it is singular.
    """

    place: float
    share: float
    pressure: float
    corner: bool
    root_stresses: tuple[float, float]


@dataclass(frozen=True)
class Instant:
    """The gears solved at one position.

    `approach` is how far the mate lags along the line of action, and `slack` how far it would without load.
    """

    position: float
    approach: float
    slack: float
    touches: dict[int, ToothContact]


class MeshedPair:
    """The mate's bore is fixed, and the first gear's turns as a rigid hub under the torque."""

    def __init__(self, pair: GearPair, plan: MeshPlan, scale: float) -> None:
        self.pair, self.plan = pair, plan
        self.bodies = side_by_side(*(partial(_body, *both, scale) for both in zip(pair.gears, plan.marks, strict=True)))
        self._along_roots = [
            {tooth: _along_root(gear, body.mesh, tooth) for tooth in marks}
            for gear, body, marks in zip(pair.gears, self.bodies, plan.marks, strict=True)
        ]

    @cached_property
    def _factors(self) -> list[Elasticity]:
        if (unknowns := sum(body.unknowns for body in self.bodies)) > _MOST_UNKNOWNS:
            raise SizeLimitError(f"the pair has {unknowns:,} degrees of freedom, and the limit is {_MOST_UNKNOWNS:,}")
        return [Elasticity(body) for body in self.bodies]

    def problem(self, position: float, only: Collection[int] = ()) -> tuple[ContactProblem, dict[int, ToothPair]]:
        """With every pair that may touch, or `only` some."""
        pair, (first, last) = self.pair, self.plan.reach
        places = {number: position + number * pair.base_pitch for number in only or self.plan.marks[0]}
        facings = {number: pair.facing(place) for number, place in places.items() if first <= place <= last}
        facings = {number: facing for number, facing in facings.items() if np.isfinite(facing.gap)}
        stances = pair.stances(position)
        meshes = [body.mesh.moved(stance.placed) for body, stance in zip(self.bodies, stances, strict=True)]
        faces: list[dict[str, Indices]] = [{}, {}]
        interfaces = []
        for number, facing in facings.items():
            of_each_gear, search_gap = self._facing_facets(meshes, number, facing)
            for named, facets in zip(faces, of_each_gear, strict=True):
                named[of_tooth("contact", number)] = facets
            interfaces.append(replace(self._interface(number, facing), search_gap=search_gap))
        bodies = [
            replace(body, mesh=replace(mesh, boundaries={**mesh.boundaries, **named}))
            for body, mesh, named in zip(self.bodies, meshes, faces, strict=True)
        ]
        hub = RigidBodyMotion(bodies[0].name, (0, 0), pair.load, turn=-1 / pair.gears[0].base_radius)
        return ContactProblem(bodies, interfaces, [hub]), facings

    def _interface(self, number: int, facing: ToothPair) -> Interface:
        sides = facing.carrier, 1 - facing.carrier
        carrier, opposite = (Face(self.bodies[side].name, of_tooth("contact", number)) for side in sides)
        return interface_on(carrier, facing.own, opposite, facing.opposite, 0)

    def _facing_facets(self, meshes: list[Mesh], number: int, facing: ToothPair) -> tuple[list[Indices], float]:
        """For each gear: the slave surfacets near the other flank, and that flank without its rounding.

        And the gap within which to search. A few facets are taken however narrow the patch is.
        """
        flanks = meshes[0].boundaries[of_tooth("flank", number)], meshes[1].boundaries[of_tooth("flank", -number)]
        own, other = facing.carrier, 1 - facing.carrier
        gaps = gaps_to(facing.opposite, meshes[own].points[flanks[own][:, :2].ravel()]).reshape(-1, 2).min(axis=1)
        ordered, unit = np.sort(gaps[np.isfinite(gaps)]), self.pair.unit_approach
        is_near = gaps <= ordered[:_FEWEST_PAIRED].max(initial=facing.gap + _PAIRED * unit)
        search_gap = float(ordered[:_FEWEST_SEARCHED].max(initial=facing.gap + _SEARCHED * unit))
        is_on_flank = np.isfinite(gaps_to(facing.opposite, meshes[other].points[flanks[other][:, 2]]))
        found = [flanks[own][is_near], flanks[other][is_on_flank]]
        return found[::-1] if own else found, search_gap

    def solve(self, position: float, only: Collection[int] = ()) -> tuple[Instant, ContactSolution]:
        problem, facings = self.problem(position, only)
        angles = [stance.angle for stance in self.pair.stances(position)]
        elastic = [TurnedElasticity(*both) for both in zip(self._factors, angles, strict=True)]
        solution = ContactSolver(problem, elastic).solve()
        touches = {
            number: self._touch(position, number, contact, solution)
            for number, contact in zip(facings, solution.contacts, strict=True)
        }
        slack = min(facing.gap for facing in facings.values())
        return Instant(position, float(solution.travel[0]), slack, touches), solution

    def _touch(self, position: float, number: int, contact: Contact, solution: ContactSolution) -> ToothContact:
        order = np.argsort(contact.chart[:, 0])
        corner = bool(contact.pressure[order[[0, -1]]].any())
        pressure = float(contact.pressure.max()) if corner else narrow_patch_peak(contact)
        first, second = (
            _root_stress(deformed, tooth, along[tooth])
            for deformed, tooth, along in zip(solution.bodies, (number, -number), self._along_roots, strict=True)
        )
        share = float(contact.pressure @ contact.areas) / self.pair.load
        return ToothContact(position + number * self.pair.base_pitch, share, pressure, corner, (first, second))


def _body(gear: Gear, marks: dict[int, Marks], scale: float) -> Body:
    teeth, count = abs(gear.sector.teeth), 2 * (max(map(abs, marks)) + _IDLE_TEETH) + 1
    sector = replace(gear.sector, sector_teeth=teeth if count >= teeth - 1 else count)
    return Body(gear.name, mesh_wheel(sector, marks, scale), gear.material, "plane_strain", [Support("bore")])


def _along_root(gear: Gear, mesh: Mesh, tooth: int) -> Floats:
    """Of the points at which the stress in a tooth space is read."""
    upright = turned(SurfaceStrainSamples(mesh, of_tooth("root", tooth)).points, tooth * gear.sector.pitch)
    return gear.sector.root_path.project(upright - gear.sector.origin)[0]


def _root_stress(deformed: Deformed, tooth: int, along: Floats) -> float:
    return peak_along(along, deformed.surface_stress(of_tooth("root", tooth))[1])[1]
