"""Import, on the made-up business."""

import pandas as pd

from tests.conftest import BUSINESS


def test_a_doubt_about_a_column_is_settled_once_on_settings(desk, write):
    sales = pd.read_csv(BUSINESS / "sales.csv").melt("sku", var_name="Week", value_name="Moved")
    path = write(sales.rename(columns={"sku": "Item"}).to_csv(index=False), "sales.csv")
    said = desk.click("Import", path)
    assert 'type "sales: column quantity=Moved" under Answers' in said
    assert "--" not in said
    desk["Settings"].put(
        desk["Settings"].header_row("Answers") + 1, 1, "sales: column quantity=Moved"
    )
    assert "took 104 weeks" in desk.click("Import", path)
    assert "forecast 40 SKUs" in desk.click("Update forecast")


def test_a_count_goes_into_on_hand_and_a_stranger_keeps_its_leading_zeros(desk, write):
    count = write("SKU;Bestand\nKnock box;77\n0010;3\n", "count.csv")
    assert "the stock of 1 SKU" in desk.click("Import", count)
    assert {row["SKU"]: row["On hand"] for row in desk["SKUs"].records()}["Knock box"] == 77
    assert desk["Stock count"].records()[0]["SKU"] == "0010"


def test_the_sales_of_another_business_ask_first(desk, write):
    other = write("sku,2026-12-07,2026-12-14,2026-12-21\n0010,1,2,3\n", "other.csv")
    desk.agrees = False
    assert "will be replaced" in desk.click("Import", other)
    assert len(desk["Sales"].records()) == 40
    desk.agrees = True
    desk.click("Import", other)
    assert [row["SKU"] for row in desk["Sales"].records()] == ["0010"]


def test_a_new_week_is_joined_to_the_old_ones(desk, write):
    before = desk["Sales"].records()[0]
    export = write(f"sku,2026-12-28,2027-01-04\n{before['SKU']},11,12\n", "week.csv")
    assert "105 weeks in all" in desk.click("Import", export)
    assert desk["Sales"].records()[0] == before | {"2026-12-28": 11, "2027-01-04": 12}


def test_an_export_of_headers_alone_is_refused(desk, write):
    assert "Nothing was changed" in desk.click("Import", write("date,sku,quantity\n", "empty.csv"))
