"""Where the tables beside the SKUs come from: a file, or the workbook's own sheet."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np

from workbook.files.book import Book, XlsxBook
from workbook.files.opening import open_book
from workbook.files.xlsx.package import children
from workbook.loading.answers import OPEN_ORDERS, SALES, STOCK_COUNT, SUPPLIERS, Answers, Reading
from workbook.loading.settings import Settings
from workbook.loading.sku_file import choose_sheet
from workbook.wording import as_answer, as_flag
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Wording
from xlsolver.cells.grid import Grid
from xlsolver.cells.period_labels import label_of
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.table import TableKind

START, ORDER_TODAY, CHART_DATA = "start", "order today", "chart data"
TITLES = {
    START: "Start", SALES: "Sales", STOCK_COUNT: "Stock count", OPEN_ORDERS: "Open orders",
    SUPPLIERS: "Suppliers", ORDER_TODAY: "Order today", CHART_DATA: "Chart data",
}  # fmt: skip
"""The sheets of format 2. A defined name marks each, so that a planner may rename them."""
TOP_ROW = 5
"""Their tables start here, below a title, a status line and a hint."""
SALES_END, STOCK_COUNTED, FORECAST_MADE = DATES = ("Sales up to", "Stock counted", "Forecast made")
"""The labels of the dates on the Start sheet."""
_IMPORTED = ("SKU", "Location", "On hand")


def anchor_of(kind: str) -> str:
    return f"xlsolver_{kind.replace(' ', '_')}"


def sheet_names(book: Book) -> dict[str, str]:
    """By kind."""
    if not isinstance(book, XlsxBook):
        return {}
    names = {
        one.get("name"): one.text or "" for one in children(book.package.workbook, "definedName")
    }
    found = {}
    for kind in (kind for kind in TITLES if anchor_of(kind) in names):
        name = re.sub("^'|'$", "", names[anchor_of(kind)].partition("!$")[0]).replace("''", "'")
        # Deleting a sheet's first row or column breaks its name.
        found[kind] = name if name in book.sheets else TITLES[kind]
    return {kind: name for kind, name in found.items() if name in book.sheets}


def date_cell(start: Grid, label: str) -> tuple[int, int] | None:
    """The row and column of one of the Start sheet's dates."""
    rows = start.first_rows(40).items()
    return next(((row, min(t) + 1) for row, t in rows if t[min(t)] == label), None)


def has_title(grid: Grid, kind: str) -> bool:
    """False where the planner has pasted over the top of the sheet."""
    return grid.pick(1, np.array([1])).labels()[0] == TITLES[kind]


def has_lines(grid: Grid, kind: str) -> bool:
    below = TOP_ROW - 2 if has_title(grid, kind) else 0
    return len(grid.filled_rows(grid.columns, below)) > 1


@dataclass
class Sources:
    answers: Answers
    files: Mapping[str, Path | None] = field(default_factory=dict)
    sheet: Callable[[str], Grid | None] = lambda kind: None
    in_excel: bool = False
    # What the command's main file holds.
    main: str = ""
    books: dict[str, Book] = field(default_factory=dict)

    @classmethod
    def beside(
        cls,
        book: Book,
        settings: Settings | None,
        answers: Answers,
        files: Mapping[str, Path | None],
    ) -> "Sources":
        if not settings:
            return cls(answers, files)
        names = sheet_names(book)
        return cls(
            settings.answers.under(answers),
            files,
            cache(lambda kind: book.grid(names[kind]) if kind in names else None),
        )

    def options(
        self, kind: str, names: Collection[str], given: Collection[str] = ()
    ) -> LineOptions:
        """Answers are about the planner's exports, not about a table that Import wrote."""
        grid = None if self.files.get(kind) else self.sheet(kind)
        headers = (
            list(next((t for t in grid.first_rows(4).values() if len(t) > 1), {}).values())
            if grid
            else []
        )
        ours = headers[:1] == ["SKU"] and all(h in _IMPORTED or label_of(h) for h in headers)
        return (Reading() if ours else self.answers[kind]).for_lines(names, given)

    def find(self, kind: str, table_kind: TableKind) -> tuple[Grid, str] | None:
        """The table's cells and what to call it. None with no file, and an empty sheet."""
        if path := self.files.get(kind):
            reading = self.answers[kind]
            book = self.books[kind] = open_book(path, table_kind.names_in, reading.get("encoding"))
            sheet = reading.get("sheet") or sheet_names(book).get(kind)
            return book.grid(choose_sheet(book, sheet, table_kind)), path.name
        grid = self.sheet(kind)
        if grid is None or not has_lines(grid, kind):
            return None
        return grid, f"the sheet {grid.sheet}"

    def is_own_sheet(self, kind: str) -> bool:
        return not self.files.get(kind)

    @property
    def wording(self) -> Wording:
        return as_answer if self.in_excel else as_flag(self.main)

    @contextmanager
    def reading(self, kind: str) -> Iterator[None]:
        try:
            yield
        except UserError as error:
            opening = "" if kind == self.main else f"{kind.capitalize()}: "
            raise UserError(opening, error.words.about(kind)) from None
