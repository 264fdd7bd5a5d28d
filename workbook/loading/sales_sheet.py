"""The sheet Sales as Import lays it out: a row for each SKU, and a column for each period.

A planner may add columns of their own, anywhere.
"""

import re
from dataclasses import dataclass

import numpy as np

from workbook.loading.sheets import TOP_ROW
from xlsolver.basics.units import Span
from xlsolver.cells.grid import Grid
from xlsolver.cells.period_labels import Run, runs_in
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.ledger.blocks import Ledger
from xlsolver.tables.ledger.joining import timeline_of
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.reading import read_history

SKU_HEADER, LOCATION_HEADER = "SKU", "Location"
_FIRST_DAY = re.compile(r"\d{4}-\d\d-\d\d")


@dataclass(frozen=True)
class SalesSheet:
    grid: Grid
    header_row: int
    sku_place: int
    location_place: int | None
    period: str
    # By each period's first day, oldest first.
    places: dict[int, int]
    own_headers: tuple[str, ...]

    @classmethod
    def of(cls, grid: Grid, ledger: Ledger, time_unit: str) -> "SalesSheet | None":
        """None where it holds something else, such as a pasted export."""
        rows = grid.first_rows(TOP_ROW).items()
        header_row, headers = next((row for row in rows if len(row[1]) > 1), (0, {}))
        if not headers or headers[min(headers)] != SKU_HEADER:
            return None
        days = {place: _day_in(text) for place, text in headers.items()}
        places = dict(sorted((day, place) for place, day in days.items() if day is not None))
        location = next((place for place in headers if headers[place] == LOCATION_HEADER), None)
        own = headers.keys() - {min(headers), location, *places.values()}
        is_imported = not places.keys().isdisjoint(ledger.periods)
        # In an export, a column before the periods may say which rows count.
        if not places or (own and min(own) < min(places.values()) and not is_imported):
            return None
        if any(days[place] is not None for place in own):
            return None
        period = _period(places, headers, ledger if is_imported else Ledger(), time_unit)
        own_headers = tuple(headers[place] for place in sorted(own))
        sheet = cls(grid, header_row, min(headers), location, period, places, own_headers)
        return sheet if period else None

    def history(self) -> History:
        days = np.array(list(self.places), dtype=np.int64)
        run = Run(tuple(self.places.values()), days, Span(self.period), stem="", dated=True)
        return read_history(self.grid, LineOptions(ignored=self.own_headers), run=run)


def _day_in(header: str) -> int | None:
    try:
        return int(np.datetime64(header).astype(np.int64)) if _FIRST_DAY.fullmatch(header) else None
    except ValueError:
        return None


def _period(places: dict[int, int], headers: dict[int, str], ledger: Ledger, time_unit: str) -> str:
    """What each column is the total of, or "" if it is no day, week or month."""
    if ledger.periods:
        timeline = timeline_of(ledger)
        starts = set(timeline.between(min(places), max(places)))
        is_as_fine = len(places) == 1 or 2 * len(places) > len(starts)
        if places.keys() <= starts and (is_as_fine or places.keys() <= ledger.periods.keys()):
            return ledger.period
    if len(places) == 1:
        return "month" if time_unit == "year" else time_unit
    runs = runs_in({place: headers[place] for place in places.values()}, {})
    steps = [run.step for run in runs if run.step.times == 1]
    if not steps or steps[0].unit not in ("day", "week", "month"):
        return ""
    names_first_days = all(headers[place].endswith("-01") for place in places.values())
    return steps[0].unit if steps[0].unit != "month" or names_first_days else ""
