"""Drives LibreOffice Calc. It needs the Python that has `uno`, so `calc.py` runs it apart."""

import os
import pickle
import subprocess
import sys
import threading
import time
import traceback
from pathlib import Path

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.script import XInvocation

from tests.support.windows_xlwings import Server

PATIENCE_SECONDS = 120
ALWAYS_RUN_MACROS, YES, NO = 4, 6, 7


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class ComHop(unohelper.Base, XInvocation):
    """Carries XLPy.CallUDF from Basic to xlwings, as COM would."""

    def __init__(self, server):
        self.server, self.told = server, []
        self.agrees, self.file, self.steps = True, "", 0

    def invoke(self, name, arguments, *_):
        # Formulas call too, whenever Calc sees fit.
        self.steps += name != "Call" or arguments[0] != "udfs"
        if name != "Call":
            self.told += arguments
            return {"Ask": YES if self.agrees else NO, "Pick": self.file}.get(name), (), ()
        module, function, values = arguments
        try:
            answer = self.server.call(module, function, *values)
        except RuntimeError:
            traceback.print_exc()
            raise
        if isinstance(answer, list | tuple):
            answer = tuple(map(tuple, answer))
        return answer, (), ()

    def hasMethod(self, name):
        return name in ("Call", "Tell", "Ask", "Pick")

    def hasProperty(self, name):
        return False

    def getIntrospection(self):
        return None


class Office:
    def __init__(self, folder, python):
        pipe = f"xlsolver{os.getpid()}"
        self.process = subprocess.Popen(
            [
                "soffice", "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;",
                f"-env:UserInstallation={Path(folder).as_uri()}",
            ],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
        )  # fmt: skip
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        while True:
            try:
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                time.sleep(0.2)
        self.desktop = context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        self.toolkit = context.ServiceManager.createInstance("com.sun.star.awt.Toolkit")
        self.server = Server(python)
        self.hop = ComHop(self.server)
        context.insertByName("xlpy", self.hop)
        self.book = None

    def open(self, path):
        self.close()
        options = properties(Hidden=True, MacroExecutionMode=ALWAYS_RUN_MACROS)
        self.book = self.desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, options)
        self.will_answer(True)
        self.set_today(None)
        self.server.calls.clear()
        return self.book.Sheets.ElementNames

    def close(self):
        documents = self.desktop.Components.createEnumeration()
        while documents.hasMoreElements():
            documents.nextElement().close(True)

    def folder(self):
        return os.environ["TMPDIR"]

    def calls(self):
        return self.server.calls

    def told(self):
        return self.hop.told

    def will_answer(self, agrees, *files):
        self.hop.agrees, self.hop.file = agrees, "\n".join(files)
        self.hop.told.clear()

    def set_today(self, day):
        self.server.call("", "__today__", day)

    def paste(self, sheet, address, rows):
        self.cells(sheet, address).setDataArray(rows)

    def used(self, sheet):
        cursor = self.book.Sheets.getByName(sheet).createCursor()
        cursor.gotoEndOfUsedArea(True)
        return cursor.getDataArray()

    def cells(self, sheet, address):
        return self.book.Sheets.getByName(sheet).getCellRangeByName(address)

    def values(self, sheet, address):
        return self.cells(sheet, address).getDataArray()

    def type(self, sheet, address, entry):
        self.cells(sheet, address).Formula = str(entry)

    def array_formula(self, sheet, address, formula):
        self.cells(sheet, address).ArrayFormula = formula

    def condition_holds(self, sheet, address):
        """Whether the first conditional format of this cell applies."""
        cell = self.cells(sheet, address)
        condition = cell.ConditionalFormat.getByIndex(0)
        scratch = self.cells(sheet, f"AAA{condition.SourcePosition.Row + 1}")
        scratch.Formula = f"={condition.Formula1}"
        target = scratch.Spreadsheet.getCellByPosition(703, cell.CellAddress.Row)
        scratch.Spreadsheet.copyRange(target.CellAddress, scratch.RangeAddress)
        holds = bool(target.Value)
        scratch.Formula = target.Formula = ""
        return holds

    def recalculate(self):
        self.book.calculateAll()

    def insert_column(self, sheet, index):
        self.book.Sheets.getByName(sheet).Columns.insertByIndex(index, 1)

    def hide_row(self, sheet, address):
        self.cells(sheet, address).Rows.IsVisible = False

    def select(self, sheet, address):
        self.book.CurrentController.select(self.cells(sheet, address))

    def click(self, sheet, caption):
        page = self.book.Sheets.getByName(sheet)
        controller = self.book.CurrentController
        controller.setActiveSheet(page)
        (model,) = (shape.Control for shape in page.DrawPage if shape.Control.Label == caption)
        before = self.hop.steps
        controller.getControl(model).AccessibleContext.doAccessibleAction(0)
        # The click is only queued. Once its macro has started, idling waits for its end.
        while self.hop.steps == before:
            time.sleep(0.05)
        self.toolkit.processEventsToIdle()

    def save_as(self, path, filter_name):
        self.book.storeToURL(Path(path).as_uri(), properties(FilterName=filter_name))

    def quit(self):
        self.close()
        self.desktop.terminate()
        self.process.wait()
        self.server.close()


def serve():
    office = None
    while True:
        method, arguments = pickle.load(sys.stdin.buffer)
        # A signal would wait for UNO to return, so a thread ends a call that hangs.
        watchdog = threading.Timer(PATIENCE_SECONDS, os.killpg, (0, 9))
        watchdog.start()
        try:
            office = office or Office(*sys.argv[1:])
            answer = False, getattr(office, method)(*arguments)
        except Exception:
            answer = True, traceback.format_exc()
        watchdog.cancel()
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        if method == "quit":
            return


if __name__ == "__main__":
    serve()
