"""A shop whose three SKUs sell the same every day, and its exports."""

from datetime import date, timedelta

# A Monday, after ten weeks of sales.
START = date(2027, 1, 4)
DAILY = {"Beans": 10, "Cups": 4, "Lids": 7}
SUPPLIERS = {"Beans": "Roaster", "Cups": "Packer", "Lids": "Packer"}


def day(number):
    return START + timedelta(number)


def items_text(stock):
    lines = [
        f"{sku},5,9,1,{SUPPLIERS[sku]},{units}" for sku, units in zip(DAILY, stock, strict=True)
    ]
    return "\n".join(["SKU,Unit cost,Price,Lead time,Supplier,On hand", *lines])


def sales_text(first, last):
    days = map(day, range(first, last + 1))
    lines = [f"{one},{sku},{units}" for one in days for sku, units in DAILY.items()]
    return "\n".join(["date,sku,units sold", *lines])


def count_text(counts, counted_on=None):
    """`counts` is by SKU."""
    header, ending = ("", "") if counted_on is None else (",Counted on", f",{counted_on}")
    lines = [f"{sku},{units}{ending}" for sku, units in counts.items()]
    return "\n".join([f"SKU,On hand{header}", *lines])


def orders_text(lines):
    """Each line is a SKU, its units, its due date and its order number."""
    return "\n".join(
        ["sku,quantity,due_date,reference", *(",".join(map(str, one)) for one in lines)]
    )


def column(desk, sheet, header):
    return [row[header] for row in desk[sheet].records()]


def stock(desk):
    """Clicks Order today."""
    desk.click("Order today")
    return column(desk, "Stock today", "Stock today")
