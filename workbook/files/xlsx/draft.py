"""Several changes to one saved sheet, gathered in order and checked before any is made."""

import re
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from workbook.files.xlsx.package import Package
from workbook.files.xlsx.scan import KEY_STEP, SheetXml
from xlsolver.basics.arrays import Flags, Ints, Texts, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import Area, Grid

KEEP_FORMAT = ""
_PROTECTED = re.compile(rb"""<(?:\w+:)?sheetProtection\s[^>]*?\bsheet=["'](?:1|true)""")
_SHARED_RANGE = re.compile(
    rb"""<(?:\w+:)?f\s(?=[^>]*t=["']shared)[^>]*ref=["']([A-Z]+\d+:[A-Z]+\d+)"""
)
_COLUMN = re.compile(rb"<(?:\w+:)?col\s[^>]*>")
_COLUMN_NUMBERS = re.compile(rb"""\b(min|max|style)=["'](\d+)""")


@dataclass(frozen=True)
class NewCells:
    """What the cells of one column are to become, on ascending rows."""

    rows: Ints
    # A formula is given as it is typed, with its =.
    values: Texts
    number_formats: Texts
    are_formulas: Flags

    @classmethod
    def blank(cls, rows: Ints) -> "NewCells":
        count = len(rows)
        return cls(rows, no_texts(count), no_texts(count, KEEP_FORMAT), np.zeros(count, dtype=bool))

    def then(self, later: "NewCells") -> "NewCells":
        is_kept = ~np.isin(self.rows, later.rows)
        order = np.argsort(np.append(self.rows[is_kept], later.rows))
        joined = (
            np.append(getattr(self, field.name)[is_kept], getattr(later, field.name))
            for field in fields(self)
        )
        return NewCells(*(array[order] for array in joined))

    def filled(self) -> Flags:
        # NaN alone differs from itself.
        is_number_or_text = (self.values == self.values) & np.not_equal(self.values, np.array(None))
        filled: Flags = is_number_or_text & (self.values != "")
        return filled


class SheetDraft:
    def __init__(self, package: Package, grid: Grid, header_row: int) -> None:
        self.package = package
        self.grid = grid
        self.header_row = header_row
        self.part = package.sheets[grid.sheet].part
        self.columns: dict[int, NewCells] = {}
        self.was_cleared = False
        # The headers of columns that are added to its table, by place.
        self.new_headers: dict[int, str] = {}
        # Where its table gains rows: the table as it is, and its new last row.
        self.lengthened: tuple[Area, int] | None = None
        self._scan()

    def _scan(self) -> None:
        """For what a grid does not tell: styles, shared formulas and protection."""
        sheet = SheetXml(self.package, self.part)
        # A key that no cell has comes first, so that a search always finds something.
        keys, styles = [np.array([0])], [np.array([0])]
        self._shared_ranges: list[Area] = []
        for chunk in sheet.chunks():
            keys.append(chunk.keys)
            styles.append(chunk.styles)
            if chunk.formulas.any():
                found = _SHARED_RANGE.findall(chunk.data)
                self._shared_ranges += [Area.parse(reference.decode()) for reference in found]
        self._keys = np.concatenate(keys)
        self._styles = np.concatenate(styles)
        self._column_tags = [dict(_COLUMN_NUMBERS.findall(t)) for t in _COLUMN.findall(sheet.head)]
        self._is_protected = bool(_PROTECTED.search(sheet.tail))

    def refusal(self, cause: str) -> UserError:
        return UserError(f"{self.package.name} is unchanged: {cause}")

    def clear(self, area: Area) -> None:
        """Values and formulas go, and styles stay."""
        self.was_cleared = True
        for place in range(area.left, area.right + 1):
            for cells in (self.grid.columns.get(place), self.columns.get(place)):
                if cells is not None:
                    self._add(place, NewCells.blank(cells.rows[area.covers(place, cells.rows)]))

    def write(self, place: int, cells: NewCells, only_if_empty: bool = False) -> None:
        has_formula, is_used = self._state_of(place, cells.rows)
        if has_formula.any():
            address = self.grid.address(int(cells.rows[has_formula][0]), place)
            raise self.refusal(
                f"the formula in {address} would be replaced. Clear it, or rename its column to"
                " keep it."
            )
        if only_if_empty and is_used.any():
            address = self.grid.address(int(cells.rows[is_used][0]), place)
            raise self.refusal(f"{address} is needed, and is not empty. Move what is there.")
        self._add(place, cells)

    def lengthen(self, table: Area, last_row: int) -> None:
        """The cells that stay blank in the new rows get the table's look too."""
        self.lengthened = (table, last_row)
        rows = np.arange(table.bottom + 1, last_row + 1)
        for place in range(table.left, table.right + 1):
            blank = NewCells.blank(rows[~self._look_up(place, rows)[0]])
            self.columns[place] = (
                blank.then(self.columns[place]) if place in self.columns else blank
            )

    def _add(self, place: int, cells: NewCells) -> None:
        if len(cells.rows):
            self.columns[place] = (
                self.columns[place].then(cells) if place in self.columns else cells
            )

    def _state_of(self, place: int, rows: Ints) -> tuple[Flags, Flags]:
        """Which of these cells hold a formula, and which anything, after the changes so far."""
        saved = self.grid.pick(place, rows)
        has_formula = np.zeros(len(rows), dtype=bool)
        if saved.formulas is not None:
            has_formula |= saved.formulas
        is_used = saved.used().copy()
        if place in self.columns:
            drafted = self.columns[place]
            _, here, there = np.intersect1d(rows, drafted.rows, True, return_indices=True)
            has_formula[here] = drafted.are_formulas[there]
            is_used[here] = drafted.filled()[there]
        return has_formula, is_used

    def check(self) -> None:
        """Refuse what Excel would refuse, or would take for damage."""
        if self._is_protected:
            raise self.refusal(f"the sheet {self.grid.sheet} is protected. Unprotect it in Excel.")
        for area in self.grid.merged:
            self._check_merged(area)
        arrays = [area for area in self.grid.reserved if area not in self.grid.merged]
        for area in arrays:
            if self._changed_in(area):
                self._check_whole(area, (area.bottom - area.top + 1) * (area.right - area.left + 1))
        for area in self._shared_ranges:
            # The first cell holds the formula for all the others.
            if self._changed_in(Area(area.top, area.left, area.top, area.left)):
                self._check_whole(area, self._formulas_in(area))
        for area in self.grid.tables.values():
            self._check_table_headers(area)

    def _changed_in(self, area: Area) -> int:
        columns = self.columns.items()
        inside = [(place, cells) for place, cells in columns if area.left <= place <= area.right]
        return sum(int(area.covers(place, cells.rows).sum()) for place, cells in inside)

    def _formulas_in(self, area: Area) -> int:
        return sum(
            int((area.covers(place, column.rows) & column.formulas).sum())
            for place, column in self.grid.columns.items()
            if column.formulas is not None
        )

    def _check_whole(self, area: Area, cell_count: int) -> None:
        if self._changed_in(area) < cell_count:
            raise self.refusal(
                f"one formula fills {area.reference} on the sheet {self.grid.sheet}, and a part of"
                " that is needed. Clear it, or move it."
            )

    def _check_merged(self, area: Area) -> None:
        for place in self.columns.keys() & range(area.left, area.right + 1):
            cells = self.columns[place]
            is_first = (cells.rows == area.top) & (place == area.left)
            is_out_of_sight = area.covers(place, cells.rows) & ~is_first
            if is_out_of_sight.any() and cells.filled()[is_out_of_sight].any():
                raise self.refusal(
                    f"the cells {area.reference} on the sheet {self.grid.sheet} are merged."
                    " Unmerge them in Excel."
                )

    def _check_table_headers(self, table: Area) -> None:
        """A Table keeps a list of its headers, which must agree with the cells."""
        for place in self.columns.keys() & range(table.left, table.right + 1):
            cells = self.columns[place]
            header = self.grid.pick(place, np.array([table.top])).labels()[0]
            if (cells.values[cells.rows == table.top] != header).any():
                raise self.refusal(
                    f"{self.grid.address(table.top, place)} is a header of an Excel Table, and"
                    " would change. In Excel, click Table Design > Convert to Range."
                )

    @property
    def erases_formulas(self) -> bool:
        saved = (self.grid.pick(place, cells.rows) for place, cells in self.columns.items())
        return any(column.formulas is not None and column.formulas.any() for column in saved)

    def styles_of(self, place: int, rows: Ints) -> Ints:
        """A cell keeps its style. A new one takes its column's, or that of the table's last row."""
        exists, own = self._look_up(place, rows)
        styles = np.where(exists, own, self._column_style(place))
        has_cell_above, above = self._look_up(place, np.array([self._last_row]))
        if has_cell_above[0] and self._last_row > self.header_row:
            styles[~exists & (rows > self._last_row)] = above[0]
        return styles

    @cached_property
    def _last_row(self) -> int:
        if self.lengthened:
            return self.lengthened[0].bottom
        return int(self.grid.filled_rows(self.grid.columns, 0).max(initial=0))

    def _look_up(self, place: int, rows: Ints) -> tuple[Flags, Ints]:
        """Whether the file has these cells, and if so their styles."""
        keys = rows * KEY_STEP + place
        nearest = np.searchsorted(self._keys, keys, side="right") - 1
        return self._keys[nearest] == keys, self._styles[nearest]

    def _column_style(self, place: int) -> int:
        for tag in self._column_tags:
            if int(tag[b"min"]) <= place <= int(tag[b"max"]):
                return int(tag.get(b"style", 0))
        return 0
