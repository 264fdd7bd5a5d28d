"""Cuts a history off at today. A period that has not ended is no evidence of low demand."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Flags, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Topic
from xlsolver.basics.periods import DAY, DAYS_IN_WEEK
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.business.calendar import Calendar
from xlsolver.tables.sales.history import History

# Orders for later bring far less than this share of the usual sales. A quiet season brings more.
_SHARE_OF_USUAL = 0.4
# This keeps a message short.
_NAMED = 5


def until(history: History, calendar: Calendar, notices: Notices) -> History:
    """Without lines dated after today, and without totals of periods that have not ended.

    `by_period` then leaves out the unfinished period of dated lines too.
    """
    if not history.dated or not len(history.seconds):
        return history
    today = int(calendar.today.astype("datetime64[D]").astype(np.int64))
    first_days, last_days = _days_covered(history)
    is_late = last_days >= today if history.step.unit else first_days > today
    if not is_late.any():
        return replace(history, today=today)

    if not calendar.is_stated and _goes_on_as_usual(history, first_days, last_days, today):
        notices.reading(
            f"The sales go on as usual after this computer's date, {calendar.today}, until"
            f" {_as_date(last_days.max())}. All of them are used."
        )
        return history
    if is_late.all():
        cause = f"No {history.step} of the sales has ended before"
        if not history.step.unit:
            cause = "All of the sales are dated after"
        raise UserError(
            f"{cause} today, {calendar.today}: they start on {_as_date(first_days.min())}."
            " Check today's date, or export earlier sales."
        )
    if history.step.unit:
        _name_periods(history, first_days[is_late], calendar, notices)
    else:
        _name_lines(history, is_late, calendar, notices)
    return replace(history.only(~is_late), today=today)


def _days_covered(history: History) -> tuple[Ints, Ints]:
    """The first and the last day of each entry, since 1970."""
    days = history.seconds // DAY
    step = history.step
    if not step.unit:
        return days, days
    if step.unit in ("day", "week"):
        other_days = round(step.length_in("day")) - 1
        if history.weeks_end_on_date:
            return days - other_days, days
        return days, days + other_days
    months = days.astype("datetime64[D]").astype("datetime64[M]")
    next_months = months + round(step.length_in("month"))
    first_days = months.astype("datetime64[D]").astype(np.int64)
    return first_days, next_months.astype("datetime64[D]").astype(np.int64) - 1


def _goes_on_as_usual(history: History, first_days: Ints, last_days: Ints, today: int) -> bool:
    """Whether whole periods after today sell about as much, and as often, as those before."""
    is_before = last_days < today
    is_after = first_days > today
    if not is_after.any():
        return False
    if not is_before.any():
        return True
    start_after = first_days[is_after].min() if history.step.unit else today + 1
    days_after = last_days.max() - start_after + 1
    days_before = last_days[is_before].max() - first_days.min() + 1
    if days_after < DAYS_IN_WEEK and not history.step.unit:
        return False
    # One large order for later has the units, but not the lines.
    units = np.fmax(history.quantity, 0)
    return all(
        sold[is_after].sum() / days_after >= _SHARE_OF_USUAL * sold[is_before].sum() / days_before
        for sold in (units, units > 0)
    )


def _name_periods(history: History, first_days: Ints, calendar: Calendar, notices: Notices) -> None:
    starts = np.unique(first_days)
    periods = f"the {history.step} from {_as_date(starts[0])}"
    if len(starts) > 1:
        periods += f", and {len(starts) - 1:,} after it"
    notices.remark(
        f"Left out of the sales, as not ended before today ({calendar.today}): {periods}.",
        topic=Topic.ROWS_LEFT_OUT,
    )


def _name_lines(history: History, is_late: Flags, calendar: Calendar, notices: Notices) -> None:
    has_units = np.nan_to_num(history.quantity) != 0
    entries = np.flatnonzero(is_late & has_units)
    opening = f"Left out of the sales, as dated after today ({calendar.today})"
    if not len(entries):
        count = counted(is_late.sum(), "line")
        notices.remark(f"{opening}: {count} without a sale.", topic=Topic.ROWS_LEFT_OUT)
        return
    names = history.keys.names()
    examples = [
        f"{history.quantity[entry]:g} of {quoted(names[history.series[entry]])}"
        f" on {_as_date(history.seconds[entry] // DAY)}"
        for entry in entries[:_NAMED]
    ]
    if len(entries) > _NAMED:
        examples.append(f"{len(entries) - _NAMED:,} more")
    notices.check(
        f"{opening}: {listed(examples)}. The forecast does not include such orders for later.",
        topic=Topic.ROWS_LEFT_OUT,
    )


def _as_date(day: int | np.integer) -> np.datetime64:
    return np.datetime64(int(day), "D")
