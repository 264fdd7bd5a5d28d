"""Reads a sales history that has a row for each SKU and a column for each period."""

import numpy as np

from xlsolver.basics.periods import DAY
from xlsolver.cells.period_labels import Run
from xlsolver.tables.items.rows import drop_other_rows
from xlsolver.tables.layout.amounts import OUT_OF_STOCK, UNKNOWN, rough_numbers
from xlsolver.tables.layout.groups import carry_down, heads_groups
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.runs import without_empty_end
from xlsolver.tables.layout.table import NO_COLUMN, OVERLONG
from xlsolver.tables.layout.total_labels import like_totals
from xlsolver.tables.sales.columns import SalesColumns
from xlsolver.tables.sales.corrections import doubt_unused_numbers
from xlsolver.tables.sales.facts import add_facts_of_rows
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.markers import find_markers
from xlsolver.tables.sales.no_sales import drop_marked
from xlsolver.tables.sales.quantities import NEGATIVES_ARE_SALES, usual_quantity
from xlsolver.tables.sales.row_keys import read_keys
from xlsolver.tables.sales.total_lines import subtotals_by_name


def read_period_columns(lines: Lines, columns: SalesColumns, run: Run, only_sku: str) -> History:
    """A history with an entry for each cell of the `run`."""
    options = columns.options
    sku_place = columns.places.get("sku")
    filled_rows = lines.grid.filled_rows([*run.places, sku_place or NO_COLUMN], 0)
    lines.keep(np.isin(lines.rows, filled_rows))
    drop_other_rows(lines, sku_place, {"demand": run.places}, [])
    if sku_place:
        _drop_named_subtotals(lines, sku_place, run)
    if "location" in columns.places:
        _fill_grouped_keys(lines, columns)
    lines.sound &= lines.meeting(options.where)
    columns.markers = find_markers(lines, columns, days=None)
    drop_marked(lines, columns)
    if columns.has_questions:
        columns.conclude()
    lines.fail(lines.overlong(), None, lambda _: OVERLONG)
    keys, series = read_keys(lines, columns, only_sku)

    places = without_empty_end(lines, run.places)
    usual = usual_quantity(options) or 0.0
    units_by_period = lines.quantities(places, options.decimal, usual, OUT_OF_STOCK | {UNKNOWN})
    # A row for each sound line, and a column for each period.
    units = np.array(units_by_period)[:, lines.sound].T
    if (units < 0).any() and not (units > 0).any():
        lines.notices.reading(NEGATIVES_ARE_SALES)
        units = -units

    period_count = len(places)
    period_starts = run.days[:period_count] * DAY
    history = History(
        keys=keys,
        series=np.repeat(series[lines.sound], period_count),
        seconds=np.tile(period_starts, len(units)),
        timed=np.zeros(units.size, dtype=bool),
        quantity=units.ravel(),
        step=run.step,
        dated=run.dated,
        weeks_end_on_date="ending" in run.stem.split(),
    )
    doubt_unused_numbers(lines, columns, settled=set())
    add_facts_of_rows(history, lines, columns, series)
    return history


def _drop_named_subtotals(lines: Lines, sku_place: int, run: Run) -> None:
    """Leave out rows such as "Total A" that repeat the row of A."""
    labels, codes = lines.coded(sku_place)
    if like_totals(labels).any():
        row_sums = np.nansum([rough_numbers(lines.pick(place)) for place in run.places], axis=0)
        lines.leave_out(subtotals_by_name(labels, codes, row_sums), "totals")


def _fill_grouped_keys(lines: Lines, columns: SalesColumns) -> None:
    """Carry down a SKU or location that stands only on its group's first row, as in a pivot."""
    for name in ("sku", "location"):
        if name in columns.places:
            place = columns.places[name]
            labels = lines.pick(place).labels()
            if heads_groups(labels):
                carry_down(lines, place, labels == "")
