"""Checks each link from Excel to Python, and names the mend for a broken one."""

import subprocess
from collections.abc import Iterator
from importlib.metadata import requires
from pathlib import Path
from typing import NamedTuple

from workbook.excel.addin import Profile
from workbook.macros import project
from xlsolver import __version__

RUN_SETUP = "Close Excel and run: xlsolver setup"
REINSTALL = (
    "Install xlsolver again in a virtual environment, as docs/excel.md shows. Then: xlsolver setup"
)
_PROBE = (
    "import xlwings, xlsolver, workbook.excel.buttons;"
    " print(xlsolver.__version__, xlwings.__version__)"
)


class Finding(NamedTuple):
    subject: str
    words: str
    # Empty when all is well.
    mend: str = ""


def pinned_xlwings() -> str:
    pins = (r.removeprefix("xlwings==") for r in requires("xlsolver") or [] if "xlwings==" in r)
    return next(pins)


def examine(profile: Profile) -> Iterator[Finding]:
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
            timeout=120, check=False,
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
    for name in (f"xlwings{bits}-{wanted[1]}.dll" for bits in (64, 32)):
        folders = [folder for folder in interpreter.parents[:2] if (folder / name).is_file()]
        if folders:
            yield Finding("DLL", str(folders[0] / name))
        else:
            yield Finding("DLL", f"{name} is not in or just above {interpreter.parent}.", REINSTALL)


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
