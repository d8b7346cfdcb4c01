"""The formulas, from a case's parameters, against the reports of other programs."""

import math

import pytest
from running import entry, run

# KISSsoft 03/2017 on the NREL 5 MW gearbox (gfsReboucas/Drivetrain), and STplus 9.0F (tkuhn39/semesterthesis).
FIRST = {"module": 45, "centre_distance": 863, "face_width": 491, "tangential_force": 779454.877}
SECOND = {"module": 21, "centre_distance": 584, "face_width": 550, "tangential_force": 285900.438}
STPLUS = {"module": 2, "centre_distance": 91.5, "face_width": 20, "tangential_force": 106103.3}
SUN_1, PLANET_1, RING_1 = (19, 0.617, 978.808), (17, 0.8021, 905.47), (-56, -0.5013, -2475.118)
SUN_2, PLANET_2, RING_2 = (18, 0.389, 432.838), (36, 0.5039, 815.663), (-93, 0.1171, -1906.081)

# The stage, the gear, its mate, what else differs; α_Fen, h_Fe, s_Fn, ρ_F, Y_F, Y_S, σ_F0
ROOTS = [
    (FIRST, PLANET_1, RING_1, {}, (29.87, 49.53, 104.13, 17.19, 1.14, 2.38, 95.70)),
    (FIRST, RING_1, PLANET_1, {"shaper_teeth": 36}, (19.59, 78.40, 129.40, 22.24, 1.27, 2.13, 95.32)),
    (SECOND, PLANET_2, SUN_2, {}, (24.68, 25.73, 47.70, 8.69, 1.38, 2.18, 74.21)),
    (SECOND, PLANET_2, RING_2, {}, (22.21, 18.48, 47.70, 8.69, 1.01, 2.48, 61.98)),
    (SECOND, RING_2, PLANET_2, {"shaper_teeth": 30}, (18.63, 30.32, 56.76, 8.78, 1.20, 2.34, 69.12)),
]
# The stage, the pinion, the wheel; α_w, ε, Z_H, Z_ε, Z_B, Z_D, σ_H0, c', c_γα
PAIRS = [
    (FIRST, PLANET_1, SUN_1, (28.118, 1.115, 2.06, 0.981, 1.05, 1.04, 759.92, 12.362, 13.426)),
    (FIRST, PLANET_1, RING_1, (17.161, 1.278, 2.71, 0.952, 1.00, 1.00, 588.62, 13.289, 16.063)),
    (SECOND, SUN_2, PLANET_2, (24.169, 1.370, 2.25, 0.936, 1.08, 1.00, 573.40, 12.240, 15.640)),
    (SECOND, PLANET_2, RING_2, (15.630, 1.618, 2.85, 0.891, 1.00, 1.00, 312.44, 14.053, 20.563)),
]
WEB = 0.862  # KISSsoft's C_R for these gears' webs; ours are solid discs
# AGMA 908-B89, as quoted in the tests of efirvida/python-gearbox: z1, z2, x1 = -x2, I
AGMA = [
    (21, 21, 0, 0.078),
    (21, 35, 0, 0.091),
    (21, 135, 0, 0.118),
    (35, 135, 0, 0.120),
    (135, 135, 0, 0.080),
    (21, 35, 0.25, 0.098),
    (17, 55, 0.25, 0.115),
    (35, 135, 0.25, 0.129),
    (135, 135, 0.25, 0.080),
]


def both(gear, mate):
    names = "teeth", "profile_shift", "tip_diameter"
    return dict(zip(names, gear, strict=True)) | {f"mate_{n}": value for n, value in zip(names, mate, strict=True)}


def rate_pair(stage, gear, mate, **more):
    return run("gear-pair", fem=False, internal=min(gear[0], mate[0]) < 0, **stage, **both(gear, mate), **more)


@pytest.mark.parametrize(("stage", "gear", "mate", "more", "printed"), ROOTS)
def test_planets_and_rings_match_kisssoft(stage, gear, mate, more, printed):
    kinds = {"internal": gear[0] < 0, "mate_internal": mate[0] < 0, "tool_tip_radius": 0.3 if more else 0.38}
    iso = entry(
        run("gear-root", fem=False, load_point="hpstc", **stage, **both(gear, mate), **kinds, **more), "iso6336_b"
    )
    factors = [iso.details[key] for key in ("alpha_Fen", "h_Fe", "s_Fn", "rho_F", "Y_F", "Y_S")]
    assert [*factors, iso.value] == pytest.approx(printed, rel=5e-4, abs=0.005)


def test_a_pair_rates_both_roots_as_kisssoft_does():
    result = rate_pair(FIRST, PLANET_1, RING_1, shaper_teeth=36, mate_tool_tip_radius=0.3)
    stresses = [entry(result, "iso6336_b", name).value for name in ("root_stress", "mate_root_stress")]
    assert stresses == pytest.approx([95.70, 95.32], rel=5e-4)
    # A separate implementation of the 2019 edition
    assert entry(result, "iso6336_2019").details["mate_rho_F"] == pytest.approx(13.57, abs=0.005)
    assert entry(result, "iso6336_2019", "mate_root_stress").value / 95.32 == pytest.approx(3.19 / 2.70, rel=0.003)


@pytest.mark.parametrize(("stage", "pinion", "wheel", "printed"), PAIRS)
@pytest.mark.parametrize("is_swapped", [False, True])
def test_pressure_and_stiffness_match_kisssoft_whichever_gear_comes_first(stage, pinion, wheel, printed, is_swapped):
    result = rate_pair(stage, *((wheel, pinion) if is_swapped else (pinion, wheel)), youngs_modulus=206_000)
    details = entry(result, "iso6336_2").details
    keys = "working_pressure_angle", "contact_ratio", "Z_H", "Z_eps", "Z_B", "Z_D", "sigma_H0"
    assert [details[key] for key in keys] == pytest.approx(printed[:7], rel=2e-4, abs=0.005)
    stiffness = [WEB * entry(result, "iso6336_1", name).value for name in ("single_stiffness", "mesh_stiffness")]
    assert stiffness == pytest.approx(printed[7:], rel=1e-3)


def test_a_pair_matches_stplus():
    gears = (36, 0.2407, 76.46), (54, 0.554, 112.376)
    # Both are thinned, to the generating shifts 0.1823 and 0.3037
    thinning = [2 * math.tan(math.radians(20)) * less for less in (0.2407 - 0.1823, 0.554 - 0.3037)]
    cutters = {"tool_tip_radius": 0.25, "mate_tool_tip_radius": 0.394, "thinning": thinning[0]}
    result = rate_pair(STPLUS, *gears, **cutters, mate_thinning=thinning[1])
    details = entry(result, "iso6336_2").details
    assert [details[key] for key in ("sigma_H0", "Z_B", "Z_eps")] == pytest.approx([4815.7, 1.034, 0.968], rel=6e-4)
    assert entry(result, "agma908").details["I"] == pytest.approx(0.099, abs=0.001)
    stresses = [entry(result, "iso6336_b", name).value for name in ("root_stress", "mate_root_stress")]
    assert stresses == pytest.approx([9151.8 * 22 / 20, 8504.1], rel=5e-4)  # its pinion is rated 22 mm wide


@pytest.mark.parametrize(("teeth", "mate_teeth", "shift", "factor"), AGMA)
def test_i_matches_the_agma_table(teeth, mate_teeth, shift, factor):
    pair = {"teeth": teeth, "mate_teeth": mate_teeth, "profile_shift": shift, "mate_profile_shift": -shift}
    cutter = {"tool_tip_radius": 0.25, "thinning": 0.024}
    result = run("gear-pair", fem=False, module=1, face_width=1, tangential_force=1, **pair, **cutter)
    assert entry(result, "agma908").details["I"] == pytest.approx(factor, abs=0.001)


def test_without_their_departures_the_standards_are_hertz_and_theory():
    result = rate_pair(SECOND, SUN_2, PLANET_2)
    for quantity in ("pitch_pressure", "peak_pressure"):
        assert entry(result, "iso6336_2_elastic", quantity).value == pytest.approx(
            entry(result, "hertz", quantity).value
        )
    assert entry(result, "agma908", "peak_pressure").value == pytest.approx(
        entry(result, "hertz", "peak_pressure").value
    )
    assert entry(result, "iso6336_1").value == pytest.approx(0.8 * entry(result, "iso6336_1_elastic").value)
