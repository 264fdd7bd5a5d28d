"""What each job needs of a business. The loader reads no more, so nothing else can fail it."""

from dataclasses import dataclass, replace

from xlsolver.business.assumptions import ASSUMED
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
    # Whether it reads statuses, currencies and the like, and assumes the costs that are missing.
    as_business: bool = False
    # Whether it has one row for each item, from any number of rows and files. Else results can be
    # written beside the rows.
    joins_items: bool = False

    def from_suppliers(self, has_levels: bool) -> set[str]:
        """The inputs that it takes from the table of suppliers. Min and max need a lead time."""
        names = set(TERMS).intersection(self.used)
        if names:
            names.add("order_days")
        if has_levels or "lead_time" in self.used:
            names.add("lead_time")
        if "exchange_rate" in self.used:
            names.add("exchange_rate")
        return names

    def applied_to(self, options: SkuOptions, has_sales: bool) -> SkuOptions:
        """With sales, the table needs no demand, and its rows get min and max."""
        used = (*self.used, *LEVEL_INPUTS) if has_sales and self.finds_levels else self.used
        excused = {"demand"} if has_sales else set()
        if self.as_business:
            excused.update(ASSUMED)
        required = (name for name in self.required if name not in excused)
        return replace(
            options,
            used=tuple(dict.fromkeys(used)),
            required=tuple(required),
            with_levels=self.finds_levels,
            as_business=self.as_business,
        )


TO_SOLVE = Purpose((*SOLVER_INPUTS, "exchange_rate"))
TO_SCHEDULE = Purpose((*CALENDAR_INPUTS, "exchange_rate"), reads_open_orders=True)
TO_FORECAST = Purpose(
    (*FORECAST_INPUTS, "demand_override", "pattern", "period", *LEAD_TIMES),
    required=(),
    reads_sales=True,
    finds_levels=False,
    as_business=True,
)
TO_FIND_LEVELS = Purpose(
    (*LEVEL_INPUTS, "usual_cycle", "exchange_rate"), required=(), as_business=True
)
TO_ORDER = Purpose(
    ORDER_INPUTS,
    required=(*REQUIRED, "on_hand"),
    reads_sales=True,
    reads_open_orders=True,
    as_business=True,
    joins_items=True,
)
TO_SAVE = Purpose(ORDER_INPUTS, required=(), as_business=True, joins_items=True)
TO_REPLAY = Purpose(
    REPLAY_INPUTS,
    reads_sales=True,
    needs_sales=True,
    finds_levels=False,
    as_business=True,
    joins_items=True,
)
TO_IMPORT = Purpose(tuple(INPUTS), required=(), finds_levels=False, as_business=True)
# What is missing can be typed into the template afterwards.
TO_FILL_A_TEMPLATE = Purpose(tuple(INPUTS), required=("demand",), reads_sales=True)
TO_FILL_A_WORKBOOK = replace(TO_FILL_A_TEMPLATE, as_business=True, joins_items=True)
