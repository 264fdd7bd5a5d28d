"""Nothing after today, and no unfinished period, is evidence of demand."""

import numpy as np
import pytest

from tests.support.sales_grids import days, history_of, said, weekly
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.business.calendar import Calendar
from xlsolver.tables.sales.today import until

HEADER = "date,sku,quantity"
EIGHT_WEEKS = [f"{day},A,10" for day in days(56)]


def cut(history, today, is_stated=True):
    notices = Notices()
    calendar = Calendar(np.datetime64(today), is_stated=is_stated)
    return weekly(until(history, calendar, notices)), said(notices)


@pytest.mark.parametrize("is_stated", [True, False])
def test_a_pre_order_is_left_out_and_named(is_stated):
    history = history_of(HEADER, [*EIGHT_WEEKS, "2027-01-25,B,5000"])
    units, words = cut(history, "2026-12-21", is_stated)
    assert units["A"] == [70] * 8
    assert '5000 of "B" on 2027-01-25' in words


def test_a_pre_order_for_months_later_is_no_error():
    history = history_of(HEADER, [*EIGHT_WEEKS, "2027-06-25,A,5"])
    assert not history.notices.of(Level.ERROR)
    assert "2027-06-25" in said(history.notices, Level.CHECK)


@pytest.mark.parametrize("is_stated", [True, False])
def test_months_that_have_not_ended_are_left_out(is_stated):
    history = history_of("sku,2026-10,2026-11,2026-12,2027-01", ["A,300,300,20,0"])
    units, words = cut(history, "2026-12-03", is_stated)
    assert units == {"A": [300, 300]}
    assert "the month from 2026-12-01" in words


def test_a_week_is_over_once_its_selling_days_are():
    assert cut(history_of(HEADER, EIGHT_WEEKS), "2026-12-20")[0] == {"A": [70] * 7}
    weekdays = [f"{day},A,10" for day in days(56) if day.weekday() < 5]
    assert cut(history_of(HEADER, weekdays), "2026-12-19")[0] == {"A": [50] * 8}


def test_a_week_may_be_dated_on_its_last_day():
    lines = [f"{day},A,70" for day in days(8, every=7, start=6)]
    assert cut(history_of("week ending,sku,quantity", lines), "2026-12-21")[0] == {"A": [70] * 8}


def test_the_computers_date_may_be_earlier_than_the_export():
    history = history_of(HEADER, EIGHT_WEEKS)
    units, words = cut(history, "2026-11-25", is_stated=False)
    assert units == {"A": [70] * 8}
    assert "All of them are used" in words
    assert cut(history, "2026-11-25")[0] == {"A": [70] * 4}


def test_nothing_before_today_is_an_error():
    with pytest.raises(UserError, match="dated after today, 2026-01-01"):
        cut(history_of(HEADER, EIGHT_WEEKS), "2026-01-01")
