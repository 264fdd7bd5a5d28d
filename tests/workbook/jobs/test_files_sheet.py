"""From a reading to the sheet Files, and from the planner's picks back to a reading."""

from pathlib import Path

import numpy as np
import pytest

from workbook.files.edits import Edit, edited
from workbook.jobs.files_sheet import show_files
from workbook.jobs.outcome import Clearing, JobOutcome
from workbook.loading.answers import Reading
from workbook.loading.exports import Export, Understood
from workbook.loading.files_sheet import PLACES, corrections, layout_of, rows_on, waiting_paths
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import KindOfLine
from xlsolver.tables.recognising import any_names_in

EMPTY = Grid.of([["Files"]], "Files")
ROLES = {1: "date", 2: "sku", 3: "quantity", 5: "status"}


def grid_of(*lines):
    return Grid.of([line.split(",") for line in lines])


SALES = grid_of("Date,SKU,Qty,Sent,Status,Customer", "2026-01-05,A,3,2,zib,=Ann")
LAYOUT = layout_of(SALES)


def understood(grid=SALES, roles=ROLES, reading=None, kinds=(), questions=None, kind="sales"):
    reading = reading or Reading()
    table = Lines.of(grid, any_names_in, tuple(reading.all("ignore")))
    table.roles = roles
    table.kinds = list(kinds)
    return Understood(Export(Path("s.csv"), None, grid, kind, reading), table, questions)


def shown(sheet, *files):
    outcome = JobOutcome()
    show_files(outcome, sheet, files)
    for step in outcome.steps:
        if isinstance(step, Clearing):
            rows = np.arange(step.area.top, step.area.bottom + 1)
            sheet = edited(sheet, [Edit(step.area.left, rows, np.full(len(rows), np.nan))])
        else:
            sheet = edited(sheet, step.edits)
    return sheet


def picked(sheet, label, words):
    row = next(row for row in rows_on(sheet) if label in (row.value, row.column))
    return edited(sheet, [Edit.cell(row.number, PLACES["taken_for"], words)])


def options_on(sheet, layout=LAYOUT, export=None):
    reading = corrections(sheet, layout, export)[1]
    return {f"{option} {text}" for (option, _), text in reading.options.items()}


def test_next_weeks_export_has_the_same_layout():
    first = grid_of("Sales to 2026-03-31,,", "SKU,Feb 2026,Mar 2026", "A,1,2")
    later = grid_of("Sales to 2026-05-31,,,", "SKU,Mar 2026,Apr 2026,May 2026", "B,1,2,3")
    assert layout_of(first) == layout_of(later) != LAYOUT


def test_an_untouched_sheet_corrects_nothing():
    sheet = shown(EMPTY, understood())
    assert corrections(sheet, LAYOUT) == ("", Reading())
    assert waiting_paths(sheet) == []


def test_answers_become_options_and_outlast_a_file_without_the_question():
    questions = Words(Hint(Option.DATE_ORDER, "dmy"), Hint(Option.SET, "negative", "sales"))
    sheet = shown(EMPTY, understood(kinds=[KindOfLine(5, "zib", 1, None)], questions=questions))
    assert waiting_paths(sheet) == [Path("s.csv").absolute()]
    assert [row.taken_for for row in rows_on(sheet)].count("?") == 3
    sheet = picked(sheet, "zib", "does not count")
    sheet = picked(sheet, "Dates", "Day first")
    sheet = picked(sheet, "Sign of sales", "sales are negative")
    sheet = picked(sheet, "Customer", "ignored")
    wanted = {"exclude Status=zib", "date-order dmy", "set sales=negative", "ignore Customer"}
    assert options_on(sheet) == wanted
    for reading in (corrections(sheet, LAYOUT)[1], Reading()):
        later = shown(sheet, understood(reading=reading))
        assert options_on(later) == wanted
        assert waiting_paths(later) == []


def test_a_role_moves_and_moves_back():
    sheet = picked(shown(EMPTY, understood()), "Sent", "Quantity")
    reading = corrections(sheet, LAYOUT)[1]
    sheet = shown(sheet, understood(roles={1: "date", 2: "sku", 4: "quantity"}, reading=reading))
    assert options_on(sheet) == {"column quantity=Sent"}
    assert options_on(picked(sheet, "Qty", "Quantity")) == {"column quantity=Qty"}
    assert options_on(picked(sheet, "Sent", "not used")) == set()


def test_bad_picks_are_refused_by_their_address():
    sheet = shown(EMPTY, understood())
    with pytest.raises(UserError, match="Files!E10"):
        corrections(picked(sheet, "Sent", "pieces"), LAYOUT)
    with pytest.raises(UserError, match="E10 and Files!E12"):
        corrections(picked(picked(sheet, "Sent", "SKU"), "Customer", "SKU"), LAYOUT)


def test_options_of_the_command_line_are_kept():
    reading = Reading()
    for option, text in (("column", "quantity=Qty"), ("where", "Status=zib"), ("decimal", "comma")):
        reading.add(option, text)
    sheet = shown(EMPTY, understood(reading=reading))
    assert corrections(sheet, LAYOUT) == ("", reading)
    assert corrections(shown(EMPTY, understood(kind="open orders")), LAYOUT)[0] == "open orders"


def test_another_kind_ends_the_old_kinds_roles():
    sheet = picked(shown(EMPTY, understood()), "Sent", "Time")
    assert corrections(picked(sheet, "(the whole file)", "items"), LAYOUT) == ("skus", Reading())


def test_a_run_is_one_row_and_grows_with_the_export():
    first = grid_of("SKU,2026-01,2026-02", "A,1,2")
    later = grid_of("SKU,2026-01,2026-02,2026-03", "A,1,2,3")
    sheet = shown(EMPTY, understood(first, {1: "sku"}))
    sheet = picked(sheet, "2026-01 to 2026-02", "Quantity")
    assert options_on(sheet, layout_of(later), later) == {"column quantity=B:D"}


def test_sorted_and_deleted_rows_and_other_layouts():
    sheet = picked(shown(EMPTY, understood()), "Sent", "Quantity")
    sheet = shown(sheet, understood(grid_of("SKU,On hand", "A,1"), {}, kind="stock count"))
    rows = sorted(rows_on(sheet), key=lambda row: row.column)[2:]
    cells = [[getattr(row, field) for field in PLACES] for row in rows]
    assert options_on(Grid.of(cells, "Files", top=6)) == {"column quantity=Sent"}


def test_an_answer_counts_even_if_it_is_our_best_guess():
    sheet = shown(EMPTY, understood(kind="", questions=Words("What is it?")))
    assert corrections(picked(sheet, "(the whole file)", "sales"), LAYOUT)[0] == "sales"
