"""Estimates demand and pattern from a sales history (see docs/model.md)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlsolver.basics.arrays import (
    Flags,
    Floats,
    Ints,
    Texts,
    add_note,
    as_texts,
    factorise,
    no_texts,
)
from xlsolver.basics.periods import DAY, Periods
from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.basics.words import counted, rounded

LEAST_SALES, LEAST_PERIODS = 20, 3
PATTERN_RANGE = (0.001, 1000.0)
# Student's t for a 95% interval, by degrees of freedom, where the series below is too rough.
_SMALL_T = np.array([np.nan, 12.706, 4.303, 3.182, 2.776])


@dataclass(frozen=True)
class Fit:
    """One entry for each SKU, in order of first appearance."""

    sku: Texts
    demand: Floats
    pattern: Floats
    pattern_low: Floats
    pattern_high: Floats
    periods: Ints
    note: Texts
    # Which periods were used, in words. The pattern means nothing without it.
    basis: str


@dataclass
class _Totals:
    """Sums for each SKU and period that has a line, sorted by SKU and then period."""

    count: int
    sku: Ints
    period: Ints
    net: Floats
    sold: Floats
    timed: Floats
    lines: Floats

    def by_sku(self, values: Any) -> Floats:
        return np.bincount(self.sku, values, self.count).astype(np.float64)


def fit(
    *,
    date: Any,
    sku: Any = "",
    quantity: Any = 1,
    has_time: Any = None,
    delivery: str | None = None,
    time_unit: str = DEFAULT_TIME_UNIT,
) -> Fit:
    """Demand per time unit (λ) and pattern (δ) for each SKU, from one entry for each sale.

    Args:
        date: when each sale happened, in local clock time: datetimes or ISO texts.
        sku: each sale's SKU. Leave it out for a single SKU.
        quantity: units sold; negative for a return.
        has_time: False for a sale dated without a time, which then counts at midday.
            By default, that is every sale if all are at midnight.
        delivery: when a period starts, such as "06:00" or "Mon 06:00".
        time_unit: day, week or month.

    >>> days = np.arange("2027-01-04", "2027-02-01", dtype="datetime64[D]")
    >>> found = fit(date=days, quantity=[6, 1, 1, 1, 1, 1, 1] * 4)
    >>> found.demand.tolist(), found.pattern.round(3).tolist()
    ([12.0], [0.474])
    """
    periods = Periods.starting_at(delivery, time_unit)
    moments = np.asarray(date, dtype="datetime64[s]")
    if moments.ndim != 1 or not len(moments):
        raise ValueError("date must hold one entry for each sale, and at least one.")
    units = np.asarray(quantity, dtype=np.float64)
    labels = sku if isinstance(sku, np.ndarray) else np.asarray(sku, dtype=object)
    if any(array.ndim and array.shape != moments.shape for array in (units, labels)):
        raise ValueError("date, sku and quantity differ in length.")
    units = np.broadcast_to(units, moments.shape)
    for name, missing in (("date", np.isnat(moments)), ("quantity", ~np.isfinite(units))):
        if missing.any():
            raise ValueError(f"{name} is missing or not finite at position {missing.argmax()}.")
    names, codes = factorise(np.broadcast_to(labels, moments.shape).tolist())
    seconds = moments.astype(np.int64)
    timed = np.broadcast_to((seconds % DAY).any() if has_time is None else has_time, moments.shape)
    seconds = np.where(timed, seconds, seconds // DAY * DAY + DAY // 2)

    period, position = periods.locate(seconds)
    # Dates that all fall on one day of the period are totals, which say nothing of timing.
    are_totals = not timed.any() and time_unit != "day" and _on_one_day(seconds, time_unit)
    first, end = (period.min(), period.max() + 1) if are_totals else _whole(periods, seconds, timed)
    if end <= first:
        raise ValueError(
            f"The sales cover no whole {time_unit}, counting {periods}. Export a longer history."
        )
    count, inside = int(end - first), (period >= first) & (period < end)
    informative = timed | (time_unit != "day" and not are_totals)
    totals = _totals(
        len(names), count, codes[inside], period[inside] - first, units[inside],
        position[inside], informative[inside],
    )  # fmt: skip

    demand, notes = totals.by_sku(totals.net) / count, no_texts(len(names))
    add_note(notes, demand < 0, "Returns exceed sales, so demand is set to 0.")
    untimed = np.bincount(codes, ~informative, len(names)) > 0
    pattern, low, high = _pattern(totals, notes, untimed, time_unit)
    _note_strains(totals, demand, count, time_unit, notes)
    since, until = (
        periods.start_of(np.array([first, end])).astype("datetime64[s]").astype("datetime64[D]")
    )
    basis = f"{count:,} whole {periods} ({since} to {until})"
    counts = np.full(len(names), count)
    return Fit(as_texts(names), np.maximum(demand, 0), pattern, low, high, counts, notes, basis)


def _on_one_day(seconds: Ints, time_unit: str) -> bool:
    days = np.unique(seconds // DAY)
    if time_unit == "week":
        return len(days) > 1 and not np.ptp(days % 7)
    months = days.astype("datetime64[D]").astype("datetime64[M]")
    edges = (months.astype("datetime64[D]"), (months + 1).astype("datetime64[D]"))
    return len(days) > 1 and any(not np.ptp(days - edge.astype(np.int64)) for edge in edges)


def _whole(periods: Periods, seconds: Ints, timed: Flags) -> tuple[int, int]:
    """The first whole period, and the one after the last.

    A file covers whole days, unless its first or last day is plainly cut short.
    """
    day, clock = np.divmod(seconds, DAY)
    first_day, last_day = day.min(), day.max()
    start, end = first_day * DAY, (last_day + 1) * DAY
    between = timed & (day > first_day) & (day < last_day)

    def usual(missed: Flags, edge_day: int) -> bool:
        """Whether days like this one nearly always have sales at those hours, and many."""
        alike = between & (day % 7 == edge_day % 7) if last_day - first_day > 21 else between
        days = np.count_nonzero(np.bincount(day[alike] - first_day))
        sales = np.bincount(day[alike & missed] - first_day)
        return bool(np.count_nonzero(sales) > 0.9 * days and sales.sum() > 10 * days)

    start = seconds.min() if usual(clock < seconds.min() % DAY, first_day) else start
    end = seconds.max() if usual(clock > seconds.max() % DAY, last_day) else end
    (first, last), (into, _) = periods.locate(np.array([start, end]))
    return first + (into > 0), last


def _totals(
    skus: int, count: int, sku: Ints, period: Ints, units: Floats, position: Floats, useful: Flags
) -> _Totals:
    keys, group = np.unique(sku * count + period, return_inverse=True)
    sold = np.maximum(units, 0) * useful
    net, sold, timed, lines = (
        np.bincount(group, values, len(keys)).astype(np.float64)
        for values in (units, sold, sold * position, sold > 0)
    )
    return _Totals(skus, keys // count, keys % count, net, sold, timed, lines)


def _pattern(
    totals: _Totals, notes: Texts, untimed: Flags, time_unit: str
) -> tuple[Floats, Floats, Floats]:
    sold, periods = totals.by_sku(totals.sold), totals.by_sku(totals.sold > 0)
    enough = (totals.by_sku(totals.lines) >= LEAST_SALES) & (periods >= LEAST_PERIODS)
    with np.errstate(all="ignore"):
        mean = totals.by_sku(totals.timed) / sold
        # A ratio of two sums over periods: its error comes from how the periods differ.
        residuals = totals.timed - mean[totals.sku] * totals.sold
        error = np.sqrt(totals.by_sku(residuals**2) * periods / (periods - 1)) / sold
        raw = mean / (1 - mean)
        pattern = np.clip(raw, *PATTERN_RANGE)
        # On the scale of log δ, the interval stays above 0.
        spread = np.exp(np.nan_to_num(_student_t(periods - 1) * error / (mean * (1 - mean))))
    no_times = untimed & (sold == 0)
    add_note(notes, no_times, f"The dates do not tell when in the {time_unit} it sells: pattern 1.")
    add_note(notes, untimed & ~no_times, "Sales without a time are left out of the pattern.")
    add_note(notes, ~enough & ~no_times, "Too few sales to tell a pattern: 1 is used.")
    add_note(notes, enough & (raw != pattern), "All sales fall at the delivery time: check it.")
    low, high = (
        np.where(enough, np.clip(pattern * s, *PATTERN_RANGE), np.nan) for s in (1 / spread, spread)
    )
    return np.where(enough, pattern, 1.0), low, high


def _student_t(freedom: Floats) -> Floats:
    series = 1.95996 + 2.3723 / freedom + 2.8225 / freedom**2 + 2.5558 / freedom**3
    return np.where(freedom < 5, _SMALL_T[np.clip(freedom, 0, 4).astype(np.int64)], series)


def _note_strains(totals: _Totals, demand: Floats, count: int, unit: str, notes: Texts) -> None:
    """Say where the model's steady demand is a poor description."""
    active = totals.net != 0
    sku, period, net = totals.sku[active], totals.period[active], totals.net[active]
    first, last, gap = (
        np.full(totals.count, count),
        np.full(totals.count, -1),
        np.zeros(totals.count, int),
    )
    np.minimum.at(first, sku, period)
    np.maximum.at(last, sku, period)
    same = sku[1:] == sku[:-1]
    np.maximum.at(gap, sku[1:][same], np.diff(period)[same] - 1)
    gap = np.maximum(gap, count - 1 - last)
    selling, long = demand > 0, max(4, count // 5)

    with np.errstate(all="ignore"):
        middle, spread = (count - 1) / 2, count * (count**2 - 1) / 12
        slope = np.bincount(sku, net * (period - middle), totals.count) / spread
        squares = np.bincount(sku, net**2, totals.count) - count * demand**2
        noise = np.sqrt(np.maximum(squares - slope**2 * spread, 0) / (count - 2) / spread)
        change, variation = slope * count / demand, np.sqrt(squares / (count - 1)) / demand
    late = selling & (first >= long)
    trend = selling & ~late & (count >= 6) & (np.abs(slope) > 3 * noise) & (np.abs(change) > 0.3)

    def note(rows: Flags, sentence: Any) -> None:
        add_note(notes, rows, as_texts([sentence(row) for row in rows.nonzero()[0].tolist()]))

    note(
        late,
        lambda row: (
            f"Starts late, after {counted(first[row], unit)}. Since then it sells"
            f" {rounded(demand[row] * count / (count - first[row]))} per {unit}."
        ),
    )
    note(
        trend,
        lambda row: (
            f"Trend: demand {'rises' if change[row] > 0 else 'falls'} by"
            f" {abs(change[row]):.0%} of its mean over the history."
        ),
    )
    note(selling & (gap >= long), lambda row: f"Long gap: no sale for {counted(gap[row], unit)}.")
    note(
        selling & ~late & (variation > 0.5),
        lambda row: (
            f"Strong variation: a {unit}'s sales differ from the mean by"
            f" {variation[row]:.0%}, and the model keeps no safety stock."
        ),
    )
