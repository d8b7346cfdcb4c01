import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytic.contact import hertz
from fem.body import Body, Support
from fem.contact import (
    ContactProblem,
    ContactSolver,
    Face,
    Interface,
    RigidBodyMotion,
    complementarity,
    solve_contact,
    solver,
)
from fem.contact.area import loaded_area
from fem.contact.patch import loaded_intervals
from fem.errors import SolveError
from fem.material import Material
from fem.parts.traction import TractionSolution
from fem.parts.wheel import WheelOnRail, line_problem, point_problem
from fem.parts.wheel_measures import CentredContact
from meshes.outline import closed, line
from meshes.section import mesh_prism, mesh_section
from meshes.sizing import Sizing

STEEL = Material(210_000, 0.3)
MODULUS = STEEL.plane_modulus / 2
STRIP = hertz.line_contact(10, 50, MODULUS)
ELLIPSE = hertz.elliptic_contact(100, 50, 100, MODULUS)
LINE = WheelOnRail(10, 50, None, STEEL, STEEL, [STRIP.half_width])
POINT = WheelOnRail(100, 50, 100, STEEL, STEEL, [ELLIPSE.semi_axis_rolling, ELLIPSE.semi_axis_lateral])


def block(name, height, size, dimension):
    outline = closed([line("face", (0, 0), (1, 0))], ("free", (1, height)), ("held", (0, height)), last="side")
    if dimension == 2:
        return Body(
            name,
            mesh_section(outline, Sizing(size)),
            STEEL,
            "plane_strain",
            [Support("held", [1]), Support("side", [0])],
        )
    supports = [Support("held", [2]), Support("side", [0]), Support("front", [1])]
    return Body(name, mesh_prism(outline, 1, (0, 1), Sizing(size)), STEEL, "solid", supports)


# In space the integrals across the opposite mesh's edges are not exact
@pytest.mark.parametrize(("dimension", "tolerance"), [(2, 1e-9), (3, 0.02)])
def test_contact_patch_test_across_meshes_that_do_not_match(dimension, tolerance):
    up = np.eye(dimension)[-1]
    interface = Interface(
        Face("lower", "face"), Face("upper", "face"), lambda p: p[:, :-1], lambda _: up, lambda p: np.full(len(p), 0.01)
    )
    bodies = [block("lower", -1, 0.21, dimension), block("upper", 1, 0.3, dimension)]
    solution = solve_contact(ContactProblem(bodies, [interface], [RigidBodyMotion("upper", -up, 7)]))
    assert solution.contacts[0].pressure == pytest.approx(7, rel=tolerance)
    modulus = STEEL.plane_modulus if dimension == 2 else STEEL.youngs_modulus
    assert solution.travel[0] - 0.01 == pytest.approx(2 * 7 / modulus, rel=max(tolerance / 100, 1e-8))


@settings(max_examples=40)
@given(st.integers(0, 10_000), st.booleans())
def test_the_active_set_equals_trying_every_set(seed, by_least_squares):
    rng = np.random.default_rng(seed)
    root, motion = rng.normal(size=(6, 6)), -rng.uniform(0.5, 1, (6, 1))
    problem = complementarity.Condensed(
        root @ root.T + 0.01 * np.eye(6), rng.uniform(0, 3, 6), motion, motion, np.ones(1)
    )
    start = complementarity._closed_by_least_squares(problem) if by_least_squares else np.ones(6, dtype=bool)
    pressure, _ = complementarity.solve_frictionless(problem, start)
    trials = [
        complementarity._solve_closed(problem, np.array(closed))[0]
        for closed in itertools.product([True, False], repeat=6)
        if any(closed)
    ]
    best = min((p for p in trials if p.min() >= 0), key=lambda p: p @ problem.compliance @ p / 2 + problem.opening @ p)
    assert pressure == pytest.approx(best, abs=1e-8)


def test_the_patch_comes_from_the_solve_and_not_from_the_hint():
    """The mesh and the first search are sized for a patch of 0.4 of the true width."""
    pair = replace(LINE, patch=[0.4 * STRIP.half_width])
    measured = CentredContact(solve_contact(line_problem(pair, 0.5)), pair.stretch)
    assert (measured.peak_pressure, measured.semi_axes[0]) == pytest.approx(
        (STRIP.peak_pressure, STRIP.half_width), rel=0.01
    )


def test_the_half_space_guess_has_no_say_in_the_answer(monkeypatch):
    problem = point_problem(POINT, 1.3)
    usual = solve_contact(problem).contacts[0].pressure
    monkeypatch.setattr(
        solver, "half_space_guess", lambda mortar, nodes, _: np.diag(mortar.areas[nodes] ** 1.5) / MODULUS
    )
    assert solve_contact(problem).contacts[0].pressure == pytest.approx(usual, abs=1e-3 * usual.max())


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda pressure, travel: (1.01 * pressure, travel), "do not balance"),
        (lambda pressure, travel: (pressure, 1.01 * travel), "penetrate"),
        (lambda pressure, travel: (pressure, 0.99 * travel), "open gap"),
    ],
)
def test_a_wrong_solution_fails_the_solvers_own_checks(monkeypatch, spoil, fault):
    monkeypatch.setattr(solver, "solve_frictionless", lambda *given: spoil(*complementarity.solve_frictionless(*given)))
    with pytest.raises(SolveError, match=fault):
        solve_contact(line_problem(LINE, 1.5))


def test_a_load_that_pulls_the_bodies_apart_fails_loudly():
    with pytest.raises(SolveError):
        ContactSolver(line_problem(LINE, 1.5)).solve([-1])


def test_a_wrong_slip_fails_the_solvers_own_checks(monkeypatch):
    solve = solver.solve_with_friction
    monkeypatch.setattr(
        solver, "solve_with_friction", lambda *given: (lambda found: (found[0], found[1] * [1, 1.2]))(solve(*given))
    )
    with pytest.raises(SolveError, match="slips"):
        TractionSolution(LINE, 0.3, True, 0.5, 2)


@pytest.mark.parametrize("scale", [0.9, 0.8, 0.7])
def test_an_edge_is_found_within_a_tenth_of_an_element(scale):
    contact = solve_contact(line_problem(LINE, scale)).contacts[0]
    [(start, end)] = loaded_intervals(contact.chart[:, 0], contact.pressure)
    assert (start, end) == pytest.approx((0, STRIP.half_width), abs=0.1 * scale * STRIP.half_width / 20)


def test_the_area_of_an_ellipse_is_found_on_a_coarse_mesh():
    contact = solve_contact(point_problem(POINT, 0.9)).contacts[0]
    area = loaded_area(contact.chart, contact.facets, contact.pressure, [0, 1], POINT.stretch[:2])
    assert 4 * area == pytest.approx(ELLIPSE.area, rel=0.012)


def test_rolling_survives_a_search_that_must_widen():
    """Carter's closed form, from a first search that is too narrow."""
    solved = TractionSolution(replace(LINE, patch=[0.75 * STRIP.half_width]), 0.3, True, 0.64, 0.7)
    assert solved.slide(solved.solution) == pytest.approx(0.3 * STRIP.half_width / 50 * 0.4, rel=0.05)
