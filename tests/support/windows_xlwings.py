"""xlwings' real Windows code, with only pywin32 and the Windows DLLs stubbed.

It changes the whole process, so tests reach it through `Server`, which runs this file.
"""

import ctypes
import datetime
import pickle
import subprocess
import sys
from pathlib import Path
from unittest.mock import MagicMock

MISSING = -2147352572
PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone"
    " win32com win32com.client win32com.server win32com.server.dispatcher win32com.server.policy"
    " win32com.server.util"
)


def com_error(number):
    """How CVErr(number) arrives from COM."""
    return -2146828288 + number


def load():
    """Returns XLPython().CallUDF."""
    import xlwings

    if sys.platform != "win32":
        for name in PYWIN32.split():
            sys.modules[name] = MagicMock(__file__=name, __path__=[])
        for name in PYWIN32.split():
            parent, _, child = name.rpartition(".")
            if parent:
                setattr(sys.modules[parent], child, sys.modules[name])
        sys.modules["pywintypes"].TimeType = datetime.datetime
        sys.modules["win32com.server.util"].unwrap = _not_a_com_object
        for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
            setattr(sys.modules["win32com.client"], name, type(name, (), {}))
        ctypes.windll = ctypes.oledll = ctypes.PyDLL = MagicMock()
        from xlwings import _xlwindows, udfs

        xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
        xlwings.engines.active = xlwings.engines["excel"]
        xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    from xlwings.com_server import XLPython

    return XLPython().CallUDF


def _not_a_com_object(value):
    raise TypeError


class Server:
    """Stands where Excel's COM connection would."""

    def __init__(self, python=sys.executable):
        self.calls = []
        self.process = subprocess.Popen(
            [python, "-m", "tests.support.windows_xlwings"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=Path(__file__).parents[2],
        )

    def call(self, module, function, *arguments):
        self.calls.append(function)
        pickle.dump((module, function, arguments), self.process.stdin)
        self.process.stdin.flush()
        failed, answer = pickle.load(self.process.stdout)
        if failed:
            raise RuntimeError(answer)
        return answer

    def close(self):
        self.process.communicate()


def serve():
    import traceback

    call_udf = load()
    while True:
        try:
            module, function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            if function == "__xlfunc__":
                answer = False, getattr(__import__(module), arguments[0]).__xlfunc__
            elif function == "__today__":
                from workbook.excel import live_book

                day = arguments[0]
                live_book.today = (lambda day=day: day) if day else datetime.date.today
                answer = False, None
            else:
                answer = False, call_udf(module, function, arguments)
        except Exception:
            answer = True, traceback.format_exc()
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    serve()
