"""Frictionless contact once the bodies are condensed: p >= 0, gap >= 0, p·gap = 0, with the forces prescribed."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve, cholesky, solve_triangular

from fem.errors import SolveError
from meshes.mesh import Floats

_TOLERANCE = 1e-10


@dataclass(frozen=True, eq=False)
class Condensed:
    """gap = opening + compliance @ tractions + motion @ travel, and balance.T @ tractions + forces = 0.

    Gaps are weighted with the tractions' shape functions; there is one travel and one force for each rigid-body motion.
    """

    compliance: Floats
    opening: Floats
    motion: Floats
    balance: Floats
    forces: Floats


def solve_frictionless(problem: Condensed, closed: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """Pressures and travels, from a guess at which nodes are closed.

    Block pivoting needs a handful of steps on compact bodies, but can wander on slender ones. Non-negative least
    squares then finds the closed set, and pivoting makes the solution exact.
    """
    found = _pivot(problem, closed, 15) or _pivot(problem, _closed_by_least_squares(problem), 400)
    if found is None:
        raise SolveError("the contact solver found no set of closed nodes that satisfies the contact conditions")
    return found


def _pivot(problem: Condensed, closed: NDArray[np.bool_], steps: int) -> tuple[Floats, Floats] | None:
    """Júdice and Pires's rule: swap all violators, or only the last one while their number does not fall."""
    closed, fewest, patience = closed.copy(), len(closed) + 1, 3
    for _ in range(steps):
        try:
            pressure, travel = _solve_closed(problem, closed)
        except np.linalg.LinAlgError:
            return None
        closure = problem.compliance @ pressure
        gap = problem.opening + closure + problem.motion @ travel
        pulling = pressure < -_TOLERANCE * np.abs(pressure).max()
        wrong = np.flatnonzero(np.where(closed, pulling, gap < -_TOLERANCE * np.abs(closure)))
        if len(wrong) == 0:
            return pressure, travel
        fewest, patience = (len(wrong), 3) if len(wrong) < fewest else (fewest, patience - 1)
        closed[wrong if patience >= 0 else wrong[-1]] ^= True
    return None


def _solve_closed(problem: Condensed, closed: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    factor = cho_factor(problem.compliance[np.ix_(closed, closed)], lower=True, overwrite_a=True, check_finite=False)
    parts = -cho_solve(factor, np.column_stack([problem.opening, problem.motion])[closed], check_finite=False)
    carried = problem.balance[closed].T @ parts
    travel = np.linalg.solve(carried[:, 1:], -problem.forces - carried[:, 0])
    pressure = np.zeros(len(closed))
    pressure[closed] = parts @ np.r_[1, travel]
    return pressure, travel


def _closed_by_least_squares(problem: Condensed) -> NDArray[np.bool_]:
    """Minimise the complementary energy over p >= 0; the balance of forces enters as heavily weighted rows."""
    scale = 1 / np.sqrt(np.diag(problem.compliance))
    try:
        upper = cholesky(problem.compliance * np.outer(scale, scale) + 1e-14 * np.eye(len(scale)))
    except np.linalg.LinAlgError as error:
        raise SolveError("the compliance of the contact faces is not positive definite") from error
    balance = problem.balance.T * scale
    weight = 1e5 / np.abs(balance).max(axis=1, initial=0)
    target = np.r_[-solve_triangular(upper, problem.opening * scale, trans="T"), -weight * problem.forces]
    try:
        return (
            scipy.optimize.nnls(np.vstack([upper, weight[:, None] * balance]), target, maxiter=30 * len(scale))[0] > 0
        )
    except RuntimeError as error:
        raise SolveError("the search for the closed nodes did not end") from error
