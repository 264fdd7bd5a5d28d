"""A table of lines, with an account of those that were left out or could not be read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, all_blank, as_texts, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Notices, Topic, Words
from xlsolver.basics.words import counted, quoted
from xlsolver.cells.grid import Grid
from xlsolver.cells.numbers import Numbers
from xlsolver.tables.layout.amounts import DASHES, OUT_OF_STOCK, Unit
from xlsolver.tables.layout.heading import NamesIn, find_heading
from xlsolver.tables.layout.table import ROWS_NAMED, SAY_THE_DECIMAL_MARK, Table


class _CodedColumn(NamedTuple):
    """A column's distinct texts and each row's position among them, as read from `rows`."""

    rows: Ints
    texts: list[str]
    codes: Ints


@dataclass
class Lines(Table):
    """A table in which a bad row is set aside, and the rest is still read."""

    # The rows that have neither been left out nor failed.
    sound: Flags = field(default_factory=lambda: np.zeros(0, dtype=bool))
    # How many rows could not be read.
    failed: int = 0
    # The index and the message of the first few rows with each fault.
    named: list[tuple[int, Words]] = field(default_factory=list)
    decimal_mark: str = ""
    _coded_columns: dict[int, _CodedColumn] = field(default_factory=dict)

    @classmethod
    def of(cls, grid: Grid, names_in: NamesIn, ignored: tuple[str, ...] = ()) -> "Lines":
        """All rows below the grid's heading that hold anything."""
        heading = find_heading(grid, names_in, ignored)
        rows = grid.filled_rows(grid.columns, heading.last_row)
        return cls(grid, heading, rows, sound=np.ones(len(rows), dtype=bool))

    def keep(self, wanted: Flags) -> None:
        """Forget all rows but the `wanted` ones."""
        super().keep(wanted)
        self.sound = self.sound[wanted]

    def leave_out(self, rows: Flags, why: str) -> None:
        """Set aside rows that do not count but are no fault, and say so."""
        left_out = self.rows[rows & self.sound]
        if len(left_out):
            row_list = ", ".join(f"row {row}" for row in left_out[:ROWS_NAMED].tolist())
            if len(left_out) > ROWS_NAMED:
                row_list += ", ..."
            self.notices.reading(
                f"Left out, as {why}: {counted(len(left_out), 'row')} ({row_list}).",
                topic=Topic.ROWS_LEFT_OUT,
            )
        self.sound &= ~rows

    def fail(self, wrong: Flags, place: int | None, words: Callable[[int], str | Words]) -> None:
        """Set aside rows that cannot be read. `words` says what is wrong at an index."""
        indices = np.flatnonzero(wrong & self.sound)
        for index in indices[:ROWS_NAMED]:
            message = Words(f"{self.address(index, place)}: ", words(index))
            self.named.append((index, message))
        self.sound[indices] = False
        self.failed += len(indices)

    def fail_cells(self, wrong: Flags, place: int, name: str, verdict: str | Words) -> None:
        """Fail rows for their cell in one column, as in: date is "soon", `verdict`."""

        def words(index: int) -> str | Words:
            """What is wrong with the cell at this index."""
            text = self.pick(place, np.array([index])).labels()[0]
            if not text:
                return f"{name} is blank."
            return Words(f"{name} is {quoted(text)}, ", verdict, ".")

        self.fail(wrong, place, words)

    def unreadable_rows(self) -> Notices:
        """How many rows failed, and what is wrong with the first few."""
        errors = Notices()
        if not self.failed:
            return errors
        errors.error(f"Left out, as unreadable: {counted(self.failed, 'row')}.")
        in_row_order = sorted(self.named, key=lambda failure: failure[0])
        first_failures = in_row_order[:ROWS_NAMED]
        for _, message in first_failures:
            errors.error("  ", message)
        if self.failed > len(first_failures):
            errors.error(f"  ... and {self.failed - len(first_failures):,} more.")
        return errors

    def coded(self, place: int, usual: str = "") -> tuple[Texts, Ints]:
        """A column's distinct labels, and each row's place among them. A blank reads `usual`."""
        column = self._coded_column(place)
        labels, label_of_text = factorise([label or usual for label in as_seen(column.texts)])
        return as_texts(labels), label_of_text[column.codes]

    def _coded_column(self, place: int) -> _CodedColumn:
        """A column's untrimmed texts as codes. They are remembered until its rows change."""
        rows = self.source_rows(place)
        remembered = self._coded_columns.get(place)
        if remembered is not None and remembered.rows is rows:
            return remembered

        column = self.pick(place)
        if column.texts is not None and all_blank(column.numbers):
            # Trimming the few distinct texts later is quicker than trimming every cell now.
            cells = column.texts
        else:
            cells = column.labels()
        texts, codes = factorise(cells.tolist())
        self._coded_columns[place] = _CodedColumn(rows, texts, codes)
        return self._coded_columns[place]

    def quantities(
        self,
        places: tuple[int, ...],
        decimal: str | None,
        usual: float | None,
        no_figure: frozenset[str] = OUT_OF_STOCK,
    ) -> list[Floats]:
        """The units in each column. A blank takes `usual`, or fails its row.

        A cell with one of the words in `no_figure` is NaN.
        """
        numbers_by_place, units_by_place = self.numbers({place: place for place in places}, decimal)
        for place, numbers in numbers_by_place.items():
            out_of_stock = self._settle_texts(place, numbers, no_figure)
            self._fail_other_units(place, units_by_place.get(place, {}))
            self.fail_cells(numbers.percent, place, "quantity", "which is a percentage")
            if usual is not None:
                numbers.values[np.isnan(numbers.values)] = usual
            # A cell that is still blank fails here too, and is called blank.
            self.fail_cells(~np.isfinite(numbers.values), place, "quantity", "which is too large")
            numbers.values[out_of_stock] = np.nan
            self.decimal_mark = self.decimal_mark or numbers.mark
        return [numbers.values for numbers in numbers_by_place.values()]

    def _settle_texts(self, place: int, numbers: Numbers, no_figure: frozenset[str]) -> Flags:
        """Set quantities that are no number to 0, and fail all but dashes and OOS.

        Returns the rows that say OOS.
        """
        out_of_stock = np.zeros(len(self), dtype=bool)
        wrong = np.zeros(len(self), dtype=bool)
        indices = np.array(sorted(numbers.unreadable), dtype=np.int64)
        texts = self.pick(place, indices).labels()
        for index, text in zip(indices, texts, strict=True):
            fault = numbers.unreadable[index]
            if fault.undecided and self.sound[index]:
                address = self.address(index, place)
                raise UserError(f"{address}: quantity {fault.words} ", SAY_THE_DECIMAL_MARK)
            if text.casefold() in no_figure:
                out_of_stock[index] = True
            elif text not in DASHES:
                wrong[index] = True
            numbers.values[index] = 0
        self.fail(wrong, place, lambda index: f"quantity {numbers.unreadable[index].words}")
        return out_of_stock

    def _fail_other_units(self, place: int, units: dict[int, Unit]) -> None:
        """Fail quantities such as "2 weeks" or "3 cases"."""
        wrong = np.zeros(len(self), dtype=bool)
        for index, unit in units.items():
            if unit.span.unit or unit.in_packs:
                wrong[index] = True
        self.fail_cells(wrong, place, "quantity", "not in units")
