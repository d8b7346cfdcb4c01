"""Random problems whose exact answers are known, or known not to exist."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from analytic import elasticity
from analytic.contact import persson
from fem.contact import solve_contact
from fem.contact.arcs import PressureArc
from fem.fitting import peak_along
from fem.material import Material
from fem.parts import textbook
from fem.stress import Deformed
from validation.core.levels import Level, Solver, halving_scales
from validation.core.study import Quantity
from validation.loading import load_case

_STRESS = Quantity("stress", "peak stress", "MPa")
_STEEL_MODULUS = 210_000 / (2 * (1 - 0.3**2))


@dataclass(frozen=True)
class Problem:
    """A problem with an exact answer. `exact` has None for a singular quantity."""

    solver: Solver
    scales: Sequence[float]
    quantities: Sequence[Quantity]
    exact: Mapping[str, float | None]


def _logarithmic(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _material(rng: Generator) -> Material:
    return Material(_logarithmic(rng, 3e3, 4e5), rng.uniform(0.15, 0.42))


def _plane(
    rng: Generator, solved: Callable[[float], Deformed], measure: Callable[[Deformed], float], exact: float | None
) -> Problem:
    """The coarsest mesh is drawn too, so that no two problems share a sequence of meshes."""

    def solver(size: float) -> Level:
        deformed = solved(size)
        return Level({"stress": measure(deformed)}, [deformed])

    return Problem(solver, halving_scales(rng.uniform(0.12, 0.25), 8), [_STRESS], {"stress": exact})


def _ring(rng: Generator, inner: float, outer: float, load: Any, exact: float, pressure: float = 0) -> Problem:
    material = _material(rng)
    return _plane(
        rng,
        lambda size: textbook.quarter_ring(inner, outer, material, load, size),
        lambda ring: textbook.largest_bore_tension(ring, pressure),
        exact,
    )


def thick_ring(rng: Generator) -> Problem:
    inner, pressure = _logarithmic(rng, 0.1, 100), _logarithmic(rng, 1, 100)
    outer = inner * _logarithmic(rng, 1.3, 6)
    exact = elasticity.lame_bore_stress(inner, outer, pressure)
    return _ring(rng, inner, outer, textbook.bore_pressure(pressure), exact, pressure)


def hole_in_a_plate(rng: Generator) -> Problem:
    radius, across = _logarithmic(rng, 0.1, 100), rng.uniform(-1, 0.7)
    load = textbook.rim_stress(lambda points: elasticity.kirsch_stress(points, radius, 1, across))
    return _ring(rng, radius, radius * _logarithmic(rng, 3, 20), load, 3 - across)


def ring_under_two_forces(rng: Generator) -> Problem:
    outer, force = _logarithmic(rng, 1, 100), _logarithmic(rng, 1, 100)
    inner = outer * rng.uniform(0.2, 0.75)
    return _ring(
        rng, inner, outer, textbook.two_forces(outer, force), elasticity.michell_bore_stress(inner, outer, force, 0)
    )


def _of_study(name: str, formula: str, parameters: Mapping[str, float]) -> Problem:
    """A study's own model and meshes, on a case for which one of its formulas is exact."""
    case = load_case({"study": name, "parameters": parameters})
    study = case.study
    exact = next(f for f in study.formulas if f.id == formula).function(case.parameters).values
    quantities = [quantity for quantity in study.quantities if quantity.id in exact and not quantity.secondary]
    return Problem(study.solver(case.parameters), study.scales(case.parameters), quantities, exact)


def _hertzian(rng: Generator) -> tuple[dict[str, float], float, float]:
    """Two materials and a radius; E*; and a patch so small beside the radius that Hertz is exact to about 5e-5."""
    one, two, radius = _material(rng), _material(rng), _logarithmic(rng, 10, 500)
    parameters = {
        "wheel_radius": radius,
        "youngs_modulus": one.youngs_modulus,
        "poisson_ratio": one.poisson_ratio,
        "youngs_modulus_2": two.youngs_modulus,
        "poisson_ratio_2": two.poisson_ratio,
    }
    return parameters, 1 / (1 / one.plane_modulus + 1 / two.plane_modulus), radius * _logarithmic(rng, 2e-5, 5e-5)


def hertz_line(rng: Generator) -> Problem:
    parameters, modulus, half_width = _hertzian(rng)
    radius = parameters["wheel_radius"]
    if rng.random() < 0.5:
        parameters["rail_radius"] = radius * _logarithmic(rng, 1, 10)
        radius = 1 / (1 / radius + 1 / parameters["rail_radius"])
    force = 10 * math.pi * modulus * half_width**2 / (4 * radius)
    return _of_study("wheel-rail-line", "hertz", {**parameters, "force": force, "contact_width": 10})


def hertz_point(rng: Generator) -> Problem:
    parameters, modulus, size = _hertzian(rng)
    radius = parameters["wheel_radius"]
    crown = radius * _logarithmic(rng, 0.1, 10)
    force = 4 * modulus * (size * min(crown / radius, 1)) ** 3 / (3 * min(radius, crown))
    return _of_study("wheel-rail-point", "hertz", {**parameters, "force": force, "rail_crown_radius": crown})


def persson_pin(rng: Generator) -> Problem:
    """The clearance is so small beside the radius that Persson is exact to about 1e-6."""
    radius, angle = _logarithmic(rng, 5, 100), math.radians(rng.uniform(10, 84))
    load = 1e-6 * radius * 2 * _STEEL_MODULUS / max(persson.clearance_parameter(angle), 1)
    clearance = persson.clearance_parameter(angle) * load / (2 * _STEEL_MODULUS)
    return _of_study("pin-bushing", "persson", {"pin_radius": radius, "radial_clearance": clearance, "line_load": load})


def sharp_notch(rng: Generator) -> Problem:
    """By Williams, the stress grows as r^-0.5 at an opening of 20° and as r^-0.18 at 160°."""
    opening, material = math.radians(rng.uniform(20, 160)), _material(rng)

    def measure(plate: Deformed) -> float:
        points, stress = plate.surface_stress("notch")
        return peak_along(np.linalg.norm(points, axis=1), stress)[1]

    return _plane(rng, lambda size: textbook.notched_plate(opening, material, size), measure, None)


def sharp_punch(rng: Generator) -> Problem:
    depth, material = rng.uniform(1, 6), _material(rng)

    def solver(size: float) -> Level:
        solution = solve_contact(textbook.flat_punch(depth, material, size))
        return Level({"stress": PressureArc(solution.contacts[0]).peak[1]}, solution.bodies)

    return Problem(solver, halving_scales(rng.uniform(0.12, 0.25), 8), [_STRESS], {"stress": None})


KINDS: dict[str, tuple[Callable[[Generator], Problem], int]] = {
    "thick ring": (thick_ring, 40),
    "hole in a plate": (hole_in_a_plate, 40),
    "ring under two forces": (ring_under_two_forces, 40),
    "Hertz line contact": (hertz_line, 40),
    "Hertz point contact": (hertz_point, 20),
    "Persson's pin": (persson_pin, 40),
    "sharp notch": (sharp_notch, 20),
    "sharp punch": (sharp_punch, 20),
}
"""Each kind with its number of problems in a full run."""


def draw(kind: str, seed: int, number: int) -> Problem:
    return KINDS[kind][0](np.random.default_rng([seed, list(KINDS).index(kind), number]))
