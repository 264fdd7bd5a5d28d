"""Exports of sales, for any days and branches, joined in a workbook."""

from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from tests.support.desk import Desk

# A Monday, after ten weeks of sales.
START = date(2027, 1, 4)
DAILY = {"Beans": 10, "Cups": 4, "Lids": 7}
ITEMS = "SKU,Unit cost,Price,Lead time,On hand\n" + "".join(f"{sku},5,9,1,30\n" for sku in DAILY)
THIS_WEEK = str(START)


@pytest.fixture
def export(write):
    """Each day from `first` to `last`, which count from START, sells `times` the usual."""

    def make(first, last, name="sales.csv", times=1, locations=(), dates="%Y-%m-%d"):
        lines = ["date,sku,quantity" + ",location" * bool(locations)]
        for number in range(first, last + 1):
            day = (START + timedelta(number)).strftime(dates)
            for place in [f",{one}" for one in locations] or [""]:
                lines += [f"{day},{sku},{units * times}{place}" for sku, units in DAILY.items()]
        return write("\n".join(lines), name)

    return make


@pytest.fixture
def new_desk(empty):
    return Desk(empty, START)


@pytest.fixture
def shop(new_desk, export, write):
    """A week after its first import."""
    new_desk.click("Import", write(ITEMS, "items.csv"), export(-70, -1))
    new_desk.today += timedelta(7)
    return new_desk


@pytest.fixture
def book(empty, run, export, write):
    run("import", empty, write(ITEMS, "items.csv"), export(-70, -1), f"--today={START}")
    return empty


def sold(desk, week=THIS_WEEK):
    return [row.get(week) for row in desk["Sales"].records()]


def demands(desk):
    desk.click("Update forecast")
    return [row["Demand"] for row in desk["SKUs"].records()]


def test_a_clean_week_asks_nothing(shop, export):
    shop.click("Import", export(0, 6))
    assert shop.told == []
    assert sold(shop) == [70, 28, 49]


def test_the_parts_of_a_week_join(shop, export):
    shop.click("Import", export(0, 3))
    assert sold(shop) == [None] * 3
    shop.today += timedelta(4)
    shop.click("Import", export(4, 10))
    assert sold(shop) == [70, 28, 49]
    assert shop.told == []


def test_an_export_of_some_days_replaces_only_those(shop, export):
    shop.click("Import", export(0, 6))
    shop.click("Import", export(1, 6))
    assert (sold(shop), shop.told) == ([70, 28, 49], [])
    shop.click("Import", export(1, 6, times=2))
    assert sold(shop) == [130, 52, 91]


@pytest.mark.parametrize(("reply", "beans"), [("yes", 140), ("no", 210), (None, 70)])
def test_other_figures_for_the_same_days_are_asked_about(shop, export, reply, beans):
    shop.click("Import", export(0, 6, "north.csv"))
    shop.reply, shop.agrees = reply, reply is not None
    said = shop.click("Import", export(0, 6, "south.csv", times=2))
    assert "147 units from north.csv. In south.csv they are 294" in said
    assert sold(shop)[0] == beans


def test_branches_that_are_picked_together_are_added(shop, export):
    shop.click("Import", export(0, 6, "north.csv"), export(0, 6, "south.csv", times=2))
    assert sold(shop) == [210, 84, 147]


def test_a_location_that_an_export_lacks_is_unknown_until_it_comes(new_desk, export):
    new_desk.click("Import", export(-70, -1, locations=["North", "South"]))
    new_desk.today += timedelta(7)
    assert 'nothing of "South"' in new_desk.click("Import", export(0, 6, locations=["North"]))
    at = [row["Location"] for row in new_desk["Sales"].records()]
    assert {place for place, cell in zip(at, sold(new_desk), strict=True) if cell == "?"} == {
        "South"
    }
    new_desk.click("Import", export(0, 6, locations=["South"]))
    assert sorted(sold(new_desk)) == [28, 28, 49, 49, 70, 70]
    assert new_desk.told == []


def test_a_planners_own_cells_outlast_any_import(shop, export):
    sheet = shop["Sales"]
    sheet.type(6, "2026-12-21", "OOS")
    sheet.type(7, "2026-12-21", 5)
    sheet.put(5, 12, "Notes")
    sheet.put(8, 12, "ask Sam")
    shop.click("Import", export(-84, 6))
    assert sold(shop, "2026-12-21") == ["OOS", 5, 49]
    assert sold(shop, "Notes") == [None, None, "ask Sam"]
    assert sold(shop) == sold(shop, "2026-10-12") == [70, 28, 49]
    assert demands(shop)[0] == pytest.approx(70)


def test_an_earlier_history_goes_in_front_and_keeps_what_was_typed(shop, export):
    shop["Sales"].type(6, "2026-12-21", "OOS")
    shop.click("Import", export(-84, -71))
    assert shop["Sales"].rows()[4][:2] == ["SKU", "2026-10-12"]
    assert sold(shop, "2026-12-21") == ["OOS", 28, 49]


def test_a_typed_figure_that_an_export_contradicts_is_named(shop, export):
    shop["Sales"].type(6, "2026-12-28", 0)
    said = shop.click("Import", export(-7, -1, times=2))
    assert "K6, where the export has 140" in said
    assert sold(shop, "2026-12-28") == [0, 56, 98]


def test_missed_weeks_are_named_and_are_no_low_demand(shop, export):
    shop.today += timedelta(21)
    said = shop.click("Import", export(21, 27))
    assert "No export has the sales of 2027-01-04 to 2027-01-24" in said
    assert sold(shop) == ["?"] * 3
    assert demands(shop) == pytest.approx([70, 28, 49])
    shop.click("Import", export(0, 20))
    assert sold(shop) == [70, 28, 49]


def test_one_pasted_week_is_not_taken_for_the_history(shop, export):
    sheet = shop["Sales"]
    sheet.values = {cell: value for cell, value in sheet.values.items() if cell[0] < 5}
    week = export(0, 6)
    for row, line in enumerate(week.read_text().splitlines(), 5):
        for place, cell in enumerate(line.split(","), 1):
            sheet.put(row, place, cell)
    assert "needs the whole history" in shop.click("Update forecast")
    assert "11 weeks in all" in shop.click("Import", week)


def test_the_order_of_day_and_month_is_remembered(new_desk, export):
    new_desk.click("Import", export(-70, -1, dates="%d/%m/%Y"))
    new_desk.today += timedelta(7)
    assert "Nothing was imported" in new_desk.click("Import", export(0, 6, dates="%m/%d/%Y"))
    new_desk.click("Import", export(0, 6, dates="%d/%m/%Y"))
    assert sold(new_desk) == [70, 28, 49]


def test_a_months_total_cannot_take_the_place_of_the_weeks(shop, write):
    months = write("sku,Nov 2026,Dec 2026\nBeans,300,310\nCups,120,124\nLids,210,217", "m.csv")
    before = shop["Sales"].records()
    assert "cannot be joined to the 10 weeks" in shop.click("Import", months)
    assert shop["Sales"].records() == before


def test_a_whole_history_of_other_skus_replaces_or_is_added(shop, export):
    other = export(-70, -1, "other.csv")
    text = other.read_text()
    for sku in DAILY:
        text = text.replace(sku, sku.upper()[::-1])
    other.write_text(text)
    shop.reply = "no"
    shop.click("Import", other)
    assert sold(shop, "2026-12-28") == [70, 28, 49] * 2

    other.write_text(text.replace("S", "Z"))
    shop.reply = "yes"
    shop.click("Import", other)
    assert sold(shop, "2026-12-28") == [70, 28, 49]


@pytest.mark.parametrize("button", ["Import", "Update forecast", "Order today"])
def test_another_time_unit_stops_the_week(shop, export, button):
    settings = shop["Settings"]
    (cell,) = [cell for cell, value in settings.values.items() if value == "week"]
    settings.put(*cell, "month")
    files = [export(0, 6)] if button == "Import" else []
    assert "was week, and is now month" in shop.click(button, *files)
    assert sold(shop) == [None] * 3


def test_a_changed_memory_is_refused_by_name(shop, export):
    memory = shop["Memory"]
    row = next(row for (row, _), name in memory.values.items() if name == "sales")
    memory.put(row, 2, "typed over")
    assert f"Memory has been changed, at row {row}" in shop.click("Import", export(0, 6))


def test_order_joins_one_week_to_the_workbooks_sales(book, run, export):
    week, today = export(0, 6, "week.csv", times=2), f"--today={START + timedelta(7)}"
    for_one_run = run("order", book, "--sales", week, today, "-o", "-").rows
    run("import", book, week, today)
    assert run("order", book, today, "-o", "-").rows == for_one_run != []


def test_the_command_stops_where_the_button_asks(book, run, export):
    other, today = export(-7, -1, "south.csv", times=2), f"--today={START}"
    before = book.read_bytes()
    stopped = run("import", book, other, today, status=2)
    assert book.read_bytes() == before
    assert "add --yes" in stopped.stderr
    assert "add --add" in stopped.stderr

    for _ in range(2):
        run("import", book, other, today, "--add")
        assert openpyxl.load_workbook(book)["Sales"]["K6"].value == 210


def test_the_workbook_before_the_last_import_is_kept(book, run, export):
    before = book.read_bytes()
    run("import", book, export(0, 6), f"--today={START + timedelta(7)}")
    assert book.with_stem(f"{book.stem} (before last import)").read_bytes() == before
    assert book.read_bytes() != before


def test_the_pattern_and_the_delivery_outlast_the_import(empty, run, write):
    """Most sells soon after Thursday's delivery. The order is that of the plain files."""
    lines = ["date,sku,units sold"]
    for number in range(-67, 2):
        moment = datetime.combine(START + timedelta(number), time(12))
        units = 14 - 2 * ((moment.weekday() - 3) % 7)
        lines += [f"{moment},{sku},{units + usual + number % 3}" for sku, usual in DAILY.items()]
    sales, items = write("\n".join(lines), "sales.csv"), write(ITEMS, "items.csv")
    wednesday = f"--today={START + timedelta(2)}"
    delivery = "--answer=sales: delivery Thu 06:00"
    run("import", empty, items, sales, wednesday, delivery)
    plain = run("order", items, "--sales", sales, wednesday, delivery, "-o", "-").rows
    assert run("order", empty, wednesday, "-o", "-").rows == plain != []
