"""Imports xlwings without two of its habits on Windows. Everything else takes it from here."""

import atexit
import sys

import xlwings

# At exit xlwings force-kills every Excel that has no window, with whatever it has not saved.
if _windows := sys.modules.get("xlwings._xlwindows"):
    atexit.unregister(_windows.cleanup)

if sys.platform == "win32":
    # xlwings passes over a broken pywin32 in silence. This raises the cause.
    import xlwings.com_server

__all__ = ["xlwings"]
