"""Chooses the rows of a price list that hold today."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Floats, Ints, factorise
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.tables.items.sku_table import SkuTable

VALIDITY = ("valid_from", "valid_to")
_SKUS_NAMED = 5


def with_current_prices(
    table: SkuTable, item: Ints, is_chosen: Flags, today: np.datetime64
) -> SkuTable:
    """Each supplier's newest valid rows. Where none is valid, the nearest stand in, with a Check.

    `is_chosen` marks the rows of the supplier that a SKU is known to be ordered from.
    """
    no_dates = np.full(len(table), NO_DATE)
    first_day = table.dates.get("valid_from", no_dates)
    last_day = table.dates.get("valid_to", no_dates)
    days_early = _days_between(today, first_day, if_blank=-np.inf)
    days_late = _days_between(last_day, today, if_blank=-np.inf)
    days_off = np.maximum(np.maximum(days_early, days_late), 0)
    is_valid = days_off == 0

    _, offer = factorise(list(zip(item.tolist(), table.suppliers.tolist(), strict=True)))
    is_nearest = _is_least(offer, days_off)
    age = np.where(is_nearest, -days_early, np.inf)
    is_kept = is_nearest & _is_least(offer, age)
    has_valid_row = np.bincount(item, is_valid)[item] > 0
    is_kept &= is_valid | is_chosen | ~has_valid_row

    notices = Notices(table.notices)
    if not is_kept.all():
        rows = counted(int((~is_kept).sum()), "row")
        notices.reading(f"Left out, as other prices hold on {today}: {rows}.")
    if (is_stand_in := is_kept & ~is_valid).any():
        skus = [quoted(sku) for sku in dict.fromkeys(table.labels[is_stand_in].tolist())]
        notices.check(
            f"{listed(skus, _SKUS_NAMED)}: no price is valid on {today}, so the nearest in time"
            " is taken."
        )
    return replace(table.take(np.flatnonzero(is_kept)), notices=notices)


def _days_between(
    start: Dates | np.datetime64, end: Dates | np.datetime64, if_blank: float
) -> Floats:
    days = np.asarray(end - start) / np.timedelta64(1, "D")
    return np.where(np.isnan(days), if_blank, days)


def _is_least(group: Ints, values: Floats) -> Flags:
    """The rows that have the least value of their group."""
    least = np.full(len(group), np.inf)
    np.minimum.at(least, group, values)
    return np.equal(values, least[group])
