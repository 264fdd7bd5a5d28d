"""Form buttons, which live in a legacy VML drawing beside their sheet."""

from collections.abc import Mapping
from itertools import count

from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.xlsx.package import (
    CONTENT_TYPES,
    NO_RELATIONS,
    RELATION_TYPES,
    Package,
    insert_last,
    relations_part,
)
from xlsolver.cells.grid import letters_of

MACROS = {
    "Recompute all": "XlsolverRecomputeAll",
    "Recompute selected rows": "XlsolverRecomputeSelected",
    "Build report": "XlsolverBuildReport",
    "Import": "XlsolverImport",
    "Import count": "XlsolverImportCount",
    "Update forecast": "XlsolverUpdateForecast",
    "Order today": "XlsolverOrderToday",
    "Save purchase orders": "XlsolverSaveOrders",
    "Receive": "XlsolverReceive",
    "Cancel": "XlsolverCancel",
}
_RELATION = "rIdButtons"
_PIXELS, _GAP = 158, 6
_DRAWING = """<xml xmlns:v="urn:schemas-microsoft-com:vml" \
xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:x="urn:schemas-microsoft-com:office:excel">
<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{number}"/></o:shapelayout>
<v:shapetype id="_x0000_t201" coordsize="21600,21600" o:spt="201" path="m,l,21600r21600,l21600,xe">
<v:stroke joinstyle="miter"/>
<v:path shadowok="f" o:extrusionok="f" strokeok="f" fillok="f" o:connecttype="rect"/>
<o:lock v:ext="edit" shapetype="t"/></v:shapetype>
{shapes}</xml>"""
# A button neither moves nor resizes with the cells under it.
_BUTTON = """<v:shape id="_x0000_s{identity}" type="#_x0000_t201" o:button="t" \
style="position:absolute;margin-left:{left}pt;margin-top:{top}pt;width:118pt;height:27pt;\
z-index:{order};mso-wrap-style:tight" fillcolor="buttonFace [67]" strokecolor="windowText [64]" \
o:insetmode="auto"><v:fill color2="buttonFace [67]" o:detectmouseclick="t"/>
<o:lock v:ext="edit" rotation="t"/>
<v:textbox style="mso-direction-alt:auto" o:singleclick="f"><div style="text-align:center">\
<font face="Calibri" size="200" color="#000000">{caption}</font></div></v:textbox>
<x:ClientData ObjectType="Button"><x:MoveWithCells/><x:SizeWithCells/>
<x:Anchor>{start}, {row}, 5, {end}, {row}, 42</x:Anchor><x:PrintObject>False</x:PrintObject>
<x:AutoFill>False</x:AutoFill><x:FmlaMacro>[0]!{macro}</x:FmlaMacro>
<x:TextHAlign>Center</x:TextHAlign><x:TextVAlign>Center</x:TextVAlign></x:ClientData></v:shape>
"""


def _column_at(sheet: Worksheet, pixels: int) -> str:
    """The column, counted from 0, and the pixels into it."""
    for place in count(1):
        column = sheet.column_dimensions.get(letters_of(place))
        width = 64 if column is None else 0 if column.hidden else int(7 * column.width)
        if pixels < width:
            break
        pixels -= width
    return f"{place - 1}, {pixels}"


def add_buttons(
    package: Package, parts: dict[str, bytes], sheet: Worksheet, macros: Mapping[str, str],
    number: int, row: int,
) -> None:  # fmt: skip
    """`macros` is by caption, and `number` is unique among the workbook's drawings.

    In row 1 the buttons stand after the title.
    """
    first = int(7 * sheet.column_dimensions["A"].width) if row == 1 else 0
    top = 4 + sum(sheet.row_dimensions[above].height or 15 for above in range(1, row))
    shapes = ""
    for order, (caption, macro) in enumerate(macros.items()):
        left = first + 2 + order * (_PIXELS + _GAP)
        shapes += _BUTTON.format(
            identity=1024 * number + order + 1, order=order + 1, left=0.75 * left, top=top,
            row=row - 1, start=_column_at(sheet, left), end=_column_at(sheet, left + _PIXELS),
            caption=caption, macro=macro,
        )  # fmt: skip
    own, part = package.sheets[sheet.title].part, f"xl/drawings/vmlDrawing{number}.vml"
    kind = "application/vnd.openxmlformats-officedocument.vmlDrawing"
    override = f'<Override PartName="/{part}" ContentType="{kind}"/>'
    relation = (
        f'<Relationship Id="{_RELATION}" Type="{RELATION_TYPES}/vmlDrawing" Target="/{part}"/>'
    )
    relations = (
        package.read(relations_part(own)) if relations_part(own) in package else NO_RELATIONS
    )
    xml, drawing = parts[own], f'<legacyDrawing xmlns:r="{RELATION_TYPES}" r:id="{_RELATION}"/>'
    follower = b"<tableParts" if b"<tableParts" in xml else b"</worksheet>"
    parts.update(
        {
            part: _DRAWING.format(shapes=shapes, number=number).encode(),
            CONTENT_TYPES: insert_last(parts[CONTENT_TYPES], override),
            relations_part(own): insert_last(relations, relation),
            own: xml.replace(follower, drawing.encode() + follower),
        }
    )
