"""Finds the rows and cells in a sheet's XML, a block at a time.

The reader needs each cell's kind and the patcher its exact bytes, and no library gives either at
this speed. In XML without comments or CDATA every `<` starts a tag, so numpy can find them all.
"""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from workbook.files.xlsx.package import Package
from workbook.files.xlsx.strings import without_asides
from xlsolver.basics.arrays import Flags, Ints
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import MAX_COLUMNS, MAX_ROWS

NUMBER, SHARED, FORMULA_TEXT, INLINE, BOOLEAN, ERROR, ISO_DATE = range(7)
KEY_STEP = 2 * MAX_COLUMNS
"""A cell's key is row × KEY_STEP + column, which sorts cells as the file does."""
PADDING = 64

_MAX_ROW_BYTES = 2**26
_SHEET_DATA = re.compile(rb"<([\w.-]+:)?sheetData\s*(/?)>")
_LOOSE_TAG = re.compile(rb"<(?:[\w.-]+:)?(?:c|row)\s[^>]*>")
_KINDS = np.zeros(256, dtype=np.uint8)
_KINDS[list(b"sibed")] = SHARED, INLINE, BOOLEAN, ERROR, ISO_DATE


class Chunk:
    """Whole rows of a sheet. Positions are offsets into `data`."""

    def __init__(self, data: bytes, prefix: bytes, previous_row: int) -> None:
        self.prefix_length = len(prefix)
        if not self._find_tags(data):
            self._find_tags(_LOOSE_TAG.sub(lambda tag: re.sub(rb"\s*=\s*", b"=", tag[0]), data))
        self.row_tags = self._is_row.nonzero()[0]
        self.cell_tags = self._is_cell.nonzero()[0]
        self.cell_starts = self.tags[self.cell_tags]
        self._cell_of_tag = np.cumsum(self._is_cell, dtype=np.int32) - 1
        # Each cell's row, as an index into this chunk's rows.
        self.row_index = np.searchsorted(self.row_tags, self.cell_tags) - 1
        self.columns, own_rows = self._read_references()
        self.row_numbers = self._number_rows(own_rows, previous_row)
        self.rows = self.row_numbers[self.row_index]
        self.keys = self.rows * KEY_STEP + self.columns
        if (np.diff(self.keys) <= 0).any() or (
            np.diff([previous_row, *self.row_numbers]) <= 0
        ).any():
            raise ValueError("its cells are out of order")

    def _find_tags(self, data: bytes) -> bool:
        """False if an attribute has spaces around its `=`."""
        self.data = data
        self.bytes = buffer = np.frombuffer(data + bytes(PADDING), dtype=np.uint8)
        marks = ((buffer & 0xFE) == ord("<")).nonzero()[0]  # `<` and `=` differ in the last bit.
        is_tag = buffer[marks] == ord("<")
        self.tags = marks[is_tag.nonzero()[0]]
        self._first = buffer[1 + self.prefix_length :][self.tags]
        self._second = buffer[2 + self.prefix_length :][self.tags]
        self._one_letter = (self._second <= ord("/")) | (self._second == ord(">"))
        self._is_cell = (self._first == ord("c")) & self._one_letter
        self._is_row = (self._first == ord("r")) & (self._second == ord("o"))
        signs = (~is_tag).nonzero()[0]
        self._signs, self._owners = marks[signs], signs - np.arange(len(signs)) - 1
        before = buffer[self._signs - 1]
        self._names = before * (buffer[self._signs - 2] <= ord(" "))
        loose = (before <= ord(" ")) | (buffer[1:][self._signs] <= ord(" "))
        return not (self._is_cell | self._is_row)[self._owners[loose]].any()

    def _attribute(self, name: str, of: Flags) -> tuple[Ints, Ints]:
        """The tags that have a one-letter attribute, and where its value starts."""
        found = ((self._names == ord(name)) & of[self._owners]).nonzero()[0]
        return self._owners[found], self._signs[found] + 2

    def whole_numbers(self, starts: Ints) -> Ints:
        numbers = np.zeros(len(starts), dtype=np.int64)
        going = np.ones(len(starts), dtype=bool)
        for offset in range(10):
            digits = self.bytes[offset:][starts] - np.uint8(ord("0"))
            going &= digits < 10
            if not going.any():
                break
            numbers = np.where(going, numbers * 10 + digits, numbers)
        return numbers

    def _read_references(self) -> tuple[Ints, Ints]:
        """Each cell's column, and where the row in its reference starts (0 without one)."""
        owners, starts = self._attribute("r", self._is_cell)
        given = np.zeros(len(starts), dtype=np.int64)
        for _ in range(4):
            letters = (self.bytes[starts] & 0xDF) - np.uint8(ord("A"))
            is_letter = letters < 26
            if not is_letter.any():
                break
            given, starts = np.where(is_letter, given * 26 + letters + 1, given), starts + is_letter
        if len(given) == len(self.cell_tags):
            return given, starts
        columns, row_starts = np.zeros((2, len(self.cell_tags)), dtype=np.int64)
        columns[self._cell_of_tag[owners]], row_starts[self._cell_of_tag[owners]] = given, starts
        # A cell without a reference follows the one before it.
        index = np.arange(len(columns))
        anchored = (columns > 0) | (np.diff(self.row_index, prepend=-1) > 0)
        anchor = np.maximum.accumulate(np.where(anchored, index, 0))
        return np.maximum(columns[anchor], 1) + index - anchor, row_starts

    def _number_rows(self, own_rows: Ints, previous_row: int) -> Ints:
        owners, starts = self._attribute("r", self._is_row)
        if len(owners) == len(self.row_tags):
            return self.whole_numbers(starts)
        numbers = np.zeros(len(self.row_tags), dtype=np.int64)
        numbers[self.row_index[own_rows > 0]] = self.whole_numbers(own_rows[own_rows > 0])
        numbers[np.searchsorted(self.row_tags, owners)] = self.whole_numbers(starts)
        for index, number in enumerate(numbers.tolist()):
            numbers[index] = previous_row = number or previous_row + 1
        return numbers

    @cached_property
    def styles(self) -> Ints:
        owners, starts = self._attribute("s", self._is_cell)
        styles = np.zeros(len(self.cell_tags), dtype=np.int64)
        styles[self._cell_of_tag[owners]] = self.whole_numbers(starts)
        return styles

    @cached_property
    def kinds(self) -> NDArray[np.uint8]:
        owners, starts = self._attribute("t", self._is_cell)
        given = _KINDS[self.bytes[starts]]
        given[self.bytes[starts + 1] == ord("t")] = FORMULA_TEXT
        kinds = np.zeros(len(self.cell_tags), dtype=np.uint8)
        kinds[self._cell_of_tag[owners]] = given
        return kinds

    @cached_property
    def formulas(self) -> Flags:
        formulas = np.zeros(len(self.cell_tags), dtype=bool)
        formulas[self._cell_of_tag[(self._first == ord("f")) & self._one_letter]] = True
        return formulas

    def value_spans(self) -> tuple[Ints, Ints]:
        """Where each cell's `<v>` text starts and ends; 0 and 0 without one."""
        found = ((self._first == ord("v")) & self._one_letter).nonzero()[0]
        starts, ends = self.tags[found] + 3 + self.prefix_length, self.tags[found + 1]
        for index in (self._second[found] != ord(">")).nonzero()[0].tolist():
            start = self.data.index(b">", starts[index] - 1) + 1
            starts[index] = ends[index] if self.data[start - 2] == ord("/") else start
        spans = np.zeros((2, len(self.cell_tags)), dtype=np.int64)
        cells = self._cell_of_tag[found]
        spans[0][cells], spans[1][cells] = starts, ends
        return spans[0], spans[1]

    @cached_property
    def row_ends(self) -> tuple[Ints, Flags]:
        """Where each row's content ends, and whether the row is a single tag, `<row/>`."""
        last_tags = np.append(self.row_tags[1:], len(self.tags))[: len(self.row_tags)] - 1
        ends, single = self.tags[last_tags], last_tags == self.row_tags
        for index in single.nonzero()[0].tolist():
            ends[index] = self.data.index(b"/>", ends[index])
        return ends, single

    @cached_property
    def cell_ends(self) -> Ints:
        following = np.append(self.cell_starts[1:], len(self.data))[: len(self.cell_starts)]
        return np.minimum(following, self.row_ends[0][self.row_index])

    def inline_spans(self, cells: Ints) -> tuple[Ints, Ints]:
        """The content of these cells, after their opening tag."""
        ends = self.cell_ends[cells]
        return np.minimum(self.tags[self.cell_tags[cells] + 1], ends), ends


class SheetXml:
    """A sheet as its head, chunks of rows and, once those are read, its tail."""

    def __init__(self, package: Package, part: str) -> None:
        self.package, self.size = package, package.size_of(part)
        self._blocks = package.blocks(part)
        self.tail = buffer = b""
        while not (match := _SHEET_DATA.search(buffer)):
            buffer = self._extended(buffer)
            package.check_prolog(buffer[:4096])
        package.check_prolog(buffer[: match.start()])
        self.prefix = match[1] or b""
        self._end_tag = b"</%ssheetData>" % self.prefix
        self.head = buffer[: match.start()] + b"<%ssheetData>" % self.prefix
        self._buffer = (self._end_tag if match[2] else b"") + buffer[match.end() :]

    def _extended(self, buffer: bytes) -> bytes:
        block = next(self._blocks, None)
        if block is None:
            raise self.package.damaged("a sheet is cut short")
        if len(buffer) > _MAX_ROW_BYTES:
            raise self.package.damaged("one row of a sheet is larger than 64 MB")
        return buffer + block

    def chunks(self) -> Iterator[Chunk]:
        buffer, row_end, last_row = self._buffer, b"</%srow>" % self.prefix, 0
        while not self.tail:
            buffer = without_asides(buffer)
            # What is left of an aside is unfinished, and may hold anything.
            safe = buffer.find(b"<!") if b"!" in buffer else -1
            safe = len(buffer) if safe < 0 else safe
            cut = buffer.find(self._end_tag, 0, safe)
            if cut >= 0:
                self.tail = buffer[cut:] + b"".join(self._blocks)
            else:
                cut = buffer.rfind(row_end, 0, safe)
                # Rows written as `<row/>` have no end tag.
                last_start = max(buffer.rfind(b"<%srow " % self.prefix, 0, safe), 0)
                cut = cut + len(row_end) if cut >= 0 else last_start
            chunk = self._scanned(buffer[:cut], last_row)
            if len(chunk.row_numbers):
                last_row = int(chunk.row_numbers[-1])
                yield chunk
            if not self.tail:
                buffer = self._extended(buffer[cut:])

    def _scanned(self, data: bytes, last_row: int) -> Chunk:
        try:
            chunk = Chunk(data, self.prefix, last_row)
        except (ValueError, IndexError):
            raise self.package.damaged("a sheet's cells are out of order or malformed") from None
        if (
            chunk.row_numbers.max(initial=0) > MAX_ROWS
            or chunk.columns.max(initial=0) > MAX_COLUMNS
        ):
            raise UserError(
                f"{self.package.name} goes beyond Excel's {MAX_ROWS:,} rows or {MAX_COLUMNS:,}"
                " columns. Split the table."
            )
        return chunk
