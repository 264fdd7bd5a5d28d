"""When each line of a sales file was sold: its date and time, or its period."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Texts, as_texts, blanks, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Topic, Words
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import UNIT_OF, words_of
from xlsolver.basics.words import listed, quoted
from xlsolver.cells import dates
from xlsolver.cells.period_labels import first_days, nominal_first_days
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import ROWS_NAMED

# Reading a label as a period is slow, and no history has more periods than this.
_MAX_PERIOD_LABELS = 20_000
_MOST_DIGITS_OF_A_COUNT = 3
# From the first day of January to the first of December.
_NEARLY_A_YEAR = 334
# Customers order up to this many days ahead. A later date is a slip.
_MOST_NOTICE = 365


class LineDates(NamedTuple):
    moments: dates.Moments
    # Where the column names periods: their length. The moments are then their first days.
    step: Span = Span()
    name_a_year: bool = True


def read_dates(lines: Lines, columns: Chooser) -> LineDates:
    """The column's dates, or the periods that it names."""
    moments = _read_moments(lines, columns)
    undated_count = np.isnan(moments.day).sum()
    if undated_count <= len(lines) / 2:
        return LineDates(moments)

    labels, codes = factorise(_period_labels(lines, columns).tolist())
    for position in range(_MAX_PERIOD_LABELS, len(labels)):
        labels[position] = ""
    first_day_of_label, step = first_days(labels)
    name_a_year = bool(step.unit)
    if not name_a_year:
        first_day_of_label, step = nominal_first_days(labels)
    days = first_day_of_label[codes]
    if np.isnan(days).sum() >= undated_count:
        return LineDates(moments)
    if not name_a_year:
        _ask_if_several_years(lines, columns, days, step)
    return LineDates(dates.Moments(day=days, second=blanks(len(lines))), step, name_a_year)


def _read_moments(lines: Lines, columns: Chooser) -> dates.Moments:
    """The column's dates. If their order is a question, they are read day first meanwhile."""
    place = columns.places["date"]
    column = lines.pick(place)
    since_1904 = lines.grid.days_since_1904
    address = partial(lines.address, place=place)

    def read_as(order: str | None) -> dates.Moments:
        return dates.read_moments(column, order, since_1904, address)

    try:
        return read_as(columns.options.date_order)
    except UserError as question:
        if as_usual := _in_usual_order(read_as, columns.options.usual_date_order):
            return as_usual
        lines.questions.append(question.words)
        return read_as("dmy")


def _in_usual_order(
    read_as: Callable[[str], dates.Moments], usual_order: str | None
) -> dates.Moments | None:
    """None where the other order makes more dates, or brings them closer together."""
    if usual_order is None:
        return None
    usual = read_as(usual_order)
    other = read_as("mdy" if usual_order == "dmy" else "dmy")
    is_dated = ~np.isnan(other.day)
    if np.isnan(usual.day[is_dated]).any() or not is_dated.any():
        return None
    if np.ptp(usual.day[is_dated]) > np.ptp(other.day[is_dated]):
        return None
    first = "day" if usual_order == "dmy" else "month"
    usual.notices.reading(f"Dates are read with the {first} first, as in the earlier sales.")
    return usual


def _period_labels(lines: Lines, columns: Chooser) -> Texts:
    """Each line's period as text. Year 2027 and a 5 under "Week" give "2027 week 5"."""
    place = columns.places["date"]
    labels = lines.pick(place).labels()
    header = lines.headers.get(place, "")
    units = [UNIT_OF[word] for word in words_of(header) if word in UNIT_OF]
    unit = units[0] if units else ""
    if "year" not in columns.places:
        return as_texts([f"{unit} {text}" if _is_count(text) else text for text in labels])
    periods = as_texts([f"{unit} {text}" if text.isdecimal() else text for text in labels])
    years = lines.pick(columns.places["year"]).labels()
    return years + " " + periods


def _is_count(text: str) -> bool:
    """Whether a text is a period's number, such as 43, and no year or date, such as 202701."""
    return text.isdecimal() and len(text) <= _MOST_DIGITS_OF_A_COUNT


def _ask_if_several_years(lines: Lines, columns: Chooser, days: Floats, step: Span) -> None:
    """Ask for the year where a SKU goes through all of one and comes to a period again."""
    is_dated = ~np.isnan(days)
    if np.ptp(days[is_dated]) < _NEARLY_A_YEAR:
        return
    series = np.zeros(len(lines), dtype=np.int64)
    for name in ("sku", "location"):
        if name in columns.places:
            labels, codes = lines.coded(columns.places[name])
            series = series * len(labels) + codes
    in_order = np.argsort(series[is_dated], kind="stable")
    visits = np.column_stack([series[is_dated], days[is_dated]])[in_order]
    is_new_visit = np.append(True, (visits[1:] != visits[:-1]).any(axis=1))
    if is_new_visit.sum() > len(np.unique(visits, axis=0)):
        question = Words(
            f"{lines.title(columns.places['date'])} names no year, and the same {step.unit} comes"
            " more than once for a SKU. Add a column headed Year, or export dates."
        )
        lines.questions.append(question)


def fail_bad_dates(lines: Lines, columns: Chooser, moments: dates.Moments) -> None:
    """Fail the lines without a date, and those whose date must be a slip."""
    place = columns.places["date"]
    lines.fail_cells(np.isnan(moments.day), place, "date", "which is not a date like 2027-01-04")
    far = dates.far_from_the_rest(np.where(lines.sound, moments.day, np.nan))
    if far.any():
        days_later = moments.day - moments.day[lines.sound & ~far].max()
        _leave_out_pre_orders(lines, place, far & (days_later > 0) & (days_later <= _MOST_NOTICE))
    lines.fail_cells(far, place, "date", "which is months away from all other dates")


def _leave_out_pre_orders(lines: Lines, place: int, late: Flags) -> None:
    """Set aside lines that lie months after the rest. They are no fault, but may be a slip."""
    indices = np.flatnonzero(late)
    if not len(indices):
        return
    texts = lines.pick(place, indices).labels()
    pairs = zip(indices.tolist(), texts, strict=True)
    cells = [f"{lines.address(index, place)} ({quoted(text)})" for index, text in pairs]
    lines.notices.check(
        f"Left out, as months after all other dates: {listed(cells, ROWS_NAMED)}."
        " If that is no order for later, correct the date.",
        topic=Topic.ROWS_LEFT_OUT,
    )
    lines.sound &= ~late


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
