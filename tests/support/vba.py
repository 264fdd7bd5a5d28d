"""The shipped macros in pyOpenVBA's interpreter, with XLPy leading to xlwings' real code."""

import re
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, method, setter
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBAErrorValue, VBAInt, error

from tests.support.script_host import ScriptHost
from tests.support.windows_xlwings import com_error


def from_vba(value):
    """A value as COM would hand it to Python."""
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(from_vba(value.get([i])) for i in spans[0])
        return tuple(tuple(from_vba(value.get([i, j])) for j in spans[1]) for i in spans[0])
    if isinstance(value, VBAErrorValue):
        return com_error(value.number)
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


def to_vba(value):
    if not isinstance(value, list | tuple):
        return EMPTY if value is None else VBAInt(value, "Long") if type(value) is int else value
    if not isinstance(value[0], list | tuple):
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


class ComHop(VBAObject):
    def __init__(self, server):
        self.server, self.calls, self.failure = server, [], None

    @method
    def CallUDF(self, module, function, arguments):
        self.calls.append(function)
        if self.failure:
            raise error(*self.failure)
        try:
            return to_vba(self.server.call(module, function, *from_vba(arguments)))
        except ConnectionError as failure:
            raise error(1000 if "Python process" in str(failure) else 440, str(failure)) from None


def _lend(target, name, getter, on_set=None):
    member = MemberSpec(name, "property", getter, on_set)
    target._vba_members = target._vba_members | {name.lower(): member}


class Excel:
    def __init__(self, path, server, macros_from=None):
        self.app, self.python = ExcelApplication.open(path, with_vba=False), ComHop(server)
        host = self.app.interpreter.host
        known = host.global_object
        host.global_object = lambda name: self.python if name == "xlpy" else known(name)
        with ExcelFile(macros_from or path) as book:
            for name in book.module_names():
                if name.startswith("xlsolver_"):
                    # The interpreter would try to run a function's description.
                    code = re.sub(r"Attribute \w+\.VB_Description.*", "", book.get_module(name))
                    self.app.add_module(code, name=name)
        self._snippets, self.system = 0, "Windows (64-bit) NT 10.00"
        self.windows = ScriptHost({}, lambda path: Path("no such file"))
        self.app.interpreter.create_com = lambda _: self.windows
        self.cancel_keys = []
        # The members that the macros use and the interpreter lacks.
        _lend(self.app.application, "OperatingSystem", lambda _: self.system)
        keep = setter("EnableCancelKey")(lambda _, value: self.cancel_keys.append(int(value)))
        _lend(self.app.application, "EnableCancelKey", None, keep)
        _lend(self.app.interpreter.host.global_object("thisworkbook"), "Date1904", lambda _: False)

    def do(self, *statements):
        self._snippets += 1
        name = f"Snippet{self._snippets}"
        body = "\n".join(statements)
        source = f"Function Run{name}()\n{body}\nEnd Function"
        self.app.add_module(source.replace("Return ", f"Run{name} = "), name=name)
        return from_vba(self.app.interpreter.run(f"Run{name}", []))

    def get(self, expression):
        return self.do(f"Return {expression}")

    def told(self):
        return [dialog[1] for dialog in self.app.dialogs]
