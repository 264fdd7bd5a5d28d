"""Takes another system's list of open orders onto the sheet Open orders."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from workbook.files.edits import edited
from workbook.jobs.finishing import LineChanges, enter_changes
from workbook.jobs.importing.rows import laid_over
from workbook.jobs.outcome import JobOutcome
from workbook.loading.counts import days_counted
from workbook.loading.open_orders import pack_sizes_of
from workbook.loading.receipts import read_received
from workbook.loading.sources import Sources
from workbook.orders.lines import is_our_reference
from workbook.results import listings
from workbook.side_tables import OPEN_ORDERS, SIDE_TABLES
from xlsolver.basics.arrays import Flags, Ints, as_texts, fill_blanks
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted, listed, quoted, quoted_list, rounded
from xlsolver.business.keys import NO_ROW
from xlsolver.cells.grid import serials_of
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.open_orders import OpenLines, read_open_orders

_LINES_NAMED = 5
_LISTED = "imported orders"


def take_open_orders(
    outcome: JobOutcome,
    sources: Sources,
    files: Sequence[OpenLines],
    tables: Sequence[SkuTable],
    today: np.datetime64,
) -> str:
    """The files' lines replace those of earlier imports. `tables` give the sizes of packs.

    An order that was saved here stays, as the other system may not know of it yet.
    """
    with sources.reading(OPEN_ORDERS):
        on_sheet = read_open_orders(sources.sheet_entries(OPEN_ORDERS))
    cells = _cells(files, tables)
    found = _same_lines(on_sheet, cells)
    is_done = _finished_here(outcome, sources, on_sheet, cells, found)
    cells, found = {name: values[~is_done] for name, values in cells.items()}, found[~is_done]
    is_ours = np.array([*map(is_our_reference, on_sheet.entries.texts("reference"))], dtype=bool)
    # One that the other system has listed before is its to close.
    known_there = (sources.memory.get(_LISTED) or {}).get("references", [])
    is_ours &= ~np.isin(on_sheet.entries.texts("reference"), known_there)
    is_unlisted = (on_sheet.quantity > 0) & ~np.isin(np.arange(len(is_ours)), found)
    doubles = _doubles(on_sheet, is_unlisted & is_ours, cells, found)
    if doubles:
        found[list(doubles)] = list(doubles.values())
        outcome.ask(
            "These orders were saved here, and the file has them under another number:"
            f" {_described(on_sheet, list(doubles.values()))}. Each will be kept once."
        )
    _check_ordered_twice(outcome, on_sheet, is_unlisted & is_ours, cells, found)
    is_gone = is_unlisted & ~is_ours
    _ask_about_losses(outcome, on_sheet, is_gone, cells, found, today)
    outcome.records[_LISTED] = {"references": sorted(set(cells["reference"]))}

    edits = laid_over(OPEN_ORDERS, on_sheet.entries, cells, found)
    outcome.write(OPEN_ORDERS, edits)
    if is_gone.any():
        lines = on_sheet.entries.lines
        after = sources.with_sheet(OPEN_ORDERS, edited(lines.grid, edits))
        _drop(outcome, after, lines.rows[is_gone])
    return counted(len(found), "open order line")


def _check_ordered_twice(
    outcome: JobOutcome, on_sheet: OpenLines, among: Flags, cells: listings.SideCells, found: Ints
) -> None:
    """The other system may have an order of ours under its own number and quantity."""
    is_double = among & np.isin(on_sheet.entries.texts("sku"), cells["sku"][found == NO_ROW])
    is_double[found[found != NO_ROW]] = False
    if is_double.any():
        outcome.notices.check(
            "The file has a new line for what is also on order here:"
            f" {_described(on_sheet, np.flatnonzero(is_double).tolist())}. Both count. If they are"
            " one order, cancel the one that was saved here."
        )


def _ask_about_losses(
    outcome: JobOutcome,
    on_sheet: OpenLines,
    is_gone: Flags,
    cells: listings.SideCells,
    found: Ints,
    today: np.datetime64,
) -> None:
    """In a usual week, what leaves the list was due before a new count, and is in it."""
    has_fallen = is_gone.copy()
    for line, units in zip(found.tolist(), cells["quantity"], strict=True):
        if line != NO_ROW and not isinstance(units, str):
            has_fallen[line] = units < on_sheet.quantity[line]
    count_day = days_counted(outcome.records, on_sheet.entries.keys)
    is_usual = (on_sheet.due_date < count_day) & (on_sheet.entries.texts("reference") != "")
    is_usual &= count_day == today
    if (is_odd := has_fallen & ~is_usual).any():
        outcome.ask(
            "The file no longer lists these, or lists less, and only what it lists will count as"
            f" on order: {_described(on_sheet, np.flatnonzero(is_odd).tolist())}. If goods have"
            " come since the last count, receive them first."
        )
    if (has_fallen & is_usual).any():
        lines = counted((has_fallen & is_usual).sum(), "line")
        outcome.asides.append(f"The count is taken to hold what has left the list, on {lines}.")


def _drop(outcome: JobOutcome, sources: Sources, rows: Ints) -> None:
    """They are not logged as cancelled, so that the next file may bring them back."""
    lines = read_open_orders(sources.sheet_entries(OPEN_ORDERS))
    nothing = np.zeros(len(lines.entries))
    changes = LineChanges(
        is_changed=np.isin(lines.entries.lines.rows, rows),
        received=nothing,
        day=lines.arrived_on,
        cancelled=nothing,
        to_come=nothing,
        notes=as_texts([f"{rounded(one)} left the imported list" for one in lines.quantity]),
    )
    enter_changes(outcome, sources, lines, changes)


def _finished_here(
    outcome: JobOutcome,
    sources: Sources,
    on_sheet: OpenLines,
    cells: dict[str, np.ndarray],
    found: Ints,
) -> Flags:
    """The files' lines that were received or cancelled here, and must not come twice.

    Of a line that has come in part, `cells` is left with what is still open here.
    """
    log = read_received(sources, Notices())
    if log is None:
        return np.zeros(len(found), dtype=bool)
    logged = listings.cells_of(log.entries)
    has_units = (log.units > 0) | (log.entries.numbers("cancelled")[0] > 0)
    # An order that was saved here may go by another number there.
    is_ours = has_units & np.array([*map(is_our_reference, logged["reference"])], dtype=bool)
    keys = {key for key, counts in zip(_keys(logged), has_units, strict=True) if counts}
    ours = {key for key, counts in zip(_keys(logged, False), is_ours, strict=True) if counts}
    pairs = zip(_keys(cells), _keys(cells, False), strict=True)
    is_known = np.array([key in keys or bare in ours for key, bare in pairs], dtype=bool)

    still_open = np.append(on_sheet.quantity, 0)[found]
    is_more = np.array(
        [
            not isinstance(units, str) and units > left
            for units, left in zip(cells["quantity"], still_open, strict=True)
        ],
        dtype=bool,
    )
    is_behind = is_known & is_more
    if is_behind.any():
        names = quoted_list(cells["sku"][is_behind], _LINES_NAMED)
        outcome.notices.check(
            f"The file still has on order what was received or cancelled here, of {names}. That is"
            " not counted again. If the file is right, delete those lines on the sheet Received."
        )
    cells["quantity"][is_behind] = still_open[is_behind]
    return is_behind & (found == NO_ROW)


def _keys(cells: listings.SideCells, by_reference: bool = True) -> list[tuple[str, ...]]:
    """What tells one line from another. Without an order number, its due date must do."""
    columns = (cells[name] for name in ("sku", "location", "reference", "due_date"))
    return [
        (sku, location, reference if by_reference and reference else f"due {due}")
        for sku, location, reference, due in zip(*columns, strict=True)
    ]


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
        if on_sheet.quantity[line] != 0:
            waiting[key].append(line)
    keys = list(zip(*(cells[name] for name in names), strict=True))
    found, due = np.full(len(keys), NO_ROW), serials_of(on_sheet.due_date)
    # An order may have several lines of one SKU, which their due dates tell apart.
    for needs_same_day in (True, False):
        for new in np.flatnonzero(found == NO_ROW).tolist():
            lines = waiting[keys[new]]
            fitting = [
                one for one in lines if not needs_same_day or due[one] == cells["due_date"][new]
            ]
            if fitting:
                found[new] = fitting[0]
                lines.remove(fitting[0])
    return found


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
