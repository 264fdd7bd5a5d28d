import numpy as np
import pytest
from scipy.stats import poisson

from xlsolver.levels.distributions import demand_probabilities


@pytest.mark.parametrize("last_digit", [-1e-15, 0, 1e-15])
def test_rounding_does_not_decide_whether_a_slow_seller_is_poisson(last_digit):
    """A forecast gives it a variance of exactly 0.9 times its mean."""
    mean = np.array([0.38])
    variance = 0.9 * mean * (1 + last_digit)
    with np.errstate(all="ignore"):
        (probabilities,) = demand_probabilities(mean, variance, np.zeros(1), np.ones(1), 6)
    assert probabilities == pytest.approx(poisson.pmf(range(6), 0.38))
