"""Everything that a release offered is still there. interface.json was recorded from it."""

import inspect
import json
import re
import subprocess
import sys
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

import udfs
import xlsolver
from tests.support import books
from workbook.cli import main

RELEASE = Path(__file__).with_name("3df33d6")
OFFERED = json.loads((RELEASE / "interface.json").read_text())
EXAMPLES = Path(__file__).parents[2] / "examples"
RESULTS = (
    "opt_m opt_n opt_cycle opt_quantity opt_max_stock opt_backorders opt_lost_sales opt_fill_rate"
    " opt_cost opt_profit opt_status opt_note opt_limit_cost"
).split()


def test_the_packages_names():
    assert set(OFFERED["all"]) <= set(xlsolver.__all__)
    assert all(hasattr(xlsolver, name) for name in OFFERED["all"])
    assert import_module("xlsolver.version").__version__ == xlsolver.__version__


@pytest.mark.parametrize(("path", "released"), OFFERED["python"].items())
def test_each_name_keeps_its_module_and_signature(path, released):
    module, _, name = path.rpartition(".")
    found = getattr(import_module(module), name)
    assert name not in OFFERED["all"] or getattr(xlsolver, name) is found
    now = {
        f"{p.name}:{p.kind.name}" + ("" if p.default is p.empty else f"={p.default!r}"): p
        for p in inspect.signature(found).parameters.values()
    }
    positional = [one for one in released if "POSITIONAL" in one]
    assert list(now)[: len(positional)] == positional
    assert set(released) <= set(now)
    assert all("=" in added for added in now.keys() - released), "a new argument needs a default"


def test_each_input_is_still_a_keyword():
    item = {"demand": 40, "order_cost": 600, "unit_cost": 8, "holding_cost": 1}
    assert xlsolver.solve(**dict.fromkeys(OFFERED["inputs"]) | item).n == 5


@pytest.mark.parametrize(("name", "released"), OFFERED["formulas"].items())
def test_each_formula_keeps_its_arguments(name, released):
    assert list(inspect.signature(getattr(udfs, name)).parameters)[: len(released)] == released


def test_the_spill_of_inv_policy_is_no_wider():
    header, *rows = udfs.INV_POLICY(books.ROWS)
    assert (header, [row[1] for row in rows]) == (RESULTS, [5, 3])


def test_whatever_saved_vba_names_answers(server, tmp_path):
    with ExcelFile(RELEASE / "plan.xlsm") as book:
        code = "".join(map(book.get_module, book.module_names()))
    (module,) = re.findall(r'PYTHON_MODULE As String = "(.*?)"', code)
    assert 'CallPython("udfs"' in code
    for name in re.findall(r'CallFormula\("(\w+)"', code):
        arguments = (books.ROWS, None) if name == "INV_POLICY" else (1, 40, 1, 600, 8, 18, 1)
        padding = [None] * (len(OFFERED["formulas"][name]) - len(arguments))
        assert "#" not in str(server.call("udfs", name, *arguments, *padding))
    table = (books.ROWS, 1, 1, "Mine", 0, None)
    calls = {
        "recompute": (*table, "all"),
        "build_report": (*table, str(tmp_path / "own.xlsx")),
        "new_template": (str(tmp_path / "new.xlsm"),),
    }
    assert {name: len(arguments) for name, arguments in calls.items()} == OFFERED["buttons"]
    for name, arguments in calls.items():
        refusal, value = server.call(module, name, *arguments)[0][:2]
        assert (refusal, bool(value)) == ("", True)


@pytest.mark.parametrize(("command", "released"), OFFERED["flags"].items())
def test_each_command_keeps_its_flags(command, released):
    parameters = main.commands[command].params
    now = [
        flag
        for one in parameters
        for flag in (one.opts if one.param_type_name == "option" else ["ARGUMENT"])
    ]
    assert set(released) <= set(now)
    assert now.count("ARGUMENT") == released.count("ARGUMENT")
    assert all(
        one.opts[-1] in released for one in parameters if one.required and "-" in one.opts[0]
    )


def test_each_command_keeps_its_columns(run, write):
    def columns(*arguments):
        return list(run(*arguments, "-o", "-").rows[0])

    skus = write(books.PLAIN)
    assert columns("solve", skus) == [*books.HEADER, *RESULTS]
    assert columns("schedule", skus, "--start=2027-01-04", "--horizon=4") == (
        "sku order_date arrival_date quantity value note".split()
    )
    assert columns("fit", EXAMPLES / "sales.csv") == (
        "sku demand pattern pattern_low pattern_high periods note".split()
    )


def test_both_ways_to_start_it():
    command = [sys.executable, "-m", "workbook", "solve", EXAMPLES / "skus.csv", "-o", "-"]
    assert subprocess.run(command, capture_output=True).stdout.startswith(b"sku,demand,")
    assert entry_points(group="console_scripts")["xlsolver"].load() is main
