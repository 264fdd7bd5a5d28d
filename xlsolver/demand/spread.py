"""The spread of demand around a forecast, from that forecast's recent errors.

The named constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
Numbers such as 1e-12 only guard against dividing by zero.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand.backtest import (
    FEWEST_PERIODS_BEHIND,
    once_span_is_over,
    recency_weights,
    sum_over_span,
)
from xlsolver.demand.batches import SalesBatch
from xlsolver.demand.parts import ForecastPart
from xlsolver.demand.sums import fading_sums, running_sums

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

_Sum = Callable[[Floats | Flags], Floats]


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
    recency = recency_weights(batch, _SPREAD_MEMORY_IN_YEARS)

    def recent(values: Floats | Flags) -> Floats:
        return _total(recency * values)

    record = _ErrorRecord.of(batch, past, recent, _total)
    if ForecastPart.LEAD_ERRORS in parts:
        record = record.with_span_errors(batch, past, recent)

    average = mean.mean(axis=0)
    variance = record.variance_at(average, parts) * _along_season(mean / average)
    variance = np.maximum(variance, record.least_variance(mean))
    return np.where(mean == 0, 0.0, variance)


def variance_promised(batch: SalesBatch, past: PastForecasts, parts: frozenset[str]) -> Floats:
    """By (period, SKU), the variance of `past.for_span`, from the errors before that period."""
    is_judged = recency_weights(batch, _SPREAD_MEMORY_IN_YEARS) > 0
    memory = _SPREAD_MEMORY_IN_YEARS * PER_YEAR[batch.time_unit]
    share_kept = np.full(batch.period_count, np.exp(-1 / memory))

    def recent(values: Floats | Flags) -> Floats:
        return fading_sums(np.where(is_judged, values, 0.0), share_kept)[:-1]

    def recent_spans(values: Floats | Flags) -> Floats:
        return once_span_is_over(batch, recent(values))

    record = _ErrorRecord.of(batch, past, recent, total=lambda values: running_sums(values)[:-1])
    if ForecastPart.LEAD_ERRORS in parts:
        record = record.with_span_errors(batch, past, recent_spans)
    average = _ratio(past.for_span, sum_over_span(batch, past.season * batch.known))
    span_exposure = sum_over_span(batch, _along_season(past.season) * batch.known)
    variance = record.variance_at(average, parts) * span_exposure
    known_in_span = sum_over_span(batch, batch.known)
    least = record.least_variance(_ratio(past.for_span, known_in_span)) * known_in_span
    return np.maximum(variance, least)


@dataclass(frozen=True)
class _ErrorRecord:
    """What the sales and the errors had shown: for each SKU, or before each of its periods.

    Attributes:
        variance: the recent errors' mean square, for a period that sells the year's average.
        recent_sales: the recent mean of such a period.
        usual_lump: the size of the period's sales that the average unit was part of.
    """

    variance: Floats
    recent_sales: Floats
    usual_lump: Floats
    error_count: Floats
    has_empty_period: Flags

    @classmethod
    def of(
        cls, batch: SalesBatch, past: PastForecasts, recent: _Sum, total: _Sum
    ) -> "_ErrorRecord":
        """`recent` sums the judged periods with the older ones fading, and `total` sums all."""
        units, known = batch.units, batch.known
        errors = units - past.for_period
        return cls(
            variance=_ratio(recent(errors**2), recent(_along_season(past.season) * known)),
            recent_sales=_ratio(recent(units), recent(past.season * known)),
            usual_lump=_ratio(total(units**2), total(units)),
            error_count=np.maximum(total(known) - FEWEST_PERIODS_BEHIND, 0),
            has_empty_period=total(known & (units == 0)) > 0,
        )

    def with_span_errors(
        self, batch: SalesBatch, past: PastForecasts, recent: _Sum
    ) -> "_ErrorRecord":
        """Errors that come in runs show only over the whole time to cover."""
        errors = sum_over_span(batch, batch.units) - past.for_span
        exposure = recent(sum_over_span(batch, _along_season(past.season) * batch.known))
        by_span = np.where(exposure > 0, _ratio(recent(errors**2), exposure), self.variance)
        return replace(self, variance=self.variance + _LEAD_ERROR_SHARE * (by_span - self.variance))

    def variance_at(self, demand: Floats, parts: frozenset[str]) -> Floats:
        """That of a period which sells the year's average, where that is now `demand`."""
        variance = self.variance
        if ForecastPart.BOUND in parts:
            variance = self._bound_by(demand)
        # A few small errors may be luck.
        share_missing = np.maximum(_ENOUGH_ERRORS - self.error_count, 0) / _ENOUGH_ERRORS
        cautious_variance = demand + _CAUTIOUS_SHARE_OF_SQUARE * demand**2
        return variance + share_missing**2 * np.maximum(cautious_variance - variance, 0)

    def least_variance(self, mean: Floats) -> Floats:
        """Whole units that come now and then cannot come evenly."""
        return _LEAST_SHARE_OF_POISSON * np.minimum(mean, 1) * self.has_empty_period

    def _bound_by(self, demand: Floats) -> Floats:
        """A SKU that sells less than it did must not keep the spread that it had."""
        demand_ratio = _ratio(demand, self.recent_sales)
        demand_ratio = np.clip(demand_ratio, _LEAST_DEMAND_RATIO, _LARGEST_DEMAND_RATIO)
        variance = self.variance * demand_ratio**_FOLLOWING_POWER
        return np.minimum(variance, _SHARE_OF_LUMPY_VARIANCE * demand * self.usual_lump)


def _along_season(factor: Floats) -> Floats:
    """How many times the variance of an average period one with this factor has."""
    return factor**_SEASON_POWER


def _total(values: Floats | Flags) -> Floats:
    return values.sum(axis=0, dtype=np.float64)


def _ratio(above: Floats, below: Floats) -> Floats:
    return above / np.maximum(below, 1e-12)
