"""A solid that is a plane section swept along z, with free ends, and loaded evenly along its length.

Its displacements are the section's quadratic functions times Legendre polynomials in z: even ones in the plane, and
odd ones along z. So its stiffness is a sum of Kronecker products, and a few polynomials do the work of many layers of
elements, since they crowd toward the end faces by themselves.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.polynomial import Legendre
from numpy.polynomial.legendre import leggauss
from scipy import sparse

from fem import forms
from fem.assembly import QUADRATURE_ORDER, integration_points
from fem.body import Body, Support
from fem.errors import SizeLimitError, SolveError
from fem.linear import Factor, nested_dissection
from fem.material import Material
from fem.space import space_of
from fem.stress import Deformed
from fem.surface import Gauges, SurfaceStress
from meshes.layers import layered
from meshes.mesh import Floats, Indices

MAX_UNKNOWNS = 800_000  # its factor is far sparser than that of a compact solid
_Z = 2
_HEIGHTS = 61  # at which surface stresses are given; a parabola through three then finds a peak to 1e-5
_OUT_OF_BALANCE = 1e-5  # of the largest force


@dataclass(frozen=True, eq=False)
class Extrusion:
    """`section` is a body in plane strain, whose supports hold along the whole length.

    `polynomials` is their number for each displacement at each node. They are hierarchical, so it may vary.
    """

    section: Body
    half_length: float
    polynomials: Indices

    @cached_property
    def modes(self) -> list[tuple[int, int]]:
        """The axis and the degree of each field on the section."""
        return [(axis, 2 * k + (axis == _Z)) for k in range(self.polynomials.max()) for axis in range(3)]

    def shape(self, degree: int) -> Legendre:
        """P_n - P_(n-2), which leaves the matrices along z nearly diagonal."""
        domain = [-self.half_length, self.half_length]
        lower = Legendre.basis(degree - 2, domain) if degree > 1 else 0
        return Legendre.basis(degree, domain) - lower

    @cached_property
    def free_nodes(self) -> list[Indices]:
        """For each mode. A support that names no axes holds z as well."""
        free = np.ones((len(self.polynomials), 3), dtype=bool)
        for support in self.section.supports:
            nodes, _ = self.section.held_by(support)
            axes = range(3) if support.axes is None else support.axes
            free[nodes[:, None], list(axes)] = False
        return [np.flatnonzero(free[:, axis] & (degree // 2 < self.polynomials)) for axis, degree in self.modes]

    @property
    def unknowns(self) -> int:
        return sum(map(len, self.free_nodes))


def extruded_stiffness(solid: Extrusion) -> sparse.csr_array:
    """Of the half z >= 0, over each mode's free nodes in turn.

    K_ij = λ G_ij + μ (G_ji + δ_ij G_kk), where G_ij = ∫ ∂i v ∂j u is an integral over the section times one along z.
    """
    space = space_of(solid.section.mesh)
    basis = space.basis(QUADRATURE_ORDER[2], scalar=True)
    in_plane = 0, 1, None  # what a derivative along each axis leaves of the section's function
    on_section = {
        (i, j): space.matrix(forms.derivative_product(in_plane[i], in_plane[j]).assemble(basis))
        for i, j in product(range(3), repeat=2)
    }
    along = _line_integrals(solid)
    lam, mu = solid.section.lame[0]
    blocks = np.full((len(solid.modes),) * 2, None)
    for (row, (i, _)), (column, (j, _)) in product(enumerate(solid.modes), repeat=2):
        terms = [(lam, i, j), (mu, j, i), *((mu, k, k) for k in range(3) if i == j)]
        weights = [(modulus * along[a == _Z, b == _Z][row, column], a, b) for modulus, a, b in terms]
        if parts := [weight * on_section[a, b] for weight, a, b in weights if weight]:
            blocks[row, column] = sum(parts[1:], parts[0])[solid.free_nodes[row]][:, solid.free_nodes[column]]
    return sparse.block_array(blocks, format="csr")


def _line_integrals(solid: Extrusion) -> dict[tuple[bool, bool], Floats]:
    """∫ f g over half the length between all modes, by whether each of the two is differentiated."""
    local, weights = leggauss(solid.modes[-1][1] + 1)
    heights, weights = solid.half_length * local, solid.half_length * weights / 2
    shapes = [solid.shape(degree) for _, degree in solid.modes]
    values = {flag: np.array([shape.deriv(int(flag))(heights) for shape in shapes]) for flag in (False, True)}
    integrals = {}
    for first, second in product(values, repeat=2):
        matrix = (values[first] * weights) @ values[second].T
        integrals[first, second] = np.where(np.abs(matrix) > 1e-12 * np.abs(matrix).max(), matrix, 0)  # exact zeros
    return integrals


class ExtrudedElasticity:
    """The stiffness, assembled and factored once for any number of loads."""

    def __init__(self, solid: Extrusion) -> None:
        if solid.unknowns > MAX_UNKNOWNS:
            name = solid.section.name
            raise SizeLimitError(f"the {name} has {solid.unknowns:,} unknowns, and the limit is {MAX_UNKNOWNS:,}")
        self.solid = solid
        self.stiffness = extruded_stiffness(solid)
        places = nested_dissection(solid.section.mesh.cells)[np.concatenate(solid.free_nodes)]
        self._factor = Factor(self.stiffness, np.argsort(places, kind="stable"))

    def solve(self, line_load: Floats) -> "ExtrudedDeformed":
        """Under forces (node, axis) in the section's plane, for each unit of length."""
        solid, forces = self.solid, []
        for (axis, degree), nodes in zip(solid.modes, solid.free_nodes, strict=True):
            length = 0.0 if axis == _Z else solid.shape(degree).integ(lbnd=0)(solid.half_length)
            forces.append(length * line_load[nodes, axis % _Z])
        load = np.concatenate(forces)
        solution = self._factor.solve(load)
        if not np.abs(self.stiffness @ solution - load).max() <= _OUT_OF_BALANCE * np.abs(load).max():
            raise SolveError(f"the {solid.section.name} is out of equilibrium")
        fields = np.zeros((len(solid.modes), len(line_load)))
        parts = np.split(solution, np.cumsum([len(part) for part in forces])[:-1])
        for field, nodes, part in zip(fields, solid.free_nodes, parts, strict=True):
            field[nodes] = part
        return ExtrudedDeformed(solid, line_load, fields)


@dataclass(frozen=True, eq=False)
class ExtrudedDeformed:
    """`fields` (mode, node) are the coefficients of the polynomials."""

    solid: Extrusion
    line_load: Floats
    fields: Floats

    def displacement(self, heights: Floats, derivative: int = 0) -> Floats:
        """(height, node, axis), or its derivative along z."""
        found = np.zeros((len(heights), self.fields.shape[1], 3))
        for (axis, degree), field in zip(self.solid.modes, self.fields, strict=True):
            found[..., axis] += np.outer(self.solid.shape(degree).deriv(derivative)(heights), field)
        return found

    def free_surface(self, boundary: str) -> SurfaceStress:
        """From the middle to the end face, at heights that crowd toward the end."""
        heights = self.solid.half_length * np.sin(np.linspace(0, np.pi / 2, _HEIGHTS))
        gauges = Gauges(self.solid.section.mesh, boundary)
        strains = []
        for moved, rate in zip(self.displacement(heights), self.displacement(heights, 1), strict=True):
            rate = gauges.value @ rate
            sliding = (rate[:, :_Z] * gauges.tangents).sum(axis=1) + gauges.slope @ moved[:, _Z]
            strains.append([gauges.stretch(moved[:, :_Z]), rate[:, _Z], sliding])
        along, across, sliding = np.transpose(strains, (1, 0, 2))
        material = self.solid.section.material
        if not isinstance(material, Material):
            raise ValueError("an extruded body is of one material")
        modulus, ratio = material.plane_modulus, material.poisson_ratio
        normal = modulus * (along + ratio * across), modulus * (across + ratio * along)
        return SurfaceStress(gauges.points, heights, *normal, material.shear_modulus * sliding)

    def section_stress(self, height: float) -> tuple[Floats, Floats, Floats]:
        """Positions, the stress tensors (2 x 2) in the plane, and areas, of the section's quadrature points."""
        section, at = self.solid.section, np.array([height])
        positions, stress, areas = Deformed(section, self.displacement(at)[0, :, :_Z]).stress_samples()
        samples, _ = integration_points(section.mesh, section.state)
        lengthening = (self.displacement(at, 1)[0, :, _Z][section.mesh.cells] @ samples.values.T).ravel()
        return positions, stress[:, :_Z, :_Z] + section.lame[0, 0] * lengthening[:, None, None] * np.eye(_Z), areas

    def in_tetrahedra(self, levels: Floats) -> Deformed:
        """The same half, with layers of ten-node tetrahedra between these heights: for pictures, files and decks."""
        body, heights = layered_body(self.solid.section, self.line_load, levels)
        return Deformed(body, self.displacement(heights).reshape(-1, 3))


def layered_body(section: Body, line_load: Any, levels: Floats) -> tuple[Body, Floats]:
    """The half of an extruded body in tetrahedra, and the heights of its planes of nodes."""
    mesh, heights = layered(section.mesh, levels)
    count = len(section.mesh.points)
    shares = np.zeros(len(heights))  # of an even load, by Simpson's rule, which is consistent with quadratic edges
    for offset, weight in enumerate([1 / 6, 4 / 6, 1 / 6]):
        shares[offset : len(heights) - 2 + offset : 2] += weight * np.diff(levels)
    load = np.pad(shares[:, None, None] * line_load, ((0, 0), (0, 0), (0, 1))).reshape(-1, 3)
    supports = [Support("middle", [_Z])]
    for support in section.supports:
        nodes = [] if isinstance(support.where, str) else range(support.where, len(mesh.points), count)
        supports += [replace(support, where=node) for node in nodes] or [support]
    body = Body(section.name, mesh, section.material, "solid", supports, load)
    return body, heights
