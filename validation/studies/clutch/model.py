"""The FE model of a case, and what to beware of in it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from analytic.clutch import torque as clutch_torque
from fem.contact import solve_contact
from fem.parts.clutch import Clutch, FacePressure, clutch_problem
from fem.stress import Deformed
from meshes.mesh import Floats
from meshes.parts.clutch import NEEDLE_RADIUS, SHARP_KINK, ledge, meshable
from meshes.parts.generatrix import Generatrix
from validation.core.elastic_limit import near
from validation.core.levels import COARSE, Idealisation, Level, Preview, Solver
from validation.studies.clutch.formulas import printed_fit
from validation.studies.clutch.parameters import HOLDINGS, WALLS, ClutchParameters

THIRDS = "inner", "middle", "outer"


_NEAR_A_CORNER = 0.1  # of the face's length or the wall, whichever is less: the stress there is singular


def other_holdings(case: ClutchParameters) -> dict[str, dict[str, Any]]:
    """By name, the changes that give each other holding, and half and twice the wall."""
    variants: dict[str, dict[str, Any]] = {
        text: {"holding": key} for key, text in HOLDINGS.items() if key != case.holding
    }
    for name, wall in (("half", case.wall / 2), ("twice", 2 * case.wall)):
        if WALLS[0] <= wall / case.profile.face.length <= WALLS[1]:
            variants[f"{name} the wall, {wall:.4g} mm"] = {"wall_thickness": wall}
    return variants


def idealisations(case: ClutchParameters) -> list[Idealisation]:
    return [
        Idealisation(name, key, partial(make_solver, case.but(**changes)))
        for name, changes in other_holdings(case).items()
        for key in changes
        if not case.states(key)
    ]


def _singular_points(face: Generatrix, bodies: Sequence[Deformed]) -> Floats:
    """The ends and kinks of the face, and the ends of each held boundary."""
    spots = [face.at(np.array([0, *face.kinks(SHARP_KINK), face.length]))]
    for body in (deformed.body for deformed in bodies):
        for support in body.supports:
            held = body.mesh.points[body.held_by(support)[0]]
            spots += [] if support.where == "axis" else [held[[*held.argmin(axis=0), *held.argmax(axis=0)]]]
    return np.vstack(spots)


def _singular_places(clutch: Clutch, solved: FacePressure) -> list[str]:
    is_overhung = any(ledge(clutch.face, clutch.wall, end) and solved.pressure[end] > 0 for end in (0, -1))
    is_clamped = clutch.holding != "sliding" and any(material.poisson_ratio for material in clutch.materials)
    places = {"an end of the face, where one body overhangs the other": is_overhung, "a clamped edge": is_clamped}
    return [place for place, is_singular in places.items() if is_singular]


def _clutch(case: ClutchParameters) -> Clutch:
    face, materials = meshable(case.profile.face), (case.material, case.material_2)
    return Clutch(face, case.wall, case.holding, materials, case.axial_force)


def make_solver(case: ClutchParameters) -> Solver:
    model = _clutch(case)
    face = model.face

    def solve(scale: float) -> Level:
        solved = FacePressure(solve_contact(clutch_problem(model, scale)))
        values = {
            "torque": case.friction * solved.moment,
            "reduced_friction": case.friction * solved.normal_force / case.axial_force,
            "friction_radius": solved.moment / solved.normal_force,
        }
        for third, name in enumerate(THIRDS):
            values[f"{name}_pressure"] = solved.mean(third * face.length / 3, (third + 1) * face.length / 3)
        spots = _singular_points(face, solved.solution.bodies)
        singular = partial(near, spots=spots, radius=_NEAR_A_CORNER * min(face.length, case.wall))
        solution, places = solved.solution, _singular_places(model, solved)
        return Level(values, solution.bodies, solved, contact=solution, singular=singular, singular_places=places)

    return solve


def preview(case: ClutchParameters) -> Preview:
    return Preview(clutch_problem(_clutch(case), COARSE))


def describe_model(case: ClutchParameters) -> str:
    cut = meshable(case.profile.face).points[0, 0] > case.profile.radius[0]
    return (
        f"Axisymmetric, in curved six-node triangles: a plug in a cup, with no gap and no wear. Each reaches "
        f"{case.wall:.4g} mm behind the face and, unless the face is flat, up to as far past one end of it. The force "
        f"drives the plug's back; {HOLDINGS[case.holding]}. Friction is circumferential while the clutch slips, so the "
        "contact is frictionless in the section, and T = f ∫ p y dA. The pressure is singular where a body overhangs "
        "an end of the face, and may be at a kink, so no peak is reported; its integrals converge."
        + f" The face's needle is cut off at {NEEDLE_RADIUS:g} of the largest radius."
        * bool(cut)
    )


def case_warnings(case: ClutchParameters) -> list[str]:
    zones = " and ".join(f"{start:.4g} to {end:.4g}" for start, end in case.profile.working_zones)
    least, softest = (
        printed_fit(case).details["least_factor"],
        min(case.youngs_modulus, case.material_2.youngs_modulus),
    )
    strain = case.slipping(clutch_torque.uniform_pressure).pressure[0] / softest
    notes = {
        f"Part of the face is self-locking, with α below 15°. The working zone is x = {zones} mm; the torque is that "
        "of the whole face.": case.locks and zones,
        "The whole face is self-locking, with α below 15°: by the paper's rule it has no working zone.": (
            case.locks and not zones
        ),
        f"The printed fit falls to Φ = {least:.2f} on this face, but Φ cannot be below 1. Use tangent_length or "
        "tangent_length_refit.": case.is_papers_curve and least < 1,
        f"Strains reach about {100 * strain:.0f} %, too much for a linear model.": strain > 0.025,
    }
    return [note for note, applies in notes.items() if applies]
