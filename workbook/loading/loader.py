"""A table of SKUs with all that stands beside it."""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from workbook.loading import open_orders as supply
from workbook.loading.account import Account
from workbook.loading.sales import Sales
from workbook.loading.settings import Settings
from workbook.loading.sources import START, Sources
from workbook.orders.todays_order import TodaysOrder, plan_today
from workbook.results.order_calendar import OrderPlan, plan_orders
from xlsolver.basics.arrays import Texts, blanks, no_texts
from xlsolver.basics.units import length_in
from xlsolver.calendar import CALENDAR_INPUTS
from xlsolver.inputs.declared import LEVEL_INPUTS, ORDER_INPUTS, REQUIRED, SOLVER_INPUTS
from xlsolver.inputs.paper import PaperInputs
from xlsolver.ordering.open_orders import to_expedite
from xlsolver.replaying import REPLAY_INPUTS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.sales.history import History


@dataclass(frozen=True)
class Job:
    """Which inputs a job uses, and which it cannot do without."""

    used: tuple[str, ...]
    required: tuple[str, ...] = REQUIRED
    reads_sales: bool = True
    needs_sales: bool = False
    # Whether the forecast takes the place of the table's demand.
    uses_forecast: bool = True

    def options(self, options: SkuOptions, history: History | None) -> SkuOptions:
        """With sales, the table needs no demand, and its rows get min and max."""
        used = (*self.used, *LEVEL_INPUTS) if history and self.uses_forecast else self.used
        return replace(
            options,
            used=tuple(dict.fromkeys(used)),
            required=tuple(name for name in self.required if name != "demand" or not history),
            with_levels=self.uses_forecast,
        )


SOLVE = Job(SOLVER_INPUTS, reads_sales=False)
SCHEDULE = Job(CALENDAR_INPUTS, reads_sales=False)
ORDER = Job(ORDER_INPUTS, (*REQUIRED, "on_hand"))
REPLAY = Job(REPLAY_INPUTS, needs_sales=True, uses_forecast=False)


@dataclass
class Week:
    table: SkuTable
    sources: Sources
    settings: Settings
    day: date
    account: Account = field(default_factory=Account)
    sales: Sales | None = None
    order_days: Texts = field(default_factory=lambda: no_texts(0))

    @property
    def has_sheets(self) -> bool:
        return self.sources.sheet(START) is not None

    def join(self, history: History | None, job: Job) -> "Week":
        """Add the suppliers' terms and the sales, whose forecast takes the place of demand."""
        table, account = self.table, self.account
        terms = (*job.used, *("lead_time",) * bool(history or "demand_sd" in table.columns))
        if "lead_time" in terms:
            terms += ("order_days",) * ("supplier_order_cost" in terms)
            self.order_days = supply.join_suppliers(table, self.sources, account, terms)
        if history:
            self.sales = Sales.of(history, table, table.time_unit, self.sources, account, self.day)
            account.notices.reading(f"The sales cover {self.sales.periodic}.")
            if job.uses_forecast:
                self.sales.put_into(table)
        return self

    def order_today(self) -> TodaysOrder:
        return plan_today(
            self.table, self.order_days, self.sales, self.sources, self.settings, self.day,
            self.account,
        )  # fmt: skip

    def calendar(self, start: date, horizon: float) -> OrderPlan:
        table, size = self.table, len(self.table)
        lines = supply.read_lines(self.sources, self.account)
        orders = supply.join_open_orders(table, lines, self.sources, self.account, start)
        if orders is None:
            return plan_orders(table, start, horizon)
        stated = table.columns.get("on_order", blanks(size))
        table.columns["on_order"] = orders.on_order(stated)
        with np.errstate(all="ignore"):
            demand = PaperInputs.from_columns(table.columns, size, table.time_unit).demand
        stock = np.nan_to_num(table.columns.get("on_hand", blanks(size)))
        daily = np.nan_to_num(demand) * length_in("day", table.time_unit)
        late = to_expedite(orders.checked(size), np.datetime64(start), stock, daily)[0]
        return plan_orders(table, start, horizon, late)
