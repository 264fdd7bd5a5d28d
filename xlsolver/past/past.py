"""A business as it stood in each period of its history."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, fill_blanks, no_texts
from xlsolver.basics.units import length_in
from xlsolver.business.assumptions import as_planned
from xlsolver.business.business import Business
from xlsolver.business.calendar import Calendar
from xlsolver.business.events import Events
from xlsolver.business.items import Items
from xlsolver.business.open_orders import Deliveries
from xlsolver.business.sales import PeriodSales, Sales
from xlsolver.business.stock import Stock
from xlsolver.cycle.breaks import unit_cost_of
from xlsolver.inputs.declared import INPUTS, ORDER_INPUTS, POWERS
from xlsolver.inputs.lead_time import lead_time_of
from xlsolver.inputs.paper import PaperInputs
from xlsolver.ordering.timing import Timing

# Today's figures would let the past see ahead, and a history has no late deliveries.
_NOT_REPLAYED = (
    "demand",
    "annual_demand",
    "demand_sd",
    "demand_override",
    "on_hand",
    "on_order",
    "reserved",
    "lead_time_sd",
)
REPLAY_INPUTS = tuple(name for name in ORDER_INPUTS if name not in _NOT_REPLAYED)
_LONGEST_LEAD_PERIODS = 1e6


def items_by_the_period(business: Business, warm_up: int) -> Items:
    """The items with the inputs that a replay uses, in the time unit of the sales' periods."""
    items = business.items
    period_length = length_in(business.demand_history.period, business.time_unit)
    figures = {
        name: values * period_length ** POWERS[INPUTS[name].scales_as]
        for name, values in items.figures_among(REPLAY_INPUTS).items()
    }
    # An order cost that is assumed must be the same all along, and must not see ahead.
    history = business.demand_history
    figures["demand"] = mean_of_known(history.units[: len(items), :warm_up])
    items = replace(items, figures=figures, faults=items.faults_among(REPLAY_INPUTS))
    return as_planned(items, history.period)


@dataclass(frozen=True)
class Chance:
    """For each SKU, in one period."""

    is_order_day: Flags
    # Until goods would arrive, with any wait for the order day; and until the chance after.
    periods_to_arrival: Ints
    periods_to_next: Floats


@dataclass(frozen=True)
class Past:
    """Its time unit is the period of the sales. Periods count from 0."""

    business: Business
    history: PeriodSales
    # The first periods, which are history only.
    warm_up: int

    @classmethod
    def of(cls, business: Business, sound: Ints, warm_up: int) -> "Past":
        """For the `sound` items."""
        history = business.demand_history
        items = _in_whole_periods(
            items_by_the_period(business, warm_up).take(sound), history.period
        )
        units = np.where(items.is_discontinued[:, np.newaxis], 0.0, history.units[sound])
        history = replace(history, units=units)
        calendar = business.calendar
        if not (history.dated and history.period == "day"):
            # Every week and month has its order days and its working days.
            items = items.with_texts({"order_days": no_texts(len(items))})
            calendar = Calendar(calendar.today)
        # The history has allowed for time out of stock.
        events = business.events.planned_for(sound)
        if not history.dated:
            events = Events(promoted=events.promoted)
        then = replace(
            business,
            time_unit=history.period,
            items=items,
            suppliers=business.suppliers.of_items(sound),
            calendar=calendar,
            events=events,
            # The rules place their own orders.
            open_orders=Deliveries.none(),
        )
        return cls(then, history, warm_up)

    @property
    def size(self) -> int:
        return len(self.business.items)

    @property
    def periods(self) -> range:
        """Those that are replayed."""
        return range(self.warm_up, self.history.count)

    @cached_property
    def skus(self) -> PaperInputs:
        figures = dict(self.business.items.figures)
        return PaperInputs.from_columns(figures, self.size, self.business.time_unit)

    @cached_property
    def lead_time(self) -> Ints:
        lead_time = self.business.items.figure("lead_time")
        return np.minimum(lead_time, _LONGEST_LEAD_PERIODS).astype(np.int64)

    def unit_cost(self, quantity: Floats) -> Floats:
        """For each SKU, in an order of this size."""
        return unit_cost_of(dict(self.business.items.figures), np.arange(self.size), quantity)

    @cached_property
    def lowest_unit_cost(self) -> Floats:
        return self.unit_cost(np.full(self.size, np.inf))

    def at(self, now: int, on_hand: Floats, on_order: Floats) -> Business:
        """The business at the start of a period. Of the time ahead it knows only planned events."""
        before = self.history.first(now)
        sales = Sales.of_table(before.units, before.period, before.starts if before.dated else None)
        return replace(self._on_day_of(now), sales=sales, stock=Stock.undated(on_hand, on_order))

    def chance(self, now: int) -> Chance:
        if not self._follows_the_calendar:
            return Chance(np.ones(self.size, dtype=bool), self.lead_time, self.skus.period)
        timing = Timing.of(self._on_day_of(now))
        today = self.history.starts[now]
        return Chance(
            is_order_day=timing.order_date == today,
            periods_to_arrival=(timing.arrival_date - today).astype(np.int64),
            periods_to_next=timing.periods_to_next_chance * self.skus.period,
        )

    @property
    def _follows_the_calendar(self) -> bool:
        return self.history.dated and self.history.period == "day"

    def _on_day_of(self, now: int) -> Business:
        if not self.history.dated:
            return self.business
        calendar = replace(self.business.calendar, today=self.history.starts[now])
        return replace(self.business, calendar=calendar)


def _in_whole_periods(items: Items, period: str) -> Items:
    """A history tells nothing finer than its periods, so times are rounded up to whole ones."""
    lead_time = lead_time_of(items.figures, len(items), period)
    figures = {name: one for name, one in items.figures.items() if name != "lead_time_days"}
    figures["lead_time"] = np.ceil(lead_time - 1e-9)
    figures["period"] = np.ceil(fill_blanks(items.figure("period"), 1.0) - 1e-9)
    # For a SKU of which nothing is known yet.
    figures["demand"] = np.zeros(len(items))
    return replace(items, figures=figures)


def mean_of_known(sales: Floats) -> Floats:
    """By SKU, over the periods that are known. Returns count as 0."""
    return np.fmax(sales, 0).sum(axis=1) / np.maximum((~np.isnan(sales)).sum(axis=1), 1)
