"""A file of the planner's, opened, with what is known about how to read it."""

from dataclasses import dataclass
from pathlib import Path

from workbook.files.book import Book
from workbook.loading.answers import Reading
from xlsolver.basics.notices import Words
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.table import Table


@dataclass(frozen=True)
class Export:
    path: Path
    book: Book
    grid: Grid
    # What it holds: SKUS or a side table's kind. "" where that is a question.
    kind: str
    reading: Reading


@dataclass(frozen=True)
class Understood:
    """How far an export was understood."""

    export: Export
    # With its roles and its kinds of line. None where reading stopped before the columns.
    table: Table | None
    # All that must be answered before it can be used.
    questions: Words | None = None
