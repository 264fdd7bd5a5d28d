"""The command line by which xlwings' DLL starts Python, for the macros and for `doctor`.

The DLL passes the command line and the environment in the PC's code page. Only the current folder
keeps every letter, so Python is started from its own folder, by a relative name where need be.
"""

SHELL = r"%SystemRoot%\System32\cmd.exe"
START_LOG = "xlsolver-start.log"

# -P keeps the current folder from choosing the code that runs.
_SERVER = '"{python}" -P -m workbook.excel.server'
# /C ends with Python, so the DLL sees a failure at once. Only a failed start writes the log:
# a running server would hold it, and keep a second Excel from starting its own.
ARGUMENTS = f' /D /C "{_SERVER} $(CLSID) || {_SERVER} 2>{START_LOG}"'
