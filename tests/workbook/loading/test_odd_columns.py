"""Columns that are empty, or named by the user, or spelt in two ways."""

WEEKS = [f"2026-03-{day:02}" for day in (2, 9, 16, 23)]


def test_an_empty_column_with_a_dates_header_is_passed_over(run, write):
    sales = write("\n".join(["Date,Order date,SKU,Qty", *(f"{day},,A,7" for day in WEEKS)]))
    assert float(run("fit", sales, "-o", "-").rows[0]["demand"]) == 7


def test_a_shops_word_for_a_sale_counts_in_each_spelling(run, write):
    lines = [f"{day},A,7,{word}" for day in WEEKS for word in ("Purchase", "purchase")]
    sales = write("\n".join(["Date,SKU,Qty,Type", *lines]))
    assert float(run("fit", sales, "-o", "-").rows[0]["demand"]) == 14


def test_a_pack_size_that_the_user_names_converts_the_last_column(run, write):
    skus = write("sku,Inner,order_cost,unit_cost,holding_cost,Demand (cases)\nA,4,600,8,1,10\n")
    (row,) = run("solve", skus, "--column", "pack_size=Inner", "-o", "-").rows
    assert float(row["opt_quantity"]) == 200
