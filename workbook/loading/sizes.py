"""Whether stock and open orders are of a size with demand.

A code, an amount of money or another unit that was taken for a quantity shows across the list.
"""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.notices import Hint, Notices
from xlsolver.basics.units import PER_YEAR
from xlsolver.basics.words import rounded
from xlsolver.business.business import Business

# Units are out of size where, of so many SKUs, most would last too long beyond their lead time.
_SKUS_FOR_A_PATTERN = 3
_MOST = 2 / 3
# A year's stock is a common excess, but not on most of a list for this long.
_LONG_STOCK_YEARS = 3
# Nobody holds so much, so one SKU is evidence enough. Nor does a whole list hold half a day's.
_ABSURD_YEARS = 50
_SHORT_YEARS = 0.5 / 365
# A slow seller lasts for years on a handful of units, or on the least that can be ordered.
_FEW_UNITS = 50
_FEW_LEAST_ORDERS = 2


def check_stock(business: Business, notices: Notices) -> None:
    if finding := odd_cover(business, business.stock.counted, _LONG_STOCK_YEARS):
        notices.check(
            f"The stock is out of all size with demand: a typical SKU's would {finding}. Are both"
            " in the same units? If another column holds the stock, ",
            Hint.any_header("on_hand"),
            ".",
        )


def odd_cover(business: Business, units: Floats, long_years: float) -> str:
    """Such as "last 12 years", for these `units` of each item. "" where they are plausible."""
    items = business.items
    demand = _yearly_demand(business)
    is_compared = (units > 0) & (demand > 0) & ~items.is_discontinued
    if not is_compared.any():
        return ""
    least_order = np.fmax(items.figure("min_order"), items.figure("pack_size"))
    is_large = units > np.fmax(_FEW_UNITS, _FEW_LEAST_ORDERS * least_order)
    lead_years = np.nan_to_num(items.figure("lead_time")) / PER_YEAR[business.time_unit]
    years = units[is_compared] / demand[is_compared]
    is_too_long = is_large[is_compared] & (years > long_years + lead_years[is_compared])

    is_a_list = len(years) >= _SKUS_FOR_A_PATTERN
    are_all_absurd = (is_too_long & (years > _ABSURD_YEARS)).all()
    if are_all_absurd or (is_a_list and is_too_long.mean() >= _MOST):
        return f"last {rounded(float(np.median(years)))} years"
    if is_a_list and (years < _SHORT_YEARS).all():
        return "last less than half a day"
    return ""


def _yearly_demand(business: Business) -> Floats:
    """By item: at the rate of its sales or, without any, as stated."""
    stated = business.items.figure("demand") * PER_YEAR[business.time_unit]
    if business.sales is None:
        return stated
    history = business.demand_history
    units = history.units[: len(business.items)]
    known_periods = np.maximum((~np.isnan(units)).sum(axis=1), 1)
    sold = np.nansum(units, axis=1) / known_periods * PER_YEAR[history.period]
    return np.where(sold > 0, sold, stated)
