"""Import, on the made-up business."""

from datetime import timedelta


def test_a_count_goes_into_on_hand_and_a_stranger_is_named(desk, write):
    count = write("SKU;Bestand\nKnock box;77\n0010;3\n", "count.csv")
    assert 'left out (1): "0010"' in desk.click("Import", count)
    assert {row["SKU"]: row["On hand"] for row in desk["SKUs"].records()}["Knock box"] == 77
    assert len(desk["SKUs"].records()) == 40


def test_the_sales_of_another_business_ask_first(desk, write):
    other = write("sku,2026-12-07,2026-12-14,2026-12-21\n0010,1,2,3\n", "other.csv")
    desk.agrees = False
    assert "will be replaced" in desk.click("Import", other)
    assert len(desk["Sales"].records()) == 40
    desk.agrees = True
    desk.click("Import", other)
    assert [row["SKU"] for row in desk["Sales"].records()] == ["0010"]


def test_a_new_week_is_joined_to_the_old_ones(desk, write):
    desk.today += timedelta(7)
    before = desk["Sales"].records()[0]
    export = write(f"sku,2026-12-28,2027-01-04\n{before['SKU']},11,12\n", "week.csv")
    assert "105 weeks in all" in desk.click("Import", export)
    assert desk["Sales"].records()[0] == before | {"2026-12-28": 11, "2027-01-04": 12}


def test_an_export_of_headers_alone_is_refused(desk, write):
    assert "Nothing was changed" in desk.click("Import", write("date,sku,quantity\n", "empty.csv"))
