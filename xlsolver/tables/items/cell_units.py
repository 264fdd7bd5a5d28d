"""Figures that are not plain numbers: "2 weeks", "40 per month", or 20 under a header with %."""

import numpy as np

from xlsolver.basics.arrays import Floats, add_note, as_texts
from xlsolver.basics.words import quoted, typed
from xlsolver.cells.numbers import Numbers, Unreadable
from xlsolver.inputs.checks import Cause
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.input_units import factor_for, is_quantity, scaling_of
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.items.source import Source
from xlsolver.tables.layout.amounts import Unit

CellUnits = dict[int, Unit]
"""The units typed in one column's cells, by row index."""


def convert_cells(
    table: SkuTable, source: Source, place: int, numbers: Numbers, units: CellUnits
) -> None:
    """Bring each cell with a unit to its column's unit. One that cannot be is unreadable."""
    name = source.name
    for index, unit in units.items():
        if _is_time_unit_for(name, unit):
            cell_factor = factor_for(name, unit.span, table.time_unit)
            # The whole column is multiplied by its own factor later.
            numbers.values[index] *= cell_factor / source.factor(table.time_unit)
        elif unit.span.unit or not is_quantity(name):
            text = table.pick(place, np.array([index])).labels()[0]
            wanted = INPUTS[name].unit.replace("{unit}", table.time_unit)
            words = f"is {quoted(text)}. Type it in {wanted}."
            numbers.values[index] = np.nan
            numbers.unreadable[index] = Unreadable(Cause.TEXT, words)


def _is_time_unit_for(name: str, unit: Unit) -> bool:
    """Whether a cell's unit suits the input: "per week" for a rate, "weeks" for a duration."""
    if not unit.span.unit:
        return False
    if unit.is_rate:
        return scaling_of(name) in ("rate", "spread")
    return scaling_of(name) == "duration"


def doubt_bare_cells(table: SkuTable, source: Source, units: CellUnits, values: Floats) -> None:
    """Doubt a bare number among cells that all name one time unit, which is not the table's."""
    time_units = {unit.span.unit for unit in units.values() if unit.span.unit}
    if len(time_units) != 1 or source.span.unit or table.time_unit in time_units:
        return
    unit_of_others = time_units.pop()
    bare = values > 0
    bare[list(units)] = False
    finding = f"{source.name} has no unit here, and is read by the {table.time_unit}."
    table.doubt(bare, finding, f"If it is by the {unit_of_others} like the others, type that.")


def read_as_percent(table: SkuTable, source: Source, numbers: Numbers) -> None:
    """Divide the bare numbers under a header with % by 100, if at least half are above 1.

    So a column of 15 and 20 is in percent, and one of 0.15 and 0.2 is not.
    """
    bare = ~numbers.percent & (numbers.values > 0)
    above_one = numbers.values[bare] > 1
    if not bare.any() or above_one.sum() < bare.sum() / 2:
        return
    like_a_share = bare & (numbers.values <= 1)
    notes = [f"{source.name} is read as {typed(value)}%." for value in numbers.values[like_a_share]]
    add_note(table.notes, like_a_share, as_texts(notes))
    numbers.values[bare] /= 100
    numbers.percent[bare] = True
    table.notices.reading(f"{quoted(source.header)} is read in percent: 20 means 20%.")
