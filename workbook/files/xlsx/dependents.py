"""Whether a sheet's own formulas may read certain of its columns. In doubt, they may."""

import re

from workbook.files.xlsx.package import Package, children
from workbook.files.xlsx.strings import unescape
from xlsolver.cells.grid import place_of

_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*)?(?<!/)>([^<]*)")
# A formula shared across columns reads other columns in each.
_SHARED_ACROSS = re.compile(rb"""<(?:\w+:)?f\s[^>]*ref=["']([A-Z]+)\d+:(?!\1\d)""")
_END = r"\$?([A-Z]{1,3})\$?\d*"
_OTHER_SHEET = re.compile(rf"('(?:[^']|'')+'|[\w.\[\]]+)!{_END}(?::{_END})?")
_RANGE = re.compile(rf"(?<![\w.]){_END}(?::{_END})?(?![\w(.\[])")
_OPAQUE = re.compile(r"\[|INDIRECT|OFFSET|\d:\$?\d|(?<![\w.])[^\W\d][\w.]*(?![\w.(])")
# Our own results, which no input reads.
_OURS = ("XLS_PART(", "XLS_PACK(")


def _formulas(package: Package, sheet: str) -> set[str]:
    xml = b"".join(package.blocks(package.sheets[sheet].part))
    found = {re.sub(rb'"[^"]*"|(?<=[A-Z$])\d+', b"", text) for text in _FORMULA.findall(xml)}
    texts = {unescape(text.decode()) for text in found if not text.decode().startswith(_OURS)}
    return texts | ({"INDIRECT"} if _SHARED_ACROSS.search(xml) else set())


def has_dependents(package: Package, sheet: str, places: set[int]) -> bool:
    own = _formulas(package, sheet)
    others = {m[1].strip("'").replace("''", "'") for f in own for m in _OTHER_SHEET.finditer(f)}
    named = bool(list(children(package.workbook, "definedName")))
    for other in others & package.sheets.keys():
        if other == sheet or any("!" in f or "[" in f or named for f in _formulas(package, other)):
            return True
    for formula in own:
        here = re.sub(r"\b(TRUE|FALSE)\b", "", _OTHER_SHEET.sub("", formula))
        for first, last in _RANGE.findall(here):
            if any(place_of(first) <= place <= place_of(last or first) for place in places):
                return True
        if _OPAQUE.search(_RANGE.sub("", here)):
            return True
    return False
