"""A gear's rim as the load passes from tooth to tooth: a sector between two cuts, or the whole ring on spokes.

The mesh is fine at one tooth space. A real gear has tooth spaces at every distance from a spoke, so the spokes are
turned under that one, and the worst place counts.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from scipy import sparse

from fem.body import Body, Elasticity
from fem.fitting import peak_along
from fem.loads import strip_load
from fem.parts.spokes import SpokedRing, Spokes
from fem.surface import SurfaceStrainSamples, SurfaceStress
from meshes.mesh import Floats
from meshes.outline import turned
from meshes.parts.gear import GearSector

_PLACES_IN_A_PITCH = 2  # of the spokes, for each pitch of the teeth
_MOST_PLACES = 40  # more are only needed on a long span, whose stress changes slowly from tooth to tooth
_SAMPLES_AT_AN_END = 6  # three elements' worth, from which a parabola reaches the end of a stretch
_OFF_A_CUT = 1.0  # rim thicknesses; nearer to a fixed cut, the bore feels the singular corner


@dataclass(frozen=True)
class Positions:
    """The spokes' angles that are worst for each quantity; and the loaded teeth at the two ends of the stress range.

    The lower end is None if the root is least stressed with no load at all.
    """

    for_root: float
    for_bore: float
    for_range: float
    highest: int
    lowest: int | None


class Rim:
    """One mesh. `body.load` is the force on the upright tooth, and `force` its vector."""

    def __init__(self, sector: GearSector, body: Body, force: Floats, spokes: Spokes | None) -> None:
        self.sector, self.body, self.force, self.spokes = sector, body, force, spokes
        self.elasticity = Elasticity(body)

    def tooth_load(self, tooth: int) -> Floats:
        if tooth == 0 and self.body.load is not None:
            return self.body.load
        force = turned(self.force, -tooth * self.sector.pitch)
        return strip_load(self.body.mesh, "teeth", self.sector.load_point(tooth), 0, force)

    def loads(self, worst: Positions) -> tuple[Floats, Floats, Floats]:
        """With the spokes' reactions: the loads for the root's and the bore's tension, and for the stress range."""
        swing = self.tooth_load(worst.highest) - (0 if worst.lowest is None else self.tooth_load(worst.lowest))
        cases = (self.tooth_load(0), worst.for_root), (self.tooth_load(0), worst.for_bore), (swing, worst.for_range)
        if self.spokes is None:
            return cases[0][0], cases[1][0], swing
        rings = {angle: self._ring(self.spokes, angle) for angle in {angle for _, angle in cases}}
        root, bore, swing = (rings[angle].balanced(load) for load, angle in cases)
        return root, bore, swing

    def worst_positions(self) -> Positions:
        """Tries every tooth at every place of the spokes. Stress along a free surface follows the strain."""
        teeth, mesh = self.sector.tooth_numbers, self.body.mesh
        root, bore = SurfaceStrainSamples(mesh, "root"), SurfaceStrainSamples(mesh, "bore")

        def strains(gauges: SurfaceStrainSamples, displacements: Floats) -> Floats:
            return np.array([gauges.stretch(moved.reshape(-1, 2)) for moved in displacements])

        loads = sparse.vstack([sparse.csr_array(self.tooth_load(tooth).reshape(1, -1)) for tooth in teeth], "csr")
        responses = np.array([self.elasticity.response(load) for load in loads.toarray()])
        unheld = strains(root, responses), strains(bore, responses)
        upright, found = teeth.index(0), {}
        for angle in self._spoke_angles():
            at_root, at_bore = unheld
            if self.spokes is not None:
                ring = self._ring(self.spokes, angle)
                reactions = ring.reactions(loads)
                at_root = at_root + reactions @ strains(root, ring.responses)
                at_bore = at_bore + reactions @ strains(bore, ring.responses)
            history = np.vstack([at_root, np.zeros(at_root.shape[1])])  # its last row is the unloaded gear
            swings = np.ptp(history, axis=0)
            ends = history[:, swings.argmax()]
            in_bore = self._largest_on_bore(bore.points, at_bore[upright], angle)
            found[angle] = at_root[upright].max(), in_bore, swings.max(), ends[:-1].argmax(), ends.argmin()
        for_root, for_bore, for_range = (max(found, key=lambda angle: found[angle][i]) for i in range(3))
        *_, highest, lowest = found[for_range]
        return Positions(for_root, for_bore, for_range, teeth[highest], teeth[lowest] if lowest < len(teeth) else None)

    def bore_peak(self, surface: SurfaceStress, values: Floats, worst: Positions) -> float:
        """The largest of values (height, point) on the free stretches of the bore."""
        return max(self._largest_on_bore(surface.points, row, worst.for_bore) for row in values)

    def _largest_on_bore(self, points: Floats, values: Floats, spoke_angle: float) -> float:
        angles = self.sector.angle_of(points + self.sector.origin)
        peaks = []
        for start, end in self._free_stretches(spoke_angle):
            along = (angles - start) % (2 * np.pi)
            inside = along < end - start
            if inside.any():
                peaks.append(_largest_between(along[inside], values[inside], end - start))
        return max(peaks, default=0.0)

    def _free_stretches(self, spoke_angle: float) -> list[tuple[float, float]]:
        """The angles between which the bore is clear of spokes and cuts."""
        sector = self.sector
        if self.spokes is None:
            half = np.pi * sector.sector_teeth / abs(sector.teeth)
            clear = max(half - _OFF_A_CUT * abs(sector.root_radius / sector.bore_radius - 1), half / 2)
            return [(-clear, clear)]
        pitch = 2 * np.pi / self.spokes.count
        covered = 2 * math.asin(self.spokes.width / 4 / abs(sector.bore_radius))
        starts = spoke_angle + pitch * np.arange(self.spokes.count)
        return [(start + covered, start + pitch - covered) for start in starts]

    def _spoke_angles(self) -> list[float]:
        if self.spokes is None:
            return [0.0]
        places = min(math.ceil(_PLACES_IN_A_PITCH * abs(self.sector.teeth) / self.spokes.count), _MOST_PLACES)
        return np.linspace(0, 2 * np.pi / self.spokes.count, places, endpoint=False).tolist()

    def _ring(self, spokes: Spokes, angle: float) -> SpokedRing:
        upright = np.pi if self.sector.teeth < 0 else 0.0
        return SpokedRing(self.elasticity, -self.sector.origin, spokes, upright + angle)


def _largest_between(places: Floats, values: Floats, length: float) -> float:
    """Of samples between 0 and a length. The largest may lie at an end, which no sample reaches."""
    order = np.argsort(places)
    places, values = places[order], values[order]
    ends = [
        Polynomial.fit(places[part], values[part], min(2, len(places[part]) - 1))(end)
        for part, end in ((slice(_SAMPLES_AT_AN_END), 0), (slice(-_SAMPLES_AT_AN_END, None), length))
        if len(places) > 1
    ]
    return float(max([peak_along(places, values, window=3)[1] if len(places) > 1 else values[0], *ends]))
