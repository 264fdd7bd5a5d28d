"""Everything that a release offered is still there. interface.json was recorded from it."""

import dataclasses
import inspect
import re
import shutil
import subprocess
import sys
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path

import pytest
from click.testing import CliRunner
from pyopenvba import ExcelFile

import udfs
import xlsolver
from tests.released.records import FORMAT_1, RELEASES, each_release, interface_of
from tests.support import books

EXAMPLES = Path(__file__).parents[2] / "examples"
ITEM = {"demand": 40, "order_cost": 600, "unit_cost": 8, "holding_cost": 1}
SAMPLE_ARGUMENTS = ITEM | {
    "price": 18,
    "demand_sd": 12,
    "lead_time": 2,
    "break_quantity_1": 500,
    "break_cost_1": 7.5,
    "table": books.ROWS,
    "history": ((38, 41, 40, 44, 37, 40, 39, 42, 40, 41),),
}
# They need the week's sheets, so test_week.py calls them through the saved macros.
WEEK_JOBS = {"import_file", "update_forecast", "order_today", "save_orders"}


def each_entry(section):
    """Runs a test on each entry of this section, in each release that has it."""
    entries = [
        pytest.param(name, released, id=f"{release.name}-{name}")
        for release in RELEASES
        for name, released in interface_of(release).get(section, {}).items()
    ]
    return pytest.mark.parametrize(("name", "released"), entries)


def console_script():
    return entry_points(group="console_scripts")["xlsolver"].load()


def public_class(name):
    if name == "SupplierOrder":
        # Callers meet it only in an answer, so its module is not public.
        (supplier_order,) = xlsolver.order_today(**ITEM, on_hand=0, supplier="Mill").suppliers
        return type(supplier_order)
    home = xlsolver if name in xlsolver.__all__ else import_module("xlsolver.algorithm1")
    return getattr(home, name)


def vba_of(release):
    with ExcelFile(release / "plan.xlsm") as book:
        return "".join(map(book.get_module, book.module_names()))


@each_release
def test_the_packages_names(release):
    names = interface_of(release)["all"]
    assert set(names) <= set(xlsolver.__all__)
    assert all(hasattr(xlsolver, name) for name in names)
    assert import_module("xlsolver.version").__version__ == xlsolver.__version__


@each_entry("python")
def test_each_name_keeps_its_module_and_signature(name, released):
    module, _, own_name = name.rpartition(".")
    found = getattr(import_module(module), own_name)
    assert own_name not in xlsolver.__all__ or getattr(xlsolver, own_name) is found
    now = {
        f"{p.name}:{p.kind.name}" + ("" if p.default is p.empty else f"={p.default!r}"): p
        for p in inspect.signature(found).parameters.values()
    }
    positional = [one for one in released if "POSITIONAL" in one]
    assert list(now)[: len(positional)] == positional
    assert set(released) <= set(now)
    assert all("=" in added for added in now.keys() - released), "a new argument needs a default"


@each_entry("dataclasses")
def test_each_dataclass_keeps_its_fields_in_order(name, released):
    now = [field.name for field in dataclasses.fields(public_class(name))]
    assert now[: len(released)] == released


@each_entry("named_tuples")
def test_each_named_tuple_keeps_its_fields_in_order(name, released):
    found = public_class(name)
    assert list(found._fields[: len(released)]) == released
    added = found._fields[len(released) :]
    assert set(added) <= set(found._field_defaults), "a new field needs a default"


@each_entry("members")
def test_each_class_keeps_its_methods(name, released):
    assert set(released) <= set(dir(public_class(name)))


@each_release
def test_each_input_is_still_a_keyword(release):
    blanks = dict.fromkeys(interface_of(release)["inputs"])
    assert xlsolver.solve(**blanks | ITEM).n == 5


@each_entry("formulas")
def test_each_formula_keeps_its_arguments(name, released):
    assert list(inspect.signature(getattr(udfs, name)).parameters)[: len(released)] == released


@each_entry("spills")
def test_the_spill_of_inv_policy_is_no_wider(name, released):
    """`name` lists the inputs that the table has beside the usual ones."""
    inputs = [*ITEM, *name.split()]
    table = [("sku", *inputs), ("A", *(SAMPLE_ARGUMENTS[one] for one in inputs))]
    header, row = udfs.INV_POLICY(table)
    assert header == released
    assert row[header.index("opt_n")] == 5


@each_release
def test_each_formula_of_the_saved_vba_answers(release, server):
    code = vba_of(release)
    formulas = interface_of(release)["formulas"]
    assert 'CallPython("udfs"' in code
    assert set(re.findall(r'CallFormula\("(\w+)"', code)) == set(formulas)
    for name, parameters in formulas.items():
        arguments = [SAMPLE_ARGUMENTS.get(parameter) for parameter in parameters]
        assert "#" not in str(server.call("udfs", name, *arguments)), name


@each_release
def test_each_button_of_the_saved_vba_answers(release, server, saved, tmp_path):
    (module,) = re.findall(r'PYTHON_MODULE As String = "(.*?)"', vba_of(release))
    table = (books.ROWS, 1, 1, "Mine", 0, None)
    no_facts_or_sheets = ("", "", ("",))
    longest_calls = {
        "recompute": (*table, "all", *no_facts_or_sheets),
        "build_report": (*table, str(tmp_path / "own.xlsx"), *no_facts_or_sheets),
        "new_template": (str(tmp_path / "new.xlsm"),),
        "upgraded_copy": (str(saved(FORMAT_1 / "plan.xlsm")),),
    }
    argument_counts = interface_of(release)["buttons"]
    for name in sorted(argument_counts.keys() - WEEK_JOBS):
        arguments = longest_calls[name][: argument_counts[name]]
        refusal, value = server.call(module, name, *arguments)[0][:2]
        assert (refusal, bool(value)) == ("", True), name


@each_entry("flags")
def test_each_command_keeps_its_flags(name, released):
    parameters = console_script().commands[name].params
    options = [one for one in parameters if one.param_type_name == "option"]
    flags = {flag for option in options for flag in option.opts}
    assert set(released) - {"ARGUMENT"} <= flags
    assert all(option.opts[-1] in released for option in options if option.required)

    # A command may come to take more files, but may not need more.
    arguments = [one for one in parameters if one.param_type_name == "argument"]
    required = [argument for argument in arguments if argument.required]
    assert len(required) <= released.count("ARGUMENT") <= len(arguments)


@pytest.fixture
def among_the_inputs(tmp_path, monkeypatch):
    """Works in a folder with the files that the recorded command lines name."""
    for release in RELEASES:
        shutil.copytree(release, tmp_path / release.name)
    shutil.copy(EXAMPLES / "sales.csv", tmp_path / "sales_lines.csv")
    (tmp_path / "plain.csv").write_text(books.PLAIN)
    monkeypatch.chdir(tmp_path)


@each_entry("columns")
@pytest.mark.usefixtures("among_the_inputs")
def test_each_command_keeps_its_columns(name, released, run):
    """`name` is a command line. Only an input that the release lacked may add a column."""
    assert list(run(*name.split(), "-o", "-").rows[0]) == released


def test_both_ways_to_start_it():
    arguments = ["solve", str(EXAMPLES / "skus.csv"), "-o", "-"]
    as_module = subprocess.run([sys.executable, "-m", "workbook", *arguments], capture_output=True)
    assert as_module.stdout.startswith(b"sku,demand,")
    as_script = CliRunner().invoke(console_script(), arguments)
    assert as_script.stdout.startswith("sku,demand,")
