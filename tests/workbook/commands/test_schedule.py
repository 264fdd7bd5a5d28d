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
