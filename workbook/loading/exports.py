"""A file of the planner's, opened, with what is known about how to read it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from workbook.files.book import Book
from workbook.files.opening import open_book
from workbook.loading.answers import Reading
from workbook.loading.sheets import sheet_names
from workbook.loading.sku_file import choose_sheet
from workbook.side_tables import SALES, SIDE_TABLES, SKUS, STOCK_COUNT, SUPPLIERS
from xlsolver.basics.notices import Words
from xlsolver.cells.grid import Grid, letters_of
from xlsolver.tables.items.columns import sku_kind
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.table import Table, TableKind
from xlsolver.tables.matching_keys import key_columns, with_bare_codes
from xlsolver.tables.sales.columns import NAMES, sales_kind
from xlsolver.tables.side.entries import kind_of

OF_ITEMS = (SKUS, STOCK_COUNT)
"""The kinds of export that are read as a table of SKUs."""


@dataclass(frozen=True)
class Export:
    path: Path
    book: Book
    grid: Grid
    # What it holds: SKUS or a side table's kind. "" where that is a question.
    kind: str
    reading: Reading
    # The letter of the column whose values match the other files' SKUs, if its header hides that.
    key: str = ""

    @classmethod
    def open(cls, path: Path, kind: str, reading: Reading) -> "Export":
        table_kind = _table_kind(kind, reading)
        book = open_book(path, table_kind.names_in, reading.get("encoding"))
        sheet = reading.get("sheet") or sheet_names(book).get(kind)
        return cls(path, book, book.grid(choose_sheet(book, sheet, table_kind)), kind, reading)

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def whole_reading(self) -> Reading:
        """The user's options, with the key."""
        reading = Reading(dict(self.reading.options))
        if self.key:
            reading.add("column", f"sku={self.key}")
        return reading


@dataclass(frozen=True)
class Understood:
    """How far an export was understood."""

    export: Export
    # With its roles and its kinds of line. None where reading stopped before the columns.
    table: Table | None
    # All that must be answered before it can be used.
    questions: Words | None = None


def _table_kind(kind: str, reading: Reading) -> TableKind:
    if kind in OF_ITEMS:
        return sku_kind(replace(reading.only_columns().for_skus(), required=()))
    if kind == SALES:
        return sales_kind(LineOptions(reading.only_columns().for_lines(NAMES).columns))
    layout = SIDE_TABLES[kind].layout
    return kind_of(layout, reading.for_lines(layout.names))


def with_keys(exports: Sequence[Export], own_skus: Grid | None = None) -> list[Export]:
    """Each with its key, as the files show it together. `own_skus` is a workbook's sheet."""
    keyed = [one for one in exports if one.kind != SUPPLIERS]
    keyed.sort(key=lambda export: export.kind != SKUS)
    grids = [one.grid for one in keyed]
    stated = [one.reading.column_of("sku") for one in keyed]
    if own_skus is not None:
        grids, stated = [own_skus, *grids], ["SKU", *stated]
    if len(grids) < 2:
        return list(exports)
    grids = with_bare_codes(grids, stated, first_is_fixed=own_skus is not None)
    places = key_columns(grids, stated)
    first = len(grids) - len(keyed)
    matched = {
        id(export): _with_key(export, grid, place)
        for export, grid, place in zip(keyed, grids[first:], places[first:], strict=True)
    }
    return [matched.get(id(export), export) for export in exports]


def _with_key(export: Export, grid: Grid, place: int | None) -> Export:
    is_stated = export.reading.column_of("sku") is not None or export.reading.sets("sku")
    key = letters_of(place) if place and not is_stated else ""
    return replace(export, grid=grid, key=key)
