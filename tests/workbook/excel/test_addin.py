"""setup, doctor and upgrade, and static checks of what they and `template` write."""

import re
import sys
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyvbaanalysis import analyze_office_file

from tests.support import books
from workbook.excel import doctor
from workbook.excel.addin import Profile, addin_bytes
from workbook.macros import project


@pytest.fixture
def profile(tmp_path, monkeypatch):
    home = tmp_path / "Users" / "Zoë de la Peña"
    profile = Profile(home, home / "AppData" / "Roaming")
    (home / ".xlwings").mkdir(parents=True)
    (home / ".xlwings" / "xlwings.conf").write_text('"INTERPRETER_WIN","theirs"')
    monkeypatch.setattr(Profile, "of_this_user", lambda: profile)
    return profile


@pytest.fixture
def python(profile, monkeypatch):
    """An interpreter as Windows lays it out, with xlwings' DLLs one folder up."""
    if sys.platform == "win32":
        return Path(sys.executable)
    python = profile.home / "my venv" / "Scripts" / "python.exe"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    for bits in (32, 64):
        (python.parents[1] / f"xlwings{bits}-{doctor.pinned_xlwings()}.dll").touch()
    monkeypatch.setattr(sys, "executable", str(python))
    return python


def files_in(profile):
    return {path: path.read_bytes() for path in profile.home.rglob("*") if path.is_file()}


def test_setup_doctor_and_remove(run, profile, python):
    before = files_in(profile)
    assert "xlsolver setup" in run("doctor", status=1).stdout
    run("setup")
    run("setup")
    assert files_in(profile).keys() - before.keys() == {
        profile.app_data / "Microsoft/Excel/XLSTART/xlsolver.xlam",
        profile.home / ".xlsolver/xlsolver.conf",
    }
    assert profile.settings_file.read_text("cp1252") == f'"INTERPRETER_WIN","{python}"\n'
    assert "FAULT" not in run("doctor").stdout
    run("setup", "--remove")
    assert files_in(profile) == before
    assert "Nothing was set up" in run("setup", "--remove").stderr


@pytest.mark.skipif(sys.platform == "win32", reason="it would damage the real interpreter")
@pytest.mark.parametrize(
    ("damage", "subject"),
    [
        (lambda profile, python: python.unlink(), "Interpreter"),
        (lambda profile, python: python.write_text("#!/bin/sh\nexit 1"), "Interpreter"),
        (lambda profile, python: python.write_text("#!/bin/sh\necho 0.0.1 0.30"), "Versions"),
        (lambda profile, python: next(python.parents[1].glob("*64*")).unlink(), "DLL"),
        (lambda profile, python: profile.settings_file.write_text(""), "Settings"),
        (lambda profile, python: profile.addin_file.write_text("junk"), "Add-in"),
        (lambda profile, python: age(profile.addin_file), "Add-in"),
    ],
)
def test_doctor_names_each_fault_and_its_mend(run, profile, python, damage, subject):
    run("setup")
    damage(profile, python)
    faults = re.findall(r"FAULT (.*?):.*\n.*xlsolver setup", run("doctor", status=1).stdout)
    assert faults == [subject]


@pytest.mark.skipif(sys.platform == "win32", reason="for macOS and Linux")
@pytest.mark.parametrize("command", ["setup", "doctor"])
def test_elsewhere_it_says_what_to_do_instead(run, command):
    assert "xlsolver template plan.xlsx" in run(command, status=2).stderr


def age(path):
    with ExcelFile(path) as book:
        book.set_module("xlwings", book.get_module("xlwings").replace("0.37.8", "0.30.0"))
        book.vba_project().add_module("Mine", "Sub Hello()\r\nEnd Sub\r\n")
        book.save()


def test_upgrade_keeps_everything_else_and_a_copy(run, template):
    assert "up to date" in run("upgrade", template).stderr
    age(template)
    old, before = template.read_bytes(), books.parts_of(template)
    run("upgrade", template)
    after, modules = books.parts_of(template), project.read_modules(template)
    assert [name for name in before if before[name] != after[name]] == ["xl/vbaProject.bin"]
    assert "Sub Hello()" in modules["Mine"]
    assert "0.30.0" not in modules["xlwings"]
    assert template.with_name("plan before upgrade.xlsm").read_bytes() == old


def test_upgrade_of_other_files(run, live_template, tmp_path):
    assert "nothing to upgrade" in run("upgrade", live_template).stderr
    own = books.workbook_of(tmp_path / "own.xlsx", Mine=books.ROWS)
    assert "no xlsolver macros" in run("upgrade", own, status=2).stderr


@pytest.fixture(params=["template", "add-in"])
def built(request, template, tmp_path):
    if request.param == "template":
        return template
    (tmp_path / "xlsolver.xlam").write_bytes(addin_bytes())
    return tmp_path / "xlsolver.xlam"


def test_static_checks(built):
    assert books.audit(built) == []
    findings = analyze_office_file(built)
    assert "xlsolver_tables" in findings
    assert {name: found for name, found in findings.items() if found and "xlsolver" in name} == {}
    code = {name: text for *_, name, text in VBA_Parser(str(built)).extract_macros()}
    assert "Public Function INV_OPT_N(" in code["xlsolver_functions.bas"]
    everything = b"".join(books.parts_of(built).values()) + "".join(code.values()).encode()
    for private in (sys.prefix, str(Path(__file__).parents[3]), "absPath"):
        assert private.encode() not in everything
    called = re.findall(rb'FmlaMacro>\[0\]!(\w+)|onAction="(\w+)', everything)
    assert len(set(called)) == (11 if built.suffix == ".xlsm" else 7)
    assert all(b"Public Sub %s(" % max(names) in everything for names in called)


def test_only_the_profile_chooses_what_runs(built):
    """Runs the built-in GetConfig where a sheet, a neighbouring file and the profile all speak."""
    source = project.read_modules(built)["xlwings"]
    get_config = re.search(r"^Function GetConfig\(.*?^End Function", source, re.M | re.S)[0]
    stubs = {
        "SheetExists(book, name)": "True",
        "GetFullName(book)": '"book"',
        "FileExists(path)": "True",
        "GetConfigFilePath()": '"profile"',
        "GetDirectoryConfigFilePath()": '"beside the workbook"',
        "ExpandEnvironmentStrings(text)": "text",
        "GetConfigFromFile(path, key, found)": "True: found = path",
    }
    functions = [
        f"Function {s}\n{s.partition('(')[0]} = {v}\nEnd Function" for s, v in stubs.items()
    ]
    app = ExcelApplication()
    app.add_workbook()
    app.add_module("\n".join(['#Const App = "Microsoft Excel"', get_config, *functions]))
    assert app.evaluate('GetConfig("INTERPRETER_WIN")') == "profile"
    assert app.evaluate('GetConfig("INTERPRETER_WIN", "", "directory")') == "beside the workbook"
    assert not re.search(r'= GetConfig\([^)]*,[^)]*,|"ADD_WORKBOOK_TO_PYTHONPATH"', source)
    assert "XLPyCommand = ServerCommand()" in source
    assert project.read_modules(built)["xlsolver_start"].count(" -P -m ") == 2


def test_the_stores_python_is_refused(run, profile, python, monkeypatch):
    run("setup")
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\Python.3.12_x64")
    assert "Microsoft Store" in run("setup", status=2).stderr
    assert "FAULT Python" in run("doctor", status=1).stdout
