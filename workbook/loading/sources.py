"""Where a business's tables are: in files, or on the sheets of a workbook, saved or open."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property
from pathlib import Path

from workbook.loading.answers import Answers, Reading
from workbook.loading.exports import Export
from workbook.loading.ledger_records import ledger_in
from workbook.loading.memory import Memory
from workbook.loading.replies import Replies
from workbook.loading.settings import Settings
from workbook.loading.sheets import MEMORY, START, TITLES, has_lines, sheet_names
from workbook.loading.sku_file import SkuFile
from workbook.side_tables import SALES, SIDE_TABLES, SKUS, SUPPLIERS
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices, Topic
from xlsolver.basics.words import capitalised, counted
from xlsolver.business.calendar import Calendar
from xlsolver.cells.grid import Grid
from xlsolver.cells.period_labels import label_of
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.ledger.blocks import Ledger
from xlsolver.tables.recognising import is_price_list
from xlsolver.tables.side.entries import Entries

Files = Mapping[str, Sequence[Path]]
"""By kind of table."""
# Beside periods, these are the only headers that Import writes.
_IMPORTED_HEADERS = ("SKU", "Location", "On hand")


@dataclass(frozen=True)
class Sources:
    answers: Answers
    # The first table of SKUs: a file, or the cells of a sheet.
    skus: SkuFile | Grid | None = None
    settings: Settings | None = None
    # The other files. One takes the place of the workbook's own sheet of that kind.
    exports: Sequence[Export] = ()
    sheet: Callable[[str], Grid | None] = lambda kind: None
    # What a command's main file holds. An error in another table names that table.
    main: str = SKUS
    # None for the macros of formats 1 and 2, which can only go on or stop.
    replies: Replies | None = None

    @classmethod
    def of_file(cls, skus: SkuFile, answers: Answers) -> "Sources":
        """Where the file is one of our workbooks, its sheets and its answers count too."""
        if not skus.settings:
            return cls(answers, skus)
        names = sheet_names(skus.book)

        @cache
        def sheet(kind: str) -> Grid | None:
            return skus.book.grid(names[kind]) if kind in names else None

        return cls(skus.settings.answers.under(answers), skus, skus.settings, sheet=sheet)

    def with_files(self, files: Files) -> "Sources":
        """Opens them. A list of prices by SKU is one of items, also if it is given as suppliers."""
        exports = list(self.exports)
        for kind, paths in files.items():
            for path in paths:
                with self.reading(kind):
                    export = Export.open(path, kind, self.answers.for_file(kind, path.name))
                if kind == SUPPLIERS and is_price_list(export.grid):
                    export = Export.open(path, SKUS, self.answers.for_file(SKUS, path.name))
                exports.append(export)
        return replace(self, exports=exports)

    def with_sheet(self, kind: str, grid: Grid) -> "Sources":
        """As they will be once a job has changed that sheet."""
        return replace(self, sheet=lambda wanted: grid if wanted == kind else self.sheet(wanted))

    def exports_of(self, *kinds: str) -> list[Export]:
        return [export for export in self.exports if export.kind in kinds]

    @property
    def has_sheets(self) -> bool:
        return self.sheet(START) is not None

    @property
    def has_sales(self) -> bool:
        return bool(self.exports_of(SALES) or self.filled_sheet(SALES))

    @cached_property
    def memory(self) -> Memory:
        """Plain files have none, and nor have formats 1 and 2."""
        has_one = self.has_sheets and self.settings and self.settings.version >= 3
        return Memory(self.needed_sheet(MEMORY) if has_one else None)

    @cached_property
    def ledger(self) -> Ledger:
        """As it is stored."""
        return ledger_in(self.memory)

    @property
    def time_unit(self) -> str:
        """That of the workbook."""
        return (self.settings or Settings()).time_unit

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

    def filled_sheet(self, kind: str) -> Grid | None:
        grid = self.sheet(kind)
        return grid if grid is not None and has_lines(grid, kind) else None

    def sheet_options(
        self, kind: str, names: Collection[str], given: Collection[str] = ()
    ) -> LineOptions:
        """Answers are about the planner's exports, not about a table that Import wrote."""
        grid = self.sheet(kind)
        reading = Reading() if grid and _was_imported(grid) else self.answers[kind]
        return reading.for_lines(names, given)

    def entries(self, kind: str) -> Entries | None:
        """A side table's lines: those of its file or else of its sheet, if it has any."""
        with self.reading(kind):
            if exports := self.exports_of(kind):
                return entries_of(exports[0])
        return self.sheet_entries(kind) if self.filled_sheet(kind) else None

    def sheet_entries(self, kind: str) -> Entries:
        """Also where the sheet has no lines yet, as its headers say where they go."""
        layout = SIDE_TABLES[kind].layout
        with self.reading(kind):
            grid = self.needed_sheet(kind)
            options = self.sheet_options(kind, layout.names)
            return Entries(grid, layout, options, f"the sheet {grid.sheet}")

    def notices_of(self, kind: str, entries: Entries) -> Notices:
        """What to say of a side table, once its cells have been read."""
        found = entries.located_notices().about(kind)
        title, readings = entries.name, found.of(Level.READING)
        if not self.exports_of(kind):
            title = capitalised(title)
            # On the workbook's own sheets, only what was left out is news.
            readings = readings.on(Topic.ROWS_LEFT_OUT)
        notices = Notices()
        count = counted(len(entries), "line")
        notices.reading(f"{title}: {count} below row {entries.lines.header_row}.")
        return Notices([*notices, *readings, *found.of(Level.REMARK, Level.CHECK, Level.ERROR)])

    @contextmanager
    def reading(self, kind: str, file: str = "") -> Iterator[None]:
        """Says of an error which table it is about or, among several of a kind, which `file`."""
        try:
            yield
        except UserError as error:
            opening = "" if kind == self.main else f"{kind.capitalize()}: "
            if file:
                opening = f"{file}: "
            raise UserError(opening, error.words.about(file or kind)) from None


def entries_of(export: Export) -> Entries:
    layout = SIDE_TABLES[export.kind].layout
    return Entries(export.grid, layout, export.whole_reading.for_lines(layout.names), export.name)


def _was_imported(grid: Grid) -> bool:
    rows = (list(texts.values()) for texts in grid.first_rows(4).values() if len(texts) > 1)
    headers = next(rows, [])
    are_ours = all(header in _IMPORTED_HEADERS or label_of(header) for header in headers)
    return headers[:1] == ["SKU"] and are_ours
