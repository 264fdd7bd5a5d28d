from datetime import date

import numpy as np
import pytest

from tests.support.desk import Desk
from tests.support.shop import START, column
from workbook.commands.opening import Opened
from workbook.loading.answers import Answers
from workbook.loading.purposes import TO_ORDER
from xlsolver.today import advise

PAIR = ("Opt reorder point", "Opt order up to")


def shown(desk):
    return np.array([column(desk, "SKUs", header) for header in PAIR], dtype=float)


def used(book):
    opened = Opened.of(book, Answers(), {})
    loaded = opened.load(TO_ORDER, opened.sources.calendar(date(2027, 1, 4)))
    advice, _ = advise(loaded.business, loaded.outlook, None)
    return pytest.approx(np.array([advice.reorder_point, advice.order_up_to]), nan_ok=True)


def test_order_today_shows_the_min_and_max_that_it_uses(desk, week):
    steady, stamps = shown(desk), column(desk, "SKUs", "Opt stamp")
    assert steady != used(week)
    desk.click("Order today")
    assert shown(desk) == used(week)
    assert column(desk, "SKUs", "Opt stamp") == pytest.approx(stamps)
    desk.click("Recompute all")
    assert shown(desk) == pytest.approx(steady, nan_ok=True)


def test_the_command_shows_them_too_and_the_line_above_says_whose_they_are(run, week):
    expected = used(week)
    run("order", week, "--save", f"--today={START}")
    desk = Desk(week, START)
    assert shown(desk) == expected
    assert desk["SKUs"].values[2, 1].endswith("Min and max are those of Order today.")
    run("forecast", "--into", week, f"--today={START}")
    assert "for steady demand, until you click" in Desk(week, START)["SKUs"].values[2, 1]


def test_a_formula_among_the_results_does_not_stop_the_order(monday):
    monday.click("Update forecast")
    monday["SKUs"].formulas[6, monday["SKUs"].rows()[4].index("Opt m") + 1] = "=1"
    monday["SKUs"].type(6, "On hand", 0)
    assert "min and max on SKUs are not those of this order" in monday.click("Order today")
    assert "Beans" in column(monday, "Order today", "SKU")


def test_each_warning_is_a_check_and_the_box_leaves_the_rest_to_the_notes(run, write, empty):
    lines = [f"S{number},0.1,10,20,1,0,{500 + 100 * number}" for number in range(5)]
    skus = write("\n".join(["sku,demand,unit_cost,price,lead_time,on_hand,min_order", *lines]))
    said = run("order", skus).stderr
    assert all(f'Check: "S{number}": ' in said for number in range(5))
    desk = Desk(empty, START)
    desk.click("Import", skus)
    said = desk.click("Order today")
    assert '"S4"' not in said.partition("Check:")[2].partition("Cheaper")[0]
    assert "see Opt note on SKUs" in said and "years" in column(desk, "SKUs", "Opt note")[4]
