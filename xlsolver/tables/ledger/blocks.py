"""The ledger: a block of sales for each day and each period that an export has covered.

A day is a number of days since 1970. A *series* is a place among the ledger's keys.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, as_texts
from xlsolver.basics.labels import as_seen
from xlsolver.basics.periods import DAY
from xlsolver.basics.units import Span
from xlsolver.business.keys import Keys
from xlsolver.tables.sales.history import History

UNTIMED = -1
Pair = tuple[str, str]
"""A SKU and its location, which is "" where there is none."""


def no_series() -> Ints:
    return np.zeros(0, dtype=np.int64)


def pairs_of(keys: Keys) -> list[Pair]:
    return list(zip(as_seen(keys.skus.tolist()), keys.places(), strict=True))


def as_day(day: int | np.integer) -> np.datetime64:
    return np.datetime64(int(day), "D")


@dataclass(frozen=True)
class FilePart:
    """What one file says of a day or a period. Each array has an entry for each line."""

    source: str
    series: Ints
    # NaN where it was out of stock.
    quantity: Floats
    # Since midnight, or UNTIMED.
    second: Ints

    @classmethod
    def of_totals(cls, source: str, units: Floats) -> "FilePart":
        """From the units of every series."""
        series = np.flatnonzero(units != 0)
        return cls(source, series, units[series], np.full(len(series), UNTIMED))

    def only(self, wanted: Flags) -> "FilePart":
        return FilePart(
            self.source, self.series[wanted], self.quantity[wanted], self.second[wanted]
        )

    def followed_by(self, other: "FilePart") -> "FilePart":
        return FilePart(
            source=other.source,
            series=np.append(self.series, other.series),
            quantity=np.append(self.quantity, other.quantity),
            second=np.append(self.second, other.second),
        )


def units_in(parts: Iterable[FilePart], size: int) -> Floats:
    """For each of `size` series. NaN where it was out of stock."""
    units = np.zeros(size)
    for part in parts:
        units += np.bincount(part.series, part.quantity, size)
    return units


def sold_in(parts: Iterable[FilePart]) -> float:
    return float(sum(np.nansum(part.quantity) for part in parts))


@dataclass(frozen=True)
class Block:
    parts: tuple[FilePart, ...]
    # The series that none of its files covers.
    unknown: Ints = field(default_factory=no_series)
    # Whether a file that usually comes with the others, such as a branch's, is still missing.
    lacks_file: bool = False
    # For a period: whether it is only the sum of the ledger's days.
    is_from_days: bool = False


@dataclass(frozen=True)
class Ledger:
    # "day", "week" or "month". "" while nothing is in it.
    period: str = ""
    # They only ever grow, so that a block need not change when a SKU is added.
    keys: tuple[Pair, ...] = ()
    days: Mapping[int, Block] = field(default_factory=dict)
    # By their first day.
    periods: Mapping[int, Block] = field(default_factory=dict)
    # When a period starts, if the user has said.
    delivery: str | None = None
    # Whether the days came as a total for each SKU, rather than as lines.
    has_day_totals: bool = False

    def with_keys(self, keys: Keys) -> tuple["Ledger", Ints]:
        """With any of these keys that it lacks; and the series of each."""
        pairs = pairs_of(keys)
        all_pairs = tuple(dict.fromkeys([*self.keys, *pairs]))
        series_of = {pair: series for series, pair in enumerate(all_pairs)}
        series = np.array([series_of[pair] for pair in pairs], dtype=np.int64)
        return replace(self, keys=all_pairs), series

    @property
    def series_keys(self) -> Keys:
        locations = as_texts([location for _, location in self.keys])
        return Keys(as_texts([sku for sku, _ in self.keys]), locations if any(locations) else None)

    def totals(self, first_day: int) -> Floats:
        """A period's units by series. NaN where they are unknown, or it was out of stock."""
        return np.where(self.is_unknown(first_day), np.nan, self._units(first_day))

    def _units(self, first_day: int) -> Floats:
        block = self.periods.get(first_day)
        return units_in(block.parts if block else (), len(self.keys))

    def is_unknown(self, first_day: int) -> Flags:
        """The series whose sales of a period no export has covered."""
        block = self.periods.get(first_day)
        is_unknown = np.full(len(self.keys), block is None or block.lacks_file)
        if block:
            is_unknown[block.unknown] = True
        return is_unknown

    def lines(self, days: Iterable[int]) -> History | None:
        """The lines of these days, as one export would have them. None if there are none."""
        parts = [(day, part) for day in sorted(days) for part in self.days[day].parts]
        counts = [len(part.series) for _, part in parts]
        if not any(counts):
            return None
        second = np.concatenate([part.second for _, part in parts])
        midnight = np.repeat([day * DAY for day, _ in parts], counts)
        return History(
            keys=self.series_keys,
            series=np.concatenate([part.series for _, part in parts]),
            seconds=midnight + np.maximum(second, 0),
            timed=second != UNTIMED,
            quantity=np.concatenate([part.quantity for _, part in parts]),
            step=Span("day") if self.has_day_totals else Span(),
            delivery=self.delivery,
        )
