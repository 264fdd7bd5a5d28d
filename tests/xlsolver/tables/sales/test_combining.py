"""Several files of sales are added up, and the same sales count once."""

import pytest

from tests.support.sales_grids import days, history_of, said, weekly
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.tables.sales.combining import combined

HEADER = "date,sku,quantity"
LINES = [f"{day},A,10" for day in days(28)]


def together(*histories):
    notices = Notices()
    names = [f"{number}.csv" for number in range(len(histories))]
    return weekly(combined(histories, names, notices)), notices


def test_different_sales_are_added_up():
    web = history_of(HEADER, [f"{day},A,3" for day in days(28)])
    units, notices = together(history_of(HEADER, LINES), web)
    assert units == {"A": [91] * 4}
    assert "are added up" in said(notices)


@pytest.mark.parametrize(
    "parts",
    [
        [LINES[:20], LINES[10:]],
        [LINES[:10], LINES[10:]],
        [LINES, LINES, LINES[5:9]],
        [[*LINES[:19], f"{days(20)[-1]},A,4"], LINES[10:]],
    ],
)
def test_the_same_sales_count_once(parts):
    units, notices = together(*(history_of(HEADER, part) for part in parts))
    assert units == {"A": [70] * 4}
    assert not notices.of(Level.CHECK)


def test_nearly_the_same_sales_are_a_question():
    edited = [*LINES[:9], f"{days(10)[-1]},A,17", *LINES[10:]]
    first = history_of(HEADER, LINES)
    with pytest.raises(UserError, match="27 of 28 agree"):
        together(first, history_of(HEADER, edited))
    for answer, second_week in (("same", 77), ("separate", 147)):
        units, _ = together(first, history_of(HEADER, edited, given={"overlap": answer}))
        assert units["A"][1] == second_week


def test_sales_with_and_without_locations_are_not_doubled():
    lines = [f"{day},A,{rest}" for day in days(28) for rest in ("4,North", "6,South")]
    units, _ = together(history_of(f"{HEADER},location", lines), history_of(HEADER, LINES))
    assert units == {"A at North": [28] * 4, "A at South": [42] * 4}


def test_lines_are_brought_to_the_period_of_totals():
    months = history_of("sku,2026-09,2026-10", ["A,300,310"])
    units, _ = together(months, history_of(HEADER, [f"{day},A,10" for day in days(45)]))
    assert units == {"A": [300, 310, 300]}


def test_weeks_and_months_do_not_add_up():
    weeks = history_of(HEADER, [f"{day},A,70" for day in days(4, every=7)])
    with pytest.raises(UserError, match="cannot be added up"):
        together(weeks, history_of("sku,2026-09,2026-10", ["A,300,310"]))


def test_a_gap_between_files_gets_a_check():
    _, notices = together(history_of(HEADER, LINES[:7]), history_of(HEADER, LINES[21:]))
    assert "If sales between them are missing" in said(notices, Level.CHECK)
