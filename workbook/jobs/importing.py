"""Import: a sales export into the Sales sheet, or a stock count into On hand."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from workbook.excel.answer import Plan
from workbook.excel.live_book import LiveBook
from workbook.files.edits import Edit
from workbook.jobs.save import finish, put_date
from workbook.loading import sources as sheets
from workbook.loading.account import Account
from workbook.loading.answers import SALES, STOCK_COUNT
from workbook.loading.loader import Job
from workbook.loading.sales import read_sales
from workbook.loading.sources import TOP_ROW, Sources
from workbook.results import listings
from workbook.results.columns import Listed
from workbook.results.placement import free_places, new_changes, protected
from xlsolver.basics.arrays import Floats, as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Words
from xlsolver.basics.words import counted
from xlsolver.business.keys import Keys
from xlsolver.cells.grid import MAX_COLUMNS, MAX_ROWS
from xlsolver.tables.layout.headers import USUAL, roles_of
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import Periodic, by_period
from xlsolver.tables.side.entries import Entries, kind_of
from xlsolver.tables.side.open_orders import STOCK_COUNT_NAMES, read_stock_count

_STOCK = Job(("on_hand",), required=(), reads_sales=False, uses_forecast=False)


def import_file(live: LiveBook, name: str) -> Plan:
    """Without a name, the count that is pasted on its sheet. A file shows by itself what it is."""
    if not name:
        if (count := _read_count(live.sources)) is None:
            raise UserError("Paste the count here first, or click Import on Start to pick a file.")
        return _take_count(live, *count, is_pasted=True)
    sources = replace(live.sources, files=dict.fromkeys((SALES, STOCK_COUNT), Path(name)))
    account, refusals = Account(), []
    try:
        count = _read_count(sources)
    except UserError as error:
        count, refusals = None, [error.words]
    if count and _says_stock(count[0]):
        return _take_count(live, *count, is_pasted=False)
    try:
        history = read_sales(sources, account)
    except UserError as error:
        if count and not _has_dates(count[0]):
            return _take_count(live, *count, is_pasted=False)
        raise UserError(Words.joined("\n\n", dict.fromkeys([error.words, *refusals]))) from None
    assert history
    return _take_sales(live, history, Path(name).name, account)


def _read_count(sources: Sources) -> tuple[Entries, Floats, str] | None:
    with sources.reading(STOCK_COUNT):
        options = sources.options(STOCK_COUNT, sum(STOCK_COUNT_NAMES, ()))
        found = sources.find(STOCK_COUNT, kind_of("stock_count", *STOCK_COUNT_NAMES, options))
        return found and (*read_stock_count(found[0], options), found[1])


def _has_dates(entries: Entries) -> bool:
    lines = entries.lines
    return any(lines.content(place).holds_dates for place in entries.chooser.unused[:30])


def _says_stock(entries: Entries) -> bool:
    """A count names its stock as such, and each SKU about once. Sales repeat theirs."""
    header = entries.lines.headers.get(entries.places["on_hand"], "")
    is_named = roles_of(header, "stock_count").get("on_hand", USUAL) <= USUAL + 1
    return is_named and (
        2 * len(set(entries.keys.names())) > len(entries) or not _has_dates(entries)
    )


def _take_count(
    live: LiveBook, entries: Entries, stock: Floats, name: str, is_pasted: bool
) -> Plan:
    table, account, plan = live.week(_STOCK).table, Account(), Plan()
    account.of_entries(entries, name, STOCK_COUNT, is_own_sheet=is_pasted)
    found, names = table.match(entries.keys), table.keys.names()
    matched = found.rows >= 0
    if not matched.any():
        raise UserError(f"Nothing was changed: no SKU of {name} is on the SKUs sheet.")
    lines = np.bincount(found.rows[matched], minlength=len(table))
    totals = np.bincount(found.rows[matched], stock[matched], len(table))
    changes, source = new_changes(table), table.sources.get("on_hand")
    if source and source.in_packs:
        raise UserError("Nothing was changed: On hand is in packs, but a count is in units.")
    place = source.places[0] if source else free_places(table, 1)[0]
    changes.new_headers = {} if source else {place: "On hand"}
    kept = (lines > 0) & protected(table, place, table.rows)
    written = (lines > 0) & ~kept & ~np.isnan(totals)
    changes.edits.append(Edit(place, table.rows[written], totals[written]))
    plan.change_skus(changes)
    account.notices.remark_on(
        "In the count but not on the SKUs sheet", entries.keys.names()[found.unknown]
    )
    account.notices.remark_on(
        "Not in the count, so left as they were", names[(lines == 0) & ~found.contested]
    )
    account.notices.remark_on(
        "Left alone, as the count does not say which row is meant", names[found.contested]
    )
    account.notices.remark_on("Left alone, as On hand is a formula", names[kept])
    account.notices.remark_on("On several lines of the count, which are added up", names[lines > 1])

    grid, left = live.sheet(STOCK_COUNT), ~(matched & written[found.rows])
    shown = {"SKU": "sku", "Location": "location", "On hand": "on_hand"}
    rest = [
        Listed(h, entries.texts(n)[left], listings.TEXT)
        for h, n in shown.items()
        if n in entries.places
    ]
    top = TOP_ROW if sheets.has_title(grid, STOCK_COUNT) else 1
    # Last week's lines must not stay below a shorter paste, or be taken in twice.
    if left.any():
        plan.replace(STOCK_COUNT, grid, rest, top)
    elif is_pasted or sheets.has_lines(grid, STOCK_COUNT):
        plan.clear(STOCK_COUNT, grid, top)
    put_date(plan, live, sheets.STOCK_COUNTED, live.day)
    words = f"took the stock of {counted(written.sum(), 'SKU')} from {name}"
    words += f"; {counted(left.sum(), 'line')} could not be placed, see Stock count" * bool(
        left.any()
    )
    return finish(plan, live, f"{words}.", account, STOCK_COUNT if is_pasted or left.any() else "")


def _take_sales(live: LiveBook, history: History, name: str, account: Account) -> Plan:
    """As totals of each period, which fit on a sheet however many lines there were."""
    unit, grid, plan = (
        live.settings.time_unit if live.settings else "week",
        live.sheet(SALES),
        Plan(),
    )
    keys, periodic = history.keys, by_period(history, unit)
    words, earlier = f"took {periodic} of sales from {name}", _on_the_sheet(live)
    joined = _after(earlier, unit, keys, periodic) if earlier else None
    if joined:
        keys, periodic = joined
        words += f", which makes {counted(periodic.sales.shape[1], periodic.unit)} in all"
    if sheets.has_lines(grid, SALES) and not (joined and earlier and earlier.step.unit):
        fate = "added up by the period" if joined else "replaced"
        plan.question = f"What the sheet {grid.sheet} holds now will be {fate}. Go on?"
    columns = listings.sales_columns(keys, periodic)
    if len(columns) > MAX_COLUMNS or len(keys) + TOP_ROW > MAX_ROWS:
        raise UserError(f"{name} has too many SKUs or periods for a sheet. Export fewer.")
    plan.replace(SALES, grid, columns, TOP_ROW if sheets.has_title(grid, SALES) else 1)
    if periodic.dated:
        put_date(plan, live, sheets.SALES_END, (periodic.starts[-1] - 1).item())
    account.notices += periodic.doubts(live.day)
    readings = account.notices.of(Level.READING)
    account.notices.remark(Words.joined("\n", [reading.words for reading in readings]))
    return finish(plan, live, f"{words}.", account, SALES)


def _on_the_sheet(live: LiveBook) -> History | None:
    try:
        return read_sales(live.sources, Account())
    except UserError:
        return None


def _after(earlier: History, unit: str, keys: Keys, new: Periodic) -> tuple[Keys, Periodic] | None:
    """The sheet's periods with the new ones laid over them, if the two are of one business."""
    try:
        old = by_period(earlier, unit)
    except UserError:
        return None
    pairs = [list(zip(one.skus, one.places(), strict=True)) for one in (earlier.keys, keys)]
    alike = old.unit == new.unit and old.dated and new.dated
    in_step = old.unit != "week" or not (new.starts[0] - old.starts[0]).astype(int) % 7
    if not (alike and in_step and set(pairs[0]) & set(pairs[1])):
        return None
    rows = {pair: row for row, pair in enumerate(dict.fromkeys([*pairs[0], *pairs[1]]))}
    ends = np.concatenate([old.starts, new.starts])
    if old.unit == "month":
        starts = np.arange(ends.min(), ends.max() + 32, dtype="datetime64[M]").astype(
            "datetime64[D]"
        )
        starts = starts[starts <= ends.max()]
    else:
        starts = np.arange(ends.min(), ends.max() + 1, 7 if old.unit == "week" else 1)
    sales = np.full((len(rows), len(starts) - 1), np.nan)
    for own, part in zip(pairs, (old, new), strict=True):
        known = np.flatnonzero(~np.isnan(part.sales).all(axis=0))
        columns = np.searchsorted(starts, part.starts[known])
        # A SKU that an export does not list sold nothing, unless it is known to have.
        sales[:, columns] = np.where(np.isnan(sales[:, columns]).all(axis=0), 0, sales[:, columns])
        sales[np.ix_(np.array([rows[pair] for pair in own]), columns)] = part.sales[:, known]
    skus, places = (as_texts(one) for one in zip(*rows, strict=True))
    return Keys(skus, places if any(places) else None), replace(new, sales=sales, starts=starts)
