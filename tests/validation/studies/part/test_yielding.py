"""A user's part beyond yield, against closed forms."""

import math
import re
import tomllib

import pytest

import verifem
from validation.studies import CASES


def hill(**parameters):
    case = tomllib.loads((CASES / "part" / "hill-sphere.toml").read_text(encoding="utf-8"))
    return case | {"parameters": case["parameters"] | parameters, "check": []}


def block(model, stress, **body):
    outline = [
        {"to": [10, 0], "name": "base"},
        {"to": [10, 20]},
        {"to": [0, 20], "name": "top"},
        {"to": [0, 0], "name": "axis"},
    ]
    return {
        "study": "part",
        "body": [{"model": model, "outline": outline, "youngs_modulus": 200_000, "yield_stress": 300, **body}],
        "support": [{"on": "base", "fix": ["y"]}, {"on": "axis", "fix": ["x"]}],
        "load": [{"on": "top", "pressure": -stress}],
        "quantity": [{"id": "stretch", "measure": "u_y", "at": [10, 20]}],
    }


def test_hills_sphere_lies_inside_its_error_bars():
    case = hill()
    case["quantity"] = [
        case["quantity"][0],
        {"id": "bore", "measure": "u_x", "at": ["inner", 0]},
        {"id": "hoop", "measure": "sigma_zz", "at": ["inner", 0]},
    ]
    result = verifem.run(case | {"accuracy": 0.005})
    for name, exact in {"swelling": 0.0675, "bore": 0.2153095, "hoop": 240 - 287.1233}.items():
        found = result.fem[name]
        assert abs(found.value - exact) <= min(found.uncertainty, 0.002 * abs(exact))
    assert not result.warnings


def test_a_sphere_that_unloads_elastically_keeps_hills_stress_less_lames():
    result = verifem.run(hill(front=125) | {"accuracy": 0.01})
    pressure = 480 * (math.log(1.25) + (1 - 0.625**3) / 3)
    assert result.fem["residual_hoop"].value == pytest.approx(240 - pressure - pressure * 5 / 7, rel=0.003)


def test_a_load_beyond_collapse_gives_no_value_and_names_the_limit():
    result = verifem.run(hill(pressure=2 * 480 * math.log(2)))
    assert not result.fem
    assert "beyond plastic collapse, which comes at about 50 % of it" in result.warnings[0].replace("49.9", "50")


@pytest.mark.parametrize(("stress", "is_flagged"), [(450, False), (1000, True)])
def test_a_bar_follows_its_bilinear_curve_and_a_large_strain_is_flagged(stress, is_flagged):
    result = verifem.run(block("axisymmetric", stress, tangent_modulus="10 GPa"))
    assert result.fem["stretch"].value == pytest.approx(20 * (300 / 200_000 + (stress - 300) / 10_000), rel=1e-5)
    assert any("not small" in warning for warning in result.warnings) == is_flagged


def test_plane_stress_stays_elastic_and_says_so():
    result = verifem.run(block("plane-stress", 450))
    assert result.fem["stretch"].value == pytest.approx(20 * 450 / 200_000)
    assert "solved as elastic" in result.warnings[0]
    assert "this elastic answer fails" in result.warnings[1]


def test_a_force_at_a_point_is_not_taken_for_a_collapse():
    case = block("plane-strain", 0) | {"load": [{"at": [5, 20], "force": [0, "-500 N/mm"]}], "accuracy": 0.05}
    result = verifem.run(case)
    assert result.fem["stretch"].value
    assert "collapse" not in " ".join(result.warnings)


@pytest.mark.parametrize("friction", [0, 0.1])
def test_a_press_fit_that_yields_right_through_has_hills_pressure(friction):
    """In plane strain that is 2k ln(b/a), however large the interference."""

    def quarter(name, inner, outer, **material):
        outline = [
            {"to": [outer, 0]},
            {"to": [0, outer], "centre": [0, 0], "name": f"{name}_rim"},
            {"to": [0, inner]},
            {"to": [inner, 0], "centre": [0, 0], "name": f"{name}_bore"},
        ]
        return {"name": name, "model": "plane-strain", "outline": outline, **material}

    case = {
        "study": "part",
        "accuracy": 0.02,
        "body": [quarter("shaft", 5, 10.15), quarter("hub", 10, 15, yield_stress=200)],
        "support": [{"on": {"y": 0}, "fix": ["y"]}, {"on": {"x": 0}, "fix": ["x"]}],
        "contact": [{"between": ["shaft_rim", "hub_bore"], "friction": friction}],
        "quantity": [{"id": "grip", "measure": "pressure", "on": "hub_bore"}],
    }
    exact = 400 / 3**0.5 * math.log(1.5)
    assert verifem.run(case).fem["grip"].value == pytest.approx(exact, rel=0.02)  # the two radii differ by 1.5 %


@pytest.mark.parametrize(
    ("body", "quantity", "cause"),
    [
        ({"tangent_modulus": 300_000}, {}, "tangent_modulus: must be at least 0 and below"),
        ({"tangent_modulus": 1000, "yield_stress": None}, {}, "needs a yield_stress"),
        ({"yield_stress": None}, {"unloaded": True}, "unloaded: an elastic part keeps nothing"),
    ],
)
def test_what_plasticity_cannot_mean_is_refused(body, quantity, cause):
    case = block("plane-strain", 100, **body)
    case["body"][0] = {key: value for key, value in case["body"][0].items() if value is not None}
    case["quantity"][0] |= quantity
    with pytest.raises(verifem.InputError, match=cause):
        verifem.run(case)


@pytest.mark.parametrize(("model", "limit"), [("axisymmetric", 300), ("plane-strain", 600 / 3**0.5)])
def test_a_bar_that_does_not_harden_collapses_as_it_yields(model, limit):
    result = verifem.run(block(model, 400))
    share = re.search(r"collapse, which comes at about (\S+) %", result.warnings[0])[1]
    assert 4 * float(share) == pytest.approx(limit, rel=0.003)
