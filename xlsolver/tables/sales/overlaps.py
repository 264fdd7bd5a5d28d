"""Whether two files of sales hold the same sales on the days that both cover."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Notices, Option
from xlsolver.basics.periods import DAY
from xlsolver.tables.sales.history import History

# What the user may say of an overlap.
SAME = "same"
SEPARATE = "separate"

# Two shops' sales of a SKU on a day agree by chance, but on less than this share of the days.
_NEARLY_THE_SAME = 0.6


@dataclass
class SalesFile:
    """One file's history, on the keys of all the files."""

    name: str
    history: History
    # For each entry: what it is compared by. That is its SKU, with its location if all have one.
    items: Ints
    # The entries that no other file stands in for.
    kept: Flags

    @cached_property
    def days(self) -> Ints:
        return self.history.seconds // DAY

    @property
    def first_date(self) -> np.datetime64:
        return np.datetime64(int(self.days.min()), "D")

    @property
    def last_date(self) -> np.datetime64:
        return np.datetime64(int(self.days.max()), "D")


@dataclass(frozen=True)
class _Comparison:
    """Two files' units, for each item and moment at which either has any."""

    days: Ints
    older: Floats
    newer: Floats

    @property
    def agrees(self) -> Flags:
        return np.isclose(self.older, self.newer)


def count_once(older: SalesFile, newer: SalesFile, answer: str, notices: Notices) -> bool:
    """Keep one file's copy of sales that both have. Returns whether they have any.

    `newer` ends no earlier than `older`. `answer` is SAME, SEPARATE or "".
    """
    first = int(max(older.days.min(), newer.days.min()))
    last = int(older.days.max())
    in_older = (older.days >= first) & np.isin(older.items, newer.items)
    in_newer = (newer.days >= first) & (newer.days <= last) & np.isin(newer.items, older.items)
    if answer == SEPARATE or not (in_older.any() and in_newer.any()):
        return False

    comparison = _compare(older, in_older, newer, in_newer)
    both = f"{older.name} and {newer.name}"
    span = f"from {np.datetime64(first, 'D')} to {np.datetime64(last, 'D')}"
    if answer != SAME and not _is_the_same(comparison, (first, last)):
        _ask_if_nearly_the_same(comparison, both, span)
        return False

    for day in {first, last}:
        # An export may start or stop in the middle of a day, so the fuller one stands.
        on_day = comparison.days == day
        if comparison.older[on_day].sum() > comparison.newer[on_day].sum():
            in_older &= older.days != day
            newer.kept &= ~(in_newer & (newer.days == day))
    older.kept &= ~in_older
    notices.remark(f"{both} hold the same sales {span}. Those count once.")
    return True


def _compare(older: SalesFile, in_older: Flags, newer: SalesFile, in_newer: Flags) -> _Comparison:
    parts = [older.history.only(in_older), newer.history.only(in_newer)]
    seconds = np.concatenate([part.seconds for part in parts])
    items = np.concatenate([older.items[in_older], newer.items[in_newer]])
    units = np.nan_to_num(np.concatenate([part.quantity for part in parts]))
    # Times tell sales apart better than days do, but only where every line has one.
    resolution = 1 if all(part.timed.all() for part in parts) else DAY
    item_count = items.max() + 1
    cells, cell_of_entry = np.unique(
        seconds // resolution * item_count + items, return_inverse=True
    )
    is_older = np.arange(len(units)) < in_older.sum()
    older_units = np.bincount(cell_of_entry, units * is_older).astype(np.float64)
    newer_units = np.bincount(cell_of_entry, units * ~is_older).astype(np.float64)
    has_units = (older_units != 0) | (newer_units != 0)
    days = cells // item_count * resolution // DAY
    return _Comparison(days[has_units], older_units[has_units], newer_units[has_units])


def _is_the_same(comparison: _Comparison, edges: tuple[int, int]) -> bool:
    """Whether all agrees, but that one file may have only a part of the first or the last day."""
    if comparison.agrees.all():
        return bool(len(comparison.days))
    is_inside = ~np.isin(comparison.days, edges)
    if not is_inside.any() or not comparison.agrees[is_inside].all():
        return False
    for day in edges:
        surplus = (comparison.newer - comparison.older)[comparison.days == day]
        if (surplus > 0).any() and (surplus < 0).any():
            return False
    return True


def _ask_if_nearly_the_same(comparison: _Comparison, both: str, span: str) -> None:
    """Stop if most of the smaller file's sales are in the other too."""
    agreeing = int(comparison.agrees.sum())
    smaller = min(np.count_nonzero(comparison.older), np.count_nonzero(comparison.newer))
    if not agreeing or agreeing < _NEARLY_THE_SAME * smaller:
        return
    first_difference = np.datetime64(int(comparison.days[~comparison.agrees].min()), "D")
    raise UserError(
        f"{both} hold nearly the same sales {span}: {agreeing:,} of {len(comparison.days):,}"
        f" agree, and the first to differ is on {first_difference}. If they are the same sales,"
        " and the file that ends later is right, ",
        Hint(Option.SET, SAME, "overlap"),
        ". If they are to be added up, ",
        Hint(Option.SET, SEPARATE, "overlap"),
        ".",
    )
