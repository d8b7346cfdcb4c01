"""Mortar integrals between two faces whose meshes need not match."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from scipy import sparse

from fem.assembly import thickness
from fem.body import Body
from fem.contact.problem import Interface
from fem.elements import FacetSamples, hat_functions, quadrature, sample_facets
from fem.errors import SolveError
from meshes.mesh import Floats, Indices

_ORDER_ON_SEGMENTS = 7
_ORDER_ON_TRIANGLES = 8  # the opposite shape functions have kinks inside a slave surface facet, so the rule is generous


@dataclass(frozen=True, eq=False)
class Mortar:
    """Quadrature points of an interface, placed in both meshes.

    Traction node i is the slave surface's node `nodes[i]`.
    """

    interface: Interface
    carrier: Body
    opposite: Body | None
    on_carrier: FacetSamples
    on_opposite: FacetSamples | None
    positions: Floats
    normals: Floats
    weights: Floats

    @cached_property
    def _corners(self) -> tuple[Indices, Indices]:
        corners = self.on_carrier.nodes[:, : self.carrier.mesh.dimension]
        nodes, numbers = np.unique(corners, return_inverse=True)
        return nodes, numbers.reshape(corners.shape)

    @property
    def nodes(self) -> Indices:
        return self._corners[0]

    @cached_property
    def facets(self) -> Indices:
        """Segments or triangles of traction nodes."""
        return np.unique(self._corners[1], axis=0)

    @cached_property
    def hats(self) -> sparse.csr_array:
        """The traction's shape functions (sample, traction node)."""
        return _rows(hat_functions(self.on_carrier.local), self._corners[1], len(self.nodes))

    def hat_slopes(self, direction: Floats) -> sparse.csr_array:
        """Their derivatives along a direction in the surface."""
        tangents = self.on_carrier.derivatives(self.carrier.mesh.points)
        rates = np.linalg.solve(tangents @ tangents.transpose(0, 2, 1), (tangents @ direction)[..., None])[..., 0]
        return _rows(np.column_stack([-rates.sum(axis=1), rates]), self._corners[1], len(self.nodes))

    def integrate(self, values: Floats) -> Floats:
        """∫ φ_i f over the interface, of values at the samples."""
        return self.hats.T @ (self.weights * values)

    @cached_property
    def areas(self) -> Floats:
        return self.integrate(np.ones(len(self.weights)))

    def coupling(self, body: Body, directions: Floats) -> sparse.csr_array:
        """G with (G u)_i = ∫ φ_i d·(u_opposite - u_carrier), for one body's share. Its transpose gives nodal forces."""
        sides = (self.carrier, self.on_carrier, -1), (self.opposite, self.on_opposite, 1)
        for side, samples, sign in sides:
            if side is body and samples is not None:
                dimension = body.mesh.dimension
                values = samples.values[..., None] * (sign * self.weights[:, None] * directions)[:, None]
                columns = dimension * samples.nodes[..., None] + np.arange(dimension)
                return (self.hats.T @ _rows(values, columns, body.unknowns)).tocsr()
        return sparse.csr_array((len(self.nodes), body.unknowns))


def _rows(values: Floats, columns: Indices, width: int) -> sparse.csr_array:
    starts = np.arange(len(values) + 1) * values[0].size
    # A copy, since scipy sorts a matrix's indices in place
    return sparse.csr_array((values.ravel(), columns.flatten(), starts), shape=(len(values), width))


class _ChartedFace:
    """A face laid out in the interface's surface coordinates."""

    def __init__(self, body: Body, boundary: str, interface: Interface) -> None:
        self.facets = body.mesh.boundaries[boundary]
        nodes = body.mesh.nodes(boundary)
        self.chart = np.zeros((len(body.mesh.points), body.mesh.dimension - 1))
        self.chart[nodes] = interface.chart(body.mesh.points[nodes])
        self.corners = self.chart[self.facets[:, : body.mesh.dimension]]

    def locate(self, targets: Floats) -> tuple[FacetSamples, Indices]:
        """The facet and reference coordinates of each target, and the numbers of those that lie off the face."""
        edges = self.corners[:, 1:] - self.corners[:, :1]
        inverse, tree = np.linalg.pinv(edges), scipy.spatial.KDTree(self.corners.mean(axis=1))
        facet, local = np.zeros(len(targets), dtype=np.int64), np.zeros(targets.shape)
        lost = np.arange(len(targets))
        for count in (4, 24, 96):
            near = tree.query(targets[lost], list(range(1, min(count, len(edges)) + 1)))[1]
            trial = np.einsum("tka,tkab->tkb", targets[lost, None] - self.corners[near, 0], inverse[near])
            inside = np.minimum(trial.min(axis=2), 1 - trial.sum(axis=2))
            best = np.arange(len(lost)), inside.argmax(axis=1)
            facet[lost], local[lost] = near[best], trial[best]
            lost = lost[inside[best] < -1e-9]
        straight = local.copy()
        for _ in range(3):  # the chart is quadratic within a facet
            samples = FacetSamples.at(self.facets[facet], local)
            local = local + np.einsum("ta,tab->tb", targets - samples.of(self.chart), inverse[facet])
            local = np.clip(local, straight - 0.3, straight + 0.3)
        return FacetSamples.at(self.facets[facet], local), lost


def build_mortar(interface: Interface, carrier: Body, opposite: Body | None) -> Mortar:
    """The interface covers the part of the slave surface that has the opposite face across from it."""
    face = _ChartedFace(carrier, interface.carrier.boundary, interface)
    across = None if opposite is None else _ChartedFace(opposite, interface.opposite.boundary, interface)
    if across is None:
        on_carrier, weights = sample_facets(face.facets, _ORDER_ON_SEGMENTS)
        on_opposite = None
    else:
        pair = _on_segments if carrier.mesh.dimension == 2 else _on_triangles
        on_carrier, on_opposite, weights = pair(face, across)
    positions = on_carrier.of(carrier.mesh.points)
    normals = np.broadcast_to(interface.normal(positions), positions.shape)
    projected = np.abs((on_carrier.area_vectors(carrier.mesh.points) * normals).sum(axis=1))
    weights = weights * projected * thickness(positions, carrier.state)
    return Mortar(interface, carrier, opposite, on_carrier, on_opposite, positions, normals, weights)


def _on_segments(face: _ChartedFace, across: _ChartedFace) -> tuple[FacetSamples, FacetSamples, Floats]:
    """In the plane the integrals are split at the nodes of both meshes, which makes them exact."""
    low, high = max(face.corners.min(), across.corners.min()), min(face.corners.max(), across.corners.max())
    breaks = np.unique(np.clip(np.r_[face.corners.ravel(), across.corners.ravel()], low, high))
    lengths = np.diff(breaks)
    real = lengths > 1e-6 * np.ptp(face.corners, axis=1).min()
    if not real.any():
        raise SolveError("the two faces of a contact do not lie across from each other")
    local, weights = quadrature(1, _ORDER_ON_SEGMENTS)
    targets = (breaks[:-1][real, None] + lengths[real, None] * local.T).reshape(-1, 1)
    on_carrier = face.locate(targets)[0]
    weights = np.outer(lengths[real], weights).ravel() / np.abs(on_carrier.derivatives(face.chart)[:, 0, 0])
    return on_carrier, across.locate(targets)[0], weights


def _on_triangles(face: _ChartedFace, across: _ChartedFace) -> tuple[FacetSamples, FacetSamples, Floats]:
    on_carrier, weights = sample_facets(face.facets, _ORDER_ON_TRIANGLES)
    on_opposite, lost = across.locate(on_carrier.of(face.chart))
    facet = np.arange(len(weights)) // (len(weights) // len(face.facets))
    keep = ~np.isin(facet, facet[lost])
    if not keep.any():
        raise SolveError("the two faces of a contact do not lie across from each other")
    return on_carrier.subset(keep), on_opposite.subset(keep), weights[keep]
