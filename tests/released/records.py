"""What was kept of each release. Each folder is named for its commit."""

import csv
import json
from pathlib import Path

import pytest

FORMAT_1 = Path(__file__).with_name("3df33d6")
FORMAT_2 = Path(__file__).with_name("f8796c3")
RELEASES = (FORMAT_1, FORMAT_2)

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def interface_of(release):
    return json.loads((release / "interface.json").read_text(encoding="utf-8"))


def printed_for(file, command="solve"):
    """The rows that the release's command printed for one of its files."""
    suffix = ".csv" if command == "solve" else f".{command}.csv"
    with file.with_name(file.name + suffix).open(newline="", encoding="utf-8") as printed:
        return list(csv.DictReader(printed))


def file_id(value):
    """Names a test by its release and file, and leaves other parameters to pytest."""
    return f"{value.parent.name}/{value.name}" if isinstance(value, Path) else None


def number_or_text(text):
    try:
        return float(text)
    except ValueError:
        return text


def typed(rows):
    return [{name: number_or_text(text) for name, text in row.items()} for row in rows]


def roughly(cell):
    """The last digits of a fitted number depend on the machine."""
    return cell if isinstance(cell, str) else pytest.approx(cell, rel=1e-9)


def assert_same_rows(rows, released):
    expected = [{name: roughly(cell) for name, cell in row.items()} for row in typed(released)]
    assert expected
    assert typed(rows) == expected
