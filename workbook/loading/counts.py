"""The day of each SKU's count.

A workbook remembers each On hand as the last job left it. One that differs has been typed since.
"""

from dataclasses import dataclass

import numpy as np

from workbook.loading.memory import Record, Records
from workbook.loading.sheets import START, STOCK_COUNTED, date_cell, date_in
from workbook.loading.sources import Sources
from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Floats, as_texts, blanks
from xlsolver.business.keys import Keys, match
from xlsolver.cells.dates import read_moments
from xlsolver.inputs.declared import header_of
from xlsolver.tables.items.joining import JoinedTable
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.ledger.blocks import pairs_of

COUNTED_ON = header_of("counted_on")
_RECORD = "counts"


@dataclass(frozen=True)
class Counts:
    """An entry for each row of a table of SKUs."""

    # NaN where there is no count.
    units: Floats
    # NaT where it has no day of its own.
    day: Dates
    # As it stands under Counted on.
    stated_day: Dates
    # Where On hand has changed since the last job, and its day has not.
    is_typed: Flags
    # The one day that format 2 has for all SKUs, for those on the sheet that have none.
    common_day: Dates

    @classmethod
    def of(cls, table: SkuTable, sources: Sources, today: np.datetime64) -> "Counts":
        units = table.given.get("on_hand", blanks(len(table)))
        has_count = ~np.isnan(units)
        stated = np.where(has_count, _stated_days(table, sources), NO_DATE)
        is_on_sheet = has_count & _is_on_sheet(table, sources)
        day, is_typed = stated, np.zeros(len(table), dtype=bool)
        on_start = day_on_start(sources)
        if record := sources.memory.get(_RECORD):
            has_changed, last_day = _since_last_job(record, table.keys, units)
            keeps_day = is_on_sheet & (np.isnat(stated) | (stated == last_day))
            is_typed = keeps_day & has_changed
            day = np.where(keeps_day, last_day, stated)
            day[is_typed] = today
            if not np.isnat(on_start) and on_start != (shown := record["on_start"][0]):
                # A new date on Start is for what was typed with it, or else for the last count.
                day[is_typed if is_typed.any() else keeps_day & (day == shown)] = on_start
        common_day = np.where(is_on_sheet & np.isnat(day), on_start, NO_DATE)
        return cls(units, day, stated, is_typed, common_day)

    @property
    def any_day(self) -> Dates:
        return np.where(np.isnat(self.day), self.common_day, self.day)


def dates_each_count(sources: Sources) -> bool:
    """False for format 2, and after `upgrade` until the first job."""
    return _RECORD in sources.memory.names()


def counts_record(keys: Keys, units: Floats, days: Dates, on_start: np.datetime64) -> Records:
    shown = np.array([on_start], dtype=days.dtype)
    return {_RECORD: {"keys": pairs_of(keys), "units": units, "days": days, "on_start": shown}}


def days_counted(records: Records, keys: Keys) -> Dates:
    """The day of each one's count, by what a job is about to remember."""
    record = records.get(_RECORD)
    if record is None:
        return np.full(len(keys), NO_DATE)
    skus, places = (as_texts([pair[part] for pair in record["keys"]]) for part in (0, 1))
    rows = match(Keys(skus, places if any(places) else None), keys).rows
    return np.append(record["days"], NO_DATE)[np.maximum(rows, -1)]


def most_common_day(days: Dates) -> np.datetime64:
    """The one that Start shows. NaT if there is none, or if any is not known."""
    distinct, times = np.unique(days, return_counts=True)
    return NO_DATE if not len(days) or np.isnat(days).any() else distinct[times.argmax()]


def counted_on_place(table: SkuTable) -> int | None:
    places = (p for p, header in table.headers.items() if squashed(header) == squashed(COUNTED_ON))
    return next(places, None)


def _since_last_job(record: Record, keys: Keys, units: Floats) -> tuple[Flags, Dates]:
    """For each row: whether its SKU's units are others now, and the day that they had."""
    # A SKU may stand on several rows, which some jobs add up.
    pairs = [*map(tuple, record["keys"]), *pairs_of(keys)]
    number_of = {pair: number for number, pair in enumerate(dict.fromkeys(pairs))}
    numbers = np.array([number_of[pair] for pair in pairs], dtype=np.int64)
    before, now = np.split(numbers, [len(record["keys"])])
    size = len(number_of)
    total_before = np.bincount(before, np.nan_to_num(record["units"]), size)
    total_now = np.bincount(now, np.nan_to_num(units), size)
    had_count = np.bincount(before, ~np.isnan(record["units"]), size) > 0
    days = np.full(size, NO_DATE)
    np.fmax.at(days, before, record["days"])
    return (~had_count | ~np.isclose(total_before, total_now))[now], days[now]


def _stated_days(table: SkuTable, sources: Sources) -> Dates:
    if "counted_on" in table.dates:
        return table.dates["counted_on"]
    # A job that takes the SKUs as they stand has not read their dates.
    place = counted_on_place(table) if sources.has_sheets else None
    if place is None:
        return np.full(len(table), NO_DATE)
    days = read_moments(table.pick(place), "ymd", table.grid.days_since_1904, str).day
    return days.astype("datetime64[D]")


def _is_on_sheet(table: SkuTable, sources: Sources) -> Flags:
    """False where the count comes from a file, which may be given beside a workbook."""
    if sources.has_sheets and isinstance(table, JoinedTable) and "on_hand" in table.origins:
        return table.origins["on_hand"] == 0
    return np.full(len(table), sources.has_sheets)


def day_on_start(sources: Sources) -> np.datetime64:
    start = sources.sheet(START)
    cell = start and date_cell(start, STOCK_COUNTED)
    return date_in(start, *cell) if start and cell else NO_DATE
