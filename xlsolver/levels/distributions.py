"""The chances of each demand, on evenly spaced points: a row for each SKU."""

import numpy as np

from xlsolver.basics.arrays import Floats

# A variance this near the mean is Poisson's, typed with few digits.
_NEARLY_POISSON = 0.9


def chances(mean: Floats, variance: Floats, start: Floats, step: Floats, size: int) -> Floats:
    """At start, start + step, and so on. What lies beyond the last point is left out."""
    counted = (step == 1) & (variance >= _NEARLY_POISSON * mean) & (mean > 0)
    found = np.empty((len(mean), size))
    if counted.any():
        found[counted] = _whole_units(mean[counted], variance[counted], start[counted], size)
    if not counted.all():
        rest = ~counted
        found[rest] = _gamma(mean[rest], variance[rest], start[rest], step[rest], size)
    return found


def _whole_units(mean: Floats, variance: Floats, start: Floats, size: int) -> Floats:
    """Negative binomial, and Poisson as its limit: p(k + 1)/p(k) = (a + bk)/(k + 1)."""
    from scipy.special import gammaln

    b = 1 - mean / variance
    b = np.where(b > 1e-6, b, 0.0)
    a, first = mean * (1 - b), np.maximum(start, 0)
    shape = a / b
    binomial = gammaln(shape + first) - gammaln(shape) + first * np.log(b) + shape * np.log1p(-b)
    log_first = np.where(b > 0, binomial, first * np.log(mean) - mean) - gammaln(first + 1)
    units = start[:, None] + np.arange(size)
    ratios = (a[:, None] + b[:, None] * (units - 1)) / units
    ratios[units <= first[:, None]] = 1
    return np.exp(log_first[:, None] + np.cumsum(np.log(ratios), axis=1)) * (units >= 0)


def _gamma(mean: Floats, variance: Floats, start: Floats, step: Floats, size: int) -> Floats:
    """Each demand is shared between the two points beside it, which keeps the mean."""
    from scipy.special import gammainc, gammaln

    mean, start = mean / step, start / step
    # The sharing adds variance, which is taken off beforehand.
    variance = np.maximum(variance / step**2 - np.minimum(1 / 6, mean / 2), 1e-6 * mean)
    scale, spread = variance / mean, np.sqrt(variance)
    shape = mean / scale
    points = start[:, None] + np.arange(-1, size + 1)
    left_over = np.maximum(points - mean[:, None], 0)
    low, high = np.maximum(mean - 6 * spread, 0), mean + 6 * spread + 18 * scale
    rows, places = ((points > low[:, None]) & (points < high[:, None])).nonzero()
    x, a = points[rows, places] / scale[rows], shape[rows]
    density = np.exp(a * np.log(x) - x - gammaln(shape)[rows])
    left_over[rows, places] = scale[rows] * ((x - a) * gammainc(a, x) + density)
    return np.maximum(np.diff(left_over, 2, axis=1), 0)


def upper_quantile(mean: Floats, variance: Floats, tail: Floats) -> Floats:
    from scipy.special import gammainccinv

    scale = np.maximum(variance / mean, 1e-6 * mean)
    return gammainccinv(mean / scale, tail) * scale
