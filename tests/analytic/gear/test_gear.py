import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from analytic.gear.broken_sections import section_factor
from analytic.gear.load import Load
from analytic.gear.standards import lewis
from analytic.gear.tooth import Tooth


@st.composite
def teeth(draw):
    arguments = draw(st.integers(8, 400)), draw(st.floats(-0.5, 1.2)), math.radians(draw(st.floats(14.5, 25)))
    cutter = {"tool_tip_radius": draw(st.floats(0.05, 0.3)), "protuberance": draw(st.sampled_from([0, 0, 0.04]))}
    try:
        return Tooth(*arguments, thinning=draw(st.floats(0, 0.05)), **cutter)
    except ValueError:
        assume(False)


@given(teeth())
def test_the_fillet_runs_from_the_root_circle_to_the_involute(tooth):
    root, form = tooth.fillet(math.pi / 2), tooth.fillet(tooth.form_parameter)
    assert math.hypot(root.x, root.y) == pytest.approx(tooth.root_radius)
    assert math.atan2(form.x, form.y) == pytest.approx(tooth.half_angle(tooth.form_radius), abs=1e-6)


@settings(max_examples=30)
@given(teeth())
def test_the_cutter_touches_the_fillet_and_never_enters_it(tooth):
    """Rolls the rack's tip rounding past the tooth, which is what the trochoid's equations claim to do."""
    alpha, radius, rounding = tooth.pressure_angle, tooth.pitch_radius, tooth.tool_tip_radius
    start = math.pi / 4 + (tooth.dedendum - rounding) * math.tan(alpha) + rounding / math.cos(alpha)
    start -= tooth.protuberance / math.cos(alpha)
    roll = np.linspace(-12, 12, 60_001) / radius
    along, height = start - radius * roll, radius - tooth.rounding_depth
    centres = np.array([along * np.cos(roll) + height * np.sin(roll), height * np.cos(roll) - along * np.sin(roll)])
    fillet = tooth.fillet(tooth.fillet_parameters(9))
    distances = np.hypot(centres[0, :, None] - fillet.x, centres[1, :, None] - fillet.y).min(axis=0)
    assert distances == pytest.approx(rounding, abs=3e-5)  # the rolling is sampled


@given(teeth(), st.floats(0.6, 1.5))
def test_slope_and_curvature_match_finite_differences(tooth, parameter):
    points = tooth.fillet(parameter + np.array([-1e-5, 1e-5]))
    dx, dy = np.diff(points.x)[0], np.diff(points.y)[0]
    assert math.atan2(dx, -dy) == pytest.approx(points.slope.mean(), abs=1e-5)
    assert np.diff(points.slope)[0] / math.hypot(dx, dy) == pytest.approx(points.curvature.mean(), rel=1e-4)


def test_undercut_begins_below_the_classical_17_teeth():
    assert [Tooth(count).undercut for count in (16, 17, 18)] == [True, True, False]  # 2 / sin² 20° = 17.1


@pytest.mark.parametrize("radius", [0.05, 0.5, 20, 26, 1e4])
def test_h_matches_the_papers_integral(radius):
    x, slope = 1.1, 0.5
    length = x / math.cos(slope)
    integral = quad(lambda u: u**2 / (radius + length - u), 0, length, epsrel=1e-12)[0]
    assert section_factor(x, slope, 1 / radius) == pytest.approx(x**2 * length / (2 * radius * integral), rel=1e-9)


def test_lewis_parabola_is_tangent_to_the_fillet():
    tooth = Tooth(25)
    section, fillet = lewis(Load(tooth, tooth.tip_radius)), tooth.fillet(tooth.fillet_parameters(2000))
    slope = np.interp(-section.thickness / 2, -fillet.x, fillet.slope)
    assert 2 * section.height * math.tan(slope) == pytest.approx(section.thickness / 2, rel=1e-4)
