"""Reads a SKU table's numbers, in the table's own units."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, add_note, as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import typed
from xlsolver.cells.numbers import Numbers, Unreadable
from xlsolver.inputs.checks import Cause, Fault
from xlsolver.inputs.declared import ALL_INPUTS, INPUTS, LIMITS, names_in
from xlsolver.tables.items.cell_units import (
    CellUnits,
    convert_cells,
    doubt_bare_cells,
    read_as_percent,
)
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.packs import apply_price_unit, convert_packs
from xlsolver.tables.items.run_average import average_run
from xlsolver.tables.items.sku_table import WHOLE_LINE, SkuTable
from xlsolver.tables.items.source import Source
from xlsolver.tables.layout.amounts import DASHES, OUT_OF_STOCK
from xlsolver.tables.layout.table import OVERLONG, SAY_THE_DECIMAL_MARK

# These add up over SKUs, so a cell merged over two could be each one's figure, or their sum.
ADDITIVE = ("demand", "annual_demand", "on_hand", "on_order", "reserved")
# A dash is 0 in an amount, and blank in what a SKU may do without. Elsewhere it is a fault.
_OPTIONAL = (*LIMITS, "pack_size", *names_in("varies", "supplier", "break"))
_VALUE_OF_DASH = dict.fromkeys(ADDITIVE, 0.0) | dict.fromkeys(_OPTIONAL, np.nan)


@dataclass(frozen=True)
class _FigureColumn:
    """One column of a source. Its `numbers` are mended in place as they are understood."""

    place: int
    numbers: Numbers
    units: CellUnits


def read_figures(table: SkuTable, options: SkuOptions) -> None:
    """Fill `table.given` with each input's figures, and `table.faults` with the bad cells."""
    sources = [source for source in table.sources.values() if source.name in INPUTS]
    _refuse_stale_formulas(table, sources)
    columns = _parse_columns(table, sources, options.decimal)
    for index in np.flatnonzero(table.overlong()).tolist():
        table.fail(index, Fault(WHOLE_LINE, Cause.TEXT, OVERLONG))
    rows_in_packs = {}
    for source in sources:
        table.given[source.name] = _read_input(table, source, columns[source.name], options)
        rows_in_packs[source.name] = _rows_in_packs(table, source, columns[source.name])
    _fail_merged_amounts(table)
    _mend_stand_ins(table)
    convert_packs(table, rows_in_packs, options)
    apply_price_unit(table, options)
    if "holding_rate" in columns:
        _doubt_bare_holding_rates(table, columns["holding_rate"][0].numbers)


def faults_of(name: str, numbers: Numbers, place: int | None = None) -> dict[int, Fault]:
    """The cells of one input that are not numbers of the right kind. Blanks them in `numbers`."""
    unreadable = dict(numbers.unreadable)
    if not ALL_INPUTS[name].is_share:
        hint = ", or head the column holding_rate" if name == "holding_cost" else ""
        percentages = numbers.percent & ~np.isnan(numbers.values)
        for index in np.flatnonzero(percentages).tolist():
            shown = typed(numbers.values[index] * 100)
            words = f"is {shown}%, but is not a percentage. Type a plain number{hint}."
            unreadable[index] = Unreadable(Cause.TEXT, words)
            numbers.values[index] = np.nan
    return {
        index: Fault(name, why.cause, f"{name} {why.words}", why.excel_error, place)
        for index, why in unreadable.items()
    }


def _refuse_stale_formulas(table: SkuTable, sources: list[Source]) -> None:
    """Raise if an input is a formula whose saved value may be out of date."""
    if not table.grid.awaits_calculation:
        return
    for source in sources:
        place = source.places[0]
        formulas = table.pick(place).formulas
        if formulas is not None and formulas.any():
            first_formula = int(formulas.argmax())
            raise UserError(
                f"{table.address(first_formula, place)} is a formula, and has"
                " not been recalculated since xlsolver wrote its estimates. Open the file in"
                " Excel and save it."
            )


def _parse_columns(
    table: SkuTable, sources: list[Source], decimal: str | None
) -> dict[str, list[_FigureColumn]]:
    """Each input's columns as numbers. They are parsed together, to settle `table.decimal_mark`."""
    places = {(source.name, place): place for source in sources for place in source.places}
    numbers, units = table.numbers(places, decimal)
    marks = [column.mark for column in numbers.values() if column.mark]
    table.decimal_mark = marks[0] if marks else ""
    columns: dict[str, list[_FigureColumn]] = {}
    for name, place in places:
        column = _FigureColumn(place, numbers[name, place], units.get((name, place), {}))
        columns.setdefault(name, []).append(column)
    return columns


def _read_input(
    table: SkuTable, source: Source, columns: list[_FigureColumn], options: SkuOptions
) -> Floats:
    """One input's figure for each row, in the table's time unit."""
    out_of_stock = []
    for column in columns:
        out_of_stock.append(_read_marks(table, source, column))
        convert_cells(table, source, column.place, column.numbers, column.units)
        _fail_unreadable_cells(table, source.name, column, options)
    first_column = columns[0]
    doubt_bare_cells(table, source, first_column.units, first_column.numbers.values)
    if source.percent:
        read_as_percent(table, source, first_column.numbers)

    if len(columns) == 1:
        values = first_column.numbers.values
    elif source.is_sum:
        parts = np.array([column.numbers.values for column in columns])
        values = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
    else:
        by_period = np.array([column.numbers.values for column in columns])
        default = options.defaults.get(source.name)
        values = average_run(table, source, by_period, np.array(out_of_stock), default)
    factor = source.factor(table.time_unit)
    return values if factor == 1 else values * factor


def _read_marks(table: SkuTable, source: Source, column: _FigureColumn) -> Flags:
    """Read dashes and, in a run, marks such as "OOS". Returns the rows marked as out of stock."""
    numbers = column.numbers
    is_run = len(source.places) > 1 and not source.is_sum
    out_of_stock = np.zeros(len(table), dtype=bool)
    indices = np.array(sorted(numbers.unreadable), dtype=int)
    texts = table.pick(column.place, indices).labels()
    for index, text in zip(indices.tolist(), texts, strict=True):
        if is_run and text.casefold() in OUT_OF_STOCK:
            out_of_stock[index] = True
            numbers.values[index] = np.nan
            del numbers.unreadable[index]
        elif text in DASHES and source.name in _VALUE_OF_DASH:
            numbers.values[index] = _VALUE_OF_DASH[source.name]
            del numbers.unreadable[index]
    return out_of_stock


def _fail_unreadable_cells(
    table: SkuTable, name: str, column: _FigureColumn, options: SkuOptions
) -> None:
    """Fail the row of each bad cell. Outside Excel, a decimal mark in doubt refuses the table."""
    for index, fault in faults_of(name, column.numbers, column.place).items():
        why = column.numbers.unreadable.get(index)
        if why and why.undecided and not options.in_excel:
            raise UserError(table.explain(index, [fault]), " ", SAY_THE_DECIMAL_MARK)
        table.fail(index, fault)


def _rows_in_packs(table: SkuTable, source: Source, columns: list[_FigureColumn]) -> Flags:
    """The rows on which an input is by the pack, going by its header or by the cell's own unit."""
    in_packs = np.full(len(table), source.in_packs)
    if source.name != "pack_size":
        for column in columns:
            indices = [index for index, unit in column.units.items() if unit.in_packs]
            in_packs[indices] = True
    return in_packs


def _fail_merged_amounts(table: SkuTable) -> None:
    """Fail the SKUs that share one merged cell for an amount, as it may be their sum."""
    name_at = {}
    for name in ADDITIVE:
        if name in table.sources:
            for place in table.sources[name].places:
                name_at[place] = name
    for area in table.grid.merged:
        if area.left not in name_at:
            continue
        start, end = np.searchsorted(table.rows, (area.top, area.bottom + 1)).tolist()
        if end - start > 1:
            name = name_at[area.left]
            words = f"{name} is one merged cell, {area.reference}. Give each SKU its own figure."
            for index in range(start, end):
                table.fail(index, Fault(name, Cause.TEXT, words, place=area.left))


def _mend_stand_ins(table: SkuTable) -> None:
    """Replace the values by which other systems say "none"."""
    if "pack_size" in table.given:
        is_zero = table.given["pack_size"] == 0
        note = "pack_size is 0, so single units are ordered."
        _replace_figures(table, "pack_size", is_zero, np.nan, note)
    if "on_order" in table.given:
        is_negative = table.given["on_order"] < 0
        note = "on_order is negative, and is read as 0."
        _replace_figures(table, "on_order", is_negative, 0.0, note)


def _replace_figures(table: SkuTable, name: str, rows: Flags, value: float, note: str) -> None:
    """Give an input this value on these rows, and note it there as a doubt."""
    table.given[name] = np.where(rows, value, table.given[name])
    add_note(table.notes, rows, note)
    add_note(table.row_doubts, rows, note)


def _doubt_bare_holding_rates(table: SkuTable, numbers: Numbers) -> None:
    """Doubt a legal rate above 100% that has no % sign: 2 may be meant as 2%."""
    rates = table.given["holding_rate"]
    is_legal = rates <= INPUTS["holding_rate"].maximum
    too_high = (rates > 1) & is_legal & ~numbers.percent
    findings = [
        f"holding_rate is read as {typed(rate * 100)}% a year: check it."
        for rate in rates[too_high]
    ]
    table.doubt(too_high, as_texts(findings), "Type it with a % sign.")
