"""Reads the events, and finds the SKUs that each is about."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbook.loading.sales import successors
from workbook.loading.sources import Sources
from workbook.loading.stock_outs import stock_outs_of
from workbook.side_tables import EVENTS
from xlsolver.basics.arrays import Flags, Ints
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.business.business import Business
from xlsolver.business.events import Events, Extras, Promotions, StockOuts
from xlsolver.business.keys import Keys
from xlsolver.business.sales import Sales
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.events import EXTRA, OUT_OF_STOCK, PROMOTION, EventLines, read_events
from xlsolver.tables.side.stock import NO_END

_LINES_NAMED = 3


def events_of(
    business: Business, table: SkuTable | None, sources: Sources, notices: Notices
) -> Events:
    """For a business that has sales. `table` holds its items, if it has any."""
    sales = business.sales
    assert sales is not None
    stock_outs = stock_outs_of(sales, sources, notices)
    lines = _read_lines(sources, notices)
    if lines is None:
        return Events(stock_outs)
    if not sales.by_series.dated:
        notices.check(
            f"No event in {lines.entries.name} is used, as the sales' periods name no year. Head"
            " the sales with dates."
        )
        return Events(stock_outs)

    subjects = _subjects_of(lines, sales, table, notices)
    _tell_of_idle_lines(lines, subjects, business, notices)
    _check_open_ends(lines, subjects, sales, notices)
    line, series = _pairs(subjects.series, lines.kind == OUT_OF_STOCK)
    stock_outs = StockOuts(
        series=np.append(stock_outs.series, series),
        first_day=np.append(stock_outs.first_day, lines.first_day[line]),
        last_day=np.append(stock_outs.last_day, lines.last_day[line]),
    )
    line, row = _pairs(subjects.rows, lines.kind == PROMOTION)
    promotions = Promotions(row, lines.first_day[line], lines.last_day[line], lines.uplift[line])
    line, row = _pairs(subjects.rows, lines.kind == EXTRA)
    extras = Extras(row, lines.first_day[line], lines.last_day[line], lines.quantity[line])
    return Events(stock_outs, promotions, extras)


def check_events_without_sales(sources: Sources, notices: Notices) -> None:
    if entries := sources.entries(EVENTS):
        notices.check(
            f"No event in {entries.name} is used, as there are no sales to forecast from."
        )


def where_events_go(sources: Sources) -> str:
    if files := sources.exports_of(EVENTS):
        return f"in {files[0].name}"
    if sheet := sources.sheet(EVENTS):
        return f"on the sheet {sheet.sheet}"
    if sources.has_sheets:
        return "on the sheet Events, which xlsolver upgrade adds"
    return "in a file for --events"


def _read_lines(sources: Sources, notices: Notices) -> EventLines | None:
    entries = sources.entries(EVENTS)
    if entries is None:
        return None
    with sources.reading(EVENTS):
        lines = read_events(entries)
    if count := int((~lines.is_usable).sum()):
        notices.error(f"Not used until mended: {counted(count, 'line')} of {entries.name}.")
    notices += sources.notices_of(EVENTS, entries)
    return lines


class _KeyIndex:
    """Finds all the entries of some keys that an event's SKU and location fit."""

    def __init__(self, keys: Keys) -> None:
        self._locations = keys.places()
        self._entries_of: dict[str, list[int]] = defaultdict(list)
        for entry, sku in enumerate(as_seen(keys.skus.tolist())):
            self._entries_of[sku].append(entry)
        self._entries_of[""] = list(range(len(keys)))

    def fitting(self, sku: str, location: str) -> list[int]:
        """A blank SKU fits all, and a blank location on either side fits any."""
        entries = self._entries_of.get(sku, [])
        if not location:
            return entries
        there = [entry for entry in entries if self._locations[entry] == location]
        return there or [entry for entry in entries if not self._locations[entry]]


@dataclass(frozen=True)
class _Subjects:
    """For each line, what it is about. Nothing for one that cannot be used."""

    rows: list[list[int]]
    # Only for a time out of stock.
    series: list[list[int]]


def _subjects_of(
    lines: EventLines, sales: Sales, table: SkuTable | None, notices: Notices
) -> _Subjects:
    item_keys = sales.keys if table is None else table.keys
    successor = np.arange(len(item_keys)) if table is None else successors(table)
    among_items, among_series = _KeyIndex(item_keys), _KeyIndex(sales.keys)
    skus, locations = lines.entries.keys.skus, lines.entries.keys.places()
    subjects = _Subjects([[] for _ in skus], [[] for _ in skus])
    unknown = []
    for line in np.flatnonzero(lines.is_usable).tolist():
        sku, location = skus[line], locations[line]
        series = among_series.fitting(sku, location)
        items = np.unique(successor[among_items.fitting(sku, location)])
        rows = np.union1d(items, sales.row_of_series[series])
        if lines.kind[line] == EXTRA and len(items):
            # Sales of other locations may have rows of their own, which would double the units.
            rows = items
        if not len(rows):
            unknown.append(line)
        elif lines.kind[line] == EXTRA and sku and len(rows) > 1:
            notices.error(
                f"{lines.entries.place_of(line, 'location')}: {quoted(sku)} is at {len(rows)}"
                " locations. Type under Location which of them has the extra."
            )
        else:
            subjects.rows[line] = rows.tolist()
        if lines.kind[line] == OUT_OF_STOCK:
            # A new name may have no sales yet but those of the SKU that it replaces.
            subjects.series[line] = series or _series_of(items, sales)
    if unknown:
        notices.check(
            f"These events are not used, as there is no such SKU: {_described(lines, unknown)}."
            " Spell each as in your list."
        )
    has_locations = any(item_keys.places()) or any(sales.keys.places())
    _check_wide_lines(lines, has_locations, notices)
    return subjects


def _series_of(rows: Ints, sales: Sales) -> list[int]:
    return np.flatnonzero(np.isin(sales.row_of_series, rows)).tolist()


def _check_wide_lines(lines: EventLines, has_locations: bool, notices: Notices) -> None:
    """Lines that reach further than the planner may have meant."""
    entries = lines.entries
    is_extra_for_all = lines.is_usable & (lines.kind == EXTRA) & (entries.texts("sku") == "")
    if len(found := np.flatnonzero(is_extra_for_all)):
        notices.check(
            f"{entries.place_of(found[0], 'sku')}: an extra without a SKU adds its units to every"
            " SKU. If it is for one, name it."
        )
    is_local = lines.is_usable & (entries.texts("location") != "")
    if not has_locations and len(found := np.flatnonzero(is_local)):
        notices.check(
            "Neither the SKUs nor the sales have locations, so these events count everywhere:"
            f" {_described(lines, found)}."
        )


def _tell_of_idle_lines(
    lines: EventLines, subjects: _Subjects, business: Business, notices: Notices
) -> None:
    """A slip in the year would otherwise go unseen."""
    assert business.sales is not None
    first_day = business.sales.by_series.starts[0]
    has_rows = np.array([bool(rows) for rows in subjects.rows], dtype=bool)
    has_series = np.array([bool(series) for series in subjects.series], dtype=bool)
    is_stock_out = has_rows & (lines.kind == OUT_OF_STOCK)
    is_idle_because = {
        f"they end before the sales begin on {first_day}": has_rows & (lines.last_day < first_day),
        "only a past time out of stock counts": is_stock_out
        & (lines.first_day > business.calendar.today),
        "those SKUs have no sales to correct": is_stock_out & ~has_series,
    }
    for reason, is_idle in is_idle_because.items():
        if is_idle.any():
            described = _described(lines, np.flatnonzero(is_idle))
            notices.remark(f"These events change nothing, as {reason}: {described}.")


def _check_open_ends(
    lines: EventLines, subjects: _Subjects, sales: Sales, notices: Notices
) -> None:
    """A time out of stock that is never closed would hide all later sales."""
    sold = sales.by_series
    locations = lines.entries.texts("location")
    outlived = []
    for line in np.flatnonzero(lines.last_day == NO_END).tolist():
        series = subjects.series[line]
        if not locations[line]:
            # It also hides those of the SKU that has replaced this one.
            series = _series_of(sales.row_of_series[series], sales)
        is_later = sold.starts[:-1] >= lines.first_day[line]
        if (sold.units[series][:, is_later] > 0).any():
            outlived.append(line)
    if outlived:
        notices.check(
            f"Still marked out of stock, but has sold since: {_described(lines, outlived)}. Those"
            " sales are not counted until you type the last day without stock under To."
        )


def _pairs(subjects: list[list[int]], is_wanted: Flags) -> tuple[Ints, Ints]:
    """An entry for each subject of each wanted line: the line, and the subject."""
    wanted = np.flatnonzero(is_wanted)
    chosen = [subjects[line] for line in wanted.tolist()]
    counts = np.array([len(of_line) for of_line in chosen], dtype=np.int64)
    flat = np.array([subject for of_line in chosen for subject in of_line], dtype=np.int64)
    return np.repeat(wanted, counts), flat


def _described(lines: EventLines, chosen: Sequence[int] | Ints) -> str:
    """Such as: "Beans" (Events!A7) and 2 more."""
    names = lines.entries.keys.names()
    described = []
    for line in chosen:
        name = quoted(names[line].strip()) if names[line] else "all SKUs"
        described.append(f"{name} ({lines.entries.place_of(line, 'sku')})")
    return listed(described, _LINES_NAMED)
