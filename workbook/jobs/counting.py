"""Puts counts of the stock on the sheet SKUs, each with its day, and remembers them."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from workbook.files.edits import Edit
from workbook.jobs.counted_goods import settle_receipts
from workbook.jobs.outcome import Fork, JobOutcome
from workbook.jobs.ticks import take_ticks
from workbook.loading.counts import (
    Counts,
    counted_on_place,
    counts_record,
    day_on_start,
    most_common_day,
)
from workbook.loading.receipts import receipts_of
from workbook.loading.replies import ForkTopic
from workbook.loading.sheets import STOCK_COUNTED
from workbook.loading.sources import Sources
from workbook.results.columns import DAY
from workbook.results.placement import protected
from workbook.side_tables import SKUS
from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Floats, Ints, as_texts, blanks, spread
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.units import as_date, length_in
from xlsolver.basics.words import counted, quoted_list, rounded
from xlsolver.business.keys import NO_ROW, Keys
from xlsolver.cells.grid import serials_of
from xlsolver.tables.items.sku_table import SkuTable

# A count of so many SKUs is asked about if its total is this far from what could be there.
_LEAST_TO_JUDGE = 3
_TIMES_TOO_MUCH, _SHARE_TOO_LITTLE = 3, 0.5
# A good week may sell so many times the demand.
_GOOD_WEEK = 2


@dataclass(frozen=True)
class NewCount:
    """An entry for each of its SKUs, of which none stands twice."""

    name: str
    keys: Keys
    # Each one's index on the sheet, or NO_ROW if it gets a new row; and that row.
    found: Ints
    rows: Ints
    # NaN where the count has no figure.
    units: Floats
    day: Dates
    # The entries with a cell that could not be read. Their stock is unknown, not 0.
    unread: Collection[int] = ()


def date_typed_counts(
    outcome: JobOutcome, sources: Sources, skus: SkuTable, today: np.datetime64
) -> Sources:
    """Gives a typed On hand its day. Returns the sources as they will then be."""
    counts = Counts.of(skus, sources, today)
    _write_days(outcome, skus, skus.rows, counts.stated_day, counts.day)
    _remember(outcome, sources, skus.keys, counts.units, counts.day)
    if counts.is_typed.any():
        day = counts.day[counts.is_typed][0]
        typed = counted(counts.is_typed.sum(), "SKU")
        outcome.asides.append(f"The On hand typed for {typed} is taken as the count of {day}.")
        days = np.where(counts.is_typed, counts.day, NO_DATE)
        return settle_receipts(outcome, sources, skus, days)
    return sources


def take_count(
    outcome: JobOutcome,
    sources: Sources,
    skus: SkuTable,
    today: np.datetime64,
    count: NewCount,
    place: int | None,
) -> Sources:
    """Writes On hand, whose column is at `place`. Returns the sources as they will then be.

    What is ticked on Open orders is taken up too, as the count may hold it.
    """
    if place is None:
        return take_ticks(outcome, sources, skus, today)
    if (count.day[~np.isnan(count.units)] > today).any():
        raise UserError(
            f"Nothing was changed: the count of {count.name} is dated {count.day.max()}, which is"
            " after today."
        )
    is_new = count.found == NO_ROW
    at, names = count.found[~is_new], skus.keys.names()
    old = Counts.of(skus, sources, today)
    units = spread(count.units[~is_new], at, len(skus))
    day = np.full(len(skus), NO_DATE)
    day[at] = count.day[~is_new]

    is_formula = protected(skus, place, skus.rows)
    is_listed = ~np.isnan(units)
    sources = take_ticks(outcome, sources, skus, today, np.where(is_listed, day, old.any_day))
    outcome.notices.remark_on(
        "Left alone, as On hand is a formula", names[is_listed & is_formula], 5
    )
    is_taken = is_listed & ~is_formula
    if is_listed.any() and sources.memory.is_kept:
        receipts = receipts_of(skus, None, sources, today, Notices())
        # The most that there can be, had nothing sold.
        most = old.units + receipts.since(old.any_day)
        is_taken &= ~_has_later_count(outcome, skus, old, day, is_taken)
        _ask_if_far_off(
            outcome, skus, count.name, most, np.where(is_taken, units, np.nan), day - old.any_day
        )
        is_repeated = (units == old.units) & (day > old.day)
        if is_repeated[is_listed].all() and (units > 0).sum() >= _LEAST_TO_JUDGE:
            outcome.notices.check(
                f"{count.name} has just the stock that was counted on {old.day[is_listed].max()}."
                " If it is that old file, put that day back on Start."
            )
        last_day = day[is_listed].max()
        could_have_stock = (most > 0) & ~is_formula & ~(old.day >= last_day)
        is_sold_out = _sold_out(outcome, sources, skus, count, is_listed, could_have_stock)
        units[is_sold_out], day[is_sold_out] = 0, last_day
        is_listed, is_taken = is_listed | is_sold_out, is_taken | is_sold_out
        sources = settle_receipts(outcome, sources, skus, np.where(is_taken, day, NO_DATE))
    if not np.isnan(count.units).all():
        outcome.notices.remark_on("Not in the count, so left as they were", names[~is_listed], 5)

    rows = np.append(skus.rows, count.rows[is_new])
    is_written = np.append(is_taken, ~np.isnan(count.units[is_new]))
    units = np.append(np.where(is_taken, units, old.units), count.units[is_new])
    # From here on, the day that format 2 had for all SKUs is each one's own.
    day = np.append(np.where(is_taken, day, np.minimum(old.any_day, today)), count.day[is_new])
    day[np.isnan(units)] = NO_DATE
    outcome.write(SKUS, [Edit(place, rows[is_written], units[is_written])])
    if sources.memory.is_kept:
        stated = np.append(old.stated_day, np.full(is_new.sum(), NO_DATE))
        _write_days(outcome, skus, rows, stated, day)
        _remember(outcome, sources, _both(skus.keys, count.keys.take(is_new)), units, day)
    elif is_written.any():
        outcome.put_date(sources, STOCK_COUNTED, as_date(day[is_written].max()))
    return sources


def on_hand_place(skus: SkuTable) -> int | None:
    source = skus.sources.get("on_hand")
    return source.places[0] if source else None


def no_count(skus: SkuTable) -> NewCount:
    nothing = np.zeros(0, dtype=np.int64)
    return NewCount("", skus.keys.take(nothing), nothing, nothing, blanks(0), np.full(0, NO_DATE))


def _has_later_count(
    outcome: JobOutcome, skus: SkuTable, old: Counts, day: Dates, is_counted: Flags
) -> Flags:
    """The SKUs that keep theirs. If all have one, the planner is correcting its day."""
    # A day that the sheet does not show was only assumed, when the workbook was made.
    is_later: Flags = is_counted & (old.day > day) & (old.is_typed | ~np.isnat(old.stated_day))
    if not is_later.any():
        return is_later
    if (is_later == is_counted).all():
        outcome.ask(
            f"This count is of {day[is_later].max()}. It will take the place of a later one, of"
            f" {old.day[is_later].max()}."
        )
        return np.zeros(len(skus), dtype=bool)
    names = skus.keys.names()[is_later]
    outcome.notices.remark_on("Left alone, as they have a later count", names, 5)
    return is_later


def _ask_if_far_off(
    outcome: JobOutcome, skus: SkuTable, name: str, most: Floats, units: Floats, age: np.ndarray
) -> None:
    """Such a file may hold cases, money or sales. `age` is the time since the last count."""
    in_both = ~np.isnan(most + units)
    if in_both.sum() < _LEAST_TO_JUDGE:
        return
    periods = np.nan_to_num(age / np.timedelta64(1, "D")).clip(0) * length_in("day", skus.time_unit)
    demand = skus.given.get("demand", blanks(len(skus)))
    sold = np.where(periods > 0, _GOOD_WEEK * demand * periods, 0)
    least = np.nan_to_num(most - sold).clip(0)[in_both].sum()
    total, at_most = units[in_both].clip(0).sum(), most[in_both].clip(0).sum()
    if total < _SHARE_TOO_LITTLE * least or total > _TIMES_TOO_MUCH * at_most > 0:
        outcome.ask(
            f"{name} has {rounded(total)} units in stock, where the last count and what came since"
            f" make {rounded(at_most)}. It will replace On hand for"
            f" {counted(in_both.sum(), 'SKU')}."
        )


def _sold_out(
    outcome: JobOutcome,
    sources: Sources,
    skus: SkuTable,
    count: NewCount,
    is_listed: Flags,
    could_have_stock: Flags,
) -> Flags:
    """Many exports leave out what is at 0. One of a few SKUs, or with zeros, is no such export."""
    places = as_texts(skus.keys.places())
    is_in_scope = np.isin(places, places[is_listed]) & (skus.text("discontinued") == "")
    is_missing: Flags = is_in_scope & ~is_listed & could_have_stock
    unread = count.found[list(count.unread)]
    is_missing[unread[unread != NO_ROW]] = False
    may_be_whole = is_listed.sum() > is_missing.sum() and not (count.units == 0).any()
    if not (is_missing.any() and may_be_whole):
        return np.zeros(len(skus), dtype=bool)
    names = quoted_list(skus.keys.names()[is_missing], 5)
    fork = Fork(
        ForkTopic.WHOLE_COUNT,
        f"The count of {count.name} lacks {names}. Is it a count of all the stock?",
        if_yes="give them a stock of 0",
        if_no="leave them as they were",
    )
    return is_missing & outcome.choose(sources, fork)


def _both(first: Keys, second: Keys) -> Keys:
    return Keys(np.append(first.skus, second.skus), as_texts([*first.places(), *second.places()]))


def _write_days(outcome: JobOutcome, skus: SkuTable, rows: Ints, stated: Dates, day: Dates) -> None:
    if (place := counted_on_place(skus)) is None:
        return
    is_written = ~np.isnat(day) & (day != stated) & ~protected(skus, place, rows)
    serials = serials_of(day[is_written])
    outcome.write(SKUS, [Edit(place, rows[is_written], serials, number_format=DAY)])


def _remember(outcome: JobOutcome, sources: Sources, keys: Keys, units: Floats, day: Dates) -> None:
    on_start, usual = day_on_start(sources), most_common_day(day[~np.isnan(units)])
    if not np.isnat(usual) and usual != on_start:
        on_start = usual
        outcome.put_date(sources, STOCK_COUNTED, as_date(usual))
    outcome.records |= counts_record(keys, units, day, on_start)
