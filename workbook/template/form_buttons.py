"""Form buttons, which live in a legacy VML drawing beside their sheet."""

from collections.abc import Mapping

from workbook.files.xlsx.package import (
    CONTENT_TYPES,
    RELATION_TYPES,
    Package,
    insert_last,
    relations_part,
)

BUTTONS = {
    "Recompute all": "XlsolverRecomputeAll",
    "Recompute selected rows": "XlsolverRecomputeSelected",
    "Build report": "XlsolverBuildReport",
}
_PART, _RELATION = "xl/drawings/vmlDrawing1.vml", "rIdButtons"
_DRAWING = """<xml xmlns:v="urn:schemas-microsoft-com:vml" \
xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:x="urn:schemas-microsoft-com:office:excel">
<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="1"/></o:shapelayout>
<v:shapetype id="_x0000_t201" coordsize="21600,21600" o:spt="201" path="m,l,21600r21600,l21600,xe">
<v:stroke joinstyle="miter"/>
<v:path shadowok="f" o:extrusionok="f" strokeok="f" fillok="f" o:connecttype="rect"/>
<o:lock v:ext="edit" shapetype="t"/></v:shapetype>
{shapes}</xml>"""
# A button covers two columns of the first row, and neither moves nor resizes with them.
_BUTTON = """<v:shape id="_x0000_s{identity}" type="#_x0000_t201" o:button="t" \
style="position:absolute;margin-left:{left}pt;margin-top:4pt;width:118pt;height:27pt;\
z-index:{order};mso-wrap-style:tight" fillcolor="buttonFace [67]" strokecolor="windowText [64]" \
o:insetmode="auto"><v:fill color2="buttonFace [67]" o:detectmouseclick="t"/>
<o:lock v:ext="edit" rotation="t"/>
<v:textbox style="mso-direction-alt:auto" o:singleclick="f"><div style="text-align:center">\
<font face="Calibri" size="200" color="#000000">{caption}</font></div></v:textbox>
<x:ClientData ObjectType="Button"><x:MoveWithCells/><x:SizeWithCells/>
<x:Anchor>{column}, 2, 0, 5, {last_column}, 74, 0, 42</x:Anchor><x:PrintObject>False</x:PrintObject>
<x:AutoFill>False</x:AutoFill><x:FmlaMacro>[0]!{macro}</x:FmlaMacro>
<x:TextHAlign>Center</x:TextHAlign><x:TextVAlign>Center</x:TextVAlign></x:ClientData></v:shape>
"""


def button_parts(package: Package, sheet_name: str) -> Mapping[str, bytes]:
    """The changes that put the buttons on a sheet that has a Table."""
    sheet = package.sheets[sheet_name].part
    shapes = "".join(
        _BUTTON.format(
            identity=1025 + n, order=n + 1, left=121 + 123 * n, column=1 + 2 * n,
            last_column=2 + 2 * n, caption=caption, macro=macro,
        )
        for n, (caption, macro) in enumerate(BUTTONS.items())
    )  # fmt: skip
    kind = "application/vnd.openxmlformats-officedocument.vmlDrawing"
    relation = f'Id="{_RELATION}" Type="{RELATION_TYPES}/vmlDrawing" Target="/{_PART}"'
    drawing = f'<legacyDrawing xmlns:r="{RELATION_TYPES}" r:id="{_RELATION}"/><tableParts'
    return {
        _PART: _DRAWING.format(shapes=shapes).encode(),
        CONTENT_TYPES: insert_last(
            package.read(CONTENT_TYPES), f'<Default Extension="vml" ContentType="{kind}"/>'
        ),
        relations_part(sheet): insert_last(
            package.read(relations_part(sheet)), f"<Relationship {relation}/>"
        ),
        sheet: package.read(sheet).replace(b"<tableParts", drawing.encode()),
    }
