"""The core also serves Excel and Python, where a command's flag would mean nothing."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FLAG = re.compile(r"(?<![\w-])--[a-z{]")


@pytest.mark.parametrize("package", ["xlsolver", "udfs"])
def test_no_module_holds_a_flag(package):
    modules = sorted((ROOT / package).rglob("*.py"))
    assert modules
    found = [
        f"{module.relative_to(ROOT)}:{number}"
        for module in modules
        for number, line in enumerate(module.read_text("utf-8").splitlines(), 1)
        if FLAG.search(line)
    ]
    assert found == []
