"""All that is known of a business on one day."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.business.calendar import Calendar
from xlsolver.business.events import Events
from xlsolver.business.items import Items
from xlsolver.business.open_orders import Deliveries
from xlsolver.business.sales import PeriodSales, Sales
from xlsolver.business.stock import Stock
from xlsolver.business.suppliers import Suppliers, suppliers_of

STOCK_INPUTS = ("on_hand", "on_order")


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
        suppliers, disagreements = suppliers_of(items)
        figures = {name: one for name, one in items.figures.items() if name not in STOCK_INPUTS}
        items = replace(items, figures=figures).with_faults(disagreements)
        return cls(time_unit, items, stock, suppliers, calendar)

    @property
    def on_order(self) -> Floats:
        """The larger of the open orders and the stated figure, which may be the same goods."""
        stated = self.stock.on_order
        larger = np.fmax(stated, self.open_orders.by_item(len(self.items)))
        # A negative figure stays, to be refused with the other inputs.
        return np.where(stated < 0, stated, larger)

    @cached_property
    def demand_history(self) -> PeriodSales:
        """The sales by row, less what the events explain."""
        assert self.sales is not None
        return self.sales.by_row(self.events.stock_outs)
