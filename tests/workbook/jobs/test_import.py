"""Import, on the made-up business."""

from datetime import timedelta


def test_a_count_goes_into_on_hand_and_a_stranger_is_named(desk, write):
    count = write("SKU;Bestand\nKnock box;77\n0010;3\n", "count.csv")
    assert 'left out (1): "0010"' in desk.click("Import", count)
    assert {row["SKU"]: row["On hand"] for row in desk["SKUs"].records()}["Knock box"] == 77
    assert len(desk["SKUs"].records()) == 40


def test_a_few_weeks_of_other_skus_ask_first_and_erase_nothing(desk, write):
    other = write("sku,2026-12-07,2026-12-14,2026-12-21\n0010,1,2,3\n", "other.csv")
    before = desk["Sales"].records()
    desk.agrees = False
    assert "No SKU of other.csv is on the sheet Sales" in desk.click("Import", other)
    assert desk["Sales"].records() == before
    desk.agrees = True
    desk.click("Import", other)
    *old, new = desk["Sales"].records()
    assert old == before
    assert (new["SKU"], new["2026-12-21"]) == ("0010", 3)


def test_a_new_week_is_joined_to_the_old_ones(desk, write):
    desk.today += timedelta(7)
    before = desk["Sales"].records()[0]
    export = write(f"sku,2026-12-28,2027-01-04\n{before['SKU']},11,12\n", "week.csv")
    assert "105 weeks in all" in desk.click("Import", export)
    assert desk["Sales"].records()[0] == before | {"2026-12-28": 11, "2027-01-04": 12}


def test_an_export_of_headers_alone_is_refused(desk, write):
    assert "Nothing was changed" in desk.click("Import", write("date,sku,quantity\n", "empty.csv"))
