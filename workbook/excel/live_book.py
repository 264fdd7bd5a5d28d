"""The open workbook as VBA sends it, for the loader to read as it reads a saved one."""

import tempfile
from datetime import date
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import Any

from workbook.excel.live_sheet import live_grid
from workbook.files.saving import free_name_beside
from workbook.loading.answers import Answers
from workbook.loading.settings import read_settings
from workbook.loading.sources import Sources
from xlsolver.cells.grid import Grid


def today() -> date:
    return date.today()


def live_sources(skus: Grid, settings_sheet: Grid, sheets: Any) -> Sources:
    """Each of `sheets` is its kind, then its cells, top, left, name and facts; or it is empty."""
    settings = read_settings(settings_sheet)
    sent = {sheet[0]: sheet[1:] for sheet in sheets or () if sheet}

    @cache
    def sheet(kind: str) -> Grid | None:
        return live_grid(*sent[kind]) if kind in sent else None

    return Sources(settings.answers if settings else Answers(), skus, settings, sheet=sheet)


def local_path(book: str) -> Path:
    """Its name, in the folder for its files. One that is unsaved or online has none here."""
    is_local = Path(book).is_absolute() and Path(book).parent.is_dir()
    folder = Path(book).parent if is_local else Path(tempfile.gettempdir())
    return folder / PureWindowsPath(book).name


def beside(book: str, what: str) -> Path:
    """A free name for a new file."""
    return free_name_beside(local_path(book), what, today())
