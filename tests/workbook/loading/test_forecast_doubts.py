import re
from datetime import date, timedelta

import pytest

from tests.support.desk import Desk
from tests.support.shop import START, column

TODAY = f"--today={START}"
USUAL = [38, 44, 41, 36, 43, 39, 42, 37] * 6
DEAD = [*USUAL[:36], *[0] * 12]
SPIKY = [200 if week in (10, 25, 40) else units for week, units in enumerate(USUAL)]
JUST_OUT = [*[0] * 45, 11, 14, 12]


def sales_of(**histories):
    weeks = [START - timedelta(weeks=back) for back in range(len(USUAL), 0, -1)]
    rows = [["sku", *weeks], *([sku, *units] for sku, units in histories.items())]
    return "\n".join(",".join(map(str, row)) for row in rows)


def skus_of(**cells):
    """`cells` has each SKU's stock and typed demand."""
    lines = [f"{sku},10,20,30,0.25,2,{figures}" for sku, figures in cells.items()]
    header = "sku,unit_cost,price,order_cost,holding_rate,lead_time,on_hand,demand"
    return "\n".join([header, *lines])


def checks(done):
    return [line for line in done.stderr.splitlines() if line.startswith("Check:")]


def test_a_dead_stop_without_stock_is_asked_about_until_it_is_marked(run, write):
    sales = write(sales_of(EMPTY=DEAD, STOCKED=DEAD), "sales.csv")
    order = ("order", write(skus_of(EMPTY="0,", STOCKED="50,")), "--sales", sales, TODAY, "-o", "-")
    (check,) = checks(run(*order))
    assert 'SKU "EMPTY", From 2026-10-12, To blank, Event out of stock' in check
    assert "STOCKED" not in check
    events = write("SKU,From,To,Event\nEMPTY,2026-10-12,,out of stock", "events.csv")
    marked = run(*order, "--events", events)
    assert checks(marked) == [] and float(marked.rows[0]["quantity"]) > 200


def test_spikes_are_asked_about_until_they_are_marked(run, write):
    forecast = ("forecast", write(sales_of(A=SPIKY, B=USUAL)), TODAY, "-o", "-")
    asked = run(*forecast)
    assert 'SKU "A", From 2026-04-13, To 2026-04-19, Event promotion' in checks(asked)[0]
    assert "from 2026-07-27 to 2026-08-02 and from 2026-11-09 to" in asked.rows[0]["note"]
    firsts = [date(2026, 4, 13), date(2026, 7, 27), date(2026, 11, 9)]
    lines = [f"A,{first},{first + timedelta(6)},promotion" for first in firsts]
    events = write("\n".join(["sku,from,to,event", *lines]), "events.csv")
    assert checks(run(*forecast, "--events", events)) == []


def test_the_dates_in_the_question_cover_each_spike_from_end_to_end(run, write):
    high = (0, 1, 10, 17, 18, 19, 30, 31, 38, 46, 47)
    sales = [200 if week in high else units for week, units in enumerate(USUAL)]
    forecast = ("forecast", write(sales_of(A=sales)), TODAY, "-o", "-")
    (check,) = checks(run(*forecast))
    assert "From 2026-02-02, To 2026-02-15, Event promotion" in check
    spans = re.findall(r"from ([\d-]+) to ([\d-]+)", check)
    days = [
        (date.fromisoformat(last) - date.fromisoformat(first)).days + 1 for first, last in spans
    ]
    assert days == [14, 7, 21, 14, 7, 14]
    lines = [f"A,{first},{last},promotion" for first, last in spans]
    marked = run(
        *forecast, "--events", write("\n".join(["sku,from,to,event", *lines]), "events.csv")
    )
    assert checks(marked) == []


def test_a_spike_in_monthly_sales_ends_with_its_last_month(run, write):
    months = ",".join(f"2026-{month:02}" for month in range(1, 13))
    sales = write(f"sku,{months}\nA,40,200,41,39,42,200,38,40,41,39,40,200")
    (check,) = checks(run("forecast", sales, TODAY))
    assert "to 2026-02-28, from 2026-06-01 to 2026-06-30 and from 2026-12-01 to 2026-12-31" in check


def test_the_questions_stay_short_for_many_skus(run, write):
    kinds = {"D": (DEAD, "0,"), "S": (SPIKY, "0,"), "N": (JUST_OUT, "0,40")}
    many = {f"{kind}{number}": one for kind, one in kinds.items() for number in range(30)}
    many |= {f"U{number}": (USUAL, "0,") for number in range(200)}
    sales = write(sales_of(**{sku: units for sku, (units, _) in many.items()}), "sales.csv")
    skus = write(skus_of(**{sku: cells for sku, (_, cells) in many.items()}))
    found = checks(run("order", skus, "--sales", sales, TODAY))
    assert len(found) == 3 and all(" more" in check and len(check) < 400 for check in found)


def test_a_promotion_with_nothing_to_learn_from_asks_for_its_uplift(run, write):
    events = write("sku,from,to,event\nA,2027-01-11,2027-01-17,promotion", "events.csv")
    (check,) = checks(run("forecast", write(sales_of(A=USUAL)), "--events", events, TODAY))
    assert 'promotion of "A" adds nothing' in check


NEW_SKUS = skus_of(OLD="0,5", TYPED="0,40", BLANK="0,", UNSOLD="0,30")
NEW_SALES = sales_of(OLD=USUAL, TYPED=JUST_OUT, BLANK=JUST_OUT)
LEANING = 'that you typed: "TYPED" and "UNSOLD".'


@pytest.mark.parametrize("header", ["demand", "annual_demand"])
def test_into_keeps_a_typed_demand_and_knows_its_own_forecast(run, write, header):
    skus = write(NEW_SKUS.replace("demand", header))
    sales = write(NEW_SALES, "sales.csv")
    order = ("order", skus, "--sales", sales, TODAY, "-o", "-")
    before = run(*order).rows
    assert LEANING in run("forecast", sales, "--into", skus, TODAY).stderr
    once = skus.read_text()
    demands = [line.split(",")[7] for line in once.splitlines()[1:]]
    assert demands[1::2] == ["40", "30"] and not {"5", ""} & set(demands)
    assert LEANING in run("forecast", sales, "--into", skus, TODAY).stderr
    assert skus.read_text() == once and run(*order).rows == before


@pytest.mark.parametrize("is_imported", [True, False])
def test_the_button_keeps_a_typed_demand_and_knows_its_own(run, write, empty, is_imported):
    files = write(NEW_SKUS), write(NEW_SALES, "sales.csv")
    if is_imported:
        run("import", empty, *files, TODAY)
    else:
        run("template", empty, "--force", "--from", files[0], "--sales", files[1], TODAY)
    desk = Desk(empty, START)
    assert LEANING in desk.click("Update forecast")
    once = desk["SKUs"].rows()
    assert column(desk, "SKUs", "Demand")[1::2] == [40, 30]
    assert "typed demand still counts" in column(desk, "SKUs", "Forecast note")[1]
    assert LEANING in desk.click("Update forecast") and desk["SKUs"].rows() == once
    desk.click("Order today")
    from_files = run("order", files[0], "--sales", files[1], TODAY, "-o", "-").rows
    assert column(desk, "Order today", "Reason") == [row["reason"] for row in from_files]

    # Typed over a forecast it is an override, and where it leans it is a new start.
    desk["SKUs"].type(7, "Demand", 60)
    desk["SKUs"].type(8, "Demand", 70)
    desk.click("Update forecast")
    once = desk["SKUs"].rows()
    assert column(desk, "SKUs", "Demand override") == [None, None, 70, None]
    desk.click("Update forecast")
    assert desk["SKUs"].rows() == once and column(desk, "SKUs", "Demand")[1] == 60
