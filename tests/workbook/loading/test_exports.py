"""Small files shaped like real systems' exports and planners' sheets, with their right answers."""

import shlex
import shutil

import pytest

from tests.support import exact

COSTS = "--set order_cost=50 --set holding_rate=25%"
WEEKS = "--start 2027-01-04 --horizon 8"


@pytest.fixture
def ask(run, tmp_path, monkeypatch):
    shutil.copytree(exact.DATA / "exports", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda command, status=0: run(*shlex.split(command), status=status)


def column(done, name):
    return {row["sku"]: pytest.approx(float(row[name]), abs=0.006) for row in done.rows}


@pytest.mark.parametrize(
    ("command", "demands", "words"),
    [
        ("cancelled.csv", {"A": 6}, 'cancelled ("Status" is "cancelled"): 2 rows'),
        ("cancelled.csv --where Status!=cancelled --where SKU=a", {"A": 6}, "as you asked: 2"),
        ("filtered.xlsx", {"A": 6}, "cancelled"),
        ("filtered.xlsx --where status=done --where status=cancelled", {"A": 16}, "hidden"),
        ("ledger.csv", {"A": 30}, "stock ledger"),
        ("uom.csv", {"A": 42}, "Stock Qty"),
        ("uom.csv --column quantity=Qty", {"A": 9}, "more than one unit of measure"),
        ("month_first.csv", {"A": 100}, "per month"),
        ("month_first.csv --time-unit week", {"A": 23.08}, "per week"),
        ("month_tot.csv --time-unit month", {"A": 100}, "12 whole months"),
        ("shopify_id.csv", {"MUG": 6}, "Shopify"),
        ("shopify.csv", {"MUG": 6, "CAP": 3}, "Shopify"),
        ("xero.csv", {"MUG": 6}, "InventoryItemCode"),
        ("qty_other.csv", {"A": 36}, "Shipped"),
        ("sci.csv", {"5.01235E+12": 21, "4.00638E+12": 3}, "barcodes"),
        ("money_first.csv", {"A": 36}, "Net quantity"),
        ("square.csv --column sku=Item", {"Latte": 6, "Tea": 3, "Beans": 3}, ""),
        ("wide_weeks.csv", {"A": 10, "B": 2}, "a column for each week"),
        ("amazon_pst.csv", {"A": 6}, "time zone"),
        ("odoo_lines.csv", {"[A] Mug": 4, "[B] Cap": 3}, "first line"),
        ("odoo_lines.csv --column sku=C --column quantity=D", {"[A] Mug": 4, "[B] Cap": 3}, ""),
        ("qb_detail.csv", {"Mug": 6, "Cap": 3}, "totals"),
        ("qb_detail.csv --column sku=A", {"Mug": 6, "Cap": 3}, "totals"),
        ("qb_detail.csv --column sku=Memo/Description", {"Mug": 6, "Cap": 3}, "totals"),
        ("sap_list.txt", {"M1": 30}, "ruled"),
    ],
)
def test_sales(ask, command, demands, words):
    done = ask(f"fit {command} -o -")
    assert column(done, "demand") == demands
    assert words in done.stderr


@pytest.mark.parametrize(
    ("command", "quantities", "cost", "words"),
    [
        ("month_dates.xlsx --column demand=B:D", [520], 104.17, "Time unit: month"),
        ("months_iso.csv --column demand=B:D", [520], 104.17, "Time unit: month"),
        ("months_iso.csv --time-unit week", [480], 24.04, "converted from months"),
        ("quarters.csv --column demand=B:D", [280], 13.87, "quarters"),
        ("months_qtot.csv --column demand=Jan:Jun", [200], 45.83, '"Q1 Total"'),
        ("months_full.csv", [200], 45.83, "January to March"),
        ("month_dash.csv --column demand=jan:apr --set demand=0", [150, 150], 64.58, "blank"),
        ("hold_frac.csv", [100], 175, 'Check: "A": holding_cost is read per week, which is 1,300%'),
        ("subtot_sku.csv", [500, 500, 140], 38.76, "Snacks Total"),
        (f"total_top.csv {COSTS}", [500, 500], 31.83, "linhas"),
        (f"odoo_group.csv {COSTS}", [500, 500, 140], 38.76, "Drinks (2)"),
        (f"price_per.csv {COSTS}", [22000], 4.65, "not as a price"),
        (f"woo_products.csv {COSTS}", [500, 500], 44.04, 'price <- "Regular price"'),
        ('moq_cases.csv --column min_order="MOQ (cases)"', [480], 12.58, "from packs"),
        ("moq_cases.csv", [480], 12.58, "from packs"),
        (f"rand.csv {COSTS}", [700, 100, 200], 540.75, ""),
        (f"sold30.csv {COSTS}", [350], 18.41, "30 days"),
        (f"two_row.xlsx {COSTS} --set unit_cost=10", [200, 100], 66.25, "Time unit: month"),
    ],
)
def test_sku_lists(ask, tmp_path, command, quantities, cost, words):
    done = ask(f"solve {command} -o -")
    assert words in done.stderr
    (tmp_path / "again.csv").write_text(done.stdout)
    settings = " ".join(part for part in shlex.split(command)[1:] if ":" not in part)
    settings = settings.replace("--column", "").replace("min_order=MOQ (cases)", "")
    for rows in (done.rows, ask(f"solve again.csv {settings} -o -").rows):
        assert [float(row["opt_quantity"]) for row in rows] == pytest.approx(quantities)
        assert sum(float(row["opt_cost"]) for row in rows) == pytest.approx(cost, abs=0.006)


@pytest.mark.parametrize(
    ("command", "first"),
    [
        (
            'lead_days.csv --column lead_time_days="Lead Time"',
            {"A": ("01-15", 500), "C": ("01-19", 500), "B": ("01-30", 500)},
        ),
        ("lead_work.csv", {"A": ("01-25", 500)}),
        ("merged_lead.xlsx", dict.fromkeys("AB", ("01-18", 500))),
        (f"no_sku.csv {COSTS}", dict.fromkeys(("Gin", "Rum"), ("01-04", 500))),
        (f"woo_products.csv {COSTS}", {"B": ("01-25", 500), "A": ("02-01", 500)}),
        (
            f"two_row.xlsx --column demand=C:E --column on_hand=B {COSTS} --set unit_cost=10",
            {"B": ("03-04", 90), "A": ("05-04", 200)},
        ),
        (f"stock_qty.csv {COSTS}", {}),
        ("neg_stock.csv", {"A": ("01-04", 505), "B": ("01-04", 503), "C": ("01-04", 480)}),
        ("lead_text.csv", dict.fromkeys("ABC", ("01-25", 504))),
    ],
)
def test_first_orders(ask, command, first):
    rows = ask(f"schedule {command} {WEEKS} -o -").rows[::-1]
    assert {row["sku"]: (row["order_date"][5:], float(row["quantity"])) for row in rows} == first


def test_doubts_stand_on_the_row_and_at_the_end(ask):
    done = ask(f"schedule lead_days.csv {WEEKS} -o -")
    assert done.stderr.endswith('add --column lead_time_days="Lead Time".\n')
    assert all("check it" in row["note"] and "--" not in row["note"] for row in done.rows)
    done = ask("solve max_zero.csv -o -")
    assert all("is 0" in row["opt_note"] and "blank" in row["opt_note"] for row in done.rows)


def test_a_dead_item_is_no_error(ask):
    assert [row["opt_status"] for row in ask("solve dead_item.csv -o -").rows] == [
        "no demand",
        "ok",
    ]


def test_into_goes_by_location_and_never_guesses(ask, tmp_path):
    ask("fit multi_sales.csv --into multi_loc.csv")
    assert [row["demand"] for row in ask("solve multi_loc.csv -o -").rows] == ["60", "30"]
    said = ask("fit multi_sales.csv --into multi_loc.csv --column location=").stderr
    assert '"A at North on row 2" and "A at South on row 3"' in said
    assert [row["demand"] for row in ask("solve multi_loc.csv -o -").rows] == ["60", "30"]
    (tmp_path / "one.csv").write_text("sku,demand\nA,1\n")
    ask("fit multi_sales.csv --into one.csv")
    assert "A,90," in (tmp_path / "one.csv").read_text()


def test_wrapped_labels_match_and_stay_wrapped(ask, tmp_path):
    ask("fit zero_sales.csv --into eqquote.csv")
    assert column(ask("solve eqquote.csv -o -"), "demand") == {"0010": 6, "0020": 3}
    assert '\n"=""0010""",6,' in (tmp_path / "eqquote.csv").read_text()


def test_a_planner_answers_once(ask, tmp_path):
    assert 'add --column sku="Item"' in ask("fit square.csv", 2).stderr
    ask('fit square.csv --column sku=Item --where "Category!=shop" --save-answers shop.txt')
    assert (tmp_path / "shop.txt").read_text().splitlines()[1:] == [
        "sales: column sku=Item",
        "sales: where Category!=shop",
    ]
    assert column(ask("fit square.csv --answers shop.txt -o -"), "demand") == {"Latte": 6, "Tea": 3}
    (tmp_path / "shop.txt").write_text("sales: colum sku=Item")
    assert "shop.txt, line 1" in ask("fit square.csv --answers shop.txt", 2).stderr
    assert '"Drinks" and "Shop"' in ask("fit square.csv --column sku=E --where D=x", 2).stderr


def test_all_missing_columns_are_named_and_no_hint_is_money(run, write):
    path = write("Item,Net sales,Units shipped out,Buy at,In stock?\nA,120.5,12,4,1\n")
    said = run("solve", path, status=2).stderr
    for words in (
        'demand="Units shipped out"',
        'unit_cost="Buy at"',
        "order_cost=",
        "holding_rate=",
    ):
        assert words in said
    assert '="Net sales"' not in said


@pytest.mark.parametrize("name", ["giftware", "manufacturer", "car_parts", "hospital"])
def test_real_files_raise_no_doubt(run, history, name):
    skus, sales, unit = history(name)
    fitted = run("fit", sales, "-o", "-")
    options = "--time-unit", unit, "--set=demand=5", "--start=2027-01-04", "--horizon=1"
    said = fitted.stderr + run("schedule", skus, *options, "-o", "-").stderr
    assert "Check" not in said and "Left out" not in said and "Not a SKU" not in said
    first = sales.read_text().splitlines()[1].split(",")[1:]
    assert float(fitted.rows[0]["demand"]) == pytest.approx(sum(map(float, first)) / len(first))
