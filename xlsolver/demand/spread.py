"""The spread of demand around a forecast, from that forecast's recent errors.

The named constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
Numbers such as 1e-9 only guard against dividing by zero.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.demand.backtest import recency_weights, sum_over_span
from xlsolver.demand.batches import SalesBatch
from xlsolver.demand.parts import ForecastPart

# How soon an error fades from the spread.
_SPREAD_MEMORY_IN_YEARS = 0.75
# Along a season, the variance follows the mean to this power: between a count's and a share's.
_SEASON_POWER = 1.7
# This share of the variance comes from errors over the whole cover, the rest from single periods.
_LEAD_ERROR_SHARE = 0.2
# The variance follows demand ÷ recent sales to this power...
_FOLLOWING_POWER = 0.5
# ...with that ratio kept between these two.
_LEAST_DEMAND_RATIO = 0.01
_LARGEST_DEMAND_RATIO = 3
# The variance is at most this share of what it would be if all demand came in lumps of the usual
# size, at random times.
_SHARE_OF_LUMPY_VARIANCE = 0.75
# With fewer errors than this, the variance is drawn up towards a cautious guess...
_ENOUGH_ERRORS = 8
# ...which is that of a Poisson count, plus this share of the squared demand.
_CAUTIOUS_SHARE_OF_SQUARE = 0.5
# A SKU with empty periods has at least this share of a Poisson count's variance, up to a mean of 1.
_LEAST_SHARE_OF_POISSON = 0.9


@dataclass(frozen=True)
class PastForecasts:
    """The units that the blend expected before each past period, by (period, SKU).

    Attributes:
        for_period: in that period.
        for_span: in the judged span that starts with it.
        season: not in units, but the season's factor for that period.
    """

    for_period: Floats
    for_span: Floats
    season: Floats


def variance_ahead(
    batch: SalesBatch, mean: Floats, past: PastForecasts, parts: frozenset[str]
) -> Floats:
    """The variance of demand in each period ahead, by (period, SKU).

    Args:
        batch: the SKUs.
        mean: their forecast for each period of a year, in units.
        past: what the same blend would have forecast earlier.
        parts: the parts of the forecast that are in use.
    """
    # First for a period that sells the year's average.
    demand = mean.mean(axis=0)
    recency = recency_weights(batch, _SPREAD_MEMORY_IN_YEARS)
    scale = np.where(batch.known, _along_season(past.season), 0)
    period_errors = batch.units - past.for_period
    variance = _recent_mean(period_errors**2, scale, recency)

    if ForecastPart.LEAD_ERRORS in parts:
        span_errors = sum_over_span(batch, batch.units) - past.for_span
        variance_by_span = _recent_mean(span_errors**2, sum_over_span(batch, scale), recency)
        variance = variance + _LEAD_ERROR_SHARE * (variance_by_span - variance)
    if ForecastPart.BOUND in parts:
        variance = _bound_by_demand(variance, batch, demand, past.season, recency)
    variance = _raised_for_few_errors(variance, batch, demand, recency)

    variance = variance * _along_season(mean / demand)
    variance = _raised_for_whole_units(variance, batch, mean)
    return np.where(mean == 0, 0.0, variance)


def _along_season(factor: Floats) -> Floats:
    """How many times the variance of an average period one with this factor has."""
    return factor**_SEASON_POWER


def _recent_mean(totals: Floats, known_periods: Floats | Flags, recency: Floats) -> Floats:
    """Each SKU's mean for one known period, where each total is over so many known periods."""
    total = (totals * recency).sum(axis=0)
    period_count = (known_periods * recency).sum(axis=0)
    return total / np.maximum(period_count, 1e-12)


def _bound_by_demand(
    variance: Floats, batch: SalesBatch, demand: Floats, season: Floats, recency: Floats
) -> Floats:
    """A SKU that sells less than it did must not keep the spread that it had."""
    recent_sales = _recent_mean(batch.units, batch.known * season, recency)
    demand_ratio = demand / np.maximum(recent_sales, 1e-9)
    demand_ratio = np.clip(demand_ratio, _LEAST_DEMAND_RATIO, _LARGEST_DEMAND_RATIO)
    variance = variance * demand_ratio**_FOLLOWING_POWER

    # The size of the period's sales that the average unit was part of.
    usual_lump = (batch.units**2).sum(axis=0) / np.maximum(batch.units.sum(axis=0), 1e-9)
    return np.minimum(variance, _SHARE_OF_LUMPY_VARIANCE * demand * usual_lump)


def _raised_for_few_errors(
    variance: Floats, batch: SalesBatch, demand: Floats, recency: Floats
) -> Floats:
    """A few small errors may be luck."""
    error_count = ((recency > 0) & batch.known).sum(axis=0)
    share_missing = np.maximum(_ENOUGH_ERRORS - error_count, 0) / _ENOUGH_ERRORS
    doubt = share_missing**2
    cautious_variance = demand + _CAUTIOUS_SHARE_OF_SQUARE * demand**2
    return variance + doubt * np.maximum(cautious_variance - variance, 0)


def _raised_for_whole_units(variance: Floats, batch: SalesBatch, demand: Floats) -> Floats:
    """Whole units that come now and then cannot come evenly."""
    has_empty_period = ((batch.units == 0) & batch.known).any(axis=0)
    least_variance = _LEAST_SHARE_OF_POISSON * np.minimum(demand, 1)
    least_variance = np.where(has_empty_period, least_variance, 0.0)
    return np.maximum(variance, least_variance)
