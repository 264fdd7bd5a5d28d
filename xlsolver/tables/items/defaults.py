"""Puts defaults in a SKU table's blank cells, and records which were used."""

import numpy as np

from xlsolver.basics.arrays import Flags, add_note, blanks
from xlsolver.basics.words import typed
from xlsolver.inputs.declared import INPUTS, ways_to_give
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.sku_table import DefaultUsed, SkuTable


def apply_defaults(table: SkuTable, options: SkuOptions) -> None:
    """Set `table.columns` to the given figures, with defaults in the blanks."""
    table.columns = dict(table.given)
    faulty_rows = _faulty_rows_by_input(table)
    defaults = options.defaults_in(table.time_unit)
    for name in options.used:
        default = defaults.get(name, INPUTS[name].default)
        if default is None:
            continue
        blank = _left_blank(table, name, faulty_rows)
        if not blank.any():
            continue
        given = table.given.get(name, blanks(len(table)))
        table.columns[name] = np.where(blank, default, given)
        for_every_row = bool(blank.all())
        table.defaults_used.append(DefaultUsed(name, default, for_every_row))
        if not for_every_row:
            note = f"{name} is blank, so the default {typed(default)} is used."
            add_note(table.notes, blank, note)


def _faulty_rows_by_input(table: SkuTable) -> dict[str, list[int]]:
    """For each input, the rows on which it could not be read."""
    faulty_rows: dict[str, list[int]] = {}
    for index, faults in table.faults.items():
        for fault in faults:
            faulty_rows.setdefault(fault.name, []).append(index)
    return faulty_rows


def _left_blank(table: SkuTable, name: str, faulty_rows: dict[str, list[int]]) -> Flags:
    """The rows that give neither this input nor its alternative. A faulty cell is not blank."""
    blank = np.ones(len(table), dtype=bool)
    for way in ways_to_give(name):
        if way in table.given:
            blank &= np.isnan(table.given[way])
            blank[faulty_rows.get(way, [])] = False
    return blank
