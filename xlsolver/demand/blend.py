"""Blends simple forecasts by their past errors over the time that an order must cover."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from enum import StrEnum

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.progress import Progress
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand import seasons
from xlsolver.demand.cleaning import before_launch, largest_believable
from xlsolver.demand.seasons import Cycle
from xlsolver.demand.smoothing import smoothed_levels, trend_levels
from xlsolver.demand.sums import running_sums


class ForecastPart(StrEnum):
    # Too many zeros at the start are time before the launch, not time without demand.
    LAUNCH = "launch"
    # A period that sold far more than any other is capped.
    FREAK = "freak"
    # A pattern that repeats by the year or the week is expected again.
    SEASON = "season"
    # The whole list's season and recent level give further candidates.
    LIST = "list"
    # The whole list's errors count towards each SKU's weights.
    PRIOR = "prior"
    # A straight line is a candidate.
    TREND = "trend"
    # The spread also reflects errors over the whole time to cover.
    LEAD_ERRORS = "lead errors"
    # The spread falls with demand.
    BOUND = "bound"


# These two are a matter of speed and memory, not of method. Batches stay small, but have enough
# SKUs to be worth a loop over the periods.
_CELLS_IN_BATCH = 30_000
_FEWEST_SKUS_IN_BATCH = 250


@dataclass(frozen=True)
class SalesBatch:
    """Some SKUs' cleaned sales.

    Attributes:
        time_unit: the length of a period.
        units: units sold, with a row for each period, oldest first, and a column for each SKU.
            Unknown periods and net returns are 0, and a freak period is capped.
        known: where `units` tells of demand. Not out of stock, nor before the launch.
        cover: for each SKU, the whole periods that an order must cover.
        periods_before_launch: for each SKU, how many zeros at the start were left out.
        freak_cap: for each SKU, the most units that one period counts for.
    """

    time_unit: str
    units: Floats
    known: Flags
    cover: Ints
    periods_before_launch: Ints
    freak_cap: Floats

    @property
    def period_count(self) -> int:
        return len(self.units)

    @property
    def sku_count(self) -> int:
        return len(self.cover)

    @property
    def periods_per_step(self) -> int:
        """Rates and counts of errors are by the step: a week for daily sales, else one period."""
        return 7 if self.time_unit == "day" else 1


@dataclass(frozen=True)
class BatchedSales:
    """A whole list. Each loop over it gives the same batches, in the order of the SKUs.

    Attributes:
        history: units sold, with a row for each SKU and a column for each period. NaN is unknown.
        time_unit: the length of a period.
        lead_time: for each SKU, in periods.
        parts: the parts of the forecast that are in use.
    """

    history: Floats
    time_unit: str
    lead_time: Floats
    parts: frozenset[str]

    @property
    def period_count(self) -> int:
        return self.history.shape[1]

    @property
    def periods_with_future(self) -> int:
        """The periods of the history, and enough after them for the longest cover: a year."""
        return self.period_count + PER_YEAR[self.time_unit] + 1

    def __iter__(self) -> Iterator[SalesBatch]:
        batch_size = max(_CELLS_IN_BATCH // self.period_count, _FEWEST_SKUS_IN_BATCH)
        for start in range(0, len(self.history), batch_size):
            yield self._cleaned(slice(start, start + batch_size))

    def _cleaned(self, skus: slice) -> SalesBatch:
        sales = np.ascontiguousarray(self.history[skus].T)
        if ForecastPart.LAUNCH in self.parts:
            unlaunched = before_launch(sales)
        else:
            unlaunched = np.zeros(sales.shape, dtype=np.bool_)
        known = ~np.isnan(sales) & ~unlaunched
        units = np.where(known, np.maximum(sales, 0), 0)

        if ForecastPart.FREAK in self.parts:
            freak_cap = largest_believable(units)
        else:
            freak_cap = np.full(units.shape[1], np.inf)

        cover = np.rint(self.lead_time[skus] + 1)
        cover = np.minimum(cover, PER_YEAR[self.time_unit])
        return SalesBatch(
            time_unit=self.time_unit,
            units=np.minimum(units, freak_cap),
            known=known,
            cover=cover.astype(np.int64),
            periods_before_launch=unlaunched.sum(axis=0),
            freak_cap=freak_cap,
        )


# With fewer SKUs that sell, a list has no pattern, and its errors count for less.
SHORTEST_LIST = 20
# Added to each SKU's mean squared lift, so that no very steady SKU decides the season alone.
_LEAST_LUMPINESS = 0.05
# Towards the list's level, a period counts for at most so many times its SKU's mean.
_LARGEST_RELATIVE_SALE = 6
# The list's level starts at the mean of so many periods...
_STARTING_PERIODS = 4
# ...and then moves this share of the way to each period's sales.
_LEVEL_RATE = 0.15


@dataclass(frozen=True)
class ListPattern:
    """Each array has a single column, which applies to all SKUs.

    Attributes:
        shapes: for each cycle, the list's lift at each of its points.
        level: before each period, past and future, how the list had lately sold. 1 is as usual.
    """

    shapes: dict[Cycle, Floats]
    level: Floats


def pattern_of_list(sales: BatchedSales, cycles: list[Cycle]) -> ListPattern | None:
    """Learns the list's season and level, or gives None if too few of its SKUs sell.

    Args:
        sales: the whole list.
        cycles: those to look for. Each is measured with the ones before it taken out.
    """
    has_sold = (sales.history > 0).any(axis=1)
    if has_sold.sum() < SHORTEST_LIST:
        return None
    shapes = {}
    season = np.ones((sales.period_count, 1))
    for cycle in cycles:
        shapes[cycle] = _shared_shape(sales, season, cycle)
        season = season * seasons.factors_of(shapes[cycle], sales.period_count)
    relative_sales = _relative_sales(sales, season)
    level = _smoothed_level(relative_sales, sales.periods_with_future)
    return ListPattern(shapes=shapes, level=level)


def _shared_shape(sales: BatchedSales, season_so_far: Floats, cycle: Cycle) -> Floats:
    """The shape of the SKUs' mean lift. A steady SKU says more about it than a lumpy one."""
    total_lift = np.zeros((sales.period_count, 1))
    total_weight = np.zeros((sales.period_count, 1))
    for batch in sales:
        lifts, weights = seasons.lifts_of(batch.units / season_so_far, batch.known, cycle)
        lumpiness = (lifts**2).sum(axis=0) / np.maximum(weights.sum(axis=0), 1)
        weights /= lumpiness + _LEAST_LUMPINESS
        total_lift += (lifts * weights).sum(axis=1, keepdims=True)
        total_weight += weights.sum(axis=1, keepdims=True)
    mean_lift = total_lift / np.maximum(total_weight, 1e-9)
    period_weights = np.where(total_weight > 0, 1.0, 0.0)
    return seasons.shape_of(mean_lift, period_weights, cycle, chance_agreement=0)


def _relative_sales(sales: BatchedSales, season: Floats) -> Floats:
    """How the list sold in each period, season apart. 1 is as usual, and stands in for unknown.

    A SKU counts by how often it sells, not by how much.
    """
    total = np.zeros(sales.period_count)
    total_weight = np.zeros(sales.period_count)
    for batch in sales:
        deseasonalised = batch.units / season
        usual = deseasonalised.sum(axis=0) / np.maximum(batch.known.sum(axis=0), 1)
        relative = deseasonalised / np.maximum(usual, 1e-9)
        relative = np.minimum(relative, _LARGEST_RELATIVE_SALE)
        sale_count = (batch.units > 0).sum(axis=0)
        weights = np.where(batch.known, sale_count, 0)
        total += (relative * weights).sum(axis=1)
        total_weight += weights.sum(axis=1)
    by_period = total / total_weight
    return np.nan_to_num(by_period / np.nanmean(by_period), nan=1.0)


def _smoothed_level(relative_sales: Floats, periods_with_future: int) -> Floats:
    """Exponential smoothing, read before each period. The future stays at the last level."""
    level = float(relative_sales[:_STARTING_PERIODS].mean())
    levels = [level]
    for latest in relative_sales.tolist():
        level += _LEVEL_RATE * (latest - level)
        levels.append(level)
    while len(levels) < periods_with_future:
        levels.append(level)
    return np.maximum(levels, seasons.LEAST_FACTOR)[:, None]


# The share of the past that each step wipes out, for each smoothing: from a plain mean to fast.
_SMOOTHING_RATES = np.array([0, 0.03, 0.1, 0.25, 0.5])
# The same for the straight line.
_TREND_RATE = 0.08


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
            self._cycles = seasons.cycles_seen_twice(sales.time_unit, sales.period_count)
        self._list_pattern: ListPattern | None = None
        if ForecastPart.LIST in sales.parts:
            self._list_pattern = pattern_of_list(sales, self._cycles)

    def families(self, batch: SalesBatch) -> Iterator[CandidateFamily]:
        """All candidates for the SKUs of `batch`. Every call has them in the same order."""
        no_shapes = {cycle: np.zeros((cycle.length, 1)) for cycle in self._cycles}
        sku_season = self._season(batch, no_shapes)
        smoothing = _smoothing_family(batch, factors=sku_season, season=sku_season)
        yield smoothing
        if self._with_trend:
            yield _trend_family(batch, like=smoothing)
        if self._list_pattern is not None:
            season_with_list = self._season(batch, self._list_pattern.shapes)
            factors_with_list = season_with_list * self._list_pattern.level
            yield _smoothing_family(batch, factors=factors_with_list, season=season_with_list)

    def _season(self, batch: SalesBatch, starting_shapes: dict[Cycle, Floats]) -> Floats:
        """Each SKU's factors: the starting shapes, plus what it repeatedly does differently."""
        season = np.ones((self._periods_with_future, batch.sku_count))
        for cycle in self._cycles:
            starting_shape = starting_shapes[cycle]
            deseasonalised = batch.units / season[: batch.period_count]
            lifts, weights = seasons.lifts_of(deseasonalised, batch.known, cycle)
            lifts -= seasons.repeated(starting_shape, batch.period_count)
            difference = seasons.shape_of(lifts, weights, cycle, seasons.CHANCE_AGREEMENT)
            season *= seasons.factors_of(starting_shape + difference, self._periods_with_future)
        return season


def _smoothing_family(batch: SalesBatch, factors: Floats, season: Floats) -> CandidateFamily:
    exposure = np.where(batch.known, factors[: batch.period_count], 0.0)
    kept_per_period = (1 - _SMOOTHING_RATES) ** (1 / batch.periods_per_step)
    levels = smoothed_levels(batch.units, exposure, rates=1 - kept_per_period)
    return CandidateFamily(levels=levels, factors=factors, season=season, exposure=exposure)


def _trend_family(batch: SalesBatch, like: CandidateFamily) -> CandidateFamily:
    """The straight line alone, under the same factors as the family `like`."""
    rate = _TREND_RATE / batch.periods_per_step
    middle_of_cover = (batch.cover + 1) / 2
    levels = trend_levels(batch.units, like.exposure, rate, middle_of_cover)
    return replace(like, levels=np.expand_dims(levels, axis=1))


# These two were tuned on real sales, by what the orders cost (see docs/forecast.md).
# The history must hold so many spans end to end. Where it cannot, the span is shortened.
_FEWEST_SPANS = 4
# A forecast is judged only if it had so many known periods behind it.
_FEWEST_PERIODS_BEHIND = 2


def judged_span(batch: SalesBatch) -> Ints:
    """For each SKU, the periods over which a forecast is judged: its cover, if history allows."""
    longest = max(batch.period_count // _FEWEST_SPANS, 1)
    return np.minimum(batch.cover, longest)


def sum_over_span(batch: SalesBatch, values: Floats | Flags) -> Floats:
    """From each period on, the sum of `values` over the judged span, or to the history's end.

    Args:
        batch: the SKUs.
        values: by (period, SKU), like the result.
    """
    sums_before = running_sums(values)
    start = np.arange(batch.period_count)[:, None]
    end = np.minimum(start + judged_span(batch), batch.period_count)
    return np.take_along_axis(sums_before, end, axis=0) - sums_before[:-1]


def recency_weights(batch: SalesBatch, memory_in_years: float) -> Floats:
    """How much the error of a forecast made before each period counts, by (period, SKU).

    Args:
        batch: the SKUs.
        memory_in_years: the age at which an error counts 1/e as much as the latest.
    """
    period = np.arange(batch.period_count)[:, None]
    age = batch.period_count - 1 - period
    memory = memory_in_years * PER_YEAR[batch.time_unit]
    known_before = running_sums(batch.known)[:-1]
    return np.where(known_before >= _FEWEST_PERIODS_BEHIND, np.exp(-age / memory), 0.0)


# How soon an error fades from the weights.
_WEIGHT_MEMORY_IN_YEARS = 2.0
# How sharply errors decide the weights. At 0, all candidates would weigh the same.
_SHARPNESS = 0.8
# The list's errors count as so many of a SKU's own.
_PRIOR_ERROR_COUNT = 30
# No SKU adds more than this to a candidate's log error on the list, either way.
_LARGEST_VOTE = 1
# A SKU with fewer periods of sale has no say in the list's errors.
_FEWEST_SALES_TO_VOTE = 2


@dataclass(frozen=True)
class CandidateScores:
    """How the candidates did on the past of a batch.

    Attributes:
        log_errors: by (candidate, SKU), the log of the squared errors, less the SKU's mean of
            those logs. Below 0 is better than the average candidate.
        error_count: for each SKU, how many separate, recent errors that is worth.
        has_vote: the SKUs that sold often enough to tell the candidates apart.
    """

    log_errors: Floats
    error_count: Floats
    has_vote: Flags


def score_candidates(batch: SalesBatch, families: Iterable[CandidateFamily]) -> CandidateScores:
    """Scores the candidates in `families` by their errors over the cover of `batch`'s SKUs."""
    units_in_span = sum_over_span(batch, batch.units)
    known_in_span = sum_over_span(batch, batch.known)
    recency = recency_weights(batch, _WEIGHT_MEMORY_IN_YEARS)
    recency = np.where(known_in_span > 0, recency, 0.0)

    squared_errors = []
    for family in families:
        exposure_in_span = sum_over_span(batch, family.exposure)
        levels_before = family.levels[:-1]
        errors = levels_before * exposure_in_span[:, None] - units_in_span[:, None]
        # The sum over periods (p) of error² × recency, for each candidate (c) and SKU (s).
        squared_errors.append(np.einsum("pcs,pcs,ps->cs", errors, errors, recency))

    # Errors as small as rounding must not tell candidates apart, and 0 has no logarithm.
    rounding = 1e-12 * (units_in_span**2).sum(axis=0)
    log_errors = np.log(np.vstack(squared_errors) + rounding + 1e-300)

    # One division by the span gives the share of it that is known. The other allows for overlap.
    error_count = (recency * known_in_span).sum(axis=0) / judged_span(batch) ** 2
    sale_count = (batch.units > 0).sum(axis=0)
    return CandidateScores(
        log_errors=log_errors - log_errors.mean(axis=0),
        error_count=error_count / batch.periods_per_step,
        has_vote=sale_count >= _FEWEST_SALES_TO_VOTE,
    )


def list_prior(all_scores: list[CandidateScores]) -> Floats:
    """Each candidate's mean log error over the scores of all batches, as a single column.

    A short list is filled up with votes of 0, so that it counts for less.
    """
    votes = np.hstack([scores.log_errors[:, scores.has_vote] for scores in all_scores])
    votes = np.clip(votes, -_LARGEST_VOTE, _LARGEST_VOTE)
    voter_count = max(votes.shape[1], SHORTEST_LIST)
    return votes.sum(axis=1, keepdims=True) / voter_count


def candidate_weights(scores: CandidateScores, prior: Floats | None) -> Floats:
    """Each candidate's share of the blend, by (candidate, SKU). A SKU's shares add up to 1.

    Args:
        scores: of one batch.
        prior: from `list_prior`, or None to judge each SKU by its own errors alone.
    """
    evidence_against = scores.error_count * scores.log_errors
    if prior is not None:
        evidence_against = evidence_against + _PRIOR_ERROR_COUNT * prior
    merit = -_SHARPNESS * evidence_against
    # Measured from the best, so that the exponential cannot overflow.
    weights = np.exp(merit - merit.max(axis=0))
    return weights / weights.sum(axis=0)


# How soon an error fades from the spread.
_SPREAD_MEMORY_IN_YEARS = 0.75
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
    """

    for_period: Floats
    for_span: Floats


def demand_spread(
    batch: SalesBatch, demand: Floats, past: PastForecasts, parts: frozenset[str]
) -> Floats:
    """Each SKU's standard deviation of one period's demand, in units.

    Args:
        batch: the SKUs.
        demand: their forecast, in units a period.
        past: what the same blend would have forecast earlier.
        parts: the parts of the forecast that are in use.
    """
    recency = recency_weights(batch, _SPREAD_MEMORY_IN_YEARS)
    period_errors = batch.units - past.for_period
    variance = _recent_mean(period_errors**2, batch.known, recency)

    if ForecastPart.LEAD_ERRORS in parts:
        span_errors = sum_over_span(batch, batch.units) - past.for_span
        known_in_span = sum_over_span(batch, batch.known)
        variance_by_span = _recent_mean(span_errors**2, known_in_span, recency)
        variance = variance + _LEAD_ERROR_SHARE * (variance_by_span - variance)
    if ForecastPart.BOUND in parts:
        variance = _bound_by_demand(variance, batch, demand, recency)
    variance = _raised_for_few_errors(variance, batch, demand, recency)
    variance = _raised_for_whole_units(variance, batch, demand)
    return np.where(demand == 0, 0.0, np.sqrt(variance))


def _recent_mean(totals: Floats, known_periods: Floats | Flags, recency: Floats) -> Floats:
    """Each SKU's mean for one known period, where each total is over so many known periods."""
    total = (totals * recency).sum(axis=0)
    period_count = (known_periods * recency).sum(axis=0)
    return total / np.maximum(period_count, 1e-12)


def _bound_by_demand(
    variance: Floats, batch: SalesBatch, demand: Floats, recency: Floats
) -> Floats:
    """A SKU that sells less than it did must not keep the spread that it had."""
    recent_sales = _recent_mean(batch.units, batch.known, recency)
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
