"""A saved workbook with the drafts of several sheets carried out. Other parts keep their bytes."""

import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np

from workbook.files.edits import Changes, Edit
from workbook.files.xlsx import editor
from workbook.files.xlsx.dependents import has_dependents
from workbook.files.xlsx.draft import KEEP_FORMAT, NewCells, SheetDraft
from workbook.files.xlsx.lengthening import Lengthening
from workbook.files.xlsx.package import CONTENT_TYPES, Package, relations_part
from workbook.files.xlsx.restyling import Restyler
from workbook.files.xlsx.scan import SheetXml
from xlsolver.basics.arrays import Ints, as_texts, no_texts

_NEW_COLUMN_WIDTH = 16
_CALCULATION_CHAIN = re.compile(rb"<(?:\w+:)?(?:Override|Relationship)\s[^>]*calcChain[^>]*/>")


class Revision:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._restyler = Restyler(package)
        self._workbook = editor.recalculated_on_load(package.read(package.workbook_part))
        self._parts: dict[str, bytes | Iterable[bytes]] = {}
        self._erases_formulas = False
        self._cell_count = 0
        # Neighbouring edits are written in one piece if they share their array of rows.
        self._shared_rows: dict[bytes, Ints] = {}

    def add(self, draft: SheetDraft, holds_inputs: bool = False) -> None:
        """With `holds_inputs`, readers are told if the sheet's own formulas are now out of date."""
        draft.check()
        name = draft.grid.sheet
        edits = [edit for place in draft.columns for edit in self._edits_of(draft, place)]
        changes = Changes(edits, draft.new_headers, draft.header_row)
        changes.widths = dict.fromkeys(draft.new_headers, _NEW_COLUMN_WIDTH)
        tables = draft.grid.tables
        own_tables = {part: area for part, area in tables.items() if area.top == draft.header_row}
        changes.anchor = min((area.left for area in own_tables.values()), default=1)
        lengthening = Lengthening(*draft.lengthened) if draft.lengthened else None

        for part, area in own_tables.items():
            xml = self._package.read(part)
            if draft.new_headers:
                xml = editor.wider_table(xml, changes)
            if lengthening and area == lengthening.table:
                xml = lengthening.of_table(xml)
            self._parts[part] = xml
        if draft.new_headers:
            self._workbook = editor.wider_filter_name(self._workbook, name, changes)
        if lengthening:
            self._workbook = lengthening.of_workbook(self._workbook, name)
        if holds_inputs and has_dependents(self._package, name, set(draft.columns)):
            self._workbook = editor.awaiting_calculation(self._workbook)
        self._parts[draft.part] = self._sheet(draft, changes, lengthening)
        self._erases_formulas |= draft.erases_formulas
        self._cell_count += sum(len(edit.rows) for edit in edits)

    def _edits_of(self, draft: SheetDraft, place: int) -> Iterator[Edit]:
        """An edit has one style, and either values or formulas."""
        cells = draft.columns[place]
        styles = self._styles_for(cells, draft.styles_of(place, cells.rows))
        # The editor writes a new column's header, in the style of its neighbour.
        is_wanted = (cells.rows != draft.header_row) | (place not in draft.new_headers)
        for style in np.unique(styles).tolist():
            in_style = is_wanted & (styles == style)
            if (of_values := in_style & ~cells.are_formulas).any():
                yield Edit(
                    place, self._shared(cells.rows[of_values]), cells.values[of_values], style
                )
            if (of_formulas := in_style & cells.are_formulas).any():
                formulas = as_texts([typed[1:] for typed in cells.values[of_formulas].tolist()])
                rows = self._shared(cells.rows[of_formulas])
                yield Edit(place, rows, no_texts(len(rows)), style, row_formulas=formulas)

    def _styles_for(self, cells: NewCells, present: Ints) -> Ints:
        styles = present.copy()
        for code in sorted(set(cells.number_formats.tolist()) - {KEEP_FORMAT}):
            has_code = cells.number_formats == code
            for style in np.unique(present[has_code]).tolist():
                styles[has_code & (present == style)] = self._restyler.with_format(style, code)
        return styles

    def _shared(self, rows: Ints) -> Ints:
        return self._shared_rows.setdefault(rows.tobytes(), rows)

    def _sheet(
        self, draft: SheetDraft, changes: Changes, lengthening: Lengthening | None
    ) -> Iterator[bytes]:
        sheet = SheetXml(self._package, draft.part)
        pieces = editor.patched_sheet(sheet, changes, changes.all_edits(), {})
        # The last piece is what follows the cells.
        previous = next(pieces)
        for piece in pieces:
            yield previous
            previous = piece
        yield lengthening.of_sheet_tail(previous) if lengthening else previous

    def save(self, file: BinaryIO) -> None:
        package = self._package
        parts = {**self._parts, **self._restyler.changed_parts()}
        parts[package.workbook_part] = self._workbook
        left_out = []
        chain = package.related(package.workbook_part, "calcChain")
        if chain and self._erases_formulas:
            # Excel takes a chain that lists a cell with no formula for damage. It makes a new one.
            left_out.append(chain)
            for part in (CONTENT_TYPES, relations_part(package.workbook_part)):
                parts[part] = _CALCULATION_CHAIN.sub(b"", package.read(part))
        package.save(file, parts, package.is_large_with(self._cell_count), left_out)
