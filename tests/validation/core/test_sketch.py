"""A sketch shows the model that was solved: its sizes, supports and forces are those of the case."""

import math

import numpy as np
import pytest
import shapely
from running import one_mesh

from meshes.outline import arc, closed, line
from meshes.section import mesh_prism, mesh_section
from meshes.silhouette import shadow
from meshes.sizing import Sizing
from meshes.skin import skin_of
from validation.core.model_sketch import sketch_of
from validation.core.study import Dimension


def test_the_shadows_of_a_ring_and_of_a_prism_have_their_areas():
    ring = mesh_section(arc("rim", 5, 0, 2 * np.pi), Sizing(0.5), [arc("bore", 2, 0, 2 * np.pi)])
    assert shadow(ring, skin_of(ring), [0, 1]).area == pytest.approx(np.pi * 21, rel=1e-3)
    corners = [("side", point) for point in ((4, 1), (1, 1), (1, 3), (0, 3))]
    angle = mesh_prism(closed([line("side", (0, 0), (4, 0))], *corners, last="side"), 2, (0, 5), Sizing(1))
    areas = [shadow(angle, skin_of(angle), axes).area for axes in ([0, 1], [0, 2], [2, 1])]
    assert areas == pytest.approx([6, 20, 15])


def test_a_gear_is_held_on_its_bore_and_cuts_and_pushed_at_its_tip():
    level = one_mesh("gear-root", 1, teeth=25, module=4, face_width=40, tangential_force=5000)
    (view,) = sketch_of(level, [Dimension("height", (0, -20), (0, 9))])
    (load,) = (mark for mark in view.marks if mark.kind == "load")
    assert load.label == f"{5000 / 40 / math.cos(math.radians(20)):.4g} N/mm"
    assert math.dist(load.at, (0, -45)) == pytest.approx(54, abs=0.02)
    metal = shapely.Polygon(view.shapes[0].rings[0])
    assert metal.contains(shapely.Point(np.add(load.at, load.direction)))
    held = [mark for mark in view.marks if mark.kind == "fixed"]
    assert len(held) > 4
    assert all(math.dist(mark.at, (0, -45)) < 45 for mark in held)
    assert not any(metal.contains(shapely.Point(np.add(mark.at, mark.direction))) for mark in held)
    assert [measure.label for measure in view.measures] == ["height 29"]


def test_a_wheel_shows_both_of_its_forces_and_a_detail():
    sizes = {"force": 20_000, "contact_width": 100, "wheel_radius": 500, "friction": 0.3, "traction_ratio": 0.5}
    whole, detail = sketch_of(one_mesh("stick-slip", 1.3, **sizes), [Dimension("radius", (0, 0), (0, 500))])
    loads = {mark.label: mark.direction for mark in detail.marks if mark.kind == "load"}
    assert loads == {"200 N/mm": (0, -1), "30 N/mm": (-1, 0)}
    assert (whole.measures, len(detail.measures), len(detail.contact) > 0) == ([], 1, True)
