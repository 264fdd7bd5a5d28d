"""Small made-up exports, each an example of a kind that was once misread.

Most hold one SKU, A, that sells 70 a week. With 20 on hand, its right order is 330.
"""

import shlex
import shutil
from pathlib import Path

import pytest

from tests.support import books

CASES = Path(__file__).parents[2] / "data" / "businesses"
MONDAY = " --today 2026-12-21"
WEDNESDAY = " --today 2026-12-23"
COSTS = " --set order_cost=20 --set holding_rate=25%"


@pytest.fixture
def case(run, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(CASES, tmp_path / "cases"))
    return lambda line, status=0: run(*shlex.split(line), "-o", "-", status=status)


def ordered(done):
    return {row["sku"]: float(row["quantity"]) for row in done.rows if row["quantity"]}


@pytest.mark.parametrize(
    ("line", "quantities", "said"),
    [
        ("base.csv", {"A": 330}, ""),
        ("base.csv --open-orders po_state.csv", {"A": 330}, ""),
        ("base.csv --open-orders po_history.csv", {"A": 330}, ""),
        ("base.csv --open-orders po_zoho.csv", {"A": 330}, ""),
        ("base.csv --open-orders po_uom.csv", {}, ""),
        ("pack24.csv --open-orders po_cases.csv", {}, ""),
        ("base.csv --open-orders po_ghost.csv", {"A": 330}, "due on 2018-03-21"),
        ("base.csv --open-orders po_far.csv", {"A": pytest.approx(300, abs=40)}, ""),
        ("lots.csv", {}, "added up"),
        ("two_suppliers.csv", {"A": 330}, 'Check: A SKU with several suppliers'),
        ("reserved.csv", {"A": 340}, ""),
        ("inbound.csv", {}, ""),
        ("discontinued.csv", {"A": 330}, 'as discontinued (1): "B"'),
        ("expired.csv", {"A": 350}, '400 of "A" on 2026-11-01'),
        ("bc_items.csv --set demand=70 --set lead_time=2 --open-orders bc_po.csv" + COSTS,
         {"1002": 330}, ""),
        ("usage_unit.csv --set demand=70" + COSTS, {"A": 190, "B": 190}, ""),
        ("items_nocost.csv --set demand=70 --suppliers pricelist2.csv" + COSTS,
         {"A": 500, "B": 500}, ""),
        ("items_nocost.csv pricelist2.csv --set demand=70" + COSTS, {"A": 500, "B": 500}, ""),
        ("qty_stock.csv" + COSTS, {"A": 190}, ""),
        ("price0.csv" + COSTS, {"A": 190}, ""),
        ("clearance.csv" + COSTS, {}, 'as sold below cost (1): "A"'),
        ('not_stocked.csv --column on_hand="Available (not editable)"' + COSTS, {"A": 190}, ""),
    ],
)  # fmt: skip
def test_the_order(case, line, quantities, said):
    done = case(f"order {line}{MONDAY}")
    assert ordered(done) == quantities
    assert said in done.stderr


def test_a_line_after_today_is_named_and_lowers_no_forecast(case):
    done = case("order items.csv --sales future_line.csv" + MONDAY)
    expected = ordered(case("order items.csv --sales sales.csv" + MONDAY))
    assert ordered(done) == pytest.approx(expected, rel=0.01)
    assert "2027-01-25" in done.stderr


def test_an_unfinished_month_does_not_lower_the_order(case, write):
    whole = write("sku,2026-05,2026-06,2026-07,2026-08,2026-09,2026-10,2026-11\nA" + ",300" * 7)
    options = " --time-unit month --today 2026-12-03"
    expected = ordered(case(f"order items.csv --sales '{whole}'" + options))
    assert ordered(case("order items.csv --sales part_month.csv" + options)) == expected


def test_a_successor_takes_over_the_history(case, write):
    plain = write((CASES / "items.csv").read_text().replace(",20\n", ",0\n"))
    (quantity,) = ordered(case(f"order '{plain}' --sales sales.csv" + MONDAY)).values()
    assert ordered(case("order items_new.csv --sales sales.csv" + MONDAY)) == {"A2": quantity}


def test_cost_and_price_come_from_the_sales(case):
    expected = case("order items.csv --sales sales.csv" + MONDAY)
    done = case("order stock_only.csv --sales sales_cost.csv --set lead_time=2" + COSTS + MONDAY)
    assert ordered(done) == ordered(expected)
    assert done.rows[0]["value"] == expected.rows[0]["value"]


def test_a_template_is_made_from_the_sales_alone(run, tmp_path):
    run("template", tmp_path / "t.xlsm", "--sales", CASES / "sales_cost.csv", "--today=2026-12-21")
    first = books.records(books.stored(tmp_path / "t.xlsm")["SKUs"].values, "SKU")[0]
    assert [first[name] for name in ("sku", "demand", "unit_cost", "price")] == pytest.approx(
        ["A", 70, 10, 20]
    )


@pytest.mark.parametrize(
    ("line", "demands"),
    [
        ("future_months.csv", [300]),
        ("part_month_long.csv", [300]),
        ("inout.csv", [70]),
        ("sap350.csv", [70]),
        ("oos_days.csv", [300]),
        ("lmis.csv --column quantity=stock_distributed", [100, 10]),
        ("wk_noyear.csv", [70]),
        ("short.csv --time-unit day", [10]),
    ],
)
def test_the_forecast(case, line, demands):
    rows = case(f"forecast {line}{WEDNESDAY}").rows
    assert [float(row["demand"]) for row in rows] == pytest.approx(demands, rel=0.05)


@pytest.mark.parametrize(
    ("line", "offered", "not_offered"),
    [
        ("order currency.csv" + MONDAY, ["USD", "JPY", "exchange_rate"], []),
        ("order sales_total.csv" + COSTS + MONDAY, ['annual_demand="Sales (Qty.)"'], []),
        ("order base.csv --open-orders po_hint.csv" + MONDAY,
         ["quantity=Quantity Requested", "quantity=Accepted quantity"],
         ["quantity=Inv No", "quantity=HSN"]),
        ("forecast lmis.csv" + WEDNESDAY, ['quantity="stock_distributed"'], []),
        ("forecast short.csv" + WEDNESDAY, ["--time-unit day"], []),
    ],
)  # fmt: skip
def test_the_question(case, line, offered, not_offered):
    said = case(line, status=2).stderr
    assert [words for words in offered if words not in said] == []
    assert [words for words in not_offered if words in said] == []


def test_a_description_that_holds_the_code_is_the_sku(case):
    (row,) = case("forecast odoo_lines2.csv" + WEDNESDAY).rows
    assert "A" in row["sku"]
    assert float(row["demand"]) == pytest.approx(70)


def test_with_their_rates_two_currencies_are_one_total(case, write):
    rates = write("supplier,exchange_rate\nAcme,1\nKyoto,0.0066666666666666667\n", "rates.csv")
    skus = write((CASES / "currency.csv").read_text().replace(",3000,", ",20,"))
    done = case(f"order '{skus}' --suppliers '{rates}'" + MONDAY)
    # 1,500 yen are 10 dollars, so the two SKUs are alike.
    assert ordered(done) == {"A": 330, "B": 330}
    assert "worth 6,600.00" in done.stderr


def test_costs_that_no_export_has_are_assumed_and_can_be_changed(case, write):
    skus = write("sku,supplier,unit_cost,demand,on_hand\nA,Acme,10,70,0\n")
    done = case(f"order '{skus}'" + MONDAY)
    assert ordered(done) == {"A": 4 * 70}
    for words in ("25% a year", "--set usual_cycle=", 'Check: No lead time is given for "Acme"'):
        assert words in done.stderr
    assert ordered(case(f"order '{skus}' --set usual_cycle=9" + MONDAY)) == {"A": 9 * 70}


@pytest.mark.parametrize(("stock", "is_odd"), [(900, False), (90_000, True)])
def test_stock_that_is_out_of_all_size_with_demand_gets_a_check(case, write, stock, is_odd):
    rows = "".join(f"{sku},10,70,2,{stock}\n" for sku in "ABC")
    skus = write(f"sku,unit_cost,demand,lead_time,on_hand\n{rows}")
    assert ("would last 24.73 years" in case(f"order '{skus}'" + MONDAY).stderr) == is_odd
