"""The candidates: the simple forecasts of a SKU that compete for weight in its blend.

A candidate expects a period to sell its level times that period's factor. The constants were tuned
on real sales, by what the orders cost (see docs/forecast.md).
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.demand import seasons
from xlsolver.demand.batches import BatchedSales, SalesBatch
from xlsolver.demand.folding import repeated
from xlsolver.demand.list_pattern import ListPattern, pattern_of_list
from xlsolver.demand.parts import ForecastPart
from xlsolver.demand.seasons import Cycle
from xlsolver.demand.smoothing import smoothed_levels, trend_levels

# The share of the past that each step wipes out, for each smoothing: from a plain mean to fast.
_SMOOTHING_RATES = np.array([0, 0.03, 0.1, 0.25, 0.5])
# The same for the straight line.
_TREND_RATE = 0.08
# A known period's exposure is at least this, so that a sale out of season implies no huge level.
_LEAST_EXPOSURE = 0.02


@dataclass(frozen=True)
class CandidateFamily:
    """Candidates that have the same factors.

    Attributes:
        levels: in units a period, by (period, candidate, SKU). Each is from the sales before its
            period alone, and there is one row more for the level after the last.
        factors: by (period, SKU), for the history and then the year ahead.
        season: the part of `factors` that repeats.
        exposure: by (period, SKU), for the history: the factor, or 0 where sales are unknown.
    """

    levels: Floats
    factors: Floats
    season: Floats
    exposure: Floats

    @property
    def candidate_count(self) -> int:
        return self.levels.shape[1]


class CandidateMaker:
    """Learns once what a whole list has in common, and then makes each batch's candidates."""

    def __init__(self, sales: BatchedSales) -> None:
        self._periods_with_future = sales.periods_with_future
        self._with_trend = ForecastPart.TREND in sales.parts
        self._cycles: list[Cycle] = []
        if ForecastPart.SEASON in sales.parts:
            self._cycles = seasons.CYCLES[sales.time_unit]
        self._list_pattern: ListPattern | None = None
        if ForecastPart.LIST in sales.parts:
            self._list_pattern = pattern_of_list(sales, self._cycles)

    def families(self, batch: SalesBatch) -> Iterator[CandidateFamily]:
        """All candidates for the SKUs of `batch`. Every call has them in the same order."""
        sku_season = self._season(batch, {})
        smoothing = _smoothing_family(batch, factors=sku_season, season=sku_season)
        yield smoothing
        if self._with_trend:
            yield _trend_family(batch, like=smoothing)
        if self._list_pattern is not None:
            season_with_list = self._season(batch, self._list_pattern.seasons)
            factors_with_list = season_with_list * self._list_pattern.level
            yield _smoothing_family(batch, factors=factors_with_list, season=season_with_list)

    def _season(self, batch: SalesBatch, of_list: dict[Cycle, Floats]) -> Floats:
        """Each SKU's factors: those `of_list`, but for what it repeatedly does differently."""
        past = batch.period_count
        season = np.ones((self._periods_with_future, batch.sku_count))
        for cycle in self._cycles:
            expected = of_list.get(cycle, np.ones((cycle.length, 1)))
            if past < 2 * cycle.length:
                season *= repeated(expected, len(season))
                continue
            is_open = season[:past] > _LEAST_EXPOSURE
            deseasonalised = np.where(is_open, batch.units / season[:past], 0)
            lifts, weights = seasons.lifts_of(deseasonalised, batch.known & is_open, cycle)
            factors = seasons.own_factors(lifts, weights, cycle, expected)
            season[:past] *= factors[:past]
            season[past:] *= repeated(factors[past:], len(season) - past)
        return season


def _smoothing_family(batch: SalesBatch, factors: Floats, season: Floats) -> CandidateFamily:
    exposure = np.maximum(factors[: batch.period_count], _LEAST_EXPOSURE) * batch.known
    kept_per_period = (1 - _SMOOTHING_RATES) ** (1 / batch.periods_per_step)
    levels = smoothed_levels(batch.units, exposure, rates=1 - kept_per_period)
    return CandidateFamily(levels=levels, factors=factors, season=season, exposure=exposure)


def _trend_family(batch: SalesBatch, like: CandidateFamily) -> CandidateFamily:
    """The straight line alone, under the same factors as the family `like`."""
    rate = _TREND_RATE / batch.periods_per_step
    middle_of_cover = (batch.cover + 1) / 2
    levels = trend_levels(batch.units, like.exposure, rate, middle_of_cover)
    return replace(like, levels=np.expand_dims(levels, axis=1))
