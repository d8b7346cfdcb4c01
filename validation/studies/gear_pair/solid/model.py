"""The FE model of a pair of solids."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from _verifem_workers.spare_core import side_by_side
from analytic.gear.face_load import Lead
from fem.parts.solid_pair.cycle import SolidCycle, SolidInstant, instant_at, roll_through
from fem.parts.solid_pair.lines import MeshedSolids
from fem.parts.solid_pair.patch_law import PatchLaw
from fem.parts.solid_pair.whole import loaded_gear
from validation.core.convergence import MIN_LEVELS
from validation.core.errors import InputError
from validation.core.levels import Level, Solver, halving_scales
from validation.studies.gear_pair.gears import PREFIXES
from validation.studies.gear_pair.model import NAMES, NEVER_ALONE, shown_place, touching_corner
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.solid import tables
from validation.studies.gear_pair.solid.check import Differences
from validation.studies.gear_pair.solid.geometry import solid_pair
from validation.studies.gear_pair.units import PER_MICROMETRE

WIDEST_FACE = 30.0
"""Modules. The factors grow with its cube, and take 4 to 5 GB there."""
_COARSEST, _LEVELS_TO_HALVE = 2.1, 4
_WITH_A_FIFTH_MESH, _WITH_A_SIXTH = 12.0, 6.0  # modules of face, up to which those fit in that memory
_TOLERANCE = 0.0008  # of a peak between the solved positions, at scale 1
_ERROR_FLOOR = 0.5  # of the elastic approach: a transmission error is a small difference of two such
_BLUNTEST_SMOOTH_EDGE = math.radians(77)  # on a wider flank of the same metal, a blunter edge has a singular pressure
_PEAKS = {
    "root_stress": "first_root",
    "mate_root_stress": "second_root",
    "peak_pressure": "pressure",
    "single_contact_pressure": "single_pressure",
}
_NEAR_AN_END = 0.5  # modules: the reach of the stress from a corner that enters there
_EDGE = "the edge of the narrower face"


@dataclass(frozen=True, eq=False)
class SolidSolution:
    """A solid pair solved over its mesh cycle."""

    cycle: SolidCycle
    shown: SolidInstant


def mesh_scales(case: PairParameters) -> list[float]:
    name = max(("face_width", "mate_face_width"), key=lambda key: getattr(case, key))
    width = getattr(case, name) / case.module
    if width > WIDEST_FACE:
        raise InputError(
            f"{name}: is {width:.3g} modules, and a pair of solids can be solved up to {WIDEST_FACE:g}; "
            "the formulas alone run with --no-fem"
        )
    return halving_scales(
        _COARSEST, MIN_LEVELS + (width <= _WITH_A_FIFTH_MESH) + (width <= _WITH_A_SIXTH), _LEVELS_TO_HALVE
    )


def make_solver(case: PairParameters, brief: bool = False) -> Solver:
    """The contact is resolved once, on the first mesh that gives error bars. A `brief` level is for an idealisation."""
    law, checked_scale = PatchLaw(solid_pair(case)), mesh_scales(case)[MIN_LEVELS - 1]
    checks: list[Differences] = []

    def solve(scale: float) -> Level:
        meshed, section = MeshedSolids(law, scale), law.pair.section
        position, entering = section.in_cycle(shown_place(case, section))
        shown, marked = instant_at(meshed, law, position), dict(_at_marked_places(case, meshed, law))
        known = [shown, *(instant for instant, _ in marked.values()), *_at_the_ends_of_single_contact(meshed, law)]
        cycle = roll_through(meshed, law, case.positions, known, _TOLERANCE * scale)
        values, doubts = _of_the_cycle(cycle)
        values |= {name: instant.at_mid_face(number)[0] for name, (instant, number) in marked.items()}
        values = {name: value for name, value in values.items() if value or not name.endswith("pressure")}
        values |= _of_other_loadings(case, meshed, cycle, doubts)
        places = _singular_places(case, cycle, marked)
        if brief:
            return Level(values, [], unbounded=list(places))
        if not checks and scale <= checked_scale:
            checks.append(Differences.at_the_governing_position(meshed, cycle))
        share = shown.solved.forces[shown.solved.cells.pairs == entering].sum() / shown.solved.forces.sum()
        return Level(
            {**dict.fromkeys(places, 0.0), **values, **_places_of_the_peaks(case, cycle), "load_share": float(share)},
            [],
            SolidSolution(cycle, shown),
            warnings=[*_absent_pressures(case, cycle, marked, values), *_peaks_beside_a_corner(case, cycle)],
            tables=[tables.cycle_table(cycle), tables.face_table(case, cycle), *(check.table() for check in checks)],
            von_mises=_largest_von_mises(case, cycle),
            unknowns=sum(gear.unknowns for gear in meshed.gears),
            places={name: "; ".join(place) for name, place in places.items()},
            unbounded=list(places),
            bounded=[f"{prefix}root_stress" for prefix in PREFIXES],
            singular_places=sorted({where for where, _ in places.values()}),
            doubts=doubts,
            cross_checks=checks[0].doubts(values, cycle.elastic_approach) if checks else {},
            floors=_floors(case, cycle),
            sampled_bodies=cache(lambda: side_by_side(*(partial(loaded_gear, shown.solved, side) for side in (0, 1)))),
        )

    return solve


def _at_marked_places(
    case: PairParameters, meshed: MeshedSolids, law: PatchLaw
) -> Iterator[tuple[str, tuple[SolidInstant, int]]]:
    """For each pressure that is read at one place: the instant at which a pair is there, and that pair's number."""
    places = {"pitch_pressure": 0.0} if case.passes_pitch_point else {}
    if case.overlap > 1:
        places["mid_height_pressure"] = case.module * (case.pair.mid_height - case.pair.pitch_point)
    for name, place in places.items():
        position, number = law.pair.section.in_cycle(place)
        yield name, (instant_at(meshed, law, position), number)


def _at_the_ends_of_single_contact(meshed: MeshedSolids, law: PatchLaw) -> list[SolidInstant]:
    return [instant_at(meshed, law, position) for position in law.pair.single_contact]


def _of_the_cycle(cycle: SolidCycle) -> tuple[dict[str, float], dict[str, float]]:
    """The values, and how far the positions that were not solved could move each."""
    found = {name: cycle.peaks[curve] for name, curve in _PEAKS.items()} | {"face_load_factor": cycle.face_load}
    values = {name: estimate.value for name, estimate in found.items()}
    doubts = {name: estimate.doubt for name, estimate in found.items()}
    values |= {"mesh_stiffness": PER_MICROMETRE * cycle.stiffness.value, "transmission_error": cycle.swing}
    doubts["mesh_stiffness"] = PER_MICROMETRE * cycle.stiffness.doubt
    doubts["transmission_error"] = cycle.peaks["most_lag"].doubt + cycle.peaks["least_lag"].doubt
    return values, doubts


def _of_other_loadings(
    case: PairParameters, meshed: MeshedSolids, cycle: SolidCycle, doubts: dict[str, float]
) -> dict[str, float]:
    """One pair of spur teeth alone, and the same gears with a true lead. Adds to the `doubts`."""
    law, values = cycle.instants[0].law, {}
    if not case.helix_angle:
        position, number = law.pair.section.in_cycle(law.pair.section.reference_place)
        values["single_stiffness"] = PER_MICROMETRE * instant_at(meshed, law, position, number).stiffness
    if not case.lead.is_true:
        tolerance = _TOLERANCE * meshed.scale
        true = roll_through(meshed, law.with_lead(Lead(case.common_width).gap), case.positions, [], tolerance)
        pairs = [(cycle.peaks[root], true.peaks[root]) for root in ("first_root", "second_root")]
        real, ideal = max(pairs, key=lambda both: both[0].value / both[1].value)
        values["root_face_load_factor"] = factor = real.value / ideal.value
        doubts["root_face_load_factor"] = max(real.doubt, factor * ideal.doubt) / ideal.value
    return values


def _singular_places(
    case: PairParameters, cycle: SolidCycle, marked: dict[str, tuple[SolidInstant, int]]
) -> dict[str, tuple[str, str]]:
    """Of each pressure that has no bound: where, and the remedy."""
    at_corner = {name: instant.at_mid_face(number)[1] for name, (instant, number) in marked.items()}
    at_corner["single_contact_pressure"] = any(instant.single_contact[1] for instant in cycle.instants)
    at_corner["peak_pressure"] = cycle.is_on_a_corner
    places = {name: touching_corner(case) for name, is_singular in at_corner.items() if is_singular}
    if not cycle.is_on_a_corner and _has_a_loaded_edge(case, cycle):
        places["peak_pressure"] = _EDGE, "give end_relief or lead_crowning that unloads it"
    return places


def _has_a_loaded_edge(case: PairParameters, cycle: SolidCycle) -> bool:
    """One that lies on a wider flank. A right hand has its acute edge at the lower end."""
    lean = case.teeth_as_cut[0].base_helix_angle
    for end in (0, -1):
        ends = [face[end] for face in case.faces]
        if math.isclose(*ends) or not cycle.across_the_face[end]:
            continue
        narrower = int(np.argmin(np.abs(ends)))
        if math.pi / 2 + (-1) ** narrower * np.sign(ends[narrower]) * lean > _BLUNTEST_SMOOTH_EDGE:
            return True
    return False


def _absent_pressures(
    case: PairParameters, cycle: SolidCycle, marked: Collection[str], values: Collection[str]
) -> Iterator[str]:
    """Why a pressure at mid-face is not given."""
    expected = list(marked)
    if any(not math.isnan(instant.single_contact[0]) for instant in cycle.instants):
        expected.append("single_contact_pressure")
    elif not case.helix_angle and case.pair.contact_ratio < 2:
        yield NEVER_ALONE
    if absent := [name for name in expected if name not in values]:
        yield f"These are read at mid-face, which carries no load there, so they are not given: {', '.join(absent)}."


def _peaks_beside_a_corner(case: PairParameters, cycle: SolidCycle) -> Iterator[str]:
    """A sharp helical tip enters at one end of the face, just above the other gear's fillet."""
    clear_of_the_ends = case.common_width / 2 - _NEAR_AN_END * case.module
    for side, root in enumerate(("first_root", "second_root")):
        highest, peaks = cycle.highest(root), [instant.roots[side] for instant in cycle.instants]
        elsewhere = [peak.value for peak in peaks if abs(peak.height) < clear_of_the_ends]
        if case.helix_angle and elsewhere and highest.is_on_a_corner and highest.roots[side].value > max(elsewhere):
            yield (
                f"{PREFIXES[side]}root_stress peaks at an end of the face while a sharp tip touches, so the real "
                f"tip_relief matters. Where it peaks clear of the ends, it reaches {max(elsewhere):.3g} MPa."
            )


def _places_of_the_peaks(case: PairParameters, cycle: SolidCycle) -> dict[str, float]:
    places: dict[str, float] = {}
    for side, root in enumerate(("first_root", "second_root")):
        instant = cycle.highest(root)
        peak, sector = instant.roots[side], instant.law.pair.section.gears[side].sector
        diameter = 2 * sector.radius_of(sector.root_path(peak.distance) + sector.origin)
        # A true spur pair has two equal peaks, between which the meshes would choose by chance
        height = abs(peak.height) if _is_even(case) else peak.height
        places |= {f"{PREFIXES[side]}peak_height": height, f"{PREFIXES[side]}peak_diameter": diameter}
    return places


def _is_even(case: PairParameters) -> bool:
    return not (case.helix_angle or case.misalignment or case.mate_face_offset)


def _floors(case: PairParameters, cycle: SolidCycle) -> dict[str, float]:
    heights = {f"{prefix}peak_height": case.common_width for prefix in PREFIXES}
    return heights | {"transmission_error": _ERROR_FLOOR * cycle.elastic_approach}


def _largest_von_mises(case: PairParameters, cycle: SolidCycle) -> dict[str, float]:
    """In a root; or below the highest smooth pressure, as on the axis of Hertz's line contact in plane strain."""
    depth, found = np.linspace(0, 1, 201), {}
    normal = 1 / np.hypot(1, depth)
    along = (1 + 2 * depth**2) * normal - 2 * depth
    for name, material, root in zip(
        NAMES, (case.material, case.material_2), ("first_root", "second_root"), strict=True
    ):
        across = material.poisson_ratio * (normal + along)
        below = np.sqrt(((normal - along) ** 2 + (along - across) ** 2 + (across - normal) ** 2) / 2).max()
        found[name] = max(float(below) * cycle.peaks["pressure"].value, cycle.peaks[root].value)
    return found


def describe_model(case: PairParameters) -> str:
    return (
        "Two solids: curved six-node triangles in the transverse section, times polynomials along the helix. Both "
        "gears are whole, with teeth near the mesh only, and rigid in their bores of "
        f"{case.bore_diameter:.5g} and {case.mate_bore_diameter:.5g} mm. Shafts and bearings enter only as the "
        "misalignment. The load along the contact lines follows from the solids' own compliance, without friction, on "
        "the path of contact or beyond it. Each line's load is blurred into a strip, and a half plane restores the "
        "real patch. The governing position is solved again with the contact resolved, and the difference is in the "
        f"error bars. One mesh cycle is solved in {case.positions} even steps, and then wherever a peak could hide. "
        "The pressures at the pitch point, at mid-height and in single contact are those at mid-face. "
        f"The contact ratio of rigid teeth is {case.pair.contact_ratio:.3f}, and the overlap ratio {case.overlap:.3f}."
    )
