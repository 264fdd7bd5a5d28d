"""Today's order for a business, as lines grouped by supplier, and in words."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from workbook.loading.forecast_doubts import tell_of_forecast
from workbook.loading.gaps import tell_of_gaps, tell_of_interval
from workbook.loading.loader import Loaded
from workbook.loading.sizes import check_stock
from workbook.orders.lines import OrderLines, new_references
from xlsolver.basics.arrays import NO_DATE, Texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Topic
from xlsolver.basics.words import counted, listed, quoted, quoted_list, rounded
from xlsolver.business.business import Business
from xlsolver.ordering.reasons import EXPEDITE, ORDER, TOP_UP, WAIT
from xlsolver.results import DO_NOT_STOCK, ERROR, INFEASIBLE
from xlsolver.today import SupplierOrder, TodayForMany, advise

NO_SUPPLIER = "(no supplier)"
# Within one supplier, the lines stand in this order.
_ACTIONS = (EXPEDITE, ORDER, TOP_UP, WAIT)


class Urgent(NamedTuple):
    supplier: str
    sku: str
    why: str


@dataclass(frozen=True)
class TodaysOrder:
    business: Business
    advice: TodayForMany
    lines: OrderLines
    budget: float | None

    @property
    def day(self) -> date:
        return self.business.calendar.day

    @property
    def suppliers(self) -> list[SupplierOrder]:
        """Those with something to do."""
        active = set(self.lines.supplier.tolist())
        found = [one for one in self.advice.suppliers if one.name in active]
        return sorted(found, key=lambda one: _alphabetical(one.name))

    @property
    def headline(self) -> str:
        """Such as "3 lines worth 120.00 from 2 suppliers; 1 to expedite"."""
        sending = [one for one in self.advice.suppliers if one.lines]
        words = "nothing to order"
        if sending:
            lines = counted(sum(one.lines for one in sending), "line")
            value = sum(one.value for one in sending)
            words = f"{lines} worth {value:,.2f} from {counted(len(sending), 'supplier')}"
        if fees := sum(one.fee for one in sending):
            words += f", and {fees:,.2f} in fees"
        for action in (EXPEDITE, WAIT):
            if count := int((self.lines.action == action).sum()):
                words += f"; {count:,} to {action}"
        return words

    @property
    def urgent(self) -> list[Urgent]:
        """The soonest first."""
        advice, items = self.advice, self.business.items
        found = np.flatnonzero((advice.expedite != "") | ~np.isnat(advice.runs_out))
        soonest_first = found[np.argsort(advice.runs_out[found], kind="stable")]
        names, suppliers = items.keys.names(), items.text("supplier")
        return [Urgent(suppliers[i], names[i], self._why_urgent(i)) for i in soonest_first]

    def _why_urgent(self, item: int) -> str:
        advice = self.advice
        if advice.expedite[item]:
            return f"Expedite: {advice.expedite[item]}"
        arrival = advice.arrival_date[item]
        then = "nothing is ordered" if np.isnat(arrival) else f"the order arrives on {arrival}"
        return f"Stock runs out on {advice.runs_out[item]}, and {then}."

    @property
    def budget_words(self) -> list[str]:
        """The warnings or, if there are none, that the budget is enough."""
        if self.budget is not None and not self.advice.held_back.any():
            return [f"The budget of {self.budget:,.2f} is enough.", *self.budget_warnings]
        return self.budget_warnings

    @property
    def budget_warnings(self) -> list[str]:
        advice, warnings = self.advice, []
        is_cut = advice.held_back > 0
        if is_cut.any():
            unit_cost = self.business.items.figure("unit_cost")
            value = np.sum(advice.held_back[is_cut] * unit_cost[is_cut])
            warnings.append(
                f"The budget of {self.budget:,.2f} holds back goods worth {value:,.2f} on"
                f" {counted(is_cut.sum(), 'line')}, which is expected to cost"
                f" {advice.held_back_cost.sum():,.2f} by the next chance to order."
            )
        if advice.gap:
            warnings.append(
                f"The search ran out of time: the best choice may save {advice.gap:,.2f} more."
            )
        return warnings


def _alphabetical(name: str) -> tuple[str, str]:
    return name.casefold(), name


def todays_order(loaded: Loaded, budget: float | None, notices: Notices) -> TodaysOrder:
    business, items = loaded.business, loaded.business.items
    if not len(items):
        raise UserError(
            "There are no SKUs yet. Import your exports, or type some on the sheet SKUs."
        )
    advice, faults = advise(business, loaded.outlook, budget)
    for note in loaded.table.with_places(advice.note, faults)[advice.status == ERROR].tolist():
        notices.error(note)
    names = items.keys.names()
    notices.remark_on("Cheaper not to stock", names[advice.status == DO_NOT_STOCK], 5)
    if (advice.status == INFEASIBLE).all():
        notices.error("No SKU could be planned.")
    tell_of_interval(business, notices)
    tell_of_business(loaded, notices)
    _tell_of_warnings(advice, names, notices)
    if not business.sales and "demand_sd" not in items.figures:
        notices.remark("Without demand_sd or sales, the orders keep no safety stock.")
    return TodaysOrder(business, advice, _lines(business, advice, loaded.references), budget)


def tell_of_business(loaded: Loaded, notices: Notices) -> None:
    """What was assumed or is in doubt, for any order of this business."""
    business = loaded.business
    if loaded.outlook:
        tell_of_forecast(business, loaded.outlook, loaded.where_events_go, notices)
    tell_of_gaps(business.items, notices)
    check_stock(business, notices)
    _tell_of_lost_orders(business, notices)


def _tell_of_warnings(advice: TodayForMany, names: Texts, notices: Notices) -> None:
    warnings = advice.warning.copy()
    has_no_order = (advice.status == INFEASIBLE) & (warnings == "")
    warnings[has_no_order] = "No order meets its limits. " + advice.note[has_no_order]
    names_by_warning: dict[str, list[str]] = defaultdict(list)
    for item in np.flatnonzero(warnings != "").tolist():
        names_by_warning[warnings[item]].append(names[item])
    for warning, warned in names_by_warning.items():
        notices.check(f"{quoted_list(warned)}: {warning}", topic=Topic.ORDER_WARNING)


def _tell_of_lost_orders(business: Business, notices: Notices) -> None:
    lost, names = business.open_orders.take(business.is_long_overdue), business.items.keys.names()
    described = []
    lines = zip(lost.item, lost.quantity, lost.due_date, lost.reference, strict=True)
    for item, quantity, due, reference in lines:
        on_order = f" on {reference}" if reference else ""
        described.append(f"{rounded(quantity)} of {quoted(names[item])}{on_order}, due on {due}")
    if described:
        notices.check(
            f"Long overdue, and so not counted: {listed(described, 5)}. Cancel such an order, or"
            " give it a new due date."
        )


def _lines(business: Business, advice: TodayForMany, taken_references: set[str]) -> OrderLines:
    """A SKU may have two: one to order, and one to chase an earlier order."""
    suppliers = business.items.text("supplier")
    is_new_order = np.isin(advice.action, (ORDER, TOP_UP, WAIT))
    things = [(item, advice.action[item]) for item in np.flatnonzero(is_new_order).tolist()]
    things += [(item, EXPEDITE) for item in np.flatnonzero(advice.expedite != "").tolist()]
    things.sort(key=lambda thing: (_alphabetical(suppliers[thing[0]]), _ACTIONS.index(thing[1])))
    item = np.array([item for item, _ in things], dtype=np.int64)
    action = np.array([action for _, action in things], dtype=object)
    is_chased = action == EXPEDITE
    has_quantity = ~is_chased & (advice.quantity[item] > 0)
    return OrderLines(
        items=business.items,
        item=item,
        action=action,
        quantity=np.where(has_quantity, advice.quantity[item], np.nan),
        order_date=np.where(is_chased, NO_DATE, advice.order_date[item]),
        arrival_date=np.where(is_chased, NO_DATE, advice.arrival_date[item]),
        reason=np.where(is_chased, advice.expedite[item], advice.reason[item]),
        reference=new_references(suppliers[item], business.calendar.day, taken_references),
        supplier=suppliers[item],
    )
