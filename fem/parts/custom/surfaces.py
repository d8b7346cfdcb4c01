"""A measure on a boundary: at sample points, near a point, and at its peak."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from fem.elements import FacetSamples, reference_nodes, sample_points
from fem.fitting import SampledField
from fem.locating import in_cells
from fem.parts.custom.measures import Measure
from fem.parts.custom.pieces import Piece, Surface
from fem.parts.custom.solving import Solved
from fem.plasticity import Yielded
from meshes.mesh import Floats

# By the dimension of the body
_RULE = {2: 3, 3: 2}  # in the plane, the two points at which a quadratic edge's strain is most accurate
_WINDOW = {2: 12, 3: 96}  # samples in a fit: about three elements each way
_DEGREE = {2: 4, 3: 3}
_LATTICE = {2: 24, 3: 8}  # steps along a facet, among which a peak is placed
_OFF_THE_AXIS = 1e-6  # of the way to the cell's middle, since the hoop strain is 0/0 there


@dataclass(frozen=True, eq=False)
class Sampled:
    """A measure at the samples of one boundary. If they are `dense`, their highest is the peak."""

    piece: Piece
    number: int
    surface: Surface
    values: Floats
    dense: bool = False

    def fit_near(self, centre: Floats, normal: Floats) -> tuple[Callable[[Floats], Floats], float]:
        """A smooth function of position around a point, and how far from it that holds."""
        return self._field(1).fit_near(centre, normal)

    def peak(self, sense: int, among: NDArray[np.bool_]) -> tuple[float, Floats]:
        """The extreme near the highest of those samples, and its place. It may lie on the boundary's rim."""
        top = int(np.where(among, sense * self.values, -np.inf).argmax())
        start, face = self.surface.points[top], self.piece.faces[self.number]
        if self.dense:
            return float(self.values[top]), start
        reach = self.fit_near(start, self.surface.normals[top])[1]
        to_nodes = np.linalg.norm(self.piece.mesh.points[face.facets] - start, axis=2).min(axis=1)
        places = self.piece.surface(face.subset(to_nodes <= max(reach, to_nodes.min())), _lattice(len(start)))
        peak = self._field(sense).climb(start, places.points, places.normals)
        return sense * peak.value, peak.point

    def _field(self, sense: int) -> SampledField:
        surface, dimension = self.surface, self.piece.mesh.dimension
        window, degree = _WINDOW[dimension], _DEGREE[dimension]
        return SampledField(surface.points, sense * self.values, surface.areas, window, degree, surface.normals)


def _lattice(dimension: int) -> Floats:
    steps = _LATTICE[dimension]
    return np.array([point for point in product(range(steps + 1), repeat=dimension - 1) if sum(point) <= steps]) / steps


def sampled(solved: Solved, piece: Piece, number: int, measure: Measure, sense: int) -> Sampled:
    """A displacement is accurate everywhere, so it needs no fit."""
    dimension, face = piece.mesh.dimension, piece.faces[number]
    if measure.of == "stress":
        surface = piece.sampled(face, _RULE[dimension])
        return Sampled(piece, number, surface, measure.extreme(_surface_stress(solved, piece, number, surface), sense))
    surface, nodal = piece.surface(face, _lattice(dimension)), solved.fields[piece].displacement_parts()
    flat = FacetSamples.at(surface.skin.facets, surface.local).of(nodal.reshape(len(nodal), -1))
    return Sampled(piece, number, surface, measure.extreme(flat.reshape(-1, *nodal.shape[1:]), sense), dense=True)


def has_known_traction(solved: Solved, piece: Piece, number: int) -> bool:
    setup = solved.setup
    is_held = any(held.piece is piece and held.boundary == number for held in setup.held)
    is_touched = any(number in (*t.first.boundaries, *t.second.boundaries) for t in setup.part.touches)
    is_free = number in piece.outer and not piece.is_on_the_axis(number)
    return is_free and not (is_held or is_touched or number in setup.loadings[piece].unknown)


def _surface_stress(solved: Solved, piece: Piece, number: int, surface: Surface) -> Floats:
    """(sample, part, 3, 3). Strains along a surface are the accurate ones, so the rest comes from its traction."""
    mesh, field, cells = piece.mesh, solved.fields[piece], surface.skin.cells
    local = in_cells(mesh.dimension, surface.skin, surface.local)
    local += _OFF_THE_AXIS * (reference_nodes(mesh.dimension).mean(axis=0) - local)
    stress = field.stress_parts(sample_points(mesh.points, mesh.cells[cells], local), cells)[:, 0]
    if not has_known_traction(solved, piece, number):
        return stress
    normals = np.pad(surface.normals, ((0, 0), (0, 3 - mesh.dimension)))[:, None]
    missing = -(stress @ normals[..., None])[..., 0]
    for traction in solved.setup.loadings[piece].tractions[number]:
        missing[:, 0, : mesh.dimension] += traction(surface.points, surface.normals)
    pull = (missing * normals).sum(axis=2)[..., None, None]
    across = normals[..., :, None] * normals[..., None, :]
    shear = missing[..., :, None] * normals[..., None, :]
    lam, mu = field.body.lame[cells].T[..., None, None, None]
    lateral = lam / (lam + 2 * mu)
    if isinstance(field, Yielded):  # where it flows, a wrong pull is a wrong hydrostatic stress
        lateral[field.plastic_strain[cells].any(axis=1)] = 1
    along = np.diag([1, 1, field.body.state != "plane_stress"]) - across
    return stress + shear + shear.swapaxes(2, 3) - pull * across + lateral * pull * along
