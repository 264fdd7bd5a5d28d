"""Reads a sales history that has a row for each SKU and a column for each period."""

import numpy as np

from xlsolver.basics.notices import Topic
from xlsolver.basics.periods import DAY
from xlsolver.cells.period_labels import Run
from xlsolver.tables.items.rows import drop_other_rows
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.groups import carry_down, heads_groups
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import NO_COLUMN, OVERLONG
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.quantities import NEGATIVES_ARE_SALES, usual_quantity
from xlsolver.tables.sales.row_keys import read_keys


def read_period_columns(lines: Lines, columns: Chooser, run: Run, only_sku: str) -> History:
    """A history with an entry for each cell of the `run`."""
    options = columns.options
    sku_place = columns.places.get("sku")
    filled_rows = lines.grid.filled_rows([*run.places, sku_place or NO_COLUMN], 0)
    lines.keep(np.isin(lines.rows, filled_rows))
    drop_other_rows(lines, sku_place, {"demand": run.places}, [])
    if "location" in columns.places:
        _fill_grouped_keys(lines, columns)
    lines.sound &= lines.meeting(options.where)
    lines.fail(lines.overlong(), None, lambda _: OVERLONG)
    keys, series = read_keys(lines, columns, only_sku)

    places = _without_empty_end(lines, run.places)
    units_by_period = lines.quantities(places, options.decimal, usual_quantity(options) or 0.0)
    # A row for each sound line, and a column for each period.
    units = np.array(units_by_period)[:, lines.sound].T
    if (units < 0).any() and not (units > 0).any():
        lines.notices.reading(NEGATIVES_ARE_SALES)
        units = -units

    period_count = len(places)
    period_starts = run.days[:period_count] * DAY
    return History(
        keys=keys,
        series=np.repeat(series[lines.sound], period_count),
        seconds=np.tile(period_starts, len(units)),
        timed=np.zeros(units.size, dtype=bool),
        quantity=units.ravel(),
        step=run.step,
        dated=run.dated,
    )


def _fill_grouped_keys(lines: Lines, columns: Chooser) -> None:
    """Carry down a SKU or location that stands only on its group's first row, as in a pivot."""
    for name in ("sku", "location"):
        if name in columns.places:
            place = columns.places[name]
            labels = lines.pick(place).labels()
            if heads_groups(labels):
                carry_down(lines, place, labels == "")


def _without_empty_end(lines: Lines, places: tuple[int, ...]) -> tuple[int, ...]:
    """The period columns up to the last that holds anything. Later ones are yet to come."""
    count = len(places)
    while count > 1 and not lines.pick(places[count - 1]).filled().any():
        count -= 1
    if count < len(places):
        lines.notices.reading(
            f"Left out, as empty: the columns from {lines.title(places[count])}.",
            topic=Topic.ROWS_LEFT_OUT,
        )
    return places[:count]
