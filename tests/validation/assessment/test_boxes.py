import itertools

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from validation.assessment.boxes import largest_box


@given(st.lists(st.integers(1, 4), min_size=1, max_size=3), st.integers(0, 1000))
def test_on_a_small_grid_it_is_the_best_of_all_boxes(shape, seed):
    rng = np.random.default_rng(seed)
    weights, forbidden = 1.0 * rng.integers(0, 9, shape), 1.0 * (rng.random(shape) < 0.2)
    risks = weights * rng.random(shape) / 10

    def allowed_weight(box):
        cells = tuple(slice(*ends) for ends in box)
        return weights[cells].sum() * (not forbidden[cells].any() and risks[cells].sum() <= 0.05 * weights[cells].sum())

    every = itertools.product(*(itertools.combinations(range(cells + 1), 2) for cells in shape))
    weight, box = largest_box(weights, risks, forbidden, 0.05)
    assert weight == max(map(allowed_weight, every))
    assert not weight or allowed_weight(box) == weight


def test_on_a_fine_grid_it_reaches_the_very_edges_of_a_free_block():
    forbidden = np.ones((64, 64, 64))
    forbidden[3:41, 17:62, :29] = 0
    found = largest_box(np.ones(forbidden.shape), np.zeros(forbidden.shape), forbidden, 0.01)
    assert found == (38 * 45 * 29, [(3, 41), (17, 62), (0, 29)])
