"""Every chart that xlsolver writes numbers its series as Excel requires."""

import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

from tests.conftest import BUSINESS
from tests.support import books

CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
FORMAT_1 = Path(__file__).parents[2] / "released" / "3df33d6" / "plan.xlsm"


def charts_in(path):
    parts = books.parts_of(path)
    return [data for name, data in parts.items() if re.search(r"charts/chart[^/]*\.xml$", name)]


def assert_series_are_numbered_apart(charts):
    most_series = 0
    for chart in charts:
        series = list(ElementTree.fromstring(chart).iter(f"{CHART}ser"))
        most_series = max(most_series, len(series))
        for tag in ("idx", "order"):
            numbers = [one.find(f"{CHART}{tag}").get("val") for one in series]
            assert len(set(numbers)) == len(series), tag
    assert most_series > 1


def test_in_the_templates(week, live_template):
    assert_series_are_numbered_apart(charts_in(week) + charts_in(live_template))


def test_in_a_report_with_a_replay(run, tmp_path):
    report = tmp_path / "report.xlsx"
    run("report", BUSINESS / "skus.csv", "--sales", BUSINESS / "sales.csv", "-o", report)
    assert_series_are_numbered_apart(charts_in(report))


def test_in_the_sheets_that_an_upgrade_adds(run, tmp_path):
    path = Path(shutil.copy(FORMAT_1, tmp_path))
    run("upgrade", path)
    added = set(charts_in(path)) - set(charts_in(FORMAT_1))
    assert_series_are_numbered_apart(added)
