"""A solid that is a plane section swept along z, with free ends, and loaded evenly along its length.

Its displacements are the section's quadratic functions times polynomials in z: even ones in the plane, and odd ones
along z. A few polynomials do the work of many layers of elements, since they crowd toward the end faces by themselves.

The stiffness is a sum of Kronecker products, and is never formed. The polynomials are those in which both ∫ f g and
∫ f' g' are diagonal. Then each has a plane problem of its own, and only the displacements along z tie them together.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import sparse

from fem import forms
from fem.assembly import QUADRATURE_ORDER, integration_points
from fem.body import Body, Support
from fem.errors import SizeLimitError, SolveError
from fem.linear import Factor
from fem.material import Material
from fem.space import space_of
from fem.stress import Deformed
from fem.surface import SurfaceStrainSamples, SurfaceStress
from meshes.layers import layered
from meshes.mesh import Floats

MAX_UNKNOWNS = 4_000_000  # its factors are those of plane bodies, and then take several gigabytes
_Z = 2
_HEIGHTS = 61  # at which surface stresses are given; a parabola through three then finds a peak to 1e-5
_RESIDUAL = 1e-6  # of the load; the stresses are then within 1e-5 of a direct solution's
_MOST_ITERATIONS = 3000  # a gear takes ten to twenty; a thin ring or rubber takes more
_OUT_OF_BALANCE = 1e-5  # of the largest force


class Polynomials:
    """Even or odd ones on half a length, with ∫ f g = δ and ∫ f' g' = δ `rates`."""

    def __init__(self, count: int, half_length: float, is_odd: bool) -> None:
        self._half_length = half_length
        degrees = 2 * np.arange(count) + is_odd
        self._terms = np.eye(2 * count)[:, degrees] * np.sqrt((2 * degrees + 1) / half_length)
        self.rates, turn = np.linalg.eigh(self.integrals(1, self, 1))
        self._terms = self._terms @ turn

    def at(self, heights: Floats, derivative: int = 0) -> Floats:
        """(polynomial, height)."""
        terms = legendre.legder(self._terms, derivative, 1 / self._half_length)
        return np.asarray(legendre.legval(heights / self._half_length, terms), dtype=float)

    def integrals(self, derivative: int, other: "Polynomials", its_derivative: int) -> Floats:
        """Of the products (own, other's), which must be even."""
        heights, weights = self._quadrature
        return (self.at(heights, derivative) * weights) @ other.at(heights, its_derivative).T

    @property
    def areas(self) -> Floats:
        """∫ f of even ones."""
        heights, weights = self._quadrature
        return self.at(heights) @ weights

    @cached_property
    def _quadrature(self) -> tuple[Floats, Floats]:
        local, weights = legendre.leggauss(len(self._terms))
        return self._half_length * local, self._half_length * weights / 2


@dataclass(frozen=True, eq=False)
class Extrusion:
    """A solid made by sweeping a plane section along z.

    `section` is a body in plane strain, whose supports hold along the whole length.

    `polynomials` is their number for each displacement.
    """

    section: Body
    half_length: float
    polynomials: int

    @cached_property
    def even(self) -> Polynomials:
        return Polynomials(self.polynomials, self.half_length, is_odd=False)

    @cached_property
    def odd(self) -> Polynomials:
        return Polynomials(self.polynomials, self.half_length, is_odd=True)

    @cached_property
    def free_along(self) -> NDArray[np.bool_]:
        """Which nodes may move along z. A support that names no axes holds that as well."""
        free = np.ones(len(self.section.mesh.points), dtype=bool)
        for support in self.section.supports:
            free[self.section.held_by(support)[0]] &= support.axes is not None
        return free

    @property
    def unknowns(self) -> int:
        return self.polynomials * int(self.section.free.sum() + self.free_along.sum())


class ExtrudedStiffness:
    """The stiffness of an extruded solid.

    Of the half z >= 0, as products with free coefficients (unknown of the section, polynomial).

    Those in the plane are u, and those along z are w. With A, L and M for the section's stiffness, Laplacian and mass,
    an even polynomial has the matrix A + μ rate M, and an odd one μ L + (λ + 2 μ) rate M.
    """

    def __init__(self, solid: Extrusion) -> None:
        section, space = solid.section, space_of(solid.section.mesh)
        basis = space.basis(QUADRATURE_ORDER[2], scalar=True)
        (lam, mu), u, w = section.lame[0], section.free, solid.free_along

        def product(of_test: int | None, of_trial: int | None) -> sparse.csr_array:
            return space.matrix(forms.derivative_product(of_test, of_trial).assemble(basis))

        def by_axis(parts: list[list[sparse.csr_array]]) -> sparse.csr_array:
            """Blocks for each axis of the test and of the trial function, in the order of the degrees of freedom."""
            rows, columns = (np.arange(len(w) * n).reshape(n, -1).T.ravel() for n in (2, len(parts[0])))
            return sparse.block_array(parts, format="csr")[rows[u]][:, columns[u if len(parts[0]) == 2 else w]]

        xx, xy, yy = product(0, 0), product(0, 1), product(1, 1)
        mass, slopes, normal = product(None, None), [product(axis, None) for axis in range(2)], lam + 2 * mu
        mixed = lam * xy + mu * xy.T
        plane = by_axis([[normal * xx + mu * yy, mixed], [mixed.T, normal * yy + mu * xx]])
        self.in_plane = _Modes(plane, mu * by_axis([[mass, None], [None, mass]]), solid.even.rates)
        self.along = _Modes(mu * (xx + yy)[w][:, w], normal * mass[w][:, w], solid.odd.rates)
        self._couplings = [
            (lam * by_axis([[slope] for slope in slopes]), solid.even.integrals(0, solid.odd, 1)),
            (mu * by_axis([[slope.T] for slope in slopes]), solid.even.integrals(1, solid.odd, 0)),
        ]

    def in_plane_from(self, w: Floats) -> Floats:
        """The forces in the plane that displacements along z need."""
        return np.sum([on_section @ (w @ on_line.T) for on_section, on_line in self._couplings], axis=0)

    def along_from(self, u: Floats) -> Floats:
        return np.sum([(on_section.T @ u) @ on_line for on_section, on_line in self._couplings], axis=0)


@dataclass(frozen=True, eq=False)
class _Modes:
    """One matrix for each polynomial: `constant` + its rate times `per_rate`."""

    constant: sparse.csr_array
    per_rate: sparse.csr_array
    rates: Floats

    def forces(self, moved: Floats) -> Floats:
        return self.constant @ moved + (self.per_rate @ moved) * self.rates

    def response(self, forces: Floats) -> Floats:
        return np.column_stack([factor.solve(column) for factor, column in zip(self._factors, forces.T, strict=True)])

    @cached_property
    def _factors(self) -> list[Factor]:
        return Factor.of_pencil(self.constant, self.per_rate, self.rates)


class ExtrudedElasticity:
    """The plane problems, factored once for any number of loads."""

    def __init__(self, solid: Extrusion) -> None:
        if solid.unknowns > MAX_UNKNOWNS:
            name = solid.section.name
            raise SizeLimitError(
                f"the {name} has {solid.unknowns:,} degrees of freedom, and the limit is {MAX_UNKNOWNS:,}"
            )
        self.solid, self.stiffness = solid, ExtrudedStiffness(solid)

    def solve(self, line_load: Floats) -> "ExtrudedDeformed":
        """Under forces (node, axis) in the section's plane, for each unit of length."""
        solid, stiffness = self.solid, self.stiffness
        load = np.outer(line_load.ravel()[solid.section.free], solid.even.areas)
        w = self._along(load)
        u = stiffness.in_plane.response(load - stiffness.in_plane_from(w))
        residuals = (
            stiffness.in_plane.forces(u) + stiffness.in_plane_from(w) - load,
            stiffness.along.forces(w) + stiffness.along_from(u),
        )
        if not all(np.abs(residual).max() <= _OUT_OF_BALANCE * np.abs(load).max() for residual in residuals):
            raise SolveError(f"the {solid.section.name} is out of equilibrium")
        fields = np.zeros((len(line_load), 3, solid.polynomials))
        fields[np.column_stack([solid.section.free.reshape(-1, 2), np.zeros(len(fields), dtype=bool)])] = u
        fields[solid.free_along, _Z] = w
        return ExtrudedDeformed(solid, line_load, fields)

    def _along(self, load: Floats) -> Floats:
        """The displacements along z, by conjugate gradients, with those in the plane eliminated exactly."""
        stiffness = self.stiffness
        forces = -stiffness.along_from(stiffness.in_plane.response(load))

        def needed(w: Floats) -> Floats:
            relief = stiffness.along_from(stiffness.in_plane.response(stiffness.in_plane_from(w)))
            return stiffness.along.forces(w) - relief

        matrix, guess = (
            sparse.linalg.LinearOperator((forces.size,) * 2, lambda x, f=f: f(x.reshape(forces.shape)), dtype=float)
            for f in (needed, stiffness.along.response)
        )
        tolerance = _RESIDUAL * np.linalg.norm(load)
        w, _ = sparse.linalg.cg(matrix, forces.ravel(), rtol=0, atol=tolerance, maxiter=_MOST_ITERATIONS, M=guess)
        return w.reshape(forces.shape)


@dataclass(frozen=True, eq=False)
class ExtrudedDeformed:
    """An extruded solid with its displacements. `fields` (node, axis, polynomial) are the coefficients."""

    solid: Extrusion
    line_load: Floats
    fields: Floats

    def displacement(self, heights: Floats, derivative: int = 0) -> Floats:
        """(height, node, axis), or its derivative along z."""
        even, odd = (kind.at(heights, derivative) for kind in (self.solid.even, self.solid.odd))
        return np.stack([(self.fields[:, axis] @ shapes).T for axis, shapes in enumerate([even, even, odd])], axis=-1)

    def free_surface(self, boundary: str) -> SurfaceStress:
        """From the middle to the end face, at heights that crowd toward the end."""
        heights = self.solid.half_length * np.sin(np.linspace(0, np.pi / 2, _HEIGHTS))
        gauges = SurfaceStrainSamples(self.solid.section.mesh, boundary)
        even, odd = self.solid.even, self.solid.odd
        value, slope = (
            (operator @ self.fields.reshape(len(self.fields), -1)).reshape(-1, *self.fields.shape[1:])
            for operator in (gauges.value, gauges.slope)
        )
        tangential, stretch = (np.einsum("pak,pa->pk", part[:, :_Z], gauges.tangents) for part in (value, slope))
        along, across = (stretch @ even.at(heights)).T, (value[:, _Z] @ odd.at(heights, 1)).T
        sliding = (tangential @ even.at(heights, 1) + slope[:, _Z] @ odd.at(heights)).T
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
