"""Takes a stock count into On hand."""

from datetime import date

import numpy as np

from workbook.jobs.counting import NewCount, take_count
from workbook.jobs.outcome import JobOutcome
from workbook.loading import sheets
from workbook.loading.purposes import TO_IMPORT
from workbook.loading.skus import read_skus
from workbook.loading.sources import Sources
from workbook.results.columns import TEXT, Listed
from workbook.results.placement import free_places, new_changes, protected
from workbook.side_tables import STOCK_COUNT
from xlsolver.basics.arrays import Flags
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.stock import read_stock_count

_HEADERS = {"sku": "SKU", "location": "Location", "on_hand": "On hand"}


def import_count(sources: Sources, today: date, count: Entries, is_pasted: bool) -> JobOutcome:
    with sources.reading(STOCK_COUNT):
        units = read_stock_count(count)
    outcome = JobOutcome(notices=sources.notices_of(STOCK_COUNT, count))
    table = read_skus(sources, TO_IMPORT, None, Notices())
    found = table.match(count.keys)
    is_matched = found.rows >= 0
    if not is_matched.any():
        raise UserError(f"Nothing was changed: no SKU of {count.name} is on the SKUs sheet.")
    source = table.sources.get("on_hand")
    if source and source.in_packs:
        raise UserError("Nothing was changed: On hand is in packs, but a count is in units.")

    lines = np.bincount(found.rows[is_matched], minlength=len(table))
    totals = np.bincount(found.rows[is_matched], units[is_matched], len(table)).astype(float)
    changes = new_changes(table)
    place = source.places[0] if source else free_places(table, 1)[0]
    if not source:
        changes.new_headers[place] = _HEADERS["on_hand"]
    is_formula = (lines > 0) & protected(table, place, table.rows)
    is_written = (lines > 0) & ~is_formula & ~np.isnan(totals)
    outcome.change_skus(changes)
    at, day = np.flatnonzero(lines), np.datetime64(today, "D")
    new = NewCount(
        count.name,
        table.keys.take(at),
        at,
        table.rows[at],
        totals[at],
        np.full(len(at), day),
        np.flatnonzero(np.isnan(totals[at])).tolist(),
    )
    take_count(outcome, sources, table, day, new, place)

    names, remark_on = table.keys.names(), outcome.notices.remark_on
    remark_on("In the count but not on the SKUs sheet", count.keys.names()[found.unknown])
    remark_on("Left alone, as the count does not say which row is meant", names[found.contested])
    remark_on("On several lines of the count, which are added up", names[lines > 1])

    is_unplaced = ~(is_matched & is_written[found.rows])
    _leave_on_sheet(outcome, sources, count, is_unplaced)
    summary = f"took the stock of {counted(is_written.sum(), 'SKU')} from {count.name}"
    if is_unplaced.any():
        summary += f"; {counted(is_unplaced.sum(), 'line')} could not be placed, see Stock count"
    shown = STOCK_COUNT if is_pasted or is_unplaced.any() else ""
    outcome.sum_up(sources, today, f"{summary}.", shown)
    return outcome


def _leave_on_sheet(outcome: JobOutcome, sources: Sources, count: Entries, is_left: Flags) -> None:
    """Last week's lines must not stay below a shorter paste, or be taken in twice."""
    grid = sources.needed_sheet(STOCK_COUNT)
    if is_left.any():
        columns = [
            Listed(header, count.texts(name)[is_left], TEXT)
            for name, header in _HEADERS.items()
            if name in count.places
        ]
        outcome.replace_table(STOCK_COUNT, grid, columns)
    elif sheets.has_lines(grid, STOCK_COUNT):
        outcome.clear(STOCK_COUNT, grid, sheets.top_row(grid, STOCK_COUNT))
