"""What kind of seller each SKU is: new, dying, lumpy, growing, seasonal or steady.

The constants here choose only the words of a note. They change no order, so unlike the forecast's
they cannot be tuned by cost: they are rules of thumb.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand.blend import Blend

# Dying: the run without a sale is less likely than this...
_UNLIKELY_SILENCE = 0.01
# ...with the chance of a sale taken as at most this, so that a short pause is no alarm...
_LARGEST_CHANCE_OF_SALE = 0.6
# ...and the season's factor is above this, so that it is not simply the off-season.
_OFF_SEASON_FACTOR = 0.5
# Irregular: less than this share of the periods had a sale, or the spread passes the demand.
_REGULAR_SHARE = 0.5
# Lumpy, rather than slow: the variance is over so many times that of a Poisson count.
_LUMPY_DISPERSION = 2
# Growing or falling: demand is off the last year's mean by over this share...
_LEAST_CHANGE = 0.15
# ...and by over so many standard errors.
_STANDARD_ERRORS = 2
# Seasonal: the year's highest and lowest factors are further apart than this.
_LEAST_SWING = 0.3
# A history of fewer known periods is short.
_ENOUGH_PERIODS = 8


@dataclass(frozen=True)
class SalesFacts:
    """What a history shows, with an entry for each SKU.

    Attributes:
        age: the periods since the launch, or else since the first that is known.
        sale_count: the periods with a sale.
        quiet_periods: the known periods since the last sale.
        unknown_periods: those within `age` that are out of stock or unknown.
        recent_periods: those within `age` that are known and in the last year.
        recent_mean: the mean of the recent periods, in units, with a freak period capped.
        largest_sale: the most units that one period sold.
    """

    age: Ints
    sale_count: Ints
    quiet_periods: Ints
    unknown_periods: Ints
    recent_periods: Ints
    recent_mean: Floats
    largest_sale: Floats


@dataclass(frozen=True)
class SalesTraits:
    """An entry for each SKU. It is at most one of dying, lumpy, slow and changing.

    Attributes:
        facts: the figures behind the traits.
        change: the share by which demand, season apart, is above the recent mean.
    """

    facts: SalesFacts
    change: Floats
    is_unknown: Flags
    never_sold: Flags
    is_new: Flags
    is_dying: Flags
    is_lumpy: Flags
    is_slow: Flags
    is_changing: Flags
    is_seasonal: Flags
    is_steady: Flags
    has_freak: Flags
    has_gaps: Flags
    has_short_history: Flags


def traits_of(history: Floats, ahead: Blend, time_unit: str) -> SalesTraits:
    """Sorts the SKUs into kinds.

    Args:
        history: units sold, with a row for each SKU and a column for each period. NaN is unknown.
        ahead: the forecast from that history.
        time_unit: the length of a period.
    """
    facts = _facts_of(history, ahead, time_unit)
    has_sold = facts.sale_count > 0
    is_known = ahead.known_periods > 0

    started_late = facts.age < history.shape[1]
    is_new = has_sold & started_late & (facts.age < PER_YEAR[time_unit])

    in_season = ahead.season_factor > _OFF_SEASON_FACTOR
    is_dying = has_sold & in_season & (_chance_of_silence(facts, ahead) < _UNLIKELY_SILENCE)
    is_alive = has_sold & ~is_dying

    sells_seldom = facts.sale_count < _REGULAR_SHARE * ahead.periods_in_season
    is_irregular = is_alive & (sells_seldom | (ahead.demand_sd > ahead.demand))
    comes_in_lumps = ahead.demand_sd**2 > _LUMPY_DISPERSION * ahead.demand

    with np.errstate(all="ignore"):
        change = ahead.demand / ahead.season_factor / facts.recent_mean - 1
        noise = _STANDARD_ERRORS * ahead.demand_sd / ahead.demand / np.sqrt(facts.recent_periods)
    is_clear_change = np.abs(change) > np.maximum(_LEAST_CHANGE, noise)
    is_changing = is_alive & ~is_irregular & is_clear_change

    is_seasonal = has_sold & (ahead.season_swing > _LEAST_SWING)
    is_remarkable = is_new | is_dying | is_irregular | is_changing | is_seasonal
    return SalesTraits(
        facts=facts,
        change=change,
        is_unknown=~has_sold & ~is_known,
        never_sold=~has_sold & is_known,
        is_new=is_new,
        is_dying=is_dying,
        is_lumpy=is_irregular & comes_in_lumps,
        is_slow=is_irregular & ~comes_in_lumps,
        is_changing=is_changing,
        is_seasonal=is_seasonal,
        is_steady=has_sold & ~is_remarkable,
        has_freak=facts.largest_sale > ahead.freak_cap,
        has_gaps=is_known & (facts.unknown_periods > 0),
        has_short_history=has_sold & (ahead.known_periods < _ENOUGH_PERIODS),
    )


def _facts_of(history: Floats, ahead: Blend, time_unit: str) -> SalesFacts:
    period_count = history.shape[1]
    period = np.arange(period_count)
    known = ~np.isnan(history)
    has_sale = history > 0

    first_sale = has_sale.argmax(axis=1)
    first_known = known.argmax(axis=1)
    start = np.where(ahead.periods_before_launch > 0, first_sale, first_known)
    since_start = period >= start[:, None]

    periods_after_last_sale = np.flip(has_sale, axis=1).argmax(axis=1)
    last_sale = period_count - 1 - periods_after_last_sale
    after_last_sale = period > last_sale[:, None]

    in_last_year = period >= period_count - PER_YEAR[time_unit]
    is_recent = known & since_start & in_last_year
    recent_periods = is_recent.sum(axis=1)
    recent_units = np.where(is_recent, history, 0)
    recent_units = np.minimum(recent_units, ahead.freak_cap[:, None])
    with np.errstate(all="ignore"):
        recent_mean = recent_units.sum(axis=1) / recent_periods

    return SalesFacts(
        age=since_start.sum(axis=1),
        sale_count=has_sale.sum(axis=1),
        quiet_periods=(known & after_last_sale).sum(axis=1),
        unknown_periods=(~known & since_start).sum(axis=1),
        recent_periods=recent_periods,
        recent_mean=recent_mean,
        largest_sale=np.where(known, history, 0).max(axis=1),
    )


def _chance_of_silence(facts: SalesFacts, ahead: Blend) -> Floats:
    """How likely the quiet periods in season are, for a SKU that sells as often as before them."""
    active_periods = ahead.periods_in_season - ahead.quiet_in_season
    chance_of_sale = facts.sale_count / np.maximum(active_periods, 1)
    chance_of_sale = np.minimum(chance_of_sale, _LARGEST_CHANCE_OF_SALE)
    return (1 - chance_of_sale) ** ahead.quiet_in_season
