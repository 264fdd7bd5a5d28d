"""Cell styles: what a number format says about a value, and formats for new cells."""

import re

import numpy as np
from numpy.typing import NDArray

from workbook.files.xlsx.package import Package, children
from xlsolver.cells.formats import kind_of_format
from xlsolver.cells.grid import PLAIN

BUILT_IN_FORMATS = {"General": 0, "0": 1, "#,##0": 3, "#,##0.00": 4, "0%": 9, "0.00%": 10}
_FONT_ORDER = b"b i strike u vertAlign sz color name family charset scheme".split()
_ALTERNATIVES = re.compile(rb"<(\w+):AlternateContent\b.*?</\1:AlternateContent>", re.DOTALL)
_CELL_FORMATS = re.compile(rb"<((?:\w+:)?)cellXfs\b[^>]*>(.*?)</\1cellXfs>", re.DOTALL)


def format_kinds(package: Package) -> NDArray[np.uint8]:
    """For each style, what its number format shows. The last entry serves unknown styles."""
    part = package.related(package.workbook_part, "styles")
    kinds = []
    if part:
        root = package.xml(part)
        codes = {
            int(one.get("numFmtId", 0)): one.get("formatCode")
            for formats in children(root, "numFmts")
            for one in formats
        }
        # A style may stand in a wrapper that offers it in several forms.
        styles = [
            next(children(one, "xf"), one) for xfs in children(root, "cellXfs") for one in xfs
        ]
        used = [int(style.get("numFmtId", 0)) for style in styles]
        kinds = [kind_of_format(codes.get(identity), identity) for identity in used]
    return np.array([*kinds, PLAIN], dtype=np.uint8)


def with_fonts_in_order(xml: bytes) -> bytes:
    """openpyxl writes a font's properties in an order that strict validators reject."""

    def ordered(font: re.Match[bytes]) -> bytes:
        tags = re.findall(rb"(<(\w+)[^>]*>)", font[1])
        tags.sort(key=lambda tag: _FONT_ORDER.index(tag[1]))
        return b"<font>%s</font>" % b"".join(tag for tag, _ in tags)

    return re.sub(rb"<font>(.*?)</font>", ordered, xml)


def with_number_formats(xml: bytes, formats: set[str]) -> tuple[bytes, dict[str, int]]:
    """The styles part with a plain style for each of these formats, and their numbers."""
    match = _CELL_FORMATS.search(xml)
    if not match:
        return xml, {}
    prefix, body = match[1], match[2]
    opening = re.compile(rb"<%sxf[\s/>]" % prefix)
    styles = {}

    def count_in(xml: bytes) -> int:
        return len(opening.findall(_ALTERNATIVES.sub(b"<%sxf/>" % prefix, xml)))

    for code in sorted(formats - {"General"}):
        style = (
            b'<%sxf numFmtId="%d" fontId="0" fillId="0" borderId="0" xfId="0"'
            b' applyNumberFormat="1"/>' % (prefix, BUILT_IN_FORMATS[code])
        )
        if style not in _ALTERNATIVES.sub(b"", body):
            body += style
        styles[code] = count_in(body[: body.rindex(style)])
    if body != match[2]:
        count = count_in(body)
        whole = b'<%scellXfs count="%d">%s</%scellXfs>' % (prefix, count, body, prefix)
        xml = xml[: match.start()] + whole + xml[match.end() :]
    return xml, styles
