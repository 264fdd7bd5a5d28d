"""The columns of a purchase order, each declared once.

It goes to the supplier, so it shows nothing of margins, stock or reasons.
"""

from workbook.orders.lines import OrderLines
from workbook.results.columns import DAY, GENERAL, MONEY, TEXT, Listed
from xlsolver.cells.grid import serials_of
from xlsolver.inputs.currency import usable_rates

_PRICE = "#,##0.00##"


def columns_of(lines: OrderLines) -> list[Listed]:
    """In the supplier's currency. The last is added up. An empty column of words is left out."""
    rate = usable_rates(lines.figure("exchange_rate"))
    columns = [
        Listed("Item", lines.sku, TEXT, 36),
        Listed("Deliver to", lines.text("location"), TEXT, 16),
        Listed("Deliver by", serials_of(lines.arrival_date), DAY, 13),
        Listed("Packs", lines.quantity / lines.figure("pack_size"), GENERAL, 8),
        Listed("Quantity", lines.quantity, lines.quantity_format, 11),
        Listed("Unit price", lines.unit_cost / rate, _PRICE, 12),
        Listed("Amount", lines.value / rate, MONEY, 15),
    ]
    return [one for one in columns if one.number_format != TEXT or any(one.values)]
