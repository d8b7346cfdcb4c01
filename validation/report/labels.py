"""Finds each label of a picture a place where it covers no other."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from meshes.mesh import Floats

_LETTER = np.array([0.075, 0.19])  # inches: the mean width of a small letter, and the height of a boxed line
_TURNS = np.pi / 6 * np.array([0, 1, -1, 2, -2, 3, -3])  # from the wanted direction, in the order tried
_REACHES = (1.0, 1.7)  # of the wanted distance


@dataclass
class Labels:
    """The labels that a picture has so far."""

    inch: float
    """The length in the picture's coordinates that prints as an inch."""
    taken: list[shapely.Polygon] = field(default_factory=list)

    def keep_clear(self, point: Floats) -> None:
        self.taken.append(shapely.Point(point).buffer(self.inch * _LETTER[1]))

    def place(self, text: str, point: Floats, offset: Floats) -> tuple[float, float]:
        """The middle of the label: beyond `offset` from its point, or as near to that as is clear."""
        half = self.inch * _LETTER * [len(text) + 1, 1] / 2
        angles = np.arctan2(offset[1], offset[0]) + _TURNS
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        distance = np.linalg.norm(offset)
        middles = np.vstack([point + directions * (reach * distance + half) for reach in _REACHES])
        boxes = shapely.box(*(middles - half).T, *(middles + half).T)
        best = shapely.area(shapely.intersection(boxes, shapely.union_all(self.taken))).argmin()
        self.taken.append(boxes[best])
        return float(middles[best, 0]), float(middles[best, 1])
