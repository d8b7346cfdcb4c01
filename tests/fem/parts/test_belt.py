import math

import numpy as np
import pytest

from fem.contact import solve_contact
from fem.material import Material
from fem.parts.belt import Belt, BeltRing
from meshes.parts.belt import BeltSection

DENSITY, CORD = 1.27e-9, Material(2000, 0.3)
WIDTH, HEIGHT, DEPTH, WEDGE = 22, 13.5, 4.8, math.radians(40)
BOTTOM = WIDTH - 2 * HEIGHT * math.tan(WEDGE / 2)
AREA, CENTROID_DEPTH = (WIDTH + BOTTOM) / 2 * HEIGHT, HEIGHT * (WIDTH + 2 * BOTTOM) / (3 * (WIDTH + BOTTOM))


def ring(poisson_ratio=0.499, cord=CORD, radius=140, scale=1.4):
    rubber = Material(20, poisson_ratio)
    return BeltRing(Belt(BeltSection(WIDTH, HEIGHT, WEDGE, DEPTH, 1.6, radius), rubber, cord or rubber, DENSITY), scale)


@pytest.mark.parametrize("poisson_ratio", [0.3, 0.499])
def test_a_uniform_belt_bends_as_beam_theory_says(poisson_ratio):
    radius = 14_000  # the theory is for a slender ring, and errs by about the height over the radius
    belt = ring(poisson_ratio, None, radius)
    assert belt.top_stress(belt.bent) == pytest.approx(20 * CENTROID_DEPTH / radius, rel=1e-3)
    assert belt.bending_modulus == pytest.approx(20, rel=1e-3)
    assert belt.mean_hoop_stress(belt.bent) == pytest.approx(0, abs=1e-6)


def test_the_layered_section_does_not_lock_on_the_coarsest_mesh():
    def results(belt):
        seated = solve_contact(belt.seating(100, 700, math.radians(36))).bodies[0]
        return belt.top_stress(belt.bent), belt.bending_modulus, belt.top_stress(seated)

    assert results(ring()) == pytest.approx(results(ring(scale=0.35)), rel=0.005)


def test_a_spinning_ring_carries_density_times_its_mean_square_speed():
    belt = ring()
    own_inertia = HEIGHT**2 * (WIDTH**2 + 4 * WIDTH * BOTTOM + BOTTOM**2) / (18 * (WIDTH + BOTTOM) ** 2)
    mean_square = (140 + DEPTH - CENTROID_DEPTH) ** 2 + own_inertia
    assert belt.mean_hoop_stress(belt.spinning(100)) == pytest.approx(DENSITY * 100**2 * mean_square, rel=1e-8)


def test_the_groove_wedges_the_belt_as_statics_demand():
    belt, groove = ring(), math.radians(36)
    seated = solve_contact(belt.seating(100, 700, groove))
    contact = seated.contacts[0]
    assert 2 * contact.pressure @ contact.areas == pytest.approx(2 * np.pi * 700 / math.sin(groove / 2))
    spin = DENSITY * (100 * belt.gyration_radius) ** 2
    assert belt.mean_hoop_stress(seated.bodies[0]) == pytest.approx(700 / AREA + spin)
