"""An error indicator from the jumps of the stress between elements, after Zienkiewicz and Zhu."""

from functools import cached_property

import numpy as np

from fem.parts.custom.pieces import Piece
from fem.parts.custom.solution import PartSolution
from meshes.mesh import Floats

_CHANGE = 0.35  # of the stress at a point: a node whose stress differs by more lies beyond that point's spot
_QUIET = 0.1  # of the body's mean stress: at a spot with less, changes are measured against that


class ErrorIndicator:
    """How far each element's stress departs from the nodal means, and how fast the stress varies, in one piece."""

    def __init__(self, solved: PartSolution, piece: Piece) -> None:
        self.piece, self.field = piece, solved.fields[piece]
        by_cell = self.field.stress_at_cell_nodes
        self.by_cell = by_cell.reshape(*piece.mesh.cells.shape, -1)
        self.means = [
            (piece.mesh.regions[name], nodes, means.reshape(len(nodes), -1))
            for name, (nodes, means) in self.field.stress_by_region(by_cell).items()
        ]

    @cached_property
    def energies(self) -> tuple[Floats, Floats]:
        """Of each cell, in proportion: its strain energy, and that of its stress's departure from the mean."""
        mesh, jumps = self.piece.mesh, np.zeros(len(self.by_cell))
        for cells, nodes, means in self.means:
            departures = self.by_cell[cells] - means[np.searchsorted(nodes, mesh.cells[cells])]
            jumps[cells] = (departures**2).sum(axis=2).mean(axis=1)
        radii = mesh.points[mesh.cells, 0].mean(axis=1) if self.field.body.state == "axisymmetric" else 1
        weights = self.piece.sizes**mesh.dimension * radii / self.field.body.lame[:, 1]
        return weights * (self.by_cell**2).sum(axis=2).mean(axis=1), weights * jumps

    def length_at(self, point: Floats) -> float:
        """The distance to the nearest node at which the stress is much different. Infinite if there is none."""
        lengths = []
        for _, nodes, means in self.means:
            distances = np.linalg.norm(self.piece.mesh.points[nodes] - point, axis=1)
            here, sizes = means[distances.argmin()], np.linalg.norm(means, axis=1)
            if distances.min() < self.piece.size_at(point):
                differs = np.linalg.norm(means - here, axis=1) > _CHANGE * max(
                    np.linalg.norm(here), _QUIET * sizes.mean()
                )
                lengths.append(distances[differs].min(initial=np.inf))
        return float(min(lengths, default=np.inf))
