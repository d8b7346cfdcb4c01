"""Equilibrium of elastic bodies in their deformed shape, by Newton's method in the total Lagrangian form.

The material is Saint Venant and Kirchhoff's: Hooke's law between the Green strain E and the second Piola-Kirchhoff
stress S. Loads keep their size and direction, and a contact keeps the normals and gaps of the undeformed bodies. That
is enough to tell how far a linear solution is off.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from skfem.assembly import BilinearForm, LinearForm
from skfem.assembly.form.form import FormExtraParams
from skfem.helpers import ddot, transpose

from fem import forms
from fem.assembly import (
    LARGE_SOLID,
    QUADRATURE_ORDER,
    assemble_blocks,
    form_parameters,
    gradient_products,
    integration_points,
)
from fem.body import Body, Elasticity
from fem.contact import ContactProblem, ContactSolution, ContactSolver
from fem.elements import CellSamples
from fem.errors import SizeLimitError, SolveError
from fem.space import space_of
from fem.stress import Deformed
from fem.threads import one_thread
from meshes.mesh import Floats, Indices

_SETTLED = 1e-3  # of the largest displacement: the next correction would be about the square of this
_ITERATIONS = 15
_SHORTEST_STEP = 0.02  # of the load that is reached
_MOST_STEPS = 40
_SINGULAR_STRAIN, _SINGULAR_CELLS = 0.1, 0.05  # more strain in fewer cells is that of a singular point
_RIGID = 1e5  # times the softest material's shear modulus


class InstabilityError(SolveError):
    """No stable equilibrium was found beyond the load factor `share`."""

    def __init__(self, share: float) -> None:
        super().__init__(share)
        self.share = share

    def __str__(self) -> str:
        return (
            f"no stable equilibrium was found beyond about {100 * self.share:.2g} % of the load, so the part may "
            "buckle, snap through or be strained too far"
        )


def _product(first: Floats, second: Floats) -> Floats:
    return np.einsum("ij...,jk...->ik...", first, second)


@forms.once_for_each_function
def _gradient(u: Any, w: Any) -> Floats:
    """∇u, with the hoop stretch of a body of revolution."""
    if not w.axisymmetric:
        return u.grad
    tensor = forms.hoop_tensor(u[0] / w.x[0])
    tensor[:2, :2] = u.grad
    return tensor


def _green_strain(gradient: Floats, is_nonlinear: NDArray[Any]) -> Floats:
    """E = (∇u + ∇uᵀ + ∇uᵀ ∇u) / 2."""
    return (gradient + transpose(gradient) + is_nonlinear * _product(transpose(gradient), gradient)) / 2


@forms.once_for_each_function
def _strain_change(v: Any, w: Any) -> Floats:
    """δE(v) = sym(Fᵀ ∇v)."""
    change = _gradient(v, w) + _product(transpose(w.moved), _gradient(v, w))
    return (change + transpose(change)) / 2


@forms.once_for_each_function
def _stress_change(u: Any, w: Any) -> Floats:
    """δP(u) = F C δE(u) + ∇u S, of the first Piola-Kirchhoff stress."""
    material = forms.hooke(_strain_change(u, w), w)
    return material + _product(w.moved, material) + w.is_nonlinear * _product(_gradient(u, w), w.stress)


@BilinearForm
@forms.symmetric
def _tangent_stiffness(u: Any, v: Any, w: Any) -> Floats:
    """∫ δP(u) : ∇v."""
    return ddot(_stress_change(u, w), _gradient(v, w)) * forms.circumference(w)


@LinearForm
def _internal_force(v: Any, w: Any) -> Floats:
    """∫ S : δE(v)."""
    return ddot(w.stress, _strain_change(v, w)) * forms.circumference(w)


@dataclass(frozen=True, eq=False)
class LargelyDeformed(Deformed):
    """A body solved with large displacement.

    Its stress is S, whose axes turn with the material. `strained` is the displacement less any rigid-body travel.
    """

    strained: Floats
    is_nonlinear: NDArray[np.bool_]

    def _strain(self, samples: CellSamples, cells: Indices | slice) -> tuple[Floats, Any]:
        field, w = self._field(self.strained, samples, cells)
        return _green_strain(_gradient(field, w), self.is_nonlinear[cells, None]), w


class _Tangent:
    """The forms of one body. Cells that are rigid, or that lie at a singular point, stay linear."""

    def __init__(self, body: Body, linear: Floats, softest: float) -> None:
        self.body = body
        strains = np.abs(_green_strain(self._gradient_of(linear), np.zeros(1))).max(axis=(0, 1, 3))
        is_singular = strains > _SINGULAR_STRAIN
        is_singular &= is_singular.mean() < _SINGULAR_CELLS
        self.is_nonlinear = ~is_singular & (body.lame[:, 1] < _RIGID * softest)

    @cached_property
    def _basis(self) -> Any:
        return space_of(self.body.mesh).basis(QUADRATURE_ORDER[self.body.mesh.dimension])

    @cached_property
    def _w(self) -> dict[str, Any]:
        return self._basis.default_parameters() | form_parameters(self.body.state, self.body.lame)

    def _gradient_of(self, displacement: Floats) -> Floats:
        return _gradient(space_of(self.body.mesh).interpolated(self._basis, displacement), FormExtraParams(self._w))

    def at(self, displacement: Floats) -> tuple[Elasticity, Floats]:
        """The tangent stiffness K, factored, and K u less the internal forces, which makes it exact there."""
        gradient, is_nonlinear = self._gradient_of(displacement), self.is_nonlinear[:, None].astype(float)
        constants = FormExtraParams(form_parameters(self.body.state, self.body.lame))
        stress = forms.hooke(_green_strain(gradient, is_nonlinear), constants)
        stiffness, internal = self._assembled(is_nonlinear * gradient, stress, is_nonlinear)
        return Elasticity(self.body, stiffness), stiffness @ displacement.ravel() - internal.ravel()

    def _assembled(self, moved: Floats, stress: Floats, is_nonlinear: Floats) -> tuple[sparse.csr_array, Floats]:
        space, w = space_of(self.body.mesh), {**self._w, "moved": moved, "stress": stress, "is_nonlinear": is_nonlinear}
        stiffness = space.matrix(_tangent_stiffness.assemble(self._basis, **w))
        return stiffness, space.nodal(_internal_force.assemble(self._basis, **w))


class _BatchedTangent(_Tangent):
    """The same forms for a large solid, for many cells at once. With g = ∇φ and h = F g:

    K[a, b] = ∫ λ ha ⊗ hb + μ hb ⊗ ha + μ (ga · gb) F Fᵀ + (ga · S gb) I, and the internal force is ∫ F S ga.
    """

    @cached_property
    def _points(self) -> tuple[CellSamples, Floats]:
        return integration_points(self.body.mesh, "solid")

    def _gradient_of(self, displacement: Floats) -> Floats:
        at_nodes = displacement[self.body.mesh.cells].transpose(0, 2, 1)
        return (at_nodes[:, None] @ self._points[0].gradients).transpose(2, 3, 0, 1)

    def _assembled(self, moved: Floats, stress: Floats, is_nonlinear: Floats) -> tuple[sparse.csr_array, Floats]:
        mesh, (lam, mu), (samples, volumes) = self.body.mesh, self.body.lame.T, self._points
        deformation = np.eye(3) + moved.transpose(2, 3, 0, 1)
        stressed = samples.gradients @ stress.transpose(2, 3, 0, 1)

        def blocks(part: slice) -> Floats:
            slopes, turn, weights = samples.gradients[part], deformation[part], volumes[part]
            turned = slopes @ turn.swapaxes(2, 3)
            by_lambda = gradient_products(turned, lam[part, None] * weights)
            by_mu = gradient_products(turned, mu[part, None] * weights).swapaxes(3, 4)
            pairs = np.concatenate([slopes, stressed[part]], axis=1) @ np.tile(slopes, (1, 2, 1, 1)).swapaxes(2, 3)
            stretch = (mu[part, None] * weights)[..., None, None] * (turn @ turn.swapaxes(2, 3))
            tensors = np.concatenate([stretch, (is_nonlinear[part] * weights)[..., None, None] * np.eye(3)], axis=1)
            return by_lambda + by_mu + np.einsum("cpab,cpij->cabij", pairs, tensors, optimize=True)

        internal = np.zeros(mesh.points.shape)
        np.add.at(internal, mesh.cells, np.einsum("cp,cpai->cai", volumes, stressed @ deformation.swapaxes(2, 3)))
        return assemble_blocks(mesh, blocks), internal


def _tangent_of(body: Body, linear: Floats, softest: float) -> _Tangent:
    is_large = body.state == "solid" and len(body.mesh.cells) > LARGE_SOLID
    return (_BatchedTangent if is_large else _Tangent)(body, linear, softest)


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """The deformed bodies at one load. `contact` is None if there is none."""

    bodies: list[Deformed]
    contact: ContactSolution | None


@one_thread
def linear_and_large(problem: ContactProblem, linear: Sequence[Deformed] = ()) -> tuple[Equilibrium, Equilibrium]:
    """The solutions with small and with large displacement. Without contact, the `linear` one may be given.

    Raises InstabilityError.
    """
    newton = _Newton(problem, linear)
    reached, step, known = 0.0, 1.0, [0 * u for u in newton.strained(newton.linear)]
    rates = newton.strained(newton.linear)
    for _ in range(_MOST_STEPS):
        share = min(reached + step, 1.0)
        found = newton.solve(share, [u + (share - reached) * rate for u, rate in zip(known, rates, strict=True)])
        if found is None:
            step = (share - reached) / 2
            if step < _SHORTEST_STEP * reached:
                break
        elif share == 1:
            return newton.linear, found
        else:
            rates = [(u - before) / (share - reached) for u, before in zip(newton.strained(found), known, strict=True)]
            reached, known = share, newton.strained(found)
    raise InstabilityError(reached)


class _Newton:
    def __init__(self, problem: ContactProblem, linear: Sequence[Deformed]) -> None:
        self._problem = problem
        self._contact = ContactSolver(problem) if problem.interfaces else None
        if self._contact is not None:
            contact = self._contact.solve()
            self.linear = Equilibrium(contact.bodies, contact)
        elif linear:
            self.linear = Equilibrium(list(linear), None)
        else:
            self.linear = self._step([(Elasticity(body), np.zeros(body.unknowns)) for body in problem.bodies], 1.0)
        softest = min(body.lame[:, 1].min() for body in problem.bodies)
        self._tangents = [
            _tangent_of(b, u, softest) for b, u in zip(problem.bodies, self.strained(self.linear), strict=True)
        ]

    def strained(self, state: Equilibrium) -> list[Floats]:
        """Each body's displacement, less its travel as a whole."""
        travels = list(zip(self._problem.carriages, state.contact.travel, strict=True)) if state.contact else []
        return [
            one.displacement - sum(t * c.motion(one.body.mesh.points) for c, t in travels if c.body == one.body.name)
            for one in state.bodies
        ]

    def solve(self, share: float, guess: list[Floats]) -> Equilibrium | None:
        """None if the iteration meets a tangent that is not positive definite, or does not settle."""
        for _ in range(_ITERATIONS):
            try:
                state = self._step([tangent.at(u) for tangent, u in zip(self._tangents, guess, strict=True)], share)
            except SizeLimitError:
                raise
            except SolveError:
                return None
            found = self.strained(state)
            change = max(np.abs(u - before).max() for u, before in zip(found, guess, strict=True))
            if change <= _SETTLED * max(np.abs(u).max() for u in found):
                parts = zip(state.bodies, found, self._tangents, strict=True)
                bodies = [LargelyDeformed(b.body, b.displacement, u, t.is_nonlinear) for b, u, t in parts]
                return Equilibrium([*bodies], state.contact)
            guess = found
        return None

    def _step(self, linearised: Sequence[tuple[Elasticity, Floats]], share: float) -> Equilibrium:
        if self._contact is not None:
            self._contact.relinearise([one for one, _ in linearised], [forces for _, forces in linearised], 0.0)
            contact = self._contact.solve(share=share)
            return Equilibrium(contact.bodies, contact)
        bodies = []
        for elasticity, forces in linearised:
            body = elasticity.body
            load = forces.reshape(body.mesh.points.shape) + (0 if body.load is None else share * body.load)
            bodies.append(Deformed(body, elasticity.under(load)))
        return Equilibrium(bodies, None)
