"""Presses two curved bodies together on one mesh, and if they yield, unloads them again."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem.contact import ContactSolution, ContactSolver
from fem.errors import SolveError
from fem.parts.curved.model import EDGE_DOUBT, CurvedPair, curved_problem, face_limits
from fem.parts.curved.pressure import Patch, patch_on_a_line, patch_on_a_surface, yielded_patch
from fem.parts.wheel_measures import CentredContact
from fem.plasticity import JUST_TOUCHING, LoadPath
from meshes.mesh import Floats, GeometryError

_LOAD_STEPS, _STEPS_TO_HALF = 14, 1.5  # at scale 1; like the elements, they shrink with the scale
_PROBE = 1.06  # the force, times and over this, gives the stiffness; the edge then crosses a few elements
_PILOTS = 7
_SIZED_WELL = 0.05  # of a semi-axis, for a mesh that has no zone at the patch's edge
_AT_THE_LIMIT = 0.97  # of the face that may touch


@dataclass(frozen=True, eq=False)
class Indentation:
    """Two curved bodies pressed together, on one mesh.

    Attributes:
        pair: The bodies.
        solution: Under the whole force.
        patch: Its size and pressures.
        centred: The measurements on a bare elastic contact, which are those of a wheel.
        stiffness: dP/dδ, of a coated sphere.
        path: The load factor and the solution at each step up and down again, if a body can yield.
    """

    pair: CurvedPair
    solution: ContactSolution
    patch: Patch
    centred: CentredContact | None = None
    stiffness: float | None = None
    path: Sequence[tuple[float, ContactSolution]] = ()

    @property
    def semi_axes(self) -> Floats:
        """From the axis of the load to the edge, in a straight line."""
        return self.patch.semi_axes * np.sinc(self.patch.semi_axes * self.pair.datum.curvatures / np.pi)

    def unloaded_to(self, share: float) -> ContactSolution:
        return next(solution for reached, solution in self.path[::-1] if reached >= share)


def press(pair: CurvedPair, scale: float, unload: bool = True) -> Indentation:
    if pair.can_yield:
        return _beyond_yield(pair, scale, unload)
    solver = ContactSolver(curved_problem(pair, scale))
    solution = solver.solve()
    contact = solution.contacts[0]
    if not pair.coating:
        centred = CentredContact(solution, pair.stretch)
        return Indentation(
            pair, solution, Patch(centred.semi_axes, centred.peak_pressure, centred.peak_pressure), centred
        )
    if pair.dimension == 3:
        return Indentation(pair, solution, patch_on_a_surface(contact, pair.stretch[:2]))
    patch = patch_on_a_line(contact, pair.state == "axisymmetric")
    if pair.state != "axisymmetric":
        return Indentation(pair, solution, patch)
    more, less = (solver.solve(share=share).travel[0] for share in (_PROBE, 1 / _PROBE))
    exponent = 2 * math.log(_PROBE) / math.log(more / less)
    return Indentation(pair, solution, patch, stiffness=exponent * pair.force / solution.travel[0])


def _beyond_yield(pair: CurvedPair, scale: float, unload: bool) -> Indentation:
    path = LoadPath(curved_problem(pair, scale))
    loaded = path.load(math.ceil(_LOAD_STEPS / scale)).contact
    assert loaded is not None
    steps = math.ceil(_STEPS_TO_HALF / scale)
    to_half, to_none = np.linspace(1, 0.5, steps + 1)[1:], 0.5 * np.linspace(1, 0, steps + 2)[1:-1] ** 2
    for share in (*to_half, *to_none, JUST_TOUCHING) if unload else ():
        path.go_to(float(share))
    measure = patch_on_a_line if pair.coating else yielded_patch
    patch = measure(loaded.contacts[0], pair.state == "axisymmetric")
    return Indentation(
        pair, loaded, patch, path=[(stage.share, stage.contact) for stage in path.stages if stage.contact]
    )


def sized(pair: CurvedPair, scale: float) -> Indentation:
    """A trial solve whose mesh fits the patch that it finds. Its `pair` expects that patch."""
    tolerance = EDGE_DOUBT if pair.dimension == 2 and (pair.coating or pair.can_yield) else _SIZED_WELL
    for _ in range(_PILOTS):
        pilot = press(pair, scale, unload=False)
        found, expected = pilot.semi_axes, np.array(pair.patch)
        pair = replace(pair, patch=tuple(found))
        if (found > _AT_THE_LIMIT * face_limits(pair)).any():
            raise GeometryError(
                "the contact would wrap so far around a body that its edge could not be found; reduce force, or "
                "draw the bodies in a `part` case"
            )
        if np.abs(found / expected - 1).max() < tolerance:
            return replace(pilot, pair=pair)
    raise SolveError("the trial solves did not settle on the size of the patch")
