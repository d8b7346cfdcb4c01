import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import sparse

from fem import sampling
from fem.linear import LocalInverse

# Each has its peak of 1 at 0
SHAPES = {
    "smooth": lambda x: 1 - x**2,
    "kink": lambda x: 1 - np.maximum(-0.5 * x, 3 * x),
    "cliff": lambda x: np.where(x < 0, 1 + 0.5 * x, np.maximum(1 - 40 * x, 0.6 + 0.1 * x)),
    "end": lambda x: np.where(x <= 0, 1 + 0.5 * x, np.nan),
}


def sampled_until(estimate, curve, tolerance):
    places = np.linspace(0, 1, 11)
    while (found := estimate(places, curve(places))).doubt > tolerance and len(places) < 80:
        places = np.sort(np.r_[places, found.wanted])
    return found, len(places)


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=150)
@given(summit=st.floats(0.2, 0.8))
def test_a_peak_between_samples_is_found_within_its_doubt(shape, summit):
    found, count = sampled_until(sampling.peak, lambda x: SHAPES[shape](x - summit), 1e-3)
    assert found.value <= 1 <= found.value + found.doubt + 1e-12
    assert found.doubt <= 1e-3
    assert count <= 35


@settings(max_examples=150)
@given(st.floats(0.2, 0.8), st.floats(0.005, 0.1))
@example(1 / 3, 0.05)  # three samples across the ramp's two kinks lie on one line
def test_the_mean_across_a_steep_ramp_is_within_its_doubt(start, width):
    found, _ = sampled_until(sampling.mean, lambda x: 1 + x**2 + np.clip((x - start) / width, 0, 1), 1e-3)
    assert found.value == pytest.approx(4 / 3 + 1 - start - width / 2, abs=found.doubt)


def test_the_local_inverse_is_that_of_dense_algebra():
    rng = np.random.default_rng(0)
    root = sparse.random_array((200, 200), density=0.01, rng=rng)
    stiffness = (root @ root.T + sparse.eye_array(200)).tocsr()
    rows = sparse.random_array((4, 200), density=0.02, rng=rng, format="csr")
    expected = rows @ np.linalg.solve(stiffness.toarray(), rows.T.toarray())
    assert LocalInverse(stiffness, rng.permutation(200)).between(rows) == pytest.approx(expected, abs=1e-12)
