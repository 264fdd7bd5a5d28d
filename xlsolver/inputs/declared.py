"""Every input, declared once.

Validation, header matching, tooltips, the VBA wrappers and the reference page derive from here.
"""

from dataclasses import dataclass
from math import inf
from typing import Literal

Group = Literal["model", "limit", "calendar", "current", "varies", "supplier", "break", "business"]
POWERS = {"rate": 1, "spread": 0.5, "duration": -1, "": 0}
"""A figure for a time unit that is x times as long is x to this power as large."""
BREAKS = tuple((f"break_quantity_{tier}", f"break_cost_{tier}") for tier in range(1, 6))


def header_of(name: str) -> str:
    """An input's or a label's header on the template."""
    return name.replace("_", " ").capitalize()


@dataclass(frozen=True)
class Input:
    """One column of a SKU table. `{unit}` in its texts stands for the time unit."""

    name: str
    unit: str
    help: str
    example: float
    symbol: str = ""
    group: Group = "model"
    scales_as: Literal["rate", "duration", "spread", ""] = ""
    positive: bool = False
    signed: bool = False
    maximum: float = inf
    is_share: bool = False
    is_whole: bool = False
    required: bool = False
    default: float | None = None
    instead_of: str = ""
    aliases: str = ""
    # Vague headers, taken only where nothing better is on the sheet.
    weak_aliases: str = ""

    @property
    def header(self) -> str:
        return header_of(self.name)

    @property
    def rule(self) -> str:
        """What a value must be, to follow 'must be'."""
        if self.is_whole:
            return f"a whole number, {int(self.positive)} or more"
        if self.signed:
            return "a number"
        if self.maximum == 1:
            return "between 0 and 1"
        if self.maximum < inf:
            return f"above 0 and at most {self.maximum:g}"
        return "above 0" if self.positive else "0 or more"

    def describe(self, time_unit: str = "time unit") -> str:
        return f"{self.help} ({self.unit})".replace("{unit}", time_unit)


_DECLARED = (
    Input(
        "period", "{unit}s", "Time between possible deliveries", 1,
        symbol="τ", scales_as="duration", positive=True, default=1,
        aliases="tau, basic period, period length, review period, delivery interval",
    ),
    Input(
        "demand", "units per {unit}", "Average sales when in stock", 40,
        symbol="λ", scales_as="rate", required=True,
        aliases="lambda, demand rate, usage, consumption, units sold, sales units, sales volume",
        weak_aliases="forecast",
    ),
    Input(
        "annual_demand", "units per year", "A year's sales, in place of demand", 2080,
        instead_of="demand",
    ),
    Input(
        "pattern", "1 is even", "When in the period it sells: below 1 early, above 1 late", 0.5,
        symbol="δ", positive=True, default=1,
        aliases="delta, demand pattern, pattern index, demand pattern index, power index",
    ),
    Input(
        "order_cost", "money per order", "Cost of placing and receiving one order of any size", 600,
        symbol="K", required=True,
        aliases="ordering cost, cost per order, setup cost, set up cost, fixed order cost,"
        " reorder cost, order fee",
    ),
    Input(
        "unit_cost", "money per unit", "What you pay for one unit", 8,
        symbol="c", required=True,
        aliases="purchase cost, purchasing cost, purchase price, cost price, buying price,"
        " item cost, standard cost, cost per unit",
        weak_aliases="cost",
    ),
    Input(
        "price", "money per unit", "What you sell one unit for", 18,
        symbol="p",
        aliases="selling price, sale price, sales price, sell price, retail price",
        weak_aliases="unit price",
    ),
    Input(
        "holding_cost", "money per unit and {unit}", "Cost of keeping one unit in stock", 1,
        symbol="h", scales_as="rate", positive=True, required=True,
        aliases="carrying cost, storage cost, inventory holding cost",
        weak_aliases="holding",
    ),
    Input(
        "holding_rate", "% of unit cost per year", "In place of holding cost", 0.25,
        positive=True, maximum=9, is_share=True, instead_of="holding_cost",
        aliases="carrying rate, holding cost rate, carrying cost rate, carrying charge",
    ),
    Input(
        "backorder_share", "% of unmet demand",
        "Share of customers who wait when you are out of stock", 0.9,
        symbol="ρ", maximum=1, is_share=True,
        aliases="rho, backorder fraction, backorder rate, backlog share, backlog fraction",
    ),
    Input(
        "backorder_cost", "money per unit and {unit}", "Cost of keeping a customer waiting", 10,
        symbol="ω", scales_as="rate",
        aliases="omega, backordering cost, backlog cost, waiting cost",
    ),
    Input(
        "lost_sale_cost", "money per unit", "Goodwill lost with a sale, on top of its margin", 2,
        symbol="π", default=0,
        aliases="pi, lost sales cost, goodwill, goodwill cost, lost sale penalty",
    ),
    Input(
        "shelf_life", "{unit}s", "Longest that a unit may stay in stock", 6,
        group="limit", scales_as="duration",
    ),
    Input(
        "max_wait", "{unit}s", "Longest stock-out that you accept", 1,
        group="limit", scales_as="duration", aliases="max stockout",
    ),
    Input(
        "max_cycle", "{unit}s", "Longest time between orders", 13,
        group="limit", scales_as="duration", aliases="max order interval",
    ),
    Input(
        "min_order", "units", "Smallest order that the supplier takes", 300,
        group="limit", aliases="moq",
    ),
    Input("max_order", "units", "Largest order that you can place", 1000, group="limit"),
    Input(
        "max_stock", "units", "Most stock that you have room for", 500,
        group="limit", aliases="max inventory, max stock level, storage capacity",
    ),
    Input(
        "min_fill_rate", "% of demand", "Least share of demand to serve straight from stock", 0.95,
        group="limit", maximum=1, is_share=True, aliases="target fill rate",
    ),
    Input(
        "lead_time", "{unit}s", "Time from order to delivery", 2,
        group="calendar", scales_as="duration", aliases="supplier lead time",
    ),
    Input(
        "lead_time_days", "days", "In place of lead time", 14,
        group="calendar", instead_of="lead_time",
    ),
    Input(
        "pack_size", "units", "Orders are whole packs of this size", 12,
        group="calendar", positive=True,
        aliases="case size, case pack, order multiple, units per pack, units per case",
        weak_aliases="pack",
    ),
    Input(
        "on_hand", "units", "Stock now; negative if customers are waiting", 120,
        group="calendar", signed=True, aliases="stock on hand, current stock, inventory on hand",
        weak_aliases="stock, in stock",
    ),
    Input(
        "on_order", "units", "Ordered but not yet delivered", 0,
        group="calendar", aliases="stock on order",
    ),
    Input(
        "current_n", "periods", "Today's time between orders, for the report's comparison", 4,
        group="current", positive=True, is_whole=True,
    ),
    Input(
        "current_m", "periods", "Today's stock-out in each cycle", 0,
        group="current", is_whole=True,
    ),
    # These have no aliases: a column that a released workbook ignored must not widen its results.
    Input(
        "demand_sd", "units", "Standard deviation of one {unit}'s demand", 12,
        group="varies", scales_as="spread",
    ),
    Input(
        "demand_override", "units per {unit}", "Your own figure. It wins over demand", 50,
        group="varies", scales_as="rate",
    ),
    Input(
        "lead_time_sd", "{unit}s", "Standard deviation of the lead time", 0.5,
        group="varies", scales_as="duration",
    ),
    Input(
        "supplier_order_cost", "money per order",
        "Paid once for an order to the supplier, on top of each line's order cost", 60,
        group="supplier",
    ),
    Input("min_order_value", "money", "Smallest order that the supplier takes", 500,
          group="supplier"),
    Input("free_freight_value", "money", "From this value, the supplier's order cost is waived",
          1500, group="supplier"),
    Input("reserved", "units", "Promised to customers. It comes off the stock on hand", 15,
          group="business"),
    Input(
        "usual_cycle", "{unit}s",
        "Without an order cost, we assume the one that makes this the best time between orders", 4,
        group="business", scales_as="duration", positive=True,
    ),
    Input(
        "exchange_rate", "your currency",
        "What one unit of the supplier's currency costs in your own", 1.17,
        group="business", positive=True,
    ),
    *(
        one
        for tier, (quantity, cost) in enumerate(BREAKS, 1)
        for one in (
            Input(quantity, "units", "From this quantity, an order has a lower unit cost",
                  500 * tier, group="break", positive=True),
            Input(cost, "money per unit", "What every unit of such an order costs", 8 - tier / 2,
                  group="break", positive=True),
        )
    ),
)  # fmt: skip

INPUTS = {declared.name: declared for declared in _DECLARED}

POLICY_INPUTS = {
    "m": Input("m", "periods", "Stock-out in each cycle of the policy to cost", 1, is_whole=True),
    "n": Input("n", "periods", "Time between its orders", 6, positive=True, is_whole=True),
}
ALL_INPUTS = INPUTS | POLICY_INPUTS

ALTERNATIVES = {one.instead_of: one.name for one in _DECLARED if one.instead_of}
"""For demand, holding_cost and lead_time: the input that may stand in its place."""


def names_in(*groups: str) -> tuple[str, ...]:
    return tuple(one.name for one in _DECLARED if one.group in groups)


def ways_to_give(name: str) -> tuple[str, ...]:
    """The input and its alternative, if it has one."""
    main = ALL_INPUTS[name].instead_of or name
    return (main, ALTERNATIVES[main]) if main in ALTERNATIVES else (main,)


MODEL_ARGUMENTS = tuple(name for name in names_in("model") if not INPUTS[name].instead_of)
LIMITS = names_in("limit")
PAPER_INPUTS = names_in("model", "limit")
SOLVER_INPUTS = (*PAPER_INPUTS, "demand_override", *names_in("break"))
LEVEL_INPUTS = (
    *SOLVER_INPUTS, "demand_sd", "lead_time", "lead_time_days", "lead_time_sd", "pack_size",
)  # fmt: skip
ORDER_INPUTS = (*LEVEL_INPUTS, "on_hand", "on_order", *names_in("supplier", "business"))
LABELS = ("sku", "location", "supplier")
ITEM_TEXTS = {
    "description": "The SKU's name",
    "supplier_sku": "The supplier's code for it",
    "currency": "That of its unit cost, if it is not your own",
    "discontinued": "Yes: it is never ordered",
    "replaced_by": "The SKU that takes over its sales history. It is itself discontinued",
}
"""The inputs that are words, and what each is. Only the week's jobs read them."""
ITEM_COLUMNS = (
    "status", "available", "lot", "expiry_date", "counted_on", "preferred",
)  # fmt: skip
"""Columns of an export of items or stock that are no inputs, but bear on them."""
REQUIRED = tuple(one.name for one in _DECLARED if one.required)
