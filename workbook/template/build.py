"""Puts the template's sheets together, with macros or with named LAMBDAs."""

from openpyxl import Workbook
from openpyxl.utils import quote_sheetname
from openpyxl.workbook.defined_name import DefinedName

from udfs.lambdas import named_lambdas
from workbook.files.edits import Edit
from workbook.files.xlsx.package import CONTENT_TYPES, RELATION_TYPES
from workbook.loading import settings
from workbook.loading.sheets import (
    CHART_DATA,
    FILES,
    MEMORY,
    ORDER_TODAY,
    SIDE_SHEETS,
    START,
    STOCK_TODAY,
    TITLES,
    anchor_of,
)
from workbook.sheets import styling
from workbook.side_tables import SIDE_TABLES, SKUS
from workbook.template import start_sheet
from workbook.template.content import ONE_SKU, TemplateContent
from workbook.template.files_sheet import add_files_sheet
from workbook.template.form_buttons import MACROS, add_buttons
from workbook.template.memory_sheet import add_memory_sheet
from workbook.template.one_sku_sheet import add_one_sku_sheet
from workbook.template.settings_sheet import add_settings_sheet
from workbook.template.sku_sheet import add_sku_sheet
from workbook.template.week_sheets import add_week_sheet

_PLAIN_TYPE = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_TYPE = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_METADATA_PART = "xl/metadata.xml"
_METADATA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"
# What cm="1" on a cell points to: a dynamic formula, which Excel shows without @ or braces.
_METADATA = b"""<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" \
xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">\
<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" \
pasteAll="1" pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" \
clearComments="1" assign="1" coerce="1" cellMeta="1"/></metadataTypes>\
<futureMetadata name="XLDAPR" count="1"><bk><extLst>\
<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">\
<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>\
<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>"""


_WEEK_SHEETS = (*SIDE_SHEETS, ORDER_TODAY, STOCK_TODAY)
_CAPTIONS = {
    SKUS: ("Recompute all", "Recompute selected rows", "Build report"),
    START: ("Import", "Update forecast", "Order today", "Save purchase orders", "Build report"),
    **{kind: table.buttons for kind, table in SIDE_TABLES.items() if table.buttons},
    ORDER_TODAY: ("Order today", "Save purchase orders"),
}
_BUTTONS = {
    kind: {caption: MACROS[caption] for caption in captions} for kind, captions in _CAPTIONS.items()
}
# There it asks for no file, but reads again those that wait for answers.
_BUTTONS[FILES] = {"Import": "XlsolverImportAgain"}
# Far from the numbers that Excel gives its own drawings, which `upgrade` must not meet.
_FIRST_DRAWING = 200


def template_bytes(content: TemplateContent) -> bytes:
    if content.with_macros:
        from workbook.macros import project

        data = macro_sheets(content, styling.new_workbook())
        return project.with_modules(data, ".xlsm", project.template_modules(), new_project=True)
    workbook = styling.new_workbook()
    edits = _sheets(workbook, content)
    for named in named_lambdas():
        workbook.defined_names[named.name] = DefinedName(
            named.name, comment=named.help, attr_text=named.formula
        )
    package, parts = styling.assemble(workbook, edits)
    relation = f"{RELATION_TYPES}/sheetMetadata"
    announced = package.added(_METADATA_PART, _METADATA_TYPE, package.workbook_part, relation)
    return package.to_bytes({**parts, **announced, _METADATA_PART: _METADATA})


def _sheets(workbook: Workbook, content: TemplateContent) -> dict[str, list[Edit]]:
    names = content.names
    edits = {names[START]: start_sheet.add_start_sheet(workbook, content)}
    edits[settings.SKU_SHEET] = add_sku_sheet(workbook, content)
    if content.with_macros:
        for kind in _WEEK_SHEETS:
            edits[names[kind]] = add_week_sheet(workbook, content, kind)
        edits[names[FILES]] = add_files_sheet(workbook, content)
    edits[names[ONE_SKU]] = add_one_sku_sheet(workbook, content)
    edits[settings.SHEET] = add_settings_sheet(workbook, content)
    return edits


def macro_sheets(content: TemplateContent, workbook: Workbook, last_drawing: int = 0) -> bytes:
    """The .xlsm template with its buttons, but without their code.

    Its drawings are numbered above `last_drawing`, that of a workbook which they are to join.
    """
    edits = _sheets(workbook, content)
    edits[content.names[CHART_DATA]] = add_week_sheet(workbook, content, CHART_DATA)
    edits[content.names[MEMORY]] = add_memory_sheet(workbook, content)
    for kind in TITLES:
        where = f"{quote_sheetname(content.names[kind])}!$A$1"
        workbook.defined_names[anchor_of(kind)] = DefinedName(anchor_of(kind), attr_text=where)
    package, streams = styling.assemble(workbook, edits)
    parts = {
        name: one if isinstance(one, bytes) else b"".join(one) for name, one in streams.items()
    }
    parts[CONTENT_TYPES] = package.read(CONTENT_TYPES).replace(_PLAIN_TYPE, _MACRO_TYPE)
    first_drawing = max(_FIRST_DRAWING, last_drawing + 1)
    for number, (kind, macros) in enumerate(_BUTTONS.items(), first_drawing):
        sheet = workbook[content.names.get(kind, settings.SKU_SHEET)]
        row = start_sheet.BUTTON_ROW if kind == START else 1
        add_buttons(package, parts, sheet, macros, number, row)
    return package.to_bytes(parts)
