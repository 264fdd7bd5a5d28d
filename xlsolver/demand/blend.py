"""Blends simple forecasts by their past errors over the time that an order must cover.

The constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.progress import Progress
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand import seasons
from xlsolver.demand.cleaning import before_launch, largest_believable
from xlsolver.demand.smoothing import smoothed_levels, trend_levels
from xlsolver.demand.sums import running_sums

PARTS = frozenset(("launch", "freak", "season", "list", "prior", "trend", "lead errors", "bound"))
"""benchmarks/replay.py leaves each out in turn, to show what it earns."""

_LONGEST = {"day": 1100, "week": 260, "month": 120, "year": 30}
RATES = np.array([0, 0.03, 0.1, 0.25, 0.5])
TREND_RATE = 0.08
_CELLS_AT_ONCE = 30_000
_SHORTEST_LIST = 20
# How sharply errors decide the weights, and as how many errors the whole list's count.
_SHARPNESS, _PRIOR_ERRORS = 0.8, 30
# In years: how soon an error fades, for the weights and for the spread.
_WEIGHT_MEMORY, _SPREAD_MEMORY = 2.0, 0.75
_LEAD_ERROR_SHARE, _BOUND, _FEW_ERRORS = 0.2, 0.75, 8


class Blend(NamedTuple):
    """An entry for each SKU."""

    demand: Floats
    demand_sd: Floats
    # The factor for the time ahead, and the same for its strongest and its weakest period.
    season: Floats
    swing: Floats
    periods: Floats
    unlaunched: Floats
    cap: Floats


@dataclass
class _Sales:
    """Some SKUs, with a row for each period."""

    rows: slice
    units: Floats
    known: Flags
    cover: Ints
    unlaunched: Floats
    cap: Floats


def blend(
    history: Floats, time_unit: str, lead_time: Floats, parts: frozenset[str] = PARTS
) -> Blend:
    """`history` has a row for each SKU, with NaN for what is unknown."""
    with np.errstate(all="ignore"), Progress("Forecasting", 2 * len(history)) as progress:
        blender = _Blender(history[:, -_LONGEST[time_unit] :], time_unit, lead_time, parts)
        scores = []
        for sales in blender.chunks():
            scores.append(blender.scores(sales))
            progress.advance(len(sales.cover))
        told = np.hstack([logs[:, usable] for logs, _, usable in scores])
        prior = np.clip(told, -1, 1).sum(axis=1, keepdims=True) / max(told.shape[1], _SHORTEST_LIST)
        found = np.empty((len(Blend._fields), len(history)))
        for sales, (logs, count, _) in zip(blender.chunks(), scores, strict=True):
            merit = -_SHARPNESS * (count * logs + _PRIOR_ERRORS * prior * ("prior" in parts))
            weights = np.exp(merit - merit.max(axis=0))
            found[:, sales.rows] = blender.blended(sales, weights / weights.sum(axis=0))
            progress.advance(len(sales.cover))
    return Blend(*found)


class _Blender:
    def __init__(
        self, history: Floats, time_unit: str, lead_time: Floats, parts: frozenset[str]
    ) -> None:
        self.history, self.parts, self.year = history, parts, PER_YEAR[time_unit]
        self.count = history.shape[1]
        self.cover = np.minimum(np.rint(lead_time + 1), self.year).astype(np.int64)
        self.length = self.count + self.year + 1
        self.days = 7 if time_unit == "day" else 1
        cycles = seasons.CYCLES[time_unit] if "season" in parts else ()
        self.cycles = [cycle for cycle in cycles if self.count >= 2 * cycle.length]
        self.list_shapes: list[Floats] = []
        self.list_level: Floats | None = None
        if "list" in parts and (history > 0).any(axis=1).sum() >= _SHORTEST_LIST:
            self._learn_from_list()

    def chunks(self) -> Iterator[_Sales]:
        size = _CELLS_AT_ONCE // min(self.count, 120)
        for start in range(0, len(self.history), size):
            rows = slice(start, start + size)
            sales = np.ascontiguousarray(self.history[rows].T)
            early = before_launch(sales) & ("launch" in self.parts)
            known = ~np.isnan(sales) & ~early
            units = np.where(known, np.maximum(sales, 0), 0)
            cap = largest_believable(units * ("freak" in self.parts))
            yield _Sales(rows, np.minimum(units, cap), known, self.cover[rows], early.sum(0), cap)

    def _learn_from_list(self) -> None:
        factors = np.ones((self.count, 1))
        for cycle in self.cycles:
            total, weight = np.zeros((2, self.count, 1))
            for sales in self.chunks():
                above, told = seasons.ratios(sales.units / factors, sales.known, cycle)
                # A steady SKU says more about the season than a lumpy one.
                told /= (above**2).sum(axis=0) / np.maximum(told.sum(axis=0), 1) + 0.05
                total += (above * told).sum(axis=1, keepdims=True)
                weight += told.sum(axis=1, keepdims=True)
            mean = total / np.maximum(weight, 1e-9)
            self.list_shapes.append(seasons.shape_of(mean, np.sign(weight), cycle, 0))
            factors = factors * seasons.factors_of(self.list_shapes[-1], self.count)
        relative, weights = np.zeros((2, self.count))
        for sales in self.chunks():
            plain = sales.units / factors
            usual = np.maximum(plain.sum(axis=0) / np.maximum(sales.known.sum(axis=0), 1), 1e-9)
            often = sales.known * (sales.units > 0).sum(axis=0)
            relative += (np.minimum(plain / usual, 6) * often).sum(axis=1)
            weights += often.sum(axis=1)
        self.list_level = seasons.list_level(relative / weights, self.length)

    def _factors(self, sales: _Sales) -> list[Floats]:
        """For the past and the year ahead: the SKU's own season, and that with its list's moves."""
        found = []
        for with_list in (False, True)[: 1 + (self.list_level is not None)]:
            factors = np.ones((self.length, len(sales.cover)))
            for place, cycle in enumerate(self.cycles):
                shared = self.list_shapes[place] if with_list else np.zeros((cycle.length, 1))
                plain = sales.units / factors[: self.count]
                above, told = seasons.ratios(plain, sales.known, cycle)
                above -= shared[np.arange(self.count) % cycle.length]
                shape = shared + seasons.shape_of(above, told, cycle)
                factors *= seasons.factors_of(shape, self.length)
            found.append(factors)
        return found

    def _candidates(self, sales: _Sales) -> Iterator[tuple[Floats, Floats, Floats]]:
        """Each family's levels, its factors, and the seasonal part of those."""
        rates = 1 - (1 - RATES) ** (1 / self.days)
        for with_list, season in enumerate(self._factors(sales)):
            factors = (
                season * self.list_level if with_list and self.list_level is not None else season
            )
            exposure = factors[: self.count] * sales.known
            levels = smoothed_levels(sales.units, exposure, rates)
            yield levels, factors, season
            if not with_list and "trend" in self.parts:
                ahead = (sales.cover + 1) / 2
                yield (
                    trend_levels(sales.units, exposure, TREND_RATE / self.days, ahead)[:, None],
                    factors,
                    season,
                )

    def _over_cover(self, sales: _Sales, values: Floats | Flags) -> Floats:
        """From each period on, the sum over the time to cover, or a quarter of the history."""
        sums, span = running_sums(values), np.minimum(sales.cover, max(self.count // 4, 1))
        ends = np.minimum(np.arange(self.count)[:, None] + span, self.count)
        return np.take_along_axis(sums, ends, axis=0) - sums[:-1]

    def _fading(self, sales: _Sales, years: float) -> Floats:
        """The weight of a forecast made before each period. It needs two periods behind it."""
        ages = np.arange(self.count)[::-1, None]
        return np.exp(-ages / (years * self.year)) * (running_sums(sales.known)[:-1] >= 2)

    def scores(self, sales: _Sales) -> tuple[Floats, Floats, Flags]:
        """Each candidate's log error, how many errors that rests on, and where it says much."""
        sold, seen = (self._over_cover(sales, one) for one in (sales.units, sales.known))
        weights, errors = self._fading(sales, _WEIGHT_MEMORY) * (seen > 0), []
        for levels, factors, _ in self._candidates(sales):
            exposure = self._over_cover(sales, factors[: self.count] * sales.known)
            misses = levels[:-1] * exposure[:, None] - sold[:, None]
            errors.append(np.einsum("tks,tks,ts->ks", misses, misses, weights))
        logs = np.log(np.vstack(errors) + 1e-12 * (sold**2).sum(axis=0) + 1e-300)
        span = np.minimum(sales.cover, max(self.count // 4, 1))
        count = (weights * seen).sum(axis=0) / span**2 / self.days
        return logs - logs.mean(axis=0), count, (sales.units > 0).sum(axis=0) > 1

    def blended(self, sales: _Sales, weights: Floats) -> Blend:
        units, known, skus = sales.units, sales.known, np.arange(len(sales.cover))
        one_ahead, over_cover = np.zeros((2, *units.shape))
        demand, season, swing = np.zeros((3, len(skus)))
        for levels, factors, seasonal in self._candidates(sales):
            own, weights = weights[: levels.shape[1]], weights[levels.shape[1] :]
            level, exposure = np.einsum("tks,ks->ts", levels, own), factors[: self.count] * known
            one_ahead += level[:-1] * exposure
            over_cover += level[:-1] * self._over_cover(sales, exposure)
            ahead, by_season = (
                running_sums(one[self.count :][: sales.cover.max()])[sales.cover, skus]
                / sales.cover
                for one in (factors, seasonal)
            )
            demand += level[-1] * ahead
            season += own.sum(axis=0) * by_season
            swing += own.sum(axis=0) * np.ptp(seasonal[self.count :], axis=0)
        demand = np.where(demand < 1e-6, 0.0, demand)
        spread = np.sqrt(self._variance(sales, demand, one_ahead, over_cover))
        periods = known.sum(axis=0)
        demand, spread = (np.where(periods > 0, one, np.nan) for one in (demand, spread))
        return Blend(demand, spread, season, swing, periods, sales.unlaunched, sales.cap)

    def _variance(
        self, sales: _Sales, demand: Floats, one_ahead: Floats, covered: Floats
    ) -> Floats:
        units, fading = sales.units, self._fading(sales, _SPREAD_MEMORY)

        def mean(values: Floats, counts: Floats | Flags) -> Floats:
            return (values * fading).sum(axis=0) / np.maximum((counts * fading).sum(axis=0), 1e-12)

        variance = mean((units - one_ahead) ** 2, sales.known)
        if "lead errors" in self.parts:
            sold, seen = (self._over_cover(sales, one) for one in (units, sales.known))
            variance += _LEAD_ERROR_SHARE * (mean((sold - covered) ** 2, seen) - variance)
        if "bound" in self.parts:
            # A SKU that sells less than it did must not keep the spread that it had.
            variance *= np.clip(demand / np.maximum(mean(units, sales.known), 1e-9), 0.01, 3) ** 0.5
            usual_sale = (units**2).sum(axis=0) / np.maximum(units.sum(axis=0), 1e-9)
            variance = np.minimum(variance, _BOUND * demand * usual_sale)
        errors = ((fading > 0) & sales.known).sum(axis=0)
        doubt = (np.maximum(_FEW_ERRORS - errors, 0) / _FEW_ERRORS) ** 2
        variance += doubt * np.maximum(demand + demand**2 / 2 - variance, 0)
        # Whole units that come now and then vary at least so much.
        is_rare = ((units == 0) & sales.known).any(axis=0)
        return np.maximum(variance, 0.9 * np.minimum(demand, 1) * is_rare) * (demand > 0)
