import pytest
from running import entry, one_mesh, run

TOOTH = {"teeth": 25, "module": 1, "face_width": 10, "tangential_force": 10}
MESHING = {"mate_teeth": 40, "load_point": "hpstc"}


def test_the_tooth_of_a_separate_prototype_is_met():
    """NGSolve gave 3.326, 3.346 and 3.355 on twisted tetrahedra of the orders 3 to 5."""
    result = run("gear-root", helix_angle=20, load_diameter=26.6044, **TOOTH)
    assert result.fem["root_stress"].value == pytest.approx(3.362, rel=0.003)
    assert result.secondary["peak_face_position"].value == pytest.approx(0.7, abs=0.03)


def test_a_vanishing_helix_leaves_the_solid_spur_tooth():
    helical, spur = (one_mesh("gear-root", 0.7, plane="solid", helix_angle=angle, **TOOTH) for angle in (1e-4, 0))
    assert helical.values["root_stress"] == pytest.approx(spur.values["root_stress"], rel=0.003)


def test_the_hand_changes_nothing():
    right, left = (one_mesh("gear-root", 1.4, helix_angle=angle, **TOOTH, **MESHING).values for angle in (15, -15))
    assert left == pytest.approx(right, rel=1e-4)


def test_a_torque_acts_on_the_transverse_reference_circle():
    result = run("gear-root", fem=False, teeth=25, module=4, face_width=40, torque="100 Nm", helix_angle=-30)
    assert result.parameters["tangential_force"] == pytest.approx(2e5 * 0.75**0.5 / 100)


@pytest.mark.parametrize("formula", ["iso6336_b", "iso6336_2019", "agma908"])
def test_a_standard_is_in_range_only_where_one_line_carries_its_load(formula):
    def is_in_range(**more):
        return entry(run("gear-root", fem=False, **TOOTH | more), formula, "root_stress").in_range

    assert is_in_range(helix_angle=0.4, **MESHING)
    assert not is_in_range(helix_angle=5, **MESHING)  # the next pair touches on half of the face
    assert not is_in_range(helix_angle=0.4, load_diameter=25)
    virtually_shared = {"teeth": 40, "mate_teeth": 100, "pressure_angle": 17.5, "profile_shift": -0.3}
    assert not is_in_range(helix_angle=20, **MESHING | virtually_shared | {"face_width": 0.2})


def test_the_papers_formula_is_not_claimed_for_a_helix():
    result = run("gear-root", fem=False, helix_angle=15, **TOOTH)
    assert entry(result, "broken_sections", "root_stress").claim == "none"
