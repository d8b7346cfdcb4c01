"""Half the section of a V-belt on its pulley: the radius is the first axis, and the second starts at mid-width."""

import math
from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats, Mesh
from meshes.outline import Outline, closed, line
from meshes.section import mesh_section
from meshes.sizing import Sizing, Zone


@dataclass(frozen=True)
class BeltSection:
    """A trapezium. The middle of its cord layer lies `cord_depth` below the top, on the pulley's pitch radius."""

    top_width: float
    height: float
    wedge_angle: float
    cord_depth: float
    cord_thickness: float
    pitch_radius: float

    @property
    def top(self) -> float:
        return self.pitch_radius + self.cord_depth

    def half_width(self, radius: Floats | float) -> Floats:
        return np.asarray(self.top_width / 2 - (self.top - radius) * math.tan(self.wedge_angle / 2))


def mesh_belt(section: BeltSection, scale: float) -> Mesh:
    """Regions `base`, `cord` and `cover`; boundaries `bottom`, `top`, `flank`, and `middle`, the plane of symmetry."""

    def layer(low: float, high: float, below: str, above: str) -> Outline:
        start = line(below, (low, 0), (low, float(section.half_width(low))))
        return closed([start], ("flank", (high, float(section.half_width(high)))), (above, (high, 0)), last="middle")

    bottom = section.top - section.height
    under, over = (section.pitch_radius + side * section.cord_thickness / 2 for side in (-1, 1))
    layers = {
        "base": layer(bottom, under, "bottom", "bond"),
        "cord": layer(under, over, "bond", "bond"),
        "cover": layer(over, section.top, "bond", "top"),
    }
    # Where the stiff layer meets the flank, the stress is singular.
    zones = [Zone((radius, float(section.half_width(radius))), section.height / 60) for radius in (under, over)]
    return mesh_section(layers, Sizing(section.height / 9, zones).scaled(scale))
