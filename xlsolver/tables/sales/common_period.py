"""Brings files of lines and files of totals to one period, so that they can be added up."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.periods import DAY, WEEKDAYS, weekday_of
from xlsolver.basics.units import Span
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import by_period, with_first_days


def is_of_totals(history: History) -> bool:
    """Whether each entry is the total of a week or more."""
    return history.step.unit not in ("", "day")


def refuse_unlike_periods(histories: Sequence[History], names: Sequence[str]) -> None:
    """Stop unless these files of totals all have the same periods."""
    model = histories[0]
    for history, name in zip(histories[1:], names[1:], strict=True):
        if history.step != model.step:
            raise UserError(
                f"{names[0]} has totals of each {model.step}, and {name} of each {history.step}."
                " These cannot be added up. Export both by the same period, or one by the day."
            )
        if model.step.unit == "week" and _weekday(history) != _weekday(model):
            raise UserError(
                f"The weeks of {names[0]} start on {_weekday(model)}s, and those of {name} on"
                f" {_weekday(history)}s. Export both by the same weeks, or one by the day."
            )


def as_totals(history: History, name: str, model: History) -> History:
    """The whole periods of a history of lines, as totals like those of `model`."""
    step = model.step
    if step not in (Span("week"), Span("month")):
        raise UserError(
            f"The lines of {name} cannot be added to totals of each {step}."
            " Export all files by the day, week or month."
        )
    if _is_one_total(as_total := with_first_days(replace(history, step=step)), model):
        return as_total

    first_weekday = _weekday(model) if step.unit == "week" else None
    try:
        sales = by_period(replace(history, delivery=first_weekday), step.unit)
    except UserError:
        raise UserError(
            f"{name} covers no whole {step}, so it cannot be added to totals of each {step}."
            " Export a longer history, or all files by the day."
        ) from None
    series = np.flatnonzero(history.has_lines)
    quantity = sales.units[series].ravel()
    return replace(
        history,
        series=np.repeat(series, sales.count),
        seconds=np.tile(_seconds_of(sales.starts[:-1]), len(series)),
        timed=np.zeros(len(quantity), dtype=bool),
        quantity=quantity,
        step=step,
        weeks_end_on_date=False,
        file_of_entry=None,
    )


def _is_one_total(history: History, model: History) -> bool:
    """Whether a file has one date, a whole number of weeks from those of weekly totals."""
    has_one_date = not np.ptp(history.seconds) and not history.timed.any()
    return has_one_date and model.step.unit == "week" and _weekday(history) == _weekday(model)


def _weekday(history: History) -> str:
    return WEEKDAYS[weekday_of(history.seconds.min() // DAY)].title()


def _seconds_of(moments: np.ndarray) -> Ints:
    return moments.astype("datetime64[s]").astype(np.int64)
