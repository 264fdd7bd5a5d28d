"""A sheet's cells as they were found, column by column, whatever they came from."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, as_texts, blanks, no_texts
from xlsolver.basics.words import typed

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384

EXCEL_ERRORS = {
    2000: "#NULL!", 2007: "#DIV/0!", 2015: "#VALUE!", 2023: "#REF!", 2029: "#NAME?",
    2036: "#NUM!", 2042: "#N/A", 2043: "#GETTING_DATA", 2045: "#SPILL!", 2046: "#CONNECT!",
    2047: "#BLOCKED!", 2048: "#UNKNOWN!", 2049: "#FIELD!", 2050: "#CALC!", 2051: "#BUSY!",
}  # fmt: skip
"""By VBA's CVErr number. An error cell is held as its text."""
ERROR_TEXTS = frozenset(EXCEL_ERRORS.values())
UNCALCULATED = "#UNCALCULATED"
"""Stands for a formula that has no stored result."""

_COM_ERROR_BASE = -2146828288
EPOCH = datetime(1899, 12, 30)

# What a number format says about a number. Higher codes pad it with zeros, as in 0010.
PLAIN, PERCENT, DATE, PADDED = 0, 1, 2, 3
DAYS_FROM_1900_TO_1904 = 1462

Cell = float | str | None
# Nearly all cells are of the first three kinds, which need no loop.
_EMPTY, _NUMBER, _TEXT, _RARE = range(4)
_KINDS: dict[type, int] = {type(None): _EMPTY, float: _NUMBER, str: _TEXT}


class Formatted(NamedTuple):
    """A number, and what its format says about it."""

    number: float
    kind: int


@dataclass
class Column:
    """Cells of one column, on the sheet rows in `rows` (ascending)."""

    rows: Ints
    numbers: Floats
    texts: Texts | None = None
    formats: NDArray[np.uint8] | None = None
    formulas: Flags | None = None

    @classmethod
    def of(cls, cells: Sequence[Any], rows: Ints) -> "Column":
        """From Python values, as xlwings and the file libraries give them."""
        kinds = np.frombuffer(bytes(map(_KINDS.get, map(type, cells), repeat(_RARE))), np.uint8)
        values, numbers = as_texts(cells), blanks(len(cells))
        numbers[kinds == _NUMBER] = values[kinds == _NUMBER]
        if not (kinds >= _TEXT).any():
            return cls(rows, numbers)
        texts, formats = no_texts(len(cells)), np.zeros(len(cells), dtype=np.uint8)
        texts[kinds == _TEXT] = values[kinds == _TEXT]
        for place in (kinds == _RARE).nonzero()[0].tolist():
            cell = cells[place]
            if isinstance(cell, str):
                texts[place] = cell
            elif isinstance(cell, Formatted):
                numbers[place], formats[place] = cell
            elif isinstance(cell, bool):
                texts[place] = str(cell).upper()
            elif isinstance(cell, int) and 2000 <= cell - _COM_ERROR_BASE < 2100:
                texts[place] = EXCEL_ERRORS.get(cell - _COM_ERROR_BASE, "#UNKNOWN!")
            elif isinstance(cell, float | int | Decimal | np.number):
                numbers[place] = cell
            elif isinstance(cell, date | time | timedelta):
                numbers[place], formats[place] = serial_of(cell), DATE
            else:
                texts[place] = str(cell)
        return cls(rows, numbers, texts, formats)

    def pick(self, rows: Ints) -> "Column":
        """The cells on these rows, blank where the column has none."""
        start = int(np.searchsorted(self.rows, rows[0])) if len(rows) else 0
        part = slice(start, start + len(rows))
        extras = (self.texts, self.formats, self.formulas)
        if np.array_equal(self.rows[part], rows):
            kept: list[Any] = [None if extra is None else extra[part] for extra in extras]
            return Column(rows, self.numbers[part], *kept)
        places = np.searchsorted(self.rows, rows)
        found = places < len(self.rows)
        found[found] = self.rows[places[found]] == rows[found]

        def spread(values: Any, blank: object) -> Any:
            if values is None:
                return None
            dense = np.full(len(rows), blank, dtype=values.dtype)
            dense[found] = values[places[found]]
            return dense

        return Column(rows, spread(self.numbers, np.nan), *map(spread, extras, ("", 0, False)))

    def take(self, indices: Ints) -> "Column":
        """These cells, in any order and as often as they are named."""
        parts = (self.rows, self.numbers, self.texts, self.formats, self.formulas)
        taken: list[Any] = [None if part is None else part[indices] for part in parts]
        return Column(*taken)

    def filled(self) -> Flags:
        """Where a cell shows something other than spaces."""
        filled = ~np.isnan(self.numbers)
        if self.texts is not None:
            texts = self.texts.tolist()
            if all(map(str.strip, texts)):
                return np.ones(len(texts), dtype=bool)
            filled |= np.fromiter(map(bool, map(str.strip, texts)), bool, len(filled))
        return filled

    def used(self) -> Flags:
        """Where writing would destroy something."""
        return self.filled() if self.formulas is None else self.filled() | self.formulas

    def has_format(self, code: int) -> Flags:
        if self.formats is None:
            return np.zeros(len(self.rows), dtype=bool)
        return (self.formats == code) & ~np.isnan(self.numbers)

    def values(self) -> Texts:
        """Each cell as a float, a text or None."""
        values = self.numbers.astype(object)
        blank = np.isnan(self.numbers)
        values[blank] = None
        if self.texts is not None:
            has_text = blank & (self.texts != "")
            values[has_text] = self.texts[has_text]
        return values

    def labels(self) -> Texts:
        """Each cell as text, trimmed."""
        labels = no_texts(len(self.rows))
        if self.texts is not None:
            labels = as_texts(list(map(str.strip, self.texts.tolist())))
        numeric = (~np.isnan(self.numbers)).nonzero()[0]
        labels[numeric] = [typed(number) for number in self.numbers[numeric].tolist()]
        if self.formats is not None:
            for place in numeric[self.formats[numeric] > PLAIN].tolist():
                code = int(self.formats[place])
                if code >= PADDED:
                    labels[place] = labels[place].zfill(code - PADDED)
                elif code == DATE and 1 <= self.numbers[place] < 2_900_000:
                    moment = EPOCH + timedelta(seconds=round(self.numbers[place] * 86400))
                    labels[place] = moment.isoformat(" ").removesuffix(" 00:00:00")
        return labels


_NO_CELLS = Column(np.zeros(0, dtype=np.int64), np.zeros(0))


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, reference: str) -> "Area":
        corners = re.findall(r"([A-Z]+)\$?([0-9]+)", reference)
        (left, top), (right, bottom) = corners[0], corners[-1]
        return cls(int(top), place_of(left), int(bottom), place_of(right))

    @property
    def reference(self) -> str:
        return f"{letters_of(self.left)}{self.top}:{letters_of(self.right)}{self.bottom}"

    def covers(self, place: int, rows: Ints) -> Flags:
        return (rows >= self.top) & (rows <= self.bottom) & (self.left <= place <= self.right)


@dataclass
class Grid:
    """The cells of one sheet. Rows and columns count from 1, as in Excel."""

    sheet: str
    columns: dict[int, Column]
    # What the file itself says of its decimal mark: "point", or nothing.
    decimal_hint: str = ""
    # Totals rows of Excel Tables.
    totals_rows: set[int] = field(default_factory=set)
    # False for a formula's argument, whose place on the sheet is not known.
    has_addresses: bool = True
    days_since_1904: bool = False
    # Excel Tables, by the part of the file that defines them.
    tables: dict[str, Area] = field(default_factory=dict)
    # Merged cells and the ranges of array formulas: empty perhaps, but not free.
    reserved: list[Area] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    has_filter: bool = False
    # Inputs have been changed outside Excel, so a formula's stored result may be out of date.
    awaits_calculation: bool = False
    # In a text file: how many fields each line has.
    field_counts: Ints | None = None

    @classmethod
    def of(
        cls, rows: Sequence[Sequence[Any]], sheet: str = "", top: int = 1, left: int = 1
    ) -> "Grid":
        """From rows of equal length."""
        numbers = np.arange(top, top + len(rows))
        columns = enumerate(zip(*rows, strict=True), left)
        return cls(sheet, {place: Column.of(cells, numbers) for place, cells in columns})

    @classmethod
    def of_sparse(cls, cells: Iterable[tuple[int, int, Any]], sheet: str) -> "Grid":
        """From (row, column, value), rows ascending."""
        found: dict[int, tuple[list[int], list[Any]]] = {}
        for row, place, value in cells:
            rows, values = found.setdefault(place, ([], []))
            rows.append(row)
            values.append(value)
        columns = {p: Column.of(values, np.array(rows)) for p, (rows, values) in found.items()}
        return cls(sheet, dict(sorted(columns.items())))

    def pick(self, place: int, rows: Ints) -> Column:
        return self.columns.get(place, _NO_CELLS).pick(rows)

    def first_rows(self, count: int) -> dict[int, dict[int, str]]:
        """The texts of the first rows that hold any, by row and column."""
        found: dict[int, dict[int, str]] = {}
        for place, column in sorted(self.columns.items()):
            rows = column.rows[: 4 * count]
            for row, label in zip(rows.tolist(), column.pick(rows).labels(), strict=True):
                if label:
                    found.setdefault(row, {})[place] = label
        return {row: found[row] for row in sorted(found)[:count]}

    def filled_rows(self, places: Iterable[int], below: int) -> Ints:
        """The rows after `below` with something in any of these columns."""
        columns = [self.columns[place] for place in places if place in self.columns]
        last = max((int(column.rows[-1]) for column in columns if len(column.rows)), default=0)
        filled = np.zeros(max(last, below) + 1, dtype=bool)
        for column in columns:
            if not filled[column.rows[column.rows > below]].all():
                filled[column.rows[column.filled()]] = True
        return filled[below + 1 :].nonzero()[0] + below + 1

    def overlong(self, header_row: int, rows: Ints) -> Flags:
        """Lines of a text file with more fields than the header, so shifted by a separator."""
        if self.field_counts is None or not len(rows):
            return np.zeros(len(rows), dtype=bool)
        width, counts = int(self.field_counts[header_row - 1]), self.field_counts[rows - 1]
        overlong = counts > max(width, int(np.bincount(counts).argmax()))
        for place in range(width + 1, int(counts.max()) + 1):
            overlong |= self.pick(place, rows).filled()
        return overlong

    def address(self, row: int, place: int | None = None) -> str:
        """A cell as Excel names it, or a whole row."""
        if place is None:
            return f"{self.sheet} row {row}" if self.sheet else f"Row {row}"
        plain = re.fullmatch(r"\w*", self.sheet)
        sheet = self.sheet if plain else "'" + self.sheet.replace("'", "''") + "'"
        return f"{sheet}{'!' if sheet else ''}{letters_of(place)}{row}"


def serial_of(moment: date | time | timedelta) -> float:
    """Excel's number for a date or a time."""
    if isinstance(moment, time):
        moment = datetime.combine(EPOCH, moment)
    if isinstance(moment, date):
        exact = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
        moment = exact.replace(tzinfo=None) - EPOCH
    return moment / timedelta(days=1)


def serials_of(days: NDArray[np.datetime64]) -> Floats:
    """Excel's numbers for these dates, and NaN for NaT."""
    return (days.astype("datetime64[D]") - np.datetime64(EPOCH, "D")) / np.timedelta64(1, "D")


@cache
def letters_of(place: int) -> str:
    before, last = divmod(place - 1, 26)
    return (letters_of(before) if before else "") + chr(ord("A") + last)


def place_of(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1]))
