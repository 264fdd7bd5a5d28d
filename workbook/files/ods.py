"""OpenDocument spreadsheets. Read here because the libraries give an error cell as a blank."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml.ElementTree import iterparse

from workbook.files.book import Book
from workbook.files.xlsx.package import Package, encrypted, local
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import (
    ERROR_TEXTS,
    MAX_COLUMNS,
    MAX_ROWS,
    PADDED,
    PERCENT,
    UNCALCULATED,
    Area,
    Formatted,
    Grid,
)

_MAX_CELLS, _MAX_COPIES = 30_000_000, 1_000_000
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


class OdsBook(Book):
    def __init__(self, package: Package) -> None:
        manifest = "META-INF/manifest.xml"
        if manifest in package and b"encryption-data" in package.read(manifest):
            raise encrypted(package.name)
        content = package.read("content.xml")
        package.check_prolog(content)
        try:
            self._grids = dict(_sheets(content, package.name))
        except (ParseError, ValueError):
            raise package.damaged("its content cannot be read") from None
        super().__init__(self._grids)

    def grid(self, sheet: str, start_only: bool = False) -> Grid:
        return self._grids[sheet]


def _sheets(content: bytes, name: str) -> Iterator[tuple[str, Grid]]:
    cells: list[tuple[int, int, Any]] = []
    merged: list[Area] = []
    hidden: list[int] = []
    row, copies = 1, 0
    for _, element in iterparse(BytesIO(content), forbid_dtd=True):
        if element.tag == f"{_TABLE}table":
            grid = Grid.of_sparse(cells, element.get(f"{_TABLE}name", ""))
            grid.merged, grid.hidden_rows = merged, np.array(hidden, dtype=np.int64)
            yield grid.sheet, grid
            cells, merged, hidden, row = [], [], [], 1
            element.clear()
        elif element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            values = list(_row(element, row, merged))
            copies += max(repeats * len(values) - 20 * len(element), 0)
            if values:
                too_many = len(cells) + repeats * len(values) > _MAX_CELLS or copies > _MAX_COPIES
                if row + repeats > MAX_ROWS + 1 or too_many:
                    raise UserError(
                        f"{name} is beyond the limit of {MAX_ROWS:,} rows, {_MAX_CELLS:,} cells or"
                        f" {_MAX_COPIES:,} copies of cells. Delete what is not part of the table."
                    )
                cells += [(row + step, *value) for step in range(repeats) for value in values]
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    hidden += range(row, row + repeats)
            row += repeats
            element.clear()


def _row(element: Element, row: int, merged: list[Area]) -> Iterator[tuple[int, Any]]:
    place = 1
    for cell in element:
        end = place + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            merged.append(Area(row, place, row + height - 1, place))
        value = _value(cell)
        if value != "":
            yield from ((one, value) for one in range(place, min(end, MAX_COLUMNS + 1)))
        place = end


def _value(cell: Element) -> Any:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(_text(child) for child in cell if local(child) == "p")
    if cell.get(_CALC_TYPE) == "error":
        return text if text in ERROR_TEXTS else "#VALUE!"
    if kind in ("float", "currency", "percentage"):
        number = float(cell.get(f"{_OFFICE}value", ""))
        if text.isdecimal() and text.startswith("0") and 1 < len(text) <= 30:
            return Formatted(number, PADDED + len(text))
        return Formatted(number, PERCENT) if kind == "percentage" or "%" in text else number
    if kind == "date":
        return datetime.fromisoformat(cell.get(f"{_OFFICE}date-value", ""))
    if kind == "time":
        parts = re.findall(r"([\d.]+)([HMS])", cell.get(f"{_OFFICE}time-value", ""))
        return timedelta(seconds=sum(float(n) * 60 ** "SMH".index(unit) for n, unit in parts))
    if kind is None and not len(cell) and cell.get(f"{_TABLE}formula"):
        return UNCALCULATED
    return text


def _text(element: Element) -> str:
    if local(element) == "s":
        return " " * min(int(next(iter(element.attrib.values()), 1)), 255)
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
