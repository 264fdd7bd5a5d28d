"""The Python that Excel starts: python -m workbook.excel.server CLSID

Without a CLSID it only loads, which shows why a start has failed.
"""

import ctypes
import os
import sys
from pathlib import Path


def _mend_temporary_folder() -> None:
    """xlwings' DLL spoils the letters of a variable that are outside the PC's code page."""
    if sys.platform == "win32" and not Path(os.environ.get("TEMP", "?")).is_dir():
        local_app_data, folder = 0x1C, ctypes.create_unicode_buffer(1024)
        ctypes.windll.shell32.SHGetFolderPathW(None, local_app_data, None, 0, folder)
        os.environ["TEMP"] = os.environ["TMP"] = str(Path(folder.value, "Temp"))


def load() -> None:
    # pywin32 writes to that folder as it is imported.
    _mend_temporary_folder()
    import udfs.registration  # noqa: F401
    import workbook.excel.buttons  # noqa: F401


if __name__ == "__main__":
    load()
    if sys.argv[1:]:
        from udfs.safe_xlwings import xlwings

        xlwings.serve(sys.argv[1])
