"""What an export leaves out: a location, a part of the range, or a branch's file.

A SKU without a line has usually sold nothing. It is unknown only where the signs say so.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Texts, as_texts
from xlsolver.basics.periods import DAYS_IN_WEEK
from xlsolver.basics.units import length_in
from xlsolver.tables.ledger.blocks import Block, Ledger, sold_in
from xlsolver.tables.ledger.splitting import Parts

_RECENT_PERIODS = 12
# A steady seller has sold in each of at least so many periods, and would sell so many units in
# the export's time. It is not absent by chance.
_LEAST_PERIODS = 3
_LEAST_UNITS = 5
# Where this share of the steady sellers is absent, the export was filtered.
_SHARE_ABSENT = 0.25
_WEEKS_COMPARED = 4
# With fewer files than usual, and less than this share of the usual sales, one is missing.
_SHARE_WITH_ALL_FILES = 0.85


@dataclass(frozen=True)
class Usual:
    """What an export of some days would be expected to list. Each array is by series."""

    locations: Texts
    has_sold_lately: Flags
    is_steady: Flags

    @classmethod
    def of(cls, ledger: Ledger, first_day: int, last_day: int) -> "Usual":
        periods = sorted(ledger.periods)
        until_then = [day for day in periods if day <= last_day][-_RECENT_PERIODS:]
        before = _totals(ledger, until_then)
        latest = _totals(ledger, periods[-_RECENT_PERIODS:])
        times_known = (~np.isnan(before)).sum(axis=0)
        mean = np.nansum(before, axis=0) / np.maximum(times_known, 1)
        length = (last_day - first_day + 1) / length_in(ledger.period, "day")
        is_steady = (times_known >= _LEAST_PERIODS) & ~(before <= 0).any(axis=0)
        # In less than half a period, even a steady seller may not sell.
        is_steady &= (mean * length >= _LEAST_UNITS) & (length >= 0.5)
        return cls(
            locations=as_texts([location for _, location in ledger.keys]),
            has_sold_lately=(np.vstack([before, latest]) > 0).sum(axis=0) > 0,
            is_steady=is_steady,
        )

    def absent_locations(self, is_listed: Flags) -> list[str]:
        """An export that names no location is about all of them."""
        named = set(self.locations[is_listed].tolist())
        active = dict.fromkeys(self.locations[self.has_sold_lately].tolist())
        return [] if "" in named else [one for one in active if one and one not in named]

    def absent_sellers(self, is_listed: Flags) -> Flags:
        """The steady sellers that an export lacks, if they are too many to be out of stock."""
        named = list(set(self.locations[is_listed].tolist()))
        is_expected = self.is_steady & np.isin(self.locations, named)
        is_absent = is_expected & ~is_listed
        are_many = is_absent.sum() >= max(2, _SHARE_ABSENT * is_expected.sum())
        absent: Flags = is_absent & are_many
        return absent

    def uncovered(self, is_listed: Flags) -> Flags:
        """The series of which an export that lists these says nothing."""
        if self.absent_sellers(is_listed).any():
            return ~is_listed
        return np.isin(self.locations, self.absent_locations(is_listed))


def _totals(ledger: Ledger, periods: list[int]) -> Floats:
    """A row for each period."""
    return np.array([ledger.totals(day) for day in periods]).reshape(len(periods), len(ledger.keys))


def listed_in(parts: Parts, size: int) -> Flags:
    is_listed = np.zeros(size, dtype=bool)
    for part in (part for of_day in parts.values() for part in of_day):
        is_listed[part.series] = True
    return is_listed


def usual_files(parts: Parts, stored: Mapping[int, Block], are_days: bool) -> list[str]:
    """The files that came together lately, if these parts are fewer and sell less. Else none."""
    first = min(parts)
    count = _WEEKS_COMPARED * (DAYS_IN_WEEK if are_days else 1)
    earlier = sorted(day for day in stored if day < first)[-count:]
    complete = {day: stored[day] for day in earlier if not stored[day].lacks_file}
    files = [
        [part.source for part in block.parts if len(part.series)] for block in complete.values()
    ]
    most = max(reversed(files), key=len, default=[])
    if len(most) <= max(map(len, parts.values())):
        return []
    expected = 0.0
    for day in parts:
        # Of days, only the same weekday is alike.
        alike = [one for one in complete if not are_days or (day - one) % DAYS_IN_WEEK == 0]
        expected += sum(sold_in(complete[one].parts) for one in alike) / max(len(alike), 1)
    sold = sum(sold_in(of_day) for of_day in parts.values())
    return most if sold < _SHARE_WITH_ALL_FILES * expected else []
