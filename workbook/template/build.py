"""Puts the template's sheets together, with macros or with named LAMBDAs."""

from openpyxl.workbook.defined_name import DefinedName

from udfs.lambdas import named_lambdas
from workbook.files.xlsx.package import CONTENT_TYPES, RELATION_TYPES, Package
from workbook.loading import settings
from workbook.sheets import styling
from workbook.template import one_sku_sheet, start_sheet
from workbook.template.content import Content
from workbook.template.form_buttons import button_parts
from workbook.template.settings_sheet import add_settings_sheet
from workbook.template.sku_sheet import add_sku_sheet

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


def template_bytes(content: Content) -> bytes:
    workbook = styling.new_workbook()
    edits = {
        start_sheet.NAME: start_sheet.add_start_sheet(workbook, content),
        settings.SKU_SHEET: add_sku_sheet(workbook, content),
        one_sku_sheet.NAME: one_sku_sheet.add_one_sku_sheet(workbook, content),
        settings.SHEET: add_settings_sheet(workbook, content),
    }
    if not content.with_macros:
        for named in named_lambdas():
            workbook.defined_names[named.name] = DefinedName(
                named.name, comment=named.help, attr_text=named.formula
            )
    package, parts = styling.assemble(workbook, edits)
    if content.with_macros:
        return _with_macros(package, parts)
    relation = f"{RELATION_TYPES}/sheetMetadata"
    announced = package.added(_METADATA_PART, _METADATA_TYPE, package.workbook_part, relation)
    return package.to_bytes({**parts, **announced, _METADATA_PART: _METADATA})


def _with_macros(package: Package, parts: dict[str, bytes]) -> bytes:
    from workbook.macros import project

    types = package.read(CONTENT_TYPES).replace(_PLAIN_TYPE, _MACRO_TYPE)
    package = package.with_parts({**parts, CONTENT_TYPES: types})
    data = package.to_bytes(button_parts(package, settings.SKU_SHEET))
    return project.with_modules(data, ".xlsm", project.template_modules(), new_project=True)
