"""In dates: how long stock lasts, if demand is just as forecast."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Floats
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.demand.path import DemandPath
from xlsolver.ordering.decision import Decision
from xlsolver.ordering.timing import FURTHEST_YEARS


class Cover(NamedTuple):
    """For each SKU, with today's order."""

    # NaT where the stock never ends.
    lasts_until: Dates
    # From the order's arrival. Infinite likewise.
    years: Floats


def cover_of(decision: Decision, today: np.datetime64) -> Cover:
    ahead = decision.needs.ahead
    situation = ahead.situation
    demand_met = decision.needs.position + decision.quantity + ahead.on_arrival.lost
    time = situation.path.time_to_sell(demand_met)
    time = np.minimum(time, situation.lead_time + situation.given("shelf_life", np.inf))
    last_day = day_after(today, time, situation.time_unit)
    return Cover(
        lasts_until=np.maximum(last_day, decision.timing.arrival_date),
        years=(time - situation.lead_time) / situation.year,
    )


def sold_out_on(path: DemandPath, stock: Floats, today: np.datetime64, time_unit: str) -> Dates:
    """Today where there is no stock, and NaT where it never ends."""
    return day_after(today, np.where(stock > 0, path.time_to_sell(stock), 0), time_unit)


def day_after(today: np.datetime64, time: Floats, time_unit: str) -> Dates:
    days = time / length_in("day", time_unit) + 1e-9
    has_date = days < FURTHEST_YEARS * PER_YEAR["day"]
    return np.where(has_date, today + np.where(has_date, days, 0).astype(np.int64), NO_DATE)
