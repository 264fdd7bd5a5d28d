"""Moves what has come, or never will, from Open orders to the sheet Received."""

from dataclasses import dataclass

import numpy as np

from workbook.files.edits import Edit, edited
from workbook.jobs.closing_gaps import places_of_list, without_rows
from workbook.jobs.importing.rows import added_below
from workbook.jobs.outcome import Clearing, JobOutcome
from workbook.loading.sources import Sources
from workbook.results import listings
from workbook.side_tables import OPEN_ORDERS, RECEIVED, SIDE_TABLES
from xlsolver.basics.arrays import Dates, Flags, Floats, Texts, as_texts, blanks, no_texts
from xlsolver.cells.grid import Area, serials_of
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.open_orders import OpenLines


@dataclass(frozen=True)
class LineChanges:
    """An entry for each line of Open orders, in our own units."""

    # The lines that have any. The rest says nothing of the others.
    is_changed: Flags
    received: Floats
    day: Dates
    cancelled: Floats
    # A line with 0 is finished.
    to_come: Floats
    notes: Texts | None = None


def enter_changes(
    outcome: JobOutcome, sources: Sources, lines: OpenLines, changes: LineChanges
) -> Sources:
    """Returns the sources as they will then be."""
    if not changes.is_changed.any():
        return sources
    sources = _log(outcome, sources, lines, changes)
    entries = lines.entries
    grid, rows = entries.lines.grid, entries.lines.rows
    places = listings.sheet_places(OPEN_ORDERS, entries)
    is_finished = changes.is_changed & (changes.to_come == 0)
    is_partial = changes.is_changed & ~is_finished
    edits = [Edit(places["quantity"], rows[is_partial], changes.to_come[is_partial])]
    for name in places.keys() & {"received", "received_date", "cancelled"}:
        edits.append(Edit(places[name], rows[is_partial], blanks(is_partial.sum())))
    edits += without_rows(edited(grid, edits), entries.lines.header_row, rows[is_finished])

    for edit in edits:
        # Nothing is written over a formula, such as a quantity of =5*12, unless it is cleared.
        formulas = grid.pick(edit.place, edit.rows).formulas
        for row in () if formulas is None else edit.rows[formulas].tolist():
            outcome.steps.append(Clearing(OPEN_ORDERS, Area(row, edit.place, row, edit.place)))
    for edit in edits:
        outcome.write(OPEN_ORDERS, [edit])
    return sources.with_sheet(OPEN_ORDERS, edited(grid, edits))


def _log(outcome: JobOutcome, sources: Sources, lines: OpenLines, changes: LineChanges) -> Sources:
    has_come = changes.received > 0
    cells = listings.cells_of(lines.entries) | {
        "quantity": np.where(has_come, changes.received, np.nan),
        "received_date": np.where(has_come, serials_of(changes.day), np.nan),
        "cancelled": np.where(changes.cancelled > 0, changes.cancelled, np.nan),
        "note": _notes(lines.entries, changes.notes),
    }
    cells = {name: values[changes.is_changed] for name, values in cells.items()}
    log = sources.sheet_entries(RECEIVED)
    edits = added_below(RECEIVED, log, cells)
    outcome.write(RECEIVED, edits)
    return sources.with_sheet(RECEIVED, edited(log.lines.grid, edits))


def _notes(entries: Entries, first: Texts | None) -> Texts:
    """What the planner has typed in columns of their own goes along with a line."""
    lines = entries.lines
    ours = {entries.places.get(column.name) for column in SIDE_TABLES[OPEN_ORDERS].sheet_columns}
    notes = [
        [note] if note else [] for note in (no_texts(len(lines.rows)) if first is None else first)
    ]
    for place in sorted(set(places_of_list(lines.grid, lines.header_row)) - ours):
        column, header = lines.grid.pick(place, lines.rows), lines.headers.get(place)
        is_typed = (
            column.filled() if column.formulas is None else column.filled() & ~column.formulas
        )
        for line, label in zip(np.flatnonzero(is_typed), column.labels()[is_typed], strict=True):
            notes[line].append(f"{header}: {label}" if header else label)
    return as_texts(["; ".join(parts) for parts in notes])
