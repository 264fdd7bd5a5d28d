"""Recompute: the paper's results, and min and max, beside each SKU."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from workbook.files.edits import Edit
from workbook.jobs.outcome import JobOutcome
from workbook.loading.loader import load
from workbook.loading.purposes import TO_SOLVE
from workbook.loading.sources import Sources
from workbook.results.placement import sorting_doubts
from workbook.results.solved_table import STEADY_LEVELS, changes_for, status_line
from xlsolver.basics.arrays import Flags, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.basics.words import counted
from xlsolver.tables.items.sku_table import solve_table

Spans = list[tuple[int, int]]
"""Runs of sheet rows, each by its first and last."""


def recompute(sources: Sources, now: datetime, selected: Spans | None = None) -> JobOutcome:
    notices = Notices()
    table = load(sources, TO_SOLVE, sources.calendar(now.date()), notices).table
    fields = solve_table(table)
    changes = changes_for(table, fields, sources.settings)
    for doubt in sorting_doubts(table, changes):
        notices.check(doubt)
    when = f"{now:%Y-%m-%d %H:%M}"
    if selected is not None:
        is_selected = _among(table.rows, selected)
        fields = {name: values[is_selected] for name, values in fields.items()}
        if not is_selected.any():
            raise UserError("Select one or more SKU rows first, then click the button again.")
        when += f" ({counted(is_selected.sum(), 'selected row')})"
        changes.edits = [_only(edit, selected) for edit in changes.edits]

    about_levels = STEADY_LEVELS if sources.settings else ""
    outcome = JobOutcome(results_line=status_line(when, fields, about_levels))
    outcome.change_skus(changes)
    outcome.notices = notices.of(Level.READING, Level.CHECK)
    # On a planner's own sheet there is no line above the results, and the reading needs a look.
    if not sources.settings:
        outcome.summary = outcome.results_line
        outcome.shows_reading = True
    return outcome


def _among(rows: Ints, spans: Spans) -> Flags:
    is_among = np.zeros(len(rows), dtype=bool)
    for first, last in spans:
        is_among[np.searchsorted(rows, first) : np.searchsorted(rows, last, "right")] = True
    return is_among


def _only(edit: Edit, spans: Spans) -> Edit:
    is_selected = _among(edit.rows, spans)
    return replace(edit, rows=edit.rows[is_selected], values=edit.values[is_selected])
