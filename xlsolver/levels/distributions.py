"""The probability of each demand, on evenly spaced points: a row for each SKU.

scipy is imported where it is used, as it is slow to load and the paper's model does not need it.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.levels.tolerances import SLACK

# A variance of at least this share of the mean is Poisson's, typed with few digits. A forecast
# gives a slow seller exactly this share, so rounding must not decide on which side it falls.
_NEARLY_POISSON = 0.9 - SLACK
# Where the variance passes the mean by less than this share, the negative binomial's shape is so
# large that its logarithms lose their digits. Poisson is its limit.
_LEAST_OVERDISPERSION = 1e-6
# A gamma needs some variance. This scale, in steps or as a share of the mean, is as good as none.
_LEAST_GAMMA_SCALE = 1e-6
# Sharing a demand between the points beside it adds the mean of u(1 − u) for u from 0 to 1.
_VARIANCE_OF_SHARING = 1 / 6
# The gamma function is slow, so it is skipped where almost no demand lies beyond: six deviations
# from the mean (1e-9 of a normal), and 18 scales more for the long right tail (e⁻¹⁸ is 2e-8).
_DEVIATIONS_COMPUTED = 6
_TAIL_SCALES_COMPUTED = 18


class GridDemand(NamedTuple):
    """One period's demand D, counted in cells: a row for each SKU, and a column for each cell j."""

    # P(D = j), P(D ≤ j) and P(D > j).
    exactly: Floats
    at_most: Floats
    more_than: Floats
    # The sum of d · P(D = d) over d ≤ j.
    partial_mean: Floats

    @classmethod
    def of(cls, mean: Floats, variance: Floats, step: Floats, size: int) -> "GridDemand":
        """Demand of this mean and variance in units, on `size` cells of `step` units from 0."""
        exactly = demand_probabilities(mean, variance, np.zeros(len(step)), step, size)
        at_most = np.cumsum(exactly, axis=1)
        return cls(
            exactly=exactly,
            at_most=at_most,
            more_than=np.maximum(1 - at_most, 0),
            partial_mean=np.cumsum(exactly * np.arange(size), axis=1),
        )


def demand_probabilities(
    mean: Floats, variance: Floats, start: Floats, step: Floats, size: int
) -> Floats:
    """The probability of a demand of start, start + step, and so on.

    Demand is Poisson or negative binomial on a grid of whole units, if it varies enough for those.
    Otherwise it is gamma. What lies beyond the last point is left out.

    Args:
        mean: of the demand, in units.
        variance: of the demand.
        start: the first point, in units. It may be negative.
        step: the units from one point to the next.
        size: the number of points.
    """
    is_count = (step == 1) & (variance >= _NEARLY_POISSON * mean) & (mean > 0)
    is_gamma = ~is_count
    probabilities = np.empty((len(mean), size))
    if is_count.any():
        probabilities[is_count] = _negative_binomial(
            mean[is_count], variance[is_count], start[is_count], size
        )
    if is_gamma.any():
        probabilities[is_gamma] = _gamma(
            mean[is_gamma], variance[is_gamma], start[is_gamma], step[is_gamma], size
        )
    return probabilities


def upper_quantile(mean: Floats, variance: Floats, tail: Floats) -> Floats:
    """The units that a gamma demand of this mean and variance passes with probability `tail`."""
    from scipy.special import gammainccinv

    scale = np.maximum(variance / mean, _LEAST_GAMMA_SCALE * mean)
    shape = mean / scale
    return gammainccinv(shape, tail) * scale


def _negative_binomial(mean: Floats, variance: Floats, start: Floats, size: int) -> Floats:
    """The probabilities of `size` whole units from `start`, each from the one before it.

    p(k)/p(k − 1) = (a + b(k − 1))/k, where b = 1 − mean/variance and a = mean · (1 − b).
    With b = 0 that is Poisson.
    """
    b = 1 - mean / variance
    b = np.where(b > _LEAST_OVERDISPERSION, b, 0.0)
    a = mean * (1 - b)

    first = np.maximum(start, 0)
    log_first = _log_probability(first, mean, a, b)

    units = start[:, None] + np.arange(size)
    ratios = (a[:, None] + b[:, None] * (units - 1)) / units
    ratios[units <= first[:, None]] = 1
    probabilities = np.exp(log_first[:, None] + np.cumsum(np.log(ratios), axis=1))
    probabilities[units < 0] = 0
    return probabilities


def _log_probability(units: Floats, mean: Floats, a: Floats, b: Floats) -> Floats:
    """log p(k) at k = `units`, for the a and b of `_negative_binomial`.

    With the shape r = a/b, p(k) = Γ(r + k)/Γ(r) · bᵏ(1 − b)ʳ/k!. Poisson's is μᵏ·exp(−μ)/k!.
    """
    from scipy.special import gammaln

    shape = a / b
    log_gamma_ratio = gammaln(shape + units) - gammaln(shape)
    negative_binomial = log_gamma_ratio + units * np.log(b) + shape * np.log1p(-b)
    poisson = units * np.log(mean) - mean
    log_factorial = gammaln(units + 1)
    return np.where(b > 0, negative_binomial, poisson) - log_factorial


def _gamma(mean: Floats, variance: Floats, start: Floats, step: Floats, size: int) -> Floats:
    """A gamma demand D, each value shared between the two points beside it, which keeps the mean.

    The probability at a point x is then the second difference of E[max(x − D, 0)].
    The arguments are those of `demand_probabilities`.
    """
    mean_in_steps = mean / step
    # The sharing adds variance, which is taken off beforehand.
    added_variance = np.minimum(_VARIANCE_OF_SHARING, mean_in_steps / 2)
    variance_in_steps = variance / step**2 - added_variance
    variance_in_steps = np.maximum(variance_in_steps, _LEAST_GAMMA_SCALE * mean_in_steps)

    # A second difference needs one more point at each end.
    points = (start / step)[:, None] + np.arange(-1, size + 1)
    left_over = _expected_left_over(points, mean_in_steps, variance_in_steps)
    return np.maximum(np.diff(left_over, n=2, axis=1), 0)


def _expected_left_over(stock: Floats, mean: Floats, variance: Floats) -> Floats:
    """E[max(stock − D, 0)], for a gamma demand D and a row of stocks for each SKU.

    With the shape a, the scale θ and x = stock/θ, it is θ · ((x − a)·P(a, x) + xᵃe⁻ˣ/Γ(a)),
    where P is the regularised incomplete gamma function.
    """
    from scipy.special import gammainc, gammaln

    scale = variance / mean
    shape = mean / scale
    reach = _DEVIATIONS_COMPUTED * np.sqrt(variance)
    least_demand = np.maximum(mean - reach, 0)
    most_demand = mean + reach + _TAIL_SCALES_COMPUTED * scale

    # Outside that range the stock is sure to sell out, or sure to last.
    left_over = np.maximum(stock - mean[:, None], 0)

    is_in_doubt = (stock > least_demand[:, None]) & (stock < most_demand[:, None])
    rows, columns = is_in_doubt.nonzero()
    x = stock[rows, columns] / scale[rows]
    a = shape[rows]
    density_term = np.exp(a * np.log(x) - x - gammaln(shape)[rows])
    left_over[rows, columns] = scale[rows] * ((x - a) * gammainc(a, x) + density_term)
    return left_over
