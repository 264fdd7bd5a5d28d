"""Dates and times as exports write them. Day or month first is decided for the whole column."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Notices, Option, Words
from xlsolver.basics.periods import DAY
from xlsolver.basics.words import quoted
from xlsolver.cells.date_shapes import ABSENT, split_texts
from xlsolver.cells.grid import DATE, DAYS_FROM_1900_TO_1904, EPOCH, Column
from xlsolver.cells.numbers import numbers_either_way

_SERIAL_OF_1970 = (np.datetime64(0, "D") - np.datetime64(EPOCH, "D")).astype(np.int64)
# 1954 to 2119. Other numbers are likelier an invoice number or a year than a date.
_SERIALS = (20_000, 80_000)
# Fewer than this share of dates that contradict the rest are slips of the pen.
_SLIPS = 0.01
_SAY_THE_ORDER = Words(
    "For day first, ",
    Hint(Option.DATE_ORDER, "dmy"),
    ". For month first, ",
    Hint(Option.DATE_ORDER, "mdy"),
    ".",
)

Fields = dict[str, Ints]


@dataclass
class Moments:
    """Days since 1970 and seconds since midnight. NaN where a cell does not give that part."""

    day: Floats
    second: Floats
    notices: Notices = field(default_factory=Notices)
    # "dmy" or "mdy", where the texts could be in either order and all are in one.
    order: str = ""


def read_moments(
    column: Column, order: str | None, since_1904: bool, address: Callable[[int], str]
) -> Moments:
    """`address` names the cell at an index, for the message where the order stays in doubt."""
    moments, fields, numbers = _from_texts(column)
    texts = column.texts

    def cell(index: int) -> str:
        assert texts is not None
        return f"{address(index)} is {quoted(texts[index].strip())}"

    moments.order = _settle_order(fields, order, cell, moments.notices)
    valid = np.isnan(moments.second) == (fields["hour"] == ABSENT)
    moments.day = np.where(valid, _days(fields["year"], fields["month"], fields["day"]), np.nan)
    if not np.nansum(moments.second):
        # Exports pad plain dates with 00:00:00.
        moments.second[:] = np.nan
    if not np.isnan(numbers).all():
        serials = _add_numbers(moments, numbers, since_1904)
        _undo_swap(moments, serials, fields)
    return moments


def read_times(column: Column) -> Floats:
    """Seconds since midnight, from a column of times: 14:30, 2:30 PM, 0.604, 1430 or 14."""
    moments, _, numbers = _from_texts(column)
    plain = ~np.isnan(numbers) & ~column.has_format(DATE)
    seconds = np.where(plain & ((numbers < 0) | (numbers >= 1)), np.nan, numbers % 1 * DAY)
    if plain.any() and not (numbers[plain] % 1).any():
        whole = numbers[plain]
        usual = np.quantile(whole, 0.9)
        # Hours, hhmm or hhmmss. A bare hour stands for the middle of that hour.
        clock = whole * 10_000 + 3000 if usual < 25 else whole * 100 if usual < 2500 else whole
        hour, minute, second = clock // 10_000, clock // 100 % 100, clock % 100
        valid = (whole >= 0) & (hour < 24) & (minute < 60) & (second < 60)
        seconds[plain] = np.where(valid, 3600 * hour + 60 * minute + second, np.nan)
    return np.where(np.isnan(numbers), moments.second, seconds.round())


def _from_texts(column: Column) -> tuple[Moments, Fields, Floats]:
    """The times in the texts, all their fields, and the cells that are numbers after all."""
    size = len(column.rows)
    fields = split_texts([""] * size if column.texts is None else column.texts.tolist())
    hour, half = fields["hour"], fields["half"]
    minute, second = np.maximum(fields["minute"], 0), np.maximum(fields["seconds"], 0)
    valid = (hour >= 0) & (minute < 60) & (second <= 60)
    # 13:00 PM is odd but clear; 13:00 AM is not.
    valid &= (hour <= 12) | (half != 0)
    seconds = 3600 * np.where(half == ABSENT, hour, hour % 12 + half) + 60 * minute + second
    valid &= (hour < 24) | ((seconds == DAY) & (half == ABSENT))
    moments = Moments(blanks(size), np.where(valid, seconds, np.nan))
    if (fields["zone"] != ABSENT).any():
        moments.notices.reading("Times are taken as written: their time zone is not applied.")
    numbers = column.numbers.copy()
    others = ((fields["known"] == ABSENT) & np.isnan(numbers)).nonzero()[0]
    if len(others) and column.texts is not None:
        texts = Column(others, numbers[others], column.texts[others])
        numbers[others] = numbers_either_way(texts)
    return moments, fields, numbers


def _settle_order(
    fields: Fields, order: str | None, cell: Callable[[int], str], notices: Notices
) -> str:
    """Fill in the dates that could be read several ways. Returns their order, if they share one."""
    first, second, short = fields["first"], fields["second"], fields["short_year"]
    open_order = first != ABSENT
    all_short = open_order & (short != ABSENT)
    if order == "ymd":
        first, second, short = (
            np.where(all_short, a, b) for a, b in ((second, first), (short, second), (first, short))
        )
        open_order = all_short
    elif not order and len(np.unique(short[all_short])) > max(len(np.unique(first[all_short])), 2):
        raise UserError(
            f"{cell(int(all_short.argmax()))}, and the year may come first. If it does, ",
            Hint(Option.DATE_ORDER, "ymd"),
            ". ",
            _SAY_THE_ORDER,
        )
    fields["year"] = np.where(short == ABSENT, fields["year"], short + 1900 + 100 * (short < 70))
    if not open_order.any():
        return ""
    day_first = np.full(len(first), order == "dmy")
    if not order:
        day_first = _day_first(fields, open_order, cell)
        ways = [w for w, f in (("day", day_first), ("month", ~day_first)) if f[open_order].any()]
        notices.reading(f"Dates are read with the {' or '.join(ways)} first, as the column shows.")
    fields["day"] = np.where(open_order, np.where(day_first, first, second), fields["day"])
    fields["month"] = np.where(open_order, np.where(day_first, second, first), fields["month"])
    if order == "ymd" or len(np.unique(day_first[open_order])) > 1:
        return ""
    return "dmy" if day_first[open_order][0] else "mdy"


def _day_first(fields: Fields, among: Flags, cell: Callable[[int], str]) -> Flags:
    first, second, separators = fields["first"], fields["second"], fields["separator"]
    for_day = among & (first > 12) & (first <= 31) & (second <= 12)
    for_month = among & (second > 12) & (second <= 31) & (first <= 12)
    doubtful = among & (first <= 12) & (second <= 12) & (first != second)
    votes = int(for_day.sum()), int(for_month.sum())
    if min(votes) < _SLIPS * max(votes):
        return np.full(len(first), votes[0] > votes[1])
    if not doubtful.any():
        return for_day
    if not any(votes):
        raise UserError(
            f"{cell(int(doubtful.argmax()))}, and no date in the column shows whether the day or"
            " the month comes first. ",
            _SAY_THE_ORDER,
        )
    kinds = np.unique(separators[among])
    if len(kinds) > 1:
        # 13.01.2027 beside 01/13/2027: each spelling has its own order.
        spellings = [among & (separators == kind) for kind in kinds]
        return np.any([one & _day_first(fields, one, cell) for one in spellings], axis=0)
    raise UserError(
        f"{cell(int(for_day.argmax()))} but {cell(int(for_month.argmax()))}, so the column mixes"
        " day first and month first. Export the dates in one format. ",
        _SAY_THE_ORDER,
    )


def _days(year: Ints, month: Ints, day: Ints) -> Floats:
    valid = (year >= 1900) & (year <= 2200) & (month >= 1) & (month <= 12) & (day >= 1)
    firsts = np.arange("1900-01", "2201-02", dtype="datetime64[M]").astype("datetime64[D]")
    starts, index = firsts.astype(np.int64), np.where(valid, (year - 1900) * 12 + month - 1, 0)
    days = starts[index] + day - 1
    return np.where(valid & (days < starts[index + 1]), days, np.nan)


def _add_numbers(moments: Moments, numbers: Floats, since_1904: bool) -> Flags:
    """Read Excel's serial dates, and numbers such as 20270104. Returns where the serials are."""
    compact = (numbers > 19_000_000) & (numbers < 22_010_000) & (numbers == np.floor(numbers))
    digits = numbers[compact].astype(np.int64)
    moments.day[compact] = _days(digits // 10_000, digits // 100 % 100, digits % 100)

    serials = (numbers >= _SERIALS[0]) & (numbers <= _SERIALS[1])
    days = numbers[serials] - _SERIAL_OF_1970 + DAYS_FROM_1900_TO_1904 * since_1904
    day, second = np.divmod((days * DAY).round(), DAY)
    # A whole number is midnight only on a day whose other sales have times.
    timed = (second > 0) | np.isin(day, day[second > 0])
    moments.day[serials], moments.second[serials] = day, np.where(timed, second, np.nan)
    return serials


def _undo_swap(moments: Moments, serials: Flags, fields: Fields) -> None:
    """Opening 05/01 and 13/01 the American way, Excel makes 1 May of one and leaves one as text."""
    as_text = (fields["first"] != ABSENT) & ~np.isnan(moments.day)
    if not as_text.any() or not serials.any() or (fields["day"][as_text] <= 12).any():
        return
    dates = moments.day[serials].astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    swapped = _days(year + 1970, (dates - months).astype(np.int64) + 1, month + 1)
    rest = moments.day[as_text]
    if np.ptp(np.append(swapped, rest)) <= np.ptp(np.append(moments.day[serials], rest)):
        moments.day[serials] = swapped
        moments.notices.reading(
            "Excel has turned the dates up to the 12th into real dates, with day and month"
            " swapped, and left the others as text. They are swapped back."
        )


def far_from_the_rest(days: Floats) -> Flags:
    """A few dates months away from all others: one such slip would dilute every demand."""
    known = days[~np.isnan(days)].astype(np.int64)
    if len(known) < 10:
        return np.zeros(len(days), dtype=bool)
    counts = np.bincount(known - known.min())
    distinct = counts.nonzero()[0]
    gaps, before = np.diff(distinct), np.cumsum(counts[distinct])[:-1]
    wide = gaps > max(90, 10 * np.median(gaps) if len(gaps) else 0)
    few = max(2, _SLIPS * len(known))
    first = distinct[1:][wide & (before <= few)].max(initial=0)
    last = distinct[:-1][wide & (len(known) - before <= few)].min(initial=distinct[-1])
    return (days < known.min() + first) | (days > known.min() + last)
