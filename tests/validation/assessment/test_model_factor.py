import math

import numpy as np
import pytest

from validation.assessment.model_factor import fractile, k_n, mean_and_cov

EN_1990_TABLE_D1 = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73}


@pytest.mark.parametrize(("count", "printed"), EN_1990_TABLE_D1.items())
def test_k_n_is_that_of_en_1990(count, printed):
    assert k_n(count) == pytest.approx(printed, abs=0.012)  # the table's 2.00 and 1.76 are 2.009 and 1.772


@pytest.mark.parametrize(("safe", "side"), [("high", 1), ("low", -1)])
def test_the_factor_from_five_cases_covers_95_percent_of_a_lognormal_population(safe, side):
    samples = np.random.default_rng(0).lognormal(0.1, 0.2, (3000, 6))
    covered = [side * fractile(list(row[:5]), safe).factor >= side * row[5] for row in samples]
    assert np.mean(covered) == pytest.approx(0.95, abs=0.012)


def test_mean_and_cov_are_those_of_the_lognormal_distribution():
    mean, cov = mean_and_cov(list(np.random.default_rng(0).lognormal(0.1, 0.2, 50_000)))
    assert (mean, cov) == pytest.approx((math.exp(0.1 + 0.02), math.sqrt(math.expm1(0.04))), rel=0.01)


def test_too_few_cases_and_an_opposite_sign_give_no_factor():
    assert [fractile(factors, "high") for factors in ([1.0, 1.1], [1.0, 1.1, -1.0])] == [None, None]
    assert (mean_and_cov([]), mean_and_cov([1.5])) == ((None, None), (1.5, None))


def test_a_sample_that_is_far_from_lognormal_gives_its_own_fractile():
    factors = [1 + 0.001 * n for n in range(36)] + [2.0, 2.1, 2.2, 2.3]
    assert (fractile(factors, "high").of_sample, fractile(factors, "low").of_sample) == (2.1, 1.002)
    assert fractile(list(np.random.default_rng(0).lognormal(0, 0.1, 40)), "high").of_sample is None
