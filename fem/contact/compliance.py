"""The compliance of the contact faces: formed whole in the plane, and learned from a few FE responses in 3-D."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse

from fem.body import Elasticity
from fem.contact.mortar import Mortar
from meshes.mesh import Floats, Indices

Coupled = Sequence[tuple[Elasticity, sparse.csr_array]]


class Compliance:
    """A dense matrix that stands for Σ G K⁻¹ Gᵀ, and is exact on every traction that it has been corrected for."""

    def __init__(self, matrix: Floats, exact: Callable[[Floats], Floats] | None = None) -> None:
        self.matrix, self._exact = matrix, exact
        self._tractions = self._responses = np.empty((0, len(matrix)))

    def correct(self, traction: Floats, tolerance: float) -> bool:
        """Make the matrix exact on one more traction, at the cost of one FE solve. False if it already was.

        This is a BFGS update. The directions are kept conjugate, so no update undoes an earlier one.
        """
        if self._exact is None:
            return False
        step = traction
        for _ in range(2):
            step = step - (self._responses @ step) @ self._tractions
        guess = self.matrix @ step
        if step @ guess <= tolerance**2 * (traction @ self.matrix @ traction):
            return False
        response = self._exact(step)
        size = np.sqrt(step @ response)
        change = np.array([response / size, guess / np.sqrt(step @ guess)])
        self.matrix += (change.T * [1, -1]) @ change
        self._tractions = np.vstack([self._tractions, step / size])
        self._responses = np.vstack([self._responses, response / size])
        return True


def whole_compliance(coupled: Coupled) -> Compliance:
    size = coupled[0][1].shape[0]
    matrix = np.zeros((size, size))
    for elasticity, coupling in coupled:
        felt = np.flatnonzero(np.diff(coupling.indptr))
        if len(felt):
            matrix[np.ix_(felt, felt)] += elasticity.compliance(coupling[felt])
    return Compliance((matrix + matrix.T) / 2)


def learned_compliance(coupled: Coupled, guess: Floats) -> Compliance:
    """Starts from a guess, which decides how many FE solves are needed and has no say in the answer."""

    def exact(traction: Floats) -> Floats:
        begun = [(rows, elasticity.begin_response(rows.T @ traction)) for elasticity, rows in coupled]
        return np.sum([rows @ response() for rows, response in begun], axis=0)

    return Compliance(guess, exact)


def half_space_guess(mortar: Mortar, nodes: Indices, component: int) -> Floats:
    """The 1/r compliance of half-spaces, between Gaussian blobs that stand for the tractions' shape functions.

    1/r is written as a sum of Gaussians too, so the matrix is positive definite for blobs of any size and stretch.
    Component 0 is the pressure; 1 and 2 are the tractions along the chart's axes.
    """
    chart, areas = mortar.interface.chart(mortar.positions), mortar.areas[nodes]
    centres = np.array([mortar.integrate(axis)[nodes] / areas for axis in chart.T])
    variances = np.array([mortar.integrate(axis**2)[nodes] / areas for axis in chart.T]) - centres**2
    unit, step = np.sqrt(variances.min()), 0.9
    centres, variances = (centres / unit).astype(np.float32), (variances / unit**2).astype(np.float32)
    spreads = [2 * (variance[:, None] + variance) for variance in variances]
    offsets = [[(centre[:, None] - sign * centre) ** 2 for sign in (1, -1)] for centre in centres]
    widths = np.exp(np.arange(0, np.log(60 * np.ptp(centres, axis=1).max() + 2), step))
    kernel = np.zeros((len(nodes), len(nodes)))
    for width in widths:
        weight = 2 / np.sqrt(np.pi) * width * (step if width > 1 else step + np.exp(-step / 2) - 0.3)
        term = np.float32(weight)
        for axis, (spread, (direct, image)) in enumerate(zip(spreads, offsets, strict=True)):
            rate = -1 / (spread + np.float32(width**2))
            factor = np.exp(np.maximum(direct * rate, -30))
            if axis in mortar.interface.mirrors:
                factor += (-1 if component == axis + 1 else 1) * np.exp(np.maximum(image * rate, -30))
            term = term * factor * np.sqrt(-rate)
        kernel += term
    kernel[np.diag_indices_from(kernel)] *= 1.01
    softness = 0.0
    for body in (mortar.carrier, mortar.opposite):
        if body is not None:
            first, shear = body.lame[0]
            softness += (1 - first / (first + shear) / (4 if component else 2)) / (2 * np.pi * shear)
    return softness / unit * kernel * np.outer(areas, areas)
