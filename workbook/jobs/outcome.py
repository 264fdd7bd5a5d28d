"""What a job asks for: cells to change, files to write, and things to say.

A job changes nothing itself. For a button, VBA carries the outcome out.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from pathlib import Path

import numpy as np

from workbook.files.edits import Changes, Edit
from workbook.loading import sheets
from workbook.loading.memory import Record
from workbook.loading.replies import ForkTopic
from workbook.loading.sources import Sources
from workbook.loading.time_unit import kept_time_unit, time_unit_record
from workbook.results.columns import DAY, GENERAL, TEXT, Listed
from workbook.side_tables import SKUS
from xlsolver.basics.notices import Notices, Words
from xlsolver.cells.grid import Area, Cell, Grid, serial_of

_GO_ON = "Go on?"


class Way(Enum):
    # Over values, but never over a formula.
    VALUES = auto()
    INTO_EMPTY_CELLS = auto()
    FORMULAS = auto()


@dataclass(frozen=True)
class Writing:
    # A sheet is named by its kind, such as SALES.
    sheet: str
    edits: Sequence[Edit]
    way: Way = Way.VALUES


@dataclass(frozen=True)
class Clearing:
    sheet: str
    area: Area


@dataclass(frozen=True)
class Fork:
    """A question after which the job goes on either way. It is run again with the reply."""

    topic: ForkTopic
    question: str
    # What each reply does, such as "replace them".
    if_yes: str
    if_no: str


@dataclass
class JobOutcome:
    # In the order in which they are to be carried out.
    steps: list[Writing | Clearing] = field(default_factory=list)
    # The columns that are added to the table of SKUs.
    new_places: list[int] = field(default_factory=list)
    # Where rows are added to that table, its new last row.
    last_sku_row: int = 0
    documents: dict[Path, bytes] = field(default_factory=dict)
    # What was done, in a sentence; and the same for the line above the SKUs' results.
    summary: str = ""
    results_line: str = ""
    # Sentences for the end of the summary: what was taken for granted, as in any usual week.
    asides: list[str] = field(default_factory=list)
    notices: Notices = field(default_factory=Notices)
    # Whether the planner should also see how the tables were read.
    shows_reading: bool = False
    # To be answered with yes before anything is changed.
    question: str = ""
    # The first that has no reply yet. The steps are then those for a yes.
    fork: Fork | None = None
    # What the workbook's Memory is to hold from now on.
    records: dict[str, Record | None] = field(default_factory=dict)
    # Whether a copy of the workbook as it was is to be kept beside it.
    keeps_way_back: bool = False
    # Why the job could not be done. Its steps then only show the planner where to answer.
    refusal: Words | None = None
    sheet_to_show: str = ""

    def ask(self, consequence: str) -> None:
        """Add something that the planner must agree to, in whole sentences."""
        earlier = self.question.removesuffix(_GO_ON)
        self.question = f"{earlier}{consequence}\n\n{_GO_ON}"

    def choose(self, sources: Sources, fork: Fork) -> bool:
        """The planner's reply, or yes until there is one."""
        if sources.replies is None:
            self.ask(f"{fork.question} This will {fork.if_yes}.")
            return True
        if fork.topic not in sources.replies:
            self.fork = self.fork or fork
        return sources.replies.get(fork.topic, True)

    def write(self, sheet: str, edits: Iterable[Edit], way: Way = Way.VALUES) -> None:
        self.steps.append(Writing(sheet, list(edits), way))

    def put(self, sheet: str, row: int, place: int, value: Cell, code: str = GENERAL) -> None:
        self.write(sheet, [Edit.cell(row, place, value, number_format=code)])

    def change_skus(self, changes: Changes) -> None:
        new = changes.new_headers
        self.new_places += new
        headers = [Edit.cell(changes.header_row, place, header) for place, header in new.items()]
        in_new_columns = [edit for edit in changes.edits if edit.place in new]
        self.write(SKUS, [*headers, *in_new_columns], Way.INTO_EMPTY_CELLS)
        self.write(SKUS, [edit for edit in changes.edits if edit.place not in new])

    def clear(self, sheet: str, grid: Grid, top: int, places: Iterable[int] = ()) -> None:
        """From this row down, in these columns or else in all."""
        last_rows = [int(column.rows[-1]) for column in grid.columns.values() if len(column.rows)]
        bottom = max(last_rows, default=0)
        if bottom < top:
            return
        areas = [Area(top, place, bottom, place) for place in places]
        for area in areas or [Area(top, 1, bottom, max(grid.columns))]:
            self.steps.append(Clearing(sheet, area))

    def replace_table(self, sheet: str, grid: Grid, columns: Sequence[Listed]) -> None:
        top = sheets.top_row(grid, sheet)
        self.clear(sheet, grid, top)
        rows = top + 1 + np.arange(len(columns[0].values))
        headers, cells = [], []
        for place, column in enumerate(columns, 1):
            headers.append(Edit.cell(top, place, column.header, number_format=TEXT))
            cells.append(Edit(place, rows, column.values, number_format=column.number_format))
        self.write(sheet, headers)
        self.write(sheet, cells)

    def put_date(self, sources: Sources, label: str, day: date) -> None:
        """One of the dates on Start, unless the planner has taken it away."""
        if cell := sheets.date_cell(sources.needed_sheet(sheets.START), label):
            self.put(sheets.START, *cell, serial_of(day), DAY)

    def sum_up(self, sources: Sources, today: date, summary: str, shown: str = "") -> None:
        """Say what was done, on Start and on the sheet that is then `shown`; and remember it."""
        if kept_time_unit(sources) != sources.time_unit:
            self.records |= time_unit_record(sources.time_unit)
        if edits := sources.memory.edits(self.records):
            self.write(sheets.MEMORY, edits)
        self.summary = " ".join([f"{today}: {summary}", *self.asides])
        self.sheet_to_show = shown
        for sheet in filter(None, (sheets.START, shown)):
            if sheets.has_title(sources.needed_sheet(sheet), sheet):
                self.put(sheet, sheets.STATUS_ROW, 1, self.summary, TEXT)
