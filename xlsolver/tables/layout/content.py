"""What stands under a header, judged from a sample of the rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, factorise
from xlsolver.basics.vocabulary import WORDS, key_of
from xlsolver.cells.date_shapes import split_texts
from xlsolver.cells.grid import DATE, PERCENT, Column
from xlsolver.cells.numbers import is_money
from xlsolver.cells.period_labels import label_of
from xlsolver.tables.layout.amounts import DASHES, OUT_OF_STOCK, UNKNOWN, rough_numbers
from xlsolver.tables.layout.header_units import names_money

# A column of numbers may hold a few notes and typos, but this share of it must be numbers.
_MIN_NUMERIC_SHARE = 0.8
_IN_PLACE_OF_A_NUMBER = DASHES | OUT_OF_STOCK | {UNKNOWN}

# Tests that read each cell's text are slow, so they look at only the first so many cells.
_CELLS_TESTED_FOR_FLAGS = 200
_CELLS_TESTED_FOR_DATES = 100
_CELLS_TESTED_FOR_SIGNS = 50

# Excel's day numbers for 1954 and 2119. A bare number between them may be a date.
_EARLIEST_SERIAL = 20_000
_LATEST_SERIAL = 80_000

# With fewer days than this, even a SKU need not come back.
_MIN_DAYS_TO_RECUR = 3
# An order's lines may run past midnight, so a tiny share of order numbers comes back too.
_CHANCE_RECURRENCE = 0.002


@dataclass
class Content:
    """A header, and a sample of the cells below it."""

    header: str
    column: Column

    @cached_property
    def filled(self) -> Flags:
        """Which cells hold anything."""
        return self.column.filled()

    @cached_property
    def labels(self) -> Texts:
        """Each cell as text."""
        return self.column.labels()

    @cached_property
    def numbers(self) -> Floats:
        """The numbers of those cells that hold one."""
        values = rough_numbers(self.column)
        return values[~np.isnan(values)]

    @property
    def is_empty(self) -> bool:
        """Whether every cell is blank."""
        return not self.filled.any()

    @property
    def is_numeric(self) -> bool:
        """Whether nearly all cells are numbers, leaving aside blanks, dashes and OOS."""
        stand_ins = sum(label.casefold() in _IN_PLACE_OF_A_NUMBER for label in self.labels.tolist())
        cell_count = self.filled.sum() - stand_ins
        return bool(len(self.numbers) >= _MIN_NUMERIC_SHARE * cell_count)

    @property
    def is_whole(self) -> bool:
        """Whether no number has a fraction."""
        return bool((self.numbers % 1 == 0).all())

    @property
    def is_flag(self) -> bool:
        """Whether the cells say yes or no. Under a question, 1 and 0 say so too."""
        keys = {key_of(label) for label in set(self._first_labels(_CELLS_TESTED_FOR_FLAGS))}
        answers = WORDS["yes_no"]
        if self.header.endswith("?") or key_of(self.header) == "instock":
            answers = answers | {"0", "1"}
        return bool(keys) and keys <= answers

    @property
    def is_money(self) -> bool:
        """Whether the header, or most of the cells, speak of money."""
        if names_money(self.header):
            return True
        labels = self._first_labels(_CELLS_TESTED_FOR_SIGNS)
        return sum(map(is_money, labels)) > len(labels) / 2

    @property
    def counts_units(self) -> bool:
        """Whether the cells are numbers that could be quantities."""
        if not self.is_numeric:
            return False
        return not (self.is_empty or self.is_flag or self.is_money or self._has_percentages())

    @property
    def holds_dates(self) -> bool:
        """Whether most cells are dates or periods, as text or as Excel's day numbers."""
        labels = self._first_labels(_CELLS_TESTED_FOR_DATES)
        fields = split_texts(labels)
        is_date = (fields["day"] > 0) | (fields["first"] > 0)
        is_period = np.array([_is_bare_period(label) for label in labels], dtype=bool)
        if (is_date | is_period).sum() > len(labels) / 2:
            return True

        is_serial = (self.numbers > _EARLIEST_SERIAL) & (self.numbers < _LATEST_SERIAL)
        date_count = max(is_serial.sum(), self.column.has_format(DATE).sum())
        return bool(date_count > self.filled.sum() / 2)

    def recurs(self, days: Ints) -> bool:
        """Whether the same values come back on other days, as SKUs do and order numbers do not."""
        distinct, codes = factorise(self.labels[self.filled].tolist())
        days = days[self.filled]
        if len(np.unique(days)) < _MIN_DAYS_TO_RECUR:
            return not self.is_empty
        one_day_of_value = np.zeros(len(distinct), dtype=np.int64)
        one_day_of_value[codes] = days
        on_another_day = one_day_of_value[codes] != days
        return bool(on_another_day.sum() > _CHANCE_RECURRENCE * len(days))

    def _first_labels(self, count: int) -> list[str]:
        """The texts of the first `count` cells that are not blank."""
        return self.labels[self.filled][:count].tolist()

    def _has_percentages(self) -> bool:
        """Whether a cell is formatted or typed as a percentage."""
        if self.column.has_format(PERCENT).any():
            return True
        return any("%" in label for label in self.labels[:_CELLS_TESTED_FOR_SIGNS])


def _is_bare_period(text: str) -> bool:
    """Whether a text names a period and nothing else: "Jan 2027", but not "Sales Jan 2027"."""
    label = label_of(text)
    return label is not None and not label.stem
