"""Blends simple forecasts by their past errors over the time that an order must cover.

That time, the *cover*, is the lead time and one period more. The steps, and where they are:

1. batches.py cleans the sales.
2. candidates.py makes the simple forecasts, with the SKU's season and its list's pattern.
3. weighting.py weighs them by their errors.
4. This file adds them up.
5. spread.py turns the errors of that sum into a standard deviation.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.basics.progress import Progress
from xlsolver.demand.backtest import sum_over_span
from xlsolver.demand.batches import BatchedSales, SalesBatch
from xlsolver.demand.candidates import CandidateFamily, CandidateMaker
from xlsolver.demand.parts import ForecastPart
from xlsolver.demand.spread import PastForecasts, demand_spread
from xlsolver.demand.sums import running_sums
from xlsolver.demand.weighting import candidate_weights, list_prior, score_candidates

PARTS: frozenset[str] = frozenset(ForecastPart)
"""benchmarks/replay.py leaves each out in turn, to show what it earns."""

# Older periods are ignored. Each limit leaves at least three years to learn a season from.
_LONGEST_HISTORY = {"day": 1100, "week": 260, "month": 120, "year": 30}
# In units a period. Smoothing never quite reaches 0, so less than this is called 0.
_NEGLIGIBLE_DEMAND = 1e-6


@dataclass(frozen=True)
class Blend:
    """A forecast, with an entry for each SKU.

    Attributes:
        demand: the mean over the cover, in units a period. NaN if no period is known.
        demand_sd: the standard deviation of one period's demand, in units. NaN likewise.
        season_factor: the season's mean factor over the cover. 1 is as usual.
        season_swing: the highest factor of the year ahead, less the lowest.
        known_periods: how many periods the forecast rests on.
        periods_before_launch: how many zeros at the start were left out.
        freak_cap: the most units that one period counted for.
    """

    demand: Floats
    demand_sd: Floats
    season_factor: Floats
    season_swing: Floats
    known_periods: Ints
    periods_before_launch: Ints
    freak_cap: Floats


def blend(
    history: Floats, time_unit: str, lead_time: Floats, parts: frozenset[str] = PARTS
) -> Blend:
    """Forecasts each SKU's demand over its lead time and one period more.

    Args:
        history: units sold, with a row for each SKU and a column for each period, oldest first.
            NaN is unknown.
        time_unit: the length of a period: day, week, month or year.
        lead_time: for each SKU, in periods.
        parts: those of `PARTS` to use.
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
        blends = []
        for batch, scores in zip(sales, all_scores, strict=True):
            weights = candidate_weights(scores, prior)
            blends.append(_blend_batch(batch, maker.families(batch), weights, parts))
            progress.advance(batch.sku_count)
    return _joined(blends)


def _blend_batch(
    batch: SalesBatch, families: Iterable[CandidateFamily], weights: Floats, parts: frozenset[str]
) -> Blend:
    """Adds up the candidates. `weights` has a row for each, in the order of `families`."""
    demand = np.zeros(batch.sku_count)
    season_factor = np.zeros(batch.sku_count)
    season_swing = np.zeros(batch.sku_count)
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

        level_now = levels[-1]
        factors_ahead = family.factors[batch.period_count :]
        demand += level_now * _mean_over_cover(factors_ahead, batch.cover)

        family_share = family_weights.sum(axis=0)
        season_ahead = family.season[batch.period_count :]
        season_factor += family_share * _mean_over_cover(season_ahead, batch.cover)
        season_swing += family_share * np.ptp(season_ahead, axis=0)

    demand = np.where(demand < _NEGLIGIBLE_DEMAND, 0.0, demand)
    past = PastForecasts(for_period=expected_in_period, for_span=expected_in_span)
    demand_sd = demand_spread(batch, demand, past, parts)
    known_periods = batch.known.sum(axis=0)
    return Blend(
        demand=np.where(known_periods > 0, demand, np.nan),
        demand_sd=np.where(known_periods > 0, demand_sd, np.nan),
        season_factor=season_factor,
        season_swing=season_swing,
        known_periods=known_periods,
        periods_before_launch=batch.periods_before_launch,
        freak_cap=batch.freak_cap,
    )


def _mean_over_cover(factors_ahead: Floats, cover: Ints) -> Floats:
    """Each SKU's mean factor over its first `cover` periods of the future."""
    sums = running_sums(factors_ahead[: cover.max()])
    each_sku = np.arange(len(cover))
    return sums[cover, each_sku] / cover


def _joined(blends: list[Blend]) -> Blend:
    """The batches' forecasts as one, for the whole list."""
    columns = {}
    for field in fields(Blend):
        columns[field.name] = np.concatenate([getattr(one, field.name) for one in blends])
    return Blend(**columns)
