"""Finds sales that may not be demand: a dead stop, and spikes that recur.

The constants change no order. They were chosen so that real sales raise few false alarms.
"""

import warnings
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Floats, Ints
from xlsolver.business.sales import PeriodSales
from xlsolver.demand.seasons import YEAR_LENGTH

# A good seller sold in this share of the last steps before it stopped, and in so many at least.
_STEPS_BEFORE_STOP = 26
_SHARE_WITH_A_SALE = 0.85
_FEWEST_SALES = 8
# It did not fade: its last few steps sold this share of the usual.
_LAST_STEPS = 3
_SHARE_OF_USUAL = 0.4
# Its run without a sale is less likely than this.
_UNLIKELY_SILENCE = 0.001

# A spike is so many times the usual step, and so many deviations above it.
_TIMES_USUAL = 2.5
_DEVIATIONS = 6
# Where the deviation passes this share of the usual, sales are lumpy, and a large one is no news.
_LARGEST_VARIATION = 0.6
# From a normal distribution's median absolute deviation to its standard deviation.
_MEDIAN_TO_STANDARD = 1.4826
# Spikes stand apart: their mean is so many times the largest of the other steps.
_TIMES_LARGEST_OTHER = 1.75
# So many spikes in the last year recur. They take up no more than this share of it.
_FEWEST_SPIKES = 3
_LARGEST_SHARE_OF_SPIKES = 0.3


@dataclass(frozen=True)
class SalesDoubts:
    """An entry for each row of the sales. Undated sales raise none, as events need dates.

    Attributes:
        stopped_on: the first day of the run without a sale with which a good seller's history
            ends. NaT for any other row.
        stopped_periods: the periods from that day to the end of the sales, or 0.
        spike_days: the first days of the last year's spikes that no event or season explains,
            oldest first, filled up with NaT. All NaT where spikes do not recur.
        spike_last_days: the last day of each.
    """

    stopped_on: Dates
    stopped_periods: Ints
    spike_days: Dates
    spike_last_days: Dates

    @classmethod
    def none(cls, size: int) -> "SalesDoubts":
        no_spikes = np.full((size, 0), NO_DATE)
        return cls(np.full(size, NO_DATE), np.zeros(size, np.int64), no_spikes, no_spikes)

    @property
    def has_stopped(self) -> Flags:
        return self.stopped_periods > 0

    @property
    def has_spikes(self) -> Flags:
        return (~np.isnat(self.spike_days)).sum(axis=1) > 0


def doubts_of(history: PeriodSales) -> SalesDoubts:
    """`history` is NaN wherever an event explains the sales."""
    size = len(history.units)
    # Daily sales are judged by the week, so that a closed Sunday or a busy Saturday is no doubt.
    periods_per_step = 7 if history.period == "day" else 1
    step_count = history.count // periods_per_step
    if not (history.dated and size and step_count):
        return SalesDoubts.none(size)
    first = history.count - step_count * periods_per_step
    steps = history.units[:, first:].reshape(size, step_count, periods_per_step).sum(axis=2)
    edges = history.starts[first::periods_per_step]
    year = YEAR_LENGTH[history.period] // periods_per_step

    has_stopped = _has_stopped_dead(steps, year)
    stopped_periods = np.where(has_stopped, _since_last_sale(history.units), 0)
    stopped_on = history.starts[history.count - stopped_periods]
    in_spike = _recurring_spikes(steps, year)
    return SalesDoubts(
        stopped_on=np.where(has_stopped, stopped_on, NO_DATE),
        stopped_periods=stopped_periods,
        spike_days=_days_of(in_spike & ~_shifted(in_spike, 1), edges[:-1][-year:]),
        spike_last_days=_days_of(in_spike & ~_shifted(in_spike, -1), edges[1:][-year:] - 1),
    )


def _since_last_sale(units: Floats) -> Ints:
    """For each row, the columns after its last sale. 0 if it has none."""
    return np.flip(units > 0, axis=1).argmax(axis=1)


def _has_stopped_dead(steps: Floats, year: int) -> Flags:
    count = steps.shape[1]
    # How many steps each one lies before the last sale. Those after it have a negative figure.
    age = (count - 1 - _since_last_sale(steps))[:, np.newaxis] - np.arange(count)
    is_known = ~np.isnan(steps)
    has_sale = steps > 0
    is_on_sale = is_known & np.logical_or.accumulate(has_sale, axis=1)
    is_before = is_on_sale & (age >= 0) & (age < _STEPS_BEFORE_STOP)
    is_silent = is_known & (age < 0)

    sale_count = (has_sale & is_before).sum(axis=1)
    count_before = is_before.sum(axis=1)
    sold_well = (sale_count >= _FEWEST_SALES) & (sale_count >= _SHARE_WITH_A_SALE * count_before)
    last_mean = _mean_where(steps, is_before & (age < _LAST_STEPS))
    did_not_fade = last_mean >= _SHARE_OF_USUAL * _mean_where(steps, is_before)

    # Laplace's rule, by which even a SKU that sold in every step may miss one.
    chance_of_no_sale = (count_before - sale_count + 1) / (count_before + 2)
    is_unlikely = chance_of_no_sale ** is_silent.sum(axis=1) < _UNLIKELY_SILENCE

    silent_a_year_later = is_silent[:, year:] & is_on_sale[:, :-year] & (age[:, :-year] >= 0)
    sales_then = (silent_a_year_later & has_sale[:, :-year]).sum(axis=1)
    is_off_season = 2 * sales_then < silent_a_year_later.sum(axis=1)
    return sold_well & did_not_fade & is_unlikely & ~is_off_season


def _mean_where(steps: Floats, chosen: Flags) -> Floats:
    return np.where(chosen, steps, 0).sum(axis=1) / np.maximum(chosen.sum(axis=1), 1)


def _recurring_spikes(steps: Floats, year: int) -> Flags:
    """By row and step of the last year, whether it is part of a spike."""
    latest = steps[:, -year:]
    is_high = _stands_out(latest)
    largest_other = np.where(is_high, 0, np.nan_to_num(latest)).max(axis=1)
    stand_apart = _mean_where(latest, is_high) >= _TIMES_LARGEST_OTHER * largest_other
    are_rare = is_high.mean(axis=1) <= _LARGEST_SHARE_OF_SPIKES

    starts = is_high & ~_shifted(is_high, 1)
    latest_start = np.maximum.accumulate(starts * np.arange(latest.shape[1]), axis=1)
    if steps.shape[1] > year:
        high_before = np.pad(_stands_out(steps[:, :-year][:, -year:]), ((0, 0), (year, 0)))
        high_before = high_before[:, -year:]
        # A feast moves by a week from year to year, but seldom by a month.
        if year > YEAR_LENGTH["month"]:
            high_before = high_before | _shifted(high_before, 1) | _shifted(high_before, -1)
        starts &= ~high_before
    recur = starts.sum(axis=1) >= _FEWEST_SPIKES
    in_spike = is_high & np.take_along_axis(starts, latest_start, axis=1)
    return in_spike & (recur & stand_apart & are_rare)[:, np.newaxis]


def _stands_out(steps: Floats) -> Flags:
    """The steps that are far above the usual of their row, if that sells regularly."""
    with warnings.catch_warnings():
        # A row that is all unknown has no median.
        warnings.simplefilter("ignore", RuntimeWarning)
        usual = np.nanmedian(steps, axis=1, keepdims=True)
        deviation = np.nanmedian(np.abs(steps - usual), axis=1, keepdims=True) * _MEDIAN_TO_STANDARD
    is_regular = deviation < _LARGEST_VARIATION * usual
    # Whole units vary at least as a Poisson count does.
    deviation = np.maximum(deviation, np.sqrt(np.maximum(usual, 0)))
    least = np.maximum(_TIMES_USUAL * usual, usual + _DEVIATIONS * deviation)
    return is_regular & (steps >= least)


def _shifted(flags: Flags, later: int) -> Flags:
    """Each flag, moved one step later or, for −1, earlier."""
    padded = np.pad(flags, ((0, 0), (1, 1)))
    return padded[:, 1 - later : 1 - later + flags.shape[1]]


def _days_of(flags: Flags, days: Dates) -> Dates:
    """Each row's flagged days, to the left."""
    flagged_days = np.where(flags, days, NO_DATE)
    return np.sort(flagged_days, axis=1)[:, : flags.sum(axis=1).max()]
