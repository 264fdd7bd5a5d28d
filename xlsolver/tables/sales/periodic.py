"""Adds a history's lines up by the day, week or month."""

from dataclasses import replace
from datetime import date

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Notices, Option, Topic
from xlsolver.basics.periods import DAY, Periods
from xlsolver.basics.units import length_in
from xlsolver.basics.words import counted
from xlsolver.business.sales import LEAST_SHARE_IN_STOCK, PeriodSales
from xlsolver.tables.sales.history import History

# A part-period counts as whole where its missing days bring less than this share of the sales.
_NEGLIGIBLE = 0.03
# With fewer periods, the other periods cannot show what the missing days would bring.
_FEW_PERIODS = 3
# Sales within this many days of a part-period's edge belong to a day that it has.
_SAME_DAY = 0.6
# A shop that is closed on Sundays may still have booked the odd sale on one.
_AS_GOOD_AS_NEVER = 0.002
_WEEK = 7 * DAY
_MOST_CELLS = 60_000_000
# Among so many SKUs, something sells in every period.
_MANY_SKUS = 20
_MANY_SELLING = 10
_OLDEST_FRESH_DAYS = 21
# Day 0, 1 January 1970, was a Thursday, and day 4 a Monday.
_FIRST_MONDAY = 4


class NoWholePeriod(UserError):
    pass


def with_first_days(history: History) -> History:
    """With each week's or month's total dated on its first day, whichever day the file names."""
    if history.step.unit == "week" and history.weeks_end_on_date:
        return replace(history, seconds=history.seconds - _WEEK + DAY, weeks_end_on_date=False)
    if history.step.unit in ("", "day", "week"):
        return history
    months = history.seconds.astype("datetime64[s]").astype("datetime64[M]")
    return replace(history, seconds=months.astype("datetime64[s]").astype(np.int64))


def by_period(history: History, time_unit: str) -> PeriodSales:
    """Totals keep their own period. Lines are added up by the time unit."""
    history = with_first_days(history)
    periods = periods_of(history, time_unit)
    unit = periods.time_unit
    noon = history.seconds // DAY * DAY + DAY // 2
    moments = np.where(history.timed, history.seconds, noon)
    period, position = periods.locate(moments)
    first, end = int(period.min()), int(period.max()) + 1
    if history.step.unit != unit and unit != "day":
        first, end = _whole_periods(history.quantity, period, position, unit)
    if history.today is not None and history.step.unit in ("", "day"):
        end = min(end, _first_unfinished(history, history.today, periods, moments))
    size, count = len(history.keys), end - first
    if count < 1:
        raise _too_short(unit)
    if count * size > _MOST_CELLS:
        raise UserError(f"{size:,} SKUs over {count:,} {unit}s are too many. Export fewer.")

    is_inside = (period >= first) & (period < end)
    column = period[is_inside] - first
    cell = history.series[is_inside] * count + column
    quantity = history.quantity[is_inside]
    starts = (periods.start_of(np.arange(first, end + 1)) // DAY).astype("datetime64[D]")

    def sum_by_cell(values: np.ndarray) -> Floats:
        return np.bincount(cell, values, size * count).astype(float).reshape(size, count)

    units = sum_by_cell(np.nan_to_num(quantity))
    if np.isnan(quantity).any():
        entries_in_period = np.diff(starts).astype(float) if history.step.unit == "day" else 1
        in_stock = 1 - sum_by_cell(np.isnan(quantity)) / entries_in_period
        units /= np.where(in_stock >= LEAST_SHARE_IN_STOCK, in_stock, np.nan)
    if history.step.unit == unit and (size >= _MANY_SKUS or (quantity == 0).any()):
        # A file that lists zeros, or many SKUs, would list this period too if it knew it.
        units[:, np.bincount(column, minlength=count) == 0] = np.nan
    return PeriodSales(units, unit, starts, history.dated)


def _too_short(unit: str) -> NoWholePeriod:
    message = f"The sales cover no whole {unit}. Export a longer history."
    if unit == "day":
        return NoWholePeriod(message)
    return NoWholePeriod(f"{message} Or, to plan by the day, ", Hint(Option.TIME_UNIT, "day"), ".")


def _first_unfinished(history: History, today: int, periods: Periods, moments: Ints) -> int:
    """Today's period or, if the business never sells in what is left of it, the next."""
    now = today * DAY
    current, _ = periods.locate(np.array([now]))
    seconds_left = int(periods.start_of(current + 1)[0]) - now
    has_seen_every_weekday = moments.min() < now - _WEEK + DAY
    if moments.max() < periods.start_of(current)[0] or not has_seen_every_weekday:
        return int(current[0])
    units = np.fmax(history.quantity, 0)
    is_at_such_a_time = (moments - now) % _WEEK < seconds_left
    is_over = units[is_at_such_a_time].sum() <= _AS_GOOD_AS_NEVER * units.sum()
    return int(current[0]) + 1 if is_over else int(current[0])


def periods_of(history: History, time_unit: str) -> Periods:
    """Those by which the history is added up."""
    step = history.step
    if step.unit in ("quarter", "year") or step.times != 1:
        raise UserError(
            f"The sales are totals of each {step}. A forecast needs them by the day, week or month."
        )
    if step.unit == "week":
        first_day = int(history.seconds.min() // DAY)
        return Periods("week", weekday=(first_day - _FIRST_MONDAY) % 7, second=0)
    unit = "month" if step.unit == "month" or time_unit == "year" else time_unit
    try:
        return Periods.starting_at(None if step.unit else history.delivery, unit)
    except ValueError as error:
        raise UserError(str(error)) from None


def _whole_periods(quantity: Floats, period: Ints, position: Floats, unit: str) -> tuple[int, int]:
    """The first whole period, and the one after the last.

    `position` says how far through its period each line is.
    """
    first, end = int(period.min()), int(period.max()) + 1
    units = np.fmax(quantity, 0)
    negligible = _NEGLIGIBLE * units.sum()
    same_day = _SAME_DAY / length_in(unit, "day")
    opens_at = position[period == first].min()
    closes_at = position[period == end - 1].max()
    usually_sold_earlier = units[position < opens_at - same_day].sum()
    usually_sold_later = units[position > closes_at + same_day].sum()
    if usually_sold_earlier > negligible or (end - first < _FEW_PERIODS and opens_at > 0.5):
        first += 1
    if usually_sold_later > negligible or (end - first < _FEW_PERIODS and closes_at < 0.5):
        end -= 1
    return first, end


def doubts_about(sales: PeriodSales, today: date) -> Notices:
    """Whether the sales are old, or have periods that the export may lack."""
    doubts = Notices()
    age = (today - sales.starts[-1].item()).days
    if sales.dated and age > max(_OLDEST_FRESH_DAYS, 2 * length_in(sales.period, "day")):
        doubts.check(
            f"The sales end on {sales.last_day}, {counted(age + 1, 'day')} before today."
            " The forecast knows nothing of the time since. Export them again.",
            topic=Topic.OLD_SALES,
        )
    skus_selling = (sales.units > 0).sum(axis=0)
    silent = np.flatnonzero((skus_selling == 0) & ~np.isnan(sales.units).all(axis=0))
    if sales.period != "day" and len(silent) > 1 and np.median(skus_selling) >= _MANY_SELLING:
        doubts.check(
            f"Nothing at all sold in {counted(len(silent), sales.period)}, first in that of"
            f" {sales.starts[silent[0]]}. If the export lacks them, the forecast is too low."
        )
    return doubts
