"""Binary workbooks. calamine reads the values, but gives an error cell as a blank."""

import struct
from collections.abc import Iterator
from io import BytesIO

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from workbook.files.book import Book
from workbook.files.xlsx.package import Package
from xlsolver.basics.errors import UserError
from xlsolver.cells.formats import kind_of_format
from xlsolver.cells.grid import EXCEL_ERRORS, Area, Formatted, Grid, letters_of

# Record numbers from [MS-XLSB].
_ROW, _ERRORS, _VALUES, _SHEET = 0, (3, 11), range(2, 12), 156
_FORMAT, _STYLE, _CELL_STYLES, _MERGED = 44, 47, 617, 176
_HIDDEN_BIT = 0x10
# calamine holds the whole rectangle of a sheet's cells, empty ones too.
_MAX_EMPTY_CELLS = 5_000_000

_At = tuple[int, int]


class XlsbBook(Book):
    def __init__(self, package: Package, data: bytes) -> None:
        self.package, self._parts = package, {}
        parts = package.relations(package.workbook_part, "worksheet")
        try:
            self._book = CalamineWorkbook.from_filelike(BytesIO(data))
            for kind, body in _records(package.read(package.workbook_part)):
                if kind == _SHEET:
                    relation, end = _text_at(body, 8)
                    if relation in parts:
                        self._parts[_text_at(body, end)[0]] = parts[relation]
        except (CalamineError, IndexError, struct.error):
            raise package.damaged("its list of sheets cannot be read") from None
        sheets = self._book.sheets_metadata
        super().__init__(
            self._parts, (s.name for s in sheets if s.visible != SheetVisibleEnum.Visible)
        )

    def grid(self, sheet: str, start_only: bool = False) -> Grid:
        try:
            errors, kinds, facts = self._facts(sheet)
            rows = self._book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
        except (CalamineError, IndexError, struct.error):
            raise self.package.damaged(f"the sheet {sheet} cannot be read") from None
        values = (
            (row, place, _formatted(value, kinds.get((row, place))))
            for row, cells in enumerate(rows, 1)
            for place, value in enumerate(cells, 1)
            if value != "" and (row, place) not in errors
        )
        cells = [*values, *((*cell, text) for cell, text in errors.items())]
        facts.columns = Grid.of_sparse(sorted(cells, key=lambda cell: cell[0]), sheet).columns
        return facts

    def _style_kinds(self) -> list[int]:
        part = self.package.related(self.package.workbook_part, "styles")
        codes, used, has_begun = {}, [], False
        for kind, body in _records(self.package.read(part) if part else b""):
            has_begun |= kind == _CELL_STYLES
            if kind == _FORMAT:
                codes[struct.unpack_from("<H", body)[0]] = _text_at(body, 2)[0]
            elif kind == _STYLE and has_begun:
                used.append(struct.unpack_from("<H", body, 2)[0])
        return [kind_of_format(codes.get(identity), identity) for identity in used]

    def _facts(self, sheet: str) -> tuple[dict[_At, str], dict[_At, int], Grid]:
        """What calamine leaves out: error cells, formats, merged cells and hidden rows."""
        errors, kinds, hidden, grid = {}, {}, [], Grid(sheet, {})
        styles = dict(enumerate(self._style_kinds()))
        row = last_row = last_place = count = 0
        for kind, body in _records(self.package.read(self._parts[sheet])):
            if kind == _ROW:
                row = struct.unpack_from("<I", body)[0] + 1
                if len(body) > 11 and body[11] & _HIDDEN_BIT:
                    hidden.append(row)
            elif kind == _MERGED:
                top, bottom, left, right = (n + 1 for n in struct.unpack_from("<4I", body))
                grid.merged.append(Area(top, left, bottom, right))
            elif kind in _VALUES:
                place = struct.unpack_from("<I", body)[0] + 1
                last_row, last_place, count = row, max(last_place, place), count + 1
                if shown := styles.get(int.from_bytes(body[4:7], "little")):
                    kinds[row, place] = shown
                if kind in _ERRORS:
                    errors[row, place] = EXCEL_ERRORS.get(2000 + body[8], "#UNKNOWN!")
        if last_row * last_place > 2 * count + _MAX_EMPTY_CELLS:
            raise UserError(
                f"The sheet {sheet} reaches to {letters_of(last_place)}{last_row} but is mostly"
                " empty. Delete the stray cells, or save the workbook as .xlsx."
            )
        grid.hidden_rows = np.array(hidden, dtype=np.int64)
        return errors, kinds, grid


def _formatted(value: object, kind: int | None) -> object:
    return Formatted(value, kind) if kind and isinstance(value, float) else value


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number_at(data, at)
        size, at = _number_at(data, at)
        yield kind, data[at : at + size]
        at += size


def _number_at(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, low bits first; the eighth says that more follow."""
    number = 0
    for shift in (0, 7, 14, 21):
        number |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            break
    return number, at


def _text_at(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * struct.unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le", "replace"), end
