"""Which lines are sales, and what is asked where that is not known."""

import pytest

from tests.support.sales_grids import days, history_of, said, weekly
from xlsolver.basics.notices import Level
from xlsolver.tables.layout.table import Condition, Unclear

WEEKS = days(8, every=7)


def two_kinds(sale: str, other: str) -> list[str]:
    return [f"{day},A,{rest}" for day in WEEKS for rest in (f"{other},100", f"{sale},70")]


@pytest.mark.parametrize(
    ("header", "sale", "other"),
    [
        ("Direction", "OUT", "IN"),
        ("Zorp", "OUT", "IN"),
        ("Movement type", "601", "350"),
        ("Zorp", "601", "101"),
        ("Zorp", "Shipped", "Cancelled"),
        ("Delivery", "Shipped", "Cancelled"),
        ("Is return", "no", "yes"),
    ],
)
def test_known_words_sort_the_lines(header, sale, other):
    history = history_of(f"date,sku,{header},quantity", two_kinds(sale, other))
    assert weekly(history) == {"A": [70] * 8}


@pytest.mark.parametrize("header", ["Status", "Zorp", "State"])
def test_unknown_words_are_asked_about_once(header):
    headers, lines = f"date,sku,{header},quantity", two_kinds("Blip", "Blop")
    with pytest.raises(Unclear, match=r'"Blop" \(8 lines\) and "Blip"') as stop:
        history_of(headers, lines)
    assert stop.value.table.roles[3] == "status"
    answers = (Condition(header, "Blip", True, ""), Condition(header, "Blop", False, ""))
    history = history_of(headers, lines, kinds=answers)
    assert weekly(history) == {"A": [70] * 8}
    assert f'Counted as sales, under "{header}": "Blip" (8 lines)' in said(history.notices)
    assert weekly(history_of(headers, lines, ignored=(header,))) == {"A": [170] * 8}


@pytest.mark.parametrize(("sale", "other"), [("Invoice", "Sales order"), ("Shipped", "Received")])
def test_words_with_two_meanings_are_asked_about(sale, other):
    with pytest.raises(Unclear, match=other):
        history_of("date,sku,type,quantity", two_kinds(sale, other))


@pytest.mark.parametrize("header", ["Customer group", "Zahlungsart", "Sales channel"])
def test_a_harmless_column_is_no_question(header):
    history = history_of(f"date,sku,{header},quantity", two_kinds("Blip", "Trade"))
    assert weekly(history) == {"A": [170] * 8}


@pytest.mark.parametrize("header", ["Zorp", "Type"])
def test_a_category_is_no_question(header):
    lines = [f"{day},{sku},70" for day in WEEKS for sku in ("A,Mugs", "B,Caps")]
    assert weekly(history_of(f"date,sku,{header},quantity", lines))["B"] == [70] * 8


def test_a_reversal_takes_an_issue_back():
    lines = [f"{day},A,{rest}" for day in WEEKS for rest in ("601,80", "602,10")]
    assert weekly(history_of("date,sku,Movement type,quantity", lines)) == {"A": [70] * 8}


def test_rows_of_period_columns_have_kinds_too():
    header = "sku,Status,Zorp,2026-09,2026-10,2026-11"
    lines = ["A,Paid,Mugs,5,6,7", "A,Cancelled,Mugs,50,50,50", "B,Paid,Caps,1,2,3"]
    assert weekly(history_of(header, lines)) == {"A": [5, 6, 7], "B": [1, 2, 3]}
    lines = ["A,Active,Mugs,5,6,7", "B,Phasing out,Caps,1,2,3"]
    assert weekly(history_of(header, lines)) == {"A": [5, 6, 7], "B": [1, 2, 3]}


@pytest.mark.parametrize(("header", "units"), [("Qty returned", 8), ("Conversion Factor", 20)])
def test_a_clear_column_of_numbers_is_used(header, units):
    history = history_of(f"date,sku,quantity,{header}", [f"{day},A,10,2" for day in WEEKS])
    assert weekly(history) == {"A": [units] * 8}


def test_a_doubtful_column_of_numbers_gets_a_check():
    history = history_of("date,sku,quantity,Lost", [f"{day},A,10,2" for day in WEEKS])
    assert '"Lost" (2) is not used' in said(history.notices, Level.CHECK)


def test_days_out_of_stock_scale_a_period_or_make_it_unknown():
    lines = ["2026-08,A,300,0", "2026-09,A,200,10", "2026-10,A,0,31"]
    history = history_of("month,sku,quantity,Days out of stock", lines)
    assert weekly(history)["A"] == pytest.approx([300, 300, float("nan")], nan_ok=True)


def test_the_state_in_an_address_is_no_status():
    lines = [f"{day},A,{rest},35" for day in WEEKS for rest in ("Gary,IN", "Provo,UT")]
    assert weekly(history_of("date,sku,City,State,quantity", lines)) == {"A": [70] * 8}


def test_a_column_that_goes_with_the_day_gets_a_check():
    lines = [f"{day},{sku},Bl{'io'[day.day % 2]}p,5" for day in days(14) for sku in "AB"]
    history = history_of("date,sku,Zorp,quantity", lines)
    assert "is taken to describe the day" in said(history.notices, Level.CHECK)


@pytest.mark.parametrize(
    ("header", "sale", "other"),
    [("Channel", "Web", "Stock transfer"), ("Customer", "Ann", "Write-off"), ("Notes", "", "Void")],
)
def test_a_word_for_no_sale_is_asked_about_under_any_header(header, sale, other):
    headers, lines = f"date,sku,{header},quantity", two_kinds(sale, other)
    with pytest.raises(Unclear, match=rf'know "{other}" \(8 lines\)\.'):
        history_of(headers, lines)
    answers = (Condition(header, other, False, ""),)
    assert weekly(history_of(headers, lines, kinds=answers)) == {"A": [70] * 8}


@pytest.mark.parametrize(("header", "value"), [("Payment", "Transfer"), ("Cashier", "Bill")])
def test_a_way_to_pay_or_a_name_is_no_kind_of_line(header, value):
    history = history_of(f"date,sku,{header},quantity", two_kinds("Other", value))
    assert weekly(history) == {"A": [170] * 8}


def test_a_heading_of_a_group_leaves_no_series_without_a_name():
    lines = []
    for name, sku, units in (("Blue mug", "A", 7), ("Green tea", "B", 3)):
        lines += [f"{name},,,", *(f",{day},{sku},{units}" for day in WEEKS)]
    assert weekly(history_of(",Date,SKU,Qty", lines)) == {"A": [7] * 8, "B": [3] * 8}
