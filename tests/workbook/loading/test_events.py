from datetime import date

import numpy as np
import pytest

from workbook.commands.opening import Opened
from workbook.loading.answers import Answers
from workbook.loading.purposes import TO_ORDER
from xlsolver.basics.notices import Level

HEADER = "sku,from,to,event,uplift,quantity,location"
WEEKS = "2026-12-07,2026-12-14,2026-12-21,2026-12-28"
SKUS = "sku,unit_cost,lead_time,on_hand\nA,5,1,0\nB,5,1,0"
SALES = f"sku,{WEEKS}\nB,7,7,0,0\nA,9,9,9,9"
SHOPS = "sku,location,unit_cost,lead_time,on_hand\nA,Leeds,5,1,0\nA,York,5,1,0\nB,York,5,1,0"
SHOP_SALES = f"sku,location,{WEEKS}\nB,York,1,1,1,1\nA,York,2,2,2,2\nA,Leeds,3,3,3,3"


@pytest.fixture
def load(write):
    """The business, and its checks, remarks and errors as one text."""

    def load(*lines, header=HEADER, skus=SKUS, sales=SALES):
        files = {"events": [write("\n".join([header, *lines]), "events.csv")]}
        if sales:
            files["sales"] = [write(sales, "sales.csv")]
        opened = Opened.of(write(skus), Answers(), files)
        business = opened.load(TO_ORDER, opened.sources.calendar(date(2027, 1, 4))).business
        said = opened.notices.of(Level.REMARK, Level.CHECK, Level.ERROR)
        return business, "\n".join(str(notice.words) for notice in said)

    return load


def listed(events):
    columns = (values.astype(str).tolist() for values in vars(events).values())
    return [" ".join(fields) for fields in zip(*columns, strict=True)]


def test_each_kind_goes_to_its_own_record(load):
    business, said = load(
        "B,2026-12-21,,OOS",
        ",2027-02-01,2027-02-07,Promo",
        "B,2027-03-01,2027-03-07,promotion,3",
        "A,2027-04-01,,One-off order,,500",
    )
    assert said == ""
    assert business.demand_history.units[1].tolist() == pytest.approx(
        [7, 7, np.nan, np.nan], nan_ok=True
    )
    assert listed(business.events.promotions) == [
        "0 2027-02-01 2027-02-07 nan",
        "1 2027-02-01 2027-02-07 nan",
        "1 2027-03-01 2027-03-07 3.0",
    ]
    assert listed(business.events.extras) == ["0 2027-04-01 2027-04-01 500.0"]


@pytest.mark.parametrize(
    ("header", "cell", "ratio", "words"),
    [
        ("uplift", "2.5", 2.5, ""),
        ("uplift", "x12", 12, ""),
        ("uplift", "0.5 times", 0.5, ""),
        ("uplift", "+50%", 1.5, ""),
        ("uplift", "-20%", 0.8, ""),
        ("Uplift %", "50", 1.5, ""),
        ("uplift", "200%", 3, 'E2: an uplift of "200%" is read as that much more, so 3 times'),
        ("uplift", "30", np.nan, "E2: uplift is 30. Type 30% if it sells that much more, or 30x"),
        ("uplift", "0.3", np.nan, "Type 30% if it sells that much more, or 0.3x"),
        ("Uplift %", "0.5", np.nan, "Type 50% if it sells that much more, or 0.5x"),
        ("uplift", "-150%", np.nan, 'E2: uplift is "-150%", which is not like 3'),
    ],
)
def test_an_uplift_is_a_ratio_or_a_question(load, header, cell, ratio, words):
    line = f"A,2027-02-01,2027-02-07,promotion,{cell}"
    business, said = load(line, header=f"sku,from,to,event,{header}")
    assert business.events.promotions.uplift.tolist() == pytest.approx([ratio], nan_ok=True)
    assert words in said and bool(words) == bool(said)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("Z,2026-12-21,,oos", 'there is no such SKU: "Z" (events.csv, A2)'),
        ("A,2027-02-01,2027-02-02,party", 'D2: event is "party", which is not out of stock, pro'),
        ("A,soon,,extra,,5", 'B2: from is "soon", which is not a date'),
        ("A,2026-12-21,later,oos", 'C2: to is "later", which is not a date'),
        ("A,,2026-12-21,oos", "B2: from is blank"),
        ("A,2027-02-08,2027-02-01,promo", 'C2: to is "2027-02-01", which is before its first'),
        ("A,2027-02-08,,promo", "C2: to is blank. Type the promotion's last day"),
        ("A,2027-02-08,,extra", "F2: quantity is blank. Type the extra units"),
        ("A,2027-02-08,,extra,,-5", 'F2: quantity is "-5"'),
    ],
)
def test_a_line_that_cannot_be_used_is_named(load, line, words):
    business, said = load(line)
    assert words in said
    events = business.events
    assert not any(map(listed, (events.stock_outs, events.promotions, events.extras)))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("A,2025-12-01,2025-12-24,promo", "they end before the sales begin on 2026-12-07"),
        ("A,2027-12-01,,oos", 'only a past time out of stock counts: "A" (events.csv, A2)'),
        ("A,2026-12-14,,oos", 'Still marked out of stock, but has sold since: "A"'),
        (",2027-02-08,,extra,,5", "A2: an extra without a SKU adds its units to every SKU"),
        ("A,2027-02-08,2027-02-09,promo,,50", "F2: this quantity is not used"),
        ("A,2027-02-08,,extra,2.5,1.250", 'F2: quantity "1.250" is read as 1.25'),
        ("A,2027-02-08,,extra,,5,Leeds", 'these events count everywhere: "A at Leeds"'),
    ],
)
def test_a_line_that_may_not_do_what_was_meant_is_named(load, line, words):
    assert words in load(line)[1]


def test_events_need_sales_with_dates(load):
    line = "A,2027-02-08,,extra,,5"
    typed = "sku,demand,unit_cost,lead_time,on_hand\nA,9,5,1,0"
    assert "is used, as there are no sales" in load(line, skus=typed, sales="")[1]
    business, said = load(line, sales="sku,week 1,week 2,week 3\nA,9,9,9")
    assert "is used, as the sales' periods name no year" in said
    assert not listed(business.events.extras)


def test_a_blank_location_is_all_of_them_but_an_extra_needs_one(load):
    business, said = load(
        "A,2027-02-01,2027-02-07,promo",
        ",2027-03-01,2027-03-07,promo,,,York",
        "A,2026-12-07,2026-12-13,oos,,,Leeds",
        "A,2027-04-01,,extra,,5,York",
        "A,2027-04-01,,extra,,5",
        "A,2027-04-01,,extra,,5,Hull",
        skus=SHOPS,
        sales=SHOP_SALES,
    )
    assert business.events.promotions.row.tolist() == [0, 1, 1, 2]
    assert np.isnan(business.demand_history.units[:, 0]).tolist() == [True, False, False]
    assert business.events.extras.row.tolist() == [1]
    assert 'G6: "A" is at 2 locations' in said and 'no such SKU: "A at Hull"' in said


def test_events_follow_a_sku_to_the_one_that_replaces_it(load):
    business, _ = load(
        "A,2026-12-07,2026-12-13,promo",
        "NEW,2026-12-21,2026-12-27,oos",
        "A,2027-04-01,,extra,,5",
        skus="sku,unit_cost,lead_time,on_hand,replaced_by\nA,5,1,0,NEW\nNEW,5,1,0,",
    )
    assert business.events.promotions.row.tolist() == business.events.extras.row.tolist() == [1]
    assert business.demand_history.units[1].tolist() == pytest.approx(
        [9, 9, np.nan, 9], nan_ok=True
    )


def test_either_column_of_dates_may_show_that_the_day_comes_first(load):
    business, _ = load("A,01/02/2027,14/02/2027,offer", header="Item,Start date,End date,Type")
    assert listed(business.events.promotions) == ["0 2027-02-01 2027-02-14 nan"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("sku,from,back on,event\nA,2026-12-07,2026-12-13,oos", 'If "back on"'),
        ("sku,from,to\nA,2026-12-07,2026-12-13", "Add a column headed Event"),
        ("thing,from,to,event\n,2026-12-07,2026-12-13,oos", "No column was found for sku"),
    ],
)
def test_a_missing_column_is_a_question(run, write, text, words):
    done = run("forecast", write(SALES), "--events", write(text, "events.csv"), status=2)
    assert words in done.stderr


def test_the_real_promotions_of_pasta_are_read(run, history):
    _, sales, _ = history("pasta")
    done = run("forecast", sales, "--events", sales.with_name("pasta_events.csv"), "-o", "-")
    assert "1,391 lines" in done.stderr and "events are not used" not in done.stderr
