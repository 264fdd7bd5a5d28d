"""When each SKU can be ordered, when it would arrive, and when the next chance comes."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Columns, Dates, Floats, fill_blanks
from xlsolver.basics.units import PER_YEAR, days_after, length_in
from xlsolver.business.business import Business

# Later dates than this would overflow, and nobody waits for them.
FURTHEST_YEARS = 100


@dataclass(frozen=True)
class Timing:
    """An entry for each item."""

    order_date: Dates
    arrival_date: Dates
    # The lead times that the items give, each with the wait for the order day added.
    lead_times: Columns
    # The periods until the chance to order after this one: 1 or more.
    periods_to_next_chance: Floats

    @classmethod
    def of(cls, business: Business) -> "Timing":
        calendar = business.calendar
        wait_days, gap_days = calendar.next_order_days(business.items.text("order_days"))
        gap = gap_days * length_in("day", business.time_unit)
        period = np.maximum(_usable(business, "period", otherwise=1.0), 1e-9)
        return cls(
            order_date=calendar.today + wait_days.astype(np.int64),
            arrival_date=arrival_after(business, wait_days),
            lead_times=_lead_times_from_today(business, wait_days),
            periods_to_next_chance=np.maximum(gap / period, 1),
        )


def _usable(business: Business, name: str, otherwise: float = 0.0) -> Floats:
    """A figure that is out of range fails its item elsewhere, and must not stop the others."""
    values = business.items.figure(name)
    return np.where(np.isfinite(values) & (values >= 0), values, otherwise)


def arrival_after(business: Business, wait_days: Floats) -> Dates:
    """For each SKU, when an order comes that is placed so many days from now."""
    calendar, time_unit = business.calendar, business.time_unit
    lead_time = np.minimum(_usable(business, "lead_time"), FURTHEST_YEARS * PER_YEAR[time_unit])
    lead_days = np.minimum(_usable(business, "lead_time_days"), FURTHEST_YEARS * PER_YEAR["day"])
    days = wait_days + days_after(calendar.today, lead_time, time_unit) + lead_days
    whole_days = np.ceil(days - 1e-7).astype(np.int64)
    return calendar.working_day_from(calendar.today + whole_days)


def _lead_times_from_today(business: Business, wait_days: Floats) -> Columns:
    if not wait_days.any():
        return {}
    wait = wait_days * length_in("day", business.time_unit)
    in_units = business.items.figure("lead_time")
    in_days = business.items.figure("lead_time_days")
    # A negative lead time stays as it is, to be refused.
    in_units = np.where(in_units >= 0, in_units + wait, in_units)
    return {
        "lead_time": np.where(np.isnan(in_days), fill_blanks(in_units, wait), in_units),
        "lead_time_days": np.where(in_days >= 0, in_days + wait_days, in_days),
    }
