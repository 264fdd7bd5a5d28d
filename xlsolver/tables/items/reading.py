"""Reads a table of one SKU a row, for INV_POLICY, the buttons and the commands alike."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import no_texts
from xlsolver.basics.units import DEFAULT_TIME_UNIT, Span
from xlsolver.cells.grid import Grid
from xlsolver.inputs.declared import ALTERNATIVES, LEVEL_INPUTS
from xlsolver.tables.items.columns import SkuOptions, inputs_named
from xlsolver.tables.items.defaults import apply_defaults
from xlsolver.tables.items.doubts import raise_doubts
from xlsolver.tables.items.exports.cells import read_export_cells
from xlsolver.tables.items.exports.mapping import map_export
from xlsolver.tables.items.exports.remarks import check_stop_remarks
from xlsolver.tables.items.exports.stock import leave_out_not_stocked
from xlsolver.tables.items.exports.unexplained import check_unexplained_columns
from xlsolver.tables.items.figures import read_figures
from xlsolver.tables.items.labels import note_duplicates, read_labels
from xlsolver.tables.items.mapping import map_columns
from xlsolver.tables.items.row_choice import choose_sample_rows, choose_sku_rows
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.items.unused_columns import tell_unused_columns
from xlsolver.tables.layout.column_naming import refuse_rivals
from xlsolver.tables.layout.headers import meaning_of
from xlsolver.tables.layout.heading import find_heading
from xlsolver.tables.layout.table import rivals


def read_table(grid: Grid, options: SkuOptions) -> SkuTable:
    """Read a grid's SKUs. A bad cell fails its row; a table that is unclear raises UserError.

    With `options.as_business`, what is unclear about its columns is left in `questions` instead.
    """
    heading = find_heading(grid, lambda headers: inputs_named(headers, options), options.ignored)
    table = SkuTable(grid, heading, rows=np.zeros(0, dtype=np.int64))

    # The columns first, as it takes them to tell which rows are SKUs.
    choose_sample_rows(table)
    if options.with_levels and _gives_demand_sd(table, options):
        options = _using_level_inputs(options)
    export = None
    if options.as_business:
        export = map_export(table, options)
    else:
        table.sources = map_columns(table, options)
    choose_sku_rows(table, options)
    if export:
        leave_out_not_stocked(table)
    _choose_time_unit(table, options)
    tell_unused_columns(table)

    # The rows are now fixed, and their cells can be read.
    table.notes = no_texts(len(table))
    table.row_doubts = no_texts(len(table))
    read_labels(table)
    read_figures(table, options)
    _refuse_double_inputs(table, options)
    if export:
        read_export_cells(export)
        check_stop_remarks(export)
        check_unexplained_columns(export)
    apply_defaults(table, options)
    # In an export, a SKU's several rows are its lots, bins or suppliers.
    if not export:
        note_duplicates(table)
    raise_doubts(table)
    return table


def _gives_demand_sd(table: SkuTable, options: SkuOptions) -> bool:
    """Whether demand_sd has a column or a default. The user's word on its column is final."""
    if "demand_sd" in options.columns:
        return bool(options.columns["demand_sd"])
    if "demand_sd" in options.defaults:
        return True
    meanings = [meaning_of(header) for header in table.headers.values()]
    return any(meaning and meaning.name == "demand_sd" for meaning in meanings)


def _using_level_inputs(options: SkuOptions) -> SkuOptions:
    """The options, with the inputs of min and max among those used."""
    distinct_names = dict.fromkeys((*options.used, *LEVEL_INPUTS))
    return replace(options, used=tuple(distinct_names))


def _choose_time_unit(table: SkuTable, options: SkuOptions) -> None:
    """Set the user's time unit or the default. A run of months makes the month the default."""
    table.time_unit = options.time_unit or DEFAULT_TIME_UNIT
    demand = table.sources.get("demand")
    if not options.time_unit and demand and demand.run and demand.span == Span("month"):
        table.time_unit = "month"
        first = table.headers[demand.run.places[0]]
        last = table.headers[demand.run.places[-1]]
        table.notices.reading(
            f"The time unit is the month, as the columns {first} to {last} are months."
        )


def _refuse_double_inputs(table: SkuTable, options: SkuOptions) -> None:
    """Raise if most rows that give an input give its alternative too: the columns are rivals."""
    if options.own_names_win:
        return
    for name, alternative in ALTERNATIVES.items():
        if name not in table.given or alternative not in table.given:
            continue
        gives_input = ~np.isnan(table.given[name])
        gives_alternative = ~np.isnan(table.given[alternative])
        rows_with_both = (gives_input & gives_alternative).sum()
        rows_with_either = (gives_input | gives_alternative).sum()
        if rows_with_both > rows_with_either / 2:
            places = [table.sources[name].places[0], table.sources[alternative].places[0]]
            if not options.as_business:
                raise refuse_rivals(name, places, table.headers)
            table.questions.append(rivals(name, places, table))
