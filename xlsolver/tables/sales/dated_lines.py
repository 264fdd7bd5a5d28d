"""Reads a sales history with a date on each line: a line for each sale, or a column each SKU."""

from collections import Counter

import numpy as np

from xlsolver.basics.arrays import as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.basics.periods import DAY
from xlsolver.basics.words import quoted
from xlsolver.business.keys import Keys
from xlsolver.cells.period_labels import step_of
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import OVERLONG
from xlsolver.tables.sales.columns import SalesColumns
from xlsolver.tables.sales.corrections import corrected
from xlsolver.tables.sales.facts import add_facts_of_lines
from xlsolver.tables.sales.header_words import mentions
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.line_dates import LineDates, add_times, fail_bad_dates, read_dates
from xlsolver.tables.sales.line_groups import carry_down_markers, fill_groups
from xlsolver.tables.sales.markers import find_markers
from xlsolver.tables.sales.no_sales import drop_marked
from xlsolver.tables.sales.quantities import ask_about_sign, doubt_mixed_measures, read_quantities
from xlsolver.tables.sales.repeats import doubt_repeated_days
from xlsolver.tables.sales.row_keys import read_keys
from xlsolver.tables.sales.total_lines import drop_totals

# As in "Week ending".
_ENDING = frozenset(("ending", "ended", "end"))


def read_dated_lines(lines: Lines, columns: SalesColumns, only_sku: str) -> History:
    """A history with an entry for each quantity on a sound line."""
    dates = _dates_of_details(lines, columns) if "date" in columns.places else None

    # Lines that do not count go first, so that their faults are not reported.
    columns.markers = find_markers(lines, columns, dates.moments.day if dates else None)
    carry_down_markers(lines, columns)
    lines.sound &= lines.meeting(columns.options.where)
    marks = drop_marked(lines, columns)
    if columns.has_questions:
        ask_about_sign(lines, columns, marks)
        columns.conclude()
    assert dates is not None, "A missing date is a question."

    moments = dates.moments
    lines.fail(lines.overlong(), None, lambda _: OVERLONG)
    fail_bad_dates(lines, columns, moments)
    add_times(lines, columns, moments)
    keys, series = read_keys(lines, columns, only_sku)
    quantities = read_quantities(lines, columns, marks)

    sound = lines.sound
    time_of_day = moments.second[sound]
    timed = ~np.isnan(time_of_day)
    seconds = (moments.day[sound] * DAY + np.nan_to_num(time_of_day)).astype(np.int64)
    step = dates.step
    if not step.unit and not timed.any():
        step = step_of(np.unique(seconds // DAY))
    if "sku" not in columns.runs:
        quantities = [corrected(lines, columns, quantities[0], moments.day, step)]
    doubt_mixed_measures(lines, columns, keys, series)
    doubt_repeated_days(lines, columns, moments.day)
    if step.unit:
        lines.notices.reading(f"Each line is read as the total of one {step}, as the dates show.")

    series = series[sound]
    column_count = len(quantities)
    if "sku" in columns.runs:
        # Each column has its own block of series, one for each location.
        series = np.concatenate([series + block * len(keys) for block in range(column_count)])
        keys = _keys_of_sku_columns(lines, columns.runs["sku"], keys)
    history = History(
        keys=keys,
        series=series,
        seconds=np.tile(seconds, column_count),
        timed=np.tile(timed, column_count),
        quantity=np.concatenate([units[sound] for units in quantities]),
        step=step,
        dated=dates.name_a_year,
        date_order=moments.order,
        weeks_end_on_date=mentions(lines.headers.get(columns.places["date"], ""), _ENDING),
    )
    if "sku" not in columns.runs:
        add_facts_of_lines(history, lines, columns)
    return history


def _dates_of_details(lines: Lines, columns: SalesColumns) -> LineDates:
    """Each line's date, once totals are left out and groups have passed their values down."""
    earlier_questions = len(lines.questions)
    dates = read_dates(lines, columns)
    undated = np.isnan(dates.moments.day)
    drop_totals(lines, columns, undated)
    fill_groups(lines, columns, undated)
    dates_are_clear = len(lines.questions) == earlier_questions
    if columns.places["date"] in lines.carried and dates_are_clear:
        # Lines that had no date may have their group's now.
        dates = read_dates(lines, columns)
    lines.notices += dates.moments.notices
    return dates


def _keys_of_sku_columns(lines: Lines, places: tuple[int, ...], row_keys: Keys) -> Keys:
    """A key for each column's SKU at each of the locations in `row_keys`."""
    skus = [lines.headers[place] for place in places]
    commonest, count = Counter(as_seen(skus)).most_common(1)[0]
    if count > 1:
        raise UserError(f"{count} columns are headed {quoted(commonest)}. Rename or add them up.")
    locations = None
    if row_keys.locations is not None:
        locations = np.tile(row_keys.locations, len(skus))
    return Keys(np.repeat(as_texts(skus), len(row_keys)), locations)
