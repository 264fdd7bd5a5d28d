"""Writes the totals of each period on the sheet Sales, around the planner's own cells."""

from collections.abc import Sequence

import numpy as np

from workbook.files.edits import Edit
from workbook.jobs.outcome import JobOutcome
from workbook.loading.kept_sales import KeptSales
from workbook.loading.sales_sheet import LOCATION_HEADER, SalesSheet
from workbook.loading.sheets import TOP_ROW
from workbook.results import listings
from workbook.results.columns import TEXT, Listed
from workbook.side_tables import SALES
from xlsolver.basics.arrays import Flags, Ints, Texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import counted, rounded
from xlsolver.business.keys import Keys
from xlsolver.business.sales import PeriodSales
from xlsolver.cells.grid import MAX_COLUMNS, MAX_ROWS, Grid
from xlsolver.tables.layout.amounts import UNKNOWN
from xlsolver.tables.ledger.blocks import Ledger, as_day
from xlsolver.tables.ledger.joining import Join


def show_totals(outcome: JobOutcome, grid: Grid, keys: Keys, totals: PeriodSales) -> None:
    """In place of all that the sheet holds."""
    _replace(outcome, grid, listings.sales_columns(keys, totals))


def show_sales(outcome: JobOutcome, grid: Grid, kept: KeptSales, join: Join) -> None:
    """The sheet as it is `kept`, with what the join has added or changed."""
    ledger, sheet = join.ledger, kept.sheet
    periods = kept.periods_to_show(ledger)
    series = kept.series_to_show(ledger, join.is_listed)
    keys = ledger.series_keys.take(series)
    cells = {day: _cells_of(ledger, day, series) for day in periods}
    if sheet:
        _name_cells_kept(outcome, sheet, kept, ledger)
        if _follows_on(sheet, periods, keys) or _has_more_than_totals(sheet, kept):
            _extend(outcome, sheet, kept, keys, cells)
            return
    for day, shown in kept.columns.items():
        own = np.flatnonzero(shown.is_own)
        cells[day][own] = listings.sales_cells(shown.units[own])
    columns = listings.sales_key_columns(keys)
    _replace(outcome, grid, columns + [Listed(str(as_day(day)), cells[day]) for day in periods])


def _cells_of(ledger: Ledger, day: int, series: Ints) -> Texts:
    cells = listings.sales_cells(ledger.totals(day)[series])
    cells[ledger.is_unknown(day)[series]] = UNKNOWN
    return cells


def _replace(outcome: JobOutcome, grid: Grid, columns: Sequence[Listed]) -> None:
    _check_room(TOP_ROW + len(columns[0].values), len(columns))
    outcome.replace_table(SALES, grid, columns)


def _check_room(last_row: int, last_place: int) -> None:
    if last_place > MAX_COLUMNS or last_row > MAX_ROWS:
        raise UserError("The sales have too many SKUs or periods for a sheet. Export fewer.")


def _follows_on(sheet: SalesSheet, periods: list[int], keys: Keys) -> bool:
    """Whether all new columns belong at the right."""
    needs_location = keys.locations is not None and sheet.location_place is None
    return not needs_location and periods[: len(sheet.places)] == list(sheet.places)


def _has_more_than_totals(sheet: SalesSheet, kept: KeptSales) -> bool:
    """Then no cell may move, as the planner's own would no longer stand beside it."""
    grid = sheet.grid
    ours = {sheet.sku_place, sheet.location_place, *sheet.places.values()}
    has_own_columns = len(grid.filled_rows(grid.columns.keys() - ours, sheet.header_row - 1)) > 0
    has_own_rows = len(grid.filled_rows(grid.columns, sheet.header_row)) > len(kept.rows)
    formulas = (grid.pick(place, kept.rows).formulas for place in grid.columns)
    has_formulas = any(flags is not None and flags.any() for flags in formulas)
    return has_own_columns or has_own_rows or has_formulas


def _extend(
    outcome: JobOutcome, sheet: SalesSheet, kept: KeptSales, keys: Keys, cells: dict[int, Texts]
) -> None:
    """New columns go to the right of all that is there, and new rows below."""
    last_row, last_place = _last_used(sheet)
    old_count = len(kept.rows)
    new_rows = last_row + 1 + np.arange(len(keys) - old_count)
    headers: list[Edit] = []

    def new_column(header: str) -> int:
        place = last_place + len(headers) + 1
        headers.append(Edit.cell(sheet.header_row, place, header, number_format=TEXT))
        return place

    edits = [Edit(sheet.sku_place, new_rows, keys.skus[old_count:], number_format=TEXT)]
    if keys.locations is not None:
        place = sheet.location_place or new_column(LOCATION_HEADER)
        edits.append(Edit(place, new_rows, keys.locations[old_count:], number_format=TEXT))
    for day, values in cells.items():
        place = sheet.places.get(day) or new_column(str(as_day(day)))
        changes = _changes(kept, day, values[:old_count])
        edits.append(Edit(place, kept.rows[changes], values[:old_count][changes]))
        edits.append(Edit(place, new_rows, values[old_count:]))
    _check_room(last_row + len(new_rows), last_place + len(headers))
    outcome.write(SALES, headers)
    outcome.write(SALES, edits)


def _last_used(sheet: SalesSheet) -> tuple[int, int]:
    """The last row and column with a value or a formula, from the headers down."""
    last_row, last_place = sheet.header_row, sheet.sku_place
    for place, column in sheet.grid.columns.items():
        rows = column.rows[column.used() & (column.rows >= sheet.header_row)]
        if len(rows):
            last_row, last_place = max(last_row, int(rows[-1])), max(last_place, place)
    return last_row, last_place


def _changes(kept: KeptSales, day: int, values: Texts) -> Flags:
    """The rows of the sheet whose cell for this period is to be written."""
    shown = kept.columns.get(day)
    if shown is None:
        return np.ones(len(values), dtype=bool)
    old = np.where(shown.is_unknown, UNKNOWN, shown.units.astype(object))
    changes: Flags = (old != values) & ~shown.is_own
    return changes


def _name_cells_kept(
    outcome: JobOutcome, sheet: SalesSheet, kept: KeptSales, ledger: Ledger
) -> None:
    """The figures that the planner typed, where the export now has others."""
    found = []
    for day, shown in kept.columns.items():
        if not shown.is_own.any():
            continue
        before, now = (one.totals(day)[kept.series] for one in (kept.ledger, ledger))
        is_news = ~np.isnan(now) & ~np.isclose(now, before) & ~np.isclose(now, shown.units)
        for index in np.flatnonzero(shown.is_own & is_news & ~np.isnan(shown.units)):
            address = sheet.grid.address(int(kept.rows[index]), sheet.places[day])
            found.append(f"{address}, where the export has {rounded(now[index])}")
    if found:
        outcome.notices.check(
            f"What you typed is kept in {counted(len(found), 'cell')} of the sales, such as"
            f" {found[0]}. Type the export's figure there if it is the right one."
        )
