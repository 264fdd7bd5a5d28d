"""Averages a run of period columns into one figure for each SKU."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.notices import Topic
from xlsolver.basics.words import counted, listed
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.items.source import Source


def average_run(
    table: SkuTable, source: Source, values: Floats, out_of_stock: Flags, default: float | None
) -> Floats:
    """Each SKU's mean over the run. `values` and `out_of_stock` have a row for each period.

    A period out of stock does not count. A blank cell counts as the default, or as 0.
    Without a default, empty periods at the end are still to come, and do not count either.
    """
    blank = np.isnan(values) & ~out_of_stock
    still_to_come = np.zeros(len(values), dtype=bool)
    if default is None:
        still_to_come = _empty_periods_at_end(blank)
    _tell_periods_left_out(table, source, still_to_come)
    included = ~out_of_stock & ~still_to_come[:, np.newaxis]

    has_no_mean = np.asarray(blank.all(axis=0))
    faulty_rows = list(table.faults_in((source.name,)))
    has_no_mean[faulty_rows] = True

    blank_value = default or 0.0
    gaps = blank & included
    gap_count = gaps[:, ~has_no_mean].sum()
    if gap_count > 0:
        table.notices.reading(
            f"In the run, {counted(gap_count, 'blank cell')} read as {blank_value:g}."
        )

    figures = np.nan_to_num(values)
    figures[gaps] = blank_value
    # The cells that do not count were NaN, so by now they add 0.
    totals = figures.sum(axis=0)
    with np.errstate(invalid="ignore"):
        means = totals / included.sum(axis=0)
    return np.where(has_no_mean, np.nan, means)


def _empty_periods_at_end(blank: Flags) -> Flags:
    """The periods after the last one in which any SKU has something."""
    at_end = np.zeros(len(blank), dtype=bool)
    for period in reversed(range(len(blank))):
        if not blank[period].all():
            break
        at_end[period] = True
    return at_end


def _tell_periods_left_out(table: SkuTable, source: Source, left_out: Flags) -> None:
    """Name the periods that are left out, unless the whole run is empty."""
    if left_out.any() and not left_out.all():
        places = np.array(source.places)[left_out].tolist()
        titles = listed([table.title(place) for place in places])
        table.notices.reading(
            f"Left out of the run, as they are empty: {titles}.", topic=Topic.ROWS_LEFT_OUT
        )
