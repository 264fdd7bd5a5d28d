"""The bundle, built and installed once in a new Wine prefix."""

import os
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support import wine as wine_support
from tests.support.script_host import ScriptHost
from tests.support.vba import Excel
from tests.support.wine import ROOT, USER, Wine, windows_path
from workbook.excel.doctor import pinned_xlwings

PROFILE = rf"C:\users\{USER}"
HOME = rf"{PROFILE}\AppData\Local\Programs\xlsolver"


@pytest.fixture(scope="session")
def bundle(tmp_path_factory):
    if not wine_support.is_installed():
        stop = pytest.fail if os.environ.get("XLSOLVER_NEEDS_WINE") else pytest.skip
        stop("Wine is not installed (on Debian: wine, wine64 and binutils)")
    folder = tmp_path_factory.mktemp("bundle")
    python = wine_support.embeddable_python(folder)
    build = [sys.executable, ROOT / "bundle" / "build.py", folder / "xlsolver.zip"]
    subprocess.run([*build, "--python", python], check=True)
    return folder / "xlsolver.zip"


@pytest.fixture(scope="session")
def wine(bundle, tmp_path_factory):
    wine = Wine(tmp_path_factory.mktemp("wine"))
    try:
        wine.unzipped = wine.home / "Pobrane (1)" / "xlsolver"
        with zipfile.ZipFile(bundle) as archive:
            archive.extractall(wine.unzipped)
        wine.keep_desktop(wine.unzipped / "program" / "python.exe")
        wine.installed = wine.local(HOME)
        wine.python = rf"{HOME}\program\python.exe"
        wine.said_on_install = wine.run("cmd", "/c", "Install.cmd", cwd=wine.unzipped)
        yield wine
    finally:
        wine.quit()


@pytest.fixture
def folder(wine, request):
    folder = wine.home / "Żółć 茶" / request.node.originalname
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@pytest.fixture
def xlsolver(wine, folder):
    def xlsolver(*arguments, status=0):
        return wine.run(wine.python, "-m", "workbook", *arguments, cwd=folder, status=status)

    return xlsolver


class RealHop:
    """Carries the interpreter's calls through the real DLL, with the macros' own command line."""

    def __init__(self, wine):
        self.wine, self.excel = wine, None
        python = wine.unzipped / "program" / "python.exe"
        self.process = wine.start(python, windows_path(ROOT / "tests/support/plays_excel.py"))

    def call(self, module, function, *arguments):
        excel = self.excel
        beside = self.command["interpreter"].rpartition("\\")[0]
        dll = rf"{beside}\xlwings64-{pinned_xlwings()}.dll"
        arguments = tuple(map(self.as_on_windows, arguments))
        call = dll, self.command["line"], excel.windows.folder, module, function, arguments
        self.process.stdin.write(pickle.dumps(call).hex().encode() + b"\n")
        self.process.stdin.flush()
        failure, answer = pickle.loads(bytes.fromhex(self.process.stdout.readline().decode()))
        if failure:
            raise ConnectionError(failure)
        return self.as_here(answer)

    @staticmethod
    def as_on_windows(value):
        return windows_path(value) if isinstance(value, str) and value[:1] == "/" else value

    def as_here(self, value):
        if isinstance(value, tuple):
            return tuple(map(self.as_here, value))
        is_path = isinstance(value, str) and value[:3] == "Z:\\"
        return str(self.wine.local(value)) if is_path else value

    def open(self, path, macros_from=None):
        self.excel = excel = Excel(Path(path), self, macros_from)
        variables = {"USERPROFILE": PROFILE, "SystemRoot": r"C:\windows"}
        excel.windows = ScriptHost(variables, self.wine.local)
        self.command = {
            "interpreter": excel.get("InterpreterPath()"),
            "line": excel.get("ServerCommand()"),
        }
        return excel


@pytest.fixture
def hop(wine):
    hop = RealHop(wine)
    yield hop
    hop.process.communicate(b"\n", timeout=60)
