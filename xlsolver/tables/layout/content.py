"""What stands under a header, judged from a sample of the rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, factorise
from xlsolver.basics.vocabulary import WORDS, key_of
from xlsolver.cells.date_shapes import split_texts
from xlsolver.cells.grid import DATE, PERCENT, Column
from xlsolver.cells.numbers import is_money, numbers_either_way
from xlsolver.cells.period_labels import label_of
from xlsolver.tables.layout.amounts import DASHES, OUT_OF_STOCK, without_units
from xlsolver.tables.layout.headers import names_money

_MOST = 0.8


@dataclass
class Content:
    header: str
    column: Column

    @cached_property
    def filled(self) -> Flags:
        return self.column.filled()

    @cached_property
    def labels(self) -> Texts:
        return self.column.labels()

    @cached_property
    def numbers(self) -> Floats:
        found = numbers_either_way(without_units(self.column)[0])
        return found[~np.isnan(found)]

    @property
    def is_empty(self) -> bool:
        return not self.filled.any()

    @property
    def is_numeric(self) -> bool:
        dashes = sum(label.casefold() in DASHES | OUT_OF_STOCK for label in self.labels.tolist())
        return bool(len(self.numbers) >= _MOST * (self.filled.sum() - dashes))

    @property
    def is_whole(self) -> bool:
        return bool((self.numbers % 1 == 0).all())

    @property
    def is_flag(self) -> bool:
        shown = {key_of(label) for label in set(self.labels[self.filled][:200].tolist())}
        asks = self.header.endswith("?") or key_of(self.header) == "instock"
        return bool(shown) and shown <= WORDS["yes_no"] | ({"0", "1"} if asks else set())

    @property
    def is_money(self) -> bool:
        shown = self.labels[self.filled][:50].tolist()
        return names_money(self.header) or 2 * sum(map(is_money, shown)) > len(shown)

    @property
    def counts_units(self) -> bool:
        is_share = self.column.has_format(PERCENT).any() or "%" in "".join(self.labels[:50])
        return self.is_numeric and not (self.is_empty or self.is_flag or self.is_money or is_share)

    @property
    def holds_dates(self) -> bool:
        shown = self.labels[self.filled][:100].tolist()
        fields = split_texts(shown)
        dated = (fields["day"] > 0) | (fields["first"] > 0)
        periods = [bool((one := label_of(text)) and not one.stem) for text in shown]
        if 2 * (dated | periods).sum() > len(shown):
            return True
        serials = ((self.numbers > 20_000) & (self.numbers < 80_000)).sum()
        serials = max(serials, self.column.has_format(DATE).sum())
        return bool(2 * serials > self.filled.sum())

    def recurs(self, days: Ints) -> bool:
        """Whether the same values come back on other days, as SKUs do and order numbers do not."""
        distinct, codes = factorise(self.labels[self.filled].tolist())
        days = days[self.filled]
        if len(np.unique(days)) < 3:
            return not self.is_empty
        first = np.zeros(len(distinct), dtype=np.int64)
        first[codes] = days
        return bool((first[codes] != days).sum() > 0.002 * len(days))
