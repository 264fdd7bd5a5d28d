"""A reader can find things by their names."""

import re
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGES = ("xlsolver", "udfs", "workbook")


def test_no_class_name_stands_twice():
    sources = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    code = "\n".join(path.read_text("utf-8") for path in sources)
    names = Counter(re.findall(r"^class (\w+)", code, re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []


def test_each_folder_of_tests_mirrors_a_package():
    tests = (path for package in PACKAGES for path in (ROOT / "tests" / package).rglob("test_*.py"))
    folders = {path.parent.relative_to(ROOT / "tests") for path in tests}
    assert [folder for folder in folders if not (ROOT / folder / "__init__.py").exists()] == []
