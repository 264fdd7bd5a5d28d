"""Today's order for a table of SKUs, as lines grouped by supplier."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from workbook.loading import open_orders as supply
from workbook.loading.account import Account
from workbook.loading.sales import Sales
from workbook.loading.settings import Settings
from workbook.loading.sources import Sources
from workbook.results.columns import Listed, key_columns
from xlsolver.basics.arrays import NO_DATE, Dates, Floats, Ints, Texts, blanks
from xlsolver.basics.words import counted
from xlsolver.business.calendar import Week
from xlsolver.cycle.breaks import unit_cost_of
from xlsolver.inputs.declared import ORDER_INPUTS
from xlsolver.ordering.reasons import EXPEDITE, ORDER, TOP_UP, WAIT
from xlsolver.results import DO_NOT_STOCK, ERROR, INFEASIBLE
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.open_orders import OpenLines
from xlsolver.today import SupplierOrder, Today, today_columns

MONEY = "#,##0.00"
NO_SUPPLIER = "(no supplier)"


@dataclass
class OrderLines:
    """A row for each thing to do. Only `order` and `top up` have a quantity."""

    table: SkuTable
    row: Ints
    action: Texts
    quantity: Floats
    order_date: Dates
    arrival_date: Dates
    reason: Texts
    reference: Texts

    @property
    def supplier(self) -> Texts:
        return self.table.suppliers[self.row]

    @property
    def unit_cost(self) -> Floats:
        costs = {"unit_cost": blanks(len(self.table))} | self.table.columns
        return unit_cost_of(costs, self.row, self.quantity)

    @property
    def value(self) -> Floats:
        return self.quantity * self.unit_cost

    def columns(self) -> list[Listed]:
        sku, *location = (
            replace(c, values=c.values[self.row]) for c in key_columns(self.table.keys)
        )
        return [
            Listed("supplier", self.supplier),
            sku,
            Listed("action", self.action),
            Listed("quantity", self.quantity, quantity_format(self.quantity)),
            Listed("value", self.value, MONEY),
            Listed("arrival_date", self.arrival_date),
            Listed("reason", self.reason, width=80, wraps=True),
            *location,
        ]


def quantity_format(quantity: Floats) -> str:
    return MONEY if (quantity % 1 > 0).any() else "#,##0"


@dataclass
class TodaysOrder:
    day: date
    today: Today
    lines: OrderLines
    budget: float | None
    open_lines: OpenLines | None

    @property
    def suppliers(self) -> list[SupplierOrder]:
        """Those with something to do."""
        active = set(self.lines.supplier.tolist())
        return sorted((one for one in self.today.suppliers if one.name in active), key=_by_name)

    @property
    def headline(self) -> str:
        sending = [one for one in self.today.suppliers if one.lines]
        lines, value, fees = (
            sum(getattr(s, n) for s in sending) for n in ("lines", "value", "fee")
        )
        words = (
            f"{counted(lines, 'line')} worth {value:,.2f} from {counted(len(sending), 'supplier')}"
        )
        words = words + f", and {fees:,.2f} in fees" * bool(fees) if lines else "nothing to order"
        for action, shown in ((EXPEDITE, "to expedite"), (WAIT, "to wait")):
            if count := int((self.lines.action == action).sum()):
                words += f"; {count:,} {shown}"
        return words

    @property
    def urgent(self) -> list[tuple[str, str, str]]:
        """Supplier, SKU and why, the soonest first."""
        today, table = self.today, self.lines.table
        rows = np.flatnonzero((today.expedite != "") | ~np.isnat(today.runs_out))
        names, suppliers = table.keys.names(), table.suppliers

        def why(row: int) -> str:
            if today.expedite[row]:
                return f"Expedite: {today.expedite[row]}"
            arrival = today.arrival_date[row]
            then = "nothing is ordered" if np.isnat(arrival) else f"the order arrives on {arrival}"
            return f"Stock runs out on {today.runs_out[row]}, and {then}."

        return [
            (suppliers[r], names[r], why(r))
            for r in rows[np.argsort(today.runs_out[rows], kind="stable")]
        ]

    @property
    def budget_words(self) -> list[str]:
        if self.budget is None or (self.today.held_back > 0).any():
            return self.budget_warnings
        return [f"The budget of {self.budget:,.2f} is enough.", *self.budget_warnings]

    @property
    def budget_warnings(self) -> list[str]:
        today, said = self.today, []
        cut = today.held_back > 0
        if self.budget is not None and cut.any():
            value = np.sum(today.held_back[cut] * self.lines.table.columns["unit_cost"][cut])
            held = (
                f"holds back goods worth {value:,.2f} on {counted(cut.sum(), 'line')}, which is"
                f" expected to cost {today.held_back_cost.sum():,.2f} by the next chance to order"
            )
            said.append(f"The budget of {self.budget:,.2f} {held}.")
        if today.gap:
            said.append(
                f"The search ran out of time: the best choice may save {today.gap:,.2f} more."
            )
        return said


def _by_name(one: SupplierOrder) -> tuple[str, str]:
    return one.name.casefold(), one.name


def plan_today(
    table: SkuTable, order_days: Texts, sales: Sales | None, sources: Sources, settings: Settings,
    day: date, account: Account,
) -> TodaysOrder:  # fmt: skip
    """The table has its suppliers' terms already, and its forecast if there are sales."""
    open_lines = supply.read_lines(sources, account)
    open_orders = supply.join_open_orders(table, open_lines, sources, account, day)
    columns = {name: column for name, column in table.columns.items() if name in ORDER_INPUTS}
    fields, faults, suppliers, gap = today_columns(
        columns, table.suppliers, table.time_unit, table.faults_in(("", *ORDER_INPUTS)),
        Week.of(day, settings.working_days, settings.holidays), order_days, open_orders,
        settings.budget,
    )  # fmt: skip
    today = Today(**fields, suppliers=suppliers, gap=gap)
    for note in table.with_places(today.note, faults)[today.status == ERROR].tolist():
        account.notices.error(note)
    names = table.keys.names()
    account.notices.remark_on(
        "Not ordered, as their limits clash", names[today.status == INFEASIBLE], 5
    )
    account.notices.remark_on("Cheaper not to stock", names[today.status == DO_NOT_STOCK], 5)
    if not {"lead_time", "lead_time_days"} & columns.keys():
        account.notices.check("No lead time is given, so goods are taken to arrive at once.")
    if not sales and "demand_sd" not in columns:
        account.notices.remark("Without demand_sd or sales, the orders keep no safety stock.")
    return TodaysOrder(
        day, today, _lines(table, today, day, open_lines), settings.budget, open_lines
    )


def _lines(table: SkuTable, today: Today, day: date, open_lines: OpenLines | None) -> OrderLines:
    own = np.flatnonzero(np.isin(today.action, (ORDER, TOP_UP, WAIT)))
    chased = np.flatnonzero(today.expedite != "")
    row, is_own = np.append(own, chased), np.arange(len(own) + len(chased)) < len(own)
    action = np.where(is_own, today.action[row], EXPEDITE)
    suppliers = table.suppliers[row].tolist()
    ranks = list(map((EXPEDITE, ORDER, TOP_UP, WAIT).index, action.tolist()))
    order = sorted(range(len(row)), key=lambda i: (suppliers[i].casefold(), suppliers[i], ranks[i]))
    row, is_own, action = row[order], is_own[order], action[order]
    taken = set() if open_lines is None else set(open_lines.entries.texts("reference").tolist())
    return OrderLines(
        table, row, action,
        np.where(is_own & (today.quantity[row] > 0), today.quantity[row], np.nan),
        np.where(is_own, today.order_date[row], NO_DATE),
        np.where(is_own, today.arrival_date[row], NO_DATE),
        np.where(is_own, today.reason[row], today.expedite[row]),
        new_references(table.suppliers[row], day, taken),
    )  # fmt: skip


def new_references(suppliers: Texts, day: date, taken: set[str]) -> Texts:
    """One for each supplier, after the day's last."""
    stem = f"PO-{day:%Y%m%d}-"
    ends = (name.removeprefix(stem) for name in taken if name.startswith(stem))
    last = max((int(end) for end in ends if end.isdecimal()), default=0)
    numbers = {name: last + n for n, name in enumerate(dict.fromkeys(suppliers.tolist()), 1)}
    return np.array([f"{stem}{numbers[name]}" for name in suppliers.tolist()], dtype=object)
