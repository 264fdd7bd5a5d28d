"""The open workbook as VBA sends it, read as the commands read a saved one."""

import tempfile
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import Any

from workbook.excel.live_sheet import live_grid
from workbook.files.saving import free_name
from workbook.loading import settings as settings_sheet
from workbook.loading.account import Account
from workbook.loading.answers import SKUS, Answers
from workbook.loading.loader import Job, Week
from workbook.loading.sales import read_sales
from workbook.loading.settings import Settings, read_settings
from workbook.loading.sources import TITLES, Sources
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import Grid
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.sales.history import History


def today() -> date:
    return date.today()


class LiveBook:
    def __init__(
        self, cells: Any, top: int, left: int, sheet: str, totals_row: int, settings_cells: Any,
        facts: str, settings_facts: str, sheets: Any,
    ) -> None:  # fmt: skip
        """Each of `sheets` is its kind, then its cells, top, left, name and facts."""
        self.grid = live_grid(cells, top, left, sheet, facts)
        self.grid.totals_rows.add(int(totals_row))
        own = live_grid(settings_cells, 1, 1, settings_sheet.SHEET, settings_facts)
        self.settings, self.day = read_settings(own), today()
        sent = {one[0]: one[1:] for one in sheets or () if one}
        self.sources = Sources(
            self.settings.answers if self.settings else Answers(),
            sheet=cache(lambda kind: live_grid(*sent[kind]) if kind in sent else None),
            in_excel=True,
        )

    def sheet(self, kind: str) -> Grid:
        if grid := self.sources.sheet(kind):
            return grid
        raise UserError(
            f"This workbook has no sheet {TITLES[kind]} of xlsolver's. If it was deleted, go back"
            " to a saved copy, or start from Data > New template."
        )

    def week(self, job: Job, history: History | None = None) -> Week:
        account, settings = Account(), self.settings
        history = history or (read_sales(self.sources, account) if job.reads_sales else None)
        options = replace(
            job.options(self.sources.answers[SKUS].for_skus(), history), in_excel=True
        )
        table = read_table(self.grid, settings.under(options) if settings else options)
        settings = settings or Settings(table.time_unit)
        return Week(table, self.sources, settings, self.day, account).join(history, job)

    def beside(self, book: str, what: str) -> Path:
        """A free name for a new file. A workbook that is unsaved or online has no folder here."""
        local = Path(book).is_absolute() and Path(book).parent.is_dir()
        folder = Path(book).parent if local else Path(tempfile.gettempdir())
        return free_name(folder / f"{PureWindowsPath(book).stem} {what} {self.day}.xlsx")
