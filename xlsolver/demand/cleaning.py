"""What a forecast must not take at face value: time before a launch, and a freak period.

Sales have a row for each period, oldest first, and a column for each SKU. The constants were tuned
on real sales, by what the orders cost (see docs/forecast.md).
"""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats

# A run of zeros at the start that is less likely than this is time before the launch.
_UNLIKELY = 0.01
# An off-season sells less than this share of the usual.
_OFF_SEASON_SHARE = 0.1
# The largest sale counts for at most so many times the next largest...
_TIMES_NEXT_LARGEST = 2.5
# ...where so many periods had a sale. With fewer, the next largest says too little.
_FEWEST_SALES_TO_RANK = 4
# The largest sale also counts for at most so many times the mean of the others.
_TIMES_USUAL_SALE = 10


def before_launch(sales: Floats) -> Flags:
    """The zeros at the start, where there are too many for a SKU that sells as often as this.

    Args:
        sales: units sold in each period. NaN is unknown.
    """
    has_sale = sales > 0
    known = ~np.isnan(sales)
    period = np.arange(len(sales))[:, None]
    before_first_sale = period < has_sale.argmax(axis=0)
    leading_zeros = known & before_first_sale

    later_sale_count = has_sale.sum(axis=0) - 1
    periods_on_sale = (known & ~before_first_sale).sum(axis=0)
    chance_of_sale = later_sale_count / (periods_on_sale + 1)
    chance_of_zeros = (1 - chance_of_sale) ** leading_zeros.sum(axis=0)
    return leading_zeros & (chance_of_zeros < _UNLIKELY)


def first_off_season(sales: Floats, unlaunched: Flags, year: int) -> Flags:
    """Those of the `unlaunched` periods that are an off-season, as the year after shows.

    Args:
        sales: units sold in each period. NaN is unknown.
        year: in periods. The history must hold two.
    """
    on_sale = ~np.isnan(sales) & ~unlaunched
    units = np.where(on_sale, sales, 0)
    usual = units.sum(axis=0) / np.maximum(on_sale.sum(axis=0), 1)
    is_seen_again = unlaunched[:-year] & on_sale[year:]
    sold_again = (units[year:] * is_seen_again).sum(axis=0)
    is_quiet_again = sold_again < _OFF_SEASON_SHARE * usual * is_seen_again.sum(axis=0)
    return np.pad(is_seen_again & is_quiet_again, ((0, year), (0, 0)))


def largest_believable(units: Floats) -> Floats:
    """The most units that one period of each SKU may count for. Infinite with under two sales.

    It is never below the second largest sale, so at most one period is capped.

    Args:
        units: units sold in each period, and 0 where that is unknown.
    """
    period_count, sku_count = units.shape
    if period_count < 2:
        return np.full(sku_count, np.inf)
    largest_last = np.partition(units, period_count - 2, axis=0)
    largest = largest_last[-1]
    next_largest = largest_last[-2]

    sale_count = (units > 0).sum(axis=0)
    usual_sale = (units.sum(axis=0) - largest) / np.maximum(sale_count - 1, 1)
    can_rank = sale_count >= _FEWEST_SALES_TO_RANK
    cap = np.where(can_rank, _TIMES_NEXT_LARGEST * next_largest, np.inf)
    cap = np.minimum(cap, _TIMES_USUAL_SALE * usual_sale)
    cap = np.maximum(cap, next_largest)
    return np.where(sale_count > 1, cap, np.inf)
