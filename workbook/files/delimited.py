"""CSV and TSV: finds a file's dialect, and writes in it."""

import codecs
import csv
import gc
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from math import isnan
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from workbook.files.book import EditableBook
from workbook.files.edits import Changes, number_texts, split_cells
from workbook.files.encodings import NAMES, guess_encoding
from xlsolver.basics.arrays import Ints, Texts, as_texts, blanks, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option
from xlsolver.cells.grid import MAX_COLUMNS, Column, Grid
from xlsolver.cells.numbers import readings
from xlsolver.tables.layout.headers import Headers
from xlsolver.tables.layout.heading import HEADER_SEARCH_ROWS

MAX_FIELDS = 200_000_000
_MAX_PADDING = 2_000_000
# In falling order of trust: a comma is the likeliest to be part of a value.
SEPARATORS = ("\t", ";", "|", ",")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_FORMULA_START = r"[ \t\r\n]*[=+@-]."
_LIKE_FORMULA = re.compile(_FORMULA_START, re.DOTALL)
_ANY_LIKE_FORMULA = re.compile("\0" + _FORMULA_START, re.DOTALL)
_GUARDED = re.compile("'" + _FORMULA_START, re.DOTALL)
# How exports keep Excel from dropping leading zeros.
_WRAPPED = re.compile(r'="[^"]*"')
_NAME_THE_ENCODING = Hint(Option.ENCODING, "NAME")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


@dataclass
class Dialect:
    separator: str = ","
    encoding: str = "utf-8"
    line_end: str = "\n"
    # What stands before the first row: a byte-order mark, a `sep=` line.
    opening: str = ""
    errors: str = "replace"

    def for_name(self, name: str) -> "Dialect":
        """A .tsv file has tabs, whatever it was made from."""
        if not name.lower().endswith(".tsv"):
            return self
        return replace(self, separator="\t", opening=self.opening[: self.opening.count("\ufeff")])


class DelimitedBook(EditableBook):
    def __init__(
        self, data: bytes, name: str, encoding: str | None, names_in: Callable[[Headers], set[str]]
    ) -> None:
        super().__init__([""])
        self.name, self.dialect = name, Dialect()
        text = self._decode(data, encoding).replace("\0", "").rstrip("\x1a")
        start = re.match(r'(\ufeff*)("?sep=(.)"?[,;\t]*(?:\r\n|\n|\r))?', text, re.IGNORECASE)
        assert start
        self.dialect.opening, text = start[0], text[start.end() :]
        line_end = re.search(r"\r\n|\n|\r", text)
        self.dialect.line_end = line_end[0] if line_end else "\r\n"
        self.dialect.separator = start[3] or _find_separator(text, names_in)
        # The collector would walk millions of new strings and lists again and again.
        gc.disable()
        try:
            self._columns, self._counts = self._split(text)
        finally:
            gc.enable()
        self._has_wrappers = '="' in text
        if "'" in text and _GUARDED.search(text):
            for column in self._columns:
                column[:] = [cell[1:] if _GUARDED.match(cell) else cell for cell in column]

    def _decode(self, data: bytes, encoding: str | None) -> str:
        marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
        if not marked and not encoding and data[:400].count(0) > len(data[:400]) // 4:
            marked = "utf-16-le" if data[1:400:2].count(0) > data[0:400:2].count(0) else "utf-16-be"
        stated = marked or encoding
        self.dialect.encoding = stated or "utf-8"
        try:
            return data.decode(self.dialect.encoding)
        except LookupError:
            raise UserError(
                f"The encoding {encoding} is not known. Try cp1250 or cp1251."
            ) from None
        except UnicodeError:
            if stated:
                raise UserError(
                    f"{self.name} is not valid {stated}: it is damaged, or in another encoding."
                    " Save it again as CSV UTF-8."
                ) from None
        # This way, bytes that are no letter are written back as they were.
        self.dialect.errors = "surrogateescape"
        text = data.decode("utf-8", self.dialect.errors)
        stray = _STRAY_BYTE.findall(text)
        # Text in a Western code page all but never forms a valid UTF-8 letter.
        if len(text) - len(text.encode("ascii", "ignore")) >= 2 * len(stray):
            line = text.count("\n", 0, text.index(stray[0])) + 1
            self.notices.reading(
                f"{self.name} is read as UTF-8, but a letter on line {line} is not: check that"
                " line. If all letters look wrong, ",
                _NAME_THE_ENCODING,
                ".",
            )
            return text
        guess = guess_encoding(data)
        self.notices.reading(
            f"{self.name} is not UTF-8, so it is read as {NAMES[guess]}. If letters look wrong, ",
            _NAME_THE_ENCODING,
            ", with a code page such as cp1250.",
        )
        self.dialect.encoding = guess
        return data.decode(guess, self.dialect.errors)

    def _split(self, text: str) -> tuple[list[Texts], Ints]:
        separator = self.dialect.separator
        if '"' not in text and separator.isascii():
            plain = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
            counts = _field_counts(plain, separator)
            width = self._checked_width(counts)
            if (counts < width).any():
                lines = plain.split("\n")
                for index in (counts < width).nonzero()[0].tolist():
                    lines[index] += separator * (width - int(counts[index]))
                plain = "\n".join(lines)
            fields = as_texts(plain.replace("\n", separator).split(separator))
            return [fields[place::width] for place in range(width)], counts
        rows = self._quoted_rows(text)
        counts = np.fromiter(map(len, rows), np.int64, len(rows))
        self._checked_width(counts)
        return [as_texts(column) for column in zip_longest(*rows, fillvalue="")], counts

    def _checked_width(self, counts: Ints) -> int:
        width = int(counts.max(initial=0))
        if width > MAX_COLUMNS or width * len(counts) > MAX_FIELDS:
            raise UserError(
                f"{self.name} has {len(counts):,} lines of up to {width:,} fields, which is beyond"
                f" the limit of {MAX_COLUMNS:,} columns or {MAX_FIELDS:,} cells. Split the file."
            )
        if width * len(counts) > 20 * counts.sum() + _MAX_PADDING:
            raise UserError(
                f"{self.name}, line {counts.argmax() + 1}: it has {width:,} fields, far more than"
                " the other lines. Delete the stray separators."
            )
        return width

    def _quoted_rows(self, text: str) -> list[list[str]]:
        separator = self.dialect.separator
        csv.field_size_limit(2**30)
        # The last line comes back as a row of its own only if every quote was closed.
        reader = _reader(text.rstrip("\r\n") + "\n\0", separator)
        rows = list(reader)
        runaway = None if rows[-1] == ["\0"] else len(rows)
        if reader.line_num > len(rows) and not runaway:
            usual = max(Counter(map(len, rows[:-1])).most_common(1)[0][0] - 1, 2)
            for number, row in enumerate(rows, 1):
                if any("\n" in cell and cell.count(separator) >= usual for cell in row):
                    runaway = runaway or number
        if runaway:
            raise UserError(
                f'{self.name}, row {runaway}: a quote (") opens a value and is not closed, so the'
                " lines after it would be lost. Close or remove the quote."
            )
        return rows[:-1]

    def grid(self, sheet: str, start_only: bool = False) -> Grid:
        rows = np.arange(1, len(self._counts) + 1)
        numbers = blanks(len(rows))
        cells = map(_unwrapped, self._columns) if self._has_wrappers else self._columns
        columns = {place: Column(rows, numbers, texts) for place, texts in enumerate(cells, 1)}
        hint = "point" if self.dialect.separator == "," else ""
        return Grid("", columns, hint, field_counts=self._counts)

    def uses_decimal_comma(self, decimal_mark: str) -> bool:
        return decimal_mark == "comma" or (not decimal_mark and self.dialect.separator == ";")

    def save(self, file: BinaryIO, sheet: str, changes: Changes, decimal_mark: str = "") -> None:
        comma = self.uses_decimal_comma(decimal_mark)
        columns = [guarded(column) for column in self._columns]
        for written, read in zip(columns, self._columns, strict=True) if self._has_wrappers else ():
            written[:] = np.where(_unwrapped(read) != read, read, written)
        for edit in changes.all_edits():
            columns += [no_texts(len(self._counts)) for _ in range(len(columns), edit.place)]
            columns[edit.place - 1][edit.rows - 1] = fields_of(edit.values, comma)
        write_rows(file, zip(*(column.tolist() for column in columns), strict=True), self.dialect)


def _unwrapped(cells: Texts) -> Texts:
    return as_texts([cell[2:-1] if _WRAPPED.fullmatch(cell) else cell for cell in cells.tolist()])


def _field_counts(lines: str, separator: str) -> Ints:
    letters = np.frombuffer(f"{lines}\n".encode("utf-8", "surrogatepass"), dtype=np.uint8)
    ends = letters[(letters == ord(separator)) | (letters == ord("\n"))]
    return np.diff((ends == ord("\n")).nonzero()[0], prepend=-1)


def _reader(text: str, separator: str) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _find_separator(text: str, names_in: Callable[[Headers], set[str]]) -> str:
    """The separator that yields the best header row or, failing that, splits the most lines."""

    def merit(separator: str) -> tuple[int, int]:
        rows = list(islice(_reader(text[:100_000], separator), HEADER_SEARCH_ROWS))
        split = [row for row in rows if len(row) > 1]
        named = [len(names_in(dict(enumerate(map(str.strip, row[:200]), 1)))) for row in split]
        return max(named, default=0), len(split)

    merits = {separator: merit(separator) for separator in SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][1] else ","


def guarded(texts: Texts) -> Texts:
    """With an apostrophe before each text that a spreadsheet would take for a formula."""
    cells = texts.tolist()
    if not _ANY_LIKE_FORMULA.search("\0" + "\0".join(cells)):
        return texts.copy()
    risky = {
        cell: f"'{cell}"
        for cell in set(cells)
        if _LIKE_FORMULA.match(cell) and all(map(isnan, readings(cell)[:2]))
    }
    return as_texts([risky.get(cell, cell) for cell in cells])


def fields_of(values: NDArray[Any], decimal_comma: bool = False) -> Texts:
    if values.dtype.kind == "M":
        return np.where(np.isnat(values), "", values.astype(str)).astype(object)
    numbers, texts = split_cells(values)
    fields = number_texts(numbers)
    if decimal_comma:
        fields[:] = [field.replace(".", ",") for field in fields.tolist()]
    return fields if texts is None else np.where(texts == "", fields, guarded(texts))


def write_rows(file: BinaryIO, rows: Iterable[Sequence[str]], dialect: Dialect) -> None:
    text = io.TextIOWrapper(file, dialect.encoding, dialect.errors, newline="")
    try:
        text.write(dialect.opening)
        csv.writer(text, delimiter=dialect.separator, lineterminator=dialect.line_end).writerows(
            rows
        )
    finally:
        text.detach()
