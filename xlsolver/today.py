"""`order_today`: what to send to each supplier now."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Columns, Texts, blanks, fill_blanks
from xlsolver.basics.units import DEFAULT_TIME_UNIT, length_in
from xlsolver.business.calendar import USUAL_WORKING_DAYS, Week
from xlsolver.cycle.policies import Fields
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.declared import ORDER_INPUTS
from xlsolver.inputs.keywords import Arguments
from xlsolver.ordering.decision import Decision, decide
from xlsolver.ordering.open_orders import OpenOrders, to_expedite
from xlsolver.ordering.reasons import EXPEDITE, actions_and_reasons, supplier_words
from xlsolver.ordering.suppliers import Suppliers
from xlsolver.results import ERROR

_NO_STOCK = "on_hand is blank. Type the stock, or 0 if there is none."


class SupplierOrder(NamedTuple):
    name: str
    lines: int
    value: float
    # The supplier's order cost, unless it is waived; and its terms.
    fee: float
    usual_fee: float
    min_order_value: float
    free_freight_value: float
    # The time between orders that costs least, in time units. NaN without a fee.
    rhythm: float
    note: str


@dataclass(frozen=True)
class Today:
    """Numbers or arrays with an entry for each SKU, but for `suppliers` and `gap`."""

    quantity: Any
    value: Any
    # order, top up, wait, expedite, or "" where there is nothing to do.
    action: Any
    reason: Any
    order_date: Any
    arrival_date: Any
    # Why to chase an open order, which may come on top of a new one.
    expedite: Any
    # Given where stock is expected to run out before goods arrive.
    runs_out: Any
    # By the budget: the units, and what that is expected to cost.
    held_back: Any
    held_back_cost: Any
    reorder_point: Any
    order_up_to: Any
    status: Any
    note: Any
    suppliers: tuple[SupplierOrder, ...]
    # If the search for the budget's best use ran out of time: how much better that may be.
    gap: float


def order_today(
    *,
    budget: float | None = None,
    today: date | str | None = None,
    open_orders: OpenOrders | None = None,
    order_days: Any = None,
    working_days: str = USUAL_WORKING_DAYS,
    holidays: Iterable[Any] = (),
    time_unit: str = DEFAULT_TIME_UNIT,
    **inputs: Any,
) -> Today:
    """The lines to order now, in whole packs, within the limits, the terms and the budget.

    Takes the inputs of `min_max`, and on_hand, on_order, supplier, supplier_order_cost,
    min_order_value and free_freight_value. The budget covers goods and suppliers' fees.

    >>> order_today(demand=40, order_cost=600, unit_cost=8, holding_cost=1, lead_time=2,
    ...             on_hand=60, on_order=24, pack_size=12).reason
    '60 on hand and 24 due is below the minimum of 119; 204 (17 packs) brings it to 288.'
    """
    supplier = inputs.get("supplier")
    arguments = Arguments.read(
        inputs, time_unit, used=ORDER_INPUTS, supplier=supplier, order_days=order_days
    )
    fields, faults, suppliers, gap = today_columns(
        arguments.columns, arguments.labels(supplier), time_unit, arguments.faults,
        Week.of(today or date.today(), working_days, holidays), arguments.labels(order_days),
        open_orders, budget,
    )  # fmt: skip
    return Today(**arguments.answer(fields, faults), suppliers=suppliers, gap=gap)


def today_columns(
    columns: Columns, supplier: Texts, time_unit: str, unreadable: Faults, week: Week,
    order_days: Texts, open_orders: OpenOrders | None, budget: float | None,
) -> tuple[Fields, Faults, tuple[SupplierOrder, ...], float]:  # fmt: skip
    if budget is not None and not budget >= 0:
        raise ValueError(f"budget is {budget:g}, but must be 0 or more.")
    size, faults = len(supplier), {row: list(found) for row, found in unreadable.items()}

    def given(name: str, default: float = 0.0) -> np.ndarray:
        values = columns.get(name, blanks(size))
        return np.where(
            np.isfinite(values) & ((values >= 0) | (name == "on_hand")), values, default
        )

    for row in np.flatnonzero(np.isnan(columns.get("on_hand", np.zeros(size)))).tolist():
        faults.setdefault(row, [Fault("on_hand", Cause.MISSING, _NO_STOCK)])
    orders = (open_orders or OpenOrders([], [], [])).checked(size)
    stated = columns.get("on_order", np.zeros(size))
    on_order = np.where(stated < 0, stated, orders.on_order(stated))
    wait, gap = week.chances(order_days)
    day, later = length_in("day", time_unit), {}
    for name, extra in (("lead_time", wait * day), ("lead_time_days", wait)):
        if name in columns:
            later[name] = np.where(columns[name] >= 0, columns[name] + extra, columns[name])
    if wait.any():
        unstated = np.isnan(columns.get("lead_time_days", blanks(size)))
        lead = later.get("lead_time", blanks(size))
        later["lead_time"] = np.where(unstated, fill_blanks(lead, wait * day), lead)
    least_every = np.maximum(gap * day / np.maximum(given("period", 1.0), 1e-9), 1)

    suppliers = Suppliers.of(supplier, columns, faults)
    own = columns | later | {"on_order": on_order}
    decision = decide(own, time_unit, faults, suppliers, least_every, budget)
    needs, levels = decision.needs, decision.needs.levels.fields
    is_sound, is_ordered = levels["status"] != ERROR, decision.quantity > 0
    arrival = week.arrival(wait, given("lead_time"), given("lead_time_days"), time_unit)
    daily = np.where(is_sound, needs.items.demand * day, 0)
    expedite, runs_out = to_expedite(orders, week.today, given("on_hand"), daily)
    with np.errstate(all="ignore"):
        lasts = np.nan_to_num(np.clip(needs.position / daily + 1e-9, 0, 36_500)).astype(np.int64)
    is_late = needs.due & (
        daily * (arrival - week.today).astype(np.float64) - needs.position >= 0.5
    )
    actions, reasons = actions_and_reasons(decision, time_unit)
    only_chased = (expedite != "") & (actions == "")
    actions[only_chased], reasons[only_chased] = EXPEDITE, expedite[only_chased]
    fields = {
        "quantity": decision.quantity,
        "value": decision.value,
        "action": actions,
        "reason": reasons,
        "order_date": np.where(is_ordered, week.today + wait.astype(np.int64), NO_DATE),
        "arrival_date": np.where(is_ordered, arrival, NO_DATE),
        "expedite": expedite,
        "runs_out": np.where(np.isnat(runs_out) & is_late, week.today + lasts, runs_out),
        "held_back": decision.planned - decision.quantity,
        "held_back_cost": decision.cut_cost,
    }
    fields |= {name: levels[name] for name in ("reorder_point", "order_up_to", "status", "note")}
    return fields, needs.levels.faults, _by_supplier(decision), decision.gap


def _by_supplier(decision: Decision) -> tuple[SupplierOrder, ...]:
    suppliers, needs = decision.suppliers, decision.needs
    rhythm = np.full(len(suppliers.names), np.inf)
    np.fmin.at(rhythm, suppliers.of_row, needs.every * needs.items.period)
    notes = (supplier_words(decision, code) for code in range(len(rhythm)))
    columns = (
        suppliers.total(decision.quantity > 0).astype(np.int64), suppliers.total(decision.value),
        decision.fees, suppliers.fee, suppliers.minimum, suppliers.free_from,
        np.where(suppliers.fee > 0, rhythm, np.nan),
    )  # fmt: skip
    rows = zip(suppliers.names, *(one.tolist() for one in columns), notes, strict=True)
    return tuple(SupplierOrder._make([*row[:-1], row[-1] and f"T{row[-1][1:]}."]) for row in rows)
