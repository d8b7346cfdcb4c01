"""The weak forms of linear elasticity, each written once. They serve plane, axisymmetric and solid bodies.

Beside the position `x`, a form reads from `w` Lamé's constants `lam` and `mu`, whether the body is `axisymmetric`, and
its own load. In axisymmetry the first coordinate is the radius, and the third axis of a tensor is the hoop direction.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
from skfem import BilinearForm, LinearForm
from skfem.helpers import ddot, dot, eye, sym_grad, trace

from meshes.mesh import Floats


def _once_for_each_function(operator: Callable[[Any, Any], Floats]) -> Callable[[Any, Any], Floats]:
    """scikit-fem calls a form for every pair of basis functions. What depends on one of them is kept in `w`."""

    @wraps(operator)
    def remembered(u: Any, w: Any) -> Floats:
        key = operator, id(u)
        if key not in w:
            w[key] = operator(u, w)
        return w[key]

    return remembered


@_once_for_each_function
def strain(u: Any, w: Any) -> Floats:
    """ε(u)."""
    if not w.axisymmetric:
        return sym_grad(u)
    tensor = hoop_tensor(u[0] / w.x[0])
    tensor[:2, :2] = sym_grad(u)
    return tensor


@_once_for_each_function
def stress(u: Any, w: Any) -> Floats:
    """σ(u)."""
    return hooke(strain(u, w), w)


def hooke(strain: Floats, w: Any) -> Floats:
    """σ = 2 μ ε + λ tr(ε) I."""
    return 2 * w.mu * strain + eye(w.lam * trace(strain), len(strain))


def hoop_tensor(value: Floats) -> Floats:
    """The tensor that has only a hoop component."""
    tensor = np.zeros((3, 3, *value.shape))
    tensor[2, 2] = value
    return tensor


def circumference(w: Any) -> Floats | float:
    """What an area of the section is multiplied by to give a volume."""
    return 2 * np.pi * w.x[0] if w.axisymmetric else 1.0


@BilinearForm
def stiffness(u: Any, v: Any, w: Any) -> Floats:
    """∫ σ(u) : ε(v)."""
    return ddot(stress(u, w), strain(v, w)) * circumference(w)


@LinearForm
def force(v: Any, w: Any) -> Floats:
    """∫ f · v, for a force per volume on cells or a force per area on facets."""
    return dot(w.force, v) * circumference(w)


@LinearForm
def prestrain(v: Any, w: Any) -> Floats:
    """-∫ σ(ε0) : ε(v), for the hoop strain ε0 that a ring has before it moves."""
    return -ddot(hooke(hoop_tensor(w.hoop_strain), w), strain(v, w)) * circumference(w)


def derivative_product(of_test: int | None, of_trial: int | None) -> Any:
    """∫ ∂v ∂u for scalars, each differentiated along one axis or, with None, not at all.

    On a body that is a section times a line, `stiffness` is a sum of products of these.
    """

    def factor(field: Any, axis: int | None) -> Floats:
        return field if axis is None else field.grad[axis]

    return BilinearForm(lambda u, v, _: factor(v, of_test) * factor(u, of_trial))
