"""Reaches Python as Excel's macros do: through xlwings' DLL and COM. Windows only."""

import ctypes
from pathlib import Path
from typing import Any

_START, _STOP = 1, -1


class _Variant(ctypes.Structure):
    _fields_ = (
        ("kind", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("value", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


class Connection:
    """Raises ConnectionError with the words that a macro would get in Err.Description."""

    def __init__(self, dll: Path, command: str) -> None:
        self._activate = ctypes.WinDLL(str(dll)).XLPyDLLActivateAuto  # type: ignore[attr-defined]
        self._command = command.encode("mbcs")

    def _server(self, mode: int) -> int | None:
        answer = _Variant()
        if self._activate(ctypes.byref(answer), self._command, mode):
            raise ConnectionError(ctypes.wstring_at(answer.value))
        return answer.value

    def call(self, module: str, function: str, *arguments: Any) -> Any:
        import pythoncom

        server = pythoncom.ObjectFromAddress(self._server(_START), pythoncom.IID_IDispatch)
        try:
            member = server.GetIDsOfNames("CallUDF")
            return server.Invoke(
                member, 0, pythoncom.DISPATCH_METHOD, True, module, function, arguments
            )
        except pythoncom.com_error as error:
            raise ConnectionError(error.excepinfo[2] if error.excepinfo else error) from None

    def close(self) -> None:
        self._server(_STOP)
