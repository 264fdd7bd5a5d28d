"""The simple forecasts that are blended: exponential smoothing, and a straight line.

Both estimate a *level*: the units that a period sells if its factor is 1. A period's *exposure* is
its factor, or 0 if its sales are unknown, so it is expected to sell level × exposure. Inputs have a
row for each period and a column for each SKU. Results have the level before each period, and one
row more for the level after the last. Numbers such as 1e-12 only guard against dividing by zero.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.demand.sums import fading_sums

# These two steady the line, and were tuned on real sales by what the orders cost.
# Added to the variance of the periods' ages, so that a few periods give no steep slope.
_SLOPE_DAMPING = 2
# The line is read at no more than so many times the recent mean.
_LARGEST_GROWTH = 2


def smoothed_levels(units: Floats, exposure: Floats, rates: Floats) -> Floats:
    """Exponential smoothing at several rates at once, by (period, rate, SKU).

    Args:
        units: units sold in each period.
        exposure: each period's factor, or 0 if it is unknown.
        rates: the share of the past that each known period wipes out. 0 gives the plain mean.
    """
    period_count, sku_count = units.shape
    levels = np.zeros((period_count + 1, len(rates), sku_count))
    recent_units = np.zeros((len(rates), sku_count))
    recent_exposure = np.full((len(rates), sku_count), 1e-12)
    news = _news_in(exposure)
    for period in range(period_count):
        share_kept = 1 - rates[:, None] * news[period]
        recent_units *= share_kept
        recent_units += units[period]
        recent_exposure *= share_kept
        recent_exposure += exposure[period]
        np.divide(recent_units, recent_exposure, out=levels[period + 1])
    return levels


def trend_levels(units: Floats, exposure: Floats, rate: float, periods_ahead: Floats) -> Floats:
    """A least-squares line through the recent past, read some way ahead, by (period, SKU).

    Args:
        units: units sold in each period.
        exposure: each period's factor, or 0 if it is unknown.
        rate: the share of the past that each known period wipes out.
        periods_ahead: for each SKU, how far beyond the latest period the line is read.
    """
    sums = _regression_sums(units, exposure, rate)
    mean_level = sums.units / np.maximum(sums.exposure, 1e-12)
    mean_age = sums.age / np.maximum(sums.exposure, 1e-12)
    level_ahead = mean_level + _slope(sums, mean_age) * (mean_age + periods_ahead)
    return np.clip(level_ahead, 0, _LARGEST_GROWTH * mean_level)


def _news_in(exposure: Floats) -> Floats:
    """From 0 to 1. An off-season tells little of the level, and so wipes out little of the past."""
    return np.minimum(exposure, 1)


@dataclass(frozen=True)
class _RegressionSums:
    """Fading sums before each period, for a line of level on age. The latest period has age 0.

    `age` and `age_squared` are weighted by exposure.
    """

    exposure: Floats
    units: Floats
    age: Floats
    age_squared: Floats
    age_times_units: Floats


def _regression_sums(units: Floats, exposure: Floats, rate: float) -> _RegressionSums:
    share_kept = 1 - rate * _news_in(exposure)

    def carried(sums: Floats) -> Floats:
        """What each period keeps of the sum before it."""
        return sums[:-1] * share_kept

    sum_exposure = fading_sums(exposure, share_kept)
    sum_units = fading_sums(units, share_kept)
    # All that is carried gets one period older: its age grows by 1, and the square by 2 × age + 1.
    sum_age = fading_sums(carried(sum_exposure), share_kept)
    sum_age_squared = fading_sums(2 * carried(sum_age) + carried(sum_exposure), share_kept)
    sum_age_times_units = fading_sums(carried(sum_units), share_kept)
    return _RegressionSums(
        exposure=sum_exposure,
        units=sum_units,
        age=sum_age,
        age_squared=sum_age_squared,
        age_times_units=sum_age_times_units,
    )


def _slope(sums: _RegressionSums, mean_age: Floats) -> Floats:
    """By how much the level grows with each period."""
    covariation_with_time = mean_age * sums.units - sums.age_times_units
    variation_of_time = sums.age_squared - mean_age * sums.age
    variation_of_time += _SLOPE_DAMPING * sums.exposure
    return covariation_with_time / np.maximum(variation_of_time, 1e-12)
