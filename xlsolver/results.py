"""The result columns and statuses, declared once."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Any

OK = "ok"
UNPROFITABLE = "unprofitable"
DO_NOT_STOCK = "do not stock"
NO_DEMAND = "no demand"
INFEASIBLE = "infeasible"
ERROR = "error"

STATUSES = {
    OK: "The best policy.",
    UNPROFITABLE: "The best policy, but it loses money. The note compares it with not stocking.",
    DO_NOT_STOCK: "Losing every sale costs less than any way of stocking it.",
    NO_DEMAND: "Demand is 0: no order, no cost.",
    INFEASIBLE: "No policy meets the limits. The note names those that clash.",
    ERROR: "An input is wrong. The note says which, and how to mend it.",
}


@dataclass(frozen=True)
class Result:
    """One result column. `{unit}` in its texts stands for the time unit."""

    field: str
    unit: str
    help: str
    number_format: str

    @property
    def name(self) -> str:
        return f"opt_{self.field}"

    @property
    def header(self) -> str:
        return self.name.replace("_", " ").capitalize()


RESULTS = (
    Result("m", "periods out of stock", "Planned stock-out at the end of each cycle", "0"),
    Result("n", "periods per cycle", "Periods from one delivery to the next", "0"),
    Result("cycle", "{unit}s between orders", "Time from one delivery to the next", "General"),
    Result("quantity", "units per order", "How much to order", "#,##0.00"),
    Result("max_stock", "units after delivery", "Stock once backorders are served", "#,##0.00"),
    Result("backorders", "units per cycle", "Demand that waits for the next delivery", "#,##0.00"),
    Result("lost_sales", "units per cycle", "Demand that goes elsewhere", "#,##0.00"),
    Result("fill_rate", "% served from stock", "Share of demand that does not wait or leave", "0%"),
    Result("cost", "money per {unit}", "Ordering, holding, backorders and lost sales", "#,##0.00"),
    Result("profit", "money per {unit}", "Margin on all demand, less the cost", "#,##0.00"),
    Result("status", "", "ok, or what needs a look", "General"),
    Result("note", "", "The reason for the status, and any default that was used", "General"),
    Result("limit_cost", "money per {unit}", "Profit given up to meet the limits", "#,##0.00"),
)  # fmt: skip
# These are shown only where their input is given, so that no released output grows wider.
BREAK_RESULTS = (Result("unit_cost", "money per unit", "The price paid, after breaks", "#,##0.00"),)
LEVEL_RESULTS = (
    Result("reorder_point", "min, in units", "Order when stock and open orders fall to this",
           "#,##0"),
    Result("order_up_to", "max, in units", "Order enough to bring them to this", "#,##0"),
    Result("safety_stock", "units", "Stock that is left, on average, when a delivery comes",
           "#,##0"),
    Result("expected_fill_rate", "% served from stock", "Under min and max, as demand varies",
           "0.00%"),
    Result("expected_cost", "money per {unit}", "Under min and max, as demand varies", "#,##0.00"),
    Result("expected_profit", "money per {unit}", "Margin on all demand, less the expected cost",
           "#,##0.00"),
)  # fmt: skip
ALL_RESULTS = (*RESULTS, *BREAK_RESULTS, *LEVEL_RESULTS)
TEXT_FIELDS = ("status", "note")
NUMBER_FIELDS = tuple(result.field for result in RESULTS if result.field not in TEXT_FIELDS)


def results_in(fields: Container[str]) -> list[Result]:
    return [result for result in ALL_RESULTS if result.field in fields]


@dataclass(frozen=True)
class Policy:
    """A policy and what it brings: the result columns without `opt_`.

    From scalar inputs each field is a number or text, and None where no value exists.
    From arrays each field is an array, with NaN where no value exists.
    """

    m: Any
    n: Any
    cycle: Any
    quantity: Any
    max_stock: Any
    backorders: Any
    lost_sales: Any
    fill_rate: Any
    cost: Any
    profit: Any
    status: Any
    note: Any
    limit_cost: Any


@dataclass(frozen=True)
class ExtendedPolicy(Policy):
    """What `solve` gives with price breaks or demand_sd. The other's fields are None."""

    unit_cost: Any = None
    reorder_point: Any = None
    order_up_to: Any = None
    safety_stock: Any = None
    expected_fill_rate: Any = None
    expected_cost: Any = None
    expected_profit: Any = None


def policy_of(fields: dict[str, Any]) -> Policy:
    return (ExtendedPolicy if len(fields) > len(RESULTS) else Policy)(**fields)
