import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem.errors import SizeLimitError
from validation.core.convergence import diverges, extrapolate, fit_power_law, grid_convergence_index
from validation.core.levels import Level, halving_scales
from validation.core.refinement import assess, refine
from validation.core.result_data import FemValue, LevelValue
from validation.core.study import Quantity
from validation.core.verdicts import judge

STRESS = Quantity("stress", "stress", "MPa", "high")
SIZES = halving_scales(1, 8)
# Celik et al. 2008, table 1, and NASA's grid convergence tutorial: sizes, values, order, limit, index
EXAMPLES = [
    (np.array([18000, 8000, 4500]) ** -0.5, [6.063, 5.972, 5.863], 1.53, 6.1685, 0.022),
    (np.array([18000, 4500, 980]) ** -0.5, [10.7880, 10.7250, 10.6050], 0.75, 10.8801, 0.011),
    (np.array([1, 2, 4]), [0.97050, 0.96854, 0.96178], 1.786, 0.97130, 0.00103),
    (np.array([18000, 4500, 980]) ** -0.5, [6.0042, 5.9624, 6.0909], 1.51, 6.0269, 0.005),
]


def refined(function, accuracy=0.005):
    return refine(lambda scale: Level({"stress": function(scale)}, []), SIZES, [STRESS], accuracy)


@pytest.mark.parametrize(("sizes", "values", "order", "limit", "index"), EXAMPLES)
def test_the_worked_examples(sizes, values, order, limit, index):
    found = grid_convergence_index(sizes, values)
    assert found.order == pytest.approx(order, abs=0.006)
    assert found.value == pytest.approx(limit, rel=2e-5)
    assert found.uncertainty / values[0] == pytest.approx(index, rel=0.06)  # printed to one or two digits


@pytest.mark.parametrize(("sizes", "values", "order", "limit", "_"), EXAMPLES[:3])
def test_least_squares_reproduces_the_monotone_examples(sizes, values, order, limit, _):
    fit = fit_power_law(sizes, values, 0.5, 2)
    assert fit.order == pytest.approx(order, abs=0.006)
    assert fit.limit == pytest.approx(limit, rel=2e-5)


@given(limit=st.floats(1, 1e4), share=st.floats(-0.2, 0.2), order=st.floats(0.6, 4), count=st.integers(4, 8))
def test_the_band_covers_the_limit_of_any_power_law(limit, share, order, count):
    values = [limit * (1 + share * size**order) for size in SIZES[:count]]
    found = extrapolate(SIZES[:count], values)
    assert abs(found.value - limit) <= found.uncertainty
    assert not diverges(SIZES[:count], values)


@pytest.mark.parametrize(
    "growth", [lambda h: h**-0.456, lambda h: h**-0.05, lambda h: 5 - math.log(h), lambda h: -(h**-0.3)]
)
def test_growth_without_bound_is_singular_and_gets_no_number(growth):
    found = refined(growth, accuracy=0.5).values["stress"]
    assert (found.status, found.value, found.uncertainty) == ("singular", None, None)


def test_a_tighter_accuracy_takes_more_meshes():
    loose, tight = (refined(lambda h: 1 + 0.1 * h**2, accuracy).values["stress"] for accuracy in (0.05, 0.005))
    assert len(loose.levels) < len(tight.levels)
    assert tight.status == "converged"


def test_an_accuracy_out_of_reach_is_unconverged_with_a_warning():
    outcome = refined(lambda h: 1 + 0.1 * h, 1e-6)
    assert outcome.values["stress"].status == "unconverged"
    assert "did not reach" in outcome.warnings[0]


def test_the_size_limit_keeps_the_levels_already_solved():
    def limited(scale):
        if scale < SIZES[4]:
            raise SizeLimitError("too large")
        return 1 + 0.1 * scale

    outcome = refined(limited, 1e-6)
    assert len(outcome.values["stress"].levels) == 5
    assert "too large" in outcome.warnings[0]


@pytest.mark.parametrize(
    ("value", "safe", "verdict"),
    [
        (103.9, "high", "agrees"),
        (104.1, "high", "undecided"),
        (105.9, "high", "undecided"),
        (106.1, "high", "conservative"),
        (93.9, "high", "unconservative"),
        (93.9, "low", "conservative"),
        (93.9, None, "differs"),
    ],
)
def test_verdicts_allow_for_the_uncertainty(value, safe, verdict):
    reference = FemValue(value=100, uncertainty=1, unit="MPa", status="converged")
    assert judge(value, reference, Quantity("q", "q", "MPa", safe), 0.05) == (pytest.approx(value / 100 - 1), verdict)


def test_meshes_that_agree_by_chance_do_not_narrow_a_noisy_quantitys_band():
    levels = [LevelValue(scale=scale, unknowns=1, value=100) for scale in (1.3, 1.0, 0.8, 0.6)]
    found = assess(levels, Quantity("creepage", "", "", noise=0.005), 0.002)
    assert (found.uncertainty, found.status) == (pytest.approx(0.3), "unconverged")
