"""A ring on straight spokes from a rigid hub.

Each spoke is a beam, joined to the mean motion of a patch of the bore. Its two forces and its moment reach the ring as
smooth tractions, so the joint is not singular and can lie anywhere on one mesh.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.body import Body, Elasticity
from fem.elements import sample_facets
from meshes.mesh import Floats
from meshes.outline import on_circle
from meshes.parts.gear import HUB

_SHEAR_SHARE = 5 / 6  # of a rectangular beam's area
_ORDER = 9  # of the quadrature on the bore, whose edges need not end where a joint does


@dataclass(frozen=True)
class Spokes:
    """As thick as the ring, and `width` wide."""

    count: int
    width: float
    rigid: bool = False


class SpokedRing:
    """The ring's own supports must be statically determinate. The first spoke is at `angle`, clockwise from the top."""

    def __init__(self, elasticity: Elasticity, centre: Floats, spokes: Spokes, angle: float) -> None:
        body = elasticity.body
        arms = body.mesh.points - centre
        radius = float(np.linalg.norm(arms[body.mesh.nodes("bore")[0]]))
        angles = angle + 2 * np.pi * np.arange(spokes.count) / spokes.count
        self.patterns = sparse.vstack([_joint(body, centre, radius, at, spokes.width) for at in angles], "csr")
        self.responses = np.array([elasticity.response(pattern) for pattern in self.patterns.toarray()])
        turning = arms[:, ::-1] * [-1, 1] / radius
        self._rigid = np.array([np.tile([1.0, 0], len(arms)), np.tile([0, 1.0], len(arms)), turning.ravel()])
        give = self.patterns @ self.responses.T + np.kron(np.eye(spokes.count), _beam_compliance(body, radius, spokes))
        balance = self.patterns @ self._rigid.T
        self._system = np.block([[give, balance], [balance.T, np.zeros((3, 3))]])

    def reactions(self, loads: sparse.csr_array) -> Floats:
        """The spokes' forces and moments (load, pattern) that balance each row of nodal forces and fit the ring."""
        unbalanced = np.hstack([loads @ self.responses.T, loads @ self._rigid.T])
        return -np.linalg.solve(self._system, unbalanced.T)[: len(self.responses)].T

    def balanced(self, load: Floats) -> Floats:
        """Nodal forces (node, axis) with the spokes' reactions to them added."""
        reactions = self.reactions(sparse.csr_array(load.reshape(1, -1)))[0]
        return load + (self.patterns.T @ reactions).reshape(load.shape)


def _joint(body: Body, centre: Floats, radius: float, angle: float, width: float) -> sparse.csr_array:
    """Nodal forces of a unit force outward, one anticlockwise, and a unit moment, on the bore around an angle."""
    mesh, outward = body.mesh, on_circle(1, angle)
    sideways = outward[::-1] * [-1, 1]
    samples, weights = sample_facets(mesh.boundaries["bore"], _ORDER)
    offsets = samples.of(mesh.points) - (centre + radius * outward)
    fading = np.maximum(1 - (np.linalg.norm(offsets, axis=1) / (width / 2)) ** 2, 0) ** 2
    shares = weights * np.linalg.norm(samples.area_vectors(mesh.points), axis=1) * fading
    shares /= shares.sum()
    arms = offsets @ sideways
    arms -= shares @ arms
    patterns = []
    for density, direction in ((shares, outward), (shares, sideways), (shares * arms / (shares @ arms**2), -outward)):
        nodal = np.zeros(len(mesh.points))
        np.add.at(nodal, samples.nodes, samples.values * density[:, None])
        patterns.append(np.outer(nodal, direction).ravel())
    return sparse.csr_array(np.array(patterns))


def _beam_compliance(body: Body, radius: float, spokes: Spokes) -> Floats:
    """Of a cantilever's tip, by Timoshenko's beam theory."""
    if spokes.rigid:
        return np.zeros((3, 3))
    lam, mu = body.lame[0]
    modulus, length = 4 * mu * (lam + mu) / (lam + 2 * mu), (1 - HUB) * radius
    bending = np.array([[length**3 / 3, length**2 / 2], [length**2 / 2, length]]) / (modulus * spokes.width**3 / 12)
    compliance = np.diag([length / (modulus * spokes.width), length / (_SHEAR_SHARE * mu * spokes.width), 0])
    compliance[1:, 1:] += bending
    return compliance
