"""Where a business's tables are: in files, or on the sheets of a workbook, saved or open."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path

from workbook.files.book import Book
from workbook.files.opening import open_book
from workbook.loading.answers import Answers, Reading
from workbook.loading.settings import Settings
from workbook.loading.sheets import START, TITLES, has_lines, sheet_names
from workbook.loading.sku_file import SkuFile, choose_sheet
from workbook.side_tables import SIDE_TABLES, SKUS
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices, Topic
from xlsolver.basics.words import capitalised, counted
from xlsolver.business.calendar import Calendar
from xlsolver.cells.grid import Grid
from xlsolver.cells.period_labels import label_of
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.table import TableKind
from xlsolver.tables.side.entries import Entries, kind_of

Files = Mapping[str, Path]
"""By kind of table."""
# Beside periods, these are the only headers that Import writes.
_IMPORTED_HEADERS = ("SKU", "Location", "On hand")


@dataclass(frozen=True)
class Sources:
    answers: Answers
    # The table of SKUs: a file, or the cells of a sheet.
    skus: SkuFile | Grid | None = None
    settings: Settings | None = None
    # A file takes the place of the workbook's own sheet of that kind.
    files: Files = field(default_factory=dict)
    sheet: Callable[[str], Grid | None] = lambda kind: None
    # What a command's main file holds. An error in another table names that table.
    main: str = SKUS
    # The files that have been opened, by kind.
    books: dict[str, Book] = field(default_factory=dict)

    @classmethod
    def of_file(cls, skus: SkuFile, answers: Answers, files: Files) -> "Sources":
        """Where the file is one of our workbooks, its sheets and its answers count too."""
        if not skus.settings:
            return cls(answers, skus, files=files)
        names = sheet_names(skus.book)

        @cache
        def sheet(kind: str) -> Grid | None:
            return skus.book.grid(names[kind]) if kind in names else None

        return cls(skus.settings.answers.under(answers), skus, skus.settings, files, sheet)

    @property
    def has_sheets(self) -> bool:
        return self.sheet(START) is not None

    @property
    def budget(self) -> float | None:
        return self.settings.budget if self.settings else None

    def calendar(self, today: date) -> Calendar:
        return (self.settings or Settings()).calendar(today)

    def needed_sheet(self, kind: str) -> Grid:
        if grid := self.sheet(kind):
            return grid
        raise UserError(
            f"This workbook has no sheet {TITLES[kind]} of xlsolver's. If it was deleted, go back"
            " to a saved copy, or start from Data > New template."
        )

    def options(
        self, kind: str, names: Collection[str], given: Collection[str] = ()
    ) -> LineOptions:
        """Answers are about the planner's exports, not about a table that Import wrote."""
        grid = None if kind in self.files else self.sheet(kind)
        reading = Reading() if grid and _was_imported(grid) else self.answers[kind]
        return reading.for_lines(names, given)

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

    def entries(self, kind: str) -> Entries | None:
        """A side table's lines, if there is one."""
        layout = SIDE_TABLES[kind].layout
        with self.reading(kind):
            options = self.options(kind, layout.names)
            found = self.find(kind, kind_of(layout, options))
            if found is None:
                return None
            grid, name = found
            return Entries(grid, layout, options, name)

    def notices_of(self, kind: str, entries: Entries) -> Notices:
        """What to say of a side table, once its cells have been read."""
        found = entries.located_notices().about(kind)
        title, readings = entries.name, found.of(Level.READING)
        if kind not in self.files:
            title = capitalised(title)
            # On the workbook's own sheets, only what was left out is news.
            readings = readings.on(Topic.ROWS_LEFT_OUT)
        notices = Notices()
        count = counted(len(entries), "line")
        notices.reading(f"{title}: {count} below row {entries.lines.header_row}.")
        return Notices([*notices, *readings, *found.of(Level.REMARK, Level.CHECK, Level.ERROR)])

    @contextmanager
    def reading(self, kind: str) -> Iterator[None]:
        """Says of an error which table it is about."""
        try:
            yield
        except UserError as error:
            opening = "" if kind == self.main else f"{kind.capitalize()}: "
            raise UserError(opening, error.words.about(kind)) from None


def _was_imported(grid: Grid) -> bool:
    rows = (list(texts.values()) for texts in grid.first_rows(4).values() if len(texts) > 1)
    headers = next(rows, [])
    are_ours = all(header in _IMPORTED_HEADERS or label_of(header) for header in headers)
    return headers[:1] == ["SKU"] and are_ours
