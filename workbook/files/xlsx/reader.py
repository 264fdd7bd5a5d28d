"""Reads a sheet's cells, keeping errors and uncalculated formulas apart from blanks."""

import re
from collections import defaultdict
from datetime import datetime, time
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from workbook.files.progress import progress
from workbook.files.xlsx import scan
from workbook.files.xlsx.package import Package, children
from workbook.files.xlsx.scan import Chunk, SheetXml
from workbook.files.xlsx.strings import rich_text, shared_strings, unescape
from workbook.files.xlsx.styles import format_kinds
from xlsolver.basics.arrays import Floats, Ints, Texts, as_texts, blanks, no_texts
from xlsolver.cells.grid import DATE, UNCALCULATED, Area, Column, Grid, serial_of

_ARRAY_RANGE = re.compile(rb'<(?:\w+:)?f (?=[^>]*t="array")[^>]*ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb"""<(?:\w+:)?row\s[^>]*?\bhidden=["'](?:1|true)""")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


class SheetReader:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.formats = format_kinds(package)

    @cached_property
    def strings(self) -> Texts:
        return shared_strings(self.package)

    def _setting(self, element: str, name: str) -> str:
        return next((one.get(name, "") for one in children(self.package.workbook, element)), "")

    def grid(self, name: str, start_only: bool = False) -> Grid:
        part = self.package.sheets[name].part
        sheet = SheetXml(self.package, part)
        grid = Grid(name, {})
        grid.days_since_1904 = self._setting("workbookPr", "date1904") in ("1", "true")
        pieces: dict[int, list[Column]] = defaultdict(list)
        hidden = [grid.hidden_rows]
        with progress(f"Reading {name}", sheet.size) as advance:
            for chunk in sheet.chunks():
                self._add_cells(chunk, pieces)
                if chunk.formulas.any():
                    grid.reserved += [
                        Area.parse(r.decode()) for r in _ARRAY_RANGE.findall(chunk.data)
                    ]
                if b"hidden=" in chunk.data:
                    found = [match.start() for match in _HIDDEN.finditer(chunk.data)]
                    hidden.append(chunk.row_numbers[np.isin(chunk.tags[chunk.row_tags], found)])
                advance(len(chunk.data))
                if start_only and pieces:
                    break
        grid.columns = {place: _joined(pieces.pop(place)) for place in sorted(pieces)}
        grid.merged = [Area.parse(found.decode()) for found in _MERGED.findall(sheet.tail)]
        grid.reserved += grid.merged
        grid.hidden_rows, grid.has_filter = np.concatenate(hidden), b"autoFilter" in sheet.tail
        grid.awaits_calculation = self._setting("calcPr", "calcCompleted") in ("0", "false")
        for table_part in self.package.relations(part, "table").values():
            table = self.package.xml(table_part)
            grid.tables[table_part] = area = Area.parse(table.get("ref", "A1"))
            if table.get("totalsRowCount", "0") != "0":
                grid.totals_rows.add(area.bottom)
        # In this order. Where we have asked for the calculation, our flag comes first.
        said = [list(one.attrib.items()) for one in children(self.package.workbook, "calcPr")]
        if any(("calcId", "124519") in a[:-1] and a[-1][0] == "fullCalcOnLoad" for a in said if a):
            for column in grid.columns.values():
                _mark_placeholder_zeros(column)
        return grid

    def _add_cells(self, chunk: Chunk, pieces: dict[int, list[Column]]) -> None:
        kinds, formulas = chunk.kinds, chunk.formulas
        starts, ends = chunk.value_spans()
        stored = ends > starts
        numbers, texts = blanks(len(kinds)), no_texts(len(kinds))
        formats = self.formats[np.minimum(chunk.styles, len(self.formats) - 1)]

        cells = (stored & (kinds == scan.NUMBER)).nonzero()[0]
        numbers[cells] = _floats(chunk, starts[cells], ends[cells])
        cells = (stored & (kinds == scan.SHARED)).nonzero()[0]
        if len(cells):
            for _ in range(scan.PADDING):
                indented = chunk.bytes[starts[cells]] <= ord(" ")
                if not indented.any():
                    break
                starts[cells] += indented
            texts[cells] = self.strings[chunk.whole_numbers(starts[cells])]
        cells = (kinds == scan.INLINE).nonzero()[0]
        texts[cells] = _decoded(chunk, *chunk.inline_spans(cells), rich_text)
        cells = (stored & (kinds > scan.SHARED)).nonzero()[0]
        texts[cells] = _decoded(chunk, starts[cells], ends[cells], unescape)
        cells = (stored & (kinds == scan.BOOLEAN)).nonzero()[0]
        texts[cells] = ["TRUE" if text in ("1", "true") else "FALSE" for text in texts[cells]]
        for cell in (stored & (kinds == scan.ISO_DATE)).nonzero()[0].tolist():
            kind = datetime if "-" in texts[cell][:5] else time
            numbers[cell], formats[cell] = serial_of(kind.fromisoformat(texts[cell])), DATE
            texts[cell] = ""
        # A formula whose result is "" is stored as text, with an empty value.
        calculated = stored | (kinds == scan.INLINE) | ((kinds == scan.FORMULA_TEXT) & (ends > 0))
        uncalculated = formulas & ~calculated
        texts[uncalculated] = UNCALCULATED
        texts[(kinds == scan.ERROR) & ~stored & ~formulas] = "#UNKNOWN!"
        has_text = (kinds != scan.NUMBER) | uncalculated

        kept = (stored | formulas | has_text).nonzero()[0]
        kept = kept[np.argsort(chunk.columns[kept].astype(np.uint16), kind="stable")]
        for cells in np.split(kept, np.diff(chunk.columns[kept]).nonzero()[0] + 1):
            if len(cells):
                pieces[int(chunk.columns[cells[0]])].append(
                    Column(
                        chunk.rows[cells],
                        numbers[cells],
                        texts[cells] if has_text[cells].any() else None,
                        formats[cells],
                        formulas[cells],
                    )
                )


def _floats(chunk: Chunk, starts: Ints, ends: Ints) -> Floats:
    lengths = ends - starts
    if not len(starts) or lengths.max() > scan.PADDING:
        return _decoded(chunk, starts, ends, float).astype(np.float64)
    width = int(lengths.max())
    letters = sliding_window_view(chunk.bytes, width)[starts]
    letters *= np.arange(width, dtype=np.uint8) < lengths.astype(np.uint8)[:, np.newaxis]
    numbers = letters.view(f"S{width}").ravel().astype(np.float64)
    # Some programs write NaN, which must not pass for a blank.
    numbers[np.isnan(numbers)] = np.inf
    return numbers


def _decoded(chunk: Chunk, starts: Ints, ends: Ints, convert: Any) -> Texts:
    data = chunk.data
    raw = [data[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
    converted = {piece: convert(piece.decode()) for piece in set(raw)}
    return as_texts([converted[piece] for piece in raw])


def _joined(pieces: list[Column]) -> Column:
    def join(name: str) -> Any:
        return np.concatenate([getattr(piece, name) for piece in pieces])

    texts = [no_texts(len(p.rows)) if p.texts is None else p.texts for p in pieces]
    return Column(
        join("rows"), join("numbers"), np.concatenate(texts), join("formats"), join("formulas")
    )


def _mark_placeholder_zeros(column: Column) -> None:
    """XlsxWriter, which pandas writes with, stores 0 for every formula and leaves Excel to it."""
    assert column.formulas is not None and column.texts is not None
    if column.formulas.any() and (column.numbers[column.formulas] == 0).all():
        column.numbers[column.formulas], column.texts[column.formulas] = np.nan, UNCALCULATED
