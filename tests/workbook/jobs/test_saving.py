"""What Order today shows is what is saved."""

import openpyxl
import pytest

from tests.support.shop import column, count_text, day, sales_text


@pytest.fixture
def shop(monday):
    """With advice for Cups, Lids and Beans, on rows 6 to 8."""
    for row in (6, 7, 8):
        monday["SKUs"].type(row, "On hand", 20)
    monday.click("Order today")
    assert column(monday, "Order today", "SKU") == ["Cups", "Lids", "Beans"]
    return monday


def on_order(desk, *headers):
    return {row["SKU"]: tuple(row[one] for one in headers) for row in desk["Open orders"].records()}


def papers(desk):
    """By sheet of the newest file, all its cells."""
    newest = max(
        desk.path.parent.glob("*purchase orders*"), key=lambda path: path.stat().st_mtime_ns
    )
    book = openpyxl.load_workbook(newest, data_only=True)
    return {sheet.title: [cell for row in sheet.values for cell in row] for sheet in book}


def test_a_typed_cost_supplier_and_day_are_saved(shop):
    for header, value in (("Quantity", 100), ("Unit cost", 4.25), ("Supplier", "Other")):
        shop["Order today"].type(7, header, value)
    shop["Order today"].type(7, "Arrival date", "2027-01-20")
    assert "Its usual supplier is Packer" in shop.click("Save purchase orders")
    assert {"Lids", 4.25, 425} <= set(papers(shop)["PO Other"])
    assert "Lids" not in papers(shop)["PO Packer"]
    assert on_order(shop, "Supplier", "Reference", "Due date")["Lids"] == (
        "Other",
        "PO-20270104-3",
        46407,
    )


@pytest.mark.parametrize(
    ("header", "value"), [("Unit cost", 4), ("Supplier", "Other"), ("Arrival date", day(20))]
)
def test_such_an_edit_is_not_replaced_without_a_question(shop, header, value):
    shop.click("Order today")
    assert shop.told == []
    shop["Order today"].type(7, header, value)
    assert "Replace your changes?" in shop.click("Order today")


def test_a_typed_value_is_refused(shop):
    shop["Order today"].type(6, "Value", 1)
    assert "F6: the value is not the quantity times" in shop.click("Save purchase orders")
    assert on_order(shop) == {}


@pytest.mark.parametrize("days_later", [0, 14])
def test_old_advice_is_worked_out_again(shop, write, days_later):
    shop.today, shop.reply = day(days_later), "no"
    shop.click("Import", write(count_text({"Beans": 50, "Cups": 50, "Lids": 50}), "stock.csv"))
    before = column(shop, "Order today", "Quantity")
    assert "Save it all the same?" in shop.click("Save purchase orders")
    assert on_order(shop) == {}
    assert column(shop, "Order today", "Quantity") != before


def test_old_advice_that_is_saved_all_the_same_is_not_overdue(shop):
    shop.today = day(14)
    shop.click("Save purchase orders")
    assert set(on_order(shop, "Due date").values()) == {(46391 + 21,)}


def test_open_orders_follows_a_changed_sku_and_a_deleted_row(shop):
    shop.click("Save purchase orders")
    sheet, cups = shop["Order today"], on_order(shop, "Quantity")["Cups"]
    for place in range(1, 19):
        sheet.put(7, place, None)
        sheet.put(8, place, None)
    sheet.type(6, "SKU", "Lids")
    said = shop.click("Save purchase orders")
    assert on_order(shop, "Quantity") == {"Lids": cups}
    assert "Nothing is left of PO-20270104-2" in said
    assert papers(shop)["PO Packer"][0] == "Amended purchase order"


def test_a_line_that_has_arrived_cannot_be_changed_but_another_can(shop):
    shop.click("Save purchase orders")
    shop.today = day(7)
    shop.click("Receive", "8:8")
    shop["Order today"].type(6, "Quantity", 11)
    assert "(1 amended)" in shop.click("Save purchase orders")
    shop["Order today"].type(8, "Quantity", 11)
    assert '"Beans" on PO-20270104-2 has arrived' in shop.click("Save purchase orders")
    assert sorted(on_order(shop)) == ["Cups", "Lids"]
    assert on_order(shop, "Quantity")["Cups"] == (11,)


def test_a_line_for_a_supplier_that_had_none_is_due_after_the_lead_time(monday):
    monday["SKUs"].type(6, "On hand", 5000)
    monday.click("Order today")
    monday["Order today"].type(12, "SKU", "Beans")
    monday["Order today"].type(12, "Quantity", 30)
    monday.click("Save purchase orders")
    assert on_order(monday, "Supplier", "Due date")["Beans"] == ("Roaster", 46391 + 7)


def test_a_number_is_not_given_out_again_once_its_order_has_come(shop):
    shop.click("Save purchase orders")
    shop.click("Cancel", "6:8")
    shop.click("Order today")
    assert set(column(shop, "Order today", "Reference")) == {"PO-20270104-3", "PO-20270104-4"}


def test_a_figure_typed_under_demand_counts(shop):
    shop.click("Update forecast")
    shop["SKUs"].type(6, "Demand", 0)
    assert '0 for "Beans"' in shop.click("Order today")
    assert "Beans" not in column(shop, "Order today", "SKU")
    shop.click("Update forecast")
    assert column(shop, "SKUs", "Demand override") == [0, None, None]
    shop.click("Order today")
    assert "Beans" not in column(shop, "Order today", "SKU")


def test_a_sku_that_seems_renamed_is_offered_replaced_by(shop, write):
    shop.today = day(7)
    said = shop.click("Import", write(sales_text(0, 6).replace("Beans", "Beans 1kg"), "sales.csv"))
    assert '"Beans" sold nothing' in said
    assert '"Beans 1kg"' in said
    assert "Replaced by" in said


def test_an_amended_order_does_not_repeat_a_cancelled_line(shop):
    shop.click("Save purchase orders")
    shop.reply = "no"
    shop.click("Cancel", "6:6")
    shop["Order today"].type(7, "Quantity", 11)
    assert 'now has 0 of "Cups"' in shop.click("Save purchase orders")
    shop["Order today"].type(6, "Quantity", 0)
    shop.click("Save purchase orders")
    assert "Cups" not in papers(shop)["PO Packer"]


def test_an_order_typed_after_the_advice_makes_it_old(shop):
    shop.click("Update forecast")
    shop["Open orders"].type(6, "SKU", "Cups")
    shop["Open orders"].type(6, "Quantity", 400)
    assert "have changed since this advice" in shop.click("Save purchase orders")
