"""Stiffness matrices: through scikit-fem's form, or for a large solid through a kernel that is held to that form."""

import numpy as np
from scipy import sparse

from fem import forms
from fem.elements import CellSamples, quadrature, sample_space
from fem.material import State
from fem.space import space_of
from meshes.mesh import Floats, Indices, Mesh

QUADRATURE_ORDER = {2: 4, 3: 2}
"""By dimension. Order 2 is exact on straight cells; the plane can afford more, which the 1/r of axisymmetry needs."""

LARGE_SOLID = 200  # cells; the form takes 900 passes over them, and beyond this that shows beside the rest of a solve
_CELLS_AT_ONCE = 2048  # keeps the kernel's temporary arrays in the processor's cache


def stiffness_matrix(mesh: Mesh, state: State, lame: Floats) -> sparse.csr_array:
    """With (λ, μ) for each cell. Unknown `dimension * node + axis`."""
    if state == "solid" and len(mesh.cells) > LARGE_SOLID:
        return batched_stiffness(mesh, lame)
    return stiffness_by_form(mesh, state, lame)


def stiffness_by_form(mesh: Mesh, state: State, lame: Floats) -> sparse.csr_array:
    space = space_of(mesh)
    basis = space.basis(QUADRATURE_ORDER[mesh.dimension])
    return space.matrix(forms.stiffness.assemble(basis, **form_parameters(state, lame)))


def form_parameters(state: State, lame: Floats) -> dict[str, Floats | bool]:
    """What the forms read from `w`. Each constant is a column, so that it spreads over a cell's points."""
    return {"axisymmetric": state == "axisymmetric", "lam": lame[:, :1], "mu": lame[:, 1:]}


def integration_points(mesh: Mesh, state: State, part: slice = slice(None)) -> tuple[CellSamples, Floats]:
    """The cells' quadrature points and the volume (cell, point) that each stands for."""
    local, weights = quadrature(mesh.dimension, QUADRATURE_ORDER[mesh.dimension])
    samples = sample_space(space_of(mesh), local, part)
    return samples, samples.jacobians * weights * thickness(samples.positions, state)


def thickness(positions: Floats, state: State) -> Floats:
    """The circumference in axisymmetry, otherwise 1."""
    return 2 * np.pi * positions[..., 0] if state == "axisymmetric" else np.ones(positions.shape[:-1])


def cell_dilatations(mesh: Mesh, state: State) -> tuple[sparse.csr_array, Floats]:
    """The operator from displacements to each cell's mean tr ε, and the cells' volumes."""
    samples, volumes = integration_points(mesh, state)
    traces = samples.gradients.copy()  # (cell, point, node, axis)
    if state == "axisymmetric":
        traces[..., 0] += samples.values / samples.positions[..., :1]
    means = np.einsum("cpna,cp->cna", traces, volumes / volumes.sum(axis=1, keepdims=True))
    columns = mesh.dimension * mesh.cells[..., None] + np.arange(mesh.dimension)
    starts = np.arange(len(means) + 1) * means[0].size
    operator = sparse.csr_array((means.ravel(), columns.ravel(), starts), shape=(len(means), mesh.points.size))
    return operator, volumes.sum(axis=1)


def batched_stiffness(mesh: Mesh, lame: Floats) -> sparse.csr_array:
    """`forms.stiffness` for a solid, with all entries of many cells from one matrix product."""
    count, nodes = mesh.cells.shape
    blocks = np.empty((count, nodes, nodes, 3, 3))
    for start in range(0, count, _CELLS_AT_ONCE):
        part = slice(start, start + _CELLS_AT_ONCE)
        samples, volumes = integration_points(mesh, "solid", part)
        blocks[part] = _cell_matrices(samples.gradients, volumes, lame[part])
    return _summed(blocks, mesh.cells, len(mesh.points))


def _cell_matrices(gradients: Floats, volumes: Floats, lame: Floats) -> Floats:
    """K[a, b, i, j] = λ G[a, b, i, j] + μ (G[a, b, j, i] + δij G[a, b, k, k]), with G = ∫ ∂i φa ∂j φb."""
    count, points, nodes, axes = gradients.shape
    flat = gradients.reshape(count, points, nodes * axes)
    weighted = flat * volumes[..., None]
    products = weighted.transpose(0, 2, 1) @ flat
    products = products.reshape(count, nodes, axes, nodes, axes).transpose(0, 1, 3, 2, 4)
    laplacian = np.trace(products, axis1=3, axis2=4)
    shearing = products.swapaxes(3, 4) + laplacian[..., None, None] * np.eye(axes)
    lam, mu = lame.T.reshape(2, count, 1, 1, 1, 1)
    return lam * products + mu * shearing


def _summed(blocks: Floats, cells: Indices, nodes: int) -> sparse.csr_array:
    """Adds up the blocks that join the same two nodes. Sorting pairs of nodes is nine times less than of unknowns."""
    pair_of_block = cells[:, :, None] * nodes + cells[:, None, :]
    pairs, slots = np.unique(pair_of_block.ravel(), return_inverse=True)
    gather = sparse.csc_array((np.ones(len(slots)), slots, np.arange(len(slots) + 1)))
    sums = gather @ blocks.reshape(len(slots), -1)
    row_starts = np.searchsorted(pairs, nodes * np.arange(nodes + 1))
    columns = pairs % nodes
    return sparse.bsr_array((sums.reshape(-1, 3, 3), columns, row_starts), shape=(3 * nodes, 3 * nodes)).tocsr()
