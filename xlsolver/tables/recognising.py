"""What a table holds. It is sure only where the signs agree, as a wrong kind goes unseen."""

from xlsolver.cells.grid import Grid
from xlsolver.inputs.lead_time import LEAD_TIMES
from xlsolver.tables.sampling import any_names_in
from xlsolver.tables.signs import Signs

__all__ = ["any_names_in", "is_price_list", "likely_kinds"]

_SKUS = "skus"
_COUNT = "stock count"
_SALES = "sales"
_ORDERS = "open orders"
_SUPPLIERS = "suppliers"
_EVENTS = "events"

# Lines of sales and of orders may have these too. Any other input belongs to a list of items.
_INPUTS_OF_LINES = frozenset(("unit_cost", "price", "demand", "pack_size", "exchange_rate"))
_SUPPLIER_TERMS = frozenset(
    ("supplier_order_cost", "min_order_value", "free_freight_value", "order_days")
)
_INPUTS_OF_SUPPLIERS = _SUPPLIER_TERMS | {
    "lead_time",
    "lead_time_days",
    "lead_time_sd",
    "order_cost",
    "min_order",
    "exchange_rate",
}
# With fewer lines for each SKU, a table is no history by its shape alone.
_LINES_OF_A_HISTORY = 3
# A list of items may repeat a few.
_LINES_OF_A_LIST = 1.5


def likely_kinds(grid: Grid) -> list[str]:
    """Exactly one kind where it is sure. Otherwise several, the likeliest first."""
    signs = Signs(grid)
    if signs.runs:
        return _with_periods(signs)
    if signs.lists_events:
        return [_EVENTS]
    if kinds := _without_skus(signs):
        return kinds
    if signs.has_from_and_to and signs.dates and not signs.figures:
        return [_EVENTS, _SKUS]
    if signs.is_known_sales_export:
        return [_SALES]
    if signs.stock and not signs.quantities:
        return _with_stock(signs)
    if signs.item_inputs - _INPUTS_OF_LINES:
        return _with_item_inputs(signs)
    if signs.speak_of_buying or signs.has_due_date:
        return _like_orders(signs)
    return _dated(signs) if signs.dates else _undated(signs)


def is_price_list(grid: Grid) -> bool:
    """Whether it surely has a line for each item, with its cost or its supplier."""
    if likely_kinds(grid) != [_SKUS]:
        return False
    signs = Signs(grid)
    if signs.item_inputs & {"unit_cost", "price"}:
        return True
    # Without a second column of words, a supplier on two lines is only a slip.
    may_name_items = len(signs.texts) > 1 and not signs.lists_sellers
    return signs.say("sellers") and (signs.names_sku or may_name_items)


def _with_periods(signs: Signs) -> list[str]:
    """A column for each period."""
    if signs.has_periods_of_stock:
        return [_COUNT, _SKUS, _SALES]
    if signs.stock or signs.item_inputs - {"price", "demand"}:
        return [_SKUS, _SALES]
    if signs.speak_of_buying:
        return [_ORDERS, _SALES]
    return [_SALES]


def _without_skus(signs: Signs) -> list[str]:
    """Nothing, unless the table may be a list of suppliers."""
    has_stock = bool(signs.stock) and not signs.has_only_balances_of_money
    has_units = has_stock or bool(signs.quantities)
    if signs.names_sku or has_units or signs.item_inputs - _INPUTS_OF_SUPPLIERS:
        return []
    if signs.speak_of_buying and signs.dates:
        return []
    has_terms = bool(signs.names & _SUPPLIER_TERMS)
    if signs.lists_sellers:
        # Beside a supplier, an unknown header may be that of the SKUs.
        is_sure = has_terms or signs.has_contacts or not signs.has_unknown_texts
        return [_SUPPLIERS] if is_sure else [_SUPPLIERS, _SKUS]
    if signs.say("sellers") or signs.lines_per_sku > _LINES_OF_A_LIST:
        return []
    if has_terms:
        return [_SUPPLIERS]
    if signs.has_contacts:
        # A list of customers has contacts too, but no lead times.
        return [_SUPPLIERS] if signs.item_inputs & set(LEAD_TIMES) else [_SUPPLIERS, _SKUS]
    # "No." and "Name" head suppliers as well as items.
    has_suppliers_figures = bool(signs.item_inputs) or "currency" in signs.names
    return [_SUPPLIERS, _SKUS] if has_suppliers_figures and "supplier" in signs.names else []


def _with_stock(signs: Signs) -> list[str]:
    """Its units are called stock."""
    is_history = bool(signs.dates) and signs.lines_per_sku > _LINES_OF_A_LIST
    if is_history and signs.speak_of_selling:
        # On an invoice's line, "Stock Qty" is what was sold, in the stock's unit.
        may_be_purchases = signs.speak_of_buying or signs.say("sellers")
        return [_SALES] if signs.has_invoice_numbers and not may_be_purchases else [_SALES, _COUNT]
    if signs.speak_of_buying and (is_history or signs.has_due_date):
        return [_ORDERS, _SKUS, _COUNT]
    if signs.item_inputs or "supplier" in signs.names:
        return [_SKUS]
    lists_lots = is_history and signs.has_only_expiry_dates
    return [_COUNT, _SKUS] if signs.has_unknown_figures and not lists_lots else [_COUNT]


def _with_item_inputs(signs: Signs) -> list[str]:
    if signs.has_only_expiry_dates or not signs.quantities:
        return [_SKUS]
    if signs.speak_of_buying or signs.has_due_date:
        return [_ORDERS, _SKUS]
    if signs.lines_per_sku > _LINES_OF_A_LIST:
        return [_SALES, _SKUS, _ORDERS]
    return [_SKUS, _ORDERS, _SALES]


def _like_orders(signs: Signs) -> list[str]:
    """It speaks of buying, or has a due date, which customers' orders and invoices have too."""
    if signs.speak_of_selling:
        return [_ORDERS, _SALES] if signs.speak_of_buying else [_SALES, _ORDERS]
    if signs.stock:
        return [_SKUS, _ORDERS]
    if not signs.quantities:
        if signs.speak_of_buying and signs.has_due_date:
            return [_ORDERS]
        return [_SKUS, _ORDERS] if signs.item_inputs else [_ORDERS, _SKUS, _SALES]
    # "Purchase date" is the customer's word in some shops.
    if signs.has_sale_date and not (signs.has_due_date or signs.say("sellers")):
        return [_ORDERS, _SALES]
    if signs.speak_of_buying or signs.say("sellers") or not signs.has_sale_date:
        return [_ORDERS]
    return [_ORDERS, _SALES]


def _dated(signs: Signs) -> list[str]:
    is_list = signs.lines_per_sku <= _LINES_OF_A_LIST
    if is_list and signs.item_inputs and not signs.quantities:
        return [_SKUS, _SALES, _ORDERS] if signs.has_unknown_figures else [_SKUS]
    if signs.stock:
        return [_SKUS, _SALES, _COUNT] if is_list else [_SALES, _COUNT]
    if signs.speak_of_selling:
        if signs.say("sellers"):
            return [_SALES, _ORDERS]
        return [_SALES] if signs.has_sale_date or not is_list else [_SALES, _SKUS]
    if signs.say("sellers") or len(signs.dates) > 1:
        return [_ORDERS, _SALES, _COUNT]
    if signs.moves_like_stock or signs.speak_of_stock:
        return [_COUNT, _SALES, _ORDERS]
    if is_list:
        return [_ORDERS, _COUNT, _SALES, _SKUS]
    return [_SALES] if _is_plain_history(signs) else [_SALES, _ORDERS, _COUNT]


def _is_plain_history(signs: Signs) -> bool:
    """Dates, SKUs that come back, and quantities, with nothing that purchases would have."""
    has_cost_alone = "unit_cost" in signs.item_inputs and "price" not in signs.item_inputs
    if has_cost_alone or signs.has_unknown_texts or signs.has_bills:
        return False
    lists_orders = signs.say("ordering") or "reference" in signs.names
    if lists_orders and not signs.has_numbers_of_sales:
        return False
    is_long = signs.lines_per_sku >= _LINES_OF_A_HISTORY
    return is_long and signs.has_sale_date and bool(signs.quantities)


def _undated(signs: Signs) -> list[str]:
    if signs.stock:
        if signs.item_inputs:
            return [_SKUS]
        is_stock_report = {"location", "reserved"} <= signs.names and not signs.speak_of_selling
        return [_COUNT] if is_stock_report and not signs.say("sellers") else [_SKUS, _COUNT]
    if "demand" in signs.item_inputs:
        if "unit_cost" in signs.item_inputs:
            return [_SKUS]
        # Its dates may be bare numbers of years and months.
        return [_SALES, _SKUS] if "date" in signs.names else [_SKUS, _SALES]
    if signs.quantities:
        # A bare "Qty" may be in stock, sold or on order.
        if signs.speak_of_selling:
            return [_SALES, _SKUS, _COUNT]
        if signs.item_inputs or signs.say("sellers"):
            return [_SKUS, _COUNT, _ORDERS, _SALES]
        return [_COUNT, _SALES, _ORDERS]
    if signs.item_inputs or (signs.names_sku and not signs.figures):
        return [_SKUS]
    if len(signs.figures) == 1 and not signs.say("sellers"):
        return [_COUNT, _SKUS, _SALES, _ORDERS, _SUPPLIERS]
    return [_SKUS, _COUNT, _SUPPLIERS, _ORDERS, _SALES]
