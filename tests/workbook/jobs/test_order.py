"""Update forecast, Order today and Save purchase orders, on the made-up business."""

import pytest

from tests.support import books


def ordered(desk):
    desk.click("Order today")
    return {line["SKU"]: line for line in desk["Order today"].records() if line["Quantity"]}


def quantities(lines):
    return {sku: line["Quantity"] for sku, line in lines.items()}


def test_the_forecast_fills_a_cleared_demand_and_its_results(desk):
    first = desk["SKUs"].records()[0]
    desk["SKUs"].type(first["row"], "Demand", None)
    desk.click("Update forecast")
    after = desk["SKUs"].records()[0]
    assert after["Demand"] == pytest.approx(first["Demand"])
    assert after["Opt reorder point"] == first["Opt reorder point"]


def test_the_order_is_that_of_the_command(desk, run):
    printed = run("order", desk.path, f"--today={desk.today}", "-o", "-").rows
    expected = {row["sku"]: float(row["quantity"]) for row in printed if row["quantity"]}
    assert quantities(ordered(desk)) == expected


def test_goods_ticked_off_before_the_next_count_are_not_ordered_again(desk):
    desk["Open orders"].type(10, "Arrived", "x")
    desk["Open orders"].type(10, "Arrived on", desk.today)
    desk.click("Order today")
    (line,) = (row for row in desk["Stock today"].records() if row["Came since"])
    assert (line["SKU"], line["Stock today"]) == ("Napkins x2000", line["Counted"] + 80)


def test_what_is_saved_is_on_order_and_on_the_paper(desk, tmp_path):
    lines = ordered(desk)
    desk.click("Save purchase orders")
    assert {row["SKU"]: row["Quantity"] for row in desk["Open orders"].records()[5:]} == quantities(
        lines
    )
    (saved,) = tmp_path.glob("*purchase orders*.xlsx")
    papers = [books.records(sheet.values, "Item") for sheet in books.stored(saved)]
    on_paper = {row["item"]: row["quantity"] for rows in papers for row in rows if row["item"]}
    assert on_paper == quantities(lines)
    assert ordered(desk) == {}


def test_an_edit_after_saving_corrects_the_open_order(desk):
    row = next(iter(ordered(desk).values()))["row"]
    desk.click("Save purchase orders")
    count = len(desk["Open orders"].records())
    desk["Order today"].type(row, "Quantity", "some")
    assert f'D{row}: the quantity is "some"' in desk.click("Save purchase orders")
    desk["Order today"].type(row, "Quantity", 1000)
    desk.click("Save purchase orders")
    on_order = [line["Quantity"] for line in desk["Open orders"].records()]
    assert (len(on_order), on_order.count(1000)) == (count, 1)


def test_saving_lines_whose_skus_are_gone_names_the_first(desk):
    desk.click("Order today")
    skus = desk["SKUs"]
    skus.values = {(row, column): one for (row, column), one in skus.values.items() if row < 6}
    assert "!B6:" in desk.click("Save purchase orders")
