"""The week's tables in the form in which the workbook's own sheets hold them."""

import numpy as np

from workbook.loading.sales import Sales
from workbook.results.columns import Listed
from xlsolver.basics.arrays import Floats, Texts, no_texts
from xlsolver.basics.units import length_in
from xlsolver.business.keys import Keys
from xlsolver.cells.grid import serials_of
from xlsolver.ordering.suppliers import TERMS
from xlsolver.tables.sales.periodic import Periodic
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.open_orders import OpenLines
from xlsolver.tables.side.suppliers import SupplierTable

TEXT, DAY, MONEY = "@", "yyyy-mm-dd", "#,##0.00"
CHART_PERIODS, CHART_AHEAD = 52, 8


def _labels(periodic: Periodic, starts: np.ndarray) -> list[str]:
    if periodic.dated:
        return starts.astype(str).tolist()
    if periodic.unit == "month":
        return [f"{day:%b}" for day in starts.tolist()]
    return [f"{periodic.unit} {number}" for number in range(1, len(starts) + 1)]


def sales_columns(keys: Keys, periodic: Periodic) -> list[Listed]:
    """A column for each period that the history knows."""
    columns = [Listed("SKU", keys.skus, TEXT, 30)]
    if keys.locations is not None:
        columns.append(Listed("Location", keys.locations, TEXT, 14))
    for label, units in zip(_labels(periodic, periodic.starts[:-1]), periodic.sales.T, strict=True):
        if not (unknown := np.isnan(units)).all():
            cells = np.where(unknown, "OOS", units.astype(object)) if unknown.any() else units
            columns.append(Listed(label, cells, width=11))
    return columns


def chart_columns(labels: Texts, sales: Sales, demand: Floats) -> list[Listed]:
    """Each SKU's forecast for a period, then its last periods, with the latest last."""
    periodic, size = sales.periodic, len(labels)
    missing = max(CHART_PERIODS - periodic.sales.shape[1], 0)
    recent = np.pad(periodic.sales[:size, -CHART_PERIODS:], ((0, 0), (missing, 0)))
    names = [""] * missing + _labels(periodic, periodic.starts[:-1])[-CHART_PERIODS:]
    forecast = demand * length_in(periodic.unit, sales.time_unit)
    past = (Listed(name, units) for name, units in zip(names, recent.T, strict=True))
    return [Listed("SKU", labels, TEXT), Listed("Forecast", forecast), *past]


def _as_typed(entries: Entries, name: str, values: Floats) -> np.ndarray:
    """A cell that could not be read stays as it was, to be mended on the sheet."""
    typed = entries.texts(name)
    unread = np.isnan(values) & (typed != "")
    return np.where(unread, typed, values.astype(object)) if unread.any() else values


def open_order_columns(lines: OpenLines | None) -> list[Listed]:
    names = ("sku", "quantity", "due_date", "received", "supplier", "reference", "location")
    cells = dict.fromkeys(names, no_texts(0))
    if lines:
        entries, kept = lines.entries, lines.quantity != 0
        cells = {name: entries.texts(name) for name in names}
        cells["received"] = no_texts(len(entries))
        cells["quantity"] = _as_typed(entries, "quantity", lines.quantity)
        cells["due_date"] = _as_typed(entries, "due_date", serials_of(lines.due_date))
        cells = {name: values[kept] for name, values in cells.items()}
    looks = (
        ("SKU", TEXT, 30), ("Quantity", "General", 12), ("Due date", DAY, 13),
        ("Arrived", "General", 11), ("Supplier", TEXT, 24), ("Reference", TEXT, 18),
        ("Location", TEXT, 14),
    )  # fmt: skip
    return [Listed(h, cells[name], c, w) for name, (h, c, w) in zip(names, looks, strict=True)]


def supplier_columns(table: SupplierTable | None, named: Texts) -> list[Listed]:
    """Those that the SKUs name and the table lacks get an empty row."""
    cells = {name: no_texts(0) for name in ("supplier", "lead_time", "order_days", *TERMS)}
    if table:
        cells |= {"supplier": table.names, "order_days": table.entries.texts("order_days")}
        cells |= {n: _as_typed(table.entries, n, values) for n, values in table.figures.items()}
    listed = {name.casefold() for name in cells["supplier"]}
    more = [
        name for name in dict.fromkeys(named.tolist()) if name and name.casefold() not in listed
    ]
    return [
        Listed(
            name.replace("_", " ").capitalize(),
            np.append(values.astype(object), more if name == "supplier" else no_texts(len(more))),
            MONEY if name in TERMS else "General" if name == "lead_time" else TEXT,
            30 if name == "supplier" else 21,
        )
        for name, values in cells.items()
    ]
