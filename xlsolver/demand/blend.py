"""Blends simple forecasts by their past errors over the time that an order must cover.

That time, the *cover*, is the lead time and one period more. The steps, and where they are:

1. batches.py cleans the sales.
2. candidates.py makes the simple forecasts, with the SKU's season and its list's pattern.
3. weighting.py weighs them by their errors.
4. This file adds them up.
5. spread.py turns the errors of that sum into a variance.
6. calibration.py finds how far the whole list's errors ask to widen that.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.basics.progress import Progress
from xlsolver.demand.backtest import sum_over_span
from xlsolver.demand.batches import BatchedSales, SalesBatch
from xlsolver.demand.calibration import ListErrors
from xlsolver.demand.candidates import CandidateFamily, CandidateMaker
from xlsolver.demand.list_pattern import SHORTEST_LIST
from xlsolver.demand.parts import ForecastPart
from xlsolver.demand.path import DemandPath
from xlsolver.demand.reading import mean_over
from xlsolver.demand.seasons import YEAR_LENGTH
from xlsolver.demand.spread import PastForecasts, variance_ahead
from xlsolver.demand.weighting import candidate_weights, list_prior, score_candidates

PARTS: frozenset[str] = frozenset(ForecastPart)
"""benchmarks/replay.py leaves each out in turn, to show what it earns."""

# Older periods are ignored. Each limit leaves at least three years to learn a season from.
_LONGEST_HISTORY = {"day": 1100, "week": 260, "month": 120, "year": 30}
# In units a period. Smoothing never quite reaches 0, so less than this is called 0.
_NEGLIGIBLE_DEMAND = 1e-6
# A season that varies by less than this share of the spread is lost in it, and the path is flat.
_SLIGHT_SEASON = 0.2
# A rule of thumb for the notes: a period with a lower factor is in the off-season.
_OFF_SEASON_FACTOR = 0.2
# A few thousand SKUs tell enough of a list's errors, and more would take time.
_MOST_BATCHES_TO_CALIBRATE_ON = 8


@dataclass(frozen=True)
class Blend:
    """A forecast, with an entry for each SKU.

    Attributes:
        mean: in units, with a column for each period of a year, from today's on. NaN if no period
            is known.
        variance: of each of those periods' demand.
        demand: the mean over the cover, in units a period.
        demand_sd: the standard deviation of one period's demand over the cover, in units.
        season_factor: the season's mean factor over the cover. 1 is as usual.
        season_swing: the highest factor of the year ahead, less the lowest.
        known_periods: how many periods the forecast rests on.
        periods_in_season: those of them that were not in an off-season.
        quiet_in_season: how many of those came after the last sale.
        periods_before_launch: how many zeros at the start were left out.
        freak_cap: the most units that one period counted for.
    """

    mean: Floats
    variance: Floats
    demand: Floats
    demand_sd: Floats
    season_factor: Floats
    season_swing: Floats
    known_periods: Ints
    periods_in_season: Ints
    quiet_in_season: Ints
    periods_before_launch: Ints
    freak_cap: Floats


def blend(
    history: Floats,
    time_unit: str,
    lead_time: Floats,
    parts: frozenset[str] = PARTS,
    elapsed: float = 0.0,
) -> tuple[Blend, ListErrors]:
    """Forecasts each SKU's demand in each period of the year ahead.

    Args:
        history: units sold, with a row for each SKU and a column for each period, oldest first.
            NaN is unknown.
        time_unit: the length of a period: day, week, month or year.
        lead_time: for each SKU, in periods.
        parts: those of `PARTS` to use.
        elapsed: the periods from the end of the history to today.

    Returns:
        The forecast, and the errors by which its variance is still to be widened.
    """
    first_period = max(history.shape[1] - _LONGEST_HISTORY[time_unit], 0)
    sales = BatchedSales(
        history=history[:, first_period:], time_unit=time_unit, lead_time=lead_time, parts=parts
    )
    # There are two passes, because each SKU's weights depend on the errors of the whole list.
    # The second makes the candidates again: a long list's would not fit in memory.
    with np.errstate(all="ignore"), Progress("Forecasting", 2 * len(history)) as progress:
        maker = CandidateMaker(sales)
        all_scores = []
        for batch in sales:
            all_scores.append(score_candidates(batch, maker.families(batch)))
            progress.advance(batch.sku_count)

        prior = list_prior(all_scores) if ForecastPart.PRIOR in parts else None
        calibrating = _batches_to_calibrate_on(sales, len(all_scores))
        blends = []
        errors = ListErrors.none()
        for number, (batch, scores) in enumerate(zip(sales, all_scores, strict=True)):
            weights = candidate_weights(scores, prior)
            past, mean, season = _added_up(batch, maker.families(batch), weights)
            variance = variance_ahead(batch, mean, past, parts)
            blends.append(_from_today(batch, past, mean, variance, season, elapsed))
            if number in calibrating:
                errors += ListErrors.of(batch, past, parts)
            progress.advance(batch.sku_count)
    return _joined(blends), errors


def _batches_to_calibrate_on(sales: BatchedSales, batch_count: int) -> range:
    if ForecastPart.CALIBRATION not in sales.parts or sales.selling_count < SHORTEST_LIST:
        return range(0)
    return range(0, batch_count, math.ceil(batch_count / _MOST_BATCHES_TO_CALIBRATE_ON))


def _added_up(
    batch: SalesBatch, families: Iterable[CandidateFamily], weights: Floats
) -> tuple[PastForecasts, Floats, Floats]:
    """The blend's past forecasts, and its mean and season by (period of the next year, SKU).

    Args:
        weights: a row for each candidate, in the order of `families`.
    """
    mean = np.zeros((YEAR_LENGTH[batch.time_unit], batch.sku_count))
    season = np.zeros((batch.period_count + len(mean), batch.sku_count))
    expected_in_period = np.zeros(batch.units.shape)
    expected_in_span = np.zeros(batch.units.shape)

    first_candidate = 0
    for family in families:
        family_weights = weights[first_candidate : first_candidate + family.candidate_count]
        first_candidate += family.candidate_count
        # The sum over candidates (c) of level × weight, for each period (p) and SKU (s).
        levels = np.einsum("pcs,cs->ps", family.levels, family_weights)

        levels_before = levels[:-1]
        expected_in_period += levels_before * family.exposure
        expected_in_span += levels_before * sum_over_span(batch, family.exposure)
        mean += levels[-1] * family.factors[batch.period_count :]
        season += family_weights.sum(axis=0) * family.season

    past = PastForecasts(expected_in_period, expected_in_span, season[: batch.period_count])
    mean[mean < _NEGLIGIBLE_DEMAND] = 0
    return past, mean, season[batch.period_count :]


def _from_today(
    batch: SalesBatch,
    past: PastForecasts,
    mean: Floats,
    variance: Floats,
    season: Floats,
    elapsed: float,
) -> Blend:
    """The arrays are by (period, SKU), for the year after the history."""
    whole_periods, fraction = divmod(elapsed, 1)
    mean, variance, season = (
        np.roll(values, -int(whole_periods), axis=0).T for values in (mean, variance, season)
    )
    year = DemandPath(mean, variance, elapsed=fraction, repeating=mean.shape[1])
    demand = mean_over(year, mean, batch.exact_cover)
    demand_variance = mean_over(year, variance, batch.exact_cover)
    demand_sd = np.sqrt(demand_variance)

    # A slow mover's spread passes its mean, and would hide any season.
    noise = np.minimum(np.sqrt(variance.mean(axis=1)), mean.mean(axis=1))
    is_flat = mean.std(axis=1) <= _SLIGHT_SEASON * noise
    mean[is_flat] = demand[is_flat, np.newaxis]
    variance[is_flat] = demand_variance[is_flat, np.newaxis]

    known_periods = batch.known.sum(axis=0)
    for values in (mean, variance, demand, demand_sd):
        values[known_periods == 0] = np.nan
    is_in_season = batch.known & (past.season > _OFF_SEASON_FACTOR)
    sold_later = np.logical_or.accumulate(batch.units[::-1] > 0)[::-1]
    return Blend(
        mean=mean,
        variance=variance,
        demand=demand,
        demand_sd=demand_sd,
        season_factor=mean_over(year, season, batch.exact_cover),
        season_swing=np.ptp(season, axis=1),
        known_periods=known_periods,
        periods_in_season=is_in_season.sum(axis=0),
        quiet_in_season=(is_in_season & ~sold_later).sum(axis=0),
        periods_before_launch=batch.periods_before_launch,
        freak_cap=batch.freak_cap,
    )


def _joined(blends: list[Blend]) -> Blend:
    """The batches' forecasts as one, for the whole list."""
    columns = {}
    for field in fields(Blend):
        columns[field.name] = np.concatenate([getattr(one, field.name) for one in blends])
    return Blend(**columns)
