"""A file that holds a table of SKUs, and the choice of a file's sheet."""

from dataclasses import dataclass, field
from pathlib import Path

from workbook.files.book import Book, EditableBook
from workbook.files.opening import open_book
from workbook.files.saving import Version, version_of
from workbook.loading import settings as settings_sheet
from workbook.loading.answers import Reading
from workbook.loading.settings import Settings, read_settings
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Notices, Option
from xlsolver.basics.words import quoted, quoted_list
from xlsolver.cells.grid import MAX_ROWS, Grid
from xlsolver.tables.items.columns import SkuOptions, sku_kind
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import Headers
from xlsolver.tables.layout.heading import HEADER_SEARCH_ROWS
from xlsolver.tables.layout.table import TableKind


def choose_sheet(book: Book, wanted: str | None, kind: TableKind) -> str:
    """The sheet asked for, else the one whose header row names the most.

    Two sheets that both have all that the job needs are for the user to choose between.
    """
    names = quoted_list(book.sheets)
    if wanted is not None and book.sheets != [""]:
        for name in book.sheets:
            if name.casefold() == wanted.casefold():
                return name
        raise UserError(f"There is no sheet {quoted(wanted)}. The sheets are {names}.")
    if not book.sheets:
        raise UserError("The workbook has no sheets.")
    if len(book.sheets) == 1:
        return book.sheets[0]

    def merit(headers: Headers) -> tuple[bool, int]:
        named = kind.names_in(headers)
        return kind.is_complete(named), len(named)

    def score(name: str) -> tuple[bool, int]:
        rows = book.grid(name, start_only=True).first_rows(HEADER_SEARCH_ROWS)
        return max(map(merit, rows.values()), default=(False, -1))

    scores = {name: score(name) for name in book.sheets}
    complete = [name for name, (is_complete, _) in scores.items() if is_complete]
    complete = [name for name in complete if name not in book.hidden] or complete
    if len(complete) > 1:
        raise UserError(
            f"More than one sheet could be the table: {quoted_list(complete)}. To take the first, ",
            Hint(Option.SHEET, complete[0], is_text=True),
            ".",
        )
    return complete[0] if complete else max(scores, key=scores.__getitem__)


def settings_of(book: Book) -> Settings | None:
    if settings_sheet.SHEET not in book.sheets:
        return None
    return read_settings(book.grid(settings_sheet.SHEET, start_only=True))


@dataclass(frozen=True)
class SkuFile:
    path: Path
    # As it was when it was read, so that a later change by someone else is not overwritten.
    version: Version
    book: Book
    settings: Settings | None
    _grids: dict[str, Grid] = field(default_factory=dict)

    @classmethod
    def open(cls, path: Path, reading: Reading) -> "SkuFile":
        names_in = sku_kind(reading.for_skus()).names_in
        book = open_book(path, names_in, reading.get("encoding"), MAX_ROWS)
        return cls(path, version_of(path), book, settings_of(book))

    def editable(self) -> EditableBook:
        if not isinstance(self.book, EditableBook):
            raise UserError(
                f"{self.path.name} is unchanged: {self.path.suffix} files cannot be edited without"
                f' loss. Write a new file with -o "{self.path.stem}.xlsx", or save it as .xlsx.'
            )
        return self.book

    def grid(self, options: SkuOptions, sheet: str | None) -> Grid:
        """The cells of the sheet named, or else of the likeliest."""
        if self.settings and sheet is None and settings_sheet.SKU_SHEET in self.book.sheets:
            sheet = settings_sheet.SKU_SHEET
        name = choose_sheet(self.book, sheet, sku_kind(options))
        if name not in self._grids:
            self._grids[name] = self.book.grid(name)
        return self._grids[name]

    def table(self, options: SkuOptions, sheet: str | None) -> SkuTable:
        """Its table of SKUs."""
        book, settings = self.book, self.settings
        notices = Notices(book.notices)
        if settings:
            if options.time_unit not in (None, settings.time_unit):
                notices.reading(
                    f"The workbook's Settings say {settings.time_unit}, but its figures are read"
                    f" by the {options.time_unit}, as --time-unit says."
                )
            options = settings.under(options)
        grid = self.grid(options, sheet)
        try:
            table = read_table(grid, options)
        except UserError as error:
            if len(book.sheets) == 1 or sheet is not None or settings:
                raise
            other_sheet = Hint(Option.SHEET, "NAME", is_text=True)
            opening = f"Sheet {quoted(grid.sheet)}: "
            raise UserError(
                opening, error.words, "\nFor another sheet, ", other_sheet, "."
            ) from None
        table.notices[:0] = notices
        return table
