"""Pairs of solids, on coarse meshes. `tests/benchmarks/solid_pairs.py` makes the slow comparisons."""

import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from running import entry, one_mesh, run

from fem.parts.solid_pair.cycle import instant_at, roll_through
from fem.parts.solid_pair.lines import MeshedSolids
from fem.parts.solid_pair.patch_law import PatchLaw
from fem.parts.solid_pair.resolved import resolve
from fem.parts.solid_pair.whole import loaded_gear
from validation.core.errors import InputError
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.solid.check import Differences
from validation.studies.gear_pair.solid.geometry import solid_pair
from validation.studies.gear_pair.solid.model import make_solver

PAIR = {"teeth": 25, "mate_teeth": 40, "module": 4, "face_width": 40, "tangential_force": 16_000}
PAIR |= {"bore_diameter": 56, "mate_bore_diameter": 80, "youngs_modulus": 206_000}
NARROW = PAIR | {"face_width": 16, "tangential_force": 6400}
RELIEVED = {"tip_relief": 0.045, "tip_relief_length": 6.4, "tip_relief_blend": 1}
OVERHUNG = {"teeth": 23, "mate_teeth": 67, "module": 1, "helix_angle": 30, "profile_shift": 0.581}
OVERHUNG |= {"mate_profile_shift": 0.5131, "face_width": 16, "mate_face_width": 11, "mate_face_offset": 2.5}
COARSE = 2.1


@cache
def meshed(scale=COARSE, **parameters):
    law = PatchLaw(solid_pair(PairParameters(**parameters)))
    return MeshedSolids(law, scale), law


def over_the_cycle(scale=COARSE, **parameters):
    return make_solver(PairParameters(**parameters), brief=True)(scale)


def test_the_pair_of_a_separate_prototype_is_met():
    """That has the same method, in other code and on other meshes."""
    found = over_the_cycle(1.8, helix_angle=20, misalignment=0.01, lead_crowning=0.006, **PAIR, **RELIEVED).values
    known = {"root_stress": 315.6, "mate_root_stress": 287, "peak_pressure": 1345, "transmission_error": 0.00118}
    assert {name: found[name] for name in known} == pytest.approx(known, rel=0.02)
    assert found["face_load_factor"] == pytest.approx(1.189, rel=0.003)


def test_a_wide_spur_pair_is_the_plane_one_at_mid_face():
    """The plane model resolves its contact, and shares no solver with the solids."""
    wide = PAIR | {"face_width": 80, "tangential_force": 32_000}
    solids, law = meshed(**wide, plane="solid")
    position, number = law.pair.section.in_cycle(0.0)
    instant, plane = instant_at(solids, law, position, number), one_mesh("gear-pair", 1.0, **wide).values
    assert instant.at_mid_face(number)[0] == pytest.approx(plane["pitch_pressure"], rel=0.01)
    assert instant.stiffness / 1000 == pytest.approx(plane["single_stiffness"], rel=0.025)
    assert instant.on_slices[4] == pytest.approx(1, abs=0.015)


def test_the_other_hand_with_the_other_misalignment_is_the_mirror_image():
    def solved(sign):
        lead = {"helix_angle": 15 * sign, "misalignment": 0.01 * sign, "mate_face_offset": sign}
        return instant_at(*meshed(**NARROW, **lead, mate_face_width=20), 1.0)

    right, left = solved(1), solved(-1)
    assert right.on_slices[0] > 1.05 * right.on_slices[-1]
    assert left.on_slices[::-1] == pytest.approx(right.on_slices, rel=1e-3)
    assert left.approach == pytest.approx(right.approach, rel=1e-4)
    assert [root.value for root in left.roots] == pytest.approx([root.value for root in right.roots], rel=1e-3)


@pytest.mark.parametrize("side", [0, 1])
def test_the_stress_at_each_bore_balances_the_torque_and_the_thrust(side):
    """By statics. The reactions come from the stress in the tetrahedra of the picture."""
    gear = loaded_gear(instant_at(*meshed(**NARROW, helix_angle=20), 1.0).solved, side)
    nodes = gear.body.mesh.nodes("bore")
    points, forces = gear.body.mesh.points[nodes], gear.unbalanced_forces(nodes)
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = (25, 40)[side] * 2 / math.cos(math.radians(20))
    assert abs(np.cross(points - centre, forces)[:, 2].sum()) == pytest.approx(6400 * radius, rel=0.01)
    assert abs(forces[:, 2].sum()) == pytest.approx(6400 * math.tan(math.radians(20)), rel=0.02)


def test_the_resolved_contact_agrees_with_the_blurred_strips():
    solids, law = meshed(1.5, **NARROW, **RELIEVED, helix_angle=12, lead_crowning=0.006)
    found = Differences.of(resolve(solids, instant_at(solids, law, 1.0)), 4)
    assert max(map(abs, [found.approach, *found.roots, found.face_load])) < 0.01
    assert abs(found.central_pressure) < 0.02


@pytest.mark.evidence
def test_the_resolved_pressure_holds_where_a_line_climbs_far_within_a_cell():
    """Hertz's patch is the reference. Too few points along a cell made it a tenth too low."""
    solids, law = meshed(**PAIR, **RELIEVED, helix_angle=30, misalignment=0.015)
    found = resolve(solids, instant_at(solids, law, 1.46))
    assert [found.central_pressure, found.highest_pressure] == pytest.approx([1, 1], abs=0.05)


def test_a_steep_misalignment_loads_only_a_wedge_of_the_face():
    cycle = roll_through(*meshed(**NARROW, misalignment=0.2), 4, [], 0.01)
    assert cycle.on_slices.mean() == pytest.approx(1)
    assert not cycle.on_slices[6:].any()
    assert (np.diff(cycle.on_slices[:4]) < 0).all()


def test_pressures_at_an_unloaded_mid_face_are_named_as_absent():
    level = make_solver(PairParameters(**NARROW | {"tangential_force": 400}, misalignment=0.03, positions=4))(COARSE)
    assert "pitch_pressure" not in level.values
    assert [warning.split(": ")[-1] for warning in level.warnings] == ["pitch_pressure, single_contact_pressure."]


def test_a_short_cell_under_a_wide_patch_does_not_draw_all_the_load():
    """The bound is a regression value."""
    solids, law = meshed(**OVERHUNG, torque=150_000)
    solved = solids.solve(law, 2.0)
    assert (solved.forces / solved.cells.lengths).max() < 6 * law.pair.line_load


def test_a_root_stress_beside_an_entering_corner_is_named():
    level = make_solver(PairParameters(**OVERHUNG, torque=4725))(COARSE)
    assert level.values["mate_peak_height"] > 5
    assert [warning.split()[0] for warning in level.warnings] == ["mate_root_stress"]


def test_an_edge_on_a_wider_flank_is_singular_until_it_is_relieved():
    unequal = NARROW | RELIEVED | {"mate_face_width": 22, "positions": 4}
    assert "peak_pressure" in over_the_cycle(**unequal).unbounded
    assert "peak_pressure" not in over_the_cycle(**unequal, end_relief=0.08).unbounded


@given(width=st.floats(8, 80), mate_width=st.floats(8, 80), offset=st.integers(-20, 20).map(lambda n: n / 10))
def test_the_common_face_lies_on_both_gears_and_ends_where_one_does(width, mate_width, offset):
    case = PairParameters(**PAIR | {"face_width": width}, mate_face_width=mate_width, mate_face_offset=offset)
    lows, highs = zip(*case.faces, strict=True)
    assert (max(lows), min(highs)) == pytest.approx((-case.common_width / 2, case.common_width / 2))
    assert np.subtract(highs, lows) == pytest.approx([width, mate_width])


@pytest.mark.parametrize(
    ("helix_angle", "relief", "out_of_range"),
    [
        (0, "25 um", set()),
        (15, "25 um", set()),
        (0, "45 um", {"single_contact_pressure"}),
        (15, "45 um", {"single_contact_pressure", "pitch_pressure", "root_stress", "mate_root_stress"}),
    ],
)
def test_the_stress_formulas_are_out_of_range_under_a_relief_deeper_than_the_teeth_deflect(
    helix_angle, relief, out_of_range
):
    """426 N/mm on ISO's usual c' of 14 N/(mm um) deflect a pair by 30 um."""
    result = run("gear-pair", fem=False, **PAIR, helix_angle=helix_angle, tip_relief=relief)
    standards = [one for one in result.formulas if one.id in ("iso6336_2", "iso6336_2019", "agma908")]
    assert {one.quantity for one in standards if one.claim != "none" and not one.in_range} == out_of_range


def test_formulas_that_know_no_lead_are_out_of_range_with_one():
    result = run("gear-pair", fem=False, **PAIR, helix_angle=15, misalignment="20 um")
    assert not entry(result, "iso6336_2", "pitch_pressure").in_range
    assert entry(result, "iso6336_1_c", "face_load_factor").in_range


@pytest.mark.parametrize("name", ["iso6336_1_annex_e", "iso6336_1_annex_e_elastic"])
def test_annex_e_gives_the_closed_form_of_springs_on_a_straight_gap(name):
    """The middle of the end slice lies 0.45 of the face from the centre. ISO's C_M is 0.8."""
    result = run("gear-pair", fem=False, **PAIR, misalignment="20 um")
    as_given, found = entry(result, "iso6336_1_annex_e", "face_load_factor"), entry(result, name, "face_load_factor")
    is_elastic = name.endswith("elastic")
    stiffness = as_given.details["c_gamma_beta"] / (0.8 if is_elastic else 1)
    line_load = PAIR["tangential_force"] / PAIR["face_width"] / math.cos(math.radians(20))
    assert found.value == pytest.approx(1 + 0.45 * 20 * stiffness / line_load)
    assert ("lowered to measured gears" in found.caveat) != is_elastic


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"helix_angle": 15, "internal": True}, "helical rings are not modelled"),
        ({"misalignment": 0.01, "internal": True}, "ring is solved only in the plane"),
        ({"helix_angle": 15, "double_helical": True}, "double helical gears are not modelled"),
        ({"shaft_angle": 90}, "bevel gears are not modelled"),
        ({"helix_angle": 15, "plane": "strain"}, "needs solid gears"),
        ({"misalignment": 20}, '"20 um"'),
        ({"mate_face_offset": 39}, "share less than 1 module"),
        ({"helix_angle": 15, "face_width": 124}, "31 modules, and a pair of solids can be solved up to 30"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        run("gear-pair", **PAIR | changes)


def test_the_formulas_alone_take_a_face_of_any_width():
    assert entry(run("gear-pair", fem=False, **PAIR | {"face_width": 400}, helix_angle=15), "iso6336_2").value > 0
