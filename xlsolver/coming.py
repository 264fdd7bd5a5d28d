"""The orders to come, if demand is just as forecast: today's decision, made at each review."""

from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Dates, Flags, Floats, Ints, Texts, blanks, no_texts
from xlsolver.basics.progress import Progress
from xlsolver.basics.units import days_after, length_in
from xlsolver.business.business import Business
from xlsolver.business.open_orders import Deliveries
from xlsolver.business.stock import Stock
from xlsolver.demand.outlook import Outlook
from xlsolver.demand.path import DemandPath
from xlsolver.inputs.checks import Faults
from xlsolver.ordering.cover import cover_of
from xlsolver.ordering.decision import Decision, decide, decide_along
from xlsolver.ordering.start import time_to
from xlsolver.ordering.warnings import warnings_of
from xlsolver.plan.projection import project
from xlsolver.plan.situation import Arrivals
from xlsolver.results import ERROR

_MOST_REVIEWS = 4000


@dataclass(frozen=True)
class ComingOrders:
    """An entry for each order line, by date."""

    item: Ints
    order_date: Dates
    arrival_date: Dates
    # In units, and in money.
    quantity: Floats
    value: Floats
    # As `Today.warning`.
    note: Texts


def coming_orders(
    business: Business, outlook: Outlook | None, horizon: float
) -> tuple[ComingOrders, Faults]:
    """The orders of so many time units from the business's day on, and the failed SKUs' faults.

    The first are today's, without a budget. All keep to packs, limits and the suppliers' terms.
    """
    decision = decide(business, outlook)
    faults = decision.needs.levels.faults
    is_sound = decision.needs.levels.fields["status"] != ERROR
    situation = decision.needs.ahead.situation
    period = np.where(is_sound, situation.skus.period, np.inf)
    step = max(period.min(initial=horizon), length_in("day", business.time_unit))
    count = int(np.ceil(horizon / step - 1e-9))
    if count > _MOST_REVIEWS:
        raise ValueError(f"The horizon has {count:,} reviews, but may have {_MOST_REVIEWS:,}.")
    start = business.calendar.today
    times = np.minimum(np.arange(count + 1) * step, horizon)
    days = start + np.ceil(days_after(start, times, business.time_unit) - 1e-9).astype(np.int64)

    if outlook is not None:
        business = replace(business, items=outlook.in_place_of_demand(business.items))
    next_review = np.zeros(len(period))
    found: list[ComingOrders] = []
    with np.errstate(all="ignore"), Progress("Planning ahead", count) as progress:
        for review in range(count):
            if review:
                path = replace(situation.path, elapsed=situation.path.elapsed + times[review])
                business = _on_day(business, decision, found[-1], days[review], step, path)
                decision = decide_along(business, path, budget=None)
            is_reviewed = is_sound & (times[review] >= next_review - 1e-9)
            next_review[is_reviewed] += period[is_reviewed]
            # A line for a later order day is better decided at the last review before it.
            is_placed = is_reviewed & (decision.timing.order_date < days[review + 1])
            is_placed |= is_reviewed & (period > step) & (decision.timing.order_date < days[-1])
            found.append(_lines(decision, days[review], is_placed))
            progress.advance()
    columns = {name: np.concatenate([vars(one)[name] for one in found]) for name in vars(found[0])}
    return ComingOrders(**columns), faults


def _lines(decision: Decision, today: np.datetime64, is_placed: Flags) -> ComingOrders:
    item = np.flatnonzero(is_placed & (decision.quantity > 0))
    return ComingOrders(
        item=item,
        order_date=decision.timing.order_date[item],
        arrival_date=decision.timing.arrival_date[item],
        quantity=decision.quantity[item],
        value=decision.value[item],
        note=warnings_of(decision, cover_of(decision, today))[item],
    )


def _on_day(
    business: Business,
    decision: Decision,
    placed: ComingOrders,
    day: np.datetime64,
    step: float,
    path: DemandPath,
) -> Business:
    """The business at its next review, a `step` after `decision`. `path` starts on that `day`."""
    ahead, size = decision.needs.ahead, len(business.items)
    new = Deliveries(placed.item, placed.quantity, placed.arrival_date, no_texts(len(placed.item)))
    orders = business.open_orders.take(~business.is_long_overdue).joined(new)
    is_to_come = orders.due_date > day
    come = orders.take(~is_to_come)
    receipts = Arrivals(come.item, time_to(come.due_date, business), come.quantity)
    situation = ahead.situation
    stock = project(
        situation.path,
        ahead.supply.on_hand,
        receipts,
        until=np.full(size, step),
        waiting_share=situation.problem.share,
        with_spread=False,
    ).stock

    cover = np.nan_to_num(situation.lead_time + situation.skus.period, nan=1.0)
    demand = {
        "demand": path.mean_until(cover) / cover,
        "demand_sd": np.sqrt(path.variance_until(cover) / cover),
        "annual_demand": blanks(size),
        "demand_override": blanks(size),
    }
    return replace(
        business,
        items=business.items.with_figures(demand),
        stock=Stock.undated(stock.round(9), np.zeros(size)),
        calendar=replace(business.calendar, today=day),
        open_orders=orders.take(is_to_come),
    )
