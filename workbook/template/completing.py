"""Adds to a saved workbook what it lacks of today's format. No cell of its own is moved."""

import re
from dataclasses import replace
from io import BytesIO
from itertools import count

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import quote_sheetname

from workbook.files.book import XlsxBook
from workbook.files.edits import Changes, Edit
from workbook.files.xlsx.grafting import Graft
from workbook.files.xlsx.package import Package, children
from workbook.files.xlsx.strings import escape_markup
from workbook.loading import settings as settings_sheet
from workbook.loading.counts import COUNTED_ON
from workbook.loading.settings import FORMAT_VERSION, Settings, value_cells
from workbook.loading.sheets import FILES, anchor_of, results_line_cell, sheet_names
from workbook.results import stamp
from workbook.results.estimates import NOTE_HEADER
from workbook.results.listings import supplier_columns
from workbook.results.placement import free_places, new_changes
from workbook.sheets import styling
from workbook.side_tables import SUPPLIERS
from workbook.template import cells, live_sku
from workbook.template.build import macro_sheets
from workbook.template.content import ONE_SKU, TABLE_NAME, TemplateContent
from workbook.template.files_sheet import LIST_NAMES
from workbook.template.gaps import Gaps
from workbook.template.settings_sheet import ANSWER_ROWS, week_settings
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import Grid
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import squashed

_DRAWING_NUMBERS = re.compile(rb"""idmap[^>]*\bdata=["']([\d, ]+)""")


def completed(book: XlsxBook, settings: Settings, gaps: Gaps) -> bytes:
    """The missing parts are cut from a new template, which is made for the purpose."""
    own_settings = book.grid(settings_sheet.SHEET)
    options = settings.under(SkuOptions(used=tuple(INPUTS), required=(), in_excel=True))
    content = TemplateContent.empty(options)
    changes = dict(gaps.columns)
    replacements = _references_to_settings(own_settings)
    names = [anchor_of(kind) for kind in gaps.sheets]
    if FILES in gaps.sheets:
        names += LIST_NAMES
    if ONE_SKU in gaps.sheets:
        # Format 1, whose table of SKUs must change too.
        table = read_table(book.grid(_sku_sheet(book)), options)
        content = TemplateContent.of_table(True, options, table)
        content.listings[SUPPLIERS] = supplier_columns(None, table.suppliers)
        replacements |= _references_to_skus(table, book.package)
        new_settings = replace(settings, version=FORMAT_VERSION)
        changes[table.grid.sheet] = _sku_changes(table, settings, new_settings)
        names += stamp.DEFINED_NAMES
    content.names |= _free_names(book, content.names)

    workbook = styling.new_workbook()
    rows = _setting_rows(workbook, own_settings, gaps)
    donor = Package(macro_sheets(content, workbook, _last_drawing(book.package)))
    graft = Graft(book.package, donor)
    for kind in gaps.sheets:
        graft.add_sheet(content.names[kind], replacements)
    graft.take_names(names)

    edits = [replace(edit, style=(edit.style or 0) + graft.first_style) for edit in rows]
    version_cell = value_cells(own_settings)[squashed(settings_sheet.VERSION_LABEL)]
    edits.append(Edit.cell(*version_cell, float(FORMAT_VERSION)))
    changes[settings_sheet.SHEET] = Changes(edits)
    return _with_changes(graft.done(), changes)


def _sku_sheet(book: XlsxBook) -> str:
    cell = results_line_cell(book)
    sheet = cell[0] if cell else settings_sheet.SKU_SHEET
    if sheet not in book.sheets:
        raise UserError(f"{book.package.name} is unchanged: it has no sheet called {sheet}.")
    return sheet


def _free_names(book: XlsxBook, titles: dict[str, str]) -> dict[str, str]:
    """By kind: the name of each sheet that is there, and one that is not taken for the others."""
    sheets = children(book.package.workbook, "sheet")
    taken = {sheet.get("name", "").casefold() for sheet in sheets}
    names = {}
    for kind, title in titles.items():
        numbered = (title + (f" ({number})" if number > 1 else "") for number in count(1))
        names[kind] = next(name for name in numbered if name.casefold() not in taken)
    return names | sheet_names(book)


def _last_drawing(package: Package) -> int:
    """The highest number among the drawings that hold its buttons and notes."""
    numbers = [0]
    for sheet in package.sheets.values():
        parts = package.relations(sheet.part, "vmlDrawing").values()
        for part in filter(package.__contains__, parts):
            listed = b" ".join(_DRAWING_NUMBERS.findall(package.read(part)))
            numbers += map(int, re.findall(rb"\d+", listed))
    return max(numbers)


def _setting_rows(workbook: Workbook, own: Grid, gaps: Gaps) -> list[Edit]:
    """Below all that is on Settings, with styles that are registered in this workbook."""
    last_row = int(own.filled_rows(own.columns, 0)[-1])
    if answers := value_cells(own).get(squashed(settings_sheet.ANSWERS)):
        last_row = max(last_row, answers[0] + ANSWER_ROWS)
    scratch = workbook.create_sheet()
    rows = week_settings(scratch, last_row + 2, gaps.setting_lines, gaps.lacks_answers)
    workbook.remove(scratch)
    return rows


def _references_to_settings(own: Grid) -> dict[bytes, bytes]:
    """For each reference in the template's formulas, the one to take its place."""
    unit_row = value_cells(own)[squashed(settings_sheet.TIME_UNIT_LABEL)][0]
    return {
        cells.PER_YEAR.encode(): f"{settings_sheet.SHEET}!B${unit_row + 1}".encode(),
        cells.TIME_UNIT.encode(): f"{settings_sheet.SHEET}!B${unit_row}".encode(),
    }


def _references_to_skus(table: SkuTable, package: Package) -> dict[bytes, bytes]:
    parts = [part for part, area in table.grid.tables.items() if area.top == table.header_row]
    table_name = package.xml(parts[0]).get("displayName", "") if parts else TABLE_NAME
    quoted = escape_markup(quote_sheetname(table.grid.sheet))
    replacements = {
        f"{TABLE_NAME}[": f"{table_name}[",
        live_sku.SKU_CELLS: f"{quoted}!$A:$ZZ",
        live_sku.SKU_HEADERS: f"{quoted}!A${table.header_row}:ZZ${table.header_row}",
        live_sku.SKU_CORNER: f"{quoted}!A${table.header_row}",
    }
    return {old.encode(): new.encode() for old, new in replacements.items()}


def _with_changes(package: Package, changes_by_sheet: dict[str, Changes]) -> bytes:
    for name, changes in changes_by_sheet.items():
        buffer = BytesIO()
        XlsxBook(package).save(buffer, name, changes)
        package = Package(buffer.getvalue(), package.name)
    return buffer.getvalue()


def _sku_changes(table: SkuTable, old: Settings, new: Settings) -> Changes:
    """The columns that the week needs, and new stamps for the rows that were not stale."""
    changes, present = new_changes(table), {*table.sources, *map(squashed, table.headers.values())}
    wanted = {"supplier": "Supplier", "demand_sd": "Demand sd", "forecastnote": NOTE_HEADER}
    wanted[squashed(COUNTED_ON)] = COUNTED_ON
    missing = [header for name, header in wanted.items() if name not in present]
    for place, header in zip(free_places(table, len(missing)), missing, strict=True):
        changes.new_headers[place], changes.widths[place] = (
            header,
            60 if header == NOTE_HEADER else 16,
        )
    if column := stamp.stamp_place(table):
        stored = table.grid.pick(column, table.rows).numbers
        fresh = np.isclose(stored, stamp.stamps(table, old), rtol=1e-13, atol=0)
        changes.edits.append(Edit(column, table.rows[fresh], stamp.stamps(table, new)[fresh]))
    return changes
