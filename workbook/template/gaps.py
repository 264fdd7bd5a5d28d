"""What a saved workbook lacks of today's template: sheets, settings and side tables' columns.

All of it follows from the declarations, so a new sheet or column needs no code in `upgrade`.
"""

from dataclasses import dataclass

from workbook.files.book import XlsxBook
from workbook.files.edits import Changes
from workbook.loading import settings as settings_sheet
from workbook.loading.counts import COUNTED_ON, counted_on_place
from workbook.loading.settings import Settings, value_cells
from workbook.loading.sheets import TITLES, sheet_names, sku_sheet_name
from workbook.loading.sources import Sources
from workbook.results import stamp
from workbook.results.placement import free_places, new_changes
from workbook.side_tables import SIDE_TABLES, SideTable
from workbook.template import cells
from workbook.template.content import ONE_SKU, TemplateContent
from workbook.template.settings_sheet import SettingLine, default_line, week_lines
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import Grid
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.side.entries import Entries

_USUAL_WIDTH = 16


@dataclass(frozen=True)
class Gaps:
    # By kind.
    sheets: list[str]
    setting_lines: list[SettingLine]
    lacks_answers: bool
    # By the name of the sheet that gains them.
    columns: dict[str, Changes]

    @classmethod
    def of(cls, book: XlsxBook, settings: Settings) -> "Gaps":
        present = sheet_names(book)
        sheets = [kind for kind in TITLES if kind not in present]
        if settings.version == 1:
            # It has a sheet of that name, but one that knows no limits and no sales.
            sheets.append(ONE_SKU)
        labels = value_cells(book.grid(settings_sheet.SHEET))
        lines = [line for line in _addable_lines(settings) if squashed(line.label) not in labels]
        columns = {}
        for kind, table in SIDE_TABLES.items():
            if kind in present and table.sheet_columns:
                changes = _missing_columns(table, book.grid(present[kind]), settings)
                if changes.new_headers:
                    columns[present[kind]] = changes
        if settings.version > 1 and (name := sku_sheet_name(book)):
            changes = _missing_day_of_count(book.grid(name), settings)
            if changes.new_headers:
                columns[name] = changes
        return cls(sheets, lines, squashed(settings_sheet.ANSWERS) not in labels, columns)

    @property
    def are_any(self) -> bool:
        return bool(self.sheets or self.setting_lines or self.lacks_answers or self.columns)


def _addable_lines(settings: Settings) -> list[SettingLine]:
    """The stamp's formula would not see a default that it watches, down where lines are added."""
    usual = cells.default_rows(TemplateContent.empty(SkuOptions()))
    names = [name for name in usual if not stamp.is_watched(name)]
    return [*week_lines(settings), *(default_line(name, settings.time_unit) for name in names)]


def _missing_day_of_count(grid: Grid, settings: Settings) -> Changes:
    try:
        table = read_table(grid, settings.under(SkuOptions(used=tuple(INPUTS), required=())))
    except UserError:
        # The jobs will say what is wrong, and can do without the column.
        return Changes([])
    changes = new_changes(table)
    if counted_on_place(table) is None:
        place = free_places(table, 1)[0]
        changes.new_headers[place], changes.widths[place] = COUNTED_ON, _USUAL_WIDTH
    return changes


def _missing_columns(table: SideTable, grid: Grid, settings: Settings) -> Changes:
    """They go to the right of all that the sheet holds."""
    sources = Sources(settings.answers, sheet=lambda _: grid)
    try:
        options = sources.sheet_options(table.kind, table.layout.names)
        entries = Entries(grid, table.layout, options, grid.sheet)
    except UserError:
        # The planner has put a table of their own here. The job that reads it will ask about it.
        return Changes([])
    header_row = entries.lines.header_row
    headers = set(map(squashed, entries.lines.headers.values()))
    used = [place for place, column in grid.columns.items() if column.used().any()]
    used += [area.right for area in (*grid.reserved, *grid.tables.values())]
    changes = Changes([], header_row=header_row, anchor=min(entries.places.values()))
    missing = [
        column
        for column in table.sheet_columns
        if column.name not in entries.places and squashed(column.header) not in headers
    ]
    for place, column in enumerate(missing, max(used) + 1):
        changes.new_headers[place] = column.header
        changes.widths[place] = column.width or _USUAL_WIDTH
    return changes
