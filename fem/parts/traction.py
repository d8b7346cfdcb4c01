"""A wheel on a rail under a tangential force, with Coulomb friction: a shift from rest, or steady rolling along x."""

import math
from functools import cached_property, partial

import numpy as np

from fem.contact import ContactProblem, ContactSolution, ContactSolver, Friction
from fem.contact.area import loaded_area
from fem.contact.patch import loaded_intervals
from fem.elements import sample_facets
from fem.parts.wheel import WheelOnRail, line_problem, point_problem
from fem.shakedown import RequiredYieldStress, below_the_middle, deviators
from meshes.mesh import Floats


def traction_problem(
    pair: WheelOnRail, coefficient: float, rolling: bool, scale: float, stuck: float = 1
) -> ContactProblem:
    """With no tangential force as yet."""
    friction = Friction(coefficient, np.eye(len(pair.patch) + 1)[:-1].tolist(), rolling)
    return point_problem(pair, scale, friction, stuck) if len(pair.patch) == 2 else line_problem(pair, scale, friction)


class TractionSolution:
    """The wheel is driven toward -x, so friction on it points to +x: the leading edge, if it rolls."""

    def __init__(
        self, pair: WheelOnRail, coefficient: float, rolling: bool, ratio: float, scale: float, stuck: float = 1
    ) -> None:
        self.pair, self.coefficient, self.rolling = pair, coefficient, rolling
        self.in_space = len(pair.patch) == 2
        self.solver = ContactSolver(traction_problem(pair, coefficient, rolling, scale, stuck))
        self.force = self.solver.problem.carriages[0].force
        # Unlike materials slip while they are pressed together, so the path matters; its steps shrink with the mesh.
        steps = 1 if rolling or pair.wheel == pair.rail else math.ceil((4 if self.in_space else 12) / scale)
        if not rolling:
            for share in (np.arange(1, steps + 1) / steps) ** (len(pair.patch) + 1):  # even steps in the patch's size
                self.pressed = self.solver.solve([share * self.force, 0])
        for share in np.linspace(0, ratio, (steps + 1) // 2 + 1)[1:]:
            self.solution = self.pull(share)
        self.contact = self.solution.contacts[0]

    def pull(self, ratio: float) -> ContactSolution:
        """Go on to another ratio of traction to limiting friction."""
        return self.solver.solve([self.force, ratio * self.coefficient * self.force])

    def slide(self, solution: ContactSolution) -> float:
        """The creepage, or the shift between the two supports since the wheel was pressed on."""
        return float(solution.travel[1] - (0 if self.rolling else self.pressed.travel[1]))

    def local_shift(self, solution: ContactSolution) -> float:
        """The shift between the two bodies around the patch, without the give of their bulk and mounting.

        Around a loaded spot a surface moves by a rigid amount, by terms that die away as 1/r and faster, and by a
        logarithm that its curvature adds. The rigid amount is fitted on a ring of each face, around the patch.
        """
        rigid = []
        for now, before in zip(solution.bodies, self.pressed.bodies, strict=True):
            mesh = now.body.mesh
            samples, weights = sample_facets(mesh.boundaries["contact"], 5)
            x, y = samples.of(mesh.points)[:, :2].T / max(self.pair.patch)
            radius, angle = np.hypot(x, y), np.arctan2(y, x)
            window = np.maximum((radius - 1.5) * (8 - radius), 0) / radius**2
            root = np.sqrt(weights * np.abs(samples.area_vectors(mesh.points)[:, 2])) * window
            orders = [(0, 0), (0, 2), (-1, 0), (-1, 2), (-3, 0), (-3, 2), (-3, 4)]
            terms = np.column_stack(
                [*(radius**power * np.cos(waves * angle) for power, waves in orders), np.log(radius)]
            )
            moved = samples.of(now.displacement - before.displacement)[:, 0]
            rigid.append(np.linalg.lstsq(terms * root[:, None], moved * root)[0][0])
        return float(rigid[1] - rigid[0])

    def needs(self, body: int) -> RequiredYieldStress:
        """Of a line contact that rolls."""
        field, order = self.solution.bodies[body], np.argsort(self.contact.chart[:, 0])

        def traction(nodal: Floats, points: Floats) -> Floats:
            return np.interp(points[:, 0], self.contact.chart[order, 0], nodal[order])

        points, along = field.surface_stress("contact", partial(traction, self.contact.pressure))
        normal = -traction(self.contact.pressure, points)
        stress = np.zeros((len(points), 3, 3))
        stress[:, 0, 0], stress[:, 1, 1], stress[:, 0, 1] = along, normal, traction(self.contact.shear[0], points)
        first, shear = field.body.lame[0]
        stress[:, 2, 2] = (field.body.state == "plane_strain") * first / (2 * (first + shear)) * (along + normal)
        below = below_the_middle(field, self.pair.curvatures[body], self.pair.patch, self.pair.stretch, ())
        return RequiredYieldStress.most([below, RequiredYieldStress.of_path(deviators(stress, 2), 2)])

    @cached_property
    def reserve(self) -> Floats:
        """The friction that a node could still take: positive where it sticks."""
        limit = self.coefficient * self.contact.pressure
        reserve = limit - np.linalg.norm(self.contact.shear, axis=0)
        return np.where(reserve > 1e-6 * limit.max(), reserve, 0)

    @property
    def stick_fraction(self) -> float:
        """The stuck share of the area of contact."""
        return min(self._extent(self.reserve) / self._extent(self.contact.pressure), 1.0)

    @property
    def pressure_offset(self) -> float:
        """How far ahead of the middle the pressure's resultant acts."""
        return float(np.average(self.contact.chart[:, 0], weights=self.contact.pressure * self.contact.areas))

    def _extent(self, field: Floats) -> float:
        chart, facets = self.contact.chart, self.contact.facets
        if not self.in_space:
            return sum(end - start for start, end in loaded_intervals(chart[:, 0], field))
        return loaded_area(chart, facets, field, [1], self.pair.stretch[:2])
