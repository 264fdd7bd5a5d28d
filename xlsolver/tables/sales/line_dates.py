"""When each line of a sales file was sold: its date and time, or its period."""

from functools import partial

import numpy as np

from xlsolver.basics.arrays import Texts, as_texts, blanks, factorise
from xlsolver.basics.notices import Hint, Words
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import UNIT_OF, words_of
from xlsolver.basics.words import quoted
from xlsolver.cells import dates
from xlsolver.cells.period_labels import first_days
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.layout.lines import Lines

# Reading a label as a period is slow, and no history has more periods than this.
_MAX_PERIOD_LABELS = 20_000


def read_dates(lines: Lines, columns: Chooser) -> tuple[dates.Moments, Span]:
    """The column's dates or, where it names periods, their first days and their length."""
    place = columns.places["date"]
    moments = dates.read_moments(
        lines.pick(place),
        columns.options.date_order,
        lines.grid.days_since_1904,
        partial(lines.address, place=place),
    )
    undated_count = np.isnan(moments.day).sum()
    if undated_count <= len(lines) / 2:
        return moments, Span()

    labels, codes = factorise(_period_labels(lines, columns).tolist())
    for position in range(_MAX_PERIOD_LABELS, len(labels)):
        labels[position] = ""
    first_day_of_label, step = first_days(labels)
    days = first_day_of_label[codes]
    if np.isnan(days).sum() >= undated_count:
        return moments, Span()
    return dates.Moments(day=days, second=blanks(len(lines))), step


def _period_labels(lines: Lines, columns: Chooser) -> Texts:
    """Each line's period as text. Year 2027 and a 5 under "Week" give "2027 week 5"."""
    place = columns.places["date"]
    labels = lines.pick(place).labels()
    if "year" not in columns.places:
        return labels
    units = [UNIT_OF[word] for word in words_of(lines.headers[place]) if word in UNIT_OF]
    unit = units[0] if units else ""
    periods = as_texts([f"{unit} {text}" if text.isdecimal() else text for text in labels])
    years = lines.pick(columns.places["year"]).labels()
    return years + " " + periods


def fail_bad_dates(lines: Lines, columns: Chooser, moments: dates.Moments) -> None:
    """Fail the lines without a date, and those whose date must be a slip."""
    place = columns.places["date"]
    lines.fail_cells(np.isnan(moments.day), place, "date", "which is not a date like 2027-01-04")
    far = dates.far_from_the_rest(np.where(lines.sound, moments.day, np.nan))
    lines.fail_cells(far, place, "date", "which is months away from all other dates")


def add_times(lines: Lines, columns: Chooser, moments: dates.Moments) -> None:
    """Put the time column's times into `moments`, and fail the lines where it holds no time."""
    if "time" not in columns.places:
        return
    place = columns.places["time"]
    header = lines.headers.get(place, "")
    gives_only_hours = squashed(header) == "hour"
    named_by_user = "time" in columns.options.columns
    if gives_only_hours and not named_by_user and not np.isnan(moments.second).all():
        # The times that came with the dates are finer.
        return

    column = lines.pick(place)
    seconds = dates.read_times(column)
    untimed = np.isnan(seconds)
    if untimed.any():
        verdict = Words(
            f"which is not a time like 14:30. To do without {quoted(header)}, ",
            Hint.no_column("time"),
        )
        lines.fail_cells(untimed & column.filled(), place, "time", verdict)
    # A column of nothing but midnight gives no times.
    if np.nansum(seconds) != 0:
        moments.second = np.where(untimed, moments.second, seconds)
