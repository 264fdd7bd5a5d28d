"""Takes another system's list of open orders onto the sheet Open orders."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from workbook.files.edits import Edit
from workbook.jobs.importing.rows import by_place, edits_on, rows_for
from workbook.jobs.outcome import JobOutcome
from workbook.loading.open_orders import pack_sizes_of
from workbook.loading.sources import Sources
from workbook.orders.lines import is_our_reference
from workbook.results import listings
from workbook.side_tables import OPEN_ORDERS, SIDE_TABLES
from xlsolver.basics.arrays import Flags, Ints, fill_blanks
from xlsolver.basics.words import counted, listed, quoted, rounded
from xlsolver.business.keys import NO_ROW
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.open_orders import OpenLines, read_open_orders

_LINES_NAMED = 5


def take_open_orders(
    outcome: JobOutcome, sources: Sources, files: Sequence[OpenLines], tables: Sequence[SkuTable]
) -> str:
    """The files' lines replace those of earlier imports. `tables` give the sizes of packs.

    An order that was saved here stays, as the other system may not know of it yet.
    """
    with sources.reading(OPEN_ORDERS):
        on_sheet = read_open_orders(sources.sheet_entries(OPEN_ORDERS))
    cells = _cells(files, tables)
    found = _same_lines(on_sheet, cells)
    is_ours = np.array([*map(is_our_reference, on_sheet.entries.texts("reference"))], dtype=bool)
    is_unlisted = (on_sheet.quantity > 0) & ~np.isin(np.arange(len(is_ours)), found)
    doubles = _doubles(on_sheet, is_unlisted & is_ours, cells, found)
    if doubles:
        found[list(doubles)] = list(doubles.values())
        outcome.ask(
            "These orders were saved here, and the file has them under another number:"
            f" {_described(on_sheet, list(doubles.values()))}. Each will be kept once."
        )
    lines, places = on_sheet.entries.lines, on_sheet.entries.places
    if (is_gone := is_unlisted & ~is_ours).any():
        outcome.ask(
            "The file no longer lists these, so they will not count as on order:"
            f" {_described(on_sheet, np.flatnonzero(is_gone).tolist())}."
        )
        # What has come of such a line is still a receipt.
        closed = Edit(places["quantity"], lines.rows[is_gone], on_sheet.arrived[is_gone])
        outcome.write(OPEN_ORDERS, [closed])

    # Goods that were ticked off here may still be open there, and must not come twice.
    has_receipt = np.append(on_sheet.arrived > 0, False)[found]
    cells["quantity"][has_receipt] = ""
    rows = rows_for(found, lines.rows, lines.grid, lines.header_row)
    columns = zip(cells, listings.side_columns(OPEN_ORDERS, cells), strict=True)
    places = listings.sheet_places(OPEN_ORDERS, on_sheet.entries)
    outcome.write(OPEN_ORDERS, edits_on(rows, by_place(columns, places), lines.grid))
    return counted(len(rows), "open order line")


def _cells(files: Sequence[OpenLines], tables: Sequence[SkuTable]) -> dict[str, np.ndarray]:
    """What is still to come, by the sheet's column names."""
    listed_files = []
    for lines in files:
        sizes = np.full(len(lines.entries), np.nan)
        for table in tables:
            sizes = fill_blanks(sizes, pack_sizes_of(lines, table))
        listed_files.append(listings.open_order_columns(lines, sizes))
    return {
        column.name: np.concatenate([one[index].values.astype(object) for one in listed_files])
        for index, column in enumerate(SIDE_TABLES[OPEN_ORDERS].sheet_columns)
    }


def _same_lines(on_sheet: OpenLines, cells: dict[str, np.ndarray]) -> Ints:
    """For each line of the files, the sheet's open line of that order and SKU, or NO_ROW."""
    names = ("reference", "sku", "location")
    waiting: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for line, key in enumerate(zip(*map(on_sheet.entries.texts, names), strict=True)):
        if on_sheet.quantity[line] != 0 or (key[0] and on_sheet.arrived[line]):
            waiting[key].append(line)
    keys = zip(*(cells[name] for name in names), strict=True)
    return np.array([waiting[key].pop(0) if waiting[key] else NO_ROW for key in keys], np.int64)


def _doubles(
    on_sheet: OpenLines, among: Flags, cells: dict[str, np.ndarray], found: Ints
) -> dict[int, int]:
    """By new line of the files: the sheet's line of the same SKU and quantity."""
    skus = on_sheet.entries.texts("sku")
    candidates = {(skus[line], on_sheet.quantity[line]): line for line in np.flatnonzero(among)}
    doubles = {}
    for line in np.flatnonzero(found == NO_ROW).tolist():
        if (key := (cells["sku"][line], cells["quantity"][line])) in candidates:
            doubles[line] = int(candidates.pop(key))
    return doubles


def _described(on_sheet: OpenLines, lines: list[int]) -> str:
    skus, references = on_sheet.entries.texts("sku"), on_sheet.entries.texts("reference")
    described = []
    for line in lines:
        on_order = f" on {references[line]}" if references[line] else ""
        described.append(f"{rounded(on_sheet.quantity[line])} of {quoted(skus[line])}{on_order}")
    return listed(described, _LINES_NAMED)
