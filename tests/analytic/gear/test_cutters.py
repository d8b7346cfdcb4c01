import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from analytic.gear.interference import tip_collision, trimmed_depth
from analytic.gear.load import Load, Pair
from analytic.gear.standards import iso6336_2019, iso6336_method_b
from analytic.gear.tip import Relief, finished_flank, involute_end
from analytic.gear.tooth import RACK_TEETH, Tooth, involute
from meshes.outline import on_circle, turned


@st.composite
def shaped_teeth(draw):
    teeth = draw(st.one_of(st.integers(12, 200), st.integers(-200, -40)))
    cutter = {
        "shaper_teeth": draw(st.integers(16, 36)),
        "shaper_shift": draw(st.floats(-0.2, 0.2)),
        "tool_tip_radius": draw(st.floats(0.05, 0.25)),
        "protuberance": draw(st.sampled_from([0, 0.03])),
        "thinning": draw(st.floats(0, 0.05)),
    }
    try:
        return Tooth(teeth, draw(st.floats(-0.5, 0.5)), **cutter)
    except ValueError:
        assume(False)


@settings(max_examples=40)
@given(shaped_teeth())
def test_a_rolling_shaper_touches_the_fillet_and_never_enters_it(tooth):
    shaper = tooth.cutter
    turn = np.linspace(-1, 1, 40_001)
    # The shaper's tooth starts in the middle of the space on the right
    own = on_circle(shaper.tip_radius - shaper.rounding, np.pi + shaper.centre_angle(shaper.rounding) + turn)
    x, y = (own + np.array([0, shaper.centre_distance])).T
    back = (np.pi + turn * shaper.own_teeth) / tooth.teeth
    centres = np.array([x * np.cos(back) + y * np.sin(back), y * np.cos(back) - x * np.sin(back)])
    fillet = tooth.fillet(tooth.fillet_parameters(9))
    distances = np.hypot(centres[0, :, None] - fillet.x, centres[1, :, None] - fillet.y).min(axis=0)
    assert distances == pytest.approx(shaper.rounding, abs=1e-5)


@settings(max_examples=40)
@given(shaped_teeth())
def test_a_shapers_fillet_runs_from_the_root_circle_to_the_involute(tooth):
    root, form = tooth.fillet(math.pi / 2), tooth.fillet(tooth.form_parameter)
    assert math.hypot(root.x, root.y) == pytest.approx(abs(tooth.root_radius))
    assert [form.x, form.y] == pytest.approx(tooth.flank(tooth.form_radius, tooth.tip_radius, 2)[0], abs=1e-5)
    points = tooth.fillet(1.2 + np.array([-1e-5, 1e-5]))
    turning = np.diff(points.slope)[0] / math.hypot(np.diff(points.x)[0], np.diff(points.y)[0])
    assert turning == pytest.approx(points.curvature.mean(), rel=1e-4)


def test_a_protuberance_whose_cut_crosses_itself_is_refused():
    """Rolling the rounding past this tooth shows it 0.006 modules inside the end of the trochoid."""
    with pytest.raises(ValueError, match="does not run out into the flank"):
        Tooth(17, 1.0625, math.radians(15), tool_tip_radius=0.1875, thinning=0.03125, protuberance=0.04)


def test_protuberance_undercuts_the_flank_by_its_size():
    tooth = Tooth(100, protuberance=0.04)
    fillet = tooth.fillet(tooth.fillet_parameters(2000))
    inside = [tooth.half_angle(math.hypot(x, y)) - math.atan2(x, y) for x, y in zip(fillet.x, fillet.y, strict=True)]
    assert max(inside) * tooth.base_radius == pytest.approx(0.04, rel=1e-4)
    assert inside[-1] == pytest.approx(0, abs=1e-9)


def test_a_racks_section_has_the_closed_form():
    alpha, rack = math.radians(20), Tooth(RACK_TEETH)
    rating = iso6336_method_b(Load(rack, rack.tip_radius))
    chord = math.pi / 2 + 2 * 0.87 * math.tan(alpha) + 2 * 0.38 * (1 / math.cos(alpha) - math.cos(math.pi / 6))
    assert (rating.chord, rating.fillet_radius) == pytest.approx((chord, 0.38), rel=1e-4)


def test_the_2019_section_of_a_ring_matches_the_made4wind_report():
    """The ring is helical, so this is its virtual spur gear. Its shaper was not published, and is inferred."""
    helix, alpha, module = math.radians(15), math.radians(20), 40
    base_helix = math.asin(math.sin(helix) * math.cos(alpha))
    virtual, transverse = (
        1 / (math.cos(base_helix) ** 2 * math.cos(helix)),
        math.atan(math.tan(alpha) / math.cos(helix)),
    )
    tip = -112 * virtual - 4602.755 / module + 112 / math.cos(helix)
    thinning = 2 * math.tan(alpha) * (0.5858 - 0.5590)
    ring = Tooth(-112 * virtual, -0.559, thinning=thinning, tip_diameter=tip, shaper_teeth=36 * virtual)
    in_section = Tooth(34 / math.cos(helix), 0.922, transverse, tool_tip_radius=0, tip_diameter=1552.561 / module)
    pair = Pair(in_section, -112 / math.cos(helix), 0, -4602.755 / module, -1600 / module)
    ratio = pair.contact_ratio * math.cos(helix) / math.cos(base_helix) ** 2
    load = Load(ring, ring.radius_at(ring.roll_at(ring.tip_radius) - math.pi * math.cos(alpha) * (ratio - 1)))
    rating = iso6336_2019(load)
    sizes = [module * size for size in (rating.arm, rating.chord, rating.fillet_radius)]
    assert sizes == pytest.approx([60.39, 112.19, 16.04], rel=0.002)
    assert (rating.form_factor / math.sqrt(ratio), rating.stress_correction) == pytest.approx((0.94, 2.40), abs=0.005)


@pytest.mark.parametrize(("shaper", "smallest_ring"), [(25, 43), (28, 46), (30, 48), (50, 68), (100, 118)])
def test_trimming_starts_where_khks_table_says(shaper, smallest_ring):
    """KHK's gear guide, on internal gears cut by a pinion cutter with no shift; recalled."""
    rings = (Tooth(-teeth, tool_tip_radius=0, shaper_teeth=shaper) for teeth in (smallest_ring - 1, smallest_ring))
    assert [trimmed_depth(ring) > 1e-6 for ring in rings] == [True, False]


@pytest.mark.parametrize("teeth", range(70, 78))
def test_tips_collide_where_the_closed_form_of_trochoid_interference_says(teeth):
    """It compares the times at which the two corners pass the crossing of the tip circles."""
    ring, pinion, distance = Tooth(-80, shaper_teeth=36), Tooth(teeth), (80 - teeth) / 2
    inner, outer, working = -ring.tip_radius, pinion.tip_radius, involute(pinion.pressure_angle)
    of_pinion = math.acos((inner**2 - outer**2 - distance**2) / (2 * distance * outer))
    of_pinion += involute(math.acos(pinion.base_radius / outer)) - working
    of_ring = math.acos((distance**2 + inner**2 - outer**2) / (2 * distance * inner))
    margin = of_pinion * teeth / 80 + working - involute(math.acos(-ring.base_radius / inner)) - of_ring
    assert (tip_collision(ring, pinion, distance) > 1e-6) == (margin < 0)


@given(st.sampled_from([17, 60, -80]), st.floats(0.02, 0.25), st.floats(0, 0.02), st.floats(0.1, 1))
def test_a_finished_flank_is_smooth_and_relieved_along_its_normal(teeth, rounding, amount, blend):
    tooth = Tooth(teeth, tool_tip_radius=0.3, shaper_teeth=30)
    flank, tip = finished_flank(tooth, Relief(amount, 1.5, blend), rounding, 400)
    assert flank[-1] == pytest.approx(tip[0])
    before, after = flank[-1] - flank[-2], 4 * tip[1] - 3 * tip[0] - tip[2]
    assert math.atan2(*before) == pytest.approx(math.atan2(*after), abs=0.005)
    assert np.linalg.norm(tip[-1]) == pytest.approx(abs(tooth.tip_radius))
    end = involute_end(tooth, rounding)
    assert turned(flank[-1], -amount / tooth.base_radius) == pytest.approx(on_circle(end, tooth.half_angle(end)))
