from datetime import date

import pytest

from tests.support.desk import Desk

SKUS = "sku,unit_cost,price,order_cost,holding_rate,lead_time_days,on_hand\nA,10,20,30,0.25,14,90"
MONTHS = ",".join(f"2026-{month:02}" for month in range(1, 13))
SALES = f"sku,{MONTHS}\nA,290,310,280,300,320,270,300,310,290,305,295,300"
TODAY = "--today=2027-01-04"


@pytest.fixture
def files(write):
    return write(SKUS), "--sales", write(SALES, "sales.csv"), TODAY


def ordered(done):
    return [(row["quantity"], row["arrival_date"]) for row in done.rows]


def test_a_weekly_run_on_monthly_sales_orders_as_the_time_unit_week_does(run, files):
    monthly = run("order", *files, "-o", "-")
    assert 'order again in 1 month; to change that, add --set period="1 week".' in monthly.stderr
    by_the_week = ordered(run("order", *files, "--time-unit=week", "-o", "-"))
    assert by_the_week != ordered(monthly)
    for text in ("1 week", "week", "1w"):
        weekly = run("order", *files, f"--set=period={text}", "-o", "-")
        assert ordered(weekly) == by_the_week and "order again in 1 week;" in weekly.stderr


@pytest.mark.parametrize("text", ["0 weeks", "2 hours", "often", "-1 week"])
def test_an_interval_that_is_none_is_refused(run, files, text):
    done = run("order", *files, f"--set=period={text}", status=2)
    assert 'such as 1 or "2 weeks"' in done.stderr


def test_skus_with_periods_of_their_own_are_told_of(run, write):
    skus = write("sku,demand,unit_cost,on_hand,period\nA,9,5,0,4\nB,9,5,0,")
    assert "order again in 3 days to 4 weeks;" in run("order", skus, "--set=period=3 days").stderr


def test_settings_keep_the_unit_and_the_button_says_it(run, files, tmp_path):
    book = tmp_path / "plan.xlsm"
    run("template", book, "--from", *files, "--set=period=2 weeks")
    desk = Desk(book, date(2027, 1, 4))
    assert desk["Settings"].rows()[6][:2] == ["I order every", "2 weeks"]
    desk["Settings"].put(7, 2, "1 week")
    assert 'order again in 1 week: see "I order every" on Settings' in desk.click("Order today")
    (line,) = run("order", *files, "--time-unit=week", "-o", "-").rows
    assert desk["Order today"].records()[0]["Quantity"] == float(line["quantity"])
    desk["Settings"].put(7, 2, "often")
    assert "Settings!B7: I order every must be a time above 0" in desk.click("Order today")
