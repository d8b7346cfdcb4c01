"""The FE model of a case, and what to beware of in it."""

import math
from functools import partial

import numpy as np

from analytic.v_belt import equations
from analytic.v_belt.drive import Drive
from analytic.v_belt.tables import WEDGE_ANGLE, traction_for_duty
from fem.contact import ContactProblem, solve_contact
from fem.parts.belt import Belt, BeltRing
from meshes.parts.belt import BeltSection
from validation.core.elastic_limit import near
from validation.core.errors import InputError
from validation.core.levels import COARSE, Idealisation, Level, Preview, Solver
from validation.studies.v_belt.parameters import BeltParameters

DENSITY = 1.27e-9  # t/mm³, as the paper states it
CORD_THICKNESS = 0.12  # of the belt's height; assumed
# MPa, assumed: from soft rubber to rubber filled with fibres, and from polyester cords to aramid ones
_USUAL_MODULI = {"youngs_modulus": ("rubber", (8.0, 120.0)), "youngs_modulus_2": ("a cord layer", (500.0, 10_000.0))}


def _net_tension(case: BeltParameters, drive: Drive) -> float:
    """The tight side's tension [N] in the most loaded belt, without the centrifugal part."""
    return drive.section.area * equations.max_stress(drive.useful_stress, 0, 0, case.service.traction)


def idealisations(case: BeltParameters) -> list[Idealisation]:
    """Each modulus that is assumed, at the two ends of what belts are made of."""
    return [
        Idealisation(f"{name} of {modulus:g} MPa", key, partial(make_solver, case.but(**{key: modulus})))
        for key, (name, moduli) in _USUAL_MODULI.items()
        for modulus in moduli
        if not case.states(key)
    ]


def _belt(case: BeltParameters, drive: Drive) -> Belt:
    sizes, radius = drive.section, drive.pulley_diameter / 2
    cord = sizes.cord_depth, CORD_THICKNESS * sizes.height
    section = BeltSection(sizes.top_width, sizes.height, WEDGE_ANGLE, *cord, radius)
    return Belt(section, case.material, case.material_2, DENSITY)


def _seating(case: BeltParameters, drive: Drive, ring: BeltRing) -> ContactProblem:
    return ring.seating(case.service.angular_speed, _net_tension(case, drive), math.radians(case.groove_angle))


def make_solver(case: BeltParameters) -> Solver:
    drive = case.design.drive
    if drive is None:
        return lambda _: Level({}, [])
    belt, pulley_speed = _belt(case, drive), case.service.angular_speed
    section, radius = belt.section, belt.section.pitch_radius
    bonds = radius + section.cord_thickness * np.array([-0.5, 0.5])
    corners = np.r_[bonds, section.top, section.top - section.height]
    singular = partial(
        near, spots=np.column_stack([corners, section.half_width(corners)]), radius=section.cord_thickness
    )

    def solve(scale: float) -> Level:
        ring = BeltRing(belt, scale)
        seated = solve_contact(_seating(case, drive, ring))
        contact, ring_speed = seated.contacts[0], pulley_speed * radius / ring.gyration_radius
        values = {
            "bending_stress": ring.top_stress(ring.bent),
            "centrifugal_stress": ring.mean_hoop_stress(ring.spinning(ring_speed)),
            "pulley_centrifugal_stress": ring.mean_hoop_stress(ring.spinning(pulley_speed)),
            "bending_modulus": ring.bending_modulus,
            "bent_wedge_angle": math.degrees(ring.bent_wedge_angle),
            "seated_mean_stress": ring.mean_hoop_stress(seated.bodies[0]),
            "seated_top_stress": ring.top_stress(seated.bodies[0]),
            "seated_cord_stress": ring.mean_hoop_stress(seated.bodies[0], "cord"),
            "flank_pressure": float(contact.pressure @ contact.areas / contact.areas.sum()),
        }
        places = ["the corners of the belt's flank, and the edges of the cord's bond"]
        return Level(values, seated.bodies, (ring, seated), contact=seated, singular=singular, singular_places=places)

    return solve


def preview(case: BeltParameters) -> Preview:
    if (drive := case.design.drive) is None:
        raise InputError("no drive is workable, so there is no belt to draw; `verifem run` says why")
    return Preview(_seating(case, drive, BeltRing(_belt(case, drive), COARSE)))


def describe_model(case: BeltParameters) -> str:
    if case.design.drive is None:
        return "There is no drive, so no FE model was solved."
    return (
        "Axisymmetric, half the section on the smaller pulley, in six-node triangles: rubber with a cord layer "
        f"{CORD_THICKNESS:g} of the height thick, both linear and isotropic. Bending is the hoop strain of a straight "
        "belt closed into a ring. The centrifugal stress is the mean over a free ring that moves at V on its radius of "
        "gyration; at the pulley's speed it is a little less, since most of the section lies inside the pitch line. "
        f"Seated, the ring is bent, spins, and bears on a rigid, frictionless groove of {case.groove_angle:g}° with "
        "the tight side's tension. Rubber strains of several percent make the linear model approximate."
    )


def case_warnings(case: BeltParameters) -> list[str]:
    drive = case.design.drive
    if drive is None:
        return ["No drive is workable: " + " / ".join(case.design.reasons) + "."]
    notes = [f"This drive is not workable: {fault}." for fault in drive.faults]
    notes += [f"{remark[0].upper()}{remark[1:]}." for remark in drive.remarks]
    if case.pulley_diameter and not case.large_pulley and drive.ratio != case.ratio:
        size = f"{drive.large_pulley_diameter:g} mm"
        notes.append(f"The larger pulley is the nearest standard one, {size}; give large_pulley_diameter for another.")
    if {"duty", "shifts"} & case.model_fields_set and case.service.traction != traction_for_duty(
        case.duty, case.shifts
    ):
        notes.append("traction_coefficient is given, so duty and shifts are not used.")
    cord_force = case.material_2.youngs_modulus * CORD_THICKNESS * drive.section.height * drive.section.pitch_width
    stretch = _net_tension(case, drive) / (cord_force + case.youngs_modulus * drive.section.area)
    strain = stretch + 2 * drive.section.cord_depth / drive.pulley_diameter
    if strain > 0.12:
        notes.append(f"Strains on the belt's top reach about {100 * strain:.0f} %, too much for a linear FE model.")
    return [
        *notes,
        "FE cannot verify the fatigue constants or the traction coefficient, so safety_factor and min_pulley_diameter "
        "have no reference. The FE bending stress is nearly in proportion to the rubber's modulus"
        + (", as given." if case.moduli_are_given else ". The moduli are assumed, so it is no verdict on the paper."),
    ]
