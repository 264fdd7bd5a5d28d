"""The key is the column whose values match the other files' SKUs."""

import numpy as np
import pytest

from xlsolver.cells.grid import Grid
from xlsolver.tables.matching_keys import key_columns, with_bare_codes

ITEMS = ("Zib,Zob,Zub", "Acme,K-1,5", "Acme,K-2,7", "Bolt,K-3,9")


def keys_of(*tables, stated=None):
    grids = [Grid.of([line.split(",") for line in lines]) for lines in tables]
    return key_columns(grids, stated or [None] * len(grids))


def test_invented_headers():
    orders = ("Fa,Fe,Fi,Fo", "2026-01-05,Acme,5,K-1", "2026-01-06,Bolt,7,K-3")
    assert keys_of(ITEMS, orders) == [2, 4]


def test_suppliers_and_quantities_are_no_key():
    orders = ("Fa,Fe,Fi", "Acme,5,X-1", "Bolt,7,X-3")
    assert keys_of(ITEMS, orders) == [None, None]


def test_row_numbers_are_no_key():
    assert keys_of(("No.,Zob", "1,K-1", "2,K-2"), ("No.,Fa", "1,X-1", "2,X-2")) == [None, None]


def test_a_unique_number_wins_over_a_description():
    items = ("No.,Description", "1001,Bag", "1002,Bag", "1003,Box")
    orders = ("Document No.,No.,Description,Quantity", "P1,1003,Box,500")
    assert keys_of(items, orders) == [1, 2]


def test_a_customer_is_overruled_but_a_matching_header_is_not():
    items = ("SKU,Name", "K-1,Mug", "K-2,Cap")
    assert keys_of(items, ("Name,Fa", "Ann,K-1", "Bob,K-2")) == [None, 2]
    assert keys_of(items, ("Item,Fa", "K-1,K-1", "K-1,K-2")) == [None, None]


def test_two_columns_that_disagree_settle_nothing():
    items = ("SKU,Cost", "K-1,3", "K-2,4")
    assert keys_of(items, ("Fa,Fe", "K-1,K-2", "K-2,K-1")) == [None, None]
    crossed = ("Fa,Fe", "K-1,Cap", "K-2,Mug")
    assert keys_of(("Zib,Zob", "K-1,Mug", "K-2,Cap"), crossed) == [None, None]


def test_a_stated_column_stands_and_guides_the_others():
    sales = ("Fa,Fe", "K-1,Mug", "K-2,Cap")
    assert keys_of(("Zib,Zob", "K-1,Mug", "K-2,Cap"), sales, stated=["B", None]) == [None, 2]


def test_samples_of_long_files_still_meet():
    sold = np.random.default_rng(1).integers(0, 50_000, 100_000)
    items = ("Zib,Zob", *(f"S{n % 40},K-{n}" for n in range(50_000)))
    sales = ("Fa,Fe,Fi", *(f"C{n % 900},{n % 7},K-{n}" for n in sold))
    assert keys_of(items, sales) == [2, 3]


@pytest.mark.parametrize(
    ("listed", "expected"),
    [(["A-1", "B-2"], ["A-1", "B-2"]), (["[A-1] Mug", "[B-2] Tea"], ["[A-1] Mug", "[B-2] Tea"])],
)
def test_a_code_in_brackets_is_the_sku_where_the_list_has_it_bare(listed, expected):
    items = Grid.of([["SKU", "Cost"], [listed[0], 4.0], [listed[1], 2.0]])
    stock = Grid.of([["Product", "Quantity"], ["[A-1] Mug", 5.0], ["[B-2] Tea", 6.0]])
    _, stock = with_bare_codes([items, stock], [None, None], first_is_fixed=False)
    assert stock.columns[1].labels().tolist() == ["Product", *expected]
