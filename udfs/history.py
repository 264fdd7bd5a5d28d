"""INV_FORECAST: a range of past sales in, demand and its spread out."""

from typing import Any

import numpy as np

import xlsolver
from udfs.arguments import NO_POLICY, NUMBER_ERROR, VALUE_ERROR, clean, rows_of, time_unit_in
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import Column
from xlsolver.cells.numbers import read_numbers
from xlsolver.tables.layout.amounts import DASHES, OUT_OF_STOCK


def forecast_rows(history: Any, lead_time: Any, time_unit: Any) -> Any:
    """As in a sales file: a blank or a dash is no sale, and OOS is unknown."""
    rows = rows_of(history)
    # A single column is one SKU's history, written downwards.
    rows = [[row[0] for row in rows]] if len(rows[0]) == 1 else rows
    leads, lead_faults = clean({"lead_time": [row[0] for row in rows_of(lead_time)]})
    try:
        unit = time_unit_in(time_unit)
    except UserError:
        return VALUE_ERROR
    if len(leads["lead_time"]) not in (1, len(rows)) or len(rows_of(lead_time)[0]) > 1:
        return VALUE_ERROR
    cells = Column.of([cell for row in rows for cell in row], np.arange(len(rows) * len(rows[0])))
    numbers, filled = read_numbers({0: cells})[0], cells.filled().reshape(len(rows), -1)
    sales = np.nan_to_num(numbers.values)
    errors: dict[int, str] = {}
    for index, why in numbers.unreadable.items():
        text = cells.take(np.array([index])).labels()[0].casefold()
        if text in OUT_OF_STOCK:
            sales[index] = np.nan
        elif text not in DASHES:
            errors.setdefault(index // filled.shape[1], why.excel_error or VALUE_ERROR)
    sales, lead = sales.reshape(filled.shape), np.broadcast_to(leads["lead_time"], len(rows))
    for row in range(len(rows)):
        if faults := lead_faults.get(row if len(leads["lead_time"]) > 1 else 0):
            errors.setdefault(row, faults[0].excel_error or VALUE_ERROR)
        elif lead[row] < 0 or (np.abs(sales[row]) > 1e15).any():
            errors.setdefault(row, NUMBER_ERROR)
    answer: list[list[Any]] = [[errors.get(row, "")] * 2 for row in range(len(rows))]
    usable = np.flatnonzero(filled.any(axis=1) & ~np.isin(np.arange(len(rows)), list(errors)))
    if len(usable):
        # Columns that are empty in every row are periods still to come.
        end = int(np.flatnonzero(filled.any(axis=0))[-1]) + 1
        ahead = xlsolver.forecast(sales[usable, :end], time_unit=unit, lead_time=lead[usable])
        for row, *pair in zip(
            usable.tolist(), ahead.demand.tolist(), ahead.demand_sd.tolist(), strict=True
        ):
            answer[row] = [value if value == value else NO_POLICY for value in pair]
    return answer
