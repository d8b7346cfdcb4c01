import math

import numpy as np
import pytest

from analytic.gear.load import Pair
from analytic.gear.stiffness import ElasticTooth, potential_energy, springs_in_mesh, weber_banaschek
from analytic.gear.tip import Relief
from analytic.gear.tooth import Tooth


@pytest.mark.parametrize(("bore", "stiffness"), [(35, 12.0), (60, 15.1), (85, 16.3)])
def test_potential_energy_matches_a_separate_implementation(bore, stiffness):
    """62 teeth of module 2, the gear of ROSS's own test, at the pitch point."""
    tooth = Tooth(62, tool_tip_radius=0.37995)
    compliance = potential_energy(ElasticTooth(tooth, 206_000, 0.3), Pair(tooth, 62).pitch_point, bore / 4)
    assert 1e-3 / (2 * compliance) == pytest.approx(stiffness, abs=0.05)


def test_weber_and_banaschek_matches_a_separate_implementation_on_munros_pair():
    """As a secant between 26 and 520 N/mm, which is how the pair was measured."""
    module, tip = 3.738, 212.344 / 3.738
    tooth = Tooth(54, 0.1434, math.radians(18), dedendum=1.652, tool_tip_radius=0.25, tip_diameter=tip)
    pair, gear = Pair(tooth, 54, 0.1434, tip, 203.2 / module), ElasticTooth(tooth, 207_000, 0.3)

    def approach(load):
        half_width = math.sqrt(
            8 * load / module * pair.relative_radius(pair.pitch_point) / math.pi / gear.plane_modulus
        )
        return 2e3 * load * weber_banaschek(gear, pair.pitch_point, half_width)

    assert (520 - 26) / (approach(520) - approach(26)) == pytest.approx(12.63, rel=0.002)


def test_long_relief_of_one_pairs_deflection_leaves_like_springs_no_error():
    pair = Pair(Tooth(20), 40)
    relief = Relief(1.0, (pair.contact_ratio - 1) * pair.base_pitch, 1e-9)

    def gap(places):
        return relief.before_end(pair.last_contact - places) + relief.before_end(places - pair.first_contact)

    assert springs_in_mesh(pair, np.ones_like, gap, 1.0).approach == pytest.approx(1.0)
    assert np.ptp(springs_in_mesh(pair, np.ones_like, np.zeros_like, 1.0).approach) == pytest.approx(0.5)
