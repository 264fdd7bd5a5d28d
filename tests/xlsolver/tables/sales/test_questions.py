"""All questions about a sales file come at once, and ordinary files get none."""

import pytest

from tests.support.sales_grids import days, history_of, weekly
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option
from xlsolver.tables.layout.table import Unclear

WEEKS = days(8, every=7)


def test_a_column_the_date_order_and_a_kind_are_asked_together():
    lines = [f"0{day}/01/2026,A,{kind},5" for day in (2, 3, 4) for kind in ("Paid", "Blop")]
    with pytest.raises(Unclear) as stop:
        history_of("date,sku,status,Zorp", lines)
    for words in ('"Zorp" (5)', "the month comes first", '"Blop" (3 lines)'):
        assert words in str(stop.value)


def test_the_sign_is_asked_with_a_missing_column():
    lines = [f"{day},A,{units}" for day in WEEKS for units in (5, -5)]
    with pytest.raises(Unclear, match=r"(?s)No column was found for sku.*a negative"):
        history_of("date,Zorp,quantity", lines)


def test_a_description_with_a_code_is_the_sku_and_a_customer_is_not():
    lines = [f"{day},Shop {day.day % 2},[A] Blue mug,70" for day in WEEKS]
    history = history_of("Order Reference/Date,Customer/Name,Description,Quantity", lines)
    assert weekly(history) == {"A": [70] * 8}
    assert history.texts["description"].tolist() == ["Blue mug"]


def test_what_went_out_is_offered_before_an_average():
    header = "year,month,site_code,product_code,average_monthly_consumption,stock_distributed"
    lines = [f"2026,{month},{site},A,9,9" for month in (4, 5, 6) for site in ("C1", "C2")]
    with pytest.raises(Unclear, match='quantity: If "stock_distributed"'):
        history_of(header, lines)
    history = history_of(header, lines, columns={"quantity": "stock_distributed"})
    assert list(weekly(history)) == ["A at C1", "A at C2"]


def test_a_short_history_may_be_planned_by_the_day():
    history = history_of("date,sku,quantity", [f"{day},A,10" for day in days(6, start=2)])
    with pytest.raises(UserError) as stop:
        weekly(history)
    assert Hint(Option.TIME_UNIT, "day") in stop.value.words.parts


def test_words_are_no_time_of_day():
    history = history_of("date,time,sku,quantity", [f"{day},Morning,A,70" for day in WEEKS])
    assert weekly(history) == {"A": [70] * 8}


@pytest.mark.parametrize(
    "labels", ["Week 51,Week 52,Week 1,Week 2", "51,52,1,2", "Nov,Dec,Jan,Feb"]
)
def test_periods_without_a_year_run_across_new_year(labels):
    lines = [f"{label},A,{units}" for units, label in enumerate(labels.split(","), 1)]
    history = history_of("week,sku,quantity", sorted(lines))
    assert not history.dated
    assert weekly(history) == {"A": [1, 2, 3, 4]}


def test_weeks_of_several_years_need_the_year():
    with pytest.raises(Unclear, match="names no year"):
        history_of("week,sku,quantity", [f"Week {week % 52 + 1},A,5" for week in range(60)])


def test_a_subtotal_of_one_row_is_no_sku():
    lines = [f"{day},{rest}" for day in WEEKS for rest in ("A,70", "A Total,70", "Total Care,70")]
    history = history_of("date,sku,quantity", lines)
    assert history.keys.skus[history.has_lines].tolist() == ["A", "Total Care"]
    history = history_of("sku,2026-09,2026-10", ["A,5,6", "Total A,5,6", "B,1,2"])
    assert history.keys.skus[history.has_lines].tolist() == ["A", "B"]
