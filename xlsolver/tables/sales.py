"""From a table of sales to clean arrays, with an account of the rows that could not be read."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePath
from typing import Any

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, all_blank, as_texts, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import counted, listed
from xlsolver.cells import dates
from xlsolver.cells.grid import Grid
from xlsolver.cells.labels import as_seen
from xlsolver.cells.numbers import Numbers, quoted
from xlsolver.demand.periods import DAY
from xlsolver.tables.headers import squashed
from xlsolver.tables.reader import (
    DECIMAL_OPTION,
    OVERLONG,
    Headers,
    Table,
    TableKind,
    find_header_row,
)
from xlsolver.tables.sales_columns import Layout, find_layout, names_in
from xlsolver.tables.sku_rows import is_total

_ROWS_NAMED = 5


@dataclass(frozen=True)
class SalesOptions:
    columns: Mapping[str, str]
    given: Mapping[str, str]
    usual_quantity: float | None
    decimal: str | None
    date_order: str | None


@dataclass
class History:
    # The SKUs' labels; `arrays["sku"]` holds places among them.
    skus: Texts
    # Keywords for `xlsolver.fit`.
    arrays: dict[str, Any]
    decimal_mark: str
    messages: list[str]
    unread: list[str]


@dataclass
class _Rows(Table):
    """The rows below the header, and what has been found wrong with them."""

    sound: Flags
    failed: int = 0
    named: list[tuple[int, str]] = field(default_factory=list)

    def fail(self, wrong: Flags, place: int | None, words: Callable[[int], str]) -> None:
        found = (wrong & self.sound).nonzero()[0]
        self.named += [(i, f"{self.address(i, place)}: {words(i)}") for i in found[:_ROWS_NAMED]]
        self.sound[found] = False
        self.failed += len(found)

    def fail_cells(self, wrong: Flags, place: int, name: str, verdict: str) -> None:
        def words(index: int) -> str:
            text = self.grid.pick(place, self.rows[index : index + 1]).labels()[0]
            return f"{name} is {quoted(text)}, {verdict}." if text else f"{name} is blank."

        self.fail(wrong, place, words)

    def account(self) -> list[str]:
        if not self.failed:
            return []
        first = [f"  {words}" for _, words in sorted(self.named)[:_ROWS_NAMED]]
        rest = [f"  ... and {self.failed - len(first):,} more."] * (self.failed > len(first))
        return [f"Left out, as unreadable: {counted(self.failed, 'row')}.", *first, *rest]


def sales_kind(options: SalesOptions) -> TableKind:
    return TableKind(partial(names_in, chosen=options.columns), lambda named: "other" in named)


def read_history(grid: Grid, options: SalesOptions, file_name: str) -> History:
    header_row, headers = find_header_row(grid, sales_kind(options).names_in)
    numbers = grid.filled_rows(headers, header_row)
    if not len(numbers):
        raise UserError(f"{file_name} has no sales below its header row ({header_row}).")
    layout = find_layout(grid, headers, numbers, options.columns, options.given)
    rows = _Rows(grid, header_row, headers, numbers, np.ones(len(numbers), dtype=bool))
    messages = layout.messages

    skus, codes = _skus(rows, layout, headers, options, PurePath(file_name).stem)
    place = layout.places["date"]
    address = partial(rows.address, place=place)
    moments = dates.read_moments(
        rows.pick(place), options.date_order, grid.days_since_1904, address
    )
    messages += moments.messages
    _drop_other_rows(rows, layout, headers, np.isnan(moments.day), skus, codes, messages)
    rows.fail(rows.overlong(), None, lambda _: OVERLONG)
    _check_moments(rows, layout, headers, moments, options)
    if "sku" in layout.places:
        rows.fail_cells((skus == "")[codes], layout.places["sku"], "sku", "")
    quantities, decimal_mark = _quantities(rows, layout, options)
    if rows.failed >= rows.sound.sum():
        lines = [f"Too few rows of {file_name} can be read to go on.", *rows.account()]
        raise UserError("\n".join(lines))

    kept, each = rows.sound, len(quantities)
    seconds = (moments.day[kept] * DAY + np.nan_to_num(moments.second[kept])).astype(np.int64)
    arrays = {
        "date": np.tile(seconds, each).astype("datetime64[s]"),
        "has_time": np.tile(~np.isnan(moments.second[kept]), each),
        "sku": np.repeat(np.arange(each), len(seconds)) if layout.sku_places else codes[kept],
        "quantity": np.concatenate([values[kept] for values in quantities]),
    }
    sheet = f", sheet {grid.sheet}" if grid.sheet else ""
    opening = f"{file_name}{sheet}: {counted(len(seconds), 'row')} below row {header_row}."
    return History(skus, arrays, decimal_mark, [opening, *messages], rows.account())


def _skus(
    rows: _Rows, layout: Layout, headers: Headers, options: SalesOptions, stem: str
) -> tuple[Texts, Ints]:
    """The distinct labels, and each row's place among them."""
    usual = options.given.get("sku", "")
    if "sku" not in layout.places:
        labels = [headers[place] for place in layout.sku_places] or [usual or stem]
        label, count = Counter(as_seen(labels)).most_common(1)[0]
        if count > 1:
            raise UserError(f"{count} columns are headed {quoted(label)}. Rename or add them up.")
        return as_texts(labels), np.zeros(len(rows.rows), dtype=np.int64)
    column = rows.pick(layout.places["sku"])
    # Trimming the few distinct texts is quicker than trimming every cell.
    cells = (
        column.labels() if column.texts is None or not all_blank(column.numbers) else column.texts
    )
    distinct, codes = factorise(cells.tolist())
    labels, merged = factorise([label or usual for label in as_seen(distinct)])
    return as_texts(labels), merged[codes]


def _drop_other_rows(
    rows: _Rows, layout: Layout, headers: Headers, undated: Flags, skus: Texts, codes: Ints,
    messages: list[str],
) -> None:  # fmt: skip
    """Totals and repeated headers are no sales, and no faults either."""
    other = np.array([is_total(label) for label in skus])[codes] & ("sku" in layout.places)
    suspects = undated.nonzero()[0]
    for place in {*list(headers)[:2], layout.places["date"]}:
        labels = rows.grid.pick(place, rows.rows[suspects]).labels()
        found = [label == headers[place] or is_total(label) for label in labels]
        other[suspects[np.array(found, dtype=bool)]] = True
    if other.any():
        shown = listed([f"row {row}" for row in rows.rows[other].tolist()], _ROWS_NAMED)
        messages.append(f"Not a sale (totals, or the headers again): {shown}.")
    rows.sound &= ~other


def _check_moments(
    rows: _Rows, layout: Layout, headers: Headers, moments: dates.Moments, options: SalesOptions
) -> None:
    place = layout.places["date"]
    rows.fail_cells(np.isnan(moments.day), place, "date", "which is not a date like 2027-01-04")
    far = dates.far_from_the_rest(np.where(rows.sound, moments.day, np.nan))
    rows.fail_cells(far, place, "date", "which is months away from all other dates")
    if "time" not in layout.places:
        return
    place = layout.places["time"]
    column = rows.pick(place)
    seconds = dates.read_times(column)
    is_rough = squashed(headers[place]) == "hour" and "time" not in options.columns
    if is_rough and not np.isnan(moments.second).all():
        return
    missing = np.isnan(seconds)
    if missing.any():
        verdict = "which is not a time like 14:30 (--column time= does without this column)"
        rows.fail_cells(missing & column.filled(), place, "time", verdict)
    if np.nansum(seconds):
        moments.second = np.where(missing, moments.second, seconds)


def _quantities(rows: _Rows, layout: Layout, options: SalesOptions) -> tuple[list[Floats], str]:
    """One array of units for each column that holds them, and their decimal mark."""
    places = layout.sku_places or [p for n, p in layout.places.items() if n == "quantity"]
    usual = options.usual_quantity
    if not places:
        return [np.full(len(rows.rows), 1.0 if usual is None else usual)], ""
    found = rows.numbers({place: place for place in places}, options.decimal)
    # With a column for each SKU, an empty cell is a period without a sale.
    usual = 0.0 if layout.sku_places else usual
    for place, numbers in found.items():
        _check_quantities(rows, place, numbers)
        if usual is not None:
            numbers.values[np.isnan(numbers.values)] = usual
        rows.fail_cells(~np.isfinite(numbers.values), place, "quantity", "which is too large")
    marks = (numbers.mark for numbers in found.values())
    return [numbers.values for numbers in found.values()], next(filter(None, marks), "")


def _check_quantities(rows: _Rows, place: int, numbers: Numbers) -> None:
    wrong = np.zeros(len(rows.rows), dtype=bool)
    for index, why in numbers.unreadable.items():
        wrong[index] = True
        if why.undecided and rows.sound[index]:
            raise UserError(f"{rows.address(index, place)}: quantity {why.words} {DECIMAL_OPTION}")
    rows.fail(wrong, place, lambda index: f"quantity {numbers.unreadable[index].words}")
    rows.fail_cells(numbers.percent, place, "quantity", "which is a percentage")
