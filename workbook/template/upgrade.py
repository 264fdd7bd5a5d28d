"""Brings a saved template to today's format and macros. Nothing of the planner's is replaced."""

from dataclasses import replace
from io import BytesIO
from itertools import count
from pathlib import Path

import numpy as np
from openpyxl.utils import quote_sheetname
from pyopenvba.exceptions import PyOpenVBAError

from workbook.files.book import XlsxBook
from workbook.files.edits import Changes, Edit
from workbook.files.opening import open_book, read_file
from workbook.files.xlsx.grafting import Graft
from workbook.files.xlsx.package import Package, children
from workbook.files.xlsx.strings import escape_markup
from workbook.loading import settings as settings_sheet
from workbook.loading.settings import FORMAT_VERSION, Settings
from workbook.loading.sheets import TITLES, anchor_of
from workbook.loading.sku_file import settings_of
from workbook.macros import project
from workbook.results import stamp
from workbook.results.estimates import NOTE_HEADER
from workbook.results.listings import supplier_columns
from workbook.results.placement import free_places, new_changes
from workbook.sheets import styling
from workbook.side_tables import SUPPLIERS
from workbook.template import cells, live_sku
from workbook.template.build import macro_sheets
from workbook.template.content import TABLE_NAME, TemplateContent
from workbook.template.settings_sheet import week_settings
from xlsolver.basics.errors import UserError
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import squashed


class NothingToUpgrade(UserError):
    pass


def upgraded(path: Path) -> tuple[bytes, list[str]]:
    """The new file, and the names of the sheets that it gained."""
    book = open_book(path, lambda _: set(), None)
    settings, data = settings_of(book), read_file(path)
    package = book.package if isinstance(book, XlsxBook) else None
    has_macros = package and package.related(package.workbook_part, "vbaProject")
    if settings and not has_macros:
        raise NothingToUpgrade(f"{path.name} has no macros, so there is nothing to upgrade.")
    try:
        found, wanted = project.read_modules(path) if has_macros else {}, project.template_modules()
        if project.MARKER_MODULE not in found or not isinstance(book, XlsxBook):
            raise UserError(
                f"{path.name} has no xlsolver macros. To get them, make a template from it:"
                f' xlsolver template plan.xlsm --from "{path}"'
            )
        stale, added = {name: wanted[name] for name in project.outdated(found, wanted)}, []
        if settings and settings.version < FORMAT_VERSION:
            data = _to_format_2(book, settings)
            added = [
                n
                for n, sheet in Package(data).sheets.items()
                if n not in book.sheets and not sheet.hidden
            ]
        elif not stale:
            raise NothingToUpgrade(f"{path.name} is up to date.")
        return project.with_modules(data, path.suffix, stale, new_project=False), added
    except PyOpenVBAError as error:
        raise UserError(
            f"{path.name} is unchanged: its macros are locked, signed or damaged. Remove their"
            f" password or signature in Excel, and try again. ({error})"
        ) from None


def _to_format_2(book: XlsxBook, settings: Settings) -> bytes:
    package = book.package
    names = {one.get("name"): one.text or "" for one in children(package.workbook, "definedName")}
    sheet = names.get("xlsolver_status", "").rpartition("!")[0].strip("'").replace("''", "'")
    if (sheet := sheet if sheet in book.sheets else settings_sheet.SKU_SHEET) not in book.sheets:
        raise UserError(f"{package.name} is unchanged: it has no sheet called {sheet}.")
    options = settings.under(SkuOptions(used=tuple(INPUTS), required=(), in_excel=True))
    table, own = read_table(book.grid(sheet), options), book.grid(settings_sheet.SHEET)
    new = replace(settings, version=FORMAT_VERSION)
    content = TemplateContent.of_table(True, options, table)
    taken = {one.get("name", "").casefold() for one in children(package.workbook, "sheet")}
    for kind, title in content.names.items():
        free = (title + (f" ({number})" if number > 1 else "") for number in count(1))
        content.names[kind] = next(name for name in free if name.casefold() not in taken)
    content.listings[SUPPLIERS] = supplier_columns(None, table.suppliers)

    workbook, top = styling.new_workbook(), int(own.filled_rows(own.columns, 0)[-1]) + 2
    scratch = workbook.create_sheet()
    rows = week_settings(scratch, top, new)
    workbook.remove(scratch)
    graft = Graft(package, Package(macro_sheets(content, workbook)))
    labels = {
        texts[min(texts)]: (row, min(texts) + 1) for row, texts in own.first_rows(200).items()
    }
    at = {squashed(label): cell for label, cell in labels.items()}
    unit_row = at[squashed(settings_sheet.TIME_UNIT_LABEL)][0]
    parts = [part for part, area in table.grid.tables.items() if area.top == table.header_row]
    table_name = package.xml(parts[0]).get("displayName", "") if parts else TABLE_NAME
    quoted = escape_markup(quote_sheetname(sheet))
    replacements = {
        f"{TABLE_NAME}[": f"{table_name}[",
        live_sku.SKU_CELLS: f"{quoted}!$A:$ZZ",
        live_sku.SKU_HEADERS: f"{quoted}!A${table.header_row}:ZZ${table.header_row}",
        live_sku.SKU_CORNER: f"{quoted}!A${table.header_row}",
        cells.PER_YEAR: f"{settings_sheet.SHEET}!B${unit_row + 1}",
        cells.TIME_UNIT: f"{settings_sheet.SHEET}!B${unit_row}",
    }
    for name in content.names.values():
        graft.add_sheet(name, {old.encode(): text.encode() for old, text in replacements.items()})
    graft.take_names([*map(anchor_of, TITLES), *stamp.DEFINED_NAMES])

    edits = [replace(edit, style=(edit.style or 0) + graft.first_style) for edit in rows]
    edits.append(Edit.cell(*at[squashed(settings_sheet.VERSION_LABEL)], float(FORMAT_VERSION)))
    package = graft.done()
    for name, changes in (
        (settings_sheet.SHEET, Changes(edits)),
        (sheet, _sku_changes(table, settings, new)),
    ):
        buffer = BytesIO()
        XlsxBook(package).save(buffer, name, changes)
        package = Package(buffer.getvalue(), package.name)
    return buffer.getvalue()


def _sku_changes(table: SkuTable, old: Settings, new: Settings) -> Changes:
    """The columns that the week needs, and new stamps for the rows that were not stale."""
    changes, present = new_changes(table), {*table.sources, *map(squashed, table.headers.values())}
    wanted = {"supplier": "Supplier", "demand_sd": "Demand sd", "forecastnote": NOTE_HEADER}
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
