"""An export's dates: when a lot expires, when the stock was counted, and when a price holds."""

import re

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates
from xlsolver.cells.dates import read_moments
from xlsolver.cells.grid import Column
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.items.validity import VALIDITY
from xlsolver.tables.layout.amounts import DASHES
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.heading import HEADER_SEARCH_ROWS

_AS_OF = re.compile(
    r"\b(?:as (?:of|at|on)(?: date)?|(?:stock|count|snapshot|inventory) date|counted(?: on)?"
    r"|(?:stock|inventory) (?:on|at)|stand|stichtag)\b[\s:]*(?P<date>[^)|;]+)",
    re.IGNORECASE,
)
# What systems write for "never".
_NO_DATE = re.compile(r"9999|^0[0./-]*$|^(n/?a|none|never)$", re.IGNORECASE)


def map_dates(export: ItemExport) -> None:
    """Take the columns of the expiry and of the count."""
    for name in ("expiry_date", "counted_on"):
        places = export.headed_as(name, lambda content: not content.is_empty)
        if places and export.is_open(name):
            export.take(name, places[0])
    if export.is_open("counted_on") and "on_hand" in export.table.sources:
        for place in export.headed_as("bare_date", lambda content: content.holds_dates)[:1]:
            if _dates_snapshots(export, export.table.content(place)):
                export.take("counted_on", place)


def map_validity(export: ItemExport) -> None:
    """Take the days between which a price holds. Beside stock, they would mean something else."""
    names = export.table.sources.keys()
    if "unit_cost" not in names or "on_hand" in names:
        return
    for name in VALIDITY:
        for place in export.headed_as(name, lambda content: not content.is_empty)[:1]:
            export.take(name, place)


def _dates_snapshots(export: ItemExport, content: Content) -> bool:
    """Whether a bare "Date" may be that of a count. One for each item is something else."""
    table = export.table
    if len(set(content.labels.tolist())) == 1:
        return True
    if "sku" not in table.sources:
        return False
    names = [name for name in ("sku", "location") if name in table.sources]
    key_columns = [table.pick(table.sources[name].places[0]).labels() for name in names]
    return len(set(zip(*key_columns, strict=True))) < len(table)


def read_dates(export: ItemExport) -> None:
    """Fill the table's `dates`. An order of day and month that stays in doubt is a question."""
    table = export.table
    for name in ("expiry_date", "counted_on", *VALIDITY):
        if name in table.sources:
            with export.gathering_questions():
                table.dates[name] = _read_column(export, name, table.sources[name].places[0])
    if export.is_open("counted_on") and "on_hand" in table.sources and not export.is_our_sheet:
        with export.gathering_questions():
            _read_title(export)


def _read_column(export: ItemExport, name: str, place: int) -> Dates:
    """A column's dates. A cell that is none is doubted, and read as blank."""
    table = export.table
    column = table.pick(place)
    dates = _dates_in(export, column, place)
    unreadable = np.isnat(dates) & column.filled()
    for index, label in zip(np.flatnonzero(unreadable), column.labels()[unreadable], strict=True):
        unreadable[index] = label not in DASHES and not _NO_DATE.search(label)
    finding = f"{table.title(place)} is not a date, so {name} is read as blank."
    table.doubt(unreadable, finding, "Type a date such as 2027-01-31.")
    return dates


def _read_title(export: ItemExport) -> None:
    """Take the date of the count from a line above the headers, such as "As of 2026-12-18"."""
    table = export.table
    for row, cells in table.grid.first_rows(HEADER_SEARCH_ROWS).items():
        if row >= table.header_row:
            return
        match = _AS_OF.search(" ".join(cells.values()))
        if not match:
            continue
        cell = Column.of([match["date"].strip(" .")], np.array([row]))
        date = _dates_in(export, cell, min(cells))[0]
        if not np.isnat(date):
            table.dates["counted_on"] = np.full(len(table), date)
            table.notices.reading(f"The stock is that of {date}, as row {row} says.")
            return


def _dates_in(export: ItemExport, column: Column, place: int) -> Dates:
    """Each cell's date, or NaT."""
    grid = export.table.grid

    def address(index: int) -> str:
        return grid.address(int(column.rows[index]), place)

    days = read_moments(column, export.options.date_order, grid.days_since_1904, address).day
    dates = np.full(len(days), NO_DATE)
    is_date = ~np.isnan(days)
    dates[is_date] = days[is_date].astype(np.int64).astype("datetime64[D]")
    return dates
