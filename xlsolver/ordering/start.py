"""From a business to what a plan starts from: each SKU's path, its stock, and what is coming."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Columns, Dates, Floats, blanks, fill_blanks
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.business.business import Business
from xlsolver.demand.path import DemandPath
from xlsolver.inputs.paper import PaperInputs
from xlsolver.ordering.timing import Timing
from xlsolver.plan.situation import Arrivals
from xlsolver.plan.supply import Supply

_LEAST_SHARE_OF_USUAL = 0.02
# In units per time unit.
_NO_DEMAND = 1e-6


def path_of(business: Business, forecast: DemandPath | None, figures: Columns) -> DemandPath:
    """A row for each item. One that the forecast does not know sells steadily, by its figures."""
    size = len(business.items)
    demand = PaperInputs.from_columns(figures, size, business.time_unit).demand
    mean = _usable(demand)[:, None]
    variance = _usable(figures.get("demand_sd", np.zeros(size)))[:, None] ** 2
    if forecast is None:
        return DemandPath(mean, variance)
    path = forecast.take(slice(size))
    is_steady = (np.isnan(path.mean[:, 0]) | business.items.is_discontinued)[:, None]
    return replace(
        path,
        mean=np.where(is_steady, mean * path.period, path.mean),
        variance=np.where(is_steady, variance * path.period, path.variance),
    )


def with_least_demand(figures: Columns, path: DemandPath, time_unit: str) -> Columns:
    """The figures for steady min and max, which cannot be found for the dregs of an off-season.

    Those of a somewhat larger demand will do, as the plan over time takes their place.
    """
    size = len(path.mean)
    year = np.full(size, float(PER_YEAR[time_unit]))
    least = _LEAST_SHARE_OF_USUAL * path.mean_until(year) / year
    demand = PaperInputs.from_columns(figures, size, time_unit).demand
    is_raised = (demand >= 0) & (demand < least)
    is_nothing = (demand > 0) & (np.fmax(demand, least) < _NO_DEMAND)
    if not (is_raised | is_nothing).any():
        return figures
    deviation = np.sqrt(_LEAST_SHARE_OF_USUAL * path.variance_until(year) / year)
    steady = {"demand": least, "demand_sd": deviation}
    changed = {name: value * ~is_nothing for name, value in steady.items()}
    changed |= {"annual_demand": blanks(size), "demand_override": blanks(size)}
    return figures | {
        name: np.where(is_raised | is_nothing, value, figures.get(name, np.nan))
        for name, value in changed.items()
    }


def supply_of(
    business: Business, figures: Columns, timing: Timing, path: DemandPath
) -> tuple[Supply, Arrivals]:
    """What is there or comes in time for today's order, and the open orders that come later."""
    size = len(business.items)
    orders = business.open_orders.take(~business.is_long_overdue)
    receipts = Arrivals(orders.item, time_to(orders.due_date, business), orders.quantity)
    # An order that is due in the first half of the period after today's is as good as in time.
    period = fill_blanks(business.items.figure("period"), 1.0)
    in_time_until = time_to(timing.arrival_date, business) + period / 2
    # Where nothing sells before it comes, an order leaves no gap.
    gap = np.column_stack([in_time_until[receipts.row], receipts.time])
    is_late = np.diff(path.take(receipts.row).mean_until(np.nan_to_num(gap)))[:, 0] > 0

    undated = np.fmax(figures["on_order"] - receipts.total(size), 0)
    on_hand = np.nan_to_num(figures["on_hand"] + undated, posinf=0, neginf=0)
    return Supply(on_hand, receipts.among(~is_late)), receipts.among(is_late)


def time_to(dates: Dates, business: Business) -> Floats:
    """In time units from today. 0 for a date that has passed, or is not known."""
    days = (dates - business.calendar.today) / np.timedelta64(1, "D")
    return np.fmax(days, 0) * length_in("day", business.time_unit)


def _usable(values: Floats) -> Floats:
    """A figure that is out of range fails its item elsewhere."""
    return np.where(np.isfinite(values) & (values > 0), values, 0.0)
