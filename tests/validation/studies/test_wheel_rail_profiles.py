import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from running import entry, one_mesh, run

import validation
from analytic.contact.hertz import elliptic_contact
from meshes.curve import Curve
from meshes.outline import turned
from validation import InputError
from validation.loading import load_case
from validation.studies.wheel_rail_profiles.readers import shapes
from validation.studies.wheel_rail_profiles.readers.formats import parse_profile
from validation.studies.wheel_rail_profiles.readers.loading import load_profile
from validation.studies.wheel_rail_profiles.readers.orientation import Overrides

STUDY = "wheel-rail-profiles"
BUILT_IN = {"wheel_profile": "conical", "rail_profile": "arcs", "force": 8e4, "wheel_radius": 460}
RAIL = turned(shapes.rail_of_arcs([300, 80, 13], [10.228, 26]), 1 / 40)[::4]
WHEEL = shapes.coned_wheel(0.05)[::4]
OUTSIDE = Path(os.environ.get("VERIFEM_PROFILES", Path(__file__).parents[4] / "shared" / "profiles"))
outside = pytest.mark.skipif(
    not OUTSIDE.is_dir(), reason="set VERIFEM_PROFILES to a folder with CONTACT's example profiles"
)
STYLES = ["{} {}", "{}\t{}", "{},{}", "{}, {}", "{};{}", '"{}","{}"']


def saved(path, points, style="{} {}", comma=False, header="y z", encoding="utf-8"):
    rows = [style.format(*(f"{value:.10g}".replace(".", "," if comma else ".") for value in point)) for point in points]
    path.write_text("\r\n".join([header, *rows, ""]), encoding=encoding, newline="")
    return path


def distance(points, profile):
    return np.abs(Curve(profile).project(points[20:-20])[1]).max()


@settings(max_examples=60)
@given(
    part=st.sampled_from(["rail", "wheel"]),
    signs=st.sampled_from([(1, 1), (-1, 1), (1, -1), (-1, -1)]),
    unit=st.sampled_from([1, 10, 25.4, 1000]),
    step=st.sampled_from([1, -1]),
    style=st.sampled_from(STYLES),
    comma=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1251"]),
)
def test_a_profile_reads_the_same_however_it_was_saved(
    tmp_path_factory, part, signs, unit, step, style, comma, encoding
):
    points, comma = RAIL if part == "rail" else WHEEL, comma and style not in ("{},{}", "{}, {}")
    path = saved(
        tmp_path_factory.mktemp("p") / "p.csv",
        (points * signs / unit)[::step],
        style,
        comma,
        "Профиль\r\ny;z",
        encoding,
    )
    assert distance(load_profile(path, part, Overrides()).points, points) < 1e-3


def test_repeated_and_backward_points_are_dropped(tmp_path):
    points = np.insert(RAIL, [100, 150, 151], [RAIL[99], RAIL[148], RAIL[150]], axis=0)
    assert distance(load_profile(saved(tmp_path / "r.txt", points), "rail", Overrides()).points, RAIL) < 1e-3


def test_noise_is_smoothed_by_a_stated_and_adjustable_amount(tmp_path):
    path = saved(tmp_path / "r.txt", RAIL + np.random.default_rng(0).normal(0, 0.003, RAIL.shape))
    profiles = [load_profile(path, "rail", Overrides(), wavelength) for wavelength in (None, 0)]
    smooth, rough = (
        curve.curvature(curve.project(np.zeros((1, 2)))[0] + np.arange(-4, 5))
        for curve in (Curve(p.points) for p in profiles)
    )
    assert smooth == pytest.approx(1 / 300, rel=0.25)
    assert np.abs(rough).max() > 10 / 300
    assert "mm smoothed away" in profiles[0].note
    assert "not smoothed" in profiles[1].note


@settings(max_examples=40)
@given(
    conicity=st.floats(0.01, 0.1),
    stride=st.integers(3, 30),
    end=st.floats(0, 60),
    decimals=st.sampled_from([3, 6]),
    wavelength=st.sampled_from([None, 0, 4]),
)
@example(conicity=0.05, stride=30, end=50, decimals=6, wavelength=4)  # points nearly a wavelength apart
def test_a_straight_between_its_two_ends_stays_straight(tmp_path_factory, conicity, stride, end, decimals, wavelength):
    wheel = shapes.coned_wheel(conicity)
    on_tread = np.abs(wheel[:, 1] - conicity * wheel[:, 0]) < 1e-9
    start = wheel[on_tread][0]
    drawn = np.vstack([wheel[wheel[:, 0] < start[0]][: -stride // 2 : stride], start, [end, conicity * end]])
    path = saved(tmp_path_factory.mktemp("p") / "w.txt", drawn.round(decimals))
    y, z = load_profile(path, "wheel", Overrides("mm", "up", "negative"), wavelength, 70).points.T
    inside = y > start[0] + 3
    assert np.abs(z - conicity * y)[inside].max() < 2e-3


@pytest.mark.parametrize(
    ("step", "tolerance"), [(20, 1e-3), (35, 1e-3), (60, 1e-2)]
)  # the corner starts within a chord
def test_sparse_points_on_a_crown_stay_on_its_arc(tmp_path, step, tolerance):
    rail = shapes.rail_of_arcs([300, 13], [26])
    kept = np.where(np.abs(rail[:, 0]) < 26, np.arange(len(rail)) % step == 0, np.arange(len(rail)) % 8 == 0)
    fitted = load_profile(saved(tmp_path / "r.txt", rail[kept]), "rail", Overrides("mm", "up", "negative"), 0)
    assert distance(fitted.points[np.abs(fitted.points[:, 0]) < 18], rail) < tolerance
    assert fitted.misfit[np.abs(fitted.points[:, 0]) < 8].max() == pytest.approx((step / 10) ** 2 / 2400, rel=0.1)


def test_contact_where_the_points_are_far_apart_is_flagged(tmp_path):
    path = saved(tmp_path / "w.txt", WHEEL[::12])
    case = {**BUILT_IN, "wheel_profile": str(path), "cant": "1:20"}
    tread, flange = (run(STUDY, fem=False, lateral_shift=shift, **case).warnings for shift in (0, 9))
    assert [any("depends on the fit" in warning for warning in found) for found in (tread, flange)] == [False, True]


@pytest.mark.parametrize("origin", ["first point", "anywhere"])
def test_a_wheel_that_stops_short_is_not_placed_by_its_end(tmp_path, origin):
    short = WHEEL[WHEEL[:, 0] > -63]
    path = saved(tmp_path / "w.txt", short - [short[0, 0] if origin == "first point" else 20, 0])
    with pytest.raises(ValueError, match="flange_back_position"):
        load_profile(path, "wheel", Overrides())


def test_a_trace_along_the_flange_back_places_the_wheel(tmp_path):
    back = WHEEL[0] + np.outer(np.arange(12, 0, -1), [-0.001, 0.5])
    path = saved(tmp_path / "w.txt", np.vstack([back, WHEEL]) + np.array([33, 5]))
    points = load_profile(path, "wheel", Overrides(), 0).points
    assert distance(points[points[:, 0] > -60], WHEEL) < 0.02


def test_what_a_simpack_file_asks_for_in_vain_is_said(tmp_path):
    rows = "\n".join(f"{y} {-z} {1 + number % 2}" for number, (y, z) in enumerate(RAIL))
    (tmp_path / "r.prr").write_text(f"units.len.f = 1000\napprox.smooth = 0.1\npoint.begin\n{rows}\npoint.end")
    note = load_profile(tmp_path / "r.prr", "rail", Overrides()).note
    assert ("approx.smooth is ignored" in note, "weights are ignored" in note) == (True, True)


def test_simpacks_steps_apply_in_order():
    steps = (
        "shift.y = 1\nrotate = 90\nunits.ang.f = 57.29577951308\nbound.z.min = 0\nbound.z.max = 10\nmirror.z "
        "= 1\nunits.len.f = 100"
    )
    raw = parse_profile(
        f"{steps}\npoint.begin\n" + "\n".join(f"{y} 2 1.0 ! a point" for y in range(12)) + "\npoint.end", ".prr"
    )
    assert raw.points == pytest.approx(np.array([[-2, -min(y + 1, 10)] for y in range(12)]))
    assert raw.unit == 10


def test_miniprofs_columns_offsets_and_comments():
    rows = "\n".join(f"9 {2 * y} {y}" for y in range(12))
    raw = parse_profile(f'XOffset=0.5\nYoffset=-1\n"ColumnDef=X,Y"\nColumnDef=A,Y,X\n\n" 1 2 3\n{rows}', ".BAN")
    assert raw.points == pytest.approx(np.array([[y + 0.5, 2 * y - 1] for y in range(12)]))


@pytest.mark.parametrize(
    ("part", "points", "cause"),
    [
        ("wheel", WHEEL[WHEEL[:, 0] > -25], "wheel_z"),
        ("rail", RAIL * 200, "rail_unit"),
        ("rail", np.column_stack([RAIL, RAIL[:, 0] ** 2]), "3 columns"),
        ("rail", RAIL[:5], "fewer than 10"),
        ("rail", turned(RAIL, -1 / 40 + 0.003), "rail_inner_side"),
    ],
)
def test_what_the_shape_does_not_settle_is_refused_with_the_cause(tmp_path, part, points, cause):
    path = saved(tmp_path / "p.txt", points, " ".join(["{}"] * points.shape[1]))
    with pytest.raises(InputError, match=cause):
        run(STUDY, fem=False, **{**BUILT_IN, f"{part}_profile": str(path)})


def test_a_column_of_labels_is_passed_over_and_a_damaged_first_row_is_not():
    rows = [f"P{i};{i}.5;-{i}.25" for i in range(12)]
    assert parse_profile("\n".join(["Rail 1", "name;y;z", *rows]), ".csv").points[3] == pytest.approx([3.5, -3.25])
    with pytest.raises(ValueError, match="line 1"):
        parse_profile("\n".join(["P;(1.5);2.5", *rows]), ".csv")
    with pytest.raises(ValueError, match="line 1"):
        parse_profile("\n".join(["#DIV/0!,2.5", *(f"{i}.5,-{i}.25" for i in range(12))]), ".csv")


def test_a_damaged_line_is_named(tmp_path):
    path = saved(tmp_path / "r.txt", np.insert(RAIL, 50, np.nan, axis=0))
    with pytest.raises(InputError, match="line 52"):
        run(STUDY, fem=False, **{**BUILT_IN, "rail_profile": str(path)})


def test_paths_are_relative_to_the_case_file_and_overrides_are_obeyed(tmp_path):
    saved(tmp_path / "tread.txt", WHEEL[WHEEL[:, 0] > -25])
    told = 'wheel_z = "up"\nwheel_inner_side = "negative"\nflange_back_position = 70\n'
    rest = 'rail_profile = "arcs"\nforce = 8e4\nwheel_radius = 460\ncant = "1:20"\n'
    (tmp_path / "c.toml").write_text(f'study = "{STUDY}"\n[parameters]\nwheel_profile = "tread.txt"\n{told}{rest}')
    from_file, built_in = validation.run(tmp_path / "c.toml", fem=False), run(STUDY, fem=False, cant="1:20", **BUILT_IN)
    assert [e.value for e in from_file.formulas] == pytest.approx([e.value for e in built_in.formulas], rel=0.01)


def test_the_left_side_mirrors_the_right():
    right, left = (
        run(STUDY, fem=False, side=side, lateral_shift=sign * 7, roll=sign * -0.2, **BUILT_IN)
        for side, sign in (("right", 1), ("left", -1))
    )
    assert entry(right, "hertz", "contact_position").value == -entry(left, "hertz", "contact_position").value < -25
    assert entry(right, "hertz").details["contact_angle"] > 45


def test_a_cylinder_on_one_arc_is_hertzs():
    level = one_mesh(
        STUDY,
        0.9,
        **{**BUILT_IN, "wheel_profile": "cylindrical", "force": 1e4, "rail_radii": [300, 13], "rail_arc_ends": [24]},
        youngs_modulus_2=110_000,
    )
    exact = elliptic_contact(1e4, 460, 300, 1 / (0.91 / 210_000 + 0.91 / 110_000))
    assert (level.values["peak_pressure"], level.values["contact_area"]) == pytest.approx(
        (exact.peak_pressure, exact.area), rel=0.012
    )
    assert level.values["contact_position"] == pytest.approx(0, abs=0.05)


def test_tread_and_flange_share_the_force():
    level = one_mesh(STUDY, 1.3, cant="1:20", lateral_shift=6.25, **BUILT_IN)
    rows = level.tables[0].rows
    assert sorted(row[3] for row in rows) == pytest.approx([2.86, 70], abs=2)  # the wheel's two slopes
    assert sum(row[1] for row in rows) == pytest.approx(100, abs=1)


def manchester(rail="MBench_UIC60_v3.prr", **more):
    files = {"wheel_profile": str(OUTSIDE / "MBench_S1002_v3.prw"), "rail_profile": str(OUTSIDE / rail)}
    return {**files, "wheel_radius": 460, "youngs_modulus": 209_920, "poisson_ratio": 0.28, "force": 1e4, **more}


# Manchester contact benchmark, from the example output of the half-space program CONTACT
@outside
@pytest.mark.parametrize(
    ("side", "shift", "roll", "force", "position", "pressure", "area"),
    [("left", 2, -1.128e-4, 10_040, 4.027, 465.9, 33.2), ("right", 0.5, -2.304e-5, 9870, -16.03, 632.5, 45.88)],
)
def test_the_manchester_tread_contacts(side, shift, roll, force, position, pressure, area):
    result = run(STUDY, accuracy=0.02, **manchester(side=side, lateral_shift=shift, roll=f"{roll} rad", force=force))
    assert (result.fem["peak_pressure"].value, result.fem["contact_area"].value) == pytest.approx(
        (pressure, area), rel=0.03
    )
    assert result.fem["contact_position"].value == pytest.approx(position, abs=0.5)


@outside
def test_every_form_of_one_rail_gives_the_same_contact(tmp_path):
    points = parse_profile((OUTSIDE / "MBench_UIC60_v3.prr").read_text(), ".prr").points
    forms = [
        "MBench_UIC60_v3.prr",
        "MBench_UIC60_v3.ban",
        saved(tmp_path / "r.csv", -points / 1000, "{};{}", comma=True),
    ]
    first, *others = (
        [e.value for e in run(STUDY, fem=False, **manchester(form, lateral_shift=2)).formulas] for form in forms
    )
    assert others == [pytest.approx(first, rel=0.005)] * 2


@outside
@pytest.mark.parametrize("name", ["MBench_S1002_v3.prw", "Wheel_section_1.txt", "left-wheel-v1-pre-dry.whl"])
def test_each_outside_wheel_has_a_standard_flange_in_its_place(name):
    points = load_profile(OUTSIDE / name, "wheel", Overrides()).points
    assert points[np.argmin(points[:, 1])] == pytest.approx([-53, -28], abs=3)  # 28 mm high, about 17 mm from its back


@outside
@pytest.mark.parametrize("name", ["Car7358_0001r.whl", "Car7422_0001r.whl"])
def test_a_measured_wheel_with_an_old_header_and_long_faces(name):
    points = load_profile(OUTSIDE / name, "wheel", Overrides()).points
    assert points[np.argmin(points[:, 1])] == pytest.approx([-54, -27.5], abs=2)  # a freight wheel's flange


@outside
def test_the_measured_rail_has_its_worn_side_toward_the_gauge():
    points = load_profile(OUTSIDE / "avg_HR.BAN", "rail", Overrides()).points
    assert points[[0, -1]] == pytest.approx(np.array([[-46.59, -25.42], [11.73, -1.52]]), abs=0.05)  # the file's ends


def test_the_gauge_is_measured_at_its_own_depth():
    """Nearer the top the head is narrower, so the same gauge brings the rail's top nearer to the track's middle."""

    def from_the_axle(**depth):
        placement = load_case({"study": STUDY, "parameters": BUILT_IN | depth}).parameters.placement
        return placement.top - placement.profiles.axle[0]

    rail = shapes.rail_of_arcs([300, 80, 13], [10.228, 26])
    side = rail[rail[:, 1].argmax() :: -1]
    at_6, at_14 = np.interp([6, 14], side[0, 1] - side[:, 1], side[:, 0])
    assert from_the_axle() - from_the_axle(gauge_depth=6) == pytest.approx(at_6 - at_14, abs=0.01)
    assert at_6 - at_14 > 1
