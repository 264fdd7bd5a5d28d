"""Today's stock, through late deliveries and missed counts."""

import pytest

from tests.support.shop import column, count_text, day, orders_text, sales_text, stock

ORDERS = [("Beans", 50, day(0), "A1"), ("Cups", 20, day(3), "A1"), ("Lids", 30, day(9), "B2")]


@pytest.fixture
def shop(monday, write):
    monday.click("Import", write(orders_text(ORDERS), "open orders.csv"))
    return monday


@pytest.fixture
def goes_on(shop, write):
    """To a later day, with the sales up to it and perhaps a count."""

    def to(number, *count):
        shop.today = day(number)
        files = [write(sales_text(0, number - 1), "sales.csv")]
        files += [write(count_text(*count), "stock.csv")] if count else []
        return shop.click("Import", *files)

    return to


def test_a_clean_week_asks_nothing(shop, goes_on):
    shop["Open orders"].type(6, "Arrived", "x")
    shop["Open orders"].type(7, "Arrived", "x")
    goes_on(7, {"Beans": 180, "Cups": 92, "Lids": 101})
    assert shop.told == []
    assert (stock(shop), shop.told) == ([180, 92, 101], [])
    assert column(shop, "Open orders", "SKU") == ["Lids"]
    assert column(shop, "Received", "Quantity") == [50, 20]


def test_goods_that_come_a_day_late_are_in_stock_from_then(shop, goes_on):
    goes_on(1)
    shop["Open orders"].type(6, "Arrived", "x")
    assert stock(shop) == [240, 96, 143]
    goes_on(3)
    assert stock(shop) == [220, 88, 129]


def test_goods_that_came_early_and_were_counted_are_there_once(shop, goes_on):
    shop["Open orders"].type(8, "Arrived", "x")
    assert stock(shop) == [200, 100, 150]
    assert "taken to be in the count" in shop.told[0]
    goes_on(10)
    assert stock(shop)[2] == 150 - 70


def test_a_count_has_its_own_day(shop, goes_on):
    goes_on(7, {"Beans": 160, "Cups": 84, "Lids": 122}, day(4))
    assert stock(shop) == [130, 72, 101]
    assert column(shop, "Stock today", "Days ago") == [3] * 3


def test_the_day_of_the_last_count_can_be_corrected_on_start(shop, goes_on):
    goes_on(7, {"Beans": 160, "Cups": 84, "Lids": 122})
    shop["Start"].put(11, 2, day(4))
    assert stock(shop) == [130, 72, 101]


@pytest.mark.parametrize("is_typed", [True, False])
def test_one_sku_is_counted_alone(shop, goes_on, is_typed):
    if is_typed:
        goes_on(2)
        shop["SKUs"].type(7, "On hand", 55)
    else:
        goes_on(2, {"Cups": 55})
    assert stock(shop) == [180, 55, 136]
    goes_on(4)
    assert stock(shop) == [160, 47, 122]


def test_an_older_count_leaves_a_later_one(shop, goes_on):
    goes_on(5, {"Cups": 55})
    goes_on(7, {"Beans": 160, "Cups": 84, "Lids": 122}, day(4))
    assert stock(shop) == [130, 47, 101]


def test_three_weeks_without_a_count(shop, goes_on):
    goes_on(21)
    assert stock(shop) == [0, 16, 3]
    assert column(shop, "Stock today", "Note")[0] == "10 more were sold than were there."
    assert column(shop, "Stock today", "Days ago") == [21] * 3
    assert "Beans" in column(shop, "Order today", "SKU")


def test_days_without_sales_since_the_count_are_told(shop):
    shop.today = day(3)
    assert stock(shop) == [200, 100, 150]
    assert "up to 3 days of sales since the count" in shop.told[0]


@pytest.mark.parametrize(("reply", "cups"), [("yes", 0), ("no", 72)])
def test_a_count_without_its_zeros_is_asked_about(shop, goes_on, reply, cups):
    shop.reply = reply
    assert 'lacks "Cups"' in goes_on(7, {"Beans": 130, "Lids": 101})
    assert stock(shop) == [130, cups, 101]


def test_a_count_far_from_the_last_is_asked_about(shop, goes_on):
    shop.agrees = False
    assert "has 3600 units" in goes_on(7, {"Beans": 1560, "Cups": 840, "Lids": 1200}).replace(
        ",", ""
    )
    assert column(shop, "SKUs", "On hand") == [200, 100, 150]


def test_an_order_that_never_comes_is_not_counted_and_is_cancelled(shop, goes_on):
    goes_on(45, {"Beans": 130, "Cups": 72, "Lids": 101})
    assert "Long overdue" in shop.click("Order today")
    assert column(shop, "Stock today", "On order") == [0, 0, 0]
    shop.click("Cancel", "6:6")
    assert column(shop, "Open orders", "SKU") == ["Lids"]
    assert column(shop, "Received", "Cancelled") == [50, 20]


def test_a_list_pasted_over_a_longer_one_is_flagged(shop):
    for header, value in zip(("SKU", "Quantity", "Due date", "Reference"), ORDERS[2], strict=True):
        shop["Open orders"].type(6, header, value)
    assert 'counted twice: 30 of "Lids"' in shop.click("Order today")


@pytest.mark.parametrize(("reply", "expected"), [("yes", [240, 116, 143]), ("no", [240, 96, 143])])
def test_an_order_is_received_whole_or_by_line(shop, goes_on, reply, expected):
    goes_on(1)
    shop.reply = reply
    shop.click("Receive", "6:6")
    assert stock(shop) == expected


@pytest.mark.parametrize(("reply", "lids"), [("yes", 150), ("no", 180)])
def test_goods_received_on_the_day_of_a_count_are_asked_about(shop, reply, lids):
    shop.reply = reply
    assert "in the count of 2027-01-04 already?" in shop.click("Receive", "8:8")
    assert stock(shop)[2] == lids


@pytest.mark.parametrize(("reply", "lids"), [("yes", 131), ("no", 161)])
def test_a_count_after_receive_asks_likewise(shop, goes_on, reply, lids):
    shop.today, shop.reply = day(7), reply
    shop.click("Receive", "8:8")
    assert "in the count of 2027-01-11 already?" in goes_on(
        7, {"Beans": 130, "Cups": 72, "Lids": 131}
    )
    assert stock(shop)[2] == lids


def test_a_part_comes_and_the_planners_own_cells_stay_with_their_lines(shop):
    sheet = shop["Open orders"]
    for row, note in ((5, "Call"), (6, "Ann"), (7, "0010"), (8, day(5))):
        sheet.put(row, 12, note)
    for row, units in ((6, "x"), (7, 5)):
        sheet.type(row, "Arrived", units)
        sheet.type(row, "Arrived on", day(0))
    assert stock(shop) == [250, 105, 150]
    rows = [(row["SKU"], row["Quantity"], row["Arrived"]) for row in sheet.records()]
    assert rows == [("Cups", 15, None), ("Lids", 30, None)]
    assert (sheet.values[6, 12], sheet.formats[7, 12]) == ("0010", "yyyy-mm-dd")
    assert column(shop, "Received", "Note")[0] == "Call: Ann"


def test_a_list_that_lags_behind_brings_nothing_back(shop, goes_on, write):
    goes_on(1)
    shop["Open orders"].type(6, "Arrived", "x")
    shop["Open orders"].type(7, "Arrived", 5)
    assert "not counted again" in shop.click(
        "Import", write(orders_text(ORDERS), "open orders.csv")
    )
    assert column(shop, "Open orders", "Quantity") == [15, 30]


def test_lines_that_a_list_has_lost_are_asked_about_and_can_come_back(shop, write):
    said = shop.click("Import", write(orders_text(ORDERS[1:]), "open orders.csv"))
    assert 'will count as on order: 50 of "Beans"' in said
    assert column(shop, "Open orders", "SKU") == ["Cups", "Lids"]
    shop.click("Import", write(orders_text(ORDERS), "open orders.csv"))
    assert column(shop, "Open orders", "SKU") == ["Cups", "Lids", "Beans"]


@pytest.mark.parametrize("receives_first", [True, False])
def test_goods_that_were_due_before_fridays_count_are_asked_about(shop, goes_on, receives_first):
    shop.today, shop.reply = day(7), {"whole-order": "no", "in-count": "yes"}
    steps = [lambda: shop.click("Receive", "6:6"), lambda: goes_on(7, {"Beans": 210}, day(4))]
    for step in steps if receives_first else reversed(steps):
        step()
    assert stock(shop)[0] == 180


def test_a_weeks_total_is_shared_out_after_a_count_within_it(shop, write):
    shop.today = day(7)
    totals = write(f"SKU,{day(-7)},{day(0)}\nBeans,70,70\nCups,28,28\nLids,49,49", "sales.csv")
    shop.click("Import", totals, write(count_text({"Beans": 160}, day(4)), "stock.csv"))
    assert stock(shop) == [130, 72, 101]
    assert "spread evenly" in shop.told[0]


@pytest.mark.parametrize(("counted", "asks"), [("Beans", False), ("Cups", True)])
def test_a_line_that_falls_needs_a_count_of_its_own_sku(shop, write, counted, asks):
    shop.today = day(2)
    fallen = write(orders_text([("Beans", 10, day(0), "A1"), *ORDERS[1:]]), "open orders.csv")
    said = shop.click("Import", fallen, write(count_text({counted: 150}), "stock.csv"))
    assert ("receive them first" in said) == asks


def test_an_order_saved_here_follows_the_other_systems_list(monday, write):
    def imported(*lines):
        return monday.click("Import", write(orders_text([*lines, ORDERS[2]]), "open orders.csv"))

    monday["SKUs"].type(6, "On hand", 0)
    monday.click("Order today")
    monday.click("Save purchase orders")
    (ours,) = monday["Open orders"].records()
    assert "Both count" in imported(("Beans", 999, day(7), "E7"))
    imported(("Beans", ours["Quantity"], day(7), ours["Reference"]))
    imported()
    assert column(monday, "Open orders", "SKU") == ["Lids"]


def test_a_receipt_that_fits_no_sku_is_told(shop):
    shop["Open orders"].type(6, "SKU", "Baens")
    shop["Open orders"].type(6, "Arrived", "x")
    assert '"Baens" are in no stock' in shop.click("Order today")


def test_cells_that_stand_apart_from_the_list_stay(shop):
    shop["Open orders"].put(6, 12, "VAT")
    shop["Open orders"].type(6, "Arrived", "x")
    shop.click("Order today")
    assert shop["Open orders"].values[6, 12] == "VAT"


def test_a_count_that_cannot_be_read_is_not_taken_for_none(shop, goes_on):
    assert "lacks" not in goes_on(7, {"Beans": 130, "Cups": "#REF!", "Lids": 101})
    assert stock(shop) == [130, 72, 101]


def test_a_count_that_repeats_the_last_is_doubted(shop, goes_on):
    said = goes_on(2, {"Beans": 200, "Cups": 100, "Lids": 150})
    assert "just the stock that was counted on 2027-01-04" in said


def test_an_on_order_that_a_new_count_does_not_renew_is_told(shop, goes_on):
    shop["SKUs"].type(7, "On order", 400)
    assert '"Cups" still count the figure under On order' in goes_on(2, {"Cups": 90})


def test_the_lines_of_a_blanket_order_are_told_apart_by_their_days(monday, write):
    lines = [("Beans", 50, day(1), "A1"), ("Beans", 50, day(20), "A1")]
    blanket = write(orders_text(lines), "open orders.csv")
    monday.click("Import", blanket)
    monday.today, monday.reply = day(1), "no"
    monday.click("Receive", "6:6")
    monday.click("Import", blanket)
    assert column(monday, "Open orders", "Due date") == [46391 + 20]
