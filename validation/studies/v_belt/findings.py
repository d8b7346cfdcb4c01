"""What FE says about the terms of the paper's stress."""

from collections.abc import Mapping
from typing import Any

from validation.core.digits import measured
from validation.core.levels import Level
from validation.core.result_data import FemValue, Finding
from validation.studies.v_belt.formulas import implied_modulus
from validation.studies.v_belt.parameters import BeltParameters

_ROUND_OFF = 1e-6  # of a solve with nearly incompressible rubber


def make_findings(case: BeltParameters, _: Level, fem: Mapping[str, FemValue]) -> list[Finding]:
    drive = case.design.drive
    if drive is None:
        return []
    spin, top = fem["centrifugal_stress"], fem["bending_stress"].value or 0
    exact = (
        abs((spin.value or 0) - drive.centrifugal_stress)
        <= (spin.uncertainty or 0) + _ROUND_OFF * drive.centrifugal_stress
    )
    origin = "given" if case.moduli_are_given else "assumed"
    claims: dict[tuple[str, str], tuple[Any, str]] = {
        ("centrifugal", "(10): the centrifugal stress is 1.27e-3 V²"): (
            "confirmed" if exact else "undecided",
            f"It gives {drive.centrifugal_stress:.5g} MPa, and the ring that moves at V {measured(spin)} MPa, by "
            f"equilibrium whatever the moduli. At the pulley's speed it is "
            f"{measured(fem['pulley_centrifugal_stress'])} MPa.",
        ),
        ("bending", "(9): the bending stress is 7.5 b0^1.57 / d1"): (
            "undecided",
            f"It is empirical, and implies a bending modulus of {implied_modulus(drive):.0f} MPa. With the {origin} "
            f"moduli, FE's stress on the top implies {top * drive.pulley_diameter / 2 / drive.section.cord_depth:.0f} "
            f"MPa, and the whole section bends like one of {measured(fem['bending_modulus'])} MPa.",
        ),
        ("sum", "(6): the three terms add up to the largest stress"): (
            "undecided",
            f"The sum, {drive.max_stress:.3g} MPa, is a nominal stress, to be used with the paper's fatigue constants "
            f"only. With the {origin} moduli the seated belt has {measured(fem['seated_top_stress'])} MPa on its top "
            f"and {measured(fem['seated_cord_stress'])} MPa in its cord layer.",
        ),
    }
    return [
        Finding(id=name, claim=claim, outcome=outcome, evidence=text)
        for (name, claim), (outcome, text) in claims.items()
    ]
