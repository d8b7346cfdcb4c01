"""What a roller does under given forces from its seat: the one result that all the roller formulas return."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytic.contact.hertz import line_pressure
from analytic.roller.geometry import Roller, curvature_difference, hertz_contact
from analytic.roller.ring import Array
from analytic.roller.stresses import LayerStresses, SeatLoad, layer_stresses, radial_deflection


@dataclass(frozen=True)
class RollerResponse:
    """What a ring theory gives for a squeezed roller.

    In N/mm, mm, MPa and radians. Arrays run over `angles`, from 0 to π/2; the other quarters mirror it.

    line_load           resultant along the load axis
    approach            of the two seats, by bending alone
    peak_angle          γ; zero while the contact is one line
    contact_half_angle  γ plus the half-width of the local Hertz patch
    patch_forces        radial force on one patch of each interface, the seat first
    peak_pressure       of the local Hertz patch on the seat
    interior_pressure   on the seat between the patches; zero for lift-off
    seat_penetration    how far the ring, as the method deflects it, passes through the seat; a real ring does not
    pressures           a row for each interface, the seat first. A patch force is drawn as a Hertz pressure over the
                        seat's patch on every interface: Hertz gives no width between layers of equal radius.
    """

    line_load: float
    approach: float
    peak_angle: float
    contact_half_angle: float
    patch_forces: tuple[float, ...]
    peak_pressure: float
    interior_pressure: float
    seat_penetration: float
    angles: Array
    deflection: Array
    stresses: LayerStresses
    pressures: Array

    @property
    def bore_stresses(self) -> tuple[float, ...]:
        """Largest magnitude of the hoop stress on the bore of each layer, outermost first."""
        return tuple(np.abs(self.stresses.bore).max(axis=1).tolist())

    @property
    def bore_stress(self) -> float:
        """Largest magnitude of the hoop stress on any layer's bore."""
        return max(self.bore_stresses)


def roller_response(roller: Roller, loads: Sequence[SeatLoad], *, mid_surface: bool) -> RollerResponse:
    """The response to seat loads of which at least one is concentrated. The outermost such load is the patch.

    The paper gives no approach. Here the seat is placed to touch the ring at the patch, across the gap
    Δκ a² (1 - cos φ) that the method's own condition on curvature implies.

    >>> round(roller_response(Roller(50, 50.5, [2.5]), [SeatLoad(1, 0)], mid_surface=True).approach, 4)
    0.1147
    """
    patch = max((load for load in loads if load.half_angle == 0), key=lambda load: load.angle)
    local = hertz_contact(roller, _patch_force(patch))
    spread = local.half_width / roller.outer_radius
    angles = np.union1d(np.linspace(0, np.pi / 2, 361), patch.angle + spread * np.arange(-20, 21) / 20)
    angles = angles[(angles >= 0) & (angles <= np.pi / 2)]

    clearance = curvature_difference(roller, mid_surface=mid_surface) * float(roller.mid_radii[0]) ** 2
    at_patch = float(radial_deflection(roller, loads, patch.angle))
    travel = (at_patch + clearance * (1 - math.cos(patch.angle))) / math.cos(patch.angle)
    deflection = radial_deflection(roller, loads, angles)
    penetration = travel * np.cos(angles) - clearance * (1 - np.cos(angles)) - deflection

    passed_on = np.cumsum(roller.load_shares[::-1])[::-1]
    face_radii = roller.mid_radii + np.array(roller.layers) / 2
    seat_pressure = sum((_pressure(roller, load, angles) for load in loads), np.zeros_like(angles))
    interior = sum(float(_pressure(roller, load, np.zeros(1))[0]) for load in loads if load is not patch)
    return RollerResponse(
        line_load=sum(
            2 * load.force * math.cos(load.angle) * float(np.sinc(load.half_angle / np.pi)) for load in loads
        ),
        approach=2 * travel,
        peak_angle=patch.angle,
        contact_half_angle=patch.angle + spread,
        patch_forces=tuple((local.line_load * passed_on).tolist()),
        peak_pressure=local.peak_pressure,
        interior_pressure=interior,
        seat_penetration=max(float(penetration.max()), 0.0),
        angles=angles,
        deflection=deflection,
        stresses=layer_stresses(roller, loads, angles),
        pressures=np.outer(passed_on * roller.outer_radius / face_radii, seat_pressure),
    )


def _patch_force(load: SeatLoad) -> float:
    """On the load axis a force and its mirror image are one patch."""
    return 2 * load.force if load.angle == 0 else load.force


def _pressure(roller: Roller, load: SeatLoad, angles: Array) -> Array:
    distances = np.abs(angles - np.array([[load.angle], [-load.angle]]))
    if load.half_angle > 0:
        return (distances <= load.half_angle).sum(axis=0) * load.force / (2 * load.half_angle * roller.outer_radius)
    pressures = line_pressure(hertz_contact(roller, _patch_force(load)), roller.outer_radius * distances)
    return pressures[0] if load.angle == 0 else pressures.sum(axis=0)
