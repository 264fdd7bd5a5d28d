"""What each job needs of a business. The loader reads no more, so nothing else can fail it."""

from dataclasses import dataclass, replace

from xlsolver.business.suppliers import TERMS
from xlsolver.calendar import CALENDAR_INPUTS
from xlsolver.demand.outlook import FORECAST_INPUTS
from xlsolver.inputs.declared import INPUTS, LEVEL_INPUTS, ORDER_INPUTS, REQUIRED, SOLVER_INPUTS
from xlsolver.inputs.lead_time import LEAD_TIMES
from xlsolver.past.past import REPLAY_INPUTS
from xlsolver.tables.items.columns import SkuOptions


@dataclass(frozen=True)
class Purpose:
    # The inputs that it uses, and those that it cannot do without.
    used: tuple[str, ...]
    required: tuple[str, ...] = REQUIRED
    reads_sales: bool = False
    needs_sales: bool = False
    # Whether it finds min and max, where there are sales or a demand_sd.
    finds_levels: bool = True
    reads_open_orders: bool = False

    def from_suppliers(self, has_levels: bool) -> set[str]:
        """The inputs that it takes from the table of suppliers. Min and max need a lead time."""
        names = set(TERMS).intersection(self.used)
        if names:
            names.add("order_days")
        if has_levels or "lead_time" in self.used:
            return {*names, "lead_time"}
        return set()

    def applied_to(self, options: SkuOptions, has_sales: bool) -> SkuOptions:
        """With sales, the table needs no demand, and its rows get min and max."""
        used = (*self.used, *LEVEL_INPUTS) if has_sales and self.finds_levels else self.used
        required = (name for name in self.required if not (has_sales and name == "demand"))
        return replace(
            options,
            used=tuple(dict.fromkeys(used)),
            required=tuple(required),
            with_levels=self.finds_levels,
        )


TO_SOLVE = Purpose(SOLVER_INPUTS)
TO_SCHEDULE = Purpose(CALENDAR_INPUTS, reads_open_orders=True)
TO_FORECAST = Purpose(
    (*FORECAST_INPUTS, "pattern", "period", *LEAD_TIMES),
    required=(),
    reads_sales=True,
    finds_levels=False,
)
TO_ORDER = Purpose(
    ORDER_INPUTS, required=(*REQUIRED, "on_hand"), reads_sales=True, reads_open_orders=True
)
TO_SAVE = Purpose(ORDER_INPUTS, required=())
TO_REPLAY = Purpose(REPLAY_INPUTS, reads_sales=True, needs_sales=True, finds_levels=False)
TO_COUNT = Purpose(("on_hand",), required=(), finds_levels=False)
# What is missing can be typed into the template afterwards.
TO_FILL_A_TEMPLATE = Purpose(tuple(INPUTS), required=("demand",), reads_sales=True)
