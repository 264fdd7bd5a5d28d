"""All that is known of a business on one day."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.units import length_in
from xlsolver.business.calendar import Calendar
from xlsolver.business.events import Events
from xlsolver.business.items import Items
from xlsolver.business.open_orders import Deliveries
from xlsolver.business.sales import PeriodSales, Sales
from xlsolver.business.stock import Stock
from xlsolver.business.suppliers import Suppliers, suppliers_of
from xlsolver.inputs.lead_time import lead_time_of

STOCK_INPUTS = ("on_hand", "on_order")
LEAST_PATIENCE_DAYS = 30
"""An order is given up once it is this late, or a whole lead time late if that is longer."""


@dataclass(frozen=True)
class Business:
    """Today's order and the replay both start from this, and from nothing else."""

    # Of every rate and duration of the items.
    time_unit: str
    items: Items
    stock: Stock
    suppliers: Suppliers
    calendar: Calendar
    open_orders: Deliveries = field(default_factory=Deliveries.none)
    sales: Sales | None = None
    events: Events = field(default_factory=Events)

    @classmethod
    def of_items(cls, items: Items, time_unit: str, calendar: Calendar) -> "Business":
        """From items whose figures also state their stock and their suppliers' terms."""
        nothing = np.zeros(len(items))
        stock = Stock.undated(
            on_hand=items.figures.get("on_hand", nothing),
            on_order=items.figures.get("on_order", nothing),
        )
        # A figure that is out of range stays among the items', to be refused there.
        reserved = items.figure("reserved")
        stock = replace(stock, reserved=np.where((reserved > 0) & (reserved < np.inf), reserved, 0))
        suppliers, disagreements = suppliers_of(items)
        figures = {name: one for name, one in items.figures.items() if name not in STOCK_INPUTS}
        items = replace(items, figures=figures).with_faults(disagreements)
        return cls(time_unit, items, stock, suppliers, calendar)

    @property
    def is_long_overdue(self) -> Flags:
        """For each open order, whether it is so late that it is not counted on."""
        orders = self.open_orders
        lead_time = lead_time_of(self.items.figures, len(self.items), self.time_unit)
        lead_days = lead_time[orders.item] * length_in(self.time_unit, "day")
        days_late = (self.calendar.today - orders.due_date) / np.timedelta64(1, "D")
        return days_late > np.fmax(lead_days, LEAST_PATIENCE_DAYS)

    def on_order(self) -> Floats:
        """The larger of the open orders and the stated figure, which may be the same goods.

        Orders that are long overdue come off both.
        """
        orders, size = self.open_orders, len(self.items)
        overdue = orders.take(self.is_long_overdue).by_item(size)
        stated = self.stock.on_order
        larger = np.fmax(stated, orders.by_item(size)) - overdue
        # A negative figure stays, to be refused with the other inputs.
        return np.where(stated < 0, stated, larger)

    @cached_property
    def demand_history(self) -> PeriodSales:
        """The sales by row, allowing for time out of stock. Promotions and extras are demand."""
        assert self.sales is not None
        return self.sales.by_row(self.events.stock_outs)
