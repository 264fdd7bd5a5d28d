"""The simple forecasts that are blended. Each gives its level before every period, and after."""

import numpy as np

from xlsolver.basics.arrays import Floats

RATES = np.array([0, 0.03, 0.1, 0.25, 0.5])
TREND_RATE = 0.08


def smoothed(units: Floats, exposure: Floats, rates: Floats) -> Floats:
    """Exponential smoothing. `exposure` is each period's factor, and 0 where it is unknown."""
    levels = np.zeros((len(units) + 1, len(rates), units.shape[1]))
    sold, weight = np.zeros((2, *levels.shape[1:]))
    weight += 1e-12
    for period, (amount, factor) in enumerate(zip(units, exposure, strict=True), 1):
        kept = 1 - rates[:, None] * (factor > 0)
        sold, weight = sold * kept + amount, weight * kept + factor
        np.divide(sold, weight, out=levels[period])
    return levels


def trending(units: Floats, exposure: Floats, rate: float, ahead: Floats) -> Floats:
    """A straight line through the recent past, read `ahead` periods on. It at most doubles."""
    sums = np.zeros((5, len(units) + 1, units.shape[1]))
    weight, age, square, sold, aged = sums
    for now, (amount, factor) in enumerate(zip(units, exposure, strict=True), 1):
        sums[:, now] = sums[:, now - 1] * (1 - rate * (factor > 0))
        square[now] += 2 * age[now] + weight[now]
        age[now] += weight[now]
        aged[now] += sold[now]
        weight[now] += factor
        sold[now] += amount
    mean, mean_age = (one / np.maximum(weight, 1e-12) for one in (sold, age))
    slope = (mean_age * sold - aged) / np.maximum(square - mean_age * age + 2 * weight, 1e-12)
    return np.clip(mean + slope * (mean_age + ahead), 0, 2 * mean)[:, None]
