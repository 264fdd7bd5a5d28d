"""The week's tables in the form in which the workbook's own sheets hold them."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from workbook.loading.sales_sheet import LOCATION_HEADER, SKU_HEADER
from workbook.results.columns import DAY, GENERAL, MONEY, TEXT, Listed
from workbook.side_tables import EVENTS, OPEN_ORDERS, SIDE_TABLES, SUPPLIERS
from xlsolver.basics.arrays import Floats, Texts, as_texts, blanks, no_texts
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.basics.words import typed
from xlsolver.business.business import Business
from xlsolver.business.keys import Keys
from xlsolver.business.sales import PeriodSales
from xlsolver.cells.grid import serials_of
from xlsolver.demand.outlook import Outlook
from xlsolver.demand.timeline import EventTimeline
from xlsolver.tables.side import uplifts
from xlsolver.tables.side.columns import Holds
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.events import EventLines
from xlsolver.tables.side.open_orders import OpenLines
from xlsolver.tables.side.suppliers import NO_LINE, SupplierTable

CHART_PERIODS, CHART_AHEAD = 52, 26
_FORMATS = {Holds.TEXT: TEXT, Holds.DATE: DAY, Holds.MONEY: MONEY}

SideCells = Mapping[str, NDArray[np.generic]]
"""By a side table's column names."""


def _period_labels(sales: PeriodSales) -> list[str]:
    starts = sales.starts[:-1]
    if sales.dated:
        return starts.astype(str).tolist()
    if sales.period == "month":
        return [f"{day:%b}" for day in starts.tolist()]
    return [f"{sales.period} {number}" for number in range(1, len(starts) + 1)]


def sales_key_columns(keys: Keys) -> list[Listed]:
    columns = [Listed(SKU_HEADER, keys.skus, TEXT, 30)]
    if keys.locations is not None:
        columns.append(Listed(LOCATION_HEADER, keys.locations, TEXT, 14))
    return columns


def sales_cells(units: Floats) -> Texts:
    """NaN is shown as out of stock."""
    return np.where(np.isnan(units), "OOS", units.astype(object))


def sales_columns(keys: Keys, sales: PeriodSales) -> list[Listed]:
    """A column for each period that the history knows."""
    columns = sales_key_columns(keys)
    for label, units in zip(_period_labels(sales), sales.units.T, strict=True):
        is_unknown = np.isnan(units)
        if not is_unknown.all():
            cells = sales_cells(units) if is_unknown.any() else units
            columns.append(Listed(label, cells, width=11))
    return columns


def chart_columns(business: Business, outlook: Outlook) -> list[Listed]:
    """Each SKU's mean forecast for a period, its last periods, and then the periods ahead.

    The chart of a workbook from an earlier release draws the mean, and finds it by its place.
    """
    sales, size = business.demand_history, len(business.items)
    missing = max(CHART_PERIODS - sales.count, 0)
    recent = np.pad(sales.units[:size, -CHART_PERIODS:], ((0, 0), (missing, 0)))
    labels = [""] * missing + _period_labels(sales)[-CHART_PERIODS:]
    forecast = outlook.demand[:size] * length_in(sales.period, business.time_unit)
    past = [Listed(label, units) for label, units in zip(labels, recent.T, strict=True)]
    skus = Listed("SKU", business.items.keys.skus, TEXT)
    return [skus, Listed("Forecast", forecast), *past, *_periods_ahead(business, outlook)]


def _periods_ahead(business: Business, outlook: Outlook) -> list[Listed]:
    """The first is what is left of today's period. Those beyond a year are blank."""
    sales, size = business.demand_history, len(business.items)
    timeline = EventTimeline.of(sales, business.calendar.today)
    count = min(CHART_AHEAD, PER_YEAR[sales.period])
    ends = (timeline.share_left + np.arange(count)) * outlook.path.period
    until = outlook.path.take(slice(size)).mean_until(np.tile(ends, (size, 1)))
    first_days = timeline.begins[timeline.today :][:count].astype("datetime64[D]")
    labels = first_days.astype(str).tolist() if sales.dated else ["ahead"] * count
    units = np.diff(until, axis=1, prepend=0).round(4)
    ahead = [Listed(label, values) for label, values in zip(labels, units.T, strict=True)]
    return ahead + [Listed("", blanks(size))] * (CHART_AHEAD - count)


def side_columns(kind: str, cells: SideCells) -> list[Listed]:
    """A side table's sheet. A column that is not among the `cells` is blank."""
    count = max(map(len, cells.values()), default=0)
    return [
        Listed(
            column.header,
            cells.get(column.name, no_texts(count)),
            _FORMATS.get(column.holds, GENERAL),
            column.width,
        )
        for column in SIDE_TABLES[kind].sheet_columns
    ]


def sheet_places(kind: str, entries: Entries) -> dict[str, int]:
    """By name, the sheet's own columns. An empty one is known by its header alone."""
    by_header = {header: place for place, header in entries.lines.headers.items()}
    declared = SIDE_TABLES[kind].sheet_columns
    empty = {one.name: by_header[one.header] for one in declared if one.header in by_header}
    return empty | entries.places


def cells_of(entries: Entries) -> dict[str, NDArray[np.generic]]:
    """A side table's cells for its sheet, with numbers and dates as such."""
    cells: dict[str, NDArray[np.generic]] = {}
    for column in entries.layout.columns:
        name = column.name
        if not column.place:
            continue
        if column.holds is Holds.TEXT:
            cells[name] = entries.texts(name)
        elif column.holds is Holds.DATE:
            cells[name] = _as_typed(entries, name, serials_of(entries.days(name)[0]))
        else:
            cells[name] = _as_typed(entries, name, entries.numbers(name)[0])
    return cells


def _as_typed(entries: Entries, name: str, values: Floats) -> NDArray[np.generic]:
    """A cell that could not be read stays as it was, to be mended on the sheet."""
    texts = entries.texts(name)
    is_unread = np.isnan(values) & (texts != "")
    return np.where(is_unread, texts, values.astype(object)) if is_unread.any() else values


def open_order_columns(lines: OpenLines | None, pack_sizes: Floats | None = None) -> list[Listed]:
    """Only what is still to come, in our own units. `pack_sizes` has one for each line.

    Packs of unknown size are listed as "20 packs", which the sheet reads once the SKU has a size.
    """
    if lines is None:
        return side_columns(OPEN_ORDERS, {})
    lines = lines.in_units(blanks(len(lines.entries)) if pack_sizes is None else pack_sizes)
    quantities = lines.quantity.astype(object)
    is_unread = np.isnan(lines.quantity)
    # A bare number in their place would hide that the line is in doubt.
    quantities[is_unread] = [_in_doubt(text) for text in lines.entries.texts("quantity")[is_unread]]
    is_in_packs = lines.in_packs & ~is_unread
    quantities[is_in_packs] = [f"{typed(count)} packs" for count in lines.quantity[is_in_packs]]
    cells = cells_of(lines.entries)
    cells["quantity"] = quantities if (is_unread | is_in_packs).any() else lines.quantity
    del cells["received"], cells["received_date"]
    is_open = lines.quantity != 0
    return side_columns(OPEN_ORDERS, {name: values[is_open] for name, values in cells.items()})


def _in_doubt(quantity: str) -> str:
    return f"{quantity}?" if quantity[-1:].isdigit() else quantity


def event_cells(lines: EventLines) -> SideCells:
    """In our own words, and with each uplift as a ratio."""
    entries = lines.entries
    has_last_day = entries.texts("to") != ""
    last_day = np.where(has_last_day, serials_of(lines.last_day), np.nan)
    is_uplift_read = ~np.isnan(lines.uplift)
    cells = {column.name: entries.texts(column.name) for column in SIDE_TABLES[EVENTS].columns}
    return cells | {
        "from": _as_typed(entries, "from", serials_of(lines.first_day)),
        "to": _as_typed(entries, "to", last_day),
        "event": np.where(lines.kind == "", cells["event"], lines.kind),
        "uplift": np.where(is_uplift_read, uplifts.as_cells(lines.uplift), cells["uplift"]),
        "quantity": _as_typed(entries, "quantity", lines.quantity),
    }


def supplier_columns(table: SupplierTable | None, named: Texts) -> list[Listed]:
    """Those that the SKUs name and the table lacks get an empty row."""
    cells: dict[str, NDArray[np.generic]] = {"supplier": no_texts(0)}
    if table:
        cells = cells_of(table.entries)
        cells |= {name: _as_typed(table.entries, name, one) for name, one in table.figures.items()}
        cells |= {name: table.texts[name] for name in ("address", "currency")}
        named = named[table.lines_of(named) == NO_LINE]
    listed = {"", *(str(name).casefold() for name in cells["supplier"])}
    more = [name for name in dict.fromkeys(named.tolist()) if name.casefold() not in listed]
    for name, values in cells.items():
        added = as_texts(more) if name == "supplier" else no_texts(len(more))
        cells[name] = np.append(values.astype(object), added)
    return side_columns(SUPPLIERS, cells)
