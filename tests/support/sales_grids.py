"""Small sales files as text, read without the workbook."""

import csv
from datetime import date, timedelta
from typing import Any

from xlsolver.basics.notices import Level, Notices
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import by_period
from xlsolver.tables.sales.reading import read_history

FIRST_MONDAY = date(2026, 10, 26)


def days(count: int, every: int = 1, start: int = 0) -> list[date]:
    return [FIRST_MONDAY + timedelta(start + every * number) for number in range(count)]


def history_of(header: str, lines: list[str], **options: Any) -> History:
    grid = Grid.of(list(csv.reader([header, *lines])))
    return read_history(grid, LineOptions(**options), "sales.csv")


def weekly(history: History) -> dict[str, list[float]]:
    """Each series' units by the week, or by the month for monthly totals."""
    units = by_period(history, "week").units.tolist()
    return dict(zip(history.keys.names().tolist(), units, strict=True))


def said(notices: Notices, *levels: Level) -> str:
    return "\n".join(str(notice.words) for notice in notices.of(*(levels or Level)))
