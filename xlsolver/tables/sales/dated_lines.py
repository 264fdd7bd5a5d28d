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
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import OVERLONG
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.line_dates import add_times, fail_bad_dates, read_dates
from xlsolver.tables.sales.line_groups import fill_groups
from xlsolver.tables.sales.no_sales import drop_marked
from xlsolver.tables.sales.quantities import doubt_mixed_measures, read_quantities
from xlsolver.tables.sales.row_keys import read_keys
from xlsolver.tables.sales.total_lines import drop_totals


def read_dated_lines(lines: Lines, columns: Chooser, only_sku: str) -> History:
    """A history with an entry for each quantity on a sound line."""
    moments, step = read_dates(lines, columns)
    undated = np.isnan(moments.day)
    drop_totals(lines, columns, undated)
    fill_groups(lines, columns, undated)
    if columns.places["date"] in lines.carried:
        # Lines that had no date may have their group's now.
        moments, step = read_dates(lines, columns)
    lines.notices += moments.notices

    # Lines that do not count go first, so that their faults are not reported.
    lines.sound &= lines.meeting(columns.options.where)
    receipts_are_out = drop_marked(lines, columns.markers)
    lines.fail(lines.overlong(), None, lambda _: OVERLONG)
    fail_bad_dates(lines, columns, moments)
    add_times(lines, columns, moments)
    keys, series = read_keys(lines, columns, only_sku)
    quantities = read_quantities(lines, columns, receipts_are_out)
    doubt_mixed_measures(lines, columns, keys, series)

    sound = lines.sound
    time_of_day = moments.second[sound]
    timed = ~np.isnan(time_of_day)
    seconds = (moments.day[sound] * DAY + np.nan_to_num(time_of_day)).astype(np.int64)
    series = series[sound]
    column_count = len(quantities)
    if "sku" in columns.runs:
        # Each column has its own block of series, one for each location.
        series = np.concatenate([series + block * len(keys) for block in range(column_count)])
        keys = _keys_of_sku_columns(lines, columns.runs["sku"], keys)

    if not step.unit and not timed.any():
        step = step_of(np.unique(seconds // DAY))
    if step.unit:
        lines.notices.reading(f"Each line is read as the total of one {step}, as the dates show.")
    return History(
        keys=keys,
        series=series,
        seconds=np.tile(seconds, column_count),
        timed=np.tile(timed, column_count),
        quantity=np.concatenate([units[sound] for units in quantities]),
        step=step,
    )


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
