"""The one loader: from files or live cells to a Business."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from workbook.loading.events import check_events_without_sales, events_of, where_events_go
from workbook.loading.money import with_ordinary_prices, with_own_currency
from workbook.loading.open_orders import in_own_units, read_open_lines, with_open_orders
from workbook.loading.purposes import Purpose
from workbook.loading.sales import read_sales, sales_of
from workbook.loading.skus import read_items, read_skus, with_keys_matched
from workbook.loading.sources import Sources
from workbook.loading.stock import with_todays_stock
from workbook.loading.suppliers import with_suppliers
from workbook.loading.time_unit import check_kept_time_unit
from workbook.loading.typed_demand import with_typed_demand, without_earlier_forecast
from workbook.side_tables import RECEIVED
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.business.assumptions import as_planned
from xlsolver.business.business import Business
from xlsolver.business.calendar import Calendar
from xlsolver.business.items import Items
from xlsolver.demand.outlook import Outlook, outlook_of
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import doubts_about
from xlsolver.tables.side.open_orders import OpenLines


@dataclass(frozen=True)
class Loaded:
    """A business, and the tables that it was read from, by which a message names a cell."""

    business: Business
    # A row for each item, with its supplier's terms.
    table: SkuTable
    open_lines: OpenLines | None
    history: History | None = None
    # The order numbers that are in use, on open lines and on finished ones.
    references: set[str] = field(default_factory=set)
    # Such as "on the sheet Events", for a message that asks for one.
    where_events_go: str = ""

    @cached_property
    def outlook(self) -> Outlook | None:
        return outlook_of(self.business) if self.business.sales else None

    @cached_property
    def table_under_forecast(self) -> SkuTable:
        """For the paper's results, with the forecast in place of demand where there is one."""
        if self.outlook is None:
            return self.table
        return _with_items(self.table, self.outlook.in_place_of_demand(_items_of(self.table)))

    @cached_property
    def table_as_planned(self) -> SkuTable:
        """The same, with the costs that are assumed, and no demand for what is not ordered."""
        table = self.table_under_forecast
        return _with_items(table, as_planned(_items_of(table), table.time_unit))


def load(sources: Sources, purpose: Purpose, calendar: Calendar, notices: Notices) -> Loaded:
    """Adds to the `notices` as it goes, so that they can be shown before an error too."""
    if purpose.as_business:
        check_kept_time_unit(sources)
    if purpose.joins_items:
        sources = with_keys_matched(sources, purpose)
    # The sales decide what the SKUs' table must hold, but are spoken of after it.
    of_sales = Notices()
    history = read_sales(sources, of_sales, calendar) if purpose.reads_sales else None
    if purpose.needs_sales and not history:
        raise UserError("There are no sales to replay. Add --sales FILE.")
    if purpose.joins_items:
        table = read_items(sources, purpose, history, calendar, notices)
    else:
        table = read_skus(sources, purpose, history, notices)
    notices += of_sales
    if history:
        table = with_typed_demand(table, sources, notices)
    return join(table, history, sources, purpose, calendar, notices)


def join(
    table: SkuTable,
    history: History | None,
    sources: Sources,
    purpose: Purpose,
    calendar: Calendar,
    notices: Notices,
) -> Loaded:
    """Joins the side tables to a table of SKUs."""
    table = with_terms(table, sources, purpose, history is not None, notices)
    business = Business.of_items(_items_of(table), table.time_unit, calendar)
    if history:
        business = with_sales(business, history, table, sources, notices)
        notices.reading(f"The sales cover {business.demand_history}.")
    elif purpose.reads_sales:
        check_events_without_sales(sources, notices)
    open_lines = read_open_lines(sources, notices) if purpose.reads_open_orders else None
    lines = in_own_units(open_lines, table) if open_lines else None
    if purpose.reads_open_orders and "on_hand" in table.columns:
        business = with_todays_stock(business, table, history, lines, sources, notices)
    if lines:
        business = with_open_orders(business, table, lines, notices)
    orders = [open_lines.entries] if open_lines else []
    if purpose.reads_open_orders and (log := sources.entries(RECEIVED)):
        orders.append(log)
    references = {reference for entries in orders for reference in entries.texts("reference")}
    return Loaded(business, table, open_lines, history, references, where_events_go(sources))


def with_terms(
    table: SkuTable, sources: Sources, purpose: Purpose, has_sales: bool, notices: Notices
) -> SkuTable:
    """With its suppliers' terms, and all its money in the planner's own currency."""
    has_levels = has_sales or "demand_sd" in table.columns
    if from_suppliers := purpose.from_suppliers(has_levels):
        table = with_suppliers(table, sources, from_suppliers, notices)
    if "exchange_rate" in purpose.used:
        table = with_own_currency(table, notices)
    return with_ordinary_prices(table) if purpose.as_business else table


def with_sales(
    business: Business, history: History, table: SkuTable | None, sources: Sources, notices: Notices
) -> Business:
    """`table` holds the business's items, if it has any."""
    business = replace(business, sales=sales_of(history, table, business.time_unit, notices))
    business = replace(business, events=events_of(business, table, sources, notices))
    if table is not None:
        business = without_earlier_forecast(business, table, sources)
    notices += doubts_about(business.demand_history, business.calendar.day)
    return business


def _items_of(table: SkuTable) -> Items:
    texts = table.texts | {"supplier": table.suppliers}
    return Items(table.keys, table.columns, texts, table.faults)


def _with_items(table: SkuTable, items: Items) -> SkuTable:
    return replace(table, columns=dict(items.figures), faults=items.faults)
