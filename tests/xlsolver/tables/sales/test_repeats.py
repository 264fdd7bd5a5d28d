"""Days that are in a file twice get a Check. Lines that are merely alike get none."""

import pytest

from tests.support.sales_grids import days, history_of, said
from xlsolver.basics.notices import Level

HEADERS = "Order,Date,SKU,Qty"
LINES = [f"S{number},{day},{sku},2" for number, day in enumerate(days(30)) for sku in "AB"]


def checks(headers: str, lines: list[str]) -> str:
    return said(history_of(headers, lines).notices, Level.CHECK)


@pytest.mark.parametrize("arranged", [list, sorted])
def test_overlapping_exports_get_a_check(arranged):
    check = checks(HEADERS, arranged(LINES + LINES[-10:]))
    assert "10 lines of the sales, dated 2026-11-20 to 2026-11-24, repeat" in check


def test_an_item_that_is_scanned_twice_is_no_overlap():
    assert not checks(HEADERS, sorted(LINES + LINES[::3]))


def test_lines_without_order_numbers_may_be_alike():
    assert not checks("Date,SKU,Qty", [line.partition(",")[2] for line in LINES * 2])


def test_lines_that_differ_in_any_column_are_no_repeats():
    lines = [f"{line},{number}" for number, line in enumerate(LINES * 2)]
    assert not checks(f"{HEADERS},Lot", lines)
