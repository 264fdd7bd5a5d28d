"""From a file's name to its table of SKUs or sales."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from workbook.files.book import Book, EditableBook
from workbook.files.opening import open_book
from workbook.files.saving import Version, version_of
from workbook.loading import settings as settings_sheet
from workbook.loading.answers import Reading
from workbook.loading.settings import Settings, read_settings
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Notices, Option
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.grid import MAX_ROWS
from xlsolver.inputs.declared import SOLVER_INPUTS
from xlsolver.tables.items.columns import SkuOptions, sku_kind
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import Headers
from xlsolver.tables.layout.heading import HEADER_SEARCH_ROWS
from xlsolver.tables.layout.table import TableKind


@dataclass(frozen=True)
class Request:
    """Which table to read, and how."""

    path: Path
    options: SkuOptions
    sheet: str | None = None
    encoding: str | None = None

    @classmethod
    def of(cls, path: Path, reading: Reading, used: tuple[str, ...] = SOLVER_INPUTS) -> "Request":
        return cls(path, reading.for_skus(used), reading.get("sheet"), reading.get("encoding"))


class Opened(NamedTuple):
    book: Book
    version: Version
    settings: Settings | None


@dataclass
class Loaded:
    path: Path
    version: Version
    book: Book
    table: SkuTable
    settings: Settings | None

    def editable(self) -> EditableBook:
        if not isinstance(self.book, EditableBook):
            raise UserError(
                f"{self.path.name} is unchanged: {self.path.suffix} files cannot be edited without"
                f' loss. Write a new file with -o "{self.path.stem}.xlsx", or save it as .xlsx.'
            )
        return self.book


def choose_sheet(book: Book, wanted: str | None, kind: TableKind) -> str:
    """The sheet asked for, else the one whose header row names the most.

    Two sheets that both have all that the job needs are for the user to choose between.
    """
    names = listed([quoted(name) for name in book.sheets])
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
            f"More than one sheet could be the table: {listed([quoted(n) for n in complete])}."
            " To take the first, ",
            Hint(Option.SHEET, complete[0], is_text=True),
            ".",
        )
    return complete[0] if complete else max(scores, key=scores.__getitem__)


def settings_of(book: Book) -> Settings | None:
    if settings_sheet.SHEET not in book.sheets:
        return None
    return read_settings(book.grid(settings_sheet.SHEET, start_only=True))


def open_skus(request: Request) -> Opened:
    book = open_book(request.path, sku_kind(request.options).names_in, request.encoding, MAX_ROWS)
    return Opened(book, version_of(request.path), settings_of(book))


def load_table(request: Request, opened: Opened | None = None) -> Loaded:
    options, sheet = request.options, request.sheet
    book, version, settings = opened or open_skus(request)
    notices = Notices(book.notices)
    if settings:
        if options.time_unit not in (None, settings.time_unit):
            notices.reading(
                f"The workbook's Settings say {settings.time_unit}, but its figures are read"
                f" by the {options.time_unit}, as --time-unit says."
            )
        options = settings.under(options)
        if sheet is None and settings_sheet.SKU_SHEET in book.sheets:
            sheet = settings_sheet.SKU_SHEET

    grid = book.grid(choose_sheet(book, sheet, sku_kind(options)))
    try:
        table = read_table(grid, options)
    except UserError as error:
        if len(book.sheets) > 1 and sheet is None:
            raise UserError(
                f"Sheet {quoted(grid.sheet)}: ",
                error.words,
                "\nFor another sheet, ",
                Hint(Option.SHEET, "NAME", is_text=True),
                ".",
            ) from None
        raise
    table.notices[:0] = notices
    return Loaded(request.path, version, book, table, settings)
