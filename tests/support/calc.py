"""LibreOffice Calc for the tests. `calc_driver.Office` lists what it can do."""

import os
import pickle
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

from pyopenvba import ExcelFile

# Stands where xlwings' module would. Basic hands over nested arrays, and COM 2-D ones.
# Nobody sees a dialog here, so its words are recorded and its answer is set beforehand.
COM_HOP = """Attribute VB_Name = "XLPy"
Public Function CallUDF(moduleName, functionName, arguments)
    Dim answer, cells(), i As Long, j As Long
    answer = GetDefaultContext().getValueByName("xlpy").Call(moduleName, functionName, arguments)
    CallUDF = answer
    If Not IsArray(answer) Then Exit Function
    ReDim cells(0 To UBound(answer), 0 To UBound(answer(0)))
    For i = 0 To UBound(answer)
        For j = 0 To UBound(answer(0))
            cells(i, j) = answer(i)(j)
        Next j
    Next i
    CallUDF = cells
End Function

Public Function AnswerBox(words, buttons, title)
    AnswerBox = GetDefaultContext().getValueByName("xlpy").Ask(words)
End Function

Public Function PickFile(filter, Optional index, Optional title, Optional button, Optional several)
    Dim paths As String
    paths = GetDefaultContext().getValueByName("xlpy").Pick()
    If IsMissing(several) Or paths = "" Then PickFile = paths Else PickFile = Split(paths, vbLf)
End Function

Public Sub LeaveClosed(path)
End Sub

Public Sub RecordMessage(words, buttons, title)
    GetDefaultContext().getValueByName("xlpy").Tell(words)
End Sub
"""
DIALOGS = {
    "MsgBox ": "RecordMessage ",
    "MsgBox(": "AnswerBox(",
    "Application.GetOpenFilename": "PickFile",
    # While Calc opens a file it takes clicks, and drops them because a macro is running.
    "Workbooks.Open ": "LeaveClosed ",
}


def python_with_uno():
    if sys.platform == "linux" and shutil.which("soffice"):
        for python in filter(shutil.which, ("/usr/bin/python3", "python3")):
            if not subprocess.run([python, "-c", "import uno"], capture_output=True).returncode:
                return python
    return None


def without_com(source, target):
    """A copy without xlwings' own two modules, which Basic cannot compile."""
    with ExcelFile(source) as book:
        project = book.vba_project()
        project.delete_module("xlwings")
        project.delete_module("Dictionary")
        tables = book.get_module("xlsolver_tables")
        for dialog, stand_in in DIALOGS.items():
            tables = tables.replace(dialog, stand_in)
        book.set_module("xlsolver_tables", tables)
        project.add_module("XLPy", COM_HOP.replace("\n", "\r\n"))
        book.save(target)
    return target


class Calc:
    def __init__(self, python, profile):
        self.process = subprocess.Popen(
            [python, "-B", "-m", "tests.support.calc_driver", profile, sys.executable],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=Path(__file__).parents[2],
            env=os.environ | {"TMPDIR": str(profile)},
            start_new_session=True,
        )

    def __getattr__(self, method):
        return partial(self._call, method)

    def _call(self, method, *arguments):
        plain = [str(one) if isinstance(one, Path) else one for one in arguments]
        pickle.dump((method, plain), self.process.stdin)
        self.process.stdin.flush()
        failed, answer = pickle.load(self.process.stdout)
        if failed:
            raise RuntimeError(answer)
        return answer
