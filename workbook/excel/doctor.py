"""Checks each link from Excel to Python, and names the mend for a broken one."""

import os
import struct
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import chdir, closing
from importlib.metadata import requires
from pathlib import Path
from typing import NamedTuple

from workbook.excel.addin import (
    STORE_PYTHON,
    USE_THE_BUNDLE,
    Profile,
    fits_a_command_line,
    is_store_python,
)
from workbook.excel.connection import Connection
from workbook.macros import project, server_command
from xlsolver import __version__

RUN_SETUP = "Close Excel and double-click Install.cmd again. After pip, run: xlsolver setup"
REINSTALL = (
    "Close Excel and double-click Install.cmd again. After pip, install it again and run:"
    " xlsolver setup"
)
_PROBE = (
    "import workbook.excel.server as server; server.load(); import xlwings, xlsolver;"
    " print(xlsolver.__version__, xlwings.__version__)"
)
# Example 1 of the paper, whose best cycle is 5 periods.
_EXAMPLE, _ITS_CYCLE = (1, 40, 0.5, 600, 8, 18, 1, 0.9, 10, 2), 5


class Finding(NamedTuple):
    subject: str
    words: str
    # Empty when all is well.
    mend: str = ""


def pinned_xlwings() -> str:
    pins = (r.removeprefix("xlwings==") for r in requires("xlsolver") or [] if "xlwings==" in r)
    return next(pins)


def examine(profile: Profile) -> Iterator[Finding]:
    if is_store_python():
        yield Finding("Python", STORE_PYTHON, USE_THE_BUNDLE)
    interpreter = profile.interpreter()
    if interpreter is None:
        yield Finding("Settings", f"{profile.settings_file} names no interpreter.", RUN_SETUP)
    else:
        yield Finding("Settings", str(profile.settings_file))
        yield from _examine_python(interpreter)
    yield _examine_addin(profile.addin_file)


def _examine_python(interpreter: Path) -> Iterator[Finding]:
    if not interpreter.is_absolute() or not interpreter.is_file():
        yield Finding("Interpreter", f"{interpreter} does not exist.", RUN_SETUP)
        return
    try:
        probe = subprocess.run(
            [interpreter, "-P", "-c", _PROBE], capture_output=True, text=True, errors="replace",
            stdin=subprocess.DEVNULL, timeout=120, check=False,
        )  # fmt: skip
        reasons = probe.stderr.strip().splitlines() or ["no reason given"]
        failure = reasons[-1] if probe.returncode else ""
    except (OSError, subprocess.TimeoutExpired) as error:
        failure = str(error)
    if failure:
        yield Finding("Interpreter", f"{interpreter} cannot load xlsolver: {failure}", REINSTALL)
        return
    yield Finding("Interpreter", str(interpreter))

    wanted = [__version__, pinned_xlwings()]
    found = probe.stdout.split()[-2:]
    words = "xlsolver {}, xlwings {}".format(*found)
    if found == wanted:
        yield Finding("Versions", words)
    else:
        needed = "xlsolver {}, xlwings {}".format(*wanted)
        yield Finding("Versions", f"Excel would run {words}, but needs {needed}.", REINSTALL)

    # The macros look beside the interpreter and one folder up, for Excel's own bitness.
    for bits in (64, 32):
        name = f"xlwings{bits}-{wanted[1]}.dll"
        folders = [folder for folder in interpreter.parents[:2] if (folder / name).is_file()]
        if folders:
            yield Finding("DLL", str(folders[0] / name))
            if sys.platform == "win32" and bits == struct.calcsize("P") * 8:
                yield _examine_server(interpreter, folders[0] / name)
        else:
            yield Finding("DLL", f"{name} is not in or just above {interpreter.parent}.", REINSTALL)


def _examine_server(interpreter: Path, dll: Path) -> Finding:
    """Start the server as Excel would, and call a formula through it."""
    python = str(interpreter) if fits_a_command_line(interpreter) else f".\\{interpreter.name}"
    arguments = server_command.ARGUMENTS.format(python=python)
    command = os.path.expandvars(server_command.SHELL) + arguments
    start = time.perf_counter()
    try:
        with chdir(interpreter.parent), closing(Connection(dll, command)) as connection:
            answer = connection.call("udfs", "INV_OPT_N", *_EXAMPLE)
    except (OSError, ImportError) as error:
        cause = str(error).strip().partition("\n")[0]
        return Finding("Server", f"It cannot be reached: {cause}", REINSTALL)
    if answer != _ITS_CYCLE:
        return Finding("Server", f"INV_OPT_N gave {answer}, not {_ITS_CYCLE}.", REINSTALL)
    return Finding("Server", f"INV_OPT_N answered in {time.perf_counter() - start:.1f} s")


def _examine_addin(path: Path) -> Finding:
    if not path.is_file():
        return Finding("Add-in", f"{path} does not exist.", RUN_SETUP)
    try:
        modules = project.read_modules(path)
    except Exception:  # Whatever is wrong with it, the mend is the same.
        return Finding("Add-in", f"{path} is damaged.", RUN_SETUP)
    if project.outdated(modules, project.addin_modules()):
        return Finding("Add-in", f"{path} is from another version of xlsolver.", RUN_SETUP)
    return Finding("Add-in", str(path))
