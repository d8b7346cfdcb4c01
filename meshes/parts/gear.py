"""A sector of a spur gear, with the loaded tooth upright in the middle and the origin at its root."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from meshes.mesh import Floats, Mesh
from meshes.outline import Edge, arc, closed, line, on_circle, spline, turned
from meshes.section import mesh_section
from meshes.sizing import Sizing, Zone


@dataclass(frozen=True, eq=False)
class GearSector:
    """The right half of the upright tooth about the gear's centre, and how much of the gear to model.

    `fillet` runs up from the root circle; `flanks` continue it to the tip in one or two pieces, and the load acts at
    the end of the first. With as many `sector_teeth` as `teeth` it is the whole ring. `passing` refines the whole
    tooth space, for a load that passes from tooth to tooth.
    """

    teeth: int
    fillet: Floats
    flanks: tuple[Floats, ...]
    bore_radius: float
    sector_teeth: int
    passing: bool = False

    @property
    def root_radius(self) -> float:
        return float(np.linalg.norm(self.fillet[0]))

    @property
    def is_ring(self) -> bool:
        return self.sector_teeth == self.teeth

    @property
    def tooth_numbers(self) -> range:
        """Counted clockwise from the upright tooth."""
        return range(-(self.sector_teeth // 2), (self.sector_teeth + 1) // 2)

    @property
    def module(self) -> float:
        """Near enough for a size."""
        return 2 * self.root_radius / (self.teeth - 2)

    def load_point(self, tooth: int = 0) -> Floats:
        """In the mesh."""
        return turned(self.flanks[0][-1], -2 * np.pi * tooth / self.teeth) - self.origin

    @property
    def origin(self) -> Floats:
        return np.array([0.0, self.root_radius])


def mesh_gear(sector: GearSector, scale: float) -> Mesh:
    """Boundaries: `root` (the tooth space beside the loaded flank), `back_root` (the other), `teeth`, `cut`, `bore`."""
    teeth, sizing = _teeth(sector), _sizing(sector).scaled(scale)
    if sector.is_ring:
        bore = arc("bore", sector.bore_radius, -np.pi, np.pi)
        return mesh_section(_shifted(teeth, sector.origin), sizing, [_shifted(bore, sector.origin)])
    end = np.pi * sector.sector_teeth / sector.teeth
    cut = line("cut", teeth[-1].points[-1], on_circle(sector.bore_radius, end))
    outline = closed([*teeth, cut, *arc("bore", sector.bore_radius, end, -end)], last="cut")
    return mesh_section(_shifted(outline, sector.origin), sizing)


def _shifted(edges: list[Edge], origin: Floats) -> list[Edge]:
    return [
        Edge(edge.name, edge.points - origin, None if edge.centre is None else edge.centre - origin) for edge in edges
    ]


def _teeth(sector: GearSector) -> list[Edge]:
    pitch = 2 * np.pi / sector.teeth
    root, tip = sector.fillet[0], sector.flanks[-1][-1]
    root_angle, tip_angle = np.arctan2(*root), np.arctan2(*tip)
    has_land = pitch / 2 - root_angle > 1e-3 * pitch  # a full-radius cutter leaves none
    fillet = sector.fillet if has_land else np.vstack([on_circle(sector.root_radius, pitch / 2), sector.fillet[1:]])
    edges: list[Edge] = []
    for number in sector.tooth_numbers:
        angle = number * pitch
        left, right = ({0: "root", -1: "back_root"}.get(space, "teeth") for space in (number - 1, number))
        flanks = sector.flanks if number == 0 else (np.vstack([sector.flanks[0], *(f[1:] for f in sector.flanks[1:])]),)
        if has_land:
            edges += arc(left, sector.root_radius, angle - pitch / 2, angle - root_angle)
        edges.append(spline(left, turned(fillet * [-1, 1], -angle)))
        edges += [spline("teeth", turned(flank * [-1, 1], -angle)) for flank in flanks]
        edges += arc("teeth", float(np.linalg.norm(tip)), angle - tip_angle, angle + tip_angle)
        edges += [spline("teeth", turned(flank[::-1], -angle)) for flank in flanks[::-1]]
        edges.append(spline(right, turned(fillet[::-1], -angle)))
        if has_land:
            edges += arc(right, sector.root_radius, angle + root_angle, angle + pitch / 2)
    return edges


def _sizing(sector: GearSector) -> Sizing:
    """Elements along the loaded fillet follow its radius of curvature."""
    module = sector.module
    rim = sector.root_radius - sector.bore_radius
    fillet, load = sector.fillet - sector.origin, sector.flanks[0][-1] - sector.origin
    steps = np.diff(fillet, axis=0)
    turns = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0]))))
    radii = np.linalg.norm(steps[1:], axis=1) / np.maximum(turns, 1e-12)
    marks = np.linspace(0, len(radii), 5).astype(int)
    sizes = [min(0.2 * radii[i:j].min(), 0.15 * module, 0.3 * rim) for i, j in pairwise(marks)]
    zones = [
        Zone(fillet[i], size, size, end=fillet[j + 1]) for size, (i, j) in zip(sizes, pairwise(marks), strict=True)
    ]
    if sector.passing:
        facing = turned(sector.fillet * [-1, 1], -2 * np.pi / sector.teeth) - sector.origin
        zones += [
            Zone(facing[i], size, size, end=facing[j + 1]) for size, (i, j) in zip(sizes, pairwise(marks), strict=True)
        ]
    zones.append(Zone(fillet[0] * [-1, 1], 2 * min(sizes), end=fillet[len(fillet) // 2] * [-1, 1], growth=0.5))
    zones.append(Zone(load, np.clip(0.3 * np.linalg.norm(load - fillet[-1]), 0.02 * module, 0.3 * module), growth=0.6))
    return Sizing(min(3 * module, 0.7 * rim), zones, per_turn=9)
