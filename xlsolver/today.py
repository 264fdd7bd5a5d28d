"""`order_today`: what to send to each supplier now."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from xlsolver.basics.arrays import NO_DATE, Dates, Floats, Texts
from xlsolver.basics.units import DEFAULT_TIME_UNIT, length_in
from xlsolver.basics.words import as_sentence
from xlsolver.business.business import Business
from xlsolver.business.calendar import USUAL_WORKING_DAYS, Calendar
from xlsolver.business.items import PLANNING_TEXTS, Items
from xlsolver.business.open_orders import Deliveries, OpenOrders
from xlsolver.demand.outlook import Outlook
from xlsolver.forecasting import Forecast
from xlsolver.inputs.checks import Faults
from xlsolver.inputs.declared import ORDER_INPUTS
from xlsolver.inputs.keywords import Arguments
from xlsolver.ordering.cover import cover_of, sold_out_on
from xlsolver.ordering.decision import Decision, decide
from xlsolver.ordering.expediting import NOTICEABLE_SHORTAGE, to_expedite
from xlsolver.ordering.reasons import EXPEDITE, actions_and_reasons, supplier_clause
from xlsolver.ordering.warnings import warnings_of

Number = TypeVar("Number")
Text = TypeVar("Text")
Day = TypeVar("Day")
# A program may make a `Today` of its own without the last fields.
_NOT_GIVEN: Any = None


class SupplierOrder(NamedTuple):
    """One supplier's part of today's order.

    Attributes:
        lines: how many SKUs are ordered.
        value: of the goods, in money.
        fee: the supplier's order cost, or 0 where it is waived or nothing is ordered.
        usual_fee, min_order_value, free_freight_value: its terms, in money.
        rhythm: the time between orders that costs least, in time units. NaN without a fee.
        note: why the order is topped up or waits.
    """

    name: str
    lines: int
    value: float
    fee: float
    usual_fee: float
    min_order_value: float
    free_freight_value: float
    rhythm: float
    note: str


@dataclass(frozen=True)
class Today(Generic[Number, Text, Day]):
    """Today's order: plain values for one SKU, and arrays for several.

    Attributes:
        quantity: the units to order, or 0.
        value: what they cost, in money.
        action: order, top up, wait, expedite, or "" where there is nothing to do.
        reason: the action's reason, in a sentence.
        order_date, arrival_date: where something is ordered.
        expedite: why to chase an open order, which may come on top of a new one.
        runs_out: where stock is expected to run out before goods arrive.
        held_back: the units that the budget cuts.
        held_back_cost: what that is expected to cost, in money.
        reorder_point, order_up_to: the min and max that were used, in units.
        status, note: as from `min_max`.
        suppliers: an entry for each supplier.
        gap: if the search for the budget's best use ran out of time, how much more money the best
            may save.
        stock_on_arrival, lasts_until: where something is ordered, if demand is just as forecast:
            the units left just before it comes, and the day on which the stock then ends.
        warning: of years of cover, a limit that is missed, or waiting customers who get no order.
    """

    quantity: Number
    value: Number
    action: Text
    reason: Text
    order_date: Day
    arrival_date: Day
    expedite: Text
    runs_out: Day
    held_back: Number
    held_back_cost: Number
    reorder_point: Number
    order_up_to: Number
    status: Text
    note: Text
    suppliers: tuple[SupplierOrder, ...]
    gap: float
    stock_on_arrival: Number = _NOT_GIVEN
    lasts_until: Day = _NOT_GIVEN
    warning: Text = _NOT_GIVEN


TodayForMany = Today[Floats, Texts, Dates]
TodayForOne = Today[float | None, str, date | None]


def order_today(
    *,
    forecast: Forecast[Any, Any, Any] | None = None,
    budget: float | None = None,
    today: date | str | None = None,
    open_orders: OpenOrders | None = None,
    order_days: ArrayLike | None = None,
    working_days: str = USUAL_WORKING_DAYS,
    holidays: Iterable[date | str] = (),
    time_unit: str = DEFAULT_TIME_UNIT,
    **inputs: Any,
) -> TodayForMany | TodayForOne:
    """The lines to order now, in whole packs, within the limits, the terms and the budget.

    Args:
        forecast: from `forecast` or `Forecast.from_path`, in place of demand and demand_sd.
        budget: the most to spend on goods and suppliers' fees, in money.
        today: the day to order on, as a date or as "2027-01-04". By default the computer's.
        open_orders: what is on its way, with its due dates.
        order_days: the weekdays on which a SKU can be ordered, as "Mon, Thu". By default any.
        working_days: the weekdays on which goods can arrive.
        holidays: the dates on which they cannot.
        time_unit: that of every rate and duration: day, week, month or year.
        inputs: those of `min_max`; on_hand (by default 0), reserved and on_order, in units;
            supplier, a name; supplier_order_cost, min_order_value and free_freight_value, in
            money; exchange_rate, where those and the unit costs are in another currency; and
            discontinued. Without order_cost, usual_cycle is taken to be the best time between
            orders (by default 4 weeks). Without a holding cost, holding_rate is 25%.

    >>> order_today(demand=40, order_cost=600, unit_cost=8, holding_cost=1, lead_time=2,
    ...             on_hand=60, on_order=24, pack_size=12).quantity
    204.0
    """
    labels = {name: inputs.get(name) for name in PLANNING_TEXTS} | {"order_days": order_days}
    if forecast is not None:
        # Only so that it counts where the inputs' lengths are compared.
        labels["forecast"] = np.full(np.shape(forecast.demand), "")
    arguments = Arguments.read(inputs, time_unit, used=ORDER_INPUTS, labels=labels)
    items = Items.of_arguments(arguments)
    calendar = Calendar.of(today or date.today(), working_days, holidays)
    business = Business.of_items(items, time_unit, calendar)
    if open_orders is not None:
        business = replace(business, open_orders=Deliveries.of(open_orders, len(items)))
    outlook = None if forecast is None else forecast.outlook(time_unit, business.items)
    order, faults = advise(business, outlook, budget)
    by_sku = {name: one for name, one in vars(order).items() if isinstance(one, np.ndarray)}
    return replace(order, **arguments.answer(by_sku, faults))


def advise(
    business: Business, outlook: Outlook | None, budget: float | None
) -> tuple[TodayForMany, Faults]:
    """A business's order with its dates and reasons, and the faults of the SKUs that failed."""
    decision = decide(business, outlook, budget)
    needs, timing = decision.needs, decision.timing
    levels = needs.levels.fields
    today = business.calendar.today
    path, time_unit = needs.ahead.situation.path, business.time_unit
    on_hand = business.stock.on_hand
    on_hand = np.where(np.isfinite(on_hand), on_hand, 0.0)

    with np.errstate(all="ignore"):
        open_orders = business.open_orders.take(~business.is_long_overdue)
        expedite, runs_out = to_expedite(open_orders, today, on_hand, path, time_unit)
        runs_out = np.where(np.isnat(runs_out), _runs_out(decision, today), runs_out)
        cover = cover_of(decision, today)
        warning = warnings_of(decision, cover)
        actions, reasons = actions_and_reasons(decision, cover, time_unit)
    is_only_chased = (expedite != "") & (actions == "")
    is_ordered = decision.quantity > 0
    order = Today(
        quantity=decision.quantity,
        value=decision.value,
        action=np.where(is_only_chased, EXPEDITE, actions),
        reason=np.where(is_only_chased, expedite, reasons),
        order_date=np.where(is_ordered, timing.order_date, NO_DATE),
        arrival_date=np.where(is_ordered, timing.arrival_date, NO_DATE),
        expedite=expedite,
        runs_out=runs_out,
        held_back=decision.planned - decision.quantity,
        held_back_cost=decision.cuts.cost,
        reorder_point=levels["reorder_point"],
        order_up_to=levels["order_up_to"],
        status=levels["status"],
        note=levels["note"],
        suppliers=_by_supplier(decision),
        gap=decision.cuts.gap,
        stock_on_arrival=np.where(is_ordered, needs.ahead.on_arrival.stock, np.nan),
        lasts_until=np.where(is_ordered, cover.lasts_until, NO_DATE),
        warning=warning,
    )
    return order, needs.levels.faults


def _runs_out(decision: Decision, today: np.datetime64) -> Dates:
    """Where the stock and all that is due end before today's order could arrive."""
    needs = decision.needs
    path, time_unit = needs.ahead.situation.path, needs.ahead.situation.time_unit
    days_to_arrival = (decision.timing.arrival_date - today).astype(np.float64)
    shortage = path.mean_until(days_to_arrival * length_in("day", time_unit)) - needs.position
    last_day = sold_out_on(path, needs.position, today, time_unit)
    return np.where(needs.is_due & (shortage >= NOTICEABLE_SHORTAGE), last_day, NO_DATE)


def _by_supplier(decision: Decision) -> tuple[SupplierOrder, ...]:
    suppliers, needs = decision.suppliers, decision.needs
    lines = suppliers.total(decision.quantity > 0)
    values = suppliers.total(decision.value)
    fees = decision.fees
    rhythms = np.full(len(suppliers), np.inf)
    np.fmin.at(rhythms, suppliers.of_item, needs.review_interval * needs.skus.period)
    rhythms[suppliers.fee == 0] = np.nan
    return tuple(
        SupplierOrder(
            name=name,
            lines=int(lines[supplier]),
            value=float(values[supplier]),
            fee=float(fees[supplier]),
            usual_fee=float(suppliers.fee[supplier]),
            min_order_value=float(suppliers.minimum[supplier]),
            free_freight_value=float(suppliers.free_from[supplier]),
            rhythm=float(rhythms[supplier]),
            note=as_sentence(supplier_clause(decision, supplier)),
        )
        for supplier, name in enumerate(suppliers.names.tolist())
    )
