import pytest

from tests.support.desk import Desk
from tests.support.shop import START, column, day

PLAN = """Promotions and the like

Item,Start date,End date,Type,Uplift %,Qty,Comment
Beans,01/02/2027,14/02/2027,Promo,50,,=1+1
,01/03/2027,07/03/2027,Offer,-20,,
Cups,15/02/2027,,Special order,,500,Hotel"""


def events(desk):
    return [row[:6] for row in desk["Events"].rows()[5:]]


def test_import_knows_a_file_of_events_and_adds_each_once(monday, write):
    assert "took 3 events (3 new) from plan.csv" in monday.click("Import", write(PLAN, "plan.csv"))
    assert events(monday) == [
        ["Beans", 46419, 46432, "promotion", 1.5, None],
        [None, 46447, 46453, "promotion", "0.8x", None],
        ["Cups", 46433, None, "extra", None, 500],
    ]
    assert monday["Events"].values[6, 8] == "=1+1" and not monday["Events"].formulas

    later = "sku,from,to,event,quantity\nCups,2027-02-15,,extra,600\nLids,2027-02-15,,extra,9"
    assert "took 2 events (1 new)" in monday.click("Import", write(later, "later.csv"))
    assert [line[5] for line in events(monday)] == [None, None, 600, 9]
    assert "Events!" not in monday.click("Update forecast")


def test_the_buttons_read_the_sheet_and_name_its_cells(monday):
    sheet = monday["Events"]
    for header, value in {"SKU": "Beens", "From": day(-14), "Event": "out of stock"}.items():
        sheet.type(6, header, value)
    assert 'no such SKU: "Beens" (Events!A6)' in monday.click("Order today")
    sheet.type(6, "SKU", "Beans")
    sheet.type(6, "To", day(-11))
    monday.click("Update forecast")
    assert column(monday, "Chart data", str(day(-14))) == [None, 28, 49]


def test_the_charts_forecast_has_an_extra_in_its_own_week(monday):
    def ahead():
        monday.click("Update forecast")
        return [column(monday, "Chart data", str(day(7 * week)))[1] for week in range(26)]

    usual = ahead()
    sku = column(monday, "Chart data", "SKU")[1]
    for header, value in {"SKU": sku, "From": day(72), "Event": "extra", "Quantity": 500}.items():
        monday["Events"].type(6, header, value)
    usual[10] += 500
    assert ahead() == pytest.approx(usual)


def test_a_cell_formatted_as_a_percentage_is_so_much_more(monday):
    cells = {"SKU": "Cups", "From": day(7), "To": day(13), "Event": "promotion", "Uplift": 1.5}
    for header, value in cells.items():
        monday["Events"].type(6, header, value)
    monday["Events"].formats[6, 5] = "0%"
    assert "so 2.5 times the usual" in monday.click("Update forecast")


def test_saving_asks_where_an_event_is_newer_than_the_advice(monday):
    monday["SKUs"].type(6, "On hand", 0)
    monday.click("Order today")
    for header, value in {"SKU": "Cups", "From": day(9), "Event": "extra", "Quantity": 9}.items():
        monday["Events"].type(6, header, value)
    monday.agrees = False
    assert "have changed" in monday.click("Save purchase orders")


def test_a_template_takes_a_file_of_events(run, first_files, write, tmp_path):
    items, sales = first_files
    book = tmp_path / "plan.xlsm"
    files = ("--from", items, "--sales", sales, "--events", write(PLAN, "plan.csv"))
    run("template", book, *files, "--today", START)
    assert [line[3] for line in events(Desk(book, START))] == ["promotion", "promotion", "extra"]
