"""xlsolver schedule"""

from datetime import datetime

import pytest

from tests.support import books

TABLE = (
    "sku,demand,order_cost,unit_cost,holding_cost,Lead time (days),on_hand,on_order\n"
    "A,40,600,8,1,10,80,40\nB,160,600,8,1,0,0,0\nC,40,600,8,1,soon,0,0\nD,0,600,8,1,0,0,0\n"
)
WHEN = "--start", "2027-01-04", "--horizon", 6


def test_dated_orders_and_what_is_said(run, write):
    done = run("schedule", write(TABLE), *WHEN, "-o", "-", status=1)
    assert done.stdout.splitlines() == [
        "sku,order_date,arrival_date,quantity,value,note",
        "B,2027-01-04,2027-01-04,480,3840,",
        "A,2027-01-15,2027-01-25,200,1600,",
        "B,2027-01-25,2027-01-25,480,3840,",
    ]
    for words in (
        "2027-01: 9,280.00",
        "available from the start",
        'F4 (C): lead_time_days is "soon"',
    ):
        assert words in done.stderr


def test_a_workbook_has_real_dates(run, write, tmp_path):
    run("schedule", write(TABLE), *WHEN, "-o", tmp_path / "orders.xlsx", status=1)
    book = books.stored(tmp_path / "orders.xlsx")
    assert (book["Orders"]["B3"].value, book["Spend"]["B2"].value) == (datetime(2027, 1, 15), 9280)


def test_no_sku_needs_an_order(run, write):
    path = write("sku,demand,order_cost,unit_cost,holding_cost\nA,0,600,8,1\n")
    assert "No orders (no demand): A." in run("schedule", path, *WHEN).stderr


@pytest.mark.parametrize(
    ("start", "horizon", "words"),
    [
        ("04/01/2027", 6, "year-month-day"),
        ("2027-01-04", 0, "above 0"),
        ("2027-01-04", "nan", "above 0"),
    ],
)
def test_bad_options(run, write, start, horizon, words):
    done = run("schedule", write(TABLE), "--start", start, "--horizon", horizon, status=2)
    assert words in done.stderr


def test_with_sales_the_first_orders_are_todays_and_the_spend_is_by_month(run, week):
    done = run("schedule", week, "--start", "2027-01-04", "--horizon", 6, "-o", "-")
    assert list(done.rows[0])[:6] == "sku order_date arrival_date quantity value note".split()
    today = run("order", week, "--today", "2027-01-04", "-o", "-").rows
    first = {(r["sku"], r["quantity"]) for r in done.rows if r["order_date"] == "2027-01-04"}
    assert first == {(row["sku"], row["quantity"]) for row in today if row["quantity"]}
    february = sum(float(row["value"]) for row in done.rows if row["order_date"] >= "2027-02")
    assert february > 0 and f"Spend in 2027-02: {february:,.2f}" in done.stderr


def test_with_sales_the_orders_follow_the_events(run, write):
    skus = write("sku,unit_cost,price,lead_time,on_hand\nA,5,9,1,200\nB,5,9,soon,0")
    weeks = ",".join(f"2026-12-{day:02}" for day in (7, 14, 21, 28))
    sales = write(f"sku,{weeks}\nA,40,42,38,40\nB,9,9,9,9", "sales.csv")
    events = write("sku,from,event,quantity\nA,2027-06-07,extra,5000", "events.csv")
    files = skus, "--sales", sales, "--events", events
    done = run("schedule", *files, "--today", "2027-01-04", "-o", "-", status=1)
    (large,) = [row for row in done.rows if float(row["quantity"]) > 4000]
    assert "2027-05-24" <= large["arrival_date"] <= "2027-06-07"
    assert done.rows[-1]["order_date"] > "2027-11" and 'D3 (B): lead_time is "soon"' in done.stderr
    assert "must be above 0" in run("schedule", *files, "--horizon", 0, status=2).stderr


def test_without_sales_it_needs_its_dates_and_cannot_use_events(run, write):
    assert "give --start and --horizon" in run("schedule", write(TABLE), status=2).stderr
    events = write("sku,from,event,quantity\nA,2027-01-11,extra,50", "events.csv")
    done = run("schedule", write(TABLE), *WHEN, "--events", events, status=1)
    assert "No event in events.csv is used" in done.stderr
