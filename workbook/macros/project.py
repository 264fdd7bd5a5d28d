"""Builds the VBA project from its sources, and puts it into a workbook."""

import re
import tempfile
from collections.abc import Mapping
from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind

from workbook.loading.sheets import SIDE_SHEETS, TITLES
from workbook.macros import server_command, wrappers
from workbook.side_tables import STOCK_COUNT
from xlsolver.basics.errors import UserError

PROJECT_NAME = "xlsolver"
CLASS_MODULE = "Dictionary"
MARKER_MODULE = "xlsolver_functions"

_XLWINGS_CHANGES = {
    'PROJECT_NAME As String = "xlwings"': f'PROJECT_NAME As String = "{PROJECT_NAME}"',
    # Only the user's profile may choose the code that runs. As shipped, xlwings would also listen
    # to the workbook, and to files beside it.
    'Optional source As String = ""': 'Optional source As String = "user"',
    'GetConfig("ADD_WORKBOOK_TO_PYTHONPATH", "true")': '"false"',
    'GetConfig("INTERPRETER_WIN", "")': "InterpreterPath()",
    # The DLL's folder may have letters outside the PC's code page.
    'PtrSafe Function LoadLibrary Lib "KERNEL32" Alias "LoadLibraryA" (ByVal lpLibFileName As'
    " String) As Long": 'PtrSafe Function LoadLibrary Lib "KERNEL32" Alias "LoadLibraryW"'
    " (ByVal lpLibFileName As LongPtr) As LongPtr",
    'A" (ByVal lpLibFileName As String)': 'W" (ByVal lpLibFileName As Long)',
    "If LoadLibrary(ParentFolder(": "If LoadLibrary(StrPtr(ParentFolder(",
    " + XLPyDLLName) = 0": " + XLPyDLLName)) = 0",
    # Keeps xlwings' helpers out of the function wizard, and apart from the user's own xlwings.
    "'Version: ": "Option Private Module\n'Version: ",
}

Modules = Mapping[str, str]


def _xlwings_file(name: str) -> str:
    """From the installed package, without the wait of importing it."""
    return Path(str(distribution("xlwings").locate_file(f"xlwings/{name}"))).read_text("utf-8")


def _xlwings_module() -> str:
    source = _xlwings_file("xlwings.bas")
    for old, new in _XLWINGS_CHANGES.items():
        if old not in source:
            raise UserError(
                "The installed xlwings is not the one xlsolver needs. Reinstall xlsolver."
            )
        source = source.replace(old, new)
    return re.sub(
        r"(?ms)^(Function XLPyCommand\(\)\n).*?^(End Function)",
        r"\1    XLPyCommand = ServerCommand()\n\2",
        source,
    )


def _own(name: str) -> str:
    code = files("workbook.macros").joinpath(f"vba/{name}.bas").read_text(encoding="ascii")
    side_sheets = [kind for kind in SIDE_SHEETS if kind != STOCK_COUNT]
    code = code.replace("<<side sheets>>", ",".join(side_sheets))
    return code.replace("<<all sheets>>", ",".join(TITLES))


def _start_module() -> str:
    return (
        _own("xlsolver_start")
        .replace("<<shell>>", server_command.SHELL)
        .replace("<<arguments>>", wrappers.vba_text(server_command.ARGUMENTS))
        .replace("<<log>>", server_command.START_LOG)
    )


def _common_modules() -> dict[str, str]:
    return {
        "xlwings": _xlwings_module(),
        CLASS_MODULE: _xlwings_file("addin/Dictionary.cls"),
        "xlsolver_start": _start_module(),
        "xlsolver_python": _own("xlsolver_python").replace("'<<errors>>", wrappers.error_cases()),
        "xlsolver_sheets": _own("xlsolver_sheets"),
        MARKER_MODULE: wrappers.functions_module(),
        **{name: _own(name) for name in ("xlsolver_tables", "xlsolver_plans", "xlsolver_week")},
    }


def template_modules() -> Modules:
    return _common_modules() | {"xlsolver_buttons": _own("xlsolver_buttons")}


def addin_modules() -> Modules:
    ribbon = _own("xlsolver_ribbon").replace("'<<wizard help>>", wrappers.wizard_help())
    return _common_modules() | {"xlsolver_ribbon": ribbon}


def code_of(source: str) -> list[str]:
    """A module's lines without the header, which differs between a file and a project."""
    lines = source.splitlines()
    start = next(n for n, line in enumerate(lines) if line.startswith("Attribute VB_Name"))
    return [
        line.rstrip()
        for line in lines[start:]
        if line.strip() and not line.startswith("Attribute ")
    ]


def read_modules(path: Path) -> dict[str, str]:
    with ExcelFile(path) as book:
        return {name: book.get_module(name) for name in book.module_names()}


def outdated(found: Modules, wanted: Modules) -> list[str]:
    return [
        name
        for name, source in wanted.items()
        if name not in found or code_of(found[name]) != code_of(source)
    ]


def with_modules(data: bytes, suffix: str, modules: Modules, new_project: bool) -> bytes:
    """The workbook with these modules added or replaced. Its other modules stay."""
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, f"source{suffix}"), Path(folder, f"target{suffix}")
        source.write_bytes(data)
        with ExcelFile(source) as book:
            project = book.add_vba_project() if new_project else book.vba_project()
            for name, code in modules.items():
                code = "\r\n".join(code.splitlines()) + "\r\n"
                if name in book.module_names():
                    book.set_module(name, code)
                else:
                    kind = VBAModuleKind.other if name == CLASS_MODULE else VBAModuleKind.standard
                    project.add_module(name, code, kind=kind)
            book.save(target)
        return target.read_bytes()


def blank_addin() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "blank.xlam")
        with ExcelFile.create_new(path) as book:
            book.vba_project().delete_module("Module1")
            book.save()
        return path.read_bytes()
