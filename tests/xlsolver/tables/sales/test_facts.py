"""Cost, price, description and supplier, where the sales give them."""

import pytest

from tests.support.sales_grids import days, history_of


def test_the_latest_lines_give_the_facts():
    prices = [10] * 10 + [20, 20, 0, 20, 12]
    lines = [f"{day},A,3,{price},8,Mug,Acme" for day, price in zip(days(15), prices, strict=True)]
    history = history_of("date,sku,quantity,price,unit cost,description,vendor", lines[::-1])
    assert history.figures["price"].tolist() == [20]
    assert history.figures["unit_cost"].tolist() == [8]
    assert history.texts["description"].tolist() == ["Mug"]
    assert history.texts["supplier"].tolist() == ["Acme"]


@pytest.mark.parametrize("header", ["Price", "item-price", "Cost", "COGS", "Unit price"])
def test_a_lines_total_is_no_figure(header):
    lines = [f"{day},A,{units},{5 * units}" for units, day in enumerate(days(9), 1)]
    assert not history_of(f"date,sku,quantity,{header}", lines).figures


def test_a_vague_header_needs_proof():
    steady = [f"{day},A,3,5" for day in days(9)]
    assert not history_of("date,sku,quantity,Cost", steady).figures
    named = history_of("date,sku,quantity,Cost", steady, columns={"unit_cost": "Cost"})
    assert named.figures["unit_cost"].tolist() == [5]
    proven = history_of("date,sku,quantity,Rate,Amount", [f"{line},15" for line in steady])
    assert proven.figures["price"].tolist() == [5]


def test_a_price_for_a_hundred_is_given_away_by_the_total():
    lines = [f"{day},A,3,500,15" for day in days(9)]
    assert not history_of("date,sku,quantity,Unit price,Total", lines).figures


def test_prices_in_two_currencies_are_not_taken():
    lines = [f"{day},A,3,{price}" for day in days(9) for price in ("5,USD", "700,JPY")]
    assert not history_of("date,sku,quantity,Unit price,Currency", lines).figures


def test_rows_of_period_columns_give_facts_too():
    history = history_of("sku,unit cost,2026-09,2026-10", ["A,4,5,6", "B,7,1,2"])
    assert history.figures["unit_cost"].tolist() == [4, 7]
