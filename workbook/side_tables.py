"""The tables beside the SKUs, each declared once.

Their flags, their sheets and buttons, what the macros send, and their lines under Answers all
derive from here.
"""

from dataclasses import dataclass, field

from xlsolver.tables.side.columns import Holds, ReadingRules, SideColumn, SideLayout
from xlsolver.tables.side.events import EVENT_RULES
from xlsolver.tables.side.open_orders import OPEN_ORDER_RULES
from xlsolver.tables.side.supplier_columns import SUPPLIER_RULES

SKUS = "skus"
SALES = "sales"
STOCK_COUNT = "stock count"
STOCK_OUTS = "stock outs"
OPEN_ORDERS = "open orders"
RECEIVED = "received"
SUPPLIERS = "suppliers"
EVENTS = "events"


@dataclass(frozen=True)
class SideTable:
    # Its word under Answers. With hyphens, it is also its flag.
    kind: str
    # Sales have many layouts, and a reader of their own.
    columns: tuple[SideColumn, ...] = ()
    # The commands that take it as a file, and what --help says of it.
    commands: tuple[str, ...] = ()
    help: str = ""
    # Its sheet, if it has one: what stands above the table, and the buttons there.
    hint: str = ""
    buttons: tuple[str, ...] = ()
    # Whether the planner types its rows.
    is_typed: bool = False
    rules: ReadingRules = field(default_factory=ReadingRules)

    @property
    def flag(self) -> str:
        return f"--{self.kind.replace(' ', '-')}"

    @property
    def identifier(self) -> str:
        return self.kind.replace(" ", "_")

    @property
    def has_sheet(self) -> bool:
        return bool(self.hint)

    @property
    def layout(self) -> SideLayout:
        return SideLayout(self.identifier, self.columns, self.rules)

    @property
    def sheet_columns(self) -> list[SideColumn]:
        return sorted((one for one in self.columns if one.place), key=lambda one: one.place)


_DECLARED = (
    SideTable(
        SALES,
        commands=("order", "replay", "report", "schedule", "template"),
        help="A sales history. Its forecast takes the place of demand.",
        hint="Click Import and pick the export, or clear this table and paste the whole history"
        " at A5. OOS in a cell means out of stock, and ? that no export has covered it.",
        buttons=("Import", "Update forecast"),
    ),
    SideTable(
        STOCK_COUNT,
        columns=(
            SideColumn("sku", is_needed=True),
            SideColumn("on_hand", Holds.UNITS, is_needed=True),
            SideColumn("location"),
        ),
        hint="Paste the count at A5, with its headers, and click Import count. It goes into"
        " On hand. Lines that match no SKU stay here.",
        buttons=("Import count",),
    ),
    SideTable(
        STOCK_OUTS,
        columns=(
            SideColumn("sku", is_needed=True),
            SideColumn("from", Holds.DATE, is_needed=True),
            SideColumn("to", Holds.DATE, is_needed=True),
            SideColumn("location"),
        ),
        commands=("order", "replay", "report", "forecast"),
        help="Times out of stock (sku, from, to), or a grid of in-stock flags by SKU and period.",
    ),
    SideTable(
        OPEN_ORDERS,
        columns=(
            SideColumn("sku", is_needed=True, place=1, width=30),
            SideColumn("quantity", Holds.UNITS, is_needed=True, place=2, width=12),
            SideColumn("due_date", Holds.DATE, place=3, width=13),
            SideColumn("location", place=8),
            SideColumn("supplier", place=6, width=24),
            SideColumn("reference", place=7, width=18),
            SideColumn("received", Holds.TICK, place=4, width=11, title="Arrived"),
            SideColumn("status"),
            SideColumn("cancelled", Holds.TICK),
            SideColumn("received_date", Holds.DATE, place=5, width=13, title="Arrived on"),
            SideColumn("unit"),
            SideColumn("stock_unit"),
            SideColumn("conversion_factor", Holds.NUMBER),
            SideColumn("base_quantity", Holds.NUMBER),
            SideColumn("pack_size", Holds.NUMBER),
        ),
        rules=OPEN_ORDER_RULES,
        commands=("order", "report", "schedule", "template"),
        help="Orders on their way: sku, quantity, due_date.",
        hint="When goods come, select their lines and click Receive. Or type the units (x for all)"
        " under Arrived, and the day. Finished lines move to Received.",
        buttons=("Receive", "Cancel", "Order today"),
        is_typed=True,
    ),
    SideTable(
        RECEIVED,
        columns=(
            SideColumn("sku", is_needed=True, place=1, width=30),
            SideColumn("quantity", Holds.UNITS, place=2, width=12),
            SideColumn("received_date", Holds.DATE, place=3, width=13, title="Arrived on"),
            SideColumn("cancelled", Holds.UNITS, place=4, width=12),
            SideColumn("due_date", Holds.DATE, place=5, width=13),
            SideColumn("supplier", place=6, width=24),
            SideColumn("reference", place=7, width=18),
            SideColumn("location", place=8),
            SideColumn("note", place=9, width=50),
        ),
        hint="Goods are added to a count of that day or an earlier one. Correct a line here, or add"
        " one for goods that came without an order.",
        is_typed=True,
    ),
    SideTable(
        SUPPLIERS,
        columns=(
            SideColumn("supplier", is_needed=True, place=1, width=30),
            SideColumn("supplier_order_cost", Holds.MONEY, place=4, width=21),
            SideColumn("min_order_value", Holds.MONEY, place=5, width=21),
            SideColumn("free_freight_value", Holds.MONEY, place=6, width=21),
            SideColumn("order_days", place=3, width=21),
            SideColumn("lead_time", Holds.NUMBER, place=2, width=21),
            SideColumn("lead_time_days", Holds.NUMBER),
            SideColumn("address", place=7, width=40),
            SideColumn("email", place=8, width=28),
            SideColumn("currency", place=9, width=11),
            SideColumn("exchange_rate", Holds.NUMBER, place=10, width=15),
            SideColumn("supplier_id", place=11, title="Code"),
        ),
        rules=SUPPLIER_RULES,
        commands=("order", "replay", "report", "schedule", "template"),
        help="Each supplier's terms, lead_time and order_days.",
        hint="Lead time is in {unit}s. Order days are like Mon, Thu. A SKU's own lead time wins"
        " over its supplier's.",
        is_typed=True,
    ),
    SideTable(
        EVENTS,
        columns=(
            SideColumn("sku", is_needed=True, place=1, width=30),
            SideColumn("from", Holds.DATE, is_needed=True, place=2, width=13),
            SideColumn("to", Holds.DATE, place=3, width=13),
            SideColumn("event", is_needed=True, place=4, width=16),
            SideColumn("uplift", Holds.NUMBER, place=5, width=10),
            SideColumn("quantity", Holds.UNITS, place=6, width=12),
            SideColumn("location", place=7),
            SideColumn("note", place=8, width=50),
        ),
        rules=EVENT_RULES,
        commands=("order", "forecast", "replay", "report", "schedule", "template"),
        help="Stock-outs, promotions and extra orders: sku, from, to, event.",
        hint="A blank SKU means all. Out of stock: leave To blank while it lasts. Promotion: Uplift"
        " 3 is three times the usual, blank is learnt. Extra: a known order of that Quantity.",
        is_typed=True,
    ),
)
SIDE_TABLES = {table.kind: table for table in _DECLARED}


def side_tables_of(command: str) -> list[SideTable]:
    return [table for table in _DECLARED if command in table.commands]
