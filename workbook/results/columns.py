"""A plain table of columns, as CSV or on the terminal."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from workbook.files import edits
from workbook.files.delimited import Dialect, fields_of, write_rows
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.words import rounded
from xlsolver.business.keys import Keys

# Number formats.
GENERAL = "General"
TEXT = "@"
DAY = edits.DAY
MONEY = "#,##0.00"

TERMINAL_ROWS = 20
_ROWS_AT_ONCE = 50_000
_WIDEST_LABEL = 28


@dataclass
class Listed:
    """One column."""

    header: str
    values: NDArray[Any]
    number_format: str = GENERAL
    width: float | None = None
    wraps: bool = False


def key_columns(keys: Keys) -> list[Listed]:
    """The location only where it tells rows of one SKU apart."""
    columns = [Listed("sku", keys.skus)]
    if keys.locations is not None and len(set(keys.names())) > len(set(keys.skus)):
        columns.append(Listed("location", keys.locations))
    return columns


def write_csv(
    file: BinaryIO, columns: Sequence[Listed], dialect: Dialect, decimal_comma: bool = False
) -> None:
    def rows() -> Iterator[Sequence[str]]:
        yield fields_of(as_texts([column.header for column in columns])).tolist()
        for start in range(0, len(columns[0].values), _ROWS_AT_ONCE):
            part = slice(start, start + _ROWS_AT_ONCE)
            fields = [fields_of(column.values[part], decimal_comma).tolist() for column in columns]
            yield from zip(*fields, strict=True)

    write_rows(file, rows(), dialect)


def print_csv(columns: Sequence[Listed]) -> None:
    sys.stdout.flush()
    write_csv(sys.stdout.buffer, columns, Dialect())
    sys.stdout.buffer.flush()


def dialect_for_excel(columns: Sequence[Listed]) -> Dialect:
    """Plain CSV, with the byte-order mark that Excel needs to show accents."""
    texts = (str(cell) for c in columns if c.values.dtype == object for cell in c.values.tolist())
    plain = all(map(str.isascii, texts)) and all(column.header.isascii() for column in columns)
    return replace(Dialect(), opening="" if plain else "\ufeff", line_end="\r\n")


def print_table(columns: Sequence[Listed], most: int = TERMINAL_ROWS) -> None:
    """The first rows, aligned for reading."""
    shown = []
    for column in columns:
        values = column.values[:most]
        values = fields_of(values) if values.dtype.kind == "M" else values
        cells = [column.header, *(_readable(value, column) for value in values.tolist())]
        width = max(map(len, cells))
        pad = str.rjust if column.values.dtype.kind in "fi" else str.ljust
        shown.append([pad(cell, width) for cell in cells])
    for line in zip(*shown, strict=True):
        print("  ".join(line).rstrip())
    if len(columns[0].values) > most:
        print(f"... and {len(columns[0].values) - most:,} more rows. Write them all with -o FILE.")


def _readable(value: Any, column: Listed) -> str:
    if isinstance(value, float):
        if np.isnan(value):
            return ""
        return f"{value:,.2f}" if column.number_format.endswith(".00") else rounded(value)
    text = "".join(letter if letter.isprintable() else " " for letter in str(value))
    return text if column.wraps or len(text) <= _WIDEST_LABEL else f"{text[: _WIDEST_LABEL - 3]}..."
