"""The FE model of a pair, and what to beware of in it."""

import math
from dataclasses import dataclass

import numpy as np

from analytic.gear.tip import Relief, finished_flank
from fem.parts.gear_pair.cycle import Cycle, is_on_a_corner, is_single, roll_through, smooth_pressure
from fem.parts.gear_pair.kinematics import Gear, GearPair
from fem.parts.gear_pair.mesh_density import FINEST, plan_for
from fem.parts.gear_pair.tooth_contact import Instant, MeshedPair, ToothContact
from fem.stress import von_mises
from meshes.parts.gear import GearSector
from validation.core.convergence import MIN_LEVELS
from validation.core.elastic_limit import near
from validation.core.levels import COARSE, Level, Preview, Solver, halving_scales
from validation.studies.gear_pair.gears import PREFIXES
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.path import path_table, stiffness_at
from validation.studies.gear_pair.units import PER_MICROMETRE
from validation.studies.gear_root.model import fillet_points

NAMES = "gear", "mate"
_FLANK_POINTS = 120  # splines through so many follow the start of a relief to about 1e-6 modules
_TOLERANCE = 0.002  # of a peak between the solved positions, at scale 1
_AROUND_A_CORNER = 0.15  # modules from a touching corner, within which the stress is no guide to yield
_MOST_COARSENESS = 0.5  # the coarsest mesh then has four elements under the whole load
NEVER_ALONE = "Under this load the teeth touch so far beyond the path of contact that no pair ever carries alone."
_PEAKS = {
    "root_stress": "first_root",
    "mate_root_stress": "second_root",
    "peak_pressure": "pressure",
    "single_contact_pressure": "single_pressure",
}
SOLID_ACCURACY = 0.02
"""The strips' difference from the resolved contact alone can be 1 %."""
_OF_SOLIDS = [
    *_PEAKS,
    "pitch_pressure",
    "mid_height_pressure",
    "single_stiffness",
    "mesh_stiffness",
    "transmission_error",
    "face_load_factor",
    "root_face_load_factor",
]


@dataclass(frozen=True, eq=False)
class PairSolution:
    """A pair solved over its mesh cycle."""

    pair: GearPair
    cycle: Cycle
    shown: Instant


def gear_pair(case: PairParameters) -> GearPair:
    """The section of a solid pair has true involutes: its reliefs enter only as gaps."""
    module, pair = case.module, case.pair

    def gear(side: int) -> Gear:
        tooth = case.teeth_as_cut[side]
        relief, rounding = (Relief(), 0.0) if case.is_solid else (case.relief(side), case.rounding(side))
        flanks = finished_flank(tooth, relief, rounding, _FLANK_POINTS)
        outline = module * fillet_points(tooth), tuple(module * points for points in flanks)
        teeth = case.cut_gears[side].signed_teeth
        sector = GearSector(teeth, *outline, module * case.bore_radius(side), abs(teeth))
        turn = tooth.half_angle(tooth.base_radius / math.cos(pair.working_pressure_angle))
        return Gear(NAMES[side], sector, (case.material, case.material_2)[side], module * tooth.base_radius, turn)

    first, last = (module * (end - pair.pitch_point) for end in (pair.first_contact, pair.last_contact))
    return GearPair((gear(0), gear(1)), module * pair.centre_distance, (first, last), case.line_load)


def _coarseness(case: PairParameters) -> float:
    """The finest elements along the whole flank at scale 1, over the patch's half-width."""
    return FINEST * case.module / case.half_width


def is_resolved(case: PairParameters) -> bool:
    """Whether the mesh follows the patch all along the path."""
    return _coarseness(case) < _MOST_COARSENESS


def mesh_scales(case: PairParameters) -> list[float]:
    return halving_scales(1.0, 7 if is_resolved(case) else MIN_LEVELS, 3)


def eased_accuracies(case: PairParameters) -> dict[str, float]:
    """Relief can leave a small difference of two large approaches, and a rounded tip has a very narrow patch."""
    if case.is_solid:
        return dict.fromkeys(_OF_SOLIDS, SOLID_ACCURACY)
    eased = {"transmission_error": 0.02} if case.tip_relief or case.mate_tip_relief else {}
    return eased | ({"peak_pressure": 0.015} if case.tip_rounding or case.mate_tip_rounding else {})


def shown_place(case: PairParameters, pair: GearPair) -> float:
    return pair.path[0] + (case.shown_position or 0) * pair.base_pitch


def touching_corner(case: PairParameters) -> tuple[str, str]:
    """What it is, and the remedy."""
    corner = "the sharp corner of a tip"
    if case.idle_tip(0) or case.idle_tip(1):
        return f"the edge of the undercut, or {corner}", "a positive profile shift avoids the undercut"
    return corner, "give tip_rounding, or more tip_relief"


def make_solver(case: PairParameters, brief: bool = False) -> Solver:
    """A `brief` level is for an idealisation: it leaves out what one pair under the whole load decides."""
    pair = gear_pair(case)
    plan = plan_for(pair)
    corner, remedy = touching_corner(case)

    def solve(scale: float) -> Level:
        meshed = MeshedPair(pair, plan, scale)
        values, known = _at_the_pitch_point(meshed)
        position, entering = pair.in_cycle(shown_place(case, pair))
        shown, contact = meshed.solve(position)
        cycle = roll_through(meshed, case.positions, [*known, shown], _TOLERANCE * scale)
        of_cycle, doubts = _of_the_cycle(cycle)
        values |= of_cycle | {"load_share": shown.touches[entering].share}
        if not is_resolved(case):
            values, doubts = _unresolved(values, doubts, pair, cycle, _coarseness(case) * scale)
        cornered = [instant for instant in cycle.instants if is_on_a_corner(instant)]
        unbounded = ["peak_pressure"] if cornered else []
        unbounded += ["single_contact_pressure"] if any(map(is_single, cornered)) else []
        unbounded += ["pitch_pressure"] if any(_at_pitch(pair, instant).corner for instant in known) else []
        if brief:
            settled = ["single_contact_pressure", *(["pitch_pressure"] if any(map(is_single, known)) else [])]
            return Level({name: values[name] for name in values.keys() - settled}, [], unbounded=unbounded)
        return Level(
            values | _of_one_pair(meshed),
            contact.bodies,
            PairSolution(pair, cycle, shown),
            warnings=[] if case.pair.contact_ratio >= 2 or any(map(is_single, cycle.instants)) else [NEVER_ALONE],
            tables=[path_table(pair, cycle)],
            contact=contact,
            von_mises=_largest_von_mises(meshed, cycle),
            places=dict.fromkeys(unbounded, f"{corner}; {remedy}"),
            unbounded=unbounded,
            singular_places=[corner] if cornered else [],
            doubts=doubts,
        )

    return solve


def _at_pitch(pair: GearPair, instant: Instant) -> ToothContact:
    return instant.touches[pair.in_cycle(0.0)[1]]


def _alone(meshed: MeshedPair, place: float) -> Instant:
    """With one pair carrying the whole load."""
    position, number = meshed.pair.in_cycle(place)
    return meshed.solve(position, [number])[0]


def _at_the_pitch_point(meshed: MeshedPair) -> tuple[dict[str, float], list[Instant]]:
    """Large shifts can put it off the path. One pair's stiffness is then that at the middle of the path."""
    pair = meshed.pair
    if pair.reference_place:
        return {"single_stiffness": stiffness_at(meshed.pair, _alone(meshed, pair.middle))}, []
    instant = meshed.solve(pair.in_cycle(0.0)[0])[0]
    alone = instant if is_single(instant) and _at_pitch(pair, instant).share else _alone(meshed, 0.0)
    return {"pitch_pressure": _at_pitch(pair, instant).pressure, "single_stiffness": stiffness_at(pair, alone)}, [
        instant
    ]


def _of_the_cycle(cycle: Cycle) -> tuple[dict[str, float], dict[str, float]]:
    """The values, and how far the positions that were not solved could move each."""
    found = {name: cycle.peaks[curve] for name, curve in _PEAKS.items()}
    values = {name: estimate.value for name, estimate in found.items()}
    doubts = {name: estimate.doubt for name, estimate in found.items()}
    values |= {"mesh_stiffness": PER_MICROMETRE * cycle.stiffness.value, "transmission_error": cycle.swing}
    doubts["mesh_stiffness"] = PER_MICROMETRE * cycle.stiffness.doubt
    doubts["transmission_error"] = cycle.peaks["most_lag"].doubt + cycle.peaks["least_lag"].doubt
    if cycle.is_on_a_corner:
        values["peak_pressure"] = max(t.pressure for instant in cycle.instants for t in instant.touches.values())
    if not any(map(is_single, cycle.instants)):
        del values["single_contact_pressure"]
    return values, doubts


def _unresolved(
    values: dict[str, float], doubts: dict[str, float], pair: GearPair, cycle: Cycle, coarseness: float
) -> tuple[dict[str, float], dict[str, float]]:
    """A patch narrower than its elements has no pressure to read. Its flattening is off by the log of their ratio."""
    unread = ["single_contact_pressure", *([] if cycle.is_on_a_corner else ["peak_pressure"])]
    flattening = 2 / math.pi * pair.unit_approach * math.log1p(coarseness)
    share = flattening * values["single_stiffness"] / (PER_MICROMETRE * pair.load)
    more = {"transmission_error": flattening, "mesh_stiffness": share * values["mesh_stiffness"]}
    kept = {name: value for name, value in values.items() if name not in unread}
    return kept, {name: doubt + more.get(name, 0) for name, doubt in doubts.items()}


def _of_one_pair(meshed: MeshedPair) -> dict[str, float]:
    """What the formulas assume, and what a test rig measures: a single pair under the whole load."""
    (first, last), pitch = meshed.pair.path, meshed.pair.base_pitch
    values = {}
    for side, place in enumerate((first + pitch, last - pitch)):
        (touch,) = _alone(meshed, place).touches.values()
        values[f"{PREFIXES[side]}hpstc_root_stress"] = touch.root_stresses[side]
    if first < 0 < last - pitch / 2:
        values["offset_stiffness"] = stiffness_at(meshed.pair, _alone(meshed, pitch / 2))
    return values


def _largest_von_mises(meshed: MeshedPair, cycle: Cycle) -> dict[str, float]:
    """Below the highest smooth pressure, or in a root."""
    instant = max(cycle.instants, key=smooth_pressure)
    solution = meshed.solve(instant.position)[1]
    touches = zip(instant.touches.values(), solution.contacts, strict=True)
    corners = np.reshape([contact.points[contact.pressure.argmax()] for t, contact in touches if t.corner], (-1, 2))
    reach, found = _AROUND_A_CORNER * meshed.pair.gears[0].sector.module, {}
    for deformed, root in zip(solution.bodies, ("first_root", "second_root"), strict=True):
        regular = von_mises(deformed.nodal_stress())[~near(deformed.body.mesh.points, corners, reach)]
        found[deformed.body.name] = max(float(regular.max()), cycle.peaks[root].value)
    return found


def preview(case: PairParameters) -> Preview:
    """Of a pair of solids, the section at mid-face."""
    pair = gear_pair(case)
    meshed = MeshedPair(pair, plan_for(pair), COARSE)
    return Preview(meshed.problem(pair.in_cycle(shown_place(case, pair))[0])[0])


def describe_model(case: PairParameters) -> str:
    first, second = (
        f"{'outside' if case.is_ring(side) else 'bore'} of {case.of(side, 'bore_diameter'):.5g} mm" for side in (0, 1)
    )
    return (
        "Plane strain, in curved six-node triangles. Both gears are whole, with teeth near the mesh only. "
        f"The first gear's {first} turns as a rigid hub under the torque, and the mate's {second} is fixed. "
        "The driving flanks touch without friction wherever the solve closes their gap, on the path of contact or "
        f"beyond it. One mesh cycle is solved in {case.positions} even steps, and then wherever a peak could hide. "
        f"The contact ratio of rigid teeth is {case.pair.contact_ratio:.3f}."
    )


def case_warnings(case: PairParameters) -> list[str]:
    warnings = [*case.notes]
    for side, gear in enumerate(case.cut_gears):
        prefix = PREFIXES[side]
        warnings += [f"{('First gear', 'Mate')[side]}: {note}" for note in gear.cutter_warnings()]
        if case.has_assumed_shaper(side) and gear.states("shaper_teeth"):
            warnings.append(
                f"The ring's fillet depends on its shaper. One of {gear.shaper_teeth} teeth is assumed, since a much "
                "smaller one would not cut the involute as far as the pinion's tips reach; give shaper_teeth for yours."
            )
        if case.idle_tip(1 - side):
            warnings.append(
                f"The undercut of the {('first gear', 'mate')[side]} shortens the path of contact by "
                f"{case.idle_tip(1 - side) * case.module:.2g} mm, to a contact ratio of {case.pair.contact_ratio:.3f}, "
                "which the formulas use too. Under load the sharp edge of the undercut touches the other flank."
            )
        if gear.tip_diameter and not case.states(f"{prefix}tip_diameter"):
            warnings.append(
                f"A full tip of the ring would hit the pinion's fillet, so it is shortened to a diameter of "
                f"{gear.tip_diameter:.6g} mm; give {prefix}tip_diameter for yours."
            )
    if not case.is_solid and not is_resolved(case):
        warnings.append(
            f"The load is so light that the contact is only {2e3 * case.half_width:.2g} µm wide. The mesh resolves "
            "that only at the pitch point, so no other pressure is given. Check the torque's unit."
        )
    return warnings
